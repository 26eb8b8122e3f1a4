//! How many subsets of flips a level affords, estimated from the root's reduced costs. It plans the windows of `join`.

use psa_model::Number;
use psa_projection::Level;

use super::count::{BINS, add_flip};
use super::groups::{group_rows, options};
use crate::search::window::{Root, binary_expansion};

/// The most flips of one general integer that are counted.
const MAX_PARTS: usize = 200;

pub(crate) struct SubsetCounts<'a> {
    root: &'a Root<'a>,
    /// Each flip's cost and the variables that it moves, cheapest first.
    flips: Vec<(f64, [Option<usize>; 2])>,
}

impl<'a> SubsetCounts<'a> {
    pub fn new(root: &'a Root<'a>) -> SubsetCounts<'a> {
        let (program, groups) = (root.program, group_rows(root.program));
        let (mut flips, mut is_grouped) = (Vec::new(), vec![false; program.variables()]);
        let duals = if groups.is_empty() { Vec::new() } else { root.relaxation.duals() };
        for (row, price) in groups.into_iter().map(|i| (&program.rows()[i], duals[i].to_f64())) {
            let worth = |option: Option<usize>| option.map_or(-price, |j| root.reduced_costs[j]);
            let best = options(row).max_by(|&a, &b| worth(a).total_cmp(&worth(b))).expect("a group has a variable");
            let others = options(row).filter(|&option| option != best);
            flips.extend(others.map(|option| (worth(best) - worth(option), [best, option])));
            options(row).flatten().for_each(|j| is_grouped[j] = true);
        }
        let alone = program.domains().iter().enumerate().filter(|(j, _)| !is_grouped[*j]);
        for (j, (lower, upper)) in alone.filter_map(|(j, x)| Some((j, x.ends()?))) {
            let width = (upper - lower).to_f64();
            let parts = binary_expansion(width);
            flips.extend(parts.take(MAX_PARTS).map(|part| (part * root.reduced_costs[j].abs(), [Some(j), None])));
        }
        flips.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        SubsetCounts { root, flips }
    }

    /// The budget of a level.
    fn budget(&self, level: &Level) -> f64 {
        (&self.root.relaxation.bound - &level.value).to_f64().clamp(1e-9, 1e300)
    }

    /// Counts by bins of `budget`, with the cheapest flips first, until the total passes `most`.
    /// Returns the counts and the number of flips in them.
    fn count(&self, budget: f64, most: f64) -> ([f64; BINS], usize) {
        let (mut counts, mut used) = ([1.0; BINS], 0);
        for &(cost, _) in self.flips.iter().take_while(|flip| flip.0 <= budget) {
            if counts[BINS - 1] > most {
                break;
            }
            add_flip(&mut counts, cost / budget * (BINS - 1) as f64);
            used += 1;
        }
        (counts, used)
    }

    /// The number of subsets at this level, or some number over `most`.
    pub fn subsets(&self, level: &Level, most: f64) -> f64 {
        self.count(self.budget(level), most).0[BINS - 1]
    }

    /// Which variables have the cheapest flips that make about `subsets` subsets at this level.
    pub fn core(&self, level: &Level, subsets: f64) -> Vec<bool> {
        let mut members = vec![false; self.root.program.variables()];
        let cheapest = &self.flips[..self.count(self.budget(level), subsets).1];
        cheapest.iter().flat_map(|flip| flip.1).flatten().for_each(|j| members[j] = true);
        members
    }

    /// The level from `top` down to `lowest` that affords about this many subsets.
    pub fn level_with(&self, subsets: f64, top: &Level, lowest: &Level) -> Level {
        let (mut budget, largest) = (self.budget(top), self.budget(lowest));
        let mut factor: f64 = 1.5;
        while budget < largest {
            let larger = (factor * budget).max(budget + 1.0).min(largest);
            let counts = self.count(larger, f64::INFINITY).0;
            if counts[BINS - 1] >= subsets {
                let bin = counts.partition_point(|&count| count < subsets);
                let found = Number::from_f64_exact(larger * bin as f64 / (BINS - 1) as f64 - 0.5).unwrap_or_default();
                return Level::at_least((&self.root.relaxation.bound - found).floor())
                    .clamp(lowest.clone(), top.clone());
            }
            // While the count hardly moves, the costs are on a far larger scale than the budget.
            factor = if counts[BINS - 1] < subsets.sqrt() { (factor * 1.5).min(4.0) } else { 1.5 };
            budget = larger;
        }
        lowest.clone()
    }
}

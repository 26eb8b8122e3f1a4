//! A program as choices among knapsacks: each 0-1 variable lies in one *group*, of which at most one is taken, and in one
//! knapsack. Any rows after those that make this shape, such as cuts, are left out.

use psa_model::{Number, Row};
use psa_projection::{Domain, Program};

use crate::search::engines::group::{is_group, is_required};

/// A table of a knapsack has a cell for each of its variables and each unit of its capacity, and no more than these.
const MOST_CELLS: usize = 1 << 22;
/// A price may be this many times the largest cost.
const PRICE_RANGE: i64 = 7;
/// Costs are multiplied by at least this, so that whole prices are fine enough.
const LEAST_SCALE: i64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub variable: u32,
    pub group: u32,
    pub knapsack: u32,
    pub weight: u32,
    /// Its cost, times the scale.
    pub profit: i32,
}

pub(super) struct Shape {
    /// In the order of their knapsacks. No two share both a group and a knapsack.
    pub choices: Vec<Choice>,
    /// For each group, whether one must be taken.
    pub required: Vec<bool>,
    /// The row of each group that has one.
    pub rows: Vec<usize>,
    pub capacities: Vec<u32>,
    pub scale: i64,
    /// With prices up to this size, the profits in a knapsack add up to less than 2^30.
    pub dearest: i32,
    /// The cells of the largest table.
    pub cells: usize,
}

/// A variable that a restart has fixed counts as open. The shape then has more points, and each is checked.
fn is_within_zero_one(domain: &Domain) -> bool {
    domain.is_zero_one() || domain.single().is_some_and(|value| *value == 0 || *value == 1)
}

/// The weights and the capacity of a knapsack.
fn as_knapsack(row: &Row) -> Option<(Vec<u32>, u32)> {
    let small = |number: &Number| u32::try_from(number.to_i64()?).ok().filter(|&small| small as usize <= MOST_CELLS);
    let weights = row.terms.iter().map(|term| small(&term.1)).collect::<Option<_>>()?;
    Some((weights, small(&row.upper.as_ref()?.floor())?))
}

impl Shape {
    /// `None` unless there are several groups and several knapsacks, with numbers that are small enough.
    pub fn new(program: &Program) -> Option<Shape> {
        if !program.is_pure() || !program.domains().iter().all(is_within_zero_one) {
            return None;
        }
        let n = program.variables();
        let (mut groups, mut places, mut required, mut capacities) = (vec![None; n], vec![None; n], vec![], vec![]);
        let (mut rows, mut used, mut longest, mut cells) = (Vec::new(), 0, 1, 0);
        for (i, row) in program.rows().iter().enumerate() {
            let variables = || row.terms.iter().map(|term| term.0.index());
            if is_group(row) && variables().all(|j| groups[j].is_none()) {
                variables().for_each(|j| groups[j] = Some(required.len() as u32));
                required.push(is_required(row));
                rows.push(i);
            } else if variables().all(|j| places[j].is_none())
                && let Some((weights, capacity)) = as_knapsack(row)
            {
                variables().zip(weights).for_each(|(j, weight)| places[j] = Some((capacities.len() as u32, weight)));
                capacities.push(capacity);
                longest = longest.max(row.terms.len());
                cells = cells.max((row.terms.len() + 1).saturating_mul(capacity as usize + 1));
            } else {
                break;
            }
            used += row.terms.len();
        }
        // Presolve may have taken a few variables out of their group or their knapsack.
        if required.len() < 2 || capacities.len() < 2 || cells > MOST_CELLS || 10 * used < 19 * n {
            return None;
        }

        let costs = program.costs().iter().map(Number::to_i64).collect::<Option<Vec<i64>>>()?;
        let largest = costs.iter().try_fold(1, |largest, cost| Some(cost.checked_abs()?.max(largest)))?;
        let scale = Some((1 << 30) / (PRICE_RANGE + 1) / longest as i64 / largest).filter(|&s| s >= LEAST_SCALE)?;
        let mut choices = Vec::new();
        for j in 0..n {
            let group = groups[j].unwrap_or_else(|| {
                required.push(false);
                required.len() as u32 - 1
            });
            let (knapsack, weight) = places[j].unwrap_or_else(|| {
                capacities.push(0);
                (capacities.len() as u32 - 1, 0)
            });
            choices.push(Choice { variable: j as u32, group, knapsack, weight, profit: (costs[j] * scale) as i32 });
        }
        choices.sort_by_key(|choice| (choice.knapsack, choice.group));
        let is_shared = |two: &[Choice]| (two[0].knapsack, two[0].group) == (two[1].knapsack, two[1].group);
        let dearest = (PRICE_RANGE * largest * scale) as i32;
        (!choices.windows(2).any(is_shared)).then_some(Shape {
            choices,
            required,
            rows,
            capacities,
            scale,
            dearest,
            cells,
        })
    }
}

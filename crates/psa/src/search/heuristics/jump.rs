//! A first point with no LP, after Luteberget and Sartor's feasibility jump: it moves one variable at a time to lower
//! the weighted violation of the rows, and where no move does, it weighs the violated rows more.

use psa_projection::{Halt, Program};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::complete::offer_completed;
use crate::search::context::Context;

/// The violated rows that a step draws, and the variables of each: better moves against more of them.
const ROWS_TRIED: usize = 3;
const VARIABLES_TRIED: usize = 25;
/// A variable does not move back for about this many steps.
const TENURE: u64 = 5;
/// A row that misses its side by less than this share of its largest coefficient is left to the exact check.
const SATISFIED: f64 = 1e-7;

/// A row, divided by its largest coefficient.
struct Row {
    terms: Vec<(u32, f64)>,
    sides: (f64, f64),
    activity: f64,
    weight: f64,
    /// Its place among the violated ones.
    place: Option<u32>,
}

impl Row {
    /// Any violation counts for a half at least, so that a row with a large coefficient is not overlooked.
    #[inline]
    fn violation(&self, activity: f64) -> f64 {
        let miss = (self.sides.0 - activity).max(activity - self.sides.1);
        if miss > SATISFIED { miss + 0.5 } else { 0.0 }
    }
}

pub(super) struct Jump<'a> {
    program: &'a Program,
    rows: Vec<Row>,
    columns: Vec<Vec<(u32, f64)>>,
    bounds: Vec<(f64, f64)>,
    /// Scaled so that they only break ties.
    gains: Vec<f64>,
    values: Vec<f64>,
    violated: Vec<u32>,
    /// For each variable: the step until which it may not fall, and rise.
    barred: Vec<[u64; 2]>,
    steps: u64,
    random: ChaCha8Rng,
}

impl<'a> Jump<'a> {
    /// Starts near a point, or near 0.
    pub fn new(program: &'a Program, near: Option<&[f64]>, seed: u64) -> Jump<'a> {
        let ends = program.domains().iter().map(|x| x.ends().expect("the swept program is bounded"));
        let bounds: Vec<(f64, f64)> = ends.map(|(lower, upper)| (lower.to_f64(), upper.to_f64())).collect();
        let start = |j: usize| near.map_or(0.0, |near| if program.integer()[j] { near[j].round() } else { near[j] });
        let values: Vec<f64> = (0..bounds.len()).map(|j| start(j).max(bounds[j].0).min(bounds[j].1)).collect();
        let (mut rows, mut columns) = (Vec::new(), vec![Vec::new(); bounds.len()]);
        for (i, row) in (0..).zip(program.rows()) {
            let mut terms: Vec<(u32, f64)> = row.terms.iter().map(|(x, a)| (x.index() as u32, a.to_f64())).collect();
            let size = terms.iter().fold(f64::MIN_POSITIVE, |size, term| term.1.abs().max(size));
            for (j, a) in &mut terms {
                *a /= size;
                columns[*j as usize].push((i, *a));
            }
            let lower = row.lower.as_ref().map_or(f64::NEG_INFINITY, |side| side.to_f64() / size);
            let sides = (lower, row.upper.as_ref().map_or(f64::INFINITY, |side| side.to_f64() / size));
            let activity = terms.iter().map(|&(j, a)| a * values[j as usize]).sum();
            rows.push(Row { terms, sides, activity, weight: 1.0, place: None });
        }
        let largest = program.costs().iter().fold(f64::MIN_POSITIVE, |most, cost| cost.to_f64().abs().max(most));
        let gains = program.costs().iter().map(|cost| 1e-3 * cost.to_f64() / largest).collect();
        let (barred, random) = (vec![[0; 2]; bounds.len()], ChaCha8Rng::seed_from_u64(seed));
        let mut jump =
            Jump { program, rows, columns, bounds, gains, values, violated: Vec::new(), barred, steps: 0, random };
        (0..jump.rows.len() as u32).for_each(|i| jump.file(i));
        jump
    }

    /// Keeps a row among the violated ones, or out of them.
    fn file(&mut self, i: u32) {
        let row = &mut self.rows[i as usize];
        match (row.violation(row.activity) > 0.0, row.place) {
            (true, None) => {
                row.place = Some(self.violated.len() as u32);
                self.violated.push(i);
            }
            (false, Some(place)) => {
                row.place = None;
                self.violated.swap_remove(place as usize);
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.rows[moved as usize].place = Some(place);
                }
            }
            _ => {}
        }
    }

    /// Searches for about `work_limit`, and says whether it reached a point. The variables that are `kept` stay as they
    /// are there, and an LP sets the rest.
    pub fn search(&mut self, work_limit: f64, context: Context, kept: impl Fn(usize) -> bool) -> Result<bool, Halt> {
        let mut spent = 0.0;
        while !self.violated.is_empty() {
            if spent > work_limit {
                return Ok(false);
            } else if self.steps.is_multiple_of(64) {
                context.poll(None)?;
            }
            spent += self.step();
        }
        offer_completed(self.program, context, &self.values, kept).map(|()| true)
    }

    /// Returns its work.
    fn step(&mut self) -> f64 {
        let (mut best, mut work) = ((0.0, 0, 0.0), 100);
        self.steps += 1;
        let drawn = [(); ROWS_TRIED].map(|()| self.violated[self.random.random_range(0..self.violated.len())]);
        for row in drawn.map(|i| &self.rows[i as usize]) {
            let wanted = row.activity.max(row.sides.0).min(row.sides.1) - row.activity;
            let first = self.random.random_range(0..row.terms.len().max(1));
            let mut tried = 0;
            for &(j, a) in row.terms[first..].iter().chain(&row.terms[..first]) {
                let (j, mut change) = (j as usize, wanted / a);
                if self.program.integer()[j] {
                    change = (change.abs() - SATISFIED).ceil().copysign(change);
                }
                change = (self.values[j] + change).max(self.bounds[j].0).min(self.bounds[j].1) - self.values[j];
                work += 8;
                if change == 0.0 || self.barred[j][usize::from(change > 0.0)] > self.steps {
                    continue;
                }
                let relief = |&(i, a): &(u32, f64)| {
                    let row = &self.rows[i as usize];
                    row.weight * (row.violation(row.activity) - row.violation(row.activity + a * change))
                };
                let score = self.columns[j].iter().map(relief).sum::<f64>() + self.gains[j] * change.signum();
                best = if score > best.0 { (score, j, change) } else { best };
                (work, tried) = (work + 5 * self.columns[j].len(), tried + 1);
                if tried == VARIABLES_TRIED {
                    break;
                }
            }
        }
        let (score, j, change) = best;
        if score <= 0.0 {
            drawn.iter().for_each(|&i| self.rows[i as usize].weight += 1.0);
            return work as f64;
        }
        self.values[j] += change;
        self.barred[j][usize::from(change < 0.0)] = self.steps + self.random.random_range(TENURE..2 * TENURE);
        for at in 0..self.columns[j].len() {
            let (i, a) = self.columns[j][at];
            self.rows[i as usize].activity += a * change;
            self.file(i);
        }
        work as f64
    }
}

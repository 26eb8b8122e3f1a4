//! The engine of `join`: meet in the middle over the active variables.
//!
//! A point at the level is the base point with a subset of [`flips`] that stays within a budget. There are T such
//! subsets, and each is one *query* joined with one *entry* ([`staircase`]), of which there are about sqrt(T) each. An
//! entry can complete a query only if they share a key ([`grid`]). So the join is three walks, none of which stores
//! its subsets:
//!
//! 1. the entries put their keys in a [`filter`];
//! 2. the queries look theirs up, and the few that pass are kept;
//! 3. the entries are walked again, and tested exactly against those few ([`pairs`]).
//!
//! Every step may admit too much and none may lose a match. What comes out goes to the exact check.

mod batch;
mod count;
mod filling;
mod filter;
mod flips;
mod grid;
mod groups;
mod levels;
mod pairs;
mod passes;
mod pieces;
mod plan;
mod staircase;
mod tails;
mod tasks;
mod tree;
mod walk;
mod words;

use dashu_base::BitTest;
use psa_projection::{Domain, Halt, Program};

use crate::search::window::Window;
use flips::Flips;
use groups::group_rows;
pub(crate) use levels::SubsetCounts;
pub(crate) use pieces::Pieces;
use plan::Plan;

/// The share of the search's memory for the filter. The queries that pass it have most of the rest.
const FILTER_SHARE: f64 = 0.5;
/// Clearing a larger one would hold up a stop, and its keys would be too short to fill it.
const LARGEST_FILTER: usize = 512 << 20;
/// A join that takes this many times its planned work is given up.
pub(crate) const OVERRUN: f64 = 8.0;

/// With more rows than this, groups apart, `auto` does not even plan a join, and tries cuts. More wastes plans on hopeless joins.
const MOST_ROWS: usize = 16;

/// Whether `auto` would weigh a join of this program.
pub(crate) fn suits_join(program: &Program) -> bool {
    program.is_pure() && dense_rows(program) <= MOST_ROWS
}

/// The rows that are not [groups].
pub(crate) fn dense_rows(program: &Program) -> usize {
    program.rows().len() - group_rows(program).len()
}

/// A join that is planned and not yet run.
pub(crate) struct Join {
    flips: Flips,
    costs: Vec<i32>,
    plan: Plan,
}

impl Join {
    /// About the work and the bytes that planning takes.
    pub fn planning(program: &Program) -> (f64, usize) {
        let bits = |domain: &Domain| domain.ends().map_or(0, |(lower, upper)| (upper - lower).to_integer().bit_len());
        let (flips, rows) = (program.domains().iter().map(bits).sum::<usize>(), dense_rows(program));
        (5e4 + (flips * (rows + 6)) as f64 * 100.0, flips * (300 + 80 * rows))
    }

    /// `None` if the window's bound is under its level.
    pub fn plan(window: &Window) -> Result<Option<Join>, Halt> {
        let context = window.context;
        context.require(Join::planning(&window.program).1)?;
        let flips = Flips::new(&window.program, &window.relaxation.duals(), &window.level().value);
        let Some(flips) = flips else { return Ok(None) };
        context.proceed()?;
        let costs: Vec<i32> = flips.flips.iter().map(|flip| flip.cost).collect();
        let plan = Plan::new(&flips, &costs, LARGEST_FILTER.min((FILTER_SHARE * context.memory() as f64) as usize));
        context.proceed()?;
        Ok(Some(Join { flips, costs, plan }))
    }

    /// The work that it is expected to take.
    pub fn work(&self) -> f64 {
        self.plan.work
    }

    /// About how many points its window holds, were the numbers random.
    pub fn points(&self) -> f64 {
        self.plan.points
    }

    /// Offers every point of the window that it was planned for which is of use. Says whether it finished within `most` work.
    /// The join of a `whole` window reports its progress.
    pub fn run(&self, window: &Window, most: f64, whole: bool) -> Result<bool, Halt> {
        passes::run(self, window, most, whole)
    }
}

#[cfg(test)]
mod tests;

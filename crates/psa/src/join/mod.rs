//! The `join` inspector: meet in the middle over the active variables.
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
mod filter;
mod flips;
mod grid;
mod pairs;
mod passes;
mod plan;
mod staircase;
mod tails;
mod tree;
mod walk;

use psa_projection::Halt;

use crate::window::Window;
pub(crate) use count::{BINS, add_flip};
use flips::Flips;
use plan::Plan;

/// The share of the search's memory for the filter. The queries that pass it have most of the rest.
const FILTER_SHARE: f64 = 0.55;

/// A join that is planned and not yet run.
pub(crate) struct Join<'a> {
    window: &'a Window<'a>,
    flips: Flips,
    costs: Vec<i32>,
    plan: Plan,
}

impl<'a> Join<'a> {
    /// `None` if the window's bound is under its level.
    pub fn plan(window: &'a Window<'a>) -> Option<Join<'a>> {
        let flips = Flips::new(&window.program, &window.relaxation.duals(), &window.level().value)?;
        let costs: Vec<i32> = flips.flips.iter().map(|flip| flip.cost).collect();
        let plan = Plan::new(&flips, &costs, (FILTER_SHARE * window.root.ledger.control().memory() as f64) as usize);
        Some(Join { window, flips, costs, plan })
    }

    /// The work that it is expected to take.
    pub fn work(&self) -> f64 {
        self.plan.work
    }

    /// Offers every point of the window that is of use. Says whether it finished within `most` work.
    pub fn run(&self, most: f64) -> Result<bool, Halt> {
        passes::run(self, most)
    }
}

#[cfg(test)]
mod tests;

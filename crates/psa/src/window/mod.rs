//! A window: the question "is there a point at this level or above?", on the variables that it leaves active.

mod export;
mod inspector;
mod ledger;

use psa_model::Number;
use psa_projection::{Domain, Effort, Halt, Level, Lifting, Program, Projector, Reduced, Relaxation, Relaxed};
use psa_simplex::engine::{Basis, Status};

use crate::work;
pub(crate) use inspector::Inspector;
pub(crate) use ledger::Ledger;

/// The program that is swept, with its solved relaxation.
pub(crate) struct Root<'a> {
    pub program: &'a Program,
    pub relaxation: Relaxation,
    pub reduced_costs: Vec<f64>,
    /// For each variable: those of a higher rank are split first.
    pub ranks: Vec<u32>,
    pub ledger: &'a Ledger<'a>,
}

impl Root<'_> {
    /// Whether this index stands for the sum of the variables.
    fn is_total(&self, j: usize) -> bool {
        j == self.program.variables()
    }

    /// The integer nearest to a variable's value in the LP optimum.
    pub fn rounded(&self, j: usize) -> Number {
        Number::from_f64_exact(self.relaxation.point[j].round()).unwrap_or_default()
    }
}

pub(crate) struct Window<'a> {
    pub root: &'a Root<'a>,
    /// The reduced problem.
    pub program: Program,
    pub relaxation: Relaxation,
    lifting: Lifting,
    lowest: Level,
}

impl<'a> Window<'a> {
    /// The window of `level` within `domains`. `None` if it is proven to hold no point.
    pub fn open(root: &'a Root<'a>, domains: &[Domain], level: Level) -> Result<Option<Window<'a>>, Halt> {
        let Some(reduced) = root.program.reduce(domains) else { return Ok(None) };
        let basis = reduced.lifting.restrict(&root.relaxation.basis);
        Window::solved(root, reduced, &basis, level)
    }

    fn solved(root: &'a Root<'a>, reduced: Reduced, basis: &Basis, lowest: Level) -> Result<Option<Window<'a>>, Halt> {
        let Reduced { program, lifting } = reduced;
        let stop = || root.ledger.poll(None).is_err();
        match Relaxation::solve(&program, Some(basis), root.relaxation.kernel, &stop)? {
            Relaxed::Bounded(relaxation) if lowest.admits(&relaxation.bound) => {
                Ok(Some(Window { root, program, relaxation, lifting, lowest }))
            }
            Relaxed::Bounded(_) | Relaxed::Infeasible => Ok(None),
            Relaxed::Unbounded => unreachable!("a part of a bounded relaxation is bounded"),
        }
    }

    /// Narrows the ranges by phase 2 of the projections, for as long as `budget` of work lasts. General integers go
    /// first, since they have the most to lose, and then the dearest variables, which are the nearest to being fixed.
    pub fn projected(self, budget: f64) -> Result<Option<Window<'a>>, Halt> {
        let program = &self.program;
        let pivot = work::pivot(program.rows().len(), program.variables());
        let probe = 3.0 * pivot + work::careful_proof(program);
        if budget < work::opening(program) + 10.0 * probe {
            return Ok(Some(self));
        }
        let (level, stop) = (self.level(), || self.root.ledger.poll(None).is_err());
        let mut domains = self.relaxation.first_ranges(program, &level);
        let costs = self.relaxation.reduced_costs();
        let mut order: Vec<usize> =
            (0..domains.len()).filter(|&j| program.integer()[j] && domains[j].is_open()).collect();
        let is_binary = |j: usize| domains[j].is_binary();
        order.sort_by(|&a, &b| is_binary(a).cmp(&is_binary(b)).then(costs[b].abs().total_cmp(&costs[a].abs())));
        let mut projector = Projector::new(program, &self.relaxation, level, Effort::Quick, &stop);
        for (done, j) in order.into_iter().enumerate() {
            if done as f64 * probe + projector.pivots() as f64 * pivot > budget {
                break;
            }
            domains[j] = projector.range(j)?;
        }
        if domains == program.domains() {
            return Ok(Some(self));
        }
        let Some(inner) = program.reduce(&domains) else { return Ok(None) };
        let basis = inner.lifting.restrict(&self.relaxation.basis);
        let reduced = Reduced { program: inner.program, lifting: self.lifting.after(&inner.lifting) };
        Window::solved(self.root, reduced, &basis, self.lowest)
    }

    /// The same window with one more variable, the number of items taken, which stands for none of the root's.
    pub fn with_total(&self) -> Result<Option<Window<'a>>, Halt> {
        let mut basis = self.relaxation.basis.clone();
        basis.variables.push(Status::Basic);
        basis.rows.push(Status::AtLower);
        let reduced = Reduced { program: self.program.with_total(), lifting: self.lifting.clone() };
        Window::solved(self.root, reduced, &basis, self.lowest.clone())
    }

    /// The root's variable that this one stands for.
    pub fn origin(&self, j: usize) -> Option<usize> {
        self.lifting.variables().get(j).copied()
    }

    /// Variables of a higher rank are split first.
    pub fn rank(&self, j: usize) -> u32 {
        self.origin(j).map_or(u32::MAX, |origin| self.root.ranks[origin])
    }

    /// The level that a point must reach now. It only ever rises.
    pub fn level(&self) -> Level {
        self.root.ledger.needed().into_iter().fold(self.lowest.clone(), Level::max)
    }

    /// Passes a candidate on if it is feasible and of use, even under the window's level.
    pub fn offer(&self, point: &[Number]) -> Result<(), Halt> {
        let useful = self.root.ledger.needed().is_none_or(|needed| needed.admits(&self.program.objective_at(point)));
        if useful && self.program.is_feasible(point) {
            self.root.ledger.offer(self.lifting.lift(point))
        } else {
            Ok(())
        }
    }
}

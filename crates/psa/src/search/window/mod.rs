//! A window: the question "is there a point at this level or above?", on the variables that it leaves active.

mod domains;
mod export;
mod root;
mod tighten;

use psa_model::Number;
use psa_projection::{Domain, Effort, Halt, Level, Lifting, Program, Projector, Reduced, Relaxation, Relaxed};
use psa_simplex::engine::{Basis, Status};

use super::context::{Context, Prune, Technique, work};
pub(crate) use domains::{binary_expansion, middle_if_wide};
pub(crate) use root::{Root, is_sparse};

/// A window whose LP takes less than this share of the work of the root's is solved without the help of that.
const SMALL_PART: f64 = 0.1;

/// The reduced problem of a level: the swept program without the variables that the level fixes.
///
/// It is maximised, and its objective has the swept program's values. Its variables are numbered afresh, and each is
/// shifted so that its domain holds 0. Every domain is finite and has more than one value. There may be no row, and no
/// variable.
pub(crate) struct Window<'a> {
    pub program: Program,
    pub relaxation: Relaxation,
    pub context: Context<'a>,
    root: &'a Root<'a>,
    lifting: Lifting,
    lowest: Level,
    /// The work of finding the basis that its relaxation began from.
    earlier_work: f64,
}

impl<'a> Window<'a> {
    /// The window of `level` within `domains`. `None` if it is proven to hold no point.
    pub fn open(root: &'a Root<'a>, domains: &[Domain], level: Level) -> Result<Option<Window<'a>>, Halt> {
        Window::open_with(root, domains, level, true)
    }

    /// The same for a heuristic, which does without a window that would take rationals. So `None` proves nothing.
    pub fn open_in_floats(root: &'a Root<'a>, domains: &[Domain], level: Level) -> Result<Option<Window<'a>>, Halt> {
        Window::open_with(root, domains, level, !root.is_sparse || !root.relaxation.is_float())
    }

    fn open_with(
        root: &'a Root<'a>,
        domains: &[Domain],
        level: Level,
        is_exact: bool,
    ) -> Result<Option<Window<'a>>, Halt> {
        let tightened = root.uses(Technique::Propagation).then(|| tighten::tightened(root, domains, &level));
        let Some(domains) = tightened.as_ref().map_or(Some(domains), Option::as_deref) else { return Ok(None) };
        let Some(reduced) = root.program.reduce(domains) else { return Ok(None) };
        // A small part of the program is solved faster alone, from whatever start.
        let size = |program: &Program| program.rows().len() as f64 * work::opening(program);
        if !root.is_sparse
            || size(&reduced.program) < SMALL_PART * size(root.program)
            || reduced.lifting.spares(&root.relaxation.basis)
        {
            let basis = reduced.lifting.restrict(&root.relaxation.basis);
            return Window::solved(root, reduced, &basis, level, is_exact);
        }
        let stop = || root.context.poll(None).is_err();
        let Some((basis, work)) =
            root.relaxation.basis_within(root.program, (domains, &reduced.lifting), &level, &stop)
        else {
            return Ok(None);
        };
        Ok(Window::solved(root, reduced, &basis, level, is_exact)?
            .map(|window| Window { earlier_work: work, ..window }))
    }

    fn solved(
        root: &'a Root<'a>,
        reduced: Reduced,
        basis: &Basis,
        lowest: Level,
        is_exact: bool,
    ) -> Result<Option<Window<'a>>, Halt> {
        let Reduced { program, lifting } = reduced;
        let stop = || root.context.poll(None).is_err();
        let (start, simplex) = (Some(basis), root.relaxation.simplex);
        let relaxed = match is_exact {
            true => Relaxation::solve(&program, start, simplex, &stop)?,
            false => Relaxation::solve_in_floats(&program, start, simplex, &stop)?.unwrap_or(Relaxed::Infeasible),
        };
        match relaxed {
            Relaxed::Bounded(relaxation) if lowest.admits(&relaxation.bound) => Ok(Some(Window {
                root,
                context: root.context,
                program,
                relaxation,
                lifting,
                lowest,
                earlier_work: 0.0,
            })),
            Relaxed::Bounded(_) | Relaxed::Infeasible => Ok(None),
            Relaxed::Unbounded => unreachable!("a part of a bounded relaxation is bounded"),
        }
    }

    /// Narrows the ranges by phase 2 of the projections, for at most `work_limit`. General integers go
    /// first, since they have the most to lose, and then the dearest variables, which are the nearest to being fixed.
    pub fn projected(self, work_limit: f64) -> Result<Option<Window<'a>>, Halt> {
        let program = &self.program;
        let pivot = self.relaxation.pivot_work();
        let probe = 3.0 * pivot + work::careful_proof(program);
        if work_limit < work::opening(program) + 10.0 * probe {
            return Ok(Some(self));
        }
        let (_timer, mut evidence) = (self.context.time("projections"), self.context.evidence());
        let (level, stop) = (self.level(), || self.context.poll(None).is_err());
        let mut domains = self.relaxation.reduced_cost_fixing(program, &level);
        let costs = self.relaxation.reduced_costs();
        let mut order: Vec<usize> = (0..domains.len())
            .filter(|&j| program.integer()[j] && self.priority(j) != root::IMPLIED && domains[j].is_open())
            .collect();
        let is_binary = |j: usize| domains[j].is_binary();
        order.sort_by(|&a, &b| is_binary(a).cmp(&is_binary(b)).then(costs[b].abs().total_cmp(&costs[a].abs())));
        let mut projector = Projector::new(program, &self.relaxation, level, Effort::Quick, &stop);
        for (done, j) in order.into_iter().enumerate() {
            if done as f64 * probe + projector.pivots() as f64 * pivot > work_limit {
                break;
            }
            let range = projector.range(j)?;
            evidence.pruned(Prune::Projection, usize::from(range != domains[j]));
            domains[j] = range;
        }
        drop(projector);
        if domains == program.domains() {
            return Ok(Some(self));
        }
        let Some(inner) = program.reduce(&domains) else { return Ok(None) };
        let basis = inner.lifting.restrict(&self.relaxation.basis);
        let reduced = Reduced { program: inner.program, lifting: self.lifting.after(&inner.lifting) };
        Window::solved(self.root, reduced, &basis, self.lowest, true)
    }

    /// The same window with one more variable, the number of items taken, which stands for none of the root's.
    pub fn with_total(&self) -> Result<Option<Window<'a>>, Halt> {
        let mut basis = self.relaxation.basis.clone();
        basis.variables.push(Status::Basic);
        basis.rows.push(Status::AtLower);
        let reduced = Reduced { program: self.program.with_total(), lifting: self.lifting.clone() };
        Window::solved(self.root, reduced, &basis, self.lowest.clone(), true)
    }

    /// The root's variable that this one stands for.
    pub fn origin(&self, j: usize) -> Option<usize> {
        self.lifting.variables().get(j).copied()
    }

    /// Variables of a higher priority are branched on first.
    pub fn priority(&self, j: usize) -> u32 {
        self.origin(j).map_or(u32::MAX, |origin| self.root.priorities[origin])
    }

    /// Whether a technique for sparse models is used on the swept program.
    pub fn uses(&self, technique: Technique) -> bool {
        self.root.uses(technique)
    }

    /// Whether the swept program is one for those techniques.
    pub fn is_sparse(&self) -> bool {
        self.root.is_sparse
    }

    /// About the incumbent's value of each of the window's variables, or nothing. It need not lie in the window.
    pub fn incumbent(&self) -> Vec<f64> {
        let Some(point) = self.context.incumbent() else { return Vec::new() };
        self.lifting.variables().iter().map(|&j| (&point[j] - &self.lifting.origin()[j]).to_f64()).collect()
    }

    /// The work of opening a window like this one, or a part of it.
    pub fn opening_work(&self) -> f64 {
        work::opening(self.root.program)
    }

    /// The work that its relaxation has taken.
    pub fn lp_work(&self) -> f64 {
        self.earlier_work + self.relaxation.work()
    }

    /// The memory that the root leaves for the search of this window.
    pub fn memory(&self) -> usize {
        self.context.memory().saturating_sub(self.root.relaxation.bytes())
    }

    /// The level that a point must reach now. It only ever rises.
    pub fn level(&self) -> Level {
        self.context.needed().into_iter().fold(self.lowest.clone(), Level::max)
    }

    /// Takes a value for each of the window's variables, and passes the point on if it is feasible and of use, even
    /// under the window's level. Any other point is ignored.
    pub fn offer(&self, point: &[Number]) -> Result<(), Halt> {
        let useful = self.context.needed().is_none_or(|needed| needed.admits(&self.program.objective_at(point)));
        if useful && self.program.is_feasible(point) { self.context.offer(self.lifting.lift(point)) } else { Ok(()) }
    }
}

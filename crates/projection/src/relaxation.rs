//! The LP relaxation of a program, solved and with its bound proven.

use psa_model::Number;
use psa_simplex::engine::{Basis, Resolved, Revised, Solved};

use crate::node_lp::{AnyLp, Optimum};
use crate::tuning::LOOSEST_BOUND;
use crate::{
    Domain, ExactLp, Floats, Halt, Level, Lifting, LpBuffers, LpUser, Program, Prover, Settled, Simplex, Stop,
};

/// What a relaxation turns out to be.
#[expect(clippy::large_enum_variant, reason = "the large variant is the usual one")]
pub enum Relaxed {
    /// Its objective has a proven bound. It may still be infeasible by a hair.
    Bounded(Relaxation),
    /// It has no point.
    Infeasible,
    /// It has ever better points.
    Unbounded,
}

/// A solved relaxation. Only `bound` and the ranges are proven; the rest are proposals.
pub struct Relaxation {
    /// No point is worth more.
    pub bound: Number,
    /// The optimum.
    pub point: Vec<f64>,
    /// The optimal basis.
    pub basis: Basis,
    /// What it was solved with.
    pub simplex: Simplex,
    /// The program in floats, unless its numbers are too wide.
    pub floats: Option<Floats>,
    /// The optimal tableau or factors of `floats`, unless floating point failed.
    optimum: Option<Optimum>,
    duals: Duals,
}

enum Duals {
    /// In the scaling of `floats`.
    Float(Vec<f64>),
    Exact(Vec<Number>),
}

/// What floating point makes of a relaxation.
enum Attempt {
    Proven(Relaxed),
    Unproven(Option<Floats>, Option<Optimum>),
}

impl Relaxation {
    /// Solves in floating point and proves the result, or failing that solves in rationals.
    pub fn solve(
        program: &Program,
        start: Option<&Basis>,
        simplex: impl Into<Simplex>,
        stop: Stop,
    ) -> Result<Relaxed, Halt> {
        let simplex = simplex.into();
        let (floats, mut optimum) = match Relaxation::attempt(program, start, simplex, stop)? {
            Attempt::Proven(relaxed) => return Ok(relaxed),
            Attempt::Unproven(floats, optimum) => (floats, optimum),
        };
        let proposed = optimum.as_ref().map(Optimum::basis);
        Ok(match ExactLp::new(program).solve(proposed.as_ref().or(start), stop)? {
            Settled::Infeasible => Relaxed::Infeasible,
            Settled::Unbounded => Relaxed::Unbounded,
            Settled::Optimal(vertex) => {
                let basis = vertex.optimum.basis;
                if let Some(data) = &floats
                    && let Solved::Optimal(optimal) = Optimum::solve(simplex, data.lp(), Some(&basis), stop)
                {
                    optimum = Some(optimal);
                }
                let point = vertex.point.iter().map(Number::to_f64).collect();
                let duals = Duals::Exact(vertex.optimum.duals.into_iter().map(Number::from_rational).collect());
                Relaxed::Bounded(Relaxation { bound: vertex.value, point, basis, simplex, floats, optimum, duals })
            }
        })
    }

    /// The same without rationals: `None` where they would be needed.
    pub fn solve_in_floats(
        program: &Program,
        start: Option<&Basis>,
        simplex: impl Into<Simplex>,
        stop: Stop,
    ) -> Result<Option<Relaxed>, Halt> {
        Ok(match Relaxation::attempt(program, start, simplex.into(), stop)? {
            Attempt::Proven(relaxed) => Some(relaxed),
            Attempt::Unproven(..) => None,
        })
    }

    fn attempt(program: &Program, start: Option<&Basis>, simplex: Simplex, stop: Stop) -> Result<Attempt, Halt> {
        let Some(floats) = Floats::new(program) else { return Ok(Attempt::Unproven(None, None)) };
        let mut prover = Prover::new(&floats);
        let optimal = match Optimum::solve(simplex, floats.lp(), start, stop) {
            Solved::Optimal(optimal) => optimal,
            Solved::Infeasible(ray) => {
                prover.duals[..ray.len()].copy_from_slice(&ray);
                let refuted = prover.refutes();
                return Ok(if refuted {
                    Attempt::Proven(Relaxed::Infeasible)
                } else {
                    Attempt::Unproven(Some(floats), None)
                });
            }
            Solved::Stopped => return Err(Halt::Stopped),
            Solved::Unbounded(_) | Solved::Failed => return Ok(Attempt::Unproven(Some(floats), None)),
        };
        optimal.duals(&mut prover.duals);
        let bound = prover.careful();
        // A bound far from the LP's value is valid, and of little use.
        let close = (bound - optimal.objective()).abs() <= LOOSEST_BOUND * floats.margin(bound);
        let Some(bound) = floats.to_program(bound).filter(|_| close) else {
            return Ok(Attempt::Unproven(Some(floats), Some(optimal)));
        };
        let mut point = vec![0.0; program.variables()];
        optimal.point(&mut point);
        let (basis, duals, optimum) = (optimal.basis(), Duals::Float(prover.duals), Some(optimal));
        let relaxation = Relaxation { bound, point, basis, simplex, floats: Some(floats), optimum, duals };
        Ok(Attempt::Proven(Relaxed::Bounded(relaxation)))
    }

    /// The row multipliers, in the program's own scaling.
    pub fn duals(&self) -> Vec<Number> {
        match (&self.duals, &self.floats) {
            (Duals::Exact(duals), _) => duals.clone(),
            (Duals::Float(duals), Some(floats)) => {
                let unscaled = duals.iter().zip(&floats.row_scales).map(|(y, row)| y * row / floats.objective_scale);
                unscaled.map(|y| Number::from_f64_exact(y).unwrap_or_default()).collect()
            }
            (Duals::Float(_), None) => unreachable!("float multipliers come from floats"),
        }
    }

    /// Whether floating point was enough.
    pub fn is_float(&self) -> bool {
        matches!(self.duals, Duals::Float(_))
    }

    /// A prover that has just proven the relaxation's bound, with that bound.
    pub(crate) fn proof(&self) -> Option<(Prover<'_>, f64)> {
        let floats = self.floats.as_ref()?;
        let mut prover = Prover::new(floats);
        match &self.duals {
            Duals::Float(duals) => prover.duals.clone_from(duals),
            Duals::Exact(duals) => {
                for ((scaled, y), row) in prover.duals.iter_mut().zip(duals).zip(&floats.row_scales) {
                    *scaled = y.to_f64() * floats.objective_scale / row;
                }
            }
        }
        let bound = prover.careful();
        Some((prover, bound))
    }

    /// Each variable's reduced cost, in the program's units; zeros if the numbers are too wide for floats.
    pub fn reduced_costs(&self) -> Vec<f64> {
        match (self.proof(), &self.floats) {
            (Some((prover, _)), Some(floats)) => {
                (0..self.point.len()).map(|j| prover.reduced_cost(j) / floats.objective_scale()).collect()
            }
            _ => vec![0.0; self.point.len()],
        }
    }

    /// The domains, less the values that the reduced costs alone put under the level. This is what phase 1 of the
    /// projections knows without a pivot.
    pub fn reduced_cost_fixing(&self, program: &Program, level: &Level) -> Vec<Domain> {
        let mut domains = program.domains.clone();
        if let Some(((prover, bound), floats)) = self.proof().zip(self.floats.as_ref()) {
            let threshold = floats.threshold(level);
            for (j, domain) in domains.iter_mut().enumerate().filter(|(j, _)| program.integer[*j]) {
                narrow(domain, prover.reduced_cost(j), prover.leeway(j, bound, threshold));
            }
        }
        domains
    }
}

/// What depends on how the LP is held.
impl Relaxation {
    /// The memory that solving a relaxation of this size takes.
    pub fn bytes_to_solve(rows: usize, variables: usize, nonzeros: usize) -> usize {
        Optimum::bytes_to_solve(rows, variables, nonzeros)
    }

    /// The memory that this one keeps, with room to solve a part of it.
    pub fn bytes(&self) -> usize {
        2 * self.optimum.as_ref().map_or(0, Optimum::bytes)
    }

    /// Whether a node LP can start from a stored basis at the cost of a few pivots.
    pub fn starts_anywhere(&self) -> bool {
        matches!(self.optimum, Some(Optimum::Sparse(_)))
    }

    /// The estimated nanoseconds of one dual pivot.
    pub fn pivot_work(&self) -> f64 {
        Optimum::pivot_work(self.optimum.as_ref(), self.basis.rows.len(), self.basis.variables.len())
    }

    /// The estimated nanoseconds that its solve in floating point took.
    pub fn work(&self) -> f64 {
        self.optimum.as_ref().map_or(0.0, Optimum::work)
    }

    /// The optimal basis of `floats` with its factors, from which rows of the tableau can be read.
    pub fn factors(&self, stop: Stop) -> Option<Revised> {
        match self.optimum.as_ref()? {
            Optimum::Sparse(revised) => Some(revised.clone()),
            Optimum::Dense(_) => {
                match Revised::solve(self.simplex.kernel, self.floats.as_ref()?.lp(), Some(&self.basis), stop) {
                    Solved::Optimal(revised) => Some(revised),
                    _ => None,
                }
            }
        }
    }

    /// A basis for the reduced problem of narrower `domains`, and the work of finding it. `None` if those are proven to
    /// hold no point at the level.
    ///
    /// Taking a basic variable or a binding row out of a sparse program can leave a start that is worse than none. So the
    /// dual simplex first moves them out here, where the factors are at hand.
    pub fn basis_within(
        &self,
        program: &Program,
        (domains, lifting): (&[Domain], &Lifting),
        level: &Level,
        stop: Stop,
    ) -> Option<(Basis, f64)> {
        let (Some(Optimum::Sparse(root)), Some(floats)) = (&self.optimum, &self.floats) else {
            return Some((lifting.restrict(&self.basis), 0.0));
        };
        let (mut lp, mut prover, threshold) = (root.clone(), Prover::new(floats), floats.threshold(level));
        for j in (0..domains.len()).filter(|&j| domains[j] != program.domains[j]) {
            if let Some((lower, upper)) = domains[j].ends() {
                lp.set_bounds(j, lower.to_f64(), upper.to_f64());
                if program.integer[j] {
                    (prover.lower[j], prover.upper[j]) = (lower.to_f64_down(), upper.to_f64_up());
                }
            }
        }
        // A row that is left out holds all over the box, so with wider sides it cannot bind.
        for j in lifting.rows_left_out(program.rows.len()).map(|i| domains.len() + i) {
            let (lower, upper) = lp.bounds(j);
            lp.set_bounds(j, lower - 1.0, upper + 1.0);
        }
        let cutoff = threshold - floats.margin(threshold);
        for _ in (0..=lp.rows() / 16).take_while(|_| !stop()) {
            match lp.resolve(cutoff, 64, &mut prover.duals) {
                Resolved::Stalled => continue,
                Resolved::Cutoff if prover.careful() < threshold => return None,
                Resolved::Optimal => lp.expel_fixed(stop),
                Resolved::Cutoff | Resolved::Infeasible => {}
            }
            break;
        }
        Some((lifting.restrict(&lp.basis()), lp.work() - root.work()))
    }

    /// Whether floating point puts the optimum well above a level. That is a measurement, not a proof.
    pub fn clearly_reaches(&self, level: &Level) -> bool {
        self.floats.as_ref().zip(self.optimum.as_ref()).is_some_and(|(floats, optimum)| {
            let threshold = floats.threshold(level);
            optimum.objective() > threshold + floats.margin(threshold)
        })
    }

    /// The least memory in which one thread can search on node LPs. `None` if floating point failed, so there are none.
    pub fn least_search_bytes(&self) -> Option<usize> {
        self.optimum.as_ref().map(Optimum::least_search_bytes)
    }

    /// Whether the node LPs of so many threads fit in `bytes`.
    pub fn has_room_for(&self, threads: usize, bytes: usize) -> bool {
        self.optimum.as_ref().is_some_and(|root| root.has_room(threads, bytes))
    }

    /// Runs a search on the node LPs of so many threads, which share `bytes`. `None` if floating point failed.
    pub fn with_node_lps<U: LpUser>(
        &self,
        threads: usize,
        bytes: usize,
        buffers: &LpBuffers,
        user: U,
    ) -> Option<U::Output> {
        Some(self.optimum.as_ref()?.with_node_lps(threads, bytes, buffers, user))
    }

    /// A node LP for phase 2 of the projections.
    pub(crate) fn node_lp(&self) -> Option<AnyLp<'_>> {
        self.optimum.as_ref().map(Optimum::node_lp)
    }
}

/// Keeps the values within `leeway` of the end that `reduced_cost` favours. Says whether any were lost.
pub(crate) fn narrow(domain: &mut Domain, reduced_cost: f64, leeway: f64) -> bool {
    let Some(leeway) = Number::from_f64_exact(leeway) else { return false };
    let (far, limit) = match (&domain.lower, &domain.upper) {
        (Some(lower), _) if reduced_cost < 0.0 => (false, lower + leeway),
        (_, Some(upper)) if reduced_cost > 0.0 => (true, upper - leeway),
        _ => return false,
    };
    let end = if far { &mut domain.lower } else { &mut domain.upper };
    let narrower = end.as_ref().is_none_or(|end| if far { limit > *end } else { limit < *end });
    if narrower {
        *end = Some(limit);
    }
    narrower
}

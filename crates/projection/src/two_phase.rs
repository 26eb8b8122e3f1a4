//! Upper projections by the two phases of the paper's section 3.3.
//!
//! Phase 1 reads the LP optimum: P_up is the LP's value at x*_j, and falls at least as fast as the reduced cost says.
//! Phase 2 confines x_j to one side of a value and runs the dual simplex from the optimal basis.

use psa_model::Number;
use psa_simplex::on_kernel;

use crate::node_lp::AnyLp;
use crate::relaxation::narrow;
use crate::tuning::{INTEGRAL, PHASE_2_PIVOTS, PHASE_2_PIVOTS_PER_ROW};
use crate::{Domain, ExactLp, Halt, Level, LpStatus, NodeLp, Program, Prover, Relaxation, Settled, Slice, Stop};

/// How hard to try to exclude a value. Either way, every exclusion is proven.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Moves the variable's bound, leaves the dual simplex once it is under the level, and keeps doubtful values.
    Quick,
    /// Adds the row as the paper does, solves to the end, and settles doubtful values in rationals.
    Sharp,
}

/// One side of a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Half {
    /// `x_j <= e`.
    AtMost(Number),
    /// `x_j >= e`.
    AtLeast(Number),
}

impl Half {
    fn domain(&self) -> Domain {
        match self {
            Half::AtMost(end) => Domain { lower: None, upper: Some(end.clone()) },
            Half::AtLeast(end) => Domain { lower: Some(end.clone()), upper: None },
        }
    }
}

/// Works out ranges "at this level or above", one variable at a time.
pub struct Projector<'a> {
    program: &'a Program,
    relaxation: &'a Relaxation,
    level: Level,
    effort: Effort,
    stop: Stop<'a>,
    /// The proof of the relaxation's bound, for phase 1.
    root: Option<(Prover<'a>, f64)>,
    prover: Option<Prover<'a>>,
    lp: Option<AnyLp<'a>>,
    exact: Option<ExactLp>,
    /// The highest proven bound on what was excluded, first in floats and then in rationals.
    excluded: (f64, Option<Number>),
}

impl<'a> Projector<'a> {
    /// A projector from the solved relaxation of `program`.
    pub fn new(program: &'a Program, relaxation: &'a Relaxation, level: Level, effort: Effort, stop: Stop<'a>) -> Self {
        let root = relaxation.proof();
        let prover = relaxation.floats.as_ref().map(Prover::new);
        let (lp, excluded) = (relaxation.node_lp(), (f64::NEG_INFINITY, None));
        Projector { program, relaxation, level, effort, stop, root, prover, lp, exact: None, excluded }
    }

    /// No point that has been excluded so far is worth more. `None` if none was excluded.
    pub fn best_excluded(&self) -> Option<Number> {
        let float = self.relaxation.floats.as_ref().and_then(|floats| floats.to_program(self.excluded.0));
        float.max(self.excluded.1.clone())
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        match &self.lp {
            Some(AnyLp::Dense(lp)) => lp.pivots(),
            Some(AnyLp::Sparse(lp)) => lp.pivots(),
            None => 0,
        }
    }

    /// The values of the integer variable x_j whose upper projection reaches the level, if any point does.
    pub fn range(&mut self, j: usize) -> Result<Domain, Halt> {
        let mut range = self.program.domains[j].clone();
        if let Some(((root, bound), floats)) = self.root.as_ref().zip(self.relaxation.floats.as_ref()) {
            let threshold = floats.threshold(&self.level);
            let (reduced_cost, leeway) = (root.reduced_cost(j), root.leeway(j, *bound, threshold));
            if narrow(&mut range, reduced_cost, leeway) {
                let lost = (reduced_cost.abs() * (leeway + 1.0)) * (1.0 - 4.0 * f64::EPSILON);
                self.excluded.0 = self.excluded.0.max((bound - lost).next_up().min(threshold));
            }
        }
        if range.ends().is_none() && self.effort == Effort::Sharp {
            // Bisection needs finite ends, so they come from the exact extent at the level. Each is widened by 1: the
            // bisection then excludes that value itself, and `best_excluded` learns what lies beyond the range.
            let above = Domain { lower: Some(self.level.value.clone()), upper: None };
            let extent = Slice::new(self.program, &above).extent(j, self.stop)?.integers();
            let (lower, upper) = (extent.lower.map(|e| e - Number::ONE), extent.upper.map(|e| e + Number::ONE));
            range = range.intersection(&Domain { lower, upper });
        }
        // Beyond 2^53 the floats do not say where the optimum is.
        let optimum = Some(self.relaxation.point[j]).filter(|x| x.abs() < 1e15);
        let known = |rounded: Option<f64>| rounded.and_then(Number::from_f64_exact);
        if let Some(upper) = range.upper.take() {
            let inside = known(optimum.map(|x| (x + INTEGRAL).floor())).or(range.lower.clone());
            range.upper = Some(self.last_reaching(j, inside, upper, true)?);
        }
        if let Some(lower) = range.lower.take() {
            let inside = known(optimum.map(|x| (x - INTEGRAL).ceil())).or(range.upper.clone());
            range.lower = Some(self.last_reaching(j, inside, lower, false)?);
        }
        Ok(range)
    }

    /// The farthest value, from `inside` to `end`, beyond which nothing is proven to reach the level.
    fn last_reaching(&mut self, j: usize, inside: Option<Number>, mut end: Number, up: bool) -> Result<Number, Halt> {
        let Some(mut inside) = inside else { return Ok(end) };
        let step = Number::from(if up { 1 } else { -1 });
        let mut probe = end.clone();
        while if up { inside < end } else { inside > end } {
            if self.falls_short(j, &if up { Half::AtLeast(probe.clone()) } else { Half::AtMost(probe.clone()) })? {
                end = probe - &step;
            } else {
                inside = probe;
            }
            let middle = (&inside + &end) / Number::from(2);
            probe = if up { middle.ceil() } else { middle.floor() };
        }
        Ok(end)
    }

    /// Whether it is proven that no point on this side reaches the level.
    fn falls_short(&mut self, j: usize, half: &Half) -> Result<bool, Halt> {
        if (self.stop)() {
            return Err(Halt::Stopped);
        }
        if let Some(floats) = &self.relaxation.floats {
            let threshold = floats.threshold(&self.level);
            let margin = floats.margin(threshold);
            let cutoff = if self.effort == Effort::Quick { threshold - margin } else { f64::NEG_INFINITY };
            match self.second_phase(j, half, cutoff, threshold + margin) {
                Phase2::Above(_) => return Ok(false),
                Phase2::AtMost(bound) if bound < threshold => {
                    self.excluded.0 = self.excluded.0.max(bound);
                    return Ok(true);
                }
                Phase2::AtMost(_) => {}
            }
        }
        if self.effort == Effort::Quick {
            return Ok(false);
        }
        let lp = self.exact.get_or_insert_with(|| ExactLp::new(self.program));
        lp.set_domain(j, &self.program.domains[j].intersection(&half.domain()));
        let settled = lp.solve(Some(&self.relaxation.basis), self.stop);
        lp.set_domain(j, &self.program.domains[j]);
        Ok(match settled? {
            Settled::Optimal(vertex) if !self.level.admits(&vertex.value) => {
                self.excluded.1 = self.excluded.1.take().max(Some(vertex.value));
                true
            }
            settled => matches!(settled, Settled::Infeasible),
        })
    }

    /// The greatest objective on one side of a value, in floating point and by this projector's kind of phase 2:
    /// minus infinity if there is no point, and `None` if floating point fails.
    pub fn value(&mut self, j: usize, half: &Half) -> Option<f64> {
        let floats = self.relaxation.floats.as_ref()?;
        match self.second_phase(j, half, f64::NEG_INFINITY, f64::NEG_INFINITY) {
            Phase2::Above(value) => Some(floats.to_program(value)?.to_f64()),
            Phase2::AtMost(bound) => (bound == f64::NEG_INFINITY).then_some(bound),
        }
    }

    fn second_phase(&mut self, j: usize, half: &Half, cutoff: f64, clearly_above: f64) -> Phase2 {
        let mut lp = self.lp.take();
        let end = match &mut lp {
            Some(AnyLp::Dense(lp)) => self.second_phase_on(lp, j, half, cutoff, clearly_above),
            Some(AnyLp::Sparse(lp)) => self.second_phase_on(lp, j, half, cutoff, clearly_above),
            None => Phase2::AtMost(f64::INFINITY),
        };
        self.lp = lp;
        end
    }

    fn second_phase_on(
        &mut self,
        lp: &mut impl NodeLp,
        j: usize,
        half: &Half,
        cutoff: f64,
        clearly_above: f64,
    ) -> Phase2 {
        let Some(prover) = &mut self.prover else { return Phase2::AtMost(f64::INFINITY) };
        let whole = (prover.lower[j], prover.upper[j]);
        let (lower, upper) = match half {
            Half::AtMost(end) => (whole.0, end.to_f64_up().min(whole.1)),
            Half::AtLeast(end) => (end.to_f64_down().max(whole.0), whole.1),
        };
        if lower > upper {
            return Phase2::AtMost(f64::NEG_INFINITY);
        }
        lp.rewind();
        match (self.effort, half) {
            (Effort::Sharp, Half::AtMost(_)) => lp.confine(j, f64::NEG_INFINITY, upper),
            (Effort::Sharp, Half::AtLeast(_)) => lp.confine(j, lower, f64::INFINITY),
            (Effort::Quick, _) => lp.set_bounds(j, lower, upper),
        }
        let pivots = PHASE_2_PIVOTS + PHASE_2_PIVOTS_PER_ROW * lp.rows();
        let status = on_kernel!(self.relaxation.simplex.kernel, simd => lp.resolve(simd, cutoff, pivots));
        if status == LpStatus::Optimal && lp.objective() > clearly_above {
            return Phase2::Above(lp.objective());
        }
        lp.duals(&mut prover.duals);
        // The prover does not know the added row, so it gets the same restriction as a bound on x_j.
        (prover.lower[j], prover.upper[j]) = (lower, upper);
        let bound = match status {
            LpStatus::Infeasible if prover.refutes() => f64::NEG_INFINITY,
            LpStatus::Infeasible => f64::INFINITY,
            _ => prover.careful(),
        };
        (prover.lower[j], prover.upper[j]) = whole;
        Phase2::AtMost(bound)
    }
}

enum Phase2 {
    /// The LP's value, unproven.
    Above(f64),
    /// A proven bound, which may be infinite either way.
    AtMost(f64),
}

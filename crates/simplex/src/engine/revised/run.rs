//! The phases in turn, until a basis is feasible both ways under the true costs and bounds.

use super::Revised;
use super::pause::Pause;
use super::primal::Primal;
use super::tuning::{
    CLEAR_VIOLATION, DISAGREEMENT, DOUBTFUL_PIVOT, LOOSEST_TOLERANCE, PIVOTS_PER_DIMENSION, PIVOTS_PER_POLL,
    ROUNDS_PER_TOLERANCE, THRESHOLDS, TOLERANCE, WIDEST_FLIP,
};
use super::whole;
use crate::engine::{End, Status};

/// How a warm solve has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolved {
    /// The basis is optimal, and not under the cutoff.
    Optimal,
    /// The multipliers put the objective under the cutoff.
    Cutoff,
    /// The cutoff is minus infinity, and the multipliers are a Farkas ray.
    Infeasible,
    /// The pivots are used up, or rounding error has won.
    Stalled,
}

struct Run<'a> {
    /// Scaled.
    cutoff: f64,
    last_pivot: u64,
    stop: &'a dyn Fn() -> bool,
    /// Whether a verdict must come from new factors.
    is_thorough: bool,
    /// How far a Farkas ray must be added to the multipliers to pass every breakpoint, and the slope beyond.
    ray: (f64, f64),
}

impl Revised {
    /// Solves to the end, and trusts only what new factors say.
    pub(crate) fn optimise(&mut self, cutoff: f64, max_pivots: u64, stop: &dyn Fn() -> bool) -> End {
        let hopeless = PIVOTS_PER_DIMENSION * (10 + self.matrix.width()) as u64;
        let (cutoff, last_pivot) =
            (cutoff * self.matrix.objective_scale, self.state.pivots.saturating_add(max_pivots.min(hopeless)));
        match self.rounds(&mut Run { cutoff, last_pivot, stop, is_thorough: true, ray: (0.0, 0.0) }) {
            End::PivotLimit if max_pivots > hopeless => End::Failed,
            end => end,
        }
    }

    /// Solves again after changes of bounds, and writes the rows' multipliers unless the basis is optimal.
    pub fn resolve(&mut self, cutoff: f64, max_pivots: usize, y: &mut [f64]) -> Resolved {
        let (scale, last_pivot) = (self.matrix.objective_scale, self.state.pivots + max_pivots as u64);
        let run = &mut Run { cutoff: cutoff * scale, last_pivot, stop: &|| false, is_thorough: false, ray: (0.0, 0.0) };
        self.drop_fixed_columns();
        let end = self.rounds(run);
        if matches!(end, End::Optimal) && self.objective() >= cutoff {
            return Resolved::Optimal;
        }
        self.duals(y);
        match end {
            End::Optimal | End::Cutoff(_) => Resolved::Cutoff,
            End::Infeasible(ray) if cutoff == f64::NEG_INFINITY => {
                y[..ray.len()].copy_from_slice(&ray);
                Resolved::Infeasible
            }
            End::Infeasible(ray) => {
                let drop = (self.state.objective - run.cutoff).max(0.0) + 1e-3 * (1.0 + run.cutoff.abs());
                let step = (run.ray.0 + 2.0 * drop / run.ray.1) / scale;
                y.iter_mut().zip(ray).for_each(|(y, ray)| *y += step * ray);
                Resolved::Cutoff
            }
            _ => Resolved::Stalled,
        }
    }

    fn rounds(&mut self, run: &mut Run) -> End {
        self.state.tolerance = TOLERANCE;
        let is_cold = run.is_thorough && self.state.basic.iter().all(|&j| j as usize >= self.matrix.variables);
        for round in 1.. {
            if (run.stop)() || !self.prepare(run.stop) {
                return End::Stopped;
            }
            // Many improving variables are flipped faster than they are pivoted. Those that cannot be, come back.
            let most_for_primal = if round > 2 { usize::MAX } else { self.rows() };
            let ended = match if self.state.is_dual_feasible { 0 } else { self.count_improving() } {
                _ if is_cold && round == 1 => self.cold_start(run).and_then(|()| self.dual_phase(run)),
                count @ 1.. if count <= most_for_primal && self.leaving().is_none() => self.primal_phase(run),
                _ => self.dual_phase(run),
            };
            if let Err(end) = ended {
                return end;
            }
            let state = &mut self.state;
            state.drop_shifts();
            if run.is_thorough && state.factor.updates() > 0 {
                state.has_factor = false;
            } else if state.has_values && state.moves.is_empty() && state.is_dual_feasible && self.leaving().is_none() {
                return if self.state.objective.is_finite() { End::Optimal } else { End::Failed };
            }
            let state = &mut self.state;
            if round % ROUNDS_PER_TOLERANCE == 0 {
                (state.tolerance, state.threshold) = (10.0 * state.tolerance, THRESHOLDS[1]);
                if state.tolerance > 2.0 * LOOSEST_TOLERANCE {
                    break;
                }
            }
        }
        End::Failed
    }

    fn count_improving(&mut self) -> usize {
        let state = &mut self.state;
        let count = (0..state.values.len()).filter(|&j| state.gain(j).0 > state.tolerance).count();
        state.is_dual_feasible = count == 0;
        count
    }

    /// Flips the improving variables that are narrow enough, and if it may, shifts the costs of the others. Says whether
    /// there were no others.
    fn make_dual_feasible(&mut self, may_shift: bool) -> bool {
        let (state, mut by_flips) = (&mut self.state, true);
        for j in 0..state.values.len() {
            let (gain, way) = state.gain(j);
            if gain > state.tolerance && state.upper[j] - state.lower[j] <= WIDEST_FLIP {
                state.shift_to(j, if way > 0.0 { Status::AtUpper } else { Status::AtLower });
            } else if gain > state.tolerance {
                by_flips = false;
                if may_shift {
                    state.shift_cost(j, if state.status[j] == Status::Free { 0.0 } else { -way * state.tolerance });
                }
            }
        }
        state.is_dual_feasible = by_flips || may_shift;
        self.follow_moves();
        by_flips
    }

    /// Finds a dual feasible basis if there is one, as the optimum of the program with every open end moved to 1 and
    /// every other to 0 (Koberstein and Suhl).
    fn cold_start(&mut self, run: &Run) -> Result<(), End> {
        if !self.make_dual_feasible(false) {
            let state = &mut self.state;
            let (lower, upper) = (state.lower.clone(), state.upper.clone());
            for (lower, upper) in state.lower.iter_mut().zip(&mut state.upper) {
                let far = if lower.is_infinite() && upper.is_infinite() { 1e3 } else { 1.0 };
                (*lower, *upper) =
                    (if lower.is_infinite() { -far } else { 0.0 }, if upper.is_infinite() { far } else { 0.0 });
            }
            state.has_values = false;
            self.prepare(run.stop);
            let ended = self.dual_phase(&mut Run { cutoff: f64::NEG_INFINITY, ..*run });
            (self.state.lower, self.state.upper, self.state.has_values) = (lower, upper, false);
            if let Err(end @ (End::Stopped | End::PivotLimit)) = ended {
                return Err(end);
            }
            self.prepare(run.stop).then_some(()).ok_or(End::Stopped)?;
            self.make_dual_feasible(true);
        }
        self.perturb_costs();
        Ok(())
    }

    /// Keeps the limits, and renews factors that are worn.
    fn before_pivot(&mut self, run: &Run) -> Result<(), End> {
        if self.state.pivots.is_multiple_of(PIVOTS_PER_POLL) && (run.stop)() {
            return Err(End::Stopped);
        }
        self.state.has_factor &= !self.state.factor.is_worn();
        if self.state.has_factor || self.prepare(run.stop) { Ok(()) } else { Err(End::Stopped) }
    }

    fn dual_phase(&mut self, run: &mut Run) -> Result<(), End> {
        let mut cutoff = run.cutoff;
        loop {
            self.before_pivot(run)?;
            if !self.state.is_dual_feasible {
                self.make_dual_feasible(true);
            }
            if self.state.objective < cutoff {
                let bound = self.bound();
                if bound < run.cutoff {
                    return Err(End::Cutoff(bound / self.matrix.objective_scale));
                }
                cutoff = run.cutoff - 2.0 * (bound - self.state.objective);
            }
            if self.state.pivots >= run.last_pivot && self.leaving().is_some() {
                return Err(End::PivotLimit);
            }
            match self.dual_pivot() {
                Ok(()) => {}
                Err(Pause::Feasible) => return Ok(()),
                Err(Pause::Blocked { sign, step, left })
                    if self.state.factor.updates() == 0 || !run.is_thorough && left > CLEAR_VIOLATION =>
                {
                    if left.is_nan() {
                        return Err(End::Failed);
                    } else if left < LOOSEST_TOLERANCE && self.state.tolerance < 0.5 * LOOSEST_TOLERANCE {
                        self.state.tolerance *= 10.0;
                        continue;
                    }
                    let (mut ray, units) = (vec![0.0; self.rows()], &self.matrix.units[self.variables()..]);
                    self.scratch.multipliers.entries().for_each(|(i, y)| ray[i] = -sign * y / units[i]);
                    run.ray = (step, left);
                    return Err(End::Infeasible(ray));
                }
                Err(_) => self.state.has_factor = false,
            }
        }
    }

    /// The bound that the multipliers give under the true costs. A price on an open end counts at the present value.
    fn bound(&self) -> f64 {
        let state = &self.state;
        if !state.is_shifted {
            return state.objective;
        }
        let most = |j: usize| {
            let price = state.reduced[j] - state.shifts[j];
            let end = if price > 0.0 { state.upper[j] } else { state.lower[j] };
            let gain = match end.is_finite() {
                true => price * (end - state.value(j)),
                false if price.abs() > 10.0 * state.tolerance => f64::INFINITY,
                false => 0.0,
            };
            gain - state.shifts[j] * state.value(j)
        };
        state.objective + (0..state.values.len()).filter(|&j| state.shifts[j] != 0.0).map(most).sum::<f64>()
    }

    fn primal_phase(&mut self, run: &Run) -> Result<(), End> {
        let mut primal = Primal::new(&self.state);
        let ended = loop {
            if let Err(end) = self.before_pivot(run) {
                break Err(end);
            } else if self.state.pivots >= run.last_pivot {
                break Err(End::PivotLimit);
            }
            match self.primal_pivot(&mut primal) {
                Ok(()) => {}
                Err(Pause::Feasible) => break Ok(()),
                Err(Pause::Endless { entering, way }) if self.state.factor.updates() == 0 => {
                    let mut ray = vec![0.0; self.matrix.width()];
                    ray[entering] = way;
                    self.scratch.column.entries().for_each(|(place, entry)| ray[self.basic(place)] = -way * entry);
                    let rates = ray.iter().zip(&self.matrix.units).take(self.variables());
                    break Err(End::Unbounded(rates.map(|(rate, unit)| rate * unit).collect()));
                }
                Err(_) => self.state.has_factor = false,
            }
        };
        self.state.is_dual_feasible = ended.is_ok();
        primal.finish(&mut self.state);
        ended
    }

    /// The pivot, if the row and the column in the scratch agree on it or new factors could do no better.
    pub(super) fn checked_pivot(&mut self, place: usize, entering: usize) -> Result<f64, Pause> {
        let (pivot, in_row) = (self.scratch.column.values[place], self.scratch.row.values[entering]);
        let agree = (pivot - in_row).abs() <= DISAGREEMENT * pivot.abs();
        if self.state.factor.updates() > 0 {
            return if agree && pivot.abs() > DOUBTFUL_PIVOT { Ok(pivot) } else { Err(Pause::Doubtful) };
        }
        if !agree {
            self.state.threshold = THRESHOLDS[1];
        }
        Ok(if pivot.abs() > 0.5 * in_row.abs() { pivot } else { in_row })
    }

    /// Moves the entering variable by `distance`, and exchanges it for the one at `place`, which rests at `status`.
    pub(super) fn complete_pivot(&mut self, place: usize, entering: usize, pivot: f64, status: Status, distance: f64) {
        let (state, scratch) = (&mut self.state, &self.scratch);
        let leaving = state.basic[place] as usize;
        state.objective += state.reduced[entering] * distance;
        state.values[entering] += distance;
        state.follow(&scratch.column, distance);
        let step = state.reduced[entering] / pivot;
        if step != 0.0 && scratch.row.is_whole {
            whole::subtract(self.matrix.kernel, &mut state.reduced, step, &scratch.row.values);
        } else if step != 0.0 {
            scratch.row.entries().for_each(|(j, entry)| state.reduced[j] -= step * entry);
        }
        state.reduced[leaving] = -step;
        state.exchange(place, entering, status, pivot);
    }
}

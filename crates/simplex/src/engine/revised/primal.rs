//! The primal simplex, with Devex pricing and Harris's ratio test.

use super::Revised;
use super::pause::Pause;
use super::state::State;
use super::tuning::{DEGENERATE_RUN, LARGEST_DEVEX, LEAST_PIVOT, PERTURBATION};
use crate::engine::Status;
use crate::engine::lines::jitter;

/// What a run of primal pivots keeps.
pub(super) struct Primal {
    weights: Vec<f64>,
    /// The true bounds of the variables whose bounds have been widened against stalling.
    widened: Vec<(usize, f64, f64)>,
}

impl State {
    /// The rate at which a nonbasic variable would raise the objective, and which way it must go for that.
    #[inline]
    pub(super) fn gain(&self, j: usize) -> (f64, f64) {
        let way = if self.status[j] == Status::Free { self.reduced[j].signum() } else { f64::from(self.ways[j]) };
        (way * self.reduced[j], way)
    }
}

impl Primal {
    pub fn new(state: &State) -> Primal {
        Primal { weights: vec![1.0; state.values.len()], widened: Vec::new() }
    }

    /// Gives the bounds back.
    pub fn finish(self, state: &mut State) {
        for &(j, lower, upper) in self.widened.iter().rev() {
            state.set_bounds(j, lower, upper);
        }
    }

    fn widen(&mut self, state: &mut State) {
        for (place, &j) in state.basic.iter().enumerate() {
            let j = j as usize;
            let size =
                PERTURBATION * (1.0 + state.basics[place].abs()) * (1.0 + jitter(j as u64 + state.pivots).fract());
            self.widened.push((j, state.lower[j], state.upper[j]));
            (state.lower[j], state.upper[j]) = (state.lower[j] - size, state.upper[j] + size);
            (state.basic_lower[place], state.basic_upper[place]) = (state.lower[j], state.upper[j]);
        }
        state.stall = 0;
    }
}

impl Revised {
    /// One pivot or flip from a feasible basis, or the reason why there is none.
    pub(super) fn primal_pivot(&mut self, primal: &mut Primal) -> Result<(), Pause> {
        let state = &mut self.state;
        if state.stall > DEGENERATE_RUN * if primal.widened.is_empty() { 2 } else { 50 } {
            primal.widen(state);
        }
        let (mut entering, mut steepest) = (None, 0.0);
        for (j, weight) in primal.weights.iter().enumerate() {
            let (gain, way) = state.gain(j);
            if gain > state.tolerance && gain * gain > steepest * weight {
                (entering, steepest) = (Some((j, way)), gain * gain / weight);
            }
        }
        state.work += 2.0 * primal.weights.len() as f64;
        let (entering, way) = entering.ok_or(Pause::Feasible)?;
        self.solve_column(entering);

        let (state, column) = (&mut self.state, &self.scratch.column);
        let blocks = column.entries().filter(|entry| entry.1.abs() > LEAST_PIVOT).map(|(place, entry)| {
            let (value, lower, upper) = (state.basics[place], state.basic_lower[place], state.basic_upper[place]);
            let room = if way * entry > 0.0 { value - lower } else { upper - value };
            (place, entry.abs(), room.max(0.0))
        });
        let blocks: Vec<(usize, f64, f64)> = blocks.filter(|block| block.2.is_finite()).collect();
        let reach =
            blocks.iter().map(|&(_, rate, room)| (room + 0.5 * state.tolerance) / rate).fold(f64::INFINITY, f64::min);
        let width = state.upper[entering] - state.lower[entering];
        let block =
            blocks.into_iter().filter(|&(_, rate, room)| room <= reach * rate).max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((place, rate, room)) = block.filter(|&(_, rate, room)| room < width * rate) else {
            if width.is_infinite() {
                return Err(Pause::Endless { entering, way });
            }
            let distance = state.rest(entering, if way > 0.0 { Status::AtUpper } else { Status::AtLower });
            state.follow(column, distance);
            state.objective += state.reduced[entering] * distance;
            state.pivots += 1;
            return Ok(());
        };
        self.solve_row(place);
        let pivot = self.checked_pivot(place, entering)?;
        let own = primal.weights[entering] / (pivot * pivot);
        for (j, entry) in self.scratch.row.entries() {
            primal.weights[j] = primal.weights[j].max(entry * entry * own);
        }
        primal.weights[self.state.basic[place] as usize] = own.max(1.0);
        if primal.weights[entering] > LARGEST_DEVEX {
            primal.weights.fill(1.0);
        }
        self.state.stall = if room > self.state.tolerance { 0 } else { self.state.stall + 1 };
        let status = if way * pivot > 0.0 { Status::AtLower } else { Status::AtUpper };
        self.complete_pivot(place, entering, pivot, status, way * room / rate);
        Ok(())
    }
}

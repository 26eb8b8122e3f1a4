//! The dual simplex, with steepest-edge pricing (Forrest and Goldfarb).

use super::Revised;
use super::pause::Pause;
use super::ratio::{self, Choice};
use super::state::State;
use super::tuning::{
    DEGENERATE_RUN, DROP, FILL_FADING, LEAST_WEIGHT, MOST_PASSED_OVER, MOST_PRICED, PERTURBATION, TRUSTED_WEIGHT,
};
use super::whole;
use crate::engine::Status;
use crate::engine::lines::jitter;

impl State {
    /// Of very many, a part is looked at in turn.
    fn steepest_suspect(&mut self) -> Option<(usize, f64)> {
        let count = self.suspects.len();
        let mut k = if count > MOST_PRICED { self.pivots as usize % count * MOST_PRICED % count } else { 0 };
        let (mut best, mut steepest, mut priced, mut seen) = (None, 0.0, 0, 0);
        while priced < self.suspects.len().min(MOST_PRICED) {
            k = if k < self.suspects.len() { k } else { 0 };
            let place = self.suspects[k] as usize;
            let violation = self.violation(place);
            seen += 1;
            if violation == 0.0 {
                self.is_suspect[place] = false;
                self.suspects.swap_remove(k);
                continue;
            }
            if violation * violation > steepest * self.weights[place] {
                (best, steepest) = (Some((place, violation)), violation * violation / self.weights[place]);
            }
            (k, priced) = (k + 1, priced + 1);
        }
        self.work += 4.0 * f64::from(seen);
        best
    }
}

impl Revised {
    /// The place whose violation is steepest, with that violation.
    pub(super) fn leaving(&mut self) -> Option<(usize, f64)> {
        if !self.state.factor.is_streamed {
            return self.state.steepest_suspect();
        }
        self.state.work += 0.5 * self.rows() as f64;
        let place = whole::steepest(self.matrix.kernel, &self.state, &mut self.scratch.keys)?;
        Some((place, self.state.violation(place)))
    }

    /// Moves each nonbasic variable's cost a little further to its feasible side, which breaks ties.
    pub(super) fn perturb_costs(&mut self) {
        let state = &mut self.state;
        for j in 0..self.matrix.width() {
            if state.ways[j] != 0.0 && state.status[j] != Status::Free {
                let size =
                    PERTURBATION * (1.0 + self.matrix.costs[j].abs()) * (1.0 + jitter(j as u64 + state.pivots).fract());
                state.shift_cost(j, state.reduced[j] - f64::from(state.ways[j]) * size);
            }
        }
        (state.is_perturbed, state.stall) = (true, 0);
    }

    /// The leaving place and its violation, with its row of the inverse. That row gives the true weight, and a place whose
    /// weight was far too low is passed over. So the weights of a warm start are found as they are needed.
    fn steepest_row(&mut self) -> Option<(usize, f64)> {
        for attempt in 0.. {
            let (place, violation) = self.leaving()?;
            self.invert_row(place);
            let weight =
                self.scratch.multipliers.entries().map(|entry| entry.1 * entry.1).sum::<f64>().max(LEAST_WEIGHT);
            let assumed = std::mem::replace(&mut self.state.weights[place], weight);
            if assumed >= TRUSTED_WEIGHT * weight || attempt == MOST_PASSED_OVER {
                return Some((place, violation));
            }
        }
        None
    }

    /// One pivot from a dual feasible basis, or the reason why there is none.
    pub(super) fn dual_pivot(&mut self) -> Result<(), Pause> {
        if self.state.stall > DEGENERATE_RUN * if self.state.is_perturbed { 50 } else { 1 } {
            self.perturb_costs();
        }
        let (place, violation) = self.steepest_row().ok_or(Pause::Feasible)?;
        self.pivot_out(place, violation)
    }

    /// Makes the fixed variables nonbasic where it can, by pivots that move nothing. For an optimal basis.
    pub fn expel_fixed(&mut self, stop: &dyn Fn() -> bool) {
        for j in 0..self.variables() {
            for violation in [2.0, -2.0].map(|times| times * self.state.tolerance) {
                if self.state.status[j] != Status::Basic || self.state.lower[j] < self.state.upper[j] {
                    break;
                }
                self.state.has_factor &= !self.state.factor.is_worn();
                if stop() || !self.prepare(stop) {
                    return;
                } else if self.state.status[j] == Status::Basic {
                    let place = self.state.places[j] as usize;
                    self.invert_row(place);
                    self.state.has_factor &= !matches!(self.pivot_out(place, violation), Err(Pause::Doubtful));
                }
            }
        }
    }

    /// The rest of a pivot, once the leaving place has its row of the inverse.
    fn pivot_out(&mut self, place: usize, violation: f64) -> Result<(), Pause> {
        self.price_row();
        let entering = match ratio::choose(self.matrix.kernel, &mut self.state, &mut self.scratch, violation) {
            Choice::Enter(entering) => entering,
            Choice::Blocked { step, left } => return Err(Pause::Blocked { sign: violation.signum(), step, left }),
        };
        if self.state.factor.is_streamed {
            self.solve_column_and_products(entering);
        } else {
            self.solve_column(entering);
        }
        let pivot = self.checked_pivot(place, entering)?;
        self.update_weights(place, pivot);

        for &j in &self.scratch.flips {
            let other =
                if self.state.status[j as usize] == Status::AtLower { Status::AtUpper } else { Status::AtLower };
            self.state.shift_to(j as usize, other);
        }
        self.follow_moves();
        let (leaving, state) = (self.state.basic[place] as usize, &mut self.state);
        // Harris's test may pick a reduced cost that is slightly wrong, and the step must not go backward.
        if f64::from(state.ways[entering]) * state.reduced[entering] > 0.0 {
            state.shift_cost(entering, 0.0);
        }
        let (status, bound) = match violation > 0.0 {
            true => (Status::AtUpper, state.upper[leaving]),
            false => (Status::AtLower, state.lower[leaving]),
        };
        let distance = (state.basics[place] - bound) / pivot;
        state.stall = if state.reduced[entering].abs() > state.tolerance { 0 } else { state.stall + 1 };
        self.complete_pivot(place, entering, pivot, status, distance);
        Ok(())
    }

    fn update_weights(&mut self, place: usize, pivot: f64) {
        let own = self.state.weights[place];
        if self.state.factor.is_streamed {
            self.update_all_weights(own, pivot);
        } else {
            self.update_listed_weights(own, pivot);
        }
        let (state, column) = (&mut self.state, &self.scratch.column);
        state.weights[place] = (own / (pivot * pivot)).max(LEAST_WEIGHT);
        if !column.is_whole || state.pivots.is_multiple_of(4) {
            let count = || column.values.iter().filter(|entry| entry.abs() > DROP).count();
            let fill =
                self.scratch.multipliers.places.len() + if column.is_whole { count() } else { column.places.len() };
            state.fill += FILL_FADING * (fill as f64 - state.fill);
        }
    }

    fn update_listed_weights(&mut self, own: f64, pivot: f64) {
        let (state, scratch) = (&mut self.state, &mut self.scratch);
        let products = &mut scratch.other;
        products.clear();
        for (i, value) in scratch.multipliers.entries() {
            products.add(i as u32, value);
        }
        state.factor.solve(products, false);
        for (i, entry) in scratch.column.entries() {
            let share = entry / pivot;
            state.weights[i] = (state.weights[i] + share * (share * own - 2.0 * products.values[i])).max(LEAST_WEIGHT);
        }
        state.work += 15.0 * products.places.len() as f64;
    }
}

//! A basis with its values and reduced costs, and how those are worked out afresh.

use std::sync::Arc;

use super::Revised;
use super::factor::{Elimination, Factor, MOST_STREAMED_ROWS};
use super::matrix::Matrix;
use super::tuning::{ASSUMED_FILL, RELATIVE_TOLERANCE, STREAM_ENTRIES, THRESHOLDS, TOLERANCE, WORTH_DROPPING};
use super::vector::{Lists, Vector};
use crate::engine::{Basis, Lp, Status};

const NOT_BASIC: u32 = u32::MAX;

/// Vectors are over all variables, unless they say that they are over the places of the basis.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub status: Vec<Status>,
    /// Those of basic variables are out of date.
    pub values: Vec<f64>,
    /// Under the shifted costs, as is the objective.
    pub reduced: Vec<f64>,
    pub objective: f64,
    /// What perturbation and the ratio test have added to each cost.
    pub shifts: Vec<f64>,
    pub is_shifted: bool,
    pub is_perturbed: bool,
    /// 1 for a nonbasic variable that can rise, -1 for one that can fall, and 0 for any other. A free one has either.
    pub ways: Vec<f32>,
    pub has_free: bool,
    pub places: Vec<u32>,
    /// Over the places: the variable, its value and its bounds, and its steepest-edge weight.
    pub basic: Vec<u32>,
    pub basics: Vec<f64>,
    pub basic_lower: Vec<f64>,
    pub basic_upper: Vec<f64>,
    pub weights: Vec<f64>,
    /// The places whose variables may be out of bounds, and for each place whether it is among them.
    pub suspects: Vec<u32>,
    pub is_suspect: Vec<bool>,
    /// Nonbasic variables whose moves the basic ones have yet to follow.
    pub moves: Vec<(u32, f64)>,
    /// The matrix by rows, perhaps without some fixed columns, whose reduced costs then mean nothing.
    pub priced: Arc<Lists>,
    /// The entries of the nonbasic columns that have been fixed since it was made.
    pub idle_entries: usize,
    /// A moving average of the non-zeros in a pivot's column and row of the inverse.
    pub fill: f64,
    pub factor: Factor,
    pub has_factor: bool,
    pub has_values: bool,
    pub is_dual_feasible: bool,
    pub tolerance: f64,
    pub threshold: f64,
    /// Pivots in a row that have made no progress.
    pub stall: usize,
    pub pivots: u64,
    pub work: f64,
}

/// Where a nonbasic variable's reduced cost changes its sign along the dual step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breakpoint {
    pub variable: u32,
    /// The size of its entry in the row, and the step at which it breaks.
    pub rate: f64,
    pub step: f64,
}

/// What no solve needs from the last.
#[derive(Debug)]
pub(super) struct Scratch {
    pub elimination: Elimination,
    /// A row of the inverse, that row of the tableau, a column of it, and one more vector over the places.
    pub multipliers: Vector,
    pub row: Vector,
    pub column: Vector,
    pub other: Vector,
    /// Two right sides that are solved together, and a number for each variable and some more.
    pub pairs: Vec<[f64; 2]>,
    pub keys: Vec<f64>,
    pub breakpoints: Vec<Breakpoint>,
    pub flips: Vec<u32>,
}

impl Scratch {
    pub fn new(matrix: &Matrix) -> Scratch {
        let [multipliers, column, other] = [(); 3].map(|()| Vector::new(matrix.rows));
        let (elimination, pairs, breakpoints, flips) = Default::default();
        let (row, keys) = (Vector::new(matrix.width()), vec![0.0; matrix.width() + 8]);
        Scratch { elimination, multipliers, row, column, other, pairs, keys, breakpoints, flips }
    }
}

impl State {
    pub fn new(matrix: &Matrix, lp: &Lp, start: Option<&Basis>) -> State {
        let (width, rows) = (matrix.width(), matrix.rows);
        let scaled = |j: usize| (lp.bounds(j).0 / matrix.units[j], lp.bounds(j).1 / matrix.units[j]);
        let (lower, upper): (Vec<f64>, Vec<f64>) = (0..width).map(scaled).unzip();
        let status = |j: usize| match j.checked_sub(matrix.variables) {
            Some(i) => start.and_then(|basis| basis.rows.get(i).copied()).unwrap_or(Status::Basic),
            None => start
                .and_then(|basis| basis.variables.get(j).copied())
                .unwrap_or(Status::nearest_zero(lower[j], upper[j])),
        };
        let status: Vec<Status> = (0..width).map(status).collect();
        let basic: Vec<u32> = (0..width as u32).filter(|&j| status[j as usize] == Status::Basic).collect();
        State {
            has_free: lower.iter().zip(&upper).any(|(lower, upper)| lower.is_infinite() && upper.is_infinite()),
            lower,
            upper,
            status,
            values: vec![0.0; width],
            reduced: vec![0.0; width],
            objective: 0.0,
            shifts: vec![0.0; width],
            is_shifted: false,
            is_perturbed: false,
            ways: vec![0.0; width],
            places: vec![NOT_BASIC; width],
            weights: vec![1.0; basic.len()],
            basic,
            basics: vec![0.0; rows],
            basic_lower: vec![0.0; rows],
            basic_upper: vec![0.0; rows],
            priced: matrix.by_row.clone(),
            idle_entries: 0,
            fill: if start.is_some() { ASSUMED_FILL } else { 0.0 },
            suspects: Vec::new(),
            is_suspect: vec![false; rows],
            moves: Vec::new(),
            factor: Factor::new(matrix.kernel),
            has_factor: false,
            has_values: false,
            is_dual_feasible: false,
            tolerance: TOLERANCE,
            threshold: THRESHOLDS[0],
            stall: 0,
            pivots: 0,
            work: 0.0,
        }
    }

    /// The counts of pivots and of work go on from where they are.
    pub fn copy_from(&mut self, other: &State) {
        macro_rules! copy {
            ($($field:ident),*) => { $(self.$field.clone_from(&other.$field);)* };
        }
        copy!(lower, upper, status, values, reduced, objective, ways, has_free, places, basic, weights, suspects);
        copy!(is_suspect, moves, has_factor, has_values, is_dual_feasible, tolerance, threshold, stall, is_perturbed);
        copy!(basics, basic_lower, basic_upper, priced, idle_entries, fill);
        if self.is_shifted || other.is_shifted {
            copy!(shifts, is_shifted);
        }
        self.factor.copy_from(&other.factor);
        self.work += (self.values.len() + self.factor.bytes() / 40 + self.basic.len()) as f64;
    }

    /// Makes a variable nonbasic, as near to this status as its bounds allow. Returns how far that has moved it.
    #[inline]
    pub fn rest(&mut self, j: usize, status: Status) -> f64 {
        let (lower, upper) = (self.lower[j], self.upper[j]);
        self.status[j] = status.within(lower, upper);
        let (value, way) = match self.status[j] {
            Status::AtLower => (lower, 1.0),
            Status::AtUpper => (upper, -1.0),
            Status::Free | Status::Basic => (0.0, 1.0),
        };
        self.ways[j] = if lower == upper { 0.0 } else { way };
        value - std::mem::replace(&mut self.values[j], value)
    }

    /// The same for one that is nonbasic already, with the basic ones to follow.
    #[inline]
    pub fn shift_to(&mut self, j: usize, status: Status) {
        let distance = self.rest(j, status);
        if distance != 0.0 {
            self.objective += self.reduced[j] * distance;
            self.moves.push((j as u32, distance));
        }
    }

    pub fn set_bounds(&mut self, j: usize, lower: f64, upper: f64) {
        let is_wider = lower < self.lower[j] || upper > self.upper[j];
        (self.lower[j], self.upper[j]) = (lower, upper);
        self.has_free |= lower.is_infinite() && upper.is_infinite();
        match self.status[j] {
            _ if !self.has_values => {}
            Status::Basic => {
                let place = self.places[j] as usize;
                (self.basic_lower[place], self.basic_upper[place]) = (lower, upper);
                self.suspect(place);
            }
            status => {
                self.shift_to(j, status);
                self.is_dual_feasible &= !is_wider && self.status[j] == status;
            }
        }
    }

    #[inline]
    pub fn value(&self, j: usize) -> f64 {
        let place = self.places[j] as usize;
        if self.status[j] == Status::Basic && place < self.basics.len() { self.basics[place] } else { self.values[j] }
    }

    #[inline]
    pub fn suspect(&mut self, place: usize) {
        if !std::mem::replace(&mut self.is_suspect[place], true) {
            self.suspects.push(place as u32);
        }
    }

    /// How far the variable at a place is over its upper bound, or if negative, under its lower. 0 within the tolerance.
    #[inline]
    pub fn violation(&self, place: usize) -> f64 {
        let value = self.basics[place];
        let (over, under) = (value - self.basic_upper[place], value - self.basic_lower[place]);
        let allowed = self.tolerance * (1.0 + RELATIVE_TOLERANCE * value.abs());
        if over > allowed {
            over
        } else if under < -allowed {
            under
        } else {
            0.0
        }
    }

    /// Moves the basic variables by `-times` a solved column.
    #[inline]
    pub fn follow(&mut self, column: &Vector, times: f64) {
        if self.factor.is_streamed {
            return self.basics.iter_mut().zip(&column.values).for_each(|(value, rate)| *value -= times * rate);
        }
        for (place, rate) in column.entries() {
            self.basics[place] -= times * rate;
            self.suspect(place);
        }
    }

    /// Makes `entering` basic at a place, and rests the variable that was there.
    pub fn exchange(&mut self, place: usize, entering: usize, status: Status, pivot: f64) {
        let leaving = std::mem::replace(&mut self.basic[place], entering as u32) as usize;
        self.rest(leaving, status);
        (self.basic_lower[place], self.basic_upper[place]) = (self.lower[entering], self.upper[entering]);
        self.basics[place] = self.values[entering];
        (self.status[entering], self.ways[entering], self.reduced[entering]) = (Status::Basic, 0.0, 0.0);
        (self.places[entering], self.places[leaving]) = (place as u32, NOT_BASIC);
        self.factor.update(place, pivot);
        self.pivots += 1;
    }

    /// Makes a reduced cost `to`, by a change of its cost.
    #[inline]
    pub fn shift_cost(&mut self, j: usize, to: f64) {
        let change = to - std::mem::replace(&mut self.reduced[j], to);
        self.shifts[j] += change;
        self.objective += change * self.values[j];
        self.is_shifted = true;
    }

    /// The nanoseconds of a solve with this result.
    fn solve_work(&self, result: &Vector) -> f64 {
        let streamed = 2 * self.factor.size() / 3 + result.values.len();
        (200 + if self.factor.is_streamed { streamed } else { 25 * result.places.len() }) as f64
    }

    pub fn drop_shifts(&mut self) {
        if std::mem::take(&mut self.is_shifted) {
            self.shifts.fill(0.0);
            self.has_values = false;
        }
        (self.is_perturbed, self.stall) = (false, 0);
    }
}

impl Revised {
    /// Brings the factors, the values and the reduced costs up to date. Says whether it ended.
    pub(super) fn prepare(&mut self, stop: &dyn Fn() -> bool) -> bool {
        if !self.state.has_factor && !self.factorise(stop) {
            return false;
        }
        if self.state.has_values {
            self.follow_moves();
        } else {
            self.recompute();
        }
        true
    }

    fn factorise(&mut self, stop: &dyn Fn() -> bool) -> bool {
        let (state, found) = (&mut self.state, &mut self.scratch.elimination);
        if !found.run(&self.matrix, &state.basic, state.threshold, stop) {
            return false;
        }
        // The reduced costs are about to be worked out again, so they can carry each variable's weight to its new place.
        found.basic.iter().for_each(|&j| state.reduced[j as usize] = 1.0);
        for (&j, &weight) in state.basic.iter().zip(&state.weights) {
            state.reduced[j as usize] = weight;
            state.status[j as usize] = Status::nearest_zero(state.lower[j as usize], state.upper[j as usize]);
        }
        state.basic.clone_from(&found.basic);
        state.weights.clear();
        state.weights.extend(found.basic.iter().map(|&j| state.reduced[j as usize]));
        found.basic.iter().for_each(|&j| state.status[j as usize] = Status::Basic);
        let is_filled = ((found.size() + 2 * found.basic.len()) as f64) < STREAM_ENTRIES * state.fill;
        state.factor.take(found, is_filled && found.basic.len() <= MOST_STREAMED_ROWS);
        state.work += (12 * found.size() + 60 * found.lower.len()) as f64;
        (state.has_factor, state.has_values) = (true, false);
        true
    }

    fn recompute(&mut self) {
        let (matrix, state, Scratch { other, multipliers, row, .. }) =
            (&*self.matrix, &mut self.state, &mut self.scratch);
        other.clear();
        for j in 0..matrix.width() {
            if state.status[j] != Status::Basic {
                state.rest(j, state.status[j]);
                if state.values[j] != 0.0 {
                    matrix.add_column(j, -state.values[j], other);
                }
            }
        }
        state.factor.solve(other, false);
        multipliers.clear();
        state.suspects.clear();
        for place in 0..matrix.rows {
            let j = state.basic[place] as usize;
            (state.values[j], state.ways[j], state.places[j]) = (other.values[place], 0.0, place as u32);
            (state.basic_lower[place], state.basic_upper[place]) = (state.lower[j], state.upper[j]);
            state.basics[place] = other.values[place];
            state.is_suspect[place] = false;
            if state.violation(place) != 0.0 {
                state.suspect(place);
            }
            if matrix.costs[j] + state.shifts[j] != 0.0 {
                multipliers.add(place as u32, matrix.costs[j] + state.shifts[j]);
            }
        }
        state.factor.solve_transposed(multipliers, false);
        let products = matrix.price(&state.priced, multipliers, row);
        state.objective = 0.0;
        for (j, (cost, shift)) in matrix.costs.iter().zip(&state.shifts).enumerate() {
            state.reduced[j] = if state.status[j] == Status::Basic { 0.0 } else { cost + shift - row.values[j] };
            state.objective += (cost + shift) * state.values[j];
        }
        state.moves.clear();
        state.work += (5 * matrix.width() + products + 2 * state.factor.size()) as f64;
        (state.has_values, state.is_dual_feasible) = (true, false);
    }

    pub(super) fn follow_moves(&mut self) {
        let (state, other) = (&mut self.state, &mut self.scratch.other);
        if !state.moves.is_empty() {
            other.clear();
            state.moves.drain(..).for_each(|(j, distance)| self.matrix.add_column(j as usize, distance, other));
            state.factor.solve(other, false);
            state.follow(other, 1.0);
            state.work += state.solve_work(other);
        }
    }

    /// Leaves the fixed columns out of the pricing, if there are enough of them.
    pub(super) fn drop_fixed_columns(&mut self) {
        let state = &mut self.state;
        if state.has_values && state.idle_entries as f64 > WORTH_DROPPING * state.priced.size() as f64 {
            let is_kept = |j: u32| (state.ways[j as usize] != 0.0) | (state.status[j as usize] == Status::Basic);
            state.work += 2.0 * state.priced.size() as f64;
            (state.priced, state.idle_entries) = (Arc::new(state.priced.filtered(is_kept)), 0);
        }
    }

    /// Works out a row of the inverse and of the tableau, with its places listed.
    pub(super) fn solve_row(&mut self, place: usize) {
        self.invert_row(place);
        self.price_row();
        if self.scratch.row.is_whole {
            self.scratch.row.list(self.matrix.kernel);
        }
    }

    pub(super) fn invert_row(&mut self, place: usize) {
        let multipliers = &mut self.scratch.multipliers;
        multipliers.clear();
        multipliers.add(place as u32, 1.0);
        self.state.factor.solve_transposed(multipliers, true);
        self.state.work += self.state.solve_work(multipliers);
    }

    pub(super) fn price_row(&mut self) {
        let Scratch { multipliers, row, .. } = &mut self.scratch;
        let products = self.matrix.price(&self.state.priced, multipliers, row);
        let passes = if row.is_whole { row.values.len() } else { 5 * row.places.len() };
        self.state.work += (products + 4 * multipliers.places.len() + passes) as f64;
    }

    pub(super) fn solve_column(&mut self, j: usize) {
        let column = &mut self.scratch.column;
        column.clear();
        self.matrix.add_column(j, 1.0, column);
        self.state.factor.solve(column, true);
        self.state.work += self.state.solve_work(column) + (self.state.factor.size() / 4) as f64;
    }
}

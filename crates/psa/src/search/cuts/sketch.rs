//! Sums of rows in floats, on which the choices for a cut are made. Nothing here has to be right.

use std::cell::Cell;

use super::space::Space;

/// A coefficient this much smaller than the terms that it came from is what cancellation has left.
const RESIDUE: f64 = 1e-10;

/// A value this near a bound is on it.
pub(super) const ON_BOUND: f64 = 1e-7;

/// A sum of multiples of `terms - r`. The coefficient of a row's activity r is minus that row's multiplier.
pub(super) struct Sum {
    coefficients: Vec<f64>,
    is_listed: Vec<bool>,
    listed: Vec<usize>,
    /// The terms that it has added, and those that have been read of it.
    pub steps: Cell<usize>,
}

impl Sum {
    pub fn new(space: &Space) -> Sum {
        Sum {
            coefficients: vec![0.0; space.axes.len()],
            is_listed: vec![false; space.axes.len()],
            listed: Vec::new(),
            steps: Cell::new(0),
        }
    }

    pub fn clear(&mut self) {
        for axis in self.listed.drain(..) {
            (self.coefficients[axis], self.is_listed[axis]) = (0.0, false);
        }
    }

    pub fn copy_from(&mut self, other: &Sum) {
        self.clear();
        other.terms().for_each(|(axis, a)| self.add(axis, a));
    }

    #[inline]
    pub fn add(&mut self, axis: usize, amount: f64) {
        if !std::mem::replace(&mut self.is_listed[axis], true) {
            self.listed.push(axis);
        }
        let sum = self.coefficients[axis] + amount;
        self.coefficients[axis] = if sum.abs() > RESIDUE * amount.abs() { sum } else { 0.0 };
    }

    pub fn add_row(&mut self, space: &Space, row: usize, multiplier: f64) {
        *self.steps.get_mut() += space.rows[row].len();
        space.rows[row].iter().for_each(|&(j, a)| self.add(j, a * multiplier));
        self.add(space.program.variables() + row, -multiplier);
    }

    pub fn coefficient(&self, axis: usize) -> f64 {
        self.coefficients[axis]
    }

    /// The axes that it has met, cancelled ones included.
    pub fn reach(&self) -> usize {
        self.listed.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        self.steps.set(self.steps.get() + self.listed.len());
        self.listed.iter().map(|&axis| (axis, self.coefficients[axis])).filter(|term| term.1 != 0.0)
    }

    /// Each row with its multiplier, times a factor.
    pub fn multipliers(&self, space: &Space, factor: f64) -> Vec<(usize, f64)> {
        self.terms().filter_map(|(axis, a)| Some((axis.checked_sub(space.program.variables())?, -a * factor))).collect()
    }
}

/// The twin of an [`Inequality`](super::inequality::Inequality)'s term.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub axis: usize,
    pub from_upper: bool,
    pub coefficient: f64,
    pub value: f64,
    pub width: f64,
    pub integer: bool,
    /// The length of a step of 1 along the axis, in the space of the variables.
    pub length: f64,
}

/// The twin of an [`Inequality`](super::inequality::Inequality).
#[derive(Default)]
pub(super) struct Sketch {
    /// Those that the LP optimum has away from their bounds come first.
    pub terms: Vec<Stroke>,
    pub active: usize,
    pub side: f64,
}

impl Sketch {
    /// Becomes `sum <= 0`, with each axis measured from its nearer bound. Says whether each has one.
    pub fn draw(&mut self, space: &Space, sum: &Sum) -> bool {
        self.terms.clear();
        (self.side, self.active) = (0.0, 0);
        for (index, a) in sum.terms() {
            let axis = &space.axes[index];
            let from_upper = axis.is_nearer_upper();
            self.side -= a * axis.ends[usize::from(from_upper)];
            let (coefficient, width) = (if from_upper { -a } else { a }, axis.ends[1] - axis.ends[0]);
            if width > 0.0 {
                let (value, integer, length) = (axis.distance(), axis.integer, axis.length);
                self.terms.push(Stroke { axis: index, from_upper, coefficient, value, width, integer, length });
                if value > ON_BOUND {
                    let last = self.terms.len() - 1;
                    self.terms.swap(self.active, last);
                    self.active += 1;
                }
            }
        }
        self.side.is_finite()
    }

    /// Becomes the opposite inequality, which holds too.
    pub fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
        self.side = -self.side;
    }

    /// Measures a term from its other bound, which must be finite.
    pub fn complement(&mut self, place: usize) {
        let term = &mut self.terms[place];
        self.side -= term.coefficient * term.width;
        (term.coefficient, term.value) = (-term.coefficient, term.width - term.value);
        term.from_upper = !term.from_upper;
    }
}

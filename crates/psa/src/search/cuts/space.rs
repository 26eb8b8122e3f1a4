//! A program seen from its LP optimum. Row i is the equation `terms = r`, where its activity r is variable `n + i`.

use psa_model::{Number, Row};
use psa_projection::{Domain, Program};

/// A cut may have this many terms, and one more for so many variables. Longer ones gain more, and slow every node.
const LONGEST_CUT: usize = 100;
const VARIABLES_FOR_A_TERM: usize = 7;

/// A variable or an activity.
pub(super) struct Axis {
    pub domain: Domain,
    pub integer: bool,
    /// Whether it is an integer variable that does not just follow from the others.
    pub is_decision: bool,
    /// About the bounds, and the length of its row, or 1 for a variable.
    pub ends: [f64; 2],
    pub length: f64,
    /// The value in the LP optimum, and how far that is from the lower and the upper bound.
    pub value: f64,
    pub room: [f64; 2],
}

impl Axis {
    fn new(domain: Domain, integer: bool, value: f64) -> Axis {
        let domain = if integer { domain.integers() } else { domain };
        let end = |end: &Option<Number>, none: f64| end.as_ref().map_or(none, Number::to_f64);
        let ends = [end(&domain.lower, f64::NEG_INFINITY), end(&domain.upper, f64::INFINITY)];
        let room = [(value - ends[0]).max(0.0), (ends[1] - value).max(0.0)];
        Axis { room, ends, domain, integer, value, is_decision: false, length: 1.0 }
    }

    pub fn is_nearer_upper(&self) -> bool {
        self.room[1] < self.room[0]
    }

    /// How far the value is from the nearer bound.
    pub fn distance(&self) -> f64 {
        self.room[0].min(self.room[1])
    }
}

pub(super) struct Space<'a> {
    pub program: &'a Program,
    pub axes: Vec<Axis>,
    /// About the rows' terms.
    pub rows: Vec<Vec<(usize, f64)>>,
}

impl<'a> Space<'a> {
    pub fn new(program: &'a Program, point: &[f64], is_decision: impl Fn(usize) -> bool) -> Space<'a> {
        let variables = program.domains().iter().zip(program.integer()).zip(point);
        let mut axes: Vec<Axis> = variables.map(|((x, &integer), &at)| Axis::new(x.clone(), integer, at)).collect();
        axes.iter_mut().enumerate().for_each(|(j, axis)| axis.is_decision = is_decision(j));
        let floats = |row: &Row| row.terms.iter().map(|(var, a)| (var.index(), a.to_f64())).collect();
        let rows: Vec<Vec<(usize, f64)>> = program.rows().iter().map(floats).collect();
        axes.extend(program.rows().iter().zip(&rows).map(|(row, terms)| {
            let integer = row.terms.iter().all(|(var, a)| program.integer()[var.index()] && a.is_integer());
            let activity = terms.iter().map(|&(j, a)| a * point[j]).sum();
            let length = terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
            Axis {
                length,
                ..Axis::new(Domain { lower: row.lower.clone(), upper: row.upper.clone() }, integer, activity)
            }
        }));
        Space { program, axes, rows }
    }

    /// The most terms that a cut may have.
    pub fn longest_cut(&self) -> usize {
        LONGEST_CUT + self.program.variables() / VARIABLES_FOR_A_TERM
    }

    pub fn activity(&self, row: usize) -> &Axis {
        &self.axes[self.program.variables() + row]
    }
}

/// A linear form over the axes.
pub(super) struct Form {
    coefficients: Vec<Number>,
    is_listed: Vec<bool>,
    listed: Vec<usize>,
    /// The terms that it has added.
    pub steps: usize,
}

impl Form {
    pub fn new(space: &Space) -> Form {
        let axes = space.axes.len();
        Form { coefficients: vec![Number::ZERO; axes], is_listed: vec![false; axes], listed: Vec::new(), steps: 0 }
    }

    pub fn clear(&mut self) {
        for axis in self.listed.drain(..) {
            (self.coefficients[axis], self.is_listed[axis]) = (Number::ZERO, false);
        }
    }

    pub fn add(&mut self, axis: usize, coefficient: &Number) {
        if !std::mem::replace(&mut self.is_listed[axis], true) {
            self.listed.push(axis);
        }
        self.coefficients[axis] += coefficient;
        self.steps += 1;
    }

    /// Adds a multiple of `terms - r`, which is 0 at every point.
    pub fn add_row(&mut self, program: &Program, row: usize, multiplier: &Number) {
        program.rows()[row].terms.iter().for_each(|(var, a)| self.add(var.index(), &(a * multiplier)));
        self.add(program.variables() + row, &-multiplier);
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, &Number)> {
        self.listed.iter().map(|&axis| (axis, &self.coefficients[axis])).filter(|term| !term.1.is_zero())
    }
}

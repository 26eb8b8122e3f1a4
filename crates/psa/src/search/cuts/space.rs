//! A program seen from its LP optimum. Row i is the equation `terms = r`, where its activity r is variable `n + i`.

use psa_model::Number;
use psa_projection::{Domain, Program};

/// A variable or an activity.
pub(super) struct Axis {
    pub domain: Domain,
    pub integer: bool,
    /// The value in the LP optimum, and how far that is from the lower and the upper bound.
    pub value: f64,
    pub room: [f64; 2],
}

impl Axis {
    fn new(domain: Domain, integer: bool, value: f64) -> Axis {
        let domain = if integer { domain.integers() } else { domain };
        let to = |end: &Option<Number>, sign: f64| {
            end.as_ref().map_or(f64::INFINITY, |end| (sign * (end.to_f64() - value)).max(0.0))
        };
        Axis { room: [to(&domain.lower, -1.0), to(&domain.upper, 1.0)], domain, integer, value }
    }

    /// How far the value is from the nearer bound.
    pub fn distance(&self) -> f64 {
        self.room[0].min(self.room[1])
    }
}

pub(super) struct Space<'a> {
    pub program: &'a Program,
    pub axes: Vec<Axis>,
}

impl<'a> Space<'a> {
    pub fn new(program: &'a Program, point: &[f64]) -> Space<'a> {
        let variables = program.domains().iter().zip(program.integer()).zip(point);
        let mut axes: Vec<Axis> = variables.map(|((x, &integer), &at)| Axis::new(x.clone(), integer, at)).collect();
        axes.extend(program.rows().iter().map(|row| {
            let integer = row.terms.iter().all(|(var, a)| program.integer()[var.index()] && a.is_integer());
            let activity = row.terms.iter().map(|(var, a)| a.to_f64() * point[var.index()]).sum();
            Axis::new(Domain { lower: row.lower.clone(), upper: row.upper.clone() }, integer, activity)
        }));
        Space { program, axes }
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
}

impl Form {
    pub fn new(space: &Space) -> Form {
        let axes = space.axes.len();
        Form { coefficients: vec![Number::ZERO; axes], is_listed: vec![false; axes], listed: Vec::new() }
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
    }

    /// Adds a multiple of `terms - r`, which is 0 at every point.
    pub fn add_row(&mut self, program: &Program, row: usize, multiplier: &Number) {
        program.rows()[row].terms.iter().for_each(|(var, a)| self.add(var.index(), &(a * multiplier)));
        self.add(program.variables() + row, &-multiplier);
    }

    pub fn coefficient(&self, axis: usize) -> &Number {
        &self.coefficients[axis]
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, &Number)> {
        self.listed.iter().map(|&axis| (axis, &self.coefficients[axis])).filter(|term| !term.1.is_zero())
    }
}

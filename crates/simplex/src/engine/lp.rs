//! A linear program in plain numbers.

use fearless_simd::Simd;

use super::lines::{add_multiple, dot};
use super::{Basis, Status};

/// Maximise `costs.x` subject to bounds on `x` and on each row's activity. A missing bound is an infinity.
#[derive(Clone, Debug, Default)]
pub struct Lp {
    pub(crate) costs: Vec<f64>,
    pub(crate) bounds: Vec<(f64, f64)>,
    pub(crate) rows: Vec<Row>,
}

/// A row's coefficients and bounds.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// The increasing variables that `values` belong to, or `None` if they are 0, 1, 2 and so on.
    pub indices: Option<Vec<u32>>,
    pub values: Vec<f64>,
    pub bounds: (f64, f64),
}

impl Lp {
    /// A program with one cost and one `(lower, upper)` per variable, and no rows yet.
    pub fn new(costs: Vec<f64>, bounds: Vec<(f64, f64)>) -> Self {
        assert_eq!(costs.len(), bounds.len(), "one pair of bounds per cost");
        Self { costs, bounds, rows: Vec::new() }
    }

    /// Adds `lower <= coefficients.x <= upper`.
    pub fn add_dense_row(&mut self, coefficients: &[f64], lower: f64, upper: f64) {
        self.rows.push(Row::dense(coefficients.to_vec(), (lower, upper)));
    }

    /// Adds a row of `(variable, coefficient)` terms in any order. Repeated variables add up.
    pub fn add_sparse_row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, lower: f64, upper: f64) {
        self.rows.push(Row::sparse(terms, (lower, upper)));
    }

    /// Changes the bounds of a variable, or with `variables() + i` those of row `i`.
    pub fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        match variable.checked_sub(self.variables()) {
            None => self.bounds[variable] = (lower, upper),
            Some(i) => self.rows[i].bounds = (lower, upper),
        }
    }

    /// Changes a variable's cost.
    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.costs[variable] = cost;
    }

    /// The bounds of a variable, or with `variables() + i` those of row `i`.
    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        match variable.checked_sub(self.variables()) {
            None => self.bounds[variable],
            Some(i) => self.rows[i].bounds,
        }
    }

    /// The number of structural variables.
    pub fn variables(&self) -> usize {
        self.costs.len()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Whether some variable or row has its lower bound over its upper.
    pub(crate) fn has_crossed_bounds(&self) -> bool {
        (0..self.variables() + self.rows()).map(|variable| self.bounds(variable)).any(|(lower, upper)| lower > upper)
    }

    /// Adds a variable with these `(row, coefficient)` terms.
    pub(crate) fn add_column(&mut self, cost: f64, bounds: (f64, f64), terms: &[(usize, f64)]) {
        for &(i, a) in terms.iter().filter(|term| term.1 != 0.0) {
            self.rows[i].add_last(self.costs.len(), a);
        }
        self.costs.push(cost);
        self.bounds.push(bounds);
    }

    /// The basis of the rows' activities.
    pub(crate) fn slack_basis(&self) -> Basis {
        let variables = self.bounds.iter().map(|&(lower, upper)| Status::nearest_zero(lower, upper)).collect();
        Basis { variables, rows: vec![Status::Basic; self.rows()] }
    }

    /// `reduced -= y A`.
    #[inline(always)]
    pub(crate) fn subtract_rows<S: Simd>(&self, simd: S, y: &[f64], reduced: &mut [f64]) {
        for (row, &y) in self.rows.iter().zip(y) {
            match &row.indices {
                _ if y == 0.0 => {}
                None => add_multiple(simd, reduced, -y, &row.values),
                Some(indices) => indices.iter().zip(&row.values).for_each(|(&j, a)| reduced[j as usize] -= y * a),
            }
        }
    }
}

impl Row {
    /// The row, stored as a list of its nonzeros if at most a quarter are.
    pub fn dense(values: Vec<f64>, bounds: (f64, f64)) -> Self {
        if 4 * values.iter().filter(|&&a| a != 0.0).count() > values.len() {
            return Self { indices: None, values, bounds };
        }
        Self::sparse(values.into_iter().enumerate(), bounds)
    }

    pub fn sparse(terms: impl IntoIterator<Item = (usize, f64)>, bounds: (f64, f64)) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|term| term.1 != 0.0).collect();
        if !terms.is_sorted_by(|a, b| a.0 < b.0) {
            terms.sort_by_key(|term| term.0);
            terms.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
                next.0 == kept.0
            });
        }
        let span = terms.last().map_or(0, |term| term.0 + 1);
        if 4 * terms.len() > span {
            let mut values = vec![0.0; span];
            terms.into_iter().for_each(|(j, a)| values[j] = a);
            return Self { indices: None, values, bounds };
        }
        let (indices, values) = terms.into_iter().map(|(j, a)| (j as u32, a)).unzip();
        Self { indices: Some(indices), values, bounds }
    }

    /// Adds `a` to the coefficient of `j`, which no stored variable comes after.
    fn add_last(&mut self, j: usize, a: f64) {
        let stored = self.values.len();
        // The storage is chosen again each time the row doubles.
        if j >= 2 * stored && self.indices.is_none() || stored.is_power_of_two() && self.indices.is_some() {
            let mut terms = Vec::with_capacity(stored + 1);
            self.for_each(|j, a| terms.push((j, a)));
            terms.push((j, a));
            *self = Self::sparse(terms, self.bounds);
            return;
        }
        if let Some(indices) = self.indices.as_mut().filter(|indices| indices.last() != Some(&(j as u32))) {
            indices.push(j as u32);
        }
        let length = self.indices.as_ref().map_or(j + 1, Vec::len);
        self.values.resize(length, 0.0);
        self.values[length - 1] += a;
    }

    /// Calls `visit(variable, coefficient)` on every stored entry, of which some may be zero.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        match &self.indices {
            None => self.values.iter().enumerate().for_each(|(j, &a)| visit(j, a)),
            Some(indices) => indices.iter().zip(&self.values).for_each(|(&j, &a)| visit(j as usize, a)),
        }
    }

    #[inline(always)]
    pub fn dot<S: Simd>(&self, simd: S, x: &[f64]) -> f64 {
        match &self.indices {
            None => dot(simd, &self.values, x),
            Some(indices) => indices.iter().zip(&self.values).map(|(&j, a)| a * x[j as usize]).sum(),
        }
    }
}

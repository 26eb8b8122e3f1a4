//! A node that is not in a lane.
//!
//! A node has a *corner*: every column at one of its bounds. It stands for the points that take its number of items and
//! agree with the corner in all but the *open* columns. The *residuals* are each row's side less its activity at the
//! corner, and last the corner's value, negated. They are exact. All else is a guide for the simplex.

use crate::table::Table;
use crate::tuning::SINGULAR;

// The flags of a column.
pub(crate) const OPEN: u16 = 1;
pub(crate) const RAISED: u16 = 2;
pub(crate) const BASIC: u16 = 4;

/// What a node says of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// It is 0.
    Zero,
    /// It is 1.
    One,
    /// It may be either.
    Open,
}

/// The words of a node, by their use. A `T` is one word, or one for each lane.
pub(crate) struct Parts<'a, T> {
    /// The basis inverse, row by row.
    pub inverse: &'a mut [T],
    pub duals: &'a mut [T],
    pub residuals: &'a mut [T],
    /// For each row of the inverse: its column's label, and how far its other bound is from the corner.
    pub labels: &'a mut [T],
    pub spans: &'a mut [T],
    /// Pivots since the last split.
    pub pivots: &'a mut T,
}

impl<'a, T> Parts<'a, T> {
    pub fn length(rows: usize) -> usize {
        (rows * rows + 4 * rows + 2).next_multiple_of(8)
    }

    #[inline(always)]
    pub fn of(words: &'a mut [T], rows: usize) -> Parts<'a, T> {
        let (inverse, rest) = words.split_at_mut(rows * rows);
        let (duals, rest) = rest.split_at_mut(rows);
        let (residuals, rest) = rest.split_at_mut(rows + 1);
        let (labels, rest) = rest.split_at_mut(rows);
        let (spans, rest) = rest.split_at_mut(rows);
        Parts { inverse, duals, residuals, labels, spans, pivots: &mut rest[0] }
    }
}

/// The root of a subtree that is still to be searched.
#[derive(Clone)]
pub struct Node {
    pub(crate) words: Box<[u32]>,
    pub(crate) flags: Box<[u16]>,
    /// The number of items that its points take.
    pub count: usize,
    /// The share of the search that it is taken to be.
    pub weight: f64,
}

impl Node {
    pub(crate) fn blank(table: &Table) -> Node {
        let (words, flags) = (vec![0; Parts::<u32>::length(table.rows)], vec![0; table.padded_columns()]);
        Node { words: words.into(), flags: flags.into(), count: 0, weight: 0.0 }
    }

    /// The points that take `count` items and have these values.
    ///
    /// The simplex starts from `basis`, which has a column for each row and one more. After the variables come the
    /// slack of each row, and one that stands for the count. `None` if it is no basis, or the count is out of range.
    pub fn new(table: &Table, values: &[Value], count: usize, basis: &[usize], weight: f64) -> Option<Node> {
        let (m, n) = (table.rows, table.variables);
        if values.len() != n || count > n || basis.len() != m || basis.iter().any(|&j| j >= n + m) {
            return None;
        }
        let inverse = inverse(table, basis)?;
        let cost = |r: usize| f64::from(table.entries(basis[r])[m]);
        let duals: Vec<f32> =
            (0..m).map(|i| (0..m).map(|r| cost(r) * inverse[r * m + i]).sum::<f64>() as f32).collect();

        let mut node = Node { count, weight, ..Node::blank(table) };
        let parts = Parts::of(&mut node.words, m);
        (0..=m).for_each(|i| parts.residuals[i] = table.side(i, count) as u32);
        basis.iter().for_each(|&j| node.flags[j] = BASIC);
        for j in 0..n + m {
            let is_open = values.get(j).map_or(table.width(j) > 0.0, |&value| value == Value::Open);
            let pays = || table.entries(j)[m] > duals.iter().zip(table.entries(j)).map(|(y, a)| y * a).sum();
            if if is_open { node.flags[j] != BASIC && pays() } else { values.get(j) == Some(&Value::One) } {
                flip(table, j, &mut node.flags[j], parts.residuals);
            }
            node.flags[j] |= if is_open { OPEN } else { 0 };
        }
        parts.inverse.iter_mut().zip(&inverse).for_each(|(word, &entry)| *word = (entry as f32).to_bits());
        for (r, &j) in basis.iter().enumerate() {
            parts.duals[r] = duals[r].to_bits();
            parts.labels[r] = table.entries(j)[m + 2].to_bits();
            parts.spans[r] = if node.flags[j] & OPEN == 0 { 0 } else { table.width(j).to_bits() };
        }
        Some(node)
    }

    /// What it says of a variable.
    pub fn value(&self, variable: usize) -> Value {
        match self.flags[variable] & (OPEN | RAISED) {
            0 => Value::Zero,
            RAISED => Value::One,
            _ => Value::Open,
        }
    }

    /// Leaves it no row to pivot or split on, for a node that is taken from the middle of a step. If it is planted again,
    /// it is pruned or comes straight back.
    pub(crate) fn forget_basis(&mut self, table: &Table) {
        let parts = Parts::of(&mut self.words, table.rows);
        parts.inverse.fill(0);
        parts.spans.fill(0);
    }

    /// Fixes the variable that is basic in a row, at the corner or at its other bound.
    #[inline(always)]
    pub(crate) fn fix_basic(&mut self, table: &Table, row: usize, variable: usize, flips: bool) {
        let parts = Parts::of(&mut self.words, table.rows);
        if flips {
            flip(table, variable, &mut self.flags[variable], parts.residuals);
        }
        self.flags[variable] &= !OPEN;
        (parts.spans[row], *parts.pivots) = (0, 0);
    }
}

/// Moves the corner to a column's other bound.
#[inline(always)]
fn flip(table: &Table, column: usize, flags: &mut u16, residuals: &mut [u32]) {
    let sign = if *flags & RAISED == 0 { -1 } else { 1 };
    for (residual, &entry) in residuals.iter_mut().zip(table.moves(column)) {
        *residual = residual.wrapping_add_signed(sign * entry);
    }
    *flags ^= RAISED;
}

/// By Gauss-Jordan elimination. `None` if the columns are nearly dependent.
fn inverse(table: &Table, basis: &[usize]) -> Option<Vec<f64>> {
    let m = table.rows;
    let entry = |i: usize, k: usize| if k < m { table.entries(basis[k])[i].into() } else { f64::from(k - m == i) };
    let mut rows: Vec<Vec<f64>> = (0..m).map(|i| (0..2 * m).map(|k| entry(i, k)).collect()).collect();
    for k in 0..m {
        let best = (k..m).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()))?;
        rows.swap(k, best);
        let mut own = std::mem::take(&mut rows[k]);
        let pivot = Some(own[k]).filter(|pivot| pivot.abs() > SINGULAR)?;
        own.iter_mut().for_each(|entry| *entry /= pivot);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k];
            row.iter_mut().zip(&own).for_each(|(entry, own)| *entry -= factor * own);
        }
        rows[k] = own;
    }
    Some(rows.iter().flat_map(|row| &row[m..]).copied().collect())
}

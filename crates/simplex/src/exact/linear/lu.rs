//! Sparse LU factors modulo a prime. Nothing is rounded there, so pivots are chosen for sparsity alone.

use super::field::Field;
use crate::exact::watch::{Stoppable, Watch};

/// Indices with their multipliers, none of them zero.
pub(super) type Sparse = Vec<(usize, u64)>;

/// One step of Gaussian elimination.
struct Step {
    row: usize,
    column: usize,
    reciprocal: u64,
    /// The rows that lost a multiple of the pivot row, with that multiple.
    lower: Sparse,
    /// The pivot row without the pivot.
    upper: Sparse,
}

/// The factors of a largest non-singular submatrix.
pub(super) struct Lu {
    field: Field,
    steps: Vec<Step>,
}

impl Lu {
    pub fn new(field: Field, rows: Vec<Sparse>, columns: usize, watch: &Watch) -> Stoppable<Self> {
        let mut steps = Vec::with_capacity(columns);
        let mut active = Active::new(field, rows, columns);
        while let Some((row, column)) = active.choose() {
            watch.spend(1 + active.live.0.len() / 8)?;
            steps.push(active.eliminate(row, column, watch)?);
        }
        Ok(Self { field, steps })
    }

    /// The row and column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    /// The number of products in one solve.
    pub fn entries(&self) -> usize {
        self.steps.iter().map(|step| 1 + step.lower.len() + step.upper.len()).sum()
    }

    /// Solves `B x = b`, using up `b`.
    pub fn solve(&self, b: &mut [u64], x: &mut [u64]) {
        for step in &self.steps {
            self.scatter(b[step.row], &step.lower, b);
        }
        for step in self.steps.iter().rev() {
            x[step.column] = self.field.mul(step.reciprocal, self.gather(b[step.row], &step.upper, x));
        }
    }

    /// Solves `y B = c`, using up `c`.
    pub fn solve_transposed(&self, c: &mut [u64], y: &mut [u64]) {
        for step in &self.steps {
            y[step.row] = self.field.mul(step.reciprocal, c[step.column]);
            self.scatter(y[step.row], &step.upper, c);
        }
        for step in self.steps.iter().rev() {
            y[step.row] = self.gather(y[step.row], &step.lower, y);
        }
    }

    /// `vector -= value * entries`.
    fn scatter(&self, value: u64, entries: &Sparse, vector: &mut [u64]) {
        if value != 0 {
            for &(index, entry) in entries {
                vector[index] = self.field.sub(vector[index], self.field.mul(entry, value));
            }
        }
    }

    /// `value - entries . vector`.
    fn gather(&self, value: u64, entries: &Sparse, vector: &[u64]) -> u64 {
        entries.iter().fold(value, |sum, &(index, entry)| self.field.sub(sum, self.field.mul(entry, vector[index])))
    }
}

/// The part of the matrix that is still to be eliminated.
struct Active {
    field: Field,
    rows: Vec<Sparse>,
    /// For each column, the rows that hold it or once did.
    holders: Vec<Vec<usize>>,
    /// For each column, the number of rows that hold it now.
    counts: Vec<usize>,
    /// The pivot row, spread out by column; zero between steps.
    spread: Vec<u64>,
    /// For each column, whether the row being updated holds it; false between updates.
    held: Vec<bool>,
    /// Rows and columns that had one entry when last changed, and those that had any when last searched.
    singles: (Vec<usize>, Vec<usize>),
    live: (Vec<usize>, Vec<usize>),
}

impl Active {
    fn new(field: Field, rows: Vec<Sparse>, columns: usize) -> Self {
        let mut holders = vec![Vec::new(); columns];
        for (i, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(j, _)| holders[j].push(i));
        }
        let counts = holders.iter().map(Vec::len).collect();
        let live: (Vec<usize>, Vec<usize>) = ((0..rows.len()).rev().collect(), (0..columns).rev().collect());
        let (spread, held) = (vec![0; columns], vec![false; columns]);
        Self { field, rows, holders, counts, spread, held, singles: live.clone(), live }
    }

    fn pivots_in(&self, column: usize) -> impl Iterator<Item = (usize, usize)> {
        let holders = self.holders[column].iter().filter(move |&&i| self.rows[i].iter().any(|entry| entry.0 == column));
        holders.map(move |&i| (i, column))
    }

    /// A pivot that is alone in its column or its row. Failing that, the better, by Markowitz's count, of the best pivots
    /// in the shortest row and in the shortest column.
    fn choose(&mut self) -> Option<(usize, usize)> {
        while let Some(column) = self.singles.1.pop() {
            if self.counts[column] == 1 {
                return self.pivots_in(column).next();
            }
        }
        while let Some(row) = self.singles.0.pop() {
            if let [(column, _)] = self.rows[row][..] {
                return Some((row, column));
            }
        }
        self.live.0.retain(|&i| !self.rows[i].is_empty());
        self.live.1.retain(|&j| self.counts[j] > 0);
        let fill = |&(i, j): &(usize, usize)| (self.rows[i].len() - 1) * (self.counts[j] - 1);
        let row = *self.live.0.iter().min_by_key(|&&i| self.rows[i].len())?;
        let column = *self.live.1.iter().min_by_key(|&&j| self.counts[j])?;
        self.pivots_in(column).chain(self.rows[row].iter().map(|&(j, _)| (row, j))).min_by_key(fill)
    }

    fn eliminate(&mut self, row: usize, column: usize, watch: &Watch) -> Stoppable<Step> {
        let mut upper = std::mem::take(&mut self.rows[row]);
        let pivot = take(&mut upper, column).expect("the pivot was chosen among the entries");
        let reciprocal = self.field.reciprocal(pivot);
        for &(j, entry) in &upper {
            self.spread[j] = entry;
            self.counts[j] -= 1;
        }
        let mut lower = Vec::with_capacity(self.counts[column] - 1);
        for i in std::mem::take(&mut self.holders[column]) {
            if let Some(entry) = take(&mut self.rows[i], column) {
                let multiple = self.field.mul(entry, reciprocal);
                lower.push((i, multiple));
                self.subtract(i, multiple, &upper);
                self.singles.0.extend((self.rows[i].len() == 1).then_some(i));
                watch.spend(self.rows[i].len())?;
            }
        }
        upper.iter().for_each(|&(j, _)| self.spread[j] = 0);
        self.singles.1.extend(upper.iter().map(|entry| entry.0).filter(|&j| self.counts[j] == 1));
        self.counts[column] = 0;
        Ok(Step { row, column, reciprocal, lower, upper })
    }

    /// Takes `multiple` times the pivot row from row `i`.
    fn subtract(&mut self, i: usize, multiple: u64, upper: &Sparse) {
        if upper.is_empty() {
            return;
        }
        let (field, row) = (self.field, &mut self.rows[i]);
        row.retain_mut(|(j, entry)| {
            if self.spread[*j] != 0 {
                self.held[*j] = true;
                *entry = field.sub(*entry, field.mul(multiple, self.spread[*j]));
                if *entry == 0 {
                    self.counts[*j] -= 1;
                }
            }
            *entry != 0
        });
        for &(j, entry) in upper {
            if !std::mem::take(&mut self.held[j]) {
                row.push((j, field.sub(0, field.mul(multiple, entry))));
                self.holders[j].push(i);
                self.counts[j] += 1;
            }
        }
    }
}

/// Removes and returns a row's entry in `column`.
fn take(row: &mut Sparse, column: usize) -> Option<u64> {
    row.iter().position(|entry| entry.0 == column).map(|position| row.swap_remove(position).1)
}

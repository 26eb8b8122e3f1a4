//! The program, as all nodes share it.
//!
//! A last row counts the items, and each node gives it a side. A multiple of that row is taken from every other row and
//! from the costs, so that their entries lie around 0. Each row then gets a slack, from 0 to the distance between its
//! sides. So all rows are equations, and every column moves between two bounds.

use crate::tuning::{LEAST_BUDGET, MERIT_POWER};
use crate::vector::{LANES, Line};

/// `lower <= coefficients · x <= upper`.
#[derive(Clone, Debug)]
pub struct Row {
    /// One for each variable.
    pub coefficients: Vec<i32>,
    /// The least activity.
    pub lower: i64,
    /// The greatest.
    pub upper: i64,
}

/// A program that is maximised over 0-1 variables.
///
/// Its columns are the variables, then a slack for each row, then a blank one that pads lists.
pub struct Table {
    /// With the one that counts.
    pub(crate) rows: usize,
    pub(crate) variables: usize,
    /// For each column, what it adds to each row and then to the objective when it goes to its upper bound.
    moves: Vec<i32>,
    /// For each column, its scaled entries and cost for one unit, its width, and its label.
    entries: Vec<Line>,
    lines_each: usize,
    /// For each row and then the objective: its scale, its largest scaled entry, its upper side, and the multiple of
    /// the count that was taken from it.
    pub(crate) scales: Vec<f32>,
    pub(crate) largest: Vec<f32>,
    uppers: Vec<i64>,
    means: Vec<i64>,
}

/// A label is a column's number in these bits, under the float that is its merit for branching.
pub(crate) const NUMBER_BITS: u32 = (1 << 11) - 1;

impl Table {
    /// The magnitudes of a row's coefficients, or of the costs, may add up to this. Every sum then fits 32 bits.
    pub const LARGEST_TOTAL: i64 = 1 << 28;
    /// The most variables.
    pub const MOST_VARIABLES: usize = 1900;
    /// The most rows.
    pub const MOST_ROWS: usize = 64;

    /// `None` if the program is beyond those limits, or has no variable, or a row that no point can meet.
    pub fn new(rows: &[Row], costs: &[i32]) -> Option<Table> {
        let (m, n) = (rows.len() + 1, costs.len());
        let ones = vec![1; n];
        let all: Vec<&[i32]> = rows.iter().map(|row| &row.coefficients[..]).chain([&ones[..], costs]).collect();
        let total = |row: &[i32], part: fn(i64) -> i64| row.iter().map(|&a| part(a.into())).sum::<i64>();
        let fits = |row: &&[i32]| row.len() == n && total(row, i64::abs) <= Table::LARGEST_TOTAL;
        if !(1..=Table::MOST_VARIABLES).contains(&n) || rows.len() > Table::MOST_ROWS || !all.iter().all(fits) {
            return None;
        }

        let (columns, lines_each) = (n + m + 1, (m + 3).div_ceil(LANES));
        let (moves, entries) = (vec![0; columns * (m + 1)], vec![Line::default(); columns * lines_each]);
        let (scales, largest, uppers, means) = Default::default();
        let mut table = Table { rows: m, variables: n, moves, entries, lines_each, scales, largest, uppers, means };
        for (i, row) in all.iter().enumerate() {
            let (lower, upper) = rows.get(i).map_or((0, 0), |given| {
                (given.lower.max(total(row, |a| a.min(0))), given.upper.min(total(row, |a| a.max(0))))
            });
            if lower > upper {
                return None;
            }
            table.add_row(row, if i == m - 1 { -1 } else { total(row, |a| a) / n as i64 }, upper - lower);
            table.uppers.push(upper);
        }
        for j in 0..columns {
            *table.word_mut(j, m + 2) = j as u32;
        }
        table.set_merits(|_| 1.0);
        Some(table)
    }

    /// The count's own `mean` is -1: its entries stay 1, and its side is the count.
    fn add_row(&mut self, row: &[i32], mean: i64, width: i64) {
        let (i, m, n) = (self.scales.len(), self.rows, self.variables);
        let taken = if i == m - 1 { 0 } else { mean as i32 };
        let squares: f64 = row.iter().map(|&a| f64::from(a - taken).powi(2)).sum();
        let scale = (n as f64 / squares.max(1.0)).sqrt() as f32;
        let mut largest = 0f32;
        for (j, &a) in row.iter().enumerate() {
            let entry = (f64::from(a - taken) * f64::from(scale)) as f32;
            largest = largest.max(entry.abs());
            self.moves[j * (m + 1) + i] = a - taken;
            *self.word_mut(j, i) = entry.to_bits();
            *self.word_mut(j, m + 1) = 1f32.to_bits();
        }
        if i < m {
            self.moves[(n + i) * (m + 1) + i] = width as i32;
            *self.word_mut(n + i, i) = 1f32.to_bits();
            *self.word_mut(n + i, m + 1) = ((width as f64 * f64::from(scale)) as f32).to_bits();
        }
        self.scales.push(scale);
        self.largest.push(largest);
        self.means.push(mean);
    }

    /// A long column is worth splitting on, since fixing it moves the LP most. This multiplies each variable's merit by a
    /// factor, which changes the tree and no result.
    pub fn set_merits(&mut self, mut factor: impl FnMut(usize) -> f64) {
        let squares = |j: usize| self.entries(j)[..self.rows - 1].iter().map(|&a| f64::from(a).powi(2)).sum::<f64>();
        let merits: Vec<f64> = (0..self.variables).map(|j| squares(j).powi(MERIT_POWER) * factor(j)).collect();
        let most = merits.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (j, merit) in merits.into_iter().enumerate() {
            let merit = f32::max((merit / most) as f32, 1e-12);
            *self.word_mut(j, self.rows + 2) = merit.to_bits() & !NUMBER_BITS | j as u32;
        }
    }

    /// Whether 32-bit floats are fine enough for a level that lies this far under the bound.
    pub fn resolves(&self, budget: f64) -> bool {
        budget * f64::from(self.scales[self.rows]) >= LEAST_BUDGET
    }

    /// About the memory of a node.
    pub fn node_bytes(&self) -> usize {
        4 * (self.rows + 3).pow(2) + 2 * self.padded_columns() + 100
    }

    fn word_mut(&mut self, column: usize, k: usize) -> &mut u32 {
        &mut self.entries[column * self.lines_each + k / LANES].0[k % LANES]
    }

    /// The side of a row, or minus the objective's constant, where so many items are taken.
    pub(crate) fn side(&self, row: usize, count: usize) -> i64 {
        self.uppers[row] - self.means[row] * count as i64
    }

    #[inline(always)]
    pub(crate) fn blank(&self) -> usize {
        self.variables + self.rows
    }

    /// The number of columns, in whole vectors of flags.
    #[inline(always)]
    pub(crate) fn padded_columns(&self) -> usize {
        (self.blank() + 1).next_multiple_of(32)
    }

    #[inline(always)]
    pub(crate) fn moves(&self, column: usize) -> &[i32] {
        &self.moves[column * (self.rows + 1)..][..self.rows + 1]
    }

    #[inline(always)]
    pub(crate) fn lines(&self, column: usize) -> &[Line] {
        &self.entries[column * self.lines_each..][..self.lines_each]
    }

    /// A column's entry in each row, then its cost, its width and its label.
    #[inline(always)]
    pub(crate) fn entries(&self, column: usize) -> &[f32] {
        &bytemuck::cast_slice(self.lines(column))[..self.rows + 3]
    }

    #[inline(always)]
    pub(crate) fn width(&self, column: usize) -> f32 {
        self.entries(column)[self.rows + 1]
    }
}

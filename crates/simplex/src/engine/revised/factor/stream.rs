//! The factors as flat lists of steps `x[to] -= factor * x[from]`.
//!
//! A solve takes every step, whatever is zero. It has no branch to mispredict, so it beats skipping the zeros as soon as
//! about a twentieth of its result is filled, and two right sides cost little more than one.

use super::Elimination;
use crate::engine::Kernel;
use crate::engine::revised::scan::find;
use crate::engine::revised::vector::Entry;

/// The most rows that steps can name.
pub(in crate::engine::revised) const MOST_ROWS: usize = u16::MAX as usize;

#[derive(Clone, Debug, Default)]
struct Steps {
    from: Vec<u16>,
    to: Vec<u16>,
    factors: Vec<f64>,
}

impl Steps {
    fn resize(&mut self, length: usize) {
        self.from.resize(length, 0);
        self.to.resize(length, 0);
        self.factors.resize(length, 0.0);
    }

    #[inline]
    fn set(&mut self, at: usize, (from, to, factor): (u32, u32, f64)) {
        (self.from[at], self.to[at], self.factors[at]) = (from as u16, to as u16, factor);
    }

    /// Takes steps in an order in which neighbours seldom wait for each other. Two that share a place keep their order.
    fn schedule(&mut self, rows: usize, steps: impl ExactSizeIterator<Item = (u32, u32, f64)> + Clone) {
        let (mut busy, mut starts) = (vec![0u32; rows], vec![0u32; steps.len() + 2]);
        let turn = |(from, to, _): (u32, u32, f64)| {
            let turn = busy[from as usize].max(busy[to as usize]);
            (busy[from as usize], busy[to as usize]) = (turn + 1, turn + 1);
            starts[turn as usize + 1] += 1;
            turn
        };
        let turns: Vec<u32> = steps.clone().map(turn).collect();
        (1..=busy.into_iter().max().unwrap_or(0) as usize).for_each(|turn| starts[turn] += starts[turn - 1]);
        self.resize(turns.len());
        for (step, turn) in steps.zip(turns) {
            self.set(starts[turn as usize] as usize, step);
            starts[turn as usize] += 1;
        }
    }

    #[inline]
    fn forward<const N: usize>(&self, x: &mut [[f64; N]]) {
        for ((&from, &to), &factor) in self.from.iter().zip(&self.to).zip(&self.factors) {
            let source = x[from as usize];
            subtract(&mut x[to as usize], factor, source);
        }
    }

    /// The transpose of [`forward`](Self::forward).
    #[inline]
    fn backward<const N: usize>(&self, x: &mut [[f64; N]]) {
        for ((&from, &to), &factor) in self.from.iter().zip(&self.to).zip(&self.factors).rev() {
            let source = x[to as usize];
            subtract(&mut x[from as usize], factor, source);
        }
    }

    fn erase(&mut self, kernel: Kernel, place: u16) {
        find(kernel, &self.from, place, |at| self.factors[at] = 0.0);
        find(kernel, &self.to, place, |at| self.factors[at] = 0.0);
    }

    fn copy_from(&mut self, other: &Steps) {
        self.from.clone_from(&other.from);
        self.to.clone_from(&other.to);
        self.factors.clone_from(&other.factors);
    }
}

#[inline(always)]
pub(super) fn subtract<const N: usize>(target: &mut [f64; N], factor: f64, source: [f64; N]) {
    *target = std::array::from_fn(|side| target[side] - factor * source[side]);
}

/// Each column of the upper factor is divided by its pivot, and its steps lead from a row to a column.
#[derive(Clone, Debug, Default)]
pub(super) struct Stream {
    lower: Steps,
    /// The upper factor's rows whose activities were basic. Nothing leads to them, so most transposed solves pass them by.
    outer: Steps,
    upper: Steps,
    /// The columns that updates have brought: each one's place, and where it ends in `spikes`.
    columns: Vec<(u32, u32)>,
    spikes: Steps,
    pub reciprocals: Vec<f64>,
}

impl Stream {
    pub fn fill(&mut self, found: &Elimination) {
        let rows = found.order.len();
        let scaled = |&(i, (j, a)): &(u32, Entry)| (i, j, a * found.reciprocals[j as usize]);
        let (outer, upper) = found.upper.split_at(found.outer);
        self.lower.schedule(rows, found.lower.iter().map(|&(i, (j, a))| (j, i, a)));
        self.upper.schedule(rows, upper.iter().map(scaled));
        self.outer.resize(outer.len());
        outer.iter().map(scaled).enumerate().for_each(|(at, step)| self.outer.set(at, step));
        self.columns.clear();
        self.spikes.resize(0);
        self.reciprocals.clone_from(&found.reciprocals);
    }

    #[inline]
    pub fn solve_lower<const N: usize>(&self, x: &mut [[f64; N]]) {
        self.lower.forward(x);
    }

    pub fn solve_lower_transposed(&self, y: &mut [f64]) {
        self.lower.backward::<1>(y.as_chunks_mut().0);
    }

    /// Leaves each value still to be multiplied by its place's reciprocal.
    #[inline]
    pub fn solve_upper<const N: usize>(&self, x: &mut [[f64; N]]) {
        for k in (0..self.columns.len()).rev() {
            let ((place, end), start) = (self.columns[k], k.checked_sub(1).map_or(0, |k| self.columns[k].1));
            let (source, span) = (x[place as usize], start as usize..end as usize);
            for (&row, &factor) in self.spikes.from[span.clone()].iter().zip(&self.spikes.factors[span]) {
                subtract(&mut x[row as usize], factor, source);
            }
        }
        self.upper.backward(x);
        self.outer.backward(x);
    }

    /// If the right side is a unit vector, `only` is its place.
    pub fn solve_upper_transposed(&self, kernel: Kernel, y: &mut [f64], only: Option<usize>) {
        if let Some(place) = only {
            y[place] *= self.reciprocals[place];
            let Steps { from, to, factors } = &self.outer;
            find(kernel, from, place as u16, |at| y[to[at] as usize] -= factors[at] * y[place]);
        } else {
            y.iter_mut().zip(&self.reciprocals).for_each(|(y, reciprocal)| *y *= reciprocal);
            self.outer.forward::<1>(y.as_chunks_mut().0);
        }
        self.upper.forward::<1>(y.as_chunks_mut().0);
        let mut start = 0;
        for &(place, end) in &self.columns {
            let terms = self.spikes.from[start..end as usize].iter().zip(&self.spikes.factors[start..end as usize]);
            y[place as usize] -= terms.map(|(&row, factor)| factor * y[row as usize]).sum::<f64>();
            start = end as usize;
        }
    }

    /// Empties the row at `place`, gives it a new column, and makes it the last pivot.
    pub fn replace(&mut self, kernel: Kernel, place: usize, column: &[Entry], pivot: f64) {
        self.outer.erase(kernel, place as u16);
        self.upper.erase(kernel, place as u16);
        self.spikes.erase(kernel, place as u16);
        let (mut end, reciprocal) = (self.spikes.from.len(), 1.0 / pivot);
        self.spikes.resize(end + column.len());
        for &(i, a) in column {
            self.spikes.set(end, (i, place as u32, a * reciprocal));
            end += usize::from(i as usize != place);
        }
        self.spikes.resize(end);
        self.columns.push((place as u32, end as u32));
        self.reciprocals[place] = reciprocal;
    }

    pub fn copy_from(&mut self, other: &Stream) {
        self.lower.copy_from(&other.lower);
        self.outer.copy_from(&other.outer);
        self.upper.copy_from(&other.upper);
        self.spikes.copy_from(&other.spikes);
        self.columns.clone_from(&other.columns);
        self.reciprocals.clone_from(&other.reciprocals);
    }

    pub fn bytes(&self) -> usize {
        let steps: usize = [&self.lower, &self.outer, &self.upper, &self.spikes].map(|it| it.to.len()).iter().sum();
        12 * steps + size_of_val(&self.reciprocals[..])
    }
}

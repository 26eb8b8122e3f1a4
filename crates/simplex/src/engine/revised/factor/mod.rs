//! The basis as sparse triangular factors, kept up to date by the rule of Forrest and Tomlin.
//!
//! The basis is ordered so that the column at each place has its pivot in the row of that number. The factors are held
//! as [`Triangle`]s while solves stay nearly empty, and otherwise as a [`Stream`].

mod core;
mod markowitz;
mod singletons;
mod stream;
mod triangle;

use super::scan::nonzeros;
use super::tuning::{FACTORISATION_PRICE, MOST_UPDATES, SPARE_ROOM, STREAM_FACTORISATION_PRICE};
use super::vector::{Entry, Vector};
use crate::engine::Kernel;
pub(super) use markowitz::Elimination;
pub(super) use stream::MOST_ROWS as MOST_STREAMED_ROWS;
use stream::{Stream, subtract};
use triangle::Triangle;

#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    kernel: Kernel,
    pub is_streamed: bool,
    stream: Stream,
    lower: Triangle,
    upper: Triangle,
    /// Each update adds a sum of other rows to one row: that row, and where its multipliers end in `multipliers`.
    updates: Vec<(u32, u32)>,
    multipliers: Vec<Entry>,
    /// What the last solves for a pivot's column and row held on their way through.
    spike: Vec<Entry>,
    eliminator: Vec<Entry>,
    /// The entries when it was new, those that updates have added, and how many of the latter the solves have met since.
    fresh_size: usize,
    added: usize,
    excess: usize,
}

/// Lists the values that are more than residue.
fn gather<const N: usize>(kernel: Kernel, sides: &[[f64; N]], into: &mut Vec<Entry>) {
    into.clear();
    nonzeros(kernel, sides, |place, value| into.push((place, value)));
}

impl Factor {
    pub fn new(kernel: Kernel) -> Factor {
        Factor { kernel, ..Factor::default() }
    }

    /// Takes the factors that an elimination has found.
    pub fn take(&mut self, found: &Elimination, is_streamed: bool) {
        if std::mem::replace(&mut self.is_streamed, is_streamed) != is_streamed {
            (self.stream, self.lower, self.upper) = Default::default();
        }
        if is_streamed {
            self.stream.fill(found);
        } else {
            self.lower.fill(&found.order, &found.lower, 0);
            self.upper.fill(&found.order, &found.upper, SPARE_ROOM);
            self.upper.reciprocals.clone_from(&found.reciprocals);
        }
        self.updates.clear();
        self.multipliers.clear();
        (self.fresh_size, self.added, self.excess) = (found.size(), 0, 0);
    }

    pub fn updates(&self) -> usize {
        self.updates.len()
    }

    pub fn size(&self) -> usize {
        self.fresh_size + self.added
    }

    /// Whether the updates have cost about as much as new factors would.
    pub fn is_worn(&self) -> bool {
        let price = if self.is_streamed { STREAM_FACTORISATION_PRICE } else { FACTORISATION_PRICE };
        self.updates.len() >= MOST_UPDATES || self.excess > price * self.fresh_size
    }

    /// Solves `B x = v` in place. The column that is to enter says so.
    pub fn solve(&mut self, v: &mut Vector, is_entering: bool) {
        if self.is_streamed {
            self.solve_streamed::<1>(v.values.as_chunks_mut().0, is_entering);
            v.values.iter_mut().zip(&self.stream.reciprocals).for_each(|(x, reciprocal)| *x *= reciprocal);
            return v.list(self.kernel);
        }
        self.lower.solve::<false, true>(v);
        let mut start = 0;
        for &(row, end) in &self.updates {
            let terms = &self.multipliers[start..end as usize];
            let sum: f64 = terms.iter().map(|&(i, multiplier)| multiplier * v.values[i as usize]).sum();
            if sum != 0.0 {
                v.add(row, sum);
            }
            start = end as usize;
        }
        if is_entering {
            self.upper.gather(v, &mut self.spike);
        }
        self.upper.solve::<false, false>(v);
    }

    /// The same for streamed factors, on several right sides, of which the first may be entering. Each value is left to
    /// be multiplied by its place's [reciprocal](Self::reciprocals).
    #[inline(never)]
    pub fn solve_streamed<const N: usize>(&mut self, x: &mut [[f64; N]], is_entering: bool) {
        self.stream.solve_lower(x);
        let mut start = 0;
        for &(row, end) in &self.updates {
            let mut sum = [0.0; N];
            self.multipliers[start..end as usize].iter().for_each(|&(i, a)| subtract(&mut sum, a, x[i as usize]));
            subtract(&mut x[row as usize], 1.0, sum);
            start = end as usize;
        }
        if is_entering {
            gather(self.kernel, x, &mut self.spike);
        }
        self.stream.solve_upper(x);
    }

    /// Of the pivots.
    pub fn reciprocals(&self) -> &[f64] {
        if self.is_streamed { &self.stream.reciprocals } else { &self.upper.reciprocals }
    }

    /// Solves `y B = v` in place. The unit vector of the row that is to leave says so.
    pub fn solve_transposed(&mut self, v: &mut Vector, is_leaving: bool) {
        if self.is_streamed {
            self.stream.solve_upper_transposed(self.kernel, &mut v.values, is_leaving.then(|| v.places[0] as usize));
        } else {
            self.upper.solve::<true, true>(v);
        }
        if is_leaving && self.is_streamed {
            gather::<1>(self.kernel, v.values.as_chunks().0, &mut self.eliminator);
        } else if is_leaving {
            self.eliminator.clear();
            self.eliminator.extend(v.entries().map(|(i, value)| (i as u32, value)));
        }
        for k in (0..self.updates.len()).rev() {
            let ((row, end), start) = (self.updates[k], k.checked_sub(1).map_or(0, |k| self.updates[k].1));
            let (value, terms) = (v.values[row as usize], &self.multipliers[start as usize..end as usize]);
            if value != 0.0 && self.is_streamed {
                terms.iter().for_each(|&(i, a)| v.values[i as usize] += a * value);
            } else if value != 0.0 {
                terms.iter().for_each(|&(i, a)| v.add(i, a * value));
            }
        }
        if self.is_streamed {
            self.stream.solve_lower_transposed(&mut v.values);
            v.list(self.kernel);
        } else {
            self.lower.solve::<true, false>(v);
        }
    }

    /// Replaces the column at `place` by the entering one, whose solution has `pivot` there.
    pub fn update(&mut self, place: usize, pivot: f64) {
        let old = 1.0 / self.reciprocals()[place];
        let others = self.eliminator.iter().filter(|entry| entry.0 as usize != place);
        self.multipliers.extend(others.map(|&(i, value)| (i, value * old)));
        self.updates.push((place as u32, self.multipliers.len() as u32));
        if self.is_streamed {
            self.stream.replace(self.kernel, place, &self.spike, old * pivot);
            self.added += self.eliminator.len() + self.spike.len() + 20;
        } else {
            self.upper.replace(place, &self.spike, old * pivot);
            self.added += self.eliminator.len() + self.spike.len() / 2 + 1;
        }
        self.excess += self.added;
    }

    pub fn copy_from(&mut self, other: &Factor) {
        self.stream.copy_from(&other.stream);
        self.lower.copy_from(&other.lower);
        self.upper.copy_from(&other.upper);
        self.updates.clone_from(&other.updates);
        self.multipliers.clone_from(&other.multipliers);
        (self.fresh_size, self.added, self.excess) = (other.fresh_size, other.added, other.excess);
        self.is_streamed = other.is_streamed;
    }

    pub fn bytes(&self) -> usize {
        self.stream.bytes() + self.lower.bytes() + self.upper.bytes() + size_of_val(&self.multipliers[..])
    }
}

//! The basis as sparse triangular factors, kept up to date by the rule of Forrest and Tomlin.
//!
//! The basis is ordered so that the column at each place has its pivot in the row of that number.

mod markowitz;
mod triangle;

use super::tuning::{MOST_UPDATES, SPARE_ROOM};
use super::vector::{Entry, Vector};
pub(super) use markowitz::Elimination;
use triangle::Triangle;

#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    lower: Triangle,
    upper: Triangle,
    /// Each update adds a sum of other rows to one row: that row, and where its multipliers end in `multipliers`.
    updates: Vec<(u32, u32)>,
    multipliers: Vec<Entry>,
    /// What the last solves for a pivot's column and row held on their way through.
    spike: Vec<Entry>,
    eliminator: Vec<Entry>,
    /// The entries when it was new, and how many more than that the solves have met since.
    fresh_size: usize,
    excess: usize,
}

impl Factor {
    /// Takes the factors that an elimination has found.
    pub fn take(&mut self, found: &Elimination) {
        self.lower.fill(&found.order, &found.lower, 0);
        self.upper.fill(&found.order, &found.upper, SPARE_ROOM);
        self.upper.reciprocals.clone_from(&found.reciprocals);
        self.updates.clear();
        self.multipliers.clear();
        (self.fresh_size, self.excess) = (found.lower.len() + found.upper.len() + found.order.len(), 0);
    }

    pub fn updates(&self) -> usize {
        self.updates.len()
    }

    pub fn size(&self) -> usize {
        self.fresh_size + self.multipliers.len()
    }

    /// Whether the updates have cost about as much as `price` solves with new factors would.
    pub fn is_worn(&self, price: usize) -> bool {
        self.updates.len() >= MOST_UPDATES || self.excess > price * self.fresh_size
    }

    /// Solves `B x = v` in place. The column that is to enter says so.
    pub fn solve(&mut self, v: &mut Vector, is_entering: bool) {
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

    /// Solves `y B = v` in place. The unit vector of the row that is to leave says so.
    pub fn solve_transposed(&mut self, v: &mut Vector, is_leaving: bool) {
        self.upper.solve::<true, true>(v);
        if is_leaving {
            self.eliminator.clear();
            self.eliminator.extend(v.entries().map(|(i, value)| (i as u32, value)));
        }
        for k in (0..self.updates.len()).rev() {
            let ((row, end), start) = (self.updates[k], k.checked_sub(1).map_or(0, |k| self.updates[k].1));
            let value = v.values[row as usize];
            if value != 0.0 {
                self.multipliers[start as usize..end as usize].iter().for_each(|&(i, a)| v.add(i, a * value));
            }
        }
        self.lower.solve::<true, false>(v);
    }

    /// Replaces the column at `place` by the entering one, whose solution has `pivot` there.
    pub fn update(&mut self, place: usize, pivot: f64) {
        let old = 1.0 / self.upper.reciprocals[place];
        let others = self.eliminator.iter().filter(|entry| entry.0 as usize != place);
        self.multipliers.extend(others.map(|&(i, value)| (i, value * old)));
        self.updates.push((place as u32, self.multipliers.len() as u32));
        self.upper.replace(place, &self.spike, old * pivot);
        self.excess += self.multipliers.len() + self.updates.len() * (2 + self.spike.len() / 2);
    }

    pub fn copy_from(&mut self, other: &Factor) {
        self.lower.copy_from(&other.lower);
        self.upper.copy_from(&other.upper);
        self.updates.clone_from(&other.updates);
        self.multipliers.clone_from(&other.multipliers);
        (self.fresh_size, self.excess) = (other.fresh_size, other.excess);
    }

    pub fn bytes(&self) -> usize {
        self.lower.bytes() + self.upper.bytes() + size_of_val(&self.multipliers[..])
    }
}

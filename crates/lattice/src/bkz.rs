//! Block reduction (Schnorr and Euchner 1994): each vector is made the shortest of the block that begins with it.

use rand::{Rng, RngExt};

use crate::basis::Basis;
use crate::tuning::{BLOCK_NODES, DELTA};
use crate::{Halt, Stop};

impl Basis {
    /// One pass over the blocks of an LLL-reduced basis. Returns whether it changed anything.
    pub fn tour(&mut self, block: usize, stop: Stop) -> Result<bool, Halt> {
        let (mut changed, mut valid) = (false, self.len());
        for start in 0..self.len().saturating_sub(1) {
            if stop() {
                return Err(Halt::Stopped);
            }
            let end = self.len().min(start + block);
            self.reduce(valid.min(end), end, stop)?;
            valid = valid.max(end);
            if let Some(multiples) = self.shortest(start, end) {
                self.insert(start, multiples)?;
                self.reduce(start, end, stop)?;
                (changed, valid) = (true, end);
            }
        }
        self.reduce(valid, self.len(), stop)?;
        Ok(changed)
    }

    /// Another basis of the same lattice, from which reduction ends elsewhere.
    pub fn shuffle(&mut self, rng: &mut impl Rng, stop: Stop) -> Result<(), Halt> {
        for i in 1..self.len() {
            self.swap(i, rng.random_range(0..=i));
        }
        self.reduce(0, self.len(), stop)
    }

    /// The multiples of a block's vectors that give a shorter first one. The search is pruned, so it may miss one.
    fn shortest(&self, start: usize, end: usize) -> Option<Vec<i64>> {
        let (size, squares) = (end - start, &self.squares[start..end]);
        // `by_column[i][j]` is what a step of vector j does to the centre of vector i.
        let by_column: Vec<Vec<f64>> = (start..end).map(|i| (start..end).map(|j| self.mu[j][i]).collect()).collect();
        let share: Vec<f64> = (0..size).map(|i| ((size - i + 3) as f64 * 1.1 / size as f64).min(1.0)).collect();
        let (mut best, mut radius) = (None, DELTA * squares[0]);
        let (mut x, mut step, mut norms) = (vec![0.0; size], vec![0.0f64; size], vec![0.0; size + 1]);
        // `sums[i][j]` is the centre of i from the vectors from j up, and is stale for j up to `stale[i]`.
        let (mut sums, mut stale) = (vec![vec![0.0; size + 1]; size], (0..size).collect::<Vec<_>>());
        let mut i = 0;
        x[0] = 1.0;
        for _ in 0..BLOCK_NODES {
            let offset = x[i] - sums[i][i + 1];
            let norm = norms[i + 1] + offset * offset * squares[i];
            if norm < radius * share[i] && i > 0 {
                norms[i] = norm;
                let top = stale[i - 1].max(stale[i]).max(i);
                for j in (i..=top).rev() {
                    sums[i - 1][j] = sums[i - 1][j + 1] - x[j] * by_column[i - 1][j];
                }
                (stale[i - 1], stale[i]) = (top, i);
                i -= 1;
                let centre = sums[i][i + 1];
                x[i] = nearest(centre);
                step[i] = if centre >= x[i] { 1.0 } else { -1.0 };
                continue;
            }
            if norm < radius * share[i] && norm > 0.0 {
                (best, radius) = (Some(x.iter().map(|x| *x as i64).collect()), norm);
            }
            i += 1;
            if i == size {
                break;
            } else if norms[i + 1] == 0.0 {
                // Of a vector and its opposite, one is enough.
                x[i] += 1.0;
            } else {
                x[i] += step[i];
                step[i] = -step[i] - step[i].signum();
            }
        }
        best
    }

    /// Makes a combination of the vectors from `start` on the one at `start`, by Euclid's steps on its multiples.
    fn insert(&mut self, start: usize, mut multiples: Vec<i64>) -> Result<(), Halt> {
        loop {
            let used = (0..multiples.len()).rev().filter(|&j| multiples[j] != 0);
            let Some(pivot) = used.clone().min_by_key(|&j| multiples[j].abs()) else { return Ok(()) };
            let others: Vec<usize> = used.filter(|&j| j != pivot).collect();
            if others.is_empty() {
                (start..start + pivot).rev().for_each(|j| self.swap(j, j + 1));
                return Ok(());
            }
            for j in others {
                self.add(start + pivot, multiples[j] / multiples[pivot], start + j)?;
                multiples[j] %= multiples[pivot];
            }
        }
    }
}

/// The nearest whole number to a small one, without the library call that `round` is on old processors.
fn nearest(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    value + SHIFT - SHIFT
}

//! A lattice basis in integers, with its Gram-Schmidt data in floats, and LLL reduction.

use crate::tuning::{DELTA, LARGEST_ENTRY, STEPS_PER_PAIR};
use crate::{Halt, Stop, dot};

#[derive(Debug, Clone)]
pub(crate) struct Basis {
    pub vectors: Vec<Vec<i64>>,
    /// The length of a unit step in each coordinate.
    pub scales: Vec<f64>,
    /// The vectors, scaled.
    floats: Vec<Vec<f64>>,
    /// `mu[i][j]`, for `j < i`, is the part of vector i along the j-th orthogonalised vector.
    pub mu: Vec<Vec<f64>>,
    /// The squared lengths of the orthogonalised vectors.
    pub squares: Vec<f64>,
}

/// `target += times * other`, exactly.
pub(crate) fn add_multiple(target: &mut [i64], times: i64, other: &[i64]) -> Result<(), Halt> {
    for (entry, other) in target.iter_mut().zip(other) {
        let sum = i128::from(*entry) + i128::from(times) * i128::from(*other);
        *entry = if sum.unsigned_abs() < LARGEST_ENTRY as u128 { sum as i64 } else { return Err(Halt::Unsuited) };
    }
    Ok(())
}

impl Basis {
    /// The Gram-Schmidt data are not valid until [`reduce`](Self::reduce) or [`orthogonalise`](Self::orthogonalise).
    pub fn new(vectors: Vec<Vec<i64>>, scales: Vec<f64>) -> Basis {
        let (count, floats) = (vectors.len(), vectors.iter().map(|vector| scaled(vector, &scales)).collect());
        Basis { vectors, scales, floats, mu: vec![vec![0.0; count]; count], squares: vec![0.0; count] }
    }

    pub fn len(&self) -> usize {
        self.vectors.len()
    }

    /// Adds a multiple of vector j to vector i, which must be another.
    pub fn add(&mut self, i: usize, times: i64, j: usize) -> Result<(), Halt> {
        let [target, other] = self.vectors.get_disjoint_mut([i, j]).expect("they are two vectors of the basis");
        add_multiple(target, times, other)?;
        for ((float, entry), scale) in self.floats[i].iter_mut().zip(&*target).zip(&self.scales) {
            *float = *entry as f64 * scale;
        }
        Ok(())
    }

    pub fn swap(&mut self, i: usize, j: usize) {
        self.vectors.swap(i, j);
        self.floats.swap(i, j);
    }

    /// The parts of a vector along the first `count` orthogonalised vectors, and the square of what is left.
    fn parts(&self, vector: &[f64], count: usize, mu: &mut [f64]) -> f64 {
        for j in 0..count {
            mu[j] = dot(vector, &self.floats[j]) - dot(&mu[..j], &self.mu[j]);
        }
        let mut square = dot(vector, vector);
        for j in 0..count {
            let product = mu[j];
            mu[j] /= self.squares[j];
            square -= product * mu[j];
        }
        square
    }

    /// Works out row i of the Gram-Schmidt data from the rows before it.
    pub fn orthogonalise(&mut self, i: usize) {
        let mut mu = std::mem::take(&mut self.mu[i]);
        self.squares[i] = self.parts(&self.floats[i], i, &mut mu);
        self.mu[i] = mu;
    }

    /// Subtracts from vector i the multiples of those before it that leave it shortest.
    fn size_reduce(&mut self, i: usize) -> Result<(), Halt> {
        for _ in 0..64 {
            self.orthogonalise(i);
            // The parts that are updated below only guide the steps: kept, their errors would grow from row to row.
            if self.mu[i][..i].iter().all(|part| part.abs() <= 0.51) {
                return Ok(());
            }
            for j in (0..i).rev() {
                if self.mu[i][j].abs() > 0.51 {
                    let times = self.mu[i][j].round();
                    self.add(i, (times as i64).saturating_neg(), j)?;
                    let (before, own) = self.mu.split_at_mut(i);
                    own[0].iter_mut().zip(&before[j][..j]).for_each(|(own, other)| *own -= times * other);
                }
            }
        }
        Err(Halt::Unsuited)
    }

    /// LLL-reduces the vectors before `end`, of which those before `start` are reduced already.
    pub fn reduce(&mut self, start: usize, end: usize, stop: Stop) -> Result<(), Halt> {
        let mut i = start;
        for step in 1..STEPS_PER_PAIR * (end * end + 1) {
            if i >= end {
                return Ok(());
            }
            if step % 256 == 0 && stop() {
                return Err(Halt::Stopped);
            }
            self.size_reduce(i)?;
            if i > 0 && self.squares[i] < (DELTA - self.mu[i][i - 1].powi(2)) * self.squares[i - 1] {
                self.swap(i - 1, i);
                i -= 1;
            } else {
                i += 1;
            }
        }
        Err(Halt::Unsuited)
    }

    /// Moves a point by lattice vectors until it is near `centre`, which is in scaled coordinates (Babai's rule).
    pub fn bring_near(&self, point: &mut [i64], centre: &[f64]) -> Result<(), Halt> {
        let mut mu = vec![0.0; self.len()];
        for _ in 0..8 {
            let offset: Vec<f64> = scaled(point, &self.scales).iter().zip(centre).map(|(a, b)| a - b).collect();
            self.parts(&offset, self.len(), &mut mu);
            if mu.iter().all(|part| part.abs() <= 0.51) {
                break;
            }
            for j in (0..self.len()).rev() {
                let times = mu[j].round();
                add_multiple(point, (times as i64).saturating_neg(), &self.vectors[j])?;
                mu.iter_mut().zip(&self.mu[j][..j]).for_each(|(own, other)| *own -= times * other);
            }
        }
        Ok(())
    }
}

pub(crate) fn scaled(vector: &[i64], scales: &[f64]) -> Vec<f64> {
    vector.iter().zip(scales).map(|(entry, scale)| *entry as f64 * scale).collect()
}

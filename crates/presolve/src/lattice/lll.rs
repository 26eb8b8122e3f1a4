//! Lattice basis reduction in integers alone (Lenstra, Lenstra and Lovász; the integral form is de Weger's).

use dashu_base::{BitTest, EstimatedLog2, Signed, UnsignedAbs};
use dashu_int::IBig;

use crate::options::WorkLimit;

/// The Lovász factor, as a fraction: shorter vectors against more swaps.
const LOVASZ: (u8, u8) = (99, 100);
/// One unit of work is a product of two numbers of about this many bits.
const UNIT_BITS: usize = 384;

pub(super) type Vector = Vec<IBig>;

/// The inner product of the images under some linear forms, which must have no common zero but the origin.
pub(super) struct Metric {
    pub forms: Vec<Vec<(usize, IBig)>>,
}

impl Metric {
    /// The vector whose plain product with any u is the inner product of u and v.
    fn dual(&self, v: &Vector) -> Vector {
        let mut dual = vec![IBig::ZERO; v.len()];
        for form in &self.forms {
            let value: IBig = form.iter().map(|(j, a)| a * &v[*j]).sum();
            form.iter().for_each(|(j, a)| dual[*j] += a * &value);
        }
        dual
    }
}

/// `target -= multiple * source`.
pub(super) fn subtract(target: &mut [IBig], multiple: &IBig, source: &[IBig]) {
    target.iter_mut().zip(source).for_each(|(a, b)| *a -= multiple * b);
}

/// The integer nearest to a / b.
pub(super) fn nearest_quotient(a: &IBig, b: &IBig) -> IBig {
    let size = IBig::from((a.unsigned_abs() * 2u8 + b.unsigned_abs()) / (b.unsigned_abs() * 2u8));
    if a.is_negative() == b.is_negative() { size } else { -size }
}

/// Independent vectors with the Gram-Schmidt data of the first few.
///
/// With b* for the orthogonalised vectors, `volumes[k]` is the product of |b*_i|² over i < k, and `weights[k][i]` is
/// `volumes[i + 1]` times the coefficient of b*_i in b_k. Both are integers.
pub(super) struct Basis<'a> {
    pub vectors: Vec<Vector>,
    /// So many leading vectors span real directions. They are projected out, and take no other part.
    real: usize,
    metric: &'a Metric,
    volumes: Vec<IBig>,
    weights: Vec<Vector>,
}

impl<'a> Basis<'a> {
    pub fn new(vectors: Vec<Vector>, real: usize, metric: &'a Metric) -> Self {
        Basis { vectors, real, metric, volumes: vec![IBig::ONE], weights: Vec::new() }
    }

    /// Pays for so many products of numbers of the size of `volumes[k]`.
    fn pay(&self, products: usize, k: usize, limit: &mut WorkLimit) -> Option<()> {
        limit.spend(products * (1 + self.volumes[k].bit_len() / UNIT_BITS).pow(2)).then_some(())
    }

    /// Works out the data of the first `count` vectors. Like all that follows, it gives `None` when over the work limit.
    fn orthogonalise(&mut self, count: usize, limit: &mut WorkLimit) -> Option<()> {
        for k in self.weights.len()..count {
            let dual = self.metric.dual(&self.vectors[k]);
            let mut row: Vector = Vec::with_capacity(k + 1);
            for j in 0..=k {
                self.pay(3 * j + 1, j / 2, limit)?;
                let mut value: IBig = dual.iter().zip(&self.vectors[j]).map(|(a, b)| a * b).sum();
                let other = if j < k { &self.weights[j] } else { &row };
                for i in 0..j {
                    value = (&self.volumes[i + 1] * value - &row[i] * &other[i]) / &self.volumes[i];
                }
                row.push(value);
            }
            self.volumes.extend(row.pop());
            self.weights.push(row);
        }
        Some(())
    }

    /// Takes the nearest multiple of vector i from the later vector k.
    fn shorten(&mut self, k: usize, i: usize, limit: &mut WorkLimit) -> Option<()> {
        if self.weights[k][i].bit_len() + 2 < self.volumes[i + 1].bit_len() {
            return Some(());
        }
        let multiple = nearest_quotient(&self.weights[k][i], &self.volumes[i + 1]);
        if !multiple.is_zero() {
            let (earlier, later) = self.vectors.split_at_mut(k);
            subtract(&mut later[0], &multiple, &earlier[i]);
            let (earlier, later) = self.weights.split_at_mut(k);
            subtract(&mut later[0], &multiple, &earlier[i]);
            later[0][i] -= multiple * &self.volumes[i + 1];
        }
        self.pay(1 + i / 4, 0, limit)
    }

    /// Swaps vectors k - 1 and k if that shrinks the earlier orthogonal vector enough, and says whether it did.
    fn try_swap(&mut self, k: usize) -> bool {
        let (volumes, weight) = (&mut self.volumes, self.weights[k][k - 1].clone());
        let product = &volumes[k - 1] * &volumes[k + 1] + &weight * &weight;
        if &product * LOVASZ.1 >= &volumes[k] * &volumes[k] * LOVASZ.0 {
            return false;
        }
        let volume = product / &volumes[k];
        self.vectors.swap(k - 1, k);
        self.weights.swap(k - 1, k);
        let moved = self.weights[k - 1].pop();
        self.weights[k].extend(moved);
        for row in &mut self.weights[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (&volumes[k + 1] * &row[k - 1] - &weight * &old) / &volumes[k];
            row[k - 1] = (&volume * old + &weight * &row[k]) / &volumes[k + 1];
        }
        volumes[k] = volume;
        true
    }

    /// Makes the basis LLL-reduced. Whenever it ends, the vectors span the same lattice.
    pub fn reduce(&mut self, limit: &mut WorkLimit) -> Option<()> {
        let mut k = self.real + 1;
        while k < self.vectors.len() {
            self.orthogonalise(k + 1, limit)?;
            self.shorten(k, k - 1, limit)?;
            self.pay(4, k, limit)?;
            if self.try_swap(k) {
                self.pay(6 * (self.weights.len() - k), k, limit)?;
                k = (k - 1).max(self.real + 1);
            } else {
                (self.real..k - 1).rev().try_for_each(|i| self.shorten(k, i, limit))?;
                k += 1;
            }
        }
        Some(())
    }

    /// The point moved by a lattice vector to near the origin (Babai's nearest plane).
    pub fn reduce_point(&mut self, point: Vector, limit: &mut WorkLimit) -> Option<Vector> {
        let k = self.vectors.len();
        self.vectors.push(point);
        let done = self.orthogonalise(k + 1, limit);
        let done = done.and_then(|()| (self.real..k).rev().try_for_each(|i| self.shorten(k, i, limit)));
        self.weights.truncate(k);
        self.volumes.truncate(k + 1);
        done.and(self.vectors.pop())
    }

    /// log2 |b*| of each lattice vector.
    pub fn log_lengths(&mut self, limit: &mut WorkLimit) -> Option<Vec<f64>> {
        self.orthogonalise(self.vectors.len(), limit)?;
        let logs: Vec<f64> = self.volumes[self.real..].iter().map(|volume| f64::from(volume.log2_est())).collect();
        Some(logs.windows(2).map(|pair| (pair[1] - pair[0]) / 2.0).collect())
    }
}

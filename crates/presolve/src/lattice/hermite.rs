//! The integer solutions of equalities, by the column operations that lead to the Hermite form.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::lll::{Vector, nearest_quotient, subtract};
use crate::options::WorkLimit;
use crate::relaxation::Halt;

/// The points `origin + whole multiples of the vectors`.
pub(super) struct Coset {
    pub origin: Vector,
    pub vectors: Vec<Vector>,
    /// Whether every pivot row so far held only 0, 1 and -1, as in a network. Branching then needs no new basis.
    pub unimodular: bool,
}

pub(super) fn unit_vector(length: usize, at: usize) -> Vector {
    (0..length).map(|j| IBig::from(u8::from(j == at))).collect()
}

impl Coset {
    /// All integer points in the given coordinates.
    pub fn whole(length: usize, coordinates: std::ops::Range<usize>) -> Coset {
        let vectors = coordinates.map(|at| unit_vector(length, at)).collect();
        Coset { origin: vec![IBig::ZERO; length], vectors, unimodular: true }
    }

    /// Keeps the points where `terms` add up to `value`.
    ///
    /// Euclid's algorithm on the vectors leaves one on which the terms are their gcd, and makes them vanish on the rest.
    pub fn intersect(&mut self, terms: &[(usize, IBig)], value: &IBig, limit: &mut WorkLimit) -> Result<(), Halt> {
        let at = |v: &Vector| terms.iter().map(|(j, a)| a * &v[*j]).sum::<IBig>();
        let missing = value - at(&self.origin);
        let mut values: Vec<IBig> = self.vectors.iter().map(at).collect();
        self.unimodular &= values.iter().all(|value| value.unsigned_abs().bit_len() <= 1);
        loop {
            let nonzero = (0..values.len()).filter(|&k| !values[k].is_zero());
            let Some(least) = nonzero.min_by_key(|&k| (&values[k]).unsigned_abs()) else {
                return if missing.is_zero() { Ok(()) } else { Err(Halt::Infeasible) };
            };
            if !limit.spend(values.len() * self.origin.len()) {
                return Err(Halt::Stopped);
            }
            let (pivot, step) = (self.vectors.remove(least), values.remove(least));
            for (vector, value) in self.vectors.iter_mut().zip(&mut values) {
                let multiple = nearest_quotient(value, &step);
                subtract(vector, &multiple, &pivot);
                *value -= multiple * &step;
            }
            if values.iter().all(IBig::is_zero) {
                subtract(&mut self.origin, &-(&missing / &step), &pivot);
                return if (missing % step).is_zero() { Ok(()) } else { Err(Halt::Infeasible) };
            }
            self.vectors.insert(least, pivot);
            values.insert(least, step);
        }
    }

    /// The length in bits of the longest entry of the vectors.
    pub fn longest(&self) -> usize {
        self.vectors.iter().flatten().map(|entry| entry.bit_len()).max().unwrap_or(0)
    }
}

//! The step lengths that ratio tests compare.

use std::cmp::Ordering;

use dashu_base::{Abs, AbsOrd};
use dashu_int::IBig;

use crate::exact::number::log2;

/// Logarithms further apart than this order two ratios for certain: their error is under `2^-50` of a number's length
/// in bits. Closer ones are compared by exact products, so a wider gap only costs time.
const CLEAR_GAP: f64 = 1e-3;

/// `|distance / rate|`: how far a step can go before `variable` blocks it. Ties go to the lower variable.
pub(super) struct Ratio {
    pub variable: usize,
    distance: IBig,
    rate: IBig,
    log: f64,
}

impl Ratio {
    /// `rate` must not be zero.
    pub fn new(variable: usize, distance: IBig, rate: IBig) -> Self {
        Self { variable, log: log2(&distance) - log2(&rate), distance: distance.abs(), rate }
    }

    pub fn is_zero(&self) -> bool {
        self.distance.is_zero()
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = if self.is_zero() || other.is_zero() {
            other.is_zero().cmp(&self.is_zero())
        } else if (self.log - other.log).abs() > CLEAR_GAP {
            self.log.total_cmp(&other.log)
        } else {
            (&self.distance * &other.rate).abs_cmp(&(&other.distance * &self.rate))
        };
        by_size.then(self.variable.cmp(&other.variable))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}

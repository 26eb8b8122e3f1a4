//! Exact sums of multiples of constraints. Machine integers hold what they can, and big numbers the rest.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use psa_model::Number;

use crate::constraint::Constraint;

pub enum Multiplier {
    /// A numerator and a positive denominator.
    Small(i128, i64),
    Large(Number),
}

impl Multiplier {
    pub fn sign(&self) -> Ordering {
        match self {
            Multiplier::Small(numerator, _) => numerator.cmp(&0),
            Multiplier::Large(number) => number.cmp(&Number::ZERO),
        }
    }

    fn number(&self) -> Number {
        match self {
            Multiplier::Small(numerator, denominator) => Number::from(*numerator) / Number::from(*denominator),
            Multiplier::Large(number) => number.clone(),
        }
    }

    /// Its product with `scale`, if that is a machine integer.
    #[inline]
    fn whole_times(&self, scale: i64) -> Option<i128> {
        match *self {
            Multiplier::Small(numerator, denominator) if denominator == scale => Some(numerator),
            Multiplier::Small(numerator, denominator) if scale % denominator == 0 => {
                numerator.checked_mul((scale / denominator).into())
            }
            _ => None,
        }
    }
}

/// A positive number that makes most of the multipliers whole. Only speed depends on which.
pub fn common_scale<'a>(multipliers: impl Iterator<Item = &'a Multiplier>) -> i64 {
    multipliers.fold(1, |scale, multiplier| match *multiplier {
        Multiplier::Small(_, denominator) if denominator > 1 && scale % denominator != 0 => {
            let (scale_so_far, denominator) = (Number::from(scale), Number::from(denominator));
            (&scale_so_far / scale_so_far.gcd(&denominator) * denominator).to_i64().unwrap_or(scale)
        }
        _ => scale,
    })
}

/// Entry `j` is `small[j] + large[j]`. The last entry is the side, and the others are the variables'.
pub struct Sum {
    small: Vec<i128>,
    large: BTreeMap<u32, Number>,
    /// Holds each place where `small` is not 0.
    touched: Vec<u32>,
}

impl Sum {
    pub fn new(variables: usize) -> Sum {
        Sum { small: vec![0; variables + 1], large: BTreeMap::new(), touched: Vec::new() }
    }

    /// Adds `scale` times `multiplier` times the constraint.
    #[inline]
    pub fn add(&mut self, scale: i64, multiplier: &Multiplier, constraint: &Constraint) {
        let side = (self.small.len() - 1) as u32;
        let entries = constraint.terms.iter().map(|(j, a)| (*j, a)).chain([(side, &constraint.side)]);
        let whole = multiplier.whole_times(scale);
        match whole.map(|whole| (whole, i64::try_from(whole))) {
            // A product of two 64-bit numbers cannot overflow.
            Some((whole, Ok(short))) => entries.for_each(|(j, a)| {
                self.add_entry(j, a.to_i64().map(|a| i128::from(short) * i128::from(a)), || Number::from(whole) * a);
            }),
            Some((whole, Err(_))) => entries.for_each(|(j, a)| {
                self.add_entry(j, a.to_i64().and_then(|a| whole.checked_mul(a.into())), || Number::from(whole) * a);
            }),
            None => {
                let factor = multiplier.number() * Number::from(scale);
                entries.for_each(|(j, a)| self.add_entry(j, None, || &factor * a));
            }
        }
    }

    /// Adds a product, given as a machine integer if it is one.
    #[inline(always)]
    fn add_entry(&mut self, j: u32, small: Option<i128>, exact: impl FnOnce() -> Number) {
        let entry = &mut self.small[j as usize];
        match small.and_then(|product| entry.checked_add(product)) {
            Some(total) => {
                if *entry == 0 && total != 0 {
                    self.touched.push(j);
                }
                *entry = total;
            }
            None => self.add_large(j, exact()),
        }
    }

    #[cold]
    fn add_large(&mut self, j: u32, product: Number) {
        *self.large.entry(j).or_default() += product;
    }

    /// The sum as a constraint of this sense. It is then 0 again.
    pub fn take(&mut self, sense: Ordering) -> Constraint {
        let mut terms = Vec::new();
        for j in self.touched.drain(..) {
            match std::mem::take(&mut self.small[j as usize]) {
                0 => {}
                small => match self.large.get_mut(&j) {
                    Some(large) => *large += Number::from(small),
                    None => terms.push((j, Number::from(small))),
                },
            }
        }
        terms.extend(std::mem::take(&mut self.large).into_iter().filter(|term| !term.1.is_zero()));
        terms.sort_unstable_by_key(|term| term.0);
        let side = terms.pop_if(|term| term.0 as usize == self.small.len() - 1).map_or(Number::ZERO, |term| term.1);
        Constraint { terms: terms.into(), sense, side }
    }
}

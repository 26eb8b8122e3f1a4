//! Two ways to take a general integer apart.

use std::ops::{Add, Sub};

use psa_model::Number;

/// A domain wider than this is halved. A lower threshold ignores the LP's advice more often; a higher one lets a search
/// creep through the domain one value at a time.
const WIDE: f64 = 16.0;

/// The last value of the lower half of an integer's domain, if that is wide.
pub(crate) fn middle_if_wide(lower: &Number, upper: &Number) -> Option<Number> {
    ((upper - lower).to_f64() > WIDE).then(|| ((lower + upper) / Number::from(2)).floor())
}

/// 1, 2, 4, ... and a remainder: the sums of their subsets are exactly the integers from 0 to `width`.
pub(crate) fn binary_expansion<T>(mut width: T) -> impl Iterator<Item = T>
where
    T: Clone + PartialOrd + From<u8> + Add<Output = T> + Sub<Output = T>,
{
    let mut last: Option<T> = None;
    std::iter::from_fn(move || {
        if width <= T::from(0) {
            return None;
        }
        let next = last.take().map_or(T::from(1), |last| last.clone() + last);
        let part = if next < width { next } else { width.clone() };
        (width, last) = (width.clone() - part.clone(), Some(part.clone()));
        Some(part)
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::binary_expansion;

    #[test]
    fn the_parts_make_every_value_and_no_other() {
        for width in 0..70i64 {
            let add = |sums: BTreeSet<i64>, part| sums.iter().flat_map(|&sum| [sum, sum + part]).collect();
            assert_eq!(binary_expansion(width).fold(BTreeSet::from([0]), add), (0..=width).collect());
        }
        assert_eq!(binary_expansion(i64::MAX).count(), 63);
    }
}

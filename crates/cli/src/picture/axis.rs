//! An axis in exact numbers, so that values which floats cannot tell apart still get places of their own.

use psa_pilp::Number;

/// The empty share of an axis at each end.
const PADDING: f64 = 0.06;

/// The gaps between ticks on an axis whose labels are short.
pub const MOST_GAPS: usize = 7;

pub struct Axis {
    pub low: Number,
    pub high: Number,
}

impl Axis {
    /// The shortest axis that holds the values, or one of length 2 around a single value.
    pub fn holding<'a>(values: impl Iterator<Item = &'a Number> + Clone) -> Axis {
        let [low, high] = [values.clone().min(), values.max()].map(|end| end.cloned().unwrap_or_default());
        if low == high { Axis { low: low - Number::ONE, high: high + Number::ONE } } else { Axis { low, high } }
    }

    pub fn length(&self) -> Number {
        &self.high - &self.low
    }

    /// The pixel of a value, on an axis that runs between two pixels.
    pub fn place(&self, value: &Number, from: i32, to: i32) -> i32 {
        let share = ((value - &self.low) / self.length()).to_f64() * (1.0 - 2.0 * PADDING) + PADDING;
        from + (share.clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    /// Round values, with at most `gaps` gaps between them: the multiples of 1, 2 or 5 times a power of ten.
    pub fn ticks(&self, gaps: usize, whole: bool) -> Vec<Number> {
        let (least, ten) = (self.length() / Number::from(gaps), Number::from(10));
        let mut power = Number::ONE;
        while power > least && !(whole && self.length() >= Number::ONE) {
            power /= &ten;
        }
        while &power * &ten < least {
            power *= &ten;
        }
        let step = [1, 2, 5].map(|k| &power * Number::from(k)).into_iter().find(|step| *step >= least);
        let step = step.unwrap_or(power * ten);
        let first = (&self.low / &step).ceil() * &step;
        std::iter::successors(Some(first), |tick| Some(tick + &step)).take_while(|tick| *tick <= self.high).collect()
    }
}

#[test]
fn ticks_are_round_at_any_scale() {
    let ticks = |low: &str, high: &str, whole| {
        let axis = Axis { low: low.parse().unwrap(), high: high.parse().unwrap() };
        Vec::from_iter(axis.ticks(4, whole).iter().map(Number::to_string)).join(" ")
    };
    assert_eq!(ticks("0", "96/7", false), "0 5 10");
    assert_eq!(ticks("0", "1.2", true), "0 1");
    assert_eq!(ticks("-0.03", "0.04", true), "-0.02 0 0.02 0.04");
    assert_eq!(ticks("1e20", "100000000000000000001", true), "100000000000000000000 100000000000000000001");
}

//! Large floats that stand for "no limit".

use psa_model::{Model, Number, Spelling};

use super::tuning::*;

/// Whether a number is a float large enough to matter here. A range of 1e20 gives a side a little below that.
pub fn is_huge(number: &Number) -> bool {
    number.spelling() == Spelling::Decimal && number.is_huge()
}

/// Removes and returns the ends that stand for infinity. `scale` gives the largest coefficient that they limit.
pub fn take(lower: &mut Option<Number>, upper: &mut Option<Number>, scale: impl Fn() -> f64) -> Vec<Number> {
    if !lower.iter().chain(&*upper).any(is_huge) {
        return Vec::new();
    }
    let least = INFINITY.max(INFINITY_RATIO * scale());
    // `sign` points outward from `end`. Two huge ends on one side of 0 are an interval that someone chose.
    let is_infinite = |end: &Number, other: &Option<Number>, sign: f64| {
        let reach = sign * end.to_f64();
        let is_range = other.as_ref().is_some_and(|other| !is_huge(other) && (end - other).to_f64() * sign >= least);
        let is_chosen = other.as_ref().is_some_and(|other| sign * other.to_f64() >= INFINITY / 10.0);
        is_huge(end) && (reach >= least || (reach > 0.0 && is_range)) && !is_chosen
    };
    let below = lower.as_ref().is_some_and(|end| is_infinite(end, upper, -1.0));
    let above = upper.as_ref().is_some_and(|end| is_infinite(end, lower, 1.0));
    lower.take_if(|_| below).into_iter().chain(upper.take_if(|_| above)).collect()
}

/// The model as release 0.1 read it from a file, which is what its checkpoints are about.
pub fn without_bounds_from_1e30(written: &Model) -> Model {
    let (mut model, limit) = (written.clone(), Number::from(10i128.pow(30)));
    for variable in model.variables_mut() {
        variable.lower.take_if(|lower| is_huge(lower) && -&*lower >= limit);
        variable.upper.take_if(|upper| is_huge(upper) && *upper >= limit);
    }
    model
}

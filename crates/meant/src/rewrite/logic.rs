//! Indicators, and, or. None of them needs a helper.

use psa_model::{Expression, Number, Row, Var};

use super::NeedsBound;
use super::builder::Builder;

/// Each side gives way, while the switch is off, by the most that the row's sum can pass it.
pub fn indicator(builder: &mut Builder, switch: Var, on: bool, row: &Row) -> Result<(), NeedsBound> {
    let off = || if on { -switch + 1 } else { switch.into() };
    for (side, sign) in [(&row.lower, -Number::ONE), (&row.upper, Number::ONE)] {
        let Some(side) = side.as_ref().map(|side| side * &sign) else { continue };
        let terms: Vec<(Var, Number)> = row.terms.iter().map(|(var, a)| (*var, a * &sign)).collect();
        let give = (builder.greatest(&terms)? - &side).max(Number::ZERO);
        builder.add((terms.into_iter().map(|(var, a)| a * var).sum::<Expression>() - give * off()).at_most(side));
    }
    Ok(())
}

pub fn and(builder: &mut Builder, result: Var, of: &[Var]) {
    of.iter().for_each(|&var| builder.add((result - var).at_most(0)));
    builder.add((of.iter().copied().sum::<Expression>() - result).at_most(of.len() as i64 - 1));
}

pub fn or(builder: &mut Builder, result: Var, of: &[Var]) {
    of.iter().for_each(|&var| builder.add((result - var).at_least(0)));
    builder.add((of.iter().copied().sum::<Expression>() - result).at_least(0));
}

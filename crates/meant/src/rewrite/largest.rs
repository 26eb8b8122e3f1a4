//! Rows that make a result the largest of its operands.

use psa_model::{Expression, Number};

use super::NeedsBound;
use super::builder::Builder;
use super::extreme::Extreme;

/// The result is at least each operand, and at most the chosen one. The helper after an operand is 1 if a later one is
/// chosen. Where helpers must be unique the first of equal operands is chosen: those before it are less by 1 or more.
pub fn rewrite(builder: &mut Builder, extreme: &Extreme) -> Result<(), NeedsBound> {
    let Extreme { result, sign, terms, constant } = extreme;
    let variables = terms.iter().map(|(var, a)| (vec![(*result, sign.clone()), (*var, -a)], Number::ZERO));
    // The constant is last, since it need not be whole.
    let operands: Vec<_> =
        variables.chain(constant.iter().map(|c| (vec![(*result, sign.clone())], c.clone()))).collect();
    let mut reached = Expression::from(1);
    for (k, (terms, constant)) in operands.iter().enumerate() {
        let excess = || terms.iter().map(|(var, a)| a * *var).sum::<Expression>() - constant;
        let passed: Expression = if k + 1 < operands.len() { builder.helper().into() } else { 0.into() };
        let most =
            if operands.len() > 1 { (builder.greatest(terms)? - constant).max(Number::ZERO) } else { Number::ZERO };
        let chosen = reached - passed.clone();
        builder.add((excess() - i64::from(builder.unique) * passed.clone()).at_least(0));
        builder.add((excess() + &most * chosen.clone()).at_most(most));
        if k > 0 && k + 1 < operands.len() {
            builder.add(chosen.at_least(0));
        }
        reached = passed;
    }
    Ok(())
}

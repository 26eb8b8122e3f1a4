//! Maximum, minimum and absolute value.

use psa_model::{Expression, Logic, Number, Var};

use super::NeedsBound;
use super::builder::Builder;

/// `sign * result` is the largest of the terms and the constant. Every sign and coefficient is 1 or -1.
pub struct Extreme {
    pub result: Var,
    pub sign: Number,
    pub terms: Vec<(Var, Number)>,
    pub constant: Option<Number>,
}

impl Extreme {
    pub fn of(logic: &Logic) -> Option<Extreme> {
        let signed = |sign: Number, result: &Var, of: &[Var], constant: &Option<Number>| Extreme {
            result: *result,
            terms: of.iter().map(|var| (*var, sign.clone())).collect(),
            constant: constant.as_ref().map(|constant| constant * &sign),
            sign,
        };
        match logic {
            Logic::Max { result, of, constant } => Some(signed(Number::ONE, result, of, constant)),
            Logic::Min { result, of, constant } => Some(signed(-Number::ONE, result, of, constant)),
            Logic::Abs { result, of } => {
                let terms = vec![(*of, Number::ONE), (*of, -Number::ONE)];
                Some(Extreme { result: *result, sign: Number::ONE, terms, constant: None })
            }
            _ => None,
        }
    }
}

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

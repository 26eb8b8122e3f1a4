//! Maximum, minimum and absolute value in one form.

use psa_model::{Logic, Number, Var};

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

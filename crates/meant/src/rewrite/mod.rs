//! Semi-continuous variables and conditions as linear rows over 0-1 helper variables.
//!
//! The rewriting is exact: a big M cannot leak in exact arithmetic. In a pure integer program the variables of the
//! model determine every helper, so each solution stays one solution.

mod bounds;
mod builder;
mod extreme;
mod largest;
mod logic;
mod sets;

use std::borrow::Cow;

use psa_model::{Logic, Model, Number};

use builder::Builder;

/// A variable lacks a bound that a rewriting needs, and the model implies none.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{feature} needs {side} bound on {variable:?}, and the model implies none; give {variable:?} one")]
#[non_exhaustive]
pub struct NeedsBound {
    /// The variable's name.
    pub variable: String,
    side: &'static str,
    feature: String,
}

/// Gives a number that the objective of a linear program to maximise does not exceed, if there is one. It is asked
/// only for bounds that single rows do not imply.
pub type Maximum<'a> = &'a dyn Fn(&Model) -> Option<Number>;

/// The same program with rows, bounds and integrality alone. Its helper variables follow the model's own.
pub fn linearize<'a>(model: &'a Model, maximum: Maximum) -> Result<Cow<'a, Model>, NeedsBound> {
    if model.is_linear() {
        return Ok(Cow::Borrowed(model));
    }
    let mut builder = Builder::new(model, maximum);
    for (j, variable) in model.variables().iter().enumerate().filter(|(_, variable)| variable.semi) {
        builder.begin("the semi-continuous variable", &variable.name);
        sets::semi(&mut builder, j, variable)?;
    }
    for condition in model.conditions() {
        builder.begin("the condition", &condition.name);
        match &condition.logic {
            Logic::Sos1(members) => sets::sos1(&mut builder, members)?,
            Logic::Sos2(members) => sets::sos2(&mut builder, members)?,
            Logic::Indicator { switch, on, row } => logic::indicator(&mut builder, *switch, *on, row)?,
            Logic::And { result, of } => logic::and(&mut builder, *result, of),
            Logic::Or { result, of } => logic::or(&mut builder, *result, of),
            other => largest::rewrite(&mut builder, &extreme::Extreme::of(other).expect("no other kind is left"))?,
        }
    }
    Ok(Cow::Owned(builder.finish()))
}

//! Semi-continuous variables and special ordered sets: which variables may differ from 0.

use psa_model::{Expression, Number, Var, Variable};

use super::NeedsBound;
use super::bounds::End;
use super::builder::Builder;

/// A helper chooses between 0 and the variable's own interval, unless that holds 0 or is empty.
pub fn semi(builder: &mut Builder, j: usize, variable: &Variable) -> Result<(), NeedsBound> {
    let (var, lower, upper) = (Var::at(j), variable.lower.as_ref(), variable.upper.as_ref());
    let (lower, upper) = match (lower, upper) {
        (Some(lower), Some(upper)) if lower > upper => return Ok(()),
        (Some(lower), _) if lower.is_positive() => (lower.clone(), builder.bound(var, End::Upper)?),
        (_, Some(upper)) if upper.is_negative() => (builder.bound(var, End::Lower)?, upper.clone()),
        _ => return Ok(()),
    };
    let open = builder.helper();
    builder.add((var - lower * open).at_least(0));
    builder.add((var - upper * open).at_most(0));
    Ok(())
}

pub fn sos1(builder: &mut Builder, members: &[Var]) -> Result<(), NeedsBound> {
    if members.len() > 1 {
        let count = members.iter().map(|&var| nonzero(builder, var)).sum::<Result<Expression, NeedsBound>>()?;
        builder.add(count.at_most(1));
    }
    Ok(())
}

/// A helper for each member chooses it and the next. Where helpers must be unique, it is the first that is not 0.
pub fn sos2(builder: &mut Builder, members: &[Var]) -> Result<(), NeedsBound> {
    if members.len() <= 2 {
        return Ok(());
    }
    let starts: Vec<Var> = (0..members.len() - usize::from(!builder.unique)).map(|_| builder.helper()).collect();
    builder.add(starts.iter().copied().sum::<Expression>().at_most(1));
    for (k, &var) in members.iter().enumerate() {
        let allowed: Expression = starts[k.saturating_sub(1)..starts.len().min(k + 1)].iter().copied().sum();
        if builder.unique {
            let nonzero = nonzero(builder, var)?;
            builder.add((nonzero.clone() - allowed).at_most(0));
            builder.add((nonzero - starts[k]).at_least(0));
        } else {
            zero_unless(builder, var, &allowed)?;
        }
    }
    Ok(())
}

fn zero_unless(builder: &mut Builder, var: Var, allowed: &Expression) -> Result<(), NeedsBound> {
    let (lower, upper) = (builder.bound(var, End::Lower)?, builder.bound(var, End::Upper)?);
    builder.add((var - lower * allowed.clone()).at_least(0));
    builder.add((var - upper * allowed.clone()).at_most(0));
    Ok(())
}

/// A 0-1 expression that is 1 where the variable is not 0, and only there if helpers must be unique.
fn nonzero(builder: &mut Builder, var: Var) -> Result<Expression, NeedsBound> {
    if let Some(known) = builder.nonzero.get(&var) {
        return Ok(known.clone());
    }
    let (lower, upper) = (builder.bound(var, End::Lower)?, builder.bound(var, End::Upper)?);
    let expression = if builder.is_integer(var) && lower == 0 && upper == 1 {
        var.into()
    } else if builder.unique {
        let mut sign = |possible: bool| if possible { Expression::from(builder.helper()) } else { Number::ZERO.into() };
        let (negative, positive) = (sign(lower.is_negative()), sign(upper.is_positive()));
        builder.add((var - lower * negative.clone() - positive.clone()).at_least(0));
        builder.add((var - upper * positive.clone() + negative.clone()).at_most(0));
        negative + positive
    } else {
        let helper = builder.helper().into();
        zero_unless(builder, var, &helper)?;
        helper
    };
    builder.nonzero.insert(var, expression.clone());
    Ok(expression)
}

//! What one integer equality says about remainders.

use dashu_base::ExtendedGcd;
use psa_model::Number;

use crate::options::Run;
use crate::program::{Constraint, Infeasible, Outcome, Transpose, WorkingModel};

pub(super) fn is_whole_equality(program: &WorkingModel, i: usize) -> bool {
    let row = &program.rows[i];
    row.sides.single().is_some_and(Number::is_integer)
        && row.terms.iter().all(|(j, a)| a.is_integer() && program.columns[*j].integer)
}

/// Where all coefficients of an equality but one share a factor, that one column has a fixed remainder.
pub(crate) fn use_common_factors(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut transpose = None;
    for i in 0..program.rows.len() {
        if is_whole_equality(program, i)
            && run.proceed(program.rows[i].terms.len())
            && let Some((j, remainder, modulus)) = odd_one_out(&program.rows[i])
        {
            let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
            keep_residue_class(program, transpose, j, remainder, modulus)?;
        }
    }
    Ok(())
}

/// A column, its remainder and the modulus. It is one at which the running gcd of the row falls.
fn odd_one_out(row: &Constraint) -> Option<(usize, Number, Number)> {
    let mut before = Number::ZERO;
    for (at, (j, a)) in row.terms.iter().enumerate() {
        let after = before.gcd(a);
        if after != before {
            let gcd = |gcd: Number, (_, b): &(usize, Number)| Some(gcd.gcd(b)).filter(|gcd| *gcd != 1);
            let others = row.terms[at + 1..].iter().try_fold(before, gcd);
            if let Some(modulus) = others.filter(|modulus| *modulus > Number::ONE && modulus.gcd(a) == 1) {
                let (_, inverse, _) = a.to_integer().gcd_ext(modulus.to_integer());
                return Some((*j, Number::from_integer(inverse) * row.sides.single()?, modulus));
            }
        }
        before = Some(after).filter(|gcd| *gcd != 1)?;
    }
    None
}

/// Column j is `remainder` modulo `modulus`, and now counts the steps of that size.
pub(super) fn keep_residue_class(
    program: &mut WorkingModel,
    rows: &Transpose,
    j: usize,
    remainder: Number,
    modulus: Number,
) -> Outcome {
    let mut domain = program.columns[j].domain.clone();
    let start = domain.nearest(Number::ZERO);
    let origin = &remainder + ((start - &remainder) / &modulus).ceil() * &modulus;
    domain.subtract(&origin);
    domain = domain.divided(&modulus);
    domain.round_in();
    if domain.is_empty() {
        return Err(Infeasible);
    }
    program.substitute(j, origin, vec![(j, modulus)], rows.rows(j));
    program.columns[j].domain = domain;
    Ok(())
}

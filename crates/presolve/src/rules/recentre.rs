//! Domains that lie far from 0.

use psa_model::Number;
use psa_projection::Side;

use crate::options::Run;
use crate::program::{Outcome, Transpose, WorkingModel};

/// A domain further from 0 than this is moved there, so that floats can tell its points apart.
const FAR: f64 = 1e6;

/// Measures such a column from the whole number at its nearer bound.
pub(crate) fn recentre(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut transpose = None;
    for j in 0..program.columns.len() {
        let column = &program.columns[j];
        let beyond = |side: Side| {
            column.domain[side].as_ref().filter(|bound| side.beyond(&Number::ZERO, bound) && bound.to_f64().abs() > FAR)
        };
        if let Some(origin) =
            beyond(Side::Lower).or(beyond(Side::Upper)).filter(|_| !column.is_fixed()).map(Number::floor)
        {
            let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
            if !run.proceed(transpose.rows(j).map(|i| program.rows[i].terms.len()).sum()) {
                break;
            }
            program.columns[j].domain.subtract(&origin);
            program.substitute(j, origin, vec![(j, Number::ONE)], transpose.rows(j));
        }
    }
    Ok(())
}

//! Domains that lie far from 0.

use psa_model::Number;

use crate::options::Run;
use crate::program::{Outcome, Program, Transpose};

/// A domain further from 0 than this is moved there, so that floats can tell its points apart.
const FAR: f64 = 1e6;

/// Measures such a column from the whole number at its nearer bound.
pub(crate) fn recentre(program: &mut Program, run: &Run) -> Outcome {
    let mut transpose = None;
    for j in 0..program.columns.len() {
        let column = &program.columns[j];
        let origin = column.domain.nearest_zero();
        if origin.to_f64().abs() > FAR && !column.is_fixed() {
            let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
            if !run.proceed(transpose.rows(j).map(|i| program.rows[i].terms.len()).sum()) {
                break;
            }
            program.columns[j].domain.subtract(&origin.floor());
            program.substitute(j, origin.floor(), vec![(j, Number::ONE)], transpose.rows(j));
        }
    }
    Ok(())
}

//! Bounds from a sum of rows that floats choose.
//!
//! The multipliers of the LP that pushes all half-open columns outward give a sum in which each of those has a
//! coefficient of at least about 1. Any multipliers give a valid row, so that one is worked out exactly, and bounds them all.

use psa_model::Number;
use psa_projection::{Domain, Side};
use psa_simplex::engine::{Kernel, Lp, Revised, Solved};

use crate::options::Run;
use crate::program::{Activity, Outcome, Terms, WorkingModel};
use crate::rules::bounds::shortened;

/// The bits that the largest multiplier keeps. Fewer are faster, and fail more often.
const BITS: f64 = 56.0;
/// A program with a number this large is left to the exact simplex.
const LARGEST: f64 = 1e30;

/// Says whether it has closed every column of `outward`, which has 1 for one that is open above and -1 below.
pub(super) fn close_by_floats(program: &mut WorkingModel, outward: &Terms, run: &Run) -> Outcome<bool> {
    let Some(multipliers) = multipliers(program, outward, run) else { return Ok(false) };
    let (mut sum, mut side) = (vec![Number::ZERO; program.columns.len()], Number::ZERO);
    for (row, y) in program.rows.iter().zip(multipliers).filter(|pair| !pair.1.is_zero()) {
        if let Some(end) = &row.sides[Side::Upper.times(&y)] {
            side += end * &y;
            row.terms.iter().for_each(|(j, a)| sum[*j] += a * &y);
        }
    }
    let terms: Terms = sum.iter().cloned().enumerate().filter(|term| !term.1.is_zero()).collect();
    let is_held = outward.iter().all(|(j, sign)| (&sum[*j] * sign).is_positive());
    let Some(least) = Activity::of(&terms, &program.columns).range().lower.filter(|_| is_held) else {
        return Ok(false);
    };
    let room = side - least;
    for (j, sign) in outward {
        let (_, end) = program.columns[*j].domain.only_end().expect("it is half open");
        let far = Side::Upper.times(sign);
        program.tighten(*j, far, shortened(far, end + &room / &sum[*j]))?;
    }
    Ok(true)
}

/// Whole multipliers for the rows, if the LP has an optimum in floats.
fn multipliers(program: &WorkingModel, outward: &Terms, run: &Run) -> Option<Vec<Number>> {
    let float = |number: &Number| Some(number.to_f64()).filter(|value| value.abs() < LARGEST);
    let ends = |range: &Domain| {
        let end = |end: &Option<Number>, none: f64| end.as_ref().map_or(Some(none), float);
        end(&range.lower, f64::NEG_INFINITY).zip(end(&range.upper, f64::INFINITY))
    };
    let mut costs = vec![0.0; program.columns.len()];
    outward.iter().for_each(|(j, sign)| costs[*j] = sign.to_f64());
    let mut lp = Lp::new(costs, program.columns.iter().map(|column| ends(&column.domain)).collect::<Option<_>>()?);
    for row in &program.rows {
        let terms: Vec<(usize, f64)> = row.terms.iter().map(|(j, a)| Some((*j, float(a)?))).collect::<Option<_>>()?;
        let (lower, upper) = ends(&row.sides)?;
        lp.add_sparse_row(terms, lower, upper);
    }
    let Solved::Optimal(best) = Revised::solve(Kernel::best(), &lp, None, &|| run.poll()) else { return None };
    let mut duals = vec![0.0; lp.rows()];
    best.duals(&mut duals);
    let largest = duals.iter().fold(f64::MIN_POSITIVE, |most, y| y.abs().max(most));
    let scale = (BITS - largest.log2().ceil()).exp2();
    duals.iter().map(|y| Number::from_f64_exact((y * scale).round())).collect()
}

//! Bounds from the relaxation.

use psa_model::Number;
use psa_projection::Side;

use super::proposal::close_by_floats;
use crate::options::Run;
use crate::program::{Terms, WorkingModel};
use crate::relaxation::{Halt, Relaxation};
use crate::rules::bounds::shortened;
use crate::rules::propagate::propagate;

/// Up to so many open columns get linear programs of their own: tighter bounds against time.
const FEW_COLUMNS: usize = 4;

/// Gives every column finite bounds and returns true, or returns false if the relaxation has a ray.
pub(super) fn close(program: &mut WorkingModel, run: &Run) -> Result<bool, Halt> {
    // Free columns go in batches that double, as the bounds of a few often let propagation do the rest.
    let mut batch = FEW_COLUMNS;
    loop {
        let open: Vec<usize> = (0..program.columns.len()).filter(|&j| !program.columns[j].domain.is_finite()).collect();
        if open.is_empty() {
            return Ok(true);
        }
        let outward = |&j: &usize| Some((j, -program.columns[j].domain.only_end()?.0.signed(Number::ONE)));
        let half_open: Terms = open.iter().filter_map(outward).collect();
        if open.len() > FEW_COLUMNS && half_open.len() == open.len() && close_by_floats(program, &half_open, run)? {
            propagate(program, run)?;
            continue;
        }
        let mut relaxation = Relaxation::new(&program.columns, &program.rows, run)?;
        let closed = if open.len() > FEW_COLUMNS && !half_open.is_empty() {
            close_together(program, &half_open, &mut relaxation)?
        } else {
            let columns = &open[..batch.min(open.len())];
            batch *= 2;
            close_each(program, columns, &mut relaxation)?
        };
        if !closed {
            return Ok(false);
        }
        propagate(program, run)?;
    }
}

/// No column is further from its one bound than all of them can be together.
fn close_together(program: &mut WorkingModel, outward: &Terms, relaxation: &mut Relaxation) -> Result<bool, Halt> {
    let Some(most) = relaxation.extreme(outward, Side::Upper)? else { return Ok(false) };
    let end = |j: usize| program.columns[j].domain.only_end().map(|end| end.1.clone()).expect("it is half open");
    let ends: Vec<Number> = outward.iter().map(|(j, _)| end(*j)).collect();
    let reach = most - outward.iter().zip(&ends).map(|((_, sign), end)| sign * end).sum::<Number>();
    let reach = shortened(Side::Upper, reach);
    for ((j, sign), end) in outward.iter().zip(ends) {
        program.tighten(*j, Side::Upper.times(sign), end + sign * &reach)?;
    }
    Ok(true)
}

fn close_each(program: &mut WorkingModel, columns: &[usize], relaxation: &mut Relaxation) -> Result<bool, Halt> {
    for &j in columns {
        for side in Side::BOTH {
            if program.columns[j].domain[side].is_none() {
                let Some(bound) = relaxation.extreme(&[(j, Number::ONE)], side)? else { return Ok(false) };
                program.tighten(j, side, if program.columns[j].integer { bound } else { shortened(side, bound) })?;
            }
        }
    }
    Ok(true)
}

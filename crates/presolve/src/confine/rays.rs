//! Rays along which the objective is constant.
//!
//! A row or bound that loosens along such a ray does not matter: a point that breaks it can walk along the ray, in whole
//! steps, until it holds. Once all of them are dropped, the only rays of constant objective are whole lines.

use psa_model::Number;
use psa_projection::{Domain, Side};

use crate::options::Run;
use crate::program::terms::{dot, primitive};
use crate::program::{Column, Constraint, Step, Terms, WorkingModel};
use crate::relaxation::{Halt, Relaxation};

/// Drops every row and bound that some ray of constant objective leaves behind.
pub(super) fn drop_what_rays_leave(program: &mut WorkingModel, run: &Run) -> Result<(), Halt> {
    while let Some(direction) = loosening_direction(program, run)? {
        let mut rows = Vec::new();
        for i in 0..program.rows.len() {
            if !dot(&program.rows[i].terms, &direction).is_zero() {
                rows.push(program.take_row(i));
            }
        }
        let ray = primitive(direction.into_iter().enumerate().filter(|term| !term.1.is_zero()).collect());
        for (j, _) in &ray {
            rows.push(Constraint::new(vec![(*j, Number::ONE)], std::mem::take(&mut program.columns[*j].domain)));
        }
        program.changes += 1;
        program.steps.push(Step::Walk { ray, rows });
    }
    Ok(())
}

/// The direction in the unit cube that loosens the one-sided rows and bounds most, if any does.
fn loosening_direction(program: &WorkingModel, run: &Run) -> Result<Option<Vec<Number>>, Halt> {
    let mut gains = vec![Number::ZERO; program.columns.len()];
    let mut columns = Vec::new();
    for (column, gain) in program.columns.iter().zip(&mut gains) {
        let reach = |side: Side| Some(side.signed(Number::from(i32::from(column.domain[side].is_none()))));
        let domain = Domain { lower: reach(Side::Lower), upper: reach(Side::Upper) };
        columns.push(Column { domain, integer: false, cost: Number::ZERO });
        if let Some((side, _)) = column.domain.only_end() {
            *gain -= side.signed(Number::ONE);
        }
    }
    let mut rows = Vec::new();
    let level = Constraint::new(program.objective(), Domain::only(&Number::ZERO));
    for Constraint { terms, sides, .. } in program.rows.iter().chain([&level]) {
        let terms: Terms = terms.iter().filter(|(j, _)| !columns[*j].is_fixed()).cloned().collect();
        if let Some((side, _)) = sides.only_end() {
            terms.iter().for_each(|(j, a)| gains[*j] -= side.signed(a.clone()));
        }
        if !terms.is_empty() {
            rows.push(Constraint::new(terms, sides.scaled(&Number::ZERO)));
        }
    }
    let gains: Terms = gains.into_iter().enumerate().filter(|term| !term.1.is_zero()).collect();
    let direction = Relaxation::new(&columns, &rows, run)?.highest_point(&gains)?;
    Ok(direction.filter(|direction| dot(&gains, direction).is_positive()))
}

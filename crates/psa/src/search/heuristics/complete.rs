//! From values for the integer variables to a point.

use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt, Program, Settled};

use crate::search::context::Context;

/// Offers the best point that has the values, rounded, of the variables that are `kept`, if an LP finds one.
pub(super) fn offer_completed(
    program: &Program,
    context: Context,
    values: &[f64],
    kept: impl Fn(usize) -> bool,
) -> Result<(), Halt> {
    if (0..values.len()).all(&kept) {
        let point: Vec<Number> =
            values.iter().map(|value| Number::from_f64_exact(value.round()).unwrap_or_default()).collect();
        let is_of_use = context.needed().is_none_or(|needed| needed.admits(&program.objective_at(&point)));
        return if is_of_use && program.is_feasible(&point) { context.offer(point) } else { Ok(()) };
    }
    let fixed = |(j, domain): (usize, &Domain)| match kept(j) {
        true => Domain::only(&domain.nearest(Number::from_f64_exact(values[j].round()).unwrap_or_default())),
        false => domain.clone(),
    };
    let domains: Vec<Domain> = program.domains().iter().enumerate().map(fixed).collect();
    let Some(rest) = program.reduce(&domains) else { return Ok(()) };
    let Settled::Optimal(vertex) = ExactLp::new(&rest.program).solve(None, &|| context.poll(None).is_err())? else {
        return Ok(());
    };
    if rest.program.is_feasible(&vertex.point) { context.offer(rest.lifting.lift(&vertex.point)) } else { Ok(()) }
}

//! The first incumbent, where one comes cheap: the LP optimum, rounded the way that no row minds.

use psa_model::Number;
use psa_projection::Halt;

use crate::search::window::Root;

/// A value this near an integer is rounded to it. The exact check decides whether that was right.
const INTEGRAL: f64 = 1e-9;

pub(super) fn offer_rounded_optimum(root: &Root) -> Result<(), Halt> {
    let program = root.program;
    if !program.is_pure() {
        return Ok(());
    }
    // For each variable, the rows that a rise may break less those that a fall may.
    let mut against_rise = vec![0i64; program.variables()];
    for row in program.rows() {
        let sides = i64::from(row.upper.is_some()) - i64::from(row.lower.is_some());
        row.terms.iter().for_each(|(var, a)| against_rise[var.index()] += if a.is_positive() { sides } else { -sides });
    }
    let rounded = |j: usize| {
        let value = root.relaxation.point[j];
        let whole = match against_rise[j] {
            0 => value.round(),
            1.. => (value + INTEGRAL).floor(),
            _ => (value - INTEGRAL).ceil(),
        };
        program.domains()[j].nearest(Number::from_f64_exact(whole).unwrap_or_default())
    };
    let point: Vec<Number> = (0..program.variables()).map(rounded).collect();
    if program.is_feasible(&point) { root.context.offer(point) } else { Ok(()) }
}

//! The first incumbent, where one comes cheap: the LP optimum, rounded the way that no row minds.

use psa_model::Number;
use psa_projection::Halt;

use super::complete::offer_completed;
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

/// Rounds each fractional variable in turn whichever way the rows' slack allows, the way that costs less first, and
/// offers the result if all could be rounded.
pub(super) fn offer_rounded_within_slack(root: &Root) -> Result<(), Halt> {
    let (program, mut point) = (root.program, root.relaxation.point.clone());
    let is_fractional = |j: usize, value: f64| program.integer()[j] && (value - value.round()).abs() > INTEGRAL;
    // For each row: how far its activity may fall and rise. For each fractional variable: its rows.
    let (mut rooms, mut columns) = (Vec::new(), vec![Vec::new(); point.len()]);
    for row in program.rows() {
        let (mut activity, mut size) = (0.0, 0.0);
        for (j, a) in row.terms.iter().map(|(var, a)| (var.index(), a.to_f64())) {
            (activity, size) = (activity + a * point[j], size + (a * point[j]).abs());
            columns[j].extend(is_fractional(j, point[j]).then_some((rooms.len(), a)));
        }
        let room = |side: &Option<Number>, sign: f64| {
            side.as_ref().map_or(f64::INFINITY, |side| sign * (side.to_f64() - activity) + INTEGRAL * (1.0 + size))
        };
        rooms.push([room(&row.lower, -1.0), room(&row.upper, 1.0)]);
    }
    for (j, value) in point.iter_mut().enumerate().filter(|(j, value)| is_fractional(*j, **value)) {
        let mut changes = [value.floor() - *value, value.ceil() - *value];
        changes.rotate_left(usize::from(program.costs()[j].is_positive()));
        let fits = |change: &f64| columns[j].iter().all(|&(i, a)| (-rooms[i][0]..=rooms[i][1]).contains(&(a * change)));
        let Some(change) = changes.into_iter().find(fits) else { return Ok(()) };
        *value += change;
        columns[j].iter().for_each(|&(i, a)| rooms[i] = [rooms[i][0] + a * change, rooms[i][1] - a * change]);
    }
    offer_completed(program, root.context, &point, |j| program.integer()[j])
}

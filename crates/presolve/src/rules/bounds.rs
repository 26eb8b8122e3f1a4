//! Bounds that one row implies.

use psa_model::Number;
use psa_projection::{Domain, Side};

use crate::program::{Activity, Column, Outcome, WorkingModel};

/// The share of a wide domain that a cut must take to be worth following up: tighter bounds against creeping.
const WORTHWHILE_SHARE: f64 = 0.05;
/// Integer domains up to this width follow up every cut.
const NARROW_WIDTH: f64 = 1000.0;
/// Propagation does not invent bounds beyond this size, so that a diverging chain of rows cannot blow numbers up.
const LARGEST_BOUND: f64 = 1e40;
/// A continuous bound with a larger denominator is rounded outwards: exact ties against short numbers.
const LARGEST_DENOMINATOR: i32 = 1_000_000;

/// A bound on a continuous variable that is no tighter than `bound`, nearly as tight, and short.
pub(crate) fn shortened(side: Side, bound: Number) -> Number {
    let finest = Number::from(LARGEST_DENOMINATOR);
    if bound.denominator() <= finest {
        return bound;
    }
    let grid = if bound.abs() > finest { Number::ONE } else { finest };
    side.opposite().round_in(&(bound * &grid)) / grid
}

/// Whether a cut at `bound` takes enough from the domain to look at the column's rows again.
fn is_worthwhile(column: &Column, side: Side, bound: &Number) -> bool {
    let Some(old) = &column.domain[side] else { return true };
    let gain = (old - bound).to_f64().abs();
    match column.domain.width().map(|width| width.to_f64()) {
        Some(width) => gain >= WORTHWHILE_SHARE * width || (column.integer && width <= NARROW_WIDTH),
        None => gain >= WORTHWHILE_SHARE * old.to_f64().abs().max(1.0),
    }
}

/// The bound to set for an implied one, and whether to follow it up. One that leaves a single value is kept exact.
pub(crate) fn followed_up(column: &Column, side: Side, bound: Number) -> (Number, bool) {
    if column.domain[side.opposite()].as_ref().is_some_and(|far| !side.beyond(&bound, far)) {
        return (bound, true);
    }
    let bound = shortened(side, bound);
    let worthwhile = column.domain.is_narrowed_by(side, &bound) && is_worthwhile(column, side, &bound);
    (bound, worthwhile)
}

/// The bounds that one side of a row puts on its variables, as far as they cut, rounded for integers.
pub(crate) fn cuts(
    terms: &[(usize, Number)],
    sides: &Domain,
    row_side: Side,
    activity: &Activity,
    columns: &[Column],
) -> Vec<(usize, Side, Number)> {
    let room = activity.room(sides, row_side);
    let cut = |(j, a): &(usize, Number)| {
        let (Column { domain, integer, .. }, side) = (&columns[*j], row_side.times(a));
        if let (Some(room), Some(width)) = (&room, domain.width()) {
            if a.abs() * &width <= *room {
                return None;
            } else if *integer && a.abs() > *room {
                return Some((*j, side, domain[side.opposite()].clone()?));
            }
        }
        let bound = activity.implied(sides, a, domain, side)?;
        let bound = if *integer { side.round_in(&bound) } else { bound };
        let tame = domain.is_finite() || bound.to_f64().abs() <= LARGEST_BOUND;
        (tame && domain.is_narrowed_by(side, &bound)).then_some((*j, side, bound))
    };
    terms.iter().filter_map(cut).collect()
}

/// Applies the bounds that a row implies, adds the columns to follow up to `moved`, and says whether any bound changed.
pub(super) fn tighten_bounds(
    program: &mut WorkingModel,
    i: usize,
    activity: &Activity,
    moved: &mut Vec<usize>,
) -> Outcome<bool> {
    let row = &program.rows[i];
    let sides = Side::BOTH.into_iter().filter(|&side| activity.may_cut(&row.sides, side, 1));
    let found: Vec<_> = sides.flat_map(|side| cuts(&row.terms, &row.sides, side, activity, &program.columns)).collect();
    let mut changed = false;
    for (j, side, bound) in found {
        let column = &program.columns[j];
        let (bound, worthwhile) = followed_up(column, side, bound);
        if (worthwhile || column.integer) && program.tighten(j, side, bound)? {
            changed = true;
            moved.extend(worthwhile.then_some(j));
        }
    }
    Ok(changed)
}

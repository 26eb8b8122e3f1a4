//! The least change of one side that ends a conflict.

use std::time::Duration;

use psa_model::{Model, Number};

use super::inquiry::{Inquiry, Side, press, with_side};
use super::part::Part;
use crate::Outcome;
use crate::study::Unfinished;

/// The solves of the whole model may take this many times the inquiry's patience together. More says more often whether
/// the model is mended, and keeps the conflict waiting.
const WHOLE_PATIENCE: u32 = 40;

/// A new side for one row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The row's position in the model.
    pub row: usize,
    /// Which side moves.
    pub side: Side,
    /// Where to.
    pub to: Number,
    /// Whether the whole model is known to have a point then. If so, no smaller change of one side gives it one.
    /// If not, this is the least that ends the conflict, and the model may have others.
    pub mends_model: bool,
}

/// Where a side must move for a model to have a point: `Some(None)` if nowhere will do, and `None` if that is not found.
fn reach(
    inquiry: &Inquiry,
    model: &Model,
    row: usize,
    side: Side,
    cap: Option<Duration>,
) -> Result<Option<Option<Number>>, Unfinished> {
    let mut open = with_side(model, row, side, None);
    press(&mut open, &model.rows()[row].terms, side);
    Ok(inquiry.try_solve(&open, cap)?.map(|outcome| match outcome {
        Outcome::Optimal(nearest) => Some(nearest.objective().clone()),
        _ => None,
    }))
}

/// `rows` are the positions in the whole model of the rows of `part`.
pub(super) fn least_repair(inquiry: &Inquiry, part: &Part, rows: &[usize]) -> Result<Option<Repair>, Unfinished> {
    let whole = inquiry.model;
    let size = |repair: &Repair| repair.side.of(&whole.rows()[repair.row]).map(|from| (&repair.to - from).abs());
    let mut local = Vec::new();
    for (place, &row) in rows.iter().enumerate() {
        for side in Side::BOTH.into_iter().filter(|side| side.of(&whole.rows()[row]).is_some()) {
            if inquiry.limit().is_some() {
                return Ok(None);
            }
            let Some(to) = reach(inquiry, &part.model, place, side, Some(WHOLE_PATIENCE * inquiry.patience))? else {
                return Ok(None);
            };
            local.extend(to.map(|to| Repair { row, side, to, mends_model: false }));
        }
    }
    local.sort_by_key(size);

    // What mends the model ends the conflict too, so each of those is a bound on the change of its side.
    let (deadline, mut best) = (inquiry.clock.elapsed() + WHOLE_PATIENCE * inquiry.patience, None::<Repair>);
    for repair in &local {
        if best.as_ref().is_some_and(|best| size(best) <= size(repair)) {
            break;
        }
        let left = deadline.saturating_sub(inquiry.clock.elapsed());
        let Some(to) = reach(inquiry, whole, repair.row, repair.side, Some(left))? else {
            return Ok(local.first().cloned());
        };
        let found = to.map(|to| Repair { to, mends_model: true, ..repair.clone() });
        best = best.into_iter().chain(found).min_by_key(size);
    }
    Ok(best.or(local.first().cloned()))
}

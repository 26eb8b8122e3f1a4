//! Cover inequalities, lifted by Letchford and Souli's rule.
//!
//! A cover is a set of 0-1 items that do not all fit. Cap their weights at the one value for which they fit exactly.
//! An item heavier than the h heaviest capped weights together then displaces h of the cover's items.

use psa_model::Number;

use super::inequality::{Inequality, short};
use super::recipe::{Recipe, Rule};
use super::sketch::{Sketch, Sum};
use super::space::Space;

/// A cover that the LP optimum obeys by up to this much is still worked out, since lifting may break it.
const NEAR: f64 = 0.1;

/// The recipe of a sum's cover, if that is nearly broken. The sketch is of the sum times `sign`.
pub(super) fn recipe(space: &Space, sum: &Sum, sketch: &Sketch, sign: f64) -> Option<Recipe> {
    let (mut room, mut items) = (sketch.side, Vec::new());
    for term in &sketch.terms {
        room -= if term.coefficient < 0.0 { term.coefficient * term.width } else { 0.0 };
        let value = if term.coefficient < 0.0 { term.width - term.value } else { term.value };
        items.extend((term.integer && term.width == 1.0 && value > 0.0).then_some((value, term.coefficient.abs())));
    }
    if !(room > 0.0 && room.is_finite()) || items.iter().all(|item| item.1 == items[0].1) {
        return None;
    }
    items.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut total = 0.0;
    let size = 1 + items.iter().position(|item| {
        total += item.1;
        total > room * (1.0 + 1e-9)
    })?;
    let heaviest = items[..size].iter().map(|item| item.1).fold(0.0, f64::max);
    let lifted: f64 = items[size..].iter().map(|item| item.0 * (item.1 / heaviest).floor()).sum();
    let violation = 1.0 + lifted - items[..size].iter().map(|item| 1.0 - item.0).sum::<f64>();
    let promise = violation.max(0.01) / (size as f64).sqrt();
    (violation > -NEAR).then(|| Recipe { multipliers: sum.multipliers(space, sign), rule: Rule::Cover, promise })
}

/// A lifted cover of the items that the LP optimum takes most of.
pub(super) fn lift(space: &Space, mut base: Inequality) -> Option<Inequality> {
    let is_item = |axis: usize| space.axes[axis].integer && space.axes[axis].domain.is_binary();
    for place in 0..base.terms.len() {
        if base.terms[place].coefficient.is_negative() {
            base.complement(space, place)?;
        }
    }
    // No term is negative now, so any may be left out.
    let (mut terms, room) = (base.terms, Some(base.side).filter(Number::is_positive)?);
    terms.retain(|term| is_item(term.axis));
    terms.iter().try_fold(Number::ONE, |step, term| short(step.gcd(&term.coefficient)))?;
    terms.sort_by(|a, b| b.value.total_cmp(&a.value).then_with(|| b.coefficient.cmp(&a.coefficient)));
    let mut total = Number::ZERO;
    let size = 1 + terms.iter().take_while(|term| term.value > 0.0).position(|term| {
        total += &term.coefficient;
        total > room
    })?;

    let mut weights: Vec<&Number> = terms[..size].iter().map(|term| &term.coefficient).collect();
    weights.sort();
    let (mut left, mut light) = (room, 0);
    while weights[light] * Number::from(size - light) <= left {
        left -= weights[light];
        light += 1;
    }
    let cap = left / Number::from(size - light);
    let capped = weights.iter().rev().map(|&weight| weight.min(&cap));
    let sums: Vec<Number> = capped
        .scan(Number::ZERO, |sum, weight| {
            *sum += weight;
            Some(sum.clone())
        })
        .collect();
    for (place, term) in terms.iter_mut().enumerate() {
        let displaced = sums.partition_point(|sum| *sum < term.coefficient);
        term.coefficient = Number::from(displaced.max(usize::from(place < size)));
    }
    Some(Inequality { terms, side: Number::from(size - 1) })
}

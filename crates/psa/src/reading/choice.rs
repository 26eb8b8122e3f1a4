//! Which reading is solved, where computed rows of continuous variables leave two, or a checkpoint has chosen one.

use psa_meant::{Meant, read_as, without_bounds_from_1e30};
use psa_model::{Model, Number, Solution};

use super::{Clock, linear};
use crate::long_runs::fingerprint;
use crate::{Outcome, Reading};

/// Widening by rounding errors moves an LP's optimum by far less than one part in this many. A larger move shows that
/// the digits cut off a part of the model.
const PARTS: i64 = 1_000_000;

pub enum Plan<'a> {
    First(Meant<'a>),
    /// `origin` is the fingerprint of the first reading, if checkpoints need it.
    Wider {
        wider: Meant<'a>,
        origin: Option<String>,
    },
    /// A checkpoint is about the model's digits.
    Digits(Model),
}

pub fn plan<'a>(written: &'a Model, first: Meant<'a>, clock: &Clock) -> Plan<'a> {
    let Some(saved) = &clock.settings.resume else {
        // A linear program is its own relaxation, so its solve comes first and serves as half of the comparison.
        let wider = (!is_continuous(first.model())).then(|| wider_for_relaxation(written, &first, clock)).flatten();
        return match wider {
            Some(wider) => Plan::Wider { wider, origin: origin(&first, clock) },
            None => Plan::First(first),
        };
    };
    let is_saved = |model: &Model| fingerprint_of(model, clock).is_some_and(|print| print == saved.fingerprint());
    if is_saved(first.model()) {
        return Plan::First(first);
    }
    if let Some(wider) = first.wider().filter(|wider| is_saved(wider.model())) {
        return Plan::Wider { wider, origin: origin(&first, clock) };
    }
    // A tolerance asks for another model, which an older run cannot have been about.
    let may_be_older = clock.settings.reading == Reading::meant();
    let digits =
        [written.clone(), without_bounds_from_1e30(written)].into_iter().find(|model| may_be_older && is_saved(model));
    digits.map_or(Plan::First(first), Plan::Digits)
}

/// The wider reading and the first one's fingerprint, if the first one's outcome is due to its digits.
pub fn after<'a>(
    written: &Model,
    first: &Meant<'a>,
    outcome: &Outcome,
    clock: &Clock,
) -> Option<(Meant<'a>, Option<String>)> {
    let wider = match outcome {
        Outcome::Infeasible => first.wider(),
        Outcome::Optimal(_) if first.spares_an_equation() && is_continuous(first.model()) => {
            first.wider().filter(|wider| is_cut_off(written, outcome, wider, clock))
        }
        _ => None,
    };
    Some((wider?, origin(first, clock)))
}

/// The wider reading, if the digits of computed equations cut off a part of the LP relaxation.
pub fn wider_for_relaxation<'a>(written: &Model, first: &Meant<'a>, clock: &Clock) -> Option<Meant<'a>> {
    let wider = first.spares_an_equation().then(|| first.wider())??;
    is_cut_off(written, &relaxed(first.model(), clock)?, &wider, clock).then_some(wider)
}

/// Whether the relaxation, whose outcome by the digits is `narrow`, gains by the wider reading for want of those digits.
///
/// A row is widened for the largest values that its variables may take, and an optimum with small values can spend that
/// room on the objective. So a gain counts only if it stays when the widening is sized for the values at hand.
fn is_cut_off(written: &Model, narrow: &Outcome, wider: &Meant, clock: &Clock) -> bool {
    let Some(wide) = relaxed(wider.model(), clock).filter(|wide| differ(narrow, wide)) else { return false };
    let (Outcome::Optimal(one), Outcome::Optimal(other)) = (narrow, &wide) else { return true };
    let boxed = boxed_around(written, [one, other]);
    let fitted = read_as(&boxed, &clock.settings.reading).wider();
    fitted.and_then(|fitted| relaxed(fitted.model(), clock)).is_some_and(|fitted| differ(narrow, &fitted))
}

/// The model with whole bounds that leave each variable twice the size that it has in these points.
fn boxed_around(model: &Model, points: [&Solution; 2]) -> Model {
    let mut boxed = model.clone();
    for (j, variable) in boxed.variables_mut().iter_mut().enumerate().filter(|(_, variable)| !variable.semi) {
        let [one, other] = points.map(|point| point.values()[j].abs());
        let size = (one.max(other) * Number::from(2)).ceil() + Number::ONE;
        variable.lower = variable.lower.take().into_iter().chain([-&size]).max();
        variable.upper = variable.upper.take().into_iter().chain([size]).min();
    }
    boxed
}

fn differ(narrow: &Outcome, wide: &Outcome) -> bool {
    match (narrow, wide) {
        (Outcome::Optimal(narrow), Outcome::Optimal(wide)) => {
            (narrow.objective() - wide.objective()).abs() * Number::from(PARTS) > narrow.objective().abs() + Number::ONE
        }
        (Outcome::Infeasible, Outcome::Optimal(_)) => true,
        (Outcome::Infeasible | Outcome::Optimal(_), Outcome::Unbounded) => true,
        _ => false,
    }
}

fn relaxed(model: &Model, clock: &Clock) -> Option<Outcome> {
    let mut relaxation = linear::rewritten(model, clock).ok()?.into_owned();
    relaxation.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
    clock.solve_aside(&relaxation)
}

fn is_continuous(model: &Model) -> bool {
    model.is_linear() && model.variables().iter().all(|variable| !variable.integer)
}

fn origin(first: &Meant, clock: &Clock) -> Option<String> {
    clock.settings.checkpoint_every.and_then(|_| fingerprint_of(first.model(), clock))
}

fn fingerprint_of(model: &Model, clock: &Clock) -> Option<String> {
    linear::rewritten(model, clock).ok().map(|linear| fingerprint(&linear))
}

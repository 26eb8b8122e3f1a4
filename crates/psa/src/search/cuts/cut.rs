//! A cut in the program's own variables, with small whole coefficients.

use psa_model::{Number, Row, Var};

use super::inequality::{Inequality, short};
use super::space::{Form, Space};

/// No coefficient is larger. Cuts of cuts would otherwise grow without end, and spoil the floating-point simplex.
const LARGEST: i64 = 1 << 20;
/// A term that can move the scaled sum by no more than this is dropped.
const NEGLIGIBLE: f64 = 16.0;
/// A cut must pass the LP optimum by this distance.
const LEAST_EFFICACY: f64 = 1e-4;

pub(super) struct Cut {
    pub row: Row,
    /// The distance by which it cuts off the LP optimum.
    pub efficacy: f64,
    /// Its unit normal.
    pub normal: Vec<(usize, f64)>,
}

impl Cut {
    /// `None` if the inequality does not cut off the LP optimum.
    pub fn new(space: &Space, inequality: &Inequality, scratch: &mut Form) -> Option<Cut> {
        let activity: f64 = inequality.terms.iter().map(|term| term.coefficient.to_f64() * term.value).sum();
        if activity <= inequality.side.to_f64() {
            return None;
        }
        let side = inequality.expand(space, scratch)?;
        let mut terms: Vec<(Var, Number)> = scratch.terms().map(|(j, a)| (Var::at(j), a.clone())).collect();
        terms.sort_by_key(|term| term.0);
        let mut side = shorten(space, &mut terms, side)?;
        terms.retain(|term| !term.1.is_zero());
        (terms.len() <= space.longest_cut()).then_some(())?;
        if terms.iter().all(|term| space.axes[term.0.index()].integer) {
            side = side.floor();
        } else if let grid = Number::from(LARGEST)
            && side.denominator() > grid
        {
            side = (side * &grid).ceil() / grid;
        }
        let norm = terms.iter().map(|term| term.1.to_f64().powi(2)).sum::<f64>().sqrt();
        let normal: Vec<(usize, f64)> = terms.iter().map(|(var, a)| (var.index(), a.to_f64() / norm)).collect();
        let efficacy = normal.iter().map(|&(j, a)| a * space.axes[j].value).sum::<f64>() - side.to_f64() / norm;
        (efficacy.is_finite() && efficacy > LEAST_EFFICACY).then(|| Cut {
            row: Row::new(terms, None, Some(side)),
            efficacy,
            normal,
        })
    }
}

/// Scales the terms to small integers, and returns a side for which the inequality still holds. What rounding adds to
/// a term, it adds to the side at the variable's worst bound.
fn shorten(space: &Space, terms: &mut [(Var, Number)], side: Number) -> Option<Number> {
    let largest = terms.iter().map(|term| term.1.abs()).max()?;
    let finest = &largest / Number::from(LARGEST);
    let step = terms.iter().try_fold(Number::ZERO, |step, term| Some(step.gcd(&term.1)).filter(|step| *step >= finest));
    if let Some(step) = step {
        terms.iter_mut().for_each(|term| term.1 /= &step);
        return Some(side / step);
    }
    // A whole step keeps whole numbers on the fast path.
    let step = if finest.to_f64() > LARGEST as f64 { finest.ceil() } else { finest };
    let (mut side, float_step) = (side, step.to_f64());
    for (var, a) in terms {
        let (axis, scaled) = (&space.axes[var.index()], a.to_f64() / float_step);
        let [below, above] = axis.room;
        let whole = match scaled - scaled.floor() {
            _ if (scaled - scaled.round()).abs() < 1e-9 => scaled.round(),
            _ if scaled.abs() * (below + above) < NEGLIGIBLE => 0.0,
            fraction if fraction * below <= (1.0 - fraction) * above => scaled.floor(),
            _ => scaled.ceil(),
        };
        let whole = Number::from_f64_exact(whole)?;
        let added = &whole * &step - &*a;
        let worst = if added.is_positive() { &axis.domain.upper } else { &axis.domain.lower };
        side = short(side + worst.as_ref()? * added)?;
        *a = whole;
    }
    Some(side / step)
}

//! A cut in the program's own variables, with small whole coefficients.

use psa_model::{Number, Row, Var};

use super::inequality::Inequality;
use super::space::{Form, Space};

/// No coefficient is larger. Cuts of cuts would otherwise grow without end, and spoil the floating-point simplex.
const LARGEST: i64 = 1 << 20;
/// But where the objective has no step, a cut stays exact up to here. What shortening gives away would keep the bound a
/// hair over the optimum, and only rationals can split on that.
const LARGEST_EXACT: i64 = 1 << 40;
/// The side of a cut whose coefficients were rounded is a multiple of one part in this many.
const SIDE_GRID: f64 = 16.0;
/// With coefficients beyond this factor of 1, scaling could overflow.
const WILD: f64 = 1e100;
/// A term that can move the scaled sum by no more than this is dropped.
const NEGLIGIBLE: f64 = 16.0;
/// A cut must pass the LP optimum by this distance.
pub(super) const LEAST_EFFICACY: f64 = 1e-6;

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
        let (mut side, mut terms) = (inequality.expand(space, scratch)?, Vec::new());
        for (j, a) in scratch.terms() {
            match space.axes[j].domain.single() {
                Some(value) => side -= a * value,
                None => terms.push((Var::at(j), a.clone())),
            }
        }
        terms.sort_by_key(|term| term.0);
        let mut side = shorten(space, &mut terms, side)?;
        terms.retain(|term| !term.1.is_zero());
        (terms.len() <= space.longest_cut()).then_some(())?;
        if terms.iter().all(|term| space.axes[term.0.index()].integer) {
            side = side.floor();
        } else if let grid = Number::from(LARGEST_EXACT)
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
    let finest = &largest / Number::from(if space.program.is_discrete() { LARGEST } else { LARGEST_EXACT });
    let step = terms.iter().try_fold(Number::ZERO, |step, term| Some(step.gcd(&term.1)).filter(|step| *step >= finest));
    if let Some(step) = step {
        terms.iter_mut().for_each(|term| term.1 /= &step);
        return Some(side / step);
    }
    // Dividing by a power of two rounds nothing.
    let largest = Some(largest.to_f64()).filter(|largest| (1.0 / WILD..WILD).contains(largest))?;
    let step = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits()) / (LARGEST / 2) as f64;
    let (mut growth, mut size) = (0.0, 1.0);
    for (var, a) in terms.iter_mut() {
        let (axis, scaled) = (&space.axes[var.index()], a.to_f64() / step);
        let [below, above] = axis.room;
        let whole = match scaled - scaled.floor() {
            _ if (scaled - scaled.round()).abs() < 1e-9 => scaled.round(),
            _ if scaled.abs() * (below + above) < NEGLIGIBLE => 0.0,
            fraction if fraction * below <= (1.0 - fraction) * above => scaled.floor(),
            _ => scaled.ceil(),
        };
        // The true coefficient is within this of `scaled`, so the true addition lies between these two.
        let error = 2.0 * f64::EPSILON * (scaled.abs() + 1.0);
        let additions = [whole - scaled - error, whole - scaled + error];
        let worst = additions.into_iter().flat_map(|added| axis.ends.map(|end| added * end)).fold(f64::MIN, f64::max);
        (growth, size, *a) = (growth + worst, size + worst.abs(), Number::from(whole as i64));
    }
    // The factor covers the rounding of the bounds, of the products and of their sum.
    let growth = (growth + (terms.len() + 8) as f64 * f64::EPSILON * size).next_up();
    let side = (side.to_f64_up() / step).next_up();
    Number::from_f64_exact(((side + growth).next_up() * SIDE_GRID).ceil() / SIDE_GRID)
}

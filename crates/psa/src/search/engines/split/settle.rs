//! Settles one node in rationals.

use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt, Settled};
use psa_simplex::engine::Basis;

use crate::search::window::{Window, middle_if_wide};

/// Floats take a value this near an integer for that integer.
const HAIR: f64 = 1e-7;

pub(super) enum Verdict {
    /// The node holds no point of use that has not been offered.
    Closed,
    /// It is the union of `variable <= at` and `variable >= at + 1`, and neither is all of it.
    /// `hairs` are other integers, with their values, that are fractional by too little for floats to see.
    Split { variable: usize, at: Number, hairs: Vec<(usize, Number)> },
}

/// Whether a path is so long that splits next to the LP optimum must be crawling through a wide domain.
#[inline]
pub(super) fn is_crawling(depth: usize, variables: usize) -> bool {
    depth > 32 + 2 * variables
}

/// `lp` is the window's relaxation within `domains`.
pub(super) fn settle(
    window: &Window,
    lp: &mut ExactLp,
    domains: &[Domain],
    start: Option<&Basis>,
    depth: usize,
) -> Result<Verdict, Halt> {
    let Settled::Optimal(vertex) = lp.solve(start, &|| window.context.poll(None).is_err())? else {
        return Ok(Verdict::Closed);
    };
    let integers = || (0..domains.len()).filter(|&j| window.program.integer()[j]);
    let distance =
        |j: usize| (&vertex.point[j] - vertex.point[j].floor()).min(vertex.point[j].ceil() - &vertex.point[j]);
    let fractional =
        integers().filter(|&j| !vertex.point[j].is_integer()).max_by_key(|&j| (window.priority(j), distance(j)));
    if fractional.is_none() {
        window.offer(&vertex.point)?;
    }
    // An integral optimum still leaves the node open when the K best are wanted.
    let variable = fractional.or_else(|| integers().find(|&j| domains[j].is_open()));
    let Some(variable) = variable.filter(|_| window.level().admits(&vertex.value)) else { return Ok(Verdict::Closed) };
    let (lower, upper) = domains[variable].ends().expect("a window's domains are finite");
    let middle = middle_if_wide(lower, upper).filter(|_| is_crawling(depth, domains.len()));
    let at = middle.unwrap_or_else(|| vertex.point[variable].floor());
    let hairs = integers().filter(|&j| j != variable && !vertex.point[j].is_integer() && distance(j).to_f64() < HAIR);
    Ok(Verdict::Split {
        variable,
        at: at.min(upper - Number::ONE),
        hairs: hairs.map(|j| (j, vertex.point[j].clone())).collect(),
    })
}

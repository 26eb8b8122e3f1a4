//! What the rows make of a window's ranges, before it is reduced.

use psa_model::Number;
use psa_projection::{Domain, Level, Literal, Propagator};

use super::Root;

/// The domains after propagation. `None` if they are proven to hold no point at the level.
pub(super) fn tightened(root: &Root, domains: &[Domain], level: &Level) -> Option<Vec<Domain>> {
    let (program, mut domains) = (root.program, domains.to_vec());
    let Some((network, floats)) = root.network().zip(root.relaxation.floats.as_ref()) else { return Some(domains) };
    let mut propagator = Propagator::new(network);
    propagator.raise_level(floats.threshold(level));
    for (j, domain) in domains.iter().enumerate().filter(|(j, _)| program.integer()[*j]) {
        let (lower, upper) = domain.ends().expect("the swept program is bounded");
        propagator.assume(Literal::at_least(j, lower.to_f64_down().ceil()));
        propagator.assume(Literal::at_most(j, upper.to_f64_up().floor()));
    }
    let time = propagator.time();
    propagator.propagate().then_some(())?;
    for j in propagator.since(time).map(Literal::variable).filter(|&j| program.integer()[j]) {
        let (lower, upper) = propagator.bounds(j);
        domains[j] = Domain::between(lower as i64, upper as i64);
    }

    // A continuous variable takes exact bounds, from the rows in which nothing else is open.
    for row in if program.is_pure() { &[] } else { program.rows() } {
        let mut open = row.terms.iter().filter(|term| domains[term.0.index()].is_open());
        if let (Some((var, a)), None) = (open.next(), open.next())
            && !program.integer()[var.index()]
        {
            let fixed = row.terms.iter().filter_map(|(var, a)| Some(a * domains[var.index()].single()?));
            let mut sides = Domain { lower: row.lower.clone(), upper: row.upper.clone() };
            sides.subtract(&fixed.sum::<Number>());
            domains[var.index()] =
                Some(domains[var.index()].intersection(&sides.divided(a))).filter(|x| !x.is_empty())?;
        }
    }
    Some(domains)
}

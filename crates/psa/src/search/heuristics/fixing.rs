//! Fix and propagate: a first point from the LP optimum, with no further LP but one for the continuous variables.

use std::cmp::Reverse;

use psa_projection::{Halt, Literal, Network, Propagator};

use super::complete::offer_completed;
use crate::search::window::Root;

/// A value this far over an integer is rounded up by the bold order.
const BOLD: f64 = 1e-6;

/// The order in which variables are fixed, and to what.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// Those in the most rows first, each to the nearest integer.
    Busy,
    /// The largest fractions first, upward.
    Bold,
    /// Each as near to its lower bound as it can be, and as near to its upper.
    Low,
    High,
}

impl Order {
    pub const ALL: [Order; 4] = [Order::Busy, Order::Bold, Order::Low, Order::High];

    /// The variables with their targets.
    fn targets(self, root: &Root, network: &Network) -> Vec<(usize, f64)> {
        let point = &root.relaxation.point;
        let target = |j: usize| match self {
            Order::Busy => point[j].round(),
            Order::Bold => (point[j] - BOLD).ceil(),
            Order::Low => f64::MIN,
            Order::High => f64::MAX,
        };
        let mut targets: Vec<_> = (0..point.len()).filter(|&j| root.is_decision(j)).map(|j| (j, target(j))).collect();
        match self {
            Order::Busy => targets.sort_by_cached_key(|&(j, _)| Reverse(network.neighbours(j).count())),
            Order::Bold => targets.sort_by_cached_key(|&(j, to)| (to == 0.0, (to - point[j]).abs().to_bits())),
            Order::Low => targets.sort_by(|a, b| point[a.0].total_cmp(&point[b.0])),
            Order::High => targets.sort_by(|a, b| point[b.0].total_cmp(&point[a.0])),
        }
        targets
    }
}

/// Offers the point that an order leads to, unless some variable has no value left or it takes over `work_limit`. A value
/// that propagation refutes is left for the next one.
pub(super) fn fix_and_propagate(root: &Root, order: Order, work_limit: f64) -> Result<(), Halt> {
    let Some(network) = root.network() else { return Ok(()) };
    let (mut propagator, mut spent) = (Propagator::new(network), 0.0);
    for (j, target) in order.targets(root, network) {
        loop {
            spent += propagator.take_work() + 30.0;
            if !propagator.propagate() || spent > work_limit {
                return Ok(());
            }
            let ((lower, upper), depth) = (propagator.bounds(j), propagator.depth());
            if lower == upper {
                break;
            }
            let value = target.clamp(lower, upper);
            propagator.decide();
            propagator.assume(Literal::at_least(j, value));
            propagator.assume(Literal::at_most(j, value));
            if !propagator.propagate() {
                propagator.undo_to(depth);
                propagator.assume(if value < upper {
                    Literal::at_least(j, value + 1.0)
                } else {
                    Literal::at_most(j, value - 1.0)
                });
                root.context.poll(None)?;
            }
        }
    }
    let values: Vec<f64> = (0..root.program.variables()).map(|j| propagator.bounds(j).0).collect();
    offer_completed(root.program, root.context, &values, |j| root.is_decision(j))
}

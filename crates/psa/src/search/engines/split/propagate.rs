//! Propagation at the nodes of a split, and the nogoods that its dead ends leave.

use psa_projection::{Literal, NodeLp};

use super::branch::Bounds;
use super::inference::Inference;
use super::worker::Worker;
use crate::search::context::Prune;

/// A worker gives inference up once that has taken this much work, which is so many times that of its LPs, and has closed
/// less than this share of the nodes. Sooner is faster on small programs, and loses more where propagation is what counts.
const TRIAL_WORK: f64 = 3e6;
const MOST_OVERHEAD: f64 = 2.0;
const LEAST_CLOSED: f64 = 0.15;

/// The work of a node beside its pivots and its propagation, for each variable and row: proofs, copies and scans.
const NODE_OVERHEAD: f64 = 6.0;

impl<L: NodeLp> Worker<'_, L> {
    /// Narrows the node's box and its LP by propagation. Returns `false` if the node holds no point at the level.
    #[inline(never)]
    pub fn propagate(&mut self) -> bool {
        let Some(mut inference) = self.inference.take() else { return true };
        let Inference { propagator, taken, changed, longest, work, nodes, closed } = &mut *inference;
        let is_open = propagator.propagate();
        if is_open {
            changed.clear();
            for j in propagator.since(*taken).map(Literal::variable) {
                let ((lower, upper), old) = (propagator.bounds(j), self.bounds(j));
                if self.priorities[j] > 0 && (lower > old.lower || upper < old.upper) {
                    self.narrow_box(Bounds { lower, upper, ..old });
                    changed.push(j as u32);
                }
            }
            *taken = propagator.time();
            if !changed.is_empty() {
                let variables = self.priorities.len();
                self.lp.narrow_to(changed, &self.prover.lower[..variables], &self.prover.upper[..variables]);
                self.evidence.pruned(Prune::Propagation, changed.len());
            }
        } else if *longest > 0 {
            propagator.learn(*longest);
        }
        let spent = propagator.take_work();
        self.unpolled += spent + NODE_OVERHEAD * (self.priorities.len() + self.lp.rows()) as f64;
        (*work, *nodes, *closed) = (*work + spent, *nodes + 1.0, *closed + f64::from(!is_open));
        let lp_work = (self.lp.pivots() as f64 + *nodes) * self.lp.pivot_work();
        if *work < TRIAL_WORK.max(MOST_OVERHEAD * lp_work) || *closed > LEAST_CLOSED * *nodes {
            self.inference = Some(inference);
        }
        is_open
    }

    /// Learns from the multipliers in the prover, which have closed the node.
    #[inline(never)]
    pub fn learn_from_multipliers(&mut self) {
        if let Some(inference) = self.inference.as_mut().filter(|inference| inference.longest > 0) {
            inference.propagator.learn_from(self.window.relaxation.simplex.kernel, &mut self.prover, inference.longest);
        }
    }
}

//! The node order for programs that windows fit badly: the best bound first, and a plunge from each node that is taken.

use std::sync::Arc;

use psa_projection::NodeLp;
use psa_simplex::engine::Warm;

use super::branch::{Ancestry, Bounds, Branch, Node, Pending};
use super::node_queue::Task;
use super::ranked::Ranked;
use super::worker::Worker;

/// A plunge goes on down while its LP is within this share of the gap from the best open node's, and back up within the
/// second. More finds points sooner and starts warm more often, and visits more nodes that a better point would prune.
const DOWNWARD_SHARE: f64 = 0.5;
const BACKWARD_SHARE: f64 = 0.15;
/// It goes back up so many times at most, while another node is better.
const MOST_BACKTRACKS: usize = 10;
/// It makes at least so many pivots, since moving to another node costs a part of that.
const LEAST_PIVOTS: u64 = 50;
/// A bound of a waiting node's path counts for this many bytes, with its copies for a checkpoint.
const BYTES_PER_BOUND: usize = 100;

impl<L: NodeLp> Worker<'_, L> {
    /// An open node as any thread can take it. So many share its path.
    fn task(
        &mut self,
        node: Node,
        ancestry: Ancestry,
        arrival: Option<Branch>,
        lp: Option<L::Saved>,
        sharing: usize,
    ) -> Task {
        let warm = lp.as_ref().filter(|_| self.style.is_ranked).and_then(L::warm);
        if let Some(saved) = lp {
            self.lp.discard(saved);
        }
        if !self.style.is_ranked {
            return Task::Box(node);
        }
        let bytes =
            size_of::<Ranked>() + warm.as_ref().map_or(0, Warm::bytes) + BYTES_PER_BOUND * node.path.len() / sharing;
        let waits = self.queue.best_objective().is_some();
        Task::Ranked(Box::new(Ranked { node, ancestry, arrival, warm, bytes, waits }))
    }

    pub fn pending_task(&mut self, pending: Pending<L::Saved>, path: &Arc<[Bounds]>, sharing: usize) -> Task {
        let arrival = Some(pending.branch).filter(|branch| branch.distance != 0.0);
        self.task(pending.node(path), pending.ancestry, arrival, pending.lp, sharing)
    }

    /// The node that it has entered and not yet solved.
    pub fn own_task(&mut self, path: &Arc<[Bounds]>, sharing: usize) -> Task {
        let (node, arrival) = (Node::at_end_of(path.clone(), self.weight), self.arrival.map(|arrival| arrival.0));
        let saved = if self.style.is_ranked { self.lp.save() } else { None };
        self.task(node, self.ancestry, arrival, saved, sharing)
    }

    /// Whether to leave the node that it has just entered, on the way down or back up, for the best that is open.
    #[inline(never)]
    pub fn is_plunge_over(&mut self, has_backtracked: bool) -> bool {
        let Some(waiting) = self.queue.best_objective() else { return false };
        let (own, best) = (self.ancestry.objective, self.highest_pending().max(waiting));
        let share = match has_backtracked {
            false => DOWNWARD_SHARE,
            true if self.plunge.backtracks <= MOST_BACKTRACKS => BACKWARD_SHARE,
            true => 0.0,
        };
        // Nodes between the same two levels are pruned by the same points, so their order makes no difference.
        let step = self.floats.objective_scale();
        let levels = |objective: f64| ((objective - self.cutoff) / step).floor();
        let is_tied = self.window.program.is_discrete() && levels(own) >= levels(best);
        own < best - (share * (best - self.cutoff)).max(self.floats.margin(best))
            && !is_tied
            && self.lp.pivots() >= self.plunge.first_pivot + LEAST_PIVOTS
    }
}

//! The node order for programs that windows fit badly: the best bound first, and a plunge from each node that is taken.

use std::cmp::Ordering;
use std::sync::Arc;

use psa_projection::NodeLp;
use psa_simplex::engine::Warm;

use super::branch::{Ancestry, Branch, Pending};
use super::node_queue::{Bounds, Node, Task};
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

/// An open node that waits its turn.
pub(super) struct Ranked {
    pub node: Node,
    pub ancestry: Ancestry,
    pub arrival: Option<Branch>,
    pub warm: Option<Warm>,
    pub bytes: usize,
}

impl Ord for Ranked {
    fn cmp(&self, other: &Ranked) -> Ordering {
        self.ancestry.objective.total_cmp(&other.ancestry.objective).then(self.node.length.cmp(&other.node.length))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Ranked) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Ranked) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}

/// Where the present plunge began.
#[derive(Clone, Copy, Default)]
pub(super) struct Plunge {
    pub first_pivot: u64,
    pub backtracks: usize,
}

impl<L: NodeLp> Worker<'_, L> {
    /// A postponed subtree as any thread can take it. So many share its path.
    pub fn task(&mut self, pending: Pending<L::Saved>, path: &Arc<[Bounds]>, sharing: usize) -> Task {
        let (node, is_ranked) = (pending.node(path), self.style.best_first);
        let warm = pending.lp.as_ref().filter(|_| is_ranked).and_then(L::warm);
        if let Some(saved) = pending.lp {
            self.lp.discard(saved);
        }
        if !is_ranked {
            return Task::Box(node);
        }
        let bytes = size_of::<Ranked>() + warm.as_ref().map_or(0, Warm::bytes) + BYTES_PER_BOUND * path.len() / sharing;
        let arrival = Some(pending.branch).filter(|branch| branch.distance != 0.0);
        Task::Ranked(Box::new(Ranked { node, ancestry: pending.ancestry, arrival, warm, bytes }))
    }

    /// The same for the node that it has entered and not yet solved.
    pub fn own_task(&mut self, path: &Arc<[Bounds]>, sharing: usize) -> Task {
        let node = Node::at_end_of(path.clone(), self.weight);
        if !self.style.best_first {
            return Task::Box(node);
        }
        let saved = self.lp.save();
        let warm = saved.as_ref().and_then(L::warm);
        if let Some(saved) = saved {
            self.lp.discard(saved);
        }
        let bytes = size_of::<Ranked>() + warm.as_ref().map_or(0, Warm::bytes) + BYTES_PER_BOUND * path.len() / sharing;
        let arrival = self.arrival.map(|arrival| arrival.0);
        Task::Ranked(Box::new(Ranked { node, ancestry: self.ancestry, arrival, warm, bytes }))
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

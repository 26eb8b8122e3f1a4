//! What a search in the order of the bounds keeps: its waiting nodes, and its present plunge.

use std::cmp::Ordering;

use psa_simplex::engine::Warm;

use super::branch::{Ancestry, Branch, Node};

/// An open node with a bound.
pub(super) struct Ranked {
    pub node: Node,
    pub ancestry: Ancestry,
    pub arrival: Option<Branch>,
    pub warm: Option<Warm>,
    pub bytes: usize,
    /// Whether it joins the waiting nodes, or is searched next: while the search is depth first, or their memory is full.
    pub waits: bool,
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

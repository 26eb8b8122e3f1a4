//! The purposes of a split: a proof, a search for points, or a dive.

use crate::search::context::{Context, Evidence};

/// How a dive chooses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rule {
    /// The variable nearest to its next integer goes up. In a partition, that settles the most.
    Up,
    /// The variable nearest to an integer goes there.
    Nearest,
    /// The variable whose two sides differ most in their pseudo-costs goes to the cheap one.
    Cheap,
    /// The variable nearest to its value in the incumbent goes towards that.
    Guided,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dive {
    pub rule: Rule,
    pub seed: u64,
}

/// A search of a knapsack that fixes a variable once its flip would cost more than a share of a node's budget.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Hunt {
    pub share: f64,
    pub seed: u64,
}

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It refutes a level. It reports its progress, pauses when asked, and uses all threads once that pays.
    Proof,
    /// It only looks for points.
    Heuristic,
    /// It looks for one point, and gives up after a few dead ends.
    Dive(Dive),
    /// It looks for points, and passes over most of the tree. It uses all threads once that pays.
    Hunt(Hunt),
}

impl Role {
    pub(super) fn evidence(self, context: Context<'_>) -> Evidence<'_> {
        if self == Role::Proof { context.evidence() } else { Evidence::default() }
    }
}

//! What the steps leave outside the lanes: their counts, and the nodes that wait.

use fearless_simd::Simd;

use crate::lanes::Lanes;
use crate::node::Node;
use crate::table::Table;

/// What a run has done.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    /// Its estimated nanoseconds.
    pub work: f64,
    /// Nodes that were split in two.
    pub splits: u64,
    /// Nodes that were proven to be under the level.
    pub prunes: u64,
    /// Their weight.
    pub closed: f64,
    /// Variables that were fixed by their reduced cost.
    pub fixings: u64,
}

/// The nodes that are not in a lane.
#[derive(Default)]
pub(crate) struct Waiting {
    /// The last is next.
    pub stack: Vec<Node>,
    /// Those that go back to the caller.
    pub undecided: Vec<Node>,
    pub spare: Vec<Node>,
}

impl Waiting {
    #[inline(always)]
    pub fn copy_of<S: Simd>(&mut self, simd: S, table: &Table, lanes: &Lanes, lane: usize) -> Node {
        let mut node = self.spare.pop().unwrap_or_else(|| Node::blank(table));
        lanes.copy(simd, lane, &mut node);
        node
    }
}

//! What the inspectors of one sweep are made from.

use std::cell::RefCell;

use super::inspection::{Cluster, Inspection};
use crate::search::context::{Levels, Method, Technique};
use crate::search::engines::split::PseudoCosts;
use crate::search::state::{Divisible, Hints};
use crate::search::window::{Root, Window};

/// An inspector that only takes the windows which it is given needs none of this. It stays on the sweep's own thread.
pub(crate) struct Shared<'a> {
    pub root: &'a Root<'a>,
    /// What an earlier run has learnt.
    pub hints: &'a Hints,
    /// What branching has learnt so far, for each of the root's variables and then their total.
    pub pseudo_costs: RefCell<PseudoCosts>,
    levels: &'a Levels<'a>,
    cluster: Option<&'a dyn Cluster>,
}

impl<'a> Shared<'a> {
    pub fn new(
        root: &'a Root<'a>,
        levels: &'a Levels<'a>,
        hints: &'a Hints,
        cluster: Option<&'a dyn Cluster>,
    ) -> Shared<'a> {
        let pseudo_costs = RefCell::new(PseudoCosts::from_hints(root.program.variables() + 1, &hints.pseudo_costs));
        Shared { root, hints, pseudo_costs, levels, cluster }
    }

    /// The method that was asked for.
    pub fn method(&self) -> Method {
        self.levels.control().options.method
    }

    /// How many of the best points are wanted. With more than one, no point may be dropped for being dominated.
    pub fn points_wanted(&self) -> usize {
        self.levels.control().options.best
    }

    /// Whether `split` may take its nodes in the order of their bounds. A cluster would have too many to report.
    pub fn may_order_nodes(&self) -> bool {
        self.root.uses(Technique::BestBound) && self.root.relaxation.starts_anywhere() && self.ranks() == 0
    }

    /// The number of other processes that search, or 0.
    pub fn ranks(&self) -> usize {
        self.levels.host.ranks()
    }

    /// Whether a host keeps the open subproblems.
    pub fn is_saved(&self) -> bool {
        self.levels.host.saves()
    }

    /// Lets `write` bring the hints up to date, if a host keeps any.
    pub fn update_hints(&self, mut write: impl FnMut(&mut Hints)) {
        self.levels.host.update_hints(&mut write);
    }

    /// Tells the host that the hints and the open subproblems are up to date.
    pub fn paused(&self) {
        self.levels.host.paused();
    }

    /// Runs the search of the inspector of this name so that a host can save it and a cluster can share it.
    pub fn inspection(&self, name: &str, window: &Window, search: Box<dyn Divisible + 'a>) -> Inspection<'a> {
        Inspection::new(self.levels, self.cluster, name, window, search)
    }
}

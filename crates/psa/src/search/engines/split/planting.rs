//! The lanes of one worker on a knapsack.

use psa_lanes::Forest;

use super::knapsack::Knapsack;
use super::role::Role;

pub(super) struct Planting<'a> {
    pub knapsack: &'a Knapsack,
    pub forest: Forest<'a>,
    pub level: i64,
    /// The nodes that the box in hand has yielded, in order.
    pub seedlings: Vec<psa_lanes::Node>,
    /// Whether that box has been split. Only then is a node planted, so none goes to and fro for ever.
    pub has_split: bool,
    pub splits: u64,
    pub boxes: u64,
}

impl<'a> Planting<'a> {
    pub fn new(knapsack: &'a Knapsack, kernel: psa_simplex::engine::Kernel, role: Role) -> Planting<'a> {
        let forest = match role {
            Role::Hunt(hunt) => Forest::hunting(&knapsack.table, kernel, hunt.share as f32),
            _ => Forest::new(&knapsack.table, kernel),
        };
        Planting { knapsack, forest, level: i64::MIN, seedlings: Vec::new(), has_split: false, splits: 0, boxes: 0 }
    }

    pub fn read_level(&mut self, level: &psa_projection::Level) {
        self.level = self.knapsack.level(level);
    }
}

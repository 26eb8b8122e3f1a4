//! Fractional variables that cost nothing, and that the rows' slack lets go to a whole value. A split on one gains
//! nothing: the switch of a big M often is such a variable.

use std::sync::Arc;

use psa_projection::{Network, NodeLp};

use crate::search::context::Technique;
use crate::search::window::Window;

/// A row that is broken by less than this share of its terms is left to the exact check.
const SATISFIED: f64 = 1e-9;
/// A worker gives it up after so many nodes in a row at which it has passed over nothing.
const PATIENCE: usize = 50;

pub(super) struct FreeRounding {
    network: Arc<Network>,
    is_free: Vec<bool>,
    point: Vec<f64>,
    /// For each constraint: its slack at the point, and the node for which that holds.
    slacks: Vec<(f64, u32)>,
    node: u32,
    failures: usize,
    /// The whole values of the fractional variables, if every one has such a value.
    pub rounded: Vec<(usize, f64)>,
}

impl FreeRounding {
    pub fn new(window: &Window, network: &Arc<Network>) -> Option<FreeRounding> {
        let program = &window.program;
        let is_free: Vec<bool> =
            program.costs().iter().zip(program.integer()).map(|(c, &whole)| whole && c.is_zero()).collect();
        (window.uses(Technique::FreeRounding) && is_free.contains(&true)).then(|| FreeRounding {
            network: network.clone(),
            point: vec![0.0; is_free.len()],
            is_free,
            slacks: vec![(0.0, 0); network.constraints()],
            node: 0,
            failures: 0,
            rounded: Vec::new(),
        })
    }

    fn slack(&mut self, constraint: usize) -> &mut f64 {
        let (slack, node) = &mut self.slacks[constraint];
        if std::mem::replace(node, self.node) != self.node {
            *slack = self.network.slack(constraint, &self.point, SATISFIED);
        }
        slack
    }

    /// Moves a variable to a whole value next to it, if the rows allow.
    fn round(&mut self, network: &Network, j: usize) -> bool {
        let value = self.point[j];
        for whole in [value.floor(), value.ceil()] {
            let (distance, is_up) = ((whole - value).abs(), whole > value);
            if network.tightened_by(j, is_up).all(|(constraint, a)| a * distance <= *self.slack(constraint)) {
                network.tightened_by(j, is_up).for_each(|(constraint, a)| *self.slack(constraint) -= a * distance);
                network.tightened_by(j, !is_up).for_each(|(constraint, a)| *self.slack(constraint) += a * distance);
                self.point[j] = whole;
                self.rounded.push((j, whole));
                return true;
            }
        }
        false
    }

    /// Takes such variables out of some places in an LP, and returns how many places are left.
    pub fn pass_over(&mut self, lp: &impl NodeLp, lower: &[f64], priorities: &[u32], places: &mut [u32]) -> usize {
        let (network, variables, count, mut left) = (self.network.clone(), self.point.len(), places.len(), 0);
        self.point.copy_from_slice(&lower[..variables]);
        lp.point(&mut self.point);
        self.node = self.node.wrapping_add(1);
        self.rounded.clear();
        for index in 0..count {
            let j = lp.basic(places[index] as usize);
            if !(self.is_free[j] && self.round(&network, j)) {
                places[left] = places[index];
                left += 1;
            }
        }
        self.failures = if left == count { self.failures + 1 } else { 0 };
        // An integer of a lower priority may be fractional too, and then the point is none.
        let is_whole = |j: usize| priorities[j] == 0 || (self.point[j] - self.point[j].round()).abs() < 1e-6;
        let is_point = left == 0 && (0..variables).all(is_whole);
        if !is_point {
            self.rounded.clear();
        }
        if left == 0 && !is_point { count } else { left }
    }

    pub fn is_given_up(&self) -> bool {
        self.failures >= PATIENCE
    }
}

//! A worker on a knapsack. It splits on the number of items, and plants each count's subtree in a [`Forest`], which
//! searches sixteen nodes at a time. What the forest cannot decide comes back as a box.

use psa_lanes::Forest;
use psa_projection::{Halt, NodeLp};

use super::branch::Bounds;
use super::node_queue::Task;
use super::planting::Planting;
use super::worker::Worker;
use crate::search::context::Prune;

/// A box that comes back costs as much as about this many splits in the lanes. Planting ends once they have cost more
/// than all the splits and so many besides.
const SPLITS_FOR_A_BOX: u64 = 20;
const SPLITS_OF_GRACE: u64 = 20_000;
/// The work of making a node for the lanes, in pivots.
const PLANTING_PIVOTS: f64 = 30.0;

/// What became of a node whose LP is solved.
pub(super) enum Offered {
    Planted,
    /// The worker has moved to a child with fewer counts.
    Descended,
    Declined,
}

impl<'a, L: NodeLp> Worker<'a, L> {
    fn planting(&mut self) -> &mut Planting<'a> {
        self.planting.as_mut().expect("only a worker on a knapsack gets here")
    }

    #[inline(never)]
    pub fn offer_to_lanes(&mut self) -> Offered {
        let (total, planting) = (self.bounds(self.priorities.len() - 1), &*self.planting());
        if planting.boxes * SPLITS_FOR_A_BOX > planting.splits + SPLITS_OF_GRACE {
            return Offered::Declined;
        }
        let (knapsack, has_split) = (planting.knapsack, planting.has_split);
        if total.lower < total.upper {
            let mut point = self.prover.lower.clone();
            self.lp.point(&mut point[..self.priorities.len()]);
            let count = point[total.variable as usize];
            let at = (count + 1e-6).floor().clamp(total.lower, total.upper - 1.0);
            let (down, up) = (Bounds { upper: at, ..total }, Bounds { lower: at + 1.0, ..total });
            if count - at < 0.5 {
                self.split_afresh(down, up)
            } else {
                self.split_afresh(up, down)
            }
            return Offered::Descended;
        }
        let basic: Vec<usize> = (0..self.lp.rows()).map(|place| self.lp.basic(place)).collect();
        let node = has_split.then(|| knapsack.node(&self.prover.lower, &self.prover.upper, &basic, self.weight));
        let Some(node) = node.flatten() else { return Offered::Declined };
        self.planting().seedlings.push(node);
        self.unpolled += PLANTING_PIVOTS * self.lp.pivot_work();
        self.weight = 0.0;
        Offered::Planted
    }

    /// Searches a task, and any others that it takes to keep the lanes busy. What is left goes back to the queue.
    pub fn tend(&mut self, task: Task) -> Result<(), Halt> {
        let ended = self.begin(task).and_then(|()| self.grow());
        self.queue.give(self.planting().forest.take_all().into_iter().map(Task::Lane));
        ended
    }

    fn begin(&mut self, task: Task) -> Result<(), Halt> {
        let ended = match task {
            Task::Box(node) => {
                self.planting().has_split = false;
                self.search_box(&node)
            }
            Task::Ranked(ranked) => self.search_ranked(&ranked),
            Task::Lane(node) => {
                self.planting().seedlings.push(node);
                Ok(())
            }
        };
        let Planting { forest, seedlings, .. } = self.planting();
        seedlings.drain(..).rev().for_each(|node| forest.plant(node));
        ended
    }

    /// Makes at least one step, so that pauses cannot starve it.
    fn grow(&mut self) -> Result<(), Halt> {
        let queue = self.queue;
        while self.planting().forest.searchable() > 0 {
            while self.planting().forest.searchable() < Forest::LANES
                && let Some(task) = queue.take_another()
            {
                self.begin(task)?;
                if self.unpolled >= self.poll_interval {
                    self.poll()?;
                }
            }
            let until_poll = self.poll_interval - self.unpolled;
            let Planting { forest, level, splits, .. } = self.planting();
            let least = if forest.searchable() < Forest::LANES || queue.is_empty() { 1 } else { Forest::LANES };
            let tally = forest.run(*level, until_poll, least);
            *splits += tally.splits;
            (self.unpolled, self.closed) = (self.unpolled + tally.work, self.closed + tally.closed);
            self.evidence.branched(2 * tally.splits);
            self.evidence.pruned(Prune::Multipliers, tally.prunes as usize);
            self.evidence.pruned(Prune::ReducedCost, tally.fixings as usize);

            while let Some(node) = self.planting().forest.take_undecided() {
                self.planting().boxes += 1;
                let node = self.planting().knapsack.as_box(&node);
                self.begin(Task::Box(node))?;
            }
            if self.unpolled >= self.poll_interval {
                self.poll()?;
                let Planting { forest, knapsack, .. } = self.planting();
                let bytes = forest.searchable() * knapsack.table.node_bytes();
                if queue.has_idle_thread() {
                    queue.give(forest.take_oldest().map(Task::Lane));
                }
                self.window.context.require(bytes)?;
            }
            if queue.is_over() {
                break;
            }
        }
        Ok(())
    }
}

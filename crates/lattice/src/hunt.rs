//! The search for a first point: many narrow walks, each in another basis.

use std::cell::Cell;

use psa_simplex::engine::Kernel;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::tuning::*;
use crate::{Frame, Halt, Lattice, Pruning, Stop, Walker};

/// One thread's hunt. It proves nothing.
pub struct Hunt {
    lattice: Lattice,
    rng: ChaCha8Rng,
    kernel: Kernel,
    /// How narrow the next walk is.
    deviations: f64,
    /// The nodes of a walk that is worth a new basis.
    round_nodes: f64,
    /// Whether its basis has had such a walk.
    is_spent: bool,
    /// The nodes of a walk that its bases are reduced for.
    prepared: f64,
}

impl Hunt {
    /// `whole_nodes` is the estimate of a proven walk. Hunts with different seeds use different bases.
    pub fn new(lattice: &Lattice, whole_nodes: f64, seed: u64, kernel: Kernel) -> Hunt {
        let round_nodes = (Hunt::worth(whole_nodes) / LEAST_ROUNDS).min(ROUND_NODES);
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Hunt {
            lattice: lattice.clone(),
            rng,
            kernel,
            deviations: FIRST_DEVIATIONS,
            round_nodes,
            is_spent: seed > 0,
            prepared: 0.0,
        }
    }

    /// The nodes after which hunts would very likely have found a point, if there were one.
    pub fn worth(whole_nodes: f64) -> f64 {
        (HUNT_FACTOR * whole_nodes.powf(HUNT_POWER)).min(HUNT_SHARE * whole_nodes)
    }

    /// One walk for each of the sides. Returns its work, in nodes.
    pub fn round(
        &mut self,
        sides: &[Vec<i64>],
        found: &mut dyn FnMut(usize, Vec<i64>),
        stop: Stop,
    ) -> Result<f64, Halt> {
        let mut work = 0.0;
        if std::mem::take(&mut self.is_spent) {
            self.lattice = self.lattice.shuffled(&mut self.rng, stop)?;
            work += self.lattice.improve_for(self.round_nodes.min(self.prepared), stop)?;
        }
        let (mut walker, mut nodes) = (None, 0.0);
        for (which, sides) in sides.iter().enumerate() {
            let Some(point) = self.lattice.point(sides)? else { continue };
            let frame = Frame::new(&self.lattice, point)?;
            let walker = walker.get_or_insert_with(|| Walker::new(&frame, self.kernel));
            // The walker asks once for so many batches, which bounds a walk that is far wider than the last.
            let asked = Cell::new(0.0);
            let is_over = || {
                stop() || asked.replace(asked.get() + (POLL_BATCHES as usize * BATCH) as f64) > 8.0 * self.round_nodes
            };
            let pruning = Pruning::narrow(&frame, self.deviations);
            match walker.walk(&frame, &frame.root, &pruning, &mut |point| found(which, point), &is_over) {
                Err(Halt::Stopped) if !stop() => {}
                other => other?,
            }
            (nodes, work) = (walker.nodes as f64, work + self.lattice.frame_work());
        }
        let is_prepared = nodes <= self.prepared.max(self.lattice.frame_work());
        self.prepared = if is_prepared { self.prepared } else { PREPARED_AHEAD * nodes };
        self.is_spent = nodes > self.round_nodes / 2.0 || self.deviations >= MOST_DEVIATIONS;
        if !self.is_spent {
            if !is_prepared {
                work += self.lattice.improve_for(self.prepared, stop)?;
            }
            self.deviations += DEVIATION_STEP;
        } else if nodes > 2.0 * self.round_nodes {
            self.deviations -= DEVIATION_STEP / 2.0;
        }
        Ok(work + nodes + 1.0)
    }
}

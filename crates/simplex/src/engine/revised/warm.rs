//! A basis in little memory, from which a solver can start again with new factors.

use super::{Revised, Snapshot};
use crate::engine::Status;

/// A basis with its steepest-edge weights.
#[derive(Clone, Debug)]
pub struct Warm {
    status: Box<[Status]>,
    basic: Box<[(u32, f32)]>,
}

impl Warm {
    /// Its memory.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.status) + size_of_val(&*self.basic)
    }
}

impl Snapshot {
    /// The basis alone.
    pub fn warm(&self) -> Warm {
        let basic = self.0.basic.iter().zip(&self.0.weights).map(|(&j, &weight)| (j, weight.min(1e30) as f32));
        Warm { status: self.0.status[..].into(), basic: basic.collect() }
    }
}

impl Revised {
    /// Takes a basis of the same program, and keeps its own bounds.
    pub fn start_from(&mut self, warm: &Warm) {
        let state = &mut self.state;
        state.drop_shifts();
        state.status.copy_from_slice(&warm.status);
        state.basic.clear();
        state.basic.extend(warm.basic.iter().map(|entry| entry.0));
        state.weights.clear();
        state.weights.extend(warm.basic.iter().map(|entry| f64::from(entry.1)));
        (state.has_factor, state.has_values) = (false, false);
    }
}

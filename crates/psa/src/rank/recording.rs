//! The tree of a split in small steps, each with its time, for a simulation to replay.

use std::ops::Range;
use std::time::{Duration, Instant};

use psa_projection::Halt;

use crate::portable::{Bound, Kind, Unit};
use crate::window::Inspector;

/// The work of one step. A replay cannot divide a step, and shorter ones make a larger record.
const STEP: f64 = 3e5;

/// One window.
#[derive(Debug, Default)]
pub struct Recording {
    /// The time since the last window that was recorded, in which rank 0 worked alone.
    pub serial: Duration,
    /// The units that rank 0 handed out, as places in `pieces`.
    pub roots: Vec<usize>,
    /// Every unit.
    pub pieces: Vec<Piece>,
}

/// A unit, searched for one step.
#[derive(Debug, Default)]
pub struct Piece {
    /// The share of the window that the scheduler takes it to be.
    pub weight: f64,
    /// How long the step took.
    pub seconds: f64,
    /// The units that it left open. The last is next.
    pub children: Range<usize>,
}

pub(super) struct Recorder<I> {
    inspector: I,
    /// The open units, each with its piece.
    stack: Vec<(Unit<Bound>, usize)>,
    recording: Recording,
    last_step: Instant,
}

impl<I: Inspector> Recorder<I> {
    pub fn new(inspector: I, serial: Duration) -> Recorder<I> {
        let recording = Recording { serial, ..Recording::default() };
        Recorder { inspector, stack: Vec::new(), recording, last_step: Instant::now() }
    }

    fn push(&mut self, units: Vec<Unit<Bound>>) -> Range<usize> {
        let pieces = &mut self.recording.pieces;
        let first = pieces.len();
        pieces.extend(units.iter().map(|unit| Piece { weight: unit.weight, ..Piece::default() }));
        self.stack.extend(units.into_iter().zip(first..));
        first..pieces.len()
    }

    /// The recording, and when its last step ended.
    pub fn finish(self) -> (Recording, Instant) {
        (self.recording, self.last_step)
    }
}

impl<I: Inspector> Inspector for Recorder<I> {
    fn kind(&self) -> Kind {
        self.inspector.kind()
    }

    fn run(&mut self, budget: f64) -> Result<f64, Halt> {
        let mut spent = 0.0;
        while spent < budget
            && let Some((unit, piece)) = self.stack.pop()
        {
            self.inspector.replace(&[unit]);
            let start = Instant::now();
            spent += self.inspector.run(STEP)?;
            self.last_step = Instant::now();
            self.recording.pieces[piece].seconds = (self.last_step - start).as_secs_f64();
            self.recording.pieces[piece].children = self.push(self.inspector.units());
        }
        Ok(spent)
    }

    fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    fn units(&self) -> Vec<Unit<Bound>> {
        self.stack.iter().map(|entry| entry.0.clone()).collect()
    }

    /// The only working rank is never asked to share, so these are new.
    fn replace(&mut self, units: &[Unit<Bound>]) {
        self.stack.clear();
        let roots = self.push(units.to_vec());
        self.recording.roots.extend(roots);
    }
}

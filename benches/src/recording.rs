//! The tree of a split in small steps, each with its time, for a simulation to replay.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use psa_pilp::Settings;
use psa_pilp::cluster::{Divisible, Halt, Link, Subproblem, serve_through};

/// The work of one step. A replay cannot divide a step, and shorter ones make a larger record.
const STEP: f64 = 3e5;

/// One window.
#[derive(Debug, Default)]
pub struct Recording {
    /// The time since the last window that was recorded, in which rank 0 worked alone.
    pub serial: Duration,
    /// The subproblems that rank 0 handed out, as places in `pieces`.
    pub roots: Vec<usize>,
    /// Every subproblem.
    pub pieces: Vec<Piece>,
}

/// A subproblem, searched for one step.
#[derive(Debug, Default)]
pub struct Piece {
    /// The share of the window that the scheduler takes it to be.
    pub weight: f64,
    /// How long the step took.
    pub seconds: f64,
    /// The subproblems that it left open. The last is next.
    pub children: Range<usize>,
}

/// Works as the only rank beside rank 0, a small step at a time, and returns how long each step of each window took.
pub fn record(link: impl Link, settings: &Settings) -> Vec<Recording> {
    let tape = Arc::new(Mutex::new(Tape { windows: Vec::new(), last_step: Instant::now() }));
    serve_through(link, settings, &|search| {
        let recording = Recording { serial: tape.lock().unwrap().last_step.elapsed(), ..Recording::default() };
        Box::new(Recorder { search, stack: Vec::new(), recording, last_step: Instant::now(), tape: tape.clone() })
    });
    std::mem::take(&mut tape.lock().unwrap().windows)
}

/// The windows that are done, and when the last step of the last one ended.
struct Tape {
    windows: Vec<Recording>,
    last_step: Instant,
}

struct Recorder<'a> {
    search: Box<dyn Divisible + 'a>,
    /// The open subproblems, each with its piece.
    stack: Vec<(Subproblem, usize)>,
    recording: Recording,
    last_step: Instant,
    tape: Arc<Mutex<Tape>>,
}

impl Recorder<'_> {
    fn push(&mut self, subproblems: Vec<Subproblem>) -> Range<usize> {
        let pieces = &mut self.recording.pieces;
        let first = pieces.len();
        pieces.extend(subproblems.iter().map(|subproblem| Piece { weight: subproblem.weight, ..Piece::default() }));
        self.stack.extend(subproblems.into_iter().zip(first..));
        first..pieces.len()
    }
}

impl Drop for Recorder<'_> {
    fn drop(&mut self) {
        let mut tape = self.tape.lock().unwrap();
        tape.windows.push(std::mem::take(&mut self.recording));
        tape.last_step = self.last_step;
    }
}

impl Divisible for Recorder<'_> {
    fn can_pause(&self) -> bool {
        true
    }

    /// It stops at half of the limit. A rank runs its heuristics only after a full slice, so they stay out of the record.
    fn run(&mut self, work_limit: f64) -> Result<f64, Halt> {
        let mut spent = 0.0;
        while spent < work_limit / 2.0
            && let Some((subproblem, piece)) = self.stack.pop()
        {
            self.search.replace(&[subproblem]);
            let start = Instant::now();
            spent += self.search.run(STEP)?;
            self.last_step = Instant::now();
            self.recording.pieces[piece].seconds = (self.last_step - start).as_secs_f64();
            self.recording.pieces[piece].children = self.push(self.search.subproblems());
        }
        Ok(spent)
    }

    fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    fn subproblems(&self) -> Vec<Subproblem> {
        self.stack.iter().map(|entry| entry.0.clone()).collect()
    }

    /// The only working rank is never asked to share, so these are new.
    fn replace(&mut self, subproblems: &[Subproblem]) {
        self.stack.clear();
        let roots = self.push(subproblems.to_vec());
        self.recording.roots.extend(roots);
    }
}

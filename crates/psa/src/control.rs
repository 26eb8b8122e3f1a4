//! The clock, the limits and the threads of one solve.

use std::num::NonZero;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use psa_model::Model;
use psa_projection::Halt;
use psa_simplex::engine::Tableau;
use psa_simplex::exact;

use crate::crew::{Crew, Pool};
use crate::mailbox::Mailbox;
use crate::{Error, Reason, Settings};

/// What the search allows itself, beyond the model, when there is no limit. It trades time for memory above this.
const DEFAULT_MEMORY: usize = 768 << 20;
/// More threads than this for each core only get in each other's way.
const THREADS_PER_CORE: usize = 8;

// Measured bytes for the model, its presolved copy and its normal forms in exact numbers and in floats.
const BYTES_PER_VARIABLE: usize = 700;
const BYTES_PER_ROW: usize = 700;
const BYTES_PER_TERM: usize = 130;
/// The journal's copy of the presolved model and its text take about this part of that again.
const JOURNAL_PART: usize = 3;

/// Why a solve is ending early.
pub(crate) enum Cause {
    Limit(Reason),
    Fault(Error),
}

pub(crate) struct Control<'a> {
    pub settings: &'a Settings,
    start: Instant,
    cause: OnceLock<Cause>,
    /// Bytes that the search may use.
    memory: usize,
    /// Started on first use, so that a tiny model pays nothing for it.
    pool: OnceLock<Option<Pool>>,
    /// Kept from one search to the next: the allocator reuses large aligned blocks badly.
    #[expect(clippy::vec_box, reason = "a search moves the boxes about")]
    pub spare_tableaus: Mutex<Vec<Box<Tableau>>>,
    /// The number of working ranks in the job; 0 if there is no other process.
    pub ranks: usize,
    /// Only on a working rank.
    pub mailbox: Option<&'a Mailbox>,
    /// When the last checkpoint was done with, in nanoseconds from the start.
    last_save: AtomicU64,
}

impl<'a> Control<'a> {
    /// `reserved` is the memory that the model and its copies take.
    pub fn new(settings: &'a Settings, reserved: usize) -> Control<'a> {
        let memory = settings.memory_limit.map_or(DEFAULT_MEMORY, |limit| limit.saturating_sub(reserved));
        Control {
            settings,
            start: Instant::now(),
            cause: OnceLock::new(),
            memory,
            pool: OnceLock::new(),
            spare_tableaus: Mutex::default(),
            ranks: 0,
            mailbox: None,
            last_save: AtomicU64::new(0),
        }
    }

    pub fn for_model(settings: &'a Settings, model: &Model, ranks: usize) -> Control<'a> {
        let terms: usize = model.rows().iter().map(|row| row.terms.len()).sum();
        let copies =
            BYTES_PER_VARIABLE * model.variables().len() + BYTES_PER_ROW * model.rows().len() + BYTES_PER_TERM * terms;
        let journal = if ranks > 0 || settings.checkpoint_every.is_some() { copies / JOURNAL_PART } else { 0 };
        Control { ranks, ..Control::new(settings, copies + journal) }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Ends the solve. The first cause stands.
    pub fn halt(&self, cause: Cause) -> Halt {
        let _ = self.cause.set(cause);
        Halt::Stopped
    }

    /// The limit behind a halt, or else the error.
    pub fn explain(&self, halt: Halt) -> Result<Reason, Error> {
        match (halt, self.cause.get()) {
            (_, Some(Cause::Fault(error))) => Err(error.clone()),
            (Halt::Refused(error @ exact::Error::TooLarge { .. }), _) => Err(Error::TooLarge(error.to_string())),
            (Halt::Refused(error), _) => Err(Error::Internal(error.to_string())),
            (Halt::Stopped, Some(&Cause::Limit(reason))) => Ok(reason),
            (Halt::Stopped, None) => Err(Error::Internal("the search stopped without a cause".into())),
        }
    }

    pub fn stopped(&self) -> bool {
        if self.settings.stop.as_ref().is_some_and(|handle| handle.is_stopped()) {
            self.halt(Cause::Limit(Reason::Interrupt));
        } else if self.settings.time_limit.is_some_and(|limit| self.elapsed() >= limit) {
            self.halt(Cause::Limit(Reason::Time));
        }
        self.is_halted()
    }

    /// Whether a cause is known, without a look at the clock.
    pub fn is_halted(&self) -> bool {
        self.cause.get().is_some()
    }

    pub fn proceed(&self) -> Result<(), Halt> {
        if self.stopped() { Err(Halt::Stopped) } else { Ok(()) }
    }

    pub fn saves(&self) -> bool {
        self.settings.checkpoint_every.is_some()
    }

    /// Whether a checkpoint has been due for this long.
    pub fn save_is_due(&self, since: Duration) -> bool {
        let waited = || self.elapsed().saturating_sub(Duration::from_nanos(self.last_save.load(Relaxed)) + since);
        self.settings.checkpoint_every.is_some_and(|interval| waited() > interval)
    }

    pub fn saved(&self) {
        self.last_save.store(self.elapsed().as_nanos() as u64, Relaxed);
    }

    /// Whether a window's search should return its open units: for a checkpoint, or for rank 0.
    pub fn wants_pause(&self) -> bool {
        self.save_is_due(Duration::ZERO) || self.mailbox.is_some_and(Mailbox::wants_pause)
    }

    pub fn memory(&self) -> usize {
        self.memory
    }

    /// Ends the solve if it cannot do without more than the memory limit.
    pub fn require(&self, bytes: usize) -> Result<(), Halt> {
        if self.settings.memory_limit.is_some() && bytes >= self.memory {
            return Err(self.halt(Cause::Limit(Reason::Memory)));
        }
        Ok(())
    }

    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        match self.settings.threads {
            0 => cores(),
            1 => 1,
            asked => asked.min(THREADS_PER_CORE * cores()),
        }
    }

    /// All the threads if this much work repays them, and otherwise this one.
    pub fn crew(&self, work: f64) -> Crew<'_> {
        if work < crate::work::WORTH_THREADS && !self.settings.eager_threads {
            return Crew::ALONE;
        }
        Crew(self.pool.get_or_init(|| Pool::new(self.threads())).as_ref())
    }
}

//! The clock, the limits and the threads of one solve.

use std::num::NonZero;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use psa_projection::Halt;
use psa_simplex::engine::Tableau;
use psa_simplex::exact;
use rayon::ThreadPool;

use crate::crew::{Crew, pool_for};
use crate::{Error, Reason, Settings};

/// What the search allows itself, beyond the model, when there is no limit. It trades time for memory above this.
const DEFAULT_MEMORY: usize = 768 << 20;
/// More threads than this for each core only get in each other's way.
const THREADS_PER_CORE: usize = 8;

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
    pool: OnceLock<Option<ThreadPool>>,
    /// Kept from one search to the next: the allocator reuses large aligned blocks badly.
    #[expect(clippy::vec_box, reason = "a search moves the boxes about")]
    pub spare_tableaus: Mutex<Vec<Box<Tableau>>>,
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
        }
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

    /// All the threads if this much work repays them, and otherwise this one.
    pub fn crew(&self, work: f64) -> Crew<'_> {
        if work < crate::work::WORTH_THREADS && !self.settings.eager_threads {
            return Crew::ALONE;
        }
        let build = || {
            let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
            let threads = match self.settings.threads {
                0 => cores(),
                1 => 1,
                asked => asked.min(THREADS_PER_CORE * cores()),
            };
            pool_for(threads)
        };
        Crew(self.pool.get_or_init(build).as_ref())
    }
}

//! The clock, the limits and the threads of one solve.

use std::num::NonZero;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use psa_model::Model;
use psa_projection::{Halt, LpBuffers};
use psa_simplex::exact;

use super::evidence::Tally;
use super::machine::Machine;
use super::options::Options;
use super::threads::{ThreadPool, Threads};
use super::tuning::{BYTES_PER_ROW, BYTES_PER_TERM, BYTES_PER_VARIABLE, DEFAULT_MEMORY, HOST_PART, THREADS_PER_CORE};

/// What stopped a solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// The incumbent is within the gap of the bound.
    Gap,
    /// The [`StopHandle`](crate::StopHandle).
    Interrupt,
}

impl Reason {
    /// `time`, `memory`, `gap` or `interrupt`.
    pub fn name(self) -> &'static str {
        match self {
            Reason::Time => "time",
            Reason::Memory => "memory",
            Reason::Gap => "gap",
            Reason::Interrupt => "interrupt",
        }
    }
}

/// Why a search cannot be carried out. Each becomes the [`Error`](crate::Error) of the same name.
#[derive(Debug, Clone, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{0}")]
    Setting(String),
    #[error("{0}")]
    TooLarge(String),
    #[error("{0}")]
    Internal(String),
}

/// Why a solve is ending early.
pub(crate) enum Cause {
    Limit(Reason),
    Fault(Fault),
}

pub(crate) struct Control {
    pub options: Options,
    pub tally: Tally,
    start: Instant,
    cause: OnceLock<Cause>,
    /// Bytes that the search may use.
    memory: usize,
    /// The bytes that it must stay under, by the caller's limit or the system's.
    ceiling: Option<usize>,
    /// Started on first use, so that a tiny model pays nothing for it.
    thread_pool: OnceLock<Option<ThreadPool>>,
    pub(super) lp_buffers: LpBuffers,
}

impl Control {
    /// `reserved` is the memory that the model and its copies take.
    pub fn new(options: Options, reserved: usize) -> Control {
        let limits = options.memory_limit.into_iter().chain(Machine::get().memory(options.neighbours));
        let ceiling = limits.min().map(|limit| limit.saturating_sub(reserved));
        Control {
            memory: options.memory_limit.unwrap_or(DEFAULT_MEMORY).min(ceiling.unwrap_or(usize::MAX)),
            ceiling,
            tally: Tally::new(options.profile),
            options,
            start: Instant::now(),
            cause: OnceLock::new(),
            thread_pool: OnceLock::new(),
            lp_buffers: LpBuffers::default(),
        }
    }

    /// Reserves memory for the model and its copies, and for one more if a host keeps that.
    pub fn for_model(options: Options, model: &Model, has_host: bool) -> Control {
        let terms: usize = model.rows().iter().map(|row| row.terms.len()).sum();
        let copies =
            BYTES_PER_VARIABLE * model.variables().len() + BYTES_PER_ROW * model.rows().len() + BYTES_PER_TERM * terms;
        Control::new(options, copies + if has_host { copies / HOST_PART } else { 0 })
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Ends the solve. The first cause stands.
    pub fn halt(&self, cause: Cause) -> Halt {
        let _ = self.cause.set(cause);
        Halt::Stopped
    }

    /// The limit behind a halt, or else the fault.
    pub fn explain(&self, halt: Halt) -> Result<Reason, Fault> {
        match (halt, self.cause.get()) {
            (_, Some(Cause::Fault(error))) => Err(error.clone()),
            (Halt::Refused(error @ exact::Error::TooLarge { .. }), _) => Err(Fault::TooLarge(error.to_string())),
            (Halt::Refused(error), _) => Err(Fault::Internal(error.to_string())),
            (Halt::Stopped, Some(&Cause::Limit(reason))) => Ok(reason),
            (Halt::Stopped, None) => Err(Fault::Internal("the search stopped without a cause".into())),
        }
    }

    /// Whether the solve must end. It looks at the clock and the stop handle.
    pub fn stopped(&self) -> bool {
        if self.options.stop.as_ref().is_some_and(|handle| handle.is_stopped()) {
            self.halt(Cause::Limit(Reason::Interrupt));
        } else if self.options.time_limit.is_some_and(|limit| self.elapsed() >= limit) {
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

    /// The bytes that the search must stay under.
    pub fn ceiling(&self) -> usize {
        self.ceiling.unwrap_or(usize::MAX)
    }

    /// Ends the solve if it cannot do without more than the memory limit.
    pub fn require(&self, bytes: usize) -> Result<(), Halt> {
        if self.ceiling.is_some_and(|ceiling| bytes >= ceiling) {
            return Err(self.halt(Cause::Limit(Reason::Memory)));
        }
        Ok(())
    }

    pub fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let wanted = match self.options.threads {
            0 => cores(),
            1 => 1,
            asked => asked.min(THREADS_PER_CORE * cores()),
        };
        wanted.min(Machine::get().most_threads())
    }

    /// All the threads if this much work repays them, and otherwise this one.
    pub fn threads(&self, work: f64) -> Threads<'_> {
        if work < self.options.granularity.worth_threads {
            return Threads::ALONE;
        }
        Threads(
            self.thread_pool
                .get_or_init(|| ThreadPool::new(self.thread_count()))
                .as_ref()
                .filter(|pool| !pool.is_taken()),
        )
    }
}

//! All that an inspector sees of the solve: the levels, the limits, threads and memory, and where evidence goes.

use psa_model::Number;
use psa_projection::{Halt, Level, LpBuffers, Simplex};
use psa_simplex::engine::Kernel;

use super::evidence::{Evidence, Timer};
use super::levels::Levels;
use super::techniques::Techniques;
use super::threads::Threads;
use super::tuning::Granularity;

/// Any thread may use it. Points and levels are those of the swept program, which is always maximised.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a>(&'a Levels<'a>);

/// The levels.
impl<'a> Context<'a> {
    pub fn new(levels: &'a Levels<'a>) -> Context<'a> {
        Context(levels)
    }

    /// Only a point at this level or above is of use. It is `None` only while the objective has no least value.
    pub fn needed(self) -> Option<Level> {
        self.0.needed()
    }

    /// Goes up whenever [`needed`](Self::needed) does, and is far cheaper to read.
    #[inline]
    pub fn version(self) -> u64 {
        self.0.version()
    }

    /// No point at this level or above remains to be found.
    pub fn refuted(self) -> Option<Level> {
        self.0.refuted()
    }

    /// Whether every level that is of use is refuted, so that the sweep is over.
    pub fn is_closed(self) -> bool {
        self.0.is_closed()
    }

    /// Takes a feasible point of the swept program. For a point of a window, use `Window::offer`.
    pub fn offer(self, point: Vec<Number>) -> Result<(), Halt> {
        self.0.offer(point)
    }

    /// Records that every point at this level or above has been offered, or is of no use.
    pub fn refute(self, level: Level) {
        self.0.refute(level);
    }

    /// Whether this sweep has found a point.
    pub fn has_incumbent(self) -> bool {
        self.0.has_incumbent()
    }

    /// Whether the solve has a point, from this sweep or from before it.
    pub fn is_any_point_known(self) -> bool {
        self.0.is_any_point_known()
    }

    /// The best point that this sweep has found.
    pub fn incumbent(self) -> Option<Vec<Number>> {
        self.0.incumbent()
    }

    /// A value of the objective in the model's own sense and units.
    pub fn in_model(self, value: &Number) -> Number {
        self.0.scale.to_model(value)
    }
}

/// The limits, and what the caller is told.
impl<'a> Context<'a> {
    /// To be called about every millisecond. It reports progress, with the share of the window that is done if that is
    /// known, and fails once a limit is reached.
    pub fn poll(self, window_done: Option<f64>) -> Result<(), Halt> {
        self.0.poll(window_done)
    }

    /// Fails once a limit is reached. It is cheaper than a poll, and reports nothing.
    pub fn proceed(self) -> Result<(), Halt> {
        self.0.control().proceed()
    }

    /// Whether a [`Divisible`](crate::search::state::Divisible) search should return as soon as it can.
    pub fn wants_pause(self) -> bool {
        self.0.host.wants_pause()
    }

    /// Whether the window in hand is no longer wanted, so that a search which cannot pause should give up.
    pub fn is_window_withdrawn(self) -> bool {
        self.0.host.has_withdrawn_window()
    }

    /// Reports that an inspector begins on a window.
    pub fn announce(self, inspector: &'static str, level: &Level, active_variables: usize) {
        self.0.announce(inspector, level, active_variables);
    }

    /// Where one thread names its branchings and the reasons for its prunes.
    pub fn evidence(self) -> Evidence<'a> {
        self.0.control().tally.evidence()
    }

    /// Charges time to a part of the profile, until the timer is dropped. Only for the thread that runs the sweep.
    pub fn time(self, part: &'static str) -> Timer<'a> {
        self.0.control().tally.time(part)
    }
}

/// Threads and memory.
impl<'a> Context<'a> {
    /// All the threads if this much [work](super::work) repays them, and otherwise only the calling one.
    pub fn threads(self, work: f64) -> Threads<'a> {
        self.0.control().threads(work)
    }

    /// How finely to divide work.
    pub fn granularity(self) -> Granularity {
        self.0.control().options.granularity
    }

    /// The vector instructions to use.
    pub fn kernel(self) -> Kernel {
        self.0.control().options.kernel
    }

    /// The code that solves LPs.
    pub fn simplex(self) -> Simplex {
        Simplex { kernel: self.kernel(), storage: self.techniques().storage() }
    }

    /// The techniques for sparse models that may be used.
    pub fn techniques(self) -> Techniques {
        self.0.control().options.techniques
    }

    /// The bytes that the search may use.
    pub fn memory(self) -> usize {
        self.0.control().memory()
    }

    /// Ends the solve if it cannot do without this many bytes, and they are over the limit.
    pub fn require(self, bytes: usize) -> Result<(), Halt> {
        self.0.control().require(bytes)
    }

    /// Memory that node LPs reuse.
    pub fn lp_buffers(self) -> &'a LpBuffers {
        &self.0.control().lp_buffers
    }
}

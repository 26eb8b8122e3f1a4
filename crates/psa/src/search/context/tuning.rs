//! The tuning constants of limits, threads and reports. Work is in [nanoseconds](super::work).

use std::time::Duration;

/// What the search allows itself, beyond the model, when there is no limit. More is faster on large joins.
pub(super) const DEFAULT_MEMORY: usize = 768 << 20;
/// The share of a cgroup's limit that the search plans with, and of the free address space under `ulimit -v`. More is
/// faster, and nearer to a kill or a failed allocation.
pub(super) const CGROUP_SHARE: f64 = 0.75;
pub(super) const ADDRESS_SPACE_SHARE: f64 = 0.5;
/// Under `ulimit -v`, one thread runs for each so many bytes, since each takes a stack and buffers.
pub(super) const ADDRESS_SPACE_FOR_A_THREAD: usize = 16 << 20;
/// Measured bytes for the model, its presolved copy and its normal forms in exact numbers and in floats. Too few
/// overruns a memory limit; too many starves the search.
pub(super) const BYTES_PER_VARIABLE: usize = 700;
pub(super) const BYTES_PER_ROW: usize = 700;
pub(super) const BYTES_PER_TERM: usize = 130;
/// A host's copy of the presolved model and its text take about one part in this many of that again.
pub(super) const HOST_PART: usize = 3;

/// The most threads for each core. More only get in each other's way.
pub(super) const THREADS_PER_CORE: usize = 8;
/// How long a thread with nothing to do stays awake: idle CPU time against the 0.1 ms that waking one takes. A short
/// solve has dozens of parallel phases of a millisecond.
pub(super) const LINGER: Duration = Duration::from_millis(3);

/// The time between two reports of progress within a window: a livelier display against more calls.
pub(super) const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// A bound without a step is reported to this many digits, rounded outward: tightness against length.
pub(super) const BOUND_DIGITS: i32 = 12;

/// How finely work is divided. Finer balances threads and ranks better and pauses sooner, at more overhead.
#[derive(Debug, Clone, Copy)]
pub struct Granularity {
    /// Under this much work, starting threads costs more than they save.
    pub worth_threads: f64,
    /// Under this much work, the messages to other ranks cost more than they save.
    pub worth_ranks: f64,
    /// Under this much work, a search of a knapsack cannot keep sixteen lanes busy.
    pub worth_lanes: f64,
    /// The work between two looks at the clock, the stop flag and idle threads.
    pub poll: f64,
    /// The subsets that a thread of a join takes at a time.
    pub task_subsets: f64,
    /// Every join is halved until it has at least this many pieces.
    pub least_pieces: f64,
}

impl Default for Granularity {
    fn default() -> Granularity {
        Granularity {
            worth_threads: 6e5,
            worth_ranks: 1e7,
            worth_lanes: 1e5,
            poll: 5e4,
            task_subsets: 2e4,
            least_pieces: 1.0,
        }
    }
}

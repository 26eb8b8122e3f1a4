//! `--time-limit` and `--memory-limit`. The solver keeps them during a solve, and this module while a file is read.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use psa_formats::Options;
use psa_pilp::{Reason, Settings};

const MEGABYTE: f64 = (1 << 20) as f64;
/// What the process takes before it holds any model.
const PROGRAM_BYTES: usize = 5 << 20;
/// Reading is free for this long, so that even a limit of 0 names the model or its fault. The rest is charged to the
/// first instance.
const FREE_READING: Duration = Duration::from_millis(200);
/// Asking the system for the resident memory takes about 10 µs; a reader takes about 1 MB between two looks.
const MEMORY_POLL_MILLISECONDS: u64 = 2;
/// Just under the most that glibc learns from.
const LARGEST_KEPT_BLOCK: usize = 31 << 20;
/// Longer than any run, and short enough to add to any clock.
const FOREVER_SECONDS: f64 = 1e9;

#[derive(Clone, Copy, clap::Args)]
pub struct Limits {
    /// Stop each instance after this much wall time, with the best solution and a bound
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Keep each instance within this many megabytes; the search slows down before it gives up
    #[arg(long, value_name = "MB", value_parser = parse_megabytes, allow_negative_numbers = true)]
    memory_limit: Option<usize>,
}

impl Limits {
    /// The settings with these limits, less the time already spent on the instance.
    pub fn apply(self, mut settings: Settings, spent: Duration) -> Settings {
        if let Some(limit) = self.time_limit {
            settings = settings.time_limit(limit.saturating_sub(spent));
        }
        if let Some(bytes) = self.memory_limit {
            settings = settings.memory_limit(bytes.saturating_sub(PROGRAM_BYTES));
        }
        settings
    }

    /// Without a memory limit, has the allocator keep freed memory for the next window, which is a tenth faster than
    /// getting it from the system again. glibc does so for blocks up to the size of the largest that it has had back.
    pub fn keep_freed_memory(self) {
        if self.memory_limit.is_none() && crate::memory::cap().is_none() {
            drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGEST_KEPT_BLOCK)));
        }
    }

    pub fn time(self) -> Option<Duration> {
        self.time_limit
    }

    /// Begins to watch a reading. Time spent on a pipe is the writer's, so only a regular file is `timed`.
    pub fn watch_reading(self, timed: bool) -> Arc<ReadingWatch> {
        let limits = Limits { time_limit: self.time_limit.filter(|_| timed), ..self };
        Arc::new(ReadingWatch { limits, start: Instant::now(), polls: AtomicU64::new(0), reason: OnceLock::new() })
    }
}

pub struct ReadingWatch {
    limits: Limits,
    start: Instant,
    polls: AtomicU64,
    reason: OnceLock<Reason>,
}

impl ReadingWatch {
    /// Reading options that stop at a limit.
    pub fn options(self: &Arc<Self>) -> Options {
        if self.limits.time_limit.is_none() && self.limits.memory_limit.is_none() {
            return Options::new();
        }
        let watch = Arc::clone(self);
        Options::new().stop_when(move || watch.passed_limit().inspect(|&reason| _ = watch.reason.set(reason)).is_some())
    }

    fn passed_limit(&self) -> Option<Reason> {
        let elapsed = self.start.elapsed();
        if self.limits.time_limit.is_some_and(|limit| elapsed > limit + FREE_READING) {
            return Some(Reason::Time);
        }
        let (limit, poll) = (self.limits.memory_limit?, elapsed.as_millis() as u64 / MEMORY_POLL_MILLISECONDS);
        let due = self.polls.swap(poll, Ordering::Relaxed) != poll;
        (due && memory_stats::memory_stats()?.physical_mem > limit).then_some(Reason::Memory)
    }

    /// The limit that stopped the reading.
    pub fn reason(&self) -> Reason {
        self.reason.get().copied().unwrap_or(Reason::Time)
    }

    /// The reading time so far that counts against the time limit.
    pub fn charge(&self) -> Duration {
        self.limits.time_limit.map_or(Duration::ZERO, |_| self.start.elapsed().saturating_sub(FREE_READING))
    }
}

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds from 0 up, such as 60 or 0.5")?;
    Ok(Duration::from_secs_f64(seconds.min(FOREVER_SECONDS)))
}

fn parse_megabytes(text: &str) -> Result<usize, &'static str> {
    let megabytes = text.parse::<f64>().ok().filter(|megabytes| *megabytes > 0.0);
    Ok((megabytes.ok_or("expected a positive number of megabytes, such as 512")? * MEGABYTE) as usize)
}

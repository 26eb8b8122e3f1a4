//! The threads of one solve.

mod seats;

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::lock::lock;
use seats::Seats;

/// How long a thread with nothing to do stays awake. Waking one takes about 0.1 ms, and a short solve has dozens of
/// parallel phases of a millisecond.
const LINGER: Duration = Duration::from_millis(3);

/// The threads beside the calling one.
pub(crate) struct Pool {
    threads: ThreadPool,
    seats: Arc<Seats>,
}

/// The calling thread and a pool of others. The caller works too: it is awake, and its caches are warm.
#[derive(Clone, Copy)]
pub(crate) struct Crew<'a>(pub Option<&'a Pool>);

impl Pool {
    /// The pool for a crew of this size, if that needs one and the system gives it.
    pub fn new(size: usize) -> Option<Pool> {
        let threads = (size > 1).then(|| ThreadPoolBuilder::new().num_threads(size - 1).build().ok())??;
        Some(Pool { threads, seats: Arc::new(Seats::new(size)) })
    }

    /// Runs `theirs` on the first `others` threads of the pool, and `own` on this one.
    fn run<T>(&self, others: usize, theirs: impl Fn() + Sync, own: impl FnOnce() -> T) -> T {
        let (started, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        self.seats.settle(0);
        self.threads.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, thread| {
                started.fetch_add(1, Relaxed);
                self.seats.settle(thread.index() + 1);
                if thread.index() < others {
                    theirs();
                }
                finished.fetch_add(1, Relaxed);
            });
            let seats = Arc::downgrade(&self.seats);
            self.threads.spawn_broadcast(move |_| linger(&seats));
            // A thread that has woken behind this one can move away only if it gets to run.
            if started.load(Relaxed) < self.threads.current_num_threads() {
                std::thread::yield_now();
            }
            let result = own();
            stay_awake(|| finished.load(Relaxed) == self.threads.current_num_threads());
            result
        })
    }
}

/// Runs a pool thread's jobs as they come, until none has come for a while or the pool is gone with its seats.
fn linger(seats: &Weak<Seats>) {
    thread_local!(static LINGERING: Cell<bool> = const { Cell::new(false) });
    if LINGERING.replace(true) {
        return;
    }
    let is_gone = || seats.strong_count() == 0;
    while !is_gone() && stay_awake(|| is_gone() || rayon::yield_now() == Some(Yield::Executed)) {}
    LINGERING.set(false);
}

/// Says whether `happened` came true in time.
fn stay_awake(happened: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !happened() {
        if start.elapsed() > LINGER {
            return false;
        }
        std::thread::yield_now();
    }
    true
}

impl Crew<'_> {
    pub const ALONE: Crew<'static> = Crew(None);

    pub fn size(self) -> usize {
        1 + self.0.map_or(0, |pool| pool.threads.current_num_threads())
    }

    /// Runs `job` once on each thread.
    pub fn each<T: Send>(self, job: impl Fn() -> T + Sync) -> Vec<T> {
        let Some(pool) = self.0 else { return vec![job()] };
        let results = Mutex::new(Vec::with_capacity(self.size()));
        let theirs = || {
            let result = job();
            lock(&results).push(result);
        };
        let own = pool.run(self.size() - 1, theirs, &job);
        let mut results = std::mem::take(&mut *lock(&results));
        results.push(own);
        results
    }

    /// Runs two jobs, side by side if there is a thread for it.
    pub fn both<A, B: Send>(self, first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
        let Some(pool) = self.0 else { return (first(), second()) };
        let other = Mutex::new(None);
        let own = pool.run(1, || *lock(&other) = Some(second()), first);
        (own, lock(&other).take().expect("the scope waits for its jobs"))
    }
}

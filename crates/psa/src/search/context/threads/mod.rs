//! The threads of one solve.

mod affinity;

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};
use std::time::Instant;

use rayon::{ThreadPoolBuilder, Yield};

use super::lock::lock;
use super::tuning::LINGER;
use affinity::Cores;

/// The threads beside the calling one.
pub(crate) struct ThreadPool {
    threads: rayon::ThreadPool,
    cores: Arc<Cores>,
    /// Whether its threads wait for a job of the calling one, which therefore must not wait for them.
    is_taken: AtomicBool,
}

/// The calling thread and a pool of others. The caller works too: it is awake, and its caches are warm.
#[derive(Clone, Copy)]
pub(crate) struct Threads<'a>(pub Option<&'a ThreadPool>);

impl ThreadPool {
    /// The pool for so many threads in all, if that needs one and the system gives it.
    pub fn new(size: usize) -> Option<ThreadPool> {
        let threads = (size > 1).then(|| ThreadPoolBuilder::new().num_threads(size - 1).build().ok())??;
        Some(ThreadPool { threads, cores: Arc::new(Cores::new(size)), is_taken: AtomicBool::new(false) })
    }

    pub fn is_taken(&self) -> bool {
        self.is_taken.load(Relaxed)
    }

    /// Runs `theirs` on the first `others` threads of the pool, and `own` on this one.
    fn run<T>(&self, others: usize, theirs: impl Fn() + Sync, own: impl FnOnce() -> T) -> T {
        let (started, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        self.cores.settle(0);
        self.threads.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, thread| {
                started.fetch_add(1, Relaxed);
                self.cores.settle(thread.index() + 1);
                if thread.index() < others {
                    theirs();
                }
                finished.fetch_add(1, Relaxed);
            });
            let cores = Arc::downgrade(&self.cores);
            self.threads.spawn_broadcast(move |_| linger(&cores));
            // The system may have woken a pool thread on this core. It cannot move itself to a free one until it runs,
            // so this thread gives way once before it starts on its own share.
            if started.load(Relaxed) < self.threads.current_num_threads() {
                std::thread::yield_now();
            }
            let result = own();
            stay_awake(|| finished.load(Relaxed) == self.threads.current_num_threads());
            result
        })
    }
}

/// Runs a pool thread's jobs as they come, until none has come for a while or the pool is dropped, which `cores` shows.
fn linger(cores: &Weak<Cores>) {
    thread_local!(static LINGERING: Cell<bool> = const { Cell::new(false) });
    if LINGERING.replace(true) {
        return;
    }
    let is_gone = || cores.strong_count() == 0;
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

impl Threads<'_> {
    pub const ALONE: Threads<'static> = Threads(None);

    pub fn count(self) -> usize {
        1 + self.0.map_or(0, |pool| pool.threads.current_num_threads())
    }

    /// Runs `job` once on each thread.
    pub fn each<T: Send>(self, job: impl Fn() -> T + Sync) -> Vec<T> {
        self.each_after(|| (), job)
    }

    /// The same, but this thread does something else `first`, with no other thread's help.
    pub fn each_after<T: Send>(self, first: impl FnOnce(), job: impl Fn() -> T + Sync) -> Vec<T> {
        let Some(pool) = self.0 else {
            first();
            return vec![job()];
        };
        let results = Mutex::new(Vec::with_capacity(self.count()));
        let theirs = || {
            let result = job();
            lock(&results).push(result);
        };
        let own = pool.run(self.count() - 1, theirs, || {
            pool.is_taken.store(true, Relaxed);
            first();
            pool.is_taken.store(false, Relaxed);
            job()
        });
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

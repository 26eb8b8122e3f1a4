//! The threads of one solve.

use std::sync::Mutex;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::lock::lock;

/// The calling thread and a pool of others. The caller works too: it is awake, and its caches are warm.
#[derive(Clone, Copy)]
pub(crate) struct Crew<'a>(pub Option<&'a ThreadPool>);

/// The pool for a crew of this size, if that needs one and the system gives it.
pub(crate) fn pool_for(threads: usize) -> Option<ThreadPool> {
    if threads > 1 { ThreadPoolBuilder::new().num_threads(threads - 1).build().ok() } else { None }
}

impl Crew<'_> {
    pub const ALONE: Crew<'static> = Crew(None);

    pub fn size(self) -> usize {
        1 + self.0.map_or(0, ThreadPool::current_num_threads)
    }

    /// Runs `job` once on each thread.
    pub fn each<T: Send>(self, job: impl Fn() -> T + Sync) -> Vec<T> {
        let Some(pool) = self.0 else { return vec![job()] };
        let results = Mutex::new(Vec::new());
        let work = || {
            let result = job();
            lock(&results).push(result);
        };
        pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| work());
            work();
        });
        std::mem::take(&mut *lock(&results))
    }

    /// Runs two jobs, side by side if there is a thread for it.
    pub fn both<A, B: Send>(self, first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
        let Some(pool) = self.0 else { return (first(), second()) };
        let mut other = None;
        let own = pool.in_place_scope(|scope| {
            scope.spawn(|_| other = Some(second()));
            first()
        });
        (own, other.expect("the scope waits for its jobs"))
    }
}

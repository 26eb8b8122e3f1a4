//! Keeps the threads of a solve on different cores. Linux may start or wake a thread on its waker's core, and take
//! longer than a short solve to move it. No thread stays bound, so the system is free to balance other load.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const NOWHERE: usize = usize::MAX;

/// The core on which each thread was last seen.
pub(super) struct Cores(Vec<AtomicUsize>);

impl Cores {
    pub fn new(threads: usize) -> Cores {
        Cores((0..threads).map(|_| AtomicUsize::new(NOWHERE)).collect())
    }

    /// Moves the calling thread, which has this number, to a free core if it is on another's.
    pub fn settle(&self, thread: usize) {
        let Some(core) = system::core() else { return };
        self.0[thread].store(NOWHERE, Relaxed);
        let taken = || self.0.iter().map(|other| other.load(Relaxed)).filter(|&other| other != NOWHERE);
        if taken().any(|other| other == core) {
            system::leave(taken());
        }
        self.0[thread].store(system::core().unwrap_or(NOWHERE), Relaxed);
    }
}

#[cfg(target_os = "linux")]
mod system {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    pub fn core() -> Option<usize> {
        Some(sched_getcpu()).filter(|&core| core < CpuSet::MAX_CPU)
    }

    pub fn leave(taken: impl Iterator<Item = usize>) {
        let Ok(allowed) = sched_getaffinity(None) else { return };
        let mut free = allowed;
        taken.for_each(|core| free.unset(core));
        if free.count() > 0 && sched_setaffinity(None, &free).is_ok() {
            let _ = sched_setaffinity(None, &allowed);
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn core() -> Option<usize> {
        None
    }

    pub fn leave(_: impl Iterator<Item = usize>) {}
}

//! What a solve has found so far, kept where it can be read when the solve never returns.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use psa_pilp::{Limit, Observer, Outcome, Progress, Reason, Report, Solution};

/// Nothing is allocated while its lock is held, so a thread that is halted in the allocator does not hold it.
#[derive(Default)]
pub struct Latest(Mutex<Option<(Report, Instant)>>);

impl Latest {
    /// The report of a solve that runs out of memory now, if its search has begun.
    pub fn take(&self) -> Option<Report> {
        self.change(|limit| limit.reason = Reason::Memory);
        let (mut report, began) = self.lock().take()?;
        report.elapsed += began.elapsed();
        report.solutions.extend(report.outcome.solution().cloned());
        Some(report)
    }

    fn change(&self, change: impl FnOnce(&mut Limit)) {
        if let Some((Report { outcome: Outcome::Limit(limit), .. }, _)) = &mut *self.lock() {
            change(limit);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Option<(Report, Instant)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Latest {
    fn search_begins(&self, blank: Report) {
        *self.lock() = Some((blank, Instant::now()));
    }

    fn incumbent(&self, solution: &Solution) {
        let solution = solution.clone();
        self.change(|limit| limit.incumbent = Some(solution));
    }

    fn progress(&self, progress: &Progress) {
        let bound = progress.bound.clone();
        self.change(|limit| limit.bound = bound);
    }
}

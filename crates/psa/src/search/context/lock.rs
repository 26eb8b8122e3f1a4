//! Locking.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in an observer must reach the caller as itself, so a poisoned lock is used as it is.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

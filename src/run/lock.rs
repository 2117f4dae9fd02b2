//! Locking that survives a worker's panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A lock that a thread's panic does not spoil, so that the best solution is still returned.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

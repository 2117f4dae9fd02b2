//! The threads that a solve may leave behind, so that a program can wait for them before it exits.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Builder};
use std::time::Duration;

use super::Deadline;

const POLL: Duration = Duration::from_millis(2);

static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Counts a thread until it is dropped, which a panic or a failure to start does too.
struct Counted;

impl Drop for Counted {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, Ordering::Release);
    }
}

/// Starts a thread that nobody joins, and that [`wait_for_workers`] waits for.
pub(crate) fn spawn_worker(
    builder: Builder,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    RUNNING.fetch_add(1, Ordering::Relaxed);
    let counted = Counted;
    let spawned = builder.spawn(move || {
        let _counted = counted;
        work();
    });
    spawned.map(drop)
}

/// Waits at most `timeout` until no solve has a thread running, and tells whether none has.
///
/// A solve keeps its time limit even while HiGHS ignores it, so it can return before HiGHS has
/// wound down. A program that exits then would run C++ destructors under it.
pub fn wait_for_workers(timeout: Duration) -> bool {
    let deadline = Deadline::never().within(timeout);
    while RUNNING.load(Ordering::Acquire) > 0 {
        if deadline.passed() {
            return false;
        }
        thread::sleep(POLL);
    }
    true
}

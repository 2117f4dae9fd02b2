//! The one thing that every long loop polls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Settings;

/// Longer limits are cut to this, which `Instant` can hold on every platform.
const LONGEST: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

/// A moment to stop at, or sooner if one of its flags is raised.
#[derive(Clone, Debug)]
pub(crate) struct Deadline {
    at: Instant,
    flags: Vec<Arc<AtomicBool>>,
}

impl Deadline {
    /// The deadline of a whole solve: its time limit, or its interrupt.
    pub fn of(settings: &Settings) -> Self {
        Self {
            at: settings.started + settings.time_limit.min(LONGEST),
            flags: vec![Arc::clone(&settings.interrupt)],
        }
    }

    /// A deadline that never passes.
    pub fn never() -> Self {
        Self {
            at: Instant::now() + LONGEST,
            flags: Vec::new(),
        }
    }

    /// This deadline, or `duration` from now if that is sooner.
    pub fn within(&self, duration: Duration) -> Self {
        let at = self.at.min(Instant::now() + duration.min(LONGEST));
        Self {
            at,
            flags: self.flags.clone(),
        }
    }

    /// A deadline after `share` (0 to 1) of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        self.within(self.remaining().mul_f64(share))
    }

    /// This deadline, which also passes once `flag` is raised.
    pub fn or_when(&self, flag: &Arc<AtomicBool>) -> Self {
        let mut deadline = self.clone();
        deadline.flags.push(Arc::clone(flag));
        deadline
    }

    pub fn remaining(&self) -> Duration {
        if self.flags.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Duration::ZERO;
        }
        self.at.saturating_duration_since(Instant::now())
    }

    pub fn passed(&self) -> bool {
        self.remaining().is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raised_flag_ends_every_deadline_derived_from_it() {
        let flag = Arc::default();
        let outer = Deadline::never();
        let inner = outer.or_when(&flag).share(0.5);
        assert!(!inner.passed());
        flag.store(true, Ordering::Relaxed);
        assert!(inner.passed());
        assert!(!outer.passed());
    }

    #[test]
    fn the_longest_limit_does_not_overflow() {
        let settings = Settings {
            time_limit: Duration::MAX,
            ..Settings::default()
        };
        assert!(!Deadline::of(&settings).within(Duration::MAX).passed());
    }
}

//! Which nodes are worth an exhaustive search.
//!
//! A search's work grows steeply with the gap that it has to close, so it is tried up to the gap
//! at which about every second attempt succeeds.

/// How the widest gap worth trying moves after a success, a failure and a node that was not tried.
const AFTER_SUCCESS: f64 = 1.15;
const AFTER_FAILURE: f64 = 0.85;
const AFTER_SKIPPING: f64 = 1.01;

pub(super) struct Reach(f64);

impl Default for Reach {
    fn default() -> Self {
        Self(f64::INFINITY)
    }
}

impl Reach {
    pub fn covers(&mut self, gap: f64) -> bool {
        let covers = gap <= self.0;
        if !covers {
            self.0 *= AFTER_SKIPPING;
        }
        covers
    }

    pub fn learn(&mut self, gap: f64, succeeded: bool) {
        self.0 = match succeeded {
            true => self.0.max(gap * AFTER_SUCCESS),
            false => self.0.min(gap * AFTER_FAILURE),
        };
    }
}

//! Turns the LP's solutions into routings.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::parameters::dive::*;
use crate::run::stage::DIVING;
use crate::run::{Deadline, lock, relative_gap};
use crate::waveguide::solver::anneal::{self, Scored};
use crate::waveguide::solver::lp::{Pricer, Relaxation};
use crate::waveguide::solver::shared::Shared;

struct NextDive {
    /// How much more work the stage must do before it.
    wait: Duration,
    /// Of the fractional nets, to fix at a time.
    share: f64,
    /// How many dives in a row have gained nothing. One that ended far off counts as several.
    failures: f64,
}

impl NextDive {
    const FIRST: Self = Self {
        wait: Duration::ZERO,
        share: FIRST_SHARE,
        failures: 0.0,
    };

    /// After a dive of this `length` that gained nothing, and whose loss was a share of `excess`
    /// above the best.
    fn put_off(&mut self, length: Duration, excess: f64) {
        self.failures += (excess / NEAR_MISS).max(1.0);
        self.wait = length.mul_f64(1.0 + PAUSE * self.failures);
    }
}

pub(super) struct Diver<'a> {
    shared: &'a Shared,
    next_dive: Mutex<NextDive>,
}

impl<'a> Diver<'a> {
    pub fn new(shared: &'a Shared) -> Self {
        let next_dive = Mutex::new(NextDive::FIRST);
        Self { shared, next_dive }
    }

    /// Counts a step of the stage towards the next dive.
    pub fn count_work(&self, time: Duration) {
        if let Ok(mut next_dive) = self.next_dive.try_lock() {
            next_dive.wait = next_dive.wait.saturating_sub(time);
        }
    }

    /// Fixes the nets on their heaviest paths, a few at a time, and polishes the result.
    pub fn dive_if_due(
        &self,
        stage: &'static str,
        relaxation: &Relaxation,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) {
        let (shared, begun) = (self.shared, Instant::now());
        let Some(mut next_dive) = self
            .next_dive
            .try_lock()
            .ok()
            .filter(|next| shared.incumbent.runs(DIVING) && next.wait.is_zero())
        else {
            return;
        };
        let mut relaxation = relaxation.clone();
        let max_nonzeros = shared.settings().max_model_size;
        let pricing = deadline.within(shared.settings().started.elapsed() / SHORTER_THAN_THE_RUN);
        while relaxation.fix_heaviest(next_dive.share) {
            if (0..ROUNDS).any(|_| relaxation.round(pricer, max_nonzeros, &pricing).is_err()) {
                break;
            }
        }
        let seed = shared.settings().seed ^ lock(&shared.candidates).arrivals;
        let routing = anneal::polish(shared.instance(), relaxation.rounded(), seed, deadline);
        lock(&shared.candidates).add_routing(&routing);
        let result = Scored::new(shared.instance(), routing);
        log::trace!("a dive of {:.2?} ended at {}", begun.elapsed(), result.loss);
        next_dive.share = (next_dive.share * SHRINKAGE).max(LEAST_SHARE);
        let excess = relative_gap(result.loss, shared.best_loss());
        if anneal::offer_pieces(shared, stage, result) == 0 {
            next_dive.put_off(begun.elapsed(), excess);
        } else {
            next_dive.failures = 0.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dive_that_ends_far_off_counts_as_several_near_misses() {
        let wait_after = |excesses: &[f64]| {
            let mut next = NextDive::FIRST;
            for &excess in excesses {
                next.put_off(Duration::from_secs(1), excess);
            }
            next.wait
        };
        assert_eq!(wait_after(&[0.0]), wait_after(&[NEAR_MISS]));
        assert!(wait_after(&[0.0]) < wait_after(&[0.0; 2]));
        assert_eq!(wait_after(&[4.0 * NEAR_MISS]), wait_after(&[0.0; 4]));
    }
}

//! Whether a long step will end in time, going by how it has done so far.

use std::time::Duration;

use super::tuning::SHORTEST_SAMPLE;
use crate::run::Deadline;

/// Whether `to_do` more parts would run past `deadline`, if `done` parts took `spent`.
pub(super) fn will_overrun(
    spent: Duration,
    done: usize,
    to_do: usize,
    deadline: &Deadline,
) -> bool {
    let needed = spent.as_secs_f64() * to_do as f64 / done.max(1) as f64;
    spent >= SHORTEST_SAMPLE && needed > deadline.remaining().as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pace_so_far_decides_once_it_is_known() {
        let an_hour = Deadline::never().within(Duration::from_secs(3600));
        let second = Duration::from_secs(1);
        assert!(!will_overrun(second, 10, 20_000, &an_hour));
        assert!(will_overrun(second, 10, 40_000, &an_hour));
        assert!(!will_overrun(second / 100, 1, usize::MAX, &an_hour));
    }
}

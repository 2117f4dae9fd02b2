//! How the shared store scores a routing.

use crate::channel::check::check;
use crate::channel::{Instance, Routing};
use crate::run::{Incumbent, Merit, Rescore};

impl Rescore for Instance {
    type Solution = Routing;

    fn rescore(&self, routing: &Routing) -> Result<Merit, String> {
        let checked = check(self, &routing.to_text(self));
        match checked.faults.kept().first() {
            Some(fault) => Err(fault.to_string()),
            None => Ok((checked.routing.tracks as u64).into()),
        }
    }
}

/// The track counts that are neither ruled out nor reached. It ends at the best routing's.
pub(super) fn open_counts(incumbent: &Incumbent<Instance>) -> std::ops::Range<i32> {
    let best = incumbent.best();
    best.lower_bound as i32..best.objective as i32
}

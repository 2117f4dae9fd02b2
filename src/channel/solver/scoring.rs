//! How the shared store scores a routing.

use crate::channel::check::check;
use crate::channel::{ChannelInstance, ChannelRouting};
use crate::run::{Incumbent, Merit, Rescore};

impl Rescore for ChannelInstance {
    type Solution = ChannelRouting;

    fn rescore(&self, routing: &ChannelRouting) -> Result<Merit, String> {
        let checked = check(self, &routing.to_text(self));
        match checked.faults.kept().first() {
            Some(fault) => Err(fault.to_string()),
            // Segments don't state their count, so they can hide an empty top track.
            None => Ok((checked.routing.tracks.max(routing.tracks) as u64).into()),
        }
    }
}

/// The track counts that are neither ruled out nor reached. It ends at the best routing's.
pub(super) fn open_counts(incumbent: &Incumbent<ChannelInstance>) -> std::ops::Range<i32> {
    let best = incumbent.best();
    best.lower_bound as i32..best.objective as i32
}

//! What the solver's tests share.

use crate::channel::check::check;
use crate::channel::{ChannelInstance, ChannelRouting};

/// Counting gives 2 tracks, but the cycle takes a third, and a detour into the last column.
pub(super) const SWAP: &str = "1 2 0\n2 1 0";

/// Writes the routing, and returns what the checker reads back, which must be legal.
#[track_caller]
pub(super) fn assert_legal(instance: &ChannelInstance, routing: &ChannelRouting) -> ChannelRouting {
    let text = routing.to_text(instance);
    let checked = check(instance, &text);
    assert_eq!(checked.faults.kept(), [], "\n{instance}\n{text}");
    assert_eq!(checked.routing.tracks, routing.tracks);
    checked.routing
}

//! Reads a solution file and names everything that is wrong with it. It works on whole wires, and
//! knows nothing of the solver's grid.

mod geometry;
mod irregular;
mod listing;
mod straight;

use self::listing::Listing;
use super::{Format, Instance, Routing};
use crate::text::{Fault, Faults, counted};

/// What a solution file holds.
#[derive(Debug)]
pub(crate) struct Checked {
    /// Each place is a column and a row.
    pub faults: Faults,
    /// The wires as written, with the implied ones. With faults they are fit only for drawing,
    /// and may lie far outside the channel.
    pub routing: Routing,
    /// The number of nets that have a fault. All do if the file can't be read.
    pub failed_nets: usize,
    /// Whether `routing` is legal, so that any faults lie only in how it is written.
    pub sound: bool,
}

pub(crate) fn check(instance: &Instance, text: &str) -> Checked {
    let listing = read(instance, text, None);
    let (stated, line) = (listing.tracks, listing.tracks_line);
    let implied = listing.implied_tracks;
    let checked = geometry::judge(listing);
    // A wrong count breaks many wires at once. One fault explains that better.
    let Some(implied) = implied.filter(|&implied| !checked.sound && implied != stated) else {
        return checked;
    };
    let mut mended = geometry::judge(read(instance, text, Some(implied)));
    if !mended.sound {
        return checked;
    }
    let wired = counted(implied as usize, "track");
    let message = format!("the track count is {stated}, but the wires are laid out for {wired}");
    mended.faults.push(Fault::new(message).on_line(line));
    mended
}

/// `tracks`, if given, stands in for the file's own count.
fn read<'a>(instance: &'a Instance, text: &str, tracks: Option<i32>) -> Listing<'a> {
    let mut listing = Listing::new(instance);
    let read = match instance.format {
        Format::Straight => straight::read(&mut listing, text, tracks),
        Format::Irregular => irregular::read(&mut listing, text, tracks),
    };
    if let Err(error) = read {
        listing.faults.push(error);
        listing.readable = false;
    }
    listing
}

#[cfg(test)]
mod tests;

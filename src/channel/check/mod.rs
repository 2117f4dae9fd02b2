//! Reads a solution file and names everything that is wrong with it. It works on whole wires, and
//! knows nothing of the solver's grid.

mod geometry;
mod irregular;
mod listing;
mod segments;
mod straight;

pub(crate) use self::geometry::CheckedChannel;
use self::listing::{Listing, MAX_COORDINATE};
use super::instance::MAX_TRACKS;
use super::{ChannelFormat, ChannelInstance, Wire};
use crate::text::{Fault, InputError, counted, within};

pub(crate) fn check(instance: &ChannelInstance, text: &str) -> CheckedChannel {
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

/// Whether a solution file consists of `.begin` and `.end` blocks.
fn is_segments(text: &str) -> bool {
    segments::SYNTAX.find_header(text).is_some()
}

/// Judges each net's wires, those to its pins included, whatever their values.
pub(crate) fn check_wires(
    instance: &ChannelInstance,
    tracks: u32,
    wires: &[Vec<Wire>],
) -> CheckedChannel {
    let mut listing = Listing::new(instance, instance.format);
    let read = list_wires(&mut listing, tracks, wires);
    geometry::judge(listing.after(read))
}

fn list_wires(listing: &mut Listing, tracks: u32, wires: &[Vec<Wire>]) -> Result<(), InputError> {
    listing.tracks = within("the number of tracks", tracks, 0..=MAX_TRACKS as u32)? as i32;
    within(
        "the number of routed nets",
        wires.len(),
        0..=listing.instance.nets.len(),
    )?;
    for (net, wires) in wires.iter().enumerate() {
        for &wire in wires {
            for value in [wire.at, wire.from, wire.to] {
                within(
                    "a wire's coordinate",
                    value,
                    -MAX_COORDINATE..=MAX_COORDINATE,
                )?;
            }
            listing.add(net, wire, None);
        }
    }
    Ok(())
}

/// Any channel takes segments. One that writes them also takes the other two formats, since it
/// asks no more of a routing than they do.
fn format_of(instance: &ChannelInstance, text: &str) -> ChannelFormat {
    match instance.format {
        _ if is_segments(text) => ChannelFormat::Segments,
        ChannelFormat::Segments if irregular::SYNTAX.find_header(text).is_some() => {
            ChannelFormat::Irregular
        }
        ChannelFormat::Segments if straight::SYNTAX.find_header(text).is_some() => {
            ChannelFormat::Straight
        }
        own => own,
    }
}

/// `tracks`, if given, stands in for the file's own count.
fn read<'a>(instance: &'a ChannelInstance, text: &str, tracks: Option<i32>) -> Listing<'a> {
    let mut listing = Listing::new(instance, format_of(instance, text));
    let read = match listing.format {
        ChannelFormat::Straight => straight::read(&mut listing, text, tracks),
        ChannelFormat::Irregular => irregular::read(&mut listing, text, tracks),
        ChannelFormat::Segments => segments::read(&mut listing, text),
    };
    listing.after(read)
}

#[cfg(test)]
mod tests;

//! Two-layer channels, straight or with irregular boundaries: connect the pins in the fewest
//! tracks.

pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod format;
pub(crate) mod generate;
pub(crate) mod instance;
pub(crate) mod picture;
pub(crate) mod routing;
pub(crate) mod solver;

pub(crate) use instance::{ChannelFormat, ChannelInstance, ChannelNet, Column, Pin, Side};
pub(crate) use routing::{ChannelRouting, Layer, Wire};

#[cfg(test)]
mod exhaustive;
#[cfg(test)]
mod samples;

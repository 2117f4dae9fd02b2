//! Photonic chips: join the ports of placed devices by waveguides with real geometry, at the least
//! loss. Lengths are in µm, angles in degrees anticlockwise from east, and losses in dB.

pub(crate) mod bound;
pub(crate) mod builder;
pub(crate) mod check;
pub(crate) mod format;
pub(crate) mod gds;
pub(crate) mod generate;
pub(crate) mod geometry;
pub(crate) mod instance;
pub(crate) mod loss;
pub(crate) mod matches;
pub(crate) mod parts;
pub(crate) mod picture;
pub(crate) mod remarks;
pub(crate) mod routing;
pub(crate) mod rules;
pub(crate) mod solver;
pub(crate) mod spacing;
pub(crate) mod tolerance;
pub(crate) mod way;

pub use geometry::KitPiece;
pub(crate) use geometry::{Curve, Piece, Point, Pose, Rect, Shape};
pub(crate) use instance::{Instance, Net, Port};
pub(crate) use routing::{Blockage, Routing, Unroutable};
pub use rules::Rules;

//! Points, shapes, straights and arcs, with distances in closed form.
//!
//! Sines and logarithms, here and in the solver, are the `libm` crate's. The system's differ in their
//! last digits from one machine to the next, and a routing must not.

pub(crate) mod chord;
mod curve;
mod distance;
mod piece;
mod point;
mod rect;
mod region;
mod shape;
mod smooth;

pub(crate) use curve::Curve;
pub(crate) use distance::Approach;
pub use piece::KitPiece;
pub(crate) use piece::Piece;
pub(crate) use point::{Point, Pose, off_multiple};
pub(crate) use rect::Rect;
pub(crate) use region::{Capsule, Region, Square};
pub(crate) use shape::Shape;

#[cfg(test)]
mod tests;

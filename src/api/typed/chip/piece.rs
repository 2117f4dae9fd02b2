//! The pieces of a route that has only straights and arcs.

use crate::chip::KitPiece;

/// A part of a waveguide. It goes on from where the one before it ends, in the same direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// A straight of this length, in µm.
    Straight(f64),
    /// A circular arc.
    Arc {
        /// In µm.
        radius: f64,
        /// In degrees. A positive angle turns left.
        angle: f64,
    },
}

impl Piece {
    /// The length of the centre line, in µm.
    pub fn length(self) -> f64 {
        KitPiece::from(self).length()
    }

    /// The change of heading, in degrees to the left.
    pub fn angle(self) -> f64 {
        KitPiece::from(self).angle()
    }

    pub(super) fn of(piece: KitPiece) -> Option<Self> {
        match piece {
            KitPiece::Straight(length) => Some(Self::Straight(length)),
            KitPiece::Arc { radius, angle } => Some(Self::Arc { radius, angle }),
            _ => None,
        }
    }
}

impl From<Piece> for KitPiece {
    fn from(piece: Piece) -> Self {
        match piece {
            Piece::Straight(length) => Self::Straight(length),
            Piece::Arc { radius, angle } => Self::Arc { radius, angle },
        }
    }
}

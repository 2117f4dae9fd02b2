//! Dividing the routings in two, by the side of a face on which a net passes.

use crate::waveguide::Cell;

/// Divides the routings into those where `net` has at most this height at `face`, and the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Split {
    pub net: usize,
    /// The square between four cells, named by the one with the least x and y.
    pub face: Cell,
    pub height: i32,
}

/// One of the two parts of a split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub split: Split,
    /// Whether the net's height is above the split's.
    pub above: bool,
}

/// A walk's steps to the east below `face`, less its steps to the west there.
pub(crate) fn height(walk: &[Cell], face: Cell) -> i32 {
    let below = |step: &&[Cell]| step[0].x.min(step[1].x) == face.x && step[0].y <= face.y;
    let eastward = |step: &[Cell]| i32::from(step[1].x) - i32::from(step[0].x);
    walk.windows(2).filter(below).map(eastward).sum()
}

impl Side {
    /// The factor and the limit with which this side reads `factor · height ≤ limit`.
    pub fn inequality(self) -> (i64, i64) {
        let height = i64::from(self.split.height);
        if self.above {
            (-1, -height - 1)
        } else {
            (1, height)
        }
    }

    /// Whether a path of the split's net is on this side.
    pub fn admits(self, path: &[Cell]) -> bool {
        (height(path, self.split.face) > self.split.height) == self.above
    }
}

//! How the maze router sees and stores a window of the grid.

use super::occupancy::LANES;
use crate::waveguide::Cell;

/// A window in coordinates that run from 0, mirrored so that the target lies ahead on both axes.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub left: usize,
    /// In the mirrored grid, if it is mirrored.
    pub bottom: usize,
    pub width: usize,
    pub height: usize,
    mirrored: bool,
    grid_height: usize,
}

impl Frame {
    pub fn new([low, high]: [Cell; 2], mirrored: bool, grid_height: usize) -> Self {
        let (width, height) = (
            usize::from(high.x - low.x) + 1,
            usize::from(high.y - low.y) + 1,
        );
        let bottom = if mirrored {
            grid_height - 1 - usize::from(high.y)
        } else {
            low.y.into()
        };
        Self {
            left: low.x.into(),
            bottom,
            width,
            height,
            mirrored,
            grid_height,
        }
    }

    #[inline(always)]
    fn mirror(&self, y: usize) -> usize {
        if self.mirrored {
            self.grid_height - 1 - y
        } else {
            y
        }
    }

    #[inline(always)]
    pub fn local(&self, cell: Cell) -> (usize, usize) {
        (
            usize::from(cell.x) - self.left,
            self.mirror(cell.y.into()) - self.bottom,
        )
    }

    #[inline(always)]
    pub fn cell(&self, x: usize, y: usize) -> Cell {
        Cell {
            x: (x + self.left) as u16,
            y: self.mirror(y + self.bottom) as u16,
        }
    }

    /// Lays out the diagonals one after the other, and returns how many places they take. A blocked
    /// diagonal comes first and last, and a blocked place after each, so no edge needs a test.
    pub fn lay_out(&self, diagonals: &mut Vec<Diagonal>) -> usize {
        let mut start = 2 * LANES;
        diagonals.clear();
        diagonals.push(Diagonal {
            start: LANES as u32,
            first: 0,
            length: 0,
        });
        diagonals.extend((0..self.width + self.height).map(|sum| {
            let first = sum.saturating_sub(self.height - 1);
            let length = sum.min(self.width - 1) + 1 - first;
            let diagonal = Diagonal {
                start: start as u32,
                first: first as u16,
                length: length as u16,
            };
            start += (length + 1).next_multiple_of(LANES);
            diagonal
        }));
        start + LANES
    }
}

/// The cells of a window with the same x + y, stored in the order of x.
#[derive(Clone, Copy)]
pub(super) struct Diagonal {
    pub start: u32,
    /// The x of its first cell.
    pub first: u16,
    pub length: u16,
}

impl Diagonal {
    #[inline(always)]
    pub fn place(self, x: usize) -> usize {
        self.start as usize + x - usize::from(self.first)
    }
}

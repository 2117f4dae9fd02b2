//! How the maze router sees and stores a window of the grid.

use std::ops::Range;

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

    pub fn diagonals(&self) -> usize {
        self.width + self.height - 1
    }

    /// The x of the first cell with this x + y, and how many such cells there are.
    #[inline(always)]
    pub fn diagonal(&self, sum: usize) -> (usize, usize) {
        let first = sum.saturating_sub(self.height - 1);
        (first, sum.min(self.width - 1) + 1 - first)
    }

    /// Lays out the diagonals one after the other in the order of x, each with a blocked place at
    /// its end, so that no edge needs a test. `origins` tells where each one's x = 0 would be.
    /// Returns how many vectors they take.
    pub fn lay_out(&self, origins: &mut Vec<u32>, bands: &mut Vec<Band>) -> usize {
        origins.clear();
        bands.clear();
        let (corner, longest) = (self.height - 1, self.width.min(self.height));
        let (mut sum, mut start) = (0, 0);
        while sum < self.diagonals() {
            let (first, length) = self.diagonal(sum);
            let vectors = length / LANES + 1;
            // A band ends where the diagonals take a vector more or less, and round the corner.
            let grown = Some(vectors * LANES - 1).filter(|&at| sum < at && at < longest);
            let shrunk = self.diagonals() + 1 - (length - length % LANES).max(1);
            let turned = [corner, corner + 1].into_iter().find(|&at| sum < at);
            let end = (grown.into_iter().chain(turned)).fold(shrunk, usize::min);
            let slides = [sum > corner, sum >= corner];
            let origin = (start * LANES - first) as u32;
            let stride = (vectors * LANES) as u32 - u32::from(slides[1]);
            origins.extend((0..(end - sum) as u32).map(|number| origin + number * stride));
            bands.push(Band {
                diagonals: sum..end,
                start,
                vectors,
                slides,
            });
            (sum, start) = (end, start + (end - sum) * vectors);
        }
        start
    }
}

/// Neighbouring diagonals that are stored alike.
pub(super) struct Band {
    pub diagonals: Range<usize>,
    /// The vector that the first begins with.
    start: usize,
    /// How many each takes.
    pub vectors: usize,
    /// Whether each begins at another x than the one before it, and than the one after it.
    pub slides: [bool; 2],
}

impl Band {
    /// The vectors of those of `diagonals` that are in the band.
    #[inline(always)]
    pub fn vectors_of(&self, diagonals: &Range<usize>) -> Range<usize> {
        let Range { start, end } = self.diagonals;
        let vector = |sum: usize| self.start + (sum.clamp(start, end) - start) * self.vectors;
        vector(diagonals.start)..vector(diagonals.end)
    }
}

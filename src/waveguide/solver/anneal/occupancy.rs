//! Which cells the paths visit, kept in the order that the maze router reads them.

use crate::waveguide::{Cell, Instance};

/// How many cells the maze router reads at once, and so how far it may read past a diagonal.
pub(super) const LANES: usize = 32;

/// A flag for each cell, stored diagonal by diagonal. Diagonal `x + y` is contiguous in `x`.
#[derive(Clone)]
pub(super) struct Diagonals {
    /// How far (x, y + 1) lies from (x, y).
    pub stride: usize,
    flags: Vec<u8>,
}

impl Diagonals {
    fn new(width: usize, height: usize) -> Self {
        // Room for the longest diagonal. A power of two would crowd a few sets of the cache.
        let stride = (width.min(height).div_ceil(LANES) | 1) * LANES;
        Self {
            stride,
            flags: vec![0; (width + height) * stride + width + LANES],
        }
    }

    /// The flags of (x, y), (x + 1, y − 1) and so on, followed by unrelated ones.
    #[inline(always)]
    pub fn from(&self, x: usize, y: usize) -> &[u8] {
        &self.flags[(x + y) * self.stride + x..]
    }
}

#[derive(Clone, Copy, Default)]
struct Visitors {
    count: u32,
    /// The visitors' numbers XORed, which names the visitor when there is just one.
    mixed: u32,
}

pub(super) struct Occupancy {
    /// How far a cell's visitors lie from those of the next row.
    row_stride: usize,
    pub height: usize,
    visitors: Vec<Visitors>,
    /// The used cells as they lie, and mirrored top to bottom.
    used: [Diagonals; 2],
}

impl Occupancy {
    pub fn new(instance: &Instance) -> Self {
        let (width, height) = (instance.width as usize, instance.height as usize);
        let used = Diagonals::new(width, height);
        // An odd stride spreads a column over the sets of the cache.
        let row_stride = width | 1;
        Self {
            row_stride,
            height,
            visitors: vec![Visitors::default(); row_stride * height],
            used: [used.clone(), used],
        }
    }

    pub fn used(&self, mirrored: bool) -> &Diagonals {
        &self.used[usize::from(mirrored)]
    }

    fn at(&self, cell: Cell) -> Visitors {
        self.visitors[usize::from(cell.y) * self.row_stride + usize::from(cell.x)]
    }

    pub fn is_used(&self, cell: Cell) -> bool {
        self.at(cell).count > 0
    }

    /// The net in `cell`, if there is exactly one.
    pub fn sole_visitor(&self, cell: Cell) -> Option<usize> {
        let visitors = self.at(cell);
        (visitors.count == 1).then_some(visitors.mixed as usize)
    }

    /// Adds a visit to each cell, and returns how many were in use already.
    pub fn enter(&mut self, net: usize, cells: &[Cell]) -> u64 {
        self.change::<true>(net, cells)
    }

    /// Takes a visit from each cell, and returns how many are still in use.
    pub fn leave(&mut self, net: usize, cells: &[Cell]) -> u64 {
        self.change::<false>(net, cells)
    }

    fn change<const ENTER: bool>(&mut self, net: usize, cells: &[Cell]) -> u64 {
        let [plain, mirrored] = &mut self.used;
        let (stride, top, mut shared) = (plain.stride, self.height - 1, 0);
        for cell in cells {
            let (x, y) = (usize::from(cell.x), usize::from(cell.y));
            let visitors = &mut self.visitors[y * self.row_stride + x];
            let others = if ENTER {
                visitors.count
            } else {
                visitors.count - 1
            };
            visitors.count = others + u32::from(ENTER);
            visitors.mixed ^= net as u32;
            shared += u64::from(others > 0);
            let used = u8::from(ENTER || others > 0);
            plain.flags[(x + y) * stride + x] = used;
            mirrored.flags[(x + top - y) * stride + x] = used;
        }
        shared
    }
}

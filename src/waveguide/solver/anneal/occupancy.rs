//! Which cells the paths visit, kept in the order that the maze router reads them.

use crate::waveguide::{Cell, Instance};

/// How many cells the maze router reads at once, and so how far it may read past a diagonal.
pub(super) const LANES: usize = 32;

/// A flag for each cell, stored diagonal by diagonal. Diagonal `x + y` is contiguous in `x`.
#[derive(Clone)]
pub(super) struct Diagonals {
    /// Where each diagonal's cell with x = 0 would be.
    origins: Vec<u32>,
    flags: Vec<u8>,
}

impl Diagonals {
    fn new(width: u32, height: u32) -> Self {
        let mut stored = 0;
        let origins = (0..width + height - 1).map(|diagonal| {
            let first = diagonal.saturating_sub(height - 1);
            let origin = stored - first;
            stored += diagonal.min(width - 1) - first + 1;
            origin
        });
        Self {
            origins: origins.collect(),
            flags: vec![0; (width * height) as usize + LANES],
        }
    }

    /// The flags of (x, y), (x + 1, y − 1) and so on, followed by unrelated ones.
    #[inline(always)]
    pub fn from(&self, x: usize, y: usize) -> &[u8] {
        &self.flags[self.origins[x + y] as usize + x..]
    }

    #[inline]
    fn set(&mut self, x: usize, y: usize, used: bool) {
        self.flags[self.origins[x + y] as usize + x] = used.into();
    }
}

#[derive(Clone, Copy, Default)]
struct Visitors {
    count: u32,
    /// The visitors' numbers XORed, which names the visitor when there is just one.
    mixed: u32,
}

pub(super) struct Occupancy {
    width: usize,
    pub height: usize,
    visitors: Vec<Visitors>,
    /// The used cells as they lie, and mirrored top to bottom.
    used: [Diagonals; 2],
}

impl Occupancy {
    pub fn new(instance: &Instance) -> Self {
        let used = Diagonals::new(instance.width, instance.height);
        Self {
            width: instance.width as usize,
            height: instance.height as usize,
            visitors: vec![Visitors::default(); instance.cell_count()],
            used: [used.clone(), used],
        }
    }

    pub fn used(&self, mirrored: bool) -> &Diagonals {
        &self.used[usize::from(mirrored)]
    }

    fn at(&self, cell: Cell) -> Visitors {
        self.visitors[usize::from(cell.y) * self.width + usize::from(cell.x)]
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
        let mut shared = 0;
        for cell in cells {
            let (x, y) = (usize::from(cell.x), usize::from(cell.y));
            let visitors = &mut self.visitors[y * self.width + x];
            let others = if ENTER {
                visitors.count
            } else {
                visitors.count - 1
            };
            visitors.count = others + u32::from(ENTER);
            visitors.mixed ^= net as u32;
            shared += u64::from(others > 0);
            self.used[0].set(x, y, ENTER || others > 0);
            self.used[1].set(x, self.height - 1 - y, ENTER || others > 0);
        }
        shared
    }
}

//! The problem: a grid, three losses and two-pin nets.

/// The longest side of a grid.
pub(crate) const MAX_SIDE: u32 = 16_384;
/// The most cells in a grid.
pub(crate) const MAX_CELLS: u64 = 2048 * 2048;
/// The most nets.
pub(crate) const MAX_NETS: usize = 200_000;
/// The largest of α, β and γ.
pub(crate) const MAX_LOSS: u32 = 1_000_000;
/// The most that the nets' Manhattan lengths may add up to.
pub(crate) const MAX_TOTAL_LENGTH: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub x: u16,
    pub y: u16,
}

impl Cell {
    pub fn distance(self, other: Cell) -> u32 {
        u32::from(self.x.abs_diff(other.x)) + u32::from(self.y.abs_diff(other.y))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Net {
    pub id: i64,
    pub source: Cell,
    pub target: Cell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Losses {
    /// α, for each step.
    pub propagation: u32,
    /// β, for each visit to a cell after the first.
    pub crossing: u32,
    /// γ, for each 90° bend.
    pub bending: u32,
}

/// An instance within the limits above, with every pin on the grid and no id repeated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instance {
    pub width: u32,
    pub height: u32,
    pub losses: Losses,
    pub nets: Vec<Net>,
}

impl Instance {
    pub fn cell_count(&self) -> usize {
        self.width as usize * self.height as usize
    }

    /// A cell's place in an array that lists the grid row by row.
    pub fn index(&self, cell: Cell) -> usize {
        usize::from(cell.y) * self.width as usize + usize::from(cell.x)
    }
}

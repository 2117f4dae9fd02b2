//! Which cells the paths visit, kept in the order that the maze router reads them.

use crate::waveguide::{Cell, Instance};

/// How many cells the maze router reads at once, and so how far it may read past a diagonal.
pub(super) const LANES: usize = 32;

/// A cell's flags: whether it is in use, and whether a step into it along a row, or along a column,
/// crosses a net rather than follows one. A net can't be followed through a bend or a pin, as that
/// would be a free way across it.
pub(super) const USED: u8 = 1;
pub(super) const CROSSED: [u8; 2] = [2, 4];

/// The flags of each cell, stored diagonal by diagonal. Diagonal `x + y` is contiguous in `x`.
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

/// The low bits of a visitor's mark, which tell its course.
const COURSE_BITS: u32 = 2;

/// How a path passes the middle one of three cells: 1 along a row, 2 along a column, 0 by a bend.
fn course([before, _, after]: &[Cell; 3]) -> u32 {
    u32::from(before.y == after.y) + 2 * u32::from(before.x == after.x)
}

#[derive(Clone, Copy, Default)]
struct Visitors {
    count: u32,
    /// The visitors' marks XORed, which is the visitor's when there is just one. A mark is the net's
    /// number, followed by its course.
    mixed: u32,
}

impl Visitors {
    fn nets(self) -> usize {
        (self.mixed >> COURSE_BITS) as usize
    }

    fn flags(self) -> u8 {
        const BLOCKED: u8 = USED | CROSSED[0] | CROSSED[1];
        /// For no visitor, one and more, by the course.
        const FLAGS: [[u8; 1 << COURSE_BITS]; 3] = [
            [0; 4],
            [BLOCKED, USED | CROSSED[1], USED | CROSSED[0], BLOCKED],
            [BLOCKED; 4],
        ];
        FLAGS[self.count.min(2) as usize][self.mixed as usize % (1 << COURSE_BITS)]
    }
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
        (visitors.count == 1).then_some(visitors.nets())
    }

    /// The other net in a cell of `net`, if there is exactly one.
    pub fn companion(&self, net: usize, cell: Cell) -> Option<usize> {
        let visitors = self.at(cell);
        let other = visitors.nets() ^ net;
        (visitors.count == 2 && other != net).then_some(other)
    }

    /// Adds a net's whole path.
    pub fn add(&mut self, net: usize, path: &[Cell]) {
        for &pin in [path.first(), path[1..].last()].into_iter().flatten() {
            self.change(pin, (net as u32) << COURSE_BITS, 1);
        }
        self.visit_inside(net, path, 1);
    }

    /// Adds the visits to a path's cells between two places. Returns how many were in use already.
    pub fn enter(&mut self, net: usize, path: &[Cell], [first, last]: [usize; 2]) -> u64 {
        self.toggle_courses(path, [first, last]);
        self.visit_inside(net, &path[first..=last], 1)
    }

    /// Takes those visits back, and returns how many of the cells are still in use.
    pub fn leave(&mut self, net: usize, path: &[Cell], [first, last]: [usize; 2]) -> u64 {
        self.toggle_courses(path, [first, last]);
        self.visit_inside(net, &path[first..=last], -1)
    }

    /// The ends of a stretch stay on the grid, but their courses come and go with it.
    fn toggle_courses(&mut self, path: &[Cell], places: [usize; 2]) {
        for place in places.into_iter().filter(|&place| place > 0) {
            if let Some(cells) = path[place - 1..].first_chunk() {
                self.change(cells[1], course(cells), 0);
            }
        }
    }

    #[inline(always)]
    fn visit_inside(&mut self, net: usize, cells: &[Cell], visits: i32) -> u64 {
        let mut shared = 0;
        for three in cells.windows(3).filter_map(<[Cell]>::first_chunk) {
            let mark = (net as u32) << COURSE_BITS | course(three);
            let count = self.change(three[1], mark, visits);
            shared += u64::from(count > u32::from(visits > 0));
        }
        shared
    }

    /// Returns the new number of visitors.
    #[inline(always)]
    fn change(&mut self, cell: Cell, mark: u32, visits: i32) -> u32 {
        let (x, y) = (usize::from(cell.x), usize::from(cell.y));
        let stored = &mut self.visitors[y * self.row_stride + x];
        let visitors = Visitors {
            count: stored.count.wrapping_add_signed(visits),
            mixed: stored.mixed ^ mark,
        };
        *stored = visitors;
        for (used, y) in self.used.iter_mut().zip([y, self.height - 1 - y]) {
            used.flags[(x + y) * used.stride + x] = visitors.flags();
        }
        visitors.count
    }
}

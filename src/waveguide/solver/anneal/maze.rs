//! The maze router: the cheapest way between two cells of a window, with bends priced exactly.
//!
//! A cell has two states, one for each axis. The cells of a diagonal depend only on the diagonal
//! before, so a sweep relaxes 32 of them at once and needs no queue. A forward sweep finds every
//! path that heads for the target, and each further pair of sweeps allows one more step back.

use super::frame::{Diagonal, Frame};
use super::occupancy::{Diagonals, LANES, Occupancy};
use crate::waveguide::Cell;
use crate::waveguide::solver::simd::{Kernel, Simd};

type Lanes = [u16; LANES];

const FAR: u16 = u16::MAX;
const NOISE_TABLE: usize = 1 << 12;
const NOISE_BITS: u32 = 6;
/// More would overflow when it is scaled.
pub(super) const MOST_NOISE: u16 = u16::MAX >> NOISE_BITS;

/// Read at an offset, this blocks the lanes beyond the end of a diagonal.
static WALL: [u16; 2 * LANES] = {
    let mut wall = [FAR; 2 * LANES];
    let mut lane = 0;
    while lane < LANES {
        wall[lane] = 0;
        lane += 1;
    }
    wall
};

/// Costs in the router's own 16-bit units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    /// At least 1, so that a path traced back always gets nearer to its start.
    pub step: u16,
    pub shared: u16,
    pub bend: u16,
    /// Each cell costs up to this much more, at random.
    pub noise: u16,
}

/// One end of the path to find.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub cell: Cell,
    /// Whether the rest of the net joins horizontally here. `None` at a pin.
    pub horizontal: Option<bool>,
}

impl End {
    /// What it costs to be on the horizontal and on the vertical axis here.
    fn turn_costs(self, bend: u16) -> [u16; 2] {
        [true, false].map(|axis| {
            if self.horizontal == Some(!axis) {
                bend
            } else {
                0
            }
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub from: End,
    pub to: End,
    /// The window's corners, which enclose both ends.
    pub window: [Cell; 2],
    pub costs: Costs,
    /// Stop after this many pairs of sweeps in a row have not helped the target.
    pub patience: usize,
    pub seed: u64,
}

/// The router's memory, which is reused from one path to the next.
pub(super) struct Maze {
    simd: Simd,
    noise: Vec<u16>,
    diagonals: Vec<Diagonal>,
    memory: Vec<u16>,
}

impl Maze {
    pub fn new(simd: Simd, rng: &mut fastrand::Rng) -> Self {
        let noise = (0..NOISE_TABLE + LANES)
            .map(|_| rng.u16(..1 << NOISE_BITS))
            .collect();
        Self {
            simd,
            noise,
            diagonals: Vec::new(),
            memory: Vec::new(),
        }
    }

    /// Appends the path, both ends included, to `path`. Fails if its cost exceeds 16 bits.
    pub fn route(
        &mut self,
        occupancy: &Occupancy,
        mut request: Request,
        path: &mut Vec<Cell>,
    ) -> bool {
        let (from, to) = (request.from.cell, request.to.cell);
        let swapped = (to.x, to.y) < (from.x, from.y);
        if swapped {
            std::mem::swap(&mut request.from, &mut request.to);
        }
        let mirrored = request.to.cell.y < request.from.cell.y;
        let frame = Frame::new(request.window, mirrored, occupancy.height);

        let size = frame.lay_out(&mut self.diagonals);
        if self.memory.len() < 3 * size + LANES {
            self.memory.resize(3 * size + LANES, 0);
        }
        // Aligned stores are about twice as fast.
        let aligned = self
            .memory
            .as_ptr()
            .align_offset(size_of::<Lanes>())
            .min(LANES);
        let (cost, states) = self.memory[aligned..][..3 * size].split_at_mut(size);
        let (horizontal, vertical) = states.split_at_mut(size);
        let kept = path.len();
        let used = occupancy.used(mirrored);
        let (noise, diagonals) = (&self.noise, &self.diagonals);
        let found = self.simd.run(Search {
            frame,
            diagonals,
            request,
            used,
            noise,
            cost,
            horizontal,
            vertical,
            path,
        });
        if !swapped {
            path[kept..].reverse();
        }
        found
    }
}

struct Search<'a> {
    frame: Frame,
    /// Diagonal x + y is at x + y + 1.
    diagonals: &'a [Diagonal],
    request: Request,
    used: &'a Diagonals,
    noise: &'a [u16],
    /// The cost of entering each cell.
    cost: &'a mut [u16],
    /// The cheapest known way to each cell, ready to leave it along that axis.
    horizontal: &'a mut [u16],
    vertical: &'a mut [u16],
    path: &'a mut Vec<Cell>,
}

#[inline(always)]
fn load<T: Copy + Default>(values: &[T], at: usize) -> [T; LANES] {
    let mut lanes = [T::default(); LANES];
    lanes.copy_from_slice(&values[at..at + LANES]);
    lanes
}

impl Kernel for Search<'_> {
    type Output = bool;

    #[inline(always)]
    fn run(mut self) -> bool {
        let Request {
            from,
            to,
            costs,
            patience,
            ..
        } = self.request;
        let (source, target) = (self.frame.local(from.cell), self.frame.local(to.cell));
        let (first, last) = (source.0 + source.1, target.0 + target.1);
        let end = self.diagonals.len() - 2;
        self.price_cells();
        self.horizontal.fill(FAR);
        self.vertical.fill(FAR);
        let at = self.place(source.0, source.1);
        [self.horizontal[at], self.vertical[at]] = from.turn_costs(costs.bend);

        let at = self.place(target.0, target.1);
        let [end_horizontal, end_vertical] = to.turn_costs(costs.bend);
        let (mut best, mut idle) = (FAR, 0);
        self.sweep::<false>(0, first);
        let arrivals = loop {
            self.sweep::<true>(0, end);
            self.sweep::<false>(last, end);
            let arrivals = [
                self.horizontal[at].saturating_add(end_horizontal),
                self.vertical[at].saturating_add(end_vertical),
            ];
            let cheapest = arrivals[0].min(arrivals[1]);
            idle = if cheapest < best { 0 } else { idle + 1 };
            best = cheapest;
            if idle >= patience {
                break arrivals;
            }
            self.sweep::<false>(0, last);
        };
        if best < FAR {
            self.trace(target, source, arrivals[0] == best);
        }
        best < FAR
    }
}

impl Search<'_> {
    #[inline(always)]
    fn place(&self, x: usize, y: usize) -> usize {
        self.diagonals[x + y + 1].place(x)
    }

    #[inline(always)]
    fn price_cells(&mut self) {
        let (frame, costs) = (self.frame, self.request.costs);
        let mut random = self.request.seed;
        for (sum, diagonal) in self.diagonals[1..self.diagonals.len() - 1]
            .iter()
            .enumerate()
        {
            let (x, length) = (usize::from(diagonal.first), usize::from(diagonal.length));
            let used = self.used.from(frame.left + x, frame.bottom + sum - x);
            for offset in (0..length).step_by(LANES) {
                random = random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
                let noise = load(self.noise, (random >> 40) as usize % NOISE_TABLE);
                let mut cost = load(&WALL, LANES - (length - offset).min(LANES));
                let used = load(used, offset);
                for lane in 0..LANES {
                    let noise = noise[lane].wrapping_mul(costs.noise) >> NOISE_BITS;
                    let shared = u16::from(used[lane]).wrapping_mul(costs.shared);
                    cost[lane] |= costs.step.saturating_add(shared).saturating_add(noise);
                }
                self.cost[diagonal.start as usize + offset..][..LANES].copy_from_slice(&cost);
            }
        }
    }

    /// Relaxes the diagonals `from..to`, each from the one before it in the sweep's direction.
    #[inline(always)]
    fn sweep<const FORWARD: bool>(&mut self, from: usize, to: usize) {
        let bend = self.request.costs.bend;
        let size = self.cost.len();
        let (costs, horizontals, verticals) = (
            &*self.cost,
            &mut self.horizontal[..size],
            &mut self.vertical[..size],
        );
        let mut triples = self.diagonals[from..to + 2].windows(3);
        while let Some(&[before, diagonal, after]) = if FORWARD {
            triples.next()
        } else {
            triples.next_back()
        } {
            // The neighbours in the same column have the same x. Those in the same row are one off.
            let mut column = if FORWARD { before } else { after }.place(diagonal.first.into());
            let mut at = diagonal.start as usize;
            let end = at + usize::from(diagonal.length);
            while at < end {
                let row = if FORWARD { column - 1 } else { column + 1 };
                let cost = load(costs, at);
                let beside = load(horizontals, row);
                let above = load(verticals, column);
                let mut horizontal = load(horizontals, at);
                let mut vertical = load(verticals, at);
                for lane in 0..LANES {
                    let by_row = beside[lane].saturating_add(cost[lane]);
                    let by_column = above[lane].saturating_add(cost[lane]);
                    horizontal[lane] = horizontal[lane]
                        .min(by_row)
                        .min(by_column.saturating_add(bend));
                    vertical[lane] = vertical[lane]
                        .min(by_column)
                        .min(by_row.saturating_add(bend));
                }
                horizontals[at..at + LANES].copy_from_slice(&horizontal);
                verticals[at..at + LANES].copy_from_slice(&vertical);
                (at, column) = (at + LANES, column + LANES);
            }
        }
    }

    /// Walks from the target back to the source, going straight for as long as that explains
    /// the cost.
    #[inline(always)]
    fn trace(
        &mut self,
        (mut x, mut y): (usize, usize),
        source: (usize, usize),
        mut horizontal: bool,
    ) {
        let frame = self.frame;
        let mut at = self.place(x, y);
        self.path.push(frame.cell(x, y));
        while (x, y) != source {
            let (states, dx, dy) = if horizontal {
                (&*self.horizontal, 1, 0)
            } else {
                (&*self.vertical, 0, 1)
            };
            let leads_here = |x: usize, y: usize| {
                x < frame.width && y < frame.height && {
                    u32::from(states[self.place(x, y)]) + u32::from(self.cost[at])
                        <= states[at].into()
                }
            };
            if leads_here(x.wrapping_sub(dx), y.wrapping_sub(dy)) {
                (x, y) = (x - dx, y - dy);
            } else if leads_here(x + dx, y + dy) {
                (x, y) = (x + dx, y + dy);
            } else {
                horizontal = !horizontal;
                continue;
            }
            at = self.place(x, y);
            self.path.push(frame.cell(x, y));
        }
    }
}

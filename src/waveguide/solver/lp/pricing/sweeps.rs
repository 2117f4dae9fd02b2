//! The vector kernel of pricing: Bellman–Ford by rows.

use std::ops::Range;

use crate::waveguide::solver::simd::{Instructions, Kernel};

pub(in crate::waveguide::solver) const LANES: usize = 16;

/// Labels that still fall after this many sweeps each way are most likely on a negative cycle.
const MOST_SWEEPS: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub [i32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn all(value: i32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(i32, i32) -> i32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.zip(other, i32::wrapping_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.zip(other, i32::wrapping_sub)
    }

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.zip(other, i32::min)
    }
}

/// The cheapest known ways to a cell, ready to leave it along each axis.
#[derive(Clone, Copy)]
pub(super) struct Labels {
    pub horizontal: Lanes,
    pub vertical: Lanes,
}

/// The nets' own [`Charge`]s in one cell.
#[derive(Clone, Copy)]
pub(super) struct Charges {
    pub entry: Lanes,
    pub east: Lanes,
    pub north: Lanes,
}

pub(super) const NO_CHARGES: Charges = Charges {
    entry: Lanes([0; LANES]),
    east: Lanes([0; LANES]),
    north: Lanes([0; LANES]),
};

/// The part of the grid to search, with the whole grid's costs and labels.
pub(super) struct Window<'a> {
    pub width: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub entry: &'a [i32],
    pub bend: i32,
    pub labels: &'a mut [Labels],
    pub charges: &'a mut [Charges],
}

pub(super) struct Sweeps<'a, const CHARGED: bool> {
    pub window: Window<'a>,
    /// For each row, whether it has changed since it was last passed down, and up.
    pub fresh: Vec<[bool; 2]>,
}

impl<const CHARGED: bool> Kernel for Sweeps<'_, CHARGED> {
    /// For each lane that has not settled, a row where it last changed.
    type Output = [Option<usize>; LANES];

    #[inline(always)]
    fn run(mut self, _: impl Instructions) -> Self::Output {
        if CHARGED {
            self.add_up_runs();
        }
        let rows = self.window.rows.clone();
        for y in rows.clone() {
            if self.fresh[y][0] {
                self.relax_row(y);
            }
        }
        let mut unsettled = [None; LANES];
        for _ in 0..MOST_SWEEPS {
            unsettled = [None; LANES];
            for y in rows.start + 1..rows.end {
                self.pass_on::<true>(y - 1, y, &mut unsettled);
            }
            for y in (rows.start + 1..rows.end).rev() {
                self.pass_on::<false>(y, y - 1, &mut unsettled);
            }
            if unsettled == [None; LANES] {
                break;
            }
        }
        unsettled
    }
}

impl<const CHARGED: bool> Sweeps<'_, CHARGED> {
    /// Turns the marks at the ends of each run of charges into a charge on every step of it.
    #[inline(always)]
    fn add_up_runs(&mut self) {
        let Window { charges, width, .. } = &mut self.window;
        for start in (0..charges.len()).step_by(*width) {
            let mut north = Lanes::all(0);
            for index in start..start + *width {
                north = north.plus(charges[index].north);
                charges[index].north = north;
                if let Some(below) = index.checked_sub(*width) {
                    charges[index].east = charges[index].east.plus(charges[below].east);
                }
            }
        }
    }

    #[inline(always)]
    fn row(&self, y: usize) -> Range<usize> {
        let Window { width, columns, .. } = &self.window;
        y * width + columns.start..y * width + columns.end
    }

    /// Relaxes the steps from one row to the next, and along that row if they changed it.
    #[inline(always)]
    fn pass_on<const UP: bool>(
        &mut self,
        from_y: usize,
        y: usize,
        unsettled: &mut [Option<usize>; LANES],
    ) {
        if !std::mem::take(&mut self.fresh[from_y][usize::from(UP)]) {
            return;
        }
        let (from_row, row) = (self.row(from_y), self.row(y));
        let Window { entry, bend, .. } = self.window;
        let (labels, charges) = (&mut *self.window.labels, &*self.window.charges);
        let mut change = Lanes::all(0);
        for (from, to) in from_row.zip(row) {
            let mut arrival = labels[from].vertical.plus(Lanes::all(entry[to]));
            if CHARGED {
                arrival = arrival.plus(charges[to].entry);
                arrival = if UP {
                    arrival.plus(charges[from].north)
                } else {
                    arrival.minus(charges[to].north)
                };
            }
            let labels = &mut labels[to];
            change = change.least(arrival.minus(labels.vertical));
            labels.vertical = labels.vertical.least(arrival);
            labels.horizontal = labels.horizontal.least(arrival.plus(Lanes::all(bend)));
        }
        let mut changed = false;
        for (last_change, fall) in unsettled.iter_mut().zip(std::hint::black_box(change).0) {
            if fall < 0 {
                (*last_change, changed) = (Some(y), true);
            }
        }
        if changed {
            self.fresh[y] = [true; 2];
            self.relax_row(y);
        }
    }

    /// Runs both ways at once, as two chains keep the processor busier than one.
    #[inline(always)]
    fn relax_row(&mut self, y: usize) {
        let row = self.row(y);
        let Window { entry, bend, .. } = self.window;
        let (labels, charges) = (&mut *self.window.labels, &*self.window.charges);
        let charges = if CHARGED { &charges[row.clone()] } else { &[] };
        let (labels, entry, bend) = (&mut labels[row.clone()], &entry[row], Lanes::all(bend));
        let last = labels.len() - 1;
        let (mut eastward, mut westward) = (labels[0].horizontal, labels[last].horizontal);
        for east in 1..=last {
            let west = last - east;
            let (mut east_step, mut west_step) = (Lanes::all(entry[east]), Lanes::all(entry[west]));
            if CHARGED {
                east_step = east_step
                    .plus(charges[east].entry)
                    .plus(charges[east - 1].east);
                west_step = west_step
                    .plus(charges[west].entry)
                    .minus(charges[west].east);
            }
            eastward = labels[east].arrive_horizontally(eastward.plus(east_step), bend);
            westward = labels[west].arrive_horizontally(westward.plus(west_step), bend);
        }
    }
}

impl Labels {
    #[inline(always)]
    fn arrive_horizontally(&mut self, arrival: Lanes, bend: Lanes) -> Lanes {
        self.horizontal = self.horizontal.least(arrival);
        self.vertical = self.vertical.least(arrival.plus(bend));
        self.horizontal
    }
}

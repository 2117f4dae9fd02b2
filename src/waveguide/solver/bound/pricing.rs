//! Cheapest paths for sixteen nets at once, one in each vector lane.
//!
//! Rows are swept up and down, and each row both ways, until no lane changes. That is
//! Bellman–Ford, so steps may cost less than nothing. The result only steers the prices: a bound
//! comes from the verifier alone, which is why single precision is enough.

use std::ops::Range;

use crate::waveguide::certificate::tariff::{Charge, Tariff};
use crate::waveguide::solver::simd::{Kernel, Simd};
use crate::waveguide::{Cell, Instance};

pub(in crate::waveguide::solver) const LANES: usize = 16;

const FAR: f32 = 1e30;
/// Labels that still fall after this many sweeps each way are most likely on a negative cycle.
const MOST_SWEEPS: usize = 8;
/// The share of α + β + γ below which a change is taken for rounding.
const TOLERANCE: f32 = 1e-4;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

impl Lanes {
    #[inline(always)]
    fn all(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }

    /// Unlike `f32::min`, this is one instruction.
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }
}

/// The cheapest known ways to a cell, ready to leave it along each axis.
#[derive(Clone, Copy)]
struct Labels {
    horizontal: Lanes,
    vertical: Lanes,
}

/// The nets' own [`Charge`]s in one cell.
#[derive(Clone, Copy)]
struct Charges {
    entry: Lanes,
    east: Lanes,
    north: Lanes,
}

const NO_CHARGES: Charges = Charges {
    entry: Lanes([0.0; LANES]),
    east: Lanes([0.0; LANES]),
    north: Lanes([0.0; LANES]),
};

/// What pricing found for one net.
#[derive(Debug, Default)]
pub(in crate::waveguide::solver) struct Found {
    /// The cheapest path and its cost in units of loss, unless a negative cycle hid it.
    pub path: Option<(Vec<Cell>, f64)>,
    /// Closed walks that cost less than nothing. Each ends with its first cell.
    pub cycles: Vec<Vec<Cell>>,
}

pub(in crate::waveguide::solver) struct Pricer {
    simd: Simd,
    width: usize,
    entry: Vec<f32>,
    bend: f32,
    tolerance: f32,
    labels: Vec<Labels>,
    /// Empty while no net has charges that matter.
    charges: Vec<Charges>,
    columns: Range<usize>,
    rows: Range<usize>,
    /// For each cell, the last trace that passed it.
    traced: Vec<u32>,
    traces: u32,
}

impl Pricer {
    pub fn new(instance: &Instance, simd: Simd) -> Self {
        let far = Labels {
            horizontal: Lanes::all(FAR),
            vertical: Lanes::all(FAR),
        };
        let losses = instance.losses;
        Self {
            simd,
            width: instance.width as usize,
            entry: Vec::new(),
            bend: losses.bending as f32,
            tolerance: TOLERANCE
                * (losses.propagation + losses.crossing + losses.bending).max(1) as f32,
            labels: vec![far; instance.cell_count()],
            charges: Vec::new(),
            columns: 0..0,
            rows: 0..0,
            traced: vec![0; instance.cell_count()],
            traces: 0,
        }
    }

    /// Takes up the costs that all nets share.
    pub fn load(&mut self, tariff: &Tariff) {
        // A step that is free could send a trace round in circles.
        let least = self.tolerance / 4.0;
        self.entry.clear();
        self.entry.extend(
            tariff
                .entry
                .iter()
                .map(|&cost| (cost as f32 / tariff.unit as f32).max(least)),
        );
        if tariff.charges_nets_apart {
            self.charges.resize(self.entry.len(), NO_CHARGES);
        }
    }

    /// Prices up to [`LANES`] nets under the tariff that was loaded.
    pub fn price(&mut self, tariff: &Tariff, nets: &[usize]) -> Vec<Found> {
        let instance = tariff.instance;
        self.set_window(instance, nets);
        for y in self.rows.clone() {
            let far = Labels {
                horizontal: Lanes::all(FAR),
                vertical: Lanes::all(FAR),
            };
            self.labels[y * self.width..][self.columns.clone()].fill(far);
        }
        self.charges.fill(NO_CHARGES);
        let mut fresh = vec![[false; 2]; self.rows.end];
        for (lane, &net) in nets.iter().enumerate() {
            self.charge(tariff, net, lane);
            let source = instance.nets[net].source;
            let labels = &mut self.labels[instance.index(source)];
            (labels.horizontal.0[lane], labels.vertical.0[lane]) = (0.0, 0.0);
            fresh[usize::from(source.y)] = [true; 2];
        }
        let simd = self.simd;
        let unsettled = if self.charges.is_empty() {
            simd.run(Sweeps::<false> {
                pricer: self,
                fresh,
            })
        } else {
            simd.run(Sweeps::<true> {
                pricer: self,
                fresh,
            })
        };
        let read = |(lane, &net): (usize, &usize)| self.read(tariff, net, lane, unsettled[lane]);
        nets.iter().enumerate().map(read).collect()
    }

    /// Without crossing prices no detour earns anything, so the nets' surroundings are enough.
    fn set_window(&mut self, instance: &Instance, nets: &[usize]) {
        let nets = || nets.iter().map(|&net| &instance.nets[net]);
        let longest = nets()
            .map(|net| net.source.distance(net.target))
            .max()
            .unwrap_or(0);
        let margin = if self.charges.is_empty() {
            12 + longest as usize / 4
        } else {
            usize::MAX / 2
        };
        let span = |along: fn(Cell) -> u16, size: u32| {
            let places = || {
                nets()
                    .flat_map(|net| net.pins())
                    .map(|cell| usize::from(along(cell)))
            };
            let (low, high) = (places().min().unwrap_or(0), places().max().unwrap_or(0));
            low.saturating_sub(margin)..(high + margin + 1).min(size as usize)
        };
        self.columns = span(|cell| cell.x, instance.width);
        self.rows = span(|cell| cell.y, instance.height);
    }

    fn charge(&mut self, tariff: &Tariff, net: usize, lane: usize) {
        if self.charges.is_empty() {
            return;
        }
        let per_unit = 1.0 / tariff.unit as f32;
        tariff.charges(net, |charge, amount| {
            let lanes = match charge {
                Charge::Entry(index) => &mut self.charges[index].entry,
                Charge::East(index) => &mut self.charges[index].east,
                Charge::North(index) => &mut self.charges[index].north,
            };
            lanes.0[lane] += amount as f32 * per_unit;
        });
    }

    fn read(
        &mut self,
        tariff: &Tariff,
        net: usize,
        lane: usize,
        unsettled: Option<usize>,
    ) -> Found {
        let instance = tariff.instance;
        let (source, target) = (
            instance.index(instance.nets[net].source),
            instance.index(instance.nets[net].target),
        );
        let mut found = Found::default();
        let first_trace = self.traces + 1;
        let cells = |indices: Vec<usize>| {
            indices
                .into_iter()
                .rev()
                .map(|index| instance.cell(index))
                .collect()
        };
        match self.trace(lane, target, source, first_trace) {
            Trace::Path(path) => {
                let labels = &self.labels[target];
                let mut cost = f64::from(labels.horizontal.0[lane].min(labels.vertical.0[lane]));
                if self.charges.is_empty() && source != target {
                    // The tariff's constant expects the wall around the target to be paid.
                    cost +=
                        (tariff.own_pin_entry() - tariff.entry[target]) as f64 / tariff.unit as f64;
                }
                found.path = Some((cells(path), if source == target { 0.0 } else { cost }));
            }
            Trace::Cycle(cycle) => found.cycles.push(cells(cycle)),
            Trace::Known => {}
        }
        if let Some(y) = unsettled.filter(|_| source != target) {
            for x in self.columns.clone() {
                if let Trace::Cycle(cycle) =
                    self.trace(lane, y * self.width + x, source, first_trace)
                {
                    found.cycles.push(cells(cycle));
                }
            }
        }
        found
    }

    /// Follows the cheapest predecessors from `at`, until the source or a cell seen before.
    fn trace(&mut self, lane: usize, mut at: usize, source: usize, first_trace: u32) -> Trace {
        self.traces += 1;
        let mut walk = Vec::new();
        let mut leaves_horizontally = None;
        loop {
            walk.push(at);
            if at == source {
                return Trace::Path(walk);
            } else if self.traced[at] == self.traces {
                let start = walk.iter().position(|&index| index == at).unwrap_or(0);
                return Trace::Cycle(walk.split_off(start));
            } else if self.traced[at] >= first_trace {
                return Trace::Known;
            }
            self.traced[at] = self.traces;
            let (previous, horizontal) = self.predecessor(lane, at, leaves_horizontally);
            (at, leaves_horizontally) = (previous, Some(horizontal));
        }
    }

    fn predecessor(
        &self,
        lane: usize,
        at: usize,
        leaves_horizontally: Option<bool>,
    ) -> (usize, bool) {
        let (x, y) = (at % self.width, at / self.width);
        let neighbours = [
            (x > self.columns.start, at.wrapping_sub(1), true),
            (x + 1 < self.columns.end, at + 1, true),
            (y > self.rows.start, at.wrapping_sub(self.width), false),
            (y + 1 < self.rows.end, at + self.width, false),
        ];
        let mut best = (f32::INFINITY, (at, true));
        for (_, from, horizontal) in neighbours.into_iter().filter(|neighbour| neighbour.0) {
            let (labels, charges) = (
                &self.labels[from],
                self.charges.get(from.min(at)).unwrap_or(&NO_CHARGES),
            );
            let (label, signed) = if horizontal {
                (&labels.horizontal, &charges.east)
            } else {
                (&labels.vertical, &charges.north)
            };
            let bend = if leaves_horizontally == Some(!horizontal) {
                self.bend
            } else {
                0.0
            };
            let cost = label.0[lane]
                + bend
                + if from < at {
                    signed.0[lane]
                } else {
                    -signed.0[lane]
                };
            if cost < best.0 {
                best = (cost, (from, horizontal));
            }
        }
        best.1
    }
}

/// Cells by index, in the order traced, which is backwards.
enum Trace {
    Path(Vec<usize>),
    Cycle(Vec<usize>),
    /// It ran into an earlier trace of the same net.
    Known,
}

struct Sweeps<'a, const CHARGED: bool> {
    pricer: &'a mut Pricer,
    /// For each row, whether it has changed since it was last passed down, and up.
    fresh: Vec<[bool; 2]>,
}

impl<const CHARGED: bool> Kernel for Sweeps<'_, CHARGED> {
    /// For each lane that has not settled, a row where it last changed.
    type Output = [Option<usize>; LANES];

    #[inline(always)]
    fn run(mut self) -> Self::Output {
        let rows = self.pricer.rows.clone();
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
    #[inline(always)]
    fn row(&self, y: usize) -> Range<usize> {
        let Pricer { width, columns, .. } = &*self.pricer;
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
        let Pricer {
            labels,
            charges,
            entry,
            bend,
            tolerance,
            ..
        } = &mut *self.pricer;
        let mut change = Lanes::all(0.0);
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
            labels.horizontal = labels.horizontal.least(arrival.plus(Lanes::all(*bend)));
        }
        let mut changed = false;
        for (last_change, fall) in unsettled.iter_mut().zip(std::hint::black_box(change).0) {
            if fall < -*tolerance {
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
        let Pricer {
            labels,
            charges,
            entry,
            bend,
            ..
        } = &mut *self.pricer;
        let charges = if CHARGED { &charges[row.clone()] } else { &[] };
        let (labels, entry, bend) = (&mut labels[row.clone()], &entry[row], Lanes::all(*bend));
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

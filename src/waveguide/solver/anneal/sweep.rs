//! The maze router's inner loop: it carries costs from each diagonal of a window to the next.
//!
//! A diagonal depends only on the one before, so 32 cells are relaxed at once and no queue is
//! needed. What is carried stays in registers, because a load that straddles two fresh stores
//! stalls for longer than all the arithmetic takes. The even cells are kept apart from the odd ones,
//! so a step along a diagonal swaps the two halves, and only one of them needs a slow shuffle.

use std::ops::Range;

use fearless_simd::{SimdBase, SimdInt, u16x16};

use super::frame::Band;
use super::occupancy::LANES;
use crate::waveguide::solver::simd::Instructions;

pub(super) const HALF: usize = LANES / 2;

/// Neighbouring cells of a diagonal: the even ones, and then the odd ones.
pub(super) type Lanes = [[u16; HALF]; 2];

pub(super) const FAR: u16 = u16::MAX;
pub(super) const ALL_FAR: Lanes = [[FAR; HALF]; 2];

/// Where the cell with this number lies in a row of [`Lanes`].
#[inline(always)]
pub(super) const fn lane_of(cell: usize) -> usize {
    cell / LANES * LANES + cell % 2 * HALF + cell % LANES / 2
}

/// What it costs to leave the cells of a diagonal along their rows, and along their columns.
pub(super) type Front = Vec<[Lanes; 2]>;

pub(super) struct Sweep<'a, I, const AXES: usize> {
    pub instructions: I,
    pub bands: &'a [Band],
    pub bend: u16,
    /// The cost of entering each cell along a row and along a column, or one cost for both. It is
    /// [`FAR`] beyond the end of a diagonal.
    pub costs: [&'a [Lanes]; AXES],
    /// The cheapest known way into each cell.
    pub reached: &'a mut [Lanes],
    /// Of the diagonal relaxed last. It has room for the longest.
    pub front: &'a mut [[Lanes; 2]],
}

impl<I: Instructions, const AXES: usize> Sweep<'_, I, AXES> {
    /// Forgets the front, so that the next diagonal may be any.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.front.fill([ALL_FAR; 2]);
    }

    /// Goes on over these diagonals, from the first if `FORWARD` and else from the last.
    #[inline(always)]
    pub fn over<const FORWARD: bool>(&mut self, diagonals: Range<usize>) {
        for number in 0..self.bands.len() {
            let last = self.bands.len() - 1;
            let band = &self.bands[if FORWARD { number } else { last - number }];
            let part = band.vectors_of(&diagonals);
            match band.slides[usize::from(!FORWARD)] {
                true => self.over_band::<FORWARD, true>(part, band.vectors),
                false => self.over_band::<FORWARD, false>(part, band.vectors),
            }
        }
    }

    #[inline(always)]
    fn over_band<const FORWARD: bool, const SLIDES: bool>(
        &mut self,
        part: Range<usize>,
        vectors: usize,
    ) {
        match vectors {
            1 => self.in_registers::<FORWARD, SLIDES, 1>(part),
            2 => self.in_registers::<FORWARD, SLIDES, 2>(part),
            3 => self.in_registers::<FORWARD, SLIDES, 3>(part),
            _ => {
                let front = std::mem::take(&mut self.front);
                self.relax::<FORWARD, SLIDES>(part, &mut front[..vectors]);
                self.front = front;
            }
        }
    }

    #[inline(always)]
    fn in_registers<const FORWARD: bool, const SLIDES: bool, const VECTORS: usize>(
        &mut self,
        part: Range<usize>,
    ) {
        let mut front = [[ALL_FAR; 2]; VECTORS];
        front.copy_from_slice(&self.front[..VECTORS]);
        self.relax::<FORWARD, SLIDES>(part, &mut front);
        self.front[..VECTORS].copy_from_slice(&front);
    }

    /// A step along a row changes x, and so the lane. But if the diagonal's first x `SLIDES` with
    /// it, a step along a column does instead, the other way.
    #[inline(always)]
    fn relax<const FORWARD: bool, const SLIDES: bool>(
        &mut self,
        part: Range<usize>,
        front: &mut [[Lanes; 2]],
    ) {
        let (instructions, vectors) = (self.instructions, front.len());
        let (moving, staying) = (usize::from(SLIDES), usize::from(!SLIDES));
        let (upward, bend) = (FORWARD != SLIDES, u16x16::splat(instructions, self.bend));
        let load = |half: &[u16; HALF]| u16x16::load_array_ref(instructions, half);
        let costs = |axis: usize| self.costs[axis % AXES][part.clone()].chunks_exact(vectors);
        let costs = costs(moving).zip(costs(staying));
        let mut diagonals = costs.zip(self.reached[part].chunks_exact_mut(vectors));
        while let Some(((moving_costs, staying_costs), reached)) = match FORWARD {
            true => diagonals.next(),
            false => diagonals.next_back(),
        } {
            let mut neighbour = u16x16::splat(instructions, FAR);
            for number in 0..vectors {
                let at = if upward { number } else { vectors - 1 - number };
                let (even, odd) = (load(&front[at][moving][0]), load(&front[at][moving][1]));
                let moved = match upward {
                    true => [neighbour.slide::<{ HALF - 1 }>(odd), even],
                    false => [odd, even.slide::<1>(neighbour)],
                };
                neighbour = if upward { odd } else { even };
                for half in 0..2 {
                    let one = moved[half].saturating_add(load(&moving_costs[at][half]));
                    let stayed = load(&front[at][staying][half]);
                    let other = stayed.saturating_add(load(&staying_costs[at][half]));
                    let best = other.min(load(&reached[at][half])).min(one);
                    best.store_array(&mut reached[at][half]);
                    let bent = best.saturating_add(bend);
                    one.min(bent).store_array(&mut front[at][moving][half]);
                    other.min(bent).store_array(&mut front[at][staying][half]);
                }
            }
        }
    }
}

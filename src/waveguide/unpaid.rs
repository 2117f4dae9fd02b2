//! The crossings that a routing makes and does not pay for. models/waveguide-bounds.md defines
//! them, and proves that the uncrowded bound holds for any routing once they are paid.

use super::crossing::headings;
use super::instance::Instance;
use super::path::{Path, inside};
use super::pins::Pins;
use super::routing::Routing;

/// The count looks at every two nets in a cell. It gives up beyond this many such meetings for
/// each visit, and a few more, as on grids where hundreds of nets share every cell.
const MEETINGS_A_VISIT: u64 = 100;
const MEETINGS_ANYWAY: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unpaid {
    /// u, or 0 if that is negative. It is a multiple of ½.
    pub crossings: f64,
    /// β times that, rounded up to a multiple of the losses' divisor.
    pub loss: u64,
    /// The most that a version 1 certificate overcharges this routing for passing shared pins.
    pub shared_pin_loss: u64,
}

impl Routing {
    /// `None` if so many nets share cells that counting would take too long.
    pub fn unpaid(&self, instance: &Instance) -> Option<Unpaid> {
        let (paths, pins) = (self.without_loops().paths, Pins::new(instance));
        let mut passing = vec![0_u32; instance.cell_count()];
        let mut shared_pin_halves = 0;
        for &cell in paths.iter().flat_map(|path| inside(path)) {
            passing[instance.index(cell)] += 1;
            if let ending @ 2.. = pins.nets_at(cell).len() as u64 {
                shared_pin_halves += 6 + ending;
            }
        }
        let is_open = |index: usize| pins.nets_at(instance.cell(index)).is_empty();
        let shared = passing.iter().enumerate().filter(|&(_, &count)| count > 1);
        let paid: u64 = (shared.filter(|&(index, _)| is_open(index)))
            .map(|(_, &count)| u64::from(count) - 1)
            .sum();
        let halves = crossing_halves(instance, &paths, passing)?.saturating_sub(2 * paid);

        let (beta, divisor) = (
            u64::from(instance.losses.crossing),
            instance.losses.divisor(),
        );
        let loss_of = |halves: u64| (beta * halves).div_ceil(2 * divisor) * divisor;
        Some(Unpaid {
            crossings: halves as f64 / 2.0,
            loss: loss_of(halves),
            shared_pin_loss: loss_of(shared_pin_halves),
        })
    }
}

/// 2 Σ |K_ab|, given how many of these paths pass each cell between their pins.
fn crossing_halves(instance: &Instance, paths: &[Path], passing: Vec<u32>) -> Option<u64> {
    let counts = || passing.iter().map(|&count| u64::from(count));
    let meetings: u64 = counts().map(|n| n * n.saturating_sub(1) / 2).sum();
    if meetings > MEETINGS_ANYWAY + MEETINGS_A_VISIT * counts().sum::<u64>() {
        return None;
    }
    // For each cell, the part of `passers` that lists the nets seen there so far.
    let mut listed = 0;
    let part = |count: u32| {
        let start = listed;
        listed += count;
        start..start
    };
    let mut seen: Vec<_> = passing.into_iter().map(part).collect();
    let mut passers = vec![(0_u32, 0_i8, 0_i8); listed as usize];

    let (mut quarters, mut met, mut total) = (vec![0_i64; paths.len()], Vec::new(), 0);
    for (net, path) in (0..).zip(paths) {
        for (cell, (x, y)) in headings(path).skip(1).take(inside(path).len()) {
            let seen = &mut seen[instance.index(cell)];
            for &(other, other_x, other_y) in &passers[seen.start as usize..seen.end as usize] {
                let sum = &mut quarters[other as usize];
                if *sum == 0 {
                    met.push(other);
                }
                *sum += i64::from(x * i32::from(other_y) - y * i32::from(other_x));
            }
            passers[seen.end as usize] = (net, x as i8, y as i8);
            seen.end += 1;
        }
        for other in met.drain(..) {
            total += std::mem::take(&mut quarters[other as usize]).unsigned_abs();
        }
    }
    Some(total / 2)
}

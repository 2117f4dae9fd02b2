//! Seeded random instances.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Cell, Instance, Losses, Net};

/// Where a generated waveguide instance has its pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PinLayout {
    /// Anywhere on the grid.
    Uniform,
    /// Each target within a tenth of the grid's longer side of its source, on both axes.
    Local,
    /// Sources on the left or bottom edge, targets on the opposite one.
    Edge,
}

/// A pin is drawn this often in search of a free cell, and then shares one.
const DRAWS: usize = 20;

/// The grid must have a cell, and its sides must fit a [`Cell`].
pub(crate) fn generate(
    (width, height): (u32, u32),
    net_count: usize,
    layout: PinLayout,
    losses: Losses,
    seed: u64,
) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let mut taken = FxHashSet::default();
    let (right, top) = ((width - 1) as u16, (height - 1) as u16);
    let reach = (width.max(height) / 10).max(1) as u16;
    let near = |at: u16, last: u16| [at.saturating_sub(reach), (at + reach).min(last)];
    let mut instance = Instance {
        width,
        height,
        losses,
        nets: Vec::with_capacity(net_count),
    };
    for id in 0..net_count as i64 {
        let across = rng.bool();
        let mut pin = |[x_low, x_high]: [u16; 2], [y_low, y_high]: [u16; 2]| {
            let mut draw = || Cell {
                x: rng.u16(x_low..=x_high),
                y: rng.u16(y_low..=y_high),
            };
            let free = (0..DRAWS).map(|_| draw()).find(|&cell| taken.insert(cell));
            free.unwrap_or_else(draw)
        };
        let (xs, ys) = ([0, right], [0, top]);
        let (source, target) = match layout {
            PinLayout::Uniform => (pin(xs, ys), pin(xs, ys)),
            PinLayout::Local => {
                let source = pin(xs, ys);
                (source, pin(near(source.x, right), near(source.y, top)))
            }
            PinLayout::Edge if across => (pin([0; 2], ys), pin([right; 2], ys)),
            PinLayout::Edge => (pin(xs, [0; 2]), pin(xs, [top; 2])),
        };
        // The course's checker can't take a net whose source is its target.
        let beside = instance
            .neighbours(source)
            .next()
            .filter(|_| source == target);
        let target = beside.unwrap_or(target);
        instance.nets.push(Net { id, source, target });
    }
    instance
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOSSES: Losses = Losses {
        propagation: 1,
        crossing: 10,
        bending: 3,
    };

    fn nets(layout: PinLayout, seed: u64) -> Vec<Net> {
        generate((60, 40), 25, layout, LOSSES, seed).nets
    }

    #[test]
    fn even_a_crowded_grid_suits_the_course_checker() {
        for layout in [PinLayout::Uniform, PinLayout::Local, PinLayout::Edge] {
            for size in [(3, 3), (1, 4)] {
                assert_eq!(generate(size, 100, layout, LOSSES, 1).warnings(), [""; 0]);
            }
        }
    }

    #[test]
    fn the_seed_decides_the_instance() {
        assert_eq!(nets(PinLayout::Uniform, 1), nets(PinLayout::Uniform, 1));
        assert_ne!(nets(PinLayout::Uniform, 1), nets(PinLayout::Uniform, 2));
    }

    #[test]
    fn pins_lie_where_their_layout_says() {
        for Net { source, target, .. } in nets(PinLayout::Local, 1) {
            assert!(source.x.abs_diff(target.x).max(source.y.abs_diff(target.y)) <= 6);
            assert_ne!(source, target);
        }
        for Net { source, target, .. } in nets(PinLayout::Edge, 1) {
            assert!((source.x, target.x) == (0, 59) || (source.y, target.y) == (0, 39));
        }
    }
}

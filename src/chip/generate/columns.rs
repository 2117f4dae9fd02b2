//! Columns of switches, through which lanes of light run from west to east.

use fastrand::Rng;

use super::ChipLayout;
use super::floorplan::{Floorplan, PinId};
use super::library::{LONGEST, SWITCH};
use crate::chip::geometry::Point;

/// From one lane to the next, and around the whole, in units.
const LANE: f64 = 12.0;
const MARGIN: f64 = 16.0;
/// Between two columns, in units.
const MESH_ROOM: f64 = 24.0;
const SHUFFLE_ROOM: f64 = 80.0;
/// Lanes are shuffled in groups of this many, for which there is room.
const GROUP: usize = 8;

pub(super) fn fill(floorplan: &mut Floorplan, layout: ChipLayout, nets: usize, rng: &mut Rng) {
    let shuffled = layout != ChipLayout::Mesh;
    let lanes = 2 * (nets.isqrt() / 2 + 1).max(2);
    let stride = LONGEST + if shuffled { SHUFFLE_ROOM } else { MESH_ROOM };
    // The output that last fed each lane.
    let mut outputs: Vec<Option<PinId>> = vec![None; lanes];
    let mut column = 0;
    while column == 0 || floorplan.netlist.nets.len() < nets {
        let (stagger, earlier) = (column % 2, floorplan.netlist.nets.len());
        if shuffled {
            let groups = outputs[stagger * GROUP.min(lanes - 4) / 4..].chunks_mut(GROUP);
            groups.for_each(|group| rng.shuffle(group));
        }
        let first = if shuffled { 0 } else { stagger };
        for lane in (first..lanes - 1).step_by(2) {
            let corner = Point::new(stride * column as f64, LANE * lane as f64 + rng.f64());
            let switch = floorplan.place(SWITCH, corner + Point::new(MARGIN, MARGIN), "N");
            for side in 0..2 {
                let source = outputs[lane + side].replace((switch, 2 + side));
                if let Some(source) = source.filter(|_| floorplan.netlist.nets.len() < nets) {
                    floorplan.join(source, (switch, side));
                }
            }
        }
        if layout == ChipLayout::MatchedShuffle {
            floorplan.match_from(earlier);
        }
        column += 1;
    }
    let (width, height) = (
        stride * (column - 1) as f64 + LONGEST,
        LANE * (lanes - 1) as f64,
    );
    floorplan.set_die(width + 2.0 * MARGIN, height + 2.0 * MARGIN);
}

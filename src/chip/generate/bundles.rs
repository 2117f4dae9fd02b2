//! One bundle between two rows of ports, with the room that river routing needs for it. The seed
//! picks the pitch, the offsets and the orientation.

use fastrand::Rng;

use super::ChipLayout;
use super::floorplan::Floorplan;
use crate::chip::format::write::{DeviceKind, Placement};
use crate::chip::geometry::{Point, Pose, Rect};

/// The most that the near row's pitch is, in least pitches, and that of a fibre array, in µm.
const WIDEST_PITCH: f64 = 4.0;
const FIBRE_PITCH: f64 = 127.0;

/// A bundle that leaves its first row eastwards, from x = 0.
struct Scene {
    /// The heights of the two rows' ports, net by net.
    rows: [Vec<f64>; 2],
    /// The second row faces back from here, unless the bundle turns back itself.
    length: f64,
    turns_back: bool,
    /// The room above and below the rows.
    margin: f64,
    /// The heights between which two walls leave a slot, in the middle third.
    slot: Option<[f64; 2]>,
}

pub(super) fn fill(floorplan: &mut Floorplan, layout: ChipLayout, nets: usize, rng: &mut Rng) {
    let (rules, unit, count) = (floorplan.netlist.rules, floorplan.unit, nets as f64);
    let on_grid = |length: f64| (length * 1000.0).ceil() / 1000.0;
    let pitch = on_grid(rules.pitch() * (1.0 + (WIDEST_PITCH - 1.0) * rng.f64()));
    let wide_pitch = on_grid(pitch + (FIBRE_PITCH - pitch).max(pitch) * rng.f64());
    let row = |first: f64, pitch: f64| {
        (0..nets)
            .map(|net| first + net as f64 * pitch)
            .collect::<Vec<_>>()
    };
    let mut scene = Scene {
        rows: [row(0.0, pitch), Vec::new()],
        length: count * pitch + unit * (6.0 + 20.0 * rng.f64()),
        turns_back: false,
        margin: 4.0 * unit,
        slot: None,
    };
    let share = 1.4 * rng.f64() - 0.2;
    match layout {
        ChipLayout::UTurn => {
            scene.rows[1] = row(-unit * (3.0 + 20.0 * rng.f64()), -pitch);
            scene.turns_back = true;
        }
        ChipLayout::Slot => {
            let spread = on_grid(pitch * (2.0 + 8.0 * rng.f64()));
            let low = share.clamp(0.0, 1.0) * count * (spread - pitch);
            scene.rows = [
                row(0.0, spread),
                row(unit * (4.0 * rng.f64() - 2.0), spread),
            ];
            scene.slot = Some([low - pitch, low + count * pitch]);
            scene.length *= 3.0;
        }
        ChipLayout::Permutation => {
            let block = count * (rules.radius + rules.crossing + pitch);
            scene.rows[1] = row((share - 0.5) * block, pitch);
            match rng.bool() {
                true => scene.rows[1].reverse(),
                false => rng.shuffle(&mut scene.rows[1]),
            }
            scene.length += block;
            scene.margin += block;
        }
        ChipLayout::PhasedArray => {
            // Each lane holds a hairpin, which is as long as half of what the middle net lacks.
            let lane = on_grid(4.0 * rules.radius + 4.0 * pitch + unit * (1.0 + 4.0 * rng.f64()));
            scene.rows[1] = row((count - 1.0) * (pitch - lane) / 2.0, lane);
            scene.length += count * lane / 4.0 + 8.0 * unit;
            scene.margin += lane;
        }
        _ => scene.rows[1] = row(-share * count * wide_pitch, wide_pitch),
    }
    scene.place(floorplan, rng.u8(..8));
    if layout == ChipLayout::PhasedArray {
        floorplan.match_from(0);
    }
}

impl Scene {
    /// Mirrors the scene if `orientation` is odd, and turns it by half as many quarters.
    fn place(&self, floorplan: &mut Floorplan, orientation: u8) {
        let (unit, netlist) = (floorplan.unit, &mut floorplan.netlist);
        let orient = |x: f64, y: f64| {
            let mirrored = Point::new(x, if orientation % 2 == 1 { -y } else { y });
            (0..orientation / 2)
                .fold(mirrored, |point, _| point.left())
                .on_grid()
        };
        let extent = |heights: &[f64], margin: f64| {
            let first = heights.first().copied().unwrap_or(0.0);
            let ends =
                (heights.iter()).fold([first; 2], |[low, high], &y| [low.min(y), high.max(y)]);
            [ends[0] - margin, ends[1] + margin]
        };
        let rect =
            |x: [f64; 2], y: [f64; 2]| Rect::spanning(orient(x[0], y[0]), orient(x[1], y[1]));
        let heights = extent(&self.rows.concat(), self.margin);
        let die = rect([-unit, self.length + unit], heights);
        netlist.die = Rect::spanning(Point::default(), (die.high - die.low).on_grid());
        netlist.library.clear();
        let mut add = |name: &str, outline: Rect, ports: Vec<(Point, Point)>| {
            let pin = |(place, (at, outwards)): (usize, (Point, Point))| {
                let heading = outwards.heading().round().rem_euclid(360.0) + 0.0;
                (
                    format!("o{place}"),
                    Pose::new((at - outline.low).on_grid(), heading),
                )
            };
            netlist.placements.push(Placement {
                name: name.to_owned(),
                kind: netlist.library.len(),
                corner: (outline.low - die.low).on_grid(),
                orientation: "N",
            });
            netlist.library.push(DeviceKind {
                boxes: Vec::new(),
                name: name.to_owned(),
                size: (outline.high - outline.low).on_grid(),
                loss: 0.1,
                pins: ports.into_iter().enumerate().map(pin).collect(),
            });
        };
        let far = if self.turns_back {
            (0.0, 1.0)
        } else {
            (self.length, -1.0)
        };
        for ((name, row), (x, outwards)) in
            ["from", "to"].iter().zip(&self.rows).zip([(0.0, 1.0), far])
        {
            let ports = row.iter().map(|&y| (orient(x, y), orient(outwards, 0.0)));
            add(
                name,
                rect([x - outwards * unit, x], extent(row, unit)),
                ports.collect(),
            );
        }
        if let Some([low, high]) = self.slot {
            let third = [self.length / 3.0, 2.0 * self.length / 3.0];
            add("wall_0", rect(third, [heights[0], low]), Vec::new());
            add("wall_1", rect(third, [high, heights[1]]), Vec::new());
        }
        (0..self.rows[0].len()).for_each(|net| floorplan.join((0, net), (1, net)));
    }
}

//! Chips for the tests of the solver and the bound.

use fastrand::Rng;

use super::layout::Layout;
use super::task::Task;
use super::topological::realize;
use super::topology::{Annealer, Topology};
use crate::chip::builder::Builder;
use crate::chip::generate::{ChipLayout, Plan, generate};
use crate::chip::parts::{ChipDevice, ChipNet, ChipPort};
use crate::chip::{Instance, Point, Rect, Routing, Rules};
use crate::run::Deadline;

/// A port: its device, its place and its heading.
pub(crate) type End = (usize, f64, f64, f64);

/// A chip with a die from the origin to `size`. A box is its left, bottom, right and top.
pub(crate) fn chip(
    rules: Rules,
    size: [f64; 2],
    boxes: &[[f64; 4]],
    nets: &[[End; 2]],
) -> Instance {
    let rect = |[a, b, c, d]: [f64; 4]| Rect::spanning(Point::new(a, b), Point::new(c, d));
    let mut builder = Builder::new(rect([0.0, 0.0, size[0], size[1]]), rules).unwrap();
    for (device, &outline) in boxes.iter().enumerate() {
        let Rect { low, high } = rect(outline);
        let part = ChipDevice::new(format!("d{device}"), low.into(), (high - low).into(), 0.1);
        builder.add_device(&part).unwrap();
    }
    for (net, ends) in nets.iter().enumerate() {
        let [source, target] = [0, 1].map(|end| {
            let (device, x, y, heading) = ends[end];
            let (device, name) = (format!("d{device}"), format!("o{}", 2 * net + end));
            ChipPort::new(device, name, (x, y), heading)
        });
        builder
            .add_net(&ChipNet::new(format!("n{net}"), source, target))
            .unwrap();
    }
    builder.finish()
}

pub(crate) fn generated(layout: ChipLayout, nets: usize, rules: Rules, seed: u64) -> Instance {
    Instance::parse(&generate(
        Plan {
            layout,
            nets,
            rules,
        },
        seed,
    ))
    .unwrap()
    .0
}

/// Two boxes with `count` nets between them in reverse order. The boxes fill the die's ends, so no
/// net can go round one, and every two nets must cross.
pub(crate) fn reversal(count: usize, rules: Rules) -> Instance {
    let height = 40.0 * (count + 1) as f64;
    let y = |place: usize| 40.0 * (place + 1) as f64;
    let nets: Vec<_> = (0..count)
        .map(|net| {
            [
                (0, 20.0, y(net), 0.0),
                (1, 280.0, y(count - 1 - net), 180.0),
            ]
        })
        .collect();
    chip(
        rules,
        [300.0, height],
        &[[0.0, 0.0, 20.0, height], [280.0, 0.0, 300.0, height]],
        &nets,
    )
}

pub(crate) fn random_rules(rng: &mut Rng) -> Rules {
    let mut pick = |values: &[f64]| values[rng.usize(..values.len())];
    Rules {
        radius: pick(&[2.0, 5.0, 10.0]),
        gap: pick(&[0.2, 0.7, 2.0]),
        crossing: pick(&[5.0, 8.0, 15.0]),
        angles: pick(&[0.0, 45.0, 90.0]) as u32,
        ..Rules::default()
    }
}

/// Generated chips of `nets` nets, in the layouts whose nets cross, each with its seed.
pub(super) fn crossing_tasks(count: u64, nets: usize) -> impl Iterator<Item = (u64, Task)> {
    let layouts = [ChipLayout::Scatter, ChipLayout::Loops, ChipLayout::Shuffle];
    (0..count)
        .zip(layouts.into_iter().cycle())
        .map(move |(seed, layout)| {
            (
                seed,
                Task::new(&generated(layout, nets, Rules::default(), seed)),
            )
        })
}

/// A routing that is neither annealed nor tightened, so that each seed takes other ways.
pub(crate) fn rough_routing(chip: &Instance, seed: u64) -> Routing {
    let (task, mut rng) = (Task::new(chip), Rng::with_seed(seed));
    let attempt = |_| {
        let (mut layout, mut topology) = (Layout::new(&task), drawn(&task, rng.u64(..)));
        let nets = (0..chip.nets.len()).collect();
        let failures = realize(
            &mut layout,
            &mut topology,
            nets,
            0,
            &mut rng,
            &Deadline::never(),
        );
        failures.is_empty().then(|| layout.routing())
    };
    (0..20).find_map(attempt).unwrap()
}

/// A topology with a first line for every net.
pub(super) fn drawn(task: &Task, seed: u64) -> Topology<'_> {
    let mut topology = Topology::new(task, 1.0);
    Annealer::new(seed).draw_all(&mut topology, &Deadline::never());
    topology
}

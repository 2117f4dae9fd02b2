use super::*;
use crate::chip::solver::testing::{chip, crossing_tasks, drawn};
use crate::chip::{Curve, Rules};

#[test]
fn spreading_keeps_the_crossings_and_the_ends_and_passes_over_no_device() {
    for (seed, task) in crossing_tasks(8, 20) {
        let topology = drawn(&task, seed);
        let embedding = Embedding::of(&task, &topology, &Deadline::never());
        for (net, line) in embedding.lines.iter().enumerate() {
            let passes = embedding.crossings.iter().flatten();
            let own = passes.filter(|&&(owner, _)| owner == net);
            assert_eq!(own.count(), topology.partners(net).len(), "seed {seed}");
            let exits = task.chip.nets[net].ports().map(|port| port.exit().at);
            assert_eq!([line[0].at, line[line.len() - 1].at], exits);
            for leg in line
                .windows(2)
                .map(|leg| Curve::between(leg[0].at, leg[1].at))
            {
                let mut cores = task
                    .chip
                    .devices
                    .iter()
                    .flat_map(|device| device.shape.bounds().shrunk(0.01));
                assert!(
                    cores.all(|core| leg.approach_rect(&core).distance > 1e-6),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn lines_from_near_ports_move_apart_where_there_is_room() {
    let boxes = [[0.0, 90.0, 20.0, 110.0], [280.0, 90.0, 300.0, 110.0]];
    let nets = [99.0, 101.0].map(|y| [(0, 20.0, y, 0.0), (1, 280.0, y, 180.0)]);
    let task = Task::new(&chip(Rules::default(), [300.0, 200.0], &boxes, &nets));
    let embedding = Embedding::of(&task, &drawn(&task, 1), &Deadline::never());
    let [lower, upper] = [0, 1].map(|net| {
        let legs = embedding.lines[net]
            .windows(2)
            .map(|leg| [leg[0].at, leg[1].at]);
        let mut legs = legs.skip_while(|[_, to]| to.x < 150.0);
        let [from, to] = legs.next().unwrap();
        from.y + (to.y - from.y) * (150.0 - from.x) / (to.x - from.x)
    });
    assert!(upper - lower > task.turn_spacing, "{lower} {upper}");
}

use fastrand::Rng;

use super::ManhattanRouter;
use crate::chip::check::{check, longest_near_run};
use crate::chip::generate::ChipLayout;
use crate::chip::loss::Score;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::task::Task;
use crate::chip::solver::testing::{End, chip, generated, random_rules};
use crate::chip::{Instance, Routing, Rules};
use crate::run::Deadline;

fn manhattan() -> Rules {
    Rules {
        angles: 90,
        separation: Some(3.0),
        ..Rules::default()
    }
}

/// What this router alone makes of a chip, which the checker must pass.
fn shoved(chip: &Instance) -> (Routing, Score) {
    let (task, never) = (Task::new(chip), Deadline::never());
    let mut router = ManhattanRouter::new(&task, 1);
    router.route_all(1, &never);
    assert!(
        router.complete(50_000_000, &never),
        "{:?}",
        router.unrouted()
    );
    router.tidy(&never);
    router.improve(200_000, 2, &never);
    router.tidy(&never);
    let routing = Layout::of(&task, &router.routes()).routing();
    let score = check(chip, &routing).unwrap();
    (routing, score)
}

fn bends(score: &Score) -> usize {
    score.nets.iter().map(|net| net.bends).sum()
}

/// The pairs of nets whose order differs between the two ends of a bundle.
fn inversions(chip: &Instance) -> usize {
    let leftness = |net: usize| {
        chip.nets[net]
            .ports()
            .map(|port| port.pose.direction().cross(port.pose.at))
    };
    let pairs = (0..chip.nets.len()).flat_map(|a| (0..a).map(move |b| (leftness(a), leftness(b))));
    pairs
        .filter(|(a, b)| (a[0] < b[0]) == (a[1] < b[1]))
        .count()
}

#[test]
fn generated_bundles_get_few_bends_and_only_the_crossings_that_their_order_needs() {
    let kinds = [
        (ChipLayout::FanOut, 2),
        (ChipLayout::UTurn, 2),
        (ChipLayout::Slot, 4),
        // The block has four, but a much shorter line is worth a jog.
        (ChipLayout::Permutation, 5),
    ];
    let mut rng = Rng::with_seed(1);
    for seed in 0..64 {
        let (layout, most) = kinds[seed as usize % 4];
        let nets = if seed < 4 { 128 } else { rng.usize(4..40) };
        let chip = generated(layout, nets, random_rules(&mut rng), seed);
        let (_, score) = shoved(&chip);
        assert!(
            bends(&score) <= most * nets,
            "seed {seed}: {} bends",
            bends(&score)
        );
        assert_eq!(score.crossings(), inversions(&chip), "seed {seed}");
    }
}

#[test]
fn its_rules_are_at_least_as_strict_as_the_checkers() {
    let layouts = [ChipLayout::Scatter, ChipLayout::Loops, ChipLayout::Shuffle];
    let (mut rng, mut crossings) = (Rng::with_seed(2), 0);
    for seed in 0..30 {
        let rules = Rules {
            separation: (seed % 2 == 0).then_some(4.0),
            ..random_rules(&mut rng)
        };
        crossings += shoved(&generated(layouts[seed as usize % 3], 30, rules, seed))
            .1
            .crossings();
    }
    assert!(crossings > 100);
}

/// Rows of ports at these heights, at the two ends of a die of 1000 by 200.
fn bus(heights: &[f64], walls: &[[f64; 4]]) -> Instance {
    let rows = [[0.0, 0.0, 10.0, 200.0], [990.0, 0.0, 1000.0, 200.0]];
    let net = |&y: &f64| -> [End; 2] { [(0, 10.0, y, 0.0), (1, 990.0, y, 180.0)] };
    let nets: Vec<_> = heights.iter().map(net).collect();
    chip(
        manhattan(),
        [1000.0, 200.0],
        &[&rows, walls].concat(),
        &nets,
    )
}

#[test]
fn nets_on_near_ports_part_for_a_long_run() {
    let chip = bus(&[100.0, 101.25, 102.5, 103.75], &[]);
    let (routing, score) = shoved(&chip);
    assert!(longest_near_run(&chip, &routing).unwrap().length < 30.0);
    assert_eq!(bends(&score), 12);
}

#[test]
fn a_net_keeps_the_separation_from_a_device() {
    let (routing, _) = shoved(&bus(&[100.0], &[[200.0, 0.0, 800.0, 99.0]]));
    let start = bus(&[100.0], &[]).nets[0].source.pose;
    let route = crate::chip::solver::route::Route::of(start, &routing.routes[0]);
    assert!((route.pose_at(490.0).at.y - 101.75).abs() < 1e-6);
}

#[test]
fn nets_share_a_narrow_slot_evenly() {
    let walls = [[400.0, 0.0, 600.0, 95.0], [400.0, 104.5, 600.0, 200.0]];
    let chip = bus(&[20.0, 40.0, 160.0, 180.0], &walls);
    let run = longest_near_run(&chip, &shoved(&chip).0).unwrap();
    // Five gaps of 2 fill the slot.
    assert!(run.distance > 1.8 && run.length < 250.0, "{run:?}");
}

#[test]
fn its_own_routes_are_adopted_as_they_are() {
    let chip = generated(ChipLayout::Shuffle, 24, manhattan(), 3);
    let task = Task::new(&chip);
    let routes = task.routes_of(&shoved(&chip).0);
    let mut router = ManhattanRouter::new(&task, 2);
    router.adopt(&routes, &Deadline::never());
    assert!(
        routes
            .iter()
            .zip(router.routes())
            .all(|(old, new)| old.is_like(&new))
    );
}

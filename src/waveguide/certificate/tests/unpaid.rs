//! Unpaid crossings against their definition.

use fastrand::Rng;

use crate::waveguide::crossing::headings;
use crate::waveguide::path::inside;
use crate::waveguide::pins::Pins;
use crate::waveguide::testing::{poor_routing, random_instance};
use crate::waveguide::{Instance, Routing};

fn by_definition(instance: &Instance, routing: &Routing) -> f64 {
    let (paths, pins) = (&routing.paths, Pins::new(instance));
    let passes = |net: usize| {
        headings(&paths[net])
            .skip(1)
            .take(inside(&paths[net]).len())
    };
    let number = |(a, b)| {
        let meetings = passes(a).flat_map(|p| {
            passes(b)
                .filter(move |q| p.0 == q.0)
                .map(move |q| (p.1, q.1))
        });
        f64::from(
            meetings
                .map(|(u, v)| u.0 * v.1 - u.1 * v.0)
                .sum::<i32>()
                .abs(),
        ) / 4.0
    };
    let made: f64 = (0..paths.len())
        .flat_map(|b| (0..b).map(move |a| (a, b)))
        .map(number)
        .sum();
    let visits = routing.visits(instance).into_iter().enumerate();
    let open = visits.filter(|&(index, _)| pins.nets_at(instance.cell(index)).is_empty());
    made - open
        .map(|(_, nets)| f64::from(nets.saturating_sub(1)))
        .sum::<f64>()
}

/// What version 1 called uncrowded.
fn has_few_nets_a_cell(instance: &Instance, routing: &Routing) -> bool {
    let pins = Pins::new(instance);
    routing
        .visits(instance)
        .into_iter()
        .enumerate()
        .all(
            |(index, nets)| match pins.nets_at(instance.cell(index)).len() as u32 {
                0 => nets <= 3,
                ending => nets <= ending.max(2),
            },
        )
}

#[test]
fn the_count_matches_the_definition_and_keeps_what_was_uncrowded() {
    let (mut crowded, mut once_uncrowded) = (0, 0);
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let (size, nets) = rng
            .choice([((8, 8), 4), ((5, 5), 3), ((5, 4), 14)])
            .unwrap();
        let instance = random_instance(&mut rng, size, nets);
        let routing = poor_routing(&mut rng, &instance);
        let unpaid = routing.unpaid(&instance).unwrap();
        assert_eq!(
            unpaid.crossings,
            by_definition(&instance, &routing).max(0.0),
            "seed {seed}"
        );
        crowded += usize::from(unpaid.crossings > 0.0);
        if has_few_nets_a_cell(&instance, &routing) {
            assert_eq!((unpaid.loss, unpaid.shared_pin_loss), (0, 0), "seed {seed}");
            once_uncrowded += 1;
        }
    }
    assert!(
        crowded > 500 && once_uncrowded > 500,
        "{crowded} {once_uncrowded}"
    );
}

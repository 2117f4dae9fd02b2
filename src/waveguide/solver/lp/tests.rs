use fastrand::Rng;

use super::parameters::relaxation::ROUNDS_A_REVISION;
use super::{Kind, LANES, Pricer, Relaxation};
use crate::run::Deadline;
use crate::waveguide::certificate::branching::{Branch, Constraint};
use crate::waveguide::certificate::cheapest::Walks;
use crate::waveguide::certificate::leaf::Region;
use crate::waveguide::certificate::prices::{Prices, Scope};
use crate::waveguide::certificate::reduced_costs::ReducedCosts;
use crate::waveguide::certificate::tests::{admissible_prices, random_constraints};
use crate::waveguide::pins::Pins;
use crate::waveguide::solver::simd::Simd;
use crate::waveguide::testing::{
    instance, optimum, paid_optimum, poor_routing, random_instance, sample, tiny_instance,
};
use crate::waveguide::{Cell, Instance, Losses, Routing};

/// The best prices of some rounds, and the bound that the verifier makes of them.
pub(in crate::waveguide::solver) fn generate(
    instance: &Instance,
    kind: Kind,
    rounds: u64,
) -> Option<(u64, Prices)> {
    let (pins, start) = (&Pins::new(instance), Routing::l_shapes(instance));
    let mut relaxation = Relaxation::new(instance, pins, kind, &start, Vec::new(), 1);
    let mut pricer = Pricer::new(instance, Simd::widest());
    for _ in 0..rounds {
        relaxation
            .round(&mut pricer, usize::MAX, &Deadline::never())
            .unwrap();
    }
    let region = Region {
        instance,
        pins,
        scope: kind.scope(),
        constraints: &[],
    };
    let prices = relaxation.best_prices()?;
    Some((
        region.bound(prices, &Deadline::never()).ok()?,
        prices.clone(),
    ))
}

#[test]
fn every_kind_of_bound_holds_and_most_are_tight() {
    let mut tight = [0; 3];
    for seed in 0..300 {
        let instance = tiny_instance(seed);
        let best = optimum(&instance);
        let kinds = [
            (Kind::Cells, best),
            (Kind::Crossings, best),
            (Kind::Uncrowded, paid_optimum(&instance)),
        ];
        for ((kind, best), tight) in kinds.into_iter().zip(&mut tight) {
            if let Some((bound, _)) = generate(&instance, kind, 60) {
                assert!(bound <= best, "seed {seed}, {kind:?}: {bound} > {best}");
                *tight += usize::from(bound == best);
            }
        }
    }
    assert!(tight.iter().all(|&count| count > 200), "{tight:?}");
}

#[test]
fn refused_prices_give_way_to_the_last_that_passed() {
    let instance = &sample();
    let (pins, start) = (&Pins::new(instance), Routing::l_shapes(instance));
    let mut relaxation = Relaxation::new(instance, pins, Kind::Crossings, &start, Vec::new(), 1);
    let mut pricer = Pricer::new(instance, Simd::widest());
    let mut price = |relaxation: &mut Relaxation, rounds| {
        for _ in 0..rounds {
            (relaxation.round(&mut pricer, usize::MAX, &Deadline::never())).unwrap();
        }
        (relaxation.estimate(), relaxation.best_prices().cloned())
    };
    let passed = price(&mut relaxation, 1);
    relaxation.correct_estimate(Some(passed.0.ceil() as u64));
    assert!(price(&mut relaxation, 30).0 > passed.0);

    relaxation.correct_estimate(None);
    assert_eq!(price(&mut relaxation, 0), passed);
    assert_eq!(relaxation.recent_gain(10), 0.0);
}

#[test]
fn a_forest_that_trails_far_is_given_up_at_its_first_revision() {
    let mut rng = Rng::with_seed(1);
    let mut instance = random_instance(&mut rng, (36, 36), 54);
    instance.losses = sample().losses;
    let (pins, start) = (&Pins::new(&instance), Routing::l_shapes(&instance));
    let mut pricer = Pricer::new(&instance, Simd::widest());
    let mut rounds_to_stall = |relaxation: &mut Relaxation| {
        let stalls = |_: &usize| {
            (relaxation.round(&mut pricer, usize::MAX, &Deadline::never())).unwrap();
            relaxation.has_stalled(0.1 * relaxation.estimate(), false)
        };
        (1..).find(stalls).unwrap()
    };
    let mut plain = Relaxation::new(&instance, pins, Kind::Uncrowded, &start, Vec::new(), 1);
    rounds_to_stall(&mut plain);
    let mut trial = plain.with_forest().unwrap();
    assert!(rounds_to_stall(&mut trial) < 2 * ROUNDS_A_REVISION);
    assert_eq!(trial.estimate(), plain.estimate());
}

/// The bounds from a poor start, without a forest and then with one, if the LP takes one.
fn bounds_around_a_forest(instance: &Instance, seed: u64) -> Option<[u64; 2]> {
    let (pins, start) = (
        &Pins::new(instance),
        poor_routing(&mut Rng::with_seed(seed), instance),
    );
    let region = Region {
        instance,
        pins,
        scope: Scope::Uncrowded,
        constraints: &[],
    };
    let mut pricer = Pricer::new(instance, Simd::widest());
    let mut solve = |relaxation: &mut Relaxation| {
        while !relaxation.has_stalled(0.0, false) {
            relaxation
                .round(&mut pricer, usize::MAX, &Deadline::never())
                .unwrap();
        }
        let prices = relaxation.best_prices()?;
        assert_eq!(region.check(prices), Ok(()), "seed {seed}");
        region.bound(prices, &Deadline::never()).ok()
    };
    let mut relaxation = Relaxation::new(instance, pins, Kind::Uncrowded, &start, Vec::new(), seed);
    Some([
        solve(&mut relaxation)?,
        solve(&mut relaxation.with_forest()?)?,
    ])
}

#[test]
fn bounds_with_a_forest_hold() {
    let mut forests = 0;
    for seed in 0..1000 {
        let instance = tiny_instance(seed);
        if let Some([_, bound]) = bounds_around_a_forest(&instance, seed) {
            assert!(bound <= paid_optimum(&instance), "seed {seed}");
            forests += 1;
        }
    }
    assert!(forests > 20, "{forests}");
}

#[test]
fn a_forest_often_raises_the_bound() {
    let raises = |&seed: &u64| {
        let mut instance = random_instance(&mut Rng::with_seed(seed), (20, 20), 16);
        instance.losses = Losses {
            propagation: 1,
            crossing: 10,
            bending: 3,
        };
        bounds_around_a_forest(&instance, seed).is_some_and(|[without, with]| with > without)
    };
    let raised = (0..10).filter(raises).count();
    assert!(raised >= 3, "{raised}");
}

#[test]
fn crossing_prices_see_what_cell_prices_miss() {
    // Each of two nets from left to right must cross each of two from bottom to top.
    let instance = instance(
        (12, 12),
        [1, 10, 0],
        &[[0, 1, 11, 6], [0, 5, 11, 10], [1, 0, 6, 11], [5, 0, 10, 11]],
    );
    let [cells, all, uncrowded] = [Kind::Cells, Kind::Crossings, Kind::Uncrowded]
        .map(|kind| generate(&instance, kind, 60).unwrap().0);
    assert_eq!([cells, all, uncrowded], [64, 94, 104]);
}

#[test]
fn vector_pricing_matches_the_verifier_with_every_instruction_set() {
    let (mut paths, mut cycles) = (0, 0);
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut instance = random_instance(&mut rng, (13, 9), LANES + 3);
        if seed % 4 == 1 {
            // Going round a pin is then cheap enough to earn something.
            instance.losses = Losses {
                propagation: 1,
                crossing: 50,
                bending: 1,
            };
        }
        let (pins, constraints) = (
            Pins::new(&instance),
            random_constraints(&mut rng, &instance),
        );
        let scope = [Scope::All, Scope::Uncrowded][seed as usize % 2];
        let region = Region {
            instance: &instance,
            pins: &pins,
            scope,
            constraints: &constraints,
        };
        let mut prices = admissible_prices(&mut rng, region);
        if seed % 3 == 0 {
            (prices.groups, prices.pin_prices) = (Vec::new(), Vec::new());
        }
        let costs = region.reduced_costs(&prices);
        let mut walks = Walks::new(&costs);
        let in_losses = |cost: i64| cost as f64 / costs.unit as f64;
        let nets: Vec<usize> = (0..instance.nets.len()).collect();
        for (simd, nets) in
            Simd::available().flat_map(|(_, simd)| nets.chunks(LANES).map(move |nets| (simd, nets)))
        {
            let mut pricer = Pricer::new(&instance, simd);
            pricer.load(&costs);
            for (&net, found) in nets.iter().zip(pricer.price(&costs, nets)) {
                if let Ok(cheapest) = walks.search(net, 0) {
                    let (path, cost) = found.path.unwrap();
                    assert!(
                        (cost - in_losses(cheapest)).abs() < 0.05,
                        "seed {seed}, net {net}"
                    );
                    assert!(
                        (cost - in_losses(walks.cost(&path))).abs() < 0.05,
                        "seed {seed}, net {net}"
                    );
                    paths += 1;
                } else {
                    assert!(
                        found.cycles.iter().any(|cycle| walks.cost(cycle) < 0),
                        "seed {seed}, net {net}"
                    );
                    cycles += 1;
                }
            }
        }
    }
    assert!(paths > 100 && cycles > 100, "{paths} {cycles}");
}

#[test]
fn a_loop_that_saves_a_bend_is_no_negative_cycle() {
    // A loop round the face loses 28 and earns 25, but turns the net without its bend of 6.
    let instance = instance((5, 5), [1, 10, 6], &[[0, 2, 2, 0]]);
    let (face, height) = (Cell { x: 2, y: 2 }, 0);
    let constraints = [Constraint {
        branch: Branch {
            net: 0,
            face,
            height,
        },
        above: true,
    }];
    let prices = Prices {
        scale: 1,
        constraints: vec![25],
        ..Prices::default()
    };
    let costs = ReducedCosts::new(
        &instance,
        &Pins::new(&instance),
        Scope::All,
        &constraints,
        &prices,
    );
    let mut pricer = Pricer::new(&instance, Simd::widest());
    pricer.load(&costs);
    let found = pricer.price(&costs, &[0]).remove(0);
    let (walk, _) = found.path.unwrap();
    assert_eq!((walk.len(), found.cycles.len()), (9, 0));
}

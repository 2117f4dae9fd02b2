//! The inequality behind both bounds, for any admissible prices and any routing.

use fastrand::Rng;

use super::{admissible_prices, bare_prices};
use crate::run::Deadline;
use crate::waveguide::certificate::cheapest::Walks;
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::certificate::prices::{Group, Prices, Scope};
use crate::waveguide::certificate::tariff::Tariff;
use crate::waveguide::testing::{all_paths, instance, optimum, tiny_instance, uncrowded_optimum};
use crate::waveguide::{Instance, Routing};

/// The loss less the right side of the inequality.
fn slack(instance: &Instance, prices: &Prices, routing: &Routing) -> i128 {
    let tariff = Tariff::new(instance, &Pins::new(instance), prices);
    let mut walks = Walks::new(&tariff);
    let cost = |(net, path): (usize, &Vec<_>)| {
        walks.take_up(net);
        i128::from(walks.cost(path))
    };
    let paths: i128 = routing.paths.iter().enumerate().map(cost).sum();
    i128::from(routing.loss(instance)) * i128::from(tariff.unit) - paths - tariff.constant
}

#[test]
fn no_routing_is_below_the_right_side() {
    let (mut crowded, mut uncrowded) = (0, 0);
    for seed in 0..600 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let paths: Vec<_> = instance
            .nets
            .iter()
            .map(|net| all_paths(&instance, net))
            .collect();
        for scope in [Scope::All, Scope::Uncrowded] {
            let prices = admissible_prices(&mut rng, &instance, scope);
            // A random descent, so that the tightest routings are tried and not just typical ones.
            let (mut routing, mut least) = (Routing::l_shapes(&instance), i128::MAX);
            for net in (0..paths.len()).cycle().take(100) {
                let trial = routing.with_paths(&[(net, rng.choice(&paths[net]).unwrap().clone())]);
                let is_uncrowded = trial.is_uncrowded(&instance);
                if scope == Scope::All || is_uncrowded {
                    let slack = slack(&instance, &prices, &trial);
                    assert!(slack >= 0, "seed {seed}, {scope:?}: {trial:?}");
                    *(if is_uncrowded {
                        &mut uncrowded
                    } else {
                        &mut crowded
                    }) += 1;
                    if slack <= least {
                        (routing, least) = (trial, slack);
                    }
                }
            }
        }
    }
    assert!(crowded > 5000 && uncrowded > 5000);
}

#[test]
fn four_nets_in_a_cell_break_the_uncrowded_inequality_alone() {
    let instance = instance(
        (3, 3),
        [1, 10, 3],
        &[[0, 1, 2, 1], [0, 1, 2, 1], [1, 0, 1, 2], [1, 0, 1, 2]],
    );
    let routing = Routing::l_shapes(&instance);
    assert!(!routing.is_uncrowded(&instance));
    let with_quarters_of_theta = |scope, quarters: i64| {
        let mut prices = bare_prices(&instance, scope);
        let weight = prices.crossing_share * quarters / 4;
        prices.groups = [[0, 2], [0, 3], [1, 2], [1, 3]]
            .map(|nets| (Group::Pair(nets, 1), weight))
            .into();
        prices
    };
    // Four crossings are charged, and only three are paid for.
    let uncrowded = with_quarters_of_theta(Scope::Uncrowded, 4);
    assert_eq!(
        uncrowded.check_ranges(&instance, &Pins::new(&instance)),
        Ok(())
    );
    assert!(slack(&instance, &uncrowded, &routing) < 0);

    assert!(
        with_quarters_of_theta(Scope::All, 4)
            .check_sets(&instance)
            .is_err()
    );
    let all = with_quarters_of_theta(Scope::All, 3);
    assert_eq!(all.check_sets(&instance), Ok(()));
    assert!(slack(&instance, &all, &routing) >= 0);
}

#[test]
fn verified_bounds_are_at_most_the_optima() {
    let mut verified = 0;
    for seed in 0..400 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        for (scope, best) in [
            (Scope::All, Some(optimum(&instance))),
            (Scope::Uncrowded, uncrowded_optimum(&instance)),
        ] {
            let prices = admissible_prices(&mut rng, &instance, scope);
            if let Ok(bound) = prices.verify(&instance, &Pins::new(&instance), &Deadline::never()) {
                assert!(
                    best.is_none_or(|best| bound <= best),
                    "seed {seed}, {scope:?}"
                );
                verified += 1;
            }
        }
    }
    assert!(verified > 500);
}

#[test]
fn the_cheapest_walk_is_no_dearer_than_any_path() {
    for seed in 0..400 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let prices = admissible_prices(&mut rng, &instance, Scope::All);
        let tariff = Tariff::new(&instance, &Pins::new(&instance), &prices);
        let mut walks = Walks::new(&tariff);
        for (index, net) in instance.nets.iter().enumerate() {
            if let Ok(cheapest) = walks.search(index, 0) {
                let least = all_paths(&instance, net)
                    .iter()
                    .map(|path| walks.cost(path))
                    .min()
                    .unwrap();
                assert!(cheapest <= least, "seed {seed}");
            }
        }
    }
}

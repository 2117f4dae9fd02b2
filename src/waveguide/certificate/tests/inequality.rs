//! The inequality behind both bounds, for any admissible prices and any routing.

use fastrand::Rng;

use super::{admissible_prices, bare_prices, random_constraints};
use crate::run::Deadline;
use crate::waveguide::Routing;
use crate::waveguide::certificate::cheapest::Walks;
use crate::waveguide::certificate::leaf::Region;
use crate::waveguide::certificate::prices::{Group, Prices, Scope};
use crate::waveguide::certificate::search::{self, Budget, Searched};
use crate::waveguide::pins::Pins;
use crate::waveguide::testing::{
    all_paths, instance, is_congested, optimum, paid_optimum, tiny_instance,
};

const SCOPES: [Scope; 4] = [
    Scope::All,
    Scope::Uncrowded,
    Scope::UncrowdedVersion1,
    Scope::Uncongested,
];

/// The loss less the right side of the inequality, in units of loss.
fn slack(region: Region, prices: &Prices, routing: &Routing) -> f64 {
    let costs = region.reduced_costs(prices);
    let mut walks = Walks::new(&costs);
    let cost = |(net, path): (usize, &Vec<_>)| {
        walks.take_up(net);
        i128::from(walks.cost(path))
    };
    let paths: i128 = routing.paths.iter().enumerate().map(cost).sum();
    let loss = i128::from(routing.loss(region.instance)) * i128::from(costs.unit);
    (loss - paths - costs.constant) as f64 / costs.unit as f64
}

/// What a routing must add to its loss for the region's bound to hold.
fn penalty(region: Region, routing: &Routing) -> f64 {
    let unpaid = routing.unpaid(region.instance).unwrap();
    let crossings = unpaid.crossings * f64::from(region.instance.losses.crossing);
    match region.scope {
        Scope::Uncongested if is_congested(region.instance, routing) => f64::INFINITY,
        Scope::All | Scope::Congested | Scope::Uncongested => 0.0,
        Scope::Uncrowded => crossings,
        Scope::UncrowdedVersion1 => crossings + unpaid.shared_pin_loss as f64,
    }
}

#[test]
fn no_routing_is_below_the_right_side() {
    let (mut tried, mut with_constraints, mut saved_by_the_penalty) = (0, 0, 0);
    for seed in 0..1500 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let (pins, constraints) = (
            Pins::new(&instance),
            random_constraints(&mut rng, &instance),
        );
        let mut paths: Vec<_> = instance
            .nets
            .iter()
            .map(|net| all_paths(&instance, net))
            .collect();
        for constraint in &constraints {
            paths[constraint.branch.net].retain(|path| constraint.admits(path));
        }
        let first: Option<Vec<_>> = paths.iter().map(|paths| paths.first().cloned()).collect();
        let Some(first) = first else { continue };
        for scope in SCOPES {
            let region = Region {
                instance: &instance,
                pins: &pins,
                scope,
                constraints: &constraints,
            };
            let prices = admissible_prices(&mut rng, region);
            // A random descent, so that the tightest routings are tried and not just typical ones.
            let (mut routing, mut least) = (
                Routing {
                    paths: first.clone(),
                },
                f64::INFINITY,
            );
            for net in (0..paths.len()).cycle().take(60) {
                let trial = routing.with_paths(&[(net, rng.choice(&paths[net]).unwrap().clone())]);
                let (slack, penalty) = (slack(region, &prices, &trial), penalty(region, &trial));
                assert!(slack + penalty >= 0.0, "seed {seed}, {scope:?}: {trial:?}");
                tried += 1;
                with_constraints += usize::from(!constraints.is_empty());
                saved_by_the_penalty += usize::from(slack < 0.0);
                if slack + penalty <= least {
                    (routing, least) = (trial, slack + penalty);
                }
            }
        }
    }
    assert!(tried > 100_000 && with_constraints > 30_000 && saved_by_the_penalty > 1000);
}

#[test]
fn four_nets_in_a_cell_break_the_uncrowded_inequality_by_one_crossing() {
    let nets = [[0, 1, 2, 1], [0, 1, 2, 1], [1, 0, 1, 2], [1, 0, 1, 2]];
    let instance = instance((3, 3), [1, 10, 3], &nets);
    let (routing, pins) = (Routing::l_shapes(&instance), Pins::new(&instance));
    let [all, uncrowded] = [Scope::All, Scope::Uncrowded].map(|scope| Region {
        instance: &instance,
        pins: &pins,
        scope,
        constraints: &[],
    });
    let with_quarters_of_theta = |quarters: i64| {
        let mut prices = bare_prices(&instance);
        let weight = prices.crossing_share * quarters / 4;
        let pairs = [[0, 2], [0, 3], [1, 2], [1, 3]];
        prices.groups = pairs.map(|nets| (Group::Pair(nets, 1), weight)).into();
        prices
    };
    // Four crossings are charged, and only three are paid for.
    let (full, less) = (with_quarters_of_theta(4), with_quarters_of_theta(3));
    assert_eq!(uncrowded.check(&full), Ok(()));
    assert_eq!(
        (
            slack(uncrowded, &full, &routing),
            penalty(uncrowded, &routing)
        ),
        (-10.0, 10.0)
    );

    assert!(all.check(&full).is_err());
    assert_eq!(all.check(&less), Ok(()));
    assert!(slack(all, &less, &routing) >= 0.0);
}

#[test]
fn verified_bounds_are_at_most_the_optima() {
    let mut verified = 0;
    for seed in 0..400 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let pins = Pins::new(&instance);
        for (scope, best) in [
            (Scope::All, optimum(&instance)),
            (Scope::Uncrowded, paid_optimum(&instance)),
        ] {
            let region = Region {
                instance: &instance,
                pins: &pins,
                scope,
                constraints: &[],
            };
            if let Ok(bound) =
                region.bound(&admissible_prices(&mut rng, region), &Deadline::never())
            {
                assert!(bound <= best, "seed {seed}, {scope:?}");
                verified += 1;
            }
        }
    }
    assert!(verified > 500);
}

#[test]
fn a_search_under_any_prices_finds_the_optimum_and_nothing_below() {
    let mut searched = 0;
    for seed in 0..2000 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let (pins, best) = (Pins::new(&instance), optimum(&instance));
        let region = Region {
            instance: &instance,
            pins: &pins,
            scope: Scope::All,
            constraints: &[],
        };
        let prices = admissible_prices(&mut rng, region);
        if region.bound(&prices, &Deadline::never()).is_err() {
            continue;
        }
        let below = |target| {
            let mut budget = Budget::new(u64::MAX, Deadline::never());
            search::below(&region.reduced_costs(&prices), &pins, target, &mut budget)
        };
        assert!(matches!(below(best), Searched::Nothing), "seed {seed}");
        let found = below(best + instance.losses.divisor());
        assert!(
            matches!(found, Searched::Found(routing) if routing.loss(&instance) == best),
            "seed {seed}"
        );
        searched += 1;
    }
    assert!(searched > 1500);
}

#[test]
fn a_search_under_any_forest_misses_no_routing_that_pays() {
    let mut searched = 0;
    for seed in 0..2000 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let pins = Pins::new(&instance);
        let region = Region {
            instance: &instance,
            pins: &pins,
            scope: Scope::Uncrowded,
            constraints: &[],
        };
        let prices = admissible_prices(&mut rng, region);
        if region.bound(&prices, &Deadline::never()).is_err() {
            continue;
        }
        let target = paid_optimum(&instance) + instance.losses.divisor();
        let mut budget = Budget::new(u64::MAX, Deadline::never());
        let found = search::below(&region.reduced_costs(&prices), &pins, target, &mut budget);
        assert!(matches!(found, Searched::Found(_)), "seed {seed}");
        searched += 1;
    }
    assert!(searched > 500, "{searched}");
}

#[test]
fn the_cheapest_walk_is_no_dearer_than_any_path() {
    for seed in 0..3000 {
        let (mut instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        // Only a pin of many nets can make a step cost less than nothing on its own.
        if let ([first, others @ ..], 0) = (instance.nets.as_mut_slice(), seed % 2) {
            others
                .iter_mut()
                .skip(1)
                .for_each(|net| net.source = first.source);
        }
        let (pins, constraints) = (
            Pins::new(&instance),
            random_constraints(&mut rng, &instance),
        );
        let scope = SCOPES[seed as usize / 2 % SCOPES.len()];
        let region = Region {
            instance: &instance,
            pins: &pins,
            scope,
            constraints: &constraints,
        };
        let costs = region.reduced_costs(&admissible_prices(&mut rng, region));
        let mut walks = Walks::new(&costs);
        for (index, net) in instance.nets.iter().enumerate() {
            if let Ok(cheapest) = walks.search(index, 0) {
                let paths = all_paths(&instance, net);
                assert!(
                    paths.iter().all(|path| cheapest <= walks.cost(path)),
                    "seed {seed}"
                );
            }
        }
    }
}

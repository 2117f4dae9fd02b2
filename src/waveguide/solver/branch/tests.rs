//! Branch and price alone, from poor routings: a good heuristic would hide a false proof.

use fastrand::Rng;

use super::parameters::surcharge::CREDIT;
use super::{BoundForAll, BranchAndPrice, conclude};
use crate::run::schedule::Stage;
use crate::run::stage::{DIVING, EXACT_SEARCH};
use crate::run::{Deadline, Settings, StopReason, lock};
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::testing::{
    instance, is_congested, is_reduced, optimum, optimum_among, paid_optimum, poor_routing,
    random_instance, sample, tiny_instance,
};
use crate::waveguide::{Instance, Routing};

/// Far more than any of these instances needs, so that a stall fails the test and doesn't hang it.
const MOST_STEPS: usize = 3000;

#[derive(Clone, Copy, Debug)]
enum Aids {
    None,
    Searches,
}

/// Runs the stage without dives, and verifies its certificate. Returns the best loss, the bound
/// and the number of leaves.
fn run(instance: &Instance, start: Routing, scope: Scope, aids: Aids) -> (u64, u64, usize) {
    let without = match aids {
        Aids::None => vec![DIVING, EXACT_SEARCH],
        Aids::Searches => vec![DIVING],
    };
    let settings = Settings {
        without,
        ..Settings::default()
    };
    let shared = Shared::new(instance, &settings, start).unwrap();
    let stage = BranchAndPrice::new(&shared, scope);
    for _ in (0..MOST_STEPS).take_while(|_| stage.weight() > 0.0) {
        stage.step(0, &Deadline::never());
    }
    let (outcome, certificate) = conclude(&shared, StopReason::Exhausted);
    let certified = Certificate::parse(&certificate.to_string())
        .unwrap()
        .verify(instance)
        .unwrap();
    assert_eq!(certified.all, outcome.lower_bound);
    let evidence = shared.evidence(scope);
    (shared.best_loss(), evidence.bound(), evidence.leaf_count())
}

#[test]
fn branching_and_searching_prove_the_true_optimum() {
    for seed in 0..3000 {
        let instance = tiny_instance(seed);
        let start = poor_routing(&mut Rng::with_seed(seed), &instance);
        let (loss, bound, _) = run(&instance, start, Scope::All, Aids::Searches);
        let best = optimum(&instance);
        assert_eq!((loss, bound), (best, best), "seed {seed}");
    }
}

#[test]
fn branching_alone_proves_the_true_optimum() {
    let (mut closed, mut branched) = (0, 0);
    for seed in 0..2000 {
        let instance = tiny_instance(seed);
        let start = poor_routing(&mut Rng::with_seed(seed), &instance);
        let (_, bound, leaves) = run(&instance, start, Scope::All, Aids::None);
        let best = optimum(&instance);
        assert!(bound <= best, "seed {seed}: {bound} > {best}");
        closed += usize::from(bound == best);
        branched += usize::from(leaves > 1);
    }
    assert!(closed > 1950 && branched > 10, "{closed} {branched}");
}

#[test]
fn the_uncrowded_bound_holds_for_every_routing_that_pays_for_its_crossings() {
    let (mut closed, mut crowded_optima) = (0, 0);
    let crowded = [[0, 1, 2, 1], [0, 1, 2, 1], [1, 0, 1, 2], [1, 0, 1, 2]];
    let crowded = (1..20).map(|crossing| instance((3, 3), [1, crossing, 3], &crowded));
    for (seed, instance) in (0..).zip((0..2000).map(tiny_instance).chain(crowded)) {
        let start = poor_routing(&mut Rng::with_seed(seed), &instance);
        let aids = [Aids::None, Aids::Searches][seed as usize % 2];
        let (loss, bound, _) = run(&instance, start, Scope::Uncrowded, aids);
        let (best, paid) = (optimum(&instance), paid_optimum(&instance));
        assert!(bound <= paid, "seed {seed}, {aids:?}: {bound} > {paid}");
        closed += usize::from(bound >= loss);
        crowded_optima += usize::from(best < paid);
    }
    assert!(
        closed > 1900 && crowded_optima > 20,
        "{closed} {crowded_optima}"
    );
}

/// Small and full, so that the best routings are often congested.
fn full_instance(seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let (size, nets) = rng
        .choice([((3, 3), 7), ((2, 5), 7), ((4, 3), 6), ((4, 4), 5)])
        .unwrap();
    random_instance(&mut rng, size, nets)
}

#[test]
fn each_case_of_congestion_holds_for_its_own_routings() {
    for scope in [Scope::Congested, Scope::Uncongested] {
        let (mut tight, mut above_the_optimum) = (0, 0);
        for seed in 0..800 {
            let instance = full_instance(seed);
            let start = poor_routing(&mut Rng::with_seed(seed), &instance);
            let aids = [Aids::None, Aids::Searches][seed as usize % 2];
            let (_, bound, _) = run(&instance, start, scope, aids);
            let counts = |routing: &Routing| {
                is_reduced(routing)
                    && is_congested(&instance, routing) == (scope == Scope::Congested)
            };
            // Brute force can't look much further.
            let best = optimum(&instance);
            let bound = bound.min(best + u64::from(instance.losses.crossing));
            let least = optimum_among(&instance, bound + 1, counts);
            assert!(bound <= least, "seed {seed}, {scope:?}: {bound} > {least}");
            tight += usize::from(bound == least);
            above_the_optimum += usize::from(bound > best);
        }
        assert!(
            tight > 100 && above_the_optimum > 4,
            "{scope:?}: {tight} {above_the_optimum}"
        );
    }
}

/// A sparse instance whose trees have to branch, with neither dives nor searches to close them.
fn unaided(seed: u64) -> Shared {
    let mut rng = Rng::with_seed(seed);
    let mut instance = random_instance(&mut rng, (10, 10), 10);
    instance.losses = sample().losses;
    let settings = Settings {
        without: vec![DIVING, EXACT_SEARCH],
        ..Settings::default()
    };
    Shared::new(&instance, &settings, poor_routing(&mut rng, &instance)).unwrap()
}

#[test]
fn no_congested_node_waits_on_a_surcharge_that_it_has_not_proved() {
    let mut waiting_children = 0;
    for seed in 0..6 {
        let shared = unaided(seed);
        let credit = CREDIT * f64::from(shared.instance().losses.crossing);
        let tree = BranchAndPrice::new(&shared, Scope::Congested);
        for _ in (0..40).take_while(|_| tree.weight() > 0.0) {
            tree.step(0, &Deadline::never());
            for node in &lock(&tree.frontier).open {
                let proved = shared.evidence(Scope::Congested).bound_at(node.id);
                assert!(node.estimate <= proved as f64 + credit, "seed {seed}");
                waiting_children += usize::from(node.origin.is_some());
            }
        }
    }
    assert!(waiting_children > 20, "only {waiting_children}");
}

#[test]
fn the_stronger_case_of_congestion_gets_no_step() {
    let mut leads = [0; 2];
    for seed in 0..6 {
        let shared = unaided(seed);
        let stage = BoundForAll::new(&shared);
        let state = |scope| {
            let evidence = shared.evidence(scope);
            (evidence.bound(), evidence.leaf_count())
        };
        for _ in (0..40).take_while(|_| stage.weight() > 0.0) {
            let scopes = [Scope::Congested, Scope::Uncongested];
            let (before, for_all) = (scopes.map(state), shared.certified_bound());
            stage.step(0, &Deadline::never());
            for case in (0..2).filter(|&case| before[case].0 > for_all) {
                assert_eq!(state(scopes[case]), before[case], "seed {seed}");
                leads[case] += 1;
            }
        }
    }
    assert!(leads.iter().all(|&count| count > 0), "{leads:?}");
}

#[test]
fn a_routing_one_above_the_optimum_is_not_called_optimal() {
    let instance =
        Instance::parse(include_str!("../../../../testdata/faults/false-optimal.in")).unwrap();
    for seed in 0..12 {
        let start = poor_routing(&mut Rng::with_seed(seed), &instance);
        let (loss, bound, _) = run(&instance, start, Scope::All, Aids::Searches);
        assert_eq!((loss, bound), (107, 107), "seed {seed}");
    }
}

use super::*;
use crate::channel::check::check;
use crate::channel::generate::{ChannelPlan, generate};
use crate::channel::samples::{parsed, random};
use crate::channel::solver::testing::assert_legal;
use crate::channel::{ChannelFormat, exhaustive};

#[test]
fn a_channel_is_refused_only_if_no_search_routes_it() {
    let mut refused = 0;
    for instance in (0..3000).map(|seed| random(seed, 4)) {
        if staircase::route(&instance).is_err() {
            assert_eq!(exhaustive::optimum(&instance, 6), None, "{instance}");
            refused += 1;
        }
    }
    assert!(refused > 20, "only {refused} were refused");
}

#[test]
fn the_staircase_and_the_greedy_router_are_legal() {
    for instance in (0..1000).map(|seed| random(seed, 40)) {
        let Ok(routing) = staircase::route(&instance) else {
            continue;
        };
        assert_legal(&instance, &routing);
        let draft = greedy::route(&instance, 1, &Deadline::never()).unwrap();
        let is_legal = check(&instance, &draft.routing.to_text(&instance)).sound;
        assert!(is_legal || draft.shorted_nets > 0, "{instance}");
    }
}

fn peeled(instance: &ChannelInstance, passes: usize) -> Option<ChannelRouting> {
    let (bound, never) = (counting::lower_bound(instance), Deadline::never());
    let mut peeling = Peeling::new(instance, Rng::with_seed(1));
    let routings = (0..passes).filter_map(|_| peeling.improve_on(4 * bound + 9, bound, &never));
    let legal = routings.map(|routing| assert_legal(instance, &routing));
    legal.min_by_key(|routing| routing.tracks)
}

#[test]
fn peeling_is_legal_and_routes_nearly_every_routable_channel() {
    let (mut routable, mut routed) = (0, 0);
    for instance in (0..2000).map(|seed| random(seed, 40)) {
        routable += usize::from(staircase::route(&instance).is_ok());
        routed += usize::from(peeled(&instance, 3).is_some());
    }
    assert!(100 * routed > 97 * routable, "{routed} of {routable}");
}

#[test]
fn peeling_cuts_a_cycle_by_a_detour() {
    for instance in ["1 2 0\n2 1 0", "0 1 2\n0 2 1"].map(parsed) {
        assert_eq!(peeled(&instance, 1).unwrap().tracks, 3);
    }
}

#[test]
fn peeling_reaches_the_density_without_a_spare_column() {
    for (seed, nets) in [(1, 600), (2, 400), (3, 300)] {
        let plan = ChannelPlan {
            format: ChannelFormat::Straight,
            columns: 600,
            nets,
            pins: 1200,
            depth: 0,
            cyclic: true,
        };
        let instance = generate(plan, seed);
        let tracks = peeled(&instance, 2).unwrap().tracks;
        assert_eq!(tracks, counting::density(&instance), "{nets} nets");
    }
}

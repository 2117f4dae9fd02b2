use std::ops::Range;

use super::*;
use crate::channel::samples::random;
use crate::channel::solver::tests::{quick_routing, tiny_channels};

fn search(instance: &Instance, tracks: i32, window: Range<usize>, states: usize) -> Finding {
    let effort = Effort {
        states,
        states_at_once: states,
    };
    let search = Search::new(instance, &bound::loads(instance), tracks, window);
    search.unwrap().run(effort, &Deadline::never())
}

fn windows(instance: &Instance) -> impl Iterator<Item = Range<usize>> {
    let width = instance.columns.len();
    (0..width).flat_map(move |start| (start + 1..=width).map(move |end| start..end))
}

#[test]
fn the_whole_channel_is_blocked_exactly_below_the_optimum() {
    let mut refuted = 0;
    for (instance, optimum) in tiny_channels() {
        for tracks in bound::density(instance)..=*optimum {
            let finding = search(instance, tracks, 0..instance.columns.len(), usize::MAX);
            let expected = if tracks < *optimum {
                Finding::Blocked
            } else {
                Finding::Passable
            };
            assert_eq!(finding, expected, "{tracks} tracks:\n{instance}");
            refuted += usize::from(tracks < *optimum);
        }
    }
    assert!(refuted > 100, "only {refuted} were above the density");
}

#[test]
fn no_window_is_blocked_at_the_optimum() {
    for (instance, optimum) in tiny_channels() {
        for window in windows(instance) {
            let finding = search(instance, *optimum, window.clone(), usize::MAX);
            assert_eq!(finding, Finding::Passable, "{window:?}:\n{instance}");
        }
    }
}

/// These are large enough for nets to pass a window without a pin in it.
#[test]
fn no_window_of_a_routed_channel_is_blocked() {
    for seed in 0..150 {
        let instance = random(seed, 24);
        let Some(routing) = quick_routing(&instance) else {
            continue;
        };
        for window in windows(&instance).filter(|window| window.len() <= 6) {
            let finding = search(&instance, routing.tracks, window.clone(), 2000);
            assert_ne!(finding, Finding::Blocked, "{window:?}:\n{instance}");
        }
    }
}

#[test]
fn a_narrow_window_refutes_the_density_of_a_tall_channel() {
    // Nets 1 and 2 swap sides between two columns that 60 other nets fill.
    let passing: Vec<String> = (3..63).map(|net| net.to_string()).collect();
    let (nets, empty) = (passing.join(" "), "0 ".repeat(60));
    let instance =
        crate::channel::samples::parsed(&format!("{nets} 1 2 {empty}\n{empty} 2 1 {nets}"));
    assert_eq!(bound::density(&instance), 62);
    assert!(Sweep::new(&instance, 62, usize::MAX).refutes(&Deadline::never()));
}

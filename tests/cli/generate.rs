//! `picopt generate`

use crate::support::Folder;

#[test]
fn every_kind_is_seeded_and_can_be_solved() {
    let folder = Folder::new();
    for kind in [
        "waveguide --width 12 --height 9 --nets 7",
        "waveguide --width 12 --nets 7 --pins local",
        "waveguide --width 12 --nets 7 --pins edge",
        "tree --pins 30 --segments 5",
    ] {
        let generate = |seed| {
            folder
                .run(&format!("generate {kind} --seed {seed}"))
                .exits(0)
                .stdout
        };
        assert_eq!(generate(1), generate(1));
        assert_ne!(generate(1), generate(2));
        folder.write("in", generate(1));
        let report = folder
            .run("in out --heuristic-only --report -")
            .exits(0)
            .json();
        assert_eq!(report["objective"], folder.objective("in", "out"));
    }
}

#[test]
fn an_instance_past_the_limits_is_not_generated() {
    let folder = Folder::new();
    for (kind, reason) in [
        ("waveguide --width 0", "the width, from 1"),
        ("waveguide --width 9000", "a grid of 81000000 cells"),
        ("waveguide --crossing 2000000", "'crossing loss', from 0"),
        ("tree --pins 4000000000", "the number of pins"),
    ] {
        folder
            .run(&format!("generate {kind}"))
            .exits(2)
            .says(reason);
    }
}

//! Matched lengths through the commands.

use crate::support::Folder;

/// Holds a phased array of three nets as `array.yml`, and the same without its match as `free.yml`.
fn folder() -> Folder {
    let folder = Folder::new();
    (folder.run("generate chip --layout phased-array --nets 3 -o array.yml")).exits(0);
    let chip = folder.read("array.yml");
    folder.write("free.yml", chip.split_once("matches:").unwrap().0);
    folder
}

#[test]
fn a_solve_and_a_check_show_each_match_and_its_paths() {
    let folder = folder();
    let report = folder
        .run("array.yml routes.json --time-limit 1 --plot array.svg --report -")
        .exits(0)
        .says("Match 1: 3 paths, spread 0.000 µm.")
        .says("  n_2 is ")
        .json();
    let checked = folder.run("check array.yml routes.json --json").exits(0);
    assert_eq!(checked.json()["matches"], report["matches"]);
    let path = &report["matches"][0]["paths"][1];
    assert_eq!(path["nets"][0], "n_1");
    assert_eq!(path["length"], report["nets"][1]["length"]);
    assert!(folder.read("array.svg").contains("match 1: spread 0.000"));
}

#[test]
fn a_routing_that_ignores_a_match_is_illegal_and_no_warm_start() {
    let folder = folder();
    let free = folder
        .run("free.yml free.json --effort 0 --report -")
        .exits(0);
    assert!(free.json().get("matches").is_none());
    (folder.run("check array.yml free.json").exits(1)).prints("misses match 1 by");
    folder
        .run("array.yml routes.json --effort 0 --warm-start free.json")
        .says("misses match 1 by");
}

#[test]
fn an_impossible_match_is_refused_and_drawn() {
    let folder = folder();
    let matches = "matches: [{paths: [n_0], length: 1}]";
    folder.write("short.yml", folder.read("free.yml") + matches);
    folder
        .run("short.yml routes.json --plot short.svg")
        .exits(3)
        .says("no legal routing exists")
        .says("match 1 asks for 'n_0' = 1; no route of 'n_0' is shorter than ");
    assert!(folder.path("short.svg").exists() && !folder.path("routes.json").exists());
}

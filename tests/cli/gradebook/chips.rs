//! Chips, whose losses are in dB and whose routes are JSON.

use std::fs;

use serde_json::json;

use super::course::{assert_fails, course, gradebook, results, run_scripts, student};
use crate::sheet::csv_column;
use crate::support::Folder;

const ROUTES: &str = include_str!("../../../testdata/chip.json");

/// Ada's routes are legal, and one of Ben's stops short.
fn chip_course() -> Folder {
    let folder = course();
    fs::remove_file(folder.path("cases/one.in")).unwrap();
    folder.write("cases/chip.yml", include_str!("../../../testdata/chip.yml"));
    folder.write("class/ada/chip.json", ROUTES);
    folder.write(
        "class/ben/chip.json",
        ROUTES.replace(r#""straight": 20}],"#, r#""straight": 9}],"#),
    );
    folder
}

#[test]
fn each_objective_has_its_own_reference_and_scores() {
    let folder = chip_course();
    folder.write("class/ada/chip.yml", folder.read("cases/chip.yml"));
    folder.write("class/ada/chip.gds", "");
    let mut references = Vec::new();
    for objective in ["", "--objective total"] {
        let check = folder.run(&format!(
            "check cases/chip.yml class/ada/chip.json --json {objective}"
        ));
        let loss = check.exits(0).json()["objective"].as_f64().unwrap();
        let options = format!("--json --csv sheet --references kept --time-limit 2 {objective}");
        let report = gradebook(&folder, &options).exits(0).json();
        let reference = report["cases"][0]["reference"].as_f64().unwrap();
        assert_eq!(student(&report, "ada")["score"], 100.0 * reference / loss);
        assert_fails(&report, "ben", "illegal", "feed");
        let shown = format!("{:.6}", loss / 1e6);
        assert_eq!(
            csv_column(&folder.read("sheet"), "chip loss dB"),
            [&shown, ""]
        );

        let again = gradebook(&folder, &options).exits(0);
        assert_eq!((again.json(), &*again.stderr), (report, ""));
        references.push(reference);
    }
    assert_ne!(references[0], references[1]);
}

#[test]
fn a_program_is_asked_for_a_json_file() {
    let folder = chip_course();
    folder.write("class/ada/run.sh", r#"cp "${2##*/}" "$2""#);
    let report = run_scripts(&folder, "--time-limit 2").json();
    assert_eq!(results(&report, 0, "status"), json!(["legal", "crashed"]));
}

#[test]
fn grade_ranks_chips_with_their_measures() {
    let folder = chip_course();
    let check = folder
        .run("check cases/chip.yml class/ada/chip.json --json")
        .json();
    let run = folder.run("grade cases/chip.yml class --time-limit 2 --csv -");
    let sheet = run.exits(0).stdout;
    assert_eq!(csv_column(&sheet, "rank"), ["1", ""]);
    let total = format!("{:.3}", check["total_db"].as_f64().unwrap());
    assert_eq!(csv_column(&sheet, "total dB"), [&total, ""]);
}

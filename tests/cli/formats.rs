//! The files of `testdata/faults` that test a reader or a checker, each with its right result.

use std::fs;

use crate::support::Folder;

fn with_faults() -> Folder {
    let folder = Folder::new();
    let faults = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/faults"));
    for entry in faults.unwrap().map(Result::unwrap) {
        if entry.path().is_file() {
            let name = entry.file_name().into_string().unwrap();
            folder.write(&name, fs::read(entry.path()).unwrap());
        }
    }
    folder
}

#[test]
fn failed_nets_are_counted_and_have_no_wirelength() {
    let run = with_faults().run("check failed-nets.in failed-nets.out --json");
    let report = run.exits(1).json();
    assert_eq!(report["failed_nets"], 2);
    assert!(report["wirelength"].is_null());
    assert!((report["routability"].as_f64().unwrap() - 1.0 / 3.0).abs() < 1e-9);
}

#[test]
fn a_summary_line_is_skipped_with_a_warning_that_names_it() {
    let folder = with_faults();
    for (file, warning) in [
        (
            "summary-first.out",
            "line 1: skipped 'loss is 2' before the solution, but the course's checker rejects",
        ),
        (
            "summary-last.out",
            "line 4: skipped 'loss is 2' after the solution",
        ),
    ] {
        let run = folder.run(&format!("check one-net.in {file}")).exits(0);
        run.prints("legal: loss 2").prints(warning);
    }
}

#[test]
fn a_solution_in_an_unusual_encoding_is_legal_with_a_warning() {
    let folder = Folder::new();
    folder.write("out", "\u{feff}156\n0 1\n2 6\n3 7\n");
    let run = folder.run("check tree.in out").exits(0);
    run.prints("starts with a byte-order mark");
}

#[test]
fn a_solve_warns_of_a_channel_that_the_course_checker_cannot_take() {
    let run = with_faults().run("corner-pin.in out").exits(0);
    run.says("the course's checker can't take this instance")
        .says("move the pin or the step");
}

#[test]
fn a_generated_channel_suits_the_course_checker() {
    let folder = Folder::new();
    for seed in 1..=24 {
        let generate = format!("generate channel --columns 24 --depth 2 --seed {seed}");
        let instance = picopt::Instance::parse(folder.run(&generate).exits(0).stdout);
        assert_eq!(instance.unwrap().warnings(), [""; 0]);
    }
}

#[test]
fn a_tree_of_only_a_cost_is_told_so() {
    let folder = with_faults();
    let run = folder.run("check tree-three.in tree-cost-only.out");
    run.exits(1)
        .prints("only a cost is listed")
        .prints("10 is the optimum");
    folder.write("too-low.out", "9\n");
    for (file, mended) in [("tree-cost-only.out", Some(10)), ("too-low.out", None)] {
        let report = folder
            .run(&format!("check tree-three.in {file} --json"))
            .json();
        assert_eq!(report["objective_if_mended"].as_u64(), mended);
    }
}

#[test]
fn a_tree_that_is_not_minimal_is_told_so() {
    let run = with_faults().run("check tree-three.in tree-not-minimal.out");
    run.exits(0).prints("legal: cost 19").prints("not minimal");
}

#[test]
fn other_courses_layouts_are_routed_into_segments() {
    let folder = with_faults();
    for file in ["count-then-rows.in", "column-per-line.in", "yacr2-style.in"] {
        let run = folder.run(&format!("{file} out")).exits(0);
        run.says("tracks 2, lower bound 2, optimal");
        assert!(folder.read("out").starts_with(".begin 1\n"));
        assert_eq!(folder.objective("two-rows.in", "out"), 2);
        assert_eq!(folder.objective(file, "two-rows-begin-end.out"), 2);
    }
    assert_eq!(folder.objective("two-rows.in", "two-rows-begin-end.out"), 2);
}

#[test]
fn any_flat_channel_writes_segments_when_asked() {
    let folder = with_faults();
    folder.write("lone-pin.in", "1 2 1\n0 0 0\n");
    for file in ["two-rows.in", "lone-pin.in", "channel-straight.in"] {
        folder.run(&format!("{file} own")).exits(0);
        folder
            .run(&format!("{file} out --output-format segments"))
            .exits(0);
        assert!(!folder.read("own").contains(".begin"));
        assert!(folder.read("out").starts_with(".begin "));
        assert_eq!(folder.objective(file, "out"), 2);
    }
    for (file, reason) in [
        ("channel-irregular.in", "has pockets"),
        ("tree.in", "is no channel"),
    ] {
        let run = folder.run(&format!("{file} refused --output-format segments"));
        run.exits(2).says(reason);
        assert!(!folder.path("refused").exists());
    }
}

#[test]
fn the_format_option_settles_what_could_be_two_things() {
    let folder = Folder::new();
    folder.write("either.in", "2\n1 0\n0 1\n");
    for (option, problem) in [
        ("", "tree"),
        ("--format counted-rows", "channel"),
        ("--format channel", "channel"),
    ] {
        let run = folder.run(&format!("either.in out --report - {option}"));
        assert_eq!(run.exits(0).json()["problem"], problem);
    }
}

#[test]
fn a_refusal_names_the_format_that_the_file_was_taken_for() {
    let folder = Folder::new();
    for (text, format) in [
        ("5\n1 2 0 2\n0 1 1 0", "a channel of counted rows"),
        ("3 2\n1 0\n2 1\n2", "a channel with a column per line"),
        ("1 0 1\n2 1 2\n2 1 0", "a channel in yacr2's layout"),
        ("1 2 0\n2 1", "an irregular channel, or two rows of pins"),
        ("NumNet 1", "a straight channel"),
        ("3\n1 2\n0 1", "the pins of a spanning tree"),
    ] {
        folder.write("bad.in", text);
        let run = folder.run("bad.in out").exits(2);
        run.says(&format!("was taken for {format}"))
            .says("--format");
    }
}

#[test]
fn a_channels_certificate_keeps_the_proof_that_counting_lacks() {
    let folder = with_faults();
    folder.run("bound-lost.in out --certificate cert").exits(0);
    let check = |option| folder.run(&format!("check bound-lost.in bound-lost.out {option}"));
    check("").exits(0).prints("tracks 5, lower bound 4");
    let run = check("--certificate cert").exits(0);
    run.prints("tracks 5, lower bound 5, optimal");

    let certificate = folder.read("cert").replace("bound 5", "bound 6");
    folder.write("overstated", &certificate);
    folder.write("forged", certificate.replace("tracks 4", "tracks 5"));
    let run = check("--certificate overstated").exits(1);
    run.prints("its evidence gives only 5");
    let run = check("--certificate forged").exits(1);
    run.prints("the sweep finds a way").prints("lower bound 4");
}

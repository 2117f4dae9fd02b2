//! What version 0.1.0 offered, which scripts and programs rely on.

use std::time::Duration;

use picopt::{Event, Instance, ModelFormat, PinLayout, Problem, Recipe, Settings, StopReason};
use serde_json::Value;

use crate::support::{Folder, ROUTING};

#[track_caller]
fn assert_keys(object: &Value, lists: &[&str]) {
    for key in lists.iter().flat_map(|list| list.split_whitespace()) {
        assert!(object.get(key).is_some(), "no {key} in {object}");
    }
}

#[test]
fn every_json_key_is_still_there() {
    let shared = "format_version problem lower_bound uncrowded_lower_bound";
    let scored = "status objective gap warnings seconds";
    let solved = "certified_lower_bound heuristic_objective gains stop_reason notes \
                  peak_memory_bytes";
    let checked = "errors faults fault_count objective_if_mended";
    let graded = "file legal objective uncrowded rank above_reference share_above_reference gap \
                  uncrowded_gap beats_reference errors objective_if_mended";
    let folder = Folder::new();
    for (file, parts, more) in [
        ("waveguide.in", "steps bends crossings", "uncrowded"),
        (
            "channel-straight.in",
            "wirelength vias failed_nets",
            "tracks routability",
        ),
        ("tree.in", "added_segments", ""),
    ] {
        let json = |arguments: String| folder.run(&arguments).exits(0).json();
        let report = json(format!("{file} out --report -"));
        assert_keys(&report, &[shared, scored, solved, parts, more]);
        let report = json(format!("check {file} out --json"));
        assert_keys(&report, &[shared, scored, checked, parts, more]);
        let report = json(format!("grade {file} out --json"));
        assert_keys(&report, &[shared, "reference"]);
        assert_keys(&report["submissions"][0], &[graded, parts]);
    }
}

#[test]
fn a_version_1_certificate_still_proves_its_bounds() {
    let instance = Instance::parse(include_str!("../../testdata/waveguide-12x12.in")).unwrap();
    let bounds = instance.verify(include_str!("../../testdata/waveguide-12x12.cert"));
    assert_eq!(
        bounds.map(|bounds| (bounds.all, bounds.uncrowded)),
        Ok((351, Some(375)))
    );
}

#[test]
fn the_library_of_files_still_works() {
    let recipe = Recipe::Waveguide {
        width: 5,
        height: 5,
        nets: 2,
        pins: PinLayout::Edge,
        losses: [1, 10, 3],
    };
    let generated = Instance::parse(recipe.generate(1).unwrap()).unwrap();
    assert_eq!(
        (generated.problem(), generated.warnings()),
        (Problem::Waveguide, &[][..])
    );

    let instance = Instance::parse(include_str!("../../testdata/waveguide.in")).unwrap();
    let verdict = instance.check(ROUTING);
    assert_eq!(
        (verdict.objective, verdict.uncrowded),
        (Some(36), Some(true))
    );
    assert_eq!(
        verdict.parts,
        [("steps", 13), ("bends", 1), ("crossings", 2)]
    );
    assert_eq!(instance.lower_bound(), 16);
    assert!(instance.plot(Some(ROUTING.as_bytes())).starts_with("<svg"));

    let mut settings = Settings::default();
    settings.time_limit = Duration::from_secs(300);
    settings.export_model = Some(ModelFormat::Lp);
    let listener = |event: Event| {
        if let Event::Checkpoint(text) = event {
            assert!(instance.check(text).objective.is_some());
        }
    };
    let solved = instance
        .solve_with(&settings, &[ROUTING.as_bytes()], &listener)
        .unwrap();
    assert_eq!((solved.objective, solved.bounds().all), (27, 27));
    assert_eq!(solved.stop_reason, StopReason::Proved);
    assert!(solved.model.is_some());
    let verified = instance.verify(solved.certificate().unwrap()).unwrap();
    assert_eq!(
        Some(verified.all),
        solved.certified_bounds().map(|bounds| bounds.all)
    );
}

#[test]
fn a_chips_route_is_of_straights_and_arcs_unless_it_is_solved_for_a_kit() {
    use picopt::{Chip, KitChip, Piece, TypedInstance};

    let chip = |text: &str| Chip::try_from(Instance::parse(text).unwrap()).unwrap();
    let mut settings = Settings::default();
    settings.heuristic_only = true;
    let (routes, _) = chip(include_str!("../../testdata/chip.yml"))
        .solve(&settings)
        .unwrap();
    for &piece in routes.iter().flatten() {
        let length = match piece {
            Piece::Straight(length) => length,
            Piece::Arc { radius, angle } => radius * angle.abs().to_radians(),
        };
        assert_eq!(piece.length(), length);
    }

    let euler = chip(include_str!("../../testdata/kit.yml"));
    assert!(
        euler
            .solve(&settings)
            .unwrap_err()
            .to_string()
            .contains("KitChip")
    );
    let kit = KitChip::from(euler.clone());
    let (routes, solved) = kit.solve(&settings).unwrap();
    assert_eq!(kit.check(&routes).objective, Some(solved.objective));
    assert!(
        euler
            .read_solution(&solved.solution)
            .unwrap_err()
            .to_string()
            .contains("KitChip")
    );
}

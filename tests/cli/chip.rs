//! Chips through every command.

use serde_json::Value;

use crate::support::Folder;

const CHIP: &str = include_str!("../../testdata/chip.yml");
const ROUTES: &str = include_str!("../../testdata/chip.json");

/// Holds the sample as `chip.yml`, and its stored routing as `manual.json`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("chip.yml", CHIP);
    folder.write("manual.json", ROUTES);
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn solve(folder: &Folder, options: &str) -> Value {
    let command = format!("chip.yml routes.json --report - {options}");
    folder.run(&command).exits(0).json()
}

#[test]
fn a_solve_writes_every_output_and_tells_of_the_worst_path() {
    let folder = folder();
    let run = folder
        .run("chip.yml routes.json --time-limit 1 --gds chip.gds --plot chip.svg --export-model chip.lp --report -")
        .exits(0)
        .says("7 nets and 8 devices")
        .says("Worst path: laser -[feed]-> split")
        .says("2.650 in 5 devices")
        .says("The bound leaves out");
    let report = run.json();
    let objective = folder.objective("chip.yml", "routes.json");
    assert_eq!(
        (&report["problem"], &report["objective"]),
        (&"chip".into(), &objective.into())
    );
    assert!((2_650_000..=objective).contains(&report["lower_bound"].as_u64().unwrap()));
    assert!((0.0..1.0).contains(&(objective as f64 - 1e6 * number(&report["worst_path_db"]))));
    assert_eq!(report["worst_path"][0], "feed");

    let nets = report["nets"].as_array().unwrap();
    let sum = |key| nets.iter().map(|net| number(&net[key])).sum::<f64>();
    for (key, whole, share) in [
        ("loss", "total_db", 1.0),
        ("length", "length", 1.0),
        ("bends", "bends", 1.0),
        ("crossings", "crossings", 2.0),
    ] {
        assert!(
            (sum(key) - share * number(&report[whole])).abs() < 1e-9,
            "{key}"
        );
    }
    assert!(
        std::fs::read(folder.path("chip.gds"))
            .unwrap()
            .starts_with(&[0, 6, 0, 2])
    );
    assert!(folder.read("chip.svg").contains("worst path"));
    assert!(folder.read("chip.lp").to_lowercase().contains("min"));
}

#[test]
fn the_objective_may_be_the_total() {
    let folder = folder();
    let report = solve(&folder, "--heuristic-only --objective total");
    assert!(
        (0.0..1.0).contains(&(number(&report["objective"]) - 1e6 * number(&report["total_db"])))
    );
    let check = folder.run("check chip.yml routes.json --objective total --json");
    assert_eq!(check.exits(0).json()["objective"], report["objective"]);
}

#[test]
fn a_cycle_is_judged_by_its_total() {
    let folder = folder();
    folder
        .run("generate chip --layout loops --nets 3 -o chip.yml")
        .exits(0);
    let report = solve(&folder, "--heuristic-only");
    assert_eq!(report.get("worst_path_db"), Some(&Value::Null));
    assert!(
        (0.0..1.0).contains(&(number(&report["objective"]) - 1e6 * number(&report["total_db"])))
    );
}

#[test]
fn a_limit_on_detours_costs_a_crossing() {
    let folder = folder();
    // This leaves a way round the detectors.
    folder.write("chip.yml", CHIP.replace("[420, 160]", "[460, 200]"));
    assert_eq!(solve(&folder, "--heuristic-only")["crossings"], 0);
    assert_eq!(
        solve(&folder, "--heuristic-only --max-detour 60")["crossings"],
        1
    );
    folder
        .run("chip.yml routes.json --max-detour -1")
        .exits(2)
        .says("expected a length in µm");
}

#[test]
fn a_limit_on_detours_is_a_rule_for_every_command() {
    let folder = folder();
    let roomy = CHIP.replace("[420, 160]", "[460, 200]");
    folder.write("chip.yml", &roomy);
    folder.write("strict.yml", roomy.replace("gap: 0.7", "max_detour: 60"));
    folder.run("chip.yml far.json --heuristic-only").exits(0);
    folder.write("class/ann.json", folder.read("far.json"));
    for chip in [
        "strict.yml",
        "chip.yml --max-detour 60",
        "strict.yml --max-detour 5000",
    ] {
        let check = folder.run(&format!("check {chip} far.json"));
        check.exits(1).prints("and max_detour is 60");
        folder
            .run(&format!("{chip} near.json --heuristic-only"))
            .exits(0);
        folder.run("check strict.yml near.json").exits(0);
        let grade = folder.run(&format!("grade {chip} class --time-limit 0 --json"));
        assert_eq!(grade.json()["submissions"][0]["legal"], false, "{chip}");
    }
    folder
        .run("strict.yml near.json --heuristic-only --max-detour 5000")
        .says("The chip's own max_detour of 60 holds");
    folder
        .run("chip.yml near.json --heuristic-only --max-detour 60 --warm-start far.json")
        .exits(0)
        .says("A warm start was not used");
    folder
        .run("strict.yml near.json --heuristic-only --warm-start far.json")
        .exits(2)
        .says("this warm start is illegal");
}

#[test]
fn a_detour_is_named_once_it_is_over_a_millimetre() {
    let folder = folder();
    folder.write("chip.yml", CHIP.replace("[[0, 0]", "[[0, -700]"));
    let summary = |depth: u32| {
        let (down, up) = (depth + 35, depth);
        let last = r#"{"straight": 25}, {"radius": 5, "angle": 90}, {"straight": 40}"#;
        let hairpin = format!(
            r#"{{"straight": {down}}}, {{"radius": 5, "angle": 180}}, {{"straight": {up}}},
               {{"radius": 5, "angle": -90}}, {{"straight": 30}}"#
        );
        folder.write("long.json", ROUTES.replace(last, &hairpin));
        folder.run("check chip.yml long.json").exits(0)
    };
    assert!(!summary(481).stdout.contains("detour"));
    summary(482).prints("Longest detour: net out_east is 1002 µm longer than its shortest way");
}

#[test]
fn a_warm_start_is_never_lost_and_must_be_legal() {
    let folder = folder();
    let best = solve(&folder, "--time-limit 1")["objective"].as_u64();
    let again = solve(
        &folder,
        "--heuristic-only --seed 2 --warm-start routes.json",
    );
    assert!(again["objective"].as_u64() <= best);
    folder.write("short.json", ROUTES.replacen("20", "19", 1));
    folder
        .run("chip.yml routes.json --warm-start short.json")
        .exits(2)
        .says("short.json: this warm start is illegal: line 2: net feed: ends at (49, 80)");
}

#[test]
fn a_blocked_net_is_named_and_drawn_and_nothing_else_is_written() {
    let folder = folder();
    folder.write("chip.yml", CHIP.replace("[118, 68]", "[217, 68]"));
    folder
        .run("chip.yml routes.json --gds chip.gds --plot chip.svg --report report.json")
        .exits(3)
        .says("no legal routing exists\n  net swap_down: can't turn into its port 'switch,o1', at (250, 75); in the way: device 'heater'\n  net swap_up:");
    assert!(folder.read("chip.svg").contains("net swap_up"));
    for file in ["routes.json", "chip.gds", "report.json"] {
        assert!(!folder.path(file).exists(), "{file}");
    }
}

#[test]
fn bad_input_has_its_file_line_and_cause() {
    let folder = folder();
    folder.write("chip.yml", CHIP.replace("'split,o3'", "'split,o9'"));
    folder
        .run("chip.yml routes.json")
        .exits(2)
        .says("chip.yml: line 53: unknown port 'split,o9'");
    folder.write("chip.yml", CHIP);
    folder
        .run("manual.json chip.yml")
        .exits(2)
        .says("are input and output swapped?");
    assert_eq!(folder.read("chip.yml"), CHIP);
}

#[test]
fn check_and_plot_name_a_fault_by_net_and_place() {
    let folder = folder();
    folder
        .run("check chip.yml manual.json")
        .exits(0)
        .prints("legal: loss 3.")
        .prints(" dB, lower bound 2.");
    folder.write(
        "tight.json",
        ROUTES.replacen("\"radius\": 5", "\"radius\": 4", 1),
    );
    let fault = "line 3: net arm_up: piece 2, at (90, 80.625), has radius 4, expected at least 5";
    folder
        .run("check chip.yml tight.json")
        .exits(1)
        .prints(fault);
    let svg = folder
        .run("plot chip.yml tight.json -o -")
        .exits(0)
        .prints(fault)
        .stdout;
    assert!(roxmltree::Document::parse(&svg).is_ok());
}

#[test]
fn a_class_is_graded_on_chips() {
    let folder = folder();
    folder.write("class/ann.json", ROUTES);
    folder.write("class/bob.json", ROUTES.replacen("20", "19", 1));
    let report = folder
        .run("grade chip.yml class --time-limit 1 --html grades.html --json")
        .exits(0)
        .json();
    let [ann, bob] = [0, 1].map(|place| &report["submissions"][place]);
    assert_eq!(
        ann["objective"],
        folder.objective("chip.yml", "manual.json")
    );
    assert_eq!(bob["legal"], false);
    assert!(number(&report["reference"]) < number(&ann["objective"]));
    assert!(folder.read("grades.html").contains("worst path"));
}

#[test]
fn a_chips_options_are_ignored_aloud_for_other_problems() {
    let folder = folder();
    folder
        .run("waveguide.in out --gds out.gds --max-detour 5 --objective total")
        .exits(0)
        .says("--gds is ignored")
        .says("--max-detour is ignored")
        .says("--objective is ignored");
    assert!(!folder.path("out.gds").exists());
}

/// A net from `a`, whose port faces east from `depth` inside its box, to the west side of `b`.
fn two_devices(depth: f64, [x, y]: [f64; 2], b_depth: f64, obstacle: [f64; 2]) -> String {
    let device = |name: &str, [x, y]: [f64; 2]| {
        format!(
            "  {name}: {{settings: {{macro_type: {name}, placement: [PLACED, [{x}, {y}], N]}}}}"
        )
    };
    let library = |name: &str, depth: f64, offset: f64, heading: u32| {
        let pin = format!("{{pin_offset_x: {offset}, pin_offset_y: 5, pin_orient: {heading}}}");
        format!(
            "  {name}: {{size: [{}, 10], pins: {{o: {pin}}}}}",
            depth + 10.0
        )
    };
    [
        "settings: {die_area: [[0, 0], [3000, 100]]}\nlibrary:\n  c: {size: [1, 1], pins: {}}",
        &library("a", depth, 10.0, 0),
        &library("b", b_depth, b_depth, 180),
        "instances:",
        &device("a", [10.0, 10.0]),
        &device("b", [x - b_depth, y - 5.0]),
        &device("c", obstacle),
        "nets: {n: ['a,o', 'b,o']}\n",
    ]
    .join("\n")
}

#[test]
fn the_checker_and_the_proofs_agree_within_the_tolerances() {
    let far = [500.0, 80.0];
    let tilted =
        r#"{"radius": 5, "angle": -0.022}, {"straight": 110}, {"radius": 5, "angle": 0.022}"#;
    let skewed = r#"{"straight": 100}, {"radius": 5, "angle": 0.0009}, {"straight": 2000}"#;
    let cases = [
        (two_devices(0.0, [20.0, 15.0], 0.0, [19.5, 15.5]), "", true),
        (
            two_devices(0.0, [2120.0, 15.0314], 2000.0, [120.0, 15.9614]),
            skewed,
            true,
        ),
        (two_devices(50.0, [20.0, 15.0], 0.0, far), "", false),
        (
            two_devices(100.0, [130.0038, 14.9578], 0.0, far),
            tilted,
            false,
        ),
    ];
    for (chip, pieces, is_legal) in cases {
        let folder = Folder::new();
        folder.write("chip.yml", chip);
        folder.write(
            "n.json",
            format!(r#"{{"format_version": 1, "nets": {{"n": [{pieces}]}}}}"#),
        );
        let check = folder
            .run("check chip.yml n.json")
            .exits(i32::from(!is_legal));
        if is_legal {
            folder
                .run("chip.yml out.json --warm-start n.json --heuristic-only")
                .exits(0);
        } else {
            check.prints("it must run straight");
        }
    }
}

/// Holds `testdata/faults/chip/NAME.yml` as `chip.yml`, and its routing, if any, as `given.json`.
fn fault(name: &str) -> Folder {
    let folder = Folder::new();
    let stem = format!("{}/testdata/faults/chip/{name}", env!("CARGO_MANIFEST_DIR"));
    folder.write("chip.yml", std::fs::read(format!("{stem}.yml")).unwrap());
    if let Ok(routes) = std::fs::read(format!("{stem}.json")) {
        folder.write("given.json", routes);
    }
    folder
}

#[test]
fn no_bound_is_above_a_routing_with_a_tilted_lead() {
    for name in [
        "crossing-bound",
        "crossing-bound-default-rules",
        "plain-bound",
    ] {
        let folder = fault(name);
        let check = folder
            .run("check chip.yml given.json --json")
            .exits(0)
            .json();
        let loss = number(&check["objective"]);
        assert!(number(&check["lower_bound"]) <= loss, "{name}");
        // The solver tilts no lead, and without one the last chip has no routing.
        if name != "plain-bound" {
            let report = solve(&folder, "--time-limit 1");
            assert!(number(&report["lower_bound"]) <= loss, "{name}");
        }
    }
}

#[test]
fn absurd_routes_are_illegal() {
    for (name, cause) in [
        ("through-own-box", "runs into its own device 's'"),
        ("circle-in-box", "it must run straight for 10 from its port"),
        ("over-own-crossing", "is touched a second time by net 'a'"),
        ("tilted-lead", "it must run straight for 100 from its port"),
    ] {
        let check = fault(name).run("check chip.yml given.json");
        check.exits(1).prints(cause);
    }
}

#[test]
fn a_detour_is_measured_from_the_way_round_the_nets_own_box() {
    let report = solve(&fault("detour-1-net"), "--heuristic-only --max-detour 100");
    assert!((20_000.0..20_100.0).contains(&number(&report["length"])));
}

#[test]
fn three_nets_on_a_wafer_are_routed_in_little_memory() {
    let report = solve(&fault("huge-die-3-nets"), "--effort 1");
    assert_eq!(report["stop_reason"], "effort");
    assert!(
        report["peak_memory_bytes"]
            .as_u64()
            .is_none_or(|bytes| bytes < 300_000_000)
    );
}

#[test]
fn a_bundle_loses_no_more_than_by_its_formula() {
    for name in ["fanout-32", "reversed-8"] {
        let folder = Folder::new();
        let stem = format!("{}/testdata/bundles/{name}", env!("CARGO_MANIFEST_DIR"));
        folder.write("chip.yml", std::fs::read(format!("{stem}.yml")).unwrap());
        folder.write(
            "formula.json",
            std::fs::read(format!("{stem}.json")).unwrap(),
        );
        let objective = solve(&folder, "--effort 0")["objective"].as_u64().unwrap();
        assert!(
            objective <= folder.objective("chip.yml", "formula.json"),
            "{name}"
        );
    }
}

#[test]
fn a_long_near_run_is_reported_with_a_warning() {
    let folder = Folder::new();
    folder.write(
        "chip.yml",
        "settings: {die_area: [[0, 0], [320, 2]]}
rules: {separation: 3}
library:
  end:
    size: [10, 2]
    pins:
      a: {pin_offset_x: 10, pin_offset_y: 0, pin_orient: 0}
      b: {pin_offset_x: 10, pin_offset_y: 2, pin_orient: 0}
instances:
  west: {settings: {macro_type: end, placement: [PLACED, [0, 0], N]}}
  east: {settings: {macro_type: end, placement: [PLACED, [310, 0], FN]}}
nets: {low: ['west,a', 'east,a'], high: ['west,b', 'east,b']}
",
    );
    let warning = "nets 'low' and 'high' run nearer than the separation of 3 µm for 300 µm";
    let solved = folder
        .run("chip.yml routes.json --effort 0 --report -")
        .exits(0)
        .says(warning);
    let checked = folder.run("check chip.yml routes.json --json").exits(0);
    for report in [solved.json(), checked.json()] {
        assert_eq!(number(&report["longest_near_run"]), 300.0);
        assert!(report["warnings"][0].as_str().unwrap().starts_with(warning));
    }
}

#[test]
fn a_time_limit_too_short_for_any_routing_ends_with_code_3() {
    let folder = folder();
    folder
        .run("chip.yml routes.json --time-limit 0.000001")
        .exits(3)
        .says("no routing was found in the time given");
    folder
        .run("chip.yml routes.json --time-limit 0.000001 --effort 1")
        .exits(0)
        .says("--effort takes its place");
}

#[test]
fn names_and_yaml_from_other_programs_are_read_and_labelled() {
    for (name, net, label) in [
        ("flow-indent", "n", "n"),
        ("surrogate", "𠮷", r"\ud842\udfb7"),
        ("labels", "入力 α", r"\u5165\u529b \u03b1"),
    ] {
        let folder = fault(name);
        let report = solve(&folder, "--heuristic-only --gds chip.gds");
        assert_eq!(report["nets"][0]["net"], net);
        let layout = std::fs::read(folder.path("chip.gds")).unwrap();
        let record = format!("\x19\x06{label}");
        assert!(String::from_utf8_lossy(&layout).contains(&record), "{name}");
    }
}

#[test]
fn too_many_values_are_refused_in_little_memory() {
    let folder = Folder::new();
    let items = "1,".repeat(5_100_000);
    folder.write("chip.yml", format!("{CHIP}more: [[{items}]]\n"));
    folder
        .shell("ulimit -v 300000; picopt check chip.yml none.json")
        .exits(2)
        .says("chip.yml: line 58: the YAML expands to more than 5000000 values");
}

#[test]
fn a_generated_chip_with_a_wide_gap_is_routed_and_a_small_crossing_is_warned_of() {
    let folder = Folder::new();
    folder
        .run("generate chip --layout shuffle --nets 8 --seed 6 --gap 10 -o chip.yml")
        .exits(0);
    solve(&folder, "--heuristic-only");
    let small = folder
        .read("chip.yml")
        .replace("crossing: 15", "crossing: 8");
    folder.write("chip.yml", small);
    folder
        .run("plot chip.yml -o chip.svg")
        .says("chip.yml: no nets can cross");
}

#[test]
fn a_routing_that_version_0_1_wrote_keeps_its_loss_and_is_a_warm_start() {
    let folder = folder();
    folder.write("old.json", include_str!("../../testdata/chip-0.1.json"));
    assert_eq!(folder.objective("chip.yml", "old.json"), 3_219_070);
    let report = solve(&folder, "--heuristic-only --warm-start old.json");
    assert!(number(&report["objective"]) <= 3_219_070.0);
}

#[test]
fn a_chip_from_a_design_kit_is_solved_checked_and_drawn() {
    let folder = Folder::new();
    folder.write("chip.yml", include_str!("../../testdata/kit.yml"));
    let report = solve(&folder, "--heuristic-only --gds chip.gds --plot chip.svg");
    assert_eq!(report["crossings"], 2);
    assert_eq!(
        report["objective"],
        folder.objective("chip.yml", "routes.json")
    );
    let routes = folder.read("routes.json");
    for piece in ["\"format_version\": 2", "\"euler\": 0.5", "\"aside\""] {
        assert!(routes.contains(piece), "{routes}");
    }
}

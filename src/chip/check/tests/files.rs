//! Routes files, and what they lose.

use crate::chip::check::{Checked, check_text};
use crate::chip::format::routes;
use crate::chip::instance::Instance;
use crate::chip::loss::LossGraph;
use crate::run::Objective;

const CHIP: &str = include_str!("../../../../testdata/chip.yml");
const ROUTES: &str = include_str!("../../../../testdata/chip.json");

fn sample() -> Instance {
    Instance::parse(CHIP).unwrap().0
}

fn faults(routes: &str) -> Vec<String> {
    let Checked { faults, .. } = check_text(&sample(), routes);
    faults.kept().iter().map(ToString::to_string).collect()
}

#[test]
fn the_sample_has_its_worst_path_and_total() {
    let mut chip = sample();
    let Checked { score, faults, .. } = check_text(&chip, ROUTES);
    assert_eq!(faults.kept(), []);
    let path = score.worst_path.as_ref().unwrap();
    let nets: Vec<_> = path.nets.iter().map(|&net| &chip.nets[net].name).collect();
    assert_eq!(nets, ["feed", "arm_down", "swap_up", "out_east"]);
    assert_eq!(
        (path.devices.len(), score.nets[4].bends, score.crossings()),
        (5, 4, 1)
    );
    let length = 20.0 + 68.375 + 142.0 + 85.0 + 8.0 * 2.5 * std::f64::consts::PI;
    assert!((path.db - (2.65 + 1.5e-4 * length + 0.08 + 0.5)).abs() < 1e-12);
    assert_eq!(score.objective(&chip), (path.db * 1e6) as u64 + 1);
    chip.objective = Objective::Total;
    assert_eq!(score.db(&chip), score.total_db);
}

#[test]
fn a_cycle_has_no_worst_path() {
    let mut chip = sample();
    let Checked { score, .. } = check_text(&chip, ROUTES);
    chip.nets[6].target.device = 1;
    let score = crate::chip::loss::Score::of(&chip, score.nets);
    assert_eq!(
        (&score.worst_path, score.db(&chip)),
        (&None, score.total_db)
    );
    assert_eq!(LossGraph::of(&chip).minimizes(), Objective::Total);
}

#[test]
fn written_routes_read_back_to_the_last_bit() {
    let chip = sample();
    let mut routing = check_text(&chip, ROUTES).routing;
    routing.routes[0] = vec![super::straight(0.1 + 0.2), super::arc(1e300, -5e-324)];
    assert_eq!(
        check_text(&chip, &routes::write(&chip, &routing.routes)).routing,
        routing
    );
}

#[test]
fn faults_of_form_have_their_line_and_net() {
    let feed = r#"{"straight": 20}"#;
    let cases = [
        (ROUTES, "", "line 1: not JSON: EOF while parsing a value"),
        (ROUTES, "\n[]", "line 2: found '[]', expected routes"),
        (
            ROUTES,
            r#"{"format_version": 1}"#,
            "the routes have no \"nets\"",
        ),
        (
            ": 1,",
            ": 3,",
            "line 1: found '3', expected a \"format_version\" of 1 or 2",
        ),
        (
            ": 1,",
            ": true,",
            "line 1: found 'true', expected a \"format_version\" of 1",
        ),
        (
            feed,
            r#"{"straight": "20"}"#,
            "line 2: net feed: found '{\"straight\": \"20\"}', expected a piece",
        ),
        (
            feed,
            r#"{"straight": 20, "straight": 20}"#,
            "line 2: net feed: found",
        ),
        (
            feed,
            r#"{"straight": 20, "angle": 0}"#,
            "line 2: net feed: found",
        ),
        (feed, "\n{\"straight\": 1e999}", "line 3: net feed: found"),
        (feed, r#"{"straight": NaN}"#, "line 2: not JSON"),
        (
            feed,
            r#"{"straight": -20}"#,
            "line 2: net feed: piece 1, at (30, 80), has the negative length -20",
        ),
        (
            feed,
            r#"{"straight": 1e308}"#,
            "line 2: net feed: piece 1, at (30, 80), is 1e308 long",
        ),
        (
            feed,
            r#"{"radius": 5, "angle": -360}"#,
            "line 2: net feed: piece 1, at (30, 80), turns by -360",
        ),
        (
            feed,
            r#"{"radius": -5, "angle": 9}"#,
            "line 2: net feed: piece 1, at (30, 80), has radius -5",
        ),
        (
            feed,
            "",
            "line 2: net feed: ends at (30, 80), 20 from its port 'split,o1' at (50, 80)",
        ),
        (
            r#""arm_up": "#,
            r#""feed": [], "arm_up": "#,
            "line 3: net feed: is routed twice",
        ),
        (
            r#""arm_up": "#,
            r#""x": [], "arm_up": "#,
            "line 3: the chip has no net 'x'",
        ),
        (
            r#""feed": [{"straight": 20}],"#,
            "",
            "net feed: has no route",
        ),
    ];
    for (old, new, expected) in cases {
        let faults = faults(&ROUTES.replacen(old, new, 1));
        assert!(
            faults.len() == 1 && faults[0].starts_with(expected),
            "{new}: {faults:?}"
        );
    }
}

#[test]
fn deep_nesting_is_a_fault_and_other_keys_are_ignored() {
    assert_eq!(faults(&"[".repeat(1_000_000)).len(), 1);
    assert_eq!(
        faults(&ROUTES.replacen('{', r#"{"tool": [1], "#, 1)),
        [""; 0]
    );
}

use super::is_chip;
use super::lexer::{line_beyond, respelled};
use crate::chip::geometry::{Point, Pose};
use crate::chip::instance::Instance;

const CHIP: &str = include_str!("../../../testdata/chip.yml");

fn parse(text: &str) -> Instance {
    Instance::parse(text).unwrap().0
}

fn changed(old: &str, new: &str) -> String {
    assert!(CHIP.contains(old), "{old}");
    CHIP.replacen(old, new, 1)
}

#[test]
fn every_orientation_moves_the_ports() {
    // The ring is 26 by 30, and its pin o1 at (3, 4) faces west.
    let cases = [
        ("N", 3, 4, 180),
        ("W", 26, 3, 270),
        ("S", 23, 26, 0),
        ("E", 4, 23, 90),
        ("FN", 23, 4, 0),
        ("FE", 26, 23, 90),
        ("FS", 3, 26, 180),
        ("FW", 4, 3, 270),
    ];
    for (orientation, x, y, heading) in cases {
        let chip = parse(&changed(
            "[120, 116], N",
            &format!("[120, 116], {orientation}, [1, 2]"),
        ));
        let (port, outline) = (&chip.nets[1].target, chip.devices[2].shape.bounds());
        let expected = Pose::new(
            Point::new((120 + x).into(), (116 + y).into()),
            heading.into(),
        );
        assert_eq!((port.pose, port.depth), (expected, 3.0), "{orientation}");
        assert_eq!(
            outline.width(),
            if heading % 180 == 0 { 26.0 } else { 30.0 }
        );
    }
}

#[test]
fn rules_outrank_the_settings_and_the_defaults() {
    let chip = parse(&changed("wg_radius: 5", "wg_radius: 7"));
    assert_eq!(
        (chip.rules.radius, chip.rules.crossing, chip.devices[2].loss),
        (7.0, 8.0, 0.1)
    );
    let chip = parse(&changed("gap: 0.7", "gap: 2\n  radius: 9\n  angles: 45.0"));
    assert_eq!(
        (chip.rules.radius, chip.rules.gap, chip.rules.angles),
        (9.0, 2.0, 45)
    );
    let chip = parse(&changed("gap: 0.7", "max_detour: 100"));
    assert_eq!(parse(&chip.to_yaml()).rules.max_detour, Some(100.0));
}

#[test]
fn other_spellings_give_the_same_chip() {
    let anchored = changed(
        "  pad:\n    size: [30, 24]",
        "  base: &base {size: [30, 24], iloss: 9}\n  pad: {<<: *base, iloss: 0.1}",
    );
    let spellings = [
        anchored,
        changed("[30, 20]", "&size !!python/tuple [3.0e+1, '20']") + "copy: *size\n",
        changed("pin_orient: 180", "pin_orient: -180.0"),
        changed("'laser,o1'", "\"laser, o1\""),
        changed(
            "  pad:\n",
            "  unused: {size: none}\n  pad:\n    pins: {e1: {pin_orient: null}}\n",
        ),
        CHIP.replace('\n', "\r\n"),
        format!("%YAML 1.1\n---\n{CHIP}...\n"),
        parse(CHIP).to_yaml(),
    ];
    for text in spellings {
        assert!(is_chip(&text));
        assert_eq!(parse(&text), parse(CHIP), "{text}");
    }
}

#[test]
fn json_is_yaml_too() {
    let text = r#"{"nets": {}, "instances": {}, "library": {}, "settings": {"die_area": [[0, 0], [9, 9]]}}"#;
    assert!(is_chip(text) && parse(text).nets.is_empty());
    assert!(!is_chip("# library: none\ngrid 5 5"));
}

#[test]
fn lines_inside_brackets_may_have_any_indentation() {
    let notes = "notes: |\n  an open [ and a quote \"\nmore: it's [plain # [\n";
    for (old, new) in [
        (
            "['laser,o1', 'split,o1']",
            "[\n    'laser,o1',\n    'split,o1'\n  ]",
        ),
        ("['laser,o1', 'split,o1']", "['laser,o1', # ]\n'split,o1']"),
        ("[30, 20]", "[\r\n30,\r\n20\r\n]"),
        ("rules:\n  gap: 0.7", "rules: {\ngap: 0.7\n}"),
    ] {
        let text = notes.to_owned() + &changed(old, new);
        assert_eq!(parse(&text), parse(CHIP), "{new}");
    }
    let two_mistakes = changed("[30, 20]", "[\n30,\n20]").replace("'split,o3'", "'split,o9'");
    assert_eq!(Instance::parse(&two_mistakes).unwrap_err().line, Some(55));
}

#[test]
fn a_pair_of_surrogates_is_one_character_in_double_quotes_alone() {
    let text = changed("feed:", r#""\ud842\udfb7 \\ud842\u0041":"#);
    let chip = parse(&text.replace("arm_up:", r"'\ud842\udfb7':"));
    assert_eq!(chip.nets[0].name, r"𠮷 \ud842A");
    assert_eq!(chip.nets[1].name, r"\ud842\udfb7");
    let lone = Instance::parse(&changed("feed:", r#""\ud842":"#));
    assert_eq!(lone.unwrap_err().line, Some(51));
}

#[test]
fn values_are_counted_before_any_is_stored() {
    for (text, values, last_line) in [
        ("a: [1, 'b, ''c', \"d\\\", e\", [], {f: g}] # h, i", 9, 1),
        ("{\"a\":[1,\r\n-2]}", 5, 2),
        ("- a, b\n-\n- &c !d e\n- *c\n", 4, 4),
        ("a: |\n  - b\n\n  [c, d]\ne: f", 4, 5),
    ] {
        assert_eq!(line_beyond(text, values), None, "{text}");
        assert_eq!(line_beyond(text, values - 1), Some(last_line), "{text}");
    }
}

#[test]
fn any_text_is_lexed_and_keeps_its_lines() {
    let words = [
        "[",
        "]",
        "{",
        "}",
        "\n",
        "\r",
        " ",
        "- ",
        ": ",
        "\"",
        "'",
        "\\",
        "#",
        "|",
        "é",
        r"\ud842\udfb7",
    ];
    let (mut rng, mut changes) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..12))
            .map(|_| words[rng.usize(..words.len())])
            .collect();
        let breaks = |text: &str| text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        assert!(line_beyond(&text, 2).is_none_or(|line| line <= 1 + breaks(&text)));
        if let Some(new) = respelled(&text, usize::MAX) {
            assert_eq!(breaks(&new), breaks(&text), "{text:?}");
            changes += 1;
        }
    }
    assert!(changes > 100, "{changes}");
}

#[test]
fn a_mistake_has_its_line_and_cause() {
    let cases = [
        (
            "'split,o1'",
            "'split,o9'",
            "unknown port 'split,o9': the pins of 'splitter' are 'o1', 'o2', 'o3'",
        ),
        (
            "'split,o1'",
            "'spilt,o1'",
            "unknown port 'spilt,o1': there is no device 'spilt'",
        ),
        ("'split,o1'", "'heater,o1'", "the pins of 'pad' are none"),
        (
            "'split,o1'",
            "split",
            "found 'split', expected a port: 'device,pin'",
        ),
        (
            "'split,o1'",
            "split,o1",
            "found a list of 3 items, expected a net's two ports",
        ),
        (
            "'split,o1'",
            "'laser,o1'",
            "port 'laser,o1' is used twice, by both ends of net 'feed'",
        ),
        (
            "'split,o3'",
            "'split,o2'",
            "port 'split,o2' is used twice, by nets 'arm_up' and 'arm_down'",
        ),
        (
            "arm_down:",
            "feed:",
            "'feed' is defined twice, first on line 51",
        ),
        (
            "macro_type: pad",
            "macro_type: pod",
            "unknown macro 'pod': the library has 'coupler',",
        ),
        (
            "macro_type: pad",
            "type: pad",
            "'heater' has no 'macro_type'",
        ),
        (
            "pin_orient: 0",
            "pin_orient: 800",
            "pin 'o1' of 'coupler': found 800, expected a heading",
        ),
        (
            "pin_orient: 0",
            "pin_orient: .nan",
            "found '.nan', expected a number for 'pin_orient'",
        ),
        (
            "[380, 32]",
            "[380.01, 32]",
            "device 'east' reaches from (380.01, 32) to (420.01, 48), outside the die",
        ),
        ("[380, 32]", "[380, 032]", "without leading zeros"),
        ("[380, 32]", "[380, inf]", "found 'inf', expected a number"),
        ("32], N", "32], R90", "found 'R90', expected an orientation"),
        (
            "[30, 24]",
            "[30, -24]",
            "found -24, expected a height, from 0 to",
        ),
        ("iloss: 0.8", "iloss: -1", "found -1, expected a loss in dB"),
        (
            "gap: 0.7",
            "gaps: 0.7",
            "found 'gaps', expected a rule: width, radius, gap,",
        ),
        (
            "gap: 0.7",
            "gap:",
            "found nothing, expected a number for 'gap'",
        ),
        (
            "gap: 0.7",
            "gap: 0,7",
            "found '0,7', expected a number for 'gap'",
        ),
        (
            "gap: 0.7",
            "angles: 30",
            "found 30, expected 'angles' of 0, 45 or 90",
        ),
        (
            "gap: 0.7",
            "width: 12",
            "a waveguide of width 12 can't bend at radius 5",
        ),
        (
            "wg_radius: 5",
            "wg_radius: 0",
            "found 0, expected the rule 'radius', from 0.1",
        ),
        (
            "[420, 160]",
            "[420, 1e300]",
            "found 1e300, expected a coordinate of the die",
        ),
        (
            "[420, 160]",
            "[420, 0]",
            "found 0, expected the die's height",
        ),
        ("wg_radius: 5", "wg_radius: a: b", "not YAML"),
        ("wg_radius: 5", "wg_radius: *nowhere", "not YAML"),
        (
            "wg_radius: 5",
            "more: &a [*a]",
            "an alias inside its own anchor expands without end",
        ),
    ];
    for (old, new, cause) in cases {
        let error = Instance::parse(&changed(old, new)).unwrap_err();
        let line = CHIP.lines().position(|line| line.contains(old)).unwrap() + 1;
        assert!(
            error.line == Some(line) && error.message.contains(cause),
            "{new}: {error}"
        );
    }
}

#[test]
fn two_ports_in_one_place_or_off_the_die_are_refused() {
    let error = |old, new| Instance::parse(&changed(old, new)).unwrap_err().to_string();
    assert_eq!(
        error("1.375", "2.625"),
        "line 53: port 'split,o3' of net 'arm_down' lies on a port of net 'arm_up'"
    );
    assert_eq!(
        error("x: 30", "x: -1"),
        "line 51: port 'laser,o1' lies at (-1, 80), outside the die"
    );
    assert_eq!(error("nets:", "nest:"), "line 3: the chip has no 'nets'");
}

#[test]
fn yaml_that_nests_or_expands_without_end_is_refused() {
    let error = |more: String| Instance::parse(&(CHIP.to_owned() + &more)).unwrap_err();
    let aliases = |copies: usize| {
        let level = |n: usize| {
            format!(
                "a{}: &a{0} [{}]\n",
                n + 1,
                vec![format!("*a{n}"); copies].join(", ")
            )
        };
        "a0: &a0 [x]\n".to_owned() + &(0..100).map(level).collect::<String>()
    };
    let laughs = error(aliases(9));
    assert!(
        laughs.line == Some(65) && laughs.message.contains("expands to more than"),
        "{laughs}"
    );
    for deep in [
        format!("a: {}", "[".repeat(100_000)),
        format!("a:\n{}", "- ".repeat(100_000)),
        aliases(1),
    ] {
        assert!(error(deep).message.contains("nests more than 64 deep"));
    }
    assert!(
        error("---\na: 1\n".to_owned())
            .message
            .contains("a second YAML document")
    );
}

#[test]
fn rules_in_the_wrong_place_are_warned_of() {
    let warnings = |old, new| Instance::parse(&changed(old, new)).unwrap().1;
    assert_eq!(warnings("", ""), [""; 0]);
    assert!(warnings("rules:", "rule:")[0].starts_with("line 6: 'rule' is ignored"));
    assert!(warnings("wg_radius", "radius")[0].starts_with("line 5: 'radius' is ignored"));
    assert!(warnings("gap: 0.7", "gap: 6")[0].starts_with("no nets can cross"));
}

#[test]
fn a_misspelt_loss_is_warned_of() {
    let warnings = |new| Instance::parse(&changed("iloss: 1.5", new)).unwrap().1;
    let warning =
        "line 11: 'ilos' is ignored, so 'coupler' loses 0.1 dB; its loss belongs under 'iloss'";
    assert_eq!(warnings("ilos: 1.5"), [warning]);
    assert_eq!(warnings("iloss: 1.5\n    return_loss: 40"), [""; 0]);
}

const KIT: &str = "
settings: {die_area: [[0, 0], [300, 200]]}
rules: {angles: 90, euler: 0.5, s_bends: true, crossing: 0}
library:
  hook:
    size: [40, 20]
    boxes: [[0, 0, 10, 20], [10, 15, 40, 20]]
    pins:
      a: {pin_offset_x: 10, pin_offset_y: 5, pin_orient: 0}
      b: {pin_offset_x: 0, pin_offset_y: 5, pin_orient: 165}
      c: {pin_offset_x: 40, pin_offset_y: 18, pin_orient: 0}
instances:
  p: {settings: {macro_type: hook, placement: [PLACED, [50, 50], N]}}
  q: {settings: {macro_type: hook, placement: [PLACED, [200, 54], FN]}}
nets:
  new:
    ports: ['p,a', 'q,b']
    straight: [20, 0]
    cross_section: {name: rib, width: 1, crossing: 12}
    waypoints: [[150, 20, 0]]
  old:
    ports: ['p,c', 'q,c']
    route: [{straight: 80}, {ahead: 30, aside: 4}]
";

#[test]
fn shapes_guidance_cross_sections_and_fixed_routes_are_read_and_written() {
    let (chip, warnings) = Instance::parse(KIT).unwrap();
    assert!(warnings.is_empty(), "{warnings:?}");
    let mirrored = [(230.0, 54.0, 240.0, 74.0), (200.0, 69.0, 230.0, 74.0)];
    assert_eq!(chip.devices[1].to_part().boxes, mirrored);
    let [new, old] = [&chip.nets[0], &chip.nets[1]];
    assert_eq!((new.source.depth, new.source.straight), (0.0, 20.0));
    assert_eq!((new.target.pose.heading, new.waypoints.len()), (15.0, 1));
    assert_eq!([0, 1].map(|net| chip.rules_of(net).width), [1.0, 0.5]);
    assert_eq!(old.fixed.as_ref().unwrap().len(), 2);
    assert_eq!(parse(&chip.to_yaml()), chip);
}

#[test]
fn what_a_kit_adds_is_refused_with_its_line_and_cause() {
    for (good, bad, line, cause) in [
        ("angles: 90", "angles: 45", 3, "need 'angles' of 90"),
        (
            "euler: 0.5",
            "euler: 2",
            3,
            "the rule 'euler', from 0.001 to 1",
        ),
        (
            "s_bends: true",
            "s_bends: 3",
            3,
            "true or false for 's_bends'",
        ),
        ("s_bends: true", "corners: true", 3, "leaves no bends"),
        (
            "15, 40, 20]",
            "15, 41, 20]",
            7,
            "a box from (10, 15) to (41, 20)",
        ),
        (
            "[0, 0, 10, 20]",
            "[0, 0, 10]",
            7,
            "a box: [left, bottom, right, top]",
        ),
        (
            "straight: [20, 0]",
            "straights: 1",
            18,
            "expected one of ports, straight",
        ),
        (
            "[20, 0]",
            "[-1, 0]",
            16,
            "found -1, expected a straight's length",
        ),
        ("width: 1,", "angles: 0,", 19, "expected one of name, width"),
        (
            "width: 1,",
            "width: 9,",
            16,
            "cross-section 'rib': a waveguide of width 9 can't bend",
        ),
        (
            "20, 0]]",
            "20, 10]]",
            16,
            "waypoint at (150, 20): found a heading of 10",
        ),
        ("[[150, 20", "[[350, 20", 16, "lies outside the die"),
        ("aside: 4", "aside: 5", 21, "its route ends at (200, 73)"),
        (
            "aside: 4",
            "aside: 0",
            21,
            "piece 2 of its route is no S-bend",
        ),
        (
            "{straight: 80}",
            "{straight: 280}",
            21,
            "piece 1 of its route leaves the die",
        ),
        ("{straight: 80}", "{length: 80}", 23, "expected a piece"),
        (
            "    route:",
            "    cross_section: {name: rib}\n    route:",
            21,
            "another width or crossing",
        ),
        (
            "    route:",
            "    straight: [1, 0]\n    route:",
            21,
            "can have no waypoints or straights",
        ),
    ] {
        let error = Instance::parse(&KIT.replacen(good, bad, 1)).unwrap_err();
        let said = error.to_string();
        assert!(
            said.contains(cause) && said.contains(&format!("line {line}:")),
            "{bad}: {said}"
        );
    }
}

#[test]
fn routes_are_of_version_two_only_if_a_piece_needs_it() {
    use super::routes::{read, write};
    use crate::chip::Piece::{Corner, Euler, SBend, Straight};

    let chip = parse(KIT);
    assert!(write(&chip, &[vec![Straight(1.0)], vec![]]).starts_with("{\"format_version\": 1,"));
    let euler = Euler {
        radius: 10.0,
        angle: -90.0,
        p: 0.5,
    };
    for piece in [
        euler,
        SBend {
            ahead: 0.1 + 0.2,
            aside: -1.0,
        },
        Corner(90.0),
    ] {
        let routes = vec![vec![Straight(1.0)], vec![piece]];
        let (text, mut faults) = (write(&chip, &routes), crate::text::Faults::default());
        assert_eq!(read(&chip, &text, &mut faults).routing.routes, routes);
        assert!(faults.is_empty() && text.starts_with("{\"format_version\": 2,"));
        read(&chip, &text.replacen('2', "1", 1), &mut faults);
        assert!(
            faults.kept()[0]
                .to_string()
                .contains("\"format_version\" of 2")
        );
    }
}

use super::check::check;
use super::generate::generate;
use super::instance::MAX_COORDINATE;
use super::*;

const SAMPLE: &str = include_str!("../../testdata/tree.in");

fn solve(instance: &TreeInstance) -> Vec<Segment> {
    let threads = 1 + instance.pins.len() % 2;
    solver::solve(instance, threads.try_into().unwrap())
}

/// Prim's algorithm on the complete graph, in which an existing segment costs nothing.
fn prim(instance: &TreeInstance) -> u64 {
    let cost = |a, b| match instance
        .existing
        .iter()
        .any(|&s| s == [a, b] || s == [b, a])
    {
        true => 0,
        false => instance.length([a, b]),
    };
    let pins = 1..instance.pins.len() as u32;
    let mut outside: Vec<(u64, u32)> = pins.map(|pin| (cost(0, pin), pin)).collect();
    let mut total = 0;
    while let Some(nearest) = (0..outside.len()).min_by_key(|&place| outside[place]) {
        let (distance, joined) = outside.swap_remove(nearest);
        total += distance;
        for (distance, pin) in &mut outside {
            *distance = cost(joined, *pin).min(*distance);
        }
    }
    total
}

#[test]
fn the_sample_costs_156() {
    let instance = TreeInstance::parse(SAMPLE).unwrap();
    assert_eq!(instance.to_string(), SAMPLE);
    assert_eq!(
        instance.tree_to_text(&solve(&instance)),
        "156\n0 1\n2 6\n3 7\n"
    );
}

#[test]
fn random_trees_are_legal_and_match_prim() {
    for seed in 0..3000 {
        // Small extents force ties, pins in line and pins that coincide.
        let extent = [1, 3, 6, 12, 1000, 2_000_000_000][seed % 6];
        let mut instance = generate(seed as u32 % 37, seed as u32 % 5 * 2, extent, seed as u64);
        for pin in &mut instance.pins {
            pin.x -= i64::from(extent / 2);
        }
        let checked = check(&instance, &instance.tree_to_text(&solve(&instance)));
        assert_eq!(checked.faults.kept(), [], "{instance}");
        assert_eq!(instance.cost(&checked.added), prim(&instance), "{instance}");
    }
}

#[test]
fn the_farthest_pins_do_not_overflow() {
    let far = MAX_COORDINATE;
    let instance = TreeInstance::parse(&format!("2\n-{far} -{far}\n{far} {far}")).unwrap();
    assert_eq!(instance.cost(&solve(&instance)), 400_000_000_000);
}

#[test]
fn each_mistake_in_an_instance_is_refused_with_its_line_and_cause() {
    #[rustfmt::skip]
    let cases = [
        ("3\n0 0\n1 1", "line 3: found the end of the file, expected 3 pins (stated on line 1), not 2"),
        ("1\n0 0\n5 5", "line 3: found '5', expected an existing segment's pin after the 1 pin (stated"),
        ("0\n0 0", "line 2: found '0', expected the end of the file, since there are no pins"),
        ("2\n0 0\n1 1\n0", "line 4: found the end of the line, expected an existing segment's pin"),
        ("2\n0 0 0\n1 1", "line 2: found '0', expected the end of the line"),
        ("1\n0.5 0", "line 2: found '0.5', expected pin 0's x, a whole number"),
        ("1\n0 1e12", "line 2: found '1e12', expected pin 0's y, from -100000000000 to"),
        ("3000000000", "line 1: found '3000000000', expected the number of pins, from 0 to 2000000"),
    ];
    for (text, expected) in cases {
        let error = TreeInstance::parse(text).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");
    }
}

#[test]
fn each_fault_in_a_tree_is_named() {
    let instance = TreeInstance::parse(SAMPLE).unwrap();
    #[rustfmt::skip]
    let cases = [
        ("157\n0 1\n2 6\n3 7", "line 1: the stated cost is 157, but the segments cost 156", true),
        ("156\n0 1\n2 6\n3 7\n3 4", "line 5: pins 3 and 4 are already connected", true),
        ("91\n2 6\n3 7", "pin 1 is not connected to pin 0", false),
        ("106\n0 1\n2 6", "pin 3, with 1 other pin, is not connected to pin 0", false),
        ("156\n0 1\n2 8", "line 3: found '8', expected a segment's pin, from 0 to 7", false),
        ("156\n0 1\n2", "line 3: found the end of the file, expected a second pin", false),
        ("0 1\n2 6\n3 7", "line 1: found '0 1', expected the added cost on a line before", false),
        ("", "line 1: found the end of the file, expected the added cost", false),
    ];
    for (text, expected, complete) in cases {
        let checked = check(&instance, text);
        let faults = checked.faults.kept();
        assert!(
            faults.len() == 1 && faults[0].to_string().starts_with(expected),
            "{faults:?}"
        );
        assert_eq!(checked.complete, complete, "{text}");
    }
}

#[test]
fn values_are_refused_where_a_file_would_be() {
    let pins = |x| vec![TreePin { x, y: 0 }; 2];
    assert!(TreeInstance::new(pins(MAX_COORDINATE), vec![[0, 1]]).is_ok());
    for (pins, existing, reason) in [
        (pins(MAX_COORDINATE + 1), vec![], "pin 0's x"),
        (
            pins(0),
            vec![[0, 1], [1, 2]],
            "found 2, expected an existing segment's pin, from 0 to 1",
        ),
        (vec![], vec![[0, 0]], "the number of segments, from 0 to 0"),
    ] {
        let error = TreeInstance::new(pins, existing).unwrap_err();
        assert!(error.message.contains(reason), "{error}");
    }
}

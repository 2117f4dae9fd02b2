use super::{CheckedChannel, check, check_wires};
use crate::channel::samples::*;

fn messages(checked: &CheckedChannel) -> Vec<String> {
    checked
        .faults
        .kept()
        .iter()
        .map(ToString::to_string)
        .collect()
}

fn straight(old: &str, new: &str) -> CheckedChannel {
    assert!(STRAIGHT_ROUTING.contains(old));
    check(&parsed(STRAIGHT), &STRAIGHT_ROUTING.replacen(old, new, 1))
}

fn irregular(old: &str, new: &str) -> CheckedChannel {
    assert!(IRREGULAR_ROUTING.contains(old));
    check(&parsed(IRREGULAR), &IRREGULAR_ROUTING.replacen(old, new, 1))
}

#[track_caller]
fn assert_illegal(checked: CheckedChannel, first_fault: &str) {
    assert_eq!(messages(&checked)[0], first_fault);
    assert!(!checked.sound);
}

#[track_caller]
fn assert_only_miswritten(checked: CheckedChannel, fault: &str) {
    assert_eq!(messages(&checked), [fault]);
    assert!(checked.sound);
}

#[test]
fn the_samples_routings_are_legal() {
    let CheckedChannel {
        faults, routing, ..
    } = straight("", "");
    assert!(faults.is_empty());
    assert_eq!(
        (routing.tracks, routing.wirelength(), routing.via_count()),
        (2, 22, 13)
    );
    let checked = irregular("", "");
    assert_eq!((messages(&checked), checked.routing.tracks), (vec![], 4));
}

#[test]
fn a_shared_end_point_is_a_short_of_both_nets() {
    let checked = straight("(0,1,2,H)", "(0,2,2,H)");
    assert_eq!(
        (checked.failed_nets, checked.faults.kept()[0].place),
        (2, Some((2, 2)))
    );
    assert_illegal(
        checked,
        "line 3: net n1: short with net n0 (line 2) on the horizontal layer at column 2, row 2",
    );
}

#[test]
fn implied_pin_wires_can_short() {
    let checked = check(
        &parsed("1 1 0\n2 0 2"),
        "Channel density: 2\nNet 1\nC1 0 1\nNet 2\nC2 0 2",
    );
    assert_illegal(
        checked,
        "line 2: net 1: short with net 2 (line 4) on the vertical layer at column 0, row C1",
    );
}

#[test]
fn an_open_names_the_pin_that_is_cut_off() {
    let open = "line 5: net n3: open: the top pin in column 7 is not connected to the bottom pin in column 5";
    assert_illegal(straight("(5,7,1,H)", "(5,6,1,H)"), open);
    assert_illegal(straight("(5,7,1,H)", "(5,6,1,H)(7,7,1,H)"), open);
    assert_illegal(straight("(1,3,7,V)", "(1,2,7,V)"), open);
    assert_illegal(
        irregular("Dogleg 7\n", ""),
        "line 4: net 2: open: the bottom pin in column 9 is not connected to the top pin in column 1",
    );
    assert_illegal(
        irregular("Net 8\nB0 8 10\n", ""),
        "net 8: the net is missing",
    );
}

#[test]
fn facing_pins_do_not_join_the_wires_that_they_meet() {
    let routing = "Channel density: 2\nNet 1\nC2 0 1\nC1 1 2\n";
    let instance = parsed("1 1 0\n0 1 1");
    assert!(!check(&instance, routing).sound);
    assert!(check(&instance, &format!("{routing}Dogleg 1")).sound);
}

#[test]
fn a_wire_may_not_leave_the_channel() {
    let outside = |place| format!("a wire lies outside the channel at {place}");
    for (checked, start, place) in [
        (
            straight("(5,7,1,H)", "(5,8,1,H)"),
            "line 5: net n3",
            "column 8, row 1",
        ),
        (
            straight("(0,2,0,V)", "(0,3,0,V)"),
            "line 2: net n0",
            "column 0, row 3",
        ),
        (
            straight("(0,1,2,H)", "(0,1,2,H)(0,1,3,H)"),
            "line 2: net n0",
            "column 0, row 3",
        ),
        (
            irregular("B0 6 7", "B0 5 7"),
            "line 20: net 7",
            "column 5, row B0",
        ),
    ] {
        assert_illegal(checked, &format!("{start}: {}", outside(place)));
    }
}

#[test]
fn a_wire_may_not_tunnel_between_two_pockets() {
    let instance = parsed("T1 0 1\nT0 1 1\nT1 1 2\nB0 0 2\n1 0 1\n0 0 0");
    let checked = check(&instance, "Channel density: 1\nNet 1\nT0 0 2");
    assert_illegal(
        checked,
        "line 3: net 1: a wire lies outside the channel at column 1, row T0",
    );
}

#[test]
fn a_wrong_track_count_is_one_fault() {
    let fault = |stated, wired| {
        format!(
            "line 1: the track count is {stated}, but the wires are laid out for {wired} tracks"
        )
    };
    assert_only_miswritten(straight("2\n", "1\n"), &fault(1, 2));
    assert_only_miswritten(straight("2\n", "5\n"), &fault(5, 2));
    assert_only_miswritten(irregular("density: 4", "density: 3"), &fault(3, 4));
}

#[test]
fn a_track_may_not_stand_for_a_pocket_row() {
    assert_illegal(
        irregular("B0 8 10", "C0 8 10"),
        "line 23: net 8: there is no C0 at density 4",
    );
}

#[test]
fn the_order_of_wires_is_checked() {
    assert_only_miswritten(
        straight("(0,1,2,H)(0,2,0,V)", "(0,2,0,V)(0,1,2,H)"),
        "line 2: net n0: a trunk follows a branch, but trunks come first",
    );
    assert_only_miswritten(
        straight("(5,7,1,H)", "(7,5,1,H)"),
        "line 5: net n3: a wire runs from 7 to 5, but the smaller comes first",
    );
    assert_only_miswritten(
        irregular("C2 1 10", "C2 1 3\nC2 3 5\nC2 5 10"),
        "line 17: net 5: three wires in a row without a Dogleg",
    );
    assert_illegal(
        irregular("Dogleg 7", "Dogleg 8"),
        "line 7: net 2: Dogleg 8 does not meet both of the two wires before it",
    );
}

#[test]
fn only_the_irregular_format_wants_a_wire_at_a_lone_pin() {
    let instance = parsed("1 2\n0 2");
    assert!(check(&instance, "Channel density: 1\nNet 1\nC1 0 0\nNet 2").sound);
    assert_illegal(
        check(&instance, "Channel density: 1\nNet 1\nNet 2"),
        "line 2: net 1: open: the only pin needs a wire such as 'C1 0 0'",
    );
    assert!(
        check(
            &parsed("NumNet 1\nChannelLength 1\nNET a t0;"),
            "0\nPATH a;"
        )
        .sound
    );
}

#[test]
fn what_cannot_be_understood_is_a_fault() {
    assert_illegal(
        straight("PATH n3", "PATH n4"),
        "line 5: the instance has no net 'n4'",
    );
    let checked = irregular("C4 0 4", "C4 0");
    assert_eq!(checked.failed_nets, 8);
    assert_illegal(
        checked,
        "line 3: found the end of the line, expected the wire's last column",
    );
}

fn segments(old: &str, new: &str) -> CheckedChannel {
    assert!(SEGMENTS.contains(old));
    check(&parsed(TWO_ROWS), &SEGMENTS.replacen(old, new, 1))
}

#[test]
fn segments_have_one_track_fewer_than_the_row_of_the_top_pins() {
    let instance = parsed(TWO_ROWS);
    for (text, tracks) in [
        (SEGMENTS.to_owned(), 2),
        (
            SEGMENTS
                .replace(" 1 3\n", " 1 5\n")
                .replace("1 2 3\n.V 3 2 3", "1 2 5\n.V 3 2 5"),
            4,
        ),
    ] {
        let checked = check(&instance, &text);
        assert_eq!(
            (messages(&checked), checked.routing.tracks),
            (vec![], tracks)
        );
        assert_eq!(checked.warnings, [""; 0]);
    }
}

#[test]
fn each_fault_in_segments_is_named() {
    #[rustfmt::skip]
    let cases = [
        (".V 2 0 1\n", "", "line 1: net 1: open: the bottom pin in column 2 is not connected to the top pin in column 0"),
        (".V 3 2 3", ".V 3 2 4", "line 10: net 2: a wire lies outside the channel at column 3, row 4"),
        (".V 1 0 1", ".V 1 0 2", "line 9: net 2: short with net 1 (line 4) on the vertical layer at column 1, row 2"),
        (".begin 2", ".begin 3", "line 7: the instance has no net '3'"),
        (".end\n", "", "line 6: found '.begin 2', expected '.H left y right', '.V x low high' or '.end'"),
        (".H 0 1 2", ".H 0 1", "line 2: found the end of the line, expected the right x"),
    ];
    for (old, new, fault) in cases {
        assert_illegal(segments(old, new), fault);
    }
    assert_illegal(
        check(&parsed(IRREGULAR), SEGMENTS),
        "line 1: '.begin' and '.end' blocks are for flat channels, but this one has pockets",
    );
}

#[test]
fn a_lone_pin_of_segments_follows_the_instances_rule() {
    let (instance, bare) = (parsed("1 2\n0 2"), ".begin 2\n.V 1 0 1\n.end");
    assert!(messages(&check(&instance, bare))[0].contains("--format two-rows"));
    let stubbed = ".begin 1\n.H 0 1 0\n.V 0 1 2\n.end\n.begin 2\n.V 1 0 2\n.end";
    assert!(check(&instance, stubbed).faults.is_empty());
    let checked = check(&instance.with_segment_rules().unwrap(), bare);
    assert_eq!((messages(&checked), checked.routing.tracks), (vec![], 0));
}

#[test]
fn what_a_course_checker_may_reject_is_legal_with_a_warning() {
    #[rustfmt::skip]
    let cases = [
        (straight("2\n", "Tracks used\n2\n"), "line 1: skipped 'Tracks used' before the solution"),
        (straight("(1,3,7,V);", "(1,3,7,V);\ntime 0.1 s\nmemory 3 MB"), "line 6: skipped 'time 0.1 s' and all up to line 7 after"),
        (straight("PATH n1", "path n1"), "line 3: found 'path', which a course's checker may reject; write 'PATH'"),
        (irregular("density:", "density"), "line 1: found no colon"),
        (irregular("C4 0 4", "c4 0 4"), "line 3: found 'c4'"),
        (irregular("C4 0 4", "C4 0 4.0"), "line 3: found '4.0'"),
        (irregular("C4 0 4", "C4 0\u{a0}4"), "line 3: found the blank U+00A0"),
        (irregular("C4 0 4", "C4 0 4 // top"), "line 3: found '// top'"),
        (segments(".begin 1", "Tracks: 2\n.begin 1"), "line 1: skipped 'Tracks: 2' before"),
    ];
    for (checked, warning) in cases {
        assert_eq!(messages(&checked), [""; 0], "{warning}");
        let warnings = checked.warnings;
        assert!(
            warnings.len() == 1 && warnings[0].starts_with(warning),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_net_in_pieces_is_illegal_though_the_course_checker_may_pass_it() {
    let checked = irregular("Dogleg 7\n", "");
    assert!(!checked.sound && checked.warnings[0].contains("may accept this file"));
}

#[test]
fn wires_without_a_file_are_judged_as_they_are() {
    let instance = parsed(IRREGULAR);
    let mut wires = irregular("", "").routing.wires;
    assert!(check_wires(&instance, 4, &wires).faults.is_empty());
    assert!(!check_wires(&instance, u32::MAX, &wires).sound);
    wires[0].pop();
    assert_eq!(check_wires(&instance, 4, &wires).failed_nets, 1);
}

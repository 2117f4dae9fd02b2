use super::{Checked, check};
use crate::channel::samples::*;

fn messages(checked: &Checked) -> Vec<String> {
    checked
        .faults
        .kept()
        .iter()
        .map(ToString::to_string)
        .collect()
}

fn straight(old: &str, new: &str) -> Checked {
    assert!(STRAIGHT_ROUTING.contains(old));
    check(&parsed(STRAIGHT), &STRAIGHT_ROUTING.replacen(old, new, 1))
}

fn irregular(old: &str, new: &str) -> Checked {
    assert!(IRREGULAR_ROUTING.contains(old));
    check(&parsed(IRREGULAR), &IRREGULAR_ROUTING.replacen(old, new, 1))
}

#[track_caller]
fn assert_illegal(checked: Checked, first_fault: &str) {
    assert_eq!(messages(&checked)[0], first_fault);
    assert!(!checked.sound);
}

#[track_caller]
fn assert_only_miswritten(checked: Checked, fault: &str) {
    assert_eq!(messages(&checked), [fault]);
    assert!(checked.sound);
}

#[test]
fn the_samples_routings_are_legal() {
    let Checked {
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

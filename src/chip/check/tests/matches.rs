use super::*;
use crate::chip::matches::MatchBuilder;
use crate::chip::parts::ChipMatch;

/// Straight nets of 30 and 50 µm, and one of 50 µm with a quarter turn.
fn faults(change: impl FnOnce(&mut ChipMatch), paths: &[&[&str]]) -> Vec<String> {
    let bent = [straight(50.0 - arc(10.0, 90.0).length()), arc(10.0, 90.0)];
    let mut drawn = Drawn::usual()
        .net((0.0, 0.0, 0.0), &[straight(30.0)])
        .net((0.0, 10.0, 0.0), &[straight(50.0)])
        .net((0.0, 20.0, 0.0), &bent);
    let mut part = ChipMatch::new(paths.iter().map(|path| path.iter().copied()));
    change(&mut part);
    let mut builder = MatchBuilder::among(&drawn.chip.nets);
    builder.add(&part).unwrap();
    drawn.chip.matches = builder.finish();
    drawn.faults()
}

#[test]
fn a_match_holds_up_to_its_tolerance_and_no_further() {
    for (offset, is_legal) in [
        (29.9979, false),
        (29.998, true),
        (30.002, true),
        (30.0021, false),
    ] {
        let found = faults(
            |part| part.offsets = vec![offset, 0.0],
            &[&["n0", "n1"], &["n2"]],
        );
        assert_eq!(found.is_empty(), is_legal, "{offset}");
    }
    assert!(faults(|part| part.tolerance = 10.0, &[&["n0", "n0"], &["n1"]]).is_empty());
    assert_eq!(
        faults(|part| part.offsets = vec![0.0, 15.0], &[&["n0"], &["n1"]]),
        [
            "from (0, 0) misses match 1 by 5, and the tolerance is 0.002: 'n0' is 30 long, and 'n1' is 50 long with an offset of 15"
        ]
    );
}

#[test]
fn a_given_length_shares_the_tolerance_with_the_paths() {
    let given = |length, paths| {
        faults(
            |part| (part.length, part.tolerance) = (Some(length), 20.0),
            paths,
        )
    };
    assert!(given(40.0, &[&["n0"], &["n1"]]).is_empty());
    assert_eq!(
        given(29.0, &[&["n0"], &["n1"]]),
        [
            "from (0, 10) misses match 1 by 21, and the tolerance is 20: the match's length is 29, and 'n1' is 50 long"
        ]
    );
}

#[test]
fn turning_counts_only_where_it_is_asked_for() {
    assert!(faults(|_| {}, &[&["n1"], &["n2"]]).is_empty());
    assert_eq!(
        faults(|part| part.equal_turning = true, &[&["n1"], &["n2"]]),
        [
            "from (0, 10) misses the equal turning of match 1: 'n1' turns by 0°, and 'n2' turns by 90°"
        ]
    );
}

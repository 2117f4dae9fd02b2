use super::*;

/// Net 0 runs from (0, 1) to (2, 1), and net 1 from (1, 0) to (2, 2).
const INSTANCE: &str = "grid 3 3\npropagation loss 1\ncrossing loss 10\nbending loss 3\n\
                        num net 2\n0 0 1 2 1\n1 1 0 2 2\n";
const NET_1: &str = "1 3\n1 0 1 1\n1 1 1 2\n1 2 2 2\n";

/// The faults and the loss, or the loss once mended, of `net_0` followed by a legal net 1.
fn judge(net_0: &str) -> (Vec<String>, Option<u64>) {
    judge_file(INSTANCE, &format!("{}\n{NET_1}", net_0.replace('|', "\n")))
}

fn judge_file(instance: &str, solution: &str) -> (Vec<String>, Option<u64>) {
    let instance = Instance::parse(instance).unwrap();
    let checked = check(&instance, solution);
    let faults = checked.faults.kept().iter().map(Fault::to_string);
    let loss = || checked.routing.loss(&instance);
    (faults.collect(), checked.complete.then(loss))
}

#[test]
fn a_legal_routing_is_scored_wherever_its_lines_break() {
    for net_0 in [
        "0 2|0 1 1 1|1 1 2 1",
        "0 2 0 1 1 1 1 1 2 1",
        "0 2|0 1|1 1|1 1|2 1",
    ] {
        assert_eq!(judge(net_0), (vec![], Some(5 + 3 + 10)));
    }
}

#[test]
fn a_reversal_is_no_bend_but_pays_for_the_revisit() {
    let twice_more = "0 4|0 1 1 1|1 1 0 1|0 1 1 1|1 1 2 1";
    assert_eq!(judge(twice_more), (vec![], Some(7 + 3 + 30)));
}

#[test]
fn a_net_without_length_visits_its_cell() {
    let instance = INSTANCE.replace("0 0 1 2 1", "0 1 0 1 0");
    let judged = judge_file(&instance, &format!("{NET_1}0 0\n"));
    assert_eq!(judged, (vec![], Some(3 + 3 + 10)));
}

#[test]
fn a_near_miss_gets_advice_and_the_loss_it_would_have_had() {
    #[rustfmt::skip]
    let cases = [
        ("0 1|0 1 2 1", "line 2: net 0: (0, 1) to (2, 1) is a merged segment; write each unit step"),
        ("0 2|2 1 1 1|1 1 0 1", "line 1: net 0: is routed backwards; list it from its source (0, 1)"),
        ("0 2|1 1 2 1|0 1 1 1", "line 1: net 0: is routed backwards"),
        ("0 2|0 1 1 1|2 1 1 1", "line 1: net 0: has segments with swapped ends"),
        ("0 3|0 1 1 1|1 1 2 1", "line 1: net 0: states 3 segments but lists 2; the count is of segments"),
        ("0 1|0 1 1 1|1 1 2 1", "line 1: net 0: states 1 segment but lists 2"),
        ("0 3|0 1 0 1|0 1 1 1|1 1 2 1", "line 2: net 0: (0, 1) to (0, 1) has no length"),
    ];
    for (net_0, expected) in cases {
        let (faults, loss) = judge(net_0);
        assert!(
            faults.len() == 1 && faults[0].starts_with(expected),
            "{faults:?}"
        );
        assert_eq!(loss, Some(18), "{net_0}");
    }
}

#[test]
fn every_other_fault_is_named_and_leaves_no_loss() {
    #[rustfmt::skip]
    let cases = [
        ("", "net 0: is not routed"),
        ("0 0", "line 1: net 0: has no segments, but must join (0, 1) to (2, 1)"),
        ("5 0", "line 1: net 5: the instance has no such net"),
        ("1 3|1 0 1 1|1 1 1 2|1 2 2 2", "line 5: net 1: is listed twice, first on line 1"),
        ("0 1|1 1 2 1", "line 2: net 0: starts at (1, 1), not at its source (0, 1)"),
        ("0 1|0 1 1 1", "line 2: net 0: ends at (1, 1), not at its target (2, 1)"),
        ("0 2|0 1 0 0|1 1 2 1", "line 3: net 0: breaks at (0, 0): the next segment starts at (1, 1)"),
        ("0 2|0 1 1 0|1 0 2 1", "line 2: net 0: (0, 1) to (1, 0) is diagonal"),
        ("0 4|0 1 -1 1|-1 1 0 1|0 1 1 1|1 1 2 1", "line 2: net 0: (0, 1) to (-1, 1) leaves the 3x3 grid"),
        ("0 2|1 0 1 1|1 1 1 2", "line 2: net 0: starts at (1, 0), not at its source (0, 1); x and y seem"),
        ("0 2|1 2 2 2|2 2 3 2", "line 2: net 0: starts at (1, 2), not at its source (0, 1); cells count"),
        ("0 2|0 1 1 1|1 1 2", "line 3: found '1 1 2', expected a segment of net 0"),
        ("0 2|0 1 1 1|1 1 2.5 1", "line 3: found '2.5', expected a segment's coordinate, a whole"),
        ("0 4000000000|0 1 2147483647 -2147483648", "line 2: net 0: ends at (2147483647, -2147483648)"),
    ];
    for (net_0, expected) in cases {
        let (faults, loss) = judge(net_0);
        assert!(faults[0].starts_with(expected), "{faults:?}");
        assert_eq!(loss, None, "{net_0}");
    }
}

#[test]
fn an_empty_file_is_one_fault() {
    let faults = vec!["the file is empty".to_owned()];
    assert_eq!(judge_file(INSTANCE, "\n"), (faults, None));
}

#[test]
fn where_the_course_checker_would_differ_there_is_a_warning() {
    let instance = Instance::parse(INSTANCE).unwrap();
    let routing = format!("0 2\n0 1 1 1\n1 1 2 1\n{NET_1}");
    assert_eq!(check(&instance, &routing).warnings, [""; 0]);
    #[rustfmt::skip]
    let cases = [
        ("loss is 18\n", "", true, "line 1: skipped 'loss is 18' before the solution, but the course's checker rejects"),
        ("", "loss is 18", true, "line 8: skipped 'loss is 18' after the solution, as the course's checker does"),
        ("", "18", true, "line 8: skipped '18' after"),
        ("", "18 in all\n0.5 s", true, "line 8: skipped '18 in all' and all up to line 9 after"),
        ("# mine\n", "", true, "line 1: found '# mine', which a course's checker may reject"),
        ("", NET_1, false, "the faults all follow a whole routing"),
    ];
    for (before, after, is_legal, warning) in cases {
        let checked = check(&instance, &format!("{before}{routing}{after}"));
        assert_eq!(checked.faults.is_empty(), is_legal, "{warning}");
        let warnings = checked.warnings;
        assert!(
            warnings.len() == 1 && warnings[0].starts_with(warning),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_mistyped_last_segment_is_not_called_a_harmless_summary() {
    let instance = Instance::parse(INSTANCE).unwrap();
    let checked = check(&instance, &format!("{NET_1}0 2\n0 1 1 1\nl 1 2 1\n"));
    assert!(!checked.faults.is_empty());
    let warning = "line 7: skipped 'l 1 2 1' after the solution, which is not whole; \
                   if that is a segment, write it as x1 y1 x2 y2";
    assert_eq!(checked.warnings, [warning]);
}

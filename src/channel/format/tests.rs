use super::ChannelLayout;
use crate::channel::check::check;
use crate::channel::samples::*;
use crate::channel::{ChannelInstance, Side};

fn levels(text: &str, side: Side) -> Vec<i32> {
    let columns = parsed(text).columns;
    columns
        .iter()
        .map(|column| column.end(side).level)
        .collect()
}

#[track_caller]
fn assert_refused(text: &str, message: &str) {
    assert_eq!(
        ChannelInstance::parse(text).unwrap_err().to_string(),
        message
    );
}

#[test]
fn a_written_instance_reads_back_the_same() {
    for seed in 0..500 {
        let instance = random(seed, 20);
        assert_eq!(parsed(&instance.to_string()), instance, "{instance}");
    }
}

#[test]
fn the_samples_routings_are_written_as_they_were_read() {
    for (text, routing) in [(STRAIGHT, STRAIGHT_ROUTING), (IRREGULAR, IRREGULAR_ROUTING)] {
        let instance = parsed(text);
        assert_eq!(
            check(&instance, routing).routing.to_text(&instance),
            routing
        );
    }
}

#[test]
fn the_smaller_level_holds_where_boundary_lines_meet() {
    assert_eq!(
        levels(IRREGULAR, Side::Top),
        [1, 1, 1, 1, 2, 2, 2, 0, 0, 0, 0, 0]
    );
    assert_eq!(
        levels(IRREGULAR, Side::Bottom),
        [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1]
    );
}

#[test]
fn a_line_that_starts_one_column_late_meets_the_one_before() {
    let text = "B0 0 4\nT0 3 4\nT1 0 2\n1 0 0 0 0\n0 0 0 0 1";
    assert_eq!(levels(text, Side::Top), [1, 1, 0, 0, 0]);
}

#[test]
fn loosely_typed_files_give_the_same_instance() {
    let flat = parsed("T0 0 2\nB0 0 2\n1 2 0\n0 1 2");
    assert_eq!(parsed("A title\n1 2.0 0 // top\n\n0 1 2"), flat);
    assert_eq!(parsed("t0 0 2\n1 2\n0\n0 1 2\nb0 0 2"), flat);
    let loose = "channellength: 8\nnumnet 4\nnet n0 T1 B0 ; NET n1 b1\nt2 t3\nNET n2 b3, b4, t5;\nNET n3 b5 b6 t7";
    assert_eq!(parsed(loose), parsed(STRAIGHT));
}

#[test]
fn a_reversed_pin_is_read_with_a_warning() {
    let (instance, warnings) = ChannelInstance::parse(&STRAIGHT.replace("t3", "3t")).unwrap();
    assert_eq!(instance, parsed(STRAIGHT));
    assert_eq!(warnings, ["line 4: read '3t' as 't3'"]);
}

#[test]
fn a_wrong_straight_file_is_refused_with_its_line() {
    for (old, new, message) in [
        (
            "NumNet 4",
            "NumNet 5",
            "line 6: found the end of the file, expected 5 nets (stated on line 1), not 4",
        ),
        (
            "NumNet 4",
            "NumNet 3",
            "line 6: found 'NET n3 b5 b6 t7;', expected the end of the file after 3 nets (stated on line 1)",
        ),
        (
            "Length 8",
            "Length 100001",
            "line 2: found '100001', expected the number of columns, from 1 to 100000",
        ),
        (
            "t7",
            "t8",
            "line 6: found '8', expected the column of pin 't8', from 0 to 7",
        ),
        (
            "t7",
            "x7",
            "line 6: found 'x7', expected a pin such as 'b0' or 't3', or ';'",
        ),
        (
            "t7",
            "t1",
            "line 6: found 't1', expected a free pin, but net 'n0' on line 3 has this one",
        ),
        (
            "n3",
            "n1",
            "line 6: found 'n1', expected a new name, but line 4 has this one",
        ),
    ] {
        assert_refused(&STRAIGHT.replace(old, new), message);
    }
}

#[test]
fn a_wrong_irregular_file_is_refused_with_its_line() {
    for (old, new, message) in [
        (
            "T2 3 7",
            "T2 5 7",
            "line 2: found a top boundary that starts at column 5, expected column 3, where line 1 ends, and no gap",
        ),
        (
            "T2 3 7",
            "T2 2 7",
            "line 2: found a top boundary that starts at column 2, expected column 3, where line 1 ends, and no overlap",
        ),
        (
            "B0 0 5",
            "B0 1 5",
            "line 4: found a bottom boundary that starts at column 1, expected column 0, and no gap",
        ),
        (
            "B1 5 11",
            "B1 5 10",
            "line 5: found a gap after column 10, expected a bottom boundary that reaches column 11",
        ),
        (
            "B0 0 5\nB1 5 11\n",
            "",
            "line 1: found boundary lines for one side only, expected a bottom boundary that reaches column 11",
        ),
        (
            "T2 3 7",
            "T10001 3 7",
            "line 2: found 'T10001', expected a level from 0 to 10000",
        ),
        (
            "T2 3 7",
            "T2 7 3",
            "line 2: found '3', expected the boundary's last column, from 7 to 99999",
        ),
        (
            "5 5 5 4",
            "5 5 4",
            "line 6: found 11 columns in the top row of pins, expected 12, as in the boundary on line 5",
        ),
        (
            "5 5 5 4",
            "5 5 5 -4",
            "line 6: found '-4', expected a net's id, from 0 to 4294967295",
        ),
        (
            "8 2 8 2",
            "8 2 8 2\n1",
            "line 8: found '1', expected the end of the file after the two rows of pins",
        ),
    ] {
        assert_refused(&IRREGULAR.replace(old, new), message);
    }
    assert_refused(
        "1 2 0\n2 1",
        "line 2: found 2 columns in the bottom row of pins, expected 3, as in the top row on line 1",
    );
    assert_refused(
        "1 2 0\n",
        "line 1: found the end of the file, expected the bottom row of pins",
    );
}

const COUNTED_ROWS: &str = include_str!("../../../testdata/faults/count-then-rows.in");
const COLUMN_PER_LINE: &str = include_str!("../../../testdata/faults/column-per-line.in");
const YACR2: &str = include_str!("../../../testdata/faults/yacr2-style.in");

fn warnings(text: &str) -> Vec<String> {
    ChannelInstance::parse(text).unwrap().1
}

#[test]
fn every_flat_layout_gives_the_same_channel() {
    let expected = parsed(TWO_ROWS).with_segment_rules().unwrap();
    let shuffled = "4 0 2\n2 1 2\n1 0 1\n3 1 0";
    for text in [COUNTED_ROWS, COLUMN_PER_LINE, YACR2, shuffled] {
        for text in [text.to_owned(), format!("A title\n{text}")] {
            let read = ChannelInstance::parse(&text);
            assert_eq!(read, Ok((expected.clone(), vec![])), "{text}");
        }
    }
    let named = ChannelInstance::parse_as(TWO_ROWS, ChannelLayout::TwoRows);
    assert_eq!(named, Ok((expected, vec![])));
}

#[test]
fn what_reads_as_a_tree_or_as_two_rows_is_no_other_layout() {
    for (text, layout) in [
        ("2\n1 2\n0 1", None),
        ("3\n0 0\n1 0\n10 0", None),
        ("1 2\n2 0", Some(ChannelLayout::Irregular)),
        ("1 0 1\n2 1 0", Some(ChannelLayout::Irregular)),
        ("1 2\n2 0\nT0 0 1\nB0 0 1", Some(ChannelLayout::Irregular)),
        ("1 2 0\n2 1\n0", Some(ChannelLayout::Irregular)),
        ("1\n1\n1", Some(ChannelLayout::CountedRows)),
    ] {
        assert_eq!(ChannelLayout::of(text), layout, "{text}");
    }
    assert_eq!(
        ChannelLayout::nearest("2\n1 2\n0 1"),
        ChannelLayout::CountedRows
    );
}

#[test]
fn wrong_counts_and_missing_columns_are_read_with_a_warning() {
    let miscounted = COLUMN_PER_LINE.replace("4 2", "5 3");
    assert_eq!(parsed(&miscounted), parsed(COLUMN_PER_LINE));
    let [columns, nets] = &warnings(&miscounted)[..] else {
        panic!("expected two warnings");
    };
    assert!(columns.starts_with("line 1: states 5 columns, but the file has 4"));
    assert!(nets.starts_with("line 1: states 3 nets, but the file has 2"));

    let gapped = YACR2.replace("4 0 2", "6 0 2");
    assert_eq!(parsed(&gapped), parsed("6\n1 2 0 0 0 2\n0 1 1 0 0 0"));
    assert!(warnings(&gapped)[0].starts_with("column 4 has no line"));
}

#[test]
fn a_wrong_flat_file_is_refused_with_its_line() {
    #[rustfmt::skip]
    let cases = [
        ("5\n1 2 0 2\n0 1 1 0", "line 2: found 4 columns in the top row of pins, expected 5, as in the count on line 1"),
        ("3 2\n1 0\n2 1\n2", "line 4: found the end of the line, expected the bottom net"),
        ("1 0 1\n2 1 2\n2 1 0", "line 3: found '2', expected a new column, but line 2 has this one"),
        ("0 0 1\n1 1 2\n2 1 0", "line 1: found '0', expected a column's number, from 1 to 100000"),
    ];
    for (text, message) in cases {
        assert_refused(text, message);
    }
}

#[test]
fn what_the_course_checker_misreads_is_warned_of() {
    let corner_pin = include_str!("../../../testdata/faults/corner-pin.in");
    #[rustfmt::skip]
    let cases = [
        (corner_pin, "line 3: the bottom boundary steps in column 3, which has a pin", "move the pin or the step"),
        ("T1 2 4\nT0 0 2\nB0 0 4\n1 0 0 0 1\n0 0 0 0 0", "line 2: this top boundary lies left of the one on line 1", "sort them"),
        ("T0 0 0\nT1 0 2\nB0 0 2\n0 1 1\n0 0 0", "line 1: this boundary has length 0", "lengthen or remove it"),
    ];
    for (text, found, advice) in cases {
        let warnings = warnings(text);
        let [warning] = &warnings[..] else {
            panic!("expected one warning: {warnings:?}");
        };
        assert!(
            warning.starts_with(found) && warning.contains(advice),
            "{warning}"
        );
    }
    assert_eq!(warnings(IRREGULAR), [""; 0]);
}

#[test]
fn segments_are_written_as_they_were_read() {
    let instance = parsed(TWO_ROWS).writing_segments().unwrap();
    assert_eq!(
        check(&instance, SEGMENTS).routing.to_text(&instance),
        SEGMENTS
    );
}

//! Seeded property tests of every reader: no damaged file causes a panic, and none is believed.

use fastrand::Rng;
use picopt::{Instance, Settings, Solved};

const SAMPLES: &[&str] = &[
    include_str!("../testdata/waveguide.in"),
    include_str!("../testdata/channel-straight.in"),
    include_str!("../testdata/channel-irregular.in"),
    include_str!("../testdata/tree.in"),
    include_str!("../testdata/faults/column-per-line.in"),
    include_str!("../testdata/faults/count-then-rows.in"),
    include_str!("../testdata/faults/yacr2-style.in"),
];

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "0", "1", "2", "3", "7", "-1", "65535", "2147483647", "-2147483648", "4294967296",
    "9223372036854775807", "-9223372036854775808", "1e400", "1.5", "-", "é", "\u{1b}", "\u{feff}",
    "\n", "\r", "#", "//", ";", "(", ",", "<", "grid", "NET", "T1", "B9", "C0", "t3", "Dogleg",
];

/// `text` with one to three tokens or lines changed, dropped, repeated or moved.
fn damaged(text: &str, rng: &mut Rng) -> Vec<u8> {
    let separators: &[char] = if rng.u8(..4) == 0 {
        &['\n']
    } else {
        &['\n', ' ', ',']
    };
    let mut pieces: Vec<String> = text.split_inclusive(separators).map(Into::into).collect();
    for _ in 0..rng.u8(1..=3) {
        let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        let fragment = FRAGMENTS[rng.usize(..FRAGMENTS.len())];
        let separator = pieces[at].chars().last().unwrap_or(' ');
        match rng.u8(..8) {
            0 => pieces[at].clear(),
            1 => pieces.insert(at, pieces[other].clone()),
            2 => pieces.swap(at, other),
            3 => pieces[at].insert_str(0, fragment),
            _ => pieces[at] = format!("{fragment}{separator}"),
        }
    }
    let mut bytes = pieces.concat().into_bytes();
    let at = rng.usize(..=bytes.len());
    match rng.u8(..16) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, rng.u8(..)),
        _ => {}
    }
    bytes
}

fn solved(sample: &str) -> (Instance, Solved) {
    let instance = Instance::parse(sample).unwrap();
    let solved = instance.solve(&Settings::default()).unwrap();
    assert_eq!(solved.objective, solved.lower_bound);
    (instance, solved)
}

fn assert_well_formed(svg: &str) {
    assert!(roxmltree::Document::parse(svg).is_ok(), "{svg}");
    assert!(!svg.contains("NaN") && !svg.contains("inf\""), "{svg}");
}

#[test]
fn a_damaged_instance_is_refused_in_printable_words_or_is_usable() {
    let mut rng = Rng::with_seed(1);
    for sample in SAMPLES {
        let solution = solved(sample).1.solution;
        for _ in 0..2000 {
            match Instance::parse(damaged(sample, &mut rng)) {
                Err(error) => {
                    assert!(!error.message.contains(char::is_control), "{error:?}");
                    assert!(
                        error.line.is_some() || error.message.contains("binary"),
                        "{error}"
                    );
                }
                Ok(instance) => {
                    let objective = instance.check(&solution).objective;
                    assert!(objective.is_none_or(|value| value >= instance.lower_bound()));
                    assert_well_formed(&instance.plot(Some(solution.as_bytes())));
                }
            }
        }
    }
}

#[test]
fn a_damaged_solution_has_a_fault_or_is_no_better_than_the_optimum() {
    let mut rng = Rng::with_seed(2);
    for sample in SAMPLES {
        let (instance, solved) = solved(sample);
        for _ in 0..2000 {
            let file = damaged(&solved.solution, &mut rng);
            let verdict = instance.check(&file);
            assert_eq!(verdict.objective.is_some(), verdict.faults.is_empty());
            let score = verdict.objective.or(verdict.objective_if_mended);
            assert!(
                score.is_none_or(|score| score >= solved.objective),
                "{}",
                file.escape_ascii()
            );
            assert_well_formed(&instance.plot(Some(&file)));
        }
    }
}

#[test]
fn a_damaged_certificate_is_refused_or_proves_no_more_than_the_optimum() {
    let mut rng = Rng::with_seed(3);
    let (instance, solved) = solved(SAMPLES[0]);
    let certificate = solved.certificate().unwrap();
    let mut refused = 0;
    for _ in 0..5000 {
        let file = damaged(&certificate, &mut rng);
        match instance.verify(&file) {
            Ok(bounds) => assert!(bounds.all <= solved.objective, "{}", file.escape_ascii()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 1000, "only {refused} were refused");
}

#[test]
fn a_damaged_chip_or_its_routes_are_refused_or_are_usable() {
    let (chip, routes) = (
        include_str!("../testdata/chip.yml"),
        include_str!("../testdata/chip.json"),
    );
    let mut rng = Rng::with_seed(4);
    let mut legal = 0;
    for round in 0..2000 {
        let (chip, routes) = match round % 2 {
            0 => (damaged(chip, &mut rng), routes.into()),
            _ => (chip.into(), damaged(routes, &mut rng)),
        };
        let instance = match Instance::parse(chip) {
            Ok(instance) => instance,
            Err(error) => {
                assert!(!error.message.contains(char::is_control), "{error:?}");
                assert!(
                    error.line.is_some() || error.message.contains("binary"),
                    "{error}"
                );
                continue;
            }
        };
        let objective = instance.check(&routes).objective;
        assert!(objective.is_none_or(|value| value >= instance.lower_bound()));
        assert_eq!(instance.gds(&routes).is_ok(), objective.is_some());
        assert_well_formed(&instance.plot(Some(&routes)));
        legal += usize::from(objective.is_some());
    }
    assert!((50..1000).contains(&legal), "{legal} were legal");
}

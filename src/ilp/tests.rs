use std::time::Duration;

use super::prove::conclude;
use super::solve::{Answer, optimum_from};
use super::*;
use crate::run::{Deadline, ModelFormat};

/// Picks `count` of three items that cost 5, 3 and 4, on top of a constant 100.
fn pick(mut model: Model, count: f64) -> Result<Model, TooLarge> {
    let items = [5, 3, 4].map(|cost| (model.binary(format_args!("item_{cost}"), cost.into()), 1.0));
    model.add_constant(100.0);
    model.row(format_args!("enough"), items, Sense::AtLeast, count)?;
    Ok(model)
}

fn solve(count: f64, options: Options, deadline: &Deadline) -> Answer {
    pick(Model::new(3), count)
        .unwrap()
        .solve(options, deadline)
        .unwrap()
}

#[test]
fn finds_the_optimum_from_a_worse_start() {
    let options = Options {
        start: Some(vec![1.0, 1.0, 0.0]),
        ..Options::default()
    };
    let answer = solve(2.0, options, &Deadline::never());
    assert_eq!(answer.status, Status::Optimal);
    assert_eq!(answer.values, Some(vec![0.0, 1.0, 1.0]));
}

#[test]
fn an_infeasible_model_has_no_values() {
    let answer = solve(4.0, Options::default(), &Deadline::never());
    assert_eq!((answer.status, answer.values), (Status::Infeasible, None));
}

#[test]
fn a_passed_deadline_is_no_proof_of_infeasibility() {
    let answer = solve(
        2.0,
        Options::default(),
        &Deadline::never().within(Duration::ZERO),
    );
    assert_ne!(answer.status, Status::Infeasible);
}

#[test]
fn a_model_over_the_limit_is_not_built() {
    assert_eq!(pick(Model::new(2), 2.0).err(), Some(TooLarge));
}

#[test]
fn an_exported_model_keeps_its_names_and_its_optimum() {
    for (format, ending) in [(ModelFormat::Lp, "lp"), (ModelFormat::Mps, "mps")] {
        let text = pick(Model::named(3), 2.0).unwrap().into_text(format);
        assert!(text.contains("item_5") && text.contains("enough"), "{text}");
        assert_eq!(optimum_of_text(&text, ending), Some(107.0));
    }
}

#[test]
fn glpk_reads_both_formats_and_finds_the_same_optimum() {
    let folder = tempfile::tempdir().unwrap();
    for (format, flag) in [(ModelFormat::Lp, "--lp"), (ModelFormat::Mps, "--freemps")] {
        let mut awkward = pick(Model::named(9), 2.0).unwrap();
        let free = awkward.continuous(
            format_args!("slack"),
            f64::NEG_INFINITY..=f64::INFINITY,
            1.0,
        );
        let repeated = [(free, 1.0), (free, 1.0)];
        (awkward.row(format_args!("twice"), repeated, Sense::AtLeast, -6.0)).unwrap();
        (awkward.row(format_args!("empty"), [], Sense::AtMost, 1.0)).unwrap();
        for (model, optimum) in [(awkward, 104), (Model::named(0), 0)] {
            std::fs::write(folder.path().join("model"), model.into_text(format)).unwrap();
            let glpsol = std::process::Command::new("glpsol")
                .args([flag, "model", "-o", "result"])
                .current_dir(&folder)
                .output()
                .expect("glpsol, which scripts/test installs");
            assert!(glpsol.status.success(), "{glpsol:?}");
            let result = std::fs::read_to_string(folder.path().join("result")).unwrap();
            assert!(result.contains(&format!("= {optimum} (MIN")), "{result}");
        }
    }
}

/// With this start and presolve, HiGHS 1.16.0 calls the start's 141 optimal.
#[test]
fn a_start_does_not_hide_the_optimum() {
    let start: Vec<f64> =
        serde_json::from_str(include_str!("../../testdata/faults/highs-start.json")).unwrap();
    let text = include_str!("../../testdata/faults/highs-start.mps");
    assert_eq!(optimum_from(Some(start), text, "mps"), Some(121.0));
}

fn score(values: &[f64]) -> Option<u64> {
    let costs = values.iter().zip([5.0, 3.0, 4.0]).map(|(x, cost)| x * cost);
    Some(100 + costs.sum::<f64>().round() as u64)
}

#[test]
fn two_runs_prove_an_optimum_or_that_there_is_none() {
    let prove = |count| (pick(Model::new(3), count).unwrap()).prove(1, score, &Deadline::never());
    let (objective, values) = (107, vec![0.0, 1.0, 1.0]);
    assert_eq!(prove(2.0), Ok(Conclusion::Optimum { objective, values }));
    assert_eq!(prove(4.0), Ok(Conclusion::Infeasible));
}

#[test]
fn one_answer_is_never_a_proof() {
    let (best, worse) = (Some([0.0, 1.0, 1.0]), Some([1.0, 1.0, 0.0]));
    let of = |runs: [(Status, Option<[f64; 3]>, f64); 2]| {
        let run = |presolve: bool| {
            let (status, values, objective) = runs[usize::from(!presolve)];
            Ok(Answer {
                status,
                values: values.map(Vec::from),
                objective: Some(objective),
            })
        };
        conclude(run, score).map_err(|failure| failure.0)
    };
    let (optimal, infeasible) = (
        (Status::Optimal, best, 107.0),
        (Status::Infeasible, None, 0.0),
    );
    let unfinished = (Status::Unfinished, None, 0.0);
    assert_eq!(of([infeasible, unfinished]), Ok(Conclusion::Open(None)));
    assert_eq!(
        of([optimal, unfinished]),
        Ok(Conclusion::Open(best.map(Vec::from)))
    );
    for wrong in [infeasible, (Status::Optimal, worse, 108.0)] {
        assert!(of([wrong, optimal]).unwrap_err().contains("disagree"));
        assert!(of([optimal, wrong]).unwrap_err().contains("disagree"));
    }
    let misscored = (Status::Optimal, worse, 107.0);
    assert!(of([misscored; 2]).unwrap_err().contains("does not score"));
}

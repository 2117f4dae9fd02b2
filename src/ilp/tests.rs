use std::time::Duration;

use super::solve::Answer;
use super::*;
use crate::run::{Deadline, ModelFormat};

/// Picks `count` of three items that cost 5, 3 and 4, on top of a constant 100.
fn pick(mut model: Model, count: f64) -> Result<Model, TooLarge> {
    let items = [5, 3, 4].map(|cost| (model.binary(format_args!("item_{cost}"), cost.into()), 1.0));
    model.add_constant(100.0);
    model.row(format_args!("enough"), items, Sense::AtLeast, count)?;
    Ok(model)
}

fn solve(count: f64, search: Search, deadline: &Deadline) -> Answer {
    pick(Model::new(3), count)
        .unwrap()
        .solve(search, deadline)
        .unwrap()
}

#[test]
fn finds_the_optimum_from_a_worse_start() {
    let search = Search {
        start: Some(vec![1.0, 1.0, 0.0]),
        ..Search::default()
    };
    let answer = solve(2.0, search, &Deadline::never());
    assert_eq!(answer.verdict, Verdict::Optimal);
    assert_eq!(answer.values, Some(vec![0.0, 1.0, 1.0]));
}

#[test]
fn an_infeasible_model_has_no_values() {
    let answer = solve(4.0, Search::default(), &Deadline::never());
    assert_eq!((answer.verdict, answer.values), (Verdict::Infeasible, None));
}

#[test]
fn a_passed_deadline_is_no_proof_of_infeasibility() {
    let answer = solve(
        2.0,
        Search::default(),
        &Deadline::never().within(Duration::ZERO),
    );
    assert_ne!(answer.verdict, Verdict::Infeasible);
}

#[test]
fn a_model_over_the_limit_is_not_built() {
    assert_eq!(pick(Model::new(2), 2.0).err(), Some(TooLarge));
}

#[test]
fn an_exported_model_keeps_its_names_and_its_optimum() {
    for (format, ending) in [(ModelFormat::Lp, "lp"), (ModelFormat::Mps, "mps")] {
        let text = pick(Model::named(3), 2.0).unwrap().export(format).unwrap();
        assert!(text.contains("item_5") && text.contains("enough"), "{text}");
        assert_eq!(optimum_of_text(&text, ending), Some(107.0));
    }
}

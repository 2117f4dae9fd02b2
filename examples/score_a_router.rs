//! Scores a ten-line router against picopt's bound: `cargo run --release --example score_a_router`

use std::error::Error;
use std::time::Duration;

use picopt::{Settings, TypedInstance, Waveguides, relative_gap};

/// The router: along the source's row, then along the target's column.
fn route(source: (i32, i32), target: (i32, i32)) -> Vec<(i32, i32)> {
    let towards = |from: i32, to: i32| from + (to - from).signum();
    let next = |&(x, y): &(i32, i32)| match (x == target.0, y == target.1) {
        (false, _) => Some((towards(x, target.0), y)),
        (true, false) => Some((x, towards(y, target.1))),
        (true, true) => None,
    };
    std::iter::successors(Some(source), next).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", compare()?);
    Ok(())
}

fn compare() -> Result<String, Box<dyn Error>> {
    let nets = [((0, 1), (4, 1)), ((3, 3), (0, 3)), ((4, 4), (1, 1))];
    let grid = Waveguides::new(5, 5, [1, 10, 3], nets)?;

    let paths = grid.nets().map(|(from, to)| route(from, to)).collect();
    let verdict = grid.check(&paths);
    let loss = verdict.objective.ok_or_else(|| verdict.faults[0].clone())?;

    let mut settings = Settings::default();
    settings.time_limit = Duration::from_secs(30);
    let (_better_paths, solved) = grid.solve_with(&settings, &[paths], &|_event| {})?;

    let (best, bound) = (solved.objective, solved.lower_bound);
    let gap = 100.0 * relative_gap(loss, bound);
    Ok(format!(
        "the router loses {loss} and picopt {best}; no routing is below {bound}, a gap of {gap:.1} %"
    ))
}

#[test]
fn the_router_is_scored_against_the_optimum() {
    let expected = "the router loses 36 and picopt 27; no routing is below 27, a gap of 25.0 %";
    assert_eq!(compare().unwrap(), expected);
}

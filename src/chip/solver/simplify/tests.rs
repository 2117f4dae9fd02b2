use super::form::Form;
use super::qp::{Program, Row};
use super::*;
use crate::chip::generate::ChipLayout;
use crate::chip::loss::Score;
use crate::chip::solver::task::Task;
use crate::chip::solver::testing::{End, chip, generated, random_rules, rough_routing};
use crate::chip::solver::tighten::tighten;
use crate::chip::{Instance, Piece, Point, Routing, Rules};

fn bends_in(score: &Score) -> Vec<usize> {
    score.nets.iter().map(|net| net.bends).collect()
}

/// The routing after some sweeps, and its scores before and after. The objective may rise by `rise`.
fn simplified(chip: &Instance, routing: &Routing, rise: f64) -> (Routing, [Score; 2]) {
    let task = Task::new(chip);
    let mut layout = Layout::of(&task, &task.routes_of(routing));
    let ceiling = layout.objective() + rise;
    simplify(&mut layout, ceiling, &[12, 24], true, 1, &Deadline::never());
    let result = layout.routing();
    let scores = [routing, &result].map(|routing| check(chip, routing).unwrap());
    (result, scores)
}

/// Straights, each with the turn at the least radius that follows it.
fn pieces(runs: &[(f64, f64)]) -> Vec<Piece> {
    let pair = |&(run, angle)| [Piece::Straight(run), Piece::Arc { radius: 5.0, angle }];
    let pieces = runs.iter().flat_map(pair);
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// A net from (10, 50) to (190, 50), which passes 40 to the north of an obstacle in four bends.
fn detour(rules: Rules) -> (Instance, Routing) {
    let boxes = [
        [0.0, 45.0, 10.0, 55.0],
        [190.0, 45.0, 200.0, 55.0],
        [80.0, 0.0, 120.0, 70.0],
    ];
    let net = [(0, 10.0, 50.0, 0.0), (1, 190.0, 50.0, 180.0)];
    let route = pieces(&[
        (20.0, 90.0),
        (30.0, -90.0),
        (120.0, -90.0),
        (30.0, 90.0),
        (20.0, 0.0),
    ]);
    (
        chip(rules, [200.0, 100.0], &boxes, &[net]),
        Routing {
            routes: vec![route],
        },
    )
}

#[test]
fn one_wide_arc_rounds_both_corners_of_an_obstacle() {
    let (chip, routing) = detour(Rules::default());
    let (result, [before, after]) = simplified(&chip, &routing, 0.0);
    let arcs = result.routes[0].iter().filter_map(|piece| piece.radius());
    let radii: Vec<_> = arcs.collect();
    assert!(radii.len() == 3 && radii[1] > 20.0, "{radii:?}");
    assert!(after.total_db < before.total_db);
}

#[test]
fn routes_at_restricted_headings_stay_as_they_are() {
    for angles in [45, 90] {
        let (chip, routing) = detour(Rules {
            angles,
            ..Rules::default()
        });
        assert_eq!(simplified(&chip, &routing, 1.0).0, routing);
    }
}

#[test]
fn a_crossing_turns_so_that_both_nets_run_straight() {
    let boxes = [
        [0.0, 95.0, 10.0, 105.0],
        [190.0, 95.0, 200.0, 105.0],
        [95.0, 0.0, 105.0, 10.0],
        [95.0, 190.0, 105.0, 200.0],
    ];
    let nets: [[End; 2]; 2] = [
        [(0, 10.0, 100.0, 0.0), (1, 190.0, 100.0, 180.0)],
        [(2, 100.0, 10.0, 90.0), (3, 100.0, 190.0, 270.0)],
    ];
    let chip = chip(Rules::default(), [200.0, 200.0], &boxes, &nets);
    let (sine, cosine) = 20.0_f64.to_radians().sin_cos();
    // A zigzag through the middle of the die, where both nets are 20° off their ports' headings.
    let middle = 30.0 + 10.0 * (1.0 - cosine) / sine;
    let lead = (180.0 - 30.0 * sine - (30.0 + middle) * cosine) / 2.0;
    let route = pieces(&[
        (lead, -20.0),
        (15.0, 40.0),
        (middle, -40.0),
        (15.0, 20.0),
        (lead, 0.0),
    ]);
    let routing = Routing {
        routes: vec![route; 2],
    };
    let (_, [before, after]) = simplified(&chip, &routing, 0.0);
    assert_eq!((bends_in(&before), before.crossings()), (vec![4, 4], 1));
    assert_eq!((bends_in(&after), after.crossings()), (vec![0, 0], 1));
}

#[test]
fn tightened_routings_lose_bends_and_keep_every_rule() {
    let mut totals = [0, 0];
    for seed in 0..6 {
        let mut rules = Rules {
            angles: 0,
            ..random_rules(&mut Rng::with_seed(seed))
        };
        rules.separation = (seed % 3 == 0).then_some(4.0);
        let kind = [ChipLayout::Scatter, ChipLayout::Shuffle][seed as usize % 2];
        let chip = generated(kind, 10, rules, seed);
        let task = Task::new(&chip);
        let mut layout = Layout::of(&task, &task.routes_of(&rough_routing(&chip, seed)));
        tighten(&mut layout, 4, seed, &Deadline::never());
        let (_, scores @ [before, after]) = &simplified(&chip, &layout.routing(), 0.0);
        assert!(after.db(&chip) <= before.db(&chip) + 1e-9, "seed {seed}");
        assert_eq!(after.crossings(), before.crossings(), "seed {seed}");
        let counts = scores
            .each_ref()
            .map(|score| bends_in(score).iter().sum::<usize>());
        assert!(counts[1] <= counts[0], "seed {seed}: {counts:?}");
        totals = [0, 1].map(|place| totals[place] + counts[place]);
    }
    assert!(10 * totals[1] < 9 * totals[0], "{totals:?}");
}

#[test]
fn the_motion_of_a_span_agrees_with_finite_differences() {
    let (chip, routing) = detour(Rules::default());
    let task = Task::new(&chip);
    let mut drawing = Drawing::of(&Layout::of(&task, &task.routes_of(&routing)));
    drawing.polygons[0].corners[2].tangent = 20.0;
    drawing.polygons[0].update();
    let before = drawing.polygons[0].clone();
    let (mut rng, size) = (Rng::with_seed(1), 1e-6);
    for _ in 0..100 {
        let (span, corner) = (rng.usize(1..8), rng.usize(2..4));
        let (shift, growth) = (Point::unit(360.0 * rng.f64()), rng.f64());
        let [start, end] = before.spans[span].ends;
        let (spot, _) = before.spans[span]
            .project(start + (end - start) * (0.1 + 0.8 * rng.f64()))
            .unwrap();
        let mut terms = Vec::new();
        Form::new(&drawing, &mut terms).span((0, span), spot, spot.left);
        let own = terms.iter().filter(|term| term.corner == (0, corner));
        let expected: f64 = own
            .map(|term| term.shift.dot(shift) + term.tangent * growth)
            .sum();

        let mut moved = before.clone();
        moved.corners[corner].at = moved.corners[corner].at + shift * size;
        moved.corners[corner].tangent += growth * size;
        moved.update();
        let found = -moved.spans[span].project(spot.at).unwrap().1 / size;
        assert!(
            (found - expected).abs() < 1e-4,
            "span {span}: {found} and {expected}"
        );
    }
}

#[test]
fn the_quadratic_program_meets_its_conditions_of_optimality() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let mut program = Program::new(12);
        let gradient: Vec<_> = (0..12).map(|_| 4.0 * rng.f64() - 2.0).collect();
        program.gradient.clone_from(&gradient);
        let mut springs: Vec<_> = (0..12).map(|index| vec![(index, 1.0)]).collect();
        springs.extend((0..4).map(|index| vec![(index, rng.f64()), (index + 8, -rng.f64())]));
        springs
            .iter()
            .for_each(|spring| program.add_spring(spring, 1.0));
        // All rows hold at zero, so there is a solution.
        let rows: Vec<_> = (0..30)
            .map(|row| {
                let terms = [(); 3].map(|()| (rng.usize(..12), 2.0 * rng.f64() - 1.0));
                (terms, if row < 2 { 0.0 } else { -0.3 * rng.f64() })
            })
            .collect();
        for (row, &(terms, bound)) in rows.iter().enumerate() {
            program.terms.extend(terms);
            program.rows.push(Row {
                terms: 3 * row..3 * row + 3,
                bound,
                is_equality: row < 2,
                give: 1e-10,
                is_likely: rng.u8(..4) == 0,
            });
        }
        let solution = program.solve(1e-9).unwrap();
        let sum = |terms: &[(usize, f64)]| -> f64 {
            terms
                .iter()
                .map(|&(index, factor)| factor * solution.values[index])
                .sum()
        };
        assert!(
            rows.iter().all(|(terms, bound)| sum(terms) > bound - 1e-6),
            "seed {seed}"
        );
        let mut balance = gradient;
        for spring in &springs {
            spring
                .iter()
                .for_each(|&(index, factor)| balance[index] += factor * sum(spring));
        }
        for &(row, force) in &solution.forces {
            let (terms, bound) = &rows[row];
            assert!(
                (row < 2 || force >= 0.0) && (sum(terms) - bound).abs() < 1e-6,
                "seed {seed}"
            );
            terms
                .iter()
                .for_each(|&(index, factor)| balance[index] -= force * factor);
        }
        assert!(balance.iter().all(|rest| rest.abs() < 1e-6), "seed {seed}");
    }
}

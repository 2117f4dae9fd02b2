use fastrand::Rng;

use super::canvas::Canvas;
use super::edges::{Edge, Frame};
use super::meander::{Bends, Form, Pocket, turning};
use super::plow::Plow;
use super::site::Site;
use super::targets::targets;
use super::*;
use crate::chip::check::{check, longest_near_run};
use crate::chip::generate::ChipLayout;
use crate::chip::geometry::chord::between_chords;
use crate::chip::loss::Score;
use crate::chip::matches::{Match, Path, TOLERANCE};
use crate::chip::solver::route::Route;
use crate::chip::solver::testing::{End, chip, generated, random_rules, reversal};
use crate::chip::{Piece, Point, Pose, Rect, Rules};
use crate::run::{Objective, Silent};

fn quick() -> Settings {
    Settings {
        heuristic_only: true,
        ..Settings::default()
    }
}

fn attempted(chip: &Instance) -> Result<Outcome<Routing>, Unroutable> {
    super::super::solve(chip, &[], &quick(), &Silent)
}

fn routed(chip: &Instance) -> (Routing, Score) {
    let outcome = attempted(chip).unwrap_or_else(|miss| panic!("{}", miss.describe(chip)));
    let score = check(chip, &outcome.solution).unwrap();
    assert!(outcome.lower_bound <= score.objective(chip));
    (outcome.solution, score)
}

/// The rules of a design kit.
fn kit() -> Rules {
    Rules {
        radius: 10.0,
        angles: 90,
        separation: Some(3.0),
        ..Rules::default()
    }
}

fn rule(paths: &[(&[usize], f64)]) -> Match {
    let path = |&(nets, offset): &(&[usize], f64)| Path {
        nets: nets.to_vec(),
        offset,
    };
    Match {
        paths: paths.iter().map(path).collect(),
        length: None,
        tolerance: TOLERANCE,
        equal_turning: false,
    }
}

fn with_offsets(offsets: impl IntoIterator<Item = f64>) -> Match {
    let path = |(net, offset)| Path {
        nets: vec![net],
        offset,
    };
    Match {
        paths: offsets.into_iter().enumerate().map(path).collect(),
        ..rule(&[])
    }
}

/// Nets from the die's west edge to its east edge, each between two heights.
fn bus(
    rules: Rules,
    [width, height]: [f64; 2],
    nets: &[[f64; 2]],
    matches: Vec<Match>,
) -> Instance {
    let ends = |&[from, to]: &[f64; 2]| -> [End; 2] {
        [(0, 10.0, from, 0.0), (1, width - 10.0, to, 180.0)]
    };
    let boxes = [[0.0, 0.0, 10.0, height], [width - 10.0, 0.0, width, height]];
    let nets: Vec<_> = nets.iter().map(ends).collect();
    Instance {
        matches,
        ..chip(rules, [width, height], &boxes, &nets)
    }
}

fn delay_line(rules: Rules, height: f64, length: f64) -> Instance {
    let rule = Match {
        length: Some(length),
        ..with_offsets([0.0])
    };
    bus(
        rules,
        [320.0, height],
        &[[height / 2.0, height / 2.0 + 25.0]],
        vec![rule],
    )
}

#[test]
fn a_delay_line_of_any_length_is_exact_and_turns_little() {
    for rules in [kit(), Rules::default()] {
        for (length, most_turns) in [
            (330.0, 6),
            (350.0, 6),
            (500.0, 6),
            (1500.0, 12),
            (12_000.0, 80),
        ] {
            let (_, score) = routed(&delay_line(rules, 220.0, length));
            assert!((score.length() - length).abs() < 1e-6, "{length}");
            assert!(
                score.nets[0].turned < 90.01 * f64::from(most_turns),
                "{length}"
            );
        }
    }
}

#[test]
fn meanders_are_made_of_the_bends_that_the_rules_ask_for() {
    let euler = Rules {
        euler: 0.5,
        ..kit()
    };
    let metal = Rules {
        corners: true,
        width: 4.0,
        gap: 4.0,
        ..kit()
    };
    for rules in [
        euler,
        Rules {
            s_bends: true,
            ..euler
        },
        metal,
    ] {
        for length in [326.0, 330.0, 342.0, 346.0, 500.0, 4000.0] {
            let (_, score) = routed(&delay_line(rules, 220.0, length));
            assert!((score.length() - length).abs() < 1e-6, "{rules:?} {length}");
        }
    }
}

#[test]
fn a_meander_leaves_leads_waypoints_and_fixed_nets_as_they_are() {
    let mut chip = bus(
        kit(),
        [620.0, 300.0],
        &[[100.0; 2], [200.0; 2]],
        vec![with_offsets([0.0, 250.0])],
    );
    chip.nets[0].fixed = Some(vec![Piece::Straight(600.0)]);
    chip.nets[1].source.straight = 200.0;
    chip.nets[1].waypoints = vec![Pose::new(Point::new(260.0, 200.0), 0.0)];
    assert!((routed(&chip).1.length() - 1450.0).abs() < 1e-6);

    chip.matches = vec![with_offsets([250.0, 0.0])];
    assert!(attempted(&chip).unwrap_err().proved);
}

#[test]
fn a_net_takes_a_crossing_where_a_detour_would_be_too_long() {
    let boxes = [
        [90.0, 140.0, 100.0, 160.0],
        [300.0, 140.0, 310.0, 160.0],
        [190.0, 40.0, 210.0, 50.0],
        [190.0, 250.0, 210.0, 260.0],
    ];
    let nets = [
        [(0, 100.0, 150.0, 0.0), (1, 300.0, 150.0, 180.0)],
        [(2, 200.0, 50.0, 90.0), (3, 200.0, 250.0, 270.0)],
    ];
    let free = chip(kit(), [400.0, 300.0], &boxes, &nets);
    assert_eq!(routed(&free).1.crossings(), 0);
    let rule = Match {
        length: Some(240.0),
        ..with_offsets([0.0; 2])
    };
    assert_eq!(
        routed(&Instance {
            matches: vec![rule],
            ..free
        })
        .1
        .crossings(),
        1
    );
}

#[test]
fn a_tolerance_is_used_to_add_less() {
    let loose = |tolerance| Match {
        tolerance,
        ..with_offsets([0.0, 100.0])
    };
    for (tolerance, added) in [(0.0, 100.0), (30.0, 70.0), (101.0, 0.0)] {
        let nets = [[50.0; 2], [100.0; 2]];
        let (_, score) = routed(&bus(kit(), [420.0, 300.0], &nets, vec![loose(tolerance)]));
        assert!(
            (score.length() - 800.0 - added).abs() < 0.003,
            "{tolerance}"
        );
    }
}

#[test]
fn a_dense_bundle_nests_its_arches_and_gains_nothing_more() {
    let nets: Vec<_> = (0..10)
        .map(|net| [100.0 + 4.0 * f64::from(net); 2])
        .collect();
    for step in [4.0, 30.0] {
        let rule = with_offsets((0..10).map(|net| step * f64::from(net)));
        let chip = bus(kit(), [920.0, 400.0], &nets, vec![rule]);
        let (routing, score) = routed(&chip);
        assert!((score.length() - 9000.0 - 45.0 * step).abs() < 1e-6);
        assert!(score.nets.iter().all(|net| net.turned < 360.01));
        assert!(longest_near_run(&chip, &routing).is_none());
    }
}

#[test]
fn a_bundle_fans_out_for_a_net_that_is_walled_in() {
    let nets: Vec<_> = (0..5)
        .map(|net| [200.0 + 3.0 * f64::from(net); 2])
        .collect();
    let chip = bus(
        kit(),
        [820.0, 400.0],
        &nets,
        vec![with_offsets([0.0, 0.0, 300.0, 0.0, 0.0])],
    );
    assert!(longest_near_run(&chip, &routed(&chip).0).is_none());
}

#[test]
fn a_tight_u_turn_is_drawn_out_until_it_holds_the_arches() {
    let ends = |net: u32| {
        [200.0, 130.0].map(|y| {
            (
                0,
                10.0,
                y + (y - 165.0_f64).signum() * 3.0 * f64::from(net),
                0.0,
            )
        })
    };
    let nets: Vec<_> = (0..8).map(ends).collect();
    let chip = Instance {
        matches: vec![with_offsets([0.0; 8])],
        ..chip(kit(), [700.0, 260.0], &[[0.0, 0.0, 10.0, 260.0]], &nets)
    };
    assert!(longest_near_run(&chip, &routed(&chip).0).is_none());
}

#[test]
fn a_path_is_lengthened_on_the_net_that_has_room() {
    let boxes = [
        [0.0, 0.0, 10.0, 300.0],
        [410.0, 0.0, 420.0, 300.0],
        [10.0, 0.0, 410.0, 18.0],
        [10.0, 22.0, 410.0, 40.0],
        [200.0, 140.0, 210.0, 160.0],
    ];
    // The longest net runs in a slot.
    let nets = [
        [(0, 10.0, 20.0, 0.0), (1, 410.0, 20.0, 180.0)],
        [(0, 10.0, 150.0, 0.0), (4, 200.0, 150.0, 180.0)],
    ];
    let rule = Match {
        length: Some(800.0),
        ..rule(&[(&[0, 1], 0.0)])
    };
    let (_, score) = routed(&Instance {
        matches: vec![rule],
        ..chip(kit(), [420.0, 300.0], &boxes, &nets)
    });
    assert!(
        score
            .nets
            .iter()
            .all(|net| (net.length - 400.0).abs() < 1e-6)
    );
}

#[test]
fn matches_add_no_crossing_and_no_length_to_the_longest_net() {
    let plain = reversal(4, kit());
    let (_, before) = routed(&plain);
    let (_, after) = routed(&Instance {
        matches: vec![with_offsets([0.0; 4])],
        ..plain
    });
    let longest = |score: &Score| score.nets.iter().map(|net| net.length).fold(0.0, f64::max);
    assert_eq!(after.crossings(), before.crossings());
    assert!(longest(&after) < longest(&before) + 0.003);
}

#[test]
fn generated_chips_are_matched_under_any_rules() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..24 {
        let layout = [ChipLayout::PhasedArray, ChipLayout::MatchedShuffle][seed as usize % 2];
        let mut chip = generated(layout, rng.usize(2..20), random_rules(&mut rng), seed);
        let equal_turning = seed % 8 < 2;
        (chip.matches.iter_mut()).for_each(|rule| rule.equal_turning = equal_turning);
        let (_, score) = routed(&chip);
        let scores = chip.match_scores(&score.nets);
        assert!(!scores.is_empty() && scores.iter().all(|score| score.spread <= TOLERANCE));
    }
}

#[test]
fn equal_turning_holds_with_a_given_length() {
    let rule = Match {
        length: Some(700.0),
        equal_turning: true,
        ..with_offsets([0.0, 0.0, 40.0])
    };
    let nets = [[50.0, 50.0], [150.0, 156.0], [250.0, 350.0]];
    let (_, score) = routed(&bus(kit(), [520.0, 450.0], &nets, vec![rule]));
    assert!(
        score
            .nets
            .iter()
            .all(|net| (net.turned - score.nets[0].turned).abs() < 1e-3)
    );
}

#[test]
fn an_effort_gives_one_routing_on_any_number_of_threads() {
    let chip = generated(ChipLayout::MatchedShuffle, 12, Rules::default(), 3);
    let [alone, shared] = [1, 3].map(|threads| {
        let settings = Settings {
            effort: Some(1),
            threads: threads.try_into().unwrap(),
            ..Settings::default()
        };
        super::super::solve(&chip, &[], &settings, &Silent)
            .unwrap()
            .solution
    });
    assert_eq!(alone, shared);
}

#[test]
fn impossible_matches_are_refused_with_their_nets_and_figures() {
    let refusal = |chip: &Instance| attempted(chip).unwrap_err().describe(chip);
    let proved = "so no legal routing exists\n  net n0: ";
    let short = refusal(&delay_line(kit(), 200.0, 250.0));
    let words = "misses its match by 51.03 µm: match 1 asks for 'n0' = 250; no route of 'n0' is shorter than 301.032 µm";
    assert!(short.contains(&format!("{proved}{words}")), "{short}");

    let matches = vec![
        rule(&[(&[0], 0.0), (&[1], 0.0)]),
        rule(&[(&[1], 0.0), (&[0], 5.0)]),
    ];
    let both = refusal(&bus(
        kit(),
        [300.0, 300.0],
        &[[50.0; 2], [150.0; 2]],
        matches,
    ));
    let words = "by 4.996 µm: match 1 asks for 'n0' = 'n1'; match 2 asks for 'n1' = 'n0' - 5";
    assert!(both.contains(proved) && both.contains(words), "{both}");

    // Right angles need more than the shortest way, which proves nothing.
    let tight = refusal(&delay_line(kit(), 200.0, 305.0));
    assert!(
        tight.contains("one may exist") && tight.contains("route found for 'n0' is 316.416 µm"),
        "{tight}"
    );

    let cramped = refusal(&delay_line(kit(), 60.0, 20_000.0));
    assert!(
        cramped.contains("short of the 20000 µm that match 1 needs"),
        "{cramped}"
    );
}

/// Matches of small whole numbers among four nets.
fn random_matches(rng: &mut Rng) -> Vec<Match> {
    let one = |rng: &mut Rng| {
        let count = rng.usize(1..4);
        let mut path = || Path {
            nets: (0..rng.usize(1..3)).map(|_| rng.usize(..4)).collect(),
            offset: rng.i32(-1..3).into(),
        };
        Match {
            paths: (0..count).map(|_| path()).collect(),
            length: (rng.u8(..4) == 0).then(|| rng.u8(..9).into()),
            tolerance: rng.u8(..2).into(),
            equal_turning: false,
        }
    };
    (0..rng.usize(1..4)).map(|_| one(rng)).collect()
}

/// Every way to keep `matches` with whole lengths from `least` to 8.
fn whole_solutions(matches: &[Match], least: [f64; 4]) -> Vec<[f64; 4]> {
    let all =
        (0..9_u32.pow(4)).map(|code| [0, 1, 2, 3].map(|net| f64::from(code / 9_u32.pow(net) % 9)));
    let keeps = |lengths: &[f64; 4]| {
        (0..4).all(|net| lengths[net] >= least[net])
            && matches
                .iter()
                .all(|rule| rule.extremes(|net| lengths[net]).1 <= rule.tolerance)
    };
    all.filter(keeps).collect()
}

#[test]
fn targets_and_contradictions_agree_with_brute_force() {
    let (mut rng, mut refused) = (Rng::with_seed(2), 0);
    for _ in 0..300 {
        let chip = Instance {
            matches: random_matches(&mut rng),
            ..reversal(4, Rules::default())
        };
        let least = [(); 4].map(|()| f64::from(rng.u8(..4)));
        let limits = least.map(|least| [least, 8.0]);
        let totals = whole_solutions(&chip.matches, least)
            .into_iter()
            .map(|lengths| lengths.iter().sum());
        let best = totals.fold(f64::INFINITY, f64::min);
        match (
            targets(&chip.matches, &limits, 0.0),
            Contradiction::find(&chip, &limits),
        ) {
            (Some(lengths), None) => {
                let spare = |rule: &Match| rule.tolerance - rule.extremes(|net| lengths[net]).1;
                assert!(chip.matches.iter().all(|rule| spare(rule) > -1e-9));
                assert!(lengths.iter().sum::<f64>() <= best + 1e-9);
            }
            (None, Some(_)) if best.is_infinite() => refused += 1,
            _ => panic!("{:?} {least:?}", chip.matches),
        }
    }
    assert!((50..250).contains(&refused), "{refused}");
}

#[test]
fn no_lengths_that_keep_the_matches_are_below_the_bound() {
    let (mut rng, mut raised) = (Rng::with_seed(3), 0);
    for round in 0..600 {
        // The nets of 1 to 3 µm join random devices, and so form chains, forks and cycles.
        let least = [(); 4].map(|()| f64::from(rng.u8(1..4)));
        let mut ends = |net: usize| -> [End; 2] {
            let (from, y) = (rng.usize(..4), 10.0 * net as f64 + 5.0);
            let to = if round % 5 == 0 {
                rng.usize(..5)
            } else {
                rng.usize(from + 1..5)
            };
            [(from, 20.0, y, 0.0), (to, 20.0 + least[net], y, 180.0)]
        };
        let rules = Rules {
            db_per_cm: 1000.0,
            ..Rules::default()
        };
        let mut plain = chip(
            rules,
            [50.0; 2],
            &[[20.0, 0.0, 20.0, 0.0]; 5],
            &[0, 1, 2, 3].map(&mut ends),
        );
        plain.nets.iter_mut().for_each(|net| net.target.depth = 0.0);
        plain.objective = [Objective::WorstPath, Objective::Total][round % 2];
        let chip = Instance {
            matches: random_matches(&mut rng),
            ..plain.clone()
        };
        let (bound, graph) = (lower_bound(&chip), Task::new(&plain).graph);
        let solutions = whole_solutions(&chip.matches, least);
        for lengths in &solutions {
            let loss = graph.objective(&lengths.map(|length| rules.loss(length, 0.0, 0)), 0.0);
            assert!(bound as f64 <= 1e6 * loss, "{chip:?} {lengths:?}");
        }
        raised += usize::from(!solutions.is_empty() && bound > lower_bound(&plain));
    }
    assert!(raised > 80, "{raised}");
}

#[test]
fn every_meander_is_legal_in_its_pocket_and_as_long_as_it_says() {
    let (mut rng, mut drawn) = (Rng::with_seed(4), 0);
    for _ in 0..150 {
        let rules = Rules {
            separation: Some(8.0 * rng.f64()),
            ..random_rules(&mut rng)
        };
        let chip = bus(rules, [400.0, 400.0], &[[200.0; 2]], Vec::new());
        let (task, straight) = (Task::new(&chip), [Piece::Straight(380.0)]);
        let (bends, route) = (
            Bends::of(&task, 0),
            Route::of(chip.nets[0].source.pose, &straight),
        );
        let site = Site::new(&Canvas::of(&task, std::slice::from_ref(&route)), 0, 0);
        let pocket = Pocket {
            from: 20.0,
            to: 60.0 + 300.0 * rng.f64(),
            up: 190.0 * rng.f64(),
            down: f64::from(rng.bool()) * (25.0 + 160.0 * rng.f64()),
            at_corner: false,
        };
        let wanted = 8000.0 * rng.f64().powi(3);
        for meander in Form::ALL
            .iter()
            .filter_map(|form| form.fitted(&bends, &pocket, wanted))
        {
            let route = site.with_corners(&route, &bends, &meander.corners);
            let score = check(
                &chip,
                &Routing {
                    routes: vec![route.pieces()],
                },
            )
            .unwrap();
            assert!((score.length() - 380.0 - meander.length).abs() < 1e-6);
            assert!(meander.length < wanted + 1e-6 && meander.turning == score.nets[0].turned);
            let holds = |at: &Point| {
                (pocket.from..pocket.to + 1e-9).contains(&at.x)
                    && (-pocket.down..=pocket.up).contains(&at.y)
            };
            assert!(meander.corners.iter().all(holds));
            drawn += 1;
        }
    }
    assert!(drawn > 200, "{drawn}");
}

#[test]
fn an_edge_moves_until_it_is_as_near_as_it_may_be() {
    let (mut rng, mut stopped) = (Rng::with_seed(5), 0);
    for _ in 0..2000 {
        let mut edge = |x: f64| Edge {
            ends: [(); 2].map(|()| Point::new(x + 10.0 * rng.f64(), 20.0 * rng.f64())),
            margin: 1.0,
        };
        let (own, other) = (edge(0.0), edge(12.0));
        let distance = |shift: f64| {
            between_chords(own.ends.map(|end| end + Point::new(shift, 0.0)), other.ends)
        };
        let slack = own.slack(&other);
        assert!((0..=100).all(|step| distance(slack.min(30.0) * f64::from(step) / 100.0) > 1.999));
        assert!(slack.is_infinite() || distance(slack) < 2.0);
        stopped += usize::from(slack.is_finite());
    }
    assert!(stopped > 1000);
}

#[test]
fn plowing_keeps_every_length_and_turning_and_mostly_the_rules() {
    let (mut rng, mut tried, mut kept) = (Rng::with_seed(6), 0, 0);
    for seed in 0..6 {
        let chip = generated(ChipLayout::Shuffle, 16, kit(), seed);
        let (task, (routing, before)) = (Task::new(&chip), routed(&chip));
        let mut canvas = Canvas::of(&task, &task.routes_of(&routing));
        for _ in 0..40 {
            let at = Point::new(chip.die.width() * rng.f64(), chip.die.height() * rng.f64());
            let frame = Frame::at(Pose::new(at, 90.0 * f64::from(rng.u8(..4))));
            let changes = Plow::new(&canvas, frame)
                .clear(Rect::spanning(Point::default(), Point::new(150.0, 80.0)));
            if !changes.is_empty() {
                tried += 1;
                kept += usize::from(canvas.change(changes).is_some());
            }
        }
        assert_eq!(
            check(&chip, &canvas.layout.routing()).unwrap().crossings(),
            before.crossings()
        );
        for (route, old) in canvas.layout.routes().iter().zip(before.nets) {
            assert!((route.length() - old.length).abs() < 1e-9);
            assert!((turning(route.pieces()) - old.turned).abs() < 1e-9);
        }
    }
    assert!(tried > 20 && 10 * kept >= 8 * tried, "{kept} of {tried}");
}

//! Seeded random routings against a checker that only samples points.

use fastrand::Rng;

use super::*;
use crate::chip::geometry::{Curve, Region, Square};

const STEP: f64 = 0.1;

/// A few nets that wander over a small area, so that they often meet.
fn wandering(rng: &mut Rng) -> Drawn {
    let mut drawn = Drawn::new(Rules {
        radius: 2.0,
        crossing: 4.0,
        ..Rules::default()
    });
    let place = |rng: &mut Rng| 40.0 * rng.f64() - 20.0;
    for _ in 0..rng.usize(2..=3) {
        let mut pieces = vec![straight(5.0 + 25.0 * rng.f64())];
        for _ in 0..rng.usize(..=2) {
            let angle =
                [45.0, 90.0, 90.0, 180.0, 250.0][rng.usize(..5)] * [1.0, -1.0][rng.usize(..2)];
            pieces.extend([
                arc(2.0 + 3.0 * rng.f64(), angle),
                straight(15.0 * rng.f64()),
            ]);
        }
        drawn = drawn.net(
            (place(rng), place(rng), 90.0 * f64::from(rng.u8(..4))),
            &pieces,
        );
    }
    let (x, y) = (place(rng), place(rng));
    drawn.device(rect(x, y, x + 3.0, y + 2.0))
}

struct Sample {
    pose: Pose,
    along: f64,
    /// How far it runs straight both ways from here.
    room: f64,
}

fn samples(start: Pose, pieces: &[Piece]) -> Vec<Sample> {
    let (mut samples, mut before) = (Vec::new(), 0.0);
    for curve in Curve::chain(start, pieces) {
        let (length, is_straight) = (curve.length(), curve.circle().is_none());
        let count = (length / STEP).ceil();
        for along in (0..=count as u32).map(|step| length * f64::from(step) / count) {
            let room = if is_straight {
                along.min(length - along)
            } else {
                0.0
            };
            samples.push(Sample {
                pose: curve.pose_at(along),
                along: before + along,
                room,
            });
        }
        before += length;
    }
    samples
}

/// The number of crossings, if the routing is legal with every limit raised by `margin`.
fn sampled_crossings(Drawn { chip, routing }: &Drawn, margin: f64) -> Option<usize> {
    let rules = chip.rules;
    let nets = chip.nets.iter().zip(&routing.routes);
    let lines: Vec<_> = nets
        .map(|(net, route)| samples(net.source.pose, route))
        .collect();
    let pairs = |a: usize, b: usize| {
        let lines = &lines;
        let all = lines[a]
            .iter()
            .flat_map(move |p| lines[b].iter().map(move |q| (p, q)));
        all.filter(move |(p, q)| p.pose.at.distance(q.pose.at) < rules.pitch() + margin)
    };
    let mut squares: Vec<([usize; 2], Pose)> = Vec::new();
    for (a, net) in chip.nets.iter().enumerate() {
        let length = lines[a][lines[a].len() - 1].along;
        for (device, Device { shape, .. }) in chip.devices.iter().enumerate() {
            let is_free = |p: &Sample| {
                device == net.source.device && p.along < chip.escape(a)
                    || device == net.target.device && p.along > length - chip.escape(a)
            };
            if lines[a]
                .iter()
                .any(|p| !is_free(p) && shape.distance_to(p.pose.at) < rules.clearance() + margin)
            {
                return None;
            }
        }
        if pairs(a, a).any(|(p, q)| q.along - p.along > 2.0 * rules.pitch()) {
            return None;
        }
        for b in a + 1..lines.len() {
            for (p, q) in pairs(a, b) {
                let is_new = !squares.iter().any(|(nets, centre)| {
                    *nets == [a, b] && centre.at.distance(p.pose.at) < 2.0 * STEP
                });
                if is_new
                    && p.pose.at.distance(q.pose.at) < 0.71 * STEP
                    && p.pose.direction().dot(q.pose.direction()).abs() < 1e-9
                    && p.room.min(q.room) >= rules.crossing / 2.0 + margin
                {
                    squares.push(([a, b], p.pose));
                }
            }
            let is_crossing = |p: &Sample| {
                squares.iter().any(|&(nets, centre)| {
                    nets == [a, b] && Square::new(centre, rules.crossing).contains(p.pose.at)
                })
            };
            if pairs(a, b).any(|(p, q)| !is_crossing(p) && !is_crossing(q)) {
                return None;
            }
        }
    }
    let is_clear = |(place, square): (usize, &([usize; 2], Pose))| {
        is_clear(chip, &lines, square, &squares[..place], margin)
    };
    squares
        .iter()
        .enumerate()
        .all(is_clear)
        .then_some(squares.len())
}

fn is_clear(
    chip: &Instance,
    lines: &[Vec<Sample>],
    &(nets, centre): &([usize; 2], Pose),
    others: &[([usize; 2], Pose)],
    margin: f64,
) -> bool {
    let (rules, side) = (chip.rules, chip.rules.crossing + 2.0 * margin);
    let square = Square::new(centre, side);
    let is_clear_of = |(net, line): (usize, &Vec<Sample>)| {
        if nets.contains(&net) {
            let widened = Square::new(centre, side + rules.width);
            let inside: Vec<_> = line
                .iter()
                .filter(|p| widened.contains(p.pose.at))
                .collect();
            return inside
                .windows(2)
                .all(|pair| pair[1].along - pair[0].along < 2.0 * STEP);
        }
        line.iter().all(|p| {
            square
                .approach(&Curve::between(p.pose.at, p.pose.at))
                .distance
                >= rules.clearance() + margin
        })
    };
    lines.iter().enumerate().all(is_clear_of)
        && chip.devices.iter().all(|device| {
            square.approach_rect(&device.shape.bounds()).distance >= rules.gap + margin
        })
        && others
            .iter()
            .all(|&(_, other)| !square.meets(&Square::new(other, side)))
}

#[test]
fn the_checker_agrees_with_sampling_wherever_that_is_sure() {
    let mut rng = Rng::with_seed(1);
    let (mut legal, mut crossed, mut illegal) = (0, 0, 0);
    for case in 0..600 {
        let drawn = wandering(&mut rng);
        let sampled = sampled_crossings(&drawn, STEP);
        if sampled != sampled_crossings(&drawn, -STEP) {
            continue;
        }
        let crossings = check(&drawn.chip, &drawn.routing).map(|score| score.crossings());
        assert_eq!(crossings.ok(), sampled, "case {case}: {:?}", drawn.faults());
        match sampled {
            None => illegal += 1,
            Some(0) => legal += 1,
            Some(_) => crossed += 1,
        }
    }
    assert!(
        legal > 100 && crossed > 10 && illegal > 100,
        "{legal}, {crossed}, {illegal}"
    );
}

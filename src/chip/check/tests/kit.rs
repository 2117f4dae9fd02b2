//! The rules that a design kit brings: shapes, guidance, cross-sections, other bends and fixed nets.

use fastrand::Rng;

use super::{Drawn, arc, rect, straight};
use crate::chip::check::check;
use crate::chip::geometry::{Curve, Piece, Point, Pose, Shape};
use crate::chip::instance::CrossSection;
use crate::chip::parts::ChipCrossSection;
use crate::chip::rules::Rules;

impl Drawn {
    #[track_caller]
    fn is_legal(&self) {
        assert_eq!(self.faults(), [""; 0]);
    }

    #[track_caller]
    fn is_refused(&self, cause: &str) {
        let faults = self.faults();
        assert!(
            faults.iter().any(|fault| fault.contains(cause)),
            "{faults:?}"
        );
    }

    /// Gives the last net a cross-section of its own.
    fn with_rules(mut self, rules: Rules) -> Self {
        let (part, kind) = (ChipCrossSection::new("own"), self.chip.cross_sections.len());
        self.chip
            .cross_sections
            .push(CrossSection { part, kind, rules });
        self.chip.nets.last_mut().unwrap().cross_section = Some(kind);
        self
    }

    /// Fixes the last net.
    fn fixed(mut self) -> Self {
        self.chip.nets.last_mut().unwrap().fixed = self.routing.routes.last().cloned();
        self
    }
}

fn manhattan() -> Rules {
    Rules {
        angles: 90,
        radius: 10.0,
        ..Rules::default()
    }
}

fn kit() -> Rules {
    Rules {
        euler: 0.5,
        s_bends: true,
        ..manhattan()
    }
}

fn metal() -> Rules {
    Rules {
        corners: true,
        width: 10.0,
        gap: 2.0,
        ..manhattan()
    }
}

fn euler(radius: f64, angle: f64) -> Piece {
    Piece::Euler {
        radius,
        angle,
        p: 0.5,
    }
}

fn alone(rules: Rules, pieces: &[Piece]) -> Drawn {
    Drawn::new(rules).net((0.0, 0.0, 0.0), pieces)
}

#[test]
fn a_lead_ends_where_its_shape_does_and_the_rest_of_the_shape_is_in_the_way() {
    let drawn = |pieces: &[Piece]| {
        let mut drawn = Drawn::usual().device(rect(-10.0, -5.0, 60.0, 50.0));
        let boxes = vec![
            rect(-10.0, -5.0, 4.0, 5.0),
            rect(4.0, 0.9, 6.0, 5.0),
            rect(50.0, -5.0, 60.0, 50.0),
        ];
        drawn.chip.devices[0].shape = Shape::of(rect(-10.0, -5.0, 60.0, 50.0), boxes);
        drawn = drawn.net_from(0, (0.0, 0.0, 0.0), pieces);
        drawn.chip.measure_leads(0);
        drawn
    };
    drawn(&[straight(6.0), arc(5.0, -90.0), straight(20.0)]).is_legal();
    drawn(&[straight(5.9), arc(5.0, -90.0), straight(20.0)]).is_refused("straight for 6 from");
    drawn(&[straight(44.1), arc(5.0, 90.0), straight(60.0)])
        .is_refused("within 0.65 of device 'd0'");
    drawn(&[straight(80.0)]).is_refused("runs into device 'd0'");
}

#[test]
fn a_net_runs_straight_as_far_as_its_ports_ask() {
    let drawn = |source, target| {
        let mut drawn = alone(
            manhattan(),
            &[straight(30.0), arc(10.0, 90.0), straight(20.0)],
        );
        let net = &mut drawn.chip.nets[0];
        (net.source.straight, net.target.straight) = (source, target);
        drawn
    };
    drawn(30.0, 20.0).is_legal();
    drawn(30.003, 0.0).is_refused("bends at (30, 0), but must run straight for 30.003");
    drawn(0.0, 20.003).is_refused("bends at (40, 10), but must run straight for 20.003");
}

#[test]
fn a_net_passes_its_waypoints_in_order_and_at_their_headings() {
    let drawn = |waypoints: &[(f64, f64, f64)]| {
        let rules = Rules {
            max_detour: Some(0.0),
            ..manhattan()
        };
        let mut drawn = alone(rules, &[straight(50.0), arc(10.0, 180.0), straight(50.0)]);
        let pose = |&(x, y, heading): &(f64, f64, f64)| Pose::new(Point::new(x, y), heading);
        drawn.chip.nets[0].waypoints = waypoints.iter().map(pose).collect();
        drawn
    };
    drawn(&[]).is_refused("max_detour");
    drawn(&[(10.0, 0.0, 0.0), (50.0, 0.001, 0.0), (10.0, 20.0, 180.0)]).is_legal();
    drawn(&[(10.0, 0.003, 0.0)]).is_refused("misses its waypoint 1");
    drawn(&[(10.0, 0.0, 180.0)]).is_refused("misses its waypoint 1");
    drawn(&[(60.0, 10.0, 90.0)]).is_legal();
    drawn(&[(20.0, 0.0, 0.0), (10.0, 0.0, 0.0)]).is_refused("misses its waypoint 2");
    drawn(&[(10.0, 20.0, 180.0), (20.0, 0.0, 0.0)]).is_refused("misses its waypoint 2");
}

#[test]
fn each_net_has_its_own_radius_and_the_wider_gap_counts() {
    let rib = Rules {
        width: 1.5,
        radius: 20.0,
        gap: 3.0,
        ..manhattan()
    };
    alone(manhattan(), &[arc(10.0, 90.0)])
        .with_rules(rib)
        .is_refused("expected at least 20");
    let beside = |y| {
        alone(manhattan(), &[straight(50.0)])
            .net((0.0, y, 0.0), &[straight(50.0)])
            .with_rules(rib)
    };
    beside(4.0).is_legal();
    beside(3.99).is_refused("within 2.99 of net 'n1'");
}

#[test]
fn only_nets_of_one_cross_section_that_has_a_crossing_may_cross() {
    let crossed =
        |rules| alone(rules, &[straight(50.0)]).net((25.0, -25.0, 90.0), &[straight(50.0)]);
    crossed(manhattan()).is_legal();
    crossed(manhattan())
        .with_rules(manhattan())
        .is_refused("whose cross-section is another");
    crossed(Rules {
        crossing: 0.0,
        ..manhattan()
    })
    .is_refused("may cross no net");
    crossed(metal()).is_refused("may cross no net");
}

#[test]
fn bends_are_of_the_kind_and_size_that_the_rules_ask_for() {
    let s_bend = |ahead| Piece::SBend { ahead, aside: -4.0 };
    alone(
        kit(),
        &[euler(10.0, 90.0), s_bend(13.0), euler(12.0, -180.0)],
    )
    .is_legal();
    alone(kit(), &[arc(10.0, 90.0)])
        .is_refused("is an arc, expected an Euler bend with a share of 0.5");
    alone(
        Rules {
            euler: 1.0,
            ..kit()
        },
        &[euler(10.0, 90.0)],
    )
    .is_refused("expected an Euler bend with a share of 1");
    alone(kit(), &[euler(9.99, 90.0)]).is_refused("expected at least 10");
    alone(kit(), &[s_bend(90.0)]).is_legal();
    alone(kit(), &[s_bend(11.0)]).is_refused("expected at least 7.06");
    alone(kit(), &[euler(10.0, 30.0), euler(10.0, -30.0)]).is_refused("turns to 30 degrees");
    alone(kit(), &[euler(10.0, 190.0)]).is_refused("is no Euler bend");
    alone(kit(), &[s_bend(0.0)]).is_refused("is no S-bend");
    for piece in [euler(10.0, 90.0), s_bend(30.0), Piece::Corner(90.0)] {
        alone(manhattan(), &[straight(10.0), piece, straight(10.0)]).is_refused("expected an arc");
    }
}

#[test]
fn an_euler_bend_has_the_length_and_the_room_of_its_true_shape() {
    // gdsfactory's figures for its bend_euler.
    assert!((euler(10.0, 90.0).length() - 16.637).abs() < 1e-3);
    assert!((euler(10.0, 90.0).least_radius() - 7.061).abs() < 1e-3);
    let beside = |rules, piece| alone(rules, &[piece]).device(rect(8.0, -5.0, 20.0, 2.0));
    beside(manhattan(), arc(10.0, 90.0)).is_legal();
    beside(kit(), euler(10.0, 90.0)).is_refused("device 'd2'");
}

/// Points of a smooth piece at even steps of its parameter, from its definition alone.
fn sampled(piece: Piece, steps: u32) -> Vec<Point> {
    let share = |step: u32| f64::from(step) / f64::from(steps);
    if let Piece::SBend { ahead, aside } = piece {
        let point = |t: f64| {
            let [early, late] = [3.0 * t * (1.0 - t) * (1.0 - t), 3.0 * t * t * (1.0 - t)];
            Point::new(
                (early + late) * ahead / 2.0 + t * t * t * ahead,
                (late + t * t * t) * aside,
            )
        };
        return (0..=steps).map(share).map(point).collect();
    }
    let Piece::Euler { angle, p, .. } = piece else {
        unreachable!()
    };
    // The curvature rises over this share of the length, stays, and falls again.
    let ramp = p / (1.0 + p);
    let turned = |s: f64| (s.min(ramp).powi(2) / (2.0 * ramp) + (s - ramp).max(0.0)) / (1.0 - ramp);
    let heading = |s: f64| {
        angle
            * if s < 0.5 {
                turned(s)
            } else {
                1.0 - turned(1.0 - s)
            }
    };
    let mut points = vec![Point::default()];
    for step in 0..steps {
        let forwards = Point::unit(heading(share(step).midpoint(share(step + 1))));
        points.push(points[step as usize] + forwards * share(1));
    }
    let end = Pose::new(Point::default(), 0.0).after(piece).at;
    let scale = end.length() / points[steps as usize].length();
    points.into_iter().map(|point| point * scale).collect()
}

#[test]
fn arcs_follow_smooth_pieces_to_a_tenth_of_a_nanometre() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (size, turn, p) = (
            1.0 + 100.0 * rng.f64(),
            2.0 * rng.f64() - 1.0,
            0.01 + 0.99 * rng.f64(),
        );
        for piece in [
            Piece::Euler {
                radius: size,
                angle: 180.0 * turn,
                p,
            },
            Piece::SBend {
                ahead: size,
                aside: size * turn,
            },
        ] {
            let curve = Curve::new(Pose::new(Point::default(), 0.0), piece);
            let (arcs, points): (Vec<_>, _) = (curve.arcs().collect(), sampled(piece, 20_000));
            for &point in points.iter().step_by(50) {
                assert!(
                    arcs.iter().any(|arc| arc.distance_to(point) < 1e-4),
                    "{piece:?}"
                );
            }
            let length: f64 = points
                .windows(2)
                .map(|pair| pair[0].distance(pair[1]))
                .sum();
            assert!((length - piece.length()).abs() < 1e-5, "{piece:?}");
            assert!(
                arcs[arcs.len() - 1].end.at.distance(curve.end.at) < 1e-9,
                "{piece:?}"
            );
            let back = curve.reversed();
            assert!(back.end.at.length() < 1e-9, "{piece:?}");
        }
    }
}

#[test]
fn a_square_corner_keeps_the_gap_at_its_tip() {
    let turn = [straight(50.0), Piece::Corner(90.0), straight(50.0)];
    let boxed = |off: f64| alone(metal(), &turn).device(rect(55.0 + off, -30.0, 80.0, -5.0 - off));
    boxed(1.42).is_legal();
    boxed(1.4).is_refused("its corner at (50, 0) comes within 1.9799 of device 'd2'");
    boxed(-0.01).is_refused("its corner at (50, 0) runs into device 'd2'");

    let back = [straight(30.0), Piece::Corner(90.0), straight(30.0)];
    let facing = |off: f64| alone(metal(), &turn).net((90.0 + off, -10.0 - off, 180.0), &back);
    facing(1.42).is_legal();
    facing(1.4).is_refused("comes within 1.9799 of net 'n1'");

    let outer = [straight(62.0), Piece::Corner(90.0), straight(62.0)];
    let nested = alone(metal(), &turn).net((0.0, -12.0, 0.0), &outer);
    let score = check(&nested.chip, &nested.routing).unwrap();
    assert_eq!(
        (
            score.nets[0].length,
            score.nets[0].turned,
            score.nets[0].bends
        ),
        (100.0, 90.0, 1)
    );
}

#[test]
fn a_square_corner_joins_two_straights_outside_the_devices() {
    let (left, right) = (Piece::Corner(90.0), Piece::Corner(-90.0));
    alone(
        metal(),
        &[straight(20.0), left, straight(1.0), right, straight(20.0)],
    )
    .is_legal();
    alone(metal(), &[straight(4.9), left, straight(20.0)])
        .is_refused("less than 5 from the end of a lead");
    alone(metal(), &[straight(20.0), left]).is_refused("less than 5 from the end of a lead");
    alone(metal(), &[straight(20.0), left, right, straight(20.0)])
        .is_refused("no straight after it");
    alone(
        metal(),
        &[straight(40.0), left, straight(11.0), left, straight(30.0)],
    )
    .is_refused("itself");
    alone(
        metal(),
        &[straight(20.0), Piece::Corner(45.0), straight(20.0)],
    )
    .is_refused("is no square corner");
}

#[test]
fn a_fixed_net_keeps_its_route_and_no_other_rule() {
    let old = [straight(50.0), arc(1.0, 30.0), straight(20.0)];
    let fixed = || {
        alone(kit(), &old)
            .fixed()
            .device(rect(5.0, -5.0, 10.0, 5.0))
    };
    fixed()
        .net((0.0, 0.3, 0.0), &[straight(20.0)])
        .fixed()
        .is_legal();
    fixed()
        .net((30.0, -25.0, 90.0), &[straight(50.0)])
        .is_legal();
    fixed()
        .net((20.0, 1.1, 0.0), &[straight(20.0)])
        .is_refused("within 0.6 of net 'n1'");
    let mut moved = fixed();
    moved.routing.routes[0].splice(..1, [straight(25.0); 2]);
    moved.is_refused("is fixed, but has other pieces");
}

#[test]
fn only_the_lead_of_a_slanted_port_may_run_off_the_axes() {
    let slanted = |pieces: &[Piece]| Drawn::new(manhattan()).net((0.0, 0.0, 15.0), pieces);
    slanted(&[
        straight(20.0),
        arc(10.0, -15.0),
        straight(20.0),
        arc(10.0, 40.0),
        straight(5.0),
    ])
    .is_legal();
    let again = [
        arc(10.0, -15.0),
        arc(10.0, 15.0),
        straight(20.0),
        arc(10.0, -15.0),
    ];
    slanted(&again).is_refused("runs at 15 degrees");
}

#[test]
fn a_wire_neither_crosses_nor_retraces_itself_however_wide_the_gap() {
    let (left, right) = (Piece::Corner(90.0), Piece::Corner(-90.0));
    let thin = Rules {
        width: 0.5,
        gap: 20.0,
        ..metal()
    };
    let curl = |side| {
        [
            straight(70.0),
            left,
            straight(side),
            left,
            straight(side),
            left,
            straight(70.0),
        ]
    };
    alone(thin, &curl(2.0)).is_refused("turns back after 2, and must keep 20.5");
    alone(thin, &curl(20.5)).is_refused("runs into itself");
    alone(thin, &curl(20.5)[..5]).is_legal();
    let spur = [
        straight(40.0),
        left,
        straight(4.9),
        right,
        straight(1e-9),
        right,
        straight(4.9),
        left,
        straight(40.0),
    ];
    alone(metal(), &spur).is_refused("turns back after 0");
}

#[test]
fn without_a_gap_two_corners_may_touch_but_not_overlap() {
    let turn = [straight(40.0), Piece::Corner(-90.0), straight(40.0)];
    let facing = |off: f64| {
        alone(
            Rules {
                gap: 0.0,
                ..metal()
            },
            &turn,
        )
        .net((80.0 + off, off, 180.0), &turn)
    };
    facing(10.0).is_legal();
    facing(9.0).is_refused("its corner at (40, 0) runs into net 'n1'");
}

#[test]
fn near_ports_stay_near_only_as_far_as_both_must_run_straight() {
    let drawn = |straights: [f64; 2]| {
        let mut drawn = Drawn::usual()
            .device(rect(-10.0, -5.0, 0.0, 5.0))
            .net_from(0, (0.0, 0.0, 0.0), &[straight(90.0)])
            .net_from(
                0,
                (0.0, 0.6, 0.0),
                &[straight(60.0), arc(5.0, 90.0), straight(20.0)],
            );
        for (net, length) in drawn.chip.nets.iter_mut().zip(straights) {
            net.source.straight = length;
        }
        drawn
    };
    drawn([60.0, 60.0]).is_legal();
    drawn([60.0, 0.0]).is_refused("within 0.1 of net 'n1'");
    drawn([0.0, 60.0]).is_refused("within 0.1 of net 'n1'");
}

#[test]
fn a_steep_s_bend_has_one_true_length_for_every_rule() {
    for (ahead, aside) in [
        (30.0, 4.0),
        (100.0, 500.0),
        (450.0, 10_000.0),
        (1200.0, 100_000.0),
    ] {
        let piece = Piece::SBend { ahead, aside };
        let points = sampled(piece, 400_000);
        let length: f64 = points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        assert!((piece.length() - length).abs() < 1e-5, "{piece:?}");
    }
    let there_and_back = [10_000.0, -10_000.0].map(|aside| Piece::SBend {
        ahead: 450.0,
        aside,
    });
    let detour = 2.0 * there_and_back[0].length() - 900.0;
    let drawn = |limit| {
        let rules = Rules {
            radius: 5.0,
            s_bends: true,
            max_detour: Some(limit),
            ..manhattan()
        };
        let mut drawn = alone(rules, &there_and_back);
        drawn.chip.die = rect(0.0, 0.0, 900.0, 10_001.0);
        drawn
    };
    drawn(detour - 0.0019).is_legal();
    drawn(detour - 0.0021).is_refused("max_detour");
}

use fastrand::Rng;

use crate::chip::bound::lower_bound;
use crate::chip::builder::Builder;
use crate::chip::check::{check, longest_near_run};
use crate::chip::generate::ChipLayout;
use crate::chip::loss::Score;
use crate::chip::parts::{ChipCrossSection, ChipDevice, ChipNet, ChipPort};
use crate::chip::solver::layout::{Findings, Layout};
use crate::chip::solver::route::Route;
use crate::chip::solver::solve;
use crate::chip::solver::task::Task;
use crate::chip::solver::testing::{End, chip, generated, reversal};
use crate::chip::{Curve, Instance, Piece, Point, Rect, Routing, Rules, Unroutable};
use crate::run::{Settings, Silent};

fn manhattan() -> Rules {
    Rules {
        angles: 90,
        radius: 10.0,
        separation: Some(3.0),
        ..Rules::default()
    }
}

fn euler() -> Rules {
    Rules {
        euler: 0.5,
        s_bends: true,
        ..manhattan()
    }
}

fn metal() -> Rules {
    Rules {
        corners: true,
        width: 4.0,
        gap: 2.0,
        separation: None,
        ..manhattan()
    }
}

/// `chip`, built again after a change to its parts.
fn changed(
    chip: &Instance,
    change: impl FnOnce(&mut Vec<ChipDevice>, &mut Vec<ChipNet>),
) -> Instance {
    let mut devices = chip.devices.iter().map(|device| device.to_part()).collect();
    let mut nets = chip.nets.iter().map(|net| net.to_part(chip)).collect();
    change(&mut devices, &mut nets);
    let mut builder = Builder::new(chip.die, chip.rules).unwrap();
    devices
        .iter()
        .for_each(|device| builder.add_device(device).unwrap());
    nets.iter().for_each(|net| builder.add_net(net).unwrap());
    builder.finish()
}

fn first_routing(chip: &Instance) -> Result<Routing, Unroutable> {
    let settings = Settings {
        heuristic_only: true,
        ..Settings::default()
    };
    Ok(solve(chip, &[], &settings, &Silent)?.solution)
}

/// The first routing, on which the checker, the layout and the bound must agree.
fn routed(chip: &Instance) -> (Routing, Score) {
    let routing = first_routing(chip).unwrap_or_else(|miss| panic!("{}", miss.describe(chip)));
    let score = check(chip, &routing).unwrap();
    assert!(lower_bound(chip) <= score.objective(chip));
    let task = Task::new(chip);
    let layout = Layout::of(&task, &task.routes_of(&routing));
    for net in 0..chip.nets.len() {
        assert!(
            layout.conflicts(net).is_empty(),
            "net {net}: {:?} on {:?}",
            layout.conflicts(net),
            routing.route(net)
        );
        assert_eq!(layout.crossing_count(net), score.nets[net].crossings);
    }
    (routing, score)
}

/// Nets between devices that are mere points, on a die of 1000 by 1000.
fn between_points(rules: Rules, nets: &[[(f64, f64, f64); 2]]) -> Instance {
    let boxes: Vec<_> = nets
        .as_flattened()
        .iter()
        .map(|&(x, y, _)| [x, y, x, y])
        .collect();
    let end = |device: usize| -> End {
        let (x, y, heading) = nets.as_flattened()[device];
        (device, x, y, heading)
    };
    let ends: Vec<_> = (0..nets.len())
        .map(|net| [end(2 * net), end(2 * net + 1)])
        .collect();
    chip(rules, [1000.0; 2], &boxes, &ends)
}

fn rightmost(chip: &Instance, routing: &Routing, net: usize) -> f64 {
    let curves = Curve::chain(chip.nets[net].source.pose, routing.route(net));
    curves
        .map(|curve| curve.bounds().high.x)
        .fold(0.0, f64::max)
}

fn generated_chips(rules: Rules, count: u64) -> impl Iterator<Item = Instance> {
    use ChipLayout::{FanOut, Loops, Mesh, Permutation, Scatter, Shuffle, Slot, UTurn};
    let layouts = [
        FanOut,
        UTurn,
        Slot,
        Mesh,
        Scatter,
        Loops,
        Shuffle,
        Permutation,
    ];
    let layouts = &layouts[..if rules.corners { 4 } else { 8 }];
    let arcs = super::with_arcs(rules);
    let plain = Rules {
        radius: arcs.radius.max(5.0),
        crossing: rules.crossing,
        ..arcs
    };
    let chips: Vec<_> = (0..count)
        .map(|seed| {
            let chip = generated(
                layouts[seed as usize % layouts.len()],
                6 + seed as usize % 11,
                plain,
                seed,
            );
            Instance {
                rules: Rules {
                    crossing: chip.rules.crossing,
                    ..rules
                },
                ..chip
            }
        })
        .collect();
    chips.into_iter()
}

#[test]
fn generated_chips_are_routed_with_the_bends_that_their_rules_ask_for() {
    let all = [
        euler(),
        Rules {
            euler: 1.0,
            ..manhattan()
        },
        Rules {
            s_bends: true,
            ..manhattan()
        },
        metal(),
    ];
    for rules in all {
        let routes = generated_chips(rules, 24).flat_map(|chip| routed(&chip).0.routes);
        let pieces: Vec<_> = routes.flatten().collect();
        assert!(pieces.contains(&rules.turn(90.0)));
        assert_eq!(
            pieces
                .iter()
                .any(|piece| matches!(piece, Piece::SBend { .. })),
            rules.s_bends
        );
    }
}

#[test]
fn what_a_layout_allows_the_checker_allows() {
    let (mut rng, mut verdicts) = (Rng::with_seed(4), [0; 2]);
    for chip in [euler(), metal()]
        .into_iter()
        .flat_map(|rules| generated_chips(rules, 8))
    {
        let (routing, task) = (routed(&chip).0, Task::new(&chip));
        let mut layout = Layout::of(&task, &task.routes_of(&routing));
        for _ in 0..100 {
            // Moves whatever lies between two straights that head the same way, or against each other.
            let (net, mut moved) = (rng.usize(..chip.nets.len()), routing.clone());
            let (start, pieces) = (chip.nets[net].source.pose, &mut moved.routes[net]);
            let curves: Vec<_> = Curve::chain(start, pieces).collect();
            let places = [(); 2].map(|()| rng.usize(..curves.len()));
            let [first, second] = places.map(|place| curves[place]);
            let (shift, along) = (
                40.0 * (rng.f64() - 0.5) * rng.f64(),
                first.direction.dot(second.direction),
            );
            let lengths = [first.length() + shift, second.length() - along * shift];
            let are_straight = first.piece.is_straight() && second.piece.is_straight();
            if places[0] == places[1]
                || !are_straight
                || along.abs() < 1.0
                || lengths.iter().any(|&length| length < 0.01)
            {
                continue;
            }
            [pieces[places[0]], pieces[places[1]]] = lengths.map(Piece::Straight);
            let (old, changed) = layout.lay(net, Route::of(start, pieces));
            let is_legal = layout.is_legal(net, changed, &mut Findings::default());
            assert!(
                !is_legal || check(&chip, &moved).is_ok(),
                "{:?}",
                check(&chip, &moved).err()
            );
            verdicts[usize::from(is_legal)] += 1;
            layout.lay(net, old);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn wires_from_ports_that_lie_back_to_back_nest_on_their_way_to_the_pads() {
    let rules = Rules {
        width: 10.0,
        ..metal()
    };
    for count in [3, 8, 12] {
        let (mut boxes, mut nets) = (Vec::new(), Vec::new());
        for heater in 0..count {
            let (device, x) = (boxes.len(), 1000.0 + 120.0 * f64::from(heater));
            boxes.push([x, 398.0, x + 11.0, 402.0]);
            for source in [(device, x, 400.0, 180.0), (device, x + 11.0, 400.0, 0.0)] {
                let x = 520.0 + 150.0 * nets.len() as f64;
                nets.push([source, (boxes.len(), x, 750.0, 270.0)]);
                boxes.push([x - 50.0, 750.0, x + 50.0, 850.0]);
            }
        }
        let (_, score) = routed(&chip(rules, [5000.0, 1300.0], &boxes, &nets));
        let corners: usize = score.nets.iter().map(|net| net.bends).sum();
        assert!(corners <= 3 * nets.len(), "{count}: {corners}");
    }
}

#[test]
fn a_step_of_any_height_is_one_s_bend_or_two_quarter_turns() {
    for p in [0.0, 0.2, 0.5, 1.0] {
        for height in [0.001, 0.3, 5.0, 12.0, 17.0, 19.99, 20.0, 25.0] {
            let ends = [(100.0, 100.0, 0.0), (140.0, 100.0 + height, 180.0)];
            let (routing, _) = routed(&between_points(
                Rules {
                    euler: p,
                    ..euler()
                },
                &[ends],
            ));
            let bends = routing.route(0).iter().filter(|piece| !piece.is_straight());
            assert_eq!(
                bends.count(),
                if height < 20.0 { 1 } else { 2 },
                "{p} {height}"
            );
        }
    }
}

#[test]
fn a_net_leaves_a_port_deep_in_a_concave_device_by_its_mouth() {
    let open = between_points(
        manhattan(),
        &[[(200.0, 250.0, 180.0), (50.0, 250.0, 180.0)]],
    );
    let chip = changed(&open, |devices, _| {
        devices[0] = ChipDevice::new("d0", (100.0, 100.0), (300.0, 300.0), 0.1);
        devices[0].boxes = vec![
            (100.0, 100.0, 120.0, 400.0),
            (120.0, 100.0, 400.0, 120.0),
            (120.0, 380.0, 400.0, 400.0),
            (190.0, 245.0, 220.0, 255.0),
        ];
    });
    assert_eq!(chip.nets[0].source.depth, 10.0);
    let (routing, _) = routed(&chip);
    assert!(rightmost(&chip, &routing, 0) > 400.0);
}

#[test]
fn devices_of_random_boxes_are_routed_round() {
    let mut rng = Rng::with_seed(1);
    for angles in [0, 45, 90] {
        for chip in generated_chips(
            Rules {
                angles,
                ..manhattan()
            },
            6,
        )
        .skip(3)
        {
            routed(&changed(&chip, |devices, _| {
                for device in devices.iter_mut() {
                    let ((x, y), (width, height)) = (device.corner, device.size);
                    let [across, up] = [x + width * rng.f64(), y + height * rng.f64()];
                    device.boxes = vec![(x, y, across, up), (across, up, x + width, y + height)];
                }
                for port in chip.nets.iter().flat_map(|net| net.ports()) {
                    let Rect { low, high } = port.lead().bounds();
                    devices[port.device]
                        .boxes
                        .push((low.x, low.y, high.x, high.y));
                }
            }));
        }
    }
}

#[test]
fn nets_keep_their_straights_and_pass_their_waypoints() {
    for rules in [manhattan(), euler(), metal(), Rules::default()] {
        let ends = |k: f64| [(100.0, 500.0 + 8.0 * k, 0.0), (100.0, 300.0 - 8.0 * k, 0.0)];
        let free = between_points(rules, &[0.0, 1.0, 2.0].map(ends));
        let led = changed(&free, |_, nets| nets[0].source.straight = 80.0);
        let reach = rightmost(&led, &routed(&led).0, 0);
        assert!((180.0..=190.0).contains(&reach), "{reach}");
        let guided = changed(&free, |_, nets| {
            for (net, k) in nets.iter_mut().zip([0.0, 1.0, 2.0]) {
                net.waypoints = vec![(400.0 + 8.0 * k, 400.0, 270.0)];
            }
        });
        let (routing, score) = routed(&guided);
        assert!((rightmost(&guided, &routing, 2) - 416.0).abs() < 0.01);
        assert!(rules.angles == 0 || score.nets.iter().all(|net| net.bends == 2));
    }
}

#[test]
fn a_waypoint_may_lie_between_two_bends_that_touch() {
    for rules in [manhattan(), euler()] {
        let free = between_points(rules, &[[(100.0, 100.0, 0.0), (500.0, 120.0, 180.0)]]);
        let chip = changed(&free, |_, nets| {
            nets[0].waypoints = vec![(400.0, 110.0, 90.0)]
        });
        assert_eq!(routed(&chip).1.nets[0].bends, 2);
    }
}

#[test]
fn narrow_nets_keep_their_separation_beside_a_net_with_a_wide_gap() {
    let ends = |y: f64| [(100.0, y, 0.0), (900.0, y, 180.0)];
    let chip = changed(
        &between_points(manhattan(), &[100.0, 130.0, 800.0].map(ends)),
        |devices, nets| {
            devices.push(ChipDevice::new("wall", (300.0, 0.0), (400.0, 300.0), 0.0));
            nets[2].cross_section = Some(ChipCrossSection {
                gap: Some(5.0),
                ..ChipCrossSection::new("rib")
            });
        },
    );
    assert_eq!(longest_near_run(&chip, &routed(&chip).0), None);
}

#[test]
fn ports_of_any_heading_are_joined() {
    let mut rng = Rng::with_seed(2);
    for rules in [
        manhattan(),
        euler(),
        Rules::default(),
        Rules {
            angles: 45,
            ..Rules::default()
        },
    ] {
        for _ in 0..10 {
            let mut port = |x: f64, y: f64| (x, y + 50.0 * rng.f64(), 360.0 * rng.f64());
            let nets = [200.0, 400.0, 600.0].map(|y| [port(200.0, y), port(600.0, 800.0 - y)]);
            let chip = between_points(rules, &nets);
            routed(&changed(&chip, |_, nets| nets[0].target.straight = 20.0));
        }
    }
}

#[test]
fn a_row_of_near_slanted_ports_turns_as_a_bundle() {
    for rules in [
        euler(),
        Rules {
            radius: 10.0,
            ..Rules::default()
        },
    ] {
        for heading in (10..360).step_by(35).map(f64::from) {
            let port = |k: f64| {
                let at = Point::new(300.0, 500.0) + Point::unit(heading).left() * (1.25 * k);
                [
                    (0, at.x, at.y, heading),
                    (1, 800.0, 500.0 + 10.0 * k, 180.0),
                ]
            };
            let boxes = [[296.0, 496.0, 304.0, 504.0], [800.0, 450.0, 850.0, 550.0]];
            let (_, score) = routed(&chip(
                rules,
                [1000.0; 2],
                &boxes,
                &[-1.0, 0.0, 1.0].map(port),
            ));
            assert_eq!(score.crossings(), 0, "{heading}");
        }
    }
}

#[test]
fn slanted_ports_that_face_each_other_get_one_straight() {
    let far = Point::new(100.0, 100.0) + Point::unit(30.0) * 200.0;
    let chip = between_points(
        Rules::default(),
        &[[(100.0, 100.0, 30.0), (far.x, far.y, 210.0)]],
    );
    assert_eq!(routed(&chip).1.nets[0].bends, 0);
}

fn cross_section(name: &str, width: f64, radius: f64) -> Option<ChipCrossSection> {
    Some(ChipCrossSection {
        width: Some(width),
        radius: Some(radius),
        ..ChipCrossSection::new(name)
    })
}

#[test]
fn each_net_turns_at_its_own_radius() {
    let mut rng = Rng::with_seed(3);
    for rules in [
        manhattan(),
        euler(),
        Rules {
            radius: 10.0,
            ..Rules::default()
        },
    ] {
        let mut radii = Vec::new();
        for chip in generated_chips(rules, 20)
            .enumerate()
            .filter(|(seed, _)| seed % 8 != 2 && seed % 8 != 7)
        {
            let chip = changed(&chip.1, |_, nets| {
                for net in nets {
                    net.cross_section =
                        cross_section("strip", 0.45, if rng.bool() { 10.0 } else { 7.0 });
                }
            });
            radii.extend(
                routed(&chip)
                    .0
                    .routes
                    .concat()
                    .into_iter()
                    .filter_map(Piece::radius),
            );
        }
        assert!(radii.contains(&7.0) && radii.contains(&10.0));
    }
}

#[test]
fn nets_that_may_not_cross_go_round_each_other() {
    let nets = [
        [(300.0, 500.0, 0.0), (700.0, 500.0, 180.0)],
        [(500.0, 300.0, 90.0), (500.0, 700.0, 270.0)],
    ];
    for angles in [0, 90] {
        let rules = Rules {
            angles,
            crossing_db: 0.0,
            ..manhattan()
        };
        let alike = between_points(rules, &nets);
        assert_eq!(routed(&alike).1.crossings(), 1);
        let unlike = changed(&alike, |_, nets| {
            nets[0].cross_section = cross_section("rib", 1.0, 20.0)
        });
        assert_eq!(routed(&unlike).1.crossings(), 0);
        assert_eq!(
            routed(&between_points(
                Rules {
                    crossing: 0.0,
                    ..rules
                },
                &nets
            ))
            .1
            .crossings(),
            0
        );
    }
    assert_eq!(routed(&between_points(metal(), &nets)).1.crossings(), 0);
    assert!(!first_routing(&reversal(2, metal())).unwrap_err().proved);
}

#[test]
fn new_nets_cross_fixed_ones_on_their_straights() {
    for rules in [manhattan(), euler()] {
        for count in 2..6 {
            let chip = reversal(count, rules);
            let earlier = routed(&changed(&chip, |_, nets| nets.truncate(1)))
                .0
                .routes
                .remove(0);
            let (routing, score) = routed(&changed(&chip, |_, nets| {
                nets[0].route = Some(earlier.clone())
            }));
            assert_eq!(routing.route(0), earlier);
            assert_eq!(score.nets[0].crossings, count - 1);
        }
    }
}

#[test]
fn a_fixed_net_may_break_the_rules_that_others_keep() {
    for rules in [manhattan(), Rules::default()] {
        let free = between_points(rules, &[[(500.0, 300.0, 90.0), (500.0, 700.0, 270.0)]]);
        let chip = changed(&free, |devices, nets| {
            devices.push(ChipDevice::new("under", (450.0, 490.0), (70.0, 20.0), 0.0));
            let port = |name, x, heading| ChipPort::new("under", name, (x, 500.0), heading);
            nets.push(ChipNet::new(
                "old",
                port("a", 0.0, 0.0),
                port("b", 1000.0, 180.0),
            ));
            nets[1].route = Some(vec![Piece::Straight(1000.0)]);
        });
        let (routing, score) = routed(&chip);
        assert_eq!(score.crossings(), 1);
        let under = Rect::spanning(Point::new(450.0, 490.0), Point::new(520.0, 510.0));
        let mut curves = Curve::chain(chip.nets[0].source.pose, routing.route(0));
        assert!(curves.all(|curve| curve.approach_rect(&under).distance > 0.9));
    }
}

#[test]
fn a_search_keeps_the_bound_true_and_the_best_warm_start() {
    let chip = changed(&reversal(4, euler()), |_, nets| {
        nets[1].source.straight = 30.0
    });
    let first = routed(&chip).0;
    let settings = Settings {
        effort: Some(2),
        ..Settings::default()
    };
    let searched = solve(&chip, &[Routing::default()], &settings, &Silent).unwrap();
    let objective = |routing| check(&chip, routing).unwrap().objective(&chip);
    assert!(searched.lower_bound <= objective(&searched.solution));
    assert!(objective(&searched.solution) <= objective(&first));
    assert!(searched.notes[0].starts_with("A warm start was not used"));

    // The solver puts no crossing on a required straight, but the rules allow one.
    let nets = [
        [(0.0, 500.0, 0.0), (1000.0, 500.0, 180.0)],
        [(500.0, 0.0, 90.0), (500.0, 1000.0, 270.0)],
    ];
    let walled = changed(&between_points(manhattan(), &nets), |_, nets| {
        nets[0].source.straight = 999.0
    });
    assert!(!first_routing(&walled).unwrap_err().proved);
    let start = Routing {
        routes: vec![vec![Piece::Straight(1000.0)]; 2],
    };
    let kept = solve(&walled, std::slice::from_ref(&start), &settings, &Silent).unwrap();
    assert_eq!(kept.solution, start);
}

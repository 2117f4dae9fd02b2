//! A plain chip that stands for one which the two flows can't route as it is. Every routing of the plain
//! chip is *lifted* to one of the original, which the checker then judges.
//!
//! | The original has | The plain chip has | Module |
//! |---|---|---|
//! | A required straight, or a slanted port | The straight and a bend to an axis, as boxes of the device | `guidance`, `slants` |
//! | A waypoint | A device of no length, with a net on either side | `guidance` |
//! | A fixed net | Boxes, and a fixed straight wherever a crossing could fit | `fixed` |
//! | Euler bends, S-bends or corners | Arcs with the same ends | `bends` |
//!
//! The plain chip allows less than the original, so nothing that is proved of it holds for that.

mod bends;
mod fixed;
mod guidance;
mod slants;

use std::collections::BTreeSet;

pub(super) use self::bends::redraw;
use super::route::Route;
use crate::chip::check::{Violation, check};
use crate::chip::geometry::Square;
use crate::chip::instance::Device;
use crate::chip::{
    Curve, Instance, Net, Piece, Point, Port, Pose, Rect, Routing, Rules, Shape, Unroutable,
};
use crate::text::quoted;

/// A bend is covered by a box for each so many degrees, and a slanted straight by at most so many boxes.
const COVER_TURN: f64 = 15.0;
const MOST_COVERS: f64 = 64.0;

/// A part of an original net.
enum Leg {
    Given(Vec<Piece>),
    /// A net of the plain chip.
    Routed(usize),
}

pub(super) struct Reduction {
    pub original: Instance,
    /// For each original net, from its source.
    legs: Vec<Vec<Leg>>,
    /// The original net of each net of the plain chip, and of each device that it has beyond the original's.
    net_origins: Vec<usize>,
    device_origins: Vec<usize>,
}

/// A reduction in the making.
struct Reducer<'a> {
    original: &'a Instance,
    plain: Instance,
    net_origins: Vec<usize>,
    device_origins: Vec<usize>,
}

impl Reduction {
    /// The plain chip and how it stands for `chip`, unless that is plain itself.
    pub fn of(chip: &Instance) -> Option<(Instance, Self)> {
        let is_plain = |net: &Net| {
            !net.is_fixed()
                && net.waypoints.is_empty()
                && !net.ports().into_iter().any(guidance::needs_extension)
        };
        if chip.rules.has_only_arcs() && chip.nets.iter().all(is_plain) {
            return None;
        }
        let mut plain = Instance {
            nets: Vec::new(),
            ..chip.clone()
        };
        let sections = plain
            .cross_sections
            .iter_mut()
            .map(|section| &mut section.rules);
        sections
            .chain([&mut plain.rules])
            .for_each(|rules| *rules = with_arcs(*rules));
        let mut reducer = Reducer {
            original: chip,
            plain,
            net_origins: Vec::new(),
            device_origins: Vec::new(),
        };
        let leads = slants::leads(chip);
        let legs = (0..chip.nets.len()).map(|net| match &chip.nets[net].fixed {
            Some(route) => vec![Leg::Given(route.clone())],
            None => reducer.add_legs(net, leads[net]),
        });
        let legs = legs.collect();
        reducer.add_fixed_nets();
        let Reducer {
            mut plain,
            net_origins,
            device_origins,
            ..
        } = reducer;
        (0..plain.nets.len()).for_each(|net| plain.measure_leads(net));
        Some((
            plain,
            Self {
                original: chip.clone(),
                legs,
                net_origins,
                device_origins,
            },
        ))
    }

    pub fn lift(&self, routing: &Routing) -> Routing {
        let routes = (0..self.legs.len()).map(|net| self.lift_route(net, routing));
        Routing {
            routes: routes.collect(),
        }
    }

    fn lift_route(&self, net: usize, routing: &Routing) -> Vec<Piece> {
        let (ends, mut pieces) = (&self.original.nets[net], Vec::new());
        for leg in &self.legs[net] {
            pieces.extend(match leg {
                Leg::Given(given) => given.as_slice(),
                Leg::Routed(leg) => routing.route(*leg),
            });
        }
        match ends.is_fixed() {
            true => pieces,
            false => redraw(self.original.rules_of(net), ends.source.pose, &pieces),
        }
    }

    /// What the checker finds in a `routing` of the `plain` chip once it is lifted. Each names the leg
    /// of the net at fault that is nearest to it.
    pub fn faults(&self, plain: &Instance, routing: &Routing) -> Vec<Violation> {
        let violations = check(&self.original, &self.lift(routing))
            .err()
            .unwrap_or_default();
        let blame = |violation: Violation| {
            let distance = |&leg: &usize| {
                let start = plain.nets[leg].source.pose;
                let distances = Curve::chain(start, routing.route(leg))
                    .map(|curve| curve.distance_to(violation.at));
                distances.fold(start.at.distance(violation.at), f64::min)
            };
            let legs = violation.nets.iter().flat_map(|&net| self.routed_legs(net));
            let nearest = legs.min_by(|a, b| distance(a).total_cmp(&distance(b)));
            // Only the first net's name goes before the message.
            let message = match nearest.map(|leg| self.net_origins[leg]) == Some(violation.nets[0])
            {
                true => violation.message.clone(),
                false => format!(
                    "has no route but one with which net {} {}",
                    quoted(&self.original.nets[violation.nets[0]].name),
                    violation.message
                ),
            };
            Violation {
                nets: vec![nearest.unwrap_or(0)],
                at: violation.at,
                message,
            }
        };
        violations.into_iter().map(blame).collect()
    }

    fn routed_legs(&self, net: usize) -> impl Iterator<Item = usize> {
        self.legs[net].iter().filter_map(|leg| match leg {
            Leg::Routed(leg) => Some(*leg),
            Leg::Given(_) => None,
        })
    }

    pub fn lift_unroutable(&self, mut unroutable: Unroutable) -> Unroutable {
        let devices = self.original.devices.len();
        for blockage in &mut unroutable.blockages {
            let net = self.net_origins[blockage.net];
            let nets = blockage.nets.iter().map(|&net| self.net_origins[net]);
            let added = blockage
                .devices
                .iter()
                .filter_map(|device| device.checked_sub(devices));
            let nets = nets.chain(added.map(|device| self.device_origins[device]));
            blockage.nets = Vec::from_iter(BTreeSet::from_iter(nets.filter(|&other| other != net)));
            blockage.devices.retain(|&device| device < devices);
            blockage.net = net;
        }
        unroutable.blockages.sort_by_key(|blockage| blockage.net);
        let partial = &unroutable.partial;
        let route = |net| match self
            .routed_legs(net)
            .any(|leg| partial.route(leg).is_empty())
        {
            true => Vec::new(),
            false => self.lift_route(net, partial),
        };
        let partial = Routing {
            routes: (0..self.legs.len()).map(route).collect(),
        };
        Unroutable {
            proved: false,
            partial,
            ..unroutable
        }
    }
}

fn with_arcs(rules: Rules) -> Rules {
    Rules {
        radius: rules.turning_radius(),
        crossing: if rules.corners { 0.0 } else { rules.crossing },
        euler: 0.0,
        s_bends: false,
        corners: false,
        ..rules
    }
}

impl Reducer<'_> {
    /// Adds a device that stands for a part of the original `net`, and returns its place.
    fn add_device(&mut self, net: usize, boxes: &[Rect]) -> usize {
        let mut shape = Shape::from(boxes[0]);
        boxes[1..].iter().for_each(|&rect| shape.add(rect));
        let name = self.original.nets[net].name.clone();
        self.plain.devices.push(Device {
            name,
            shape,
            loss: 0.0,
        });
        self.device_origins.push(net);
        self.plain.devices.len() - 1
    }

    /// The same for a net between two ports.
    fn add_net(&mut self, net: usize, source: Port, target: Port) -> usize {
        let original = &self.original.nets[net];
        self.plain.nets.push(Net {
            cross_section: original.cross_section,
            max_detour: original.max_detour,
            ..Net::new(&original.name, source, target)
        });
        self.net_origins.push(net);
        self.plain.nets.len() - 1
    }
}

fn port_on(device: usize, name: String, pose: Pose) -> Port {
    Port {
        device,
        name,
        pose,
        depth: 0.0,
        straight: 0.0,
    }
}

/// A box that covers the end of a waveguide, from which others keep the gap on all sides.
fn cover_end(at: Point, width: f64) -> Rect {
    Rect::spanning(at, at).grown(width / 2.0)
}

/// Boxes that cover a waveguide of this `width` along `curve`. Along an axis, one does so exactly.
fn cover(curve: Curve, width: f64) -> Vec<Rect> {
    /// The places at which each box is measured.
    const SAMPLES: u32 = 4;
    if curve.piece.is_corner() {
        return vec![Square::new(curve.start, width).bounds()];
    }
    let step = curve.end.at - curve.start.at;
    let count = match curve.piece.is_straight() {
        true => (step.x.abs().min(step.y.abs()) / width).min(MOST_COVERS),
        false => curve.piece.turned() / COVER_TURN,
    };
    let count = (count.ceil() as u32).max(1);
    let arcs = Route {
        curves: curve.arcs().collect(),
    };
    let across = |sample: u32| {
        let pose = arcs.pose_at(curve.length() * f64::from(sample) / f64::from(SAMPLES * count));
        let left = pose.direction().left() * (width / 2.0);
        Rect::spanning(pose.at - left, pose.at + left)
    };
    let part = |part: u32| {
        let later = (SAMPLES * part + 1..=SAMPLES * (part + 1)).map(across);
        later.fold(across(SAMPLES * part), |all, rect| {
            all.including(rect.low).including(rect.high)
        })
    };
    (0..count).map(part).collect()
}

#[cfg(test)]
mod tests;

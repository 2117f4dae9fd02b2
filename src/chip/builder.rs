//! The one way to make a valid chip, for files and programs alike.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::geometry::{Curve, Piece, Point, Pose, Rect, Shape, off_multiple};
use super::instance::{CrossSection, Device, Instance, Net, Port};
use super::parts::{ChipCrossSection, ChipDevice, ChipNet, ChipPort};
use super::rules::Rules;
use super::tolerance::{ANGLE, LENGTH};
use crate::text::quoted;

pub(crate) const MAX_DEVICES: usize = 100_000;
pub(crate) const MAX_NETS: usize = 100_000;
const MAX_BOXES: usize = 1_000_000;
const MAX_CROSS_SECTIONS: usize = 1000;
/// GDSII holds nanometres in 32 bits.
pub(crate) const MAX_COORDINATE: f64 = 1e6;
/// A wafer.
pub(crate) const MAX_SIDE: f64 = 300_000.0;
pub(crate) const MAX_CROSSING: f64 = 1000.0;
/// Keeps any sum of losses within 64 bits, in millionths of a dB.
const LOSSES: RangeInclusive<f64> = 0.0..=1000.0;
/// A placement plus a size may pass the die's edge by rounding alone.
const OVERHANG: f64 = 1e-6;
/// Ports that are nearer than this are at one place.
const SAME_PLACE: f64 = 0.01;

/// A chip in the making. An error is the cause alone, to which a reader adds the line.
pub(crate) struct Builder {
    instance: Instance,
    devices: FxHashMap<String, usize>,
    boxes: usize,
    net_names: FxHashSet<String>,
    /// The net on each port that is in use.
    users: FxHashMap<(usize, String), usize>,
    /// The same, by the port's device and its place in steps of [`SAME_PLACE`].
    places: FxHashMap<(usize, i64, i64), usize>,
}

impl Builder {
    pub fn new(die: Rect, rules: Rules) -> Result<Self, String> {
        for (name, value) in rules.named() {
            value.map_or(Ok(()), |value| Rules::admit(name, value))?;
        }
        rules.admit_bends()?;
        for value in [die.low.x, die.low.y, die.high.x, die.high.y] {
            let range = -MAX_COORDINATE..=MAX_COORDINATE;
            require("a coordinate of the die", value, range)?;
        }
        require("the die's width", die.width(), 1.0..=MAX_SIDE)?;
        require("the die's height", die.height(), 1.0..=MAX_SIDE)?;
        Ok(Self {
            instance: Instance {
                die,
                rules,
                cross_sections: Vec::new(),
                devices: Vec::new(),
                nets: Vec::new(),
                matches: Vec::new(),
                objective: Default::default(),
            },
            devices: FxHashMap::default(),
            boxes: 0,
            net_names: FxHashSet::default(),
            users: FxHashMap::default(),
            places: FxHashMap::default(),
        })
    }

    pub fn add_device(&mut self, part: &ChipDevice) -> Result<(), String> {
        let (name, low, loss) = (&part.name, Point::from(part.corner), part.loss_db);
        let high = low + part.size.into();
        let outline = Rect { low, high };
        let (die, index) = (self.instance.die, self.instance.devices.len());
        let device = || format!("device {}", quoted(name));
        if index == MAX_DEVICES {
            return Err(format!("found more than {MAX_DEVICES} devices, the limit"));
        }
        admit_device(outline.width(), outline.height(), loss)
            .map_err(|cause| format!("{}: {cause}", device()))?;
        if ![outline.low, outline.high]
            .iter()
            .all(|&corner| self.on_die(corner))
        {
            return Err(format!(
                "{} reaches from {} to {}, outside the die from {} to {}",
                device(),
                outline.low,
                outline.high,
                die.low,
                die.high
            ));
        }
        if self.devices.insert(name.to_owned(), index).is_some() {
            return Err(format!("{} is defined twice", device()));
        }
        let shape = shape_of(part, outline).map_err(|cause| format!("{}: {cause}", device()))?;
        self.boxes += shape.boxes().len();
        if self.boxes > MAX_BOXES {
            return Err(format!("found more than {MAX_BOXES} boxes, the limit"));
        }
        let name = name.to_owned();
        self.instance.devices.push(Device { name, shape, loss });
        Ok(())
    }

    /// The place of the device with this name.
    pub fn device(&self, name: &str) -> Option<usize> {
        self.devices.get(name).copied()
    }

    /// A port for a net, whose depth is yet to be measured.
    pub fn port(&self, part: &ChipPort) -> Result<Port, String> {
        let (owner, name, at) = (&part.device, &part.name, Point::from(part.at));
        let device = self.device(owner).ok_or_else(|| {
            let (name, owner) = (quoted(name), quoted(owner));
            format!("port {name} is on {owner}, and there is no such device")
        })?;
        let port = || format!("port {}", quoted(&format!("{owner},{name}")));
        let of_port = |cause| format!("{}: {cause}", port());
        let heading = admit_heading(part.heading).map_err(of_port)?;
        require("a straight's length", part.straight, 0.0..=MAX_SIDE).map_err(of_port)?;
        if self.instance.rules.corners {
            on_axis(heading).map_err(|cause| of_port(cause + ", as the rule 'corners' is set"))?;
        }
        if !self.on_die(at) {
            return Err(format!("{} lies at {at}, outside the die", port()));
        }
        Ok(Port {
            device,
            name: name.clone(),
            pose: Pose::new(at, heading),
            depth: 0.0,
            straight: part.straight,
        })
    }

    pub fn add_net(&mut self, part: &ChipNet) -> Result<(), String> {
        let (name, index) = (part.name.as_str(), self.instance.nets.len());
        let mut net = Net::new(name, self.port(&part.source)?, self.port(&part.target)?);
        if index == MAX_NETS {
            return Err(format!("found more than {MAX_NETS} nets, the limit"));
        }
        if !self.net_names.insert(name.to_owned()) {
            return Err(format!("net {} is defined twice", quoted(name)));
        }
        for port in net.ports() {
            let [x, y] =
                [port.pose.at.x, port.pose.at.y].map(|at| (at / SAME_PLACE).round() as i64);
            let by_name = self.users.insert((port.device, port.name.clone()), index);
            let by_place = self.places.insert((port.device, x, y), index);
            let Some(user) = by_name.or(by_place) else {
                continue;
            };
            let user = self.instance.nets.get(user).map_or(name, |net| &net.name);
            let (port, user, name) = (
                quoted(&self.instance.port_name(port)),
                quoted(user),
                quoted(name),
            );
            return Err(match by_name {
                Some(_) if user == name => {
                    format!("port {port} is used twice, by both ends of net {name}")
                }
                Some(_) => format!("port {port} is used twice, by nets {user} and {name}"),
                None => format!("port {port} of net {name} lies on a port of net {user}"),
            });
        }
        self.complete(&mut net, part)
            .map_err(|cause| format!("net {}: {cause}", quoted(name)))?;
        self.instance.nets.push(net);
        self.instance.measure_leads(index);
        Ok(())
    }

    /// Gives `net` what `part` has beyond its ports.
    fn complete(&mut self, net: &mut Net, part: &ChipNet) -> Result<(), String> {
        let cross_section = part
            .cross_section
            .clone()
            .map(|part| self.cross_section(part));
        net.cross_section = cross_section.transpose()?;
        for &(x, y, heading) in &part.waypoints {
            let at = Point::new(x, y);
            if !self.on_die(at) {
                return Err(format!("its waypoint at {at} lies outside the die"));
            }
            let heading =
                on_axis(heading).map_err(|cause| format!("its waypoint at {at}: {cause}"))?;
            net.waypoints.push(Pose::new(at, heading));
        }
        if let Some(route) = &part.route {
            self.admit_route(net, route)?;
            net.fixed = Some(route.clone());
        }
        Ok(())
    }

    /// The place of a cross-section, which is added when a net first has it.
    fn cross_section(&mut self, mut part: ChipCrossSection) -> Result<usize, String> {
        let (known, name) = (&mut self.instance.cross_sections, quoted(&part.name));
        let mut rules = self.instance.rules;
        let of_it = |cause| format!("cross-section {name}: {cause}");
        for (rule, value) in part.named() {
            value
                .map_or(Ok(()), |value| rules.set(rule, value))
                .map_err(of_it)?;
        }
        rules.admit_bends().map_err(of_it)?;
        let is_namesake = |other: &CrossSection| other.part.name == part.name;
        let kind = known.iter().position(is_namesake).unwrap_or(known.len());
        let sizes = |rules: &Rules| (rules.width, rules.crossing);
        if known
            .get(kind)
            .is_some_and(|first| sizes(&first.rules) != sizes(&rules))
        {
            return Err(format!(
                "cross-section {name} has another width or crossing on an earlier net"
            ));
        } else if let Some(place) = known.iter().position(|other| other.part == part) {
            return Ok(place);
        } else if known.len() == MAX_CROSS_SECTIONS {
            return Err(format!(
                "found more than {MAX_CROSS_SECTIONS} cross-sections, the limit"
            ));
        }
        known.push(CrossSection { part, kind, rules });
        Ok(known.len() - 1)
    }

    /// A fixed route need keep no design rule, but it must lead from port to port on the die.
    fn admit_route(&self, net: &Net, route: &[Piece]) -> Result<(), String> {
        if !net.waypoints.is_empty() || net.ports().iter().any(|port| port.straight > 0.0) {
            return Err("it has a fixed route, and so can have no waypoints or straights".into());
        }
        let (die, mut end) = (self.instance.die.grown(LENGTH / 2.0), net.source.pose);
        for (&piece, number) in route.iter().zip(1..) {
            let fault = |cause| Err(format!("piece {number} of its route {cause}"));
            let has_size = piece.is_finite()
                && piece.radius().is_none_or(|radius| radius > 0.0)
                && piece.angle().abs() < 360.0;
            if let Some(flaw) = piece.flaw() {
                return fault(flaw);
            } else if !has_size
                || !(0.0..2.0 * (die.width() + die.height())).contains(&piece.length())
            {
                return fault("has a size that no piece on this die can have");
            }
            let curve = Curve::new(end, piece);
            if !curve
                .bounds()
                .corners()
                .iter()
                .all(|&corner| die.contains(corner))
            {
                return fault("leaves the die");
            }
            end = curve.end;
        }
        // Stricter than the checker, which must pass it.
        let goal = net.target.pose.reversed();
        match end.at.distance(goal.at) <= 0.95 * LENGTH
            && off_multiple(end.heading - goal.heading, 360.0) <= 0.95 * ANGLE
        {
            true => Ok(()),
            false => Err(format!(
                "its route ends at {} heading {}, expected {} heading {}",
                end.at,
                end.heading.rem_euclid(360.0),
                goal.at,
                goal.heading
            )),
        }
    }

    pub fn finish(self) -> Instance {
        self.instance
    }

    fn on_die(&self, point: Point) -> bool {
        self.instance.die.grown(OVERHANG).contains(point)
    }
}

fn shape_of(part: &ChipDevice, outline: Rect) -> Result<Shape, String> {
    let admit = |&(left, bottom, right, top): &(f64, f64, f64, f64)| {
        let (low, high) = (Point::new(left, bottom), Point::new(right, top));
        admit_box(Rect { low, high }, outline)
    };
    let boxes = part
        .boxes
        .iter()
        .map(admit)
        .collect::<Result<Vec<_>, _>>()?;
    Ok(match boxes.is_empty() {
        true => outline.into(),
        false => Shape::of(outline, boxes),
    })
}

impl Instance {
    /// Finds how deep the ports of `net` lie. A fixed net has no leads.
    pub(super) fn measure_leads(&mut self, net: usize) {
        let (clearance, net) = (self.clearance(net), &mut self.nets[net]);
        if !net.is_fixed() {
            for port in [&mut net.source, &mut net.target] {
                port.depth = port
                    .depth
                    .max(self.devices[port.device].shape.depth(port.pose, clearance));
            }
        }
    }
}

impl Rules {
    /// The rules that are true or false, which count as 1 and 0.
    pub(crate) const FLAGS: [&str; 2] = ["s_bends", "corners"];

    /// Every rule under its name in a file, with its value if it is set.
    pub(crate) fn named(&self) -> [(&'static str, Option<f64>); 13] {
        [
            ("width", Some(self.width)),
            ("radius", Some(self.radius)),
            ("gap", Some(self.gap)),
            ("crossing", Some(self.crossing)),
            ("angles", Some(self.angles.into())),
            ("db_per_cm", Some(self.db_per_cm)),
            ("bend_db", Some(self.bend_db)),
            ("crossing_db", Some(self.crossing_db)),
            ("max_detour", self.max_detour),
            ("separation", self.separation),
            ("euler", (self.euler != 0.0).then_some(self.euler)),
            ("s_bends", self.s_bends.then_some(1.0)),
            ("corners", self.corners.then_some(1.0)),
        ]
    }

    /// Sets the rule that a file calls `name`.
    pub(crate) fn set(&mut self, name: &str, value: f64) -> Result<(), String> {
        Self::admit(name, value)?;
        match name {
            "width" => self.width = value,
            "radius" => self.radius = value,
            "gap" => self.gap = value,
            "crossing" => self.crossing = value,
            "angles" => self.angles = value as u32,
            "db_per_cm" => self.db_per_cm = value,
            "bend_db" => self.bend_db = value,
            "crossing_db" => self.crossing_db = value,
            "max_detour" => self.max_detour = Some(value),
            "separation" => self.separation = Some(value),
            "euler" => self.euler = value,
            "s_bends" => self.s_bends = value != 0.0,
            "corners" => self.corners = value != 0.0,
            _ => return Err(format!("found {}, expected a rule", quoted(name))),
        }
        Ok(())
    }

    /// What is allowed, but hardly meant.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let least = self.least_crossing();
        let no_crossing = || {
            format!(
                "no nets can cross: a crossing's arms keep the gap only if its side is {least:.3} or more"
            )
        };
        let is_meant = self.crossing == 0.0 || self.corners;
        Vec::from_iter((self.crossing < least && !is_meant).then(no_crossing))
    }

    /// Whether the rules for bends agree. The inner edge of a bend needs a radius too.
    pub(crate) fn admit_bends(&self) -> Result<(), String> {
        let Self { width, radius, .. } = *self;
        if !self.has_only_arcs() && self.angles != 90 {
            return Err("the rules 'euler', 's_bends' and 'corners' need 'angles' of 90".into());
        } else if self.corners && (self.euler > 0.0 || self.s_bends) {
            return Err("the rule 'corners' leaves no bends for 'euler' or 's_bends'".into());
        }
        match self.corners || self.turn(90.0).least_radius() > width / 2.0 {
            true => Ok(()),
            false => Err(format!(
                "a waveguide of width {width} can't bend at radius {radius}"
            )),
        }
    }

    /// The least lengths stay well above the checker's tolerance.
    fn admit(name: &str, value: f64) -> Result<(), String> {
        let range = match name {
            "angles" if [0.0, 45.0, 90.0].contains(&value) => return Ok(()),
            "angles" => return Err(format!("found {value}, expected 'angles' of 0, 45 or 90")),
            "crossing" | "euler" if value == 0.0 => return Ok(()),
            "euler" => 0.001..=1.0,
            "s_bends" | "corners" => 0.0..=1.0,
            "width" => 0.01..=1000.0,
            "radius" => 0.1..=10_000.0,
            "gap" => 0.0..=1000.0,
            "separation" => 0.0..=10_000.0,
            "crossing" => 0.1..=MAX_CROSSING,
            "max_detour" => 0.0..=MAX_COORDINATE,
            _ => LOSSES,
        };
        require(&format!("the rule '{name}'"), value, range)
    }
}

/// `rect`, if it is a box within `outline`.
pub(super) fn admit_box(rect: Rect, outline: Rect) -> Result<Rect, String> {
    let (Rect { low, high }, room) = (rect, outline.grown(OVERHANG));
    match low.x <= high.x && low.y <= high.y && room.contains(low) && room.contains(high) {
        true => Ok(rect),
        false => Err(format!(
            "found a box from {low} to {high}, expected its lower left and upper right corner, from {} to {}",
            outline.low, outline.high
        )),
    }
}

pub(super) fn admit_device(width: f64, height: f64, loss: f64) -> Result<(), String> {
    require("a width", width, 0.0..=MAX_SIDE)?;
    require("a height", height, 0.0..=MAX_SIDE)?;
    require("a loss in dB", loss, LOSSES)
}

/// `heading` from 0 to 360, and exact if it is along an axis.
pub(super) fn admit_heading(heading: f64) -> Result<f64, String> {
    require("a heading", heading, -720.0..=720.0)?;
    Ok(on_axis(heading).unwrap_or(heading.rem_euclid(360.0)))
}

/// `heading` as 0, 90, 180 or 270.
fn on_axis(heading: f64) -> Result<f64, String> {
    const ROUNDING: f64 = 1e-6;
    if heading.abs() <= 720.0 && off_multiple(heading, 90.0) <= ROUNDING {
        return Ok(((heading / 90.0).round() * 90.0 + 720.0) % 360.0);
    }
    Err(format!(
        "found a heading of {heading}, expected one along an axis: 0, 90, 180 or 270"
    ))
}

pub(super) fn require(what: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    let value = if value.abs() < 1e15 {
        value.to_string()
    } else {
        format!("{value:e}")
    };
    Err(format!(
        "found {value}, expected {what}, from {low} to {high}"
    ))
}

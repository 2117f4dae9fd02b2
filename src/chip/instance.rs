//! A chip: placed devices, and the nets between their ports.

use super::geometry::{Curve, Piece, Pose, Rect, Shape};
use super::matches::Match;
use super::parts::ChipCrossSection;
use super::rules::Rules;
use crate::run::Objective;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Instance {
    pub die: Rect,
    pub rules: Rules,
    pub cross_sections: Vec<CrossSection>,
    pub devices: Vec<Device>,
    pub nets: Vec<Net>,
    pub matches: Vec<Match>,
    /// What was asked for. The [loss graph](super::loss::LossGraph::minimizes) says what counts.
    pub objective: Objective,
}

/// The rules of some nets, where they differ from the chip's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CrossSection {
    pub part: ChipCrossSection,
    /// The place of the first cross-section of its name.
    pub kind: usize,
    /// The chip's rules with those of `part`. Their `max_detour` is not kept up to date.
    pub rules: Rules,
}

/// A device without nets is an obstacle.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Device {
    pub name: String,
    pub shape: Shape,
    pub loss: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Net {
    pub name: String,
    pub source: Port,
    pub target: Port,
    /// Its place in the instance. A net without one has the chip's rules.
    pub cross_section: Option<usize>,
    /// The net passes each at its heading, in this order.
    pub waypoints: Vec<Pose>,
    /// The route of a net that is not to be routed.
    pub fixed: Option<Vec<Piece>>,
    /// A limit below the chip's, which only the solver sets, to keep a matched net short.
    pub max_detour: Option<f64>,
}

impl Net {
    pub fn new(name: impl Into<String>, source: Port, target: Port) -> Self {
        Self {
            name: name.into(),
            source,
            target,
            cross_section: None,
            waypoints: Vec::new(),
            fixed: None,
            max_detour: None,
        }
    }

    pub fn is_fixed(&self) -> bool {
        self.fixed.is_some()
    }

    pub fn ports(&self) -> [&Port; 2] {
        [&self.source, &self.target]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Port {
    /// The device's place in the instance.
    pub device: usize,
    pub name: String,
    /// The heading is from 0 to 360, and points out of the device. Along an axis, it is exact.
    pub pose: Pose,
    /// How far the port lies inside its device along its heading, for which a net runs straight.
    pub depth: f64,
    /// The least length of that straight, however deep the port lies.
    pub straight: f64,
}

impl Port {
    #[cfg(test)]
    pub fn new(device: usize, shape: &Shape, name: impl Into<String>, pose: Pose) -> Self {
        Self {
            device,
            name: name.into(),
            pose,
            depth: shape.depth(pose, 0.0),
            straight: 0.0,
        }
    }

    /// Where a net leaves the device's box, heading outwards.
    pub fn exit(&self) -> Pose {
        self.pose.ahead(self.depth)
    }

    /// How far a net must run straight from the port.
    pub fn lead_length(&self) -> f64 {
        self.depth.max(self.straight)
    }

    /// That straight.
    pub fn lead(&self) -> Curve {
        Curve::new(self.pose, Piece::Straight(self.lead_length()))
    }

    /// How far from the port its net can't part from that of a `neighbour`.
    pub fn lead_beside(&self, neighbour: &Self) -> f64 {
        self.depth.max(self.straight.min(neighbour.lead_length()))
    }

    pub fn is_slanted(&self) -> bool {
        self.pose.heading % 90.0 != 0.0
    }

    /// Whether `rect`, a box of `device`, is one that the port's net leaves behind at its exit.
    pub fn leaves(&self, device: usize, rect: &Rect) -> bool {
        const ROUNDING: f64 = 1e-6;
        device == self.device && rect.reach(self.pose) <= self.depth + ROUNDING
    }
}

impl Instance {
    /// Every box of every device, with that device.
    pub fn boxes(&self) -> impl Iterator<Item = (usize, Rect)> {
        let devices = self.devices.iter().enumerate();
        devices
            .flat_map(|(place, device)| device.shape.boxes().iter().map(move |&rect| (place, rect)))
    }

    /// The longest detour that `net` may make. Waypoints and fixed routes are meant to make any.
    pub fn detour_limit(&self, net: usize) -> f64 {
        let is_free = self.nets[net].waypoints.is_empty() && !self.nets[net].is_fixed();
        let limit = self.nets[net].max_detour.or(self.rules.max_detour);
        limit.filter(|_| is_free).unwrap_or(f64::INFINITY)
    }

    /// A port as files name it: "device,port".
    pub fn port_name(&self, port: &Port) -> String {
        format!("{},{}", self.devices[port.device].name, port.name)
    }
}

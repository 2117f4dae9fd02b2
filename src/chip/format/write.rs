//! Writing a chip's YAML.

use std::fmt::{self, Display};

use super::net;
use crate::chip::geometry::{Point, Pose, Rect};
use crate::chip::instance::Instance;
use crate::chip::parts::ChipMatch;
use crate::chip::rules::Rules;

/// What a chip's file says. It displays as that file.
pub(crate) struct Netlist {
    pub die: Rect,
    pub rules: Rules,
    pub library: Vec<DeviceKind>,
    pub placements: Vec<Placement>,
    /// Each net's name, its source and target as "device,pin", and the lines of its other keys.
    pub nets: Vec<(String, [String; 2], String)>,
    pub matches: Vec<ChipMatch>,
}

pub(crate) struct DeviceKind {
    pub name: String,
    pub size: Point,
    pub loss: f64,
    pub boxes: Vec<Rect>,
    pub pins: Vec<(String, Pose)>,
}

pub(crate) struct Placement {
    pub name: String,
    /// A place in the library.
    pub kind: usize,
    pub corner: Point,
    pub orientation: &'static str,
}

impl Instance {
    /// A file that holds this chip, in which each device is of its own kind.
    pub fn to_yaml(&self) -> String {
        let mut netlist = Netlist {
            die: self.die,
            rules: self.rules,
            library: Vec::new(),
            placements: Vec::new(),
            nets: Vec::new(),
            matches: self.matches.iter().map(|rule| rule.to_part(self)).collect(),
        };
        for (kind, device) in self.devices.iter().enumerate() {
            let (name, Rect { low, high }) = (&device.name, device.shape.bounds());
            let offset = |(left, bottom, right, top)| Rect {
                low: Point::new(left, bottom) - low,
                high: Point::new(right, top) - low,
            };
            netlist.library.push(DeviceKind {
                name: name.clone(),
                size: high - low,
                loss: device.loss,
                boxes: device.to_part().boxes.into_iter().map(offset).collect(),
                pins: Vec::new(),
            });
            netlist.placements.push(Placement {
                name: name.clone(),
                kind,
                corner: low,
                orientation: "N",
            });
        }
        for net in &self.nets {
            for port in net.ports() {
                let offset = port.pose.at - self.devices[port.device].shape.bounds().low;
                let pin = (port.name.clone(), Pose::new(offset, port.pose.heading));
                netlist.library[port.device].pins.push(pin);
            }
            netlist.nets.push((
                net.name.clone(),
                net.ports().map(|port| self.port_name(port)),
                net::write(net.to_part(self)),
            ));
        }
        netlist.to_string()
    }
}

impl Display for Netlist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pair = |point: Point| format!("[{}, {}]", point.x, point.y);
        let heading = |key: &str, is_empty| format!("{key}:{}", if is_empty { " {}" } else { "" });
        writeln!(
            f,
            "settings:\n  die_area: [{}, {}]",
            pair(self.die.low),
            pair(self.die.high)
        )?;
        writeln!(f, "  wg_radius: {}\nrules:", self.rules.radius)?;
        for (name, value) in self.rules.named() {
            match value.filter(|_| name != "radius") {
                Some(_) if Rules::FLAGS.contains(&name) => writeln!(f, "  {name}: true")?,
                Some(value) => writeln!(f, "  {name}: {value}")?,
                None => {}
            }
        }
        writeln!(f, "{}", heading("library", self.library.is_empty()))?;
        for DeviceKind {
            name,
            size,
            loss,
            boxes,
            pins,
        } in &self.library
        {
            writeln!(
                f,
                "  {}:\n    size: {}\n    iloss: {loss}",
                scalar(name),
                pair(*size)
            )?;
            if !boxes.is_empty() {
                writeln!(f, "    boxes:")?;
            }
            for Rect { low, high } in boxes {
                writeln!(f, "      - [{}, {}, {}, {}]", low.x, low.y, high.x, high.y)?;
            }
            writeln!(f, "    {}", heading("pins", pins.is_empty()))?;
            for (name, Pose { at, heading }) in pins {
                let (name, Point { x, y }) = (scalar(name), at);
                writeln!(
                    f,
                    "      {name}: {{pin_offset_x: {x}, pin_offset_y: {y}, pin_orient: {heading}}}"
                )?;
            }
        }
        writeln!(f, "{}", heading("instances", self.placements.is_empty()))?;
        for Placement {
            name,
            kind,
            corner,
            orientation,
        } in &self.placements
        {
            let (name, kind) = (scalar(name), scalar(&self.library[*kind].name));
            let placement = format!("[PLACED, {}, {orientation}]", pair(*corner));
            writeln!(
                f,
                "  {name}: {{settings: {{macro_type: {kind}, placement: {placement}}}}}"
            )?;
        }
        writeln!(f, "{}", heading("nets", self.nets.is_empty()))?;
        for (name, [source, target], keys) in &self.nets {
            let ports = if keys.is_empty() {
                " "
            } else {
                "\n    ports: "
            };
            writeln!(
                f,
                "  {}:{ports}[{}, {}]{keys}",
                scalar(name),
                scalar(source),
                scalar(target)
            )?;
        }
        super::matches::write(&self.matches, f)
    }
}

/// A name, in quotes unless every version of YAML reads it as that text.
pub(super) fn scalar(name: &str) -> String {
    const KEYWORDS: [&str; 9] = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"];
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(name));
    match is_plain {
        true => name.to_owned(),
        false => serde_json::Value::from(name).to_string(),
    }
}

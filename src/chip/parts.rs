//! What a chip is built from. The file reader, Rust programs and Python all hand these to the
//! builder. Python's classes have the same fields, and serde carries them across by name.

use super::geometry::{KitPiece, Rect};
use super::instance::{Device, Instance, Net};
use super::matches::{Match, Path, TOLERANCE};

/// A box on a chip, or a union of boxes. One without nets is an obstacle.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChipDevice {
    /// What ports, faults and the layout call it.
    pub name: String,
    /// The x and y of its lower left corner.
    pub corner: (f64, f64),
    /// Its width and height.
    pub size: (f64, f64),
    /// What light loses from any input to any output.
    pub loss_db: f64,
    /// The left, bottom, right and top of each box that it is made of, on the chip. They lie within
    /// `corner` and `size`, all of which a device without any takes up.
    pub boxes: Vec<(f64, f64, f64, f64)>,
}

/// One end of a net.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChipPort {
    /// The name of its device.
    pub device: String,
    /// Its name on that device.
    pub name: String,
    /// Its x and y on the chip, which may lie inside the device.
    pub at: (f64, f64),
    /// The way out of the device, in degrees anticlockwise from east.
    pub heading: f64,
    /// How far its net runs straight from it at least. Default: 0.
    pub straight: f64,
}

/// The [rules](crate::Rules) of some nets, where they differ from the chip's. Two nets cross only if
/// their cross-sections have the same name.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChipCrossSection {
    /// Those of one name must agree in `width` and `crossing`.
    pub name: String,
    /// A waveguide's width.
    pub width: Option<f64>,
    /// The least radius of a bend.
    pub radius: Option<f64>,
    /// From its edge to anything else. Between two nets, the larger gap counts.
    pub gap: Option<f64>,
    /// The side of a crossing's square, or 0 if its nets never cross.
    pub crossing: Option<f64>,
    /// What its nets keep from others where there is room. Between two nets, the larger counts.
    pub separation: Option<f64>,
}

/// Two ports to join by a waveguide.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChipNet {
    /// What routes files and faults call it.
    pub name: String,
    /// Where the light comes from.
    pub source: ChipPort,
    /// Where it goes.
    pub target: ChipPort,
    /// Its own rules. Default: none.
    pub cross_section: Option<ChipCrossSection>,
    /// Places that it passes, in order: x, y and a heading along an axis.
    pub waypoints: Vec<(f64, f64, f64)>,
    /// The route of a fixed net, which others keep clear of or cross. Default: none.
    pub route: Option<Vec<KitPiece>>,
}

/// Paths that must be equally long, or differ by set amounts. Take each path's length less its offset,
/// and `length` if it is given. The largest and the least of those differ by at most `tolerance`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChipMatch {
    /// For each path, the names of the nets whose lengths add up to its own.
    pub paths: Vec<Vec<String>>,
    /// One for each path, or none if all are 0.
    pub offsets: Vec<f64>,
    /// An absolute length. Default: none.
    pub length: Option<f64>,
    /// Default: 0.002.
    pub tolerance: f64,
    /// Whether all paths must also turn by the same number of degrees. Default: false.
    pub equal_turning: bool,
}

impl ChipMatch {
    /// The match that makes these paths equally long.
    pub fn new<P: IntoIterator<Item: Into<String>>>(paths: impl IntoIterator<Item = P>) -> Self {
        let names = |path: P| path.into_iter().map(Into::into).collect();
        Self {
            paths: paths.into_iter().map(names).collect(),
            offsets: Vec::new(),
            length: None,
            tolerance: TOLERANCE,
            equal_turning: false,
        }
    }
}

impl ChipDevice {
    /// The device with these fields.
    pub fn new(
        name: impl Into<String>,
        corner: (f64, f64),
        size: (f64, f64),
        loss_db: f64,
    ) -> Self {
        Self {
            name: name.into(),
            corner,
            size,
            loss_db,
            boxes: Vec::new(),
        }
    }
}

impl ChipPort {
    /// The port with these fields.
    pub fn new(
        device: impl Into<String>,
        name: impl Into<String>,
        at: (f64, f64),
        heading: f64,
    ) -> Self {
        Self {
            device: device.into(),
            name: name.into(),
            at,
            heading,
            straight: 0.0,
        }
    }
}

impl ChipCrossSection {
    /// The cross-section of this name that has all of the chip's rules.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            width: None,
            radius: None,
            gap: None,
            crossing: None,
            separation: None,
        }
    }

    /// Its rules under their names in a file.
    pub(crate) fn named(&mut self) -> [(&'static str, &mut Option<f64>); 5] {
        [
            ("width", &mut self.width),
            ("radius", &mut self.radius),
            ("gap", &mut self.gap),
            ("crossing", &mut self.crossing),
            ("separation", &mut self.separation),
        ]
    }
}

impl ChipNet {
    /// The net with these fields.
    pub fn new(name: impl Into<String>, source: ChipPort, target: ChipPort) -> Self {
        Self {
            name: name.into(),
            source,
            target,
            cross_section: None,
            waypoints: Vec::new(),
            route: None,
        }
    }
}

impl Device {
    pub fn to_part(&self) -> ChipDevice {
        let outline @ Rect { low, high } = self.shape.bounds();
        let mut part = ChipDevice::new(&self.name, low.into(), (high - low).into(), self.loss);
        if self.shape.boxes() != [outline] {
            let sides = |&Rect { low, high }: &Rect| (low.x, low.y, high.x, high.y);
            part.boxes = self.shape.boxes().iter().map(sides).collect();
        }
        part
    }
}

impl Net {
    pub fn to_part(&self, chip: &Instance) -> ChipNet {
        let [source, target] = self.ports().map(|port| {
            let device = &chip.devices[port.device].name;
            ChipPort {
                straight: port.straight,
                ..ChipPort::new(device, &port.name, port.pose.at.into(), port.pose.heading)
            }
        });
        let waypoints = self.waypoints.iter();
        ChipNet {
            cross_section: self
                .cross_section
                .map(|place| chip.cross_sections[place].part.clone()),
            waypoints: waypoints
                .map(|pose| (pose.at.x, pose.at.y, pose.heading))
                .collect(),
            route: self.fixed.clone(),
            ..ChipNet::new(&self.name, source, target)
        }
    }
}

impl Match {
    pub fn to_part(&self, chip: &Instance) -> ChipMatch {
        let names = |path: &Path| Vec::from_iter(path.nets.iter().map(|&net| &chip.nets[net].name));
        let mut offsets: Vec<_> = self.paths.iter().map(|path| path.offset).collect();
        if offsets.iter().all(|&offset| offset == 0.0) {
            offsets.clear();
        }
        ChipMatch {
            offsets,
            length: self.length,
            tolerance: self.tolerance,
            equal_turning: self.equal_turning,
            ..ChipMatch::new(self.paths.iter().map(names))
        }
    }
}

//! Each test draws routes first, and makes the chip to fit them.

mod files;
mod kit;
mod limits;
mod matches;
mod near;
mod random;

use super::check;
use crate::chip::geometry::{Piece, Point, Pose, Rect};
use crate::chip::instance::{Device, Instance, Net, Port};
use crate::chip::routing::Routing;
use crate::chip::rules::Rules;

struct Drawn {
    chip: Instance,
    routing: Routing,
}

impl Drawn {
    /// An empty die from −100 to 100 each way.
    fn new(rules: Rules) -> Self {
        let chip = Instance {
            die: rect(-100.0, -100.0, 100.0, 100.0),
            rules,
            cross_sections: Vec::new(),
            devices: Vec::new(),
            nets: Vec::new(),
            matches: Vec::new(),
            objective: Default::default(),
        };
        Self {
            chip,
            routing: Routing::default(),
        }
    }

    fn usual() -> Self {
        Self::new(Rules::default())
    }

    fn device(mut self, outline: Rect) -> Self {
        let name = format!("d{}", self.chip.devices.len());
        self.chip.devices.push(Device {
            name,
            shape: outline.into(),
            loss: 0.1,
        });
        self
    }

    /// A net between two new devices that are mere points.
    fn net(self, start: (f64, f64, f64), pieces: &[Piece]) -> Self {
        let (device, (x, y, _)) = (self.chip.devices.len(), start);
        self.device(rect(x, y, x, y))
            .net_from(device, start, pieces)
    }

    fn net_from(
        mut self,
        device: usize,
        (x, y, heading): (f64, f64, f64),
        pieces: &[Piece],
    ) -> Self {
        let start = Pose::new(Point::new(x, y), heading);
        let end = pieces.iter().fold(start, |pose, &piece| pose.after(piece));
        self = self.device(Rect::spanning(end.at, end.at));
        let port =
            |device: usize, pose| Port::new(device, &self.chip.devices[device].shape, "o", pose);
        let net = Net::new(
            format!("n{}", self.chip.nets.len()),
            port(device, start),
            port(self.chip.devices.len() - 1, end.reversed()),
        );
        self.chip.nets.push(net);
        self.routing.routes.push(pieces.to_vec());
        self
    }

    fn faults(&self) -> Vec<String> {
        let violations = check(&self.chip, &self.routing).err().unwrap_or_default();
        violations
            .into_iter()
            .map(|violation| violation.message)
            .collect()
    }
}

fn rect(left: f64, bottom: f64, right: f64, top: f64) -> Rect {
    Rect::spanning(Point::new(left, bottom), Point::new(right, top))
}

fn straight(length: f64) -> Piece {
    Piece::Straight(length)
}

fn arc(radius: f64, angle: f64) -> Piece {
    Piece::Arc { radius, angle }
}

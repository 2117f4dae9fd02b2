//! The kinds of device on generated chips.

use crate::chip::format::write::DeviceKind;
use crate::chip::geometry::{Point, Pose};
use crate::chip::rules::Rules;

/// The switch's place in the library. Its pins are two inputs and two outputs, the lower first.
pub(super) const SWITCH: usize = 0;
/// No device is longer, in units.
pub(super) const LONGEST: f64 = 16.0;

/// A pin's name begins with "in" or "out".
pub(super) fn kinds(rules: &Rules, unit: f64) -> Vec<DeviceKind> {
    // Half the distance between two ports, in units: just over the pitch, and under it.
    let near = 0.52 * rules.pitch() / unit;
    let tight = (rules.width + 0.6 * rules.gap) / 2.0 / unit;
    let kind = |name: &str, (width, height), loss, pins: &[(&str, f64, f64, f64)]| {
        let scaled = |x, y| (Point::new(x, y) * unit).on_grid();
        let pin = |&(name, x, y, heading): &(&str, _, _, _)| {
            (name.to_owned(), Pose::new(scaled(x, y), heading))
        };
        DeviceKind {
            name: name.to_owned(),
            size: scaled(width, height),
            loss,
            boxes: Vec::new(),
            pins: pins.iter().map(pin).collect(),
        }
    };
    let switch = [
        ("in1", 0.0, 3.0 - near, 180.0),
        ("in2", 0.0, 3.0 + near, 180.0),
        ("out1", LONGEST, 3.0 - near, 0.0),
        ("out2", LONGEST, 3.0 + near, 0.0),
    ];
    let splitter = [
        ("in", 0.0, 0.4, 180.0),
        ("out1", 6.0, 0.4 - tight, 0.0),
        ("out2", 6.0, 0.4 + tight, 0.0),
    ];
    // Its ports lie inside its box.
    let ring = [
        ("in", 0.6, 0.8, 180.0),
        ("out1", 6.4, 0.8, 0.0),
        ("out2", 3.5, 7.5, 90.0),
    ];
    // Both ports face one way, so a net has to turn back.
    let spiral = [("in", 0.0, 4.0, 180.0), ("out", 0.0, 6.0, 180.0)];
    vec![
        kind("switch", (LONGEST, 6.0), 1.0, &switch),
        kind("splitter", (6.0, 0.8), 0.25, &splitter),
        kind("ring", (7.0, 8.0), 0.15, &ring),
        kind("spiral", (10.0, 10.0), 0.6, &spiral),
        kind("heater", (LONGEST, 12.0), 0.0, &[]),
    ]
}

//! The kinds of device that a file defines, and how they are turned and mirrored.

use super::node::{Entry, Mapping, Node};
use crate::chip::builder::{admit_box, admit_device, admit_heading};
use crate::chip::geometry::{Point, Pose, Rect};
use crate::text::{InputError, quoted};

/// In dB, of a device whose macro gives none.
const USUAL_LOSS: f64 = 0.1;

/// A kind of device.
pub(super) struct Macro<'d> {
    pub name: &'d str,
    pub size: Point,
    pub loss: f64,
    /// The boxes that it is made of, unless it is one.
    pub boxes: Vec<Rect>,
    /// A key that seems meant for the loss, where `iloss` is missing.
    misnamed_loss: Option<Entry<'d>>,
    /// Read only when a net uses them, since a library also holds electrical pins.
    pub pins: Option<Mapping<'d>>,
}

impl<'d> Macro<'d> {
    pub fn read(entry: Entry<'d>) -> Result<Self, InputError> {
        let keys = entry.mapping()?;
        let (size_entry, loss_entry) = (keys.require("size")?, keys.get("iloss"));
        let size = size_entry.value.point("a size: [width, height]")?;
        admit_device(size.x, size.y, 0.0).map_err(|cause| size_entry.error(cause))?;
        let loss = loss_entry.map_or(Ok(USUAL_LOSS), Entry::number)?;
        admit_device(0.0, 0.0, loss).map_err(|cause| loss_entry.unwrap_or(entry).error(cause))?;
        let names_a_loss = |entry: &&Entry| entry.key.to_lowercase().contains("los");
        let misnamed_loss = keys.entries.iter().find(names_a_loss).copied();
        Ok(Self {
            name: entry.key,
            size,
            loss,
            boxes: keys
                .get("boxes")
                .map_or(Ok(Vec::new()), |boxes| read_boxes(boxes.value, size))?,
            misnamed_loss: misnamed_loss.filter(|_| loss_entry.is_none()),
            pins: keys.get("pins").map(Entry::mapping).transpose()?,
        })
    }

    /// Unknown keys are ignored, which for a misspelt `iloss` would silently change the loss.
    pub fn warning(&self) -> Option<String> {
        let Entry { key, line, .. } = self.misnamed_loss?;
        Some(format!(
            "line {line}: {} is ignored, so {} loses {USUAL_LOSS} dB; its loss belongs under 'iloss'",
            quoted(key),
            quoted(self.name)
        ))
    }

    /// A pin's pose on the device as the library draws it.
    pub fn pin(&self, name: &str) -> Option<Result<Pose, InputError>> {
        let pin = self.pins.as_ref()?.get(name)?;
        Some(pin.mapping().and_then(|keys| {
            let x = keys.require("pin_offset_x")?.number()?;
            let y = keys.require("pin_offset_y")?.number()?;
            let heading = keys.require("pin_orient")?;
            let of_pin = |cause| {
                heading.error(format!(
                    "pin {} of {}: {cause}",
                    quoted(name),
                    quoted(self.name)
                ))
            };
            Ok(Pose::new(
                Point::new(x, y),
                admit_heading(heading.number()?).map_err(of_pin)?,
            ))
        }))
    }
}

fn read_boxes(list: Node, size: Point) -> Result<Vec<Rect>, InputError> {
    let outline = Rect::spanning(Point::default(), size);
    let read = |node: Node| {
        let [left, bottom, right, top] = node.numbers("a box: [left, bottom, right, top]")?;
        let (low, high) = (Point::new(left, bottom), Point::new(right, top));
        admit_box(Rect { low, high }, outline).map_err(|cause| node.error(cause))
    };
    list.list("a list of boxes")?.map(read).collect()
}

/// Whether a device is mirrored in x, and by how many quarters it is then turned to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orientation {
    mirrored: bool,
    quarters: usize,
}

impl Orientation {
    pub const NAMES: [&str; 8] = ["N", "W", "S", "E", "FN", "FE", "FS", "FW"];

    pub fn named(name: &str) -> Option<Self> {
        let place = Self::NAMES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))?;
        Some(Self {
            mirrored: place >= 4,
            quarters: place % 4,
        })
    }

    /// The width and height of a device that is drawn with `size`.
    pub fn size(self, size: Point) -> Point {
        [size, Point::new(size.y, size.x)][self.quarters % 2]
    }

    /// Where a pin of that device comes to lie, if its lower left corner comes to `corner`.
    pub fn pose(self, corner: Point, mut size: Point, mut pin: Pose) -> Pose {
        if self.mirrored {
            pin = Pose::new(Point::new(size.x - pin.at.x, pin.at.y), 180.0 - pin.heading);
        }
        for _ in 0..self.quarters {
            pin = Pose::new(Point::new(size.y - pin.at.y, pin.at.x), pin.heading + 90.0);
            size = Point::new(size.y, size.x);
        }
        Pose::new(corner + pin.at, pin.heading.rem_euclid(360.0))
    }
}

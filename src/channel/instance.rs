//! The problem: two rows of pins on the boundaries of a two-layer channel.
//!
//! Rows are numbered from the bottom up. Rows 1 to `tracks` run the full length. A pocket adds
//! rows below 1 or above `tracks` in its own columns.

use std::fmt::{self, Display};
use std::ops::Range;

/// The most columns.
pub(crate) const MAX_COLUMNS: usize = 100_000;
/// The most nets: one for each place of a pin.
pub(crate) const MAX_NETS: usize = 2 * MAX_COLUMNS;
/// The deepest pocket.
pub(crate) const MAX_LEVEL: i32 = 10_000;
/// The most tracks that a solution may claim. Every routable instance fits in fewer.
pub(crate) const MAX_TRACKS: i32 = 1_000_000;

/// The assignment that an instance comes from. It fixes how solutions are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Straight,
    Irregular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Bottom,
    Top,
}

impl Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bottom => "bottom",
            Self::Top => "top",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin {
    pub column: usize,
    pub side: Side,
}

/// Where a column meets one of the two boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shore {
    /// How many pocket rows lie between the tracks and the boundary.
    pub level: i32,
    /// The net with a pin here, as an index into [`Instance::nets`].
    pub net: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Column {
    pub bottom: Shore,
    pub top: Shore,
}

impl Column {
    pub fn shore(&self, side: Side) -> Shore {
        match side {
            Side::Bottom => self.bottom,
            Side::Top => self.top,
        }
    }

    pub fn shore_mut(&mut self, side: Side) -> &mut Shore {
        match side {
            Side::Bottom => &mut self.bottom,
            Side::Top => &mut self.top,
        }
    }

    /// The row of a boundary, and so of a pin on it.
    pub fn boundary_row(&self, side: Side, tracks: i32) -> i32 {
        match side {
            Side::Bottom => -self.bottom.level,
            Side::Top => tracks + 1 + self.top.level,
        }
    }

    /// The rows between the boundaries.
    pub fn rows(&self, tracks: i32) -> Range<i32> {
        self.boundary_row(Side::Bottom, tracks) + 1..self.boundary_row(Side::Top, tracks)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Net {
    pub name: String,
    /// From left to right.
    pub pins: Vec<Pin>,
}

impl Net {
    /// The columns of the first and the last pin, if they differ.
    pub fn span(&self) -> Option<(usize, usize)> {
        let (left, right) = (self.pins.first()?.column, self.pins.last()?.column);
        (left < right).then_some((left, right))
    }
}

/// An instance within the limits above, with at least one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instance {
    pub format: Format,
    pub columns: Vec<Column>,
    pub nets: Vec<Net>,
}

impl Instance {
    /// `names` has an entry for each net that `columns` refers to.
    pub fn new(format: Format, columns: Vec<Column>, names: Vec<String>) -> Self {
        let net = |name| Net {
            name,
            pins: Vec::new(),
        };
        let mut nets: Vec<Net> = names.into_iter().map(net).collect();
        for (column, shores) in columns.iter().enumerate() {
            for side in [Side::Bottom, Side::Top] {
                if let Some(net) = shores.shore(side).net {
                    nets[net].pins.push(Pin { column, side });
                }
            }
        }
        Self {
            format,
            columns,
            nets,
        }
    }

    pub fn pin_row(&self, pin: Pin, tracks: i32) -> i32 {
        self.columns[pin.column].boundary_row(pin.side, tracks)
    }

    /// Whether `net` is a lone pin that must end on a horizontal wire, as the irregular format
    /// demands.
    pub fn needs_stub(&self, net: &Net) -> bool {
        self.format == Format::Irregular && net.pins.len() == 1
    }

    /// Whether `net` needs any wire at all.
    pub fn needs_wire(&self, net: &Net) -> bool {
        net.pins.len() > 1 || self.needs_stub(net)
    }
}

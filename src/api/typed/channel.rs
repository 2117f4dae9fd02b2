//! Two-layer channels, as values.

use super::{TypedInstance, legal, wrap_instance};
use crate::api::channel::judge;
use crate::api::format::{Format, read_solution};
use crate::api::{Instance, Verdict};
use crate::channel::check::{CheckedChannel, check_wires};
use crate::channel::{ChannelFormat, ChannelInstance, Column, Layer, Side, Wire, picture};
use crate::text::{Fault, InputError};

/// A straight wire that includes both of its ends. Columns are counted from 0. The tracks are rows
/// 1 to `tracks`, a bottom pin is on row 0, and a top pin on row `tracks` + 1. A pocket's pin is
/// its level further out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChannelWire {
    /// A wire on the horizontal layer.
    Horizontal {
        /// Its row.
        row: i32,
        /// Its first column.
        left: i32,
        /// Its last column.
        right: i32,
    },
    /// A wire on the vertical layer.
    Vertical {
        /// Its column.
        column: i32,
        /// Its lowest row.
        low: i32,
        /// Its highest row.
        high: i32,
    },
}

/// A solution of a [`Channel`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelSolution {
    /// The number of tracks.
    pub tracks: u32,
    /// For each net its wires, those to its pins included. They connect wherever they meet.
    pub wires: Vec<Vec<ChannelWire>>,
}

/// Two rows of pins to connect in the fewest tracks.
///
/// ```
/// use picopt::{Channel, Settings, TypedInstance};
///
/// let channel = Channel::new(&[1, 2, 0], &[0, 1, 2])?;
///
/// let (mut routing, solved) = channel.solve(&Settings::default())?;
/// assert_eq!((routing.tracks, solved.lower_bound), (2, 2));
///
/// routing.wires[1].pop();
/// assert_eq!(channel.check(&routing).objective, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Channel(Instance);

wrap_instance!(Channel, Channel, ChannelInstance);

impl Channel {
    /// A flat channel. Each row has a net's id for each column, or 0 for no pin, and the nets are
    /// in the order of their ids. Its files and rules are the irregular format's. Fails for rows of
    /// two lengths, and past the limits on size.
    pub fn new(top: &[u32], bottom: &[u32]) -> Result<Self, InputError> {
        Ok(Self::wrap(
            ChannelInstance::from_rows(top, bottom)?,
            Vec::new(),
        ))
    }

    /// As [`Channel::new`], with the straight format's files and rules, in which a lone pin needs
    /// no wire. The net with the id 7 is named `n7`.
    pub fn straight(top: &[u32], bottom: &[u32]) -> Result<Self, InputError> {
        let flat = ChannelInstance::from_rows(top, bottom)?;
        let names = flat.nets.iter().map(|net| format!("n{}", net.name));
        let channel = ChannelInstance::new(ChannelFormat::Straight, flat.columns, names.collect());
        Ok(Self::wrap(channel, Vec::new()))
    }

    /// As [`Channel::new`], with a level for each column of each boundary: the number of a
    /// pocket's rows between the tracks and the boundary.
    pub fn with_pockets(
        top: &[u32],
        bottom: &[u32],
        top_levels: &[u32],
        bottom_levels: &[u32],
    ) -> Result<Self, InputError> {
        let flat = ChannelInstance::from_rows(top, bottom)?;
        Ok(Self::wrap(
            flat.with_levels(top_levels, bottom_levels)?,
            Vec::new(),
        ))
    }

    /// The top row, with 1 for the first net, 2 for the second and so on, and 0 for no pin.
    pub fn top(&self) -> Vec<u32> {
        self.row(Side::Top)
    }

    /// The bottom row, numbered as the [top](Self::top) is.
    pub fn bottom(&self) -> Vec<u32> {
        self.row(Side::Bottom)
    }

    /// The level of the top boundary in each column.
    pub fn top_levels(&self) -> Vec<u32> {
        self.inner().levels(Side::Top)
    }

    /// The level of the bottom boundary in each column.
    pub fn bottom_levels(&self) -> Vec<u32> {
        self.inner().levels(Side::Bottom)
    }

    /// Each net's id or name, by which files and faults name it.
    pub fn net_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inner().nets.iter().map(|net| net.name.as_str())
    }

    fn row(&self, side: Side) -> Vec<u32> {
        let number = |column: &Column| column.end(side).net.map_or(0, |net| net as u32 + 1);
        self.inner().columns.iter().map(number).collect()
    }

    /// The wires are judged as they are. A file may imply some, which would hide an open.
    fn inspect(&self, routing: &ChannelSolution) -> CheckedChannel {
        let nets = routing.wires.iter();
        let wires: Vec<Vec<Wire>> = nets.map(|net| net.iter().map(internal).collect()).collect();
        check_wires(self.inner(), routing.tracks, &wires)
    }
}

impl TypedInstance for Channel {
    type Solution = ChannelSolution;

    fn as_instance(&self) -> &Instance {
        &self.0
    }

    fn to_text(&self) -> String {
        self.inner().to_string()
    }

    fn check(&self, routing: &ChannelSolution) -> Verdict {
        judge(self.inner(), self.inspect(routing)).0
    }

    fn plot(&self, routing: &ChannelSolution) -> String {
        picture::draw(self.inner(), Some(&self.inspect(routing)))
    }

    fn write_solution(&self, routing: &ChannelSolution) -> Result<String, Fault> {
        let routing = legal(judge(self.inner(), self.inspect(routing)))?;
        Ok(self.inner().write(&routing))
    }

    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<ChannelSolution, Fault> {
        let routing = legal(read_solution(self.inner(), file.as_ref()))?;
        let nets = routing.wires.iter();
        Ok(ChannelSolution {
            tracks: routing.tracks.unsigned_abs(),
            wires: nets.map(|net| net.iter().map(public).collect()).collect(),
        })
    }
}

fn internal(&wire: &ChannelWire) -> Wire {
    match wire {
        ChannelWire::Horizontal { row, left, right } => {
            Wire::horizontal(row, left.min(right), left.max(right))
        }
        ChannelWire::Vertical { column, low, high } => Wire::vertical(column, low, high),
    }
}

fn public(
    &Wire {
        layer,
        at,
        from,
        to,
    }: &Wire,
) -> ChannelWire {
    match layer {
        Layer::Horizontal => ChannelWire::Horizontal {
            row: at,
            left: from,
            right: to,
        },
        Layer::Vertical => ChannelWire::Vertical {
            column: at,
            low: from,
            high: to,
        },
    }
}

//! Seeded random instances of every format.

use std::ops::RangeInclusive;

use super::Instance;
use crate::channel::ChannelFormat;
use crate::channel::generate::ChannelPlan;
use crate::channel::instance::{MAX_COLUMNS, MAX_LEVEL};
use crate::chip::generate::ChipLayout;
use crate::tree::instance::{MAX_PINS, MAX_SEGMENTS};
use crate::waveguide::generate::PinLayout;
use crate::waveguide::instance::{MAX_NETS, MAX_SIDE};
use crate::waveguide::{self, Losses};
use crate::{channel, chip, tree};

/// What kind of instance to generate.
///
/// ```
/// use picopt::{Instance, Recipe};
///
/// let recipe = Recipe::Waveguide {
///     width: 20,
///     height: 10,
///     nets: 8,
///     pins: picopt::PinLayout::Edge,
///     losses: [1, 10, 3],
/// };
/// let instance = Instance::parse(recipe.generate(1)?)?;
/// assert_eq!(instance.to_string(), "8 nets on a 20x10 grid");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// Waveguides on a grid. Pins share a cell only where there is little room.
    Waveguide {
        /// The grid's width.
        width: u32,
        /// The grid's height.
        height: u32,
        /// The number of nets.
        nets: u32,
        /// Where the pins lie.
        pins: PinLayout,
        /// The propagation, crossing and bending loss.
        losses: [u32; 3],
    },
    /// A two-layer channel.
    Channel {
        /// The number of columns.
        columns: u32,
        /// The number of nets.
        nets: u32,
        /// The number of pins: at least two a net, and at most two a column.
        pins: u32,
        /// The deepest pocket of the irregular format, or `None` for the straight format.
        depth: Option<u32>,
        /// Whether the vertical constraints have a cycle, which takes two nets, or none.
        cyclic: bool,
    },
    /// Pins to connect by a spanning tree.
    Tree {
        /// The number of pins.
        pins: u32,
        /// The number of existing segments, each between two random pins.
        segments: u32,
        /// Coordinates run from 0 to this.
        extent: u32,
    },
    /// A chip's placed devices and its nets, with room to route them.
    Chip {
        /// The number of nets.
        nets: u32,
        /// How the devices lie, and how they are joined.
        layout: ChipLayout,
        /// The least radius of an arc, in nm.
        radius_nm: u32,
        /// From a waveguide's edge to another's or to a device, in nm.
        gap_nm: u32,
        /// 45 or 90 for straights that run at multiples of that, or 0 for any heading.
        angles: u32,
    },
}

/// A recipe asks for an instance that picopt would refuse.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RecipeError(String);

impl Recipe {
    /// The contents of an instance file, the same for the same seed.
    pub fn generate(&self, seed: u64) -> Result<String, RecipeError> {
        let text = match *self {
            Self::Waveguide {
                width,
                height,
                nets,
                pins,
                losses: [propagation, crossing, bending],
            } => {
                require("the width", width, 1..=MAX_SIDE)?;
                require("the height", height, 1..=MAX_SIDE)?;
                require("the number of nets", nets, 0..=MAX_NETS as u32)?;
                let losses = Losses {
                    propagation,
                    crossing,
                    bending,
                };
                waveguide::generate::generate((width, height), nets as usize, pins, losses, seed)
                    .to_string()
            }
            Self::Channel {
                columns,
                nets,
                pins,
                depth,
                cyclic,
            } => {
                require("the number of columns", columns, 1..=MAX_COLUMNS as u32)?;
                require("the number of nets", nets, 0..=columns)?;
                require("the number of pins", pins, 2 * nets..=2 * columns)?;
                require("the depth", depth.unwrap_or(0), 0..=MAX_LEVEL as u32)?;
                let plan = ChannelPlan {
                    format: depth.map_or(ChannelFormat::Straight, |_| ChannelFormat::Irregular),
                    columns: columns as usize,
                    nets: nets as usize,
                    pins: pins as usize,
                    depth: depth.unwrap_or(0) as i32,
                    cyclic,
                };
                channel::generate::generate(plan, seed).to_string()
            }
            Self::Tree {
                pins,
                segments,
                extent,
            } => {
                require("the number of pins", pins, 0..=MAX_PINS)?;
                require("the number of segments", segments, 0..=MAX_SEGMENTS)?;
                tree::generate::generate(pins, segments, extent, seed).to_string()
            }
            Self::Chip {
                nets,
                layout,
                radius_nm,
                gap_nm,
                angles,
            } => {
                require("the number of nets", nets, 0..=chip::generate::MAX_NETS)?;
                let rules = chip::Rules {
                    radius: f64::from(radius_nm) / 1000.0,
                    gap: f64::from(gap_nm) / 1000.0,
                    angles,
                    ..chip::Rules::default()
                };
                let nets = nets as usize;
                chip::generate::generate(
                    chip::generate::Plan {
                        layout,
                        nets,
                        rules,
                    },
                    seed,
                )
            }
        };
        // The parsers know the remaining limits.
        Instance::parse(&text).map_err(|error| RecipeError(error.message))?;
        Ok(text)
    }
}

fn require(what: &str, value: u32, range: RangeInclusive<u32>) -> Result<(), RecipeError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(RecipeError(format!(
        "found {value}, expected {what}, from {low} to {high}"
    )))
}

//! `picopt generate`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Subcommand, ValueEnum};
use picopt::{ChipLayout, PinLayout, Recipe};

use super::args::microns;
use super::output::Outputs;
use super::{Exit, console};

#[derive(Debug, clap::Args)]
#[command(
    subcommand_value_name = "KIND",
    subcommand_help_heading = "Kinds",
    after_help = "Example:\n  picopt generate waveguide --width 60 --nets 24 --pins edge -o edge.in"
)]
pub struct Args {
    #[command(subcommand)]
    kind: Kind,
    /// The same seed gives the same instance
    #[arg(
        long,
        value_name = "N",
        default_value_t = 1,
        global = true,
        display_order = 100
    )]
    seed: u64,
    /// Where to write the instance [default: standard output]
    #[arg(short, long, value_name = "FILE", global = true, display_order = 101)]
    output: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
pub enum Kind {
    /// Two-pin nets on a grid
    Waveguide {
        /// The grid's width
        #[arg(long, value_name = "CELLS", default_value_t = 100)]
        width: u32,
        /// The grid's height [default: its width]
        #[arg(long, value_name = "CELLS")]
        height: Option<u32>,
        /// The number of nets
        #[arg(long, value_name = "N", default_value_t = 100)]
        nets: u32,
        /// Where the pins lie
        #[arg(long, value_enum, default_value_t = PinLayoutName::Uniform)]
        pins: PinLayoutName,
        /// The loss of a step
        #[arg(long, value_name = "LOSS", default_value_t = 1)]
        propagation: u32,
        /// The loss of each visit to a cell after the first
        #[arg(long, value_name = "LOSS", default_value_t = 10)]
        crossing: u32,
        /// The loss of a bend
        #[arg(long, value_name = "LOSS", default_value_t = 3)]
        bending: u32,
    },
    /// A two-layer channel
    Channel {
        /// The number of columns
        #[arg(long, value_name = "N", default_value_t = 100)]
        columns: u32,
        /// The number of nets [default: a third of the columns]
        #[arg(long, value_name = "N")]
        nets: Option<u32>,
        /// The number of pins [default: 90 % of the places, and at least two a net]
        #[arg(long, value_name = "N")]
        pins: Option<u32>,
        /// Write the irregular format, with pockets up to this deep; 0 is flat [default: the straight format]
        #[arg(long, value_name = "ROWS")]
        depth: Option<u32>,
        /// Leave out cycles of vertical constraints
        #[arg(long)]
        acyclic: bool,
    },
    /// Pins to connect by a spanning tree
    Tree {
        /// The number of pins
        #[arg(long, value_name = "N", default_value_t = 100)]
        pins: u32,
        /// The number of existing segments
        #[arg(long, value_name = "N", default_value_t = 0)]
        segments: u32,
        /// The largest coordinate
        #[arg(long, value_name = "N", default_value_t = 1_000_000)]
        extent: u32,
    },
    /// A chip's placed devices and its nets
    Chip {
        /// The number of nets
        #[arg(long, value_name = "N", default_value_t = 40)]
        nets: u32,
        /// How the devices lie, and how they are joined
        #[arg(long, value_enum, default_value_t = ChipLayoutName::Scatter)]
        layout: ChipLayoutName,
        /// The least radius of an arc
        #[arg(long, value_name = "MICRONS", default_value = "5", value_parser = microns)]
        radius: f64,
        /// From a waveguide's edge to another's or to a device
        #[arg(long, value_name = "MICRONS", default_value = "0.7", value_parser = microns)]
        gap: f64,
        /// Straights run at multiples of 45 or 90; 0 allows any heading
        #[arg(long, value_name = "DEGREES", default_value_t = 0)]
        angles: u32,
    },
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ChipLayoutName {
    /// Devices that face every way, among obstacles
    Scatter,
    /// The same, with nets that form cycles
    Loops,
    /// Columns of switches, between which many nets must cross
    Shuffle,
    /// An interferometer mesh, in which no nets need cross
    Mesh,
    /// A bundle from a row of near ports to a row of far ones
    FanOut,
    /// A bundle between two rows that face the same way
    UTurn,
    /// A bundle that must narrow to pass between two walls
    Slot,
    /// A bundle between two rows of near ports, in reverse or random order
    Permutation,
    /// A fan-out whose nets are all equally long
    PhasedArray,
    /// Shuffled columns, with the nets between any two equally long
    MatchedShuffle,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum PinLayoutName {
    /// Anywhere on the grid
    Uniform,
    /// Each target near its source
    Local,
    /// From one edge to the opposite one
    Edge,
}

pub fn run(args: &Args) -> Result<Exit> {
    let text = args.kind.recipe().generate(args.seed);
    let text = text.context("can't generate that instance")?;
    match &args.output {
        Some(path) => Outputs::sparing([]).open(path)?.write(text)?,
        None => console::print(text)?,
    }
    Ok(Exit::Success)
}

impl Kind {
    pub fn recipe(&self) -> Recipe {
        match *self {
            Self::Waveguide {
                width,
                height,
                nets,
                pins,
                propagation,
                crossing,
                bending,
            } => Recipe::Waveguide {
                width,
                height: height.unwrap_or(width),
                nets,
                pins: match pins {
                    PinLayoutName::Uniform => PinLayout::Uniform,
                    PinLayoutName::Local => PinLayout::Local,
                    PinLayoutName::Edge => PinLayout::Edge,
                },
                losses: [propagation, crossing, bending],
            },
            Self::Channel {
                columns,
                nets,
                pins,
                depth,
                acyclic,
            } => {
                let nets = nets.unwrap_or(columns.div_ceil(3));
                let usual_pins = (columns - columns / 10).max(nets).saturating_mul(2);
                Recipe::Channel {
                    columns,
                    nets,
                    pins: pins.unwrap_or(usual_pins),
                    depth,
                    cyclic: !acyclic,
                }
            }
            Self::Tree {
                pins,
                segments,
                extent,
            } => Recipe::Tree {
                pins,
                segments,
                extent,
            },
            Self::Chip {
                nets,
                layout,
                radius,
                gap,
                angles,
            } => Recipe::Chip {
                nets,
                layout: match layout {
                    ChipLayoutName::Scatter => ChipLayout::Scatter,
                    ChipLayoutName::Loops => ChipLayout::Loops,
                    ChipLayoutName::Shuffle => ChipLayout::Shuffle,
                    ChipLayoutName::Mesh => ChipLayout::Mesh,
                    ChipLayoutName::FanOut => ChipLayout::FanOut,
                    ChipLayoutName::UTurn => ChipLayout::UTurn,
                    ChipLayoutName::Slot => ChipLayout::Slot,
                    ChipLayoutName::Permutation => ChipLayout::Permutation,
                    ChipLayoutName::PhasedArray => ChipLayout::PhasedArray,
                    ChipLayoutName::MatchedShuffle => ChipLayout::MatchedShuffle,
                },
                radius_nm: (radius * 1000.0).round() as u32,
                gap_nm: (gap * 1000.0).round() as u32,
                angles,
            },
        }
    }
}

//! Tells an instance file's format by its content, and reads it.

use crate::channel::format::ChannelLayout;
use crate::run::Objective;
use crate::text::{InputError, Line, Lines};
use crate::{channel, chip, tree, waveguide};

/// How to read an instance. Start from [`ReadOptions::default`] and set what differs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the file is. Default: what its content looks like.
    pub format: Option<FileFormat>,
    /// What a chip's routings are solved for and judged by. Default: the worst path.
    pub objective: Objective,
}

/// The formats of an instance file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// Waveguides on a grid.
    Waveguide,
    /// A channel, in whichever layout its content looks like.
    Channel,
    /// A channel of `NumNet`, `ChannelLength` and `NET` lines.
    Straight,
    /// A channel of boundary lines, if any, and two rows of pins.
    Irregular,
    /// A flat channel of two rows of pins, whose solutions are segments.
    TwoRows,
    /// A flat channel of the number of columns and two rows of pins.
    CountedRows,
    /// A flat channel of `columns nets`, and then `top bottom` on each line.
    ColumnPerLine,
    /// A flat channel of `column bottom top` on each line.
    Yacr2,
    /// The pins and existing segments of a spanning tree.
    Tree,
    /// A chip's devices and nets, in YAML.
    Chip,
}

impl FileFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Waveguide,
        Self::Channel,
        Self::Straight,
        Self::Irregular,
        Self::TwoRows,
        Self::CountedRows,
        Self::ColumnPerLine,
        Self::Yacr2,
        Self::Tree,
        Self::Chip,
    ];

    /// The word that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Waveguide => "waveguide",
            Self::Channel => "channel",
            Self::Straight => "straight",
            Self::Irregular => "irregular",
            Self::TwoRows => "two-rows",
            Self::CountedRows => "counted-rows",
            Self::ColumnPerLine => "column-per-line",
            Self::Yacr2 => "yacr2",
            Self::Tree => "tree",
            Self::Chip => "chip",
        }
    }

    /// The format with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
    }

    /// What a file of this format "was taken for".
    fn description(self) -> &'static str {
        match self {
            Self::Waveguide => "waveguides on a grid",
            Self::Channel => "a channel",
            Self::Straight => "a straight channel",
            Self::Irregular => "an irregular channel, or two rows of pins",
            Self::TwoRows => "a channel of two rows of pins",
            Self::CountedRows => "a channel of counted rows",
            Self::ColumnPerLine => "a channel with a column per line",
            Self::Yacr2 => "a channel in yacr2's layout",
            Self::Tree => "the pins of a spanning tree",
            Self::Chip => "a chip",
        }
    }

    /// The format that `text` has the shape of, even if it is broken.
    fn of(text: &str) -> Result<Self, InputError> {
        const EXPECTED: &str = "the first line of an instance: 'grid W H', 'NumNet N', a \
                                channel's boundary or pin row, or a tree's number of pins; or \
                                a chip's YAML";
        if chip::format::is_chip(text) {
            return Ok(Self::Chip);
        }
        let is_header = |line| Self::opened_by(line).is_some();
        let header = Lines::from_header(text, is_header).require(EXPECTED)?;
        match Self::opened_by(header).ok_or_else(|| header.unexpected(EXPECTED))? {
            // These can open with the same line.
            format @ (Self::Channel | Self::Tree) => {
                Ok(ChannelLayout::of(text).map_or(format, Self::of_layout))
            }
            format => Ok(format),
        }
    }

    fn of_layout(layout: ChannelLayout) -> Self {
        match layout {
            ChannelLayout::Straight => Self::Straight,
            ChannelLayout::Irregular => Self::Irregular,
            ChannelLayout::TwoRows => Self::TwoRows,
            ChannelLayout::CountedRows => Self::CountedRows,
            ChannelLayout::ColumnPerLine => Self::ColumnPerLine,
            ChannelLayout::Yacr2 => Self::Yacr2,
        }
    }

    fn opened_by(header: Line) -> Option<Self> {
        if waveguide::format::is_header(header) {
            Some(Self::Waveguide)
        } else if channel::format::is_header(header) {
            Some(Self::Channel)
        } else {
            tree::format::is_header(header).then_some(Self::Tree)
        }
    }

    fn parse(self, text: &str) -> Result<(Parsed, Vec<String>), InputError> {
        let channel = |layout| {
            let parsed = channel::ChannelInstance::parse_as(text, layout);
            parsed.map(|(instance, warnings)| (Parsed::Channel(instance), warnings))
        };
        Ok(match self {
            Self::Waveguide => {
                let instance = waveguide::Instance::parse(text)?;
                let warnings = instance.warnings();
                (Parsed::Waveguide(instance), warnings)
            }
            Self::Channel => channel(ChannelLayout::nearest(text))?,
            Self::Straight => channel(ChannelLayout::Straight)?,
            Self::Irregular => channel(ChannelLayout::Irregular)?,
            Self::TwoRows => channel(ChannelLayout::TwoRows)?,
            Self::CountedRows => channel(ChannelLayout::CountedRows)?,
            Self::ColumnPerLine => channel(ChannelLayout::ColumnPerLine)?,
            Self::Yacr2 => channel(ChannelLayout::Yacr2)?,
            Self::Tree => (Parsed::Tree(tree::TreeInstance::parse(text)?), Vec::new()),
            Self::Chip => {
                let (instance, warnings) = chip::Instance::parse(text)?;
                (Parsed::Chip(instance), warnings)
            }
        })
    }
}

/// An instance under its problem's own type.
#[derive(Clone, Debug)]
pub(super) enum Parsed {
    Waveguide(waveguide::Instance),
    Channel(channel::ChannelInstance),
    Tree(tree::TreeInstance),
    Chip(chip::Instance),
}

/// The instance in `text`, and the file's warnings. Without a `format`, a refusal tells which one
/// the file was taken for, since that may be the mistake.
pub(super) fn read(
    text: &str,
    format: Option<FileFormat>,
) -> Result<(Parsed, Vec<String>), InputError> {
    if let Some(format) = format {
        return format.parse(text);
    }
    let format = FileFormat::of(text)?;
    format.parse(text).map_err(|mut error| {
        // Nothing else looks like a chip.
        if format != FileFormat::Chip {
            error.message += &format!("; the file was taken for {}", format.description());
        }
        error
    })
}

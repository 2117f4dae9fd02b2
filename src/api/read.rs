//! Tells an instance file's format by its content, and reads it.

use crate::run::Objective;
use crate::text::{InputError, Line, Lines};
use crate::{channel, tree, waveguide};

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
    /// The pins and existing segments of a spanning tree.
    Tree,
}

impl FileFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Waveguide, Self::Channel, Self::Tree];

    /// The word that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Waveguide => "waveguide",
            Self::Channel => "channel",
            Self::Tree => "tree",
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
            Self::Tree => "the pins of a spanning tree",
        }
    }

    /// The format that `text` has the shape of, even if it is broken.
    fn of(text: &str) -> Result<Self, InputError> {
        const EXPECTED: &str = "the first line of an instance: 'grid W H', 'NumNet N', a \
                                channel's boundary or pin row, or a tree's number of pins";
        let is_header = |line| Self::opened_by(line).is_some();
        let header = Lines::from_header(text, is_header).require(EXPECTED)?;
        Self::opened_by(header).ok_or_else(|| header.unexpected(EXPECTED))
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
        Ok(match self {
            Self::Waveguide => {
                let instance = waveguide::Instance::parse(text)?;
                let warnings = instance.warnings();
                (Parsed::Waveguide(instance), warnings)
            }
            Self::Channel => {
                let (instance, warnings) = channel::Instance::parse(text)?;
                (Parsed::Channel(instance), warnings)
            }
            Self::Tree => (Parsed::Tree(tree::Instance::parse(text)?), Vec::new()),
        })
    }
}

/// An instance under its problem's own type.
#[derive(Clone, Debug)]
pub(super) enum Parsed {
    Waveguide(waveguide::Instance),
    Channel(channel::Instance),
    Tree(tree::Instance),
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
        error.message += &format!("; the file was taken for {}", format.description());
        error
    })
}

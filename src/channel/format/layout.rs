//! The layouts of a channel's file, and how its content tells them apart.

use super::boundary::boundary_start;
use super::{flat, irregular, straight};
use crate::channel::ChannelInstance;
use crate::text::{InputError, Line, Lines};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChannelLayout {
    /// `NumNet`, `ChannelLength` and `NET` lines.
    Straight,
    /// Boundary lines, if any, and two rows of pins.
    Irregular,
    /// Two rows of pins alone, with solutions as segments. By content they are irregular.
    TwoRows,
    /// The number of columns, then two rows of pins.
    CountedRows,
    /// `columns nets`, then `top bottom` on each line.
    ColumnPerLine,
    /// `column bottom top` on each line.
    Yacr2,
}

/// Whether `line` can open nothing but a channel.
pub(crate) fn is_header(line: Line) -> bool {
    straight::is_header(line) || irregular::is_header(line)
}

fn without_title(text: &str) -> Lines<'_> {
    Lines::from_header(text, |line| is_header(line) || line.is_numbers(1))
}

impl ChannelLayout {
    /// The layout that `text` has the shape of, even if it is broken. What could be a tree is no
    /// channel, and what could be the irregular format is that.
    pub fn of(text: &str) -> Option<Self> {
        let mut lines = without_title(text);
        let first = lines.next()?;
        if straight::is_header(first) {
            return Some(Self::Straight);
        }
        let mut next = lines.clone().map(Line::count_numbers);
        let (second, third) = (next.next().flatten(), next.next());
        let opens_with = |number| first.peek().is_some_and(|token| token.is(number));
        let mut has_boundary = || lines.any(|line| boundary_start(line).is_some());
        match (first.count_numbers(), second, third) {
            // A tree has a pair of numbers on each line after the first.
            (Some(1), Some(3..), third) if third != Some(Some(2)) => Some(Self::CountedRows),
            (Some(1), Some(1), _) if opens_with("1") => Some(Self::CountedRows),
            // A third line is one too many for two bare rows.
            (Some(2), Some(2), Some(_)) if !opens_with("0") && !has_boundary() => {
                Some(Self::ColumnPerLine)
            }
            (Some(3), Some(3), Some(_)) if !has_boundary() => Some(Self::Yacr2),
            _ => irregular::is_header(first).then_some(Self::Irregular),
        }
    }

    /// The layout of a file that is known to hold a channel.
    pub fn nearest(text: &str) -> Self {
        let is_counted = without_title(text)
            .peek()
            .is_some_and(|line| line.is_numbers(1));
        Self::of(text).unwrap_or(match is_counted {
            true => Self::CountedRows,
            false => Self::Irregular,
        })
    }
}

impl ChannelInstance {
    #[cfg(test)]
    pub fn parse(text: &str) -> Result<(Self, Vec<String>), InputError> {
        Self::parse_as(text, ChannelLayout::nearest(text))
    }

    /// Reads a file of this layout. It also returns the file's warnings.
    pub fn parse_as(text: &str, layout: ChannelLayout) -> Result<(Self, Vec<String>), InputError> {
        let lines = without_title(text);
        match layout {
            ChannelLayout::Straight => straight::parse(lines),
            ChannelLayout::Irregular => irregular::parse(lines),
            ChannelLayout::TwoRows => flat::parse_two_rows(lines),
            ChannelLayout::CountedRows => flat::parse_counted_rows(lines),
            ChannelLayout::ColumnPerLine => flat::parse_column_per_line(lines),
            ChannelLayout::Yacr2 => flat::parse_yacr2(lines),
        }
    }
}

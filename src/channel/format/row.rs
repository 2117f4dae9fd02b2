//! The names of rows in the irregular format: … B1, B0, C1 … C*D*, T0, T1 ….

use std::fmt::{self, Display};

use crate::channel::{ChannelFormat, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Row {
    Track(u32),
    /// Counted outwards from the tracks.
    Pocket(Side, u32),
}

impl Row {
    pub fn parse(text: &str) -> Option<Self> {
        let (letter, digits) = text.split_at_checked(1)?;
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        // An overlong number is still a row's name, so that it is refused as out of range.
        let number = digits.parse().unwrap_or(u32::MAX);
        match letter {
            "C" | "c" => Some(Self::Track(number)),
            "T" | "t" => Some(Self::Pocket(Side::Top, number)),
            "B" | "b" => Some(Self::Pocket(Side::Bottom, number)),
            _ => None,
        }
    }

    pub fn of(row: i32, tracks: i32) -> Self {
        if row < 1 {
            Self::Pocket(Side::Bottom, row.unsigned_abs())
        } else if row > tracks {
            Self::Pocket(Side::Top, row.abs_diff(tracks + 1))
        } else {
            Self::Track(row.unsigned_abs())
        }
    }

    /// The inverse of [`Row::of`].
    pub fn number(self, tracks: i32) -> i64 {
        match self {
            Self::Track(track) => track.into(),
            Self::Pocket(Side::Top, level) => i64::from(tracks) + 1 + i64::from(level),
            Self::Pocket(Side::Bottom, level) => -i64::from(level),
        }
    }
}

impl Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Track(track) => write!(f, "C{track}"),
            Self::Pocket(Side::Top, level) => write!(f, "T{level}"),
            Self::Pocket(Side::Bottom, level) => write!(f, "B{level}"),
        }
    }
}

impl ChannelFormat {
    /// What solutions of this format call a row.
    pub fn row_name(self, row: i32, tracks: i32) -> String {
        match self {
            Self::Irregular => Row::of(row, tracks).to_string(),
            Self::Straight | Self::Segments => row.to_string(),
        }
    }
}

//! One word or number of a file.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::number::{self, NotInteger};
use super::{InputError, quoted};

/// One word, number or punctuation mark, with its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl Token<'_> {
    /// Whether this is `keyword`, in any letter case.
    pub fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// Whether this is a number of any kind, whole or not.
    pub fn is_number(self) -> bool {
        number::parse(self.text) != Err(NotInteger::NoNumber)
    }

    /// This token as a whole number in `range`. `10.0`, `+10` and `1e1` all are 10. `what` names
    /// the value for the error, as in "the width".
    pub fn integer<T>(self, what: impl Display, range: RangeInclusive<T>) -> Result<T, InputError>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let (low, high) = (range.start(), range.end());
        Err(match number::parse(self.text).map(T::try_from) {
            Ok(Ok(value)) if range.contains(&value) => return Ok(value),
            Ok(_) | Err(NotInteger::TooLarge) => {
                self.unexpected(format_args!("{what}, from {low} to {high}"))
            }
            Err(NotInteger::Ambiguous) => self.unexpected(format_args!(
                "{what} without a point, which could mark decimals or thousands"
            )),
            Err(_) => self.unexpected(format_args!("{what}, a whole number")),
        })
    }

    /// The error that quotes this token.
    pub fn unexpected(self, expected: impl Display) -> InputError {
        InputError::unexpected(self.line, quoted(self.text), expected)
    }
}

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

    /// Whether this has a letter and is no number.
    pub fn is_word(self) -> bool {
        !self.is_number() && self.text.contains(char::is_alphabetic)
    }

    /// The usual spelling of a whole number that is written in another way, such as `4.0`.
    pub(super) fn respelled_number(self) -> Option<String> {
        // Nearly every token is dismissed by these two looks.
        let has_digit = self.text.bytes().any(|b| b.is_ascii_digit());
        if !has_digit || self.text.parse::<i64>().is_ok() {
            return None;
        }
        number::parse(self.text).ok().map(|value| value.to_string())
    }

    /// This token as a whole number in `range`. `10.0`, `+10` and `1e1` all are 10. `what` names
    /// the value for the error, as in "the width".
    pub fn integer<T>(self, what: impl Display, range: RangeInclusive<T>) -> Result<T, InputError>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        Err(match number::parse(self.text).map(T::try_from) {
            Ok(Ok(value)) if range.contains(&value) => return Ok(value),
            Ok(_) | Err(NotInteger::TooLarge) => self.unexpected(in_range(what, &range)),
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

/// The rule of [`Token::integer`], in the same words, for a value that comes from no file.
pub(crate) fn within<T: PartialOrd + Display>(
    what: impl Display,
    value: T,
    range: RangeInclusive<T>,
) -> Result<T, InputError> {
    if range.contains(&value) {
        return Ok(value);
    }
    let expected = in_range(what, &range);
    Err(InputError::whole_file(format!(
        "found {value}, expected {expected}"
    )))
}

fn in_range(what: impl Display, range: &RangeInclusive<impl Display>) -> String {
    format!("{what}, from {} to {}", range.start(), range.end())
}

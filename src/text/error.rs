//! Why a file was refused, and how messages quote it.

use std::fmt::{self, Display};

/// Why a file can't be read: where, what was found and what was expected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The line, counted from 1, unless the whole file is at fault.
    pub line: Option<usize>,
    /// The cause, without the line.
    pub message: String,
}

impl InputError {
    pub(crate) fn new(line: usize, message: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            message: message.into(),
        }
    }

    pub(crate) fn whole_file(message: impl Into<String>) -> Self {
        Self {
            line: None,
            message: message.into(),
        }
    }

    pub(crate) fn unexpected(line: usize, found: impl Display, expected: impl Display) -> Self {
        Self::new(line, format!("found {found}, expected {expected}"))
    }
}

impl Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

/// `text` with every character that could steer a terminal, or reorder a line, spelled out.
///
/// ```
/// assert_eq!(picopt::printable("a\u{1b}[2J"), r"a\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let steers = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let barred_from_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
        if c.is_control() || steers || barred_from_xml {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// A piece of a file as a message shows it: printable, short and in quotes.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("'{}...'", printable(&text[..cut])),
        None => format!("'{}'", printable(text)),
    }
}

/// "1 net" or "2 nets".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

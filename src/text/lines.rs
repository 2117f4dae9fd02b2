//! A text as numbered lines without comments.

use std::fmt::Display;

use super::{InputError, Line};

/// The most lines of a title.
pub(super) const TITLE_LINES: usize = 3;

/// The lines of a text that hold more than blanks and a comment. LF, CRLF and CR each end a line.
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    passed: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            passed: 0,
        }
    }

    /// The lines from the header on, if only a title stands above it; otherwise all of them. A
    /// title is a few lines, each with a word.
    pub fn from_header(text: &'a str, is_header: impl Fn(Line<'a>) -> bool) -> Self {
        let mut lines = Self::new(text);
        for _ in 0..=TITLE_LINES {
            match lines.peek() {
                Some(line) if is_header(line) => return lines,
                Some(line) if line.has_word() => lines.next(),
                _ => break,
            };
        }
        Self::new(text)
    }

    pub fn peek(&self) -> Option<Line<'a>> {
        self.clone().next()
    }

    /// Takes away the last lines, as far back as all are `unwanted`, and returns them. It looks at
    /// no other line unless there are some.
    pub fn split_off_end(&mut self, unwanted: impl Fn(Line<'a>) -> bool) -> Option<Self> {
        let (mut start, mut cut) = (self.rest.len(), None);
        for piece in self.rest.split_inclusive(['\n', '\r']).rev() {
            start -= piece.len();
            match Self::new(piece).next().map(&unwanted) {
                Some(true) => cut = Some(start),
                Some(false) => break,
                None => {}
            }
        }
        let (kept, rest) = self.rest.split_at(cut?);
        self.rest = kept;
        let passed = self.clone().at_end().passed;
        Some(Self { rest, passed })
    }

    /// These lines once all are read.
    pub fn at_end(mut self) -> Self {
        self.by_ref().for_each(drop);
        self
    }

    /// The next line's number, and its text with blanks and comment.
    pub(super) fn next_raw(&mut self) -> Option<(usize, &'a str)> {
        if self.rest.is_empty() {
            return None;
        }
        let bytes = self.rest.as_bytes();
        let end = bytes.iter().position(|b| matches!(b, b'\n' | b'\r'));
        let (line, rest) = self.rest.split_at(end.unwrap_or(bytes.len()));
        self.rest = match rest.as_bytes() {
            // The first is what CRLF becomes when it is converted to CRLF again.
            [b'\r', b'\r', b'\n', ..] => &rest[3..],
            [b'\r', b'\n', ..] => &rest[2..],
            _ => rest.get(1..).unwrap_or(""),
        };
        self.passed += 1;
        Some((self.passed, line))
    }

    /// Reads the next line if it is just `N` short runs of digits between single blanks, and
    /// returns their values and its number. Solutions hold millions of such lines, and this is
    /// several times faster than going through their tokens.
    pub fn plain_numbers<const N: usize>(&mut self) -> Option<([i32; N], usize)> {
        let mut rest = self.rest.as_bytes();
        let mut numbers = [0; N];
        for number in &mut numbers {
            let before = rest.len();
            while let [digit @ b'0'..=b'9', after @ ..] = rest {
                *number = i32::checked_mul(*number, 10)?.checked_add((digit - b'0').into())?;
                rest = after;
            }
            rest = match rest {
                _ if rest.len() == before => return None,
                [b' ' | b'\t', after @ ..] => after,
                _ => rest,
            };
        }
        let ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) = rest else {
            return None;
        };
        self.rest = &self.rest[self.rest.len() - rest.len()..];
        self.passed += 1;
        Some((numbers, self.passed))
    }

    /// The next line, which the file must have.
    pub fn require(&mut self, expected: impl Display) -> Result<Line<'a>, InputError> {
        self.next().ok_or_else(|| self.ended(expected))
    }

    /// The error for a file that ended too soon.
    pub fn ended(&self, expected: impl Display) -> InputError {
        InputError::unexpected(self.passed.max(1), "the end of the file", expected)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        loop {
            let (number, raw) = self.next_raw()?;
            let line = Line::new(number, raw);
            if !line.is_empty() {
                return Some(line);
            }
        }
    }
}

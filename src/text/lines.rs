//! A text as numbered lines without comments, and a line as tokens.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{InputError, Token, quoted};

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
    /// title is up to three lines, each with a letter in a token that is no number.
    pub fn from_header(text: &'a str, is_header: impl Fn(Line<'a>) -> bool) -> Self {
        let is_word = |t: Token| !t.is_number() && t.text.contains(char::is_alphabetic);
        let mut lines = Self::new(text);
        for _ in 0..=3 {
            match lines.peek() {
                Some(line) if is_header(line) => return lines,
                Some(line) if line.into_iter().any(is_word) => lines.next(),
                _ => break,
            };
        }
        Self::new(text)
    }

    pub fn peek(&self) -> Option<Line<'a>> {
        self.clone().next()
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
        while !self.rest.is_empty() {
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
            let rest = without_comment(line).trim_matches(is_blank);
            if !rest.is_empty() {
                return Some(Line {
                    number: self.passed,
                    rest,
                });
            }
        }
        None
    }
}

/// `//` and `#` start a comment, except that a name such as `bus#3` keeps its `#`.
fn without_comment(line: &str) -> &str {
    let mut in_name = false;
    let mut in_token = false;
    if !line.bytes().any(|b| matches!(b, b'#' | b'/')) {
        return line;
    }
    for (at, c) in line.char_indices() {
        if c == '#' && !in_name || line[at..].starts_with("//") {
            return &line[..at];
        }
        let separates = is_blank(c) || c == ';';
        in_name = !separates && (in_name || !in_token && c.is_alphabetic());
        in_token = !separates;
    }
    line
}

/// White space, and what editors leave behind unseen: zero-width spaces, the byte-order mark of
/// a pasted file, and DOS's end-of-file mark.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}

fn is_punctuation(c: char) -> bool {
    matches!(c, '(' | ')' | ',' | ';' | ':')
}

/// What is still unread of one line. Blanks separate its tokens, and each of `( ) , ; :` is a
/// token by itself. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    rest: &'a str,
}

impl<'a> Line<'a> {
    /// The next token, if any is left.
    pub fn token(&mut self) -> Option<Token<'a>> {
        let end = self.rest.find(|c| is_blank(c) || is_punctuation(c));
        self.take(end.map_or(self.rest.len(), |end| end.max(1)))
    }

    pub fn is_empty(self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(mut self) -> Option<Token<'a>> {
        self.token()
    }

    fn take(&mut self, length: usize) -> Option<Token<'a>> {
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(is_blank);
        let line = self.number;
        (length > 0).then_some(Token { text, line })
    }

    /// The next token, which the line must have.
    pub fn require(&mut self, expected: impl Display) -> Result<Token<'a>, InputError> {
        self.token().ok_or_else(|| self.unexpected(expected))
    }

    /// A name, which runs to the next blank or `;` and may hold other punctuation.
    pub fn name(&mut self, expected: impl Display) -> Result<Token<'a>, InputError> {
        let end = self.rest.find(|c| is_blank(c) || c == ';');
        let name = self.take(end.unwrap_or(self.rest.len()));
        name.ok_or_else(|| self.unexpected(expected))
    }

    /// Reads the next token if it is `keyword`, in any letter case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        self.peek().is_some_and(|token| token.is(keyword)) && self.token().is_some()
    }

    /// Reads the space-separated `keywords`, in any letter case.
    pub fn keyword(&mut self, keywords: &str) -> Result<(), InputError> {
        let before = *self;
        if keywords.split(' ').all(|keyword| self.accept(keyword)) {
            return Ok(());
        }
        Err(before.unexpected(format_args!("'{keywords}'")))
    }

    /// Reads the next token as [`Token::integer`] does.
    pub fn integer<T>(
        &mut self,
        what: impl Display,
        range: RangeInclusive<T>,
    ) -> Result<T, InputError>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        self.require(&what)?.integer(what, range)
    }

    /// Fails if a token is left.
    pub fn end(self) -> Result<(), InputError> {
        match self.rest {
            "" => Ok(()),
            _ => Err(self.unexpected("the end of the line")),
        }
    }

    /// Whether what is left is exactly `count` numbers.
    pub fn is_numbers(mut self, count: usize) -> bool {
        (0..count).all(|_| self.token().is_some_and(Token::is_number)) && self.rest.is_empty()
    }

    /// The error that quotes what is left of this line.
    pub fn unexpected(self, expected: impl Display) -> InputError {
        match self.rest {
            "" => InputError::unexpected(self.number, "the end of the line", expected),
            rest => InputError::unexpected(self.number, quoted(rest), expected),
        }
    }
}

/// The tokens of a [`Line`].
#[derive(Clone, Debug)]
pub(crate) struct Tokens<'a>(Line<'a>);

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.0.token()
    }
}

impl<'a> IntoIterator for Line<'a> {
    type Item = Token<'a>;
    type IntoIter = Tokens<'a>;

    fn into_iter(self) -> Tokens<'a> {
        Tokens(self)
    }
}

//! One line as tokens.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{InputError, Token, quoted};

/// `//` and `#` start a comment, except that a name such as `bus#3` keeps its `#`.
pub(super) fn without_comment(line: &str) -> &str {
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
pub(super) fn is_blank(c: char) -> bool {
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
    pub(super) fn new(number: usize, raw: &'a str) -> Self {
        let rest = without_comment(raw).trim_matches(is_blank);
        Self { number, rest }
    }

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

    /// How many numbers are left, if nothing else is.
    pub fn count_numbers(self) -> Option<usize> {
        let count = |before, token: Token| token.is_number().then_some(before + 1);
        self.into_iter().try_fold(0, count)
    }

    pub fn has_word(self) -> bool {
        self.into_iter().any(Token::is_word)
    }

    /// What is left, as a message shows it.
    pub fn quoted(self) -> String {
        quoted(self.rest)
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

//! What picopt forgives in a solution file and a course's own checker may not: summary lines
//! around it, and unusual spelling. Each draws a warning.

use std::fmt::Display;

use super::line::{is_blank, without_comment};
use super::lines::TITLE_LINES;
use super::{Line, Lines, Token, quoted};

const MAY_REJECT: &str = "which a course's checker may reject";

/// How one format's solution lines are told from others.
pub(crate) struct SolutionSyntax {
    /// Whether a line can open a solution.
    pub is_header: fn(Line) -> bool,
    /// Whether a line that starts with a word can belong to a solution.
    pub is_entry: fn(Line) -> bool,
    /// The keywords, as they should be spelled.
    pub keywords: &'static [&'static str],
    /// The keyword that a name follows, which may be spelled in any way.
    pub name_follows: Option<&'static str>,
    /// What the course's checker makes of a line before the solution, and of one after it.
    pub summary_verdicts: [&'static str; 2],
}

impl SolutionSyntax {
    /// Lines of numbers, under a header of one.
    pub const NUMBERS: Self = Self {
        is_header: |line| line.is_numbers(1),
        is_entry: |_| false,
        keywords: &[],
        name_follows: None,
        summary_verdicts: [MAY_REJECT; 2],
    };

    /// The lines from the header on, if there is one with only a summary above it.
    pub fn find_header<'a>(&self, text: &'a str) -> Option<Lines<'a>> {
        let mut lines = Lines::new(text);
        let mut skipped = 0;
        while !(self.is_header)(lines.peek()?) {
            let line = lines.next()?;
            if !line.has_word() || skipped >= TITLE_LINES && (self.is_entry)(line) {
                return None;
            }
            skipped += 1;
        }
        Some(lines)
    }

    /// The solution's own lines. Without a header that is all of them, for the reader to refuse.
    pub fn body<'a>(&self, text: &'a str, warnings: &mut Vec<String>) -> Lines<'a> {
        let Some(mut body) = self.find_header(text) else {
            return Lines::new(text);
        };
        let header = body.peek().map_or(0, |line| line.number);
        let before = Lines::new(text).take_while(|line| line.number < header);
        warnings.extend(skipped(before, "before", self.summary_verdicts[0]));
        let after = body.split_off_end(|line| {
            let opens_with_number = line.peek().is_some_and(Token::is_number);
            !opens_with_number && !(self.is_header)(line) && !(self.is_entry)(line)
        });
        warnings.extend(self.unusual_spelling(text, body.clone()));
        warnings.extend(after.and_then(|after| self.skipped_after(after)));
        body
    }

    /// The warning for `lines` that follow the solution, if there are any.
    pub fn skipped_after<'a>(&self, lines: impl Iterator<Item = Line<'a>>) -> Option<String> {
        skipped(lines, "after", self.summary_verdicts[1])
    }

    /// A warning for the first use of each liberty.
    fn unusual_spelling(&self, text: &str, body: Lines) -> Vec<String> {
        // Large solutions are digits alone, and need no closer look.
        let is_plain = |plain, b: u8| plain & (b.is_ascii_digit() | b.is_ascii_whitespace());
        if text.bytes().fold(true, is_plain) {
            return Vec::new();
        }
        let mut all = Lines::new(text);
        let raw = std::iter::from_fn(move || all.next_raw());
        let comment = raw.clone().find_map(|(number, raw)| {
            let comment = &raw[without_comment(raw).len()..];
            let warning = || spelling_warning(number, quoted(comment), "no comments");
            (!comment.is_empty()).then(warning)
        });
        let blank = raw.clone().find_map(|(number, raw)| {
            let is_unusual = |&c: &char| is_blank(c) && !c.is_ascii_whitespace();
            let blank = without_comment(raw).chars().find(is_unusual)?;
            let found = format!("the blank U+{:04X}", u32::from(blank));
            Some(spelling_warning(number, found, "plain spaces"))
        });
        let token = body.into_iter().find_map(|line| self.misspelled(line));
        [comment, blank, token].into_iter().flatten().collect()
    }

    /// A warning for the line's first unusual keyword or number.
    fn misspelled(&self, mut line: Line) -> Option<String> {
        while let Some(token) = line.token() {
            let usual = match self.keywords.iter().find(|keyword| token.is(keyword)) {
                Some(&keyword) => (keyword != token.text).then(|| keyword.to_owned()),
                None => token.respelled_number(),
            };
            if let Some(usual) = usual {
                return Some(spelling_warning(
                    line.number,
                    quoted(token.text),
                    quoted(&usual),
                ));
            }
            if self.name_follows == Some(token.text) {
                line.name("").ok()?;
            }
        }
        None
    }
}

/// The warning for a spelling that picopt reads, with the `usual` one.
pub(crate) fn spelling_warning(line: usize, found: impl Display, usual: impl Display) -> String {
    format!("line {line}: found {found}, {MAY_REJECT}; write {usual}")
}

fn skipped<'a>(
    mut lines: impl Iterator<Item = Line<'a>>,
    place: &str,
    verdict: &str,
) -> Option<String> {
    let first = lines.next()?;
    let more = lines
        .last()
        .map(|last| format!(" and all up to line {}", last.number));
    Some(format!(
        "line {}: skipped {}{} {place} the solution, {verdict}",
        first.number,
        first.quoted(),
        more.unwrap_or_default()
    ))
}

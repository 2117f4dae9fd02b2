//! The instance file, and the writing of a tree. [`super::check`] reads trees.

use std::fmt::{self, Display};

use super::instance::{COORDINATES, MAX_PINS, MAX_SEGMENTS};
use super::{Segment, TreeInstance, TreePin};
use crate::text::{InputError, Line, Lines, Token, counted};

/// Whether `line` opens an instance of this format.
pub(crate) fn is_header(line: Line) -> bool {
    line.is_numbers(1)
}

impl TreeInstance {
    pub fn parse(text: &str) -> Result<Self, InputError> {
        const COUNT: &str = "the number of pins";
        let mut lines = Lines::from_header(text, is_header);
        let mut header = lines.require(COUNT)?;
        let count = header.integer(COUNT, 0..=MAX_PINS)?;
        header.end()?;
        let pins = counted(count as usize, "pin");
        let stated = format!("{pins} (stated on line {})", header.number);

        let mut instance = Self::default();
        for number in 0..count {
            instance.pins.push(match lines.plain_numbers() {
                Some(([x, y], _)) => TreePin {
                    x: x.into(),
                    y: y.into(),
                },
                None => read_pin(
                    lines.require(format_args!("{stated}, not {number}"))?,
                    number,
                )?,
            });
        }
        for mut line in lines {
            if instance.existing.len() == MAX_SEGMENTS as usize {
                return Err(line.unexpected(format_args!("at most {MAX_SEGMENTS} segments")));
            }
            let what = format_args!("an existing segment's pin after the {stated}");
            let mut end = || instance.read_pin_number(line.require(what)?, what);
            let segment = [end()?, end()?];
            line.end()?;
            instance.existing.push(segment);
        }
        Ok(instance)
    }

    pub(super) fn read_pin_number(
        &self,
        token: Token,
        what: impl Display,
    ) -> Result<u32, InputError> {
        match self.pin_numbers() {
            Some(numbers) => token.integer(what, numbers),
            None => Err(token.unexpected("the end of the file, since there are no pins")),
        }
    }

    /// The solution file for these added segments. One that names no pin is left for the checker.
    pub fn tree_to_text(&self, added: &[Segment]) -> String {
        let exists = |ends: &&Segment| ends.iter().all(|&end| (end as usize) < self.pins.len());
        let cost: u64 = added.iter().filter(exists).map(|&s| self.length(s)).sum();
        format!("{cost}\n{}", SegmentLines(added))
    }
}

fn read_pin(mut line: Line, number: u32) -> Result<TreePin, InputError> {
    let mut coordinate =
        |axis: char| line.integer(format_args!("pin {number}'s {axis}"), COORDINATES);
    let (x, y) = (coordinate('x')?, coordinate('y')?);
    line.end()?;
    Ok(TreePin { x, y })
}

/// Segments, one a line.
struct SegmentLines<'a>(&'a [Segment]);

impl Display for SegmentLines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|[a, b]| writeln!(f, "{a} {b}"))
    }
}

/// The instance file.
impl Display for TreeInstance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.pins.len())?;
        for TreePin { x, y } in &self.pins {
            writeln!(f, "{x} {y}")?;
        }
        SegmentLines(&self.existing).fmt(f)
    }
}

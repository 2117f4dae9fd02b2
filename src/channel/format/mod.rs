//! The instance files of both formats, and the writing of routings. [`super::check`] reads
//! routings.

mod irregular;
mod row;
mod straight;

use std::fmt::{self, Display};

pub(super) use self::row::Row;
use super::{Format, Instance, Routing};
use crate::text::{InputError, Line, Lines};

/// Whether `line` opens an instance of either format.
pub(crate) fn is_header(line: Line) -> bool {
    straight::is_header(line) || irregular::is_header(line)
}

impl Instance {
    /// Reads either format. It also returns the file's warnings.
    pub fn parse(text: &str) -> Result<(Self, Vec<String>), InputError> {
        let lines = Lines::from_header(text, is_header);
        if lines.peek().is_some_and(straight::is_header) {
            straight::parse(lines)
        } else {
            Ok((irregular::parse(lines)?, Vec::new()))
        }
    }
}

/// The instance file.
impl Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            Format::Straight => straight::write_instance(f, self),
            Format::Irregular => irregular::write_instance(f, self),
        }
    }
}

impl Routing {
    /// The solution file of this legal routing.
    pub fn to_text(&self, instance: &Instance) -> String {
        SolutionFile(instance, self).to_string()
    }
}

struct SolutionFile<'a>(&'a Instance, &'a Routing);

impl Display for SolutionFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.format {
            Format::Straight => straight::write_routing(f, self.0, self.1),
            Format::Irregular => irregular::write_routing(f, self.0, self.1),
        }
    }
}

#[cfg(test)]
mod tests;

//! What makes a solution illegal.

use std::fmt::{self, Display};

use serde::Serialize;

use super::{InputError, printable};

/// One broken rule in a solution. Its text is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[non_exhaustive]
pub struct Fault {
    /// The line of the solution, counted from 1, if one is to blame.
    pub line: Option<usize>,
    /// The id or name of the net, if one is to blame.
    pub net: Option<String>,
    /// What is wrong, without the line and the net.
    pub message: String,
    /// Where a picture marks it, in the problem's own coordinates.
    #[serde(skip)]
    pub(crate) place: Option<(i64, i64)>,
}

impl Fault {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self {
            line: None,
            net: None,
            message: printable(message.as_ref()),
            place: None,
        }
    }

    pub(crate) fn on_line(mut self, line: impl Into<Option<usize>>) -> Self {
        self.line = line.into();
        self
    }

    pub(crate) fn of_net(mut self, net: impl Display) -> Self {
        self.net = Some(printable(&net.to_string()));
        self
    }

    pub(crate) fn at(mut self, x: impl Into<i64>, y: impl Into<i64>) -> Self {
        self.place = Some((x.into(), y.into()));
        self
    }
}

/// A solution that can't be read is an illegal one.
impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        Self {
            line: error.line,
            ..Self::new(error.message)
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some(net) = &self.net {
            write!(f, "net {net}: ")?;
        }
        f.write_str(&self.message)
    }
}

/// The faults of one solution. All are counted, but only the first are kept, since a broken file
/// can hold millions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Faults {
    kept: Vec<Fault>,
    count: usize,
}

impl Faults {
    const MOST_KEPT: usize = 1000;

    pub fn push(&mut self, fault: impl Into<Fault>) {
        self.count += 1;
        if self.kept.len() < Self::MOST_KEPT {
            self.kept.push(fault.into());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn kept(&self) -> &[Fault] {
        &self.kept
    }
}

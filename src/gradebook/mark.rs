//! One student's result on one case.

use std::fmt::{self, Display};

use picopt::printable;
use serde::{Deserialize, Serialize};

use super::case::Case;
use crate::grade::page::MOST_FAULTS;
use crate::grade::{BEATS_REFERENCE, Submission};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Legal,
    Illegal,
    Missing,
    BuildFailed,
    Crashed,
    Timeout,
    OutOfMemory,
}

impl Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Legal => "legal",
            Self::Illegal => "illegal",
            Self::Missing => "missing",
            Self::BuildFailed => "build_failed",
            Self::Crashed => "crashed",
            Self::Timeout => "timeout",
            Self::OutOfMemory => "out_of_memory",
        })
    }
}

/// What a program took.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Usage {
    pub seconds: f64,
    pub peak_memory_bytes: u64,
}

impl Usage {
    pub fn megabytes(self) -> f64 {
        self.peak_memory_bytes as f64 / 1e6
    }
}

pub struct Mark {
    pub status: Status,
    /// The checked output. Empty if there is none.
    pub output: Submission,
    /// Why it failed, if the output is not to blame.
    pub cause: Option<String>,
    pub usage: Option<Usage>,
    /// The end of what the program printed, or of what its failed build did.
    pub messages: String,
}

impl Mark {
    pub fn of(mut output: Submission) -> Self {
        // A thousand faults for each student and case would fill the memory.
        output.verdict.faults.truncate(MOST_FAULTS);
        output.verdict.faults.shrink_to_fit();
        Self {
            status: match output.objective() {
                Some(_) => Status::Legal,
                None => Status::Illegal,
            },
            output,
            cause: None,
            usage: None,
            messages: String::new(),
        }
    }

    pub fn failed(status: Status, cause: &str) -> Self {
        Self::of(Submission::default()).overruled(status, cause)
    }

    /// The same output, which no longer counts.
    pub fn overruled(mut self, status: Status, cause: &str) -> Self {
        self.status = status;
        self.cause = Some(printable(cause));
        self
    }

    pub fn objective(&self) -> Option<u64> {
        let counts = self.status == Status::Legal;
        self.output.objective().filter(|_| counts)
    }

    /// The objective of a near miss: an output that is wrong only in how it is written, or a good
    /// one from a program that then failed.
    pub fn objective_if_mended(&self) -> Option<u64> {
        let meant = (self.output.objective()).or(self.output.verdict.objective_if_mended);
        meant.filter(|_| self.status != Status::Legal)
    }

    pub fn score(&self, case: &Case) -> f64 {
        self.objective().map_or(0.0, |it| case.score(it))
    }

    pub fn score_if_mended(&self, case: &Case) -> Option<f64> {
        self.objective_if_mended().map(|it| case.score(it))
    }

    pub fn beats_reference(&self, case: &Case) -> bool {
        self.objective().is_some_and(|it| case.is_beaten_by(it))
    }

    pub fn errors(&self) -> impl Iterator<Item = String> {
        self.cause.clone().into_iter().chain(self.output.errors())
    }

    /// All that a teacher should hear of it, in one line.
    pub fn remark(&self, case: &Case) -> Option<String> {
        let reason = self.cause.clone().or_else(|| self.output.first_error());
        let beats = self
            .beats_reference(case)
            .then(|| BEATS_REFERENCE.to_owned());
        let warnings = self.output.verdict.warnings.iter();
        let remarks: Vec<_> = (reason.into_iter().chain(beats))
            .chain(warnings.map(|warning| format!("warning: {warning}")))
            .collect();
        (!remarks.is_empty()).then(|| remarks.join("; "))
    }
}

//! One file that was handed in, and what the checker makes of it.

use std::fmt::{self, Display};

use picopt::{Instance, Verdict, printable};

use super::picture::PackedPicture;

/// One checked file.
#[derive(Default)]
pub struct Submission {
    pub file: String,
    pub verdict: Verdict,
    /// What is wrong with the file as a whole, which says more than the checker's faults.
    objection: Option<Objection>,
    pub picture: Option<PackedPicture>,
}

enum Objection {
    Unreadable(String),
    /// The file holds the instance that these words describe.
    Instance(String),
}

impl Display for Objection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(reason) => write!(f, "can't be read: {reason}"),
            Self::Instance(words) => write!(f, "this is an instance ({words}), not a solution"),
        }
    }
}

impl Submission {
    pub fn new(instance: &Instance, file: String, contents: &[u8], with_picture: bool) -> Self {
        let verdict = instance.check(contents);
        let objection = instance_instead(instance, contents, &verdict)
            .map(|other| Objection::Instance(other.to_string()));
        Self {
            file,
            verdict,
            objection,
            picture: with_picture.then(|| PackedPicture::of(&instance.plot(Some(contents)))),
        }
    }

    pub fn unreadable(file: String, reason: impl Display) -> Self {
        Self {
            file,
            objection: Some(Objection::Unreadable(printable(&reason.to_string()))),
            ..Self::default()
        }
    }

    pub fn objective(&self) -> Option<u64> {
        self.verdict.objective
    }

    pub fn is_instance(&self) -> bool {
        matches!(self.objection, Some(Objection::Instance(_)))
    }

    /// Why it is illegal. Empty if it is legal.
    pub fn errors(&self) -> impl Iterator<Item = String> {
        let faults = self.verdict.faults.iter().map(ToString::to_string);
        self.objection.iter().map(ToString::to_string).chain(faults)
    }

    /// The first error, and how many faults there are.
    pub fn first_error(&self) -> Option<String> {
        let error = self.errors().next()?;
        Some(match self.verdict.fault_count {
            count @ 2.. if self.objection.is_none() => format!("{error} [first of {count} faults]"),
            _ => error,
        })
    }
}

/// The instance that `contents` hold in place of a solution of `instance`, given their `verdict`.
fn instance_instead(instance: &Instance, contents: &[u8], verdict: &Verdict) -> Option<Instance> {
    if verdict.objective.or(verdict.objective_if_mended).is_some() {
        return None;
    }
    let other = Instance::parse(contents).ok()?;
    // A damaged solution of bare numbers can pass for an instance of another problem by chance.
    let has_keywords = || contents.iter().any(u8::is_ascii_alphabetic);
    (other.problem() == instance.problem() || has_keywords()).then_some(other)
}

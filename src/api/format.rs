//! What the facade needs from each problem.

use super::{Bounds, CertificateError, Problem, SolveError, Verdict};
use crate::run::{Observer, Outcome, Settings};
use crate::waveguide::certificate::Certificate;

/// An instance of one problem.
pub(super) trait Format: Sync {
    type Solution;

    fn problem(&self) -> Problem;

    /// The instance in a few words, such as "3 nets on a 5x5 grid".
    fn describe(&self) -> String;

    /// About how many bytes a good solution's text takes.
    fn solution_size(&self) -> u64;

    /// The bound that needs neither a search nor a certificate.
    fn lower_bound(&self) -> u64;

    /// Judges a solution's text, and returns the solution too if it is legal.
    fn check(&self, text: &str) -> (Verdict, Option<Self::Solution>);

    fn write(&self, solution: &Self::Solution) -> String;

    /// The SVG of a solution's text, legal or not, or of the instance alone.
    fn draw(&self, solution: Option<&str>) -> String;

    fn solve(
        &self,
        starts: &[Self::Solution],
        settings: &Settings,
        observer: &dyn Observer<Self::Solution>,
    ) -> Result<(Outcome<Self::Solution>, Option<Evidence>), SolveError>;

    fn verify(&self, _certificate: &str) -> Result<Bounds, CertificateError> {
        Err(CertificateError::NotApplicable)
    }
}

/// A solve's certificate, and what it proves.
#[derive(Clone, Debug)]
pub(super) struct Evidence {
    pub certificate: Certificate,
    pub bounds: Bounds,
}

//! An instance of any format, recognized by its content.

use std::fmt::{self, Display};

use super::format::{Format, read_solution};
use super::{
    Bounds, CertificateError, Event, NetScore, Problem, SolveError, Solved, Verdict, solve,
};
use crate::run::Settings;
use crate::text::{InputError, Line, Lines, decode};
use crate::{channel, tree, waveguide};

/// A valid instance of any of the formats. It displays as a few words on its size.
#[derive(Clone, Debug)]
pub struct Instance {
    parsed: Parsed,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
enum Parsed {
    Waveguide(waveguide::Instance),
    Channel(channel::Instance),
    Tree(tree::Instance),
}

/// Evaluates `$body` with `$format` bound to the instance under its own type.
macro_rules! with_format {
    ($instance:expr, |$format:ident| $body:expr) => {
        match &$instance.parsed {
            Parsed::Waveguide($format) => $body,
            Parsed::Channel($format) => $body,
            Parsed::Tree($format) => $body,
        }
    };
}

type Parser = fn(&str) -> Result<(Parsed, Vec<String>), InputError>;

/// The parser of the format that `header` opens. It also returns the file's warnings.
fn parser_for(header: Line) -> Option<Parser> {
    if waveguide::format::is_header(header) {
        Some(|text| {
            let instance = waveguide::Instance::parse(text)?;
            let warnings = instance.warnings();
            Ok((Parsed::Waveguide(instance), warnings))
        })
    } else if channel::format::is_header(header) {
        Some(|text| {
            let (instance, warnings) = channel::Instance::parse(text)?;
            Ok((Parsed::Channel(instance), warnings))
        })
    } else if tree::format::is_header(header) {
        Some(|text| Ok((Parsed::Tree(tree::Instance::parse(text)?), Vec::new())))
    } else {
        None
    }
}

impl Instance {
    /// Reads the contents of an instance file, in any of the formats and any usual encoding.
    pub fn parse(file: impl AsRef<[u8]>) -> Result<Self, InputError> {
        const EXPECTED: &str = "the first line of an instance: 'grid W H', 'NumNet N', a \
                                channel's boundary or pin row, or a tree's number of pins";
        let text = decode(file.as_ref())?;
        let header =
            Lines::from_header(&text, |line| parser_for(line).is_some()).require(EXPECTED)?;
        let parse = parser_for(header).ok_or_else(|| header.unexpected(EXPECTED))?;
        let (parsed, warnings) = parse(&text)?;
        Ok(Self { parsed, warnings })
    }

    /// Which problem this is.
    pub fn problem(&self) -> Problem {
        with_format!(self, |format| format.problem())
    }

    /// Oddities of the file that its author should hear of.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A bound that needs neither a search nor a certificate. For a tree it is the optimum.
    pub fn lower_bound(&self) -> u64 {
        with_format!(self, |format| Format::lower_bound(format))
    }

    /// A size in bytes that no sensible solution file exceeds, for callers that read untrusted ones.
    pub fn solution_size_limit(&self) -> u64 {
        let usual = with_format!(self, |format| format.solution_size());
        (20 * usual).clamp(64 << 20, 1 << 30)
    }

    /// Judges the contents of a solution file. One that can't be read is illegal.
    pub fn check(&self, solution: impl AsRef<[u8]>) -> Verdict {
        with_format!(self, |format| read_solution(format, solution.as_ref()).0)
    }

    /// What each net of a legal solution file costs, in the instance's order. Empty for an illegal
    /// one, and for a tree, which has no nets.
    pub fn net_scores(&self, solution: impl AsRef<[u8]>) -> Vec<NetScore> {
        with_format!(self, |format| {
            let (_, legal) = read_solution(format, solution.as_ref());
            legal.map_or_else(Vec::new, |solution| format.net_scores(&solution))
        })
    }

    /// Recomputes the bounds that a certificate proves, in exact arithmetic and without the solver.
    pub fn verify(&self, certificate: impl AsRef<[u8]>) -> Result<Bounds, CertificateError> {
        let unreadable = |error: InputError| CertificateError::Refused(error.to_string());
        let text = decode(certificate.as_ref()).map_err(unreadable)?;
        with_format!(self, |format| format.verify(&text))
    }

    /// An SVG picture of a solution file's contents, with any faults marked, or of the instance alone.
    pub fn plot(&self, solution: Option<&[u8]>) -> String {
        // Binary data is drawn as an empty file is.
        let text = solution.map(|file| decode(file).unwrap_or_default());
        with_format!(self, |format| format.draw(text.as_deref()))
    }

    /// Solves the instance. The solution has passed [`Instance::check`].
    pub fn solve(&self, settings: &Settings) -> Result<Solved, SolveError> {
        self.solve_with(settings, &[], &|_| {})
    }

    /// Solves from the contents of solution files, none of which is better than the result, and
    /// tells `listener` how it goes. Any of the solver's threads may call `listener`.
    pub fn solve_with(
        &self,
        settings: &Settings,
        warm_starts: &[&[u8]],
        listener: &(dyn Fn(Event) + Sync),
    ) -> Result<Solved, SolveError> {
        with_format!(self, |format| solve::run(
            format,
            settings,
            warm_starts,
            listener
        ))
    }
}

impl Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_format!(self, |format| format.describe()))
    }
}

//! Instances and solutions as values. Each type here wraps an [`Instance`], and its solutions pass
//! the same checker as files do.

mod channel;
mod chip;
mod tree;
mod waveguides;

use std::time::Instant;

pub use self::channel::{Channel, ChannelSolution, ChannelWire};
pub use self::chip::{
    Chip, ChipCrossSection, ChipCrossing, ChipDevice, ChipMatch, ChipNet, ChipPort, KitChip, Piece,
};
pub use self::tree::Tree;
pub use self::waveguides::Waveguides;
use super::format::Format;
use super::{Event, Instance, SolveError, Solved, Verdict};
use crate::run::Settings;
use crate::text::Fault;

/// An instance of one problem, whose solutions are values and not text.
///
/// `Instance::from` and `try_from` convert both ways.
pub trait TypedInstance: sealed::Sealed + Into<Instance> + TryFrom<Instance> {
    /// A solution, legal or not: paths, wires or segments.
    type Solution;

    /// The same instance, for its bound, its warnings and certificates, and for solution files.
    fn as_instance(&self) -> &Instance;

    /// The contents of an instance file that holds this instance.
    fn to_text(&self) -> String;

    /// Scores a solution, or names its faults.
    fn check(&self, solution: &Self::Solution) -> Verdict;

    /// An SVG picture of a solution, with any faults marked.
    fn plot(&self, solution: &Self::Solution) -> String;

    /// The contents of a legal solution's file, or an illegal one's first fault.
    fn write_solution(&self, solution: &Self::Solution) -> Result<String, Fault>;

    /// The solution in a legal file, such as a checkpoint, or an illegal one's first fault.
    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<Self::Solution, Fault>;

    /// A legal solution, and how good it is. The time limit starts at this call, whatever
    /// [`Settings::started`] says.
    fn solve(&self, settings: &Settings) -> Result<(Self::Solution, Solved), SolveError> {
        self.solve_with(settings, &[], &|_| {})
    }

    /// As [`solve`](Self::solve), from legal solutions of which none is better than the result.
    /// Any of the solver's threads may call `listener` to tell how it goes.
    fn solve_with(
        &self,
        settings: &Settings,
        warm_starts: &[Self::Solution],
        listener: &(dyn Fn(Event) + Sync),
    ) -> Result<(Self::Solution, Solved), SolveError> {
        let mut settings = settings.clone();
        settings.started = Instant::now();
        let write = |(index, start)| {
            let file = self.write_solution(start);
            file.map_err(|fault| SolveError::IllegalWarmStart { index, fault })
        };
        let files: Vec<String> = warm_starts
            .iter()
            .enumerate()
            .map(write)
            .collect::<Result<_, _>>()?;
        let files: Vec<&[u8]> = files.iter().map(String::as_bytes).collect();
        let solved = self.as_instance().solve_with(&settings, &files, listener)?;
        let solution = self.read_solution(&solved.solution);
        Ok((solution.map_err(SolveError::Rejected)?, solved))
    }
}

mod sealed {
    /// Keeps other crates from implementing the trait, so that it can gain methods.
    pub trait Sealed {}
}

/// Makes `$typed`, a wrapper of an [`Instance`], convert both ways, and gives it `wrap` and
/// `inner`.
macro_rules! wrap_instance {
    ($typed:ident, $variant:ident, $inner:ty) => {
        impl $crate::api::typed::sealed::Sealed for $typed {}

        impl $typed {
            #[allow(dead_code, reason = "a KitChip is only ever made from a Chip")]
            fn wrap(inner: $inner, warnings: Vec<String>) -> Self {
                let parsed = $crate::api::read::Parsed::$variant(inner);
                Self($crate::Instance { parsed, warnings })
            }

            fn inner(&self) -> &$inner {
                match &self.0.parsed {
                    $crate::api::read::Parsed::$variant(inner) => inner,
                    _ => unreachable!("every constructor makes sure of the problem"),
                }
            }
        }

        impl From<$typed> for $crate::Instance {
            fn from(typed: $typed) -> Self {
                typed.0
            }
        }

        impl TryFrom<$crate::Instance> for $typed {
            type Error = $crate::InputError;

            /// Fails for an instance of another problem.
            fn try_from(instance: $crate::Instance) -> Result<Self, Self::Error> {
                match instance.problem() {
                    $crate::Problem::$variant => Ok(Self(instance)),
                    _ => Err($crate::InputError::whole_file(format!(
                        "found {instance}, expected a {} instance",
                        stringify!($variant).to_lowercase()
                    ))),
                }
            }
        }
    };
}
use wrap_instance;

/// The solution that a checker found legal, or else its first fault.
fn legal<S>((mut verdict, solution): (Verdict, Option<S>)) -> Result<S, Fault> {
    solution.ok_or_else(|| verdict.faults.swap_remove(0))
}

/// Judges a value by the text that spells it. Nobody has seen that text, so its lines are left out.
fn check_spelled<F: Format>(format: &F, text: &str) -> (Verdict, Option<F::Solution>) {
    let (mut verdict, solution) = format.check(text);
    for fault in &mut verdict.faults {
        fault.line = None;
        if text.is_empty() {
            *fault = Fault::new("no net is routed");
        }
    }
    (verdict, solution)
}

#[cfg(test)]
mod tests;

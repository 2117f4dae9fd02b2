//! The one reader of text files: decoding, comments, tokens with line numbers, and what can be
//! wrong with a file.
//!
//! [`decode`] turns bytes into text, [`Lines`] yields the lines that hold something, and each
//! [`Line`] yields its [`Token`]s. [`SolutionSyntax`] finds a solution among the lines that a
//! router prints around it.

mod decode;
mod error;
mod fault;
mod line;
mod lines;
mod number;
mod solution;
mod token;

pub(crate) use decode::{decode, encoding_warning};
pub use error::{InputError, printable};
pub(crate) use error::{counted, quoted};
pub use fault::Fault;
pub(crate) use fault::Faults;
pub(crate) use line::Line;
pub(crate) use lines::Lines;
pub(crate) use solution::{SolutionSyntax, spelling_warning};
pub(crate) use token::{Token, within};

#[cfg(test)]
mod tests;

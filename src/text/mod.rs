//! The one reader of text files: decoding, comments, tokens with line numbers, and what can be
//! wrong with a file.
//!
//! [`decode`] turns bytes into text, [`Lines`] yields the lines that hold something, and each
//! [`Line`] yields its [`Token`]s.

mod decode;
mod error;
mod fault;
mod lines;
mod number;
mod token;

pub(crate) use decode::decode;
pub use error::{InputError, printable};
pub(crate) use error::{counted, quoted};
pub use fault::Fault;
pub(crate) use fault::Faults;
pub(crate) use lines::{Line, Lines};
pub(crate) use token::Token;

#[cfg(test)]
mod tests;

//! How the process ends.

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// The checked solution or certificate is wrong.
    Wrong = 1,
    /// Bad usage, bad input, or a file that can't be read or written.
    BadInput = 2,
    NoRouting = 3,
    /// A signal ended a gradebook before it had its grades.
    Interrupted = 130,
}

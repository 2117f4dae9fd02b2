//! Why a solve or a layout fails.

use super::CertificateError;
use crate::text::Fault;

/// Why a solve has no solution to return.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A warm start is illegal.
    #[error("a warm start is illegal: {fault}")]
    #[non_exhaustive]
    IllegalWarmStart {
        /// Its place in the list, from 0.
        index: usize,
        /// Its first fault.
        fault: Fault,
    },
    /// [`Settings::warm_certificate`](crate::Settings::warm_certificate) proves nothing.
    #[error("the certificate is refused: {0}")]
    RefusedCertificate(CertificateError),
    /// No routing exists, or none was found. The text says which, and why.
    #[error("{0}")]
    Unroutable(String),
    /// A net of a chip can't be routed.
    #[error("{reason}")]
    #[non_exhaustive]
    Blocked {
        /// Which nets, and where.
        reason: String,
        /// The names of those nets.
        nets: Vec<String>,
        /// Whether no routing exists. Otherwise none was found.
        proved: bool,
        /// An SVG picture of what blocks them.
        picture: String,
    },
    /// The checker rejected the solver's solution, which is a bug in picopt.
    #[error("the checker rejected picopt's own solution, which is a bug: {0}")]
    Rejected(Fault),
}

/// Why a solution has no GDSII layout.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LayoutError(pub(super) String);

//! The certificate file, as docs/certificates.md describes it.

mod read;
mod write;

/// The version that is written. Every earlier one is read too.
pub(super) const VERSION: i64 = 2;

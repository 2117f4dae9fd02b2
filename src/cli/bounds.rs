//! The bounds that a solution is judged by: from a solve, or verified from a certificate.

use std::path::Path;

use anyhow::Result;
use picopt::{CertificateError, Instance, Problem, Solved};

use super::console::{ignore_option, shown};
use super::input::read;

const CERTIFICATE_SIZE_LIMIT: u64 = 256 << 20;

/// Lower bounds on all solutions, and on uncrowded waveguide routings.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub all: u64,
    pub uncrowded: Option<u64>,
}

impl Bounds {
    pub fn of_solve(solved: &Solved) -> Self {
        Self {
            all: solved.lower_bound,
            uncrowded: solved
                .certified_bounds()
                .and_then(|bounds| bounds.uncrowded),
        }
    }
}

/// What could be verified without solving.
pub struct Verified {
    pub bounds: Bounds,
    /// Why the certificate was refused, if it was.
    pub refusal: Option<String>,
}

/// The instance's own bound, raised by a certificate's if one is given and holds.
pub fn verified(instance: &Instance, certificate: Option<&Path>) -> Result<Verified> {
    let mut bounds = Bounds {
        all: instance.lower_bound(),
        uncrowded: None,
    };
    let mut refusal = None;
    if let Some(path) = certificate.filter(|_| takes_certificate(instance)) {
        match instance.verify(read(path, CERTIFICATE_SIZE_LIMIT)?) {
            Ok(certified) => {
                bounds.all = bounds.all.max(certified.all);
                bounds.uncrowded = certified.uncrowded;
            }
            Err(reason) => {
                refusal = Some(format!(
                    "{}: the certificate is refused: {reason}",
                    shown(path)
                ));
            }
        }
    }
    Ok(Verified { bounds, refusal })
}

/// Whether `--certificate` means anything for this instance. Says so if it doesn't.
pub fn takes_certificate(instance: &Instance) -> bool {
    let takes = instance.problem() == Problem::Waveguide;
    if !takes {
        ignore_option(
            "--certificate",
            &CertificateError::NotApplicable.to_string(),
        );
    }
    takes
}

//! The bounds that can be verified without solving.

use std::path::Path;

use anyhow::Result;
use picopt::{Bounds, CertificateError, Instance};

use super::console::{ignore_option, shown};
use super::input;

/// What could be verified without solving.
pub struct Verified {
    pub bounds: Bounds,
    /// Why the certificate was refused, if it was.
    pub refusal: Option<String>,
}

/// The instance's own bound, raised by a certificate's if one is given and holds.
pub fn verified(instance: &Instance, certificate: Option<&Path>) -> Result<Verified> {
    let mut bounds = Bounds::default();
    bounds.all = instance.lower_bound();
    let mut refusal = None;
    if let Some(path) = certificate.filter(|_| takes_certificate(instance, "--certificate")) {
        match instance.verify(input::certificate(path)?) {
            Ok(certified) => bounds = bounds.max(certified),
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

/// Whether a certificate's `option` means anything for this instance. Says so if it doesn't.
pub fn takes_certificate(instance: &Instance, option: &str) -> bool {
    let takes = instance.problem().has_certificates();
    if !takes {
        ignore_option(option, &CertificateError::NotApplicable.to_string());
    }
    takes
}

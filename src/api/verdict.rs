//! What checking a solution or a certificate finds.

use crate::text::{Fault, Faults};

/// What [`Instance::check`](crate::Instance::check) found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The loss, tracks or cost, recomputed from the geometry. `None` exactly when the solution is
    /// illegal.
    pub objective: Option<u64>,
    /// Named counts that describe a legal solution, such as `steps`, `bends` and `crossings`.
    /// An illegal channel routing has `failed_nets`.
    pub parts: Vec<(&'static str, u64)>,
    /// For a legal waveguide routing, whether [`Bounds::uncrowded`] applies to it.
    pub uncrowded: Option<bool>,
    /// For a channel routing, the share of its nets that have no fault, from 0 to 1.
    pub routability: Option<f64>,
    /// The first thousand faults.
    pub faults: Vec<Fault>,
    /// The number of faults, listed or not.
    pub fault_count: usize,
    /// What an illegal solution would have scored, if it is wrong only in how it is written.
    pub objective_if_mended: Option<u64>,
}

impl Verdict {
    pub(super) fn legal(objective: u64, parts: Vec<(&'static str, u64)>) -> Self {
        Self {
            objective: Some(objective),
            parts,
            ..Self::default()
        }
    }

    pub(super) fn illegal(faults: &Faults, objective_if_mended: Option<u64>) -> Self {
        Self {
            faults: faults.kept().to_vec(),
            fault_count: faults.count(),
            objective_if_mended,
            ..Self::default()
        }
    }
}

/// Lower bounds on the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No legal solution is below this.
    pub all: u64,
    /// No uncrowded waveguide routing is below this, though a crowded one may be. A routing is
    /// uncrowded when no cell holds more than three nets, and a pin's cell holds at most two, or
    /// only nets that end there.
    pub uncrowded: Option<u64>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The instance is not of a problem that has certificates.
    #[error("only waveguide instances have certificates")]
    NotApplicable,
    /// It is damaged, forged or for another instance, for this reason.
    #[error("{0}")]
    Refused(String),
}

//! What checking a solution or a certificate finds.

use crate::chip::matches::MatchScore;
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
    /// For a legal waveguide routing, the crossings that it makes and does not pay for, a multiple
    /// of ½. It is uncrowded when there are none.
    pub unpaid_crossings: Option<f64>,
    /// Named figures of a legal solution that are not counts, such as a chip's `total_db`. One is
    /// `None` where it is undefined.
    pub measures: Vec<(&'static str, Option<f64>)>,
    /// The nets along a chip's worst path, from source to target, unless its nets form a cycle.
    pub worst_path: Option<Vec<String>>,
    /// How a legal routing of a chip keeps each of its matches.
    pub matches: Vec<MatchScore>,
    /// What the figures alone do not tell, a line each, such as a chip's worst path.
    pub remarks: Vec<String>,
    /// For a channel routing, the share of its nets that have no fault, from 0 to 1.
    pub routability: Option<f64>,
    /// The first thousand faults.
    pub faults: Vec<Fault>,
    /// The number of faults, listed or not.
    pub fault_count: usize,
    /// What an illegal solution would have scored, if it is wrong only in how it is written.
    pub objective_if_mended: Option<u64>,
    /// Oddities of the file, such as those on which a course's own checker would judge otherwise.
    pub warnings: Vec<String>,
    /// The loss of all the unpaid crossings.
    pub(super) unpaid_loss: u64,
    /// What a version 1 certificate charges for passing cells that hold several pins.
    pub(super) shared_pin_loss: u64,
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

/// What one net of a legal solution costs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetScore {
    /// Its id or name.
    pub net: String,
    /// A waveguide's loss with its share of the crossings, a chip net's loss in dB, or a channel
    /// net's wirelength.
    pub loss: f64,
    /// What that is made of, such as `bends` and `crossings`.
    pub parts: Vec<(&'static str, f64)>,
}

/// Lower bounds on the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No legal solution is below this.
    pub all: u64,
    /// No uncrowded waveguide routing is below this, though a crowded one may be. A routing is
    /// uncrowded when it pays for every crossing, as it does when no cell holds more than three
    /// nets, and a pin's cell holds at most two, or only nets that end there.
    pub uncrowded: Option<u64>,
    /// Whether `uncrowded` leaves out the routings that pass a cell with several pins, as that of
    /// a version 1 certificate does.
    pub(super) bars_shared_pins: bool,
}

impl Bounds {
    /// What the uncrowded bound says of a legal waveguide routing: none with as few unpaid
    /// crossings is below this. It is the uncrowded bound less the loss of those crossings.
    pub fn uncrowded_for(&self, verdict: &Verdict) -> Option<u64> {
        let applies = verdict.unpaid_crossings.is_some() || verdict.uncrowded == Some(true);
        let bound = self.uncrowded.filter(|_| applies)?;
        Some(
            bound.saturating_sub(
                verdict
                    .unpaid_loss
                    .saturating_add(self.barred_loss(verdict)),
            ),
        )
    }

    /// The bound that a legal solution is below, if there is one. That bound is false, which is a
    /// bug in picopt if it came from there.
    pub fn refuted_by(&self, verdict: &Verdict) -> Option<u64> {
        let highest = self.all.max(self.uncrowded_for(verdict).unwrap_or(0));
        (highest > verdict.objective?).then_some(highest)
    }

    /// [`Verdict::uncrowded`], in the sense that these bounds give the word.
    pub fn is_uncrowded(&self, verdict: &Verdict) -> Option<bool> {
        Some(verdict.uncrowded? && self.barred_loss(verdict) == 0)
    }

    /// Whether `uncrowded` says nothing of a routing that passes a cell with several pins, as that
    /// of a version 1 certificate does.
    pub fn leaves_out_shared_pins(&self) -> bool {
        self.bars_shared_pins
    }

    /// The higher of each bound.
    pub fn max(self, other: Self) -> Self {
        let strength = |bounds: &Self| (bounds.uncrowded, !bounds.bars_shared_pins);
        Self {
            all: self.all.max(other.all),
            ..std::cmp::max_by_key(self, other, strength)
        }
    }

    fn barred_loss(&self, verdict: &Verdict) -> u64 {
        verdict.shared_pin_loss * u64::from(self.bars_shared_pins)
    }
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The instance is not of a problem that has certificates.
    #[error("only waveguides and channels have certificates")]
    NotApplicable,
    /// It is damaged, forged or for another instance, for this reason.
    #[error("{0}")]
    Refused(String),
}

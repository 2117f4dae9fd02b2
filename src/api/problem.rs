//! The kinds of problem.

use serde::Serialize;

/// The kinds of problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Problem {
    /// Two-pin waveguides on a grid, at the least loss.
    Waveguide,
    /// A two-layer channel, straight or irregular, in the fewest tracks.
    Channel,
    /// A spanning tree with existing segments, at the least added cost.
    Tree,
    /// Waveguides with real geometry between a chip's devices, at the least loss.
    Chip,
}

impl Problem {
    /// What is minimized: `loss`, `tracks` or `cost`.
    pub fn objective_name(self) -> &'static str {
        match self {
            Self::Waveguide | Self::Chip => "loss",
            Self::Channel => "tracks",
            Self::Tree => "cost",
        }
    }

    /// Whether a solve gives a certificate for its bound.
    pub fn has_certificates(self) -> bool {
        matches!(self, Self::Waveguide | Self::Channel)
    }
}

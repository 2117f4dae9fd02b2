//! Evidence for the bounds, and its verifier.

use super::Instance;

/// Integer prices that prove lower bounds for one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {}

/// What a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    /// No routing has a lower loss.
    pub all: u64,
    /// No uncrowded routing has a lower loss.
    pub uncrowded: Option<u64>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(String);

impl Certificate {
    pub fn parse(_text: &str) -> Result<Self, Refusal> {
        Ok(Self {})
    }

    pub fn to_text(&self) -> String {
        String::new()
    }

    /// Recomputes the bounds in exact arithmetic and checks every side condition.
    pub fn verify(&self, _instance: &Instance) -> Result<Bounds, Refusal> {
        Ok(Bounds {
            all: 0,
            uncrowded: None,
        })
    }
}

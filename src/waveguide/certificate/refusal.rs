//! Why a certificate proves nothing.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub(super) String);

/// Returns a [`Refusal`] with a formatted reason.
macro_rules! refuse {
    ($($reason:tt)*) => {
        return Err($crate::waveguide::certificate::refusal::Refusal(format!($($reason)*)))
    };
}
pub(super) use refuse;

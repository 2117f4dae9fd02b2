//! What the checker forgives, which a bound must allow for.

use crate::chip::Rules;

/// How far a legal route may miss its port, in µm, and its port's heading, in degrees.
pub(super) const MISS: f64 = 0.002;
pub(super) const SKEW: f64 = 0.001;

/// Whether a net must keep clear of its own device before it could have turned back into it.
pub(super) fn leaves_own_box(rules: &Rules) -> bool {
    rules.radius * 1.5 >= rules.escape() + 4.0 * MISS
}

//! Seeded random instances.

use fastrand::Rng;

use super::{TreeInstance, TreePin};

/// Pins with coordinates from 0 to `extent`, and segments between random pins if there are any.
pub(crate) fn generate(pins: u32, segments: u32, extent: u32, seed: u64) -> TreeInstance {
    let mut rng = Rng::with_seed(seed);
    let mut coordinate = || i64::from(rng.u32(0..=extent));
    let pin = |_| TreePin {
        x: coordinate(),
        y: coordinate(),
    };
    let placed = (0..pins).map(pin).collect();
    let segments = if pins == 0 { 0 } else { segments };
    let segment = |_| [rng.u32(0..pins), rng.u32(0..pins)];
    TreeInstance {
        pins: placed,
        existing: (0..segments).map(segment).collect(),
        ..TreeInstance::default()
    }
}

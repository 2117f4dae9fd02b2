//! Seeded random instances.

use fastrand::Rng;

use super::{Instance, Pin};

/// Pins with coordinates from 0 to `extent`, and segments between random pins if there are any.
pub(crate) fn generate(pins: u32, segments: u32, extent: u32, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let mut coordinate = || i64::from(rng.u32(0..=extent));
    let pin = |_| Pin {
        x: coordinate(),
        y: coordinate(),
    };
    let placed = (0..pins).map(pin).collect();
    let segments = if pins == 0 { 0 } else { segments };
    let segment = |_| [rng.u32(0..pins), rng.u32(0..pins)];
    Instance {
        pins: placed,
        existing: (0..segments).map(segment).collect(),
    }
}

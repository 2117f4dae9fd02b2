//! Instances and solutions that the tests share.

use fastrand::Rng;

use super::generate::{Plan, generate};
use super::{Format, Instance};

pub(super) const STRAIGHT: &str = include_str!("../../testdata/channel-straight.in");
pub(super) const STRAIGHT_ROUTING: &str = include_str!("../../testdata/channel-straight.out");
pub(super) const IRREGULAR: &str = include_str!("../../testdata/channel-irregular.in");
pub(super) const IRREGULAR_ROUTING: &str = include_str!("../../testdata/channel-irregular.out");

pub(super) fn parsed(text: &str) -> Instance {
    Instance::parse(text).unwrap().0
}

/// A random channel of either format, flat or stepped, and mostly cyclic. It may have lone pins,
/// and may be unroutable.
pub(super) fn random(seed: u64, most_columns: usize) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let columns = rng.usize(1..=most_columns).max(rng.usize(1..=most_columns));
    let (format, depth) = match rng.u8(..4) {
        0 => (Format::Straight, 0),
        1 => (Format::Irregular, 0),
        _ => (Format::Irregular, rng.i32(1..=2)),
    };
    let plan = Plan {
        format,
        columns,
        nets: rng.usize(columns.div_ceil(3)..=columns),
        pins: rng
            .usize(columns..=2 * columns)
            .max(rng.usize(..=2 * columns)),
        depth,
        cyclic: rng.u8(..4) > 0,
    };
    generate(plan, seed)
}

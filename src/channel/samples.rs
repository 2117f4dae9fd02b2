//! Instances and solutions that the tests share.

use fastrand::Rng;

use super::generate::{ChannelPlan, flat_channel};
use super::{ChannelFormat, ChannelInstance, Side};

pub(super) const STRAIGHT: &str = include_str!("../../testdata/channel-straight.in");
pub(super) const STRAIGHT_ROUTING: &str = include_str!("../../testdata/channel-straight.out");
pub(super) const IRREGULAR: &str = include_str!("../../testdata/channel-irregular.in");
pub(super) const IRREGULAR_ROUTING: &str = include_str!("../../testdata/channel-irregular.out");
pub(super) const TWO_ROWS: &str = include_str!("../../testdata/faults/two-rows.in");
pub(super) const SEGMENTS: &str = include_str!("../../testdata/faults/two-rows-begin-end.out");

pub(super) fn parsed(text: &str) -> ChannelInstance {
    ChannelInstance::parse(text).unwrap().0
}

/// A random channel of either format, flat or stepped, and mostly cyclic. It may have lone pins,
/// pins on steps and boundary lines of length 0, and may be unroutable.
pub(super) fn random(seed: u64, most_columns: usize) -> ChannelInstance {
    let mut rng = Rng::with_seed(seed);
    let columns = rng.usize(1..=most_columns).max(rng.usize(1..=most_columns));
    let (format, depth) = match rng.u8(..4) {
        0 => (ChannelFormat::Straight, 0),
        1 => (ChannelFormat::Irregular, 0),
        _ => (ChannelFormat::Irregular, rng.i32(1..=2)),
    };
    let plan = ChannelPlan {
        format,
        columns,
        nets: rng.usize(columns.div_ceil(3)..=columns),
        pins: rng
            .usize(columns..=2 * columns)
            .max(rng.usize(..=2 * columns)),
        depth,
        cyclic: rng.u8(..4) > 0,
    };
    let mut rng = Rng::with_seed(seed);
    let mut instance = flat_channel(plan, &mut rng);
    for side in [Side::Top, Side::Bottom] {
        let mut level = rng.i32(0..=depth);
        for column in &mut instance.columns {
            if rng.usize(..columns.div_ceil(2).min(6)) == 0 {
                level = rng.i32(0..=depth);
            }
            column.end_mut(side).level = level;
        }
    }
    instance
}

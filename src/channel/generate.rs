//! Seeded random instances.

use fastrand::Rng;

use super::{ChannelFormat, ChannelInstance, Column, Side};

/// The mean number of columns between two steps of a boundary, if the pins leave room for as many.
const STEP_WIDTH: usize = 6;

/// What to generate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChannelPlan {
    pub format: ChannelFormat,
    pub columns: usize,
    pub nets: usize,
    /// At most two a column. Each net gets two while they last, and the rest go to random nets.
    pub pins: usize,
    /// The deepest pocket, which must be 0 in the straight format.
    pub depth: i32,
    /// Whether the vertical constraints have a cycle, given two nets with two pins, or none.
    pub cyclic: bool,
}

pub(crate) fn generate(plan: ChannelPlan, seed: u64) -> ChannelInstance {
    let mut rng = Rng::with_seed(seed);
    let mut instance = flat_channel(plan, &mut rng);
    if plan.depth > 0 {
        for side in [Side::Top, Side::Bottom] {
            dig_pockets(&mut instance.columns, side, plan.depth, &mut rng);
        }
    }
    instance
}

/// The plan's pins, without its pockets.
pub(super) fn flat_channel(plan: ChannelPlan, rng: &mut Rng) -> ChannelInstance {
    let nets = plan.nets.min(plan.pins);
    let mut pins: Vec<Option<usize>> = vec![None; 2 * plan.columns];
    for (index, pin) in pins.iter_mut().enumerate().take(plan.pins) {
        *pin = (nets > 0).then(|| match index < 2 * nets {
            true => index % nets,
            false => rng.usize(..nets),
        });
    }
    // Two neighbours in this list share a column, the top pin first.
    let plants_cycle = plan.cyclic && nets >= 2 && plan.pins >= nets + 2;
    if plants_cycle {
        place_first(&mut pins, [0, 1, 1, 0]);
    }
    rng.shuffle(&mut pins[if plants_cycle { 4 } else { 0 }..]);

    let column = |pair: &[Option<usize>]| {
        let mut column = Column::default();
        (column.top.net, column.bottom.net) = match *pair {
            // If the smaller net is always on top, no cycle can form.
            [Some(a), Some(b)] if !plan.cyclic => (Some(a.min(b)), Some(a.max(b))),
            _ => (pair[0], pair[1]),
        };
        column
    };
    let mut columns: Vec<Column> = pins.chunks(2).map(column).collect();
    rng.shuffle(&mut columns);
    let name = |net: usize| match plan.format {
        ChannelFormat::Straight => format!("n{net}"),
        ChannelFormat::Irregular | ChannelFormat::Segments => (net + 1).to_string(),
    };
    ChannelInstance::new(plan.format, columns, (0..nets).map(name).collect())
}

/// Lets one boundary step, but only in inner columns without a pin: the course's checker can take
/// neither a pin on a step nor a boundary line of length 0.
fn dig_pockets(columns: &mut [Column], side: Side, depth: i32, rng: &mut Rng) {
    let last = columns.len() - 1;
    let mut steps: Vec<usize> = (1..last).collect();
    steps.retain(|&x| columns[x].end(side).net.is_none());
    rng.shuffle(&mut steps);
    steps.truncate(columns.len().div_ceil(STEP_WIDTH));
    steps.sort_unstable();

    let mut level = rng.i32(0..=depth);
    let mut levels = Vec::with_capacity(columns.len());
    for step in steps {
        levels.resize(step, level);
        let next = (level + rng.i32(1..=depth)) % (depth + 1);
        levels.push(level.min(next));
        level = next;
    }
    levels.resize(columns.len(), level);
    // A pocket that ran the whole length would be a track that is not counted.
    let least = levels.iter().copied().fold(depth, i32::min);
    for (column, level) in columns.iter_mut().zip(levels) {
        column.end_mut(side).level = level - least;
    }
}

/// Reorders `pins`, which holds all of `wanted`, to start with them.
fn place_first(pins: &mut [Option<usize>], wanted: [usize; 4]) {
    for (place, net) in wanted.into_iter().enumerate() {
        if let Some(offset) = pins[place..].iter().position(|&pin| pin == Some(net)) {
            pins.swap(place, place + offset);
        }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::is_cyclic_directed;
    use petgraph::graph::DiGraph;

    use super::*;

    #[test]
    fn irregular_channels_suit_the_course_checker() {
        let mut with_pockets = 0;
        for seed in 0..2000 {
            let columns = 2 + seed as usize % 30;
            let plan = ChannelPlan {
                format: ChannelFormat::Irregular,
                columns,
                nets: columns / 3,
                pins: columns + seed as usize % 29 % columns,
                depth: 1 + seed as i32 % 3,
                cyclic: true,
            };
            let instance = generate(plan, seed);
            let (_, warnings) = ChannelInstance::parse(&instance.to_string()).unwrap();
            assert_eq!(warnings, [""; 0], "{instance}");
            with_pockets += usize::from(instance.require_flat().is_err());
        }
        assert!(with_pockets > 1500, "only {with_pockets} have pockets");
    }

    #[test]
    fn the_plan_decides_the_pins_and_the_cycles() {
        for seed in 0..200 {
            let plan = ChannelPlan {
                format: ChannelFormat::Irregular,
                columns: 12,
                nets: 7,
                pins: 19,
                depth: 2,
                cyclic: seed % 2 == 0,
            };
            let instance = generate(plan, seed);
            let pins = || instance.nets.iter().map(|net| net.pins.len());
            assert_eq!((pins().sum::<usize>(), pins().min() >= Some(2)), (19, true));
            let constraints = instance.columns.iter().filter_map(|column| {
                let (top, bottom) = (column.top.net? as u32, column.bottom.net? as u32);
                (top != bottom).then_some((top, bottom))
            });
            let graph = DiGraph::<(), ()>::from_edges(constraints);
            assert_eq!(is_cyclic_directed(&graph), plan.cyclic, "{instance}");
        }
    }
}

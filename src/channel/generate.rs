//! Seeded random instances.

use fastrand::Rng;

use super::{Column, Format, Instance, Side};

/// The mean number of columns between two steps of a boundary.
const STEP_WIDTH: usize = 6;

/// What to generate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub format: Format,
    pub columns: usize,
    pub nets: usize,
    /// At most two a column. Each net gets two while they last, and the rest go to random nets.
    pub pins: usize,
    /// The deepest pocket, which must be 0 in the straight format.
    pub depth: i32,
    /// Whether the vertical constraints have a cycle, given two nets with two pins, or none.
    pub cyclic: bool,
}

pub(crate) fn generate(plan: Plan, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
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
    for side in [Side::Top, Side::Bottom] {
        let mut level = rng.i32(0..=plan.depth);
        for column in &mut columns {
            if rng.usize(..STEP_WIDTH.min(plan.columns.div_ceil(2))) == 0 {
                level = rng.i32(0..=plan.depth);
            }
            column.shore_mut(side).level = level;
        }
    }
    let name = |net: usize| match plan.format {
        Format::Straight => format!("n{net}"),
        Format::Irregular => (net + 1).to_string(),
    };
    Instance::new(plan.format, columns, (0..nets).map(name).collect())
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
    fn the_plan_decides_the_pins_and_the_cycles() {
        for seed in 0..200 {
            let plan = Plan {
                format: Format::Irregular,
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

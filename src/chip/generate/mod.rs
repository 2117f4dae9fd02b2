//! Seeded random chips. Devices and the room between them grow with the rules, so that there is
//! always space to turn and to cross.

mod bundles;
mod columns;
mod floorplan;
mod library;
mod scatter;

use fastrand::Rng;

use self::floorplan::Floorplan;
use super::builder::MAX_CROSSING;
use super::rules::Rules;

/// So many keep the devices, the die and the file within a chip's limits.
pub(crate) const MAX_NETS: u32 = 50_000;

/// How a generated chip's devices lie, and how they are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChipLayout {
    /// Devices that face every way among obstacles, each joined to some near it.
    Scatter,
    /// The same, with nets that form cycles or return to their own device.
    Loops,
    /// Columns of switches, with the nets between them shuffled so that many must cross.
    Shuffle,
    /// Staggered columns of switches, as in an interferometer mesh. No nets need cross.
    Mesh,
    /// A bundle from a row of near ports to a row of far ones.
    FanOut,
    /// A bundle between two rows that face the same way.
    UTurn,
    /// A bundle that must narrow to pass between two walls.
    Slot,
    /// A bundle between two rows of near ports, in reverse or random order.
    Permutation,
    /// A bundle from a row of near ports to a row of far ones, whose nets are all equally long.
    PhasedArray,
    /// Shuffled columns of switches, with the nets between any two columns equally long.
    MatchedShuffle,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub layout: ChipLayout,
    pub nets: usize,
    pub rules: Rules,
}

/// The YAML of a chip. Its crossing is enlarged if it is too small for the gap.
pub(crate) fn generate(plan: Plan, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let least = plan.rules.least_crossing().ceil().min(MAX_CROSSING);
    let mut floorplan = Floorplan::new(Rules {
        crossing: plan.rules.crossing.max(least),
        ..plan.rules
    });
    match plan.layout {
        ChipLayout::Scatter => scatter::fill(&mut floorplan, plan.nets, false, &mut rng),
        ChipLayout::Loops => scatter::fill(&mut floorplan, plan.nets, true, &mut rng),
        ChipLayout::Shuffle | ChipLayout::Mesh | ChipLayout::MatchedShuffle => {
            columns::fill(&mut floorplan, plan.layout, plan.nets, &mut rng);
        }
        ChipLayout::FanOut
        | ChipLayout::UTurn
        | ChipLayout::Slot
        | ChipLayout::Permutation
        | ChipLayout::PhasedArray => {
            bundles::fill(&mut floorplan, plan.layout, plan.nets, &mut rng)
        }
    }
    floorplan.netlist.to_string()
}

#[cfg(test)]
mod tests;

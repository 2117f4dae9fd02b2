//! The parameters of local search. They trade time against loss.

/// The first routing.
pub(super) mod heuristic {
    /// After rerouting every net once, the heuristic makes this many moves for each net, unless the
    /// windows of all its searches reach this many cells first.
    pub const HEURISTIC_MOVES_A_NET: u64 = 25;
    pub const HEURISTIC_WORK: u64 = 500_000_000;
    /// First temperatures, in shape losses.
    pub const HEURISTIC_HEAT: f64 = 0.4;
    pub const POLISH_HEAT: f64 = 0.15;
}

/// The cooling schedule.
pub(super) mod cooling {
    /// The temperature that a run cools towards, in units of heat.
    pub const COLD: f64 = 0.12;
    /// A run's first heat counts in no less than this share of β.
    pub const LEAST_FIRST_UNIT: f64 = 0.4;
    /// Over this last share of a run the temperature falls to 0, which settles the paths' shapes.
    pub const QUENCH: f64 = 0.1;
}

/// The sizes of the moves, and how often each is made.
pub(super) mod moves {
    /// A stretch runs about this many steps either way from its middle, at least and at most.
    pub const LEAST_REACH: f64 = 65.0;
    pub const MOST_REACH: f64 = 340.0;
    pub const SHOVE_SHARE: f64 = 0.15;

    /// Rebuilding lifts up to this many stretches. Detours round other nets' ends need wide margins.
    pub const MOST_REBUILT: usize = 5;
    pub const LEAST_MARGIN: f64 = 3.5;
    pub const MOST_MARGIN: f64 = 25.0;
    /// In units of heat, but no more than a shove's.
    pub const REBUILD_NOISE: f64 = 0.14;
    /// The search for other stretches widens by a cell after this many tries.
    pub const PROBES_A_RING: u16 = 6;
    /// A bundle's nets run within this many cells of its first.
    pub const BUNDLE_WIDTH: i16 = 30;

    pub const MOST_SHOVED: usize = 4;
    pub const SHOVE_MARGIN: f64 = 17.0;
    /// In shape losses.
    pub const SHOVE_NOISE: f64 = 0.35;
    pub const LEAST_CROSSING_FACTOR: f64 = 0.1;
    pub const MOST_CROSSING_FACTOR: f64 = 0.7;

    /// Of the moves. The longest nets get twice as many.
    pub const EVICTION_SHARE: f64 = 0.275;
    /// In units of heat for each step.
    pub const LEAST_OVERLAP_COST: f64 = 0.001;
    pub const MOST_OVERLAP_COST: f64 = 0.05;
    /// As multiples of a rebuild's settings. A straight intrusion has few victims.
    pub const INTRUDER_MARGIN: f64 = 0.4;
    pub const INTRUDER_REACH: f64 = 0.65;
    pub const INTRUDER_NOISE: f64 = 0.7;
    pub const INTRUDER_BENDS: f64 = 2.0;
    pub const VICTIMS_MARGIN: f64 = 0.35;
    pub const VICTIMS_REACH: f64 = 0.18;
    /// In units of heat.
    pub const NEAR_MISS: f64 = 6.0;

    /// Far detours pass only while it is hot, so margins and reaches go with these powers of the
    /// temperature. They are as stated above at these heats, and reaches grow no further.
    pub const MARGIN_POWER: f64 = 0.4;
    pub const MARGIN_HEAT: f64 = 1.2;
    pub const REACH_POWER: f64 = 0.2;
    pub const REACH_HEAT: f64 = 3.0;
    /// Cold narrows no margin past this scale, as even a step round a neighbour needs some room.
    pub const NARROWEST_SCALE: f64 = 0.7;
}

/// Rip-up and reroute with a low overlap cost.
pub(super) mod evict {
    /// With more victims than this, the chance is slight that all find room.
    pub const MOST_VICTIMS: usize = 4;
    /// After a near miss, a victim intrudes in turn with this chance, up to so many intrusions in all.
    pub const CHAIN_SHARE: f64 = 0.6;
    pub const MOST_INTRUSIONS: usize = 3;
}

/// The genetic algorithm. An effort is a number of moves for each net, or for each usual length
/// of a longer one.
pub(super) mod generation {
    /// Each generation ends about this many times as late as the one before. A run is poor until it has
    /// cooled, so this decides how much an interrupt loses.
    pub const GROWTH: f64 = 2.2;
    /// The last one decides the result, so it gets most of the time.
    pub const LAST_GROWTH: f64 = 3.0;
    /// Within these first seconds they grow faster, as they mostly serve to measure the speed.
    pub const EARLY_SECONDS: f64 = 10.0;
    pub const EARLY_GROWTH: f64 = 16.0;
    pub const FEWEST_MOVES_A_NET: f64 = 40.0;
    /// If a joint run with so many moves leaves the loss within this share of the heuristic's, an interrupt
    /// has little to lose, and the next generation ends at least this many times as late.
    pub const TELLING_MOVES_A_NET: f64 = 400.0;
    pub const SLIGHT_GAIN: f64 = 0.04;
    pub const FAST_GROWTH: f64 = 5.0;

    /// A population of n needs n² times this effort, or its members are too hasty to help each other.
    pub const EFFORT_A_PAIR_OF_MEMBERS: f64 = 300.0;
    pub const FEWEST_MEMBERS: usize = 6;
    /// Members grow with the fourth root of the effort, up to this many.
    pub const MOST_MEMBERS: usize = 20;
    /// Longer solves have more generations, which show when annealing has stalled.
    pub const MOST_EFFORT: f64 = 1_000_000.0;
    /// The shares of a generation that its initial members get. One alone takes nearly all if it is short
    /// of effort, and leaves more if the ILP can use it.
    pub const INITIAL_SHARE: f64 = 0.3;
    pub const JOINT_SHARE: f64 = 0.8;
    pub const HASTY_JOINT_SHARE: f64 = 0.98;
    pub const TIGHT_JOINT_SHARE: f64 = 0.6;
    /// Initial members share this much of the effort, as the other stages take some of their time.
    pub const INITIAL_EFFORT_SHARE: f64 = 0.16;

    /// An initial member's first temperature. Which way whole bundles of nets go freezes far above β.
    pub const HEAT: f64 = 5.0;
    /// A joint run with fewer moves for each net, however long, can't undo that much disorder, and
    /// starts cooler.
    pub const HOT_MOVES_A_NET: f64 = 1000.0;
    pub const LEAST_HEAT: f64 = 1.6;
    /// With less effort a solve is rushed. Long nets need more.
    pub const FULL_EFFORT: f64 = 1000.0;

    /// A child's effort is this times the root of its generation's, and at most this share of that.
    pub const CHILD_EFFORT: f64 = 0.55;
    pub const MOST_CHILD_SHARE: f64 = 0.01;
    /// A child with the usual effort starts just warm enough to mend its seam. Its heat goes with the
    /// cube root of the effort, within limits.
    pub const USUAL_CHILD_EFFORT: f64 = 150.0;
    pub const LEAST_CHILD_HEAT: f64 = 0.22;
    pub const MOST_CHILD_HEAT: f64 = 0.8;
    /// Members are at first this far apart, as a share of the distance between initial members.
    pub const FIRST_DIVERSITY: f64 = 0.5;

    /// How soon a population comes to agree. Lateness runs from 0 to 1 over the time for children.
    pub struct Convergence {
        /// The diversity threshold falls with this power of the time that is left.
        pub diversity_power: f64,
        /// The number of parents falls to this, geometrically in that power of the lateness.
        pub last_contenders: f64,
        pub contenders_power: f64,
        /// The best routing so far joins only this late, or all children would take after it.
        pub best_joins: f64,
        /// A child gets the most promising of so many seams.
        pub seams: usize,
        /// The heat of a child with the usual effort.
        pub child_heat: f64,
    }

    /// It aims at the lowest loss at the generation's end.
    pub const PATIENT: Convergence = Convergence {
        diversity_power: 1.0,
        last_contenders: 4.0,
        contenders_power: 1.0,
        best_joins: 0.5,
        seams: 1,
        child_heat: 0.75,
    };
    /// It gains sooner. It is for generations before the last that end within these seconds, when the loss
    /// falls so fast that an interrupt just before their end would lose the most.
    pub const HURRIED: Convergence = Convergence {
        diversity_power: 3.0,
        last_contenders: 3.0,
        contenders_power: 0.4,
        best_joins: 0.25,
        seams: 16,
        child_heat: 1.3,
    };
    pub const HURRIED_ENDS: std::ops::Range<f64> = 1.1 * EARLY_SECONDS..60.0;

    /// Until the best routing joins, reheating it gets this share of annealing's time. A generation
    /// with less effort would have time for hardly one such run.
    pub const REHEATING_SHARE: f64 = 0.28;
    pub const LEAST_EFFORT_TO_REHEAT: f64 = 3000.0;
    /// These runs lie between a child's and an initial member's. Much hotter ones gain less.
    pub const REHEAT_EFFORTS: [f64; 2] = [150.0, 700.0];
    pub const REHEAT_HEATS: [f64; 2] = [0.9, 1.7];
}

/// Handing out runs.
pub(super) mod plan {
    /// Until a run has ended, a move is taken to cost what it does on a large grid.
    pub const FIRST_SECONDS_A_MOVE: f64 = 3e-5;

    /// The share of the initial members that start from the best routing, and not from scratch.
    pub const FROM_BEST_SHARE: f64 = 0.25;
}

/// Crossover.
pub(super) mod child {
    /// Two paths that cross the seam further apart than this go different ways, and are not joined.
    pub const WIDEST_JOINT: u32 = 12;

    /// The first parent's side of the seam has between half of the nets and this share of them.
    pub const LARGEST_SIDE: f64 = 0.85;

    /// In judging a seam, steps and bends count this share of their loss, and a step along another net
    /// that share of β. Annealing mends most of both, but few crossings.
    pub const LASTING_OWN_LOSS: f64 = 0.5;
    pub const LASTING_OVERLAP: f64 = 0.25;
}

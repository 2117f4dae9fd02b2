//! The parameters of branch and price. No bound rests on them, as the verifier has the last word.

/// One step on a node.
pub(super) mod node {
    use std::time::Duration;

    /// A node that is still being priced goes back to the frontier after this long.
    pub const SLICE: Duration = Duration::from_millis(10);
    /// Prices need some rounds to become useful: few on a full grid, and else some twenty. They are
    /// given up if the first round shows that these would take over half of the time.
    pub const USEFUL_ROUNDS: [u32; 2] = [2, 20];
    /// A forest makes each node about half as slow again. The tree keeps it if the root gains this
    /// share of β, or of its gap.
    pub const FOREST_GAIN: f64 = 0.25;
    pub const FOREST_SHARE: f64 = 0.1;
}

/// The faces to branch on.
pub(super) mod faces {
    /// A height nearer than this to a whole number is that number, for an inexact LP.
    pub const TOLERANCE: f32 = 0.02;

    /// What is at stake at a face with neither a pin nor a contested cell, as a share of β.
    pub const LEAST_STAKE: f64 = 0.05;

    pub const FACES_A_NET: usize = 3;
}

/// Strong branching and pseudocosts.
pub(super) mod strong {
    /// The number of branches that a node tries falls from the first to the second, and halves over the
    /// first so many nodes. Deep in a tree, a better branch is worth less than the rounds that find it.
    pub const PROBES: [f64; 2] = [8.0, 1.25];
    pub const NODES_TO_HALVE: f64 = 8.0;
    /// This share of them are those with the best pseudocosts, and the others were never tried.
    pub const KNOWN_SHARE: f64 = 0.75;
    /// Each child is tried for so many rounds.
    pub const ROUNDS: usize = 4;
    /// A child that has been solved tells this many times as much as one that was tried.
    pub const SOLVED_WEIGHT: f64 = 2.0;
    /// A child without gain counts as gaining this share of β or of the gap, so the other still matters.
    pub const LEAST_GAIN: f64 = 0.01;
}

/// The exhaustive search of a leaf.
pub(super) mod search {
    /// A search may take about as long as trying a few branches would.
    pub const STEPS_A_CELL_AND_NET: u64 = 1000;
    pub const LEAST_STEPS: u64 = 1 << 21;

    /// How the widest gap worth trying moves after a success, a failure and a node that was not tried.
    pub const AFTER_SUCCESS: f64 = 1.15;
    pub const AFTER_FAILURE: f64 = 0.85;
    pub const AFTER_SKIPPING: f64 = 1.003;
}

/// The search for the surcharge of congested routings.
pub(super) mod surcharge {
    /// The search's work grows steeply with the surcharge. So it looks for this many times β, or for
    /// a little more than it found the last time.
    pub const FIRST_HOPE: f64 = 1.5;
    pub const FURTHER: f64 = 0.4;
    /// A node's place in the frontier is at most this many times β above what it has proved.
    pub const CREDIT: f64 = 0.2;
    /// The root has its first search once so many rounds have gained less than that.
    pub const SETTLING_ROUNDS: usize = 10;
    /// It may take about as long as a few dozen rounds.
    pub const STEPS_A_CELL_AND_NET: u64 = 3000;
    pub const LEAST_STEPS: u64 = 1 << 22;
}

/// Diving.
pub(super) mod dive {
    /// The first dive fixes this share of the fractional nets at a time, and then prices for some rounds.
    /// Each later one takes smaller steps, down to the least.
    pub const FIRST_SHARE: f64 = 0.2;
    pub const LEAST_SHARE: f64 = 0.03;
    pub const SHRINKAGE: f64 = 0.6;
    pub const ROUNDS: usize = 4;
    /// Its pricing is cut short at this fraction of the time so far, so that an early proof needn't wait.
    pub const SHORTER_THAN_THE_RUN: u32 = 4;
    /// For each dive in a row that gained nothing, the stage does this many times as much other work.
    pub const PAUSE: f64 = 3.0;
    /// A dive that ends more than this share above the best loss counts for more, in proportion.
    pub const NEAR_MISS: f64 = 0.015;
}

/// Verifying, and the size of a certificate.
pub(super) mod certify {
    /// A node that is still being priced is verified again after this many times what that took, or
    /// once its prices close this share of its gap.
    pub const VERIFICATION_PAUSE: u32 = 10;
    pub const URGENT_SHARE: f64 = 0.9;
    /// A certificate must be written in time, and stay within the verifier's limit with all its trees.
    /// The open nodes take several times its size in memory.
    pub const TEXT_A_SECOND: f64 = 2_000_000.0;
    pub const MOST_TEXT: usize = 230 << 20;
    pub const LARGE_TEXT: usize = MOST_TEXT / 16;
    /// All searches together must take `check` a small part of the time limit.
    pub const STEPS_A_SECOND: f64 = 1e8;
}

//! The parameters of column generation. No bound rests on them, as the verifier has the last word.

/// Step sizes, and when an LP has stalled.
pub(super) mod relaxation {
    /// How far prices move, as a share of β. The step grows while the estimate keeps rising, and
    /// shrinks when the known paths have misled it.
    pub const FIRST_STEP: f64 = 0.07;
    pub const LEAST_STEP: f64 = 0.01;
    pub const MOST_STEP: f64 = 0.3;
    /// A branch moves the LP's optimum, and is judged after a few rounds. This is its step times the nets.
    pub const CHILD_STEPS: f64 = 3.0;
    pub const GROWTH: f64 = 1.1;
    pub const SHRINKAGE: f64 = 0.7;
    /// How many passes over the LP prepare each move of the prices.
    pub const PASSES: usize = 2;
    /// After so many rounds crossing prices are averaged too, and now and then the average is tried.
    /// It evens out long steps, which need more passes.
    pub const ROUNDS_BEFORE_AVERAGING: usize = 20;
    pub const ROUNDS_AN_AVERAGE: usize = 4;
    pub const LEAST_AVERAGED_STEP: f64 = 0.03;
    pub const AVERAGED_PASSES: usize = 5;
    /// An LP has stalled when it gains less than this share of β, or of a smaller gap, in the last
    /// third of its rounds, and in at least so many.
    pub const NEGLIGIBLE_GAIN: f64 = 0.02;
    /// This share of the gap comes on top, as a wide gap is better spent branching. Less does while the
    /// average leads, which rises slowly but steadily, and at a root that has one.
    pub const NEGLIGIBLE_SHARE: f64 = 0.002;
    pub const NEGLIGIBLE_AVERAGED_SHARE: f64 = 0.0001;
    /// A child leaves at most this share of what it has gained, as its own branch will gain about as much.
    pub const NEGLIGIBLE_SHARE_OF_A_BRANCH: f64 = 0.15;
    pub const WARM_WINDOW: usize = 6;
    pub const COLD_WINDOW: usize = 30;
    /// Within so many crossings of the best loss, and this share of it, a tree has thousands of nodes.
    /// A child's rounds carry on its parent's, so it branches sooner.
    pub const NARROW_GAP: f64 = 8.0;
    pub const NARROW_SHARE: f64 = 0.05;
    pub const NARROW_WINDOW: usize = 2;
    pub const NARROW_NEGLIGIBLE_GAIN: f64 = 0.03;
    /// In a large tree this doubles the time of a leaf, and gains as much as twice the leaves would.
    pub const LARGE_NEGLIGIBLE_GAIN: f64 = 0.005;
    pub const CYCLING_WINDOW: usize = 200;
    /// A round with a negative cycle gives no estimate, so it says little about a stall.
    pub const CYCLING_ROUNDS_AS_ONE: usize = 4;
    /// A new forest is revised so often, so many rounds apart, and then has some rounds to settle.
    pub const FOREST_REVISIONS: usize = 10;
    pub const ROUNDS_A_REVISION: usize = 20;
    pub const ROUNDS_TO_SETTLE: usize = 40;
    /// One that trails the LP without it by so many times β at its first revision won't catch up.
    pub const HOPELESS_FOREST: f64 = 3.0;
    /// A child revises it once, after the rounds of strong branching, and gets at least so many rounds.
    pub const WARM_REVISION_ROUND: usize = 4;
    pub const WARM_FOREST_ROUNDS: usize = 8;
    /// After a few rounds a constraint's price tells of gain still to come. This much of it counts.
    pub const PRICE_CREDIT: f64 = 0.25;
    /// What a contested cell puts at stake, beside a pin.
    pub const CELL_STAKE: f64 = 0.25;
}

/// Each kind of price's step.
pub(super) mod rows {
    /// Beside the prices of groups, those of cells move slowly, as a path has many, and pin prices fast.
    pub const CELL_STEP: f64 = 0.08;
    pub const ROOTED_STEP: f64 = 0.04;
    pub const PIN_STEP: f64 = 3.0;
    /// A constraint's price starts at 0 and has far to go, however small the other steps are.
    pub const CONSTRAINT_STEP: f64 = 1.0;
    /// No loop round a face loses more than this many times the dearest of β and a small detour.
    pub const MOST_CONSTRAINT_PRICE: f64 = 8.0;
    /// A cell gets a row once this much of a net is in it.
    pub const NEARLY_FULL: f32 = 0.95;
}

/// One round on the restricted master problem.
pub(super) mod matrix {
    /// How often the prices move in a round.
    pub const MOVES: usize = 5;
    /// θ's step, times the number of nets, and how it changes from round to round.
    pub const LEAST_SHARE_STEP: f64 = 0.01;
    pub const MOST_SHARE_STEP: f64 = 3.0;
    pub const SHARE_GROWTH: f64 = 1.15;
    pub const SHARE_SHRINKAGE: f64 = 0.5;

    /// Paths and sets are dropped after this many rounds without weight. Cycles tend to come back.
    pub const PATIENCE: u32 = 8;
    pub const CYCLE_PATIENCE: u32 = 50;
}

/// Keeping negative cycles away.
pub(super) mod generation {
    /// The cap on a net's weights shrinks when it has a negative cycle. All caps grow after a round
    /// without any, so such rounds keep coming, and only they give a bound.
    pub const CAP_GROWTH: f64 = 1.03;
    pub const CAP_SHRINKAGE: f64 = 0.95;
    /// The cycles' margin does the opposite.
    pub const MARGIN_GROWTH: f64 = 1.1;
    pub const LEAST_MARGIN: f64 = 0.005;
    pub const MOST_MARGIN: f64 = 0.1;
    /// The first batch is slow, as it touches new memory, so it is taken to be this many.
    pub const WARMING_UP: usize = 4;
}

/// Separating groups of nets.
pub(super) mod groups {
    /// A smaller gain is rounding.
    pub const LEAST_GAIN: f64 = 1e-3;
    /// A group is dropped after this many rounds without weight.
    pub const PATIENCE: u32 = 5;
    /// Longer nets cross more others, and get more.
    pub const NEW_GROUPS_A_NET: f64 = 3.0;
}

/// Rounding prices to integers.
pub(super) mod rounding {
    /// Finer prices would only make certificates longer.
    pub const FINEST_SCALE: i64 = 1 << 16;
    pub const COARSEST_SCALE: u64 = 1 << 10;
}

/// The forest and its rooted prices.
pub(super) mod forest {
    /// φ is this share of β − θ. In units of α it is at most the one, as refunds make restless paths,
    /// and 0 below the other.
    pub const SHARE_OF_THE_REST: f64 = 0.6;
    pub const MOST_SHARE: f64 = 0.75;
    pub const LEAST_SHARE: f64 = 0.1;
    /// The most that a cell refunds to a net, in units of α.
    pub const MOST_REFUND: f64 = 0.9;

    /// A link's gain is an average, in which the latest solution has this weight.
    pub const LATEST_WEIGHT: f64 = 0.18;
    /// Overflow counts against a link by this much, as the LP would hide some of it otherwise.
    pub const OVERFLOW_WEIGHT: f64 = 0.75;
    /// In crossings: what a link must gain, what it has ahead of a new one, and what is forgotten.
    pub const LEAST_GAIN: f64 = 0.1;
    pub const HEAD_START: f64 = 0.05;
    pub const NEGLIGIBLE_GAIN: f64 = 0.01;

    /// A cell gets rooted prices once its own price is this near to its limit.
    pub const NEARLY_AT_THE_LIMIT: f64 = 0.9;
    /// A new row must be violated by this much more than the cell's others.
    pub const LEAST_VIOLATION: f64 = 0.03;
    /// A rooted price is dropped after this many rounds at 0.
    pub const PATIENCE: u32 = 5;
}

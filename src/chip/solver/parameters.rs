//! The chip solver's tuning parameters, by method. They trade time against loss, and no legality or
//! bound depends on them.
//!
//! Lengths are in turn spacings, and costs in the loss of one crossing, unless another unit is named.
//! So the same values serve any rules. [`Task`](super::task::Task) defines those two units.

/// The objective as the searches see it.
pub(super) mod objective {
    /// How much the mean loss of a net counts beside the worst path. Without it, nothing would
    /// steer the nets that have slack.
    pub const TIE_WEIGHT: f64 = 2.0;
    /// A crossing costs at least this, in dB, and a µm at least this share of a crossing. Rules
    /// that make either free would leave the searches without a direction.
    pub const LEAST_UNIT: f64 = 1e-3;
    pub const LEAST_PER_MICRON: f64 = 1e-5;
    /// How many times dearer a crossing is where the rules leave no way to make one.
    pub const NO_CROSSING: f64 = 100.0;
    /// A bend costs as much as this length, whatever its angle. Each change of curvature scatters
    /// light, and by the loss alone a wiggle would be free.
    pub const BEND: f64 = 4.0;
    /// Under `angles: 45` it costs only this share of that. A wiggle then has a loss of its own, and
    /// cutting a corner, which adds a bend, should pay.
    pub const DIAGONAL_BEND: f64 = 0.1;
    /// A net on no bad path still pays this share of it, and so spends its slack on fewer bends.
    pub const SLACK_BEND: f64 = 0.25;
    /// Between routings with one worst path the total decides, with this many such prices for a bend.
    pub const TIE_BEND: f64 = 25.0;
    /// A run at the pitch from another costs this many right-angled bends for each turn spacing. A
    /// jog out of the way then pays after a few of those, long before light couples.
    pub const NEAR: f64 = 0.6;
    /// A run just within the separation pays this share of that, so that nets keep all of it.
    pub const LEAST_CLOSENESS: f64 = 0.3;
}

/// Manhattan routing. Its costs are in bends, and its work in grid nodes.
pub(super) mod manhattan {
    /// A bend costs at least this length, and a crossing at least this many bends. Rules that make
    /// either cheap should not lead to staircases, or to nets that cross twice.
    pub const LEAST_BEND: f64 = 4.0;
    pub const LEAST_CROSSING: f64 = 5.0;
    /// What squeezing costs in each attempt at a net. It is nearly free at first, since shoving mostly
    /// finds room.
    pub const SQUEEZE: [f64; 5] = [0.003, 0.7, 0.7, 8.0, 100.0];
    /// The toll for each edge of a lead that is too near a run, and so keeps that from being shoved.
    pub const PINNING: f64 = 0.3;
    /// The toll for passing a place where shoving has failed.
    pub const TABOO: f64 = 6.0;
    /// The most that a lead pays for staying in a crowded row, and that chance adds to a bend. Both
    /// only choose among lines with as many bends.
    pub const CROWDED_LEAD: f64 = 0.6;
    pub const NOISE: f64 = 0.3;
    /// The weight of the length that is left. Just above 1, A* follows one of many equal lines.
    pub const HEURISTIC_WEIGHT: f64 = 1.001;
    /// A* first gets one label for so many nodes, to do without estimates from the grid. Those are
    /// exact up to so much more than the start's.
    pub const QUICK_TRY: usize = 12;
    pub const SLACK: f64 = 4.0;
    /// The room round a net in which its line is sought, and the growth if that is not enough.
    pub const MARGIN: f64 = 5.0;
    pub const WIDENING: f64 = 4.0;
    /// The most nodes and labels of one search, which bound its memory.
    pub const MOST_NODES: usize = 2_000_000;
    pub const MOST_LABELS: usize = 1_000_000;
    /// The nodes that all nets share to look further afield for a way round a crossing.
    pub const WIDE_NODES: usize = 5_000_000;
    /// The work that a label takes, and a look into the index beside what that finds.
    pub const LABEL_WORK: usize = 2;
    pub const QUERY_WORK: usize = 6;
    /// The side of a bucket. Runs are long, and would cover many small ones.
    pub const BUCKET: f64 = 6.0;
    /// How many of the waiting nets are looked at for some that threads can search for at once.
    pub const LOOK_AHEAD: usize = 128;
    /// With more nets than this and a tenth of all that find no room, the chip is left to the topological router.
    pub const MOST_FAILURES: usize = 20;
    /// A shove along one axis may call for another along the other. More rounds than this are a cycle.
    pub const REPAIR_ROUNDS: usize = 10;
    /// The most work for one line. One that cuts across a tight bundle would take seconds to fail.
    pub const REPAIR_WORK: u64 = 3_000_000;
    /// The steps from the pitch to the separation, in which a narrow place is shared out.
    pub const SPREADING_STEPS: usize = 12;
    /// A bundle in which so few neighbours cross may have fewer bends without an escape.
    pub const FEW_DESCENTS: usize = 4;
    /// The most nets that one move rips up.
    pub const LARGEST_GROUP: usize = 5;
    /// The moves in a row that route no more nets, after which the rest are given up.
    pub const STALLED_MOVES: usize = 200;
}

/// The first routing, which should be quick and must succeed.
pub(super) mod heuristic {
    /// The Manhattan router's work on the nets that found no room at first, and on better lines, with
    /// its tries for each net.
    pub const WORK_TO_COMPLETE: u64 = 100_000_000;
    pub const WORK_TO_IMPROVE: u64 = 8_000_000;
    pub const PATIENCE: usize = 6;
    /// With more nets and crossings than this, a second routing takes too long, and is left to the search.
    pub const SMALL_CHIP: usize = 1500;
    /// The share of the time that is left which a step may take if the routing is legal without it.
    pub const OPTIONAL: f64 = 0.6;
    /// The annealer's work for each net, and the most for a chip. Work is counted in place of time,
    /// so that a seed always gives the same routing.
    pub const WORK_A_NET: u64 = 30_000;
    pub const MOST_WORK: u64 = 30_000_000;
    /// So short a run has no time to cool from a high temperature.
    pub const TEMPERATURE: f64 = 0.02;
    /// The first congestion weight, and its growth with each fresh start. It starts higher than the
    /// search's, since a topology that can't be realized costs a whole start.
    pub const CONGESTION_WEIGHT: f64 = 1.0;
    pub const MORE_CONGESTION_WEIGHT: f64 = 2.5;
    /// The most fresh starts, and the most repairs of each. They end the run on a hopeless chip.
    pub const MOST_STARTS: usize = 8;
    pub const MOST_REPAIRS: usize = 8;
    /// Either also ends after this many that leave no fewer nets unrouted.
    pub const STALLED_TRIES: usize = 2;
    /// With at most this many nets unrouted, success is near enough to keep trying.
    pub const A_FEW: usize = 4;
    /// Sweeps of tightening. The search does the rest.
    pub const SWEEPS: usize = 4;
    /// A large chip gets fewer, so that they pass over no more curves than this.
    pub const CURVES_TO_TIGHTEN: usize = 30_000;
    /// The sweeps for routes that exceed `max_detour`, which are illegal until they are shorter.
    pub const SWEEPS_TO_SHORTEN: usize = 60;
    /// What a mesh edge is charged each time that routes conflict there. It is small, so that a net
    /// gives way by a detour before it does by a crossing.
    pub const HISTORY_COST: f64 = 0.05;
}

/// The search after the first routing.
pub(super) mod search {
    use std::time::Duration;

    /// The share of the time that the crossing bound may take on a sole thread. It gets twice that
    /// if other threads search meanwhile.
    pub const BOUND_SHARE: f64 = 0.2;
    /// The annealer's work for each net in the first round, its growth each round, and the most.
    /// Growing rounds give an early result under any time limit.
    pub const FIRST_WORK: f64 = 100_000.0;
    pub const GROWTH: f64 = 1.6;
    pub const MOST_WORK: f64 = 2_500_000.0;
    /// Each round draws its starting temperature from this range, so that some refine the topology
    /// and others leave it.
    pub const TEMPERATURE: [f64; 2] = [0.03, 0.4];
    /// The congestion weight's start and range, and its factors after a topology that was realized
    /// and after one that was not. It thus settles near the least that the chip has room for.
    pub const FIRST_CONGESTION_WEIGHT: f64 = 0.3;
    pub const CONGESTION_WEIGHT: [f64; 2] = [0.003, 5.0];
    pub const AFTER_SUCCESS: f64 = 0.5;
    pub const AFTER_FAILURE: f64 = 1.7;
    /// A round that gains less than this share has stalled. Tightening nearly always gains a little.
    pub const LEAST_GAIN: f64 = 1e-4;
    /// The stalled rounds in a row after which a thread starts a new topology, and after which it ends.
    pub const ROUNDS_TO_RESTART: usize = 6;
    pub const STALLED_ROUNDS: usize = 60;
    /// Every routing gets a few sweeps of tightening. It gets many only if it is then within this
    /// share of the best, as tightening saves length and bends but no crossings.
    pub const SWEEPS: [usize; 2] = [4, 20];
    pub const PROMISING: f64 = 0.02;
    /// The corners that may move at once to remove a bend. Few are quick, and remove most.
    pub const CORNERS: [usize; 3] = [12, 24, 48];
    /// A layout that will be the best gets up to this many more sweeps, in this share of the time.
    pub const LAST_SWEEPS: usize = 6;
    pub const LAST_SWEEPS_SHARE: f64 = 0.12;
    /// The last new routing leaves this many times the heuristic's time for removing its bends, but
    /// at most this share of the search's.
    pub const KEPT_BACK: f64 = 2.5;
    pub const MOST_KEPT_BACK: f64 = 0.2;
    /// Work that must be handed in ends after this share of the time that is left.
    pub const IN_TIME: f64 = 0.85;
    /// One per cent more bends must save this many per cent of the loss.
    pub const BENDS_FOR_LOSS: f64 = 0.15;
    /// A routing that saves this share may have any number of bends.
    pub const CLEAR_GAIN: f64 = 0.01;
    /// Bends are removed only after this many rounds in a row without such a gain, or near the end.
    pub const CALM_ROUNDS: usize = 2;
    /// The stages' shares of the time, where topological rerouting has 1.
    pub const ILP_SHARE: f64 = 0.15;
    pub const FINISHING_SHARE: f64 = 0.4;
    pub const TIGHTENING_SHARE: f64 = 0.2;
    pub const SHOVING_SHARE: f64 = 0.5;
    /// One ILP gets this share of the time so far, and at least enough for HiGHS to start.
    pub const ILP_TIME: f64 = 0.05;
    pub const LEAST_ILP_TIME: Duration = Duration::from_millis(200);
    /// The Manhattan router's work in a round, and its tries for each net.
    pub const SHOVING_WORK: u64 = 15_000_000;
    pub const SHOVING_PATIENCE: usize = 20;
    /// Tightening and shoving rest after this many stalled rounds, until there is a new best routing.
    pub const STALLED_POLISHES: usize = 3;
}

/// Topological routing.
pub(super) mod topology {
    /// Boxes grow by this share of the clearance before they are meshed. With more than 1 / √2, a
    /// corner could cover a legal place.
    pub const GROWTH: f64 = 0.7;
    /// The die's edges are cut into this many parts, for rounder triangles.
    pub const DIE_PARTS: u32 = 8;
    /// What each net over an edge's capacity costs. No real route could follow it, so nearly any
    /// other way is better.
    pub const OVERFULL: f64 = 20.0;
    /// What each crossing costs beyond those that fit along a net, since it forces a detour.
    pub const CRAMPED: f64 = 0.5;
    /// The most nets that one move rips up. A bundle changes sides only if it is ripped up whole.
    pub const LARGEST_GROUP: usize = 20;
    /// The objective's softness at the start and at the end of a run. At first all bad paths
    /// count, and at last only those near the worst.
    pub const SOFTNESS: [f64; 2] = [1.0, 0.1];
    /// The temperature at the end of a run, at which no move adds a crossing to the worst path.
    pub const COLDEST: f64 = 0.005;
    /// The nets' weights take two passes over the loss graph, so this many moves share them.
    pub const MOVES_A_WEIGHING: u64 = 8;
}

/// Force-directed spreading. Its forces have no unit, and only their ratios matter.
pub(super) mod spreading {
    /// How often the beads are spaced anew and find their neighbours.
    pub const EPOCHS: usize = 30;
    /// The moves in an epoch. More would share one search for neighbours, but must each be shorter.
    pub const MOVES: usize = 4;
    /// How far lines push each other. Further apart, each has room to turn.
    pub const RANGE: f64 = 2.0;
    /// The pull along a line, which keeps it short.
    pub const TENSION: f64 = 0.3;
    /// The push on a bead at half the range.
    pub const PUSH: f64 = 0.2;
    /// A crossing is pushed this many times as hard, since its square needs more room than a line.
    pub const CROSSING_PUSH: f64 = 8.0;
    /// The push between two crossings at one place on a line. It must outweigh the tension of a
    /// whole bundle, which pulls them together.
    pub const STRUT: f64 = 20.0;
    /// The resistance to bending, in squares of the least radius.
    pub const BENDING: f64 = 6.0;
    /// It is this many times more at a port, whose heading is fixed.
    pub const AT_A_PORT: f64 = 4.0;
    /// It grows by this many times itself in a bend of the least radius, as none may be tighter.
    pub const HARDENING: f64 = 4.0;
    /// The torque that turns links towards the axes, where routes must keep to those.
    pub const ALIGNMENT: f64 = 0.4;
    /// A bead's stiffness against any move, over the range, and the share that it makes of its move.
    /// Both damp oscillation, since all beads move at once.
    pub const DRAG: f64 = 4.0;
    pub const GAIN: f64 = 0.8;
    /// The share of its last move that a bead keeps up, so that a push travels far in few moves.
    pub const MOMENTUM: f64 = 0.8;
    /// A bead and a link each close at most this share of their distance. Below a half they never
    /// meet, which keeps the topology.
    pub const CLOSING: f64 = 0.3;
    /// A bead feels only this many links, since the nearest shield it from the rest.
    pub const MOST_LINKS: usize = 8;
    /// A string pushes itself only where it is this many times further round than across. Otherwise
    /// a bead would be pushed by its own links.
    pub const TURNED_BACK: f64 = 1.5;
    /// A link is cut in two when it is this many times as long as the room round it, so that beads
    /// are dense only where space is tight.
    pub const LONGEST_LINK: f64 = 2.5;
    /// Links are long enough for about so many beads, and so many more for each net. Memory then grows
    /// with the nets, and not with the die.
    pub const MOST_BEADS: f64 = 40_000.0;
    pub const BEADS_A_NET: f64 = 100.0;
}

/// Detailed routing by negotiated congestion. A place's history counts its earlier conflicts.
pub(super) mod detailed {
    /// Ports nearer than this many pitches start to turn one after another, by this many pitches.
    /// Arcs of one radius that start side by side would run into each other.
    pub const NEAR: f64 = 3.0;
    pub const STAGGER: f64 = 1.5;
    /// Anchors that are further apart than this can be joined whatever their headings.
    pub const FAR_APART: f64 = 4.0;
    /// The most degrees that a net may turn between two nearer anchors. More would be a loop.
    pub const MOST_TURN: f64 = 181.0;
    /// A maze search's patience in poses where there is no history, what each conflict adds, and the
    /// most. Effort thus goes only to the places that have proved hard.
    pub const PATIENCE: f64 = 60.0;
    pub const MORE_PATIENCE: f64 = 30.0;
    pub const MOST_PATIENCE: f64 = 600.0;
    /// A stretch is given up after this many searches that found nothing, each freer than the last.
    pub const MOST_MISSES: usize = 6;
    /// The most rounds, and the most in a row that leave no fewer nets in conflict. After those,
    /// another topology is the better cure.
    pub const MOST_ROUNDS: usize = 80;
    pub const STALLED_ROUNDS: usize = 16;
    /// For the same reason, the most poses that the searches expand, and how many more for each net.
    pub const MOST_WORK: usize = 150_000;
    pub const WORK_A_NET: usize = 600;
    /// A crossing that the topology lacks weighs as much as a conflict with this history. From that
    /// history on it is accepted, since a legal crossing beats a lasting conflict.
    pub const UNPLANNED_CROSSING: f64 = 6.0;
    /// From this history on, up to so many nets beside a fault are ripped up with it. In a bundle,
    /// no net can move alone.
    pub const HISTORY_FOR_A_GROUP: f64 = 2.0;
    pub const LARGEST_GROUP: usize = 6;
    /// A window takes in any fault that is this near its end, which it would have no room to mend.
    pub const MARGIN: f64 = 1.0;
    /// A window is guided by the embedding if its ends are this near it, and else by its old route.
    pub const ON_THE_EMBEDDING: f64 = 1.5;
}

/// The maze search. Its costs are lengths.
pub(super) mod maze {
    /// For turning by 90°. It keeps a route from wiggling along its guide.
    pub const BEND: f64 = 0.7;
    /// For each step that breaks a rule, before any history. Negotiation can mend that later.
    pub const CONFLICT: f64 = 10.0;
    /// For a crossing that the topology lacks. It is dearer than a conflict, since its loss stays.
    pub const UNPLANNED_CROSSING: f64 = 60.0;
    /// How much longer a step counts right beside something else. It leaves room for later nets.
    pub const CROWDING: f64 = 0.5;
    /// The same for being nearer than the separation.
    pub const NEAR_RUN: f64 = 1.5;
    /// How much longer a step counts for each earlier conflict at its place.
    pub const BAD_PLACE: f64 = 0.1;
    /// How much longer a step counts at most for being off the guide. The cap lets a route leave a
    /// guide that it can't follow.
    pub const ASTRAY: f64 = 2.0;
    /// The weight of A*'s estimate. Above 1 the search is quicker, and tightening shortens its route.
    pub const HEURISTIC_WEIGHT: f64 = 2.0;
    /// A search ends when its patience has run out this many times without getting nearer.
    pub const MOST_STALLS: usize = 4;
    /// It also ends with this many poses, which bounds its memory.
    pub const MOST_POSES: usize = 200_000;
    /// How many steps back a route looks for itself. Negotiation finds the wider loops.
    pub const LOOK_BACK: usize = 32;
    /// At how many points, at most, a step's distance from the guide is measured.
    pub const MOST_SAMPLES: f64 = 12.0;
    /// A route may be off its guide by this share of the room there, and aims within this share.
    /// Both are under a half, so that neighbours keep their order.
    pub const TUBE: f64 = 0.35;
    pub const AIM: f64 = 0.15;
    /// Arcs end on multiples of this heading, so that routes meet at right angles.
    pub const TURN: f64 = 45.0;
    /// The longest step, which bounds the work that one blocked step wastes.
    pub const LONGEST_STEP: f64 = 40.0;
    /// From this near, every pose tries to connect to the goal, which no step would hit exactly.
    pub const HOME_STRETCH: f64 = 4.0;
    /// How many of the nearest straights a pose tries to cross, and how many connectors to the goal.
    /// Each try scans the layout.
    pub const STRAIGHTS_TRIED: usize = 3;
    pub const CONNECTORS_TRIED: usize = 3;
    /// A narrow guide within this many degrees of an axis is taken to run along it, as walls do.
    pub const ALONG_A_WALL: f64 = 8.0;
}

/// Tightening by local search.
pub(super) mod tighten {
    /// The most bends and crossings that move as one. Those that touch can't move alone.
    pub const LARGEST_GROUP: usize = 16;
    /// The least motion, and its growth while it gains. This line search spans all scales in a few steps.
    pub const SMALLEST_MOTION: f64 = 0.002;
    pub const MOTION_GROWTH: f64 = 4.0;
    /// A change must save as much as this many µm would, or the search would creep for ever.
    pub const LEAST_GAIN: f64 = 0.002;
    /// The objective's softness in the first and in the last sweep. It ends lower than the annealer's,
    /// since a change here is worth far less than a crossing.
    pub const SOFTNESS: [f64; 2] = [0.3, 0.01];
    /// A net is seldom visited after this many failed tries for each of its stops.
    pub const STALLED_TRIES: usize = 12;
    /// How much dearer length is for a net that exceeds `max_detour`, so that it wins every pull.
    pub const OVERLONG: f64 = 1000.0;
}

/// Removing bends by sequential quadratic programming. A force of 1 is the tension of a taut net.
pub(super) mod simplify {
    /// The objective's softness, and what the loss of a net on no bad path still counts. Such a net
    /// takes a detour of up to 25 bend prices to lose a bend.
    pub const SOFTNESS: f64 = 0.05;
    pub const SLACK_WEIGHT: f64 = 0.04;
    /// Nets that count at least this much are pulled taut first, for up to this share of the time.
    pub const CRITICAL: f64 = 0.12;
    pub const PULLING_SHARE: f64 = 0.2;
    /// A further arc in a bend costs this many bends, and moving a bend past a crossing may cost this many.
    pub const ARC: f64 = 0.2;
    pub const TRADE: f64 = 0.2;
    /// The most steps of one sweep, which bounds its time on a large chip.
    pub const MOST_STEPS: usize = 6000;
    /// The most degrees that one corner turns. A corner of half a turn would lie at infinity.
    pub const SHARPEST: f64 = 165.0;
    /// The range of the drag on a corner, so that a second try takes another way. It is lower where
    /// the nets are only pulled taut, and a tangent has only a share of it, so that arcs widen readily.
    pub const DRAG: [f64; 2] = [0.7, 7.0];
    pub const PULL_DRAG: f64 = 0.5;
    pub const TANGENT_DRAG: f64 = 0.1;
    /// The resistance of an edge to turning. Without it a short one would spin.
    pub const STIFFNESS: f64 = 50.0;
    /// How far a wish yields. Less lets it push harder, and more makes a blocked step less wild.
    pub const WISH_GIVE: f64 = 3e-5;
    /// How far a waveguide may move in the first step and in any, and how far ahead contacts are
    /// sought. A step that runs into something further off is taken back.
    pub const FIRST_REACH: f64 = 2.0;
    pub const MOST_REACH: f64 = 16.0;
    pub const RANGE: f64 = 1.0;
    /// The radians that an edge may turn for each unit of that reach, and the most. It may lose at
    /// most this share of its length.
    pub const SWING: f64 = 0.15;
    pub const MOST_SWING: f64 = 0.25;
    pub const MOST_SHRINKING: f64 = 0.6;
    /// A step that leaves two things too near by this many clearances is cut short, up to so often.
    pub const MOST_OVERLAP: f64 = 0.7;
    pub const BACKTRACKS: usize = 3;
    /// The force that frees a corner, for a wish and for a pull. So many are freed at once, so many
    /// times in a step.
    pub const LEAST_LOAD: [f64; 2] = [2.0, 0.3];
    pub const FREED_AT_ONCE: usize = 8;
    pub const FREEINGS: usize = 2;
    /// A wish is given up when a step grants less than this share of what was asked, after so many
    /// steps that gain less than this share of what is left, or after so many in all.
    pub const LEAST_GRANT: f64 = 0.02;
    pub const STALLED_STEPS: usize = 3;
    pub const LEAST_PROGRESS: f64 = 0.05;
    pub const LONGEST_PURSUIT: usize = 60;
    /// The ever shorter steps that pull the nets taut, after a wish and without one. Then at most so
    /// many meet the rules exactly.
    pub const TAUT_STEPS: [usize; 2] = [2, 6];
    pub const NEWTON_STEPS: usize = 10;
}

/// The ILP over candidate routes.
pub(super) mod select {
    /// The routes that a net keeps. With more, HiGHS rarely finishes in its turn.
    pub const MOST_ROUTES: usize = 4;
    /// How much the mean loss of a net counts beside the worst path. It only breaks ties.
    pub const TIE_WEIGHT: f64 = 0.01;
    /// How often the ILP is solved again, with rows against choices that left a crossing no room.
    pub const MOST_ROUNDS: usize = 8;
}

/// Length matching.
pub(super) mod matching {
    use std::time::Duration;

    /// The room beside a straight is measured in at most this many columns, each at least this many
    /// separations wide.
    pub const MOST_COLUMNS: f64 = 400.0;
    pub const LEAST_COLUMN: f64 = 0.25;
    /// Pockets are sought at so many heights, each this share of the one before, and so many are kept
    /// at each.
    pub const HEIGHT_STEPS: usize = 10;
    pub const HEIGHT_STEP: f64 = 0.7;
    pub const WINDOWS: usize = 3;
    /// The work of measuring beside one edge, in comparisons of two. Plowing for one meander ends after
    /// the second figure, and a fit that has failed is tried again until it has taken the third.
    pub const EDGE_WORK: usize = 30;
    pub const PLOWING_WORK: usize = 3_000_000;
    pub const RETRY_WORK: usize = 400_000_000;
    /// A change may add a near run of this length, which is only how differently its pieces are measured.
    pub const NEAR_RUN: f64 = 0.1;
    /// The most U-turns or sides of one meander. Judging it takes the square of that.
    pub const LARGEST_MEANDER: usize = 400;
    /// The most meanders of one net, and the places that are tried for each.
    pub const MOST_MEANDERS: usize = 48;
    pub const MOST_OFFERS: usize = 24;
    /// Room is plowed for this many of them, beside this many of the net's straights, and kept if it
    /// grows by this factor.
    pub const PLOWED_MEANDERS: usize = 2;
    pub const PLOWED_STRAIGHTS: usize = 5;
    pub const WORTHWHILE_ROOM: f64 = 1.2;
    /// The orders of the nets that are tried, and then the remedies, those that add least first.
    pub const ORDERS: usize = 3;
    pub const REMEDIES: [Remedy; 10] = [
        remedy(2, false, 0.0),
        remedy(4, false, 0.0),
        remedy(1, true, 0.0),
        remedy(2, true, 0.0),
        remedy(3, true, 0.0),
        remedy(5, true, 0.0),
        remedy(1, false, 2.0),
        remedy(1, false, 3.5),
        remedy(1, true, 2.0),
        remedy(1, false, 6.0),
    ];
    /// A nest that leaves more than this share of its nets short is given up, unless it is only two.
    pub const STRAGGLERS: f64 = 0.7;
    /// How often the turning is padded and the lengths fitted anew.
    pub const TURNING_ROUNDS: usize = 8;
    /// The detour that a matched net may make for itself, and the share of the time to route it so.
    pub const DETOUR: f64 = 12.0;
    pub const DIRECT_SHARE: f64 = 0.8;
    /// The routings that are tried for a first fit.
    pub const FRESH_STARTS: u64 = 3;
    /// The first round of the search takes at least this long, and this share of a round goes to routing.
    pub const FIRST_ROUND: Duration = Duration::from_millis(250);
    pub const ROUND_SHARE: f64 = 0.8;
    /// The search ends after this many rounds without a gain.
    pub const STALLED_ROUNDS: usize = 5;

    /// What is done for a bundle that has no room: so many nests of arches, U-turns that are drawn out
    /// to hold them, and a fan-out into lanes of so many U-turns.
    pub struct Remedy {
        pub nests: usize,
        pub draws_out: bool,
        pub lanes: f64,
    }

    const fn remedy(nests: usize, draws_out: bool, lanes: f64) -> Remedy {
        Remedy {
            nests,
            draws_out,
            lanes,
        }
    }
}

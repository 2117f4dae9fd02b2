//! Routes a channel a whole row at a time, from both boundaries inwards.
//!
//! Once an outermost row is filled, what is left is a channel again. Each row takes the trunks
//! that do the most to shrink it: they lower the load where it is highest, and clear the terminals
//! that long chains of vertical constraints wait for. A dogleg cuts a chain or a cycle. The idea
//! of weighing a track's candidates so is Yoshimura's. It needs no grid, and no spare column.

mod remainder;
mod rewards;
mod row;
mod survey;

use std::time::Instant;

use fastrand::Rng;

use self::remainder::{Level, Remainder};
use self::rewards::{Reward, rewards};
use self::row::best_trunks;
use self::survey::Survey;
use crate::channel::solver::pace::will_overrun;
use crate::channel::solver::tuning::{
    FRUITLESS_PASSES, MAX_WEIGHT_DRIFT, WEIGHT_STEP, WEIGHTS, Weights,
};
use crate::channel::{ChannelInstance, ChannelRouting, Side};
use crate::run::Deadline;

/// Why a pass has no routing.
enum Setback {
    /// It needs more tracks than it may have, or is left with a cycle and no free column.
    Stuck,
    OutOfTime,
}

/// One pass after another, each with weights near the best so far.
pub(in crate::channel::solver) struct Peeling<'a> {
    instance: &'a ChannelInstance,
    rng: Rng,
    weights: Weights,
    /// The fewest tracks of any pass, and the passes since it first got there.
    record: Option<i32>,
    fruitless_passes: u32,
    is_too_slow: bool,
}

impl<'a> Peeling<'a> {
    pub fn new(instance: &'a ChannelInstance, rng: Rng) -> Self {
        Self {
            instance,
            rng,
            weights: WEIGHTS,
            record: None,
            fruitless_passes: 0,
            is_too_slow: false,
        }
    }

    /// Whether more passes are unlikely to help.
    pub fn is_exhausted(&self) -> bool {
        self.is_too_slow || self.fruitless_passes >= FRUITLESS_PASSES
    }

    /// Makes a pass that aims at `bound`, and returns its routing if that beats `tracks`.
    pub fn improve_on(
        &mut self,
        tracks: i32,
        bound: i32,
        deadline: &Deadline,
    ) -> Option<ChannelRouting> {
        let is_first = self.record.is_none() && self.fruitless_passes == 0;
        let weights = match is_first {
            true => self.weights,
            false => varied(self.weights, &mut self.rng),
        };
        self.fruitless_passes += 1;
        // A tie is no use as a routing, but lets the weights drift.
        let most = self.record.unwrap_or(tracks);
        match peel(
            self.instance,
            bound,
            most,
            &weights,
            &mut self.rng,
            deadline,
        ) {
            Ok(routing) => {
                if routing.tracks < most {
                    self.fruitless_passes = 0;
                }
                (self.weights, self.record) = (weights, Some(routing.tracks));
                (routing.tracks < tracks).then_some(routing)
            }
            Err(setback) => {
                self.is_too_slow = matches!(setback, Setback::OutOfTime);
                None
            }
        }
    }
}

fn varied(weights: Weights, rng: &mut Rng) -> Weights {
    let mut vary = |of: fn(&Weights) -> f64| {
        let stepped = of(&weights) * WEIGHT_STEP.powf(2.0 * rng.f64() - 1.0);
        stepped.clamp(
            of(&WEIGHTS) / MAX_WEIGHT_DRIFT,
            of(&WEIGHTS) * MAX_WEIGHT_DRIFT,
        )
    };
    Weights {
        fill: vary(|w| w.fill),
        slack_scale: vary(|w| w.slack_scale),
        critical: vary(|w| w.critical),
        release: vary(|w| w.release),
        chain: vary(|w| w.chain),
        urgency: vary(|w| w.urgency),
        cycle: vary(|w| w.cycle),
        dogleg: vary(|w| w.dogleg),
        wall: vary(|w| w.wall),
        scarcity: vary(|w| w.scarcity),
    }
}

/// For each side, the [`Level::outwards`] of its next row.
struct NextRows([i32; 2]);

impl NextRows {
    /// Pockets go first. After them the sides take turns at random, since working from one alone
    /// walls up the columns that the last cycles need.
    fn choose(&self, rng: &mut Rng) -> Level {
        let [bottom, top] = self.0;
        let is_top = match bottom.max(top) {
            1.. => top > bottom,
            _ => rng.bool(),
        };
        let side = if is_top { Side::Top } else { Side::Bottom };
        let outwards = self.0[side as usize];
        Level { side, outwards }
    }

    fn tracks_filled(&self) -> i32 {
        self.0.iter().map(|&next| (-next).max(0)).sum()
    }

    fn pocket_rows_left(&self, instance: &ChannelInstance, x: usize) -> i32 {
        let column = &instance.columns[x];
        column.bottom.level.min(self.0[0]).max(0) + column.top.level.min(self.0[1]).max(0)
    }
}

/// A legal routing in at most `most` tracks.
fn peel(
    instance: &ChannelInstance,
    bound: i32,
    most: i32,
    weights: &Weights,
    rng: &mut Rng,
    deadline: &Deadline,
) -> Result<ChannelRouting, Setback> {
    let started = Instant::now();
    let mut remainder = Remainder::new(instance);
    let mut next = NextRows([Side::Bottom, Side::Top].map(|side| {
        let levels = instance.columns.iter().map(|c| c.end(side).level);
        levels.max().unwrap_or(0)
    }));
    let mut rows_filled = 0;
    loop {
        let (level, tracks) = (next.choose(rng), next.tracks_filled());
        let mut survey = Survey::new(&remainder, level.side);
        if survey.columns.iter().all(|column| column.load == 0) {
            return Ok(remainder.into_routing(tracks));
        }
        let pocket_rows = |x| next.pocket_rows_left(instance, x);
        let needed = (survey.columns.iter().enumerate()).map(|(x, c)| c.load - pocket_rows(x));
        let tracks_left = needed.fold((bound - tracks).max(0), i32::max);
        if tracks + tracks_left > most {
            return Err(Setback::Stuck);
        }
        let spent = started.elapsed();
        if deadline.passed() || will_overrun(spent, rows_filled, tracks_left as usize, deadline) {
            return Err(Setback::OutOfTime);
        }

        let has_row = |x: usize| instance.columns[x].end(level.side).level >= level.outwards;
        let rows = |x| has_row(x).then(|| tracks_left + pocket_rows(x));
        let rewards = rewards(&survey, rows, weights, rng);
        let mut trunks = best_trunks(&remainder, &survey, &rewards);
        if trunks.is_empty() && level.outwards <= 0 {
            let lenient: Vec<_> = rewards.iter().map(|r| r.map(Reward::at_any_cost)).collect();
            trunks = best_trunks(&remainder, &survey, &lenient);
            if trunks.is_empty() {
                return Err(Setback::Stuck);
            }
        }
        for trunk in trunks {
            remainder.lay(trunk, level, &mut survey.extents[trunk.subnet]);
        }
        next.0[level.side as usize] -= 1;
        rows_filled += 1;
    }
}

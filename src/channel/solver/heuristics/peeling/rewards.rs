//! What the next row is worth in each column.

use fastrand::Rng;

use super::survey::{ColumnSurvey, Survey};
use crate::channel::solver::tuning::{REWARD_NOISE, Weights};

pub(super) type Value = i64;

/// The value of a weight of 1.
const UNIT: f64 = 1e6;

/// What a row gains in one column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reward {
    /// For lowering the load by one.
    pub load: Value,
    /// For removing the near terminal. A dogleg makes one, and loses this.
    pub release: Value,
    /// What a dogleg loses besides.
    pub dogleg: Value,
    /// What a wire to the far terminal loses, since no dogleg can start here afterwards.
    pub wall: Value,
}

impl Reward {
    /// For a row that would otherwise stay empty: any progress is worth its wire.
    pub fn at_any_cost(self) -> Self {
        Self {
            load: 1,
            dogleg: 0,
            wall: 0,
            ..self
        }
    }
}

/// `rows` tells how many rows a column has left, if the next row is one of them.
pub(super) fn rewards(
    survey: &Survey,
    rows: impl Fn(usize) -> Option<i32>,
    weights: &Weights,
    rng: &mut Rng,
) -> Vec<Option<Reward>> {
    let free = survey.columns.iter().filter(|c| c.is_free()).count();
    let wall = weights.wall + weights.scarcity / (1 + free) as f64;
    let mut noisy =
        |weight: f64| (weight * UNIT * (1.0 + REWARD_NOISE * (rng.f64() - 0.5))) as Value;
    let reward = |(x, column): (usize, &ColumnSurvey)| {
        let rows = rows(x)?;
        Some(Reward {
            load: noisy(for_load(rows - column.load, weights)).max(1),
            release: noisy(for_release(column, rows, weights)),
            dogleg: (weights.dogleg * UNIT) as Value,
            wall: (wall * UNIT) as Value,
        })
    };
    survey.columns.iter().enumerate().map(reward).collect()
}

fn for_load(spare_rows: i32, weights: &Weights) -> f64 {
    let ease = 1.0 + f64::from(spare_rows) / weights.slack_scale;
    let critical = f64::from(spare_rows == 0) * weights.critical;
    weights.fill + 1.0 / (ease * ease * ease.sqrt()) + critical
}

fn for_release(column: &ColumnSurvey, rows: i32, weights: &Weights) -> f64 {
    if column.chain == 0 {
        return weights.release;
    }
    let spare_rows = f64::from(rows - 1 - column.chain);
    // A chain that no longer fits counts for more with each row that it lacks.
    let urgency = match spare_rows >= 0.0 {
        true => (1.0 + spare_rows).powi(-2),
        false => 1.0 - spare_rows,
    };
    let cycles = f64::from(column.reaches_cycle) + f64::from(column.is_in_cycle);
    weights.release
        + weights.chain * f64::from(column.chain) / f64::from(rows.max(1))
        + weights.urgency * urgency
        + weights.cycle * cycles
}

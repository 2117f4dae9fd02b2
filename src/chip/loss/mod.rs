//! The loss of each net, of all together, and along the worst path.

mod chains;
mod graph;

pub(crate) use self::chains::Chains;
pub(crate) use self::graph::{Link, LossGraph, WorstPath};
use super::geometry::Piece;
use super::instance::Instance;
use super::rules::Rules;
use crate::run::Objective;

/// What one net's route amounts to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct NetLoss {
    pub length: f64,
    /// The degrees turned, left and right.
    pub turned: f64,
    /// The number of arcs, counting neighbours that turn the same way as one.
    pub bends: usize,
    pub crossings: usize,
    pub db: f64,
}

impl NetLoss {
    pub fn of(rules: &Rules, pieces: &[Piece], crossings: usize) -> Self {
        let (mut length, mut turned, mut bends, mut last_angle) = (0.0, 0.0, 0, 0.0);
        for piece in pieces
            .iter()
            .filter(|piece| piece.length() != 0.0 || piece.is_corner())
        {
            length += piece.length();
            for angle in piece.turns() {
                turned += angle.abs();
                bends += usize::from(angle != 0.0 && angle * last_angle <= 0.0);
                last_angle = angle;
            }
        }
        Self {
            length,
            turned,
            bends,
            crossings,
            db: rules.loss(length, turned, crossings),
        }
    }
}

/// The losses of a whole routing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Score {
    pub nets: Vec<NetLoss>,
    pub total_db: f64,
    pub worst_path: Option<WorstPath>,
}

impl Score {
    pub fn of(instance: &Instance, nets: Vec<NetLoss>) -> Self {
        let losses: Vec<f64> = nets.iter().map(|net| net.db).collect();
        Self {
            total_db: losses.iter().fold(0.0, |sum, db| sum + db),
            worst_path: LossGraph::of(instance).worst_path(&losses),
            nets,
        }
    }

    /// The loss that `instance` is judged by.
    pub fn db(&self, instance: &Instance) -> f64 {
        match (&self.worst_path, instance.objective) {
            (Some(path), Objective::WorstPath) => path.db,
            _ => self.total_db,
        }
    }

    /// That loss in millionths of a dB, rounded up.
    pub fn objective(&self, instance: &Instance) -> u64 {
        millionths_up(self.db(instance))
    }

    pub fn length(&self) -> f64 {
        self.nets.iter().fold(0.0, |sum, net| sum + net.length)
    }

    pub fn crossings(&self) -> usize {
        self.nets.iter().map(|net| net.crossings).sum::<usize>() / 2
    }
}

/// In millionths of a dB. Without it, 0.1 + 0.2 would be rounded up to 300001.
const ROUNDING_NOISE: f64 = 1e-6;

/// A loss as an objective.
pub(crate) fn millionths_up(db: f64) -> u64 {
    (db * 1e6 - ROUNDING_NOISE).ceil() as u64
}

/// A loss as a lower bound.
pub(crate) fn millionths_down(db: f64) -> u64 {
    (db * 1e6 + ROUNDING_NOISE).floor() as u64
}

#[cfg(test)]
mod tests;

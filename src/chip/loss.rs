//! The loss of each net, of all together, and along the worst path.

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
        for piece in pieces.iter().filter(|piece| piece.length() != 0.0) {
            let angle = piece.angle();
            length += piece.length();
            turned += angle.abs();
            bends += usize::from(angle != 0.0 && angle * last_angle <= 0.0);
            last_angle = angle;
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

/// The chain of nets and devices that loses most.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WorstPath {
    pub db: f64,
    /// From source to target.
    pub nets: Vec<usize>,
    /// One more than the nets, unless the chip has no nets.
    pub devices: Vec<usize>,
}

impl WorstPath {
    /// The worst path if each net loses `net_db` of its index. There is none on a cycle.
    pub fn of(instance: &Instance, net_db: impl Fn(usize) -> f64) -> Option<Self> {
        let devices = &instance.devices;
        // The most loss at each device's outputs, and the net by which it comes.
        let mut behind: Vec<f64> = devices.iter().map(|device| device.loss).collect();
        let mut fed_by = vec![None; devices.len()];
        for index in instance.nets_in_order()? {
            let [from, to] = instance.nets[index].ports().map(|port| port.device);
            let db = devices[to].loss + (behind[from] + net_db(index));
            if fed_by[to].is_none() || db > behind[to] {
                (behind[to], fed_by[to]) = (db, Some(index));
            }
        }
        let targets = instance.nets.iter().map(|net| net.target.device);
        let Some(mut device) = targets.max_by(|&a, &b| behind[a].total_cmp(&behind[b])) else {
            return Some(Self::default());
        };
        let mut path = Self {
            db: behind[device],
            nets: Vec::new(),
            devices: vec![device],
        };
        while let Some(net) = fed_by[device] {
            device = instance.nets[net].source.device;
            path.nets.push(net);
            path.devices.push(device);
        }
        path.nets.reverse();
        path.devices.reverse();
        Some(path)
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
        Self {
            total_db: nets.iter().fold(0.0, |sum, net| sum + net.db),
            worst_path: WorstPath::of(instance, |net| nets[net].db),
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

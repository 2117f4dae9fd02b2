//! Matched lengths: paths of nets that must be equally long, or differ by set amounts.

mod builder;
mod remarks;

use serde::Serialize;

pub(crate) use self::builder::MatchBuilder;
pub(crate) use self::remarks::on_matches;
use super::instance::Instance;
use super::loss::NetLoss;
use crate::text::quoted;

/// What a match forgives unless it says otherwise, in µm.
pub(crate) const TOLERANCE: f64 = 0.002;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Match {
    pub paths: Vec<Path>,
    /// What each path's length less its offset must be, if that is given.
    pub length: Option<f64>,
    pub tolerance: f64,
    pub equal_turning: bool,
}

/// Nets whose lengths add up. One that is listed twice counts twice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Path {
    pub nets: Vec<usize>,
    pub offset: f64,
}

impl Match {
    /// The paths, and a given length as one more that has no nets. The rule is then that the
    /// [levels](Path::level) of any two differ by at most the tolerance.
    pub fn members(&self) -> Vec<Path> {
        let given = self.length.map(|length| Path {
            nets: Vec::new(),
            offset: -length,
        });
        self.paths.iter().cloned().chain(given).collect()
    }

    pub fn nets(&self) -> impl Iterator<Item = usize> {
        self.paths.iter().flat_map(|path| path.nets.iter().copied())
    }

    /// The members with the least and the highest level, and how far those differ.
    pub fn extremes(&self, length_of: impl Fn(usize) -> f64) -> ([Path; 2], f64) {
        let mut members = self.members();
        members.sort_by(|a, b| a.level(&length_of).total_cmp(&b.level(&length_of)));
        let [low, high] = [0, members.len() - 1].map(|place| members[place].clone());
        let spread = high.level(&length_of) - low.level(&length_of);
        ([low, high], spread)
    }

    /// The rule on turning, as a match of degrees.
    pub fn of_turning(&self, tolerance: f64) -> Option<Self> {
        let path = |path: &Path| Path {
            offset: 0.0,
            ..path.clone()
        };
        self.equal_turning.then(|| Self {
            paths: self.paths.iter().map(path).collect(),
            length: None,
            tolerance,
            equal_turning: false,
        })
    }
}

impl Path {
    pub fn sum(&self, of_net: impl Fn(usize) -> f64) -> f64 {
        self.nets.iter().fold(0.0, |sum, &net| sum + of_net(net))
    }

    /// Its length less its offset.
    pub fn level(&self, length_of: impl Fn(usize) -> f64) -> f64 {
        self.sum(length_of) - self.offset
    }

    /// "'n_3' + 'n_4'"
    pub fn describe(&self, chip: &Instance) -> String {
        let names = self.nets.iter().map(|&net| quoted(&chip.nets[net].name));
        names.collect::<Vec<_>>().join(" + ")
    }
}

/// How a legal routing of a chip keeps one of its matches.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MatchScore {
    /// How far the paths' lengths, less their offsets, differ from each other and from a given
    /// length, in µm.
    pub spread: f64,
    /// In the match's order.
    pub paths: Vec<PathScore>,
}

/// What sets the phase of one path of a match.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PathScore {
    /// The names of its nets.
    pub nets: Vec<String>,
    /// In µm.
    pub length: f64,
    /// Neighbouring arcs that turn the same way are one bend.
    pub bends: usize,
    /// The degrees turned, left and right.
    pub turned: f64,
    /// The passes through a crossing.
    pub crossings: usize,
}

impl Instance {
    /// The figures of each match, given those of the `nets`.
    pub fn match_scores(&self, nets: &[NetLoss]) -> Vec<MatchScore> {
        let name = |&net: &usize| self.nets[net].name.clone();
        let of_path = |path: &Path| PathScore {
            nets: path.nets.iter().map(name).collect(),
            length: path.sum(|net| nets[net].length),
            bends: path.nets.iter().map(|&net| nets[net].bends).sum(),
            turned: path.sum(|net| nets[net].turned),
            crossings: path.nets.iter().map(|&net| nets[net].crossings).sum(),
        };
        let of_match = |rule: &Match| MatchScore {
            spread: rule.extremes(|net| nets[net].length).1,
            paths: rule.paths.iter().map(of_path).collect(),
        };
        self.matches.iter().map(of_match).collect()
    }
}

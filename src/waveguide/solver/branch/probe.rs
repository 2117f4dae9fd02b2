//! Chooses a split by trying the most promising ones for a few rounds.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::faces::{Fractional, fractional_faces};
use crate::run::{Deadline, lock};
use crate::waveguide::Cell;
use crate::waveguide::certificate::split::{Side, Split};
use crate::waveguide::solver::lp::{Pricer, Relaxation};

/// So many splits are tried, for so many rounds a side.
const PROBES: usize = 4;
const ROUNDS: usize = 4;
/// A side without gain counts as gaining this share of β or of the gap, so the other still matters.
const LEAST_GAIN: f64 = 0.01;

/// The mean gain of each side for a whole net that it moves, from earlier tries.
#[derive(Clone, Copy, Default)]
struct PseudoCost {
    gains: [f64; 2],
    tries: f64,
}

#[derive(Default)]
pub(super) struct Prober {
    known: Mutex<FxHashMap<(usize, Cell, i32), PseudoCost>>,
}

fn key(split: Split) -> (usize, Cell, i32) {
    (split.net, split.face, split.height)
}

impl Fractional {
    /// How much of the net each side moves.
    fn moved(&self) -> [f64; 2] {
        [self.upper_share, 1.0 - self.upper_share]
    }
}

impl Prober {
    /// The split whose sides' gains have the highest product, with both sides' LPs. `None` if the
    /// LP's solution is whole, or at a limit.
    pub fn choose<'a>(
        &self,
        parent: &Relaxation<'a>,
        cutoff: f64,
        pricer: &mut Pricer,
        max_nonzeros: usize,
        deadline: &Deadline,
    ) -> Option<(Split, [Relaxation<'a>; 2])> {
        let gap = (cutoff - parent.estimate()).max(1e-6);
        let least = LEAST_GAIN * gap.min(parent.instance().losses.crossing.into());
        let product = |gains: [f64; 2]| {
            gains
                .map(|gain| gain.min(gap) + least)
                .iter()
                .product::<f64>()
        };
        let mut best: Option<(f64, Split, [Relaxation; 2])> = None;
        for face in self.shortlist(parent, product) {
            let split = face.split;
            let mut children = [false, true].map(|above| parent.child(Side { split, above }));
            for child in &mut children {
                for _ in 0..ROUNDS {
                    if child.estimate() <= cutoff {
                        child.round(pricer, max_nonzeros, deadline).ok()?;
                    }
                }
            }
            let gains =
                [0, 1].map(|side| children[side].promise(parent, face.moved()[side]).max(0.0));
            self.learn(&face, gains);
            if best.as_ref().is_none_or(|best| product(gains) > best.0) {
                let closes = children.iter().any(|child| child.estimate() > cutoff);
                best = Some((product(gains), split, children));
                if closes {
                    break;
                }
            }
        }
        best.map(|(_, split, children)| (split, children))
    }

    /// The splits that did best before, and the most appealing of those never tried.
    fn shortlist(&self, parent: &Relaxation, product: impl Fn([f64; 2]) -> f64) -> Vec<Fractional> {
        let (faces, known) = (fractional_faces(parent), lock(&self.known));
        let expected = |face: &Fractional| {
            let cost = known.get(&key(face.split))?;
            Some(product(
                [0, 1].map(|side| cost.gains[side] * face.moved()[side]),
            ))
        };
        let (mut tried, mut untried): (Vec<_>, Vec<_>) =
            faces.into_iter().partition(|face| expected(face).is_some());
        tried.sort_by(|a, b| {
            expected(b)
                .unwrap_or(0.0)
                .total_cmp(&expected(a).unwrap_or(0.0))
        });
        untried.sort_by(|a, b| b.appeal.total_cmp(&a.appeal));
        untried.truncate(PROBES - tried.len().min(PROBES / 2));
        tried.truncate(PROBES - untried.len());
        tried.extend(untried);
        tried
    }

    fn learn(&self, face: &Fractional, gains: [f64; 2]) {
        let mut known = lock(&self.known);
        let cost = known.entry(key(face.split)).or_default();
        cost.tries += 1.0;
        for ((mean, gain), moved) in cost.gains.iter_mut().zip(gains).zip(face.moved()) {
            *mean += (gain / moved.max(0.1) - *mean) / cost.tries;
        }
    }
}

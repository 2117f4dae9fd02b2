//! Fusion: the best of two routings, taken piece by piece.
//!
//! A run makes good and poor choices all over the grid. Judged whole, it is seldom better than a
//! routing that has been picked from many. But some of its pieces nearly always are.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cut::{Answer, Choices};
use crate::run::stage::FUSION;
use crate::waveguide::path::{inside, own_loss_between};
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::{Cell, Instance, Routing};

/// A cell that more ways than this pass through is taken to be in use, whichever are chosen.
const MOST_WAYS_IN_A_CELL: usize = 4;

/// A routing and its loss.
#[derive(Clone)]
pub(in crate::waveguide::solver) struct Scored {
    pub loss: u64,
    pub routing: Arc<Routing>,
}

impl Scored {
    pub fn new(instance: &Instance, routing: Routing) -> Self {
        Self {
            loss: routing.loss(instance),
            routing: Arc::new(routing),
        }
    }

    pub fn best_of(shared: &Shared) -> Self {
        let best = shared.incumbent.best();
        Self {
            loss: best.objective,
            routing: best.solution,
        }
    }
}

/// Where a net's two paths part, and where they meet again.
struct Fork {
    net: usize,
    /// The places on each path.
    ways: [RangeInclusive<usize>; 2],
}

/// Gives the best routing whatever is better in this one. Returns what `stage` gained by that.
pub(in crate::waveguide::solver) fn offer_pieces(
    shared: &Shared,
    stage: &'static str,
    routing: Scored,
) -> u64 {
    let mix = try_to_fuse(shared, &Scored::best_of(shared), &routing).unwrap_or(routing);
    match mix.loss < shared.best_loss() {
        true => (shared.incumbent).offer(stage, Arc::unwrap_or_clone(mix.routing)),
        false => 0,
    }
}

/// [`fuse`], unless that stage has failed or is left out.
pub(super) fn try_to_fuse(shared: &Shared, one: &Scored, other: &Scored) -> Option<Scored> {
    (shared.incumbent).attempt(FUSION, || fuse(shared.instance(), one, other))?
}

/// A mix of two routings, if one is found that is better than both.
pub(super) fn fuse(instance: &Instance, one: &Scored, other: &Scored) -> Option<Scored> {
    let both = [&*one.routing, &*other.routing];
    let forks: Vec<Fork> = (0..instance.nets.len())
        .flat_map(|net| forks_of(net, both.map(|routing| &routing.paths[net][..])))
        .collect();
    let answers = choices(instance, both, &forks).cheap_answers();
    if answers.iter().all(|&answer| answer == answers[0]) {
        return None;
    }
    let mut mix = both[0].clone();
    // From the back, so that the places before stay where they are.
    for (fork, _) in forks.into_iter().zip(answers).rev().filter(|fork| fork.1) {
        let [old, new] = fork.ways;
        mix.paths[fork.net].splice(old, both[1].paths[fork.net][new].iter().copied());
    }
    Some(Scored::new(instance, mix.without_loops()))
        .filter(|mix| mix.loss < one.loss.min(other.loss))
}

/// A common step lies between any two forks, so no bend depends on both.
fn forks_of(net: usize, [one, other]: [&[Cell]; 2]) -> Vec<Fork> {
    let mut forks = Vec::new();
    if one == other {
        return forks;
    }
    let places: FxHashMap<Cell, usize> = other.iter().copied().zip(0..).collect();
    let mut parted = [0, 0];
    for (here, cell) in one.iter().enumerate() {
        if let Some(&there) = places.get(cell)
            && there >= parted[1]
            && one.get(here + 1) == other.get(there + 1)
        {
            if [here, there] != parted {
                let ways = [parted[0]..=here, parted[1]..=there];
                forks.push(Fork { net, ways });
            }
            parted = [here + 1, there + 1];
        }
    }
    forks
}

/// The loss, with a yes for each fork that takes the second routing's way. It is exact unless more
/// than two of the chosen ways meet in a cell.
fn choices(instance: &Instance, both: [&Routing; 2], forks: &[Fork]) -> Choices {
    let losses = instance.losses;
    let mut choices = Choices::new(forks.len());
    let mut common_visits = both[0].visits(instance);
    // A cell and a way, which is twice its fork's number plus its side. There can be millions.
    let mut visits: Vec<(u32, u32)> = Vec::new();
    let answer_of = |way: u32| -> Answer { (way as usize / 2, way % 2 == 1) };
    for (number, fork) in forks.iter().enumerate() {
        for (side, way) in fork.ways.iter().enumerate() {
            let (path, answer) = (&both[side].paths[fork.net], (number, side == 1));
            let (first, last) = (*way.start(), *way.end());
            choices.charge(answer, own_loss_between(path, first, last, losses) as i64);
            for &cell in inside(&path[first..=last]) {
                common_visits[instance.index(cell)] -= u32::from(side == 0);
                visits.push((instance.index(cell) as u32, (2 * number + side) as u32));
            }
        }
    }
    visits.sort_unstable_by_key(|visit| visit.0);
    for ways in visits.chunk_by(|one, other| one.0 == other.0) {
        let is_in_use = common_visits[ways[0].0 as usize] > 0 || ways.len() > MOST_WAYS_IN_A_CELL;
        let answers = || ways.iter().map(|visit| answer_of(visit.1));
        for (place, one) in answers().enumerate() {
            if is_in_use {
                choices.charge(one, losses.crossing.into());
                continue;
            }
            for other in answers().take(place).filter(|other| other.0 != one.0) {
                choices.charge_both(one, other, losses.crossing.into());
            }
        }
    }
    choices
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Settings;
    use crate::run::stage::DIVING;
    use crate::waveguide::testing::{
        assert_legal, instance, poor_routing, random_instance, through,
    };

    #[test]
    fn one_path_takes_a_piece_from_each_routing() {
        let instance = instance((9, 2), [1, 10, 3], &[[0, 0, 8, 0]]);
        let [early, late] = [1, 5].map(|x| {
            let path = through(&[[0, 0], [x, 0], [x, 1], [x + 2, 1], [x + 2, 0], [8, 0]]);
            Scored::new(&instance, Routing { paths: vec![path] })
        });
        assert_eq!(fuse(&instance, &early, &late).unwrap().loss, 8);

        for (without, loss) in [(vec![], 8), (vec![FUSION], early.loss)] {
            let settings = Settings {
                without,
                ..Settings::default()
            };
            let shared = Shared::new(&instance, &settings, Routing::clone(&early.routing)).unwrap();
            let gain = offer_pieces(&shared, DIVING, late.clone());
            assert_eq!((shared.best_loss(), gain), (loss, early.loss - loss));
        }
    }

    #[test]
    fn nets_that_would_meet_change_together() {
        let nets = [[0, 0, 4, 1], [1, 0, 3, 0], [6, 0, 8, 0]];
        let instance = instance((9, 3), [1, 10, 3], &nets);
        let routing = |corners: [&[[u16; 2]]; 3]| {
            let paths = corners.map(through).to_vec();
            Scored::new(&instance, Routing { paths })
        };
        let one = routing([
            &[[0, 0], [4, 0], [4, 1]],
            &[[1, 0], [1, 1], [3, 1], [3, 0]],
            &[[6, 0], [8, 0]],
        ]);
        let other = routing([
            &[[0, 0], [0, 1], [4, 1]],
            &[[1, 0], [3, 0]],
            &[[6, 0], [6, 1], [8, 1], [8, 0]],
        ]);
        for (one, other) in [(&one, &other), (&other, &one)] {
            assert_eq!(fuse(&instance, one, other).unwrap().loss, 12);
        }
    }

    #[test]
    fn a_fusion_is_legal_and_better_than_both() {
        let mut fusions = 0;
        for seed in 0..1000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let nets = rng.usize(..12);
            let instance = random_instance(&mut rng, (9, 7), nets);
            let [one, other] =
                [(); 2].map(|()| Scored::new(&instance, poor_routing(&mut rng, &instance)));
            assert!(fuse(&instance, &one, &one).is_none());
            if let Some(mix) = fuse(&instance, &one, &other) {
                assert_legal(&instance, &mix.routing);
                assert!(mix.routing.loss(&instance) < one.loss.min(other.loss));
                fusions += 1;
            }
        }
        assert!(fusions > 500, "only {fusions}");
    }
}

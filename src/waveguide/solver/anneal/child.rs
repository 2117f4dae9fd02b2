//! The routing that a child's run starts from: a part of the grid from each of two parents.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::parameters::child::*;
use crate::waveguide::path::{Path, own_loss, without_loops};
use crate::waveguide::{Cell, Instance, Net, Routing};

/// The most promising child of so many seams. All take as much from the first parent, or the one
/// that is nearest to a copy would win.
pub(super) fn best_child(
    instance: &Instance,
    parents: [&Routing; 2],
    seams: usize,
    rng: &mut Rng,
) -> Routing {
    let share = 0.5 + (LARGEST_SIDE - 0.5) * rng.f64();
    let first = crossed(parents, share, rng);
    if seams <= 1 {
        return first;
    }
    let others = (1..seams).map(|_| crossed(parents, share, rng));
    (others.chain([first]))
        .map(|child| (lasting_loss(instance, &child), child))
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .map(|(_, child)| child)
        .expect("the first child is among them")
}

/// A guess at the loss that annealing will leave, by which children can be ranked. The true loss
/// can't do that, as it is mostly overlap that is soon mended.
fn lasting_loss(instance: &Instance, child: &Routing) -> f64 {
    const NOBODY: u32 = u32::MAX;
    let mut latest_visitors = vec![[NOBODY; 3]; instance.cell_count()];
    let (mut own, mut crossings) = (0, 0.0);
    for (net, path) in (0..).zip(&child.paths) {
        own += own_loss(path, instance.losses);
        let mut met_before = [NOBODY; 3];
        for &cell in path {
            let visitors = &mut latest_visitors[instance.index(cell)];
            for other in visitors.iter().filter(|&&other| other != NOBODY) {
                crossings += if met_before.contains(other) {
                    LASTING_OVERLAP
                } else {
                    1.0
                };
            }
            (met_before, *visitors) = (*visitors, [net, visitors[0], visitors[1]]);
        }
    }
    LASTING_OWN_LOSS * own as f64 + crossings * f64::from(instance.losses.crossing)
}

/// One parent's paths on each side of a random straight seam, and `share` of the nets on the first one's.
/// The paths fit badly along it until they are annealed.
fn crossed(parents: [&Routing; 2], share: f64, rng: &mut Rng) -> Routing {
    let (across_y, across_x) = (TAU * rng.f64()).sin_cos();
    let height = |cell: &Cell| across_x * f64::from(cell.x) + across_y * f64::from(cell.y);
    let pairs = || parents[0].paths.iter().zip(&parents[1].paths);
    let middle = |(one, other): (&Path, &Path)| {
        one.iter().chain(other).map(height).sum::<f64>() / (one.len() + other.len()) as f64
    };
    let middles: Vec<f64> = pairs().map(middle).collect();
    let seam = *(middles.clone())
        .select_nth_unstable_by((share * middles.len() as f64) as usize, f64::total_cmp)
        .1;
    let paths = pairs().zip(middles).map(|((low, high), middle)| {
        joined([low, high], |cell| height(cell) >= seam)
            .unwrap_or_else(|| [low, high][usize::from(middle >= seam)].clone())
    });
    Routing {
        paths: paths.collect(),
    }
}

/// The first path where it is low and the second where it is high, if the net has a pin on each side.
fn joined(paths: [&Path; 2], is_high: impl Fn(&Cell) -> bool) -> Option<Path> {
    let starts_high = is_high(&paths[0][0]);
    let [early, late] = [starts_high, !starts_high].map(|high| paths[usize::from(high)]);
    let is_early = |cell: &Cell| is_high(cell) == starts_high;
    let leaves = early.iter().position(|cell| !is_early(cell))?;
    let arrives = late.iter().rposition(is_early)?;
    let joint = Net {
        id: 0,
        source: early[leaves],
        target: *late.get(arrives + 1)?,
    };
    (joint.source.distance(joint.target) <= WIDEST_JOINT).then(|| {
        without_loops(&[&early[..leaves], &joint.l_shape(), &late[arrives + 2..]].concat())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::waveguide::testing::{assert_legal, instance, poor_routing, random_instance};

    #[test]
    fn an_overlap_counts_as_one_crossing_and_a_little_for_each_step() {
        let instance = instance((9, 1), [1, 10, 3], &[[0, 0, 8, 0], [2, 0, 6, 0]]);
        assert_eq!(
            lasting_loss(&instance, &Routing::l_shapes(&instance)),
            12.0 * LASTING_OWN_LOSS + 10.0 * (1.0 + 4.0 * LASTING_OVERLAP)
        );
    }

    #[test]
    fn more_seams_give_a_more_promising_child() {
        let mut gains = 0;
        for seed in 0..100 {
            let mut rng = Rng::with_seed(seed);
            let instance = random_instance(&mut rng, (30, 20), 20);
            let [one, other] = [(); 2].map(|()| poor_routing(&mut rng, &instance));
            let [of_one, of_many] = [1, 8].map(|seams| {
                let child = best_child(&instance, [&one, &other], seams, &mut rng.clone());
                assert_legal(&instance, &child);
                lasting_loss(&instance, &child)
            });
            assert!(of_many <= of_one, "seed {seed}");
            gains += usize::from(of_many < of_one);
        }
        assert!(gains > 50, "only {gains}");
    }

    #[test]
    fn a_child_is_legal_and_takes_after_both_parents() {
        let mut joined_paths = 0;
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let instance = random_instance(&mut rng, (30, 20), 20);
            let parents = [(); 2].map(|()| poor_routing(&mut rng, &instance));
            let child = best_child(&instance, [&parents[0], &parents[1]], 1, &mut rng);
            assert_legal(&instance, &child);
            assert!(!parents.contains(&child), "seed {seed}");
            joined_paths += (child.paths.iter().enumerate())
                .filter(|&(net, path)| parents.iter().all(|parent| parent.paths[net] != *path))
                .count();
        }
        assert!(joined_paths > 300, "only {joined_paths}");
    }
}

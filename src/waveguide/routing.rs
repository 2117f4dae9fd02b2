//! A solution, and its score from its geometry alone.

use super::{Cell, Instance, Losses, Net};

/// One path for each net, in the instance's order. A path lists the cells it visits from source
/// to target, each one step from the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Routing {
    pub paths: Vec<Vec<Cell>>,
}

/// What a routing's loss is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Score {
    pub steps: u64,
    pub bends: u64,
    /// Visits to cells beyond the first visit to each.
    pub crossings: u64,
}

impl Score {
    pub fn loss(&self, losses: Losses) -> u64 {
        self.steps * u64::from(losses.propagation)
            + self.bends * u64::from(losses.bending)
            + self.crossings * u64::from(losses.crossing)
    }
}

/// The 90° bends of a path. A reversal is not one.
pub(crate) fn bends(path: &[Cell]) -> u64 {
    path.windows(3)
        .filter(|w| (w[0].x == w[1].x) != (w[1].x == w[2].x))
        .count() as u64
}

impl Routing {
    /// The routing that needs no search.
    pub fn l_shapes(instance: &Instance) -> Self {
        Self {
            paths: instance.nets.iter().map(Net::l_shape).collect(),
        }
    }

    /// How often each cell is visited, by [`Instance::index`].
    pub fn visits(&self, instance: &Instance) -> Vec<u32> {
        let mut visits = vec![0; instance.cell_count()];
        for &cell in self.paths.iter().flatten() {
            visits[instance.index(cell)] += 1;
        }
        visits
    }

    pub fn score(&self, instance: &Instance) -> Score {
        Score {
            steps: self
                .paths
                .iter()
                .map(|path| path.len().saturating_sub(1) as u64)
                .sum(),
            bends: self.paths.iter().map(|path| bends(path)).sum(),
            crossings: self
                .visits(instance)
                .iter()
                .map(|&n| u64::from(n.saturating_sub(1)))
                .sum(),
        }
    }

    /// This routing with other paths for some nets.
    pub fn with_paths(&self, paths: &[(usize, Vec<Cell>)]) -> Self {
        let mut routing = self.clone();
        paths
            .iter()
            .for_each(|(net, path)| routing.paths[*net].clone_from(path));
        routing
    }

    pub fn loss(&self, instance: &Instance) -> u64 {
        self.score(instance).loss(instance.losses)
    }

    /// Whether no cell holds more than three nets, and a pin's cell holds at most two, or only
    /// nets that end there.
    pub fn is_uncrowded(&self, instance: &Instance) -> bool {
        let mut ending = vec![0; instance.cell_count()];
        for cell in instance.nets.iter().flat_map(Net::pins) {
            ending[instance.index(cell)] += 1;
        }
        // For each cell, its last net and how many it holds.
        let mut holding = vec![(u32::MAX, 0_u32); instance.cell_count()];
        for (net, path) in (0..).zip(&self.paths) {
            for &cell in path {
                let (last, count) = &mut holding[instance.index(cell)];
                *count += u32::from(std::mem::replace(last, net) != net);
            }
        }
        let allowed = |ending: u32| if ending == 0 { 3 } else { ending.max(2) };
        holding
            .iter()
            .zip(ending)
            .all(|(&(_, count), ending)| count <= allowed(ending))
    }
}

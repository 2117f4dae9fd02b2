//! A solution, and its score from its geometry alone.

use super::{Cell, Instance, Losses};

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

    /// Whether no cell is visited more than three times, and a pin's cell at most twice or only
    /// by the nets that end there.
    pub fn is_uncrowded(&self, instance: &Instance) -> bool {
        let mut ending = vec![0; instance.cell_count()];
        for net in &instance.nets {
            ending[instance.index(net.source)] += 1;
            ending[instance.index(net.target)] += u32::from(net.source != net.target);
        }
        let allowed = |ending: u32| if ending == 0 { 3 } else { ending.max(2) };
        self.visits(instance)
            .iter()
            .zip(ending)
            .all(|(&visits, ending)| visits <= allowed(ending))
    }
}

//! A solution, and its score from its geometry alone.

use super::instance::{Instance, Net};
use super::loss::Score;
use super::path::{Path, bends, without_loops};
use crate::run::{Merit, Rescore};

/// One path for each net, in the instance's order. A path lists the cells it visits from source
/// to target, each one step from the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Routing {
    pub paths: Vec<Path>,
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
    pub fn with_paths(&self, paths: &[(usize, Path)]) -> Self {
        let mut routing = self.clone();
        paths
            .iter()
            .for_each(|(net, path)| routing.paths[*net].clone_from(path));
        routing
    }

    pub fn loss(&self, instance: &Instance) -> u64 {
        self.score(instance).loss(instance.losses)
    }

    /// This routing with every loop cut out, which never raises its loss.
    pub fn without_loops(&self) -> Self {
        Self {
            paths: self.paths.iter().map(|path| without_loops(path)).collect(),
        }
    }
}

impl Rescore for Instance {
    type Solution = Routing;

    fn rescore(&self, routing: &Routing) -> Result<Merit, String> {
        if routing.paths.len() != self.nets.len() {
            return Err(format!("it has {} paths", routing.paths.len()));
        }
        for (net, path) in self.nets.iter().zip(&routing.paths) {
            let is_legal = (path.first(), path.last()) == (Some(&net.source), Some(&net.target))
                && path.windows(2).all(|step| step[0].distance(step[1]) == 1)
                && path.iter().all(|&cell| self.contains(cell));
            if !is_legal {
                return Err(format!(
                    "net {} is not joined by single steps on the grid",
                    net.id
                ));
            }
        }
        Ok(routing.loss(self).into())
    }
}

//! A cheap route of any shape, detours included, grown one nearest terminal at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::congestion::{Cost, VIA};
use super::stretch::Stretch;
use crate::channel::solver::grid::{Grid, Node};

/// Buffers that one search leaves to the next. Arrays start at the stretch's first node.
#[derive(Default)]
pub(super) struct MazeRouter {
    /// The cost of reaching a node from the tree so far: 0 exactly on the tree.
    distance: Vec<Cost>,
    previous: Vec<Node>,
    queue: BinaryHeap<Reverse<(Cost, Node)>>,
}

impl MazeRouter {
    /// The sorted nodes of a tree in `stretch` that grows from `root` to all the sorted
    /// `terminals`, unless it would cost more than `budget`.
    pub fn route(
        &mut self,
        grid: &Grid,
        prices: &[u32],
        stretch: &Stretch,
        (root, terminals): (Node, &[Node]),
        mut budget: Cost,
    ) -> Option<Vec<Node>> {
        let nodes = grid.nodes_in(stretch.columns.clone());
        let slot = |node: Node| (node - nodes.start) as usize;
        self.distance.clear();
        self.distance.resize(nodes.len(), Cost::MAX);
        self.previous.resize(nodes.len(), 0);
        self.queue.clear();
        self.distance[slot(root)] = 0;
        self.queue.push(Reverse((0, root)));
        budget -= Cost::from(prices[root as usize]);

        let mut tree = vec![root];
        let mut missing = terminals.iter().filter(|&&node| node != root).count();
        while missing > 0 {
            let Reverse((distance, mut node)) = self.queue.pop()?;
            if distance > self.distance[slot(node)] {
                continue;
            }
            if distance > budget {
                return None;
            }
            if distance > 0 && terminals.binary_search(&node).is_ok() {
                budget -= distance;
                missing -= terminals.iter().filter(|&&other| other == node).count();
                while self.distance[slot(node)] > 0 {
                    self.distance[slot(node)] = 0;
                    self.queue.push(Reverse((0, node)));
                    tree.push(node);
                    node = self.previous[slot(node)];
                }
                continue;
            }
            for (next, extra) in grid.neighbours(node).into_iter().zip([0, 0, VIA]) {
                let Some(next) = next.filter(|next| nodes.contains(next)) else {
                    continue;
                };
                let reached = distance + extra + Cost::from(prices[next as usize]);
                if reached < self.distance[slot(next)] && reached <= budget {
                    self.distance[slot(next)] = reached;
                    self.previous[slot(next)] = node;
                    self.queue.push(Reverse((reached, next)));
                }
            }
        }
        tree.sort_unstable();
        Some(tree)
    }
}

//! A forest of nets, whose crossings are paid for out of the same share of β as shared cells.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::refusal::{Refusal, refuse};
use crate::waveguide::Instance;

/// Each rooted price has a toll for each net, so these limit the nets, and nets × cells.
const MAX_NETS: usize = 256;
const MAX_TOLLS: usize = 1 << 22;
pub(crate) const MAX_PRICES_A_CELL: usize = 4;

/// Two or three nets, in rising order.
pub(crate) type Link = Vec<usize>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Forest {
    /// φ: what a pair of linked nets may weigh beyond θ, and the most that a cell's κ add up to.
    pub share: i64,
    /// They form no cycle.
    pub links: Arc<Vec<Link>>,
    /// κ, in rising order of the cells. A cell may have several.
    pub prices: Vec<(RootedCell, i64)>,
}

/// A cell, and the nets from which the forest is rooted there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RootedCell {
    /// Its [`Instance::index`].
    pub index: usize,
    pub roots: Arc<[usize]>,
}

impl Forest {
    /// Whether the verifier takes a forest for an instance of this size.
    pub fn fits(instance: &Instance) -> bool {
        let nets = instance.nets.len();
        nets <= MAX_NETS && nets * instance.cell_count() <= MAX_TOLLS
    }

    pub fn is_empty(&self) -> bool {
        self.share == 0 && self.links.is_empty() && self.prices.is_empty()
    }

    /// Checks that the links are a forest, and that the cells and roots exist.
    pub(super) fn check(&self, instance: &Instance) -> Result<(), Refusal> {
        let net_count = instance.nets.len();
        if self.is_empty() {
            return Ok(());
        } else if !Self::fits(instance) {
            refuse!("a forest is for at most {MAX_NETS} nets, and {MAX_TOLLS} nets × cells");
        }
        let mut trees = UnionFind::new(net_count);
        for link in self.links.iter() {
            let is_rising = link.is_sorted_by(|a, b| a < b);
            if !(2..=3).contains(&link.len()) || !is_rising || link[link.len() - 1] >= net_count {
                refuse!("the link {link:?} is no rising list of two or three nets");
            }
            if !link[1..].iter().all(|&net| trees.union(link[0], net)) {
                refuse!("the link {link:?} closes a cycle");
            }
        }
        if !self.prices.is_sorted_by_key(|(cell, _)| cell.index) {
            refuse!("its rooted prices are not in rising order of cells");
        }
        for same in self.prices.chunk_by(|a, b| a.0.index == b.0.index) {
            let (index, mut left) = (same[0].0.index, self.share);
            if index >= instance.cell_count() {
                refuse!("it prices cell {index}, which the grid lacks");
            } else if same.len() > MAX_PRICES_A_CELL {
                refuse!("cell {index} has more than {MAX_PRICES_A_CELL} rooted prices");
            }
            for (RootedCell { roots, .. }, price) in same {
                if roots.len() > net_count || roots.iter().any(|&net| net >= net_count) {
                    refuse!("the roots in cell {index} are no list of nets");
                }
                if !(0..=left).contains(price) {
                    refuse!("the rooted prices of cell {index} exceed the forest's share");
                }
                left -= price;
            }
        }
        Ok(())
    }
}

/// Gives each link one of its nets as its parent. The others are its children.
pub(crate) struct Rooting<'a> {
    links: &'a [Link],
    /// For each net, the places of its links.
    links_of: Vec<Vec<usize>>,
    has_parent: Vec<bool>,
    queue: Vec<usize>,
    tolls: Vec<i16>,
}

impl<'a> Rooting<'a> {
    pub fn new(links: &'a [Link], net_count: usize) -> Self {
        let mut links_of = vec![Vec::new(); net_count];
        for (place, link) in links.iter().enumerate() {
            link.iter().for_each(|&net| links_of[net].push(place));
        }
        Self {
            links,
            links_of,
            has_parent: vec![false; links.len()],
            queue: Vec::new(),
            tolls: vec![1; net_count],
        }
    }

    pub fn is_linked(&self, net: usize) -> bool {
        !self.links_of[net].is_empty()
    }

    pub fn are_linked(&self, a: usize, b: usize) -> bool {
        self.links_between(a, &[b]) > 0
    }

    /// How many links hold `net` and one of `others`.
    pub fn links_between(&self, net: usize, others: &[usize]) -> usize {
        let holds_other =
            |&&place: &&usize| others.iter().any(|net| self.links[place].contains(net));
        self.links_of[net].iter().filter(holds_other).count()
    }

    /// How many times each net pays a rooted price: once, less once for each link in which it is a
    /// child. The search is breadth first from `roots`, and then from the lowest net of each other tree.
    pub fn tolls(&mut self, roots: &[usize]) -> &[i16] {
        self.tolls.fill(1);
        self.has_parent.fill(false);
        self.spread_from(roots);
        for net in 0..self.tolls.len() {
            if (self.links_of[net].first()).is_some_and(|&place| !self.has_parent[place]) {
                self.spread_from(&[net]);
            }
        }
        &self.tolls
    }

    fn spread_from(&mut self, roots: &[usize]) {
        self.queue.clear();
        self.queue.extend(roots);
        let mut next = 0;
        while let Some(&parent) = self.queue.get(next) {
            next += 1;
            for &place in &self.links_of[parent] {
                if !std::mem::replace(&mut self.has_parent[place], true) {
                    for &child in self.links[place].iter().filter(|&&net| net != parent) {
                        self.tolls[child] -= 1;
                        self.queue.push(child);
                    }
                }
            }
        }
    }
}

//! Who uses each node, and what it costs another net to use it too.

use std::collections::BTreeSet;

use crate::channel::Layer;
use crate::channel::solver::grid::{Grid, Node};

pub(super) type Cost = i64;

/// The price of a free node that was never fought over.
pub(super) const STEP: u32 = 100;
pub(super) const VIA: Cost = 2 * STEP as Cost;
/// The price of a node that may not be shared: more than any route costs without sharing.
const BARRED: u32 = u32::MAX;
const MAX_HISTORY: u32 = 1 << 20;

/// How a node's users raise its price.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sharing {
    /// Each user adds this many sixteenths of the price.
    Surcharge(u32),
    Barred,
}

pub(super) struct Congestion {
    sharing: Sharing,
    price: Vec<u32>,
    /// What past conflicts add to each node's price.
    history: Vec<u32>,
    users: Vec<u32>,
    /// One of the nets on each used node.
    host: Vec<u32>,
    /// The other nets.
    guests: BTreeSet<(Node, u32)>,
}

impl Congestion {
    pub fn new(grid: &Grid, sharing: Sharing) -> Self {
        let count = grid.node_count();
        Self {
            sharing,
            price: vec![STEP; count],
            history: vec![0; count],
            users: vec![0; count],
            host: vec![0; count],
            guests: BTreeSet::new(),
        }
    }

    pub fn prices(&self) -> &[u32] {
        &self.price
    }

    /// The cost of these sorted nodes and of the vias between them.
    pub fn cost(&self, grid: &Grid, nodes: &[Node]) -> Cost {
        let has_via = |&&node: &&Node| {
            let above = node + grid.height as Node;
            grid.place(node).1 == Layer::Horizontal && nodes.binary_search(&above).is_ok()
        };
        let price = |&node: &Node| Cost::from(self.price[node as usize]);
        nodes.iter().map(price).sum::<Cost>() + VIA * nodes.iter().filter(has_via).count() as Cost
    }

    fn update(&mut self, node: usize) {
        let (free, users) = (STEP + self.history[node], self.users[node]);
        self.price[node] = match self.sharing {
            _ if users == 0 => free,
            Sharing::Surcharge(share) => {
                free.saturating_add(users.saturating_mul(free * share / 16))
            }
            Sharing::Barred => BARRED,
        };
    }

    pub fn take(&mut self, net: usize, nodes: &[Node]) {
        for &node in nodes {
            let at = node as usize;
            if self.users[at] == 0 {
                self.host[at] = net as u32;
            } else {
                self.guests.insert((node, net as u32));
            }
            self.users[at] += 1;
            self.update(at);
        }
    }

    pub fn release(&mut self, net: usize, nodes: &[Node]) {
        for &node in nodes {
            let at = node as usize;
            self.users[at] -= 1;
            if self.users[at] > 0
                && !self.guests.remove(&(node, net as u32))
                && let Some(&heir) = self.guests.range((node, 0)..).next()
            {
                self.guests.remove(&heir);
                self.host[at] = heir.1;
            }
            self.update(at);
        }
    }

    pub fn is_shared(&self, node: Node) -> bool {
        self.users[node as usize] > 1
    }

    /// How many uses of nodes are one too many.
    pub fn overuse(&self) -> usize {
        self.guests.len()
    }

    /// Each use of a shared node, as a net and the node, sorted.
    pub fn conflicts(&self) -> Vec<(usize, Node)> {
        let both = |&(node, guest): &(Node, u32)| {
            [guest, self.host[node as usize]].map(|net| (net as usize, node))
        };
        let mut conflicts: Vec<_> = self.guests.iter().flat_map(both).collect();
        conflicts.sort_unstable();
        conflicts.dedup();
        conflicts
    }

    pub fn add_history(&mut self, node: Node, amount: u32) {
        let history = &mut self.history[node as usize];
        *history = MAX_HISTORY.min(*history + amount);
        self.update(node as usize);
    }
}

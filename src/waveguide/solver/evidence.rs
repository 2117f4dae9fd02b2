//! The verified part of branch and price: a tree of splits, with what is proved for each node.

use std::sync::Arc;

use crate::waveguide::certificate::leaf::Leaf;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::certificate::proof::{MAX_STEPS_A_SEARCH, Node, Proof};
use crate::waveguide::certificate::split::{Side, Split};

pub(super) const ROOT: usize = 0;

#[derive(Default)]
struct TreeNode {
    parent: Option<usize>,
    /// The best evidence for all of this node's routings at once, and the bound that it proves.
    own: Option<(u64, Arc<Leaf>)>,
    children: Option<(Split, [usize; 2])>,
    /// The higher of its own bound and its weaker child's.
    bound: u64,
}

pub(super) struct EvidenceTree {
    nodes: Vec<TreeNode>,
    /// About how many bytes all nodes' evidence takes as text.
    pub text_size: usize,
    /// The steps of all searches that are part of the evidence.
    pub search_steps: u64,
}

impl Default for EvidenceTree {
    fn default() -> Self {
        Self {
            nodes: vec![TreeNode::default()],
            text_size: 0,
            search_steps: 0,
        }
    }
}

impl EvidenceTree {
    /// The tree of a proof that has been verified.
    pub fn of(proof: &Proof) -> Self {
        let (mut tree, mut expected) = (Self::default(), vec![ROOT]);
        for node in &proof.nodes {
            let Some(place) = expected.pop() else { break };
            match node {
                &Node::Split(split) => expected.extend(tree.split(place, split).iter().rev()),
                Node::Leaf(leaf) => {
                    // Its search is not repeated, so the most that it can have taken is counted.
                    tree.search_steps += MAX_STEPS_A_SEARCH * u64::from(leaf.searched.is_some());
                    tree.record(place, proof.bound, Arc::clone(leaf));
                }
            }
        }
        tree
    }

    /// What is proved for every routing.
    pub fn bound(&self) -> u64 {
        self.bound_at(ROOT)
    }

    /// What is proved for the routings of `node`.
    pub fn bound_at(&self, node: usize) -> u64 {
        let bounds = self.ancestry(node).map(|node| self.nodes[node].bound);
        bounds.max().unwrap_or(0)
    }

    pub fn leaf_count(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }

    /// The nodes that are not split.
    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].children.is_none())
    }

    pub fn evidence_at(&self, node: usize) -> Option<Arc<Leaf>> {
        Some(Arc::clone(&self.nodes[node].own.as_ref()?.1))
    }

    /// The sides that lead from the root to `node`.
    pub fn sides_of(&self, node: usize) -> Vec<Side> {
        let side = |node: usize| {
            let (split, [_, upper]) = self.nodes[self.nodes[node].parent?].children?;
            let above = node == upper;
            Some(Side { split, above })
        };
        let mut sides: Vec<Side> = self.ancestry(node).filter_map(side).collect();
        sides.reverse();
        sides
    }

    /// Keeps evidence that the verifier has passed, unless the node has better.
    pub fn record(&mut self, node: usize, bound: u64, leaf: Arc<Leaf>) {
        let own = &mut self.nodes[node].own;
        if own.as_ref().is_some_and(|&(known, _)| known > bound) {
            return;
        }
        self.text_size += leaf.text_size();
        if let Some((_, replaced)) = own.replace((bound, leaf)) {
            self.text_size -= replaced.text_size();
        }
        let mut next = Some(node);
        while let Some(node) = next {
            let TreeNode {
                parent, children, ..
            } = self.nodes[node];
            let weaker =
                |(_, [a, b]): (_, [usize; 2])| self.nodes[a].bound.min(self.nodes[b].bound);
            let bound = children.map_or(0, weaker).max(self.own_bound(node));
            next = parent;
            self.nodes[node].bound = bound;
        }
    }

    /// Splits a leaf, and returns its lower and its upper child.
    pub fn split(&mut self, node: usize, split: Split) -> [usize; 2] {
        let children = [self.nodes.len(), self.nodes.len() + 1];
        self.nodes[node].children = Some((split, children));
        self.nodes.extend(children.map(|_| TreeNode {
            parent: Some(node),
            ..TreeNode::default()
        }));
        children
    }

    /// The smallest part of the tree that proves `bound`, which must be from 1 to [`Self::bound`].
    pub fn proof(&self, scope: Scope, bound: u64) -> Proof {
        let (mut nodes, mut open) = (Vec::new(), vec![ROOT]);
        while let Some(node) = open.pop().map(|node| &self.nodes[node]) {
            match (&node.own, node.children) {
                (Some((own, leaf)), _) if *own >= bound => nodes.push(Node::Leaf(Arc::clone(leaf))),
                (_, Some((split, [lower, upper]))) => {
                    nodes.push(Node::Split(split));
                    open.extend([upper, lower]);
                }
                // The verifier would find this leaf missing.
                _ => debug_assert!(false, "{bound} is not proved"),
            }
        }
        Proof {
            scope,
            bound,
            nodes,
        }
    }

    fn own_bound(&self, node: usize) -> u64 {
        self.nodes[node].own.as_ref().map_or(0, |own| own.0)
    }

    fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }
}

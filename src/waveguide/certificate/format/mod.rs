//! The certificate file, as docs/certificates.md describes it.

mod read;
mod write;

use super::prices::Scope;
use super::proof::{Node, Proof};

/// The latest version. Every earlier one is read too.
const VERSION: i64 = 4;
/// The version that brought forests, and the line of many pairs.
const FOREST_VERSION: i64 = 4;

/// Each kind of bound by its keyword, with the version that brought it.
const KINDS: [(&str, Scope, i64); 4] = [
    ("all", Scope::All, 1),
    ("uncrowded", Scope::Uncrowded, 1),
    ("congested", Scope::Congested, 3),
    ("uncongested", Scope::Uncongested, 3),
];

/// The version to write: the earliest that has trees and all that these use, so that more verifiers read it.
pub(super) fn version_for(proofs: &[Proof]) -> i64 {
    let is_used = |kind: &&(_, Scope, _)| proofs.iter().any(|proof| proof.scope == kind.1);
    let versions = KINDS.iter().filter(is_used).map(|kind| kind.2);
    let has_forest =
        |node: &Node| matches!(node, Node::Leaf(leaf) if !leaf.prices.forest.is_empty());
    match proofs.iter().flat_map(|proof| &proof.nodes).any(has_forest) {
        true => FOREST_VERSION,
        false => versions.fold(2, i64::max),
    }
}

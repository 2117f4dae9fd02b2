//! The trees of evidence on their way in from a certificate, and out to one.

use std::sync::Arc;

use crate::run::{Deadline, Outcome, StopReason, Witness};
use crate::waveguide::Routing;
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::leaf::Region;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::certificate::proof::Node;
use crate::waveguide::solver::evidence::{EvidenceTree, ROOT};
use crate::waveguide::solver::shared::Shared;

/// Takes over the proofs of a certificate that has been verified.
pub(in crate::waveguide::solver) fn resume(
    shared: &Shared,
    certificate: &Certificate,
    deadline: &Deadline,
) {
    for proof in &certificate.proofs {
        if proof.scope != Scope::UncrowdedVersion1 {
            *shared.evidence(proof.scope) = EvidenceTree::of(proof);
        } else if let [Node::Leaf(leaf)] = proof.nodes.as_slice() {
            // The same prices may prove less for the routings that pass a shared pin.
            let region = Region {
                instance: shared.instance(),
                pins: &shared.pins,
                scope: Scope::Uncrowded,
                sides: &[],
            };
            if let Ok(bound) = region.bound(&leaf.prices, deadline) {
                (shared.evidence(Scope::Uncrowded)).record(ROOT, bound, Arc::clone(leaf));
            }
        }
    }
    let bound = shared.evidence(Scope::All).bound();
    (shared.incumbent).raise_bound("certificate", Witness::Own, bound);
}

/// The result, and the certificate of its bounds.
pub(in crate::waveguide::solver) fn conclude(
    shared: &Shared,
    otherwise: StopReason,
) -> (Outcome<Routing>, Certificate) {
    let instance = shared.instance();
    // Held so that no late worker raises the bound between the two.
    let for_all = shared.evidence(Scope::All);
    let outcome = shared.incumbent.outcome(otherwise);
    let certified = for_all.bound().min(outcome.lower_bound);
    let mut proofs = Vec::new();
    if certified > instance.plain_lower_bound() {
        proofs.push(for_all.proof(Scope::All, certified));
    }
    let for_uncrowded = shared.evidence(Scope::Uncrowded);
    // Above the best loss it would only say that this grid has to be crowded.
    let uncrowded = for_uncrowded.bound().min(outcome.solution.loss(instance));
    if uncrowded > outcome.lower_bound {
        proofs.push(for_uncrowded.proof(Scope::Uncrowded, uncrowded));
    }
    (outcome, Certificate::new(instance, proofs))
}

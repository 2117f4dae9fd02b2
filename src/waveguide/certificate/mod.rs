//! Evidence for the lower bounds, and its verifier.
//!
//! Everything here is exact integer arithmetic, and none of it uses the solver, which has each
//! leaf verified here before it counts. The proofs are in models/waveguide-bounds.md.

pub(crate) mod branching;
pub(crate) mod cheapest;
pub(crate) mod congestion;
pub(crate) mod forest;
mod format;
pub(crate) mod leaf;
pub(crate) mod passers;
pub(crate) mod prices;
pub(crate) mod proof;
pub(crate) mod reduced_costs;
mod refusal;
pub(crate) mod search;
pub(crate) mod sets;

use prices::Scope;
use proof::{Node, Proof};
use refusal::{Refusal, refuse};

use super::Instance;
use super::pins::Pins;

/// Proofs of lower bounds for one instance, at most one for each scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    /// The version of the format whose rules apply.
    version: i64,
    fingerprint: u64,
    pub proofs: Vec<Proof>,
}

/// What a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Certified {
    /// No routing has a lower loss.
    pub all: u64,
    /// No routing has a lower loss once it pays for all its crossings.
    pub uncrowded: Option<u64>,
    /// Whether `uncrowded` leaves out the routings that pass a shared pin, as in version 1.
    pub bars_shared_pins: bool,
}

impl Certificate {
    pub fn new(instance: &Instance, proofs: Vec<Proof>) -> Self {
        Self {
            version: format::version_for(&proofs),
            fingerprint: fingerprint(instance),
            proofs,
        }
    }

    /// What it would prove if it held.
    pub fn claims(&self, instance: &Instance) -> Certified {
        let claim = |scope| self.proofs.iter().find(|proof| proof.scope == scope);
        let old = claim(Scope::UncrowdedVersion1);
        let all = Scope::bound_for_all(|scope| claim(scope).map_or(0, |proof| proof.bound));
        Certified {
            all: all.max(instance.plain_lower_bound()),
            uncrowded: claim(Scope::Uncrowded).or(old).map(|proof| proof.bound),
            bars_shared_pins: old.is_some()
                && Pins::new(instance).iter().any(|(_, nets)| nets.len() > 1),
        }
    }

    /// Recomputes the bounds and checks every side condition.
    pub fn verify(&self, instance: &Instance) -> Result<Certified, Refusal> {
        if self.fingerprint != fingerprint(instance) {
            refuse!("it was made for another instance");
        }
        let pins = Pins::new(instance);
        for proof in &self.proofs {
            if let (1, [Node::Leaf(leaf)]) = (self.version, proof.nodes.as_slice()) {
                let (found, wanted) = (leaf.prices.cells.len(), instance.cell_count());
                if found != wanted {
                    refuse!("it prices {found} cells, but the grid has {wanted}");
                }
            }
            let (claimed, proved) = (proof.bound, proof.verify(instance, &pins)?);
            if self.version == 1 && proved != claimed {
                refuse!("it claims a bound of {claimed}, but its prices prove {proved}");
            }
        }
        Ok(self.claims(instance))
    }
}

/// FNV-1a over the instance's numbers. It only catches mix-ups: whatever it lets through is still
/// verified against the instance itself.
fn fingerprint(instance: &Instance) -> u64 {
    let losses = instance.losses;
    let head = [
        instance.width,
        instance.height,
        losses.propagation,
        losses.crossing,
        losses.bending,
    ];
    let pins = instance
        .nets
        .iter()
        .flat_map(|net| [net.source.x, net.source.y, net.target.x, net.target.y]);
    let bytes = head
        .into_iter()
        .chain(pins.map(u32::from))
        .flat_map(u32::to_le_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

#[cfg(test)]
pub(crate) mod tests;

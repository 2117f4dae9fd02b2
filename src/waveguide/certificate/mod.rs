//! Evidence for the lower bounds, and its verifier.
//!
//! Everything here is exact integer arithmetic, and none of it uses the solver, which reports its
//! own bounds through [`Prices::verify`]. The proofs are in models/waveguide-bounds.md.

pub(crate) mod cheapest;
pub(crate) mod crossing;
mod format;
pub(crate) mod pins;
pub(crate) mod prices;
pub(crate) mod sets;
pub(crate) mod tariff;

use cheapest::Walks;
use pins::Pins;
use prices::{Prices, Scope};
use sets::Sets;
use tariff::Tariff;

use super::Instance;
use crate::run::Deadline;

/// Prices, and the bound that they are claimed to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proof {
    pub bound: u64,
    pub prices: Prices,
}

/// Proofs of lower bounds for one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    fingerprint: u64,
    proofs: Vec<Proof>,
}

/// What a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    /// No routing has a lower loss.
    pub all: u64,
    /// No uncrowded routing has a lower loss.
    pub uncrowded: Option<u64>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(String);

impl Certificate {
    pub fn new(instance: &Instance, proofs: Vec<Proof>) -> Self {
        Self {
            fingerprint: fingerprint(instance),
            proofs,
        }
    }

    /// Recomputes the bounds and checks every side condition.
    pub fn verify(&self, instance: &Instance) -> Result<Bounds, Refusal> {
        if self.fingerprint != fingerprint(instance) {
            return Err(Refusal("it was made for another instance".into()));
        }
        let pins = Pins::new(instance);
        let mut bounds = Bounds {
            all: instance.plain_lower_bound(),
            uncrowded: None,
        };
        for Proof {
            bound: claimed,
            prices,
        } in &self.proofs
        {
            let proved = prices.verify(instance, &pins, &Deadline::never())?;
            if proved != *claimed {
                return Err(Refusal(format!(
                    "it claims a bound of {claimed}, but its prices prove {proved}"
                )));
            }
            match prices.scope {
                Scope::All => bounds.all = bounds.all.max(proved),
                Scope::Uncrowded => bounds.uncrowded = bounds.uncrowded.max(Some(proved)),
            }
        }
        Ok(bounds)
    }
}

impl Prices {
    /// The bound that these prices prove for the routings in their scope.
    pub fn verify(
        &self,
        instance: &Instance,
        pins: &Pins,
        deadline: &Deadline,
    ) -> Result<u64, Refusal> {
        self.check_ranges(instance, pins)?;
        if self.scope == Scope::All {
            self.check_sets(instance)?;
        }
        let tariff = Tariff::new(instance, pins, self);
        let total = Walks::new(&tariff).total(deadline)?;
        // Every loss is a multiple of the grain, so the bound rounds up to one.
        let grain = u128::from(instance.losses.grain());
        let grains = total
            .max(0)
            .unsigned_abs()
            .div_ceil(grain * u128::from(tariff.unit.unsigned_abs()));
        Ok(u64::try_from(grains * grain).unwrap_or(u64::MAX))
    }

    fn check_sets(&self, instance: &Instance) -> Result<(), Refusal> {
        let sets = Sets::new(self, instance.nets.len());
        let mut overdrafts = (0..instance.nets.len()).map(|first| sets.in_open_cell(first));
        overdrafts
            .find(|overdraft| overdraft.amount > 0)
            .map_or(Ok(()), |overdraft| {
                let (count, some) = (
                    overdraft.nets.len(),
                    &overdraft.nets[..overdraft.nets.len().min(8)],
                );
                Err(Refusal(format!(
                    "the set inequality fails for {count} nets, among them {some:?}"
                )))
            })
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

//! The evidence for one part of the routings.

use super::cheapest::Walks;
use super::prices::{Prices, Scope};
use super::refusal::{Refusal, refuse};
use super::search::{self, Budget, Searched};
use super::sets::Sets;
use super::split::Side;
use super::tariff::Tariff;
use crate::run::Deadline;
use crate::waveguide::Instance;
use crate::waveguide::pins::Pins;

/// The routings that one piece of evidence speaks of.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub instance: &'a Instance,
    pub pins: &'a Pins,
    pub scope: Scope,
    /// They are on all these sides.
    pub sides: &'a [Side],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Leaf {
    pub prices: Prices,
    /// A search of the paths that the prices leave possible finds no routing below this.
    pub searched: Option<u64>,
}

impl<'a> Region<'a> {
    /// The tariff of prices that meet their side conditions.
    pub fn tariff(self, prices: &Prices) -> Tariff<'a> {
        Tariff::new(self.instance, self.pins, self.scope, self.sides, prices)
    }

    /// The bound that `prices` prove.
    pub fn bound(self, prices: &Prices, deadline: &Deadline) -> Result<u64, Refusal> {
        self.check(prices)?;
        let tariff = self.tariff(prices);
        let total = Walks::new(&tariff).total(deadline)?;
        // Every loss is a multiple of the divisor, so the bound rounds up to one.
        let divisor = u128::from(self.instance.losses.divisor());
        let multiples = (total.max(0).unsigned_abs())
            .div_ceil(divisor * u128::from(tariff.unit.unsigned_abs()));
        Ok(u64::try_from(multiples * divisor).unwrap_or(u64::MAX))
    }

    /// The bound that `leaf` proves. Its search, if it has one, takes its steps from `budget`.
    pub fn verify(self, leaf: &Leaf, budget: &mut Budget) -> Result<u64, Refusal> {
        let bound = self.bound(&leaf.prices, &Deadline::never())?;
        let Some(searched) = leaf.searched.filter(|&searched| searched > bound) else {
            return Ok(bound);
        };
        if !searched.is_multiple_of(self.instance.losses.divisor()) {
            refuse!("its search ends at {searched}, which no loss can equal");
        }
        match search::below(&self.tariff(&leaf.prices), self.pins, searched, budget) {
            Searched::Nothing => Ok(searched),
            Searched::Found(routing) => refuse!(
                "its search finds a routing with the loss {}, below {searched}",
                routing.loss(self.instance)
            ),
            Searched::Unfinished => refuse!("its search is over the limits on steps and memory"),
        }
    }

    /// Checks every side condition but the one on cycles.
    pub fn check(self, prices: &Prices) -> Result<(), Refusal> {
        prices.check_ranges(self.instance, self.pins, self.scope, self.sides.len())?;
        if self.scope != Scope::All {
            return Ok(());
        }
        let net_count = self.instance.nets.len();
        let sets = Sets::new(prices, net_count);
        let mut overdrafts = (0..net_count).map(|first| sets.in_open_cell(first));
        if let Some(overdraft) = overdrafts.find(|overdraft| overdraft.amount > 0) {
            let count = overdraft.nets.len();
            let some = &overdraft.nets[..count.min(8)];
            refuse!("the set inequality fails for {count} nets, among them {some:?}");
        }
        Ok(())
    }
}

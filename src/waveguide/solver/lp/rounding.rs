//! Turns the LP's prices, which are fractional and slightly off, into admissible integers.

use super::kind::Kind;
use super::master::Master;
use super::parameters::rounding::*;
use crate::waveguide::certificate::forest::{Forest, Rooting};
use crate::waveguide::certificate::prices::{Group, MAX_CONSTRAINT_PRICE, Prices};
use crate::waveguide::certificate::sets::Sets;

impl Master<'_> {
    /// The nearest prices that meet every side condition but the one on cycles. Each set
    /// inequality that had to be mended joins the LP.
    pub fn admissible_prices(&mut self) -> Prices {
        // Each step of a path may be off by half a unit, and those errors mostly cancel.
        let fine_enough = self
            .instance
            .total_length()
            .next_power_of_two()
            .max(COARSEST_SCALE);
        let scale = Prices::largest_scale(self.instance)
            .min(FINEST_SCALE)
            .min(fine_enough as i64);
        let beta = scale * i64::from(self.instance.losses.crossing);
        let scaled = |value: f64, most: i64| ((value * scale as f64 + 0.5) as i64).min(most);
        let theta = scaled(self.share, beta);
        let phi = scaled(self.forest_share, beta - theta);
        let mut rooted = Vec::new();
        for same in self.rooted.chunk_by(|a, b| a.cell.index == b.cell.index) {
            let sum: f64 = same
                .iter()
                .map(|price| price.value * self.burden(price))
                .sum();
            let (factor, mut left) = ((self.forest_share / sum).min(1.0), phi);
            for price in same {
                let value = scaled(price.value * factor, left);
                left -= value;
                rooted.extend((value > 0).then(|| (price.cell.clone(), value)));
            }
        }
        let rooting = Rooting::new(&self.links, self.paths.len());
        let most_weight = |group: Group| match rooting.are_linked(group.nets()[0], group.nets()[1])
        {
            true => theta + phi,
            false => theta,
        };
        self.mended(Prices {
            forest: Forest {
                share: phi,
                links: self.links.clone(),
                prices: rooted,
            },
            scale,
            crossing_share: theta,
            cells: (self.cells.iter())
                .map(|&(index, value)| (index, scaled(value, beta - theta - phi)))
                .filter(|&(_, price)| price > 0)
                .collect(),
            constraints: (self.constraint_prices.iter())
                .map(|&value| scaled(value, MAX_CONSTRAINT_PRICE))
                .collect(),
            groups: self
                .groups
                .iter()
                .map(|price| (price.group, scaled(price.value, most_weight(price.group))))
                .collect(),
            pin_prices: self
                .pin_prices
                .iter()
                .map(|(&pass, &value)| (pass, scaled(value, 2 * beta)))
                .collect(),
        })
    }

    /// Makes prices that are in range admissible.
    pub fn mended(&mut self, mut prices: Prices) -> Prices {
        prices.groups.retain(|group| group.1 > 0);
        match self.kind {
            Kind::Cells => {}
            Kind::Crossings => self.mend_sets(&mut prices),
            Kind::Uncrowded | Kind::Uncongested => cancel_opposite_pairs(&mut prices.groups),
        }
        prices.groups.retain(|group| group.1 > 0);
        prices.pin_prices.retain(|pass| pass.1 > 0);
        prices
    }

    /// Lowers the weights within each violated set until none is left.
    fn mend_sets(&mut self, prices: &mut Prices) {
        let net_count = self.paths.len();
        let mut first = 0;
        loop {
            let sets = Sets::new(prices, net_count);
            let mut violations = (first..net_count).map(|net| (net, sets.in_open_cell(net)));
            let Some((net, violation)) = violations.find(|(_, violation)| violation.amount > 0)
            else {
                return;
            };
            // Lower weights keep the sets of earlier nets within their budgets.
            first = net;
            let set = violation.nets;
            let inside = |group: &Group| {
                group
                    .count(|net| set.binary_search(&net).is_ok())
                    .saturating_sub(1) as i64
            };
            let cost: i64 = prices
                .groups
                .iter()
                .map(|(group, weight)| inside(group) * weight)
                .sum();
            let budget = prices.crossing_share * (set.len() as i64 - 1);
            for (_, weight) in prices
                .groups
                .iter_mut()
                .filter(|(group, _)| inside(group) > 0)
            {
                *weight = (i128::from(*weight) * i128::from(budget) / i128::from(cost)) as i64;
            }
            self.cuts.offer(|known| *known == set, || set.clone());
        }
    }
}

/// Two signs on one pair cancel, and stand side by side in the sorted list.
fn cancel_opposite_pairs(groups: &mut [(Group, i64)]) {
    for same in groups.chunk_by_mut(|a, b| a.0.nets() == b.0.nets()) {
        if let [(_, negative), (_, positive)] = same {
            let both = (*negative).min(*positive);
            *negative -= both;
            *positive -= both;
        }
    }
}

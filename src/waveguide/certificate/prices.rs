//! The prices, or Lagrange multipliers, that prove one bound, and their ranges.

use super::forest::{Forest, Rooting};
use super::refusal::{Refusal, refuse};
use crate::waveguide::pins::Pins;
use crate::waveguide::{Cell, Instance};

/// The most that α, β or γ may be once it is scaled. It keeps every cost far inside 64 bits.
const MAX_SCALED_LOSS: i64 = 1 << 24;
/// The highest price on a branching constraint, which is more than any loop round a face can lose.
pub(crate) const MAX_CONSTRAINT_PRICE: i64 = 1 << 29;
/// Checking groups and pin prices takes a flow over all nets for each pin.
const MAX_NETS_WITH_GROUPS: usize = 10_000;

/// The routings that a bound holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    All,
    /// Those that pay for every crossing.
    Uncrowded,
    /// Those of them that pass no cell with several pins.
    UncrowdedVersion1,
    /// Those where four nets pass one cell, or three pass a pin.
    Congested,
    /// The others.
    Uncongested,
}

impl Scope {
    /// The bound for all routings that follows from each scope's `bound`.
    pub fn bound_for_all(bound: impl Fn(Self) -> u64) -> u64 {
        bound(Self::All).max(bound(Self::Congested).min(bound(Self::Uncongested)))
    }

    /// Whether its prices must meet the set inequalities.
    pub fn limits_sets(self) -> bool {
        matches!(self, Self::All | Self::Congested)
    }

    pub fn is_uncrowded(self) -> bool {
        matches!(self, Self::Uncrowded | Self::UncrowdedVersion1)
    }
}

/// Two or three nets whose crossings are priced together, with a sign for each pair of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Group {
    Pair([usize; 2], i8),
    /// The signs are those of the first two nets, the first and last, and the last two.
    Triangle([usize; 3], [i8; 3]),
}

/// A limit on Σ |det| over a group's nets in one cell, in quarters. With `s` of them passing, it
/// is `base + each · s + joint · max(0, s − 1)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CrossingLimit {
    pub base: i64,
    pub each: i64,
    pub joint: i64,
}

impl CrossingLimit {
    pub fn with_passing(self, passing: usize) -> i64 {
        self.base + self.each * passing as i64 + self.joint * passing.saturating_sub(1) as i64
    }
}

impl Group {
    /// The nets' places in the instance, in rising order.
    pub fn nets(&self) -> &[usize] {
        match self {
            Self::Pair(nets, _) => nets,
            Self::Triangle(nets, _) => nets,
        }
    }

    /// Each pair of nets, the lower first, with its sign.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, i8)> + use<> {
        let (pairs, count) = match *self {
            Self::Pair([a, b], sign) => ([(a, b, sign); 3], 1),
            Self::Triangle([a, b, c], [ab, ac, bc]) => ([(a, b, ab), (a, c, ac), (b, c, bc)], 3),
        };
        pairs.into_iter().take(count)
    }

    pub fn count(&self, mut test: impl FnMut(usize) -> bool) -> usize {
        self.nets().iter().filter(|&&net| test(net)).count()
    }

    /// The limit in a cell where the nets of `ending`, a sorted list, have a pin.
    pub fn limit(&self, ending: &[usize]) -> CrossingLimit {
        let (base, each, joint) = match self.count(|net| ending.binary_search(&net).is_ok()) {
            0 => (0, 0, 4),
            1 => (0, 2, 2),
            2 => (1, 3, 0),
            _ => (2, 0, 0),
        };
        CrossingLimit { base, each, joint }
    }
}

/// Prices in units of 1 / `scale` of a unit of loss.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prices {
    pub scale: i64,
    /// θ: the part of β that pays for crossings.
    pub crossing_share: i64,
    /// λ for some cells, in rising order of their [`Instance::index`]. The others have 0.
    pub cells: Vec<(usize, i64)>,
    /// The weight of each group. μ for two nets is the signed sum over their groups.
    pub groups: Vec<(Group, i64)>,
    /// σ: what a net pays on top of β − θ to pass another's pin.
    pub pin_prices: Vec<(PinPass, i64)>,
    /// ν for the first branching constraints, from the tree's root down. The others have 0.
    pub constraints: Vec<i64>,
    /// Only for uncrowded routings.
    pub forest: Forest,
}

/// A net passing a cell where others have a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PinPass {
    pub cell: Cell,
    pub net: usize,
}

impl Prices {
    pub fn largest_scale(instance: &Instance) -> i64 {
        MAX_SCALED_LOSS / i64::from(instance.losses.largest().max(1))
    }

    pub fn pin_prices_at(&self, cell: Cell) -> &[(PinPass, i64)] {
        let from = &self.pin_prices[self
            .pin_prices
            .partition_point(|(pass, _)| pass.cell < cell)..];
        &from[..from.partition_point(|(pass, _)| pass.cell == cell)]
    }

    /// The weights on each pair of nets, added up without their signs.
    pub fn pair_weights(&self) -> Vec<(usize, usize, i64)> {
        self.on_pairs(|_, weight| weight)
    }

    /// For each pair of nets in a group, the sum of `term` over its groups' signs and weights.
    pub fn on_pairs(&self, term: impl Fn(i8, i64) -> i64) -> Vec<(usize, usize, i64)> {
        let mut sums = Vec::with_capacity(self.groups.len());
        for &(group, weight) in &self.groups {
            sums.extend(group.pairs().map(|(a, b, sign)| (a, b, term(sign, weight))));
        }
        sums.sort_unstable_by_key(|&(a, b, _)| (a, b));
        sums.dedup_by(|next, sum| {
            let same = (next.0, next.1) == (sum.0, sum.1);
            sum.2 += if same { next.2 } else { 0 };
            same
        });
        sums
    }

    /// Checks that every price is in its range and names nets and cells that exist.
    pub(super) fn check_ranges(
        &self,
        instance: &Instance,
        pins: &Pins,
        scope: Scope,
        depth: usize,
    ) -> Result<(), Refusal> {
        let within = |what: std::fmt::Arguments, value: i64, low: i64, high: i64| {
            if (low..=high).contains(&value) {
                return Ok(());
            }
            refuse!("{what} is {value}, outside its range of {low} to {high}")
        };
        within(
            format_args!("the scale"),
            self.scale,
            1,
            Self::largest_scale(instance),
        )?;
        let (beta, theta) = (
            self.scale * i64::from(instance.losses.crossing),
            self.crossing_share,
        );
        within(format_args!("the crossing share"), theta, 0, beta)?;
        let phi = self.forest.share;
        within(format_args!("the forest's share"), phi, 0, beta - theta)?;
        if scope != Scope::Uncrowded && !self.forest.is_empty() {
            refuse!("only the bound for uncrowded routings takes a forest");
        }
        self.forest.check(instance)?;

        if self.constraints.len() > depth {
            refuse!(
                "it prices {} sides, but only {depth} lead to it",
                self.constraints.len()
            );
        }
        for &price in &self.constraints {
            within(
                format_args!("a side's price"),
                price,
                0,
                MAX_CONSTRAINT_PRICE,
            )?;
        }

        if !self.cells.is_sorted_by(|a, b| a.0 < b.0) {
            refuse!("its cells are not in rising order");
        }
        for &(index, price) in &self.cells {
            if index >= instance.cell_count() {
                refuse!("it prices cell {index}, which the grid lacks");
            }
            let cell = instance.cell(index);
            let most = if pins.nets_at(cell).is_empty() {
                beta - theta - phi
            } else {
                0
            };
            within(
                format_args!("the price of cell ({}, {})", cell.x, cell.y),
                price,
                0,
                most,
            )?;
        }

        if instance.nets.len() > MAX_NETS_WITH_GROUPS
            && self.groups.len() + self.pin_prices.len() > 0
        {
            refuse!("groups and tolls are for at most {MAX_NETS_WITH_GROUPS} nets");
        }
        for (group, weight) in &self.groups {
            let nets = group.nets();
            if !nets.is_sorted_by(|a, b| a < b) || nets[nets.len() - 1] >= instance.nets.len() {
                refuse!("the group {nets:?} is no rising list of nets");
            }
            within(
                format_args!("the weight of the group {nets:?}"),
                *weight,
                0,
                theta + phi,
            )?;
        }
        let rooting = Rooting::new(&self.forest.links, instance.nets.len());
        for (a, b, weight) in self.pair_weights() {
            within(
                format_args!("the total weight on nets {a} and {b}"),
                weight,
                0,
                theta + if rooting.are_linked(a, b) { phi } else { 0 },
            )?;
        }

        if !self.pin_prices.is_sorted_by(|a, b| a.0 < b.0) {
            refuse!("its tolls are not in rising order of x, y and net");
        }
        for &(PinPass { cell, net }, price) in &self.pin_prices {
            let what = format_args!("the toll of net {net} at ({}, {})", cell.x, cell.y);
            let ending = if instance.contains(cell) {
                pins.nets_at(cell)
            } else {
                &[]
            };
            if net >= instance.nets.len() || ending.is_empty() || ending.contains(&net) {
                refuse!("{what} is not that of a net at another's pin");
            }
            within(what, price, 0, 2 * beta)?;
        }
        if scope.is_uncrowded() && !self.pin_prices.is_empty() {
            refuse!("the bound for uncrowded routings takes no tolls");
        }
        Ok(())
    }
}

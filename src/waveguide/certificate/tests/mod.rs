mod files;
mod inequality;
mod lemmas;

use fastrand::Rng;

use super::pins::Pins;
use super::prices::{Group, Prices, Scope, Toll};
use crate::waveguide::Instance;

const SCALE: i64 = 12;

/// No prices at all, with the whole of β set aside for crossings.
fn bare_prices(instance: &Instance, scope: Scope) -> Prices {
    Prices {
        scope,
        scale: SCALE,
        crossing_share: SCALE * i64::from(instance.losses.crossing),
        cells: vec![0; instance.cell_count()],
        groups: Vec::new(),
        tolls: Vec::new(),
    }
}

/// Prices with many at the ends of their ranges. The weights of groups may be too high together.
fn random_prices(rng: &mut Rng, instance: &Instance, scope: Scope) -> Prices {
    let pins = Pins::new(instance);
    let mut prices = bare_prices(instance, scope);
    let beta = prices.crossing_share;
    let up_to = |rng: &mut Rng, most: i64| [0, most, most, rng.i64(0..=most)][rng.usize(..4)];
    let theta = up_to(rng, beta);
    prices.crossing_share = theta;
    for index in
        (0..instance.cell_count()).filter(|&index| pins.nets_at(instance.cell(index)).is_empty())
    {
        prices.cells[index] = up_to(rng, beta - theta);
    }
    let count = instance.nets.len();
    for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let signs = [(); 3].map(|()| if rng.bool() { 1 } else { -1 });
        prices
            .groups
            .push((Group::Pair([a, b], signs[0]), up_to(rng, theta)));
        if scope == Scope::All && b + 1 < count && rng.bool() {
            prices.groups.push((
                Group::Triangle([a, b, rng.usize(b + 1..count)], signs),
                up_to(rng, theta),
            ));
        }
    }
    for (cell, ending) in pins
        .iter()
        .filter(|_| scope == Scope::All && rng.bool())
        .collect::<Vec<_>>()
    {
        let others = (0..count).filter(|net| !ending.contains(net));
        prices
            .tolls
            .extend(others.map(|net| (Toll { cell, net }, up_to(rng, theta / 2))));
    }
    prices.tolls.sort_unstable();
    prices
}

/// Random prices, lowered only until they meet the side conditions.
pub(crate) fn admissible_prices(rng: &mut Rng, instance: &Instance, scope: Scope) -> Prices {
    let mut prices = random_prices(rng, instance, scope);
    let pins = Pins::new(instance);
    while prices.check_ranges(instance, &pins).is_err()
        || scope == Scope::All && prices.check_sets(instance).is_err()
    {
        let group = rng.usize(..prices.groups.len());
        prices.groups[group].1 = prices.groups[group].1 * 3 / 4;
    }
    prices
}

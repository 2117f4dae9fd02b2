mod cases;
mod files;
mod forests;
mod inequality;
mod lemmas;
mod trees;
mod unpaid;

use fastrand::Rng;

use super::branching::{Branch, Constraint};
use super::forest::{Forest, Link, RootedCell};
use super::leaf::Region;
use super::prices::{Group, PinPass, Prices, Scope};
use crate::waveguide::pins::Pins;
use crate::waveguide::{Cell, Instance};

const SCALE: i64 = 12;

/// No prices at all, with the whole of β set aside for crossings.
fn bare_prices(instance: &Instance) -> Prices {
    Prices {
        scale: SCALE,
        crossing_share: SCALE * i64::from(instance.losses.crossing),
        ..Prices::default()
    }
}

/// Each link joins one or two new nets to an earlier one.
fn random_links(rng: &mut Rng, net_count: usize) -> Vec<Link> {
    let mut nets: Vec<_> = (0..net_count).collect();
    rng.shuffle(&mut nets);
    let (mut links, mut next) = (Vec::new(), 1);
    while next < net_count {
        let end = (next + rng.usize(1..=2)).min(net_count);
        let mut link = [&nets[next..end], &[nets[rng.usize(..next)]]].concat();
        link.sort_unstable();
        links.extend((rng.u8(..5) > 0).then_some(link));
        next = end;
    }
    links
}

fn random_roots(rng: &mut Rng, net_count: usize) -> Vec<usize> {
    (0..rng.usize(..=net_count))
        .map(|_| rng.usize(..net_count))
        .collect()
}

/// Most cells use up all of `share`, on one or two rooted prices.
fn random_forest(rng: &mut Rng, instance: &Instance, share: i64) -> Forest {
    let (net_count, mut prices) = (instance.nets.len(), Vec::new());
    for index in 0..instance.cell_count() {
        let first = rng.i64(0..=share);
        for &price in [&[first][..], &[share], &[first, share - first]][rng.usize(..3)] {
            let roots = random_roots(rng, net_count).into();
            prices.push((RootedCell { index, roots }, price));
        }
    }
    let links = random_links(rng, net_count).into();
    Forest {
        share,
        links,
        prices,
    }
}

/// Prices with many at the ends of their ranges. The weights of groups may be too high together.
fn random_prices(rng: &mut Rng, instance: &Instance, scope: Scope) -> Prices {
    let pins = Pins::new(instance);
    let mut prices = bare_prices(instance);
    let beta = prices.crossing_share;
    let up_to = |rng: &mut Rng, most: i64| [0, most, most, rng.i64(0..=most)][rng.usize(..4)];
    let theta = up_to(rng, beta);
    prices.crossing_share = theta;
    if scope == Scope::Uncrowded && rng.bool() {
        let share = up_to(rng, beta - theta);
        prices.forest = random_forest(rng, instance, share);
    }
    let (phi, links) = (prices.forest.share, prices.forest.links.clone());
    for index in
        (0..instance.cell_count()).filter(|&index| pins.nets_at(instance.cell(index)).is_empty())
    {
        prices.cells.push((index, up_to(rng, beta - theta - phi)));
    }
    let count = instance.nets.len();
    for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let signs = [(); 3].map(|()| if rng.bool() { 1 } else { -1 });
        let is_linked = links
            .iter()
            .any(|link| link.contains(&a) && link.contains(&b));
        let weight = up_to(rng, theta + if is_linked { phi } else { 0 });
        prices.groups.push((Group::Pair([a, b], signs[0]), weight));
        if !scope.is_uncrowded() && b + 1 < count && rng.bool() {
            prices.groups.push((
                Group::Triangle([a, b, rng.usize(b + 1..count)], signs),
                up_to(rng, theta),
            ));
        }
    }
    for (cell, ending) in pins
        .iter()
        .filter(|_| !scope.is_uncrowded() && rng.bool())
        .collect::<Vec<_>>()
    {
        let others = (0..count).filter(|net| !ending.contains(net));
        prices
            .pin_prices
            .extend(others.map(|net| (PinPass { cell, net }, up_to(rng, theta / 2))));
    }
    prices.pin_prices.sort_unstable();
    prices
}

/// Random prices, lowered only until they meet the side conditions.
pub(crate) fn admissible_prices(rng: &mut Rng, region: Region) -> Prices {
    let mut prices = random_prices(rng, region.instance, region.scope);
    prices.constraints = region
        .constraints
        .iter()
        .map(|_| rng.i64(0..4 * SCALE))
        .collect();
    while region.check(&prices).is_err() {
        let group = rng.usize(..prices.groups.len());
        prices.groups[group].1 = prices.groups[group].1 * 3 / 4;
    }
    prices
}

/// A few branching constraints at random, or none if the instance has no face or no net.
pub(crate) fn random_constraints(rng: &mut Rng, instance: &Instance) -> Vec<Constraint> {
    let can_branch = instance.width > 1 && instance.height > 1 && !instance.nets.is_empty();
    let count = if can_branch { rng.usize(..3) } else { 0 };
    let constraint = |_| Constraint {
        branch: Branch {
            net: rng.usize(..instance.nets.len()),
            face: Cell {
                x: rng.u16(..instance.width as u16 - 1),
                y: rng.u16(..instance.height as u16 - 1),
            },
            height: rng.i32(-1..=0),
        },
        above: rng.bool(),
    };
    (0..count).map(constraint).collect()
}

//! A running average of prices. A bound is concave in its prices, so their average proves at least
//! their mean bound. Where they circle their optimum, it often proves more than any of them.

use crate::waveguide::certificate::prices::Prices;

/// The latest prices make up one part in this many.
const PARTS: i64 = 12;

/// Both have the same scale and constraints, and no forest. Rounding down keeps the result in range.
pub(super) fn averaged(earlier: &Prices, latest: &Prices) -> Prices {
    let constraints = earlier.constraints.iter().zip(&latest.constraints);
    Prices {
        scale: latest.scale,
        crossing_share: mixed(earlier.crossing_share, latest.crossing_share),
        cells: merged(&earlier.cells, &latest.cells),
        constraints: constraints.map(|(&old, &new)| mixed(old, new)).collect(),
        groups: merged(&earlier.groups, &latest.groups),
        pin_prices: merged(&earlier.pin_prices, &latest.pin_prices),
        forest: latest.forest.clone(),
    }
}

fn mixed(earlier: i64, latest: i64) -> i64 {
    ((PARTS - 1) * earlier + latest) / PARTS
}

/// What a list leaves out has the price 0.
fn merged<K: Copy + Ord>(earlier: &[(K, i64)], latest: &[(K, i64)]) -> Vec<(K, i64)> {
    let earlier = earlier.iter().map(|&(key, price)| (key, price, 0));
    let latest = latest.iter().map(|&(key, price)| (key, 0, price));
    let mut both: Vec<_> = earlier.chain(latest).collect();
    both.sort_by_key(|entry| entry.0);
    let mix = |same: &[(K, i64, i64)]| (same[0].0, mixed(same[0].1, same[same.len() - 1].2));
    let mixes = both.chunk_by(|a, b| a.0 == b.0).map(mix);
    mixes.filter(|&(_, price)| price > 0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_price_that_one_list_lacks_counts_as_zero() {
        let earlier = [(1, 24), (3, 1), (4, 120)];
        let latest = [(0, 36), (2, 11), (4, 240)];
        assert_eq!(merged(&earlier, &latest), [(0, 3), (1, 22), (4, 130)]);
    }
}

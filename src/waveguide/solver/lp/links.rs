//! Chooses the links of an LP's forest, and the share φ of β that it gets.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::master::Master;
use super::parameters::forest::*;
use crate::waveguide::certificate::forest::Link;

impl Master<'_> {
    /// Fits the forest to the LP's solution. It has no links if cells are worth too little.
    pub fn revise_forest(&mut self) {
        let losses = self.instance.losses;
        let (alpha, rest) = (
            f64::from(losses.propagation),
            f64::from(losses.crossing) - self.share,
        );
        let share = (SHARE_OF_THE_REST * rest).min(MOST_SHARE * alpha);
        let share = if share > LEAST_SHARE * alpha {
            share
        } else {
            0.0
        };
        // The weights of linked nets keep their limit.
        self.share = (self.share + self.forest_share - share).max(0.0);
        self.forest_share = share;
        let mut links = Vec::new();
        if share > 0.0 {
            self.average_link_gains();
            links = self.best_links();
        }
        if *self.links != links {
            self.links = links.into();
            self.renew_tolls();
        }
    }

    /// A link gains its nets' crossings, less the overflow of cells that it refunds. The LP's solution
    /// dodges any one forest, so the gains are averaged over time.
    fn average_link_gains(&mut self) {
        let weight = if self.link_gains.is_empty() {
            1.0
        } else {
            LATEST_WEIGHT
        };
        let earlier = self.link_gains.iter();
        let mut gains: BTreeMap<_, _> = earlier
            .map(|&(pair, gain)| (pair, (1.0 - weight) * gain))
            .collect();
        let mut add = |a: usize, b: usize, gain: f64| {
            *gains.entry([a.min(b), a.max(b)]).or_default() += weight * gain;
        };
        for (a, b, number) in self.crossing_pairs() {
            add(a, b, number.abs());
        }
        for loads in self.loads().chunk_by(|a, b| a.index == b.index) {
            let overflow = (loads.iter().map(|load| load.amount).sum::<f64>() - 1.0).max(0.0);
            for (place, load) in loads.iter().enumerate() {
                // Half a crossing at the other's pin is paid for anyway.
                for &other in self.pins.nets_at(self.instance.cell(load.index)) {
                    add(load.net, other, -load.amount / 2.0);
                }
                for other in &loads[..place] {
                    let refund = overflow.min(load.amount).min(other.amount);
                    add(load.net, other.net, -OVERFLOW_WEIGHT * refund);
                }
            }
        }
        gains.retain(|_, gain| gain.abs() > NEGLIGIBLE_GAIN);
        self.link_gains = gains.into_iter().collect();
    }

    /// Kruskal's algorithm on the pairs and triangles that gain.
    fn best_links(&self) -> Vec<Link> {
        let pairs: Vec<_> = self.link_gains.iter().filter(|pair| pair.1 > 0.0).collect();
        let mut candidates = Vec::new();
        for (place, &&([a, b], ab)) in pairs.iter().enumerate() {
            candidates.push((ab, vec![a, b]));
            for &&([_, c], ac) in pairs[place + 1..].iter().take_while(|pair| pair.0[0] == a) {
                if let Ok(bc) = pairs.binary_search_by_key(&[b, c], |pair| pair.0) {
                    // A triangle joins as many trees as two pairs do.
                    candidates.push(((ab + ac + pairs[bc].1) / 2.0, vec![a, b, c]));
                }
            }
        }
        for (gain, link) in &mut candidates {
            *gain += if self.links.contains(link) {
                HEAD_START
            } else {
                0.0
            };
        }
        candidates.retain(|candidate| candidate.0 > LEAST_GAIN);
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut trees, mut links) = (UnionFind::new(self.paths.len()), Vec::new());
        for (_, link) in candidates {
            let is_apart = |at: usize| link[..at].iter().all(|&net| !trees.equiv(net, link[at]));
            if (1..link.len()).all(is_apart) {
                link.iter().for_each(|&net| _ = trees.union(link[0], net));
                links.push(link);
            }
        }
        links.sort_unstable();
        links
    }
}

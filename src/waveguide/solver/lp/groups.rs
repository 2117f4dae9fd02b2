//! Finds the groups of nets whose crossings are worth a price.

use super::kind::Kind;
use super::master::{GroupPrice, Master};
use super::parameters::groups::*;
use crate::waveguide::certificate::prices::Group;
use crate::waveguide::solver::parameters::long_net_factor;

impl Master<'_> {
    /// Drops the groups that have long had no weight, and adds those that would raise the bound.
    pub fn revise_groups(&mut self) {
        self.groups.retain_mut(|price| {
            price.idle_rounds = if price.value > 0.0 {
                0
            } else {
                price.idle_rounds + 1
            };
            price.idle_rounds <= PATIENCE
        });
        let wanted = match self.kind {
            Kind::Cells => Vec::new(),
            Kind::Crossings => self.gainful_groups(),
            Kind::Uncrowded | Kind::Uncongested => self
                .crossing_pairs()
                .into_iter()
                .map(|(a, b, number)| pair(a, b, number))
                .collect(),
        };
        self.groups
            .extend(wanted.into_iter().map(|group| GroupPrice {
                group,
                value: 0.0,
                idle_rounds: 0,
            }));
        // The sort is stable, so a group that was there stays, with its price.
        self.groups.sort_by_key(|price| price.group);
        self.groups.dedup_by(|wanted, known| {
            let same = wanted.group == known.group;
            known.idle_rounds *= u32::from(!same);
            same
        });
    }

    /// The pairs of nets that cross in the LP's solution, in order, with their crossing numbers.
    pub fn crossing_pairs(&self) -> Vec<(usize, usize, f64)> {
        let count = self.paths.len();
        // Row a has the pairs of a with each later net.
        let mut numbers: Vec<Vec<f32>> = (0..count).map(|a| vec![0.0; count - a]).collect();
        for (a, references) in self.references.crossings.iter().enumerate() {
            let mut add = |&(b, number): &(u32, f32), weight: f32| match (b as usize).checked_sub(a)
            {
                Some(later) => numbers[a][later] += weight * number,
                None => numbers[b as usize][a - b as usize] -= weight * number,
            };
            let later = references.iter().filter(|entry| entry.0 as usize > a);
            later.for_each(|entry| add(entry, 1.0));
            for (walk, weight) in self.weighted_walks(a) {
                walk.crossings
                    .iter()
                    .for_each(|entry| add(entry, weight as f32));
            }
        }
        let of_row = |(a, row): (usize, Vec<f32>)| {
            (a..)
                .zip(row)
                .map(move |(b, number)| (a, b, f64::from(number)))
        };
        let pairs = numbers.into_iter().enumerate().flat_map(of_row);
        pairs
            .filter(|&(.., number)| number.abs() > LEAST_GAIN)
            .collect()
    }

    /// The groups whose crossings most exceed what the sets of nets would charge for them.
    fn gainful_groups(&self) -> Vec<Group> {
        let charges = SetCharges::new(self);
        let pairs = self.crossing_pairs();
        let together: Vec<f64> = pairs
            .iter()
            .map(|&(a, b, _)| charges.together(&[a, b]))
            .collect();
        let mut gainful = Vec::new();
        let mut consider = |group: Group, gain_in_open_cells: f64| {
            if gain_in_open_cells > LEAST_GAIN
                && self
                    .groups
                    .binary_search_by_key(&group, |price| price.group)
                    .is_err()
            {
                gainful.push((gain_in_open_cells - charges.at_own_pins(&group), group));
            }
        };
        let from = |net: usize| pairs.partition_point(|pair| pair.0 < net);
        for (ab, &(a, b, number)) in pairs.iter().enumerate() {
            consider(pair(a, b, number), number.abs() - together[ab]);
            let (mut bc, end) = (from(b), from(b + 1));
            for ac in (ab + 1..pairs.len()).take_while(|&ac| pairs[ac].0 == a) {
                let c = pairs[ac].1;
                bc += pairs[bc..end].iter().take_while(|pair| pair.1 < c).count();
                if bc < end && pairs[bc].1 == c {
                    let sides = [ab, ac, bc];
                    let apart: f64 = sides
                        .iter()
                        .map(|&side| pairs[side].2.abs() - together[side])
                        .sum();
                    if apart + together[ab].min(together[ac]).min(together[bc]) > LEAST_GAIN {
                        let triangle = Group::Triangle(
                            [a, b, c],
                            sides.map(|side| pairs[side].2.signum() as i8),
                        );
                        consider(triangle, apart + charges.together(&[a, b, c]));
                    }
                }
            }
        }
        gainful.retain(|&(gain, _)| gain > LEAST_GAIN);
        gainful.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        // Spread over the nets, as the best groups tend to compete for the same few budgets.
        let mut taken = vec![0; self.paths.len()];
        let most = (NEW_GROUPS_A_NET * long_net_factor(self.instance)).round() as u32;
        let has_room = |group: &Group| {
            let room = group.nets().iter().all(|&net| taken[net] < most);
            group
                .nets()
                .iter()
                .for_each(|&net| taken[net] += u32::from(room));
            room
        };
        gainful
            .into_iter()
            .map(|(_, group)| group)
            .filter(has_room)
            .collect()
    }
}

fn pair(a: usize, b: usize, number: f64) -> Group {
    Group::Pair([a, b], number.signum() as i8)
}

/// The sets of nets that have weight, indexed by net.
struct SetCharges<'a> {
    weights: Vec<f64>,
    /// For each set, the nets with a pin in its cell.
    endings: Vec<&'a [usize]>,
    /// For each net, a bit for each set that holds it.
    bits: Vec<Vec<u64>>,
    /// For each net, the sets that pass its pins.
    at_pins: Vec<Vec<usize>>,
}

impl<'a> SetCharges<'a> {
    fn new(master: &'a Master) -> Self {
        let mut sets: Vec<_> = master
            .cuts
            .weighted()
            .map(|(set, weight)| (set, weight, &[][..]))
            .collect();
        for (passers, (_, ending)) in master.passers.iter().zip(master.pins.iter()) {
            sets.extend(
                passers
                    .weighted()
                    .map(|(set, weight)| (&set.nets, weight, ending)),
            );
        }
        let mut bits = vec![vec![0; sets.len().div_ceil(64)]; master.paths.len()];
        let mut at_pins = vec![Vec::new(); master.paths.len()];
        for (index, &(set, _, ending)) in sets.iter().enumerate() {
            set.iter()
                .for_each(|&net| bits[net][index / 64] |= 1 << (index % 64));
            ending.iter().for_each(|&net| at_pins[net].push(index));
        }
        let (weights, endings) = sets
            .iter()
            .map(|&(_, weight, ending)| (weight, ending))
            .unzip();
        Self {
            weights,
            endings,
            bits,
            at_pins,
        }
    }

    /// The weight of the sets that hold all of `nets`.
    fn together(&self, nets: &[usize]) -> f64 {
        let mut total = 0.0;
        for (word, weights) in self.weights.chunks(64).enumerate() {
            let mut common = nets
                .iter()
                .fold(u64::MAX, |common, &net| common & self.bits[net][word]);
            while common != 0 {
                total += weights[common.trailing_zeros() as usize];
                common &= common - 1;
            }
        }
        total
    }

    /// What a group pays at its own nets' pins, beyond what the same sets charge in open cells.
    fn at_own_pins(&self, group: &Group) -> f64 {
        let mut sets: Vec<usize> = group
            .nets()
            .iter()
            .flat_map(|&net| &self.at_pins[net])
            .copied()
            .collect();
        sets.sort_unstable();
        sets.dedup();
        let extra = |set: usize| {
            let passing = group.count(|net| self.bits[net][set / 64] >> (set % 64) & 1 == 1);
            let quarters = group.limit(self.endings[set]).with_passing(passing)
                - group.limit(&[]).with_passing(passing);
            self.weights[set] * quarters as f64 / 4.0
        };
        sets.into_iter().map(extra).sum()
    }
}

//! A set of small numbers that finds the last one below any other, several times faster than a
//! `BTreeSet`.

/// A bit for each number, and above each level a bit for each of its words that is not zero.
pub(super) struct RankSet {
    levels: Vec<Vec<u64>>,
}

impl RankSet {
    /// An empty set with room for the numbers below `size`.
    pub fn new(size: usize) -> Self {
        let above = |&words: &usize| (words > 1).then(|| words.div_ceil(64));
        let sizes = std::iter::successors(Some(size.div_ceil(64)), above);
        Self {
            levels: sizes.map(|words| vec![0; words]).collect(),
        }
    }

    pub fn insert(&mut self, rank: u32) {
        let mut at = rank as usize;
        for level in &mut self.levels {
            level[at / 64] |= 1 << (at % 64);
            at /= 64;
        }
    }

    pub fn remove(&mut self, rank: u32) {
        let mut at = rank as usize;
        for level in &mut self.levels {
            level[at / 64] &= !(1 << (at % 64));
            at /= 64;
            if level[at] != 0 {
                break;
            }
        }
    }

    pub fn last_below(&self, rank: u32) -> Option<u32> {
        let mut at = rank as usize;
        for (height, level) in self.levels.iter().enumerate() {
            let lower_bits = level[at / 64] & ((1 << (at % 64)) - 1);
            at /= 64;
            if let Some(bit) = lower_bits.checked_ilog2() {
                let descend = |at: usize, level: &Vec<u64>| 64 * at + level[at].ilog2() as usize;
                let levels_below = self.levels[..height].iter().rev();
                return Some(levels_below.fold(64 * at + bit as usize, descend) as u32);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_agrees_with_a_search_tree() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in [1, 64, 65, 4096, 4097, 300_000] {
            let (mut set, mut tree) = (RankSet::new(size as usize), BTreeSet::new());
            for _ in 0..5000 {
                let rank = rng.u32(..size);
                let below = tree.range(..rank).next_back().copied();
                assert_eq!(set.last_below(rank), below);
                if let Some(below) = below.filter(|_| rng.u8(..10) > 0) {
                    set.remove(below);
                    tree.remove(&below);
                }
                set.insert(rank);
                tree.insert(rank);
            }
        }
    }
}

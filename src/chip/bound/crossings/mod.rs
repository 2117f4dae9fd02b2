//! A bound that counts the crossings that no detour avoids. models/chip.md has the proof.
//!
//! Two closed curves cross as often one way as the other. So some sums of signed crossings are the
//! same in every routing, and one legal routing tells what they are. HiGHS looks for a good sum, but
//! the bound rests on [`Network::bound`] alone, which is right for any multipliers.

mod lp;
mod network;

use self::network::MOST_CHAINS;
pub(super) use self::network::{Multipliers, Network};
use crate::chip::loss::millionths_down;
use crate::chip::{Instance, Routing};
use crate::ilp::TooLarge;
use crate::run::Deadline;

/// How many pairs of chains each LP may price. Each is solved only if the one before it was in time.
const PAIRS: [usize; 4] = [1_600, 5_000, 15_000, 45_000];
/// Multipliers are rounded to whole numbers of one part in this many.
const SCALE: f64 = (1_u64 << 32) as f64;
/// Floating-point sums may be off by this share.
const ROUNDING: f64 = 1e-10;

/// Why the bound was left out or cut short, as a note for the user.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Omission {
    #[error(
        "The crossing bound was left out: its proof needs a radius of over two thirds of 2 · gap + width."
    )]
    SmallRadius,
    #[error(
        "The crossing bound was left out: two leads of device {0} are so near that their nets could change sides within the tolerances."
    )]
    NearLeads(String),
    #[error(
        "The crossing bound was left out: the chip has more than {MOST_CHAINS} chains of nets."
    )]
    ManyChains,
    #[error("The crossing bound was left out: its proof does not cover {0}.")]
    Uncovered(&'static str),
    #[error("The crossing bound's LP outgrew the model size limit, so the bound may be weaker.")]
    ModelSize,
}

/// Calls `report` with ever better bounds in millionths of a dB, from the legal `routing`.
pub(crate) fn raise(
    chip: &Instance,
    routing: &Routing,
    max_size: usize,
    deadline: &Deadline,
    mut report: impl FnMut(u64),
) -> Result<(), Omission> {
    let Some(network) = Network::of(chip, routing)? else {
        return Ok(());
    };
    let mut priced = 0;
    for budget in PAIRS {
        let pairs = network.near_pairs(budget);
        if pairs.len() <= std::mem::replace(&mut priced, pairs.len()) || deadline.passed() {
            break;
        }
        match lp::multipliers(&network, &pairs, max_size, deadline) {
            Ok(Some(multipliers)) => report(millionths_down(network.bound(&multipliers))),
            Ok(None) => break,
            Err(TooLarge) => return Err(Omission::ModelSize),
        }
    }
    Ok(())
}

impl Network {
    /// A loss in dB that no routing is below.
    pub fn bound(&self, multipliers: &Multipliers) -> f64 {
        let (weights, prices) = (
            self.chains.weights(&multipliers.weights),
            self.balanced(&multipliers.prices),
        );
        let plain: f64 = self
            .chains
            .list
            .iter()
            .zip(&weights)
            .map(|(chain, weight)| weight * chain.loss)
            .sum();
        // The weight that each chain lacks to pay for its prices, as it shares them with the others.
        let lack = |(row, weight): (&Vec<i64>, &f64)| {
            let unpaid = row
                .iter()
                .zip(&weights)
                .map(|(&price, other)| price.abs() as f64 / SCALE - weight - other);
            unpaid.fold(0.0, f64::max) / 2.0
        };
        let lacking: f64 = prices.iter().zip(&weights).map(lack).sum();
        let crossings = self.crossing_db * self.signed_sum(&prices) as f64 / SCALE;
        (plain + crossings) / (1.0 + lacking) * (1.0 - ROUNDING)
    }

    /// The signed crossings of the known routing, at `prices`.
    pub fn signed_sum(&self, prices: &[Vec<i64>]) -> i128 {
        let term =
            |(&[a, b], &count): (&[usize; 2], &i64)| i128::from(prices[a][b]) * i128::from(count);
        self.signed.iter().map(term).sum()
    }

    /// A matrix of whole numbers near `prices` that is antisymmetric, and whose rows are
    /// circulations. Its signed sum is then the same in every routing.
    pub fn balanced(&self, prices: &[([usize; 2], f64)]) -> Vec<Vec<i64>> {
        let size = self.chain_count();
        let mut matrix = vec![vec![0; size]; size];
        for &([a, b], price) in prices.iter().filter(|([a, b], _)| a != b) {
            matrix[a][b] = (price.clamp(-2.0, 2.0) * SCALE).round() as i64;
            matrix[b][a] = -matrix[a][b];
        }
        // Closing the rows and then the columns keeps the matrix antisymmetric.
        for _ in 0..2 {
            matrix.iter_mut().for_each(|row| self.close(row));
            matrix = (0..size)
                .map(|column| matrix.iter().map(|row| row[column]).collect())
                .collect();
        }
        matrix
    }

    /// Sets the flow on the forest's chains so that as much leaves each site as enters it.
    fn close(&self, flow: &mut [i64]) {
        let mut surplus = vec![0; self.site_count];
        self.forest.iter().for_each(|&(_, chain)| flow[chain] = 0);
        for (&[from, to], &amount) in self.ends.iter().zip(flow.iter()) {
            surplus[from] -= amount;
            surplus[to] += amount;
        }
        for &(site, chain) in self.forest.iter().rev() {
            let [from, to] = self.ends[chain];
            flow[chain] = if from == site {
                surplus[site]
            } else {
                -surplus[site]
            };
            surplus[from] -= flow[chain];
            surplus[to] += flow[chain];
        }
    }
}

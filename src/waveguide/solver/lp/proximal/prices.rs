//! The LP's prices, and how they move.

/// A price's number, and how much of it a column pays.
pub(in crate::waveguide::solver::lp) type Entry = (u32, f32);

/// The number that stands for θ in a column's entries.
pub(in crate::waveguide::solver::lp) const SHARE: u32 = u32::MAX;

/// θ is found to within this many halvings of the furthest that it may move.
const BISECTIONS: usize = 12;

/// The most that a price may be.
#[derive(Clone, Copy)]
pub(in crate::waveguide::solver::lp) enum Limit {
    Fixed(f32),
    /// θ plus `extra`, or `most` if that is less.
    Share {
        extra: f32,
        most: f32,
    },
    /// The budget less θ.
    Rest,
}

#[derive(Default)]
pub(in crate::waveguide::solver::lp) struct PriceTable {
    /// Each price before it is cut to its range: its centre plus its step times its row's violation.
    pub(super) raw: Vec<f32>,
    pub(super) step: Vec<f32>,
    pub(super) upper: Vec<f32>,
    centres: Vec<f32>,
    limits: Vec<Limit>,
    /// β − φ.
    budget: f32,
    pub share: f32,
    share_step: f32,
}

impl PriceTable {
    /// θ starts at `share`, and stays there if its step is 0.
    pub fn new(budget: f64, share: f64, share_step: f64) -> Self {
        Self {
            budget: budget as f32,
            share: share as f32,
            share_step: share_step as f32,
            ..Self::default()
        }
    }

    /// Adds a price that starts at `value`, and returns its number.
    pub fn add(&mut self, value: f64, limit: Limit, step: f64, gain: f64) -> u32 {
        self.raw.push((value + step * gain) as f32);
        self.step.push(step as f32);
        self.upper.push(self.upper_of(limit));
        self.centres.push(value as f32);
        self.limits.push(limit);
        self.raw.len() as u32 - 1
    }

    /// The prices, in the order they were added.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.centres.iter().map(|&value| value.into())
    }

    #[inline(always)]
    pub(super) fn violate(&mut self, number: u32, amount: f32) {
        self.raw[number as usize] += self.step[number as usize] * amount;
    }

    /// Moves every price to the nearest admissible value of its raw one. The columns pay θ this
    /// many times.
    pub(super) fn advance(&mut self, shares: f32) {
        if self.share_step > 0.0 {
            self.share = self.nearest_share(shares);
        }
        for number in 0..self.raw.len() {
            self.upper[number] = self.upper_of(self.limits[number]);
            let value = self.raw[number].min(self.upper[number]).max(0.0);
            self.raw[number] += value - self.centres[number];
            self.centres[number] = value;
        }
    }

    fn upper_of(&self, limit: Limit) -> f32 {
        match limit {
            Limit::Fixed(most) => most,
            Limit::Share { extra, most } => most.min(self.share + extra),
            Limit::Rest => self.budget - self.share,
        }
    }

    /// The θ at which the groups that it holds down and the cells that it holds down pull alike.
    fn nearest_share(&self, shares: f32) -> f32 {
        let reach = 0.05 * self.budget;
        let (mut low, mut high) = (
            (self.share - reach).max(0.0),
            (self.share + reach).min(self.budget),
        );
        let (mut groups, mut cells) = (Vec::new(), Vec::new());
        for ((&raw, &step), &limit) in self.raw.iter().zip(&self.step).zip(&self.limits) {
            match limit {
                Limit::Share { extra, most } if raw.min(most) - extra > low => {
                    groups.push((raw - extra, 1.0 / step, most - extra))
                }
                Limit::Rest if raw > self.budget - high => {
                    cells.push((raw - self.budget, 1.0 / step))
                }
                _ => {}
            }
        }
        let pull = |share: f32| {
            let held = groups.iter().filter(|&&(.., most)| share < most);
            let up: f32 = held
                .map(|&(raw, factor, _)| (raw - share).max(0.0) * factor)
                .sum();
            let down: f32 = cells
                .iter()
                .map(|&(raw, factor)| (raw + share).max(0.0) * factor)
                .sum();
            shares + up - down - (share - self.share) / self.share_step
        };
        // The ends of its range must be met exactly.
        if pull(high) >= 0.0 {
            return high;
        }
        for _ in 0..BISECTIONS {
            let middle = low.midpoint(high);
            *(if pull(middle) >= 0.0 {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        low
    }
}

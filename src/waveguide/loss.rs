//! The loss formula.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Losses {
    /// α, for each step.
    pub propagation: u32,
    /// β, for each visit to a cell after the first.
    pub crossing: u32,
    /// γ, for each 90° bend.
    pub bending: u32,
}

impl Losses {
    /// Every loss is a multiple of this: the greatest common divisor of the three, or 1.
    pub fn divisor(self) -> u64 {
        fn gcd(a: u32, b: u32) -> u32 {
            if b == 0 { a } else { gcd(b, a % b) }
        }
        gcd(gcd(self.propagation, self.crossing), self.bending)
            .max(1)
            .into()
    }

    pub fn largest(self) -> u32 {
        self.propagation.max(self.crossing).max(self.bending)
    }
}

/// What a loss is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Score {
    pub steps: u64,
    pub bends: u64,
    /// Visits to cells beyond the first visit to each.
    pub crossings: u64,
}

impl Score {
    #[inline]
    pub fn loss(&self, losses: Losses) -> u64 {
        self.steps * u64::from(losses.propagation)
            + self.bends * u64::from(losses.bending)
            + self.crossings * u64::from(losses.crossing)
    }
}

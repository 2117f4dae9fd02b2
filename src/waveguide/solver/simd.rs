//! Runs a kernel with the widest vector instructions that this processor has.
//!
//! Each kernel is compiled once for each instruction set, so an ordinary build is fast on AVX2 and
//! AVX-512. NEON is part of every 64-bit ARM target, so the baseline covers it.

pub(super) use fearless_simd::Simd as Instructions;
use fearless_simd::{Level, dispatch};

/// Work that gains from vector instructions.
pub(super) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls in its inner loops, or it is compiled
    /// for the baseline alone. Plain loops over arrays don't need `instructions`.
    fn run(self, instructions: impl Instructions) -> Self::Output;
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd(Level);

impl Simd {
    /// The baseline and the wider instruction sets, with their names.
    pub fn available() -> impl Iterator<Item = (&'static str, Self)> {
        let levels = [
            ("Baseline", Some(Level::baseline())),
            #[cfg(target_arch = "x86_64")]
            ("Avx2", Level::new().as_avx2().map(Level::Avx2)),
            #[cfg(target_arch = "x86_64")]
            ("Avx512", Level::new().as_avx512().map(Level::Avx512)),
        ];
        (levels.into_iter()).filter_map(|(name, level)| Some((name, Self(level?))))
    }

    pub fn widest() -> Self {
        Self(Level::new())
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        dispatch!(self.0, instructions => kernel.run(instructions))
    }
}

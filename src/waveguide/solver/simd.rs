//! Runs a kernel with the widest vector instructions that this processor has.
//!
//! Kernels are plain loops over fixed-size arrays. Each is compiled once for each instruction set,
//! so an ordinary build is fast on AVX2 and AVX-512. NEON is part of every 64-bit ARM target, so
//! the baseline covers it.
#![allow(
    unsafe_code,
    reason = "calling a function compiled for a detected instruction set"
)]

/// Work that gains from vector instructions.
pub(super) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls in its inner loops, or it is compiled
    /// for the baseline alone.
    fn run(self) -> Self::Output;
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Simd {
    /// Every usable instruction set, the widest last.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            (Level::Baseline, true),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (
                Level::Avx512,
                is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl"),
            ),
        ];
        levels
            .into_iter()
            .filter(|&(_, present)| present)
            .map(|(level, _)| Self(level))
    }

    pub fn widest() -> Self {
        Self::available().last().unwrap_or(Self(Level::Baseline))
    }

    pub fn name(self) -> String {
        format!("{:?}", self.0)
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Level::Baseline => kernel.run(),
            // SAFETY: this level is made only after its instructions were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512bw,avx512vl")]
fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run()
}

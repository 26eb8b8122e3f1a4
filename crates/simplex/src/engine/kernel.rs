//! The choice of vector instructions.

use fearless_simd::{Level, Simd, dispatch};

/// A set of vector instructions that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(Level);

impl Kernel {
    /// The widest kernel.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// Every kernel that can run here, widest first. The last is the portable one.
    pub fn available() -> Vec<Self> {
        let mut kernels = vec![Self::best()];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        kernels.extend(Level::new().as_avx2().map(|avx2| Self(Level::Avx2(avx2))));
        kernels.push(Self(Level::fallback()));
        kernels.dedup_by_key(|kernel| kernel.name());
        kernels
    }

    /// The name of the instructions that a dispatch on this kernel really runs.
    pub fn name(self) -> &'static str {
        match dispatch!(self.0, simd => simd.level()) {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            Level::Fallback(_) => "portable",
            _ => "simd128",
        }
    }

    /// The level to dispatch on.
    pub fn level(self) -> Level {
        self.0
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::best()
    }
}

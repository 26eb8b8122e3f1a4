//! The choice of vector instructions.

/// The vector instructions that every CPU of the target has.
#[cfg(target_arch = "x86_64")]
pub type Portable = fearless_simd::Sse2;
/// The vector instructions that every CPU of the target has.
#[cfg(target_arch = "aarch64")]
pub type Portable = fearless_simd::Neon;
/// Plain loops, where no vector instructions can be counted on.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub type Portable = fearless_simd::Fallback;

/// A set of vector instructions that this CPU has.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// 512-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    /// 256-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    /// What every CPU of the target has.
    Portable(Portable),
}

/// Runs an expression with a kernel's instructions: `on_kernel!(kernel, simd => ...)`.
///
/// Whatever it calls with `simd` is inlined into three copies, where the library's own dispatch would compile five.
#[doc(hidden)]
#[macro_export]
macro_rules! on_kernel {
    ($kernel:expr, $simd:pat => $job:expr) => {
        match $kernel {
            #[cfg(target_arch = "x86_64")]
            $crate::engine::Kernel::Avx512(token) => $crate::on_kernel!(@with token, $simd => $job),
            #[cfg(target_arch = "x86_64")]
            $crate::engine::Kernel::Avx2(token) => $crate::on_kernel!(@with token, $simd => $job),
            $crate::engine::Kernel::Portable(token) => $crate::on_kernel!(@with token, $simd => $job),
        }
    };
    (@with $token:ident, $simd:pat => $job:expr) => {
        ::fearless_simd::Simd::vectorize(
            $token,
            #[inline(always)]
            || {
                let $simd = $token;
                $job
            },
        )
    };
}

impl Kernel {
    /// The widest kernel.
    pub fn best() -> Self {
        Self::widest_first().next().unwrap_or_else(Self::portable)
    }

    /// Every kernel that can run here, widest first. The last is the portable one.
    pub fn available() -> Vec<Self> {
        Self::widest_first().collect()
    }

    fn widest_first() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wide = {
            let level = fearless_simd::Level::new();
            [level.as_avx512().map(Self::Avx512), level.as_avx2().map(Self::Avx2)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wide = [None];
        wide.into_iter().flatten().chain([Self::portable()])
    }

    fn portable() -> Self {
        #[cfg(target_arch = "x86_64")]
        let token = fearless_simd::Level::new().as_sse2();
        #[cfg(target_arch = "aarch64")]
        let token = fearless_simd::Level::new().as_neon();
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let token = Some(Portable::new());
        Self::Portable(token.expect("the target guarantees these instructions"))
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            Self::Portable(_) => "portable",
        }
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::best()
    }
}

//! Montgomery arithmetic on eight lanes: the operations, their portable form, and the run-time choice.

use std::sync::atomic::{AtomicU8, Ordering};

use super::{LANES, Lanes};

/// Unreduced sums of products: those of the even lanes, then those of the odd ones.
pub(super) type Wide = [u64; LANES];
pub(super) const NOTHING: Wide = [0; LANES];
/// Products that can be added between two calls of `shrink`.
pub(super) const RUN: usize = 8;

/// A constant factor w, as a plain residue, with ⌊w·2^32/p⌋.
#[derive(Clone, Copy)]
pub(crate) struct Twiddle {
    pub plain: Lanes,
    pub quotient: Lanes,
}

/// Whether to use AVX2. `OREFORM_KERNELS=portable` in the environment forbids it.
#[inline]
pub(super) fn use_vectors() -> bool {
    static CHOICE: AtomicU8 = AtomicU8::new(0);
    #[cfg(test)]
    if FORCE_PORTABLE.get() {
        return false;
    }
    if CHOICE.load(Ordering::Relaxed) == 0 {
        #[cfg(target_arch = "x86_64")]
        let available = std::arch::is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let available = false;
        let allowed = std::env::var_os("OREFORM_KERNELS").is_none_or(|choice| choice != "portable");
        CHOICE.store(1 + u8::from(available && allowed), Ordering::Relaxed);
    }
    CHOICE.load(Ordering::Relaxed) == 2
}

#[cfg(test)]
thread_local! {
    pub(super) static FORCE_PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// The instructions that kernels are written in. Residues lie in `0..p`, with p < 2^30.
pub(super) trait Simd: Copy {
    fn add(self, a: Lanes, b: Lanes) -> Lanes;
    fn sub(self, a: Lanes, b: Lanes) -> Lanes;
    /// sum + a·b.
    fn accumulate(self, sum: Wide, a: Lanes, b: Lanes) -> Wide;
    /// sum + the low and the high half of the word times these factors below 2^32.
    fn accumulate_word(self, sum: Wide, word: &u64, factors: [Wide; 2]) -> Wide;
    /// total + sum modulo 2^64, and high + ⌊sum/2^32⌋.
    fn carry(self, total: Wide, high: Wide, sum: Wide) -> (Wide, Wide);
    /// An equivalent sum below 2p·2^32, given one below 4p·2^32: room for eight more products.
    fn shrink(self, sum: Wide) -> Wide;
    /// sum/2^32 modulo p, for a sum below p·2^32.
    fn reduce_small(self, sum: Wide) -> Lanes;
    /// sum/2^32 modulo p, for a sum below 2p·2^32.
    fn reduce(self, sum: Wide) -> Lanes;

    /// a·w modulo p, below 2p, for any a (Shoup's product).
    fn twiddle(self, a: Lanes, w: Twiddle) -> Lanes;
    /// An equivalent value below 2p, given one below 4p.
    fn narrow(self, a: Lanes) -> Lanes;
    /// a + b and a − b + 2p, unreduced, for values below 2p.
    fn sum_and_difference(self, a: Lanes, b: Lanes) -> (Lanes, Lanes);
    /// Asks for this memory ahead of its use.
    fn prefetch(self, word: &u64);

    /// a·b/2^32 modulo p.
    #[inline(always)]
    fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        self.reduce_small(self.accumulate([0; LANES], a, b))
    }
}

/// Where a [`Wide`] keeps the sum of this lane.
#[inline(always)]
pub(super) const fn wide_index(lane: usize) -> usize {
    lane / 2 + lane % 2 * (LANES / 2)
}

#[derive(Clone, Copy)]
pub(super) struct Portable {
    pub primes: Lanes,
    /// 1/p modulo 2^32.
    pub inverses: Lanes,
}

impl Portable {
    #[inline(always)]
    fn montgomery(self, sum: Wide, lane: usize) -> u32 {
        let (sum, p) = (sum[wide_index(lane)], self.primes.0[lane]);
        let multiple = u64::from((sum as u32).wrapping_mul(self.inverses.0[lane])) * u64::from(p);
        let difference = (sum.wrapping_sub(multiple) >> 32) as u32;
        difference.wrapping_add(if sum < multiple { p } else { 0 })
    }
}

impl Simd for Portable {
    #[inline(always)]
    fn twiddle(self, a: Lanes, w: Twiddle) -> Lanes {
        Lanes::from_fn(|i| {
            let quotient = ((u64::from(a.0[i]) * u64::from(w.quotient.0[i])) >> 32) as u32;
            a.0[i].wrapping_mul(w.plain.0[i]).wrapping_sub(quotient.wrapping_mul(self.primes.0[i]))
        })
    }

    #[inline(always)]
    fn narrow(self, a: Lanes) -> Lanes {
        Lanes::from_fn(|i| a.0[i].min(a.0[i].wrapping_sub(2 * self.primes.0[i])))
    }

    #[inline(always)]
    fn sum_and_difference(self, a: Lanes, b: Lanes) -> (Lanes, Lanes) {
        (Lanes::from_fn(|i| a.0[i] + b.0[i]), Lanes::from_fn(|i| a.0[i] + 2 * self.primes.0[i] - b.0[i]))
    }

    #[inline(always)]
    fn prefetch(self, _word: &u64) {}

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        Lanes::from_fn(|i| super::Prime(self.primes.0[i]).add(a.0[i], b.0[i]))
    }

    #[inline(always)]
    fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        Lanes::from_fn(|i| super::Prime(self.primes.0[i]).sub(a.0[i], b.0[i]))
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Wide, a: Lanes, b: Lanes) -> Wide {
        (0..LANES).for_each(|i| sum[wide_index(i)] += u64::from(a.0[i]) * u64::from(b.0[i]));
        sum
    }

    #[inline(always)]
    fn accumulate_word(self, sum: Wide, word: &u64, [low, high]: [Wide; 2]) -> Wide {
        std::array::from_fn(|i| sum[i] + (word & 0xffff_ffff) * low[i] + (word >> 32) * high[i])
    }

    #[inline(always)]
    fn carry(self, total: Wide, high: Wide, sum: Wide) -> (Wide, Wide) {
        (
            std::array::from_fn(|i| total[i].wrapping_add(sum[i])),
            std::array::from_fn(|i| high[i] + (sum[i] >> 32)),
        )
    }

    #[inline(always)]
    fn shrink(self, mut sum: Wide) -> Wide {
        for (lane, &p) in self.primes.0.iter().enumerate() {
            let slot = &mut sum[wide_index(lane)];
            *slot = (*slot).min(slot.wrapping_sub(u64::from(p) << 33));
        }
        sum
    }

    #[inline(always)]
    fn reduce_small(self, sum: Wide) -> Lanes {
        Lanes::from_fn(|i| self.montgomery(sum, i))
    }

    #[inline(always)]
    fn reduce(self, sum: Wide) -> Lanes {
        self.add(self.reduce_small(sum), Lanes::ZERO)
    }
}

/// Defines methods of `Moduli` from bodies that are generic in a [`Simd`], bound to the first name.
macro_rules! lane_kernels {
    ($($(#[$doc:meta])* fn $name:ident($simd:ident $(, $arg:ident: $type:ty)* $(,)?) $(-> $out:ty)? $body:block)*) => {
        impl Moduli {$(
            $(#[$doc])*
            pub fn $name(&self $(, $arg: $type)*) $(-> $out)? {
                #[inline(always)]
                fn generic($simd: impl Simd $(, $arg: $type)*) $(-> $out)? $body
                #[cfg(target_arch = "x86_64")]
                if super::simd::use_vectors() {
                    #[target_feature(enable = "avx2")]
                    fn vector(constants: &super::simd::Portable $(, $arg: $type)*) $(-> $out)? {
                        generic(super::avx2::Avx2::new(constants) $(, $arg)*)
                    }
                    // SAFETY: AVX2 was detected.
                    return unsafe { vector(&self.constants $(, $arg)*) };
                }
                generic(self.constants $(, $arg)*)
            }
        )*}
    };
}

/// Defines functions whose plain loops the compiler vectorises, with AVX2 where there is some.
macro_rules! loop_kernels {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $out:ty)? $body:block)*) => {$(
        $(#[$doc])*
        pub(super) fn $name($($arg: $type),*) $(-> $out)? {
            #[inline(always)]
            fn plain($($arg: $type),*) $(-> $out)? $body
            #[cfg(target_arch = "x86_64")]
            if super::simd::use_vectors() {
                #[target_feature(enable = "avx2")]
                fn vector($($arg: $type),*) $(-> $out)? {
                    plain($($arg),*)
                }
                // SAFETY: AVX2 was detected.
                return unsafe { vector($($arg),*) };
            }
            plain($($arg),*)
        }
    )*};
}

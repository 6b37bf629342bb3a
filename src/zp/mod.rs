//! Word-size prime fields.
//!
//! [`Prime`] is one field with plain residues. [`Moduli`] is eight fields side by side: a [`Lanes`]
//! value holds one residue for each, so an algorithm written for one value runs on eight images.

#[macro_use]
mod dispatch;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[allow(unsafe_code)]
mod butterflies;
#[allow(unsafe_code)]
mod combination;
mod dense;
#[allow(unsafe_code)]
mod digits;
#[allow(unsafe_code)]
mod fold;
mod half_gcd;
#[allow(unsafe_code)]
mod kernels;
mod lanes;
mod moduli;
#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod neon;
mod parts;
mod portable;
mod prime;
mod primes;
#[allow(unsafe_code)]
mod quad;
mod simd;
mod simultaneous;
mod splitting;
#[allow(unsafe_code)]
mod terms;
#[cfg(test)]
#[allow(unsafe_code)]
mod tests;
mod tiles;
mod transform;

pub(crate) use dense::Lagrange;
pub(crate) use digits::DigitWeights;
pub(crate) use half_gcd::HALF_GCD_DEGREE;
pub(crate) use kernels::{SHORT, Step, TILE, Tile};
pub(crate) use lanes::{LANES, Lanes};
pub(crate) use moduli::Moduli;
pub(crate) use prime::Prime;
pub(crate) use primes::Primes;
pub(crate) use splitting::Splitting;
pub(crate) use tiles::Tiles;
pub(crate) use transform::Points;

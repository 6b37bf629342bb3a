//! Integers, and Euclid's algorithm on them in steps that can be interrupted.

use dashu_base::{DivRem, Gcd, Sign, UnsignedAbs};
use dashu_int::UBig;

use crate::control;

/// An integer of any size.
pub type Integer = dashu_int::IBig;

/// The library's gcd cannot be interrupted. Up to this many words it takes a few milliseconds.
const UNINTERRUPTED_WORDS: usize = 1024;

/// What one call of the library costs besides its word operations, and one Lehmer step, counted as such operations.
pub(super) const CALL_WORK: usize = 32;
const STEP_WORK: usize = 600;

/// The 64-bit words of the magnitude, least significant first.
pub(crate) fn words(integer: &Integer) -> &[u64] {
    integer.as_sign_words().1
}

/// The bits of the magnitude.
pub(crate) fn bits(integer: &Integer) -> usize {
    let words = words(integer);
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

pub(crate) fn is_negative(integer: &Integer) -> bool {
    integer.sign() == Sign::Negative
}

/// The nonnegative greatest common divisor.
pub(crate) fn integer_gcd(a: &Integer, b: &Integer) -> Integer {
    let shorter = words(a).len().min(words(b).len());
    if shorter > UNINTERRUPTED_WORDS {
        let mut pair = [a.unsigned_abs(), b.unsigned_abs()];
        pair.sort_by(|x, y| y.cmp(x));
        while pair[1].as_words().len() > UNINTERRUPTED_WORDS {
            advance(&mut pair, None, 60);
        }
        return integer_gcd(pair[0].as_ibig(), pair[1].as_ibig());
    }
    control::tick(words(a).len() * words(b).len() * 4 + shorter.saturating_sub(2) * STEP_WORK);
    if a.is_zero() { b.unsigned_abs().into() } else { a.gcd(b).into() }
}

/// The magnitudes of a fraction congruent to `value` that is too small to be chance.
///
/// That shows as a quotient in Euclid's algorithm of about `spare_bits` bits or more.
pub(crate) fn small_fraction(
    value: &Integer,
    modulus: &Integer,
    spare_bits: usize,
) -> Option<(Integer, Integer)> {
    if value.is_zero() {
        return Some((Integer::ZERO, Integer::ONE));
    }
    let (mut remainders, mut cofactors) =
        ([modulus.unsigned_abs(), value.unsigned_abs()], [UBig::ZERO, UBig::ONE]);
    while bits(remainders[0].as_ibig()) < bits(remainders[1].as_ibig()) + spare_bits {
        advance(&mut remainders, Some(&mut cofactors), spare_bits - 2);
        if remainders[1].is_zero() {
            return None;
        }
    }
    let ([_, numerator], [_, denominator]) = (remainders, cofactors);
    Some((numerator.into(), denominator.into()))
}

/// One step of Euclid's algorithm, or as many with quotients below 2^`quotient_bits` as the top words decide (Lehmer).
fn advance(remainders: &mut [UBig; 2], cofactors: Option<&mut [UBig; 2]>, quotient_bits: usize) {
    let [r0, r1] = &*remainders;
    control::tick(2 * STEP_WORK + 16 * r0.as_words().len());
    let step = if let Some(matrix @ [a, b, c, d]) = decided_steps(r0, r1, quotient_bits) {
        let difference = |u: u64, v: u64| (Integer::from(r0 * u) - Integer::from(r1 * v)).unsigned_abs();
        *remainders = [difference(a, b), difference(c, d)];
        matrix.map(UBig::from)
    } else {
        let (quotient, remainder) = r0.div_rem(r1);
        *remainders = [r1.clone(), remainder];
        [UBig::ZERO, UBig::ONE, UBig::ONE, quotient]
    };
    if let (Some([s0, s1]), [a, b, c, d]) = (cofactors, step) {
        (*s0, *s1) = (&*s0 * a + &*s1 * b, &*s0 * c + &*s1 * d);
    }
}

/// The magnitudes of the matrix of those steps.
fn decided_steps(r0: &UBig, r1: &UBig, quotient_bits: usize) -> Option<[u64; 4]> {
    let shift = bits(r0.as_ibig()).checked_sub(126)?;
    let (mut x, mut y) = (u128::try_from(r0 >> shift).ok()?, u128::try_from(r1 >> shift).ok()?);
    let [mut a, mut b, mut c, mut d] = [1u128, 0, 0, 1];
    // Jebelean's condition, with the larger cofactor on both sides.
    while y >> 66 != 0 && (x / y) >> quotient_bits == 0 {
        let quotient = x / y;
        let (z, e, f) = (x - quotient * y, a + quotient * c, b + quotient * d);
        if z < f || y - z < f + d {
            break;
        }
        (x, y, a, b, c, d) = (y, z, c, d, e, f);
    }
    (b != 0).then_some([a, b, c, d].map(|entry| entry as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interruptible_gcd_equals_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut number = |words: usize| {
            Integer::from(UBig::from_words(&(0..words).map(|_| random.u64(..)).collect::<Vec<_>>()))
        };
        for (common, left, right) in [(1, 1500, 1500), (1200, 300, 2), (40, 1100, 2500), (1100, 1, 1)] {
            let common = number(common);
            let (a, b) = (&common * number(left), -(&common * number(right)));
            assert_eq!(integer_gcd(&a, &b), Integer::from((&a).gcd(&b)));
            assert_eq!(integer_gcd(&a, &a), a);
        }
    }
}

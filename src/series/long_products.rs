//! Products of matrices of very long integers, by transforms modulo eight primes.
//!
//! An integer is a polynomial in 2^104. Each entry is transformed once, however many products it takes part in.

use dashu_base::{Abs, DivRem, Sign};

use crate::control::{self, Charge};
use crate::poly::{Integer, bits, is_negative, words};
use crate::zp::{LANES, Lanes, Moduli, Points, Prime, Primes};

/// A digit is two limbs.
const LIMB_BITS: usize = 52;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
const HALF_BITS: usize = LIMB_BITS / 2;
const DIGIT_BITS: usize = 2 * LIMB_BITS;
/// The product of the primes has so many limbs.
const MODULUS_LIMBS: usize = 5;
/// Below this many bits in either factor, the integers' own products are faster.
const LEAST_BITS: usize = 6_000;
/// Below this many, so is their own division.
const LEAST_DIVIDED_BITS: usize = 40_000;
/// What an approximation has beyond the bits that count.
const GUARD_BITS: usize = 64;
/// The first primes have roots of unity of this order.
const MOST_POINTS: usize = 1 << 20;

/// Limb `index` of a magnitude.
fn limb(words: &[u64], index: usize) -> u64 {
    let (word, offset) = (index * LIMB_BITS / 64, index * LIMB_BITS % 64);
    let at = |place: usize| u128::from(words.get(place).copied().unwrap_or(0));
    ((at(word) | at(word + 1) << 64) >> offset) as u64 & LIMB_MASK
}

/// Σ limbsₖ·2^(52·k).
fn joined(limbs: &[u64]) -> Integer {
    let (mut magnitude, mut pending, mut pending_bits) = (Vec::with_capacity(limbs.len()), 0u128, 0);
    for &limb in limbs {
        pending |= u128::from(limb) << pending_bits;
        pending_bits += LIMB_BITS;
        if pending_bits >= 64 {
            magnitude.push(pending as u64);
            (pending, pending_bits) = (pending >> 64, pending_bits - 64);
        }
    }
    magnitude.push(pending as u64);
    Integer::from_sign_words(Sign::Positive, &magnitude)
}

/// Two primes, whose product q fits a word.
struct PrimePair {
    primes: [u64; 2],
    /// 1/q, and the limbs of M/q.
    reciprocal: f64,
    cofactor: [u64; MODULUS_LIMBS - 1],
}

struct Transform {
    points: Points,
    /// What the four half limbs of a digit are worth in a left and in a right factor. A product of the two has plain
    /// residues, times the reciprocal of M/p modulo each p.
    weights: [[Lanes; 4]; 2],
    pairs: [PrimePair; LANES / 2],
    modulus: [u64; MODULUS_LIMBS],
}

impl Transform {
    /// For products of this many digits, unless sums of so many of their terms could exceed the primes.
    fn new(length: usize, terms: usize) -> Option<Self> {
        let mut sequence = Primes::new(None);
        let primes: [Prime; LANES] = std::array::from_fn(|_| sequence.draw().0);
        let modulus: Integer = primes.iter().map(|p| Integer::from(p.0)).product();
        if length > MOST_POINTS || 2 * DIGIT_BITS + (length * terms).ilog2() as usize + 4 > bits(&modulus) {
            return None;
        }
        let pair = |index: usize| {
            let primes = [0, 1].map(|side| u64::from(primes[2 * index + side].0));
            let (product, cofactor) = (primes[0] * primes[1], &modulus / (primes[0] * primes[1]));
            let cofactor = std::array::from_fn(|k| limb(words(&cofactor), k));
            PrimePair { primes, reciprocal: 1.0 / product as f64, cofactor }
        };
        let moduli = Moduli::new(primes);
        let powers = moduli.powers(moduli.small(1 << HALF_BITS), 4);
        let inverses = Lanes(primes.map(|p| p.inverse(p.residue(&(&modulus / p.0)))));
        let weights: [Lanes; 4] = std::array::from_fn(|k| moduli.encode(powers[k]));
        Some(Self {
            weights: [weights.map(|weight| moduli.mul(weight, inverses)), weights],
            points: Points::new(&moduli, moduli.one, length),
            pairs: std::array::from_fn(pair),
            modulus: std::array::from_fn(|k| limb(words(&modulus), k)),
        })
    }

    /// The values at `length` points; none for 0.
    fn forward(&self, integer: &Integer, weights: [Lanes; 4], length: usize) -> Vec<Lanes> {
        let (moduli, own) = (&self.points.moduli, words(integer));
        if own.is_empty() {
            return Vec::new();
        }
        let halves = |k: usize| {
            let [low, high] = [limb(own, 2 * k), limb(own, 2 * k + 1)];
            [low, low >> HALF_BITS, high, high >> HALF_BITS].map(|half| half as u32 & ((1 << HALF_BITS) - 1))
        };
        let digits: Vec<[u32; 4]> = (0..bits(integer).div_ceil(DIGIT_BITS)).map(halves).collect();
        let weights = if is_negative(integer) { weights.map(|w| moduli.negate(w)) } else { weights };
        self.points.evaluate(&moduli.weigh_limbs(&digits, weights), length)
    }

    fn backward(&self, mut values: Vec<Lanes>) -> Integer {
        self.points.interpolate(&mut values);
        // With yᵢ = xᵢ·(M/pᵢ)⁻¹, the lift nearest to 0 is Σ yᵢ·M/pᵢ − round(Σ yᵢ/pᵢ)·M.
        control::tick(64 * values.len());
        let (mut limbs, mut columns) = (Vec::with_capacity(2 * values.len() + 4), [0i128; MODULUS_LIMBS]);
        for Lanes(y) in values.iter().chain(&[Lanes::ZERO; 2]) {
            let mut wraps = 0.5;
            for (pair, y) in self.pairs.iter().zip(y.chunks_exact(2)) {
                let both = u64::from(y[0]) * pair.primes[1] + u64::from(y[1]) * pair.primes[0];
                wraps += both as i64 as f64 * pair.reciprocal;
                for (column, &limb) in columns.iter_mut().zip(&pair.cofactor) {
                    *column += (u128::from(both) * u128::from(limb)) as i128;
                }
            }
            for (column, limb) in columns.iter_mut().zip(self.modulus) {
                *column -= i128::from(u64::from(wraps as u32) * limb);
            }
            // Two limbs are complete, and pass their carries on.
            let [first, second, third, fourth, fifth] = columns;
            let second = second + (first >> LIMB_BITS);
            limbs.extend([first, second].map(|column| column as u64 & LIMB_MASK));
            columns = [third + (second >> LIMB_BITS), fourth, fifth, 0, 0];
        }
        joined(&limbs) + (Integer::from(columns[0]) << (LIMB_BITS * limbs.len()))
    }
}

/// The product of two matrices given by their rows, if their entries are long enough for transforms to pay.
pub(super) fn matrix_product(a: &[Vec<Integer>], b: &[Vec<Integer>]) -> Option<Vec<Vec<Integer>>> {
    let longest = |rows: &[Vec<Integer>]| rows.iter().flatten().map(bits).max().unwrap_or(0);
    let (left_bits, right_bits) = (longest(a), longest(b));
    if left_bits.min(right_bits) < LEAST_BITS {
        return None;
    }
    let (inner, columns) = (b.len(), b[0].len());
    let length = left_bits.div_ceil(DIGIT_BITS) + right_bits.div_ceil(DIGIT_BITS) - 1;
    let transform = Transform::new(length, inner)?;
    let [on_left, on_right] = transform.weights;
    let mut entries: Vec<_> = a.iter().flatten().map(|entry| (entry, on_left)).collect();
    entries.extend(b.iter().flatten().map(|entry| (entry, on_right)));
    let _charge = Charge::of::<Lanes>(2 * length * (entries.len() + 4));
    let work = 64 * length * entries.len();
    let values =
        control::parallel_map(entries, work, |(entry, weights)| transform.forward(entry, weights, length));
    let (left, right) = values.split_at(a.len() * inner);
    let entry = |place: usize| {
        let pair =
            |k: usize| (&left[place / columns * inner + k][..], &right[k * columns + place % columns][..]);
        let pairs: Vec<_> = (0..inner).map(pair).filter(|(x, y)| !x.is_empty() && !y.is_empty()).collect();
        if pairs.is_empty() {
            return Integer::ZERO;
        }
        let mut sums = vec![Lanes::ZERO; length];
        transform.points.moduli.sum_products(&mut sums, &pairs);
        transform.backward(sums)
    };
    let mut found = control::parallel_map(0..a.len() * columns, work, entry).into_iter();
    Some(a.iter().map(|_| found.by_ref().take(columns).collect()).collect())
}

/// The product of each of some integers with one more.
fn products(all: Vec<Integer>, factor: &Integer) -> Vec<Integer> {
    let row = [all];
    let long = matrix_product(&[vec![factor.clone()]], &row);
    long.map_or_else(|| row[0].iter().map(|a| a * factor).collect(), |mut rows| rows.swap_remove(0))
}

/// 4ⁿ/d to within a few units, for a positive d of n bits, by Newton's iteration.
fn reciprocal(d: &Integer) -> Integer {
    let n = bits(d);
    if n < LEAST_DIVIDED_BITS {
        return (Integer::ONE << (2 * n)) / d;
    }
    // With r ≈ 2ⁿ⁺ʰ/d and e = 2ⁿ⁺ʰ − d·r, the next value is r·2ⁿ⁻ʰ + r·e/4ʰ. Only the top of e counts.
    let half = n / 2 + GUARD_BITS;
    let rough = reciprocal(&(d >> (n - half)));
    let error = (Integer::ONE << (n + half)) - products(vec![d.clone()], &rough).swap_remove(0);
    let correction = products(vec![error >> (half - GUARD_BITS)], &rough).swap_remove(0);
    (rough << (n - half)) + (correction >> (half + GUARD_BITS))
}

/// For each a, a quotient q and the remainder a − q·divisor, which is shorter than the divisor and has either sign.
pub(super) fn div_rem(all: &[Integer], divisor: &Integer) -> Vec<(Integer, Integer)> {
    let (length, longest) = (bits(divisor), all.iter().map(bits).max().unwrap_or(0));
    let quotient_bits = longest.saturating_sub(length);
    if quotient_bits.min(length) < LEAST_DIVIDED_BITS {
        let work = (quotient_bits / 64 + 1) * words(divisor).len() + 16;
        return control::parallel_map(all, work * all.len(), |a| {
            control::tick(work);
            a.div_rem(divisor)
        });
    }
    // The top parts give each quotient to within a few units, and a short division settles the rest.
    let (precision, magnitude) = (quotient_bits + GUARD_BITS, divisor.abs());
    let top = (magnitude << precision.saturating_sub(length)) >> length.saturating_sub(precision);
    let tops = all.iter().map(|a| a >> (length - GUARD_BITS)).collect();
    let scaled = products(tops, &(reciprocal(&top) * divisor.signum()));
    let estimates: Vec<Integer> = scaled.iter().map(|product| product >> (precision + GUARD_BITS)).collect();
    let multiples = products(estimates.clone(), divisor);
    let settle = |((a, estimate), multiple): ((&Integer, Integer), Integer)| {
        let (correction, remainder) = (a - multiple).div_rem(divisor);
        (estimate + correction, remainder)
    };
    all.iter().zip(estimates).zip(multiples).map(settle).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integer(random: &mut fastrand::Rng, length: usize) -> Integer {
        let sign = if random.bool() { Sign::Positive } else { Sign::Negative };
        // Runs of equal bits make the longest carries.
        let style = random.usize(..3);
        let magnitude: Vec<u64> = (0..length).map(|_| [random.u64(..), u64::MAX, 1][style]).collect();
        Integer::from_sign_words(sign, &magnitude)
    }

    #[test]
    fn long_products_and_quotients_are_the_plain_ones() {
        let random = &mut fastrand::Rng::with_seed(1);
        for (long, short) in [(400, 200), (1700, 800), (4000, 900), (4000, 3100), (5000, 2500)].repeat(3) {
            let (all, d) =
                ([long, long, short, 1].map(|length| integer(random, length)), integer(random, short));
            assert_eq!(products(all.to_vec(), &d), all.each_ref().map(|a| a * &d));
            let magnitude = (&d).abs();
            assert!(bits(&(reciprocal(&magnitude) - (Integer::ONE << (2 * bits(&d))) / magnitude)) < 8);
            for (a, (quotient, remainder)) in all.iter().zip(div_rem(&all, &d)) {
                assert!(quotient * &d + &remainder == *a && bits(&remainder) <= bits(&d));
            }
        }
    }
}

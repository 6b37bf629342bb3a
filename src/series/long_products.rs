//! Products of matrices of very long integers, by transforms modulo eight primes.
//!
//! An integer is a polynomial in 2^104. Each entry is transformed once, however many products it takes part in.

use dashu_base::{DivRem, Sign};

use crate::control::{self, Charge};
use crate::poly::{Integer, bits, is_negative, words};
use crate::zp::{LANES, Lanes, Moduli, Points, Prime, Primes};

/// A digit is two limbs.
const LIMB_BITS: usize = 52;
const DIGIT_BITS: usize = 2 * LIMB_BITS;
/// The product of the primes has so many limbs.
const MODULUS_LIMBS: usize = 5;
/// Below this many bits in either factor, the integers' own products are faster.
const LEAST_BITS: usize = 12_000;
/// The first primes have roots of unity of this order.
const MOST_POINTS: usize = 1 << 20;

/// Limb `index` of a magnitude.
fn limb(words: &[u64], index: usize) -> u64 {
    let (word, offset) = (index * LIMB_BITS / 64, index * LIMB_BITS % 64);
    let at = |place: usize| u128::from(words.get(place).copied().unwrap_or(0));
    ((at(word) | at(word + 1) << 64) >> offset) as u64 & ((1 << LIMB_BITS) - 1)
}

/// Σ columnsₖ·2^(52·k). The last columns are 0, to take the carries.
fn carried(columns: &[i128]) -> Integer {
    let (mut magnitude, mut carry) = (Vec::with_capacity(columns.len()), 0);
    let (mut pending, mut pending_bits) = (0u128, 0);
    for column in columns {
        carry += column;
        pending |= (carry as u128 & ((1 << LIMB_BITS) - 1)) << pending_bits;
        (carry, pending_bits) = (carry >> LIMB_BITS, pending_bits + LIMB_BITS);
        if pending_bits >= 64 {
            magnitude.push(pending as u64);
            (pending, pending_bits) = (pending >> 64, pending_bits - 64);
        }
    }
    magnitude.push(pending as u64);
    Integer::from_sign_words(Sign::Positive, &magnitude)
        + (Integer::from(carry) << (LIMB_BITS * columns.len()))
}

struct Transform {
    points: Points,
    /// The reciprocal of each cofactor M/p modulo p, and each 1/p.
    inverses: Lanes,
    reciprocals: [f64; LANES],
    /// For each limb, that of each cofactor and that of M.
    limbs: [([u64; LANES], u64); MODULUS_LIMBS],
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
        let (moduli, cofactors) = (Moduli::new(primes), primes.map(|p| &modulus / p.0));
        let limbs = |k| (std::array::from_fn(|i| limb(words(&cofactors[i]), k)), limb(words(&modulus), k));
        Some(Self {
            points: Points::new(&moduli, moduli.one, length),
            inverses: Lanes::from_fn(|i| primes[i].inverse(primes[i].residue(&cofactors[i]))),
            reciprocals: primes.map(|p| 1.0 / f64::from(p.0)),
            limbs: std::array::from_fn(limbs),
        })
    }

    /// The values at `length` points; none for 0.
    fn forward(&self, integer: &Integer, length: usize) -> Vec<Lanes> {
        let (moduli, own) = (&self.points.moduli, words(integer));
        if own.is_empty() {
            return Vec::new();
        }
        let sign = if is_negative(integer) { -1 } else { 1 };
        let digit =
            |k: usize| sign * (i128::from(limb(own, 2 * k)) | i128::from(limb(own, 2 * k + 1)) << LIMB_BITS);
        let digits: Vec<Integer> = (0..bits(integer).div_ceil(DIGIT_BITS)).map(|k| digit(k).into()).collect();
        self.points.evaluate(&moduli.residues(&digits, &moduli.digit_weights(2)), length)
    }

    fn backward(&self, mut values: Vec<Lanes>) -> Integer {
        self.points.interpolate(&mut values);
        // With yᵢ = xᵢ·(M/pᵢ)⁻¹, the lift nearest to 0 is Σ yᵢ·M/pᵢ − round(Σ yᵢ/pᵢ)·M.
        self.points.moduli.scale(&mut values, self.inverses);
        control::tick(64 * values.len());
        let mut columns = vec![0i128; 2 * values.len() + MODULUS_LIMBS];
        for (k, Lanes(y)) in values.iter().enumerate() {
            let wraps = (0..LANES).fold(0.5, |sum, i| sum + f64::from(y[i]) * self.reciprocals[i]) as u64;
            for (column, (cofactors, modulus)) in columns[2 * k..].iter_mut().zip(&self.limbs) {
                let sum: u128 = (0..LANES).map(|i| u128::from(y[i]) * u128::from(cofactors[i])).sum();
                *column += sum as i128 - i128::from(wraps * modulus);
            }
        }
        carried(&columns)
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
    let entries: Vec<&Integer> = a.iter().chain(b).flatten().collect();
    let _charge = Charge::of::<Lanes>(2 * length * (entries.len() + 4));
    let work = 64 * length * entries.len();
    let values = control::parallel_map(entries, work, |entry| transform.forward(entry, length));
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

/// A quotient q, and the remainder a − q·divisor, which is shorter than the divisor and has either sign.
pub(super) fn div_rem(a: &Integer, divisor: &Integer) -> (Integer, Integer) {
    let quotient_bits = bits(a).saturating_sub(bits(divisor));
    control::tick((quotient_bits / 64 + 1) * words(divisor).len() + 16);
    if quotient_bits < LEAST_BITS || bits(divisor) < 2 * quotient_bits {
        return a.div_rem(divisor);
    }
    // The top parts give the quotient up to 1, and one long product gives the remainder.
    let dropped = bits(divisor) - quotient_bits - 64;
    let estimate = (a >> dropped) / (divisor >> dropped);
    let multiple = matrix_product(&[vec![estimate.clone()]], &[vec![divisor.clone()]]);
    let multiple = multiple.map_or_else(|| &estimate * divisor, |mut rows| rows.remove(0).remove(0));
    let (correction, remainder) = (a - multiple).div_rem(divisor);
    (estimate + correction, remainder)
}

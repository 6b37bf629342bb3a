//! The kernels between the digits of long integers and their residues.

use super::simd::{NOTHING, Simd, Wide};
use super::{LANES, Lanes, Moduli};
use crate::poly::{self, Integer};

/// The weights of the four 32-bit digits of two words.
#[repr(align(64))]
pub(crate) struct DigitWeights([Wide; 4]);

impl Moduli {
    /// What [`residues`](Self::residues) needs for integers of up to this many words.
    pub fn digit_weights(&self, words: usize) -> Vec<DigitWeights> {
        let powers = self.powers(self.radix, 4 * words.div_ceil(2) + 2);
        self.widen_weights(powers[2..].as_chunks().0)
    }

    /// The residues of integers.
    pub fn residues(&self, integers: &[Integer], weights: &[DigitWeights]) -> Vec<Lanes> {
        crate::control::tick(integers.len() * (4 * weights.len() + 2));
        self.weigh_digits(integers, weights)
    }
}

#[inline(always)]
fn digit_products<const N: usize>(
    s: impl Simd,
    words: &[u64; N],
    DigitWeights(weights): &DigitWeights,
) -> Wide {
    let mut sum = NOTHING;
    for i in 0..N {
        sum = s.accumulate_word(sum, &words[i], [weights[2 * i], weights[2 * i + 1]]);
    }
    sum
}

lane_kernels! {
    fn widen_weights(s, weights: &[[Lanes; 4]]) -> Vec<DigitWeights> {
        let widen = |weight: Lanes| {
            let mut wide = NOTHING;
            (0..LANES).for_each(|lane| wide[s.place(lane)] = weight.0[lane].into());
            wide
        };
        weights.iter().map(|four| DigitWeights(four.map(widen))).collect()
    }

    /// The signed sums of the integers' 32-bit digits times the weights, over 2^64.
    fn weigh_digits(s, integers: &[Integer], weights: &[DigitWeights]) -> Vec<Lanes> {
        let mut sums = Vec::with_capacity(integers.len());
        for (index, integer) in integers.iter().enumerate() {
            // Each integer is an allocation of its own, which the processor cannot foresee.
            for word in integers.get(index + 4).map_or(&[][..], poly::words).iter().step_by(8) {
                s.prefetch(word);
            }
            // Four products fit 64 bits. The total wraps, and the sum of the high halves says how often.
            let (mut total, mut high) = (NOTHING, NOTHING);
            let (pairs, last) = poly::words(integer).as_chunks::<2>();
            for (words, weights) in pairs.iter().zip(weights) {
                (total, high) = s.carry(total, high, digit_products(s, words, weights));
            }
            if let [word] = *last {
                (total, high) = s.carry(total, high, digit_products(s, &[word], &weights[pairs.len()]));
            }
            let low = s.reduce_small(std::array::from_fn(|i| total[i].wrapping_sub(high[i] << 32)));
            let sum = s.reduce_small(s.accumulate(high, low, Lanes([1; LANES])));
            // Signs are random, so a branch would often be mispredicted.
            sums.push(std::hint::select_unpredictable(poly::is_negative(integer), s.sub(Lanes::ZERO, sum), sum));
        }
        sums
    }

    /// Σ limbⱼ·weightⱼ/2^32 for each four limbs below 2^30.
    fn weigh_limbs(s, digits: &[[u32; 4]], weights: [Lanes; 4]) -> Vec<Lanes> {
        let mut sums = vec![Lanes::ZERO; digits.len()];
        for (sum, limbs) in sums.iter_mut().zip(digits) {
            let mut wide = NOTHING;
            for j in 0..4 {
                wide = s.accumulate(wide, Lanes([limbs[j]; LANES]), weights[j]);
            }
            *sum = s.reduce_small(wide);
        }
        sums
    }

    /// sums\[k\] = Σᵢ values\[i\]·table\[k/4\]\[i\]\[k%4\] as plain integers, which must fit 64 bits.
    fn integer_products(s, sums: &mut [[u64; LANES]], values: &[Lanes], table: &[[u32; 4]]) {
        for (sums, digits) in sums.chunks_exact_mut(4).zip(table.chunks_exact(values.len())) {
            let mut wide = [NOTHING; 4];
            for (value, digits) in values.iter().zip(digits) {
                for k in 0..4 {
                    wide[k] = s.accumulate(wide[k], *value, Lanes([digits[k]; LANES]));
                }
            }
            for k in 0..4 {
                for lane in 0..LANES {
                    sums[k][lane] = wide[k][s.place(lane)];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::super::{Primes, simd::FORCE_PORTABLE};
    use super::*;

    #[test]
    fn residues_agree_with_division_on_both_paths() {
        let (mut primes, mut random) = (Primes::new(None), fastrand::Rng::with_seed(1));
        let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
        for (portable, length) in
            [false, true].into_iter().flat_map(|p| [1, 2, 3, 8, 45, 3000].map(|n| (p, n)))
        {
            FORCE_PORTABLE.set(portable);
            let mut integers = vec![Integer::ZERO, (Integer::ONE << (64 * length)) - 1];
            for own in [1, length / 2, length, length] {
                let magnitude = UBig::from_words(&(0..own).map(|_| random.u64(..)).collect::<Vec<_>>());
                integers.extend([Integer::from(magnitude.clone()), -Integer::from(magnitude)]);
            }
            let residues = m.residues(&integers, &m.digit_weights(length));
            for (lane, p) in (0..LANES).map(|lane| (lane, m.prime(lane))) {
                let remainder =
                    |x: &Integer| u32::try_from((x % Integer::from(p.0) + p.0) % Integer::from(p.0));
                let expected: Vec<u32> = integers.iter().map(|x| remainder(x).unwrap()).collect();
                assert_eq!(p.residues(&integers, length), expected);
                assert!(residues.iter().zip(expected).all(|(r, x)| r.0[lane] == p.mul(x, m.one.0[lane])));
            }
        }
    }
}

//! One prime field.

use crate::control;
use crate::poly::{self, Integer};
use crate::{Error, ErrorKind};

/// The first primes are 1 modulo 2 to this power; later ones support shorter transforms.
const LARGEST_TWO_ADICITY: u32 = 20;
/// Below 2^30 eight products add up in 64 bits with room for a Montgomery reduction.
const UPPER_BOUND: u32 = 1 << 30;
const LOWER_BOUND: u32 = 1 << 28;

/// A prime between 2^28 and 2^30. Its methods take and give residues in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime(pub u32);

impl Prime {
    #[inline]
    pub fn reduce(self, value: u64) -> u32 {
        (value % u64::from(self.0)) as u32
    }

    pub fn residue(self, integer: &Integer) -> u32 {
        let magnitude = match poly::words(integer) {
            [] => 0,
            [word] => self.reduce(*word),
            words => {
                let radix = u128::from(self.add(self.reduce(u64::MAX), 1));
                let square = u128::from(self.mul(radix as u32, radix as u32));
                // Horner's rule on a value below 2^96, which needs no division until the end.
                let fold = |sum: u128, &word: &u64| {
                    (sum >> 64) * square + u128::from(sum as u64) * radix + u128::from(word)
                };
                let sum = words.iter().rev().fold(0, fold);
                self.reduce((sum >> 64) as u64 * radix as u64 + u64::from(self.reduce(sum as u64)))
            }
        };
        if poly::is_negative(integer) { self.sub(0, magnitude) } else { magnitude }
    }

    /// The same for many integers of at most this many words.
    pub fn residues(self, integers: &[Integer], words: usize) -> Vec<u32> {
        if words <= 1 || integers.len() <= 4 {
            return integers.iter().map(|integer| self.residue(integer)).collect();
        }
        let weights = self.powers(self.add(self.reduce(u64::MAX), 1), words);
        let residue = |integer: &Integer| {
            let products = poly::words(integer).iter().zip(&weights);
            let sum: u128 = products.map(|(&word, &weight)| u128::from(word) * u128::from(weight)).sum();
            let high = u64::from(self.reduce((sum >> 64) as u64)) * u64::from(weights[1]);
            let magnitude = self.reduce(high + u64::from(self.reduce(sum as u64)));
            if poly::is_negative(integer) { self.sub(0, magnitude) } else { magnitude }
        };
        integers.iter().map(residue).collect()
    }

    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.0))
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The reciprocal; 0 for 0.
    pub fn inverse(self, value: u32) -> u32 {
        let (mut r0, mut r1, mut s0, mut s1) = (self.0, value, 0i32, 1i32);
        while r1 != 0 {
            (r0, r1, s0, s1) = (r1, r0 % r1, s1, s0 - (r0 / r1) as i32 * s1);
        }
        s0.rem_euclid(self.0 as i32) as u32
    }

    /// 1, x, x², … up to `count` terms.
    pub fn powers(self, x: u32, count: usize) -> Vec<u32> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, x))).take(count).collect()
    }

    /// A random nonzero residue.
    pub fn random(self, random: &mut fastrand::Rng) -> u32 {
        random.u32(1..self.0)
    }

    /// The reciprocal of p modulo 2^32.
    pub fn montgomery_inverse(self) -> u32 {
        (0..4).fold(self.0, |x, _| x.wrapping_mul(2u32.wrapping_sub(self.0.wrapping_mul(x))))
    }

    /// A lower bound on the binary logarithm.
    pub fn log_below(self) -> f64 {
        f64::from(self.0).log2() - 1e-6
    }

    /// The largest k with a root of unity of order 2^k.
    pub fn two_adicity(self) -> u32 {
        (self.0 - 1).trailing_zeros()
    }

    /// A root of unity of order 2^`log_order`.
    pub fn root_of_unity(self, log_order: u32) -> u32 {
        let non_residue = (2..).find(|&g| self.pow(g, self.0 / 2) != 1).unwrap_or(0);
        self.pow(non_residue, (self.0 - 1) >> log_order)
    }

    /// The next prime: by falling 2-adicity, then by falling size.
    /// Those with a 2-adicity above `most` are passed over.
    pub(super) fn after(previous: Option<Self>, most: u32) -> Self {
        let most = most.min(LARGEST_TWO_ADICITY);
        let previous = previous.filter(|p| p.two_adicity().min(LARGEST_TWO_ADICITY) <= most);
        let mut adicity = previous.map_or(most, |p| p.two_adicity().min(most));
        let mut candidate = previous.map_or(UPPER_BOUND + 1, |p| p.0);
        loop {
            candidate -= 1 << adicity;
            if candidate < LOWER_BOUND {
                (adicity, candidate) = (adicity - 1, UPPER_BOUND + 1);
                if adicity == 0 {
                    control::stop(Error::new(
                        ErrorKind::SizeLimit,
                        "the problem needs more word-size primes than there are",
                    ));
                }
            } else if Self(candidate).two_adicity().min(LARGEST_TWO_ADICITY) == adicity
                && primal_check::miller_rabin(candidate.into())
            {
                return Self(candidate);
            }
        }
    }
}

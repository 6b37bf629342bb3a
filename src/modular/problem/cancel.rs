//! Cancels from each new vector of a chain the part of M that divides all its entries, where σ = id.
//!
//! An apparent singularity, or a pole that comes from the choice of basis, enters the true denominator of Dᵏ·g a few
//! times and not k times. Each division here is checked to be exact in every lane, so the vectors keep their values.

use super::system::{DENOMINATOR, System};
use super::twist::trim;
use crate::control;
use crate::zp::{LANES, Lanes, Moduli};

/// The search ends after so many steps in a row without a divisor.
const PATIENCE: usize = 2;
/// Divisions are quadratic in the degree of M.
const MOST_DEGREE: usize = 2048;
/// A divisor below this fraction of M's degree saves less than it costs.
const LEAST_SHARE: usize = 8;

pub(super) struct Cancellation {
    /// M, and M made monic.
    denominator: Vec<Lanes>,
    monic: Vec<Lanes>,
    misses: usize,
}

/// M = divisor·rest, with a monic divisor.
pub(super) struct Split {
    pub divisor: Vec<Lanes>,
    pub rest: Vec<Lanes>,
}

impl Cancellation {
    /// `None` where a search that finds nothing would be a noticeable part of the work.
    pub fn new(system: &System, m: &Moduli, polynomials: &[Vec<Lanes>]) -> Option<Self> {
        let (denominator, states) = (&polynomials[DENOMINATOR], system.state_count());

        let most = MOST_DEGREE.min(states.saturating_pow(3) / 2);
        let lead =
            denominator.last().filter(|lead| system.is_one_untwisted_chain() && lead.nonzero() == u8::MAX)?;
        (1..=most).contains(&(denominator.len() - 1)).then(|| {
            let mut monic = denominator.clone();
            m.scale(&mut monic, m.inverse(*lead));
            Self { denominator: denominator.clone(), monic, misses: 0 }
        })
    }

    /// Divides the entries by a factor of M, if one is found.
    pub fn divide(&mut self, m: &Moduli, entries: &mut [Vec<Lanes>]) -> Option<Split> {
        if self.misses == PATIENCE {
            return None;
        }
        self.misses += 1;
        let (divisor, mut rest) = (self.likely_divisor(m, entries)?, [self.denominator.clone()]);
        if !divide_exactly(m, &mut rest, &divisor) || !divide_exactly(m, entries, &divisor) {
            return None;
        }
        self.misses = 0;
        let [rest] = rest;
        Some(Split { divisor, rest })
    }

    /// The gcd of M and one combination of the entries, if it is large enough and alike in all lanes.
    fn likely_divisor(&self, m: &Moduli, entries: &[Vec<Lanes>]) -> Option<Vec<Lanes>> {
        let mut random = fastrand::Rng::with_seed(entries.len() as u64);
        let mut sum = [vec![Lanes::ZERO; entries.iter().map(Vec::len).max()?]];
        entries.iter().for_each(|entry| m.add_multiple(&mut sum[0], m.random(&mut random), entry));
        divide(m, &mut sum, &self.monic);
        sum[0].truncate(self.monic.len() - 1);
        let gcd = |lane: usize| {
            let [a, b] = [&self.monic, &sum[0]].map(|own| own.iter().map(|c| c.0[lane]).collect());
            m.prime(lane).gcd(a, b)
        };
        let first = Some(gcd(0)).filter(|first| LEAST_SHARE * (first.len() - 1) >= self.monic.len() - 1)?;
        let length = first.len();
        let gcds: Vec<Vec<u32>> = std::iter::once(first).chain((1..LANES).map(gcd)).collect();
        let coefficient = |power: usize| m.encode(Lanes::from_fn(|lane| gcds[lane][power]));
        gcds.iter().all(|gcd| gcd.len() == length).then(|| (0..length).map(coefficient).collect())
    }
}

/// Leaves in each dividend its remainder by a monic divisor, followed by its quotient.
fn divide(m: &Moduli, dividends: &mut [Vec<Lanes>], divisor: &[Lanes]) {
    let tail: Vec<Lanes> = divisor.iter().rev().skip(1).copied().collect();
    let longest = dividends.iter().map(Vec::len).max().unwrap_or(0);
    for power in (0..longest).rev() {
        control::tick(2 * dividends.len() * divisor.len());
        m.division_step(dividends, power, &tail);
    }
}

/// Divides all by a monic divisor, or none if any has a remainder.
fn divide_exactly(m: &Moduli, dividends: &mut [Vec<Lanes>], divisor: &[Lanes]) -> bool {
    divide(m, dividends, divisor);
    let remainders: Vec<Vec<Lanes>> =
        dividends.iter_mut().map(|own| own.drain(..own.len().min(divisor.len() - 1)).collect()).collect();
    let is_exact = remainders.iter().flatten().all(|&c| c == Lanes::ZERO);
    for (own, remainder) in dividends.iter_mut().zip(remainders).filter(|_| !is_exact) {
        *own = m.convolutions(own.len() + divisor.len() - 1, &[(own, divisor)]);
        m.add_all(own, &remainder);
        trim(own);
    }
    is_exact
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::zp::Primes;

    #[test]
    fn a_remainder_in_one_lane_of_one_dividend_leaves_all_as_they_were() {
        let (mut primes, mut random) = (Primes::new(None), fastrand::Rng::with_seed(1));
        let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
        let mut polynomial = |length: usize| (0..length).map(|_| m.random(&mut random)).collect::<Vec<_>>();
        for degree in [1, 2, 8, 9, 30] {
            let divisor = [polynomial(degree), vec![m.one]].concat();
            let quotients = [1, 3, 50].map(&mut polynomial);
            let products =
                quotients.each_ref().map(|own| m.convolutions(own.len() + degree, &[(own, &divisor)]));
            let mut divided = products.clone();
            assert!(divide_exactly(&m, &mut divided, &divisor));
            assert_eq!(divided, quotients);

            let mut spoilt = products.to_vec();
            spoilt[1][0] = m.add(spoilt[1][0], Lanes::from_fn(|lane| u32::from(lane == 5)));
            for mut dividends in [spoilt, [&products[..], &[polynomial(1)]].concat()] {
                let before = dividends.clone();
                assert!(!divide_exactly(&m, &mut dividends, &divisor));
                assert_eq!(dividends, before);
            }
        }
    }
}

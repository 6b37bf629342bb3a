//! Cancels from each new vector of a chain the part of M that divides all its entries, where σ = id.
//!
//! An apparent singularity, or a pole that comes from the choice of basis, enters the true denominator of Dᵏ·g a few
//! times and not k times. Each division here is checked to be exact in every lane, so the vectors keep their values.

use super::system::{DENOMINATOR, System};
use super::twist::trim;
use crate::control::{self, Charge};
use crate::zp::{LANES, Lanes, Moduli, Points};

/// The search ends after so many steps in a row without a divisor.
const PATIENCE: usize = 2;
/// The search is quadratic in the degree of M.
const MOST_DEGREE: usize = 2048;
/// A divisor below this fraction of M's degree saves less than it costs.
const LEAST_SHARE: usize = 8;
/// Up to this length of the divisor, long division is faster than dividing values.
const SHORT_DIVISOR: usize = 48;

pub(super) struct Cancellation {
    denominator: Vec<Lanes>,
    /// M made monic.
    monic: Vec<Lanes>,
    points: Points,
    random: fastrand::Rng,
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
            let (mut monic, mut random) = (denominator.clone(), fastrand::Rng::with_seed(0));
            m.scale(&mut monic, m.inverse(*lead));
            let points = Points::new(m, m.random(&mut random), 2);
            Self { denominator: denominator.clone(), monic, points, random, misses: 0 }
        })
    }

    /// Divides the entries by a factor of M, if one is found.
    pub fn divide(&mut self, entries: &mut Vec<Vec<Lanes>>) -> Option<Split> {
        if self.misses == PATIENCE {
            return None;
        }
        self.misses += 1;
        let divisor = self.likely_divisor(entries)?;
        let dividends: Vec<&[Lanes]> = entries.iter().chain([&self.denominator]).map(Vec::as_slice).collect();
        *entries = exact_quotients(&dividends, &divisor, &mut self.points, &mut self.random)?;
        self.misses = 0;
        Some(Split { divisor, rest: entries.pop()? })
    }

    /// The gcd of M and one combination of the entries, if it is large enough and alike in all lanes.
    fn likely_divisor(&mut self, entries: &[Vec<Lanes>]) -> Option<Vec<Lanes>> {
        let (m, mut sum) = (&self.points.moduli, vec![Lanes::ZERO; entries.iter().map(Vec::len).max()?]);
        entries.iter().for_each(|entry| m.add_multiple(&mut sum, m.random(&mut self.random), entry));
        let (_, sum) = div_rem(m, &sum, &self.monic);
        let gcd = |lane: usize| {
            let [a, b] = [&self.denominator, &sum].map(|own| own.iter().map(|c| c.0[lane]).collect());
            m.prime(lane).gcd(a, b)
        };
        let first = Some(gcd(0)).filter(|first| LEAST_SHARE * (first.len() - 1) >= self.monic.len() - 1)?;
        let length = first.len();
        let gcds: Vec<Vec<u32>> = std::iter::once(first).chain((1..LANES).map(gcd)).collect();
        let coefficient = |power: usize| m.encode(Lanes::from_fn(|lane| gcds[lane][power]));
        gcds.iter().all(|gcd| gcd.len() == length).then(|| (0..length).map(coefficient).collect())
    }
}

/// The quotient and the remainder by a monic divisor.
fn div_rem(m: &Moduli, dividend: &[Lanes], divisor: &[Lanes]) -> (Vec<Lanes>, Vec<Lanes>) {
    control::tick(2 * dividend.len() * divisor.len());
    let (mut both, tail): (_, Vec<Lanes>) =
        (dividend.to_vec(), divisor.iter().rev().skip(1).copied().collect());
    m.long_division(&mut both, &tail);
    let remainder = both.drain(..tail.len().min(dividend.len())).collect();
    (both, remainder)
}

/// The quotients of nonzero polynomials by a monic one, unless there is a remainder in any lane.
fn exact_quotients(
    dividends: &[&[Lanes]],
    divisor: &[Lanes],
    points: &mut Points,
    random: &mut fastrand::Rng,
) -> Option<Vec<Vec<Lanes>>> {
    if divisor.len() <= SHORT_DIVISOR {
        let is_exact = |(_, remainder): &(_, Vec<Lanes>)| remainder.iter().all(|&c| c == Lanes::ZERO);
        return dividends
            .iter()
            .map(|own| Some(Some(div_rem(&points.moduli, own, divisor)).filter(is_exact)?.0))
            .collect();
    }
    // q takes the values a/c on a round number of points, no fewer than a has coefficients. If q·c has no more, it is a.
    let round = |length: usize| length.next_multiple_of(length.next_power_of_two().div_ceil(4));
    let (m, count) =
        (points.moduli.clone(), dividends.iter().map(|own| round(own.len())).max()?.max(divisor.len()));
    let _charge = Charge::of::<Lanes>(2 * count * dividends.len());
    let reciprocals = loop {
        points.reserve(count);
        let mut values = points.evaluate(divisor, count);
        m.invert_all(&mut values, m.one);
        if values[0].nonzero() == u8::MAX {
            break values;
        }
        *points = Points::new(&m, m.random(random), count);
    };
    let quotient = |dividend: &&[Lanes]| {
        let own = round(dividend.len());
        let mut values = points.evaluate(dividend, own);
        m.multiply(&mut values, &reciprocals);
        points.interpolate(&mut values);
        trim(&mut values);
        values.shrink_to_fit();
        Some(values).filter(|quotient| quotient.len() + divisor.len() <= own + 1)
    };
    control::parallel_map(dividends, 100 * count * dividends.len(), quotient).into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::zp::Primes;

    #[test]
    fn a_remainder_in_one_lane_is_noticed_and_a_root_among_the_points_is_avoided() {
        let (mut primes, random) = (Primes::new(None), &mut fastrand::Rng::with_seed(1));
        let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
        let product = |a: &[Lanes], b: &[Lanes]| m.convolutions(a.len() + b.len() - 1, &[(a, b)]);
        for degree in [0, 1, 8, 30, 60, 200] {
            let mut polynomial = |length: usize| (0..length).map(|_| m.random(random)).collect::<Vec<_>>();
            let divisor = product(&[polynomial(degree), vec![m.one]].concat(), &[m.negate(m.one), m.one]);
            let quotients = [1, 3, 50, 127].map(&mut polynomial);
            let mut divided = |all: &[Vec<Lanes>]| {
                let all: Vec<_> = all.iter().map(Vec::as_slice).collect();
                exact_quotients(&all, &divisor, &mut Points::new(&m, m.one, 2), random)
            };
            let mut products = quotients.each_ref().map(|own| product(own, &divisor));
            assert_eq!(divided(&products).unwrap(), quotients);
            assert!(divided(&[vec![m.one]]).is_none());
            products[1][0] = m.add(products[1][0], Lanes::from_fn(|lane| u32::from(lane == 5)));
            assert!(divided(&products).is_none());
        }
    }
}

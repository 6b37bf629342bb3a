//! Polynomials in t, and their values at consecutive indices.

use super::numerators::{Numerators, coefficients_of};
use crate::coeff::{Field, RationalFunction};
use crate::control;
use crate::ore::{Ring, RingKind};
use crate::poly::Polynomial;
use crate::{Error, ErrorKind, Result};

/// Indices stay below this in magnitude, so that orders and degrees can be added to them.
const LARGEST_INDEX: i128 = 1 << 62;

/// Refuses indices that are out of range.
pub(super) fn check_indices(start: i64, count: usize) -> Result<()> {
    if i128::from(start) < -LARGEST_INDEX || i128::from(start) + count as i128 > LARGEST_INDEX {
        return Err(Error::new(ErrorKind::SizeLimit, "an index exceeds 2^62"));
    }
    Ok(())
}

/// The q of a ring of q-shifts.
pub(super) fn q_of(ring: &Ring) -> Option<RationalFunction> {
    (ring.kind() == RingKind::QShift).then(|| ring.sigma_coefficients().0)
}

/// Σ cₖ·tᵏ for constants cₖ.
pub(super) fn polynomial_from(field: &Field, coefficients: &[RationalFunction]) -> RationalFunction {
    let (common, numerators) =
        RationalFunction::clear_denominators(field, &coefficients.iter().collect::<Vec<_>>());
    let (mut exponents, mut integers) = (Vec::new(), Vec::new());
    for (power, numerator) in numerators.iter().enumerate().rev() {
        for (monomial, integer) in numerator.terms() {
            exponents.push(power as u32);
            exponents.extend_from_slice(&monomial[1..]);
            integers.push(integer.clone());
        }
    }
    RationalFunction::normalised(
        field,
        Polynomial::from_terms(field.generator_count(), exponents, integers),
        common,
    )
}

/// The polynomials Σᵢ cᵢⱼ·tⁱ for each j, given the polynomials Σⱼ cᵢⱼ·tʲ for each i. There is at least one.
pub(crate) fn transposed(polynomials: &[RationalFunction]) -> Vec<RationalFunction> {
    let (field, lists) =
        (polynomials[0].field(), polynomials.iter().map(coefficients_of).collect::<Vec<_>>());
    let column = |j: usize| {
        let own = lists.iter().map(|list| list.get(j).cloned().unwrap_or_else(|| field.zero()));
        polynomial_from(field, &own.collect::<Vec<_>>())
    };
    (0..lists.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
}

/// The values of a polynomial at n, n + 1, …, or at qⁿ, qⁿ⁺¹, ….
pub(super) struct Values<'a, N: Numerators> {
    ring: &'a N,
    /// The forward differences at the next index; or with a q, the terms of the next value.
    parts: Vec<N::Element>,
    /// With a q, its powers.
    ratios: Option<Vec<N::Element>>,
}

impl<'a, N: Numerators> Values<'a, N> {
    /// At most `count` values from the index `start` on.
    pub fn new(
        ring: &'a N,
        coefficients: &[N::Element],
        q: Option<&RationalFunction>,
        start: i64,
        count: usize,
    ) -> Self {
        if let Some(q) = q {
            return Self::at_powers(ring, coefficients, q, start);
        }
        let value = |offset: usize| {
            let (node, mut sum) = (ring.integer(start + offset as i64), ring.integer(0));
            for coefficient in coefficients.iter().rev() {
                ring.scale(&mut sum, &node);
                ring.add(&mut sum, coefficient);
            }
            sum
        };
        let mut parts: Vec<N::Element> = (0..coefficients.len().min(count)).map(value).collect();
        for done in 1..parts.len() {
            control::tick(parts.len() * (16 + ring.bits(&parts[done]) / 64));
            for k in (done..parts.len()).rev() {
                let (lower, higher) = parts.split_at_mut(k);
                ring.subtract(&mut higher[0], &lower[k - 1]);
            }
        }
        Self { ring, parts, ratios: None }
    }

    fn at_powers(ring: &'a N, coefficients: &[N::Element], q: &RationalFunction, start: i64) -> Self {
        let Ok(exponent) = u32::try_from(start.unsigned_abs()) else {
            control::stop(Error::new(ErrorKind::SizeLimit, "an exponent of q exceeds 2^32 - 1"));
        };
        let first = if start < 0 { q.field().one().quotient(q) } else { q.clone() }.pow(exponent);
        let powers = |base: &RationalFunction| {
            let all = std::iter::successors(Some(q.field().one()), |power| Some(power * base));
            all.take(coefficients.len()).map(|power| ring.constant(&power)).collect::<Vec<_>>()
        };
        let mut parts = powers(&first);
        parts.iter_mut().zip(coefficients).for_each(|(part, coefficient)| ring.scale(part, coefficient));
        Self { ring, parts, ratios: Some(powers(q)) }
    }

    /// The next value.
    pub fn advance(&mut self) -> N::Element {
        let ring = self.ring;
        let Some(mut value) = self.parts.first().cloned() else { return ring.integer(0) };
        control::tick(self.parts.len() * (16 + ring.bits(&value) / 64));
        for k in 1..self.parts.len() {
            let (lower, higher) = self.parts.split_at_mut(k);
            match &self.ratios {
                None => ring.add(&mut lower[k - 1], &higher[0]),
                Some(ratios) => {
                    ring.add(&mut value, &higher[0]);
                    ring.scale(&mut higher[0], &ratios[k]);
                }
            }
        }
        value
    }
}

//! Rational functions as products of powers of coprime factors, whose logarithms are linearly independent.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::point::Point;
use super::span::small;
use crate::Result;
use crate::coeff::{Base, Field, RationalFunction};
use crate::poly::{Integer, integer_gcd, is_negative};

/// Why an algebraic number cannot stand in a base, a radicand or a logarithm.
pub(super) const UNKNOWN_PRODUCTS: &str = "the relations among products of algebraic numbers are not known";

pub(super) struct Products {
    /// Integers above 1 first, and then primitive polynomials.
    pub factors: Vec<RationalFunction>,
    /// How many of the factors are integers.
    pub integers: usize,
    /// For each function, the exponent of each factor.
    pub exponents: Vec<Vec<i64>>,
    /// For each function, whether it is minus that product.
    pub is_negative: Vec<bool>,
}

pub(super) fn involves_algebraic(f: &RationalFunction) -> bool {
    f.field().algebraic().is_some() && f.involves(f.field().free_count())
}

fn coprime_integers(mut pending: Vec<Integer>) -> Vec<Integer> {
    let mut base: Vec<Integer> = Vec::new();
    while let Some(next) = pending.pop() {
        match base.iter().position(|own| !integer_gcd(own, &next).is_one()) {
            Some(place) => {
                let other = base.swap_remove(place);
                let common = integer_gcd(&other, &next);
                pending.extend([other / &common, next / &common, common]);
            }
            None if next.is_one() => {}
            None => base.push(next),
        }
    }
    base.sort();
    base
}

fn multiplicity(factor: &Integer, integer: &Integer) -> i64 {
    let quotients = std::iter::successors(Some(integer.clone()), |rest| Some(rest / factor));
    quotients.take_while(|rest| (rest % factor).is_zero()).count() as i64
}

impl Products {
    /// For nonzero functions that are free of the algebraic number. The factors have positive leading coefficients.
    pub fn new(field: &Field, functions: &[&RationalFunction]) -> Self {
        let parts = || functions.iter().flat_map(|f| [f.numerator(), f.denominator()]);
        let base = Base::new(field, parts().map(|own| Arc::new(own.clone())));
        let contents = parts().map(|own| &base.exponents(own).0);
        let integers = coprime_integers(contents.map(|content| content * content.signum()).collect());
        let places: BTreeSet<usize> = parts().flat_map(|own| base.exponents(own).1.keys().copied()).collect();
        let of_polynomial = |polynomial| {
            let (content, powers) = base.exponents(polynomial);
            let of_integers = integers.iter().map(|factor| multiplicity(factor, content));
            of_integers.chain(places.iter().map(|place| powers.get(place).map_or(0, |&own| own.into())))
        };
        let mut exponents = Vec::new();
        for f in functions {
            let pairs = of_polynomial(f.numerator()).zip(of_polynomial(f.denominator()));
            exponents.push(pairs.map(|(above, below)| above - below).collect());
        }
        let polynomials = places.iter().map(|&place| field.element(base.factor(place).clone()));
        Self {
            factors: integers.iter().map(|own| field.integer(own.clone())).chain(polynomials).collect(),
            integers: integers.len(),
            exponents,
            is_negative: functions.iter().map(|f| is_negative(&base.exponents(f.numerator()).0)).collect(),
        }
    }

    /// The same with factors that are positive at the point, if there is one.
    pub fn oriented(mut self, point: Option<Point>) -> Self {
        for (place, factor) in self.factors.iter_mut().enumerate().skip(self.integers) {
            if point.and_then(|point| point.is_positive(factor)) == Some(false) {
                *factor = -&*factor;
                for (is_negative, exponents) in self.is_negative.iter_mut().zip(&self.exponents) {
                    *is_negative ^= exponents[place] % 2 != 0;
                }
            }
        }
        self
    }

    /// The b and the largest k for which a function's product of factors is bᵏ. That product is not 1.
    pub fn as_power(&self, field: &Field, index: usize) -> Result<(RationalFunction, i64)> {
        let exponents = &self.exponents[index];
        let common = exponents.iter().fold(Integer::ZERO, |common, &own| integer_gcd(&common, &own.into()));
        let (degree, mut base) = (small(&common)?, field.one());
        for (factor, exponent) in self.factors.iter().zip(exponents) {
            base = &base * &factor.signed_pow(exponent / degree)?;
        }
        Ok((base, degree))
    }
}

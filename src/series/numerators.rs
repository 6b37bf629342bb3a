//! Arithmetic on numerators over a common denominator, so that a step of a recurrence needs no gcd of long operands.

use std::ops::Range;

use super::{long_products, table};
use crate::coeff::{Field, RationalFunction};
use crate::control;
use crate::factor::as_integer;
use crate::poly::{Integer, bits, integer_gcd, is_negative, words};
use crate::solutions::Extension;

/// A ring whose fractions are the constants in hand.
pub(super) trait Numerators: Sync {
    type Element: Clone + Send + Sync;

    fn integer(&self, value: i64) -> Self::Element;
    /// A constant. For [`Integers`] it is one.
    fn constant(&self, value: &RationalFunction) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn is_one(&self, a: &Self::Element) -> bool;
    /// About the size.
    fn bits(&self, a: &Self::Element) -> usize;
    fn add(&self, sum: &mut Self::Element, a: &Self::Element);
    fn subtract(&self, sum: &mut Self::Element, a: &Self::Element);
    fn scale(&self, a: &mut Self::Element, factor: &Self::Element);
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element);
    /// A least common denominator of some constants, and their numerators over it.
    fn cleared(&self, constants: &[RationalFunction]) -> (Self::Element, Vec<Self::Element>);
    /// Puts numerators over a nonzero divisor into lowest terms, and returns what is left of the divisor.
    fn cancel(&self, numerators: &mut [Self::Element], divisor: &Self::Element) -> Self::Element;
    /// The quotient by a denominator as `cancel` leaves them, each of whose prime factors divides `primes`.
    fn fraction(
        &self,
        top: Self::Element,
        bottom: &Self::Element,
        primes: &Self::Element,
    ) -> RationalFunction;
    /// Brings the prime factors of `factor` into `primes`, if `fraction` has a use for them.
    fn note_primes(&self, _primes: &mut Self::Element, _factor: &Self::Element) {}

    /// The product of two matrices, if there is a faster way than entry by entry.
    fn long_product(
        &self,
        _a: &[Vec<Self::Element>],
        _b: &[Vec<Self::Element>],
    ) -> Option<Vec<Vec<Self::Element>>> {
        None
    }

    /// The values of each polynomial at some consecutive indices, if there is a faster way than by differences.
    fn table(&self, _dense: &[Vec<Self::Element>], _indices: Range<i64>) -> Option<Vec<Vec<Self::Element>>> {
        None
    }

    /// The coefficients, constant first, of polynomials in t that are all multiplied by one constant.
    fn dense(&self, polynomials: &[RationalFunction]) -> Vec<Vec<Self::Element>> {
        let lists: Vec<_> = polynomials.iter().map(coefficients_of).collect();
        let mut all = self.cleared(&lists.concat()).1.into_iter();
        lists.iter().map(|list| all.by_ref().take(list.len()).collect()).collect()
    }
}

/// The coefficients of a polynomial in t, constant first.
pub(super) fn coefficients_of(polynomial: &RationalFunction) -> Vec<RationalFunction> {
    let (field, length) =
        (polynomial.field(), if polynomial.is_zero() { 0 } else { polynomial.degree() + 1 });
    control::require(length * size_of::<RationalFunction>());
    let mut all = vec![field.zero(); length];
    for (power, slice) in polynomial.numerator().slices(0) {
        all[power as usize] = RationalFunction::normalised(field, slice, polynomial.denominator().clone());
    }
    all
}

/// Whether [`Integers`] serve: no generator but t occurs, and there is no q, or one whose powers from `start` on are integers.
pub(super) fn integers_serve<'a>(
    mut functions: impl Iterator<Item = &'a RationalFunction>,
    q: Option<&RationalFunction>,
    start: i64,
) -> bool {
    q.is_none_or(|q| as_integer(q).is_some() && start >= 0)
        && functions.all(|f| (1..f.field().generator_count()).all(|generator| !f.involves(generator)))
}

/// The integers, for the rational numbers of a field.
pub(super) struct Integers<'a>(pub &'a Field);

impl Numerators for Integers<'_> {
    type Element = Integer;

    fn integer(&self, value: i64) -> Integer {
        value.into()
    }

    fn constant(&self, value: &RationalFunction) -> Integer {
        as_integer(value).expect("only integers are taken as such")
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Integer) -> bool {
        a.is_one()
    }

    fn bits(&self, a: &Integer) -> usize {
        bits(a)
    }

    fn add(&self, sum: &mut Integer, a: &Integer) {
        *sum += a;
    }

    fn subtract(&self, sum: &mut Integer, a: &Integer) {
        *sum -= a;
    }

    fn scale(&self, a: &mut Integer, factor: &Integer) {
        control::tick(words(a).len() * words(factor).len() + 16);
        *a *= factor;
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        control::tick(words(a).len() * words(b).len() + 16);
        if sum.is_zero() { *sum = a * b } else { *sum += a * b }
    }

    fn cleared(&self, constants: &[RationalFunction]) -> (Integer, Vec<Integer>) {
        let mut common = Integer::ONE;
        // Later terms tend to have multiples of the earlier denominators.
        for constant in constants.iter().rev() {
            let own = &constant.denominator().coefficients()[0];
            let missing = self.cancel(&mut [common.clone()], own);
            self.scale(&mut common, &missing);
        }
        control::require(constants.len().saturating_mul(bits(&common) / 8));
        let numerator = |constant: &RationalFunction| {
            let mut top = constant.numerator().coefficients().first().cloned().unwrap_or_default();
            self.scale(&mut top, &(&common / &constant.denominator().coefficients()[0]));
            top
        };
        let numerators = constants.iter().map(numerator).collect();
        (common, numerators)
    }

    fn cancel(&self, numerators: &mut [Integer], divisor: &Integer) -> Integer {
        if divisor.is_one() {
            return Integer::ONE;
        }
        // With a = q·divisor + r, only the short remainders enter the gcd.
        let divided = long_products::div_rem(numerators, divisor);
        let remainders =
            divided.iter().map(|(_, remainder)| remainder).filter(|remainder| !remainder.is_zero());
        let mut common =
            remainders.fold(divisor.clone(), |common, remainder| integer_gcd(&common, remainder));
        if is_negative(&common) != is_negative(divisor) {
            common = -common;
        }
        let rest = divisor / &common;
        for (numerator, (quotient, remainder)) in numerators.iter_mut().zip(divided) {
            *numerator = quotient;
            if !rest.is_one() {
                self.scale(numerator, &rest);
                *numerator += remainder / &common;
            }
        }
        rest
    }

    fn fraction(&self, mut top: Integer, bottom: &Integer, primes: &Integer) -> RationalFunction {
        if top.is_zero() {
            return self.0.zero();
        }
        let (mut bottom, mut suspects) = (bottom.clone(), primes.clone());
        loop {
            let common = integer_gcd(&integer_gcd(&suspects, &top), &bottom);
            if common.is_one() {
                return self.0.coprime_fraction(top, bottom);
            }
            (top, bottom) = (top / &common, bottom / &common);
            suspects = &common * &common;
        }
    }

    fn note_primes(&self, primes: &mut Integer, factor: &Integer) {
        let (mut new, mut known) = (factor.clone(), integer_gcd(primes, factor));
        while !known.is_one() {
            new /= &known;
            known = integer_gcd(&new, &(&known * &known));
        }
        *primes *= new;
    }

    fn long_product(&self, a: &[Vec<Integer>], b: &[Vec<Integer>]) -> Option<Vec<Vec<Integer>>> {
        long_products::matrix_product(a, b)
    }

    fn table(&self, dense: &[Vec<Integer>], indices: Range<i64>) -> Option<Vec<Vec<Integer>>> {
        table::values_modulo_primes(dense, indices)
    }
}

/// Polynomials in the parameters, for any constants. Roots of an extension are reduced when `cancel` is called.
pub(super) struct Fractions<'a> {
    field: &'a Field,
    extension: Option<&'a Extension>,
}

impl<'a> Fractions<'a> {
    pub fn over(field: &'a Field) -> Self {
        Self { field, extension: None }
    }

    pub fn in_extension(extension: &'a Extension) -> Self {
        Self { field: extension.field(), extension: Some(extension) }
    }
}

impl Numerators for Fractions<'_> {
    type Element = RationalFunction;

    fn integer(&self, value: i64) -> RationalFunction {
        self.field.integer(value)
    }

    fn constant(&self, value: &RationalFunction) -> RationalFunction {
        value.clone()
    }

    fn is_zero(&self, a: &RationalFunction) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &RationalFunction) -> bool {
        a.is_one()
    }

    fn bits(&self, a: &RationalFunction) -> usize {
        a.numerator().coefficients().iter().map(bits).sum()
    }

    fn add(&self, sum: &mut RationalFunction, a: &RationalFunction) {
        *sum = &*sum + a;
    }

    fn subtract(&self, sum: &mut RationalFunction, a: &RationalFunction) {
        *sum = &*sum - a;
    }

    fn scale(&self, a: &mut RationalFunction, factor: &RationalFunction) {
        *a = &*a * factor;
    }

    fn add_product(&self, sum: &mut RationalFunction, a: &RationalFunction, b: &RationalFunction) {
        *sum = &*sum + &(a * b);
    }

    fn cleared(&self, constants: &[RationalFunction]) -> (RationalFunction, Vec<RationalFunction>) {
        let (common, numerators) =
            RationalFunction::clear_denominators(self.field, &constants.iter().collect::<Vec<_>>());
        (self.field.element(common), numerators.into_iter().map(|top| self.field.element(top)).collect())
    }

    fn cancel(&self, numerators: &mut [RationalFunction], divisor: &RationalFunction) -> RationalFunction {
        let quotients: Vec<RationalFunction> = match self.extension {
            Some(extension) => {
                let inverse = extension.inverse(divisor);
                numerators.iter().map(|top| extension.product(&extension.reduce(top), &inverse)).collect()
            }
            None => numerators.iter().map(|top| top.quotient(divisor)).collect(),
        };
        let (rest, cleared) = self.cleared(&quotients);
        numerators.clone_from_slice(&cleared);
        rest
    }

    fn fraction(
        &self,
        top: RationalFunction,
        bottom: &RationalFunction,
        _: &RationalFunction,
    ) -> RationalFunction {
        top.quotient(bottom)
    }
}

//! Known factors that hold a quadratic algebraic number, such as i.
//!
//! They divide a polynomial only modulo the minimal polynomial. With its conjugate a factor has a norm that is free
//! of the number, and that divides as any polynomial does.

use crate::coeff::{self, Field, RationalFunction, exact_quotient};
use crate::poly::{Integer, Polynomial};

/// Whether the field has an algebraic integer of degree 2.
pub(super) fn is_quadratic(field: &Field) -> bool {
    matches!(field.algebraic(), Some((_, [_, _, lead])) if lead.is_one())
}

pub(super) fn is_irrational(polynomial: &Polynomial) -> bool {
    polynomial.degree(polynomial.variable_count() - 1) > 0
}

/// For a factor g: g·conjugate = content·norm, where the norm is primitive and the content positive.
pub(super) struct Norm {
    conjugate: Polynomial,
    norm: Polynomial,
    pub content: Integer,
}

impl Norm {
    pub fn new(field: &Field, factor: &Polynomial) -> Self {
        let (_, minimal) = field.algebraic().expect("the field is quadratic");
        let (count, last) = (field.generator_count(), field.free_count());
        let other_root = coeff::univariate(count, &[-&minimal[1], Integer::NEG_ONE]);
        let conjugate =
            factor.substitute(last, &other_root, &Polynomial::constant(count, 1), factor.degree(last));
        let (content, norm) = field.reduced(factor * &conjugate).primitive();
        Self { conjugate: conjugate.scale(&content.signum()), norm, content: &content * content.signum() }
    }

    /// The content times the quotient by the factor, if there is no remainder.
    pub fn divide(&self, field: &Field, dividend: &Polynomial) -> Option<Polynomial> {
        exact_quotient(&field.reduced(coeff::product(dividend, &self.conjugate)), &self.norm)
    }
}

/// The primitive multiple by a number whose leading coefficient is a positive integer.
fn normal_associate(f: &RationalFunction) -> Polynomial {
    f.field().one().quotient(&f.without_denominator()).denominator().clone().primitive().1
}

/// Polynomials that are coprime over the number field, and of which these are products up to numbers.
/// Those that are free of the number must be coprime already.
pub(super) fn coprime_base<'a>(field: &Field, all: impl Iterator<Item = &'a Polynomial>) -> Vec<Polynomial> {
    let element = |polynomial: &Polynomial| field.element(polynomial.clone());
    let free_degrees = |polynomial: &Polynomial| polynomial.degrees()[..field.free_count()].to_vec();
    let (mut pending, mut base) = (Vec::from_iter(all.map(element)), Vec::new());
    while let Some(new) = pending.pop().as_ref().map(normal_associate) {
        if new.is_constant() {
            continue;
        }
        let cancelled = |(place, old): (usize, &Polynomial)| {
            let ratio = element(&new).quotient(&element(old));
            (free_degrees(ratio.denominator()) != free_degrees(old)).then_some((place, ratio))
        };
        let mut suspects =
            base.iter().enumerate().filter(|(_, old)| is_irrational(old) || is_irrational(&new));
        let Some((place, ratio)) = suspects.find_map(cancelled) else {
            base.push(new);
            continue;
        };
        let cofactor = element(ratio.denominator());
        pending.extend([element(&base.swap_remove(place)).quotient(&cofactor), cofactor, ratio]);
    }
    base
}

/// The exponent of each member of the base in a product of them, and the number that is left.
pub(super) fn over_base(
    field: &Field,
    base: &[Polynomial],
    product: &Polynomial,
) -> (Vec<i32>, RationalFunction) {
    let mut exponents = vec![0; base.len()];
    if let Some(place) = base.iter().position(|factor| factor == product) {
        exponents[place] = 1;
        return (exponents, field.one());
    }
    let mut rest = field.element(product.clone());
    for (exponent, factor) in exponents.iter_mut().zip(base) {
        let factor = field.element(factor.clone());
        while let Some(quotient) = Some(rest.quotient(&factor)).filter(|f| f.denominator().is_constant()) {
            (rest, *exponent) = (quotient, *exponent + 1);
        }
    }
    (exponents, rest)
}

//! Derivatives and substitutions in a field whose generators include functions of t.

use super::field::Field;
use super::function::RationalFunction;
use super::multimodular::{product, sum_of_products};
use crate::poly::Polynomial;
use crate::{Error, control};

/// The partial derivative by one generator.
fn partial(polynomial: &Polynomial, generator: usize) -> Polynomial {
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (monomial, coefficient) in polynomial.terms().filter(|(monomial, _)| monomial[generator] > 0) {
        exponents.extend(monomial.iter().enumerate().map(|(v, &power)| power - u32::from(v == generator)));
        coefficients.push(coefficient * monomial[generator]);
    }
    Polynomial::from_sorted(polynomial.variable_count(), exponents, coefficients)
}

/// A generator, its image, and the power of the image's denominator that clears a fraction.
type Replacement<'a> = (usize, &'a RationalFunction, u32);

fn replaced(polynomial: &Polynomial, replacements: &[Replacement], field: &Field) -> Polynomial {
    let count = field.generator_count();
    let Some((&(generator, image, degree), rest)) = replacements.split_first() else {
        return Polynomial::constant(count, polynomial.coefficients().first().cloned().unwrap_or_default());
    };
    let mut sum = Polynomial::zero(count);
    for (power, slice) in polynomial.slices(generator) {
        let factor = product(&image.numerator().pow(power), &image.denominator().pow(degree - power));
        sum = &sum + &product(&factor, &replaced(&slice, rest, field));
    }
    sum
}

impl RationalFunction {
    /// The value in `field` with an image in place of each generator. No denominator may become 0.
    pub(crate) fn mapped(&self, field: &Field, image: impl Fn(usize) -> Self) -> Self {
        let images: Vec<_> =
            self.generators().into_iter().map(|generator| (generator, image(generator))).collect();
        let degree = |generator| self.numerator().degree(generator).max(self.denominator().degree(generator));
        let replacements: Vec<_> = images.iter().map(|(own, image)| (*own, image, degree(*own))).collect();
        let [top, bottom] =
            [self.numerator(), self.denominator()].map(|own| replaced(own, &replacements, field));
        Self::normalised(field, top, bottom)
    }

    /// The derivative by t in a field with functions.
    pub(super) fn total_derivative(&self) -> Self {
        let field = self.field();
        let functions = field.functions().expect("the field has functions");
        let mut slopes = vec![(0, field.one())];
        for generator in self.generators().into_iter().filter(|&own| field.is_function_of_variable(own)) {
            let Some([top, bottom]) = functions.derivatives[generator - functions.first].clone() else {
                control::stop(Error::beyond_functions("derivative", &field.names()[generator]))
            };
            slopes.push((generator, Self::from_canonical(field, top.into(), bottom.into())));
        }
        // Over a common denominator c of the slopes, c·d/dt takes polynomials to polynomials.
        let (common, weights) =
            Self::clear_denominators(field, &slopes.iter().map(|(_, own)| own).collect::<Vec<_>>());
        let derived = |polynomial: &Polynomial| {
            let partials: Vec<_> =
                slopes.iter().map(|&(generator, _)| partial(polynomial, generator)).collect();
            let pairs = partials.iter().zip(&weights).filter(|(a, b)| !a.is_zero() && !b.is_zero());
            match pairs.map(<[_; 2]>::from).collect::<Vec<_>>()[..] {
                [] => Polynomial::zero(field.generator_count()),
                [[a, b]] => product(a, b),
                ref pairs => sum_of_products(pairs),
            }
        };
        let (top, bottom) = (self.numerator(), self.denominator());
        // With c·b′/b = p/q in lowest terms, (a/b)′ = (c·a′·q − a·p)/(c·b·q).
        let [_, p, q] = super::gcd(field, derived(bottom).into(), self.shared_denominator().clone());
        let numerator = &product(&derived(top), &q) - &product(top, &p);
        Self::normalised(field, numerator, product(&product(&common, &q), bottom))
    }
}

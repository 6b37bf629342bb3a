//! The multiple of an operator that has neither denominators nor a common factor.

use super::Operator;
use crate::coeff::{self, HalfAngle, RationalFunction};
use crate::control;
use crate::poly::{Integer, Polynomial, integer_gcd};

impl Operator {
    /// The left multiple whose coefficients are coprime polynomials, with a positive leading term.
    #[must_use]
    pub fn primitive(&self) -> Self {
        let (monic, field) = (self.monic(), self.ring().field());
        let angles = field.functions().map_or(&[][..], |functions| &functions.half_angles);
        if !angles.is_empty() && !self.is_zero() {
            return monic.over_circles(angles).with_coprime_integers();
        }
        let (_, numerators) =
            RationalFunction::clear_denominators(field, &monic.coefficients().iter().collect::<Vec<_>>());
        Self::from_coefficients(self.ring(), numerators.into_iter().map(|p| field.element(p)).collect())
    }

    fn work(&self) -> usize {
        8 * self.coefficients().iter().map(RationalFunction::bytes).sum::<usize>()
    }

    /// The least multiple of a monic operator whose coefficients are polynomials in the sines and cosines.
    fn over_circles(&self, angles: &[HalfAngle]) -> Self {
        let (field, coefficients) = (self.ring().field(), self.coefficients());
        let variables = field.generator_count();
        let reciprocals: Vec<_> = coefficients.iter().map(RationalFunction::without_numerator).collect();
        let (lead, cofactors) =
            RationalFunction::clear_denominators(field, &reciprocals.iter().collect::<Vec<_>>());
        // Polynomials in a tangent become polynomials in the sine and the cosine over a power of its norm.
        let [mut above, mut below] = [(); 2].map(|()| Polynomial::constant(variables, 1));
        for angle in angles {
            let nonzero = coefficients.iter().zip(&cofactors).filter(|(c, _)| !c.is_zero());
            let degrees = nonzero
                .map(|(c, cofactor)| c.numerator().degree(angle.tangent) + cofactor.degree(angle.tangent));
            let degree = degrees.max().unwrap_or(0);
            above = &above * &angle.evening_factor(&lead, degree);
            below = &below * &angle.norm(variables).pow(degree.div_ceil(2));
        }
        let multiple = |(c, cofactor): (&RationalFunction, &Polynomial)| {
            let small = RationalFunction::normalised(field, coeff::product(cofactor, &above), below.clone());
            &c.without_denominator() * &small
        };
        let multiples = control::parallel_map(coefficients.iter().zip(&cofactors), self.work(), multiple);
        Self::from_coefficients(self.ring(), multiples)
    }

    /// The multiple by a number that is written with coprime integers and a positive leading term.
    fn with_coprime_integers(&self) -> Self {
        let (field, lead) = (self.ring().field(), self.leading_coefficient().expect("the operator is not 0"));
        let functions = field.functions().expect("the field has angles");
        let nonzero: Vec<_> = self.coefficients().iter().filter(|c| !c.is_zero()).collect();
        let contents = control::parallel_map(nonzero, self.work(), |c| {
            functions.written_content([c.numerator(), c.denominator()])
        });
        let (mut above, mut below) = (Integer::ZERO, Integer::ONE);
        for [top, bottom] in &contents {
            above = integer_gcd(&above, top);
            below = bottom / integer_gcd(&below, bottom) * below;
        }
        let sign = lead.written()[0].coefficients()[0].signum();
        self.scaled(&field.integer(below * sign).quotient(&field.integer(above)))
    }
}

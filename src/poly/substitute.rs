//! Substitution of a fraction for one variable.

use super::integer::CALL_WORK;
use super::{Integer, Polynomial, bits, words};
use crate::control::{self, Charge};

impl Polynomial {
    /// `denominator^degree` times the value at `variable = numerator/denominator`.
    pub(crate) fn substitute(
        &self,
        variable: usize,
        numerator: &Self,
        denominator: &Self,
        degree: u32,
    ) -> Self {
        if self.variables == 1
            && numerator.degree(0) == 1
            && denominator.is_constant()
            && numerator.term_count() == 2
        {
            return self.at_linear(&numerator.coefficients, &denominator.coefficients[0], degree as usize);
        }
        let (mut sum, mut scale) = (Self::zero(self.variables), Self::constant(self.variables, 1));
        let mut previous = degree;
        for (power, slice) in self.slices(variable) {
            if !denominator.is_one() {
                scale = &scale * &denominator.pow(previous - power);
            }
            sum = &(&sum * &numerator.pow(previous - power)) + &(&slice * &scale);
            previous = power;
        }
        &sum * &numerator.pow(previous)
    }

    /// The same for (a·t + b)/κ in the only variable, by a Taylor shift in place.
    fn at_linear(&self, a_and_b: &[Integer], kappa: &Integer, degree: usize) -> Self {
        let (a, b, top) = (&a_and_b[0], &a_and_b[1], self.degree(0) as usize);
        let growth = degree.saturating_mul(1 + bits(a).max(bits(b)).max(bits(kappa)));
        let _charge = Charge::new((top + 1).saturating_mul(32 + (self.bits() + growth) / 8));
        let mut dense = vec![Integer::ZERO; top + 1];
        for (exponents, coefficient) in self.terms() {
            dense[exponents[0] as usize] = coefficient * kappa.pow(degree - exponents[0] as usize);
        }
        for done in 0..top {
            for k in (done..top).rev() {
                let (low, high) = dense.split_at_mut(k + 1);
                control::tick(CALL_WORK + words(&high[0]).len() * words(b).len());
                if b.is_one() { low[k] += &high[0] } else { low[k] += &high[0] * b }
            }
        }
        let powers = std::iter::successors(Some(Integer::ONE), |power| Some(power * a));
        let coefficients: Vec<Integer> = dense.into_iter().zip(powers).map(|(c, power)| c * power).collect();
        Self::from_terms(1, (0..=top as u32).collect(), coefficients)
    }
}

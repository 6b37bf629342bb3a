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
        let is_in_first = |(monomial, _): (&[u32], _)| monomial[1..].iter().all(|&exponent| exponent == 0);
        let is_linear =
            numerator.term_count() == 2 && numerator.degree(0) == 1 && numerator.terms().all(is_in_first);
        if variable == 0 && is_linear && denominator.is_constant() {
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

    /// The same for (a·t + b)/κ in the first variable, with integers a, b and κ.
    fn at_linear(&self, a_and_b: &[Integer], kappa: &Integer, degree: usize) -> Self {
        let (a, b) = (&a_and_b[0], &a_and_b[1]);
        let growth = degree.saturating_mul(1 + bits(a).max(bits(b)).max(bits(kappa)));
        let term_bytes = 32 + 4 * self.variables + (self.bits() + growth) / 8;
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|(monomial, _)| &monomial[1..]);
        let (mut exponents, mut coefficients, mut charge) = (Vec::new(), Vec::new(), Charge::default());
        for alike in terms.chunk_by(|x, y| x.0[1..] == y.0[1..]) {
            let (start, top) = (coefficients.len(), alike[0].0[0]);
            charge.grow((top as usize + 1).saturating_mul(term_bytes));
            coefficients.resize(start + top as usize + 1, Integer::ZERO);
            let dense = &mut coefficients[start..];
            for &(monomial, coefficient) in alike {
                let power = monomial[0] as usize;
                dense[power] = if kappa.is_one() {
                    coefficient.clone()
                } else {
                    coefficient * kappa.pow(degree - power)
                };
            }
            shift(dense, b);
            if !a.is_one() {
                let powers = std::iter::successors(Some(Integer::ONE), |power| Some(power * a));
                dense.iter_mut().zip(powers).for_each(|(c, power)| *c *= power);
            }
            for power in 0..=top {
                exponents.push(power);
                exponents.extend_from_slice(&alike[0].0[1..]);
            }
        }
        Self::from_terms(self.variables, exponents, coefficients)
    }
}

/// The Taylor shift by `offset` in place, constant term first.
fn shift(dense: &mut [Integer], offset: &Integer) {
    let top = dense.len() - 1;
    for done in 0..top {
        for k in (done..top).rev() {
            let (low, high) = dense.split_at_mut(k + 1);
            control::tick(CALL_WORK + words(&high[0]).len() * words(offset).len());
            if offset.is_one() { low[k] += &high[0] } else { low[k] += &high[0] * offset }
        }
    }
}

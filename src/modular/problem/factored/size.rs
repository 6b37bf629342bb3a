//! Degrees and norms of polynomials, and the bounds that they give for products and sums.

use std::sync::Arc;

use crate::control;
use crate::poly::{self, Polynomial};

/// log₂(2ᵃ + 2ᵇ).
pub(crate) fn log_sum(a: f64, b: f64) -> f64 {
    if a.min(b) == f64::NEG_INFINITY {
        a.max(b)
    } else {
        a.max(b) + (-(a - b).abs()).exp2().ln_1p() / std::f64::consts::LN_2
    }
}

/// The bits that hold an integer whose logarithm was computed to be this, with a wide margin for rounding.
pub(crate) fn bits_above(logarithm: f64) -> usize {
    (logarithm * (1.0 + 1e-6) + 2.0) as usize
}

#[derive(Clone, Debug)]
pub(crate) struct Size {
    /// The degree in each variable, the total degree in all variables but each, and the total degree.
    degrees: Vec<i64>,
    /// Of the sum of the magnitudes of the coefficients.
    pub log_norm: f64,
}

impl Size {
    fn of(polynomial: &Polynomial) -> Self {
        let (count, longest) = (polynomial.variable_count(), polynomial.longest());
        control::tick(polynomial.term_count() * (8 + 2 * count));
        let (mut without_each, mut highest, mut norm) = (vec![0; count], 0, 0.0);
        for (exponents, coefficient) in polynomial.terms() {
            let total = exponents.iter().map(|&e| i64::from(e)).sum::<i64>();
            without_each
                .iter_mut()
                .zip(exponents)
                .for_each(|(most, &e)| *most = (total - i64::from(e)).max(*most));
            highest = total.max(highest);
            // In units of the top word of the longest coefficient. What lies two words below is lost in rounding.
            let word = |below: usize| {
                longest
                    .checked_sub(below)
                    .and_then(|i| poly::words(coefficient).get(i))
                    .map_or(0.0, |&w| w as f64)
            };
            norm += word(1) + word(2) / 2f64.powi(64);
        }
        let degrees =
            polynomial.degrees().into_iter().map(i64::from).chain(without_each).chain([highest]).collect();
        Self { degrees, log_norm: norm.log2() + 64.0 * longest.saturating_sub(1) as f64 }
    }

    pub fn degree(&self, variable: usize) -> i64 {
        self.degrees[variable]
    }

    pub fn total_degree(&self) -> i64 {
        self.degrees[self.degrees.len() - 1]
    }

    /// The coefficients in one variable.
    pub fn length(&self, variable: usize) -> usize {
        (self.degrees[variable] + 1).max(0) as usize
    }

    /// How many monomials the degree in each variable allows, or the total degree if that allows fewer.
    pub fn monomial_count(&self) -> f64 {
        let degrees = self.degrees[..self.degrees.len() / 2].iter().filter(|&&degree| degree > 0);
        let (mut in_box, mut in_simplex) = (1.0, 1.0);
        for (count, &degree) in (1..).zip(degrees) {
            in_box *= (degree + 1) as f64;
            in_simplex *= (self.total_degree() + count) as f64 / count as f64;
        }
        f64::min(in_box, in_simplex)
    }

    /// How many powers of the first variable can go with these exponents of the others.
    pub fn length_beside(&self, exponents: &[(usize, usize)]) -> usize {
        let (count, total) = (self.degrees.len() / 2, exponents.iter().map(|&(_, e)| e as i64).sum::<i64>());
        let mut most = self.degrees[0].min(self.total_degree() - total);
        for &(v, exponent) in exponents {
            most = most.min(self.degrees[count + v] - total + exponent as i64);
            if exponent as i64 > self.degrees[v] || total > self.degrees[count] {
                return 0;
            }
        }
        (most + 1).max(0) as usize
    }

    /// Becomes the bound for the product with a power. After an exact division only the degrees are bounds.
    pub fn multiply(&mut self, other: &Self, exponent: i32) {
        self.degrees.iter_mut().zip(&other.degrees).for_each(|(a, b)| *a += b * i64::from(exponent));
        self.log_norm += other.log_norm * f64::from(exponent.max(0));
    }

    /// Becomes the bound for the derivative by the first variable, which must occur.
    pub fn differentiate(&mut self) {
        self.log_norm += (self.degrees[0] as f64).log2();
        self.degrees[0] -= 1;
    }

    /// The bound for a sum.
    pub fn plus(mut self, other: Self) -> Self {
        self.degrees.iter_mut().zip(other.degrees).for_each(|(a, b)| *a = b.max(*a));
        self.log_norm = log_sum(self.log_norm, other.log_norm);
        self
    }
}

/// A nonzero polynomial with its size.
#[derive(Debug)]
pub(crate) struct Measured {
    pub polynomial: Polynomial,
    pub size: Size,
}

impl Measured {
    /// The first variable that occurs; `None` for an integer.
    pub fn main_variable(&self) -> Option<usize> {
        (0..self.polynomial.variable_count()).find(|&v| self.size.degree(v) > 0)
    }
}

pub(crate) type Operand = Arc<Measured>;

pub(crate) fn measured(polynomial: Polynomial) -> Operand {
    assert!(!polynomial.is_zero(), "zero has no size");
    Arc::new(Measured { size: Size::of(&polynomial), polynomial })
}

//! Functions of t as generators of a field: their derivatives, and the relations that reduce polynomials in them.

use std::any::Any;
use std::sync::Arc;

use super::multimodular::product;
use crate::poly::{Integer, Polynomial, integer_gcd};

/// A numerator and a denominator.
pub(crate) type Fraction = [Polynomial; 2];

/// The generators between the parameters and the algebraic number.
#[derive(Debug)]
pub(crate) struct Functions {
    /// The index of the first.
    pub first: usize,
    /// For each, whether it depends on t.
    pub varies: Vec<bool>,
    /// For each, its derivative if the field holds that.
    pub derivatives: Vec<Option<Fraction>>,
    /// The square roots by their indices, each with its square, which is free of functions.
    pub squares: Vec<(usize, Fraction)>,
    pub half_angles: Vec<HalfAngle>,
    /// What the generators stand for. Arithmetic does not need it, so it is kept for the layer that made them.
    pub catalogue: Arc<dyn Any + Send + Sync>,
}

/// τ = tan(w/2), in which sin w and cos w are rational, so that no relation is left between them.
///
/// The two generators after τ are sin w and cos w. Elements are written in them, but never held in them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfAngle {
    pub tangent: usize,
    /// Whether these are tanh, sinh and cosh.
    pub is_hyperbolic: bool,
}

fn degree(pair: &Fraction, variable: usize) -> u32 {
    pair[0].degree(variable).max(pair[1].degree(variable))
}

/// Σ cₖ·image(k) for the polynomial Σ cₖ·xᵏ in one of its variables.
fn with_powers(polynomial: &Polynomial, variable: usize, image: impl Fn(u32) -> Polynomial) -> Polynomial {
    let zero = Polynomial::zero(polynomial.variable_count());
    polynomial
        .slices(variable)
        .iter()
        .fold(zero, |sum, (power, slice)| &sum + &product(slice, &image(*power)))
}

/// The same fraction with top/bottom in place of the square of a variable.
fn without_square(pair: Fraction, variable: usize, [top, bottom]: &Fraction) -> Fraction {
    let most = degree(&pair, variable) / 2;
    if most == 0 {
        return pair;
    }
    let image = |power: u32| {
        let odd = Polynomial::monomial(top.variable_count(), variable, power % 2);
        &(&top.pow(power / 2) * &bottom.pow(most - power / 2)) * &odd
    };
    pair.map(|own| with_powers(&own, variable, image))
}

impl HalfAngle {
    /// −1 if hyperbolic, and else 1: cos² + ε·sin² = 1.
    fn sign(self) -> Integer {
        if self.is_hyperbolic { Integer::NEG_ONE } else { Integer::ONE }
    }

    /// 1 + ε·τ², the denominator of the sine and the cosine.
    pub fn norm(self, variables: usize) -> Polynomial {
        &Polynomial::constant(variables, 1)
            + &Polynomial::monomial(variables, self.tangent, 2).scale(&self.sign())
    }

    fn in_tangent(self, mut pair: Fraction) -> Fraction {
        let variables = pair[0].variable_count();
        let (two, norm) = (Polynomial::constant(variables, 2), self.norm(variables));
        let sine = &two * &Polynomial::monomial(variables, self.tangent, 1);
        for (variable, top) in [(self.tangent + 1, sine), (self.tangent + 2, &two - &norm)] {
            let most = degree(&pair, variable);
            if most > 0 {
                pair = pair.map(|own| own.substitute(variable, &top, &norm, most));
            }
        }
        pair
    }

    /// Divides both parts by (1 + ε·τ²)ᵐ, for 1, τ and ε·τ² over that norm are (1 + cos)/2, sin/2 and (1 − cos)/2.
    /// The result is linear in the sine, or else in the cosine if that is shorter.
    fn in_sine_and_cosine(self, pair: Fraction) -> Fraction {
        let (variables, most) = (pair[0].variable_count(), degree(&pair, self.tangent).div_ceil(2));
        if most == 0 {
            return pair;
        }
        let one = Polynomial::constant(variables, 1);
        let [sine, cosine] = [1, 2].map(|offset| Polynomial::monomial(variables, self.tangent + offset, 1));
        let (sum, difference) = (&one + &cosine, (&one - &cosine).scale(&self.sign()));
        let image = |power: u32| {
            let even = &difference.pow(power / 2) * &sum.pow(most - power.div_ceil(2));
            &even * &sine.pow(power % 2)
        };
        let first = pair.map(|own| with_powers(&own, self.tangent, image));
        let square = [&one - &sine.pow(2).scale(&self.sign()), one];
        let second = without_square(first.clone(), self.tangent + 2, &square);
        let length = |pair: &Fraction| pair[0].term_count() + pair[1].term_count();
        if length(&second) < length(&first) { second } else { first }
    }
}

impl Functions {
    /// Whether a polynomial in the generators may need [`reduce`](Self::reduce).
    pub fn have_relations(&self) -> bool {
        !self.squares.is_empty() || !self.half_angles.is_empty()
    }

    /// Whether this fraction does.
    pub fn would_reduce(&self, [top, bottom]: [&Polynomial; 2]) -> bool {
        let mut written = self.half_angles.iter().flat_map(|angle| [angle.tangent + 1, angle.tangent + 2]);
        written.any(|own| top.degree(own) + bottom.degree(own) > 0)
            || self.squares.iter().any(|&(root, _)| top.degree(root) > 1 || bottom.degree(root) > 0)
    }

    /// The same fraction without sines and cosines, linear in each root above and free of roots below.
    pub fn reduce(&self, pair: Fraction) -> Fraction {
        let lowered =
            |pair| self.squares.iter().fold(pair, |pair, (root, square)| without_square(pair, *root, square));
        let mut pair = lowered(self.half_angles.iter().fold(pair, |pair, angle| angle.in_tangent(pair)));
        for &(root, _) in &self.squares {
            if pair[1].degree(root) > 0 {
                let signed = |power| {
                    let monomial = Polynomial::monomial(pair[1].variable_count(), root, power);
                    if power == 1 { -&monomial } else { monomial }
                };
                let conjugate = with_powers(&pair[1], root, signed);
                pair = lowered(pair.map(|own| product(&own, &conjugate)));
            }
        }
        pair
    }

    /// The same fraction in sines and cosines, if it holds the tangent of a half angle.
    pub fn written(&self, pair: [&Polynomial; 2]) -> Option<Fraction> {
        let occurs = |angle: &&HalfAngle| pair.iter().any(|own| own.degree(angle.tangent) > 0);
        let mut angles = self.half_angles.iter().filter(occurs).peekable();
        angles.peek()?;
        let pair = angles.fold(pair.map(Polynomial::clone), |pair, angle| angle.in_sine_and_cosine(pair));
        let [top, bottom] = pair.each_ref().map(|own| own.content_with(Integer::ZERO));
        let content = integer_gcd(&top, &bottom) * pair[1].coefficients()[0].signum();
        Some(pair.map(|own| own.unscale(&content)))
    }
}

//! Functions of t as generators of a field: their derivatives, and the relations that reduce polynomials in them.

use std::any::Any;
use std::sync::Arc;

use super::multimodular::{product, sum_of_products};
use crate::control;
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

fn degree(pair: [&Polynomial; 2], variable: usize) -> u32 {
    pair[0].degree(variable).max(pair[1].degree(variable))
}

/// Σ cₖ·image(k) for the polynomial Σ cₖ·xᵏ in one of its variables.
fn with_powers(polynomial: &Polynomial, variable: usize, image: impl Fn(u32) -> Polynomial) -> Polynomial {
    let parts: Vec<[Polynomial; 2]> =
        polynomial.slices(variable).into_iter().map(|(power, slice)| [slice, image(power)]).collect();
    if parts.is_empty() {
        return polynomial.clone();
    }
    sum_of_products(&parts.iter().map(<[_; 2]>::each_ref).collect::<Vec<_>>())
}

/// The same fraction with top/bottom in place of the square of a variable.
fn without_square(pair: Fraction, variable: usize, [top, bottom]: &Fraction) -> Fraction {
    let most = degree(pair.each_ref(), variable) / 2;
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
            let most = degree(pair.each_ref(), variable);
            if most > 0 {
                pair = pair.map(|own| own.substitute(variable, &top, &norm, most));
            }
        }
        pair
    }

    /// 2ᵐ·τᵏ/(1 + ε·τ²)ᵐ, for 1, τ and ε·τ² over that norm are (1 + cos)/2, sin/2 and (1 − cos)/2.
    fn over_norm(self, variables: usize, k: u32, m: u32) -> Polynomial {
        let mut in_cosine = vec![self.sign().pow(k as usize / 2)];
        for factor in 0..m - k % 2 {
            control::tick(in_cosine.len() * (32 + factor as usize / 64));
            in_cosine.push(Integer::ZERO);
            for power in (1..in_cosine.len()).rev() {
                let (lower, higher) = in_cosine.split_at_mut(power);
                if factor < k / 2 { higher[0] -= &lower[power - 1] } else { higher[0] += &lower[power - 1] }
            }
        }
        let mut exponents = vec![0; variables * in_cosine.len()];
        for (power, monomial) in (0..).zip(exponents.rchunks_exact_mut(variables)) {
            monomial[self.tangent + 1..][..2].copy_from_slice(&[k % 2, power]);
        }
        in_cosine.reverse();
        Polynomial::from_terms(variables, exponents, in_cosine)
    }

    /// What makes an odd degree in τ even, as it is in every polynomial in the sine and the cosine.
    ///
    /// That brings one more zero into all parts. So it is put at a multiple of π/2 where the denominator has one
    /// already, and else at π, where τ is infinite and the factor is 1.
    pub fn evening_factor(self, denominator: &Polynomial, degree: u32) -> Polynomial {
        let variables = denominator.variable_count();
        let (one, tangent) =
            (Polynomial::constant(variables, 1), Polynomial::monomial(variables, self.tangent, 1));
        if degree.is_multiple_of(2) || denominator.degree(self.tangent) < degree {
            return one;
        }
        let factors = [&one + &tangent, &one - &tangent, tangent];
        factors.into_iter().find(|factor| denominator.divide_exactly(factor).is_some()).unwrap_or(one)
    }

    /// The same fraction without τ, and linear in the sine. Both parts are divided by a power of the norm.
    fn linear_in_sine(self, pair: [&Polynomial; 2]) -> Fraction {
        let (variables, degree) = (pair[0].variable_count(), degree(pair, self.tangent));
        let factor = self.evening_factor(pair[1], degree);
        let convert = |part: &Polynomial| {
            with_powers(part, self.tangent, |power| self.over_norm(variables, power, degree.div_ceil(2)))
        };
        pair.map(|part| if factor.is_one() { convert(part) } else { convert(&(part * &factor)) })
    }

    /// The same, or linear in the cosine if that is shorter.
    fn in_sine_and_cosine(self, pair: [&Polynomial; 2]) -> Fraction {
        let (variables, first) = (pair[0].variable_count(), self.linear_in_sine(pair));
        let one = Polynomial::constant(variables, 1);
        let square = [&one - &Polynomial::monomial(variables, self.tangent + 1, 2).scale(&self.sign()), one];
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

    /// The same fraction without the tangents of half angles, if it holds one.
    fn converted(
        &self,
        pair: [&Polynomial; 2],
        convert: fn(HalfAngle, [&Polynomial; 2]) -> Fraction,
    ) -> Option<Fraction> {
        let mut angles = self.half_angles.iter().filter(|angle| degree(pair, angle.tangent) > 0);
        let first = convert(*angles.next()?, pair);
        Some(angles.fold(first, |pair, &angle| convert(angle, pair.each_ref())))
    }

    /// The same fraction in sines and cosines, if it holds the tangent of a half angle.
    pub fn written(&self, pair: [&Polynomial; 2]) -> Option<Fraction> {
        let pair = self.converted(pair, HalfAngle::in_sine_and_cosine)?;
        let [top, bottom] = pair.each_ref().map(|part| part.content_with(Integer::ZERO));
        let content = integer_gcd(&top, &bottom) * pair[1].coefficients()[0].signum();
        Some(pair.map(|part| part.unscale(&content)))
    }

    /// The content of each part as it is written. It is the same whichever of sine and cosine is linear.
    pub fn written_content(&self, pair: [&Polynomial; 2]) -> [Integer; 2] {
        let converted = self.converted(pair, HalfAngle::linear_in_sine);
        let contents =
            converted.as_ref().map_or(pair, Fraction::each_ref).map(|part| part.content_with(Integer::ZERO));
        let common = integer_gcd(&contents[0], &contents[1]);
        contents.map(|content| content / &common)
    }
}

//! Exact arithmetic of polynomials in t over F.

use std::cmp::Ordering;

use crate::coeff::{Field, RationalFunction, exact_quotient};
use crate::poly::{Integer, Polynomial};

impl RationalFunction {
    /// The degree in t of the numerator.
    pub(crate) fn degree(&self) -> usize {
        self.numerator().degree(0) as usize
    }

    /// The numerator and the denominator as elements.
    pub(crate) fn parts(&self) -> [Self; 2] {
        [self.numerator(), self.denominator()].map(|part| self.field().element(part.clone()))
    }

    /// The coefficient of this power of t in a polynomial.
    pub(crate) fn coefficient(&self, power: usize) -> Self {
        let slice = self.numerator().map_monomials(self.field().generator_count(), |from, to| {
            to[1..].copy_from_slice(&from[1..]);
            from[0] as usize == power
        });
        Self::normalised(self.field(), slice, self.denominator().clone())
    }

    /// The leading coefficient of a polynomial.
    pub(crate) fn lead(&self) -> Self {
        self.coefficient(self.degree())
    }

    /// The numerator of the monic multiple of a nonzero polynomial. It is the same for all its multiples by F.
    pub(crate) fn primitive(&self) -> Self {
        let [numerator, _] = self.quotient(&self.lead()).parts();
        numerator
    }

    /// The quotient by a [primitive](Self::primitive) polynomial, if that leaves no remainder.
    pub(crate) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        if self.field().algebraic().is_some() {
            return Some(self.quotient(divisor)).filter(|quotient| quotient.denominator().degree(0) == 0);
        }
        let quotient = exact_quotient(self.numerator(), divisor.numerator())?;
        Some(if self.denominator().is_one() {
            self.field().element(quotient)
        } else {
            Self::normalised(self.field(), quotient, self.denominator().clone())
        })
    }

    /// How often, up to `most` times, a primitive polynomial divides this nonzero one, and what is left.
    pub(crate) fn without_factor(&self, factor: &Self, most: usize) -> (usize, Self) {
        let (mut count, mut rest) = (0, self.clone());
        while count < most
            && let Some(quotient) = rest.divided_by(factor)
        {
            (count, rest) = (count + 1, quotient);
        }
        (count, rest)
    }

    /// The remainder by a nonzero polynomial.
    pub(crate) fn remainder(&self, divisor: &Self) -> Self {
        if divisor.degree() == 1 {
            return self.at(&divisor.root());
        }
        let mut rest = [self.clone()];
        let steps = Self::pseudo_reduce(&mut rest, divisor);
        rest[0].quotient(&divisor.lead().pow(steps))
    }

    /// Replaces polynomials by their remainders, all times one power of the divisor's leading coefficient, and gives
    /// the exponent. Nothing is divided, which spares a gcd at each step.
    pub(crate) fn pseudo_reduce(polynomials: &mut [Self], divisor: &Self) -> u32 {
        let (lead, t, mut steps) = (divisor.lead(), divisor.field().variable(), 0);
        while let Some(top) = polynomials.iter().filter(|f| !f.is_zero()).map(Self::degree).max()
            && let Some(excess) = top.checked_sub(divisor.degree())
        {
            let multiple = &t.pow(excess as u32) * divisor;
            for f in polynomials.iter_mut() {
                *f = &(&lead * f) - &(&f.coefficient(top) * &multiple);
            }
            steps += 1;
        }
        steps
    }

    /// The root of a polynomial of degree 1.
    pub(crate) fn root(&self) -> Self {
        -&self.coefficient(0).quotient(&self.lead())
    }

    /// A polynomial with `value` in place of t.
    pub(crate) fn at(&self, value: &Self) -> Self {
        self.substitute(self.field().variable_name(), value).expect("a polynomial has no pole")
    }

    /// A polynomial with t + `step` in place of t.
    pub(crate) fn shifted(&self, step: impl Into<Integer>) -> Self {
        self.at(&(&self.field().variable() + &self.field().integer(step)))
    }

    /// The primitive greatest common divisor of this nonzero polynomial and another.
    pub(crate) fn common_factor(&self, other: &Self) -> Self {
        let [_, cofactor] = other.quotient(self).parts();
        self.divided_by(&cofactor.primitive()).expect("a cofactor divides").primitive()
    }

    /// Coprime, primitive, squarefree polynomials and the powers of them that make up this one, by Yun's method.
    pub(crate) fn squarefree_parts(&self) -> Vec<(Self, usize)> {
        // With self = Π pᵉ, the fraction is Σ (e − k)·p′/p over the factors with e > k.
        let [mut top, mut bottom] = self.derivative().quotient(self).parts();
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while bottom.degree() > 0 {
            multiplicity += 1;
            let [next_top, next_bottom] = (&top - &bottom.derivative()).quotient(&bottom).parts();
            if next_bottom.degree() < bottom.degree() {
                let part = bottom.divided_by(&next_bottom.primitive()).expect("a cofactor divides");
                parts.push((part.primitive(), multiplicity));
            }
            (top, bottom) = (next_top, next_bottom);
        }
        parts
    }

    /// Whether a nonzero polynomial has no repeated factor.
    pub(super) fn is_squarefree(&self) -> bool {
        self.derivative().quotient(self).denominator().degree(0) as usize == self.degree()
    }
}

/// The coefficients, constant first, of a polynomial in t alone.
pub(super) fn dense(polynomial: &Polynomial) -> Vec<Integer> {
    let _charge = crate::control::Charge::of::<Integer>(polynomial.degree(0) as usize + 1);
    let mut coefficients = vec![Integer::ZERO; polynomial.degree(0) as usize + 1];
    polynomial.terms().for_each(|(exponents, c)| coefficients[exponents[0] as usize] = c.clone());
    coefficients
}

/// Undoes [`dense`].
pub(super) fn sparse(variables: usize, coefficients: &[Integer]) -> Polynomial {
    let monomial = |power: usize| std::iter::once(power as u32).chain(std::iter::repeat_n(0, variables - 1));
    let exponents = (0..coefficients.len()).rev().flat_map(monomial).collect();
    Polynomial::from_terms(variables, exponents, coefficients.iter().rev().cloned().collect())
}

/// The generator with this index.
pub(super) fn generator(field: &Field, index: usize) -> RationalFunction {
    field.element(Polynomial::monomial(field.generator_count(), index, 1))
}

fn as_fraction(f: &RationalFunction) -> Option<[Integer; 2]> {
    let value =
        |p: &Polynomial| p.is_constant().then(|| p.coefficients().first().cloned().unwrap_or_default());
    Some([value(f.numerator())?, value(f.denominator())?])
}

/// The value of a function that is an integer.
pub(crate) fn as_integer(f: &RationalFunction) -> Option<Integer> {
    as_fraction(f).and_then(|[top, bottom]| bottom.is_one().then_some(top))
}

/// A total order: rational numbers by size, and then the rest by their terms.
pub(crate) fn ascending(a: &RationalFunction, b: &RationalFunction) -> Ordering {
    match (as_fraction(a), as_fraction(b)) {
        (Some([p, q]), Some([r, s])) => (p * s).cmp(&(r * q)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
        (None, None) => {
            let by_terms = |p: &Polynomial, q: &Polynomial| q.terms().cmp(p.terms());
            let sizes = a.numerator().term_count().cmp(&b.numerator().term_count());
            sizes
                .then_with(|| by_terms(a.numerator(), b.numerator()))
                .then_with(|| by_terms(a.denominator(), b.denominator()))
        }
    }
}

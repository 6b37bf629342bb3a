//! Polynomials that are packed into machine words while they fit.

use std::borrow::Cow;

use super::packed::{Packed, narrow};
use super::{Integer, Polynomial};

/// A [`Polynomial`] in the form that is fastest for its size.
#[derive(Clone, Debug)]
pub(crate) struct Compact(Form);

#[derive(Clone, Debug)]
enum Form {
    Packed(Packed),
    General(Box<Polynomial>),
}

impl Compact {
    pub fn new(polynomial: Cow<Polynomial>) -> Self {
        Self(
            Packed::new(&polynomial)
                .map_or_else(|| Form::General(polynomial.into_owned().into()), Form::Packed),
        )
    }

    /// A nonzero constant.
    pub fn constant(variables: usize, value: Integer) -> Self {
        Self::either(
            || Packed::constant(variables, narrow(&value)?),
            || Polynomial::constant(variables, value.clone()),
        )
    }

    pub fn general(&self) -> Cow<'_, Polynomial> {
        match &self.0 {
            Form::Packed(packed) => Cow::Owned(packed.unpack()),
            Form::General(polynomial) => Cow::Borrowed(polynomial),
        }
    }

    fn packed(&self) -> Option<&Packed> {
        if let Form::Packed(packed) = &self.0 { Some(packed) } else { None }
    }

    fn either(packed: impl FnOnce() -> Option<Packed>, general: impl FnOnce() -> Polynomial) -> Self {
        packed().map_or_else(|| Self::new(Cow::Owned(general())), |packed| Self(Form::Packed(packed)))
    }

    pub fn term_count(&self) -> usize {
        self.packed().map_or_else(|| self.general().term_count(), Packed::term_count)
    }

    /// The degree in the first variable.
    pub fn degree(&self) -> u32 {
        self.packed().map_or_else(|| self.general().degree(0), Packed::degree)
    }

    pub fn is_one(&self) -> bool {
        self.packed().map_or_else(|| self.general().is_one(), Packed::is_one)
    }

    pub fn is_constant(&self) -> bool {
        self.packed().map_or_else(|| self.general().is_constant(), Packed::is_constant)
    }

    /// For a primitive polynomial that no variable divides: whether some variable occurs in one term only,
    /// and to the first power. A factor without that variable would divide that term.
    pub fn is_evidently_irreducible(&self) -> bool {
        self.packed().is_some_and(Packed::has_lone_variable)
    }

    /// The gcd of the coefficients of a nonzero polynomial, with the sign of the leading one.
    pub fn signed_content(&self) -> Integer {
        let lead = self
            .packed()
            .map_or_else(|| self.general().coefficients()[0].clone(), |packed| packed.lead().into());
        self.content_with(&(&lead * lead.signum())) * lead.signum()
    }

    pub fn product(&self, other: &Self) -> Self {
        Self::either(|| self.packed()?.product(other.packed()?), || &*self.general() * &*other.general())
    }

    /// a·self + b·other, for nonzero a and b.
    pub fn combination(&self, a: &Integer, other: &Self, b: &Integer) -> Self {
        Self::either(
            || self.packed()?.combination(narrow(a)?, other.packed()?, narrow(b)?),
            || &self.general().scale(a) + &other.general().scale(b),
        )
    }

    /// The quotient of nonzero polynomials, or `None` if there is a remainder.
    pub fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        match self.packed().zip(divisor.packed()).and_then(|(own, divisor)| own.divide_exactly(divisor)) {
            Some(quotient) => Some(Self(Form::Packed(quotient?))),
            None => Some(Self::new(Cow::Owned(self.general().divide_exactly(&divisor.general())?))),
        }
    }

    /// The partial derivative by the first variable.
    pub fn derivative(&self) -> Self {
        Self::either(|| self.packed()?.derivative(), || self.general().derivative())
    }

    /// The value at `numerator/denominator` in the first variable, times the denominator to the degree.
    pub fn substitute(&self, numerator: &Self, denominator: &Self) -> Self {
        Self::either(
            || self.packed()?.substitute(numerator.packed()?, denominator.packed()?),
            || self.general().substitute(0, &numerator.general(), &denominator.general(), self.degree()),
        )
    }

    /// The gcd of `start` and all coefficients.
    pub fn content_with(&self, start: &Integer) -> Integer {
        match self.packed().zip(narrow(start)) {
            Some((packed, start)) => packed.content_with(start).into(),
            None => self.general().content_with(start.clone()),
        }
    }

    /// The quotient by an integer that divides every coefficient.
    pub fn unscale(&self, divisor: &Integer) -> Self {
        Self::either(|| self.packed()?.unscale(narrow(divisor)?), || self.general().unscale(divisor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sizes lie on both sides of what words hold.
    fn polynomial(random: &mut fastrand::Rng, variables: usize) -> Polynomial {
        let most = [3, 12, 60][random.usize(..3)];
        let count = 1 + random.usize(..most);
        let (bits, top) = ([2, 40, 62, 64, 124, 126, 127][random.usize(..7)], [2, 4, 70][random.usize(..3)]);
        let exponents = (0..count * variables).map(|_| random.u32(..top)).collect();
        let coefficients =
            (0..count).map(|_| Integer::from(random.i128(..) >> (127 - bits)) * 2 + 1).collect();
        let sum = Polynomial::from_terms(variables, exponents, coefficients);
        if sum.is_zero() { Polynomial::constant(variables, 1) } else { sum }
    }

    #[test]
    fn packing_changes_no_result() {
        let random = &mut fastrand::Rng::with_seed(1);
        let compact = |p: &Polynomial| Compact::new(Cow::Borrowed(p));
        for round in 0..1500 {
            let variables = [1, 2, 3, 8, 21, 33][round % 6];
            let [p, q] = [(); 2].map(|()| polynomial(random, variables));
            let (f, g, product) = (compact(&p), compact(&q), &p * &q);
            let [a, b] = [(); 2].map(|()| Integer::from(random.i64(..) >> random.u32(..64) | 1));
            assert_eq!(*f.product(&g).general(), product);
            assert_eq!(*f.combination(&a, &g, &b).general(), &p.scale(&a) + &q.scale(&b));
            assert_eq!(*f.derivative().general(), p.derivative());
            assert_eq!(*compact(&p.scale(&a)).unscale(&a).general(), p);
            assert_eq!(compact(&p.scale(&a)).content_with(&(&a * &a)), p.scale(&a).content_with(&a * &a));
            assert_eq!((f.degree(), f.is_constant()), (p.degree(0), p.is_constant()));
            for dividend in [&product + &Polynomial::constant(variables, 2), product, p.clone()] {
                if !dividend.is_zero() {
                    let quotient = compact(&dividend).divide_exactly(&g);
                    assert_eq!(quotient.map(|q| q.general().into_owned()), dividend.divide_exactly(&q));
                }
            }
            let above =
                &Polynomial::monomial(variables, 0, 1) + &Polynomial::monomial(variables, variables - 1, 1);
            let below = Polynomial::constant(variables, 1 + round % 2);
            if p.degree(0) < 8 {
                let moved = f.substitute(&compact(&above), &compact(&below));
                assert_eq!(*moved.general(), p.substitute(0, &above, &below, p.degree(0)));
            }
        }
    }
}

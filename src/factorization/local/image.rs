//! Operators with polynomial coefficients modulo a prime, in the generator X of a point.

use crate::factor::{full_image, image, shifted, subtract, trimmed};
use crate::lift::Site;
use crate::ore::Operator;
use crate::zp::Prime;

/// What X is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generator {
    /// z·d/dz.
    Euler,
    Shift,
    /// −t·Δ.
    Difference,
}

#[derive(Clone)]
pub(super) struct Image {
    pub p: Prime,
    pub generator: Generator,
    /// The last is not 0.
    pub coefficients: Vec<Vec<u32>>,
}

impl Image {
    /// `None` if the leading coefficient loses its degree.
    pub fn of(operator: &Operator, site: &Site) -> Option<Self> {
        full_image(operator.leading_coefficient()?, site)?;
        let coefficients = operator.coefficients().iter().map(|c| image(c, site)).collect::<Option<_>>()?;
        let generator = match (operator.ring().is_twisted(), operator.ring().delta_t().is_zero()) {
            (false, _) => Generator::Euler,
            (true, true) => Generator::Shift,
            (true, false) => Generator::Difference,
        };
        Some(Self { p: site.prime, generator, coefficients })
    }

    /// Another operator of the same ring.
    pub fn with(&self, coefficients: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut coefficients: Vec<Vec<u32>> = coefficients.into_iter().map(trimmed).collect();
        while coefficients.pop_if(|c| c.is_empty()).is_some() {}
        Self { p: self.p, generator: self.generator, coefficients }
    }

    /// It is 0 for 0 too.
    pub fn order(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub fn degree(&self) -> usize {
        self.coefficients.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    /// Goes between t and z for a recurrence, where z is 1/t, up to a power of it on the left.
    pub fn in_other_coordinate(&self) -> Self {
        if self.generator == Generator::Euler {
            return self.clone();
        }
        let length = self.degree() + 1;
        let reversed = |c: &Vec<u32>| (0..length).rev().map(|k| c.get(k).copied().unwrap_or(0)).collect();
        self.with(self.coefficients.iter().map(reversed))
    }

    /// The greatest common right divisor with another nonzero operator, with coprime coefficients.
    pub fn gcrd(&self, other: &Self) -> Self {
        let (mut high, mut low) = (self.clone(), other.primitive());
        while low.order() > 0 {
            let rest = high.remainder(&low);
            if rest.coefficients.is_empty() {
                break;
            }
            (high, low) = (low, rest);
        }
        low
    }

    /// The primitive part of the remainder.
    fn remainder(&self, divisor: &Self) -> Self {
        let (p, mut multiples) = (self.p, vec![divisor.clone()]);
        (divisor.order()..self.order()).for_each(|_| multiples.push(multiples[multiples.len() - 1].raised()));
        let mut rest = self.clone();
        for multiple in multiples.iter().rev() {
            let top = multiple.order();
            if rest.order() == top {
                let (own, other) = (&rest.coefficients[top], &multiple.coefficients[top]);
                let cross = |i: usize| {
                    subtract(
                        p,
                        p.product(other, &rest.coefficients[i]),
                        &p.product(own, &multiple.coefficients[i]),
                    )
                };
                rest = self.with((0..top).map(cross)).primitive();
            }
        }
        rest
    }

    /// The product with the generator on the left.
    fn raised(&self) -> Self {
        let (p, mut product) = (self.p, vec![Vec::new()]);
        for (i, c) in self.coefficients.iter().enumerate() {
            // X·c = σ(c)·X + δ(c).
            let moved = if self.generator == Generator::Euler { c.clone() } else { shifted(p, c, 1) };
            let negated_delta: Vec<u32> = match self.generator {
                Generator::Euler => (0..).zip(c).map(|(k, &x)| p.mul(p.sub(0, k), x)).collect(),
                Generator::Shift => Vec::new(),
                Generator::Difference => [vec![0], subtract(p, moved.clone(), c)].concat(),
            };
            product[i] = subtract(p, std::mem::take(&mut product[i]), &negated_delta);
            product.push(moved);
        }
        self.with(product)
    }

    fn primitive(&self) -> Self {
        let p = self.p;
        let content = self
            .coefficients
            .iter()
            .fold(Vec::new(), |gcd, c| if gcd.len() == 1 { gcd } else { p.gcd(c.clone(), gcd) });
        if content.len() <= 1 {
            return self.clone();
        }
        self.with(self.coefficients.iter().map(|c| p.div_rem(c.clone(), &content).0))
    }
}

//! An operator near one point.
//!
//! With x = t − ξ at a root ξ of p, or x = 1/t at infinity, L(xˢ) = I(s)·x^(s + offset) + higher powers of x.
//! I is the indicial polynomial, so a solution that starts with xˢ has I(s) = 0. Its coefficients lie in
//! F\[t\]/(p), where t stands for ξ. A polynomial in s over F is written with t in place of s.

use super::congruence::dependence;
use crate::coeff::{Field, RationalFunction};
use crate::factor::{Residues, Sites, full_image, image, trimmed};
use crate::lift::Site;

/// The lowest terms of Σ aᵢ·Dⁱ at a point.
pub(crate) struct Local<'a> {
    /// The aᵢ, which are polynomials.
    pub coefficients: &'a [RationalFunction],
    /// The irreducible p; `None` at infinity.
    pub factor: Option<&'a RationalFunction>,
    pub offset: i64,
    /// The cᵢ, up to the last that is not 0 modulo p, with I(s) a multiple of Σ cᵢ·n·(n − 1)⋯(n − i + 1).
    /// Here n is s, or −s at infinity.
    lowest: Vec<RationalFunction>,
}

impl<'a> Local<'a> {
    /// At the roots of a primitive irreducible polynomial.
    pub fn at(coefficients: &'a [RationalFunction], factor: &'a RationalFunction) -> Self {
        let (mut offset, mut terms) = (i64::MAX / 2, Vec::new());
        for (i, a) in coefficients.iter().enumerate().rev().filter(|(_, a)| !a.is_zero()) {
            let Ok(enough) = usize::try_from(offset + i as i64 + 1) else { break };
            let (valuation, rest) = a.without_factor(factor, enough);
            offset = offset.min(valuation as i64 - i as i64);
            terms.push((i, valuation, rest));
        }
        terms.retain(|&(i, valuation, _)| valuation as i64 - i as i64 == offset);
        let (slope, first) = (factor.derivative(), terms[terms.len() - 1].0);
        let mut lowest = vec![factor.field().zero(); terms[0].0 + 1];
        for (i, _, rest) in terms {
            // p = p′(ξ)·x + ….
            let term = &rest * &slope.pow((i - first) as u32);
            lowest[i] = if factor.degree() == 1 { term.remainder(factor) } else { term };
        }
        Self { coefficients, factor: Some(factor), offset, lowest }
    }

    /// At infinity. The same holds of Σ aᵢ·Δⁱ, since Δ·tⁿ = n·tⁿ⁻¹ + ….
    pub fn at_infinity(coefficients: &'a [RationalFunction]) -> Self {
        let own = |(i, a): (usize, &RationalFunction)| (!a.is_zero()).then(|| i as i64 - a.degree() as i64);
        let offset = coefficients.iter().enumerate().filter_map(own).min().unwrap_or(0);
        let term = |(i, a)| if own((i, a)) == Some(offset) { a.lead() } else { a.field().zero() };
        let mut lowest: Vec<_> = coefficients.iter().enumerate().map(term).collect();
        while lowest.pop_if(|c| c.is_zero()).is_some() {}
        Self { coefficients, factor: None, offset, lowest }
    }

    pub fn field(&self) -> &'a Field {
        self.coefficients[0].field()
    }

    /// Fuchs's criterion: whether the indicial polynomial has the operator's order as its degree.
    pub fn is_regular(&self) -> bool {
        self.lowest.len() == self.coefficients.len()
    }

    /// 1, n, n·(n − 1), … for the power n of t − ξ or of t that is this power of x.
    pub fn falling_factorials(&self, exponent: &RationalFunction) -> Vec<RationalFunction> {
        let (field, n) = (self.field(), if self.factor.is_some() { exponent.clone() } else { -exponent });
        let mut all = vec![field.one()];
        (1..self.coefficients.len()).for_each(|i| all.push(&all[i - 1] * &(&n - &field.integer(i - 1))));
        all
    }

    /// The coefficients of 1, s, s², … in Σ cᵢ·polynomialsᵢ(s), up to this many.
    fn combined(&self, polynomials: &[RationalFunction], count: usize) -> Vec<RationalFunction> {
        let terms = || self.lowest.iter().zip(polynomials).filter(|(c, _)| !c.is_zero());
        let sum =
            |k: usize| terms().fold(self.field().zero(), |sum, (c, own)| &sum + &(c * &own.coefficient(k)));
        (0..count).map(sum).collect()
    }

    /// The largest factor of the indicial polynomial that lies in F\[s\].
    pub fn rational_part(&self) -> RationalFunction {
        let (field, falling) = (self.field(), self.falling_factorials(&self.field().variable()));
        let Some(p) = self.factor.filter(|p| p.degree() > 1) else {
            return self.lowest.iter().zip(&falling).fold(field.zero(), |sum, (c, own)| &sum + &(c * own));
        };
        // It is the gcd of the coefficients of 1, ξ, ξ², …, whose degree can only rise at a site.
        let gcd_at = |site: &Site| {
            let (prime, residues) = (site.prime, Residues::new(site.prime, full_image(p, site)?));
            let mut sums = vec![vec![0; self.lowest.len()]; p.degree()];
            for (c, own) in self.lowest.iter().zip(&falling).filter(|(c, _)| !c.is_zero()) {
                let own = image(own, site)?;
                let coordinates = residues.reduce(image(c, site)?);
                sums.iter_mut().zip(coordinates).for_each(|(sum, x)| prime.add_multiple(sum, x, &own));
            }
            let keeps_degree = sums.iter().any(|sum| sum.last() != Some(&0));
            keeps_degree.then(|| {
                vec![vec![sums.into_iter().fold(Vec::new(), |gcd, sum| prime.gcd(trimmed(sum), gcd))]]
            })
        };
        Sites::new(field).persist(|sites| {
            let part = sites.recover(&gcd_at)?.pop()?.pop()?;
            let remainders: Vec<_> =
                falling.iter().take(self.lowest.len()).map(|own| own.remainder(&part)).collect();
            self.combined(&remainders, part.degree())
                .iter()
                .all(|c| c.divided_by(p).is_some())
                .then_some(part)
        })
    }

    /// The coefficients of the monic indicial polynomial, given its [rational part](Self::rational_part).
    pub fn indicial(&self, rational_part: &RationalFunction) -> Vec<RationalFunction> {
        let degree = self.lowest.len() - 1;
        let Some(p) = self.factor.filter(|_| rational_part.degree() < degree) else {
            let monic = rational_part.quotient(&rational_part.lead());
            return (0..=degree).map(|k| monic.coefficient(k)).collect();
        };
        let over_lead = |c: RationalFunction| {
            let found = dependence(p, &[&self.lowest[degree..]], &[c]).expect("the residues form a field");
            found.multipliers[0].quotient(&found.scale)
        };
        self.combined(&self.falling_factorials(&self.field().variable()), degree + 1)
            .into_iter()
            .map(over_lead)
            .collect()
    }
}

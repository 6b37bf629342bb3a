//! Fractions with factored denominators, which cancel by trial division and take no gcds.
//!
//! While coefficients are small, gcds are nearly all the cost of exact arithmetic. A common factor
//! that the trials miss costs time but no correctness: lowest terms are restored on the way out.

use std::borrow::Cow;
use std::sync::Arc;

use super::algebraic::univariate;
use super::factors::{Factors, Powers};
use super::{Field, RationalFunction};
use crate::poly::{Compact, Integer, Polynomial, integer_gcd};

/// A nonzero numerator over a positive integer times powers of factors.
#[derive(Clone, Debug)]
pub(crate) struct Factored {
    numerator: Compact,
    scale: Integer,
    powers: Powers,
}

impl Factored {
    fn whole(numerator: Compact) -> Self {
        Self { numerator, scale: Integer::ONE, powers: Vec::new() }
    }

    pub fn numerator(&self) -> &Compact {
        &self.numerator
    }

    pub fn is_one(&self) -> bool {
        self.powers.is_empty() && self.scale.is_one() && self.numerator.is_one()
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        let numerator = self.numerator.unscale(&Integer::NEG_ONE);
        Self { numerator, scale: self.scale.clone(), powers: self.powers.clone() }
    }

    /// Cancels the integers, whose common factor divides `bound`.
    fn cancel_content(&mut self, bound: &Integer) {
        if bound.is_one() {
            return;
        }
        let content = self.numerator.content_with(bound);
        if !content.is_one() {
            self.numerator = self.numerator.unscale(&content);
            self.scale /= content;
        }
    }
}

/// The numerator and the denominator.
fn parts(function: &RationalFunction) -> [Compact; 2] {
    [function.numerator(), function.denominator()].map(|part| Compact::new(Cow::Borrowed(part)))
}

/// Each factor of either list, with its exponents in both.
fn side_by_side<'a>(
    mut left: &'a [(usize, u32)],
    mut right: &'a [(usize, u32)],
) -> impl Iterator<Item = (usize, u32, u32)> {
    std::iter::from_fn(move || {
        let place = left.first().into_iter().chain(right.first()).map(|power| power.0).min()?;
        let take = |list: &mut &[(usize, u32)]| match **list {
            [(own, exponent), ..] if own == place => {
                *list = &list[1..];
                exponent
            }
            _ => 0,
        };
        Some((place, take(&mut left), take(&mut right)))
    })
}

/// The arithmetic of [`Factored`] elements. `None` stands for 0.
///
/// An algebraic number is treated as a parameter, except in the test for 0 and on the way out.
pub(crate) struct Fractions {
    field: Field,
    factors: Factors,
    /// The minimal polynomial of the algebraic number.
    minimal: Option<Compact>,
    /// The denominator that was written out last.
    expanded: Option<(Integer, Powers, Arc<Polynomial>)>,
}

impl Fractions {
    pub fn new<'a>(field: &Field, expected: impl Iterator<Item = &'a RationalFunction>) -> Self {
        let denominators = expected
            .map(RationalFunction::shared_denominator)
            .filter(|d| d.term_count() > 1)
            .cloned()
            .collect();
        let in_last =
            |(_, coefficients)| Compact::new(Cow::Owned(univariate(field.generator_count(), coefficients)));
        Self {
            field: field.clone(),
            factors: Factors::new(field, denominators),
            minimal: field.algebraic().map(in_last),
            expanded: None,
        }
    }

    /// The same nonzero function.
    pub fn import(&mut self, function: &RationalFunction) -> Factored {
        let [numerator, denominator] = parts(function);
        let (scale, powers) = self.factors.split(&denominator, true);
        Factored { numerator, scale, powers }
    }

    /// The same function in lowest terms.
    pub fn export(&mut self, f: &Factored) -> RationalFunction {
        let mut f = f.clone();
        self.cancel_factors(&mut f, |_| true);
        f.cancel_content(&f.scale.clone());
        let is_coprime = f.numerator.term_count() == 1
            || f.powers.iter().all(|&(place, _)| self.factors.get(place).is_irreducible);
        let denominator = match &self.expanded {
            Some((scale, powers, known)) if (scale, powers) == (&f.scale, &f.powers) => known.clone(),
            _ => {
                let product = self.expand(f.scale.clone(), &f.powers);
                self.expanded.insert((f.scale, f.powers, Arc::new(product.general().into_owned()))).2.clone()
            }
        };
        let numerator = f.numerator.general().into_owned();
        // Evidently irreducible factors without the algebraic number stay irreducible over it.
        let last = self.field.generator_count() - 1;
        let is_plain = |(_, minimal): (_, &[Integer])| {
            denominator.degree(last) == 0 && numerator.degree(last) as usize + 1 < minimal.len()
        };
        if is_coprime && self.field.algebraic().is_none_or(is_plain) {
            RationalFunction::from_canonical(&self.field, Arc::new(numerator), denominator)
        } else {
            RationalFunction::normalised(&self.field, numerator, (*denominator).clone())
        }
    }

    fn vanishes(&self, polynomial: &Compact) -> bool {
        polynomial.term_count() == 0
            || self.minimal.as_ref().is_some_and(|minimal| polynomial.divide_exactly(minimal).is_some())
    }

    /// A nonzero integer times powers of factors, multiplied out.
    fn expand(&self, scale: Integer, powers: &Powers) -> Compact {
        let mut product = Cow::Owned(Compact::constant(self.field.generator_count(), scale));
        powers.iter().for_each(|&(place, exponent)| self.multiply(&mut product, place, exponent));
        product.into_owned()
    }

    /// The degree in t, above and below together.
    pub fn degree(&self, f: &Factored) -> u32 {
        let below = f.powers.iter().map(|&(place, e)| e * self.factors.get(place).polynomial.degree());
        f.numerator.degree() + below.sum::<u32>()
    }

    fn multiply(&self, polynomial: &mut Cow<Compact>, place: usize, exponent: u32) {
        for _ in 0..exponent {
            *polynomial = Cow::Owned(polynomial.product(&self.factors.get(place).polynomial));
        }
    }

    fn cancel_factors(&self, f: &mut Factored, may_divide: impl Fn(usize) -> bool) {
        f.powers.retain_mut(|(place, exponent)| {
            if may_divide(*place) {
                *exponent -= self.factors.remove(&mut f.numerator, *place, *exponent);
            }
            *exponent > 0
        });
    }

    pub fn inverse(&mut self, f: &Factored) -> Factored {
        let (content, powers) = self.factors.split(&f.numerator, false);
        let numerator = self.expand(&f.scale * content.signum(), &f.powers);
        Factored { numerator, scale: &content * content.signum(), powers }
    }

    pub fn product(&self, f: &Factored, g: &Factored) -> Factored {
        let mut numerators = [&f.numerator, &g.numerator].map(Cow::Borrowed);
        let mut powers = Vec::new();
        for (place, left, right) in side_by_side(&f.powers, &g.powers) {
            let (mut exponent, factor) = (left + right, &self.factors.get(place).polynomial);
            // A factor that both denominators have divides neither numerator.
            let other = &mut numerators[usize::from(left > 0)];
            while left.min(right) == 0
                && exponent > 0
                && let Some(quotient) = other.divide_exactly(factor)
            {
                (*other, exponent) = (Cow::Owned(quotient), exponent - 1);
            }
            powers.extend((exponent > 0).then_some((place, exponent)));
        }
        let scale = &f.scale * &g.scale;
        let mut product = Factored { numerator: numerators[0].product(&numerators[1]), scale, powers };
        product.cancel_content(&product.scale.clone());
        product
    }

    /// f + g or f − g.
    pub fn sum(&self, f: &Factored, g: &Factored, subtract: bool) -> Option<Factored> {
        let [mut left, mut right] = [&f.numerator, &g.numerator].map(Cow::Borrowed);
        let mut powers = Vec::new();
        for (place, own, other) in side_by_side(&f.powers, &g.powers) {
            self.multiply(&mut left, place, other.saturating_sub(own));
            self.multiply(&mut right, place, own.saturating_sub(other));
            powers.push((place, own.max(other)));
        }
        let common = if f.scale == g.scale { f.scale.clone() } else { integer_gcd(&f.scale, &g.scale) };
        let (a, b) = (&g.scale / &common, &f.scale / &common);
        let numerator = left.combination(&a, &right, &if subtract { -b } else { b });
        let mut sum =
            (!self.vanishes(&numerator)).then(|| Factored { numerator, scale: a * &f.scale, powers })?;
        // Only what both denominators have equally often can cancel.
        self.cancel_factors(&mut sum, |place| f.powers.iter().any(|p| p.0 == place && g.powers.contains(p)));
        sum.cancel_content(&common);
        Some(sum)
    }

    /// The derivative by t.
    pub fn derivative(&self, f: &Factored) -> Option<Factored> {
        // With the factors so far, the derivative is top over the denominator times them, and rest is n times them.
        let (mut top, mut rest) = (f.numerator.derivative(), Cow::Borrowed(&f.numerator));
        let (mut powers, mut owed) = (f.powers.clone(), None);
        for (place, exponent) in &mut powers {
            let factor = &self.factors.get(*place).polynomial;
            if factor.degree() > 0 {
                owed.replace(*place).inspect(|&previous| self.multiply(&mut rest, previous, 1));
                let inner = rest.product(&factor.derivative());
                top = top.product(factor).combination(&Integer::ONE, &inner, &-Integer::from(*exponent));
                *exponent += 1;
            }
        }
        let mut derived =
            (!self.vanishes(&top)).then(|| Factored { numerator: top, scale: f.scale.clone(), powers })?;
        self.cancel_factors(&mut derived, |place| self.factors.get(place).polynomial.degree() == 0);
        derived.cancel_content(&f.scale);
        Some(derived)
    }

    /// The value at the substitution's function of t.
    pub fn substitute(&mut self, f: &Factored, substitution: &mut Substitution) -> Factored {
        let mut image = self.polynomial_at(&f.numerator, substitution);
        image.scale *= &f.scale;
        image.cancel_content(&image.scale.clone());
        for &(place, exponent) in &f.powers {
            if substitution.reciprocals.len() <= place {
                substitution.reciprocals.resize(place + 1, None);
            }
            if substitution.reciprocals[place].is_none() {
                let moved = self.polynomial_at(&self.factors.get(place).polynomial, substitution);
                substitution.reciprocals[place] = Some(self.inverse(&moved));
            }
            for reciprocal in substitution.reciprocals[place].iter().cycle().take(exponent as usize) {
                image = self.product(&image, reciprocal);
            }
        }
        image
    }

    fn polynomial_at(&self, polynomial: &Compact, substitution: &Substitution) -> Factored {
        let Substitution { numerator, denominator, .. } = substitution;
        let image = Factored::whole(polynomial.substitute(numerator, denominator));
        let divisions = substitution.divisor.iter().cycle().take(polynomial.degree() as usize);
        divisions.fold(image, |image, reciprocal| self.product(&image, reciprocal))
    }

    /// Prepares to substitute a·t + b, with a ≠ 0.
    pub fn substitution(&mut self, value: &RationalFunction) -> Substitution {
        let [numerator, denominator] = parts(value);
        let divisor = (!denominator.is_one()).then(|| self.inverse(&Factored::whole(denominator.clone())));
        Substitution { numerator, denominator, divisor, reciprocals: Vec::new() }
    }
}

/// A value for t, with what is known about it.
pub(crate) struct Substitution {
    numerator: Compact,
    denominator: Compact,
    /// The reciprocal of the denominator, unless that is 1.
    divisor: Option<Factored>,
    /// The reciprocal of each factor at the value.
    reciprocals: Vec<Option<Factored>>,
}

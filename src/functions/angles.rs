//! Trigonometric and hyperbolic functions, through the tangents of independent half angles.

use dashu_ratio::RBig;

use super::atom::{Angle, Atom, Exponential, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, embedded, generator};
use super::exponentials::{TURNS, imaginary_unit, pi};
use super::span::{Vector, combination, degree, overlap};
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::factor::as_integer;
use crate::poly::is_negative;

impl Catalogue {
    /// The u with exp(u·w) = cos w + u·sin w, if it lies in F.
    fn unit(&self, is_hyperbolic: bool) -> Option<RationalFunction> {
        if is_hyperbolic { Some(self.rational.one()) } else { imaginary_unit(&self.rational) }
    }

    /// The multiple of each generator's angle that gives this one, and last that of a half turn.
    fn multiples(&self, wanted: &Angle) -> Option<Vec<RBig>> {
        let field = &self.rational;
        let alike = |own: &Angle| (own.is_hyperbolic == wanted.is_hyperbolic).then(|| own.argument.clone());
        let turn = pi(field)
            .and_then(|pi| if wanted.is_hyperbolic { Some(&pi * &imaginary_unit(field)?) } else { Some(pi) });
        let basis =
            self.angles.iter().map(alike).chain([turn]).map(|own| vec![own.unwrap_or_else(|| field.zero())]);
        combination(&basis.collect::<Vec<_>>(), &vec![wanted.argument.clone()])
    }

    /// Whether a rational multiple of π is part of a difference of the angle, as it is of π·n.
    fn steps_by_turns(&self, wanted: &Angle) -> bool {
        let steps = std::iter::successors(self.difference(&wanted.argument), |own| self.difference(own));
        let mut turns =
            steps.filter_map(|argument| self.multiples(&Angle { argument, ..wanted.clone() })?.pop());
        turns.any(|own| !own.is_zero())
    }

    /// sin x or cos x, at the rational multiples of π where that is rational.
    pub(super) fn rational_value(&self, name: &str, x: &RationalFunction) -> Option<RationalFunction> {
        let field = &self.rational;
        let sixths = as_integer(&(x * &field.integer(6)).quotient(&pi(field)?))?;
        let twice = match (name, i64::try_from(sixths).ok()?.rem_euclid(12)) {
            ("cos", 0) | ("sin", 3) => 2,
            ("cos", 2 | 10) | ("sin", 1 | 5) => 1,
            ("cos", 3 | 9) | ("sin", 0 | 6) => 0,
            ("cos", 4 | 8) | ("sin", 7 | 11) => -1,
            ("cos", 6) | ("sin", 9) => -2,
            _ => return None,
        };
        Some(field.integer(twice).quotient(&field.integer(2)))
    }

    /// The sine and the cosine. A refusal names the function as it was `written`.
    pub(super) fn sine_and_cosine(
        &self,
        wanted: &Angle,
        written: &Expression,
        field: &Field,
    ) -> Lookup<[RationalFunction; 2]> {
        let missing = || Lack::Missing(Atom::Angle(wanted.clone()));
        let Some(mut multiples) = self.multiples(wanted) else {
            if self.steps_by_turns(wanted) {
                return Err(dependent(std::slice::from_ref(written), TURNS).into());
            }
            let unit = self.unit(wanted.is_hyperbolic).ok_or_else(missing)?;
            let exponential = Exponential { base: None, exponent: &unit * &wanted.argument };
            let value = match self.exponential(&exponential, field) {
                Err(Lack::Missing(Atom::Exponential(_))) => return Err(missing()),
                other => other?,
            };
            let (inverse, two) = (value.inverse()?, field.integer(2));
            let sine = (&value - &inverse).quotient(&(&two * &embedded(&unit, field)));
            return Ok([sine, (&value + &inverse).quotient(&two)]);
        };
        if multiples.pop().is_some_and(|turns| !turns.is_zero()) {
            let related =
                self.angles.iter().zip(&multiples).filter(|(_, own)| !own.is_zero()).map(|(own, _)| own);
            let functions: Vec<_> = related.map(Angle::expression).chain([written.clone()]).collect();
            return Err(dependent(&functions, TURNS).into());
        } else if !multiples.iter().all(RBig::is_int) {
            return Err(missing());
        }
        // With u² = −ε, the half angle has the direction x + u·y = Π (1 ± u·τ)^|n|.
        let sign = field.integer(if wanted.is_hyperbolic { -1 } else { 1 });
        let (mut x, mut y) = (field.one(), field.zero());
        for (place, multiple) in multiples.iter().enumerate() {
            let count = degree(multiple, || [written.clone(), self.angles[place].expression()])?;
            let tangent = &generator(field, self.angle_index(place)) * &field.integer(count.signum());
            for _ in 0..count.abs() {
                (x, y) = (&x - &(&sign * &(&y * &tangent)), &y + &(&x * &tangent));
            }
        }
        let (xx, yy, xy) = (&x * &x, &sign * &(&y * &y), &x * &y);
        let norm = &xx + &yy;
        Ok([(&xy + &xy).quotient(&norm), (&xx - &yy).quotient(&norm)])
    }

    /// Makes it a generator, or replaces generators by the parts of them that it needs.
    pub(super) fn add_angle(&mut self, mut wanted: Angle) {
        if let Some(multiples) = self.multiples(&wanted) {
            for (own, multiple) in self.angles.iter_mut().zip(multiples).filter(|(_, own)| !own.is_int()) {
                own.argument = own.argument.quotient(&self.rational.integer(multiple.denominator().clone()));
                own.is_tangent &= wanted.is_tangent;
            }
            return;
        }
        if is_negative(&wanted.argument.numerator().coefficients()[0]) {
            wanted.argument = -&wanted.argument;
        }
        self.angles.push(wanted);
    }

    /// Takes out the angles that F relates to exponentials or to angles of the other kind, as exponentials.
    pub(super) fn related_angles(&mut self) -> Vec<Exponential> {
        let exponents = |is_hyperbolic: bool| -> Vec<Vector> {
            let alike = self.angles.iter().filter(|own| own.is_hyperbolic == is_hyperbolic);
            alike.filter_map(|own| Some(vec![&own.argument * &self.unit(is_hyperbolic)?])).collect()
        };
        let plain =
            self.exponentials.iter().filter(|own| own.base.is_none()).map(|own| vec![own.exponent.clone()]);
        let turn = pi(&self.rational).and_then(|pi| Some(vec![&pi * &imaginary_unit(&self.rational)?]));
        let plain: Vec<Vector> = plain.chain(turn).collect();
        let (circular, hyperbolic) = (exponents(false), exponents(true));
        for (is_hyperbolic, own, other) in [(true, &hyperbolic, &circular), (false, &circular, &hyperbolic)] {
            if overlap(own, &[&plain[..], other].concat()) > 0 {
                self.angles.retain(|angle| angle.is_hyperbolic != is_hyperbolic);
                return own
                    .iter()
                    .map(|exponent| Exponential { base: None, exponent: exponent[0].clone() })
                    .collect();
            }
        }
        Vec::new()
    }
}

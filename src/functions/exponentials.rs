//! Exponentials and powers, through their logarithms r + Σ eᵦ·log b over coprime factors b.
//!
//! The generators' logarithms are independent modulo the rational multiples of the log b, which give algebraic functions.

use dashu_ratio::RBig;

use super::atom::{Atom, Exponential, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, embedded, generator};
use super::multiplicative::{Products, UNKNOWN_PRODUCTS, involves_algebraic};
use super::span::{Vector, combination, degree, element, small};
use crate::Result;
use crate::coeff::{Field, RationalFunction};
use crate::factor::{as_integer, roots};

/// Why multiples of π are refused.
pub(super) const TURNS: &str = "an argument is a rational multiple of Pi, or differs from others by one";
/// A k-th root of bᵉ is looked for among the b^((e − j/2)/k) with so many j.
const OFFSETS: i64 = 12;

/// A power as Π uⱼ^nⱼ · Π b^qᵦ · (−1)^sign · exp(turns·π·i).
struct Decomposition {
    multiples: Vec<RBig>,
    rest: Vec<(RationalFunction, RBig)>,
    sign: RationalFunction,
    turns: RBig,
}

/// How many of these powers need more than a square root.
fn higher_roots(powers: &[(RationalFunction, RBig)]) -> usize {
    powers.iter().filter(|(_, exponent)| !(exponent + exponent).is_int()).count()
}

/// A square root of −1 in F.
pub(super) fn imaginary_unit(field: &Field) -> Option<RationalFunction> {
    field.algebraic()?;
    field
        .generator("I")
        .filter(|own| (&(own * own) + &field.one()).is_zero())
        .or_else(|| roots(&(&field.variable().pow(2) + &field.one())).pop())
}

/// The parameter that the reader makes of π.
pub(super) fn pi(field: &Field) -> Option<RationalFunction> {
    ["Pi", "pi", "π"].into_iter().find_map(|name| field.generator(name)).filter(RationalFunction::is_constant)
}

/// The constant term of a polynomial over Q, rounded towards 0.
fn whole_part(f: &RationalFunction) -> RationalFunction {
    let constant =
        f.numerator().terms().next_back().filter(|(monomial, _)| monomial.iter().all(|&own| own == 0));
    match constant {
        Some((_, term)) if f.denominator().is_constant() => {
            f.field().integer(term / &f.denominator().coefficients()[0])
        }
        _ => f.field().zero(),
    }
}

impl Catalogue {
    /// The bases of the generators, and last that of `wanted`.
    fn bases(&self, wanted: &Exponential) -> Products {
        let (all, one) = (self.exponentials.iter().chain([wanted]), self.rational.one());
        let bases: Vec<_> = all.map(|own| own.base.as_ref().unwrap_or(&one)).collect();
        Products::new(&self.rational, &bases).oriented(self.point)
    }

    fn decompose(&self, wanted: &Exponential) -> Option<Decomposition> {
        let (field, one) = (&self.rational, self.rational.one());
        let all: Vec<&Exponential> = self.exponentials.iter().chain([wanted]).collect();
        let Products { factors, exponents, is_negative, .. } = self.bases(wanted);
        let logarithm = |(own, powers): (&&Exponential, &Vec<i64>)| -> Vector {
            let plain = if own.base.is_none() { own.exponent.clone() } else { field.zero() };
            powers.iter().map(|&power| &own.exponent * &field.integer(power)).chain([plain]).collect()
        };
        let unit = |place: usize, value: &RationalFunction| -> Vector {
            (0..=factors.len()).map(|own| if own == place { value.clone() } else { field.zero() }).collect()
        };
        let mut basis: Vec<Vector> = all.iter().zip(&exponents).map(logarithm).collect();
        let target = basis.pop()?;
        basis.extend((0..factors.len()).map(|place| unit(place, &one)));
        let turn = pi(field).and_then(|pi| Some(&pi * &imaginary_unit(field)?));
        basis.push(unit(factors.len(), &turn.unwrap_or_else(|| field.zero())));

        let mut multiples = combination(&basis, &target)?;
        let turns = multiples.pop()?;
        let rest = factors.into_iter().zip(multiples.split_off(self.exponentials.len())).collect();
        let weights = multiples.iter().map(|own| -own).chain([RBig::ONE]);
        let signs = all.iter().zip(weights).zip(is_negative).filter(|(_, is_negative)| *is_negative);
        let sign = signs
            .fold(field.zero(), |sum, ((own, weight), _)| &sum + &(&own.exponent * &element(field, &weight)));
        Some(Decomposition { multiples, rest, sign, turns })
    }

    /// (−1)^exponent, if that is a constant. In a recurrence t is an integer, so even multiples of its powers do not count.
    fn power_of_minus_one(&self, exponent: &RationalFunction) -> Option<i64> {
        let t = self.rational.variable();
        let is_on_integers = self.sigma.as_ref().is_some_and(|sigma| as_integer(&(sigma - &t)).is_some());
        let mut sign = Some(1).filter(|_| exponent.denominator().is_one())?;
        for (monomial, coefficient) in exponent.numerator().terms() {
            let is_odd = coefficient % 2 != 0;
            if monomial[1..].iter().any(|&power| power > 0) || monomial[0] > 0 && (is_odd || !is_on_integers)
            {
                return None;
            } else if is_odd {
                sign = -1;
            }
        }
        Some(sign)
    }

    pub(super) fn exponential(&self, wanted: &Exponential, field: &Field) -> Lookup<RationalFunction> {
        if let Some(place) = self.exponentials.iter().position(|own| own == wanted) {
            return Ok(generator(field, self.exponential_index(place)));
        } else if wanted.base.as_ref().is_some_and(RationalFunction::is_zero) {
            return Err(dependent(&[wanted.expression()], "it is 0 nearly everywhere").into());
        } else if wanted.base.as_ref().is_some_and(involves_algebraic) {
            return Err(dependent(&[wanted.expression()], UNKNOWN_PRODUCTS).into());
        }
        let missing = || Lack::Missing(Atom::Exponential(wanted.clone()));
        let Decomposition { multiples, rest, sign, turns } = self.decompose(wanted).ok_or_else(missing)?;
        let refusal = |cause| {
            let related = self.exponentials.iter().zip(&multiples).filter(|(_, own)| !own.is_zero());
            let related = related.map(|(own, _)| own).chain([wanted]);
            dependent(&related.map(Exponential::expression).collect::<Vec<_>>(), cause)
        };
        if !turns.is_zero() {
            return Err(refusal(TURNS).into());
        }
        let sign = self
            .power_of_minus_one(&sign)
            .ok_or_else(|| refusal("a power of -1 arises, and brings zero divisors"))?;
        if !multiples.iter().all(RBig::is_int) {
            return Err(missing());
        } else if higher_roots(&rest) > 0 {
            return Err(refusal("a root arises that is no square root").into());
        }
        let (mut factor, mut square) = (self.rational.integer(sign), self.rational.one());
        for (base, exponent) in &rest {
            factor = &factor * &base.signed_pow(small(&exponent.floor())?)?;
            if !exponent.is_int() {
                square = &square * base;
            }
        }
        let mut value = embedded(&factor, field);
        if !square.is_one() {
            value = &value * &self.root(&square, field)?;
        }
        for (place, multiple) in multiples.iter().enumerate() {
            let count = degree(multiple, || [wanted.expression(), self.exponentials[place].expression()])?;
            value = &value * &generator(field, self.exponential_index(place)).signed_pow(count)?;
        }
        Ok(value)
    }

    /// Makes it a generator, or replaces generators by the roots of them that it needs.
    pub(super) fn add_exponential(&mut self, wanted: Exponential) -> Result<()> {
        let field = self.rational.clone();
        let Some(found) = self.decompose(&wanted) else {
            // From t^(2c + 1) the generator t^c can be reached only with a square root, but from t^(2c) without.
            let whole = wanted.base.as_ref().map_or(field.zero(), |_| whole_part(&wanted.exponent));
            self.exponentials.push(Exponential { exponent: &wanted.exponent - &whole, ..wanted });
            return Ok(());
        };
        let bases = self.bases(&wanted);
        for (place, multiple) in found.multiples.iter().enumerate().filter(|(_, own)| !own.is_int()) {
            let (own, index) = (&mut self.exponentials[place], field.integer(multiple.denominator().clone()));
            if own.base.is_none() || bases.is_negative[place] {
                own.exponent = own.exponent.quotient(&index);
                continue;
            }
            // The shift of 8^(n/3) would need a cube root, and that of 2^n needs none.
            let (base, count) = bases.as_power(&field, place)?;
            let exponent = &own.exponent * &field.integer(count);
            // From t^(c/2 + 1/4) the wanted t^(c/2) is a fourth root away, though both give t^(c + 1/2).
            let candidate = |halves: i64| {
                let offset = field.integer(halves).quotient(&field.integer(2));
                Exponential { base: Some(base.clone()), exponent: (&exponent - &offset).quotient(&index) }
            };
            let best = (0..OFFSETS).min_by_key(|&halves| {
                self.exponentials[place] = candidate(halves);
                self.decompose(&wanted).map(|own| higher_roots(&own.rest))
            });
            self.exponentials[place] = candidate(best.unwrap_or(0));
        }
        Ok(())
    }
}

//! Square roots. Modulo squares the radicands are vectors over F₂, and those of the generators are independent.

use dashu_base::{SquareRoot, UnsignedAbs};

use super::atom::{Atom, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, embedded, generator};
use super::multiplicative::{Products, UNKNOWN_PRODUCTS, involves_algebraic};
use crate::coeff::{Field, Radical, RationalFunction, univariate};
use crate::expression::Expression;
use crate::poly::{Integer, Polynomial, is_negative};

/// The square root with a positive leading coefficient, term by term.
fn square_root(square: &Polynomial) -> Option<Polynomial> {
    let (count, degrees) = (square.variable_count(), square.degrees());
    let (monomial, coefficient) = square.terms().next()?;
    let lead: Vec<u32> = monomial.iter().map(|power| power / 2).collect();
    let size = Integer::from(coefficient.unsigned_abs().sqrt());
    let mut root = Polynomial::from_terms(count, lead.clone(), vec![size.clone()]);
    let mut rest = square - &root.pow(2);
    if rest.terms().next().is_some_and(|(own, _)| own >= monomial) {
        return None;
    }
    loop {
        let Some((monomial, coefficient)) = rest.terms().next() else { return Some(root) };
        let exponent = |v: usize| monomial[v].checked_sub(lead[v]).filter(|&own| 2 * own <= degrees[v]);
        let exponents = (0..count).map(exponent).collect::<Option<Vec<u32>>>()?;
        let quotient = Some(coefficient / (2 * &size)).filter(|own| 2 * own * &size == *coefficient)?;
        let term = Polynomial::from_terms(count, exponents, vec![quotient]);
        let longer = &root + &term;
        (rest, root) = (&rest - &(&term * &(&root + &longer)), longer);
    }
}

/// Each radicand's factors of odd multiplicity. Where F has an algebraic number, the rationals that are squares
/// in it are not known, so numbers are left out.
fn parities(field: &Field, radicands: &[&RationalFunction]) -> Vec<Vec<bool>> {
    let products = Products::new(field, radicands);
    let is_rational = field.algebraic().is_none();
    let counts = |&place: &usize| {
        (is_rational || place >= products.integers)
            && square_root(products.factors[place].numerator()).is_none()
    };
    let places: Vec<usize> = (0..products.factors.len()).filter(counts).collect();
    let parity = |(exponents, &is_negative): (&Vec<i64>, &bool)| {
        places.iter().map(|&place| exponents[place] % 2 != 0).chain([is_rational && is_negative]).collect()
    };
    products.exponents.iter().zip(&products.is_negative).map(parity).collect()
}

/// The places of the vectors that add up to the last one.
fn subset(vectors: Vec<Vec<bool>>) -> Option<Vec<usize>> {
    let (count, length, mut reduced) = (vectors.len(), vectors[0].len(), Vec::<(usize, Vec<bool>)>::new());
    for (index, mut vector) in vectors.into_iter().enumerate() {
        vector.extend((0..count).map(|place| place == index));
        for (pivot, other) in &reduced {
            if vector[*pivot] {
                vector.iter_mut().zip(other).for_each(|(bit, other)| *bit ^= other);
            }
        }
        match vector[..length].iter().position(|&bit| bit) {
            Some(pivot) => reduced.push((pivot, vector)),
            None => return Some((0..count - 1).filter(|place| vector[length + place]).collect()),
        }
    }
    None
}

/// A root of a rational function, as a function free of the algebraic number and a positive number.
fn rational_root(square: &RationalFunction) -> Option<[RationalFunction; 2]> {
    let field = square.field();
    let [(above, top), (below, bottom)] =
        [square.numerator(), square.denominator()].map(|own| own.clone().primitive());
    let function =
        RationalFunction::normalised(field, square_root(&top)?, square_root(&bottom)?.scale(&below));
    let (factor, radical) = Radical::root(Some(above * below).filter(|own| !is_negative(own))?, 2).ok()?;
    let mut number = field.integer(factor);
    if radical != Radical::ONE {
        let (coefficients, denominator) = field.radicals()?.in_powers(&radical)?;
        let value = field.element(univariate(field.generator_count(), &coefficients));
        number = &number * &value.quotient(&field.integer(denominator));
    }
    Some([function, number])
}

impl Catalogue {
    /// √square. Where it is a product of other roots, all of them are taken as positive.
    pub(super) fn root(&self, square: &RationalFunction, field: &Field) -> Lookup<RationalFunction> {
        let root_of = |square: &RationalFunction| Expression::from(square.clone()).sqrt();
        if square.is_zero() {
            return Ok(field.zero());
        } else if let Some(place) = self.roots.iter().position(|own| own == square) {
            return Ok(generator(field, self.root_index(place)));
        } else if involves_algebraic(square) {
            return Err(dependent(&[root_of(square)], UNKNOWN_PRODUCTS).into());
        }
        let all: Vec<_> = self.roots.iter().chain([square]).collect();
        let places = subset(parities(&self.rational, &all))
            .ok_or_else(|| Lack::Missing(Atom::Root(square.clone())))?;
        let related: Vec<_> = places.iter().map(|&place| &self.roots[place]).chain([square]).collect();
        let refusal = |cause| dependent(&related.iter().map(|own| root_of(own)).collect::<Vec<_>>(), cause);
        let quotient = places.iter().fold(square.clone(), |rest, &place| rest.quotient(&self.roots[place]));
        let [function, number] = rational_root(&quotient)
            .ok_or_else(|| refusal("up to a rational function their product is the root of a number; write that root as a factor"))?;
        let is_positive = self.is_positive_with(&function, &related).ok_or_else(|| {
            refusal("no point was found where all roots and logarithms are real, so a sign is open")
        })?;
        let factor =
            &(&function * &number) * &self.rational.integer(-1).signed_pow(i64::from(!is_positive))?;
        let roots = places.iter().map(|&place| generator(field, self.root_index(place)));
        Ok(roots.fold(embedded(&factor, field), |product, root| &product * &root))
    }
}

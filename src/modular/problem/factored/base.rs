//! The known factors, and fractions written over them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::size::{Operand, Size, measured};
use crate::coeff::{self, Base, Field, RationalFunction};
use crate::control;
use crate::factor;
use crate::poly::{self, Integer, Polynomial};

/// An exponent for each known factor.
pub(crate) type Powers = Vec<i32>;

pub(crate) fn combine(a: &[i32], b: &[i32], join: impl Fn(i32, i32) -> i32) -> Powers {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

/// The least exponent of each factor.
pub(crate) fn lowest<'a>(all: impl IntoIterator<Item = &'a Powers>) -> Option<Powers> {
    let mut all = all.into_iter();
    let first = all.next()?.clone();
    Some(all.fold(first, |least, powers| combine(&least, powers, i32::min)))
}

/// `rest` times powers of the known factors.
#[derive(Clone, Debug)]
pub(crate) struct Factored {
    pub rest: Operand,
    pub powers: Powers,
}

/// The size of an operand times powers of factors.
pub(crate) fn size_with(operand: &Operand, factors: &[Operand], powers: &[i32]) -> Size {
    let mut size = operand.size.clone();
    factors.iter().zip(powers).filter(|(_, e)| **e != 0).for_each(|(f, &e)| size.multiply(&f.size, e));
    size
}

/// Factors of which all the denominators are products, and the fractions over them.
///
/// That the factors are coprime, and each of one multiplicity, serves the speed alone. So do irreducible
/// factors, whose images under σ are coprime unless they are equal.
pub(crate) fn factorise(
    field: &Field,
    fractions: &[&RationalFunction],
    wants_irreducible: bool,
) -> (Vec<Operand>, Vec<Factored>) {
    let coarse = Base::of(field, fractions.iter().copied());
    let denominators: Vec<_> = fractions.iter().map(|f| coarse.exponents(f.denominator())).collect();
    let used: BTreeSet<usize> =
        denominators.iter().flat_map(|(_, exponents)| exponents.keys()).copied().collect();
    let mut divisors: Vec<_> = used.iter().flat_map(|&place| pieces(field, coarse.factor(place))).collect();
    if wants_irreducible && field.algebraic().is_none() {
        let composite = used.iter().map(|&place| coarse.factor(place)).filter(|factor| factor.degree(0) > 1);
        let factors = composite.flat_map(|polynomial| factor::factors(&field.element(polynomial.clone())));
        divisors.extend(factors.map(|(factor, _)| Arc::new(factor.numerator().clone())));
    }
    let fine = Base::new(field, divisors);
    let parts = |place: usize| &fine.exponents(coarse.factor(place)).1;
    let places =
        Vec::from_iter(BTreeSet::from_iter(used.iter().flat_map(|&place| parts(place).keys()).copied()));
    let integers = coprime_integers(denominators.iter().map(|(content, _)| content));
    let factored =
        |(fraction, (content, exponents)): (&&RationalFunction, &&(Integer, BTreeMap<usize, u32>))| {
            let of_part = |part: &usize| {
                exponents.iter().map(|(&place, times)| times * parts(place).get(part).unwrap_or(&0)).sum()
            };
            let mut rest = content.clone();
            let powers = places.iter().map(of_part).chain(integers.iter().map(|own| remove(&mut rest, own)));
            let powers = powers.map(|exponent: u32| -(exponent as i32)).collect();
            assert!(rest.is_one(), "a denominator is positive, and its content a product of the integers");
            Factored { rest: measured(fraction.numerator().clone()), powers }
        };
    let fractions = fractions.iter().zip(&denominators).map(factored).collect();
    let constants = integers.into_iter().map(|own| Polynomial::constant(field.generator_count(), own));
    (
        places.iter().map(|&place| fine.factor(place).clone()).chain(constants).map(measured).collect(),
        fractions,
    )
}

/// The polynomial, and divisors of it that tell its factors apart by their variables and multiplicities.
fn pieces(field: &Field, polynomial: &Polynomial) -> Vec<Arc<Polynomial>> {
    let (count, whole) = (polynomial.variable_count(), Arc::new(polynomial.clone()));
    // x·∂/∂x of it keeps the factors that are repeated, or free of x.
    let repeated = |variable: usize| {
        let terms = whole.terms().filter(|(e, _)| e[variable] > 0);
        let exponents = terms.clone().flat_map(|(e, _)| e).copied().collect();
        let derived = Polynomial::from_terms(count, exponents, terms.map(|(e, c)| c * e[variable]).collect());
        let [divisor, ..] = coeff::gcd(field, Arc::new(derived), whole.clone());
        divisor
    };
    (0..count).filter(|&v| whole.degree(v) > 0).map(repeated).chain([whole.clone()]).collect()
}

/// Divides by a factor above 1 as often as it can, and says how often.
fn remove(integer: &mut Integer, factor: &Integer) -> u32 {
    let divide = || {
        control::tick(poly::words(integer).len() * poly::words(factor).len() + 32);
        (&*integer % factor).is_zero().then(|| *integer /= factor)
    };
    std::iter::from_fn(divide).count() as u32
}

/// Coprime integers above 1 of which these positive ones are products. Each split lowers the product of all.
fn coprime_integers<'a>(all: impl Iterator<Item = &'a Integer>) -> Vec<Integer> {
    let (mut pending, mut factors) =
        (Vec::from_iter(BTreeSet::from_iter(all).into_iter().rev().cloned()), Vec::new());
    while let Some(mut new) = pending.pop() {
        factors.iter().for_each(|factor| _ = remove(&mut new, factor));
        let shared =
            factors.iter().map(|old| poly::integer_gcd(old, &new)).enumerate().find(|(_, gcd)| !gcd.is_one());
        match shared {
            Some((place, gcd)) => pending.extend([factors.swap_remove(place) / &gcd, new / &gcd, gcd]),
            None => factors.extend((!new.is_one()).then_some(new)),
        }
    }
    factors
}

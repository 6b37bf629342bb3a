//! Lowest terms over a number field.
//!
//! As over the integers, a gcd of degree 0 at a site proves that no common factor involves a variable.
//! Division is awkward here, so the reduced fraction itself is lifted, and checked by cross-multiplying.

mod conjugates;
mod coordinates;

use std::sync::Arc;

use super::algebraic::AlgebraicNumber;
use super::field::Field;
use super::gcd::{Luck, Operand, Sample};
use super::multimodular::product;
use crate::lift::Site;
use crate::poly::{Integer, Polynomial, integer_gcd};
use crate::zp::Primes;

/// The pair in canonical lowest terms. The denominator must be nonzero in the field.
pub(super) fn cancel(
    field: &Field,
    number: &AlgebraicNumber,
    pair: [Arc<Polynomial>; 2],
) -> [Arc<Polynomial>; 2] {
    let last = field.free_count();
    let is_reduced = pair.iter().all(|own| own.degree(last) as usize + 1 < number.minimal_polynomial().len());
    let [numerator, denominator] =
        if is_reduced { pair } else { number.reduce(pair.map(Arc::unwrap_or_clone)).map(Arc::new) };
    // Most common factors are common before the minimal polynomial is used, and far cheaper to find so.
    let pair = Operand::new(denominator).split(field.hints(), numerator).1;
    if pair[1].is_constant() || pair.iter().all(|own| own.degree(last) == 0) {
        return pair;
    }
    let mut pair = pair.map(Arc::unwrap_or_clone);
    let mut variables = shared_variables(field, number, &pair);
    // Interpolation is cheapest if the variable of highest degree is spared it.
    let [above, below] = pair.each_ref().map(Polynomial::degrees);
    variables.sort_by_key(|&v| std::cmp::Reverse(above[v].min(below[v])));
    while let Some(found) = variables.iter().find_map(|&main| smaller(field, number, main, &pair)) {
        pair = found;
    }
    let pair = number.rationalise(pair);
    let content =
        pair[0].content_with(pair[1].content_with(Integer::ZERO)) * pair[1].coefficients()[0].signum();
    if content.is_one() { pair } else { pair.map(|p| p.unscale(&content)) }.map(Arc::new)
}

/// The variables that a common factor may involve, for a pair that shares no monomial. One site rules out the others.
fn shared_variables(field: &Field, number: &AlgebraicNumber, pair: &[Polynomial; 2]) -> Vec<usize> {
    let (mut variables, splitting) = (Vec::from_iter(0..field.free_count()), number.splitting());
    if variables.len() > 1 && !splitting.is_rare() {
        let ((p, roots), mut random) = (splitting.nth(0), fastrand::Rng::with_seed(0));
        let values = variables.iter().map(|_| p.random(&mut random)).chain([roots[0]]).collect();
        let site = Site { prime: p, values };
        let [a, b] = pair.each_ref().map(|part| Sample::at(part, site.clone()));
        variables.retain(|&variable| !a.is_coprime_in(variable, &b));
    }
    variables
}

/// The same fraction with lower degrees in `main` and no higher ones, or `None` if no common factor involves that.
fn smaller(
    field: &Field,
    number: &AlgebraicNumber,
    main: usize,
    pair: &[Polynomial; 2],
) -> Option<[Polynomial; 2]> {
    if pair.iter().any(|own| own.degree(main) == 0) {
        return None;
    }
    let splitting = Some(number.splitting()).filter(|splitting| !splitting.is_rare());
    let mut luck = Luck::new(Primes::new(splitting));
    let is_equal = |[numerator, denominator]: &[Polynomial; 2]| {
        let difference = &product(&pair[0], denominator) - &product(&pair[1], numerator);
        !denominator.is_zero() && number.reduce([difference])[0].is_zero()
    };
    loop {
        let guess = match splitting {
            Some(_) => conjugates::guess(field, main, pair, &mut luck)?,
            None => coordinates::guess(number, main, pair, &mut luck)?,
        };
        match guess.filter(is_equal) {
            Some(found) if splitting.is_some() => return Some(found),
            Some(found) => return Some(without_content(field, number, main, found)),
            None => luck.fail(pair.each_ref()),
        }
    }
}

/// The same fraction, without a common factor that is free of `main`. This cancels in fewer variables only.
fn without_content(
    field: &Field,
    number: &AlgebraicNumber,
    main: usize,
    pair: [Polynomial; 2],
) -> [Polynomial; 2] {
    let (count, slices) = (field.generator_count(), pair.each_ref().map(|own| own.slices(main)));
    let lead = Arc::new(slices[1][0].1.clone());
    if lead.is_constant() {
        return pair;
    }
    let over_lead = |slice: &Polynomial, factor: &Polynomial| {
        cancel(field, number, [Arc::new(product(slice, factor)), lead.clone()])
    };
    let one = Polynomial::constant(count, 1);
    let grow = |[all]: [Polynomial; 1], (_, slice): &(u32, Polynomial)| {
        number.reduce([product(&all, &over_lead(slice, &all)[1])])
    };
    let [common] = slices.iter().flatten().fold([one.clone()], grow);
    // Each slice times that, over the lead, is now a polynomial over an integer.
    let [[a, b], [c, d]] = slices.map(|own| {
        own.iter().fold([Polynomial::zero(count), one.clone()], |[sum, below], (power, slice)| {
            let [top, bottom] = over_lead(slice, &common);
            let term = &*top * &Polynomial::monomial(count, main, *power);
            let [below, bottom] = [&below, &*bottom].map(|integer| &integer.coefficients()[0]);
            let shared = integer_gcd(below, bottom);
            let (left, right) = (bottom / &shared, below / shared);
            [&sum.scale(&left) + &term.scale(&right), Polynomial::constant(count, below * left)]
        })
    });
    [&a * &d, &c * &b]
}

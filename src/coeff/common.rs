//! The least common denominator of many fractions.

use std::collections::HashMap;
use std::sync::Arc;

use super::cancel::gcd;
use super::field::Field;
use super::gcd::Operand;
use super::{exact_quotient, product};
use crate::control;
use crate::poly::Polynomial;

/// The least common multiple of the denominators, and the numerators over it.
///
/// The largest denominator is usually nearly all of it. So that meets each other one once, and the
/// rest of the work is on their small cofactors.
pub(super) fn denominator(
    field: &Field,
    fractions: &[[&Arc<Polynomial>; 2]],
) -> (Polynomial, Vec<Polynomial>) {
    let (mut places, mut distinct) = (HashMap::new(), Vec::new());
    for [_, denominator] in fractions {
        places.entry(&***denominator).or_insert_with(|| {
            distinct.push(*denominator);
            distinct.len() - 1
        });
    }
    let largest = distinct.iter().copied().max_by_key(|own| own.bytes()).unwrap_or(field.shared_one());
    let (operand, work) = (Operand::new(largest.clone()), 8 * distinct.len() * largest.bytes());
    // Each denominator is the largest times extra/missing.
    let ratios = control::parallel_map(distinct, work, |own| match Arc::ptr_eq(own, largest) {
        true => [field.shared_one().clone(), field.shared_one().clone()],
        false => operand.split(field.hints(), own.clone()).1,
    });
    let grow = |all: Arc<Polynomial>, [extra, _]: &[Arc<Polynomial>; 2]| match extra.is_one() {
        true => all,
        false => Arc::new(product(&all, &gcd(field, all.clone(), extra.clone())[2])),
    };
    let extras = ratios.iter().fold(field.shared_one().clone(), grow);
    let cofactors = control::parallel_map(ratios, work, |[extra, missing]| {
        product(&exact_quotient(&extras, &extra).expect("a common multiple"), &missing)
    });
    let work = 8 * fractions.iter().map(|[numerator, _]| numerator.bytes()).sum::<usize>();
    let scaled = |[numerator, own]: &[&Arc<Polynomial>; 2]| product(numerator, &cofactors[places[&***own]]);
    (product(largest, &extras), control::parallel_map(fractions, work, scaled))
}

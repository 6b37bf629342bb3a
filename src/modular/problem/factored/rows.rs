//! Relations over the known factors, and the monic rows that they stand for.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::base::{Factored, Powers, combine};
use super::expand;
use super::known::KnownFactors;
use super::size::Operand;
use crate::coeff::RationalFunction;
use crate::control::{self, Phase};
use crate::modular::problem::relation::operators;
use crate::ore::{Matrix, Pivot, Ring};
use crate::poly::Polynomial;

/// A relation Σ x·Dᵏ·g = 0, led by its target.
pub(crate) type FactoredRelation = Vec<(Pivot, Factored)>;

/// The product with the positive powers. It copies no polynomial that has no other owner.
fn times(operand: Operand, known: &KnownFactors, powers: &[i32]) -> Polynomial {
    match Arc::try_unwrap(operand) {
        Ok(owned) => expand::times(Cow::Owned(owned.polynomial), known, powers).into_owned(),
        Err(shared) => expand::times(Cow::Borrowed(&shared.polynomial), known, powers).into_owned(),
    }
}

pub(crate) fn monic_rows(
    ring: &Ring,
    columns: usize,
    known: &KnownFactors,
    relations: Vec<FactoredRelation>,
) -> Matrix {
    control::report(Phase::LowestTerms, 0, None);
    let bytes =
        |relation: &FactoredRelation| relation.iter().map(|(_, x)| x.rest.polynomial.bytes()).sum::<usize>();
    let row = |mut relation: FactoredRelation| {
        let work = 4 * bytes(&relation);
        let (target, lead) = relation.remove(0);
        // The terms by the powers in their denominator, which ascend.
        let mut groups = BTreeMap::<Powers, Vec<_>>::new();
        for (term, x) in relation {
            groups
                .entry(combine(&lead.powers, &x.powers, |a, b| (a - b).max(0)))
                .or_default()
                .push((term, x));
        }
        let mut denominators: Vec<(&Powers, Polynomial)> = Vec::new();
        for powers in groups.keys() {
            let divisors =
                denominators.iter().filter(|(lower, _)| lower.iter().zip(powers).all(|(a, b)| a <= b));
            let product = match divisors.max_by_key(|(lower, _)| lower.iter().sum::<i32>()) {
                Some((lower, divisor)) => {
                    expand::times(Cow::Borrowed(divisor), known, &combine(powers, lower, |a, b| a - b))
                        .into_owned()
                }
                None => times(lead.rest.clone(), known, powers),
            };
            denominators.push((powers, product));
        }
        let denominators: Vec<Polynomial> = denominators.into_iter().map(|(_, product)| product).collect();
        let fractions = |(group, denominator): (Vec<(Pivot, Factored)>, Polynomial)| {
            let numerator = |(term, x): (Pivot, Factored)| {
                (term, times(x.rest, known, &combine(&x.powers, &lead.powers, |a, b| a - b)))
            };
            let (terms, numerators): (Vec<_>, Vec<_>) = group.into_iter().map(numerator).unzip();
            terms.into_iter().zip(RationalFunction::over_denominator(ring.field(), numerators, denominator))
        };
        let terms = control::parallel_map(groups.into_values().zip(denominators), work, fractions);
        operators(ring, columns, terms.into_iter().flatten().chain([(target, ring.field().one())]))
    };
    let work = 4 * relations.iter().map(bytes).sum::<usize>();
    Matrix::from_row_list(ring, columns, control::parallel_map(relations, work, row))
}

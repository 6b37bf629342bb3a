//! Relations with polynomial coefficients, and the rows of operators that they stand for.

use super::system::System;
use crate::coeff::RationalFunction;
use crate::control::{self, Phase};
use crate::ore::{Matrix, Operator, Pivot, Ring};
use crate::poly::Polynomial;

/// A linear relation Σ x·Dᵏ·g = 0 with polynomial x, each given with its term.
pub(crate) type Relation = Vec<(Pivot, Polynomial)>;

/// How many of M, σM, … clear the denominators of a relation's vectors.
pub(crate) fn top_factor_count(system: &System, relation: &Relation) -> usize {
    relation.iter().map(|&(term, _)| system.factor_count(term)).max().unwrap_or(0)
}

/// The row of `columns` operators with these terms.
pub(crate) fn operators(
    ring: &Ring,
    columns: usize,
    terms: impl Iterator<Item = (Pivot, RationalFunction)>,
) -> Vec<Operator> {
    let mut row = vec![Vec::new(); columns];
    for (term, coefficient) in terms {
        let entry = &mut row[term.column];
        entry.resize(entry.len().max(term.order + 1), ring.field().zero());
        entry[term.order] = coefficient;
    }
    row.into_iter().map(|coefficients| Operator::from_coefficients(ring, coefficients)).collect()
}

/// The monic rows, in lowest terms, of those relations that are led in the first `columns` chains.
pub(crate) fn monic_rows(ring: &Ring, columns: usize, mut relations: Vec<Relation>) -> Matrix {
    relations.retain(|relation| relation[0].0.column < columns);
    control::report(Phase::LowestTerms, 0, None);
    let work = relations
        .iter()
        .flatten()
        .map(|(_, x)| x.bytes() + (x.term_count() + 40) * (x.term_count() + 100))
        .sum();
    let row = |relation: Relation| {
        let mut terms = relation.into_iter().filter(|(term, _)| term.column < columns);
        let (target, denominator) = terms.next().expect("a relation has its target");
        let (terms, numerators): (Vec<_>, Vec<_>) = terms.unzip();
        let coefficients = RationalFunction::over_denominator(ring.field(), numerators, denominator);
        operators(ring, columns, terms.into_iter().zip(coefficients).chain([(target, ring.field().one())]))
    };
    Matrix::from_row_list(ring, columns, control::parallel_map(relations, work, row))
}

/// The rows of a matrix with their denominators cleared.
pub(crate) fn as_relations(rows: &Matrix) -> Vec<Relation> {
    let relation = |row: &[Operator]| {
        let terms = row.iter().enumerate().flat_map(|(column, entry)| {
            entry.coefficients().iter().enumerate().map(move |(order, c)| (Pivot { column, order }, c))
        });
        let (terms, coefficients): (Vec<_>, Vec<_>) = terms.filter(|(_, c)| !c.is_zero()).unzip();
        terms
            .into_iter()
            .zip(RationalFunction::clear_denominators(rows.ring().field(), &coefficients).1)
            .collect()
    };
    rows.rows().map(relation).collect()
}

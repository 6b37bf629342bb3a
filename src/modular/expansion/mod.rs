//! The way for many parameters: the minors of the exact vectors, multiplied out term by term.
//!
//! With many parameters the vectors are few and sparse, and a grid of values would be nearly empty. This is exact
//! arithmetic, so a relation holds without proof in the states whose minors were taken.

pub(super) mod wedge;

use super::problem::factored::base::Factored;
use super::problem::factored::expand;
use super::problem::factored::rows::FactoredRelation;
use super::problem::factored::sums::Term;
use super::program::Program;
use super::proof::factored::ProvedVectors;
use crate::control::{self, Phase};
use crate::ore::Pivot;
use wedge::{Product, Row};

/// A vector in the states that a program has its pivots in.
pub(super) fn row(vectors: &ProvedVectors, program: &Program, term: Pivot) -> Row<Factored> {
    let entry = |(column, state)| Some((column, vectors.get(term).get(state)?.clone()));
    program.states.iter().enumerate().filter_map(entry).collect()
}

/// The terms that a program solves for, the shortest vector first.
pub(super) fn ascending_basis(vectors: &ProvedVectors, program: &Program) -> Vec<Pivot> {
    let length = |&term: &Pivot| -> usize {
        row(vectors, program, term).iter().map(|(_, entry)| entry.rest.polynomial.term_count()).sum()
    };
    let mut basis = program.basis.clone();
    basis.sort_by_cached_key(length);
    basis
}

/// For each target of a program, the relation that holds in its states. `poll` is called now and then.
pub(super) fn relations(
    vectors: &ProvedVectors,
    program: &Program,
    poll: &(dyn Fn() + Sync),
) -> Option<Vec<FactoredRelation>> {
    let (known, basis) = (&vectors.action.known, ascending_basis(vectors, program));
    let rows: Vec<_> = basis.iter().map(|&term| row(vectors, program, term)).collect();
    let targets: Vec<_> =
        program.solutions.iter().map(|solution| row(vectors, program, solution.target)).collect();
    let (mut done, steps) = (0, rows.len() * (rows.len() + 1) / 2 + rows.len() * targets.len());
    let add_up = |sums: Vec<Vec<Product<Factored>>>| {
        control::report(Phase::Arithmetic, done, Some(steps));
        done += 1;
        let term = |product: &Product<Factored>| {
            Term::new(if product.is_negative { -1 } else { 1 }, product.entry, product.minor)
        };
        let sums: Vec<Vec<Term>> = sums.iter().map(|sum| sum.iter().map(term).collect()).collect();
        let work = sums.iter().flatten().map(Term::product_count).fold(0, usize::saturating_add);
        Some(control::parallel_map(&sums, work.saturating_mul(8), |terms| {
            poll();
            expand::sum(known, terms)
        }))
    };
    let coefficients = wedge::cramer(&rows, &targets, known.one.clone(), add_up)?;
    let relation = |(target, coefficients): (Pivot, Vec<Option<Factored>>)| {
        let terms = std::iter::once(target).chain(basis.iter().copied());
        terms.zip(coefficients).filter_map(|(term, coefficient)| Some((term, coefficient?))).collect()
    };
    Some(program.solutions.iter().map(|solution| solution.target).zip(coefficients).map(relation).collect())
}

//! The computations that every form reduces to, each by the chosen algorithm.
//!
//! A *basis* here is the one basis of a row module that is monic, interreduced and sorted by pivot
//! column for a given term order: its Hermite or shifted Popov form without zero rows.

use super::choice::choose;
use super::survey::Passes;
use super::{Algorithm, euclid};
use crate::modular;
use crate::ore::{Matrix, TermOrder};

/// The basis of the rows of `a`.
pub(super) fn basis(a: &Matrix, order: &TermOrder, algorithm: Algorithm) -> Matrix {
    if order.is_interreduced(a) {
        return order.normalise(a);
    }
    choose(
        algorithm,
        &[a],
        Passes::After(a),
        |manner| euclid::basis(a, order, manner),
        || modular::basis(a, order),
    )
}

/// The basis padded with zero rows, and U.
/// U ends in the Popov basis of the kernel, by which its other rows are reduced.
pub(super) fn basis_with_transform(a: &Matrix, order: &TermOrder, algorithm: Algorithm) -> (Matrix, Matrix) {
    let (m, n) = (a.row_count(), a.column_count());
    let order = order.above(&TermOrder::popov(m));
    let both = choose(
        algorithm,
        &[a],
        Passes::One,
        |manner| euclid::basis(&a.beside(&Matrix::unit(a.ring(), m)), &order, manner),
        || modular::graph_basis(a, &order),
    );
    (both.block(0..m, 0..n), both.block(0..m, n..n + m))
}

/// The basis of all x with x·generators in the row module of `modulo`.
/// Unless that module is zero, the generators have order 0.
pub(super) fn relations(
    generators: &Matrix,
    modulo: &Matrix,
    order: &TermOrder,
    algorithm: Algorithm,
) -> Matrix {
    choose(
        algorithm,
        &[generators, modulo],
        Passes::After(modulo),
        |manner| euclid::relations(generators, modulo, order, manner),
        || modular::relations(generators, modulo, order),
    )
}

/// The X with X·a = b that is reduced by the Popov basis of the kernel, if there is one.
pub(super) fn solution(a: &Matrix, b: &Matrix, algorithm: Algorithm) -> Option<Matrix> {
    choose(
        algorithm,
        &[a, b],
        Passes::One,
        |manner| euclid::solution(a, b, manner),
        || modular::solution(a, b),
    )
}

/// The row orders of a row-reduced basis of the rows.
pub(super) fn minimal_orders(a: &Matrix, algorithm: Algorithm) -> Vec<usize> {
    let order = TermOrder::popov(a.column_count());
    if let Some(pivots) = order.distinct_pivots(a) {
        return pivots.iter().map(|pivot| pivot.order).collect();
    }
    let exact = |manner| euclid::basis(a, &order, manner).map(|basis| basis.row_orders());
    let by_basis =
        || choose(algorithm, &[a], Passes::After(a), exact, || modular::basis(a, &order).row_orders());
    if a.row_count() > a.column_count() {
        return by_basis();
    }
    let by_test = || if modular::is_seen_row_reduced(a) { a.row_orders() } else { by_basis() };
    choose(algorithm, &[a], Passes::Test, exact, by_test)
}

//! The engine over a field with functions.
//!
//! D does not commute with evaluating such generators, so the vectors Dᵏ·gⱼ are computed exactly. Their values
//! at one point show which are independent, and which is the first of each chain to depend on the earlier ones.
//! The relations are then linear algebra in which the functions are parameters, and the engine proves them.

mod chains;
mod point;
mod solve;
mod structure;

use chains::Chains;
use point::at_points;
use solve::relations_of;
use structure::{Structure, structure};

use crate::modular::{self, minor_degree};
use crate::ore::{Matrix, TermOrder};

/// The reduced basis of the relations among `generators` modulo a Popov basis, whose orders lie below `depths`.
fn find(generators: &Matrix, presentation: &Matrix, order: &TermOrder, depths: &[usize]) -> Matrix {
    let (ring, mut chains) = (generators.ring(), Chains::new(generators, presentation));
    at_points(ring.field(), 0, |point| {
        let structure = structure(&mut chains, order, depths, point)?;
        relations_of(&chains, ring, &structure, point)
    })
}

fn seen_structure(generators: &Matrix, presentation: &Matrix, depth: usize, trial: usize) -> Structure {
    let (count, mut chains) = (generators.row_count(), Chains::new(generators, presentation));
    at_points(generators.ring().field(), trial, |point| {
        structure(&mut chains, &TermOrder::popov(count), &vec![depth; count], point)
    })
}

/// The reduced basis of the rows of (a, I), which are the relations among the unit vectors and the rows of −a.
pub(super) fn graph_basis(a: &Matrix, order: &TermOrder) -> Matrix {
    let generators = Matrix::unit(a.ring(), a.column_count()).stack(&-a);
    find(&generators, &a.without_rows(), order, &vec![minor_degree(a) + 1; generators.row_count()])
}

/// The Popov basis.
fn presentation(a: &Matrix) -> Matrix {
    let (rows, columns, order) = (a.row_count(), a.column_count(), TermOrder::popov(a.column_count()));
    if order.is_interreduced(a) {
        return order.normalise(a);
    }
    order.normalise(&graph_basis(a, &order.above(&TermOrder::popov(rows))).block(0..rows, 0..columns))
}

pub(super) fn basis(a: &Matrix, order: &TermOrder) -> Matrix {
    let p = presentation(a);
    if order.is_interreduced(&p) {
        order.normalise(&p)
    } else {
        relations(&Matrix::unit(a.ring(), a.column_count()), &p, order)
    }
}

pub(super) fn relations(generators: &Matrix, module: &Matrix, order: &TermOrder) -> Matrix {
    let p = presentation(module);
    find(generators, &p, order, &vec![modular::depth_modulo(generators, &p); generators.row_count()])
}

pub(super) fn solution(a: &Matrix, b: &Matrix) -> Option<Matrix> {
    let (m, count) = (a.row_count(), b.row_count());
    let order = TermOrder::popov(count).above(&TermOrder::popov(m));
    let depths = [vec![1; count], vec![minor_degree(a) + b.order().unwrap_or(0) + 1; m]].concat();
    let rows = find(&b.stack(&-a), &a.without_rows(), &order, &depths);
    (rows.row_count() >= count && rows.block(0..count, 0..count).is_identity())
        .then(|| rows.block(0..count, count..count + m))
}

pub(super) fn dependencies(rows: &Matrix) -> Matrix {
    find(rows, &rows.without_rows(), &TermOrder::popov(rows.row_count()), &vec![1; rows.row_count()])
}

pub(super) fn last_row_seems_dependent(rows: &Matrix, trial: usize) -> bool {
    let targets = seen_structure(rows, &rows.without_rows(), 1, trial).targets;
    targets.last().is_some_and(|(target, _)| target.column + 1 == rows.row_count())
}

/// Whether the leading matrix has independent rows at a point. σ keeps its rank, so rows are raised to one order.
pub(super) fn is_seen_row_reduced(a: &Matrix) -> bool {
    let (ring, orders, top) = (a.ring(), a.row_orders(), a.order().unwrap_or(0));
    let lead = |i: usize, j| {
        ring.scalar((orders[i]..top).fold(a[(i, j)].coefficient(orders[i]), |c, _| ring.sigma(&c)))
    };
    seen_structure(&Matrix::from_fn(ring, a.row_count(), a.column_count(), lead), &a.without_rows(), 1, 0)
        .targets
        .is_empty()
}

pub(super) fn seen_dimension(generators: &Matrix, basis: &Matrix) -> usize {
    seen_structure(generators, basis, basis.row_orders().iter().sum(), 0).independent.len()
}

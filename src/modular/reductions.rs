//! Each computation as a question about relations: a choice of generators, presentation and term order.

use super::blocks::reached_rows;
use super::choice::reduced_basis;
use super::presentation::presentation;
use super::problem::homogeneous::Dehomogenised;
use super::problem::rescale::Rescaled;
use super::problem::system::{System, graph};
use super::proof::depth::{depth_modulo, minor_degree};
use super::proof::relations::annihilates;
use super::search::Search;
use crate::ore::{Matrix, TermOrder};

fn find(generators: &Matrix, presentation: &Matrix, order: &TermOrder, depths: &[usize]) -> Matrix {
    if let Some(smaller) = Dehomogenised::new(generators, presentation) {
        return smaller.restore(&find(&smaller.generators, &smaller.presentation, order, depths), order);
    }
    reduced_basis(&System::new(generators, presentation, depths), order)
}

/// The reduced basis of the rows of `a`.
pub(crate) fn basis(a: &Matrix, order: &TermOrder) -> Matrix {
    let rescaled = Rescaled::for_quotient(a.ring());
    let p = presentation(&rescaled.forward(a));
    let found = if order.is_interreduced(&p) {
        order.normalise(&p)
    } else {
        modulo(&Matrix::unit(p.ring(), p.column_count()), &p, order)
    };
    rescaled.backward(found, order)
}

fn modulo(generators: &Matrix, p: &Matrix, order: &TermOrder) -> Matrix {
    find(generators, p, order, &vec![depth_modulo(generators, p); generators.row_count()])
}

/// The reduced basis of all x with x·generators in the row module of `module`.
/// Unless that module is zero, the generators must have order 0.
pub(crate) fn relations(generators: &Matrix, module: &Matrix, order: &TermOrder) -> Matrix {
    let ring = generators.ring();
    let rescaled = if module.row_count() > 0 { Rescaled::for_quotient(ring) } else { Rescaled::new(ring) };
    let (generators, module) = (rescaled.forward(generators), rescaled.forward(module));
    let is_presentation = TermOrder::popov(module.column_count()).is_interreduced(&module);
    let reached = if is_presentation { None } else { reached_rows(&generators, &module) };
    rescaled.backward(modulo(&generators, &presentation(reached.as_ref().unwrap_or(&module)), order), order)
}

/// The reduced basis of the rows of (a, I), in an order on all those columns.
pub(crate) fn graph_basis(a: &Matrix, order: &TermOrder) -> Matrix {
    let rescaled = Rescaled::new(a.ring());
    let a = &*rescaled.forward(a);
    rescaled.backward(
        find(
            &graph(a),
            &a.without_rows(),
            order,
            &vec![minor_degree(a) + 1; a.row_count() + a.column_count()],
        ),
        order,
    )
}

/// The X with X·a = b that is reduced by the Popov basis of the kernel, if there is one.
pub(crate) fn solution(a: &Matrix, b: &Matrix) -> Option<Matrix> {
    let (rescaled, m, count) = (Rescaled::new(a.ring()), a.row_count(), b.row_count());
    let (order, generators) = (TermOrder::popov(count).above(&TermOrder::popov(m)), b.stack(&-a));
    let depths = [vec![1; count], vec![minor_degree(a) + b.order().unwrap_or(0) + 1; m]].concat();
    let generators = rescaled.forward(&generators);
    let rows = rescaled.backward(find(&generators, &generators.without_rows(), &order, &depths), &order);
    (rows.row_count() >= count && rows.block(0..count, 0..count).is_identity())
        .then(|| rows.block(0..count, count..count + m))
}

/// Whether u·a = b.
pub(crate) fn is_product(u: &Matrix, a: &Matrix, b: &Matrix) -> bool {
    let rescaled = Rescaled::new(a.ring());
    let a = &*rescaled.forward(a);
    annihilates(&rescaled.forward(&b.beside(u)), &graph(a), &a.without_rows())
}

/// Each row of a matrix over F(t) that depends on the rows above it, as a monic relation.
pub(crate) fn dependencies(rows: &Matrix) -> Matrix {
    let (rescaled, order) = (Rescaled::new(rows.ring()), TermOrder::popov(rows.row_count()));
    let rows = &*rescaled.forward(rows);
    rescaled.backward(find(rows, &rows.without_rows(), &order, &vec![1; rows.row_count()]), &order)
}

/// Whether the last row of a matrix over F(t) seems to depend on the others, at the point of this `trial`.
pub(crate) fn last_row_seems_dependent(rows: &Matrix, trial: usize) -> bool {
    let rows = &*Rescaled::new(rows.ring()).forward(rows);
    let (nothing, order) = (rows.without_rows(), TermOrder::popov(rows.row_count()));
    let system = System::new(rows, &nothing, &vec![1; rows.row_count()]);
    let structure = Search::new(rows.ring()).skipping(trial).explore(&system, &order).structure;
    structure.targets.last().is_some_and(|(target, _)| target.term.column + 1 == rows.row_count())
}

/// A proved lower bound on the dimension that generators of order 0 span modulo a square Popov basis.
pub(crate) fn seen_dimension(generators: &Matrix, basis: &Matrix) -> usize {
    let (rescaled, count) = (Rescaled::new(basis.ring()), generators.row_count());
    let (generators, p) = (&*rescaled.forward(generators), presentation(&rescaled.forward(basis)));
    let system = System::new(generators, &p, &vec![p.row_orders().iter().sum(); count]);
    Search::new(p.ring()).explore(&system, &TermOrder::popov(count)).structure.basis.len()
}

//! The Popov form of a matrix, which presents the quotient by its rows.

use super::common_denominator;
use super::problem::relation::monic_rows;
use super::problem::rescale::Rescaled;
use super::problem::system::graph;
use super::proof::depth::minor_degree;
use super::proof::relations::annihilates;
use super::proof::span::Truncation;
use super::search::{Attempt, Search};
use crate::ore::{Matrix, TermOrder};

/// The Popov basis, without the transform where a count of dimensions can stand in for it.
pub(super) fn presentation(a: &Matrix) -> Matrix {
    let (ring, n) = (a.ring(), a.column_count());
    if TermOrder::popov(n).is_interreduced(a) {
        return TermOrder::popov(n).normalise(a);
    }
    let (graph, nothing, top) = (graph(a), a.without_rows(), a.order().unwrap_or(0));
    let unit = Matrix::unit(ring, n);
    let mut search = Search::new(ring);
    // A candidate with the pivots that were counted, whose module holds A's rows.
    let counted = |search: &mut Search, attempt: Attempt, order: &TermOrder| {
        let staircase = attempt.structure.staircase(order).cut(n);
        let relations = common_denominator::candidates(search, attempt, n, None, &|_| ())?;
        let p =
            staircase.is_shape_of(ring.field(), &relations, |x| x).then(|| monic_rows(ring, n, relations))?;
        annihilates(a, &unit, &p).then_some(p)
    };
    // A row-reduced matrix, the usual case, needs no rows beyond its own order.
    if a.row_count() <= n {
        let shallow = Truncation::new(a, &graph, &nothing, top);
        let attempt = search.explore(&shallow.system, &shallow.order());
        if shallow.filled_rank(&attempt.structure) == Some(a.row_count())
            && let Some(p) = counted(&mut search, attempt, &shallow.order())
        {
            return p;
        }
    }
    let deep = Truncation::new(a, &graph, &nothing, top + minor_degree(a));
    loop {
        let attempt = search.explore(&deep.system, &deep.order());
        let found = if deep.filled_rank(&attempt.structure).is_some() {
            counted(&mut search, attempt, &deep.order())
        } else {
            let relations = common_denominator::relations(&mut search, attempt, &deep.order(), &|_| ());
            relations.map(|relations| monic_rows(ring, n, relations))
        };
        match found {
            Some(p) => return p,
            None => search.fail(&deep.system),
        }
    }
}

/// Whether a test at one point proves the rows independent and row-reduced.
pub(crate) fn is_seen_row_reduced(a: &Matrix) -> bool {
    let a = &*Rescaled::new(a.ring()).forward(a);
    let (graph, nothing) = (graph(a), a.without_rows());
    let shallow = Truncation::new(a, &graph, &nothing, a.order().unwrap_or(0));
    let structure = Search::new(a.ring()).explore(&shallow.system, &shallow.order()).structure;
    // The top terms of S then have full rank, and they are those of the leading matrix.
    shallow.filled_rank(&structure) == Some(a.row_count())
}

//! The Popov form of a matrix, which presents the quotient by its rows.

use std::time::Duration;

use super::common_denominator;
use super::problem::relation::monic_rows;
use super::problem::rescale::Rescaled;
use super::problem::system::graph;
use super::proof::depth::minor_degree;
use super::proof::relations::annihilates;
use super::proof::span::Truncation;
use super::search::{Attempt, Search};
use crate::Control;
use crate::ore::{Echelon, LowestTerms, Matrix, Operator, TermOrder};

/// The time that elimination gets for each term of the input and each parameter, and in all.
const TRY_PER_TERM: Duration = Duration::from_micros(50);
const LONGEST_TRY: Duration = Duration::from_secs(2);
/// A sparse matrix has at most one nonzero entry in so many, and counts as having one more parameter.
const SPARSE: usize = 3;

/// The Popov basis by exact row operations, if the matrix is sparse or has parameters, and that is quick.
///
/// The rows of real systems are sparse and nearly reduced, so that a few operations within each block finish them.
/// Interpolation would pay for all rows over the denominators of all.
fn eliminated(a: &Matrix) -> Option<Matrix> {
    #[cfg(test)]
    if super::tests::FORCED_WAY.get().is_some() {
        return None;
    }
    let (ring, columns) = (a.ring(), a.column_count());
    let coefficients = || a.entries().iter().flat_map(Operator::coefficients).filter(|c| !c.is_zero());
    let occurs = |&parameter: &usize| coefficients().any(|c| c.involves(parameter));
    let is_sparse = SPARSE * a.entries().iter().filter(|entry| !entry.is_zero()).count() <= a.entries().len();
    let parameters = (1..ring.field().free_count()).filter(occurs).count() + usize::from(is_sparse);
    if parameters == 0 {
        return None;
    }
    let terms: usize = coefficients().map(|c| c.numerator().term_count()).sum();
    let limit = TRY_PER_TERM.mul_f64((terms * parameters) as f64).min(LONGEST_TRY);
    let rows = || Ok(Echelon::new(a, TermOrder::popov(columns), LowestTerms(ring.clone())).basis(0));
    Some(Matrix::from_row_list(ring, columns, Control::new().time_limit(limit).run(rows).ok()?))
}

/// The Popov basis, without the transform where a count of dimensions can stand in for it.
pub(super) fn presentation(a: &Matrix) -> Matrix {
    let (ring, n) = (a.ring(), a.column_count());
    if TermOrder::popov(n).is_interreduced(a) {
        return TermOrder::popov(n).normalise(a);
    }
    if let Some(p) = eliminated(a) {
        return p;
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

//! The shape that makes true relations the reduced basis.
//!
//! The terms under the staircase are independent. If each corner leads a relation whose other terms are smaller and lie
//! under the staircase, then the relations reduce every row to those terms, and so every relation to zero.

use std::collections::HashSet;

use crate::coeff::Field;
use crate::ore::{Pivot, TermOrder};
use crate::poly::Polynomial;

/// For each chain, the terms whose vectors were proved independent, and the one after them that seemed to depend on them.
pub(crate) struct Staircase<'a> {
    pub(super) order: &'a TermOrder,
    /// How many terms of each chain are independent.
    pub(super) heights: Vec<usize>,
    /// The chains that end before their depth, ascending. The next term of each is a corner.
    pub(super) ended: Vec<usize>,
}

impl Staircase<'_> {
    /// The staircase of the first chains alone.
    pub fn cut(mut self, chains: usize) -> Self {
        self.heights.truncate(chains);
        self.ended.retain(|&chain| chain < chains);
        self
    }

    /// Whether there is one relation for each corner, in the order of the chains, which that corner leads with a
    /// nonzero coefficient, and whose other terms are distinct, smaller, and under the staircase.
    pub fn is_shape_of<X>(
        &self,
        field: &Field,
        relations: &[Vec<(Pivot, X)>],
        polynomial: impl Fn(&X) -> &Polynomial,
    ) -> bool {
        let is_zero = |x: &Polynomial| match field.algebraic() {
            Some((_, minimal)) if x.degree(field.free_count()) as usize + 1 >= minimal.len() => {
                field.element(x.clone()).is_zero()
            }
            _ => x.is_zero(),
        };
        let fits = |(relation, &chain): (&Vec<(Pivot, X)>, &usize)| {
            let corner = Pivot { column: chain, order: self.heights[chain] };
            let Some(((lead, coefficient), others)) = relation.split_first() else { return false };
            let mut seen = HashSet::new();
            let is_lower = |&(term, _): &(Pivot, X)| {
                let is_independent = self.heights.get(term.column).is_some_and(|&height| term.order < height);
                is_independent && self.order.key(term) < self.order.key(corner) && seen.insert(term)
            };
            *lead == corner && !is_zero(polynomial(coefficient)) && others.iter().all(is_lower)
        };
        relations.len() == self.ended.len() && relations.iter().zip(&self.ended).all(fits)
    }
}

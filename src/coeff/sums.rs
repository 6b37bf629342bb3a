//! Sums of products of fractions, over their least common denominator.

use std::sync::Arc;

use super::common::denominator;
use super::function::RationalFunction;
use super::{product, sum_of_products};

impl RationalFunction {
    /// Σ a·b over at least one pair of nonzero functions, cancelled only once. Each b should be the smaller.
    pub(crate) fn sum_of_products(pairs: &[[&Self; 2]]) -> Self {
        if let [[a, b]] = *pairs {
            return a * b;
        }
        let field = pairs[0][0].field();
        let over_both = |[a, b]: &[&Self; 2]| {
            [b.numerator().clone(), product(a.denominator(), b.denominator())].map(Arc::new)
        };
        let fractions: Vec<_> = pairs.iter().map(over_both).collect();
        let (common, multipliers) =
            denominator(field, &fractions.iter().map(<[_; 2]>::each_ref).collect::<Vec<_>>());
        let products: Vec<_> =
            pairs.iter().zip(&multipliers).map(|([a, _], multiplier)| [a.numerator(), multiplier]).collect();
        Self::normalised(field, sum_of_products(&products), common)
    }
}

//! Sums of products in which a factor may be an earlier sum.

use super::base::Factored;
use super::sums::Term;

#[derive(Clone)]
pub(crate) enum Multiplier {
    Given(Factored),
    /// The sum with this place in the cascade.
    Earlier(usize),
}

/// Products of a multiplier, which is large, and a small factor.
pub(crate) type Products<'a> = Vec<(Multiplier, &'a Factored)>;

/// The nonzero terms of a sum, given the values of the earlier ones. `None` stands for zero.
pub(crate) fn terms(products: &Products, values: &[Option<Factored>]) -> Vec<Term> {
    let term = |(multiplier, factor): &(Multiplier, &Factored)| match multiplier {
        Multiplier::Given(given) => Some(Term::new(1, given, factor)),
        Multiplier::Earlier(place) => Some(Term::new(1, values[*place].as_ref()?, factor)),
    };
    products.iter().filter_map(term).collect()
}

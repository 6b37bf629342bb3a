//! Sparse linear equations over F, solved as they come.

use std::collections::BTreeMap;

use crate::{RationalFunction, control};

/// Nonzero coefficients by unknown.
type Combination = BTreeMap<usize, RationalFunction>;

/// Each equation is solved for its last unknown that is still free.
#[derive(Default)]
pub(super) struct Equations {
    /// The solved unknowns, each as a combination of free ones before it.
    solved: BTreeMap<usize, Combination>,
}

fn add_term(sum: &mut Combination, unknown: usize, term: RationalFunction) {
    let total = sum.remove(&unknown).map_or_else(|| term.clone(), |own| &own + &term);
    sum.extend((!total.is_zero()).then_some((unknown, total)));
}

fn add_multiple(sum: &mut Combination, factor: &RationalFunction, other: &Combination) {
    other.iter().for_each(|(&unknown, c)| add_term(sum, unknown, factor * c));
}

impl Equations {
    /// Adds the equation Σ coefficient·unknown = 0.
    pub fn add(&mut self, terms: impl IntoIterator<Item = (usize, RationalFunction)>) {
        let mut equation = Combination::new();
        for (unknown, coefficient) in terms {
            match self.solved.get(&unknown) {
                Some(value) => add_multiple(&mut equation, &coefficient, value),
                None => add_term(&mut equation, unknown, coefficient),
            }
        }
        let Some((pivot, lead)) = equation.pop_last() else { return };
        let divisor = -&lead;
        equation.values_mut().for_each(|c| *c = c.quotient(&divisor));
        control::tick(8 * self.solved.len());
        for (_, value) in self.solved.range_mut(pivot..) {
            if let Some(factor) = value.remove(&pivot) {
                add_multiple(value, &factor, &equation);
            }
        }
        self.solved.insert(pivot, equation);
    }

    pub fn is_free(&self, unknown: usize) -> bool {
        !self.solved.contains_key(&unknown)
    }

    /// An unknown in the solution where the free ones have the given values.
    pub fn value(&self, unknown: usize, free: &[RationalFunction]) -> RationalFunction {
        let Some(value) = self.solved.get(&unknown) else { return free[unknown].clone() };
        value.iter().fold(free[unknown].field().zero(), |sum, (&other, c)| &sum + &(c * &free[other]))
    }
}

//! Proves relations in a ring with δ = 0 by dividing them by the presentation.
//!
//! Write Σ x·Dᵏ·g in the terms Dᵏ·e for the states e, from the highest k down. Since Dᵏ⁺¹·e = Dᵏ·(D·e), the
//! coordinates u at k + 1 add u·σᵏ(B) to those at k, where B is the action of D. The relation holds if nothing is left
//! at k = 0. Each u is about as large as the relation, where the vectors Dᵏ·g grow with every step.

use std::collections::BTreeMap;

use super::shape::Staircase;
use super::sums::{GUESS_AND_PROOF, vanish};
use crate::control::{self, Phase};
use crate::modular::problem::factored::action::Action;
use crate::modular::problem::factored::base::Factored;
use crate::modular::problem::factored::cascade::{Multiplier, Products, terms};
use crate::modular::problem::factored::expand;
use crate::modular::problem::factored::known::KnownFactors;
use crate::modular::problem::factored::size::measured;
use crate::modular::problem::factored::sums::Term;
use crate::modular::problem::relation::Relation;
use crate::modular::problem::system::FIRST_ENTRY;

/// Whether these are the reduced basis of the relations. `guess` may be asked for the values of a cascade of sums.
pub(crate) fn are_basis(
    action: &Action,
    staircase: &Staircase,
    relations: &[Relation],
    mut guess: impl FnMut(&[Products]) -> Option<Vec<Option<Factored>>>,
) -> bool {
    assert!(action.system.ring().delta_t().is_zero(), "D must pass a coefficient without a second term");
    if !staircase.is_shape_of(&action.known.field, relations, |x| x) {
        return false;
    }
    control::report(Phase::Proof, 0, None);
    let top = relations.iter().flatten().map(|(term, _)| term.order).max().unwrap_or(0);
    let shifts = Shifts::new(action, top);
    relations.iter().all(|relation| shifts.divide(relation).leaves_nothing(&action.known, &mut guess))
}

struct Shifts<'a> {
    action: &'a Action<'a>,
    /// For each entry of the system, its images under σ⁰, σ¹, ….
    images: Vec<Vec<Factored>>,
}

/// The coordinates that meet a row of B, each a sum in the earlier ones, and those that are left at the end.
struct Division<'a> {
    quotients: Vec<Products<'a>>,
    remainders: Vec<Products<'a>>,
}

impl<'a> Shifts<'a> {
    fn new(action: &'a Action, top: usize) -> Self {
        let shifts = |entry: &Factored| {
            let mut images = vec![entry.clone()];
            (0..top).for_each(|k| images.push(action.known.sigma(&images[k])));
            images
        };
        let work = action.entries.iter().map(|entry| 4 * top * entry.rest.polynomial.bytes()).sum();
        Self { action, images: control::parallel_map(&action.entries, work, shifts) }
    }

    fn entry(&self, place: usize, order: usize) -> &Factored {
        &self.images[place - FIRST_ENTRY][order]
    }

    /// The coordinates of Dᵏ·g in the terms Dᵏ·e, for the generator g of a chain.
    fn generator(&self, chain: usize, order: usize) -> Vec<(usize, &Factored)> {
        let chain = &self.action.system.chains[chain];
        match chain.lead_in.first() {
            Some(states) => states.iter().map(|&state| (state, &self.action.known.one)).collect(),
            None => chain.start.iter().map(|&(state, place)| (state, self.entry(place, order))).collect(),
        }
    }

    fn divide(&self, relation: &Relation) -> Division<'_> {
        let (one, border) = (&self.action.known.one, &self.action.system.border);
        let top = relation.iter().map(|(term, _)| term.order).max().unwrap_or(0);
        let (mut quotients, mut coordinates) = (Vec::new(), BTreeMap::<usize, Products>::new());
        for order in (0..=top).rev() {
            for (state, sum) in std::mem::take(&mut coordinates) {
                let Some(row) = &border[state] else {
                    coordinates.entry(state + 1).or_default().extend(sum);
                    continue;
                };
                for &(next, place) in row {
                    let product = (Multiplier::Earlier(quotients.len()), self.entry(place, order));
                    coordinates.entry(next).or_default().push(product);
                }
                quotients.push(sum);
            }
            for (term, x) in relation.iter().filter(|(term, x)| term.order == order && !x.is_zero()) {
                let x = Multiplier::Given(Factored { rest: measured(x.clone()), powers: one.powers.clone() });
                for (state, entry) in self.generator(term.column, order) {
                    coordinates.entry(state).or_default().push((x.clone(), entry));
                }
            }
        }
        Division { quotients, remainders: coordinates.into_values().collect() }
    }
}

impl Division<'_> {
    /// Whether multiplying out costs less than a grid, if each quotient is as large as the relation's largest term.
    fn is_cheaper_expanded(&self, known: &KnownFactors) -> bool {
        let given = self.quotients.iter().flatten().filter_map(|(multiplier, _)| match multiplier {
            Multiplier::Given(x) => Some(x),
            Multiplier::Earlier(_) => None,
        });
        let largest = given.max_by_key(|x| x.rest.polynomial.bytes());
        let stand_ins = vec![largest.cloned(); self.quotients.len()];
        let step = self.quotients.len().div_ceil(32).max(1);
        let sums: Vec<_> = self.quotients.iter().step_by(step).map(|sum| terms(sum, &stand_ins)).collect();
        let sums: Vec<&[Term]> = sums.iter().map(Vec::as_slice).filter(|sum| !sum.is_empty()).collect();
        sums.is_empty() || expand::is_cheaper_than_grid(known, &sums, GUESS_AND_PROOF)
    }

    fn leaves_nothing(
        &self,
        known: &KnownFactors,
        guess: impl FnOnce(&[Products]) -> Option<Vec<Option<Factored>>>,
    ) -> bool {
        let (mut values, mut zeros) = (Vec::new(), Vec::new());
        if self.is_cheaper_expanded(known) {
            for (index, sum) in self.quotients.iter().enumerate() {
                control::report(Phase::Proof, index, Some(self.quotients.len()));
                let terms = terms(sum, &values);
                values.push(if terms.is_empty() { None } else { expand::sum(known, &terms) });
            }
        } else {
            let Some(guessed) = guess(&self.quotients) else { return false };
            values = guessed;
            for (place, sum) in self.quotients.iter().enumerate() {
                let mut difference = terms(sum, &values);
                difference.extend(values[place].iter().map(|value| Term::new(-1, value, &known.one)));
                zeros.push(difference);
            }
        }
        zeros.extend(self.remainders.iter().map(|sum| terms(sum, &values)));
        zeros.retain(|sum| !sum.is_empty());
        vanish(known, &zeros, Some(Phase::Proof))
    }
}

//! Proves relations in a ring with δ = 0 by dividing them by the presentation.
//!
//! Write Σ x·Dᵏ·g in the terms Dᵏ·e for the states e, from the highest k down. Since Dᵏ·e = Dᵏ⁻¹·(D·e), the
//! coordinates u at one k add u·σᵏ⁻¹(B) to those at the next, where B is the action of D. The relation holds if nothing
//! is left at k = 0. Each u is about as large as the relation, where the vectors Dᵏ·g grow with every step.

use super::shape::Staircase;
use super::sums::{summed, vanish};
use crate::control::{self, Phase};
use crate::modular::problem::factored::action::{Action, Unsummed, Vector};
use crate::modular::problem::factored::base::Factored;
use crate::modular::problem::factored::size::measured;
use crate::modular::problem::factored::sums::Term;
use crate::modular::problem::relation::Relation;
use crate::modular::problem::system::FIRST_ENTRY;

/// Whether these are the reduced basis of the relations. `guess` may be asked for the values of sums.
pub(crate) fn are_basis(
    action: &Action,
    staircase: &Staircase,
    relations: &[Relation],
    mut guess: impl FnMut(&Unsummed) -> Option<Vector>,
) -> bool {
    assert!(action.system.ring().delta_t().is_zero(), "D must pass a coefficient without a second term");
    if !staircase.is_shape_of(&action.known.field, relations, |x| x) {
        return false;
    }
    let top = relations.iter().flatten().map(|(term, _)| term.order).max().unwrap_or(0);
    let division = Division::new(action, top);
    relations.iter().all(|relation| division.leaves_nothing(relation, &mut guess))
}

struct Division<'a> {
    action: &'a Action<'a>,
    /// For each entry of the system, its images under σ⁰, σ¹, ….
    shifts: Vec<Vec<Factored>>,
}

impl<'a> Division<'a> {
    fn new(action: &'a Action, top: usize) -> Self {
        let shifts = |entry: &Factored| {
            let mut images = vec![entry.clone()];
            (0..top).for_each(|k| images.push(action.known.sigma(&images[k])));
            images
        };
        let work = action.entries.iter().map(|entry| 4 * top * entry.rest.polynomial.bytes()).sum();
        Self { action, shifts: control::parallel_map(&action.entries, work, shifts) }
    }

    fn shifted(&self, place: usize, order: usize) -> &Factored {
        &self.shifts[place - FIRST_ENTRY][order]
    }

    /// Adds x·Dᵏ·g for the generator g of this chain.
    fn add_generator(&self, sums: &mut Unsummed, x: &Factored, chain: usize, order: usize) {
        let chain = &self.action.system.chains[chain];
        let mut add =
            |state: usize, entry: &Factored| sums.entry(state).or_default().push(Term::new(1, x, entry));
        match chain.lead_in.first() {
            Some(states) => states.iter().for_each(|&state| add(state, &self.action.known.one)),
            None => chain.start.iter().for_each(|&(state, place)| add(state, self.shifted(place, order))),
        }
    }

    fn leaves_nothing(
        &self,
        relation: &Relation,
        mut guess: impl FnMut(&Unsummed) -> Option<Vector>,
    ) -> bool {
        let (known, border) = (&self.action.known, &self.action.system.border);
        let top = relation.iter().map(|(term, _)| term.order).max().unwrap_or(0);
        let mut sums = Unsummed::new();
        for order in (0..=top).rev() {
            control::report(Phase::Proof, top - order, Some(top + 1));
            // Most states only move to the next one, so their sums need not be known yet.
            let (at_border, inner): (Unsummed, Unsummed) =
                sums.into_iter().partition(|(state, _)| border[*state].is_some());
            sums = inner.into_iter().map(|(state, terms)| (state + 1, terms)).collect();
            let Some(quotients) = summed(known, at_border, &mut guess) else { return false };
            for (state, quotient) in &quotients {
                for &(next, place) in border[*state].iter().flatten() {
                    sums.entry(next).or_default().push(Term::new(1, quotient, self.shifted(place, order)));
                }
            }
            for (term, x) in relation.iter().filter(|(term, x)| term.order == order && !x.is_zero()) {
                let x = Factored { rest: measured(x.clone()), powers: known.one.powers.clone() };
                self.add_generator(&mut sums, &x, term.column, order);
            }
        }
        vanish(known, &sums.into_values().collect::<Vec<_>>(), None)
    }
}

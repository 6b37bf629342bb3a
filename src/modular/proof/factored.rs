//! Proves relations through exact vectors.
//!
//! Each vector Dᵏ·g is D times the one before, [summed](super::sums::summed) with its cancellations done. A relation
//! among the vectors is then one more identity, all of whose bounds come from the true sizes of the vectors.

use super::sums::{summed, vanish};
use crate::control::Phase;
use crate::modular::problem::factored::action::{Action, Unsummed, Vector};
use crate::modular::problem::factored::rows::FactoredRelation;
use crate::modular::problem::factored::sums::Term;
use crate::ore::Pivot;
use crate::poly::Polynomial;

pub(crate) struct ProvedVectors<'a> {
    pub action: &'a Action<'a>,
    chains: Vec<Vec<Vector>>,
}

impl<'a> ProvedVectors<'a> {
    pub fn new(action: &'a Action) -> Self {
        Self { action, chains: action.first_vectors() }
    }

    pub fn has(&self, term: Pivot) -> bool {
        self.chains.get(term.column).is_some_and(|chain| term.order < chain.len())
    }

    pub fn get(&self, term: Pivot) -> &Vector {
        &self.chains[term.column][term.order]
    }

    /// The polynomial with the most terms in any vector so far, and the order of that vector's term.
    pub fn largest_entry(&self) -> Option<(&Polynomial, usize)> {
        let vectors = self.chains.iter().flat_map(|chain| chain.iter().enumerate());
        let entries = vectors
            .flat_map(|(order, vector)| vector.values().map(move |entry| (&entry.rest.polynomial, order)));
        entries.max_by_key(|(polynomial, _)| polynomial.term_count())
    }

    /// Adds the next vector of a chain; `None` if `guess` was asked for it, and did not have it.
    pub fn extend(&mut self, chain: usize, guess: impl FnOnce(&Unsummed) -> Option<Vector>) -> Option<()> {
        let vectors = &mut self.chains[chain];
        let unsummed = self.action.apply(&vectors[vectors.len() - 1]);
        vectors.push(summed(&self.action.known, unsummed, guess)?);
        Some(())
    }

    /// Whether every relation holds, given that it does in the `settled` states.
    pub fn satisfy(&self, relations: &[FactoredRelation], settled: &[usize]) -> bool {
        if !relations.iter().flatten().all(|&(term, _)| self.has(term)) {
            return false;
        }
        let sums = |relation: &FactoredRelation| {
            let mut sums = Unsummed::new();
            for (term, x) in relation {
                for (&state, entry) in self.get(*term).iter().filter(|(state, _)| !settled.contains(state)) {
                    sums.entry(state).or_default().push(Term::new(1, x, entry));
                }
            }
            sums.into_values()
        };
        vanish(&self.action.known, &relations.iter().flat_map(sums).collect::<Vec<_>>(), Some(Phase::Proof))
    }
}

//! The action of D on vectors over the known factors.
//!
//! D·(Σ vᵢ·eᵢ) = Σ δ(vᵢ)·eᵢ + Σ σ(vᵢ)·(D·eᵢ). If σ = id, then δ(w·Π fᵉ) = δ(t)·(w′ + Σ e·w·f′/f)·Π fᵉ.
//! Otherwise δ(v) = φ·(σv − v) with φ = δ(t)/(σt − t).

use std::collections::BTreeMap;

use super::base::Factored;
use super::known::KnownFactors;
use super::size::{Operand, measured};
use super::sums::Term;
use crate::control;
use crate::modular::problem::system::{Entry, FIRST_ENTRY, System};

/// The nonzero entries, by state.
pub(crate) type Vector = BTreeMap<usize, Factored>;
/// The terms that add up to each entry.
pub(crate) type Unsummed = BTreeMap<usize, Vec<Term>>;

pub(crate) struct Action<'a> {
    pub system: &'a System<'a>,
    pub known: KnownFactors,
    /// The system's entries.
    pub entries: Vec<Factored>,
    /// δ(t) if σ = id, and else φ; `None` if that is zero.
    delta: Option<Factored>,
    /// If σ = id, δ(f)/f for each factor that depends on t.
    logarithmic_derivatives: Vec<(usize, Factored)>,
}

impl<'a> Action<'a> {
    pub fn new(system: &'a System) -> Self {
        let ring = system.ring();
        let gap = ring.sigma_t() - &ring.field().variable();
        let delta = if gap.is_zero() { ring.delta_t().clone() } else { ring.delta_t().quotient(&gap) };
        let delta = Some(&delta).filter(|delta| !delta.is_zero());
        let depth = system.chains.iter().map(|chain| chain.depth.saturating_sub(1)).max().unwrap_or(0);
        let fractions: Vec<_> = system.entries.iter().chain(delta).collect();
        let (known, mut entries) = KnownFactors::new(system, &fractions, depth);
        let delta = delta.and_then(|_| entries.pop());
        let logarithmic = |(place, factor): (usize, &Operand)| {
            let Factored { rest, mut powers } =
                delta.clone().filter(|_| gap.is_zero() && factor.size.degree(0) > 0)?;
            powers[place] -= 1;
            Some((
                place,
                Factored { rest: measured(&rest.polynomial * &factor.polynomial.derivative()), powers },
            ))
        };
        let logarithmic_derivatives = known.factors.iter().enumerate().filter_map(logarithmic).collect();
        Self { system, known, entries, delta, logarithmic_derivatives }
    }

    fn entry(&self, &(state, place): &Entry) -> (usize, &Factored) {
        (state, &self.entries[place - FIRST_ENTRY])
    }

    /// The vectors of each chain that the system gives: the lead-in, and the one after it.
    pub fn first_vectors(&self) -> Vec<Vec<Vector>> {
        let sum = |states: &Vec<usize>| states.iter().map(|&state| (state, self.known.one.clone())).collect();
        let start =
            |entries: &[Entry]| entries.iter().map(|e| self.entry(e)).map(|(s, f)| (s, f.clone())).collect();
        let chains = self.system.chains.iter();
        chains.map(|chain| chain.lead_in.iter().map(sum).chain([start(&chain.start)]).collect()).collect()
    }

    /// D times a vector.
    pub fn apply(&self, vector: &Vector) -> Unsummed {
        let is_twisted = self.system.ring().is_twisted();
        let work = if is_twisted {
            vector.values().map(|entry| 16 * entry.rest.polynomial.bytes()).sum()
        } else {
            0
        };
        let all_moved = control::parallel_map(vector.values(), work, |entry| self.known.sigma(entry));
        let mut sums = Unsummed::new();
        let mut add = |state: usize, term: Term| sums.entry(state).or_default().push(term);
        for ((&state, entry), moved) in vector.iter().zip(&all_moved) {
            match &self.delta {
                Some(phi) if is_twisted => {
                    add(state, Term::new(1, moved, phi));
                    add(state, Term::new(-1, entry, phi));
                }
                Some(delta) if entry.rest.size.degree(0) > 0 => {
                    add(state, Term { is_derived: true, ..Term::new(1, entry, delta) });
                }
                _ => {}
            }
            for (factor, quotient) in
                self.logarithmic_derivatives.iter().filter(|(f, _)| entry.powers[*f] != 0)
            {
                add(state, Term::new(entry.powers[*factor], entry, quotient));
            }
            match &self.system.border[state] {
                Some(row) => {
                    row.iter().map(|e| self.entry(e)).for_each(|(next, b)| add(next, Term::new(1, moved, b)))
                }
                None => add(state + 1, Term::new(1, moved, &self.known.one)),
            }
        }
        sums
    }
}

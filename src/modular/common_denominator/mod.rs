//! The way that serves every problem: all vectors over powers of one denominator, modulo primes.
//!
//! For each prime and each value of the parameters the vectors are polynomials in t. The program runs at roots of
//! unity, and transforms turn its values into the relations there. It is the fastest way where little cancels.

mod batch;
mod excess_powers;
mod fraction;
pub(super) mod images;
mod solve;

use super::problem::exact::chain::ExactChain;
use super::problem::relation::Relation;
use super::proof::relations::are_basis;
use super::search::{Attempt, Search};
use crate::control;
use crate::lift::Polled;
use crate::ore::TermOrder;
use images::Images;
pub(super) use solve::coefficients_at;

/// Is called now and then during long work.
pub(super) type Poll<'a> = &'a (dyn Fn(&Images) + Sync);

/// The proved relations of all targets; `None` after bad luck.
pub(super) fn relations(
    search: &mut Search,
    attempt: Attempt,
    order: &TermOrder,
    poll: Poll,
) -> Option<Vec<Relation>> {
    let (system, staircase) = (attempt.system, attempt.structure.staircase(order));
    let is_proving = control::wants_proof() && !attempt.structure.targets.is_empty();
    let exact = if is_proving { ExactChain::new(&attempt.vectors) } else { None };
    let relations = candidates(search, attempt, system.chains.len(), exact.as_ref(), poll)?;
    are_basis(system, &staircase, &relations, exact.as_ref()).then_some(relations)
}

/// The relations of the targets in the first `chains` chains, cut to those chains, each led by its target.
pub(super) fn candidates(
    search: &mut Search,
    attempt: Attempt,
    chains: usize,
    exact: Option<&ExactChain>,
    poll: Poll,
) -> Option<Vec<Relation>> {
    let program = attempt.program(chains)?;
    if program.solutions.is_empty() {
        return Some(Vec::new());
    }
    let Attempt { system, table, sites, vectors, structure } = attempt;
    let (images, first) =
        Images::new(system, &table, &program, vectors, structure.alive, exact, &mut search.random)?;
    drop(structure);
    // The larger primes would be the same at each attempt, so only the first takes them.
    let larger = images.larger_primes(&search.primes).filter(|_| search.failures == 0);
    search.lift(&program, Polled { oracle: &images, poll: &|| poll(&images) }, (&sites, first), larger)
}

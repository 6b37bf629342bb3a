//! The search through exact vectors, whose minors are then multiplied out or interpolated.

use std::collections::BTreeMap;

use super::cost::{self, Minors};
use super::problem::factored::action::Action;
use super::problem::factored::rows::{self, FactoredRelation};
use super::program::Program;
use super::proof::factored::ProvedVectors;
use super::search::{Attempt, Failure, Search};
use super::{expansion, grid};
use crate::control::{self, Phase};
use crate::ore::{Matrix, Pivot, TermOrder};

/// Is called now and then during long work, with the vectors that there are so far.
pub(super) type Poll<'a> = &'a (dyn Fn(&ProvedVectors) + Sync);

/// The proved basis. The vectors that were proved stay from one attempt to the next.
pub(super) fn basis<'a>(
    search: &mut Search,
    mut attempt: Attempt<'a>,
    order: &TermOrder,
    poll: Poll,
) -> Result<Matrix, Failure> {
    let system = attempt.system;
    control::expect_large_buffers();
    let action = Action::new(system);
    let mut vectors = ProvedVectors::new(&action);
    loop {
        match relations(search, &attempt, order, &mut vectors, poll) {
            Ok(relations) => {
                drop(vectors);
                return Ok(rows::monic_rows(system.ring(), system.chains.len(), &action.known, relations));
            }
            Err(Failure::BadLuck) => search.fail(system),
            Err(failure) => return Err(failure),
        }
        attempt = search.explore(system, order);
    }
}

/// The proved relations of all targets, by their chains.
fn relations(
    search: &mut Search,
    attempt: &Attempt,
    order: &TermOrder,
    vectors: &mut ProvedVectors,
    poll: Poll,
) -> Result<Vec<FactoredRelation>, Failure> {
    let (system, structure, known) = (attempt.system, &attempt.structure, &vectors.action.known);
    let mut randomness = || grid::Randomness::new(search.failures, search.random.u64(..));
    let terms: Vec<Pivot> = structure.needed_terms();
    for (index, &term) in terms.iter().enumerate() {
        control::report(Phase::Structure, index, Some(terms.len()));
        while !vectors.has(term) {
            let guess = |unsummed: &_| grid::summed(known, unsummed, &mut randomness());
            vectors.extend(term.column, guess).ok_or(Failure::BadLuck)?;
        }
        poll(vectors);
    }

    // A determinant of more vectors than a relation needs would bring large factors into its minors.
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    structure.targets.iter().for_each(|target| groups.entry(&target.1).or_default().push(target));
    let mut plans = Vec::new();
    for targets in groups.into_values() {
        let program = Program::of_targets(system, structure, attempt.moduli(), &targets, system.chains.len());
        let program = program.ok_or(Failure::BadLuck)?;
        plans.push((cost::cheapest_minors(vectors, &program).ok_or(Failure::TooCostly)?, program));
    }
    let (vectors, mut all) = (&*vectors, Vec::new());
    for (minors, program) in plans {
        let (relations, settled_states) = match minors {
            Minors::Expanded => {
                (expansion::relations(vectors, &program, &|| poll(vectors)), &program.states[..])
            }
            Minors::OnGrid => {
                (grid::relations(vectors, &program, &mut randomness(), &|| poll(vectors)), &[][..])
            }
        };
        let relations = relations.ok_or(Failure::BadLuck)?;
        if !vectors.satisfy(&relations, settled_states) {
            return Err(Failure::BadLuck);
        }
        all.extend(relations);
    }
    all.sort_by_key(|relation| relation.first().map(|(term, _)| term.column));
    let fits = structure.staircase(order).is_shape_of(&known.field, &all, |x| &x.rest.polynomial);
    if fits { Ok(all) } else { Err(Failure::BadLuck) }
}

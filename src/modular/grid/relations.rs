//! The relations that one program solves for, among exact vectors.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::content;
use super::interpolation::{Support, images};
use super::minors::{Minor, Minors};
use super::randomness::Randomness;
use crate::control::{self, Phase};
use crate::lift::{Residues, settle};
use crate::modular::problem::factored::base::{Factored, combine, lowest};
use crate::modular::problem::factored::grid::Layout;
use crate::modular::problem::factored::rows::FactoredRelation;
use crate::modular::problem::factored::size::measured;
use crate::modular::program::Program;
use crate::modular::proof::factored::ProvedVectors;
use crate::poly::Polynomial;
use crate::zp::LANES;

/// `None` after bad randomness. `poll` is called now and then.
pub(crate) fn relations(
    vectors: &ProvedVectors,
    program: &Program,
    randomness: &mut Randomness,
    poll: &(dyn Fn() + Sync),
) -> Option<Vec<FactoredRelation>> {
    let (known, mut minors) = (&vectors.action.known, Minors::new(vectors, program)?);
    let (parameters, variables) = (&known.parameters[..], known.one.rest.polynomial.variable_count());
    // Integer factors are multiplied back in, so that what is lifted has the integers of the answer.
    let least = lowest(minors.all.iter().map(|minor| &minor.of_vector))?;
    for (place, _) in known.factors.iter().enumerate().filter(|(_, factor)| factor.polynomial.is_constant()) {
        minors.all.iter_mut().for_each(|minor| minor.powers[place] = least[place] - minor.of_vector[place]);
    }
    let lengths = content::divide(&mut minors, 0, parameters, variables, randomness)?;
    let mut sides = vec![lengths.iter().copied().max()?];
    for (index, &main) in parameters.iter().enumerate() {
        poll();
        control::report(Phase::Structure, index + 1, Some(parameters.len() + 1));
        sides.push(
            content::divide(&mut minors, main, &parameters[index + 1..], variables, randomness)?
                .into_iter()
                .max()?,
        );
    }
    let rests = lift(&minors, &lengths, sides, (variables, parameters), randomness, poll)?;
    let term = |(minor, rest): (&Minor, Polynomial)| {
        let powers = combine(&minor.of_vector, &minor.powers, |a, b| -a - b);
        (!rest.is_zero()).then(|| (minor.term, Factored { rest: measured(rest), powers }))
    };
    let relation = |(range, rests): (&std::ops::Range<usize>, Vec<Polynomial>)| {
        minors.all[range.clone()].iter().zip(rests).map(term).collect()
    };
    let relations: Option<Vec<_>> = minors.relations.iter().zip(rests).map(relation).collect();
    #[cfg(test)]
    let relations = relations.map(crate::modular::tests::known_factors::corrupt_relations);
    relations
}

/// The minors of each relation, with coprime integer coefficients.
fn lift(
    minors: &Minors,
    lengths: &[usize],
    sides: Vec<usize>,
    variables: (usize, &[usize]),
    randomness: &mut Randomness,
    poll: &(dyn Fn() + Sync),
) -> Option<Vec<Vec<Polynomial>>> {
    let (operands, cofactors) = (minors.operands(), minors.cofactors(0));
    let layout = Layout::new(&operands, variables.1, sides);
    // A fraction of two coefficients has at most twice the bits of a factor of a minor.
    let largest = minors.all.iter().map(|minor| minor.size.log_norm + minor.size.total_degree() as f64);
    let most_primes = (2.0 * largest.fold(0.0, f64::max)) as usize / 28 + 2 * LANES;
    let (mut support, mut pending, mut lifted) = (None, Vec::new(), vec![Vec::new(); minors.relations.len()]);
    let done = AtomicUsize::new(0);
    for first in (0..most_primes).step_by(LANES) {
        for (index, grid) in (first..).zip(layout.grids(&randomness.draw(LANES), &mut randomness.random)) {
            let total = layout.slice_count() * expected_primes(&layout.sides).max(index + 1);
            let values = |slice: &_, points: &_| {
                control::report(Phase::Images, done.fetch_add(1, Ordering::Relaxed).min(total), Some(total));
                poll();
                minors.values(&cofactors, slice, points, lengths)
            };
            let work = layout.sides[0] * minors.cost();
            let Some(image) = images(std::slice::from_ref(&grid), lengths, work, values).pop()? else {
                continue;
            };
            let support = &*support.get_or_insert_with(|| Support::new(&image, lengths, &layout.sides));
            let coefficients = support.coefficients(image)?;
            // Each relation is scaled by the leading coefficient of its first minor.
            let leads = minors.relations.iter().map(|relation| support.terms(relation.start).last());
            if leads.collect::<Option<Vec<_>>>()?.iter().any(|&lead| coefficients[lead] == 0) {
                continue;
            }
            for (index, relation) in minors.relations.iter().enumerate() {
                let first = support.terms(relation.start);
                if pending.len() == index {
                    pending.push(Some(Residues::new(first.len() - 1, false, randomness.random.u64(..))));
                }
                if let Some(residues) = &mut pending[index] {
                    residues.push(
                        grid.prime(),
                        coefficients[first.start..support.terms(relation.end - 1).end].to_vec(),
                    );
                }
            }
            let finish = |index: usize, integers| {
                (index, support.polynomials(minors.relations[index].clone(), integers, variables))
            };
            settle(&mut pending, true, finish).into_iter().for_each(|(index, rests)| lifted[index] = rests);
            if pending.iter().all(Option::is_none) {
                return Some(lifted);
            }
        }
    }
    None
}

/// For the progress only.
fn expected_primes(sides: &[usize]) -> usize {
    2 + sides.iter().sum::<usize>() / (8 * sides.len())
}

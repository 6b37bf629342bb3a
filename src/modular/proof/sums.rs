//! Proves that sums of products of exact polynomials are zero.
//!
//! Divided by the powers that all its terms share, a sum is a polynomial E with integer coefficients. The operands'
//! own degrees and norms bound E's. The exponents that those degrees allow form a set that is closed downwards.
//! Number the values of each variable from 0: if E vanishes at the points whose numbers are in that set, it is zero
//! modulo the prime, since its Newton coefficients there are. If that holds for primes whose product exceeds its
//! norm, it is zero. Where the grid would be nearly empty, the sum is multiplied out instead.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::chance;
use crate::control::{self, Phase};
use crate::modular::problem::factored::action::{Unsummed, Vector};
use crate::modular::problem::factored::expand;
use crate::modular::problem::factored::grid::{Cursor, Grid, Layout, sweep};
use crate::modular::problem::factored::known::KnownFactors;
use crate::modular::problem::factored::size::bits_above;
use crate::modular::problem::factored::slice::Lines;
use crate::modular::problem::factored::sums::{Sums, Term, common_powers};
use crate::zp::{LANES, Lanes, Points, Prime, Primes};

/// A guess on a grid and its proof together take about as long as this many proofs.
pub(super) const GUESS_AND_PROOF: f64 = 3.0;

fn are_zero(values: &[Vec<Lanes>]) -> bool {
    values.iter().flatten().all(|&value| value == Lanes::ZERO)
}

fn work(sums: &[&[Term]]) -> usize {
    sums.iter().copied().flatten().map(|term| 8 * term.product_count()).fold(0, usize::saturating_add)
}

/// The values of the sums: multiplied out, or what `guess` gives for them once that is proved; `None` if it is not.
pub(super) fn summed(
    known: &KnownFactors,
    mut unsummed: Unsummed,
    guess: impl FnOnce(&Unsummed) -> Option<Vector>,
) -> Option<Vector> {
    let sums: Vec<&[Term]> = unsummed.values().map(Vec::as_slice).collect();
    if expand::is_cheaper_than_grid(known, &sums, GUESS_AND_PROOF) {
        let values = control::parallel_map(&sums, work(&sums), |terms| expand::sum(known, terms));
        return Some(
            unsummed.keys().zip(values).filter_map(|(&state, value)| Some((state, value?))).collect(),
        );
    }
    let candidate = guess(&unsummed)?;
    for (&state, entry) in &candidate {
        unsummed.entry(state).or_default().push(Term::new(-1, entry, &known.one));
    }
    vanish(known, &unsummed.into_values().collect::<Vec<_>>(), None).then_some(candidate)
}

/// Whether every sum is zero. With a phase, the progress is reported.
pub(super) fn vanish(known: &KnownFactors, sums: &[Vec<Term>], phase: Option<Phase>) -> bool {
    if sums.is_empty() {
        return true;
    }
    let (lists, divisors): (Vec<&[Term]>, Vec<_>) =
        sums.iter().map(|terms| (&terms[..], common_powers(terms))).unzip();
    let sums = Sums::new(&known.factors, lists.iter().copied().zip(&divisors));
    let bits = sums.sizes.iter().map(|size| bits_above(size.log_norm)).max().unwrap_or(0);
    if !control::wants_proof()
        && known.field.algebraic().is_none()
        && let Some(verdict) = vanish_at_random_points(&sums, bits)
    {
        return verdict;
    }
    if expand::is_cheaper_than_grid(known, &lists, 1.0) {
        phase.inspect(|&phase| control::report(phase, 0, None));
        return !control::parallel_map(&lists, work(&lists), |terms| expand::is_zero(known, terms))
            .contains(&false);
    }
    // Each prime with the logarithm of the product of those before it.
    let (mut supply, mut primes, mut covered) = (Primes::new(None), Vec::new(), 0.0);
    while covered < bits as f64 {
        let prime = supply.draw().0;
        primes.push((prime, covered));
        covered += prime.log_below();
    }
    let layout = Layout::new(&sums.operands, &known.parameters, sums.sides(&known.parameters));
    let (cofactors, mut random) = (sums.cofactors(0), fastrand::Rng::with_seed(0));
    let (done, total) = (AtomicUsize::new(0), layout.slice_count().saturating_mul(primes.len()));
    primes.chunks(LANES).all(|batch| {
        let vanishes = |grid: &Grid, position: &[usize], cursor: &mut Cursor| {
            phase.inspect(|&phase| control::report(phase, done.fetch_add(1, Ordering::Relaxed), Some(total)));
            let exponents: Vec<_> = known.parameters.iter().copied().zip(position.iter().copied()).collect();
            let before = batch.iter().find(|(prime, _)| *prime == grid.prime()).map_or(0.0, |&(_, log)| log);
            let open = sums.sizes.iter().map(|size| (size, before < bits_above(size.log_norm) as f64));
            let counts: Vec<usize> = open
                .map(|(size, is_open)| if is_open { size.length_beside(&exponents) } else { 0 })
                .collect();
            counts.iter().all(|&count| count == 0)
                || are_zero(&sums.values(&cofactors, grid.slice(position, cursor), &grid.points, &counts).0)
        };
        let grids = layout.grids(&batch.iter().map(|&(prime, _)| prime).collect::<Vec<Prime>>(), &mut random);
        sweep(&grids, layout.sides[0] * sums.cost(), vanishes).into_iter().flatten().all(|holds| holds)
    })
}

/// The test that stands in for the proof; `None` where its chance of error has no small bound.
fn vanish_at_random_points(sums: &Sums, bits: usize) -> Option<bool> {
    let degree = sums.sizes.iter().map(|size| size.total_degree()).max()? as usize;
    let length = sums.operands.iter().map(|operand| operand.size.length(0)).max()?;
    let (batches, mut random) = chance::batches(degree, bits, length)?;
    let (cofactors, counts) = (sums.cofactors(0), vec![1; sums.sizes.len()]);
    Some(batches.iter().all(|m| {
        let point: Vec<Lanes> =
            (0..sums.operands[0].polynomial.variable_count()).map(|_| m.random(&mut random)).collect();
        let slice = Lines::new(&sums.operands, m).through(&point, 0, &[]);
        are_zero(&sums.values(&cofactors, &slice, &Points::new(m, point[0], length), &counts).0)
    }))
}

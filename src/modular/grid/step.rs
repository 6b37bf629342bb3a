//! Sums of products, such as the next vector of a chain, with every known factor cancelled.

use std::ops::RangeInclusive;

use super::interpolation::{Support, images};
use super::randomness::Randomness;
use crate::control;
use crate::lift::Crt;
use crate::modular::problem::factored::action::{Unsummed, Vector};
use crate::modular::problem::factored::base::{Factored, Powers};
use crate::modular::problem::factored::expand::without_terms;
use crate::modular::problem::factored::grid::Layout;
use crate::modular::problem::factored::known::KnownFactors;
use crate::modular::problem::factored::size::measured;
use crate::modular::problem::factored::slice::{Lines, in_lane, own_factors};
use crate::modular::problem::factored::sums::{Sums, Term, common_powers};
use crate::poly::Polynomial;
use crate::zp::{LANES, Points};

/// A lift counts when it is this many bits below the modulus.
const SPARE_BITS: usize = 6;
/// One coefficient in so many is lifted first, to see whether the primes suffice.
const SAMPLE_STEP: usize = 61;
/// From this many terms on, the first try allows the integers to grow by so many bits only.
const MANY_TERMS: usize = 2000;
const GROWTH_BITS: usize = 4;

struct Entry<'a> {
    state: usize,
    terms: &'a [Term],
    /// Those that divide the sum.
    powers: Powers,
}

fn quotients(known: &KnownFactors, entries: &[Entry]) -> Sums {
    Sums::new(&known.factors, entries.iter().map(|entry| (entry.terms, &entry.powers)))
}

/// Candidates for the sums; `None` after bad luck.
pub(crate) fn summed(
    known: &KnownFactors,
    unsummed: &Unsummed,
    randomness: &mut Randomness,
) -> Option<Vector> {
    let mut entries: Vec<Entry> =
        unsummed.iter().map(|(&state, terms)| Entry { state, terms, powers: common_powers(terms) }).collect();
    let sums = quotients(known, &entries);
    let bits = sums.sizes.iter().map(|size| size.log_norm).fold(0.0, f64::max) as usize;
    cancel(known, &sums, &mut entries, randomness)?;
    if entries.is_empty() {
        return Some(Vector::new());
    }
    let sums = quotients(known, &entries);
    // Long polynomials stay well below the bound, and have enough coefficients to show when primes are missing.
    let largest = sums.operands.iter().map(|operand| operand.polynomial.bits()).max()?;
    let terms: usize = sums.operands.iter().map(|operand| operand.polynomial.term_count()).sum();
    let likely = if terms > MANY_TERMS { bits.min(largest + GROWTH_BITS) } else { bits };
    // A factor of a polynomial has at most one bit more than it for each unit of its degrees (Mignotte).
    let most = bits + sums.sides(&known.parameters).iter().sum::<usize>();
    let rests = lift(known, &sums, likely..=most, randomness)?;
    let work = rests.iter().map(Polynomial::bytes).sum();
    let finish = |(mut entry, rest): (Entry, Polynomial)| {
        let rest = (!rest.is_zero()).then(|| without_terms(&known.factors, rest, &mut entry.powers))?;
        Some((entry.state, Factored { rest: measured(rest), powers: entry.powers }))
    };
    let vector =
        control::parallel_map(entries.into_iter().zip(rests), work, finish).into_iter().flatten().collect();
    #[cfg(test)]
    let vector = crate::modular::tests::known_factors::corrupt_vector(vector);
    Some(vector)
}

/// Adds to each entry's powers those that divide it on a line, and drops the entries that vanish there.
fn cancel(
    known: &KnownFactors,
    sums: &Sums,
    entries: &mut Vec<Entry>,
    randomness: &mut Randomness,
) -> Option<()> {
    let (m, point) = randomness.point(known.one.rest.polynomial.variable_count());
    let (lines, mut is_zero) = (Lines::new(&sums.operands, &m), vec![false; entries.len()]);
    let has_factor = |&v: &usize| known.factors.iter().any(|factor| factor.main_variable() == Some(v));
    for main in std::iter::once(0).chain(known.parameters.iter().copied().filter(has_factor)) {
        let (line, counts) =
            (lines.through(&point, main, &sums.derived), sums.sizes.iter().map(|size| size.length(main)));
        let counts: Vec<usize> = counts.collect();
        let longest =
            sums.operands.iter().map(|operand| operand.size.length(main)).chain(counts.iter().copied());
        let points = Points::new(&m, m.one, longest.max()?);
        let (values, _) = sums.values(&sums.cofactors(main), &line, &points, &counts);
        let lane = line.lane_of_full_degrees(u8::MAX)?;
        let factors = own_factors(&known.factors, main, &line, lane);
        for ((entry, is_zero), mut values) in entries.iter_mut().zip(&mut is_zero).zip(values) {
            points.interpolate(&mut values);
            let mut image = in_lane(&values, lane);
            *is_zero |= image.is_empty();
            factors.iter().for_each(|(place, factor)| {
                entry.powers[*place] += m.prime(lane).remove(&mut image, factor) as i32
            });
        }
    }
    let mut is_zero = is_zero.into_iter();
    entries.retain(|_| is_zero.next() == Some(false));
    Some(())
}

/// The sums as exact polynomials, whose integers have bits in this range.
pub(super) fn lift(
    known: &KnownFactors,
    sums: &Sums,
    bits: RangeInclusive<usize>,
    randomness: &mut Randomness,
) -> Option<Vec<Polynomial>> {
    let layout = Layout::new(&sums.operands, &known.parameters, sums.sides(&known.parameters));
    let lengths: Vec<usize> = sums.sizes.iter().map(|size| size.length(0)).collect();
    let (cofactors, work) = (sums.cofactors(0), layout.sides[0] * sums.cost());
    let (mut support, mut primes, mut vectors) = (None, Vec::new(), Vec::<Vec<u32>>::new());
    let [least, most] = [bits.start(), bits.end()].map(|bits| (bits + SPARE_BITS).div_ceil(29));
    for count in least..=most {
        for batch in randomness.draw(count - primes.len()).chunks(LANES) {
            let grids = layout.grids(batch, &mut randomness.random);
            let values = |slice: &_, points: &_| sums.values(&cofactors, slice, points, &lengths);
            for image in images(&grids, &lengths, work, values) {
                let image = image?;
                let support = support.get_or_insert_with(|| Support::new(&image, &lengths, &layout.sides));
                vectors.push(support.coefficients(image)?);
            }
            primes.extend(batch);
        }
        let (crt, ones) = (Crt::new(&primes), vec![1; primes.len()]);
        let samples: Vec<Vec<u32>> =
            vectors.iter().map(|all| all.iter().step_by(SAMPLE_STEP).copied().collect()).collect();
        let is_promising = vectors[0].len() < MANY_TERMS || crt.all(&samples, &ones, SPARE_BITS).is_ok();
        if is_promising && let Ok(integers) = crt.all(&vectors, &ones, SPARE_BITS) {
            let variables = (known.one.rest.polynomial.variable_count(), &known.parameters[..]);
            return Some(support?.polynomials(0..lengths.len(), integers, variables));
        }
    }
    None
}

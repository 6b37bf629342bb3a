//! The next vector of a chain, with every known factor cancelled.

use super::interpolation::{Support, images};
use super::line::{in_lane, own_factors};
use super::luck::{Failure, Luck};
use crate::control;
use crate::lift::Crt;
use crate::modular::problem::factored::action::{Action, Unsummed, Vector};
use crate::modular::problem::factored::base::{Factored, Powers, main_variable};
use crate::modular::problem::factored::grid::Layout;
use crate::modular::problem::factored::size::{Operand, measured};
use crate::modular::problem::factored::slice::Lines;
use crate::modular::problem::factored::sums::{Sums, Term, common_powers};
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Points};

/// A box is too sparse if it has more points than this, plus so many for each term of the largest operand.
const FREE_POINTS: usize = 1 << 14;
const POINTS_PER_TERM: usize = 512;
/// A lift counts when it is this many bits below the modulus.
const SPARE_BITS: usize = 6;
/// From this many terms on, the first try allows the integers to grow by so many bits only.
const MANY_TERMS: usize = 2000;
const GROWTH_BITS: usize = 4;

struct Entry<'a> {
    state: usize,
    terms: &'a [Term],
    /// Those that divide the sum.
    powers: Powers,
}

fn quotients(action: &Action, entries: &[Entry]) -> Sums {
    Sums::new(&action.factors, entries.iter().map(|entry| (entry.terms, &entry.powers)))
}

pub(crate) fn summed(action: &Action, unsummed: &Unsummed, luck: &mut Luck) -> Result<Vector, Failure> {
    let mut entries: Vec<Entry> =
        unsummed.iter().map(|(&state, terms)| Entry { state, terms, powers: common_powers(terms) }).collect();
    let sums = quotients(action, &entries);
    let points = sums.sides(&action.parameters).iter().fold(1usize, |size, &side| size.saturating_mul(side));
    let terms = sums.operands.iter().map(|operand| operand.polynomial.term_count()).max().unwrap_or(0);
    if points > FREE_POINTS + POINTS_PER_TERM * terms {
        return Err(Failure::TooSparse);
    }
    let bits = sums.sizes.iter().map(|size| size.log_norm).fold(0.0, f64::max) as usize;
    cancel(action, &sums, &mut entries, luck).ok_or(Failure::BadLuck)?;
    if entries.is_empty() {
        return Ok(Vector::new());
    }
    let rests = lift(action, &quotients(action, &entries), bits, luck).ok_or(Failure::BadLuck)?;
    let work = rests.iter().map(Polynomial::bytes).sum();
    let finish = |(entry, rest): (Entry, Polynomial)| {
        (!rest.is_zero()).then(|| (entry.state, without_integers(&action.factors, rest, entry.powers)))
    };
    Ok(control::parallel_map(entries.into_iter().zip(rests), work, finish).into_iter().flatten().collect())
}

/// Adds to each entry's powers those that divide it on a line, and drops the entries that vanish there.
fn cancel(action: &Action, sums: &Sums, entries: &mut Vec<Entry>, luck: &mut Luck) -> Option<()> {
    let (m, point) = luck.point(action.one.rest.polynomial.variable_count());
    let (lines, mut is_zero) = (Lines::new(&sums.operands, &m), vec![false; entries.len()]);
    let has_factor = |&v: &usize| action.factors.iter().any(|factor| main_variable(factor) == Some(v));
    for main in std::iter::once(0).chain(action.parameters.iter().copied().filter(has_factor)) {
        let (line, counts) =
            (lines.through(&point, main, &sums.derived), sums.sizes.iter().map(|size| size.length(main)));
        let counts: Vec<usize> = counts.collect();
        let longest =
            sums.operands.iter().map(|operand| operand.size.length(main)).chain(counts.iter().copied());
        let points = Points::new(&m, m.one, longest.max()?);
        let (values, _) = sums.values(&sums.cofactors(main), &line, &points, &counts);
        let factors = own_factors(&action.factors, main, &line, 0);
        for ((entry, is_zero), mut values) in entries.iter_mut().zip(&mut is_zero).zip(values) {
            points.interpolate(&mut values);
            let mut image = in_lane(&values, 0);
            *is_zero |= image.is_empty();
            factors.iter().for_each(|(place, factor)| {
                entry.powers[*place] += m.prime(0).remove(&mut image, factor) as i32
            });
        }
    }
    let mut is_zero = is_zero.into_iter();
    entries.retain(|_| is_zero.next() == Some(false));
    Some(())
}

/// The sums as exact polynomials. Before their division they had at most these bits.
fn lift(action: &Action, sums: &Sums, bits: usize, luck: &mut Luck) -> Option<Vec<Polynomial>> {
    let layout = Layout::new(&sums.operands, &action.parameters, sums.sides(&action.parameters));
    let lengths: Vec<usize> = sums.sizes.iter().map(|size| size.length(0)).collect();
    let (cofactors, work) = (sums.cofactors(0), layout.sides[0] * sums.cost());
    let (mut support, mut primes, mut vectors) = (None, Vec::new(), Vec::new());
    // Long polynomials stay well below the bound, and have enough coefficients to show when primes are missing.
    let largest = sums.operands.iter().map(|operand| operand.polynomial.bits()).max()?;
    let likely = if layout.term_count() > MANY_TERMS { largest + GROWTH_BITS } else { bits };
    // A factor of a polynomial has at most one bit more than it for each unit of its degrees (Mignotte).
    let [least, most] = [likely.min(bits), bits + layout.sides.iter().sum::<usize>()]
        .map(|bits| (bits + SPARE_BITS).div_ceil(29));
    for count in least..=most {
        for batch in luck.draw(count - primes.len()).chunks(LANES) {
            let grids = layout.grids(batch, &mut luck.random);
            let values = |slice: &_, points: &_| sums.values(&cofactors, slice, points, &lengths);
            for image in images(&grids, &lengths, work, values) {
                let image = image?;
                let support = support.get_or_insert_with(|| Support::new(&image, &lengths, &layout.sides));
                vectors.push(support.coefficients(image)?);
            }
            primes.extend(batch);
        }
        if let Ok(integers) = Crt::new(&primes).all(&vectors, &vec![1; primes.len()], SPARE_BITS) {
            let variables = (action.one.rest.polynomial.variable_count(), &action.parameters[..]);
            return Some(support?.polynomials(0..lengths.len(), integers, variables));
        }
    }
    None
}

/// Moves the known factors that are integers from the content to the powers.
fn without_integers(factors: &[Operand], rest: Polynomial, mut powers: Powers) -> Factored {
    let mut removed = Integer::ONE;
    for (factor, power) in
        factors.iter().zip(&mut powers).filter(|(f, power)| f.polynomial.is_constant() && **power < 0)
    {
        let integer = &factor.polynomial.coefficients()[0];
        let mut content = rest.content_with(integer.pow(power.unsigned_abs() as usize) * &removed) / &removed;
        while *power < 0 && (&content % integer).is_zero() {
            (content, removed, *power) = (content / integer, removed * integer, *power + 1);
        }
    }
    Factored { rest: measured(if removed.is_one() { rest } else { rest.unscale(&removed) }), powers }
}

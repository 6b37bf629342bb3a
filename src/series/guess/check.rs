//! The exact check of a guess on every term.

use crate::closure::convert::{converted, sibling};
use crate::control::{self, Phase};
use crate::ore::{Operator, RingKind};
use crate::series::numerators::{Fractions, Integers, Numerators, integers_serve};
use crate::series::values::{Values, polynomial_from, transposed};
use crate::{Polynomial, RationalFunction};

/// So many equations share one common denominator.
const CHUNK: usize = 128;

/// If the recurrence holds for all terms: the indices at which all its coefficients vanish.
pub(super) fn recurrence_holds(
    operator: &Operator,
    q: Option<&RationalFunction>,
    terms: &[RationalFunction],
    start: i64,
) -> Option<Vec<i64>> {
    let coefficients = operator.coefficients();
    let places = sums_vanish(coefficients, &vec![start; coefficients.len()], q, terms)?;
    Some(places.into_iter().map(|place| start + place as i64).collect())
}

/// Whether the operator annihilates the generating function as far as the terms determine that.
pub(super) fn differential_holds(operator: &Operator, terms: &[RationalFunction], start: i64) -> bool {
    // Σ tᵏ·Qₖ(θ) gives Σ Qₖ(n − k)·aₙ₋ₖ at tⁿ.
    let in_theta = converted(operator, &sibling(operator.ring(), RingKind::Euler)).primitive();
    let mut parts = transposed(in_theta.coefficients());
    parts.reverse();
    let starts: Vec<i64> = (0..parts.len() as i64).rev().map(|k| start - k).collect();
    let padded = [&vec![operator.ring().field().zero(); parts.len() - 1], terms].concat();
    sums_vanish(&parts, &starts, None, &padded).is_some()
}

/// Whether the generating function is a root of the polynomial up to this power of t.
pub(super) fn algebraic_holds(polynomial: &Operator, terms: &[RationalFunction], precision: usize) -> bool {
    let field = polynomial.ring().field();
    let truncated = |f: &RationalFunction| {
        let numerator: Polynomial = f.numerator().map_monomials(field.generator_count(), |from, to| {
            to.copy_from_slice(from);
            (from[0] as usize) < precision
        });
        RationalFunction::normalised(field, numerator, f.denominator().clone())
    };
    let (series, mut value) = (polynomial_from(field, terms), field.zero());
    for (done, coefficient) in polynomial.coefficients().iter().rev().enumerate() {
        control::report(Phase::Proof, done, Some(polynomial.coefficients().len()));
        value = truncated(&(&(&value * &series) + coefficient));
    }
    value.is_zero()
}

/// If Σ pᵢ(startsᵢ + n)·termsₙ₊ᵢ = 0 for all n: those n at which every pᵢ vanishes.
fn sums_vanish(
    polynomials: &[RationalFunction],
    starts: &[i64],
    q: Option<&RationalFunction>,
    terms: &[RationalFunction],
) -> Option<Vec<usize>> {
    let field = polynomials[0].field();
    if integers_serve(polynomials.iter().chain(terms), q, starts[0]) {
        sums_vanish_over(&Integers(field), polynomials, starts, q, terms)
    } else {
        sums_vanish_over(&Fractions::over(field), polynomials, starts, q, terms)
    }
}

fn sums_vanish_over<N: Numerators>(
    ring: &N,
    polynomials: &[RationalFunction],
    starts: &[i64],
    q: Option<&RationalFunction>,
    terms: &[RationalFunction],
) -> Option<Vec<usize>> {
    let order = polynomials.len() - 1;
    let count = terms.len() - order;
    let size: usize = polynomials.iter().map(RationalFunction::bytes).sum();
    let dense = ring.dense(polynomials);
    let is_aligned = q.is_none() && starts.iter().all(|&start| start == starts[0]);
    let mut columns = None;
    let mut vacuous = Vec::new();
    for first in (0..count).step_by(CHUNK) {
        control::report(Phase::Proof, first, Some(count));
        let length = CHUNK.min(count - first);
        let (_, numerators) = ring.cleared(&terms[first..first + length + order]);
        let indices = starts[0] + first as i64..starts[0] + (first + length) as i64;
        let table = (is_aligned && columns.is_none()).then(|| ring.table(&dense, indices));
        let values = table.flatten().unwrap_or_else(|| {
            let column =
                |(own, &start): (&Vec<_>, &i64)| Values::new(ring, own, q, start + first as i64, count);
            let columns =
                columns.get_or_insert_with(|| dense.iter().zip(starts).map(column).collect::<Vec<_>>());
            let take = |column: &mut Values<N>| (0..length).map(|_| column.advance()).collect::<Vec<_>>();
            control::parallel_map(columns, size * length, take)
        });
        let vanishes = |n: usize| {
            let mut sum = ring.integer(0);
            values
                .iter()
                .zip(&numerators[n..])
                .for_each(|(own, term)| ring.add_product(&mut sum, &own[n], term));
            ring.is_zero(&sum)
        };
        let work = length * (order + 1) * terms[first + length - 1].bytes();
        if control::parallel_map(0..length, work, vanishes).contains(&false) {
            return None;
        }
        vacuous.extend(
            (0..length).filter(|&n| values.iter().all(|own| ring.is_zero(&own[n]))).map(|n| first + n),
        );
    }
    Some(vacuous)
}

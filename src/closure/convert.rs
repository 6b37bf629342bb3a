//! One operator in two rings: D and θ = t·D, or S and Δ = S − 1.
//!
//! All rings with σ = id and δ ≠ 0 are one ring with different generators, and so are all with one σ ≠ id.

use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::{Error, Options, RationalFunction, Result};

/// The same operators, written in the generator of `ring`. They act on functions as before.
///
/// # Errors
/// If the rings differ in their field or in σ, only one is commutative, or a limit is reached.
pub fn convert(a: &Matrix, ring: &Ring, options: &Options) -> Result<Matrix> {
    let own = a.ring();
    if own.sigma_t() != ring.sigma_t() || is_differential(own) != is_differential(ring) {
        return Err(Error::mismatch(
            "only rings with the same coefficients and the same σ convert into each other, \
             such as diff and euler, or shift and delta",
        ));
    }
    options.run(|| Ok(a.map_entries(ring, |entry| converted(entry, ring))))
}

/// Whether D is a multiple of d/dt.
pub(crate) fn is_differential(ring: &Ring) -> bool {
    !ring.is_twisted() && !ring.delta_t().is_zero()
}

/// The ring of this kind with the coefficients and the operator's name of `ring`.
pub(crate) fn sibling(ring: &Ring, kind: RingKind) -> Ring {
    Ring::named(kind, ring.field(), ring.operator_name()).expect("a kind that needs no more data")
}

/// The ring with the coefficients of `ring` whose D substitutes `sigma_t` for t.
pub(super) fn substitution_ring(ring: &Ring, sigma_t: &RationalFunction) -> Ring {
    Ring::new(ring.operator_name(), sigma_t.clone(), ring.field().zero()).expect("a power of σ is linear")
}

/// The generator of `from` as an operator of `to`, into which it converts.
pub(super) fn generator_in(from: &Ring, to: &Ring) -> Operator {
    let (field, one) = (to.field(), to.one());
    // Where σ ≠ id and δ ≠ 0, D is this multiple of S − 1.
    let factor = |ring: &Ring| ring.delta_t().quotient(&(ring.sigma_t() - &field.variable()));
    match [from, to].map(|ring| ring.delta_t().is_zero()) {
        [true, true] => to.generator(),
        [false, false] => to.generator().scaled(&from.delta_t().quotient(to.delta_t())),
        [false, true] => (&to.generator() - &one).scaled(&factor(from)),
        [true, false] => &to.generator().scaled(&field.one().quotient(&factor(to))) + &one,
    }
}

/// The same operator in a ring that it converts into.
pub(crate) fn converted(operator: &Operator, ring: &Ring) -> Operator {
    let generator = generator_in(operator.ring(), ring);
    if generator == ring.generator() {
        return Operator::from_coefficients(ring, operator.coefficients().to_vec());
    }
    let powers = std::iter::successors(Some(ring.one()), |power| Some(&generator * power));
    operator.coefficients().iter().zip(powers).fold(ring.zero(), |sum, (c, power)| &sum + &power.scaled(c))
}

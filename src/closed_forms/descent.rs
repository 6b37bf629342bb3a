//! From the constants in which a function was found down to those that its coefficients generate.

use crate::RationalFunction;
use crate::solutions::{Extension, combination};

/// The field of the coefficients of a function, as F or F with one root, and the function there.
/// Conjugate functions give the same result, whichever extension they came in.
pub(super) fn descended(
    base: &Extension,
    constants: &Extension,
    f: &RationalFunction,
) -> (Extension, RationalFunction) {
    if constants.is_plain(f) {
        return (base.clone(), base.lift(f));
    }
    let (field, [top, bottom]) = (constants.field(), f.parts());
    let top = top.quotient(&bottom.lead());
    let coefficients = (0..=top.degree()).rev().map(|k| top.coefficient(k));
    let coefficients: Vec<_> = coefficients.filter(|c| !constants.is_plain(c)).collect();
    // All but finitely many of the combinations generate the field.
    let combinations = (1u64..).map(|k| combination(&coefficients, &field.integer(k)));
    let mut generators = coefficients.iter().cloned().chain(combinations);
    generators
        .find_map(|generator| in_powers_of(base, constants, &generator, f))
        .expect("the generators do not end")
}

/// F with this generator, and `f` there, if it lies there.
fn in_powers_of(
    base: &Extension,
    constants: &Extension,
    generator: &RationalFunction,
    f: &RationalFunction,
) -> Option<(Extension, RationalFunction)> {
    let characteristic = base.lift(&constants.norm(&(&constants.field().variable() - generator)));
    let minimal = base.monic(&characteristic.squarefree_parts()[0].0);
    let degree = base.field().integer(minimal.degree());
    let multiples =
        std::iter::successors(Some(f.clone()), |multiple| Some(constants.product(multiple, generator)));
    let traces: Vec<_> =
        multiples.take(minimal.degree()).map(|own| &constants.mean(&own, base) * &degree).collect();
    (with_traces(constants, &minimal, generator, &traces) == *f).then(|| {
        let (smaller, root) = base.with_root(&minimal);
        let f = with_traces(&smaller, &minimal, &root, &traces);
        (smaller, f)
    })
}

/// The f in F(`root`)(t) for which f, f·root, f·root², … have these traces.
///
/// By Euler's lemma, the coefficients of m(t)/(t − root) over m′(root) are the basis that is dual to the powers.
pub(super) fn with_traces(
    constants: &Extension,
    minimal: &RationalFunction,
    root: &RationalFunction,
    traces: &[RationalFunction],
) -> RationalFunction {
    let (field, minimal) = (constants.field(), constants.lift(minimal));
    let [cofactor, _] = constants.div_rem(&minimal, &(&field.variable() - root));
    let term = |(k, trace): (usize, &RationalFunction)| &constants.lift(trace) * &cofactor.coefficient(k);
    let sum = traces.iter().enumerate().map(term).fold(field.zero(), |sum, term| &sum + &term);
    constants.quotient(&sum, &constants.reduce(&cofactor.at(root)))
}

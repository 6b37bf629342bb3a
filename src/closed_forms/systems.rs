//! All solutions of a system that are a rational vector times a function with a rational ratio.
//!
//! Such a solution solves the first diagonal block in which it is not 0. So the blocks' equations give all types, and
//! for each of them the rest is a question about rational solutions.

use super::search::{Constants, Family, families};
use super::twist::{rational_quotient, spanning_solutions, twisted};
use crate::solutions::{Extension, combination, reduced_basis};
use crate::{Matrix, Options, RationalFunction, Result, blocks};

/// The solutions of one type, which stand for their conjugates too: h times the span of some vectors.
#[derive(Clone, Debug)]
pub(crate) struct SystemFamily {
    /// The least constants of the type: F, or F with one root.
    pub extension: Extension,
    /// The ratio of h.
    pub ratio: RationalFunction,
    /// They are independent.
    pub vectors: Vec<Vec<RationalFunction>>,
}

/// One family for each type of solution of A·y = 0 in `diff` or `shift`, up to conjugates.
pub(crate) fn system_families(
    a: &Matrix,
    constants: Constants,
    options: &Options,
) -> Result<Vec<SystemFamily>> {
    if let [operator] = a.entries()
        && !operator.is_zero()
    {
        let as_vectors = |Family { extension, ratio, polynomials }| SystemFamily {
            extension,
            ratio,
            vectors: polynomials.into_iter().map(|p| vec![p]).collect(),
        };
        return Ok(families(operator, constants)?.into_iter().map(as_vectors).collect());
    }
    let mut found: Vec<SystemFamily> = Vec::new();
    for operator in blocks(a, None, &options.clone().transform(false))?.operators {
        for Family { extension, ratio, .. } in families(&operator, constants)? {
            if is_known(&found, &extension, &ratio, options)? {
                continue;
            }
            let system = a.map_entries(extension.ring(), |entry| {
                twisted(&extension, &extension.lift_operator(entry), &ratio)
            });
            let vectors = independent(&extension, spanning_solutions(&extension, &system, options)?);
            found.push(SystemFamily { extension, ratio, vectors });
        }
    }
    found.retain(|family| !family.vectors.is_empty());
    Ok(found)
}

/// An element of F or of F with one root, with `root` of a larger extension in place of that.
pub(super) fn embedded(
    own: &Extension,
    f: &RationalFunction,
    target: &Extension,
    root: &RationalFunction,
) -> RationalFunction {
    if own.height() == 0 {
        return target.lift(f);
    }
    target
        .reduce(&combination(&own.coordinates(0, f).iter().map(|c| target.lift(c)).collect::<Vec<_>>(), root))
}

/// Whether a conjugate of this ratio has the type of one of the families.
fn is_known(
    found: &[SystemFamily],
    extension: &Extension,
    ratio: &RationalFunction,
    options: &Options,
) -> Result<bool> {
    for known in found.iter().filter(|known| known.extension.degree() == extension.degree()) {
        let target = &known.extension;
        let polynomial = if extension.height() == 0 {
            target.field().variable()
        } else {
            target.lift(&extension.polynomial(0))
        };
        for (factor, _) in target.factors(&polynomial).into_iter().filter(|(factor, _)| factor.degree() == 1)
        {
            let conjugate = embedded(extension, ratio, target, &factor.root());
            if rational_quotient(target, &conjugate, &known.ratio, options)?.is_some() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Those of the vectors that the earlier ones do not span over F, or over F with one root.
fn independent(extension: &Extension, vectors: Vec<Vec<RationalFunction>>) -> Vec<Vec<RationalFunction>> {
    if extension.height() == 0 {
        return vectors;
    }
    let (mut span, mut kept) = (Vec::new(), Vec::new());
    for vector in vectors {
        let (before, mut multiple) = (span.len(), vector.clone());
        for _ in 0..extension.degree() {
            span.push(multiple.iter().flat_map(|f| extension.coordinates(0, f)).collect());
            multiple = multiple.iter().map(|f| extension.product(f, &extension.root(0))).collect();
        }
        span = reduced_basis(span);
        kept.extend((span.len() > before).then_some(vector));
    }
    kept
}

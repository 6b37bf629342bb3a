//! Exponents in classes modulo the integers, and the solutions that start with them.

use crate::coeff::RationalFunction;
use crate::factor::as_integer;
use crate::poly::{Integer, is_negative};
use crate::solutions::Extension;

/// The exponents λ + offset, for each conjugate of λ.
pub(super) struct Class {
    /// The constants with λ.
    pub extension: Extension,
    pub lowest: RationalFunction,
    /// Offsets from 0 up, each with its multiplicity and the number of the polynomial that it is a root of.
    pub members: Vec<Member>,
}

pub(super) struct Member {
    pub offset: Integer,
    pub multiplicity: usize,
    pub source: usize,
}

/// Σ c\[k\]\[j\]·z^(λ + j)·log(z)ᵏ/k! for each unknown.
pub(super) struct Expansion {
    pub extension: Extension,
    pub exponent: RationalFunction,
    /// The c of each unknown. All have the same shape.
    pub coefficients: Vec<Vec<Vec<RationalFunction>>>,
}

/// The roots of some polynomials in t.
pub(super) fn classes(extension: &Extension, polynomials: &[RationalFunction]) -> Vec<Class> {
    // Each group has a monic irreducible polynomial, whose roots the offsets are counted from.
    let mut groups: Vec<(RationalFunction, Vec<Member>)> = Vec::new();
    for (source, polynomial) in polynomials.iter().enumerate() {
        for (factor, multiplicity) in extension.factors(polynomial) {
            let known =
                groups.iter_mut().find_map(|(own, members)| Some((distance(own, &factor)?, own, members)));
            let Some((mut offset, own, members)) = known else {
                groups.push((factor, vec![Member { offset: Integer::ZERO, multiplicity, source }]));
                continue;
            };
            if is_negative(&offset) {
                members.iter_mut().for_each(|member| member.offset -= &offset);
                (*own, offset) = (factor, Integer::ZERO);
            }
            members.push(Member { offset, multiplicity, source });
        }
    }
    let class = |(polynomial, mut members): (RationalFunction, Vec<Member>)| {
        let (extension, lowest) = extension.with_root(&polynomial);
        members.sort_by(|a, b| a.offset.cmp(&b.offset));
        Class { extension, lowest, members }
    };
    groups.into_iter().map(class).collect()
}

/// The integer by which the roots of one monic polynomial exceed those of another, if there is one.
fn distance(from: &RationalFunction, to: &RationalFunction) -> Option<Integer> {
    let degree = Some(from.degree()).filter(|&degree| degree == to.degree())?;
    let difference = &from.coefficient(degree - 1) - &to.coefficient(degree - 1);
    let step = as_integer(&difference.quotient(&from.field().integer(degree)))?;
    (to.shifted(step.clone()) == *from).then_some(step)
}

//! What a solution with a rational ratio can look like near each singular point.
//!
//! The *ratio* of y is y′/y, or y(t + 1)/y(t). Two solutions have the same *type* if their quotient is rational.
//! A type makes one choice at each point. The choices give a function h, and the solutions of that type are h times
//! polynomials, whose degree is at most minus the sum of the chosen weights. That is Fuchs's relation.

use crate::solutions::{Extension, distance};
use crate::{Integer, RationalFunction};

/// The roots of a polynomial that is irreducible over the constants K, or infinity.
pub(super) struct Place {
    /// The number of its points.
    pub degree: usize,
    /// Its monic polynomial, if it is finite.
    pub polynomial: Option<RationalFunction>,
    pub choices: Vec<Choice>,
}

/// A choice at a point of a place, with its conjugates over K.
pub(super) struct Choice {
    /// How many of the conjugates belong to one point.
    pub degree: usize,
    /// No more independent solutions than this make the choice.
    pub multiplicity: usize,
    /// The mean of the conjugate weights, which lies in K.
    pub weight: RationalFunction,
    /// What it adds to the degree of a recurrence's ratio, less what that degree must be.
    pub growth: i64,
    /// If its degree is 1: the powers whose product is its share of the ratio of h, when each point makes this choice.
    /// Shares are added for a differential equation, and multiplied for a recurrence.
    pub share: Vec<(RationalFunction, i64)>,
    /// The point and the choice are defined over this extension with a root of this polynomial.
    pub constants: (Extension, RationalFunction),
}

/// Exponents that differ by integers, with their conjugates.
pub(super) struct ExponentClass {
    /// The monic irreducible polynomial of the least one.
    pub polynomial: RationalFunction,
    /// The number of distinct ones.
    pub count: usize,
}

/// The roots of an indicial polynomial, by classes.
pub(super) fn exponent_classes(constants: &Extension, indicial: &RationalFunction) -> Vec<ExponentClass> {
    let mut classes: Vec<ExponentClass> = Vec::new();
    for (polynomial, _) in constants.factors(indicial) {
        let own = polynomial.primitive();
        let known = classes
            .iter_mut()
            .find_map(|class| Some((distance(&class.polynomial.primitive(), &own)?, class)));
        match known {
            Some((step, class)) => {
                class.count += 1;
                if step > Integer::ZERO {
                    class.polynomial = polynomial;
                }
            }
            None => classes.push(ExponentClass { polynomial, count: 1 }),
        }
    }
    classes
}

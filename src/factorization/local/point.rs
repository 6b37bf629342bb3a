//! Moves a point to 0.

use crate::closure::convert::{converted, sibling};
use crate::coeff::RationalFunction;
use crate::ore::{Operator, RingKind};
use crate::solutions::primitive;

/// A point with its coordinate z, which is t − ξ or 1/t.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Point {
    Finite(RationalFunction),
    Infinity,
}

impl Point {
    /// The point that corresponds to this one for the dual operator.
    pub fn opposite(&self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::Infinity => Self::Infinity,
        }
    }

    /// A differential operator as a primitive one in z and z·d/dz. A recurrence stays as it is.
    pub fn localised(&self, operator: &Operator) -> Operator {
        if operator.ring().is_twisted() {
            return operator.clone();
        }
        let euler = sibling(operator.ring(), RingKind::Euler);
        primitive(&match self {
            Self::Finite(value) => converted(&translated(operator, value), &euler),
            Self::Infinity => inverted(&converted(operator, &euler)),
        })
    }

    /// Undoes [`localised`](Self::localised), up to a function on the left.
    pub fn restored(&self, operator: &Operator) -> Operator {
        if operator.ring().is_twisted() {
            return operator.clone();
        }
        let diff = sibling(operator.ring(), RingKind::Diff);
        match self {
            Self::Finite(value) => translated(&converted(operator, &diff), &-value),
            Self::Infinity => converted(&inverted(operator), &diff),
        }
    }
}

fn substituted(c: &RationalFunction, value: &RationalFunction) -> RationalFunction {
    c.substitute(c.field().variable_name(), value).expect("an automorphism has no pole")
}

fn translated(operator: &Operator, step: &RationalFunction) -> Operator {
    let moved = &step.field().variable() + step;
    operator.map(|c| substituted(c, &moved))
}

/// With 1/t for t, and so −θ for θ.
fn inverted(operator: &Operator) -> Operator {
    let field = operator.ring().field();
    let reciprocal = field.one().quotient(&field.variable());
    let term = |(power, c): (usize, &RationalFunction)| {
        let moved = substituted(c, &reciprocal);
        if power % 2 == 1 { -&moved } else { moved }
    };
    Operator::from_coefficients(
        operator.ring(),
        operator.coefficients().iter().enumerate().map(term).collect(),
    )
}

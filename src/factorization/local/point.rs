//! Moves a point to 0, and chooses the generator that suits it.

use crate::closure::convert::{converted, sibling};
use crate::coeff::RationalFunction;
use crate::ore::{Operator, Ring, RingKind};
use crate::solutions::primitive;

/// A point with its coordinate z, which is t − ξ or 1/t.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Point {
    Finite(RationalFunction),
    Infinity,
    /// Infinity, for the solutions of a recurrence that are baseᵗ·Γ(t)^slope times a power of t and a series.
    Growth {
        base: RationalFunction,
        slope: i64,
    },
}

impl Point {
    /// The point that corresponds to this one for the dual operator.
    pub fn opposite(&self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::Growth { base, slope } if slope % 2 != 0 => Self::Growth { base: -base, slope: *slope },
            _ => self.clone(),
        }
    }

    /// A primitive operator in a generator that is z·d/dz, or −t·Δ, which acts as that does on the lowest term of a
    /// series. At plain infinity a recurrence stays as it is. A recurrence keeps t as its variable.
    pub fn localised(&self, operator: &Operator) -> Operator {
        let (ring, t) = (operator.ring(), operator.ring().field().variable());
        primitive(&match self {
            Self::Finite(value) => converted(&translated(operator, value), &sibling(ring, RingKind::Euler)),
            Self::Infinity if ring.is_twisted() => return operator.clone(),
            Self::Infinity => inverted(&converted(operator, &sibling(ring, RingKind::Euler))),
            Self::Growth { base, slope } => {
                let differences =
                    Ring::new(ring.operator_name(), ring.sigma_t().clone(), -&t).expect("σ is linear");
                converted(&primitive(&twisted(operator, &ratio(base, *slope))), &differences)
            }
        })
    }

    /// Undoes [`localised`](Self::localised), up to a function on the left.
    pub fn restored(&self, operator: &Operator) -> Operator {
        let ring = operator.ring();
        match self {
            Self::Finite(value) => translated(&converted(operator, &sibling(ring, RingKind::Diff)), &-value),
            Self::Infinity if ring.is_twisted() => operator.clone(),
            Self::Infinity => converted(&inverted(operator), &sibling(ring, RingKind::Diff)),
            Self::Growth { base, slope } => {
                let reciprocal = ring.field().one().quotient(&ratio(base, *slope));
                twisted(&converted(operator, &sibling(ring, RingKind::Shift)), &reciprocal)
            }
        }
    }

    /// By how much localising can raise the degree of an operator of this order.
    pub fn added_degree(&self, order: usize) -> usize {
        match self {
            Self::Growth { slope, .. } => order * (1 + slope.unsigned_abs() as usize),
            _ => order,
        }
    }
}

/// base·t^slope.
fn ratio(base: &RationalFunction, slope: i64) -> RationalFunction {
    let power = base.field().variable().pow(slope.unsigned_abs() as u32);
    if slope < 0 { base.quotient(&power) } else { base * &power }
}

/// The recurrence for y/h, where h(t + 1)/h(t) is the ratio.
fn twisted(operator: &Operator, ratio: &RationalFunction) -> Operator {
    let (ring, mut coefficients) = (operator.ring(), Vec::new());
    let mut scale = ring.field().one();
    for c in operator.coefficients() {
        coefficients.push(c * &scale);
        scale = &ring.sigma(&scale) * ratio;
    }
    Operator::from_coefficients(ring, coefficients)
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

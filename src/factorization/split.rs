//! One right factor, or a proof that there is none. The cheaper methods come first.

use super::dual::{cofactor, dual};
use super::{curvature, eigenring, exterior, local};
use crate::closed_forms::{Constants, families};
use crate::control::{self, Phase};
use crate::factor::factors;
use crate::ore::Operator;
use crate::solutions::{combination, primitive};
use crate::{ErrorKind, Options, RationalFunction, Result};

pub(super) enum Split {
    /// Its order is positive, and below the operator's.
    RightFactor(Operator),
    Irreducible,
    GivenUp,
}

/// A method gives a right factor, or takes those that it has ruled out from the orders that one may have.
type Method = fn(&Operator, &mut Vec<usize>, &Options) -> Result<Option<Operator>>;

const METHODS: [Method; 6] = [
    with_constant_coefficients,
    curvature::sieve,
    with_first_order,
    local::right_factor,
    eigenring::right_factor,
    exterior::right_factor,
];

/// The operator is primitive, has positive order, and lies in `diff` or `shift`.
pub(super) fn split(operator: &Operator, options: &Options) -> Result<Split> {
    let order = operator.coefficients().len() - 1;
    if order > 1 && operator.coefficients()[0].is_zero() {
        return Ok(Split::RightFactor(operator.ring().generator()));
    }
    let mut orders: Vec<usize> = (1..order).collect();
    for method in METHODS {
        if orders.is_empty() {
            break;
        }
        control::report(Phase::Structure, order - 1 - orders.len(), Some(order - 1));
        match method(operator, &mut orders, options) {
            Ok(Some(right)) => return Ok(Split::RightFactor(right)),
            Ok(None) => {}
            // Another method may not need what was too large.
            Err(error) if error.kind() == ErrorKind::SizeLimit => {}
            Err(error) => return Err(error),
        }
    }
    Ok(if orders.is_empty() { Split::Irreducible } else { Split::GivenUp })
}

/// Such an operator factors as a polynomial does. If that is irreducible, no two of its exponential solutions have a
/// rational quotient. So some of them span the solutions of any right factor, which thus has constant coefficients.
fn with_constant_coefficients(
    operator: &Operator,
    orders: &mut Vec<usize>,
    _: &Options,
) -> Result<Option<Operator>> {
    let (ring, field) = (operator.ring(), operator.ring().field());
    if !operator.coefficients().iter().all(RationalFunction::is_constant) {
        return Ok(None);
    }
    let polynomial = combination(operator.coefficients(), &field.variable());
    let (least, _) = factors(&polynomial).swap_remove(0);
    if least.degree() == polynomial.degree() {
        orders.clear();
        return Ok(None);
    }
    Ok(Some(Operator::from_coefficients(ring, (0..=least.degree()).map(|k| least.coefficient(k)).collect())))
}

/// Factors of order 1, on the right and then on the left.
fn with_first_order(operator: &Operator, orders: &mut Vec<usize>, _: &Options) -> Result<Option<Operator>> {
    if orders.contains(&1) {
        if let Some(right) = first_order_factor(operator)? {
            return Ok(Some(right));
        }
        orders.retain(|&order| order != 1);
    }
    let highest = operator.coefficients().len() - 2;
    if orders.contains(&highest) {
        let dual = dual(operator);
        if let Some(right) = first_order_factor(&primitive(&dual))? {
            return Ok(Some(cofactor(&dual, &right)));
        }
        orders.retain(|&order| order != highest);
    }
    Ok(None)
}

/// The shortest of those that a basis of the solutions gives.
fn first_order_factor(operator: &Operator) -> Result<Option<Operator>> {
    let families = families(operator, Constants::Given)?;
    let solutions = families.iter().flat_map(|family| family.polynomials.iter().map(move |p| (family, p)));
    let shortest = solutions.min_by_key(|(family, polynomial)| family.ratio.bytes() + polynomial.bytes());
    Ok(shortest.map(|(family, polynomial)| family.right_factor(operator.ring(), polynomial)))
}

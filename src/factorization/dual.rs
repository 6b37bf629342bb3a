//! Left factors as right factors of another operator.

use crate::ore::Operator;

/// The image under t ↦ −t and D ↦ D, in `diff` or `shift`. It reverses products, and taken twice is the identity.
pub(super) fn dual(operator: &Operator) -> Operator {
    let ring = operator.ring();
    let (name, opposite) = (ring.field().variable_name(), -&ring.field().variable());
    let adjoint = operator.adjoint();
    let reflected =
        adjoint.coefficients().iter().map(|c| c.substitute(name, &opposite).expect("no pole is met"));
    Operator::from_coefficients(ring, reflected.collect())
}

/// The right factor of an operator that goes with a right factor of its dual.
pub(super) fn cofactor(dual_operator: &Operator, right_factor: &Operator) -> Operator {
    dual(&dual_operator.right_div_rem(right_factor).expect("a factor is not 0").0)
}

//! The standard shape of an operator: in `diff` or `shift`, and with coprime polynomial coefficients.

use crate::closure::convert::sibling;
use crate::ore::{Operator, Ring, RingKind};
use crate::{Error, ErrorKind, Integer, RationalFunction, Result, control};

/// `diff` for a ring of differential operators, and `shift` for one of recurrences.
pub(crate) fn standard_ring(ring: &Ring, question: &str) -> Result<Ring> {
    match ring.kind() {
        RingKind::Diff | RingKind::Euler => Ok(sibling(ring, RingKind::Diff)),
        RingKind::Shift | RingKind::Delta => Ok(sibling(ring, RingKind::Shift)),
        _ => Err(Error::new(
            ErrorKind::Unsupported,
            format!("{question} only in the rings diff, euler, shift and delta"),
        )),
    }
}

/// The number k and the L′ with L = L′·Dᵏ and a nonzero constant term, for a nonzero L.
pub(crate) fn without_trailing_zeros(operator: &Operator) -> (usize, Operator) {
    let count = operator.coefficients().iter().take_while(|c| c.is_zero()).count();
    (count, Operator::from_coefficients(operator.ring(), operator.coefficients()[count..].to_vec()))
}

/// The same as [`Operator::primitive`], with one gcd where the coefficients are polynomials already.
pub(crate) fn primitive(operator: &Operator) -> Operator {
    let (field, all) = (operator.ring().field(), operator.coefficients());
    let is_plain = field.algebraic().is_none() && all.iter().all(|c| c.denominator().is_one());
    let Some(lead) = all.last().filter(|_| is_plain) else { return operator.primitive() };
    // What the leading coefficient shares with a combination of the others is nearly always the content.
    let mixed =
        all.iter().zip(5u64..).fold(field.zero(), |sum, (c, k)| &sum + &(c * &field.integer(k * k * k + 1)));
    let [_, cofactor] = mixed.quotient(lead).parts();
    let common = lead.divided_by(&cofactor).expect("a cofactor divides");
    let own = common.numerator().content_with(Integer::ZERO);
    let shared = all.iter().fold(own.clone(), |content, c| c.numerator().content_with(content));
    let content = field.element(common.numerator().unscale(&(own / shared)));
    if content.is_one() {
        operator.clone()
    } else {
        divided(operator, &content).unwrap_or_else(|| operator.primitive())
    }
}

/// The quotient by a polynomial, if that divides every coefficient.
pub(super) fn divided(operator: &Operator, divisor: &RationalFunction) -> Option<Operator> {
    let all = operator.coefficients();
    let quotients = control::parallel_map(all, 256 * all.len() * divisor.bytes(), |c| c.divided_by(divisor));
    Some(Operator::from_coefficients(operator.ring(), quotients.into_iter().collect::<Option<_>>()?))
}

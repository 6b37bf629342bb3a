//! Splits an operator until no factor splits, and checks the product.

use super::split::{Split, split};
use crate::closure::convert::converted;
use crate::ore::{Operator, Ring};
use crate::solutions::{primitive, standard_ring};
use crate::{Error, ErrorKind, Options, Result};

/// An operator as a product, up to a factor in F(t) on the left.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// Primitive operators of positive order, from left to right.
    pub factors: Vec<Operator>,
    /// For each factor, whether it is proved irreducible over F(t). Otherwise the search in it was given up.
    pub irreducible: Vec<bool>,
}

/// A differential operator or a recurrence as a product of operators over F(t).
///
/// An operator may be such a product in many ways, and this gives the same one on every run. The product is checked
/// exactly. A factor of order up to 3 is always proved irreducible, unless a limit such as
/// [`LARGEST_EXPONENT`](crate::LARGEST_EXPONENT) stops the search for its factors of order 1.
///
/// # Errors
/// If the operator is 0, its ring is not `diff`, `euler`, `shift` or `delta`, or its coefficients are not rational;
/// or if a limit on time or memory is reached.
pub fn factor(operator: &Operator, options: &Options) -> Result<Factorization> {
    let standard = standard_ring(operator.ring(), "operators are factored")?;
    operator.ring().field().require_rational("factoring")?;
    if operator.is_zero() {
        return Err(Error::invalid("the operator 0 has no factorization"));
    }
    // An unproved exterior power could hide a factor, which no check would show.
    let options = options.proving();
    options.run(|| {
        let whole = primitive(operator);
        let (factors, irreducible): (Vec<_>, Vec<_>) =
            factors(&whole, &standard, &options)?.into_iter().unzip();
        if !is_multiple(&product(whole.ring(), &factors), &whole) {
            return Err(wrong_factor());
        }
        Ok(Factorization { factors, irreducible })
    })
}

/// The factors of a primitive operator, each with whether it is proved irreducible.
fn factors(operator: &Operator, standard: &Ring, options: &Options) -> Result<Vec<(Operator, bool)>> {
    let ring = operator.ring();
    if operator.order() == Some(0) {
        return Ok(Vec::new());
    }
    let right = match split(&primitive(&converted(operator, standard)), options)? {
        Split::Irreducible => return Ok(vec![(operator.clone(), true)]),
        Split::GivenUp => return Ok(vec![(operator.clone(), false)]),
        Split::RightFactor(right) => primitive(&converted(&right, ring)),
    };
    let on_the_right = factors(&right, standard, options)?;
    // Their product is `right` only up to a function, which the left factor must take up.
    let (left, remainder) =
        operator.right_div_rem(&product(ring, on_the_right.iter().map(|(factor, _)| factor)))?;
    if !remainder.is_zero() {
        return Err(wrong_factor());
    }
    Ok([factors(&primitive(&left), standard, options)?, on_the_right].concat())
}

fn product<'a>(ring: &Ring, factors: impl IntoIterator<Item = &'a Operator>) -> Operator {
    factors.into_iter().fold(ring.one(), |product, factor| &product * factor)
}

/// Whether a = f·b for some f in F(t). Neither is 0.
fn is_multiple(a: &Operator, b: &Operator) -> bool {
    let [lead_a, lead_b] = [a, b].map(|operator| operator.leading_coefficient().expect("a nonzero operator"));
    a.scaled(lead_b) == b.scaled(lead_a)
}

fn wrong_factor() -> Error {
    Error::new(ErrorKind::Internal, "the factors do not multiply to the operator: please report this input")
}

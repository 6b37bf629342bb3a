//! From a differential equation to the recurrence of its power series, and back.
//!
//! With θ = t·d/dt, the coefficient of tⁿ⁺ʳ in Σ tʳ⁻ⁱ·Pᵢ(θ) applied to Σ aₙ·tⁿ is Σ Pᵢ(n + i)·aₙ₊ᵢ. Both directions
//! are this one identity. The variable and the operator keep their names.

use super::values::transposed;
use crate::algorithms::basis;
use crate::closure::convert::{converted, is_differential, sibling};
use crate::closure::module::{check_dimension, order_of};
use crate::factor::integer_roots;
use crate::ore::{Matrix, Operator, Ring, RingKind, TermOrder};
use crate::{Error, ErrorKind, Integer, LARGEST_MODULE, Options, RationalFunction, Result};

/// The monic recurrence, in the shift ring, for the coefficients aₙ of every power series that solves the operator.
///
/// With its denominators cleared it holds for every n ≥ 0. The coefficients of the recurrence may have a
/// common factor with such a root n. The recurrence is then shifted past that root before the factor is cancelled.
///
/// # Errors
/// If the ring is not differential, the operator is 0, that root reaches [`LARGEST_MODULE`], or a limit is reached.
pub fn to_recurrence(operator: &Operator, options: &Options) -> Result<Operator> {
    let (ring, field) = (operator.ring(), operator.ring().field());
    if !is_differential(ring) {
        return Err(Error::invalid("a power series needs a differential ring, such as diff or euler"));
    }
    field.require_rational("the recurrence of a power series")?;
    order_of(operator)?;
    options.run(|| {
        let in_theta = converted(&operator.primitive(), &sibling(ring, RingKind::Euler)).primitive();
        let parts = transposed(in_theta.coefficients());
        let coefficients = parts.iter().rev().zip(0..).map(|(part, i)| part.shifted(i));
        let exact = Operator::from_coefficients(&sibling(ring, RingKind::Shift), coefficients.collect());
        let (reduced, order) = (exact.primitive(), parts.len() - 1);
        let common = exact.coefficient(order).quotient(&reduced.coefficient(order));
        let skipped = integer_roots(&common)
            .pop()
            .map_or(Ok(0), |root| usize::try_from((root + Integer::ONE).max(Integer::ZERO)));
        let Some(skipped) = skipped.ok().filter(|&count| count <= LARGEST_MODULE) else {
            let message = format!("the recurrence would skip more terms than the limit of {LARGEST_MODULE}");
            return Err(Error::new(ErrorKind::SizeLimit, message));
        };
        let moved = reduced.coefficients().iter().map(|c| c.shifted(skipped));
        let coefficients = std::iter::repeat_n(field.zero(), skipped).chain(moved);
        Ok(Operator::from_coefficients(exact.ring(), coefficients.collect()).monic())
    })
}

/// The monic differential operator for Σ aₙ·tⁿ, for every sequence that satisfies the recurrence for all n ≥ 0
/// once its denominators are cleared.
///
/// The recurrence gives an equation K·f = p, where the polynomial p depends on the first terms. The result is the
/// operator of least order for all solutions of all these equations.
///
/// # Errors
/// If the ring is not that of shifts or differences, the operator is 0, its order exceeds
/// [`LARGEST_MODULE`], or a limit is reached.
pub fn to_ode(operator: &Operator, options: &Options) -> Result<Operator> {
    let (ring, field, order) = (operator.ring(), operator.ring().field(), order_of(operator)?);
    if !matches!(ring.kind(), RingKind::Shift | RingKind::Delta) {
        return Err(Error::invalid("a recurrence for a power series needs the ring shift or delta"));
    }
    field.require_rational("the equation of a power series")?;
    check_dimension(order)?;
    options.run(|| {
        let recurrence = converted(operator, &sibling(ring, RingKind::Shift));
        let (_, cleared) = RationalFunction::clear_denominators(
            field,
            &recurrence.coefficients().iter().collect::<Vec<_>>(),
        );
        let parts = cleared.into_iter().enumerate().rev().map(|(i, c)| field.element(c).shifted(-(i as i64)));
        let (parts, euler): (Vec<_>, _) = (parts.collect(), sibling(ring, RingKind::Euler));
        // What a first term aⱼ adds to p is K·tʲ below the power tʳ.
        let right_sides = Matrix::from_fn(&euler, order, order, |j, power| match power.checked_sub(j) {
            Some(step) => euler.scalar(parts[step].at(&field.integer(j))),
            None => euler.zero(),
        });
        let right_sides = basis(&right_sides, &TermOrder::hermite(order), options.algorithm);
        let left = Operator::from_coefficients(&euler, transposed(&parts));
        let product = &annihilator_of_polynomials(&euler, &right_sides)? * &left;
        Ok(converted(&product, &sibling(ring, RingKind::Diff)).monic())
    })
}

/// The operator whose solutions the polynomials span. Their coefficients are the rows, which are independent.
fn annihilator_of_polynomials(ring: &Ring, rows: &Matrix) -> Result<Operator> {
    let field = ring.field();
    let step = |sum, entry: &Operator| &(&sum * &field.variable()) + &entry.coefficient(0);
    let mut polynomials: Vec<_> = rows.rows().map(|row| row.iter().rev().fold(field.zero(), step)).collect();
    // Most are powers of t, whose factors have constant coefficients if they go first.
    polynomials.sort_by_key(|p| p.numerator().term_count());
    let mut product = ring.one();
    for polynomial in polynomials {
        let image = product.apply(&polynomial)?;
        product = &(&ring.generator() - &ring.scalar(ring.delta(&image).quotient(&image))) * &product;
    }
    Ok(product.primitive())
}

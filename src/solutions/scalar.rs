//! All rational or polynomial y and constants cⱼ with L(y) = Σ cⱼ·fⱼ, for one operator.
//!
//! They are found modulo primes, recovered, and put into the equation exactly. They are all, because they
//! are independent and as many as there are at one site.

use super::bounds::bounds;
use super::echelon::reduced_basis;
use super::standard::without_trailing_zeros;
use super::unroll::solutions_at;
use crate::factor::Sites;
use crate::ore::Operator;
use crate::{RationalFunction, Result};

/// A basis over F, as rows (c₁, c₂, …, y). The operator is not 0, and lies in `diff` or `shift`.
pub(crate) fn solve(
    operator: &Operator,
    right_sides: &[RationalFunction],
    has_poles: bool,
) -> Result<Vec<Vec<RationalFunction>>> {
    let (ring, field, count) = (operator.ring(), operator.ring().field(), right_sides.len());
    let (steps, operator) =
        if ring.is_twisted() { without_trailing_zeros(operator) } else { (0, operator.clone()) };
    let shifted_back = |mut row: Vec<RationalFunction>| {
        if steps > 0 {
            row[count] = row[count].shifted(-(steps as i64));
        }
        row
    };
    if let ([scale], true) = (operator.coefficients(), has_poles) {
        let row = |(j, f): (usize, &RationalFunction)| {
            (0..count).map(|k| field.integer(u8::from(j == k))).chain([f.quotient(scale)]).collect()
        };
        return Ok(right_sides.iter().enumerate().map(row).map(shifted_back).collect());
    }
    let all: Vec<_> = operator.coefficients().iter().chain(right_sides).collect();
    let mut cleared: Vec<_> =
        RationalFunction::clear_denominators(field, &all).1.into_iter().map(|c| field.element(c)).collect();
    let right_sides = cleared.split_off(operator.coefficients().len());
    let operator = Operator::from_coefficients(ring, cleared);
    let bounds = bounds(&operator, &right_sides, has_poles)?;
    let checked = |list: Vec<RationalFunction>| {
        // The list is known up to a scalar, which the denominator shows: its images are monic.
        let (y, scale) = (list[1].quotient(&list[0]), list[0].lead());
        let mut row: Vec<_> = list[2..].iter().map(|c| c.quotient(&scale)).collect();
        let wanted = row.iter().zip(&right_sides).fold(field.zero(), |sum, (c, f)| &sum + &(c * f));
        let holds = operator.apply(&y).ok()? == wanted;
        row.push(y);
        holds.then_some(row)
    };
    let basis = Sites::new(field).persist(|sites| {
        let lists = sites.recover(&|site| solutions_at(&operator, &right_sides, &bounds, site))?;
        let dimension = lists.len();
        Some(reduced_basis(lists.into_iter().map(checked).collect::<Option<_>>()?))
            .filter(|basis| basis.len() == dimension)
    });
    Ok(basis.into_iter().map(shifted_back).collect())
}

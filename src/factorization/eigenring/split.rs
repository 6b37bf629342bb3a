//! From an element of the eigenring to a factor.

use super::elements::elements;
use crate::factor::factors;
use crate::ore::Operator;
use crate::solutions::reduced_basis;
use crate::{Options, RationalFunction, Result, gcrd};

/// The work grows with the fifth power of the order.
const LARGEST_ORDER: usize = 20;
/// The orders of poles, or the lengths of runs of them, that are tried.
const REACHES: [usize; 3] = [1, 4, 16];
const LARGEST_DEGREE: usize = 2000;

pub(in crate::factorization) fn right_factor(
    operator: &Operator,
    _: &mut Vec<usize>,
    options: &Options,
) -> Result<Option<Operator>> {
    let order = operator.coefficients().len() - 1;
    let degree = operator.coefficients().iter().map(RationalFunction::degree).max().unwrap_or(0);
    for reach in REACHES {
        if order > LARGEST_ORDER || reach * (degree + order) > LARGEST_DEGREE {
            break;
        }
        for element in elements(operator, reach, reach * (degree + order)) {
            if let Some(singular) = zero_divisor(operator, &element)? {
                let common = gcrd(&[operator.clone(), singular], &options.clone().transform(false))?.operator;
                if common.order().is_some_and(|own| (1..order).contains(&own)) {
                    return Ok(Some(common));
                }
            }
        }
    }
    Ok(None)
}

/// A proper factor of the element's minimal polynomial, at the element.
fn zero_divisor(operator: &Operator, element: &Operator) -> Result<Option<Operator>> {
    let (ring, field) = (operator.ring(), operator.ring().field());
    let order = operator.coefficients().len() - 1;
    let mut powers = vec![ring.one()];
    while powers.len() <= order {
        powers.push((element * &powers[powers.len() - 1]).right_div_rem(operator)?.1);
        // Each row carries its power of t along, so that a vanishing combination shows its polynomial.
        let row = |(k, power): (usize, &Operator)| {
            (0..order).map(|i| power.coefficient(i)).chain([field.variable().pow(k as u32)]).collect()
        };
        let last = reduced_basis(powers.iter().enumerate().map(row).collect()).pop().unwrap_or_default();
        if !last[..order].iter().all(RationalFunction::is_zero) {
            continue;
        }
        let (least, _) = factors(&last[order]).swap_remove(0);
        let terms = powers.iter().enumerate().map(|(k, power)| power.scaled(&least.coefficient(k)));
        let value = terms.fold(ring.zero(), |sum, term| &sum + &term);
        return Ok((!value.is_zero()).then_some(value));
    }
    Ok(None)
}

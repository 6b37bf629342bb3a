//! Symmetric powers of a recurrence of order 2, in closed form.
//!
//! The shifts fₖ = Sᵏ·f are linear forms in f and S·f. With \[i, j\] for the determinant of fᵢ and fⱼ, Lagrange's formula
//! says of m + 2 such forms that Σₖ fₖᵐ/Πⱼ\[k, j\] = 0, the product being over j ≠ k. If no determinant is zero, any
//! m + 1 of the powers are independent. Each monic coefficient is thus a product of small fractions, and far smaller
//! than it would be over a common denominator.

use super::convert::{converted, substitution_ring};
use crate::ore::Operator;
use crate::{RationalFunction, control};

/// The monic operator of least order for the powers of the solutions; `None` unless σ ≠ id, the order is 2, and the
/// shifts of a general solution are independent in pairs.
pub(super) fn symmetric_power(operator: &Operator, exponent: usize) -> Option<Operator> {
    let ring = operator.ring();
    if !ring.is_twisted() || operator.order() != Some(2) {
        return None;
    }
    let (shift_ring, field, order) = (substitution_ring(ring, ring.sigma_t()), ring.field(), exponent + 1);
    let monic = converted(operator, &shift_ring).monic();
    let shifts = |first: RationalFunction| std::iter::successors(Some(first), |f| Some(ring.sigma(f)));
    let [trailing, middle] =
        [0, 1].map(|power| shifts(monic.coefficient(power)).take(order).collect::<Vec<_>>());

    // determinants[i][d] is [i, i + d]. It obeys the recurrence in d, and [i + 1, i + 2] = σⁱ(trailing)·[i, i + 1].
    let (mut determinants, mut casoratian) = (Vec::new(), field.one());
    for i in 0..order {
        let mut row = vec![field.zero(), casoratian.clone()];
        for d in 0..order - i - 1 {
            row.push(-&(&(&middle[i + d] * &row[d + 1]) + &(&trailing[i + d] * &row[d])));
        }
        if row[1..].iter().any(RationalFunction::is_zero) {
            return None;
        }
        determinants.push(row);
        casoratian = &casoratian * &trailing[i];
    }
    let determinant =
        |i: usize, j: usize| if i < j { determinants[i][j - i].clone() } else { -&determinants[j][i - j] };
    let coefficient = |k: usize| {
        let ratios =
            (0..order).filter(|&j| j != k).map(|j| determinant(order, j).quotient(&determinant(k, j)));
        ratios.fold(-&field.one(), |product, ratio| &product * &ratio)
    };
    let work = determinants.iter().flatten().map(|f| 64 * f.bytes()).sum();
    let mut coefficients = control::parallel_map(0..order, work, coefficient);
    coefficients.push(field.one());
    Some(converted(&Operator::from_coefficients(&shift_ring, coefficients), ring).monic())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Source, rings, with};
    use crate::text::{ReadOptions, read_matrix};
    use crate::{Algorithm, Field};

    #[test]
    fn the_closed_form_is_what_the_engine_finds() {
        let mut compared = 0;
        for (seed, ring) in (0..).zip(rings(&Field::new("t", &["a"]).unwrap())) {
            let operator = Source::new(seed).dense(&ring, 1, 1, 2, 1)[(0, 0)].clone();
            for exponent in 0..4 {
                let Some(found) = symmetric_power(&operator, exponent as usize) else { continue };
                assert_eq!(Ok(found), crate::symmetric_power(&operator, exponent, &with(Algorithm::Modular)));
                compared += 1;
            }
        }
        assert!(compared >= 12, "only {compared} had a closed form");
    }

    #[test]
    fn dependent_shifts_have_none() {
        for text in ["D^2 - t", "D^2 - t*D", "D^2 - D + 1"] {
            let a = read_matrix(text, &ReadOptions::new().ring("shift")).unwrap().matrix;
            assert_eq!(symmetric_power(&a[(0, 0)], 3), None, "{text}");
        }
    }
}

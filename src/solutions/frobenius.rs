//! Whether the series of a regular point with whole exponents are free of logarithms.
//!
//! With L(xⁿ) = Σ qₖ(n)·x^(n + offset + k), a series Σ yₙ·xⁿ is a solution if q₀(n)·yₙ = −Σ qₖ(n − k)·yₙ₋ₖ for
//! all n. Where n is an exponent q₀(n) is 0, and the sum must be too.

use std::collections::VecDeque;

use super::local::Local;
use crate::coeff::RationalFunction;

/// Whether a power series solution starts with each of these distinct ascending exponents.
pub(super) fn has_all_power_series(local: &Local, exponents: &[usize]) -> bool {
    let (field, Some(&first), Some(&last)) = (local.field(), exponents.first(), exponents.last()) else {
        return true;
    };
    let terms = expansions(local, last - first + 1);
    // The window holds yₙ₋₁, yₙ₋₂, … times a common nonzero factor, so that nothing is divided.
    let mut windows: Vec<VecDeque<RationalFunction>> = Vec::new();
    let mut factorials = VecDeque::new();
    for n in first..=last {
        factorials.push_front(local.falling_factorials(&field.integer(n)));
        factorials.truncate(terms.len());
        let value = |(own, falling): (&Vec<_>, &Vec<_>)| dot(own, falling).unwrap_or_else(|| field.zero());
        let q: Vec<RationalFunction> = terms.iter().zip(&factorials).map(value).collect();
        let is_exponent = exponents.contains(&n);
        for window in &mut windows {
            let sum = dot(&q[1..], &*window).unwrap_or_else(|| field.zero());
            window.truncate(terms.len().saturating_sub(2));
            if !is_exponent {
                window.iter_mut().for_each(|y| *y = &*y * &q[0]);
            }
            window.push_front(-&sum);
            if let Some(p) = local.factor {
                RationalFunction::pseudo_reduce(window.make_contiguous(), p);
            }
            if is_exponent && !window[0].is_zero() {
                return false;
            }
        }
        windows.extend(is_exponent.then(|| VecDeque::from([field.one()])));
    }
    true
}

fn dot<'a>(
    a: &[RationalFunction],
    b: impl IntoIterator<Item = &'a RationalFunction>,
) -> Option<RationalFunction> {
    a.iter().zip(b).map(|(x, y)| x * y).reduce(|sum, term| &sum + &term)
}

/// For each k below `count`, the coefficient that each aᵢ contributes to qₖ, all times one number.
fn expansions(local: &Local, count: usize) -> Vec<Vec<RationalFunction>> {
    let field = local.field();
    let mut terms: Vec<Vec<RationalFunction>> = Vec::new();
    let mut set = |k: i64, i: usize, value: RationalFunction| {
        if let Some(k) = usize::try_from(k).ok().filter(|_| !value.is_zero()) {
            terms.resize(terms.len().max(k + 1), vec![field.zero(); local.coefficients.len()]);
            terms[k][i] = value;
        }
    };
    for (i, a) in local.coefficients.iter().enumerate() {
        let (mut taylor, degree) = (a.clone(), a.degree() as i64);
        match local.factor {
            Some(p) => {
                let start = local.offset + i as i64;
                for power in 0..(start + count as i64).min(degree + 1) {
                    if power >= start {
                        set(
                            power - start,
                            i,
                            if p.degree() == 1 { taylor.remainder(p) } else { taylor.clone() },
                        );
                    }
                    taylor = taylor.derivative().quotient(&field.integer(power + 1));
                }
            }
            None => {
                let start = i as i64 - local.offset;
                (0..(start + 1).min(count as i64))
                    .for_each(|k| set(k, i, a.coefficient((start - k) as usize)));
            }
        }
    }
    let (_, cleared) =
        RationalFunction::clear_denominators(field, &terms.iter().flatten().collect::<Vec<_>>());
    let mut cleared: Vec<_> = cleared.into_iter().map(|c| field.element(c)).collect();
    if let Some(p) = local.factor {
        RationalFunction::pseudo_reduce(&mut cleared, p);
    }
    cleared.chunks(local.coefficients.len()).map(<[_]>::to_vec).collect()
}

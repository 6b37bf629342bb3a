//! Bounds on the degree of a right factor, from the exponents.
//!
//! The coefficients of a factor of order k are minors of its solutions, with rows among y, D·y, …, Dᵏ·y. These minors
//! are polynomials times one hyperexponential or hypergeometric term. The factor has k of the operator's exponents at
//! each point. Those at the finite points bound that term, and those at infinity the minors (Fuchs's relation).
//!
//! Exponents need not be real numbers, but the degree is a sum of them. So any Q-linear map to Q that fixes 1 may be
//! applied to all. This one takes the mean of the conjugates over F, and sets the other generators to integers.

use super::exponents::Singularity;
use super::newton::edges;
use crate::closed_forms::indicial_at_infinity;
use crate::coeff::{Field, RationalFunction};
use crate::factor::{ascending, factors};
use crate::ore::Operator;
use crate::poly::Integer;
use crate::solutions::{Extension, exponential_parts, local_coefficients};

/// For each order from 0, a degree that no primitive right factor exceeds. It is negative if there is no such factor.
///
/// It is `None` for a recurrence whose solutions at infinity have fractional powers of t in an exponential.
pub(super) fn degree_bounds(operator: &Operator, singularities: &[Singularity]) -> Option<Vec<Integer>> {
    let bounds = if operator.ring().is_twisted() {
        of_recurrence(operator)?
    } else {
        of_differential_operator(operator, singularities)
    };
    Some(bounds.iter().map(floor).collect())
}

fn of_differential_operator(operator: &Operator, singularities: &[Singularity]) -> Vec<RationalFunction> {
    let (field, whole) = (operator.ring().field(), operator.coefficients().len() - 1);
    let (means, slopes): (Vec<_>, Vec<_>) =
        singularities.iter().map(|own| local_exponents(operator, own)).unzip();
    let pairs = |count: usize| field.integer(count * count.saturating_sub(1) / 2);
    let mut bounds = vec![field.zero(); whole];
    for ((singularity, mut exponents), slope) in
        singularities.iter().zip(in_rationals(field, means)).zip(slopes)
    {
        exponents.sort_by(ascending);
        for (order, bound) in bounds.iter_mut().enumerate() {
            // Each derivative costs a power of the local coordinate, and more where there is an exponential.
            let least = &sum(field, &exponents[..order]) - &(&pairs(order + 1) * &field.integer(slope));
            let Some((p, multiplicity)) = &singularity.factor else {
                *bound = &*bound - &(&least + &pairs(order));
                continue;
            };
            let mut valuation = &least - &pairs(order + 1);
            if *multiplicity == 1 {
                // All solutions but one are power series, and a minor is linear in that one.
                let singular = &sum(field, &exponents) - &pairs(whole - 1);
                let other = std::cmp::min_by(field.zero(), &singular - &field.integer(order), ascending);
                valuation = std::cmp::max_by(valuation, other, ascending);
            }
            *bound = &*bound - &(&valuation * &field.integer(p.degree()));
        }
    }
    bounds
}

/// For each formal solution at a point, the mean of the conjugates of its exponent; and a bound on the order of the pole
/// in its exponential.
fn local_exponents(operator: &Operator, singularity: &Singularity) -> (Vec<RationalFunction>, usize) {
    let base = Extension::new(operator.ring());
    if singularity.is_plain(operator) {
        return (mean_roots(&base, &base, &singularity.rational_part), 0);
    }
    let (constants, point) = singularity.factor.as_ref().map_or((base.clone(), None), |(p, _)| {
        let (constants, root) = base.with_root(&base.monic(p));
        (constants, Some(root))
    });
    let coefficients = local_coefficients(&constants, &constants.lift_operator(operator), point.as_ref());
    let (mut means, mut slope) = (Vec::new(), 0);
    for part in exponential_parts(&constants, &coefficients, true) {
        slope = slope.max((part.exponential.denominator().degree(0) as usize).div_ceil(part.ramification));
        for mean in mean_roots(&base, &part.extension, &part.indicial) {
            let mean = mean.quotient(&base.field().integer(part.ramification));
            means.extend(vec![mean; part.extension.degree() / constants.degree()]);
        }
    }
    (means, slope)
}

/// The term's ratio has a numerator that divides a₀, and a denominator that divides aᵣ. Their roots give its exponent.
fn of_recurrence(operator: &Operator) -> Option<Vec<RationalFunction>> {
    let (all, base) = (operator.coefficients(), Extension::new(operator.ring()));
    let (field, whole) = (base.field(), all.len() - 1);
    // A solution starts with cᵗ·Γ(t)^slope·t^(−exponent).
    let (mut slopes, mut exponents) = (Vec::new(), Vec::new());
    for edge in edges(operator) {
        if edge.slope.run > 1 {
            return None;
        }
        for (factor, _) in factors(&edge.polynomial) {
            let (constants, c) = base.with_root(&base.monic(&factor));
            let indicial =
                indicial_at_infinity(&constants, &constants.lift_operator(operator), &c, edge.slope.rise);
            for mean in mean_roots(&base, &constants, &indicial) {
                exponents.extend(vec![mean; factor.degree()]);
            }
        }
        slopes.resize(exponents.len(), edge.slope.rise);
    }
    if exponents.len() < whole {
        return None;
    }
    let [trailing, leading] = [&all[0], &all[whole]].map(|c| mean_roots(&base, &base, c));
    let [exponents, trailing, leading] =
        <[_; 3]>::try_from(in_rationals(field, vec![exponents, trailing, leading])).ok()?;
    let roots = trailing.into_iter().chain(leading.iter().map(|root| -root));
    let of_term =
        sum(field, &roots.filter(|root| ascending(root, &field.zero()).is_gt()).collect::<Vec<_>>());
    let bound = |order: usize| {
        // Each shift multiplies a solution by about t^slope.
        let growth = |(exponent, &slope): (&RationalFunction, &i64)| {
            &field.integer(slope.max(0) * order as i64) - exponent
        };
        let mut growths: Vec<_> = exponents.iter().zip(&slopes).map(growth).collect();
        growths.sort_by(|a, b| ascending(b, a));
        &sum(field, &growths[..order]) + &of_term
    };
    Some((0..whole).map(bound).collect())
}

/// For each root of a polynomial over an extension, the mean of its conjugates over F.
fn mean_roots(
    base: &Extension,
    constants: &Extension,
    polynomial: &RationalFunction,
) -> Vec<RationalFunction> {
    let mut means = Vec::new();
    for (factor, multiplicity) in constants.factors(polynomial) {
        let degree = factor.degree();
        let mean = -&factor.coefficient(degree - 1).quotient(&constants.field().integer(degree));
        means.extend(vec![constants.mean(&mean, base); degree * multiplicity]);
    }
    means
}

/// Sets each parameter to the least natural number that is no pole, and takes the term without the algebraic number.
fn in_rationals(field: &Field, mut lists: Vec<Vec<RationalFunction>>) -> Vec<Vec<RationalFunction>> {
    for name in &field.names()[1..] {
        let at = |value: u32| {
            let set = |list: &Vec<RationalFunction>| {
                list.iter().map(|e| e.substitute(name, &field.integer(value)).ok()).collect()
            };
            lists.iter().map(set).collect::<Option<Vec<_>>>()
        };
        lists = (0..).find_map(at).expect("the poles are finitely many");
    }
    lists
}

fn sum(field: &Field, terms: &[RationalFunction]) -> RationalFunction {
    terms.iter().fold(field.zero(), |sum, term| &sum + term)
}

fn floor(rational: &RationalFunction) -> Integer {
    let [top, bottom] = [rational.numerator(), rational.denominator()]
        .map(|p| p.coefficients().first().cloned().unwrap_or_default());
    dashu_base::DivEuclid::div_euclid(top, bottom)
}

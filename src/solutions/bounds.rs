//! Bounds on the poles and the degree of the rational solutions of L(y) = f, for polynomial L and f.

use super::local::Local;
use crate::closure::convert::{converted, sibling};
use crate::factor::{as_integer, factors, integer_roots};
use crate::ore::{Operator, RingKind};
use crate::{Error, ErrorKind, Integer, RationalFunction, Result};

/// The limit on the degrees that exponents and dispersions allow the numerator and the denominator of a
/// rational solution, and on the exponents of a point that may be apparent.
pub const LARGEST_EXPONENT: usize = 20_000;

/// A count, or 0 for a negative integer, unless it is above `limit`.
pub(super) fn at_most(value: &Integer, limit: usize, what: &str) -> Result<usize> {
    usize::try_from(value.max(&Integer::ZERO)).ok().filter(|&count| count <= limit).ok_or_else(|| {
        let bits = crate::poly::bits(value);
        let shown = if bits > 128 { format!("a number of {bits} bits") } else { value.to_string() };
        Error::new(ErrorKind::SizeLimit, format!("{what} is {shown}, above the limit of {limit}"))
    })
}

pub(crate) fn within_limit(value: &Integer, what: &str) -> Result<usize> {
    at_most(value, LARGEST_EXPONENT, what)
}

/// The product of factor(t + k)^`exponent` for k from 0 up to below `length`.
pub(super) struct Run {
    pub factor: RationalFunction,
    pub length: usize,
    pub exponent: usize,
}

/// Every solution is a polynomial of at most this degree over the product of the runs.
pub(super) struct Bounds {
    pub denominator: Vec<Run>,
    pub degree: usize,
}

const DENOMINATOR: &str = "the bound on the degree of a solution's denominator";

/// The bounds in `diff` or, with a nonzero constant term, in `shift`, for any combination of `right_sides`.
pub(super) fn bounds(
    operator: &Operator,
    right_sides: &[RationalFunction],
    has_poles: bool,
) -> Result<Bounds> {
    let ring = operator.ring();
    let denominator = match (has_poles, ring.is_twisted()) {
        (false, _) => Vec::new(),
        (true, false) => differential_poles(operator.coefficients(), right_sides)?,
        (true, true) => recurrence_poles(operator.coefficients())?,
    };
    let below: Integer =
        denominator.iter().map(|run| Integer::from(run.factor.degree()) * run.length * run.exponent).sum();
    within_limit(&below, DENOMINATOR)?;
    let own = if ring.is_twisted() {
        converted(operator, &sibling(ring, RingKind::Delta))
    } else {
        operator.clone()
    };
    let forced = right_sides.iter().filter(|f| !f.is_zero()).map(|f| -(f.degree() as i64)).min();
    let least = least_exponent(&Local::at_infinity(own.coefficients()), forced);
    let degree = least.map_or(Integer::ZERO, |least| below - least);
    Ok(Bounds {
        denominator,
        degree: within_limit(&degree, "the bound on the degree of a solution's numerator")?,
    })
}

/// A solution starts with xˢ only if s is an exponent, or if L(xˢ) starts no lower than `forced`, as the right side does.
fn least_exponent(local: &Local, forced: Option<i64>) -> Option<Integer> {
    integer_roots(&local.rational_part())
        .into_iter()
        .chain(forced.map(|own| (own - local.offset).into()))
        .min()
}

/// Poles lie at roots of the leading coefficient only.
fn differential_poles(
    coefficients: &[RationalFunction],
    right_sides: &[RationalFunction],
) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for (factor, multiplicity) in factors(&coefficients[coefficients.len() - 1]) {
        let valuation = |f: &RationalFunction| f.without_factor(&factor, multiplicity).0 as i64;
        let forced = right_sides.iter().filter(|f| !f.is_zero()).map(valuation).min();
        let least = least_exponent(&Local::at(coefficients, &factor), forced).unwrap_or_default();
        let exponent = within_limit(&-least, DENOMINATOR)?;
        runs.extend((exponent > 0).then_some(Run { factor, length: 1, exponent }));
    }
    Ok(runs)
}

/// The integer k with p(t + k) = q, for primitive polynomials.
pub(crate) fn distance(p: &RationalFunction, q: &RationalFunction) -> Option<Integer> {
    let degree = Some(p.degree()).filter(|&degree| degree == q.degree())?;
    let second = |f: &RationalFunction| f.coefficient(degree - 1).quotient(&f.lead());
    let step = as_integer(&(&second(q) - &second(p)).quotient(&p.field().integer(degree)))?;
    (degree == 1 || p.shifted(step.clone()).primitive() == *q).then_some(step)
}

/// Each k for which factor(t + k) divides a polynomial, and how often it does.
pub(crate) type Steps = Vec<(Integer, usize)>;

/// Each irreducible factor of a₀ and aᵣ up to shifts, with its steps in a₀ and in aᵣ(t − r).
pub(crate) fn shift_classes(coefficients: &[RationalFunction]) -> Vec<(RationalFunction, [Steps; 2])> {
    let order = coefficients.len() - 1;
    let mut classes: Vec<(RationalFunction, [Steps; 2])> = Vec::new();
    for (end, polynomial) in [&coefficients[0], &coefficients[order]].into_iter().enumerate() {
        for (factor, multiplicity) in factors(polynomial) {
            let known =
                classes.iter().enumerate().find_map(|(i, (first, _))| Some((i, distance(first, &factor)?)));
            let (class, step) = known.unwrap_or_else(|| {
                classes.push((factor, Default::default()));
                (classes.len() - 1, Integer::ZERO)
            });
            classes[class].1[end].push((step - end * order, multiplicity));
        }
    }
    classes
}

/// Solved for its highest term, the recurrence adds to the order of a pole at x no more than the zeros of
/// aᵣ(t − r) at x, x − 1, …. Solved for its lowest term, it adds no more than those of a₀ at x, x + 1, ….
fn recurrence_poles(coefficients: &[RationalFunction]) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for (factor, [low, high]) in shift_classes(coefficients) {
        let mut changes: Vec<Integer> =
            low.iter().map(|(k, _)| k.clone()).chain(high.iter().map(|(k, _)| k + 1)).collect();
        changes.sort();
        changes.dedup();
        for pair in changes.windows(2) {
            let from_low: usize = low.iter().filter(|(k, _)| *k <= pair[0]).map(|(_, e)| e).sum();
            let exponent = from_low.min(high.iter().filter(|(k, _)| *k >= pair[0]).map(|(_, e)| e).sum());
            if exponent > 0 {
                let length = within_limit(&(&pair[1] - &pair[0]), "the dispersion of the recurrence")?;
                runs.push(Run { factor: factor.shifted(pair[0].clone()), length, exponent });
            }
        }
    }
    Ok(runs)
}

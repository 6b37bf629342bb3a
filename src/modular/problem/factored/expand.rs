//! Sums of products over the known factors, multiplied out exactly.

use std::borrow::Cow;

use super::base::{Factored, Powers, combine, size_with};
use super::known::KnownFactors;
use super::size::{Operand, measured};
use super::sums::{Sums, Term, common_powers};
use crate::coeff::{self, exact_quotient};
use crate::poly::{Integer, Polynomial};
use crate::zp::LANES;

/// Small factors are multiplied together up to this many terms before they meet a large polynomial.
const BUNDLE_TERMS: usize = 12;
/// In nanoseconds: what each term of a sum costs besides its products, and what a grid costs however small.
pub(crate) const COST_OF_TERM: f64 = 120.0;
const COST_OF_GRID: f64 = 1e5;

/// The nanoseconds for the product of two terms whose integers have these bits.
pub(crate) fn cost_of_product(a: f64, b: f64) -> f64 {
    if a.max(b) < 64.0 && a + b < 112.0 { 3.0 } else { 40.0 + a * b / 4096.0 }
}

/// Whether multiplying these sums out costs less than finding their values on a grid so many times.
pub(crate) fn is_cheaper_than_grid(known: &KnownFactors, sums: &[&[Term]], passes: f64) -> bool {
    if !known.has_grid() {
        return true;
    }
    #[cfg(test)]
    if let Some(is_cheaper) = crate::modular::tests::FORCED_EXPANSION.get() {
        return is_cheaper;
    }
    let divisors: Vec<Powers> = sums.iter().map(|terms| common_powers(terms)).collect();
    let mut expanded = 0.0;
    for (terms, divisor) in sums.iter().zip(&divisors) {
        for term in *terms {
            let ([short, long], powers) = (term.ascending(), combine(&term.powers, divisor, |a, b| a - b));
            let size = size_with(short, &known.factors, &powers);
            let of_power = |(factor, &exponent): (&Operand, &i32)| {
                (factor.polynomial.term_count() as f64).powi(exponent)
            };
            let unmerged = known.factors.iter().zip(&powers).map(of_power).product::<f64>();
            let count = size.monomial_count().min(unmerged * short.polynomial.term_count() as f64);
            let other = long.polynomial.term_count() as f64;
            expanded += count * other * cost_of_product(size.log_norm, long.size.log_norm);
            expanded += (count + other + 10.0) * COST_OF_TERM / 2.0;
        }
    }
    if expanded <= passes * COST_OF_GRID {
        return true;
    }
    let sums = Sums::new(&known.factors, sums.iter().copied().zip(&divisors));
    let points: f64 = sums.sides(&known.parameters).iter().map(|&side| side as f64).product();
    let primes = 1.0 + sums.sizes.iter().map(|size| size.log_norm).fold(0.0, f64::max) / 29.0;
    expanded <= passes * (COST_OF_GRID + points * primes * sums.cost() as f64 / LANES as f64)
}

/// Polynomials of a few terms each, whose product is that of the positive powers.
fn bundles(factors: &[Operand], powers: impl Iterator<Item = (usize, i32)>) -> Vec<Polynomial> {
    let mut bundles: Vec<Polynomial> = Vec::new();
    for (place, exponent) in powers.filter(|&(_, exponent)| exponent > 0) {
        let factor = &factors[place].polynomial;
        let (piece, count) = if factor.term_count() == 1 {
            (factor.pow(exponent as u32), 1)
        } else {
            (factor.clone(), exponent)
        };
        for _ in 0..count {
            match bundles.last_mut() {
                Some(last) if last.term_count() < BUNDLE_TERMS || piece.term_count() == 1 => {
                    *last = &*last * &piece
                }
                _ => bundles.push(piece.clone()),
            }
        }
    }
    bundles
}

/// The product with the positive powers.
pub(crate) fn times<'a>(
    polynomial: Cow<'a, Polynomial>,
    known: &KnownFactors,
    powers: &[i32],
) -> Cow<'a, Polynomial> {
    let bundles = bundles(&known.factors, powers.iter().copied().enumerate());
    bundles.into_iter().fold(polynomial, |product, bundle| {
        Cow::Owned(known.reduced(coeff::product(&product, &known.reduced(bundle))))
    })
}

/// The sum divided by powers that divide each of its terms. An algebraic number is a variable in it.
fn quotient(known: &KnownFactors, terms: &[Term], divisor: &Powers) -> Polynomial {
    let mut pairs: Vec<[Cow<Polynomial>; 2]> = Vec::new();
    for term in terms {
        let [first, second] = term.operands.each_ref().map(|operand| &operand.polynomial);
        let first = if term.is_derived { Cow::Owned(first.derivative()) } else { Cow::Borrowed(first) };
        let is_first_shorter = first.term_count() <= second.term_count();
        let (mut short, long) =
            if is_first_shorter { (first, Cow::Borrowed(second)) } else { (Cow::Borrowed(second), first) };
        if term.multiple != 1 {
            short = Cow::Owned(short.scale(&term.multiple.into()));
        }
        pairs.push([times(short, known, &combine(&term.powers, divisor, |a, b| a - b)), long]);
    }
    let pairs: Vec<[&Polynomial; 2]> = pairs.iter().map(|[a, b]| [&**a, &**b]).collect();
    coeff::sum_of_products(&pairs)
}

/// Whether a sum is zero in the field.
pub(crate) fn is_zero(known: &KnownFactors, terms: &[Term]) -> bool {
    known.field.element(quotient(known, terms, &common_powers(terms))).is_zero()
}

/// A sum with the known factors taken out of it; `None` if it is zero as a polynomial.
pub(crate) fn sum(known: &KnownFactors, terms: &[Term]) -> Option<Factored> {
    let mut powers = common_powers(terms);
    let sum = known.reduced(quotient(known, terms, &powers));
    if sum.is_zero() {
        return None;
    }
    let mut rest = measured(without_terms(&known.factors, sum, &mut powers));
    let (irrational, divisors): (Vec<_>, Vec<_>) =
        known.probes.divisors(&rest).into_iter().partition(|(place, _)| known.norms.contains_key(place));
    if !divisors.is_empty() {
        let divide = |dividend: Cow<Polynomial>, bundle: &Polynomial| {
            exact_quotient(&dividend, bundle).map(Cow::Owned)
        };
        let bundles = bundles(&known.factors, divisors.iter().copied());
        // If the probe misled, the factors stay in.
        if let Some(quotient) = bundles.iter().try_fold(Cow::Borrowed(&rest.polynomial), divide) {
            rest = measured(quotient.into_owned());
            divisors.iter().for_each(|&(place, exponent)| powers[place] += exponent);
        }
    }
    for (place, exponent) in irrational {
        let (norm, content) = &known.norms[&place];
        for _ in 0..exponent {
            let Some(quotient) = norm.divide(&known.field, &rest.polynomial) else { break };
            powers[place] += 1;
            content.inspect(|&content| powers[content] -= 1);
            rest = measured(without_terms(&known.factors, quotient, &mut powers));
        }
    }
    Some(Factored { rest, powers })
}

/// Moves the known factors that are variables, and the integers that cancel, from a polynomial to its powers.
pub(crate) fn without_terms(factors: &[Operand], mut rest: Polynomial, powers: &mut Powers) -> Polynomial {
    let (mut removed, mut monomial, mut lowest) = (Integer::ONE, vec![0; rest.variable_count()], None);
    let terms = factors.iter().zip(powers).filter(|(factor, _)| factor.polynomial.term_count() == 1);
    for (factor, power) in terms {
        let integer = &factor.polynomial.coefficients()[0];
        match factor.main_variable() {
            Some(variable)
                if integer.is_one() && factor.size.total_degree() == 1 && monomial[variable] == 0 =>
            {
                monomial[variable] = lowest.get_or_insert_with(|| rest.lowest_exponents())[variable];
                *power += monomial[variable] as i32;
            }
            None if *power < 0 => {
                let whole = integer.pow(power.unsigned_abs() as usize) * &removed;
                let mut content = rest.content_with(whole) / &removed;
                while *power < 0 && (&content % integer).is_zero() {
                    (content, removed, *power) = (content / integer, removed * integer, *power + 1);
                }
            }
            _ => {}
        }
    }
    if monomial.iter().any(|&exponent| exponent > 0) {
        rest = rest.without_monomial(&monomial);
    }
    if removed.is_one() { rest } else { rest.unscale(&removed) }
}

//! The places of a recurrence Σ aᵢ(t)·y(t + i) = 0, after van Hoeij.
//!
//! A finite point is a class ξ + Z, and a choice there is the *growth* g: by how much the order of y at ξ + k for large
//! k exceeds that for very negative k. At infinity the ratio is c·tᵛ·(1 − e/t + …), and a choice is c, v and the class
//! of e modulo integers.

use super::place::{Choice, ExponentClass, Place, exponent_classes};
use crate::solutions::{Extension, Local, Steps, shift_classes};
use crate::{Integer, Operator, RationalFunction};

/// A class is tested for being apparent if its singular steps lie this close together.
const WIDEST_WINDOW: usize = 64;

/// The shifts of an irreducible polynomial over F that divide a₀ or aᵣ.
pub(super) struct SingularClass {
    polynomial: RationalFunction,
    /// The steps in a₀ and in aᵣ(t − r).
    steps: [Steps; 2],
    order: usize,
    is_apparent: bool,
}

/// Those of a primitive operator in `shift` with a nonzero constant term.
pub(super) fn singular_classes(operator: &Operator) -> Vec<SingularClass> {
    let (coefficients, base) = (operator.coefficients(), Extension::new(operator.ring()));
    let describe = |(polynomial, steps): (RationalFunction, [Steps; 2])| {
        // The test saves looking for solutions whose growth differs from root to root.
        let is_apparent = polynomial.degree() > 1 && is_apparent(coefficients, &polynomial, &steps);
        SingularClass {
            polynomial: base.monic(&polynomial),
            steps,
            order: coefficients.len() - 1,
            is_apparent,
        }
    };
    shift_classes(coefficients).into_iter().map(describe).collect()
}

/// How many factors lie at the steps that count.
fn total(steps: &Steps, counts: impl Fn(&Integer) -> bool) -> i64 {
    steps.iter().filter(|(k, _)| counts(k)).map(|(_, count)| *count as i64).sum()
}

/// Whether the matrix that takes values across the class is seen to be finite and invertible. No solution grows then.
fn is_apparent(
    coefficients: &[RationalFunction],
    polynomial: &RationalFunction,
    [low, high]: &[Steps; 2],
) -> bool {
    let (field, order, poles) = (polynomial.field(), coefficients.len() - 1, total(high, |_| true));
    let mut steps: Vec<Integer> =
        low.iter().map(|(k, _)| k.clone()).chain(high.iter().map(|(k, _)| k + order)).collect();
    steps.sort();
    let (first, last) = (&steps[0], &steps[steps.len() - 1]);
    let Some(width) = usize::try_from(last - first).ok().filter(|&width| width <= WIDEST_WINDOW) else {
        return false;
    };
    if total(low, |_| true) != poles {
        return false;
    }
    let modulus = polynomial.pow(poles as u32);
    // A remainder costs far more than a few products, above all with parameters.
    let longest = 8 * coefficients.iter().map(RationalFunction::degree).max().unwrap_or(0);
    let shortened = |f: RationalFunction| if f.degree() > longest { f.remainder(&modulus) } else { f };
    // The r values in terms of the first r, times all values of aᵣ so far.
    let unit = |i: usize| (0..order).map(|j| field.integer(u8::from(i == j))).collect();
    let mut rows: Vec<Vec<RationalFunction>> = (0..order).map(unit).collect();
    for step in 0..=width {
        let own: Vec<_> = coefficients.iter().map(|a| a.shifted(step - last)).collect();
        let next = |j: usize| rows.iter().zip(&own).fold(field.zero(), |sum, (row, a)| &sum - &(a * &row[j]));
        let newest = (0..order).map(next).map(shortened).collect();
        rows.remove(0);
        rows.iter_mut().flatten().for_each(|entry| *entry = shortened(&*entry * &own[order]));
        rows.push(newest);
    }
    rows.iter().flatten().all(|entry| entry.is_zero() || entry.divided_by(&modulus).is_some())
}

impl SingularClass {
    /// The places into which it splits over these constants. It stays whole if it leaves no choice.
    pub fn places(&self, constants: &Extension) -> Vec<Place> {
        let whole = constants.lift(&self.polynomial);
        let [most, least] =
            if self.is_apparent { [0, 0] } else { self.steps.each_ref().map(|own| total(own, |_| true)) };
        let parts = if self.is_apparent || constants.degree() == 1 {
            vec![(whole, 1)]
        } else {
            constants.factors(&whole)
        };
        let place = |(part, _): (RationalFunction, usize)| {
            let shifts: Vec<_> = self.changes().into_iter().map(|k| (part.shifted(k.clone()), k)).collect();
            let choice = |growth: i64| {
                // The Casoratian of j solutions grows j times as much as each, within the same bounds.
                let room = if growth > 0 { most } else { least };
                let multiplicity = room.checked_div(growth.abs()).map_or(self.order, |count| count as usize);
                let power = |(factor, k): &(RationalFunction, Integer)| {
                    let exponent = self.least_order(growth, &(k - 1)) - self.least_order(growth, k);
                    (exponent != 0).then(|| (factor.clone(), exponent))
                };
                let share: Vec<_> = shifts.iter().filter_map(power).collect();
                let term = |(factor, exponent): &(RationalFunction, i64)| {
                    &factor.mean_root() * &part.field().integer(*exponent)
                };
                let weight = share.iter().fold(part.field().zero(), |sum, own| &sum - &term(own));
                Choice {
                    degree: 1,
                    multiplicity,
                    weight,
                    growth,
                    share,
                    constants: (constants.clone(), part.clone()),
                }
            };
            Place {
                degree: part.degree(),
                choices: (-least..=most).map(choice).collect(),
                polynomial: Some(part),
            }
        };
        parts.into_iter().map(place).collect()
    }

    /// The least order that a solution with this growth can have at the roots of the polynomial at t + `step`.
    /// From the left it loses no more than the zeros of aᵣ(t − r), and from the right no more than those of a₀.
    fn least_order(&self, growth: i64, step: &Integer) -> i64 {
        let [low, high] = &self.steps;
        (growth - total(low, |k| k <= step)).max(-total(high, |k| k >= step))
    }

    /// The steps k at which the least order can differ from that at k − 1.
    fn changes(&self) -> Vec<Integer> {
        let [low, high] = &self.steps;
        let mut all: Vec<Integer> =
            low.iter().map(|(k, _)| k.clone()).chain(high.iter().map(|(k, _)| k + 1)).collect();
        all.sort();
        all.dedup();
        all
    }
}

pub(super) fn infinity(constants: &Extension, operator: &Operator) -> Place {
    let operator = constants.lift_operator(operator);
    let (coefficients, field) = (operator.coefficients(), constants.field());
    let terms = || coefficients.iter().enumerate().filter(|(_, a)| !a.is_zero());
    let mut slopes = Vec::new();
    for ((i, a), (j, b)) in terms().flat_map(|own| terms().map(move |other| (own, other))) {
        let (rise, width) = (a.degree() as i64 - b.degree() as i64, j as i64 - i as i64);
        slopes.extend((width > 0 && rise % width == 0).then(|| rise / width));
    }
    slopes.sort_unstable();
    slopes.dedup();
    let mut choices = Vec::new();
    for slope in slopes {
        // The terms of the highest degree must cancel.
        let size = |&(i, a): &(usize, &RationalFunction)| a.degree() as i64 + i as i64 * slope;
        let top = terms().map(|term| size(&term)).max();
        let highest: Vec<_> = terms().filter(|term| Some(size(term)) == top).collect();
        let monomial = |(i, a): &(usize, &RationalFunction)| {
            &a.lead() * &field.variable().pow((i - highest[0].0) as u32)
        };
        let characteristic = highest.iter().fold(field.zero(), |sum, term| &sum + &monomial(term));
        for (factor, _) in constants.factors(&characteristic) {
            let (larger, base) = constants.with_root(&factor);
            let indicial = indicial(&larger, &larger.lift_operator(&operator), &base, slope);
            for ExponentClass { polynomial, count } in exponent_classes(&larger, &indicial) {
                choices.push(Choice {
                    degree: factor.degree() * polynomial.degree(),
                    multiplicity: count,
                    weight: larger.mean(&polynomial.mean_root(), constants),
                    growth: -slope,
                    share: vec![(base.clone(), 1)],
                    constants: (larger.clone(), polynomial),
                });
            }
        }
    }
    Place { degree: 1, polynomial: None, choices }
}

/// The polynomial whose roots are the e for which `base`ᵗ·Γ(t)^`slope`·t⁻ᵉ starts a solution.
pub(crate) fn indicial(
    constants: &Extension,
    operator: &Operator,
    base: &RationalFunction,
    slope: i64,
) -> RationalFunction {
    let (field, order) = (constants.field(), operator.coefficients().len() - 1);
    let twisted = |(i, a): (usize, &RationalFunction)| {
        let steps = if slope >= 0 { 0..i } else { i..order };
        let rising = steps.fold(field.one(), |product, k| {
            &product * &field.variable().shifted(k).pow(slope.unsigned_abs() as u32)
        });
        &(a * &rising) * &constants.power(base, i)
    };
    let mut coefficients: Vec<_> = operator.coefficients().iter().enumerate().map(twisted).collect();
    // S = Δ + 1, by Horner's rule.
    for start in 0..order {
        (start..order).rev().for_each(|i| coefficients[i] = &coefficients[i] + &coefficients[i + 1]);
    }
    Local::at_infinity(&coefficients).rational_part()
}

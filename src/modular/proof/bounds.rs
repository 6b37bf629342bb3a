//! Bounds on the identity that says a relation holds.
//!
//! With denominators cleared, a relation is Σ x·(σⁱ⁺¹M⋯σᴸM)·wᵢ = 0 in each state, L being its top level.
//! That is a polynomial with integer coefficients in t, the other generators and u = 1/κ. Its degrees
//! and its 1-norm are bounded by running the recurrence for w on bounds.
//!
//! The norm at radius ρ is Σ |c|·ρ^(degree in t). It is submultiplicative, and ‖σw‖ at ρ is at most ‖w‖
//! at ‖σt‖, which is far sharper than a bound at one radius. All norms are kept as logarithms.

use crate::control;
use crate::modular::problem::exact::chain::ExactChain;
use crate::modular::problem::factored::size::{bits_above, log_sum};
use crate::modular::problem::relation::{Relation, top_factor_count};
use crate::modular::problem::system::{DELTA, DENOMINATOR, KAPPA, SIGMA, System};
use crate::poly::{self, Integer, Polynomial};

const NOTHING: f64 = f64::NEG_INFINITY;

/// What the identity of one relation cannot exceed, once κ and the algebraic number are cleared.
#[derive(Debug)]
pub(crate) struct Bound {
    /// In t and each parameter.
    pub degrees: Vec<usize>,
    pub bits: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Degree(usize),
    /// The degree in u.
    Denominators,
    Norm,
}

fn log_magnitude(integer: &Integer) -> f64 {
    match poly::words(integer) {
        [] => NOTHING,
        [word] => (*word as f64).log2(),
        [lower @ .., next, top] => {
            (*top as f64 + (*next as f64 + 1.0) / 2f64.powi(64)).log2() + 64.0 * (lower.len() + 1) as f64
        }
    }
}

impl Measure {
    fn of(self, polynomial: &Polynomial, log_radius: f64) -> f64 {
        match self {
            _ if polynomial.is_zero() => NOTHING,
            Self::Degree(v) => polynomial.degree(v).into(),
            Self::Denominators => 0.0,
            Self::Norm => {
                control::tick(40 * polynomial.term_count());
                polynomial
                    .terms()
                    .map(|(e, c)| log_magnitude(c) + log_radius * f64::from(e[0]))
                    .fold(NOTHING, log_sum)
            }
        }
    }

    /// The same at radius 1, cheaply, for the large coefficients of a relation.
    fn roughly(self, polynomial: &Polynomial) -> f64 {
        if self == Self::Norm {
            polynomial.bits() as f64 + (polynomial.term_count() as f64).log2()
        } else {
            self.of(polynomial, 0.0)
        }
    }

    fn sum(self, a: f64, b: f64) -> f64 {
        if self == Self::Norm { log_sum(a, b) } else { a.max(b) }
    }

    /// What a sum of `count` like terms adds.
    fn repeats(self, count: f64) -> f64 {
        if self == Self::Norm { count.max(1.0).log2() } else { 0.0 }
    }
}

/// One measure of the numerators and of the factors of the denominators.
struct Run {
    /// For each chain and level, the largest of any state.
    levels: Vec<Vec<f64>>,
    /// Of σⁱM.
    factors: Vec<f64>,
}

impl Run {
    /// `degrees` is the run for the degree in t, unless this is that run.
    fn new(system: &System, counts: &[usize], measure: Measure, degrees: Option<&Run>) -> Self {
        let (polynomials, twisted) = (&system.polynomials, system.ring().is_twisted());
        let most = counts.iter().copied().max().unwrap_or(0);
        let mut radii = vec![0.0f64];
        while twisted && measure == Measure::Norm && radii.len() <= most {
            radii.push(measure.of(&polynomials[SIGMA], radii[radii.len() - 1]).max(radii[radii.len() - 1]));
        }
        let sizes: Vec<Vec<f64>> =
            radii.iter().map(|&radius| polynomials.iter().map(|p| measure.of(p, radius)).collect()).collect();
        let at = |radius: usize| &sizes[radius.min(sizes.len() - 1)];
        let per_u = f64::from(u8::from(measure == Measure::Denominators && !polynomials[KAPPA].is_one()));
        // What σ adds for each power of t. For the norm it is the change of radius.
        let moving = match measure {
            Measure::Degree(1..) | Measure::Denominators if twisted => at(0)[SIGMA] + per_u,
            _ => 0.0,
        };
        // What δ adds beyond σ: δ(tⁿ) = δ(t)·Σ σ(t)ⁱ·tⁿ⁻¹⁻ⁱ.
        let deriving = |radius: usize, degree: f64| {
            at(radius)[DELTA] + per_u + measure.repeats(degree)
                - f64::from(u8::from(measure == Measure::Degree(0)))
        };
        let m_degree = f64::from(polynomials[DENOMINATOR].degree(0));
        let factor = |radius: usize, i: usize| at(radius + i)[DENOMINATOR] + moving * m_degree * i as f64;

        let chain = |(index, &count): (usize, &usize)| {
            let mut current = vec![NOTHING; if count > 0 { system.state_count() } else { 0 }];
            let mut levels = Vec::new();
            // Level i is bounded at radius number count − 1 − i, since σ is applied that often to it.
            for (level, radius) in (0..count).rev().enumerate() {
                control::tick(8 * (system.state_count() + polynomials.len()));
                if level == 0 {
                    system.chains[index]
                        .start
                        .iter()
                        .for_each(|&(state, place)| current[state] = at(radius)[place]);
                } else {
                    let degree = degrees.map_or(0.0, |run| run.levels[index][level - 1].max(0.0));
                    let correction =
                        factor(radius, level) + deriving(radius, m_degree) + measure.repeats(level as f64);
                    let mut next = vec![NOTHING; current.len()];
                    let mut add = |state: usize, size: f64| next[state] = measure.sum(next[state], size);
                    for (state, &size) in current.iter().enumerate().filter(|(_, size)| **size != NOTHING) {
                        let moved = size + moving * degree;
                        add(state, moved + deriving(radius, degree) + at(radius)[DENOMINATOR]);
                        add(state, size + if m_degree > 0.0 { correction } else { NOTHING });
                        match &system.border[state] {
                            Some(row) => {
                                row.iter().for_each(|&(other, place)| add(other, moved + at(radius)[place]))
                            }
                            None => add(state + 1, moved + at(radius)[DENOMINATOR]),
                        }
                    }
                    current = next;
                }
                levels.push(current.iter().copied().fold(NOTHING, f64::max));
            }
            levels
        };
        Self {
            levels: counts.iter().enumerate().map(chain).collect(),
            factors: (0..most).map(|i| factor(0, i)).collect(),
        }
    }

    fn identity(&self, system: &System, relation: &Relation, measure: Measure) -> f64 {
        let top = top_factor_count(system, relation);
        let size = |(term, x): &(crate::ore::Pivot, Polynomial)| {
            let own = system.level(*term).map_or(0.0, |level| self.levels[term.column][level]);
            measure.roughly(x) + own + self.factors[system.factor_count(*term)..top].iter().sum::<f64>()
        };
        relation.iter().map(size).fold(NOTHING, |a, b| measure.sum(a, b)).max(0.0)
    }
}

/// The bound on Σ x·(Nᵢ₊₁⋯N_L)·Uᵢ, which the exact vectors make of the identity.
pub(crate) fn exact_bound(system: &System, exact: &ExactChain, relation: &Relation) -> Bound {
    let top = top_factor_count(system, relation);
    let (mut most, mut sum) = (0, NOTHING);
    for (term, x) in relation {
        let (degree, norm) = exact.extent(*term, system.factor_count(*term)..top);
        (most, sum) =
            (most.max(degree + x.degree(0) as usize), log_sum(sum, norm + Measure::Norm.roughly(x)));
    }
    Bound { degrees: vec![most], bits: bits_above(sum) }
}

pub(crate) fn bounds(system: &System, relations: &[Relation]) -> Vec<Bound> {
    let mut counts = vec![0; system.chains.len()];
    for &(term, _) in relations.iter().flatten() {
        counts[term.column] = counts[term.column].max(system.level(term).map_or(0, |level| level + 1));
    }
    let (field, kappa) = (system.ring().field(), &system.polynomials[KAPPA]);
    let in_t = Run::new(system, &counts, Measure::Degree(0), None);
    let sizes = |measure: Measure| -> Vec<f64> {
        let run = (measure != Measure::Degree(0)).then(|| Run::new(system, &counts, measure, Some(&in_t)));
        let terms = relations.iter().flatten().map(|(_, x)| x.term_count());
        let work = if measure == Measure::Degree(0) { 0 } else { 16 * terms.sum::<usize>() };
        control::parallel_map(relations, work, |relation| {
            run.as_ref().unwrap_or(&in_t).identity(system, relation, measure)
        })
    };
    let denominators = if kappa.is_one() { vec![0.0; relations.len()] } else { sizes(Measure::Denominators) };
    let cleared = |measure: Measure| -> Vec<f64> {
        sizes(measure)
            .iter()
            .zip(&denominators)
            .map(|(size, power)| size + power * measure.of(kappa, 0.0))
            .collect()
    };
    let degrees: Vec<Vec<f64>> = (0..field.generator_count()).map(|v| cleared(Measure::Degree(v))).collect();
    // Each step of a pseudo-division by the minimal polynomial multiplies the norm by at most its own.
    let minimal = field
        .algebraic()
        .map_or(0.0, |(_, coefficients)| coefficients.iter().map(log_magnitude).fold(NOTHING, log_sum));
    let bound = |(index, norm): (usize, f64)| Bound {
        degrees: degrees[..field.free_count()].iter().map(|degrees| degrees[index] as usize).collect(),
        bits: bits_above(norm + minimal * degrees[degrees.len() - 1][index]),
    };
    cleared(Measure::Norm).into_iter().enumerate().map(bound).collect()
}

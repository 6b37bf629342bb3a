//! How [`Algorithm::Auto`] chooses. `benches/cutoffs.rs` measures the constants.
//!
//! Exact elimination wins while its coefficients stay small, which the input does not show. So it gets
//! a head start of about a third of the least that the modular engine would take. On factored fractions
//! that is enough to finish wherever `euclid` would beat the engine.
//!
//! The head start is counted in word operations, so the choice is the same on every machine and in every run.

use std::cell::LazyCell;

use super::Algorithm;
use super::euclid::Manner;
use crate::control;
use crate::ore::{Matrix, Operator, TermOrder};

/// The head start: a fixed part, and parts for each nonzero coefficient, each with a denominator, and each term.
const FIXED_WORK: f64 = 54_000.0;
const COEFFICIENT_WORK: f64 = 900.0;
const FRACTION_WORK: f64 = 5_000.0;
const TERM_WORK: f64 = 100.0;
/// The time of two passes of the engine, and of a test, in single passes.
const TEST_FACTOR: f64 = 0.22;
const UNREDUCED_FACTOR: f64 = 2.3;
/// Each parameter that occurs multiplies the engine's time by at least this, up to the limit.
const PARAMETER_FACTOR: f64 = 2.2;
const LARGEST_FACTOR: f64 = 60.0;
/// The degrees in t that coefficients gain until the head start is halved, and until it is over.
const HALVING_DEGREE: f64 = 18.0;
const LOSING_DEGREE: u32 = 45;
/// Factored fractions take time in proportion to an exponent.
const LARGEST_EXPONENT: u32 = 100;

/// What the engine has to do for a question.
#[derive(Clone, Copy)]
pub(super) enum Passes<'a> {
    /// A test at one point, which parameters do not slow down.
    Test,
    One,
    /// One, after the Popov form of this module.
    After(&'a Matrix),
}

/// The answer by the chosen algorithm, for a question on these matrices.
pub(super) fn choose<T>(
    algorithm: Algorithm,
    input: &[&Matrix],
    passes: Passes,
    exact: impl FnOnce(Manner) -> Option<T>,
    modular: impl FnOnce() -> T,
) -> T {
    // A single row is only made monic.
    let has_several_rows = input.iter().map(|a| a.row_count()).sum::<usize>() > 1;
    let found = match algorithm {
        Algorithm::Auto if has_several_rows => with_head_start(input, passes, exact),
        Algorithm::Auto | Algorithm::Euclid => exact(Manner { is_quick: false, patience: &|_| true }),
        Algorithm::Modular | Algorithm::LinearSystem => None,
    };
    found.unwrap_or_else(modular)
}

/// What the input shows of the engine's time.
#[derive(Default)]
struct Survey {
    work: f64,
    /// The highest degree in t of a coefficient, above and below together.
    degree: u32,
    largest_exponent: u32,
    /// A bit for each parameter that occurs.
    parameters: u64,
}

impl Survey {
    fn new(input: &[&Matrix]) -> Self {
        let (ring, mut survey) = (input[0].ring(), Self { work: FIXED_WORK, ..Self::default() });
        let parameters = 1..ring.field().free_count();
        let coefficients = input.iter().flat_map(|a| a.entries()).flat_map(Operator::coefficients);
        for c in coefficients.chain([ring.sigma_t(), ring.delta_t()]).filter(|c| !c.is_zero()) {
            let (above, below) = (c.numerator(), c.denominator());
            survey.work += COEFFICIENT_WORK
                + TERM_WORK * (above.term_count() + below.term_count()) as f64
                + if below.is_constant() { 0.0 } else { FRACTION_WORK };
            survey.degree = survey.degree.max(above.degree(0).saturating_add(below.degree(0)));
            for (exponents, _) in above.terms().chain(below.terms()) {
                for (generator, &exponent) in exponents.iter().enumerate() {
                    survey.largest_exponent = survey.largest_exponent.max(exponent);
                    let occurs = exponent > 0 && parameters.contains(&generator);
                    survey.parameters |= u64::from(occurs) << generator.min(63);
                }
            }
        }
        survey
    }
}

/// What elimination finds within its head start.
fn with_head_start<T>(
    input: &[&Matrix],
    passes: Passes,
    exact: impl FnOnce(Manner) -> Option<T>,
) -> Option<T> {
    let Survey { work, degree, largest_exponent, parameters } = Survey::new(input);
    let allowed = LazyCell::new(|| {
        let one = work * PARAMETER_FACTOR.powi(parameters.count_ones() as i32).min(LARGEST_FACTOR);
        let is_reduced =
            |a: &Matrix| a.column_count() <= 1 || TermOrder::popov(a.column_count()).is_interreduced(a);
        match passes {
            Passes::Test => TEST_FACTOR * work,
            Passes::After(module) if !is_reduced(module) => UNREDUCED_FACTOR * one,
            Passes::One | Passes::After(_) => one,
        }
    });
    let started = control::ticks();
    let patience = |reached: u32| {
        let gained = reached.saturating_sub(degree);
        let spent =
            control::ticks().wrapping_sub(started) as f64 * (1.0 + f64::from(gained) / HALVING_DEGREE);
        gained <= LOSING_DEGREE.max(degree) && (spent < TEST_FACTOR * work || spent < *allowed)
    };
    let is_quick = largest_exponent <= LARGEST_EXPONENT;
    exact(Manner { is_quick, patience: &patience })
}

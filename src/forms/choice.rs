//! How [`Algorithm::Auto`] chooses. `benches/cutoffs.rs` measures the constants.
//!
//! Exact elimination wins while its coefficients stay small, which the input does not show. So it gets
//! a head start of about a third of the least that the modular engine would take. On factored fractions
//! that is enough to finish wherever `euclid` would beat the engine.

use std::cell::LazyCell;
use std::time::Instant;

use super::Algorithm;
use super::euclid::Manner;
use crate::ore::{Matrix, Operator};

/// The head start in microseconds: a fixed part, and parts for the first terms of each coefficient and for any term.
const FIXED_TIME: f64 = 30.0;
const FIRST_TERM_TIME: f64 = 4.0;
const TERM_TIME: f64 = 0.25;
const FIRST_TERMS: usize = 3;
/// Each parameter that occurs multiplies the engine's time by about this, up to the limit.
const PARAMETER_FACTOR: f64 = 3.0;
const LARGEST_FACTOR: f64 = 60.0;
/// The head start is halved for coefficients that have gained this degree in t.
const HALVING_DEGREE: f64 = 50.0;
/// Elimination has lost when they have gained more than this, or than the second on large dense input.
const LOSING_DEGREES: [u32; 2] = [40, 20];
/// Large dense input has more terms than this, and than this many for each coefficient, zeros included.
const SMALL_TERMS: usize = 60;
const SPARSE_DENSITY: usize = 2;
/// Factored fractions take time in proportion to an exponent.
const LARGEST_EXPONENT: u32 = 100;

/// The answer by the chosen algorithm, for a question on these matrices.
pub(super) fn choose<T>(
    algorithm: Algorithm,
    input: &[&Matrix],
    exact: impl FnOnce(Manner) -> Option<T>,
    modular: impl FnOnce() -> T,
) -> T {
    let found = match algorithm {
        Algorithm::Euclid => exact(Manner { is_quick: false, patience: &|_| true }),
        Algorithm::Auto => with_head_start(input, exact),
        Algorithm::Modular | Algorithm::LinearSystem => None,
    };
    found.unwrap_or_else(modular)
}

/// What the engine's time and the growth of coefficients depend on.
struct Survey {
    /// Coefficients up to the order of each matrix, zeros included.
    slots: usize,
    terms: usize,
    first_terms: usize,
    /// The highest degree in t of a coefficient, above and below together.
    degree: u32,
    largest_exponent: u32,
    parameters: u32,
}

impl Survey {
    fn new(input: &[&Matrix]) -> Self {
        let slots = input.iter().map(|a| a.entries().len().saturating_mul(a.order().unwrap_or(0) + 1));
        let slots = slots.fold(0, usize::saturating_add);
        let mut survey =
            Self { slots, terms: 0, first_terms: 0, degree: 0, largest_exponent: 0, parameters: 0 };
        let (ring, mut occurring) = (input[0].ring(), 0u64);
        let coefficients = input.iter().flat_map(|a| a.entries()).flat_map(Operator::coefficients);
        for c in coefficients.chain([ring.sigma_t(), ring.delta_t()]).filter(|c| !c.is_zero()) {
            let (above, below) = (c.numerator(), c.denominator());
            let terms = above.term_count() + below.term_count() - 1;
            survey.terms += terms;
            survey.first_terms += terms.min(FIRST_TERMS);
            survey.degree = survey.degree.max(above.degree(0).saturating_add(below.degree(0)));
            for (exponents, _) in above.terms().chain(below.terms()) {
                for (variable, &exponent) in exponents.iter().enumerate() {
                    survey.largest_exponent = survey.largest_exponent.max(exponent);
                    occurring |= u64::from(exponent > 0) << variable.min(63);
                }
            }
        }
        Self { parameters: (occurring >> 1).count_ones(), ..survey }
    }
}

/// What elimination finds within its head start.
fn with_head_start<T>(input: &[&Matrix], exact: impl FnOnce(Manner) -> Option<T>) -> Option<T> {
    let Survey { slots, terms, first_terms, degree, largest_exponent, parameters } = Survey::new(input);
    let factor = PARAMETER_FACTOR.powi(parameters as i32).min(LARGEST_FACTOR);
    let allowed = factor * (FIXED_TIME + FIRST_TERM_TIME * first_terms as f64 + TERM_TIME * terms as f64);
    let is_dense = terms > SMALL_TERMS.max(slots.saturating_mul(SPARSE_DENSITY));
    let (losing, started) = (LOSING_DEGREES[usize::from(is_dense)].max(degree), LazyCell::new(Instant::now));
    let patience = |reached: u32| {
        let (gained, spent) = (reached.saturating_sub(degree), started.elapsed().as_secs_f64() * 1e6);
        gained <= losing && spent * (1.0 + f64::from(gained) / HALVING_DEGREE) < allowed
    };
    let is_quick = largest_exponent <= LARGEST_EXPONENT && input[0].ring().field().algebraic().is_none();
    exact(Manner { is_quick, patience: &patience })
}

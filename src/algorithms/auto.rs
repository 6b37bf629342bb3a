//! How [`Algorithm::Auto`] chooses.
//!
//! Exact elimination wins while its coefficients stay small, which the input does not show. So it gets a
//! short try first. Then the engine starts, and now and then elimination is tried afresh, each time for at
//! least twice as long, within a share of the engine's time. A try is cut off wherever it stands, so no
//! long step of it holds the engine up.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Algorithm;
use super::euclid::Fractions;
use crate::ore::{Matrix, Operator};
use crate::{Control, ErrorKind, control};

/// The first try, and what each term of the input adds to it. That is a fraction of the engine's least time.
const FIRST_TRY: Duration = Duration::from_micros(100);
const TRY_PER_TERM: Duration = Duration::from_nanos(500);
/// High degrees and long integers make the engine's least time at least this much longer, and so do parameters.
const LARGE_FACTOR: u32 = 8;
const PARAMETER_FACTOR: u32 = 2;
const LONGEST_FIRST_TRY: Duration = Duration::from_millis(8);
/// The try that follows if the problem is too large for the engine.
const LAST_TRY: Duration = Duration::from_secs(1);
/// How many times as long as the tries the engine runs. Elimination that is slow wins only if it needs few
/// steps, so this weight rises by one for so many coefficients of the input, and for so long a time of failure.
const WEIGHTS: (f64, f64) = (2.0, 24.0);
const COEFFICIENTS_PER_WEIGHT: f64 = 4.0;
const FAILURE_PER_WEIGHT: Duration = Duration::from_millis(100);
/// Factored fractions take time in proportion to an exponent, and gain nothing on long integers.
const LARGEST_EXPONENT: u32 = 40;
const MOST_WORDS: usize = 2;
/// Splitting denominators of high degree pays only when there are many coefficients to use the factors.
const FREE_DEGREE: usize = 8;

/// The answer by the chosen algorithm, for a question on these matrices.
pub(super) fn choose<const N: usize, T: Send + 'static>(
    algorithm: Algorithm,
    input: [&Matrix; N],
    exact: impl Fn([&Matrix; N], Fractions) -> T + Send + 'static,
    modular: impl Fn([&Matrix; N]) -> T,
) -> T {
    // A single row is only made monic.
    let rows = || input.iter().flat_map(|a| a.rows()).filter(|row| !row.iter().all(Operator::is_zero));
    match if super::engine::serves(input[0].ring()) { algorithm } else { Algorithm::Euclid } {
        Algorithm::Auto if rows().nth(1).is_some() => auto(input, exact, modular),
        Algorithm::Auto | Algorithm::Euclid => exact(input, Fractions::LowestTerms),
        Algorithm::Modular | Algorithm::LinearSystem => modular(input),
    }
}

fn auto<const N: usize, T: Send + 'static>(
    input: [&Matrix; N],
    exact: impl Fn([&Matrix; N], Fractions) -> T + Send + 'static,
    modular: impl Fn([&Matrix; N]) -> T,
) -> T {
    let mut tries = Tries::new(&input);
    if let Some(found) = tries.run(tries.length, |how| exact(input, how)) {
        return found;
    }
    let (had_failed, started, own) = (tries.failure.is_some(), Instant::now(), input.map(Matrix::clone));
    let state = Arc::new(Mutex::new((tries, exact)));
    let shared = state.clone();
    let turn = move || {
        let (tries, exact) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        tries.run(tries.earned(started.elapsed())?, |how| exact(own.each_ref(), how))
    };
    control::race(turn, || modular(input)).unwrap_or_else(|error| {
        let (tries, exact) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
        // A try may have held the memory that the engine lacked.
        if error.kind() == ErrorKind::MemoryLimit && tries.failure == Some(error.kind()) && !had_failed {
            return modular(input);
        }
        // The engine works densely, so it can be too large where elimination is not.
        let is_too_large = matches!(error.kind(), ErrorKind::MemoryLimit | ErrorKind::SizeLimit);
        let is_worth_trying = is_too_large && tries.failure.is_none();
        let found = is_worth_trying.then(|| tries.run(LAST_TRY, |how| exact(input, how))).flatten();
        found.unwrap_or_else(|| control::stop(error))
    })
}

/// The account of elimination's tries.
struct Tries {
    how: Fractions,
    /// The nonzero coefficients of the input.
    count: usize,
    /// The time allowed for the last try, and that taken by all.
    length: Duration,
    spent: Duration,
    /// Why no further try can succeed.
    failure: Option<ErrorKind>,
}

impl Tries {
    fn new(input: &[&Matrix]) -> Self {
        let ring = input[0].ring();
        let (mut count, mut terms, mut degree, mut is_large) = (0, 0, 0, false);
        let coefficients = input.iter().flat_map(|a| a.entries()).flat_map(Operator::coefficients);
        for c in coefficients.chain([ring.sigma_t(), ring.delta_t()]).filter(|c| !c.is_zero()) {
            (count, degree) = (count + 1, degree.max(c.total_degree() as usize));
            for part in [c.numerator(), c.denominator()] {
                terms += part.term_count();
                is_large |= part.longest() > MOST_WORDS
                    || part.terms().flat_map(|(exponents, _)| exponents).any(|&e| e > LARGEST_EXPONENT);
            }
        }
        is_large |= degree > FREE_DEGREE + count / 2;
        let factor = match ring.field().free_count() {
            _ if is_large => LARGE_FACTOR,
            1 => 1,
            _ => PARAMETER_FACTOR,
        };
        Self {
            // Factored fractions know the derivative and the shift of t only.
            how: if is_large || ring.field().functions().is_some() {
                Fractions::LowestTerms
            } else {
                Fractions::Factored
            },
            count,
            length: LONGEST_FIRST_TRY.min((FIRST_TRY + TRY_PER_TERM.mul_f64(terms as f64)) * factor),
            spent: Duration::ZERO,
            failure: None,
        }
    }

    /// The length of the next try, if one is due so long after the engine began.
    fn earned(&self, elapsed: Duration) -> Option<Duration> {
        let weight =
            self.count as f64 / COEFFICIENTS_PER_WEIGHT + self.spent.div_duration_f64(FAILURE_PER_WEIGHT);
        let credit = elapsed
            .saturating_sub(self.spent)
            .div_f64(weight.clamp(WEIGHTS.0, WEIGHTS.1))
            .saturating_sub(self.spent);
        (self.failure.is_none() && credit >= 2 * self.length).then_some(credit)
    }

    fn run<T>(&mut self, length: Duration, exact: impl FnOnce(Fractions) -> T) -> Option<T> {
        let started = Instant::now();
        let outcome = Control::new().time_limit(length).run(|| Ok(exact(self.how)));
        (self.length, self.spent) = (length, self.spent + started.elapsed());
        let failure = outcome.as_ref().err().map(|error| error.kind());
        self.failure = failure.filter(|&kind| kind != ErrorKind::TimeLimit);
        outcome.ok()
    }
}

#[cfg(test)]
mod tests {
    use super::super::euclid;
    use super::*;
    use crate::control::Charge;
    use crate::ore::TermOrder;
    use crate::random::Source;
    use crate::text::{ReadOptions, read_matrix};
    use crate::{Result, Ring};

    fn hermite([a]: [&Matrix; 1], how: Fractions) -> Matrix {
        euclid::basis(a, &TermOrder::hermite(a.column_count()), how)
    }

    fn work_for<T>(rounds: usize, result: T) -> T {
        (0..rounds).for_each(|_| control::tick(1 << 20));
        result
    }

    fn ask<T: Send + 'static>(
        a: &Matrix,
        threads: usize,
        exact: impl Fn([&Matrix; 1], Fractions) -> T + Send + 'static,
        modular: impl Fn([&Matrix; 1]) -> T,
    ) -> Result<T> {
        let control = Control::new().threads(threads).time_limit(Duration::from_secs(300));
        control.memory_limit(16 << 20).run(|| Ok(choose(Algorithm::Auto, [a], exact, modular)))
    }

    fn small() -> Matrix {
        Source::new(1).dense(&Ring::default(), 3, 3, 2, 2)
    }

    #[test]
    fn an_endless_engine_does_not_starve_elimination() {
        for text in [
            "[[t^45*D + 1/(t-1)^45, t*(t+2)^45], [0, 2*t^45*D + 2/(t-1)^45], [0, (t+3)^45/(t-2)^45*D]]",
            "[[(t+5)^45, (t+2)^45*D + 1/(t+7)^45], [0, (t+9)^45*D + 2/(t-1)^45]]",
        ] {
            let a = read_matrix(text, &ReadOptions::new().ring("shift")).unwrap().matrix;
            let expected = hermite([&a], Fractions::LowestTerms);
            for threads in [1, 2] {
                let found = ask(&a, threads, hermite, |[a]| work_for(usize::MAX, a.clone()));
                assert_eq!(found.as_ref(), Ok(&expected));
            }
        }
    }

    #[test]
    fn one_endless_step_of_elimination_does_not_starve_the_engine() {
        for threads in [1, 2] {
            let found = ask(&small(), threads, |_, _| work_for(usize::MAX, 1), |_| work_for(200_000, 2));
            assert_eq!(found, Ok(2));
        }
    }

    #[test]
    fn a_large_system_leaves_the_engine_nearly_all_the_time() {
        let second = Duration::from_secs(1);
        let earned =
            |size| Tries::new(&[&Source::new(1).dense(&Ring::default(), size, size, 1, 1)]).earned(second);
        assert!(earned(2) > Some(second / 4) && earned(8).is_some_and(|length| length < second / 20));
    }

    #[test]
    fn memory_runs_out_only_if_neither_has_enough() {
        let needing = |rounds, bytes| work_for(rounds, Charge::new(bytes).bytes());
        let outcome = |exact, modular| {
            ask(&small(), 1, move |_, _| needing(5_000, exact), |_| needing(0, modular)).map_err(|e| e.kind())
        };
        assert_eq!(outcome(32 << 20, 2), Ok(2));
        assert_eq!(outcome(1, 32 << 20), Ok(1));
        assert_eq!(outcome(32 << 20, 32 << 20), Err(ErrorKind::MemoryLimit));
    }
}

//! How [`Algorithm::Auto`] chooses. `benches/cutoffs.rs` measures the constants.
//!
//! Exact elimination wins while its coefficients stay small, which the input does not show. So it gets
//! a head start of about a third of the least that the modular engine would take, counted in word
//! operations. On factored fractions that is nearly always enough wherever `euclid` would beat the engine.
//! For the rest it goes on beside the engine, on a share of the time, until its coefficients have grown.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Algorithm;
use super::euclid::Manner;
use super::survey::{Passes, Survey};
use crate::control::{self, Task, Turn};
use crate::ore::Matrix;
use crate::{Control, ErrorKind};

/// Elimination's share of the time beside the engine, and its shortest turn.
const SHARE: f64 = 0.25;
const SHORTEST_TURN: Duration = Duration::from_micros(20);
/// The degrees in t that coefficients gain until head start and share are halved, and until they are over.
/// Input of high degree may gain two and four times its own.
const HALVING_DEGREE: f64 = 18.0;
const LOSING_DEGREE: u32 = 45;
/// A sparse coefficient counts as having at most this degree for each term.
const DEGREES_PER_TERM: usize = 4;

/// The answer by the chosen algorithm, for a question on these matrices.
pub(super) fn choose<T: 'static>(
    algorithm: Algorithm,
    input: &[&Matrix],
    passes: Passes,
    exact: impl FnOnce(Manner) -> Task<T>,
    mut modular: impl FnMut() -> T,
) -> T {
    // A single row is only made monic.
    let has_several_rows = input.iter().map(|a| a.row_count()).sum::<usize>() > 1;
    match algorithm {
        Algorithm::Auto if has_several_rows => first_of_both(&Survey::new(input), passes, exact, modular),
        Algorithm::Auto | Algorithm::Euclid => exact(Manner::default()).finish(),
        Algorithm::Modular | Algorithm::LinearSystem => modular(),
    }
}

#[derive(Clone, Copy)]
enum Limit {
    Work(f64),
    Time(Instant),
}

/// How far elimination has come, and how far it may go.
struct Pace {
    started: usize,
    input_degree: u32,
    is_fractional: bool,
    gained: Cell<u32>,
    limit: Cell<Limit>,
}

impl Pace {
    /// What elimination's costs count for, now that its coefficients have grown.
    fn weight(&self) -> f64 {
        1.0 + f64::from(self.gained.get()) / HALVING_DEGREE.max(2.0 * f64::from(self.input_degree))
    }

    fn has_lost(&self) -> bool {
        self.gained.get() > LOSING_DEGREE.max(self.input_degree.saturating_mul(4))
    }

    fn allows(&self, degree: u32, terms: usize) -> bool {
        let degree = (degree as usize).min(DEGREES_PER_TERM * terms) as u32;
        let gained = degree.saturating_sub(self.input_degree);
        let is_growing = gained > self.gained.replace(self.gained.get().max(gained));
        // The degrees of fractions rise to those of a common denominator, and often rest there.
        let weight = if is_growing || !self.is_fractional { self.weight() } else { 1.0 };
        !self.has_lost()
            && match self.limit.get() {
                Limit::Work(most) => control::ticks().wrapping_sub(self.started) as f64 * weight < most,
                Limit::Time(end) => Instant::now() < end,
            }
    }
}

fn first_of_both<T: 'static>(
    survey: &Survey,
    passes: Passes,
    exact: impl FnOnce(Manner) -> Task<T>,
    mut modular: impl FnMut() -> T,
) -> T {
    // Most tiny questions end within the shortest head start, which spares them the rest of the survey.
    let limit = Limit::Work(survey.head_start(Passes::Test)).into();
    let pace = Rc::new(Pace {
        started: control::ticks(),
        input_degree: survey.degree,
        is_fractional: survey.is_fractional(),
        gained: 0.into(),
        limit,
    });
    let (started, own) = (Instant::now(), pace.clone());
    let patience = Rc::new(move |degree, terms| own.allows(degree, terms));
    let mut task = exact(Manner { is_quick: !survey.is_large, patience: Some(patience) });
    let is_test = matches!(passes, Passes::Test);
    let found = Control::new().run(|| {
        Ok(task.resume().or_else(|| {
            pace.limit.set(Limit::Work(survey.head_start(passes)));
            (!is_test && pace.allows(0, 0)).then(|| task.resume())?
        }))
    });
    let is_over = match found {
        Ok(Some(result)) => return result,
        Ok(None) => is_test || pace.has_lost(),
        // The engine may need less memory.
        Err(error) if error.kind() == ErrorKind::MemoryLimit => true,
        Err(error) => control::stop(error),
    };
    if is_over {
        drop(task);
        return modular();
    }
    let mut used = started.elapsed();
    let turn = move || {
        let now = Instant::now();
        let credit = (now - started).mul_f64(SHARE / pace.weight()).saturating_sub(used);
        if credit < SHORTEST_TURN {
            return Turn::Paused;
        }
        pace.limit.set(Limit::Time(now + credit));
        let found = task.resume();
        used += now.elapsed();
        found.map_or(if pace.has_lost() { Turn::Retired } else { Turn::Paused }, Turn::Won)
    };
    control::race(turn, modular)
}

#[cfg(test)]
mod tests {
    use super::super::euclid;
    use super::*;
    use crate::ore::TermOrder;
    use crate::random::Source;
    use crate::{Result, Ring};

    /// What `auto` makes of an engine that never ends, and whether it started that.
    fn against_endless_engine(a: &Matrix, seconds: f64) -> (Result<Matrix>, bool) {
        let (order, mut is_started) = (TermOrder::hermite(a.column_count()), false);
        let engine = || {
            is_started = true;
            loop {
                control::tick(1000);
            }
        };
        let work = || {
            Ok(choose(Algorithm::Auto, &[a], Passes::One, |manner| euclid::basis(a, &order, manner), engine))
        };
        (Control::new().time_limit(Duration::from_secs_f64(seconds)).run(work), is_started)
    }

    #[test]
    fn elimination_goes_on_for_as_long_as_its_coefficients_stay_small() {
        let (ring, mut source) = (Ring::default(), Source::new(1));
        source.fractions = 0;
        for (size, order, degree, needs_engine) in [(2, 1, 1, false), (5, 2, 0, true)] {
            let a = source.dense(&ring, size, size, order, degree);
            let expected = crate::modular::basis(&a, &TermOrder::hermite(size));
            assert_eq!(against_endless_engine(&a, 60.0), (Ok(expected), needs_engine));
        }
        let (outcome, _) = against_endless_engine(&source.dense(&ring, 3, 3, 2, 2), 0.3);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::TimeLimit);
    }

    #[test]
    fn the_engine_answers_when_elimination_runs_out_of_memory() {
        let ring = Ring::default();
        let a = Matrix::new(&ring, 2, 1, vec![ring.generator().pow(3000), &ring.generator() - &ring.one()])
            .unwrap();
        let exact = |manner| euclid::basis(&a, &TermOrder::hermite(1), manner).map(|_| "elimination");
        let answer = |bytes| {
            Control::new()
                .memory_limit(bytes)
                .run(|| Ok(choose(Algorithm::Auto, &[&a], Passes::One, exact, || "engine")))
        };
        assert_eq!([1 << 20, 1 << 30].map(answer), [Ok("engine"), Ok("elimination")]);
    }
}

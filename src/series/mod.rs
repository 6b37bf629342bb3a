//! Between equations and their terms: the terms of recurrences, the series that solve differential equations, and
//! equations guessed from terms.

mod approximants;
mod conversion;
mod exponents;
mod frobenius;
mod fuchsian;
mod guess;
mod leaps;
mod linear;
mod local;
mod long_products;
mod numerators;
mod recurrence;
mod systems;
mod table;
mod terms;
mod values;
mod window;

pub(crate) use approximants::{Conditions, approximants};
pub use conversion::{to_ode, to_recurrence};
pub use guess::{Guess, GuessOptions, guess};
pub(crate) use local::has_logarithms;
pub use local::{LocalBasis, LocalSolution, Point, series_solutions};
pub use terms::{Terms, last_term, terms};

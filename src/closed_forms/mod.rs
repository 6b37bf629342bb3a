//! Solutions in closed form: those with a rational ratio, and what integrals and sums make of them.

mod combinations;
mod descent;
mod differential;
mod place;
mod recurrence;
mod search;
mod sieve;
mod systems;
mod twist;

pub use combinations::MOST_COMBINATIONS;
pub use search::LARGEST_EXTENSION;

pub(crate) use search::{Constants, Family, families};
pub(crate) use systems::{SystemFamily, system_families};

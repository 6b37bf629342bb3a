//! Solutions in closed form: those with a rational ratio, and what integrals and sums make of them.

mod antiderivative;
mod combinations;
mod descent;
mod differential;
mod first_order;
mod functions;
mod layers;
mod place;
mod recurrence;
mod right_side;
mod search;
mod shape;
mod sieve;
mod solve;
mod systems;
mod twist;
mod variation;
mod writer;

pub use combinations::MOST_COMBINATIONS;
pub use first_order::{
    FirstOrderSolution, FirstOrderSolutions, hyperexponential_solutions, hypergeometric_solutions,
};
pub use search::LARGEST_EXTENSION;
pub use solve::{ClosedForms, closed_forms};

pub(crate) use recurrence::indicial as indicial_at_infinity;
pub(crate) use right_side::applied;
pub(crate) use search::{Constants, families};
pub(crate) use systems::system_families;

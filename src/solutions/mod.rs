//! From an equation to its solutions: singular points, removable factors, and rational solutions.

mod bounds;
mod congruence;
mod desingularize;
mod echelon;
mod extension;
mod frobenius;
mod local;
mod newton;
mod rational;
mod scalar;
mod singularities;
mod standard;
mod trade;
mod unroll;

pub use bounds::LARGEST_EXPONENT;
pub use desingularize::{Desingularized, desingularize};
pub use rational::{Solutions, polynomial_solutions, rational_solutions};
pub use singularities::{Singularity, SingularityKind, singularities};

pub(crate) use bounds::{Steps, distance, shift_classes, within_limit};
pub(crate) use echelon::reduced_basis;
pub(crate) use extension::{Extension, combination, factor_degrees, without_squares};
pub(crate) use local::Local;
pub(crate) use newton::{ExponentialPart, exponential_parts, local_coefficients};
pub(crate) use scalar::solve as scalar_solutions;
pub(crate) use standard::{primitive, standard_ring, without_trailing_zeros};
pub(crate) use unroll::{Germs, reduced_echelon};

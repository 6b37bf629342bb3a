//! The few computations that every question reduces to, and the algorithms for them.

mod auto;
mod dispatch;
pub(crate) mod engine;
mod euclid;
mod exact_vectors;
pub(crate) mod linear_system;
mod names;

pub(crate) use dispatch::{basis, basis_with_transform, minimal_orders, popov_basis, relations, solution};
pub use names::Algorithm;

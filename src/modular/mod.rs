//! The modular engine.
//!
//! It answers one question: given generators g₁, …, gₘ of a quotient of a free module, and an order on
//! the terms Dᵏ·eⱼ, what is the reduced basis of the relations Σ xⱼ·gⱼ = 0? Hermite and Popov forms,
//! transforms, kernels, solutions and scalar equations differ only in the generators and the order.
//!
//! [`problem`] states the question and [`proof`] accepts an answer. Between them [`choice`] picks one of four ways:
//!
//! | way | the coefficients of a relation are |
//! |---|---|
//! | [`expansion`] | minors of the exact vectors Dᵏ·g, multiplied out |
//! | [`grid`] | the same minors, interpolated from a box of parameter values |
//! | [`orbit`] | interpolated from values at t, σt, σ²t, …, for recurrences |
//! | [`common_denominator`] | interpolated from the vectors over one denominator, modulo primes |

mod blocks;
mod choice;
mod common_denominator;
mod cost;
mod expansion;
mod forecast;
mod grid;
mod known_factors;
mod orbit;
mod presentation;
mod problem;
mod program;
mod proof;
mod reductions;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use presentation::is_seen_row_reduced;
pub(crate) use proof::depth::{depth_modulo, minor_degree};
pub(crate) use reductions::{
    basis, dependencies, graph_basis, is_product, last_row_seems_dependent, relations, seen_dimension,
    solution,
};

//! Why every result is right. This folder reads the exact input and the exact candidate, and nothing from `guess`.
//!
//! A candidate is the reduced basis of the relations if three things hold.
//!
//! 1. Each row is a relation: [`relations`] shows that a polynomial with integer coefficients is zero, from its
//!    values ([`identity`]) and from [`bounds`] on its degrees and its norm. With parameters, [`factored`] first proves
//!    the vectors themselves, which makes that polynomial far smaller, and [`sums`] shows that it is zero. Without
//!    parameters `problem/exact` may do the same for the vectors.
//! 2. No entry of the true basis has an order above Δ, which [`depth`] gives.
//! 3. The terms up to order Δ that no pivot of the candidate divides have independent vectors ([`independence`]).
//!    A relation that the candidate does not generate would be a dependency among just those.
//!
//! A Popov form that serves as a presentation may be proved by the count in [`span`] instead.
//! Without proof, the values in step 1 are taken at a few random points only ([`chance`]).

pub(super) mod bounds;
mod chance;
pub(super) mod depth;
pub(super) mod factored;
mod identity;
pub(super) mod independence;
pub(super) mod relations;
pub(super) mod span;
mod sums;

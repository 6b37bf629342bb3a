//! Why every result is right. This folder reads the exact input and the exact candidate, and nothing from the ways.
//!
//! A candidate is the reduced basis of the relations if four things hold.
//!
//! 1. No entry of the true basis has an order above Δ, which [`depth`] gives.
//! 2. The terms up to order Δ that lie under a staircase have independent vectors ([`independence`]).
//! 3. Each corner of the staircase leads one row, whose other terms are smaller and lie under it ([`shape`]).
//! 4. Each row is a relation. There are three proofs of that:
//!    - [`relations`] shows that a polynomial with integer coefficients is zero, from its values ([`identity`]) and
//!      from [`bounds`] on its degrees and its norm. Without parameters `problem/exact` may make those smaller.
//!    - [`factored`] first proves the vectors themselves, and then that [`sums`] of their products are zero.
//!    - [`division`] divides the row by the presentation, in steps that are such sums too.
//!
//! A Popov form that serves as a presentation may be proved by the count in [`span`] instead.
//! Without proof, the values in step 4 are taken at a few random points only ([`chance`]).

pub(super) mod bounds;
mod chance;
pub(super) mod depth;
pub(super) mod division;
pub(super) mod factored;
mod identity;
pub(super) mod independence;
pub(super) mod relations;
pub(super) mod shape;
pub(super) mod span;
mod sums;

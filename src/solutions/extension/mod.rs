//! Algebraic extensions K = F(r₁, …, rₖ) of the constants, which may hold parameters.
//!
//! Each rᵢ is a further parameter of a larger field, and has a monic polynomial over the earlier ones. An element of
//! K(t) is *reduced*: its denominator is free of the rᵢ, and its numerator has lower degrees in them than their
//! polynomials. So `==` is equality, and sums, derivatives and shifts need no care. Only products do.

mod factors;
mod sites;
mod tower;

pub(crate) use sites::factor_degrees;
pub(crate) use tower::{Extension, combination, without_squares};

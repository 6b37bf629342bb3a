//! Arithmetic on large polynomials by their values modulo primes.
//!
//! Degrees and coefficients are bounded beforehand, so the results are exact and need no proof.

mod circuit;
mod grid;
mod quotient;
mod size;

pub(super) use circuit::{Circuit, Wire};
pub(crate) use circuit::{product, product_of_powers, sum_of_products};
pub(crate) use quotient::exact_quotient;

#[cfg(test)]
mod tests;

//! Polynomials in t over F, and their irreducible factors.
//!
//! Such a polynomial is a [`RationalFunction`](crate::RationalFunction) whose denominator is free of t.
//! Parameters are set to numbers, an algebraic number is removed by a norm, and an integer polynomial
//! is split modulo a prime. Every factor found on the way back is checked by exact division.

mod algebraic;
mod finite;
mod hensel;
mod images;
mod integer;
mod irreducible;
mod knapsack;
mod parameters;
mod powers;
mod residues;
mod univariate;

pub(crate) use finite::factor_degrees;
pub(crate) use images::{Sites, full_image, image};
pub(crate) use irreducible::{factors, integer_roots, roots};
pub(crate) use parameters::factors as irreducible_factors;
pub(crate) use residues::{Residues, shifted, subtract, trimmed};
pub(crate) use univariate::{as_integer, ascending};

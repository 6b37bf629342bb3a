//! Exact, proved normal forms of matrices of differential and difference operators.
//!
//! A [`Matrix`] holds [`Operator`]s of a [`Ring`] F(t)\[D; σ, δ\] over a [`Field`] F(t).
//! [`hermite`] and the other forms take [`Options`], whose [`Control`] sets threads and limits.
//!
#![cfg_attr(any(doc, doctest), doc = include_str!("../docs/rust.md"))]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("oreform needs a 64-bit target");

mod algorithms;
#[doc(hidden)]
pub mod capi;
mod closed_forms;
mod closure;
mod coeff;
mod control;
mod epsilon;
mod error;
mod expression;
mod factor;
mod factorization;
mod forms;
mod functions;
mod lift;
mod modular;
#[cfg(feature = "num")]
pub mod num;
mod options;
mod ore;
mod poly;
#[doc(hidden)]
pub mod questions;
mod series;
mod solutions;
pub mod text;
mod zp;

pub use algorithms::Algorithm;
pub use closed_forms::*;
pub use closure::*;
pub use coeff::{Field, RationalFunction};
pub use control::{CancelToken, Control, Estimate, Phase, Progress};
pub use epsilon::*;
pub use error::{Error, ErrorKind, Result};
pub use expression::Expression;
pub use factorization::*;
pub use forms::*;
pub use options::{Options, Side};
pub use ore::{Matrix, Operator, Pivot, Ring, RingKind};
pub use poly::{Integer, Polynomial};
pub use series::*;
pub use solutions::*;

#[cfg(test)]
extern crate self as oreform;
#[cfg(test)]
#[path = "../tests/random/mod.rs"]
mod random;

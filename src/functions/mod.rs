//! Functions of t among the coefficients, brought to generators with no hidden relation.
//!
//! Exponentials, angles and logarithms of rational functions are algebraically independent once their arguments
//! are linearly independent over Q, up to logarithms (Risch's structure theorem, and Ax's theorem for constants).
//! Square roots span a field if no product of their radicands is a square. An unspecified function is independent
//! of everything by definition. So each function that is asked for is either expressed in the generators so far,
//! or refines one, or becomes one, or is refused.

mod angles;
mod atom;
mod build;
mod catalogue;
mod evaluate;
mod exponentials;
mod gamma;
mod logarithms;
mod multiplicative;
mod point;
mod roots;
mod shifts;
mod signs;
mod span;

pub(crate) use build::{extended, rebuilt};
pub(crate) use evaluate::value_in;
pub(crate) use shifts::{lack_of_shift, shifted_generators, widened};

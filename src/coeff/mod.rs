//! The coefficient field F(t): exact rational functions in lowest terms.

mod algebraic;
mod cancel;
mod factored;
mod factors;
mod field;
mod function;

pub(crate) use factored::{Factored, Fractions, Substitution};
pub use field::Field;
pub(crate) use field::check_name;
pub use function::RationalFunction;

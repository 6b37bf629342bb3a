//! The coefficient field F(t): exact rational functions in lowest terms.

mod algebraic;
mod base;
mod cancel;
mod chain_rule;
mod common;
mod factored;
mod factors;
mod field;
mod formula;
mod function;
mod gcd;
mod generators;
mod multimodular;
mod number_field;
mod radicals;
mod sums;

pub(crate) use algebraic::univariate;
pub(crate) use base::Base;
pub(crate) use cancel::gcd;
pub(crate) use factored::{Factored, Fractions, Substitution};
pub use field::Field;
pub(crate) use field::{check_generator_name, check_name, split_indices};
pub(crate) use formula::{Formula, Input};
pub use function::RationalFunction;
pub(crate) use generators::{Functions, HalfAngle};
pub(crate) use multimodular::{exact_quotient, product, sum_of_products};
pub(crate) use radicals::{Radical, Radicals};

//! The way for a few parameters: minors of the exact vectors, interpolated from a whole box of parameter values.
//!
//! All that can be divided out is found first, on one line for each variable. What is left to interpolate has the
//! degrees of the answer, and needs neither Padé approximation nor a search for its monomials.

mod cascade;
mod content;
mod interpolation;
mod minors;
mod randomness;
mod relations;
mod step;

pub(super) use cascade::cascade;
pub(super) use randomness::Randomness;
pub(super) use relations::relations;
pub(super) use step::summed;

//! From formulas to values in a ring: a number, an operator, a matrix, or a linear form in the unknowns.

mod arithmetic;
mod equations;
mod evaluate;
mod functions;
mod growth;
mod linear;
mod powers;
mod spelling;
mod unknowns;

pub(super) use equations::System;
pub(super) use evaluate::{Evaluator, Findings, Shared, gathered};
pub(super) use growth::check_substitution;

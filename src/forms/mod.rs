//! The questions users ask of an operator matrix: definition, checker and choice of algorithm.

mod basis;
mod check;
mod choice;
mod divisors;
mod euclid;
mod jacobson;
mod linear_system;
mod normal;
mod options;
mod pace;
mod solve;
mod survey;
mod uncouple;

pub use check::{is_hermite, is_popov, is_row_reduced, is_weak_popov, verify, verify_transform};
pub use divisors::{Divisor, gcld, gcrd, lclm, lcrm};
pub use jacobson::{Jacobson, jacobson};
pub use normal::{
    NormalForm, determinant_degree, hermite, is_unimodular, popov, rank, row_reduced, same_module, weak_popov,
};
pub use options::{Algorithm, Options, Side};
pub use solve::{inverse, kernel, left_inverse, right_inverse, solve};
pub use uncouple::{Uncoupled, uncouple, uncouple_system};

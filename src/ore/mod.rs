//! Ore rings F(t)[D; σ, δ], their operators, and matrices of operators.

mod adjoint;
mod arithmetic;
mod echelon;
mod factored;
mod matrix;
mod operator;
mod order;
mod primitive;
mod product;
mod ring;
mod rows;

pub(crate) use arithmetic::{Arithmetic, LowestTerms};
pub(crate) use echelon::Echelon;
pub(crate) use factored::FactoredFractions;
pub use matrix::Matrix;
pub use operator::Operator;
pub use order::Pivot;
pub(crate) use order::TermOrder;
pub use ring::{Ring, RingKind};

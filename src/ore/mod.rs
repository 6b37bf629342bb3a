//! Ore rings F(t)[D; σ, δ], their operators, and matrices of operators.

mod adjoint;
mod arithmetic;
mod echelon;
mod matrix;
mod operator;
mod order;
mod quick;
mod ring;
mod rows;

pub(crate) use arithmetic::{Arithmetic, Plain};
pub(crate) use echelon::Echelon;
pub use matrix::Matrix;
pub use operator::Operator;
pub use order::Pivot;
pub(crate) use order::TermOrder;
pub(crate) use quick::Quick;
pub use ring::{Ring, RingKind};
pub(crate) use rows::{Extent, Patience};

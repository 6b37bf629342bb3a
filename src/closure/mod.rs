//! Annihilators: the first relation among g, D·g, D²·g, … for an element g of some module.
//!
//! Each question builds its module by exact arithmetic, and the relation is proved like any other.

mod algebraic;
mod blocks;
mod combination;
mod compose;
pub(crate) mod convert;
pub(crate) mod cyclic;
mod gauge;
pub(crate) mod module;
mod monomials;
mod products;
mod roots;
mod second_order;
mod symbols;
pub(crate) mod triangular;

pub use algebraic::{algebraic, compose_algebraic};
pub use blocks::{BlockTransform, Blocks, blocks};
pub use combination::uncouple_vector;
pub use compose::{compose, compose_system};
pub use convert::convert;
pub use cyclic::{Cyclic, uncouple_cyclic};
pub use gauge::gauge;
pub(crate) use gauge::system_matrix;
pub use module::LARGEST_MODULE;
pub use products::{annihilator, exterior_power, symmetric_power, symmetric_product};

//! The same problem with every fraction kept as a polynomial times powers of a few known factors.
//!
//! Over one common denominator M, the vector Dᵏ·g stands over Mᵏ. On real systems most of M comes from the choice
//! of basis and enters the true denominator once, so here each entry has exponents of its own.

pub(crate) mod action;
pub(crate) mod base;
pub(crate) mod cascade;
pub(crate) mod cofactors;
pub(crate) mod expand;
pub(crate) mod grid;
pub(crate) mod known;
mod norms;
pub(crate) mod rows;
pub(crate) mod size;
pub(crate) mod slice;
pub(crate) mod sums;

//! What is asked: the generators, the presentation of their module, and the vectors Dᵏ·g that follow from them.
//!
//! Nothing here is taken on trust. The proof relies on this folder as it does on the arithmetic below it.

mod cancel;
pub(super) mod exact;
pub(super) mod factored;
pub(super) mod homogeneous;

mod products;
pub(super) mod relation;
pub(super) mod rescale;
pub(super) mod system;
pub(super) mod table;
mod twist;
pub(super) mod vectors;

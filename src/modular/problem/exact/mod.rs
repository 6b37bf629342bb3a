//! The cancelled vectors of one chain over the integers, where t is the only generator.
//!
//! Their true sizes can be far below any bound that ignores what cancels, and they set the primes of the proof.

pub(crate) mod chain;
mod images;

//! Operators as products. Any two factorizations have the same orders, so those of planted factors must come back.

mod classical;
mod planted;
mod published;
#[path = "../random/mod.rs"]
mod random;
#[path = "../real/mod.rs"]
mod real;
mod support;

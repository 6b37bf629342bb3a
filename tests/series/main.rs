//! Terms of recurrences, series solutions, and guessing.

mod guessing;
mod local;
mod questions;
#[path = "../random/mod.rs"]
mod random;
#[path = "../real/mod.rs"]
mod real;
mod residual;
mod support;
mod terms;

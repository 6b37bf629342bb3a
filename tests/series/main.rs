//! Terms of recurrences, series solutions, and guessing.

mod guessing;
mod local;
mod questions;
#[path = "../random/mod.rs"]
mod random;
mod residual;
mod support;
mod terms;

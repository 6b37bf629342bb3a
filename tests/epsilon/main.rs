//! Singular points, Fuchsian forms and ε-forms of systems.

mod hidden;
mod obstacles;
mod poles;
mod published;
mod questions;
#[path = "../random/mod.rs"]
mod random;
#[path = "../real/mod.rs"]
mod real;
mod support;

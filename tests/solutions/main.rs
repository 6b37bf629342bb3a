//! Singular points, desingularization, rational solutions, and factored printing.

mod desingularize;
mod factoring;
mod printing;
mod questions;
#[path = "../random/mod.rs"]
mod random;
mod rational;
mod singularities;
mod support;
mod unlucky;

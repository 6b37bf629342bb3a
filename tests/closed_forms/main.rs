//! Hyperexponential and hypergeometric solutions, and closed forms.

mod examples;
mod numeric;
mod planted;
mod questions;
#[path = "../random/mod.rs"]
mod random;
mod support;

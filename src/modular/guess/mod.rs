//! Candidates for the relations. They may come from any luck or shortcut, since each is proved afterwards.

pub(super) mod batch;
pub(super) mod forecast;
mod fraction;
pub(super) mod grid;
pub(super) mod images;
pub(super) mod program;
mod simultaneous;
mod solve;
mod surplus;

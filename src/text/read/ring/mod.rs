//! The ring that fits what is declared and what the texts hold.

mod numbers;
mod roles;
mod spec;

pub(super) use numbers::Unit;
pub(super) use roles::{Evidence, Roles};
pub(in crate::text) use spec::RING_NAMES;
pub(super) use spec::{function, in_option, scalar_ring};

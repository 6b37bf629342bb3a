//! Changes of basis that simplify the poles of a system Y′ = M·Y.
//!
//! [`bundle`] changes the basis of one block at one point, and leaves it equivalent at all others. That gives the
//! least pole orders and moves the exponents. [`coupling`] then removes the higher poles between the blocks, and
//! [`constant`] makes the residues proportional to ε.

mod array;
mod bundle;
mod constant;
mod coupling;
mod diagonal;
mod exponents;
mod form;
mod fuchsian;
mod images;
mod lattice;
mod letters;
mod obstacle;
mod point;
mod residue_field;
mod singularities;
mod size;
mod sparse;
mod survey;
mod system;
mod variables;

pub use form::{EpsForm, EpsOutcome, eps_form, eps_form_of_partials};
pub use fuchsian::{FuchsianForm, fuchsian_form};
pub use letters::Letter;
pub(crate) use obstacle::change_of_any_variable;
pub use obstacle::{Obstacle, ObstacleKind};
pub use singularities::system_singularities;
pub(crate) use system::unused_name;
pub(crate) use variables::composed_partials;

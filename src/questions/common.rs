//! Inputs and settings that several questions share.

use super::{Input, Kind, Known, Setting, Source};

pub(super) const A: Input = Input::required("a", Source::File, "The matrix A; - is standard input");
pub(super) const B: Input = Input::required("b", Source::File, "The matrix B").chosen_by("b-matrix");
pub(super) const OPERATOR: Input =
    Input::required("a", Source::File, "The operator; - is standard input").knowing(Known::Named);
pub(super) const OPERATORS: Input = Input::required(
    "a",
    Source::Files,
    "One column of operators, in one file or several; - is standard input",
);
pub(super) const RIGHT_SIDE: Input =
    Input::optional("rhs", Source::NamedFile, "The matrix B of the inhomogeneous system A·y = B·f")
        .chosen_by("b-matrix");

// These three reach a question in `Problem::options`.
pub(super) const SIDE: Setting = Setting::optional(
    "side",
    Kind::Choice(&["row", "column"]),
    "Combine rows from the left (U·A), or columns from the right (A·U)",
);
pub(super) const SHIFTS: Setting = Setting::optional(
    "shifts",
    Kind::Integers,
    "What to add to the order of each entry of a vector, such as 0,2,-1",
);
pub(super) const TRANSFORM: Setting =
    Setting::optional("transform", Kind::Flag, "Also give the transforms, or the cofactors");

/// `Problem::normalised` applies it.
pub(super) const PRIMITIVE: Setting =
    Setting::optional("primitive", Kind::Flag, "Clear the denominators instead of making the operator monic");

/// Every question takes it.
pub(super) const FACTORED: Setting =
    Setting::optional("factored", Kind::Flag, "Write coefficients as products");

//! Macaulay2.

use super::builtin::{Builtin, Constructor, Declaration};
use super::grammar::{Grammar, Slashes};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "macaulay2 m2",
    title: "Macaulay2",
    proofs: "matrix{ WeylAlgebra makeWA makeWeylAlgebra needsPackage loadPackage map(+<({{>",
    hints: "-- --+QQ[",
    line_comments: "--",
    ends_at_line_break: true,
    commands: "use load needs needsPackage loadPackage restart",
    slashes: Slashes::FloorQuotient,
    powers_group_right: false,
    arrow_makes_function: true,
    assignments: "= :=",
    declares_functions: true,
    commutes: Some(false),
    units: "ii",
    origin: None,
    builtins: &[
        (Builtin::Constructor(Constructor::Matrix), "map( matrix{"),
        (Builtin::Declaration(Declaration::Ring), "QQ[ ZZ[ frac("),
        (Builtin::Declaration(Declaration::StandardOperators), "makeWA( makeWeylAlgebra("),
        (Builtin::Declaration(Declaration::NumberField), "toField("),
        (Builtin::Unsupported, "diff("),
    ],
    ..Grammar::USUAL
};

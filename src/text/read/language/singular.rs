//! Singular.

use super::builtin::{Builtin, Declaration};
use super::grammar::{Grammar, ScalarSum, Slashes};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "singular",
    title: "Singular",
    proofs: "ring_ matrix_ LIB_ poly_ setring_",
    line_comments: "//",
    commands: "LIB setring qring",
    types: "poly number int bigint def ideal matrix",
    slashes: Slashes::FloorQuotient,
    powers_group_right: false,
    commutes: Some(false),
    units: "",
    scalar_sum: ScalarSum::Diagonal,
    builtins: &[
        (Builtin::Declaration(Declaration::Ring), "ring_ short_"),
        (Builtin::Declaration(Declaration::StandardOperators), "Weyl( makeWeyl("),
        (Builtin::Declaration(Declaration::OtherOperators), "nc_algebra("),
        (Builtin::Declaration(Declaration::NumberField), "minpoly_"),
        (Builtin::Substitute, "subst("),
    ],
    ..Grammar::USUAL
};

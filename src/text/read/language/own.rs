//! This library's own syntax, which is also that of a text with no sign of another.

use super::builtin::{Builtin, Declaration};
use super::grammar::{Grammar, Juxtaposition, Rows};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "oreform",
    title: "oreform",
    has_dollar_in_names: true,
    has_prose: true,
    commands: "load use",
    juxtaposition: Juxtaposition::ByHand,
    rows: Rows::UnlessList,
    assignments: "= :=",
    equates_with_one_sign: true,
    commutes: Some(false),
    units: "",
    bases: "E e",
    flat_list_is_row: None,
    lists_are_vectors: true,
    origin: None,
    builtins: &[(Builtin::Declaration(Declaration::Import), "from_ import_")],
    ..Grammar::USUAL
};

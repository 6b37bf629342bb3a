//! Sage, with or without ore_algebra.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Grammar, ScalarSum};
use super::sympy;

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "sage sagemath",
    title: "Sage",
    proofs: ".< sage ore_algebra OreAlgebra( OrePolynomialRing( _ring( var(+!sympy function(+<string> desolve(+== \
             DifferentialOperators(+!sympy matrix(+sparse",
    hints: "matrix( vector( QQ[ ZZ[ matrix(+QQ matrix(+def_ matrix(+import_ PolynomialRing(+= Matrix(+QQ Matrix(+SR",
    objections: "<rows> :=",
    commutes: Some(false),
    bases: "e",
    flat_list_is_row: Some(true),
    scalar_sum: ScalarSum::Diagonal,
    one_index_is_row: true,
    builtins: &[
        (
            Builtin::Arithmetic(Arithmetic::Same),
            "SR( simplify. simplify_full. full_simplify. expand. factor.",
        ),
        (Builtin::Constructor(Constructor::Identity), "identity_matrix("),
        (Builtin::Constructor(Constructor::Zero), "zero_matrix("),
        (Builtin::Constructor(Constructor::Diagonal), "diagonal_matrix("),
        (Builtin::Declaration(Declaration::Symbols), "var( var."),
        (Builtin::Declaration(Declaration::Functions), "function("),
        (
            Builtin::Declaration(Declaration::Ring),
            "QQ[ ZZ[ QQbar[ SR[ objgen. objgens. polygen( polygens( hom.",
        ),
        (Builtin::Declaration(Declaration::Ring), "derivation. PowerSeriesRing( LaurentPolynomialRing("),
        (Builtin::Declaration(Declaration::NumberField), "extension."),
        (Builtin::Declaration(Declaration::FiniteRing), "Integers("),
        (Builtin::Declaration(Declaration::Clear), "del_ reset("),
        (Builtin::Declaration(Declaration::Import), "from_ import_"),
        (Builtin::Transpose, "T."),
        (Builtin::Substitute, "subs. substitute."),
        (Builtin::Solver, "desolve_system("),
        (Builtin::Change, "append. extend. insert. pop. update. reverse. swap_rows. swap_columns. set_row."),
        (
            Builtin::Change,
            "set_column. set_block. rescale_row. rescale_col. add_multiple_of_row. echelonize.",
        ),
        (Builtin::Change, "add_multiple_of_column. permute_rows. permute_columns. permute_rows_and_columns."),
        (Builtin::Change, "set_row_to_multiple_of_row. set_col_to_multiple_of_col."),
    ],
    ..sympy::GRAMMAR
};

//! Magma.

use super::builtin::{Builtin, Constructor, Declaration};
use super::grammar::{Blocks, Grammar, Lookup, ScalarSum};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "magma",
    title: "Magma",
    proofs: "<R<x>:=> Rationals(+:= RationalField(+:= DifferentialOperatorRing( RationalDifferentialField(",
    line_comments: "//",
    has_hash_operator: true,
    blocks: Blocks::Words("for while if case function procedure try repeat", "end until"),
    commands: "load print printf assert quit exit",
    powers_group_right: false,
    assignments: ":=",
    equates_with_one_sign: true,
    lookup: Lookup::Early,
    declares_functions: true,
    commutes: Some(false),
    units: "",
    scalar_sum: ScalarSum::Diagonal,
    one_index_is_row: true,
    builtins: &[
        (Builtin::Constructor(Constructor::Identity), "IdentityMatrix("),
        (Builtin::Constructor(Constructor::Zero), "ZeroMatrix("),
        (Builtin::Constructor(Constructor::Diagonal), "DiagonalMatrix("),
        (Builtin::Declaration(Declaration::Ring), "Rationals( RationalField( Integers( IntegerRing("),
        (
            Builtin::Declaration(Declaration::Ring),
            "RationalFunctionField( FieldOfFractions( PolynomialAlgebra(",
        ),
        (Builtin::Declaration(Declaration::DifferentialField), "RationalDifferentialField("),
        (Builtin::Declaration(Declaration::Operators("diff")), "DifferentialOperatorRing("),
        (Builtin::Declaration(Declaration::Clear), "delete_"),
        (Builtin::Derivative, "Derivative("),
    ],
    ..Grammar::USUAL
};

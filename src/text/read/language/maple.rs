//! Maple.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Blocks, Dot, Grammar, Lookup, ScalarSum};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "maple",
    title: "Maple",
    proofs: "<colon> <x$2> <angles> @@ with( restart proc( unapply( evalm( rtable( _Envdiffopdomain datatype \
             Matrix(+.. Array(+.. array(+.. Matrix(+<(1,2)=> Matrix(+storage Matrix(+shape \
             <dsolve(=>+!<2n>+!Function(",
    hints: ":= :=+diff( :=+-> Vector( Array( Diff(",
    objections: "<a(n):=>+<2n>",
    terminators: ";:",
    blocks: Blocks::Words("do if proc module try", "end od fi"),
    commands: "read save quit",
    dot: Dot::Times,
    powers_group_right: false,
    arrow_makes_function: true,
    assignments: ":=",
    equates_with_one_sign: true,
    lookup: Lookup::Repeated,
    lists_are_vectors: true,
    scalar_sum: ScalarSum::Diagonal,
    one_index_is_row: true,
    builtins: &[
        (Builtin::Arithmetic(Arithmetic::Rearranged), "sort("),
        (Builtin::Constructor(Constructor::Identity), "IdentityMatrix("),
        (Builtin::Constructor(Constructor::Zero), "ZeroMatrix("),
        (Builtin::Constructor(Constructor::Diagonal), "DiagonalMatrix("),
        (Builtin::Declaration(Declaration::Clear), "restart_ unassign("),
        (Builtin::Declaration(Declaration::Alias), "alias( declare( macro("),
        (Builtin::Declaration(Declaration::Operators("diff")), "diff_algebra( _Envdiffopdomain_"),
        (Builtin::Declaration(Declaration::Operators("shift")), "shift_algebra( _Env_LRE_tau_"),
        (
            Builtin::Declaration(Declaration::OtherOperators),
            "DefineOreAlgebra( skew_algebra( qshift_algebra(",
        ),
        (Builtin::Declaration(Declaration::OtherOperators), "SetOreRing("),
        (Builtin::Substitute, "eval("),
        (Builtin::SubstituteInLast, "subs("),
        (Builtin::Unapply, "unapply("),
        (Builtin::Change, "assign("),
        (Builtin::Unsupported, "seq( op( map( convert( add( mul( mult( MatrixInverse( Determinant( evalf("),
    ],
    ..Grammar::USUAL
};

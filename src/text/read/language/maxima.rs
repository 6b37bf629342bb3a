//! Maxima.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Dot, Grammar, Lookup, Quote, ScalarSum};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "maxima",
    title: "Maxima",
    proofs: "<dollar> <matrix([],[])> 'diff %i %e %pi depends( ratsimp(+<name:> ode2( kill(",
    hints: "<name:> <name:>+; <name:>+:= <name:>+matrix( <a(n):=>+<name:>",
    objections: "<stop>+!<dollar>+!matrix(+!'diff <2n>+!<dollar>+!matrix(+!'diff",
    quote: Quote::Prime,
    terminators: ";$",
    dot: Dot::MatrixProduct,
    assignments: ": :=",
    equates_with_one_sign: true,
    lookup: Lookup::Dynamic,
    units: "",
    bases: "E",
    lists_are_vectors: true,
    scalar_sum: ScalarSum::EachEntry,
    one_index_is_row: true,
    builtins: &[
        (Builtin::Arithmetic(Arithmetic::Same), "ratsimp( fullratsimp( rat( ratexpand( xthru("),
        (Builtin::Arithmetic(Arithmetic::Rearranged), "partfrac( facsum("),
        (Builtin::Constructor(Constructor::Identity), "ident("),
        (Builtin::Constructor(Constructor::Zero), "zeromatrix("),
        (Builtin::Declaration(Declaration::Dependence), "depends("),
        (Builtin::Declaration(Declaration::Clear), "kill( remvalue("),
        (Builtin::SubstituteInLast, "subst("),
        (Builtin::Lambda, "lambda("),
        (Builtin::Solver, "ode2( solve_rec( contrib_ode("),
        (Builtin::Change, "define( gradef( setelmx( push("),
        (Builtin::Unsupported, "ev( block( makelist( genmatrix( invert( determinant( num( at( ratcoef("),
    ],
    ..Grammar::USUAL
};

//! PARI/GP.

use super::builtin::{Builtin, Constructor, Declaration};
use super::grammar::{Grammar, Quote, Rows, ScalarSum};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "gp pari pari/gp",
    title: "PARI/GP",
    proofs: "\\\\ <%1=> Mat( mattranspose( matid( matdiagonal( deriv( <rows>+subst( <rows>+~",
    has_hash_operator: true,
    quote: Quote::Prime,
    ends_at_line_break: true,
    rows: Rows::UnlessList,
    arrow_makes_function: true,
    defines_early: false,
    declares_functions: true,
    lists_are_vectors: true,
    scalar_sum: ScalarSum::Diagonal,
    builtins: &[
        (Builtin::Constructor(Constructor::Identity), "matid("),
        (Builtin::Constructor(Constructor::Diagonal), "matdiagonal("),
        (Builtin::Declaration(Declaration::Clear), "kill("),
        (Builtin::Transpose, "mattranspose("),
        (Builtin::InertDerivative, "diff("),
        (Builtin::Derivative, "deriv("),
        (Builtin::Substitute, "subst("),
        (Builtin::Unsupported, "matrix( vector( Mod( O( if( Pol( Vec( Ser("),
    ],
    ..Grammar::USUAL
};

//! Python with SymPy.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Blocks, Grammar, Quote, Slashes};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "sympy python",
    title: "SymPy",
    proofs: "sympy symbols( Symbol( Function( Eq( Derivative( dynamicsymbols( RecurrenceOperators(",
    hints: "import+Matrix( import_ from_ def_ lambda+<:> Matrix(+// Matrix(+!:=+<method> Matrix(+!:=+Rational(",
    block_comments: &[],
    imaginary_suffixes: "j",
    quote: Quote::String,
    ends_at_line_break: true,
    blocks: Blocks::Indentation,
    commands: "assert print pass",
    slashes: Slashes::FloorQuotient,
    declares_functions: true,
    bases: "E",
    flat_list_is_row: Some(false),
    origin: Some(0),
    builtins: &[
        (
            Builtin::Arithmetic(Arithmetic::Same),
            "S( sympify( array( ratsimp( doit. simplify. expand. factor. cancel.",
        ),
        (Builtin::Arithmetic(Arithmetic::Rearranged), "apart( apart. collect."),
        (Builtin::Arithmetic(Arithmetic::Quotient), "Fraction("),
        (Builtin::Constructor(Constructor::Identity), "eye("),
        (Builtin::Constructor(Constructor::Zero), "zeros("),
        (Builtin::Constructor(Constructor::Diagonal), "diag("),
        (Builtin::Declaration(Declaration::Symbols), "symbols( Symbol( var( Dummy("),
        (Builtin::Declaration(Declaration::Functions), "Function("),
        (Builtin::Declaration(Declaration::FunctionsOfTime), "dynamicsymbols("),
        (Builtin::Declaration(Declaration::Ring), "old_poly_ring. old_frac_field."),
        (Builtin::Declaration(Declaration::StandardOperators), "RecurrenceOperators("),
        (Builtin::Declaration(Declaration::Clear), "del_"),
        (Builtin::Declaration(Declaration::Import), "from_ import_"),
        (Builtin::Transpose, "T."),
        (Builtin::Substitute, "subs."),
        (Builtin::Lambda, "Lambda("),
        (
            Builtin::Change,
            "append. extend. insert. pop. update. reverse. fill. row_swap. col_swap. row_op. col_op.",
        ),
        (Builtin::Change, "row_del. col_del. zip_row_op. copyin_matrix. remove. sort. clear."),
    ],
    ..Grammar::USUAL
};

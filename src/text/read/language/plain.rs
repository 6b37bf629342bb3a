//! What people type, and what several systems write: tables, `Matrix(…)`, `[a, b; c, d]` and equations.

use super::grammar::Grammar;
use super::own;

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "plain text",
    title: "plain text",
    hints: "Matrix( ImmutableMatrix( ImmutableDenseMatrix( MutableDenseMatrix( SparseMatrix( <rows> <a(n)=> '( <stop> \
            <a(n)>+=+<2n> <a(n)>+=+for",
    objections: ":=",
    commutes: None,
    units: "I",
    ..own::GRAMMAR
};

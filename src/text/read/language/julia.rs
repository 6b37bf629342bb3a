//! Julia, with Nemo, Oscar or Symbolics.

use super::builtin::{Builtin, Declaration};
use super::grammar::{Blocks, Grammar, Juxtaposition, Quote, Rows};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "julia nemo",
    title: "Julia",
    proofs: "using_ polynomial_ring( rational_function_field( @+variables Rational{",
    hints: "<rows>+im <rows>+<2n> <rows>+<2n>+!<a(n)=> <rows>+im+!i",
    block_comments: &[("#=", "=#")],
    quote: Quote::TransposeOrString,
    ends_at_line_break: true,
    blocks: Blocks::Words("for while if function begin let do try struct module macro", "end"),
    commands: "using import export",
    types: "const",
    juxtaposition: Juxtaposition::Coefficient,
    rows: Rows::UnlessList,
    arrow_makes_function: true,
    defines_early: false,
    declares_functions: true,
    commutes: None,
    units: "im",
    lists_are_vectors: true,
    builtins: &[
        (Builtin::Declaration(Declaration::Symbols), "@variables_ @syms_ @parameters_ @vars_"),
        (
            Builtin::Declaration(Declaration::Ring),
            "polynomial_ring( fraction_field( rational_function_field(",
        ),
        (Builtin::Declaration(Declaration::Ring), "gen( gens( QQ[ ZZ["),
        (Builtin::Declaration(Declaration::NumberField), "number_field( quadratic_field( cyclotomic_field("),
        (Builtin::Declaration(Declaration::FiniteRing), "finite_field( residue_ring("),
    ],
    ..Grammar::USUAL
};

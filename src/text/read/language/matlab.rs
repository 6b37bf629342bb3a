//! MATLAB and Octave, with their symbolic toolboxes.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Blocks, Grammar, Lookup, Quote, Rows, ScalarSum};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "matlab octave",
    title: "MATLAB",
    proofs: "syms_ sym( % <rows>+<[2i]> <@(> pkg_ clc <rows>+...",
    hints: "<rows>+<%> <rows>+<%>+; <rows>+eye( <rows>+zeros( <rows>+.* <rows>+./ <rows>+.^ <rows>+.' <rows>+disp( <rows>+clear",
    line_comments: "% ...",
    block_comments: &[("%{", "%}")],
    imaginary_suffixes: "i j",
    quote: Quote::TransposeOrString,
    ends_at_line_break: true,
    blocks: Blocks::Words(
        "for parfor while if switch try function",
        "end endfor endwhile endif endswitch endfunction end_try_catch",
    ),
    commands: "clc close format pkg hold grid figure warning load",
    rows: Rows::Always,
    powers_group_right: false,
    lookup: Lookup::Early,
    declares_functions: true,
    units: "i j",
    scalar_sum: ScalarSum::EachEntry,
    builtins: &[
        (Builtin::Arithmetic(Arithmetic::Same), "sym( simplifyFraction("),
        (Builtin::Arithmetic(Arithmetic::Complex), "complex("),
        (Builtin::Constructor(Constructor::Identity), "eye("),
        (Builtin::Constructor(Constructor::Zero), "zeros("),
        (Builtin::Constructor(Constructor::Diagonal), "diag("),
        (Builtin::Declaration(Declaration::Symbols), "syms_ syms("),
        (Builtin::Declaration(Declaration::Clear), "clear_ clearvars_"),
        (Builtin::Substitute, "subs("),
    ],
    ..Grammar::USUAL
};

//! Mathematica.

use super::builtin::{Arithmetic, Builtin, Constructor, Declaration};
use super::grammar::{Dot, Grammar, Juxtaposition, Lookup, Quote, ScalarSum, Slashes};

pub(super) const GRAMMAR: Grammar = Grammar {
    names: "mathematica wolfram mma",
    title: "Mathematica",
    proofs: "<{{> <pattern> <| /. List[ SparseArray[ Association[ MatrixForm[ Equal[ Plus[ Times[ DSolve[ RSolve[ \
             Derivative[ IdentityMatrix[ DiagonalMatrix[ ClearAll[ Clear[ Get[",
    hints: "<braces> <a[n]=> <a[n-1]> '[ \\[ (* && D[+== Sqrt[+== Subscript[+==",
    objections: "<list> <D[1](> diff( '( <stop>+!<{{> <comma>+!<{{> <a[n]=>+for \
                 <a(n)>+!<{{>+!'[+!<pattern>+!Derivative[+!D[+!<|",
    has_hash_operator: true,
    has_dollar_in_names: true,
    has_precision_marks: true,
    quote: Quote::Prime,
    ends_at_line_break: true,
    juxtaposition: Juxtaposition::Always,
    dot: Dot::MatrixProduct,
    slashes: Slashes::PostfixCall,
    assignments: "= :=",
    has_patterns: true,
    lookup: Lookup::Repeated,
    bases: "E",
    lists_are_vectors: true,
    scalar_sum: ScalarSum::EachEntry,
    one_index_is_row: true,
    builtins: &[
        (Builtin::Arithmetic(Arithmetic::Same), "ExpandAll[ Evaluate[ Identity[ Grid["),
        (Builtin::Arithmetic(Arithmetic::Rearranged), "Apart[ Collect["),
        (Builtin::Constructor(Constructor::Identity), "IdentityMatrix["),
        (Builtin::Constructor(Constructor::Diagonal), "DiagonalMatrix["),
        (Builtin::Declaration(Declaration::Clear), "Clear[ ClearAll[ Remove[ Unset["),
        (Builtin::Derivative, "D["),
        (Builtin::MatrixProduct, "Dot["),
        (Builtin::Substitute, "ReplaceAll["),
        (Builtin::Lambda, "Function["),
        (Builtin::Solver, "NDSolve[ NDSolveValue[ RecurrenceTable[ AsymptoticDSolveValue["),
        (Builtin::Change, "Set[ SetDelayed[ AppendTo[ PrependTo[ AddTo[ SubtractFrom[ TimesBy[ DivideBy["),
        (
            Builtin::Unsupported,
            "Table[ Array[ If[ Which[ Module[ Block[ With[ Do[ Map[ Apply[ Inverse[ Det[ Tr[",
        ),
        (
            Builtin::Unsupported,
            "Coefficient[ Numerator[ Denominator[ Series[ Limit[ Solve[ Get[ Import[ Length[",
        ),
        (Builtin::Unsupported, "Part[ First[ Last[ Total[ Dt[ N[ Exponent[ Residue[ ToExpression[ Slot["),
    ],
    ..Grammar::USUAL
};

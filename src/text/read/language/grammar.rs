//! What there is to say about a language. A list of words is one string, with blanks between them.

use super::builtin::Builtin;

/// What two operands mean with nothing between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Juxtaposition {
    Never,
    /// A product, also in `a(b)`.
    Always,
    /// A product where people write one by hand, as in `2n` and `(n + 1)(n + 2)`.
    ByHand,
    /// A number multiplies what follows it at once, and more tightly than `*`.
    Coefficient,
}

/// What `'` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quote {
    /// A derivative after an operand, and nothing before one.
    Prime,
    String,
    PrimeOrString,
    TransposeOrString,
}

/// What `.` is between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dot {
    Method,
    /// The product of matrices, where `*` and `^` act on each entry.
    MatrixProduct,
    Times,
}

/// What `//` is inside a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slashes {
    ExactQuotient,
    FloorQuotient,
    PostfixCall,
}

/// What parts the cells and the rows in square brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rows {
    /// Square brackets hold only lists.
    Never,
    /// Semicolons or blanks, if there are any. With commas alone it is a list.
    UnlessList,
    /// Commas and blanks part cells, and semicolons and line breaks part rows.
    Always,
}

/// What a matrix plus a scalar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScalarSum {
    Refused,
    Diagonal,
    EachEntry,
}

/// When the names in a definition are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    /// When it is made.
    Early,
    /// For a function, when it is called.
    Late,
    /// The same, and first among the arguments of the calls in progress.
    Dynamic,
    /// Whenever it is used, even for a name that had no value when a scalar was defined.
    Repeated,
}

/// How the statements of a loop, a condition or a procedure are held together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blocks {
    Brackets,
    Indentation,
    /// The words that open a block, and those that close one.
    Words(&'static str, &'static str),
}

#[derive(Debug)]
pub(crate) struct Grammar {
    /// Its name for `--from`, and other names that are taken for it.
    pub names: &'static str,
    pub title: &'static str,

    /// Signs that no other language has. `evidence.rs` says what a sign is.
    pub proofs: &'static str,
    /// Signs that it shares with a few others.
    pub hints: &'static str,
    /// Signs that rule it out.
    pub objections: &'static str,

    /// What starts a comment to the end of the line, beside those that all languages may have.
    pub line_comments: &'static str,
    pub block_comments: &'static [(&'static str, &'static str)],
    /// Whether `#` inside a line can be code.
    pub has_hash_operator: bool,
    pub has_dollar_in_names: bool,
    /// Whether numbers look like ``1.5`20*^-3``, and not like `1.5e-3`.
    pub has_precision_marks: bool,
    /// The letters that make a number imaginary, as in `2i`.
    pub imaginary_suffixes: &'static str,
    pub quote: Quote,
    /// The characters that end a statement.
    pub terminators: &'static str,
    /// Whether the end of a line does too, so that to read on is a guess.
    pub ends_at_line_break: bool,
    /// Whether sentences may stand around a formula.
    pub has_prose: bool,
    pub blocks: Blocks,
    /// The words that start a statement which runs to the end of its line and defines nothing.
    pub commands: &'static str,
    /// The types that may stand before a name that is defined.
    pub types: &'static str,

    pub juxtaposition: Juxtaposition,
    pub dot: Dot,
    pub slashes: Slashes,
    pub rows: Rows,
    /// Whether `a^b^c` is a^(b^c). Otherwise it is refused.
    pub powers_group_right: bool,
    /// Whether `x -> y` is a function, and not a rule.
    pub arrow_makes_function: bool,

    /// The signs that give a name a value.
    pub assignments: &'static str,
    /// Whether `=` may also be the sign of an equation.
    pub equates_with_one_sign: bool,
    /// Whether `a := b` leaves b unevaluated until a is used, and `x_` is a function's parameter.
    pub has_patterns: bool,
    pub lookup: Lookup,
    /// Whether `f(x) = …` evaluates its right side at once.
    pub defines_early: bool,
    /// Whether a function must be declared, so that any other call is a library's.
    pub declares_functions: bool,

    /// Whether `D*t` is `t*D`; `None` if the systems that write this disagree.
    pub commutes: Option<bool>,
    /// The names of √−1.
    pub units: &'static str,
    /// The names of the base of the exponential function.
    pub bases: &'static str,
    /// Whether `Matrix([a, b])` is a row; `None` if the systems that write this disagree.
    pub flat_list_is_row: Option<bool>,
    /// Whether sums and multiples of lists are those of vectors.
    pub lists_are_vectors: bool,
    pub scalar_sum: ScalarSum,
    /// The first index; `None` if the systems that write this disagree.
    pub origin: Option<i64>,
    /// Whether one index picks a row of a matrix, and not an entry.
    pub one_index_is_row: bool,
    /// Its built-in names, which come before those in `builtin.rs`. Each ends in its opening bracket,
    /// in `.` if it is a method, or in `_` if it is a word that starts a statement.
    pub builtins: &'static [(Builtin, &'static str)],
}

impl Grammar {
    /// What most languages do. Each one's file says where it differs.
    pub const USUAL: Self = Self {
        names: "",
        title: "",
        proofs: "",
        hints: "",
        objections: "",
        line_comments: "",
        block_comments: &[("(*", "*)"), ("/*", "*/")],
        has_hash_operator: false,
        has_dollar_in_names: false,
        has_precision_marks: false,
        imaginary_suffixes: "",
        quote: Quote::PrimeOrString,
        terminators: ";",
        ends_at_line_break: false,
        has_prose: false,
        blocks: Blocks::Brackets,
        commands: "",
        types: "",
        juxtaposition: Juxtaposition::Never,
        dot: Dot::Method,
        slashes: Slashes::ExactQuotient,
        rows: Rows::Never,
        powers_group_right: true,
        arrow_makes_function: false,
        assignments: "=",
        equates_with_one_sign: false,
        has_patterns: false,
        lookup: Lookup::Late,
        defines_early: true,
        declares_functions: false,
        commutes: Some(true),
        units: "I",
        bases: "",
        flat_list_is_row: Some(true),
        lists_are_vectors: false,
        scalar_sum: ScalarSum::Refused,
        origin: Some(1),
        one_index_is_row: false,
        builtins: &[],
    };
}

/// Whether `word` is in a list of words.
pub(crate) fn lists(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|own| own == word)
}

//! What the parser finds, and hands on from the leaves up.

use super::doubts::Doubt;
use super::lexer::Lexer;
use super::names::Names;
use super::token::Token;
use crate::text::read::source::Outcome;

/// An operation between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    /// `=`, which gives a value or states an equation.
    Is,
    /// `:=`
    Define,
    /// `a: b`, in Maxima and in a dictionary.
    Colon,
    /// Mathematica's `a // f`.
    Into,
    /// Mathematica's `a /. rules`.
    Replace,
    /// Parameters and a body.
    Function,
    Rule,
    And,
    Equal,
    Range,
    /// Maple's `x$2`.
    Repeat,
    Add,
    Multiply,
    Divide,
    /// MATLAB's `.*`, `./` and `.^`.
    Entrywise(char),
    /// Julia's `//`.
    Over,
    MatrixProduct,
    /// Julia's product of a number and what follows it at once.
    Scale,
    Power,
    /// Maple's `D@@2`.
    Compose,
}

/// How tightly a sign before an operand binds.
pub(super) const NEGATION: u8 = 13;

impl Infix {
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Is | Self::Define | Self::Colon => 1,
            Self::Into => 2,
            Self::Replace => 3,
            Self::Function | Self::Rule => 4,
            Self::And => 5,
            Self::Equal => 6,
            Self::Range => 7,
            Self::Repeat => 8,
            Self::Add => 9,
            Self::Multiply | Self::Divide | Self::Entrywise('*' | '/') => 10,
            Self::Over | Self::MatrixProduct => 11,
            Self::Scale => 12,
            Self::Power | Self::Entrywise(_) | Self::Compose => 14,
        }
    }

    pub(super) fn groups_right(self) -> bool {
        matches!(self.precedence(), 1 | 4 | 14)
    }
}

/// A node of a tree, without its operands.
#[derive(Clone, Debug)]
pub(crate) enum Form<'a> {
    Number(&'a str),
    /// As it is spelled.
    Name(&'a str),
    /// A string, without its quotes.
    Text(&'a str),
    /// Arithmetic on numbers and these names, which stays text until it is evaluated.
    Run(Names),
    Infix(Infix),
    Negation,
    /// The `i` of `2i`.
    Imaginary,
    Prime,
    Transpose,
    Factorial,
    /// One operand in parentheses.
    Group,
    /// Operands in this bracket. `|` stands for an association, and `(` for a tuple.
    List(char),
    /// Maple's `<…>`, with the sign after each operand but the last.
    Angles(String),
    /// Rows whose cells may be blocks, each a list.
    Rows,
    /// Singular's two sides and entries, of which the last may be left out.
    Filled,
    /// A name, and this bracket around its arguments.
    Call(&'a str, char),
    /// The same for any other head, which is the first operand.
    Apply(char),
    /// A method or an attribute of the first operand.
    Method(&'a str),
    /// An equation that is said to hold for a few values of the variable only.
    Restricted,
}

/// Where a form stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// Its sign, its bracket, or its first character.
    pub at: usize,
    pub end: usize,
}

/// Where a sum starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub is_in_list: bool,
    /// Whether no bracket is open, so that the end of a line may end the statement.
    pub is_outermost: bool,
}

/// What takes the parser's findings: a tree, or for a run the evaluator itself.
pub(crate) trait Sink<'a> {
    /// Takes a form whose operands are the last `count` things that were taken.
    fn add(&mut self, form: Form<'a>, count: usize, place: Place) -> Outcome<()>;

    fn doubt(&mut self, doubt: Doubt, offset: usize);

    /// May take the terms that `lexer` stands before as one run, and then gives their last token.
    fn run(&mut self, _lexer: Lexer<'a>, _setting: Setting) -> Option<Token<'a>> {
        None
    }
}

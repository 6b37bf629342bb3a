//! Places where a blank or a line break is read as its system would, but may mean something else.

use super::token::{Gap, Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    /// `2 3` in Mathematica.
    NumberAfterBlank,
    /// `p(x)` in Mathematica.
    CallAsProduct,
    /// `1e-3` in Mathematica.
    LetterAfterDigits,
    /// `1/2 n`, typed by hand.
    FactorAfterDivisor,
    /// `k (n + 1)`, typed by hand.
    CallAfterBlank,
    /// `exp(f)(x)`, typed by hand.
    ArgumentAfterCall,
    /// MATLAB's `A'`.
    ConjugateTranspose,
    /// `a -b`, with a tab.
    SignAfterTab,
    /// `a -b`, with a blank.
    SignAfterBlank,
    SignStartsLine,
    /// The same, where the system itself would start another statement.
    LineGoesOn,
    /// Only blanks part the cells of a table.
    BlanksPartCells,
    /// The first row of a table holds nothing but words.
    Heading,
}

/// Whether the text after a parenthesis is one name, and the end of that parenthesis.
pub(super) fn holds_one_name(inside: &str) -> bool {
    let length = inside.bytes().take_while(u8::is_ascii_alphabetic).count();
    length > 0 && inside[length..].starts_with(')')
}

impl Doubt {
    /// For a product without `*`. `after` is the text that follows its right factor's first token.
    pub fn of_juxtaposition(left: &Token, right: &Token, after: &str) -> Option<Self> {
        let is_tight = left.end() == right.offset;
        let is_exponent = || {
            let digits = right.text.strip_prefix(['e', 'E']).map(|own| match own {
                "" => after.strip_prefix(['+', '-']).unwrap_or(""),
                own => own,
            });
            digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
        };
        match (left.kind, right.kind) {
            (_, Kind::Number) if !is_tight && !after.starts_with('^') => Some(Self::NumberAfterBlank),
            (Kind::Name, Kind::Symbol('(')) if is_tight && holds_one_name(after) => Some(Self::CallAsProduct),
            (Kind::Number, Kind::Name) if is_tight && is_exponent() => Some(Self::LetterAfterDigits),
            _ => None,
        }
    }

    /// For a minus outside all parentheses, between these texts.
    pub fn of_minus(minus: &Token, gap: &str, after: &str) -> Option<Self> {
        match minus.gap {
            Gap::Break => Some(Self::SignStartsLine),
            Gap::Blank if after.starts_with(char::is_whitespace) => None,
            Gap::Blank if gap.contains('\t') => Some(Self::SignAfterTab),
            Gap::Blank => Some(Self::SignAfterBlank),
            Gap::None => None,
        }
    }

    pub fn message(self) -> &'static str {
        match self {
            Self::NumberAfterBlank => {
                "the blank before this number is read as a product: write a comma between entries, or * for a product"
            }
            Self::CallAsProduct => {
                "a name before this bracket is read as a factor, as Mathematica does, and not as a function: \
                 write * to confirm it"
            }
            Self::LetterAfterDigits => {
                "this e is read as a name, as Mathematica does: write *^ for a power of ten, or * for a product"
            }
            Self::FactorAfterDivisor => {
                "this is read as a factor, and not as a part of the divisor before it: write * to confirm it"
            }
            Self::CallAfterBlank => {
                "the name before this bracket is read as a function: remove the blank, or write * for a product"
            }
            Self::ArgumentAfterCall => {
                "this bracket is read as a factor, and not as an argument of the call before it: write * to confirm it"
            }
            Self::ConjugateTranspose => {
                "this ' is read as a transposition that conjugates nothing: write .' to confirm it"
            }
            Self::SignAfterTab | Self::SignAfterBlank => {
                "this minus is read as a subtraction: write a comma before it if it starts another entry"
            }
            Self::BlanksPartCells => {
                "blanks are read as parting the entries: write [[a, b], [c, d]] to confirm it, or * for a product"
            }
            Self::Heading => "this line is read as a row of entries: start it with # if it is a heading",
            Self::SignStartsLine | Self::LineGoesOn => {
                "this line is read as continuing the one before: if it starts another entry or row, write the comma or the brackets"
            }
        }
    }
}

//! Tokens, and the names that they spell.

use std::borrow::Cow;

use crate::text::greek;
use crate::text::read::language::lists;
use crate::text::read::source::{Fault, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    Name,
    /// A string, with its quotes.
    Text,
    /// One character, with its look-alikes folded into it and `**` as `^`.
    Symbol(char),
    /// `:=`
    Define,
    /// `+=` and its like.
    Update,
    /// `==`
    Equal,
    /// `<=`, `>=` and `!=`.
    Compare,
    /// `->`
    Arrow,
    /// `..`
    Range,
    /// `//`
    Slashes,
    /// `&&`
    And,
    /// `/.`
    Replace,
    /// `@@`
    Compose,
    /// `.*`, `./`, `.^` or `.'`.
    Dotted(char),
    /// Any other sign of several characters.
    Other,
    Invalid(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    OpenComment,
    OpenString,
    Encoding,
    Escape,
    QuotedName,
    DoubleStar,
}

/// What stands before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Blank,
    Break,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub gap: Gap,
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Token<'a> {
    pub fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    pub fn is_word(&self, words: &str) -> bool {
        self.kind == Kind::Name && lists(words, self.text)
    }

    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    pub fn is_integer(&self) -> bool {
        self.kind == Kind::Number && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn opens(&self) -> bool {
        matches!(self.kind, Kind::Symbol('(' | '[' | '{'))
    }

    pub fn closes(&self) -> bool {
        matches!(self.kind, Kind::Symbol(')' | ']' | '}'))
    }

    pub fn ends_operand(&self) -> bool {
        self.closes()
            || matches!(
                self.kind,
                Kind::Number | Kind::Name | Kind::Text | Kind::Symbol('\'' | '!') | Kind::Dotted('\'')
            )
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let shown = excerpt(self.text);
        let message = match self.kind {
            Kind::Invalid(Flaw::OpenComment) => "this comment is never closed".to_string(),
            Kind::Invalid(Flaw::OpenString) => "this string is never closed".to_string(),
            Kind::Invalid(Flaw::Encoding) => "this is not valid UTF-8 or UTF-16: save the file as UTF-8".to_string(),
            Kind::Invalid(Flaw::Escape) => format!("{shown} is not a letter that a name may hold"),
            Kind::Invalid(Flaw::QuotedName) => "a quoted name may hold letters, digits and _ only".to_string(),
            Kind::Invalid(Flaw::DoubleStar) => {
                "** is not a power in Mathematica: write ^ for a power, or * with --products ring for a product".to_string()
            }
            Kind::End => format!("expected {wanted}, found the end of the text"),
            _ => format!("expected {wanted}, found '{shown}'"),
        };
        Fault::syntax(self.offset, message)
    }

    pub fn name(&self) -> Cow<'a, str> {
        name_of(self.text)
    }
}

/// The name that a token spells, with Maple's quotes and Mathematica's escapes and default contexts resolved.
pub(crate) fn name_of(spelling: &str) -> Cow<'_, str> {
    if !spelling.bytes().any(|byte| matches!(byte, b'\\' | b'$' | b'`' | b'%')) {
        return Cow::Borrowed(spelling);
    }
    let mut rest = spelling.trim_matches('`');
    if let Some((_, name)) = CONSTANTS.iter().find(|(own, _)| *own == rest) {
        return Cow::Borrowed(name);
    }
    if rest == "@@" || rest == "$" {
        return Cow::Borrowed(rest);
    }
    rest = ["Global`", "System`"].iter().find_map(|context| rest.strip_prefix(context)).unwrap_or(rest);
    let mut name = String::new();
    while let Some((letter, length)) =
        name_letter(rest, true).or(rest.starts_with('`').then(|| ("`".into(), 1)))
    {
        name.push_str(&letter);
        rest = &rest[length..];
    }
    Cow::Owned(name)
}

/// Names that Maxima and Mathematica spell with other characters than letters.
pub(super) const CONSTANTS: [(&str, &str); 8] = [
    ("%i", "%i"),
    ("%e", "E"),
    ("%pi", "Pi"),
    ("\\[ImaginaryI]", "I"),
    ("\\[ExponentialE]", "E"),
    ("$Failed", "$Failed"),
    ("$Aborted", "$Aborted"),
    ("$Canceled", "$Canceled"),
];

/// What the start of `text` adds to a name, and its length.
pub(super) fn name_letter(text: &str, takes_dollar: bool) -> Option<(Cow<'_, str>, usize)> {
    if let Some(rest) = text.strip_prefix("\\[") {
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_styled = ["Script", "Gothic", "DoubleStruck", "Formal"].iter().any(|s| word.starts_with(s));
        let letter = greek::from_mathematica(word).map(|letter| Cow::Owned(letter.to_string()));
        let letter = letter.or(is_styled.then_some(Cow::Borrowed(word)))?;
        return rest[word.len()..].starts_with(']').then_some((letter, word.len() + 3));
    }
    if let Some(rest) = text.strip_prefix("\\:") {
        let letter = char::from_u32(u32::from_str_radix(rest.get(..4)?, 16).ok()?)?;
        return letter.is_alphabetic().then(|| (Cow::Owned(letter.to_string()), 6));
    }
    match text.chars().next()? {
        '$' => takes_dollar.then_some((Cow::Borrowed("_"), 1)),
        c if c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '∂' => {
            Some((Cow::Borrowed(&text[..c.len_utf8()]), c.len_utf8()))
        }
        _ => None,
    }
}

//! The words that people write around a recurrence: a heading, a range of validity, and a remark.

use super::lexer::{Lexer, first_line};
use super::token::{Kind, Token};
use crate::text::read::language::lists;
use crate::text::read::source::{Fault, Outcome};

/// They join the clauses of a sentence.
pub(super) const JOINING_WORDS: &str = "for For if If when with With where and all any every starting given initial \
    values conditions then Then thereafter integer integers";
/// They may stand before a formula with no colon.
const HEADING_WORDS: &str = "Recurrence Conjecture Empirical D-finite with recurrence";
/// After one of these a formula holds only in some cases, or only modulo a number.
const RESTRICTING_WORDS: &str =
    "even odd mod modulo prime otherwise else unless except divisible divides multiple not";

/// The length of the words, such as `D-finite with recurrence:`, that start `text` and introduce a formula.
pub(super) fn heading_length(text: &str) -> usize {
    let words = text.find(|c: char| !c.is_alphabetic() && !" -,".contains(c)).unwrap_or(text.len());
    if text[words..].starts_with(':')
        && !text[words..].starts_with(":=")
        && text[..words].trim().contains(' ')
    {
        return words + 1;
    }
    let is_heading = |word: &&str| word.ends_with(' ') && lists(HEADING_WORDS, word.trim_end());
    text.split_inclusive(' ').take_while(is_heading).map(str::len).sum()
}

/// What a clause such as `n >= 2` says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Validity {
    /// The formula holds from some point on.
    Eventually,
    /// It holds for a few values only.
    Initially,
}

fn is_comparison(token: &Token) -> bool {
    matches!(token.kind, Kind::Compare | Kind::Symbol('<' | '>'))
}

/// Passes a clause that bounds the variable, if one comes next. `n = 1, 2, …` is one only `after_word`.
pub(super) fn validity(lexer: &mut Lexer, after_word: bool) -> Option<Validity> {
    let mut ahead = *lexer;
    let (mut left, mut sign) = (ahead.token(), ahead.token());
    if left.kind == Kind::Name && sign.is('=') && after_word && ahead.peek().is_integer() {
        let length = ahead
            .rest()
            .find(|c: char| !c.is_ascii_digit() && !" ,.…".contains(c))
            .unwrap_or(ahead.rest().len());
        let values = ahead.rest()[..length].trim_end_matches([' ', ',']);
        let is_open = values.ends_with("..") || values.ends_with('…');
        let is_list = lexer.grammar.has_prose
            && !ahead.rest()[values.len()..].starts_with(|c: char| c.is_alphabetic() || "*/^".contains(c));
        let numbers: Vec<i64> =
            values.split([',', '.', '…']).filter_map(|own| own.trim().parse().ok()).collect();
        if !is_list || is_open && numbers.windows(2).any(|pair| pair[1].checked_sub(pair[0]) != Some(1)) {
            return None;
        }
        *lexer = ahead.at(ahead.position() + values.len());
        return Some(if is_open { Validity::Eventually } else { Validity::Initially });
    }
    let mut found = None;
    while matches!(left.kind, Kind::Name | Kind::Number) && is_comparison(&sign) {
        ahead.take('-');
        let right = ahead.token();
        if !matches!(right.kind, Kind::Name | Kind::Number) {
            return None;
        }
        let is_less = sign.text.starts_with(['<', '≤']);
        let is_lower_bound = sign.text == "!=" || is_less == (left.kind == Kind::Number);
        found = Some(if is_lower_bound && found != Some(Validity::Initially) {
            Validity::Eventually
        } else {
            Validity::Initially
        });
        *lexer = ahead;
        (left, sign) = (right, ahead.token());
    }
    found
}

/// The end of the remark that `lexer` stands before, which is that of its line.
pub(super) fn remark_end(lexer: &Lexer) -> Outcome<usize> {
    let remark = first_line(lexer.rest());
    let mut words = remark.split(|c: char| !c.is_alphabetic());
    if let Some(word) = words.find(|word| lists(RESTRICTING_WORDS, word)) {
        let message = format!(
            "the word '{word}' restricts the formula before it, but an equation must hold for all large values"
        );
        return Err(Fault::syntax(lexer.position(), message));
    }
    if remark.contains('=') {
        let message =
            "this remark holds a formula that is not understood: remove it, or give it a line of its own";
        return Err(Fault::syntax(lexer.position(), message));
    }
    Ok(lexer.position() + remark.len())
}

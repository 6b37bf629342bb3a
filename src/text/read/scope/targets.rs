//! The names that a statement may give values to, found from its tokens alone, so that this holds for any code.

use crate::text::read::language::{Blocks, Builtin, Language, lists};
use crate::text::read::syntax::{Gap, Kind, Lexer, Token, whole_name};

/// The words after which a procedure's own assignments follow.
const PROCEDURE_WORDS: &str = "def class proc procedure function func module";

/// An open bracket.
#[derive(Default)]
struct Level {
    /// The names that the left side in hand starts with, as `A` does in `A[1, 2]`, and both do in `a, b`.
    heads: Vec<String>,
    is_call: bool,
    /// Whether it holds the arguments of a call that changes them.
    is_change: bool,
}

pub(super) fn is_assignment(token: &Token, lexer: &Lexer) -> bool {
    token.kind == Kind::Update
        || token.kind != Kind::Text && lists(lexer.grammar.assignments, token.text)
        || token.kind == Kind::Define
}

/// The name that a statement starts by assigning to, and the token after the sign.
pub(super) fn leading_target<'a>(mut lexer: Lexer<'a>) -> Option<(String, Token<'a>)> {
    let mut first = lexer.token();
    if first.is_word(lexer.grammar.types) {
        first = lexer.token();
    }
    let name = whole_name(&first, &mut lexer);
    let sign = lexer.token();
    (first.kind == Kind::Name && sign.kind != Kind::Update && (is_assignment(&sign, &lexer) || sign.is('=')))
        .then(|| (name, lexer.token()))
}

/// The names that the text of `lexer` may assign to or change.
pub(super) fn targets(mut lexer: Lexer, language: Language) -> Vec<String> {
    let reaches_out = lexer.tokens().any(|token| token.is_word("global nonlocal"));
    let is_in_place = lexer.tokens().any(|token| token.is_word("inplace"));
    // In a call, Python's and Julia's = names an argument.
    let has_keywords = lexer.grammar.blocks != Blocks::Brackets;
    let (mut found, mut outer, mut level) = (Vec::new(), Vec::<Level>::new(), Level::default());
    let mut last = Token { kind: Kind::Symbol(';'), ..lexer.peek() };
    let is_change = |name: &Token, mark| language.builtin(name.text, mark) == Some(Builtin::Change);
    loop {
        let token = lexer.token();
        match token.kind {
            Kind::End => return found,
            Kind::Name if last.is('.') => {
                found.extend(level.heads.last().filter(|_| is_change(&token, '.')).cloned())
            }
            Kind::Name
                if token.is_word(PROCEDURE_WORDS)
                    && outer.is_empty()
                    && !reaches_out
                    && !lexer.grammar.has_patterns =>
            {
                // Only its name gets a value: the first word before a parenthesis, unless it was assigned to.
                let words: Vec<Token> =
                    lexer.tokens().take(64).take_while(|own| !own.is('(') && own.gap != Gap::Break).collect();
                found.extend(
                    words.iter().rfind(|own| own.kind == Kind::Name).map(|own| own.name().into_owned()),
                );
                if (last.is(';') || is_assignment(&last, &lexer)) && found.len() < 2 {
                    return found;
                }
            }
            Kind::Name => {
                let name = token.name().into_owned();
                let is_mutable = last.is('~')
                    || last.is_word("for parfor")
                    || level.is_change && (last.opens() || last.is('\''));
                found.extend(is_mutable.then(|| name.clone()));
                if level.is_call || !last.is(',') {
                    level.heads.clear();
                }
                level.heads.push(name);
            }
            Kind::Symbol(open) if token.opens() => {
                let is_call = last.ends_operand() && token.gap != Gap::Break;
                // Julia's functions that change an argument end in !.
                let is_change =
                    is_call && (is_change(&last, open) || last.is('!') || is_in_place) || level.is_change;
                outer.push(std::mem::replace(&mut level, Level { heads: Vec::new(), is_call, is_change }));
            }
            _ if token.closes() => {
                let inner = std::mem::replace(&mut level, outer.pop().unwrap_or_default());
                if !inner.is_call {
                    level.heads = inner.heads;
                }
            }
            _ if is_assignment(&token, &lexer) => {
                let heads = std::mem::take(&mut level.heads);
                if !(has_keywords && level.is_call && token.is('=')) {
                    found.extend(heads);
                }
            }
            Kind::Symbol(',' | '.' | '~' | '!') => {}
            _ => level.heads.clear(),
        }
        last = token;
    }
}

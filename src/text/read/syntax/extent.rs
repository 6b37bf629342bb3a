//! Where a statement ends that is not parsed. This must hold for any code, so it looks at brackets and blocks only.

use super::lexer::Lexer;
use super::token::{Gap, Kind, Token};
use crate::text::read::language::Blocks;

/// The words that start a loop, a condition or a procedure in one language or another.
const BLOCK_STARTS: &str = "for parfor while if else elif do def class proc function procedure try except finally \
    switch case repeat begin let";

/// Whether `first`, which `after` follows, starts a block.
pub(super) fn starts_block(first: &Token, after: &Lexer) -> bool {
    let is_python = after.grammar.blocks == Blocks::Indentation;
    let is_keyword = first.is_word(BLOCK_STARTS) && !(is_python && first.text == "function")
        || is_python && first.text == "with";
    is_keyword && !after.grammar.has_prose && !matches!(after.peek().kind, Kind::Define | Kind::Symbol('='))
}

pub(super) fn is_terminator(token: &Token, lexer: &Lexer) -> bool {
    matches!(token.kind, Kind::Symbol(symbol) if lexer.grammar.terminators.contains(symbol))
}

fn is_operation(token: &Token) -> bool {
    matches!(
        token.kind,
        Kind::Symbol('+' | '-' | '*' | '/' | '^' | '=' | ',')
            | Kind::Define
            | Kind::Equal
            | Kind::And
            | Kind::Arrow
    )
}

/// The end of the statement that `lexer` stands before, and whether all its brackets are closed.
pub(super) fn extent(mut lexer: Lexer) -> (usize, bool) {
    let mut last = lexer.token();
    let is_indented = lexer.grammar.blocks == Blocks::Indentation && starts_block(&last, &lexer);
    let (openers, closers) = if let Blocks::Words(openers, closers) = lexer.grammar.blocks {
        (openers, closers)
    } else {
        ("", "")
    };
    let (mut depth, mut blocks) = (usize::from(last.opens()), usize::from(last.is_word(openers)));
    // Maple's angle brackets may hold semicolons.
    let mut angles = 0usize;
    loop {
        let token = lexer.token();
        let is_package = token.is(':') && lexer.rest().starts_with('-');
        let ends = match token.kind {
            Kind::End => return (last.end(), depth == 0 && !matches!(last.kind, Kind::Invalid(_))),
            _ if depth > 0 || blocks > 0 => false,
            _ if is_indented => {
                token.gap == Gap::Break && lexer.slice(0..token.offset).ends_with(['\n', '\r'])
            }
            _ if is_terminator(&token, &lexer) => !is_package && angles == 0,
            // Python's `import *` is complete.
            _ if last.is('*') && lexer.slice(0..last.offset).ends_with("import ") => token.gap == Gap::Break,
            _ => token.gap == Gap::Break && !is_operation(&last) && (!is_operation(&token) || token.is('-')),
        };
        if ends {
            return (last.end(), true);
        }
        if depth == 0 && token.is_word(closers) {
            blocks = blocks.saturating_sub(1);
        } else if depth == 0 && token.is_word(openers) && !(last.is_word(closers) && token.gap != Gap::Break)
        {
            blocks += 1;
        }
        let opens_angle = token.is('<') && (angles > 0 || last.kind == Kind::Define);
        angles = (angles + usize::from(opens_angle)).saturating_sub(usize::from(token.is('>')));
        depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
        last = token;
    }
}

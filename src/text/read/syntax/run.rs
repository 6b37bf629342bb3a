//! Finds runs: sums that hold only numbers, names and arithmetic. They are most of a long file, and get no tree.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use super::form::Setting;
use super::lexer::{Lexer, first_line};
use super::names::{Names, indexed, indices};
use super::token::{Gap, Kind, Token};
use crate::control::Charge;
use crate::text::functions;
use crate::text::read::language::{Arithmetic, Builtin, Juxtaposition, Language, Slashes};

/// Outside a list, shorter sums get a tree, in which the arguments of calls can be seen.
const SHORTEST: usize = 200;
/// What is no run is scanned again from this many of the brackets in it, which keeps the time linear.
const MOST_RETRIES: usize = 6;

pub(super) struct Scanner<'a> {
    language: Language,
    most_names: usize,
    /// The names of the run in hand, sorted.
    seen: Vec<Cow<'a, str>>,
    /// The sets of names so far, so that runs share them.
    sets: HashMap<Vec<Cow<'a, str>>, Names>,
    /// Where the last scan that found no run stopped, and how many more may stop there.
    obstacle: (usize, usize),
    charge: Charge,
}

/// Whether the line that `minus` starts is another equation than the one before it.
pub(super) fn starts_next_equation(lexer: &Lexer, minus: &Token, last: &Token) -> bool {
    let is_equation = |line: &str| line.split('#').next().is_some_and(|code| code.contains('='));
    let before = || lexer.slice(0..last.end()).rsplit(['\n', '\r']).next().unwrap_or("");
    minus.is('-') && is_equation(first_line(lexer.at(minus.offset).rest())) && is_equation(before())
}

/// Whether `token` cannot go on with a sum.
fn ends_sum(token: &Token) -> bool {
    token.closes()
        || matches!(token.kind, Kind::End | Kind::Equal | Kind::Symbol(',' | ';' | ':' | '=' | '|' | '>'))
}

/// Passes an exponent such as `2`, `-2` or `(-2)`, and gives its last token.
fn integer_exponent<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    let mut token = lexer.token();
    let is_enclosed = token.is('(');
    if is_enclosed {
        token = lexer.token();
    }
    if token.is('-') {
        token = lexer.token();
    }
    token.is_integer().then_some(())?;
    if is_enclosed { Some(lexer.token()).filter(|close| close.is(')')) } else { Some(token) }
}

impl<'a> Scanner<'a> {
    pub fn new(language: Language, most_names: usize) -> Self {
        Self {
            language,
            most_names,
            seen: Vec::new(),
            sets: HashMap::new(),
            obstacle: (0, 0),
            charge: Charge::default(),
        }
    }

    /// The last token and the names of the longest run that `lexer` stands before, if it is worth having.
    pub fn scan(&mut self, lexer: Lexer<'a>, setting: Setting) -> Option<(Token<'a>, Names)> {
        let start = lexer.position();
        if start < self.obstacle.0 && self.obstacle.1 == 0 {
            return None;
        }
        self.seen.clear();
        let (found, stop) = self.terms(lexer, setting);
        let Some((last, name_count)) = found else {
            self.obstacle = (
                stop,
                if stop == self.obstacle.0 { self.obstacle.1.saturating_sub(1) } else { MOST_RETRIES },
            );
            return None;
        };
        if last.offset == start || !setting.is_in_list && last.end() - start < SHORTEST {
            self.obstacle = self.obstacle.max((last.offset, 0));
            return None;
        }
        if name_count < self.seen.len() {
            // Some names belong to the term that ended the run.
            self.seen.clear();
            self.terms(lexer.over(start..last.end()), setting);
        }
        Some((last, self.names()))
    }

    fn names(&mut self) -> Names {
        if let Some(names) = self.sets.get(&self.seen) {
            return names.clone();
        }
        let names = Names::new(self.seen.iter().map(|name| Arc::from(&**name)));
        self.charge.grow(128 * (1 + names.len()));
        self.sets.insert(self.seen.clone(), names.clone());
        names
    }

    /// The last token of the whole terms that are plain, with the count of their names; and where the scan stopped.
    fn terms(&mut self, mut lexer: Lexer<'a>, setting: Setting) -> (Option<(Token<'a>, usize)>, usize) {
        let grammar = lexer.grammar;
        let (mut found, mut depth, mut is_power) = (None, 0usize, false);
        // The token before, if it ends an operand.
        let mut last: Option<Token> = None;
        loop {
            let token = lexer.token();
            if let Some(last) = last.as_ref().filter(|_| depth == 0) {
                let is_sign = token.is('+') || token.is('-');
                let ends_line = setting.is_outermost && token.gap == Gap::Break;
                if is_sign
                    || ends_sum(&token)
                    || ends_line && (token.kind == Kind::Name || token.kind == Kind::Number)
                {
                    found = Some((*last, self.seen.len()));
                    if !is_sign
                        || ends_line
                            && (grammar.ends_at_line_break || starts_next_equation(&lexer, &token, last))
                    {
                        return (found, token.offset);
                    }
                } else if ends_line {
                    return (found, token.offset);
                }
            }
            let may_start = last.is_none() || grammar.juxtaposition == Juxtaposition::Always;
            let next = match token.kind {
                Kind::Number if may_start => Some(Some(token)),
                Kind::Name if may_start => self.name(token, &mut lexer).map(Some),
                Kind::Symbol('+' | '-' | '*' | '/') => Some(None),
                Kind::Slashes if grammar.slashes == Slashes::ExactQuotient => Some(None),
                Kind::Symbol('^') if !is_power => integer_exponent(&mut lexer).map(Some),
                Kind::Symbol('(') if may_start => {
                    depth += 1;
                    Some(None)
                }
                Kind::Symbol(')') if depth > 0 => {
                    depth -= 1;
                    Some(Some(token))
                }
                _ => None,
            };
            let Some(next) = next else { return (found, token.offset) };
            (last, is_power) = (next, token.is('^'));
        }
    }

    /// Records the name that `token` starts, or passes a call such as `Sqrt[2]`, and gives the last token.
    fn name(&mut self, token: Token<'a>, lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
        let mut name = token.name();
        if let Some(&open @ (b'(' | b'[')) = lexer.rest().as_bytes().first() {
            match self.language.builtin(token.text, char::from(open)) {
                Some(Builtin::Arithmetic(
                    Arithmetic::SquareRoot | Arithmetic::SageRoot | Arithmetic::Quotient | Arithmetic::Same,
                )) => return self.integer_arguments(token, lexer),
                None if open == b'[' && !functions::is_built_in(token.text, true) && token.text != "D" => {
                    name = Cow::Owned(indexed(&name, &indices(lexer, false)?));
                }
                _ => return None,
            }
        }
        self.record(name)?;
        let end = lexer.position();
        let is_indexed = end > token.end();
        Some(if is_indexed { lexer.at(end - 1).peek() } else { token })
    }

    fn integer_arguments(&mut self, head: Token<'a>, lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
        lexer.token();
        loop {
            lexer.take('-');
            lexer.token().is_integer().then_some(())?;
            let next = lexer.token();
            if next.closes() {
                // The head counts as a name only so that a definition of it is noticed.
                return self.record(Cow::Borrowed(lexer.slice(head.offset..head.end() + 1))).map(|()| next);
            }
            next.is(',').then_some(())?;
        }
    }

    fn record(&mut self, name: Cow<'a, str>) -> Option<()> {
        if let Err(place) = self.seen.binary_search(&name) {
            (self.seen.len() <= self.most_names).then_some(())?;
            self.seen.insert(place, name);
        }
        Some(())
    }
}

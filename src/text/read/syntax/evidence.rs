//! Which language a text is in.
//!
//! A language lists its signs. A sign is a token such as `:=` or `restart`; a name with the bracket after it,
//! such as `with(`; a word that starts a statement, such as `syms_`; or one of the shapes in angle brackets
//! that [`Survey`] finds. `a+b` needs both signs, and `!a` needs a sign to be absent.

use std::borrow::Cow;
use std::collections::HashSet;

use super::lexer::{Lexer, ends_sentence};
use super::parser::holds_name;
use super::token::{Gap, Kind, Token};
use crate::text::functions;
use crate::text::read::language::{FOREIGN, Grammar, Language, Quote};
use crate::text::read::source::{Fault, Outcome};

/// Of a long text, only this much of its start and a quarter as much of its end are looked at.
const WINDOW: usize = 128 << 10;
/// A proof outweighs any number of hints.
const PROOF: usize = 100;

/// It takes the comments of most languages, and no prime for a string.
static NEUTRAL: Grammar = Grammar { quote: Quote::Prime, ..Grammar::USUAL };

/// The signs of a text.
#[derive(Default)]
pub(crate) struct Signs<'a>(HashSet<Cow<'a, str>>);

/// An open bracket.
struct Bracket<'a> {
    symbol: char,
    /// The name before it, if it holds arguments.
    head: Option<&'a str>,
    has_name: bool,
    has_sign: bool,
    has_comma: bool,
    has_blank: bool,
}

struct Survey<'a, 'b> {
    lexer: Lexer<'a>,
    signs: &'b mut Signs<'a>,
    open: Vec<Bracket<'a>>,
    /// The two tokens before the one in hand, and the one that starts the statement.
    last: Token<'a>,
    before_last: Token<'a>,
    first: Token<'a>,
}

impl<'a> Signs<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut signs = Self::default();
        let boundary =
            |from: usize| (from..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let (head, tail) = (boundary(WINDOW), boundary(text.len().saturating_sub(WINDOW / 4)));
        if tail <= head {
            Survey::new(text, &mut signs).run();
            return signs;
        }
        Survey::new(&text[..head], &mut signs).run();
        // The end starts inside brackets that are not known, so shapes there say little.
        let mut more = Self::default();
        Survey::new(&text[tail..], &mut more).run();
        signs.0.remove("<stop>");
        let is_sure =
            |sign: &Cow<str>| !sign.starts_with('<') || ["<colon>", "<dollar>", "<a[n]=>"].contains(&&**sign);
        signs.0.extend(more.0.into_iter().filter(is_sure));
        signs
    }

    /// How many of the signs in a list the text has.
    pub fn count(&self, list: &str) -> usize {
        let has = |sign: &str| match sign.strip_prefix('!') {
            Some(absent) => !self.0.contains(absent),
            None => self.0.contains(sign),
        };
        list.split_ascii_whitespace().filter(|signs| signs.split('+').all(has)).count()
    }

    /// The language that fits best.
    pub fn language(&self) -> Outcome<Language> {
        let score = |language: &Language| match language.grammar() {
            grammar if self.count(grammar.objections) > 0 => 0,
            grammar => PROOF * self.count(grammar.proofs) + self.count(grammar.hints),
        };
        let best = Language::all().rev().max_by_key(score).unwrap_or(Language::OWN);
        let rival = FOREIGN.iter().map(|&(title, proofs)| (PROOF * self.count(proofs), title)).max();
        match rival {
            Some((proofs, title)) if proofs > 0 && proofs + PROOF > score(&best) => {
                Err(Fault::unplaced(format!(
                    "this looks like {title}, which oreform does not read: save the problem as [[a, b], [c, d]] or as \
                 plain equations, or name its language with --from"
                )))
            }
            _ => Ok(best),
        }
    }
}

impl<'a, 'b> Survey<'a, 'b> {
    fn new(text: &'a str, signs: &'b mut Signs<'a>) -> Self {
        let start = Token { kind: Kind::Symbol(';'), gap: Gap::Break, text: "", offset: 0 };
        Self {
            lexer: Lexer::new(text, &NEUTRAL),
            signs,
            open: Vec::new(),
            last: start,
            before_last: start,
            first: start,
        }
    }

    fn note(&mut self, sign: impl Into<Cow<'a, str>>) {
        self.signs.0.insert(sign.into());
    }

    fn note_if(&mut self, holds: bool, sign: &'a str) {
        if holds {
            self.note(sign);
        }
    }

    fn run(&mut self) {
        loop {
            let mut ahead = self.lexer;
            while let Some(comment) = ahead.comment() {
                self.note(comment.opener);
            }
            let token = self.lexer.token();
            let starts_statement =
                self.open.is_empty() && (token.gap == Gap::Break || self.last.is(';') || self.last.is('$'));
            if starts_statement {
                self.first = token;
            }
            match token.kind {
                Kind::End => return,
                Kind::Name => self.name(&token, starts_statement),
                Kind::Number => self.number(&token),
                Kind::Text => self.note("<string>"),
                _ if token.opens() => self.opening(&token),
                _ if token.closes() => self.closing(&token, starts_statement),
                _ if self.pass_comment(&token, starts_statement) => continue,
                _ => self.symbol(&token, starts_statement),
            }
            let starts_operand = matches!(token.kind, Kind::Name | Kind::Number);
            if let Some(bracket) = self.open.last_mut().filter(|_| !token.opens()) {
                let is_signed = token.is('-') && !self.lexer.rest().starts_with(' ');
                bracket.has_blank |= token.gap != Gap::None
                    && self.last.ends_operand()
                    && (starts_operand || is_signed && token.gap == Gap::Break);
                bracket.has_name |= token.kind == Kind::Name;
                bracket.has_sign |= (token.is('+') || token.is('-')) && self.last.ends_operand();
                bracket.has_comma |= token.is(',');
            }
            self.before_last = std::mem::replace(&mut self.last, token);
        }
    }

    /// Passes a comment of MATLAB, Macaulay2 or Singular, which the lexer does not know.
    fn pass_comment(&mut self, token: &Token<'a>, starts_statement: bool) -> bool {
        let (rest, is_apart) = (self.lexer.rest(), starts_statement || token.gap != Gap::None);
        let sign = match token.kind {
            Kind::Symbol('%') if is_apart && !rest.starts_with(|c: char| c.is_ascii_digit()) => {
                let is_sure =
                    starts_statement && !rest.starts_with([';', ':', '/']) && !rest.starts_with(" /");
                if is_sure { "%" } else { "<%>" }
            }
            Kind::Symbol('-') if rest.starts_with("- ") && is_apart => "--",
            Kind::Slashes if starts_statement => "//",
            _ => return false,
        };
        self.note(sign);
        self.lexer = self.lexer.at(token.end() + super::lexer::first_line(rest).len());
        true
    }

    fn name(&mut self, name: &Token<'a>, starts_statement: bool) {
        let (next, rest) = (self.lexer.peek(), self.lexer.rest());
        self.note(name.text);
        self.note_if(name.text.contains("\\["), "\\[");
        if next.opens() && (next.gap == Gap::None || name.text == "matrix") {
            self.note(format!("{}{}", name.text, next.text));
        }
        if starts_statement
            && next.gap == Gap::Blank
            && matches!(next.kind, Kind::Name | Kind::Text | Kind::Symbol('\''))
        {
            self.note(format!("{}_", name.text));
        }
        let is_heading = name.text.len() > 7 && name.text.starts_with(char::is_uppercase);
        let is_labelled = next.is(':')
            && self.lexer.at(next.end()).peek().gap != Gap::Break
            && !rest.starts_with(":-")
            && rest.trim() != ":";
        self.note_if(starts_statement && is_labelled && !is_heading, "<name:>");
        let in_square_call =
            self.open.last().is_some_and(|bracket| bracket.symbol == '[' && bracket.head.is_some());
        self.note_if(
            in_square_call
                && name.text.len() > 1
                && (name.text.ends_with('_') || name.text.ends_with("_Integer")),
            "<pattern>",
        );
        if starts_statement && rest.starts_with('<') {
            let after = rest.split_once('>').map_or("", |(_, after)| after);
            self.note_if(after.trim_start().starts_with(":="), "<R<x>:=>");
        }
        if self.last.offset + 1 == name.offset
            && (self.last.is('\\') || self.last.is('\'') && !self.before_last.ends_operand())
        {
            self.note(self.lexer.slice(self.last.offset..name.end()));
        }
    }

    fn number(&mut self, number: &Token<'a>) {
        let next = self.lexer.peek();
        let is_tight = next.gap == Gap::None;
        let in_rows = self.open.iter().take(8).any(|bracket| bracket.symbol == '[' && bracket.head.is_none());
        self.note_if(is_tight && next.is_word("i j") && in_rows, "<[2i]>");
        self.note_if(is_tight && (next.kind == Kind::Name || next.is('(')), "<2n>");
        self.note_if(
            number.text.ends_with('.') && self.open.is_empty() && ends_sentence(self.lexer.rest()),
            "<stop>",
        );
    }

    fn opening(&mut self, token: &Token<'a>) {
        let Kind::Symbol(symbol) = token.kind else { return };
        let is_call = self.last.ends_operand() && self.last.kind != Kind::Number && token.gap != Gap::Break;
        let head = is_call.then_some(if self.last.kind == Kind::Name { self.last.text } else { "" });
        let is_part = self.last.is('[') && self.open.last().is_some_and(|outer| outer.head.is_some());
        self.note_if(symbol == '[' && !is_call && !is_part, "<list>");
        self.note_if(symbol == '[' && self.last.is('\''), "'[");
        self.note_if(symbol == '(' && self.last.is('\'') && self.before_last.ends_operand(), "'(");
        self.note_if(symbol == '(' && self.last.is('@'), "<@(>");
        if symbol == '{' {
            let is_argument =
                self.open.iter().take(8).any(|outer| outer.head.is_some() && outer.symbol != '[');
            let next = self.lexer.peek();
            self.note_if(self.last.is('{'), if is_argument { "<({{>" } else { "<{{>" });
            self.note_if(!is_argument && !is_call && !next.is('}'), "<braces>");
        }
        let outer = self.open.last().and_then(|outer| outer.head);
        self.note_if(
            symbol == '['
                && outer == Some("matrix")
                && self.last.is(',')
                && self.before_last.is(']')
                && self.signs.0.contains("<matrix([>"),
            "<matrix([],[])>",
        );
        self.note_if(symbol == '[' && outer == Some("matrix") && self.last.is('('), "<matrix([>");
        let is_own = head.is_some_and(|name| {
            symbol != '('
                || token.gap == Gap::None
                    && !holds_name(self.lexer, name)
                    && !functions::is_called_with_parentheses(name)
        });
        let head = head.map(|name| if is_own { name } else { "" });
        self.open.push(Bracket {
            symbol,
            head,
            has_name: false,
            has_sign: false,
            has_comma: false,
            has_blank: false,
        });
    }

    fn closing(&mut self, token: &Token<'a>, starts_statement: bool) {
        let next = self.lexer.peek();
        self.note_if(starts_statement && next.kind == Kind::Name && next.gap == Gap::None, "<)command>");
        self.note_if(
            next.is('$')
                && next.gap == Gap::None
                && self.lexer.at(next.end()).rest().starts_with(char::is_uppercase),
            "<)$Type>",
        );
        let Some(bracket) = self.open.pop() else { return };
        let is_equated = matches!(next.kind, Kind::Equal | Kind::Symbol('='));
        let is_function = bracket.head.is_some_and(|name| !name.is_empty()) && bracket.has_name;
        self.note_if(bracket.head == Some("D") && !bracket.has_name && next.is('('), "<D[1](>");
        match bracket.symbol {
            '[' if bracket.head.is_none() => {
                let is_list = bracket.has_comma || self.open.last().is_some_and(|outer| outer.symbol == '[');
                self.note_if(bracket.has_blank && !is_list, "<rows>");
            }
            '[' if bracket.has_name && !(next.is('(') && next.gap == Gap::None) => {
                self.note_if(is_equated || next.kind == Kind::Arrow, "<a[n]=>");
                self.note_if(bracket.has_sign, "<a[n-1]>");
            }
            '(' if is_function => {
                self.note("<a(n)>");
                self.note_if(is_equated || self.signs.0.contains("=") && bracket.has_sign, "<a(n)=>");
                self.note_if(next.kind == Kind::Define, "<a(n):=>");
            }
            '(' => self.note_if(
                token.is(')')
                    && bracket.head.is_none()
                    && bracket.has_comma
                    && !bracket.has_name
                    && next.is('='),
                "<(1,2)=>",
            ),
            _ => {}
        }
    }

    fn symbol(&mut self, token: &Token<'a>, starts_statement: bool) {
        let (next, rest, is_outside) = (self.lexer.peek(), self.lexer.rest(), self.open.is_empty());
        let ends_line = next.gap == Gap::Break || next.kind == Kind::End;
        // A % is a sign only where it starts a comment.
        self.note_if(!token.is('%'), token.text);
        match token.kind {
            Kind::Symbol(':') => {
                let is_heading = self.first.is_word("def for if elif else while try except with class")
                    || self.last.kind == Kind::Name
                        && self.last.text != "restart"
                        && !self.signs.0.contains(":=");
                let follows_value = self.last.closes()
                    || self.signs.0.contains(":=") && self.last.offset != self.first.offset;
                self.note_if(
                    is_outside
                        && !is_heading
                        && (ends_line
                            || follows_value
                                && self.first.text != "lambda"
                                && !self.signs.0.contains("lambda"))
                        && !self.signs.0.contains("<name:>"),
                    "<colon>",
                );
                self.note("<:>");
            }
            Kind::Symbol('$') => {
                self.note_if(
                    is_outside
                        && self.last.ends_operand()
                        && (ends_line || self.last.closes() || next.gap != Gap::None)
                        && !self.signs.0.contains("(*"),
                    "<dollar>",
                );
                self.note_if(
                    !is_outside && self.last.kind == Kind::Name && self.signs.count("diff( Diff(") > 0,
                    "<x$2>",
                );
            }
            Kind::Symbol(';') => {
                self.note_if(self.open.last().is_some_and(|bracket| bracket.symbol == '['), "<rows>")
            }
            Kind::Symbol('=') => {
                let is_solver =
                    |own: &Bracket| matches!(own.head, Some("dsolve" | "rsolve")) && !own.has_comma;
                self.note_if(self.open.iter().take(8).any(is_solver), "<dsolve(=>");
            }
            Kind::Symbol(',') => self.note_if(is_outside, "<comma>"),
            Kind::Symbol('.') => {
                self.note_if(
                    is_outside
                        && token.gap == Gap::None
                        && ends_sentence(rest)
                        && !self.last.is('=')
                        && !self.last.is('}'),
                    "<stop>",
                );
                self.note_if(next.kind == Kind::Name && next.gap == Gap::None, "<method>");
            }
            Kind::Symbol('<') => {
                let starts_value =
                    starts_statement || matches!(self.last.kind, Kind::Define | Kind::Symbol('='));
                let is_package = rest.starts_with('<')
                    && starts_statement
                    && !super::lexer::first_line(rest)
                        .split(';')
                        .next()
                        .unwrap_or("")
                        .contains(['>', '|', ',']);
                let is_tag = starts_statement && (rest.starts_with(['?', '!']) || rest.starts_with("math"));
                self.note_if(starts_value && !next.is('|') && !is_package && !is_tag, "<angles>");
                self.note_if(is_package && starts_statement, "Get[");
                self.note_if(is_tag, "<tag>");
            }
            Kind::Symbol('%') => self.note_if(next.is_integer(), "<%1=>"),
            Kind::Range => self.note_if(rest.starts_with('.'), "..."),
            _ => {}
        }
        for pair in ["<|", "<-", ".<", ";;"] {
            self.note_if(self.lexer.at(token.offset).rest().starts_with(pair), pair);
        }
    }
}

//! The parser of expressions, for every language. It works on explicit stacks, so no text can overflow the thread's.

mod brackets;
mod connectives;

pub(super) use brackets::holds_name;

use super::doubts::Doubt;
use super::form::{Form, Infix, NEGATION, Place, Setting, Sink};
use super::lexer::Lexer;
use super::token::{Gap, Kind, Token};
use crate::text::read::Limits;
use crate::text::read::language::{Blocks, Grammar, Juxtaposition, Language, Quote, lists};
use crate::text::read::source::{Fault, Outcome, excerpt, within};

/// The names under which Python's modules are imported.
const MODULES: &str = "sympy sp sym sy smp numpy np math";

enum Pending<'a> {
    Infix(Infix),
    Negation,
    /// A bracket, with what it will make and its operands so far.
    Open(Form<'a>, usize),
}

/// What the last operand ends in, which decides whether a parenthesis after it holds arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Value,
    /// A value, which Maple could apply to further arguments.
    Call,
    Function,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    /// It ends where its line does, if it can.
    Statement,
    /// It fills the text. The number counts the rows that it is a cell of.
    Cell(usize),
}

pub(crate) struct Parser<'a, 'b, S> {
    /// It stands after `token`.
    lexer: Lexer<'a>,
    /// The token that is next.
    token: Token<'a>,
    last: Token<'a>,
    ending: Ending,
    language: Language,
    limits: &'b Limits,
    context: Context,
    sink: &'b mut S,
    pending: Vec<(Pending<'a>, usize)>,
    /// The places in `pending` of the brackets that are open.
    open: Vec<usize>,
    /// How many of those are lists.
    list_depth: usize,
}

/// Parses all that is left to `lexer` as one expression.
pub(crate) fn parse_whole<'a>(
    lexer: Lexer<'a>,
    language: Language,
    limits: &Limits,
    sink: &mut impl Sink<'a>,
) -> Outcome<()> {
    Parser::new(lexer, language, limits, Context::Cell(0), sink).whole()
}

impl<'a, 'b, S: Sink<'a>> Parser<'a, 'b, S> {
    pub fn new(
        mut lexer: Lexer<'a>,
        language: Language,
        limits: &'b Limits,
        context: Context,
        sink: &'b mut S,
    ) -> Self {
        let token = lexer.token();
        let (pending, open) = (Vec::new(), Vec::new());
        Self {
            lexer,
            token,
            last: token,
            ending: Ending::Value,
            language,
            limits,
            context,
            sink,
            pending,
            open,
            list_depth: 0,
        }
    }

    /// Parses one expression, and gives the offset of its end.
    pub fn expression(&mut self) -> Outcome<usize> {
        loop {
            self.operand()?;
            if !self.connective()? {
                return Ok(self.last.end());
            }
        }
    }

    pub fn whole(&mut self) -> Outcome<()> {
        self.expression()?;
        match self.token.kind {
            Kind::End => Ok(()),
            Kind::Number | Kind::Name | Kind::Symbol('(') => Err(self.missing_operation()),
            _ => Err(self.token.unexpected("the end of the expression")),
        }
    }

    fn grammar(&self) -> &'static Grammar {
        self.lexer.grammar
    }

    fn advance(&mut self) -> Token<'a> {
        self.last = std::mem::replace(&mut self.token, self.lexer.token());
        self.last
    }

    /// Goes on after `last`, which lies ahead.
    fn jump(&mut self, last: Token<'a>) {
        self.lexer = self.lexer.at(last.end());
        self.token = last;
        self.advance();
    }

    fn emit(&mut self, form: Form<'a>, count: usize, at: usize) -> Outcome<()> {
        self.sink.add(form, count, Place { at, end: self.last.end() }).map_err(|fault| fault.or_at(at))
    }

    fn push(&mut self, pending: Pending<'a>, offset: usize) -> Outcome<()> {
        self.pending.push((pending, offset));
        // Each level may hold a sum, a product and a sign beside its bracket.
        let depth = self.open.len().max(self.pending.len() / 4);
        within(depth, self.limits.nesting, "nesting", "the depth of nesting")
            .map_err(|fault| fault.or_at(offset))
    }

    /// Carries out the pending operations of at least this precedence.
    fn reduce(&mut self, precedence: u8) -> Outcome<()> {
        loop {
            let (form, count, at) = match self.pending.last() {
                Some(&(Pending::Infix(infix), at)) if infix.precedence() >= precedence => {
                    (Form::Infix(infix), 2, at)
                }
                Some(&(Pending::Negation, at)) if NEGATION >= precedence => (Form::Negation, 1, at),
                _ => return Ok(()),
            };
            self.pending.pop();
            self.ending =
                if matches!(form, Form::Infix(Infix::Compose)) { Ending::Function } else { Ending::Value };
            self.emit(form, count, at)?;
        }
    }

    /// The form of the innermost bracket.
    fn bracket(&self) -> Option<&Form<'a>> {
        match &self.pending[*self.open.last()?].0 {
            Pending::Open(form, _) => Some(form),
            _ => None,
        }
    }

    /// Whether the operands here are the entries of a matrix or a list.
    fn is_in_list(&self) -> bool {
        match self.bracket() {
            Some(form) => matches!(form, Form::List(_) | Form::Angles(_)),
            None => self.context != Context::Statement,
        }
    }

    fn is_outermost(&self) -> bool {
        self.open.is_empty() && self.context == Context::Statement
    }

    /// Offers the sum that starts here to the sink as a run.
    fn take_run(&mut self) -> bool {
        let starts_sum = match self.pending.last() {
            Some((Pending::Infix(infix), _)) => infix.precedence() <= Infix::Add.precedence(),
            Some((Pending::Negation, _)) => false,
            _ => true,
        };
        if !starts_sum {
            return false;
        }
        let setting = Setting { is_in_list: self.is_in_list(), is_outermost: self.is_outermost() };
        let Some(last) = self.sink.run(self.lexer.at(self.token.offset), setting) else { return false };
        self.jump(last);
        true
    }

    /// Reads signs and opening brackets, up to the end of a leaf or of an empty bracket.
    fn operand(&mut self) -> Outcome<()> {
        self.ending = Ending::Value;
        loop {
            if self.take_run() {
                return Ok(());
            }
            let token = self.token;
            let is_complete = match token.kind {
                Kind::Number => self.number()?,
                Kind::Name => self.name()?,
                Kind::Text => {
                    self.advance();
                    self.emit(Form::Text(token.text.trim_matches(['"', '\''])), 0, token.offset)?;
                    true
                }
                Kind::Symbol('-') => {
                    self.advance();
                    self.push(Pending::Negation, token.offset)?;
                    false
                }
                Kind::Symbol('+') => {
                    self.advance();
                    false
                }
                // Maxima's and PARI/GP's quote.
                Kind::Symbol('\'') if self.grammar().quote == Quote::Prime => {
                    self.advance();
                    false
                }
                Kind::Symbol('@') if self.lexer.take('(') => self.parameters(')')?,
                Kind::Symbol('(' | '[' | '{' | '<') => self.open_list()?,
                _ => return Err(self.missing_operand()),
            };
            if is_complete {
                return Ok(());
            }
        }
    }

    fn missing_operand(&self) -> Fault {
        let starts_item = matches!(self.pending.last(), Some((Pending::Open(..), _)) | None);
        match self.token.kind {
            Kind::End | Kind::Symbol(')' | ']' | '}' | ',' | ';') if !starts_item => {
                Fault::syntax(self.token.offset, "the expression ends too early")
            }
            _ if starts_item && self.is_in_list() => self.token.unexpected("an entry"),
            _ => self.token.unexpected("a number, a name or '('"),
        }
    }

    fn missing_operation(&self) -> Fault {
        let message = if self.is_broken_number() {
            "a line ends between two numbers: join them if they are one, or add the missing comma or operation".to_string()
        } else {
            format!("a '*', another operation or a comma is missing before '{}'", excerpt(self.token.text))
        };
        Fault::syntax(self.token.offset, message)
    }

    /// Whether a long number seems to have been wrapped with no backslash.
    fn is_broken_number(&self) -> bool {
        let are_numbers = self.last.kind == Kind::Number && self.token.kind == Kind::Number;
        are_numbers && self.token.gap == Gap::Break && !self.lexer.rest().starts_with('^')
    }

    fn number(&mut self) -> Outcome<bool> {
        let number = self.advance();
        self.emit(Form::Number(number.text), 0, number.offset)?;
        if self.token.kind == Kind::Name
            && self.token.gap == Gap::None
            && self.token.is_word(self.grammar().imaginary_suffixes)
        {
            self.advance();
            self.emit(Form::Imaginary, 1, number.offset)?;
        }
        Ok(true)
    }

    /// Reads a name, or the start of its call.
    fn name(&mut self) -> Outcome<bool> {
        let name = self.advance();
        if !matches!(self.token.kind, Kind::Symbol('*' | '^' | '+' | '-' | '/' | ')' | ',')) {
            if self.pass_qualifier(&name) {
                return Ok(false);
            }
            // Julia's `Rational{Int}[a b; c d]`.
            if self.token.is('{') && self.grammar().juxtaposition == Juxtaposition::Coefficient {
                while !matches!(self.advance().kind, Kind::Symbol('}') | Kind::End) {}
            }
            match (name.text, self.grammar().blocks) {
                ("lambda", Blocks::Indentation) if self.token.kind == Kind::Name => {
                    self.lexer = self.lexer.at(self.token.offset);
                    return self.parameters(':');
                }
                (word, Blocks::Words(openers, _)) if lists(openers, word) => {
                    return Err(Fault::syntax(
                        name.offset,
                        format!("'{word}' needs an interpreter, and is not carried out"),
                    ));
                }
                _ => {}
            }
            if self.token.opens() && self.is_called(&name) {
                return self.open_call(name);
            }
        }
        self.emit(Form::Name(name.text), 0, name.offset).map(|()| true)
    }

    /// Passes what follows a module's name in `sp.Matrix` and in Maple's `LinearAlgebra:-Transpose`.
    fn pass_qualifier(&mut self, name: &Token) -> bool {
        let is_tight = self.token.gap == Gap::None;
        if is_tight
            && self.token.is(':')
            && self.lexer.rest().starts_with('-')
            && self.grammar().terminators.contains(':')
        {
            self.advance();
        } else if !(is_tight && self.token.is('.') && name.is_word(MODULES) && !self.grammar().has_patterns) {
            return false;
        }
        self.advance();
        true
    }

    /// Reads the names that the lexer stands before, up to `close`, as the parameters of a function.
    fn parameters(&mut self, close: char) -> Outcome<bool> {
        let (at, mut count) = (self.token.offset, 0);
        self.token = self.lexer.token();
        while !self.token.is(close) {
            let name = self.advance();
            if name.kind != Kind::Name {
                return Err(name.unexpected("the name of a parameter"));
            }
            self.emit(Form::Name(name.text), 0, name.offset)?;
            count += 1;
            if self.token.is(',') {
                self.advance();
            }
        }
        self.advance();
        self.emit(Form::List('('), count, at)?;
        self.push(Pending::Infix(Infix::Function), at).map(|()| false)
    }

    fn doubt(&mut self, doubt: Option<Doubt>) {
        if let Some(doubt) = doubt {
            self.sink.doubt(doubt, self.token.offset);
        }
    }
}

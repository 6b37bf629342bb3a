//! Brackets: groups, lists, rows and the arguments of calls.

use super::{Context, Ending, Parser, Pending};
use crate::text::functions;
use crate::text::read::language::{Arithmetic, Builtin, Juxtaposition, Rows, lists};
use crate::text::read::source::{Fault, Outcome};
use crate::text::read::syntax::doubts::Doubt;
use crate::text::read::syntax::form::{Form, Infix, Place, Sink};
use crate::text::read::syntax::lexer::Lexer;
use crate::text::read::syntax::rows::{Table, bracketed_rows};
use crate::text::read::syntax::token::{Gap, Kind, Token};

/// Far deeper than any list of matrices.
const DEEPEST_LIST: usize = 32;
/// Rows may hold blocks that are rows, and a table's cell may hold a list. This bounds the recursion here.
const DEEPEST_ROWS: usize = 3;
/// Calls whose value is a function.
const FUNCTIONALS: &str = "D Derivative Function function `@@`";
/// How far a parenthesis is searched for the name before it.
const LOOK_AHEAD: usize = 32;

/// Whether the parenthesis that `inside` has entered holds `name`, so that `n(n + 1)` is a product.
pub(crate) fn holds_name(inside: Lexer, name: &str) -> bool {
    let (mut depth, mut is_found) = (0, false);
    for token in inside.tokens().take(LOOK_AHEAD) {
        if is_found && !token.opens() {
            return true;
        }
        is_found = token.text == name;
        depth += i32::from(token.opens()) - i32::from(token.closes());
        if depth < 0 {
            break;
        }
    }
    false
}

fn opener(form: &Form) -> char {
    match *form {
        Form::List(bracket) | Form::Call(_, bracket) | Form::Apply(bracket) => bracket,
        Form::Angles(_) => '<',
        _ => '(',
    }
}

fn closer(form: &Form) -> char {
    match opener(form) {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}

impl<'a, S: Sink<'a>> Parser<'a, '_, S> {
    /// Whether the bracket that is next holds the arguments of `name`.
    pub(super) fn is_called(&mut self, name: &Token) -> bool {
        let Kind::Symbol(bracket) = self.token.kind else { return false };
        let builtin = self.language.builtin(name.text, bracket);
        if self.token.gap == Gap::Break && self.is_outermost() || bracket == '{' {
            return matches!(builtin, Some(Builtin::Constructor(_)));
        }
        match self.grammar().juxtaposition {
            _ if bracket == '[' => true,
            // Mathematica would read `sin(t)` as a product, which nobody means.
            Juxtaposition::Always => {
                let is_arithmetic = matches!(
                    builtin,
                    Some(Builtin::Arithmetic(
                        Arithmetic::SquareRoot | Arithmetic::Quotient | Arithmetic::OrePoly
                    ))
                );
                is_arithmetic
                    || self.token.gap == Gap::None && functions::is_called_with_parentheses(name.text)
            }
            Juxtaposition::ByHand if builtin.is_none() && functions::spellings(name.text).is_none() => {
                let is_called = !holds_name(self.lexer, name.text);
                self.doubt((is_called && self.token.gap != Gap::None).then_some(Doubt::CallAfterBlank));
                is_called
            }
            _ => true,
        }
    }

    /// Enters the bracket that is next, which will make `form` of `count` operands and those inside.
    /// Says whether it is closed at once.
    pub(super) fn enter(&mut self, form: Form<'a>, count: usize, at: usize) -> Outcome<bool> {
        self.list_depth += usize::from(matches!(form, Form::List(_) | Form::Angles(_)));
        if self.list_depth > DEEPEST_LIST {
            return Err(Fault::syntax(
                at,
                "the nesting of brackets is too deep for a matrix or a list of them",
            ));
        }
        self.advance();
        self.open.push(self.pending.len());
        self.push(Pending::Open(form, count), at)?;
        self.close(0)
    }

    pub(super) fn open_call(&mut self, name: Token<'a>) -> Outcome<bool> {
        let Kind::Symbol(bracket) = self.token.kind else { unreachable!("a bracket follows the name") };
        // Nemo's `R[a b; c d]` names the ring of its entries.
        if bracket == '[' && self.rows(true)? {
            return Ok(true);
        }
        self.enter(Form::Call(name.text, bracket), 0, name.offset)
    }

    pub(super) fn open_list(&mut self) -> Outcome<bool> {
        let at = self.token.offset;
        let token = self.token;
        let form = match token.kind {
            Kind::Symbol('(') => Form::Group,
            Kind::Symbol('<') if self.lexer.take('|') => Form::List('|'),
            Kind::Symbol('<') => Form::Angles(String::new()),
            Kind::Symbol('[') if self.rows(false)? => return Ok(true),
            Kind::Symbol('[') => Form::List('['),
            _ => Form::List('{'),
        };
        self.enter(form, 0, at)
    }

    /// Reads the square bracket that is next as rows, if it holds some.
    fn rows(&mut self, needs_semicolon: bool) -> Outcome<bool> {
        let (style, at) = (self.grammar().rows, self.token.offset);
        let depth = if let Context::Cell(depth) = self.context { depth } else { 0 };
        let is_outer = self.list_depth == 0 && self.open.len() < DEEPEST_ROWS && depth < DEEPEST_ROWS;
        if style == Rows::Never || !is_outer || needs_semicolon && style == Rows::Always {
            return Ok(false);
        }
        let Some((table, close)) = bracketed_rows(self.lexer, needs_semicolon) else { return Ok(false) };
        self.table(&table, Place { at, end: close.end() }, depth + 1)?;
        self.jump(close);
        Ok(true)
    }

    /// Parses the cells of a table.
    pub fn table(&mut self, table: &Table, place: Place, depth: usize) -> Outcome<()> {
        for row in &table.rows {
            for cell in row {
                Parser::new(
                    self.lexer.over(cell.clone()),
                    self.language,
                    self.limits,
                    Context::Cell(depth),
                    self.sink,
                )
                .whole()?;
            }
            self.sink.add(
                Form::List('['),
                row.len(),
                Place { at: row[0].start, end: row[row.len() - 1].end },
            )?;
        }
        if let Some(doubt) = table.doubt {
            self.sink.doubt(doubt, place.at);
        }
        self.sink.add(Form::Rows, table.rows.len(), place)
    }

    /// Closes the innermost bracket with `more` operands, if its closer is next.
    pub(super) fn close(&mut self, more: usize) -> Outcome<bool> {
        if !self.bracket().is_some_and(|form| self.token.is(closer(form))) {
            return Ok(false);
        }
        self.reduce(1)?;
        self.open.pop();
        let Some((Pending::Open(mut form, count), at)) = self.pending.pop() else {
            unreachable!("a bracket is open")
        };
        self.list_depth -= usize::from(matches!(form, Form::List(_) | Form::Angles(_)));
        if self.advance().is('|') && !self.advance().is('>') {
            return Err(self.last.unexpected("'>'"));
        }
        self.ending = match form {
            Form::Group if count == 0 && more == 1 => self.ending,
            Form::Group => {
                form = Form::List('(');
                Ending::Value
            }
            Form::Call(name, bracket) if bracket == '[' || lists(FUNCTIONALS, name) => Ending::Function,
            Form::Call(..) => Ending::Call,
            Form::Apply(_) => Ending::Function,
            _ => Ending::Value,
        };
        self.emit(form, count + more, at).map(|()| true)
    }

    /// Passes the separator that is next, if the innermost bracket takes it.
    pub(super) fn separate(&mut self) -> Outcome<bool> {
        let Kind::Symbol(symbol) = self.token.kind else { return Ok(false) };
        let is_angles = matches!(self.bracket(), Some(Form::Angles(_)));
        if self.open.is_empty() || !(symbol == ',' || is_angles && matches!(symbol, '|' | ';')) {
            return Ok(false);
        }
        self.reduce(1)?;
        if let Some((Pending::Open(form, count), _)) = self.pending.last_mut() {
            *count += 1;
            if let Form::Angles(separators) = form {
                separators.push(symbol);
            }
        }
        self.advance();
        Ok(true)
    }

    /// Why the token that is next does not fit in the innermost bracket.
    pub(super) fn unclosed(&self) -> Fault {
        let (Some(form), Some(&place)) = (self.bracket(), self.open.last()) else {
            return self.missing_operation();
        };
        let is_cut = self.token.closes() || matches!(self.token.kind, Kind::End | Kind::Symbol(';'));
        match form {
            _ if matches!(self.token.kind, Kind::Number | Kind::Name) || self.token.opens() => {
                self.missing_operation()
            }
            Form::Group | Form::Call(..) | Form::Apply(_) | Form::Method(_) if is_cut => {
                Fault::syntax(self.pending[place].1, format!("this '{}' is never closed", opener(form)))
            }
            _ => self.token.unexpected(&format!("',' or '{}'", closer(form))),
        }
    }

    /// The operation that the operand in hand is the right side of.
    pub(super) fn governing(&self) -> Option<Infix> {
        match self.pending.iter().rev().find(|(own, _)| !matches!(own, Pending::Negation)) {
            Some(&(Pending::Infix(infix), _)) => Some(infix),
            _ => None,
        }
    }
}

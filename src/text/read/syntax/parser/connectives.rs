//! What may follow an operand: a closing bracket, a mark such as `'`, or an operation, which may be unwritten.

use super::{Ending, Parser, Pending};
use crate::text::greek;
use crate::text::read::language::{Dot, Juxtaposition, Quote, Slashes, lists};
use crate::text::read::source::{Fault, Outcome};
use crate::text::read::syntax::doubts::{Doubt, holds_one_name};
use crate::text::read::syntax::form::{Form, Infix, Sink};
use crate::text::read::syntax::lexer::{Lexer, ends_sentence};
use crate::text::read::syntax::run::starts_next_equation;
use crate::text::read::syntax::token::{Gap, Kind, Token};

/// Words that are as short as the names of constants.
const SHORT_WORDS: &str = "if If is as or by in of to at on so it we";

/// Whether `token`, which `after` follows, is a word of a sentence, and no factor.
fn is_word(token: &Token, after: &Lexer) -> bool {
    let is_applied =
        after.rest().starts_with(['(', '[', '\'', '^', '*']) && !token.is_word("for if where with when and");
    let is_symbol =
        token.text.chars().filter(|c| c.is_alphabetic()).count() <= 2 && !lists(SHORT_WORDS, token.text);
    let is_letter = greek::from_latex(token.text).is_some() || token.text == "eps";
    token.kind == Kind::Name && !is_applied && !is_symbol && !is_letter
}

/// Whether the parenthesis that `inside` has entered holds words or a condition.
fn holds_remark(mut inside: Lexer) -> bool {
    let first = inside.token();
    is_word(&first, &inside) || matches!(inside.token().kind, Kind::Compare | Kind::Symbol('<' | '>' | '='))
}

enum Step {
    /// The operand has grown, or a bracket has closed.
    Again,
    /// Another operand must follow.
    Operand,
    End,
}

impl<'a, S: Sink<'a>> Parser<'a, '_, S> {
    /// Reads up to the next operand; `false` if the expression has ended.
    pub(super) fn connective(&mut self) -> Outcome<bool> {
        loop {
            match self.step()? {
                Step::Again => {}
                Step::Operand => return Ok(true),
                Step::End if self.open.is_empty() => return self.reduce(1).map(|()| false),
                Step::End => return Err(self.unclosed()),
            }
        }
    }

    fn step(&mut self) -> Outcome<Step> {
        let (token, grammar) = (self.token, self.grammar());
        if token.gap == Gap::Break && self.is_outermost() && !self.line_goes_on() {
            return Ok(Step::End);
        }
        let infix = match token.kind {
            Kind::Symbol('+') => Infix::Add,
            Kind::Symbol('-') => return self.subtraction(),
            Kind::Symbol('*') => Infix::Multiply,
            Kind::Symbol('/') => Infix::Divide,
            Kind::Symbol('^') => return self.power(Infix::Power),
            Kind::Symbol(')' | ']' | '}' | '>' | '|' | ',' | ';') => return self.end_of_item(),
            Kind::Number | Kind::Name | Kind::Symbol('(' | '[' | '{') => return self.adjacent(),
            Kind::Symbol('\'') if grammar.quote == Quote::TransposeOrString => {
                self.doubt(Some(Doubt::ConjugateTranspose));
                return self.mark(Form::Transpose);
            }
            Kind::Symbol('\'') => return self.mark(Form::Prime),
            Kind::Dotted('\'') | Kind::Symbol('~') => return self.mark(Form::Transpose),
            Kind::Symbol('!') => return self.factorial(),
            Kind::Symbol('.') => return self.dot(),
            Kind::Dotted('^') => return self.power(Infix::Entrywise('^')),
            Kind::Dotted(symbol) => Infix::Entrywise(symbol),
            Kind::Slashes => self.slashes()?,
            Kind::Symbol('=') => Infix::Is,
            Kind::Define => Infix::Define,
            Kind::Symbol(':') if !self.open.is_empty() || lists(grammar.assignments, ":") => Infix::Colon,
            Kind::Symbol('$') if !self.open.is_empty() => Infix::Repeat,
            Kind::Symbol('@') if grammar.quote == Quote::String => Infix::Multiply,
            Kind::Equal => Infix::Equal,
            Kind::Arrow if grammar.arrow_makes_function => Infix::Function,
            Kind::Arrow => Infix::Rule,
            Kind::Range => Infix::Range,
            Kind::And => Infix::And,
            Kind::Replace => Infix::Replace,
            Kind::Compose if !grammar.has_patterns => Infix::Compose,
            _ => return Ok(Step::End),
        };
        self.written(infix)
    }

    /// Takes the token that is next as this operation.
    fn written(&mut self, infix: Infix) -> Outcome<Step> {
        let step = self.unwritten(infix);
        self.advance();
        step
    }

    fn unwritten(&mut self, infix: Infix) -> Outcome<Step> {
        self.reduce(infix.precedence() + u8::from(infix.groups_right()))?;
        self.push(Pending::Infix(infix), self.token.offset).map(|()| Step::Operand)
    }

    /// Whether the token that starts a line goes on with the statement before it.
    fn line_goes_on(&mut self) -> bool {
        let is_sign = self.token.is('+') || self.token.is('-');
        let is_operation = matches!(
            self.token.kind,
            Kind::Symbol('*' | '/' | '^' | '=') | Kind::Equal | Kind::Define | Kind::And | Kind::Replace
        );
        let goes_on = is_operation || is_sign && !starts_next_equation(&self.lexer, &self.token, &self.last);
        self.doubt((goes_on && is_sign && self.grammar().ends_at_line_break).then_some(Doubt::LineGoesOn));
        goes_on
    }

    /// The minus stays, to be read as the sign of the next term.
    fn subtraction(&mut self) -> Outcome<Step> {
        if self.token.gap != Gap::None && (self.open.is_empty() || self.is_in_list()) {
            let gap = self.lexer.slice(self.last.end()..self.token.offset);
            self.doubt(Doubt::of_minus(&self.token, gap, self.lexer.rest()));
        }
        self.unwritten(Infix::Add)
    }

    fn power(&mut self, infix: Infix) -> Outcome<Step> {
        // Mathematica shows u' as u^′.
        if self.grammar().has_patterns && self.lexer.peek().is('\'') {
            self.advance();
            return Ok(Step::Again);
        }
        if !self.grammar().powers_group_right
            && self.governing().is_some_and(|own| own.precedence() == infix.precedence())
        {
            return Err(Fault::syntax(self.token.offset, "a power of a power needs parentheses"));
        }
        self.written(infix)
    }

    fn end_of_item(&mut self) -> Outcome<Step> {
        if self.close(1)? {
            return Ok(Step::Again);
        }
        if !self.separate()? {
            return Ok(Step::End);
        }
        Ok(if self.close(0)? { Step::Again } else { Step::Operand })
    }

    fn mark(&mut self, form: Form<'a>) -> Outcome<Step> {
        // A transposition binds no more tightly than a power.
        if matches!(form, Form::Transpose) {
            self.reduce(Infix::Power.precedence())?;
        }
        let at = self.advance().offset;
        self.ending = if matches!(form, Form::Prime) { Ending::Function } else { Ending::Value };
        self.emit(form, 1, at).map(|()| Step::Again)
    }

    /// Only Maple reads `n!!` as (n!)!.
    fn factorial(&mut self) -> Outcome<Step> {
        if self.lexer.rest().starts_with('!') && self.language.name() != "maple" {
            let message = "a double factorial is not supported: write (2*n)!! as 2^n*n!, and (2*n - 1)!! as (2*n)!/(2^n*n!)";
            return Err(Fault::syntax(self.token.offset, message));
        }
        self.mark(Form::Factorial)
    }

    fn dot(&mut self) -> Outcome<Step> {
        let name = self.lexer.peek();
        match self.grammar().dot {
            _ if self.grammar().has_prose && ends_sentence(self.lexer.rest()) => Ok(Step::End),
            Dot::MatrixProduct => self.written(Infix::MatrixProduct),
            Dot::Times => self.written(Infix::Multiply),
            Dot::Method if name.kind != Kind::Name => Ok(Step::End),
            Dot::Method => {
                self.jump(name);
                if !self.token.is('(') || self.token.gap == Gap::Break {
                    return self.emit(Form::Method(name.text), 1, name.offset).map(|()| Step::Again);
                }
                self.arguments(Form::Method(name.text), name.offset)
            }
        }
    }

    /// Enters the bracket of a call whose head is the operand in hand.
    fn arguments(&mut self, form: Form<'a>, at: usize) -> Outcome<Step> {
        Ok(if self.enter(form, 1, at)? { Step::Again } else { Step::Operand })
    }

    fn slashes(&self) -> Outcome<Infix> {
        let message = match self.grammar().slashes {
            Slashes::PostfixCall => return Ok(Infix::Into),
            Slashes::FloorQuotient => "// drops the remainder in this syntax: write / for an exact quotient",
            _ if self.token.gap != Gap::None && self.lexer.peek().kind == Kind::Name => {
                "this // may start a comment or a divisor: write # or /"
            }
            _ => return Ok(Infix::Over),
        };
        Err(Fault::syntax(self.token.offset, message))
    }

    /// An operand follows the one in hand, with no sign between them.
    fn adjacent(&mut self) -> Outcome<Step> {
        let (last, token, style) = (self.last, self.token, self.grammar().juxtaposition);
        let takes_arguments = match (token.kind, style) {
            _ if last.kind == Kind::Number => false,
            (Kind::Symbol('['), Juxtaposition::ByHand) => {
                token.gap == Gap::None || self.ending == Ending::Function
            }
            (Kind::Symbol('['), _)
            | (Kind::Symbol('('), Juxtaposition::Never | Juxtaposition::Coefficient) => true,
            (Kind::Symbol('('), Juxtaposition::ByHand) => {
                self.ending == Ending::Function && token.gap == Gap::None
            }
            _ => false,
        };
        if let (true, Kind::Symbol(bracket)) = (takes_arguments, token.kind) {
            return self.arguments(Form::Apply(bracket), token.offset);
        }
        let are_numbers = last.kind == Kind::Number && token.kind == Kind::Number;
        match style {
            Juxtaposition::Always if !(self.is_broken_number() || are_numbers && token.gap == Gap::None) => {
                self.doubt(Doubt::of_juxtaposition(&last, &token, self.lexer.rest()));
                self.unwritten(Infix::Multiply)
            }
            _ if token.kind == Kind::Number || token.is('[') || token.is('{') => Ok(Step::End),
            Juxtaposition::Coefficient
                if last.is_integer() && token.gap == Gap::None && self.governing() != Some(Infix::Power) =>
            {
                self.unwritten(Infix::Scale)
            }
            Juxtaposition::ByHand => self.by_hand(),
            _ => Ok(Step::End),
        }
    }

    /// A product as people type it, unless it could be read in two ways.
    fn by_hand(&mut self) -> Outcome<Step> {
        let (last, token) = (self.last, self.token);
        let is_tight = token.gap == Gap::None;
        let is_prose = if token.is('(') { holds_remark(self.lexer) } else { is_word(&token, &self.lexer) };
        // Between entries, a blank may stand for a comma.
        let may_part_entries = self.is_in_list() && !matches!(self.bracket(), Some(Form::List('{')));
        if !is_tight && (is_prose || may_part_entries) {
            return Ok(Step::End);
        }
        let may_be_argument =
            self.ending == Ending::Call && token.is('(') && holds_one_name(self.lexer.rest());
        self.doubt((is_tight && may_be_argument).then_some(Doubt::ArgumentAfterCall));
        let is_function = token.kind == Kind::Name && self.lexer.rest().starts_with(['(', '[', '\'']);
        let is_in_doubt = is_tight && !is_function;
        if self.governing() == Some(Infix::Power) {
            if is_in_doubt && last.kind == Kind::Number && token.kind == Kind::Name {
                return Err(Fault::syntax(
                    token.offset,
                    "this name may be a factor or a part of the exponent: write * or parentheses",
                ));
            }
            self.reduce(Infix::Power.precedence())?;
        }
        if matches!(self.governing(), Some(Infix::Divide | Infix::Over)) {
            if is_in_doubt {
                return Err(Fault::syntax(
                    token.offset,
                    "this may be a factor or a part of the divisor: write * or parentheses",
                ));
            }
            self.doubt(Some(Doubt::FactorAfterDivisor));
        }
        self.unwritten(Infix::Multiply)
    }
}

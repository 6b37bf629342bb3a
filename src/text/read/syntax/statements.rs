//! A text as a header and statements.

use super::extent::{extent, is_terminator, starts_block};
use super::form::{Form, Infix, Place};
use super::lexer::{Lexer, first_line};
use super::names::split_list;
use super::parser::{Context, Parser};
use super::prose::{self, JOINING_WORDS, Validity};
use super::rows::{self, Table};
use super::script::{Body, Caption, Script};
use super::token::{Gap, Kind, Token};
use super::tree::Node;
use crate::text::read::ReadOptions;
use crate::text::read::language::{Builtin, Declaration, Language, Rows, lists};
use crate::text::read::source::{Fault, Outcome, excerpt};

/// How many tokens may stand before the word that makes a statement a declaration.
const LONGEST_TARGETS: usize = 400;

struct Reader<'a, 'b> {
    lexer: Lexer<'a>,
    script: Script<'a>,
    options: &'b ReadOptions,
}

/// The statements of `text`. In this library's own language it may turn out to be a table, which is plain text.
pub(crate) fn parse_script<'a>(
    text: &'a str,
    language: Language,
    options: &ReadOptions,
) -> Outcome<Script<'a>> {
    let script = Script::new(text, language, &options.limits);
    let mut reader = Reader { lexer: Lexer::new(text, language.grammar()), script, options };
    let mut caption = reader.header()?;
    if reader.table()? {
        return Ok(reader.script);
    }
    while !reader.lexer.rest().is_empty() {
        reader.statement(caption)?;
        caption = reader.header()?;
    }
    Ok(reader.script)
}

/// The label and the length of a start such as `'a',`.
fn quoted_label(text: &str) -> Option<(&str, usize)> {
    let quote = text.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let (label, rest) = text[1..].split_at(text[1..].find([quote, '\n', '\r'])?);
    let value = rest.strip_prefix(quote)?.trim_start_matches(' ').strip_prefix([',', ':', '\t'])?;
    // A row of a table has an expression there, or quotes on other cells too, or more cells.
    let is_row = || {
        let line = &value[..value.find(['"', '\n', '\r', ';']).unwrap_or(value.len())];
        label.contains(['+', '-', '*', '/', '^'])
            || value[line.len()..].starts_with('"')
            || line.trim().contains('\t')
            || split_list(line).nth(1).is_some_and(|more| !more.is_empty())
    };
    (quote == '\'' || !is_row()).then_some((label, text.len() - value.len()))
}

/// The declaration that a name makes before `next`, or after a point.
pub(crate) fn declaration_of(
    language: Language,
    name: &Token,
    next: &Token,
    is_method: bool,
) -> Option<Declaration> {
    let Kind::Symbol(bracket @ ('(' | '[')) = next.kind else { return None };
    let method = || language.builtin(name.text, '.').filter(|_| is_method);
    match language.builtin(name.text, bracket).or_else(method) {
        Some(Builtin::Declaration(declaration)) => Some(declaration),
        _ => None,
    }
}

impl<'a> Reader<'a, '_> {
    /// Reads the comments before a statement.
    fn header(&mut self) -> Outcome<Caption> {
        let mut caption = Caption::default();
        loop {
            let Some(comment) = self.lexer.comment() else {
                // Between statements these always start a comment.
                if !["//", "-- ", "# "].iter().any(|opener| self.lexer.rest().starts_with(opener)) {
                    return Ok(caption);
                }
                self.pass(first_line(self.lexer.rest()).len());
                continue;
            };
            self.script.header.read(&comment, &mut caption, &self.options.limits)?;
            if self.script.header.is_report && comment.body.trim() == "setup: begin" {
                let end = self.lexer.rest().find("# setup: end");
                self.pass(end.ok_or_else(|| Fault::syntax(comment.offset, "this setup never ends"))?);
            }
        }
    }

    fn pass(&mut self, length: usize) {
        self.lexer = self.lexer.at(self.lexer.position() + length);
    }

    fn parser(&mut self) -> Parser<'a, '_, super::tree::Tree<'a>> {
        Parser::new(
            self.lexer,
            self.script.language,
            &self.options.limits,
            Context::Statement,
            &mut self.script.tree,
        )
    }

    fn expression(&mut self) -> Outcome<Node> {
        let end = self.parser().expression()?;
        self.lexer = self.lexer.at(end);
        Ok(self.script.tree.root())
    }

    fn rows(&mut self, table: &Table, end: usize) -> Outcome<Node> {
        let at = table.rows[0][0].start;
        self.parser().table(table, Place { at, end }, 1)?;
        self.lexer = self.lexer.at(end);
        // Many systems print rows, and they disagree on products.
        if self.script.language == Language::OWN && self.options.language.is_none() {
            self.script.language = Language::PLAIN;
        }
        Ok(self.script.tree.root())
    }

    /// Reads the rest of the text as one table, if it is one.
    fn table(&mut self) -> Outcome<bool> {
        let (text, start) = (self.lexer.rest(), self.lexer.position());
        let is_other =
            text.starts_with(['[', '{', '<']) || quoted_label(text).is_some() || self.script.header.is_report;
        let has_separator =
            || b"\t\n\r,".iter().any(|separator| text.trim_end().as_bytes().contains(separator));
        let is_code = !self.lexer.grammar.has_prose
            && self.options.language.is_none()
            && !self.lexer.grammar.has_patterns;
        if is_other || is_code || !has_separator() {
            return Ok(false);
        }
        let Some(table) = rows::table(self.lexer)? else { return Ok(false) };
        let node = self.rows(&table, start + text.len())?;
        self.script.push(start..start + text.len(), Caption::default(), Body::Clauses(vec![node]));
        Ok(true)
    }

    fn statement(&mut self, mut caption: Caption) -> Outcome<()> {
        let (start, first) = (self.lexer.position(), self.lexer.peek());
        let after = self.lexer.at(first.end());
        if is_terminator(&first, &self.lexer) {
            self.lexer = after;
            return Ok(());
        }
        let is_package = self.lexer.rest().starts_with("<<") && self.lexer.grammar.has_patterns;
        if is_package
            || first.is_word(self.lexer.grammar.commands)
                && !matches!(
                    after.peek().kind,
                    Kind::Define | Kind::Symbol('=' | '*' | '^' | '+' | '-' | '/')
                )
        {
            let end = if is_package {
                start + first_line(self.lexer.rest()).split(';').next().map_or(0, str::len)
            } else {
                extent(self.lexer).0
            };
            self.lexer = self.lexer.at(end);
            return Ok(());
        }
        let body = if let Some(declaration) = self.declaration() {
            Body::Declaration(declaration)
        } else if starts_block(&first, &after) {
            self.block()
        } else {
            self.label(&mut caption);
            let value = self.lexer;
            match self.clauses() {
                Ok(clauses) => Body::Clauses(clauses),
                Err(fault) => {
                    let (end, is_balanced) = extent(value);
                    if !is_balanced {
                        return Err(fault);
                    }
                    self.lexer = value.at(end);
                    Body::Unparsed(fault)
                }
            }
        };
        self.script.push(start..self.lexer.position(), caption, body);
        Ok(())
    }

    /// Passes a name that gives nothing a value: `'a',` or a heading, or the number of an output as in `%1 =`.
    fn label(&mut self, caption: &mut Caption) {
        let (text, mut ahead) = (self.lexer.rest(), self.lexer);
        if let Some((label, length)) = quoted_label(text) {
            caption.name = Some(excerpt(label));
            self.pass(length);
        } else if ahead.take('%') && ahead.token().is_integer() {
            let name = self.lexer.slice(self.lexer.position()..ahead.position());
            if ahead.take('=') {
                (caption.name, self.lexer) = (Some(name.to_string()), ahead);
            }
        } else if self.lexer.grammar.has_prose {
            let name = ahead.token();
            if name.kind == Kind::Name && ahead.take(':') {
                (caption.name, self.lexer) = (Some(excerpt(name.text)), ahead);
            }
            self.pass(prose::heading_length(self.lexer.rest()));
        }
    }

    /// Passes a statement that declares names, if one comes next.
    fn declaration(&mut self) -> Option<Option<Declaration>> {
        let (language, mut ahead) = (self.script.language, self.lexer);
        let start = ahead.position();
        ahead.take('@');
        let word = self.lexer.slice(start..ahead.token().end());
        let found = match language.builtin(word, '_') {
            Some(Builtin::Declaration(declaration)) => Some(declaration),
            _ => self.declaring_call()?,
        };
        self.lexer = self.lexer.at(extent(self.lexer).0);
        Some(found)
    }

    /// The declaration that the statement makes, if it is one chain of calls after any targets.
    fn declaring_call(&self) -> Option<Option<Declaration>> {
        let (mut ahead, mut depth) = (self.lexer, 0usize);
        let (mut found, mut has_generators, mut is_value, mut is_method) = (None, false, false, false);
        for index in 0.. {
            let token = ahead.token();
            let ends = token.kind == Kind::End
                || depth == 0
                    && index > 0
                    && (token.gap == Gap::Break
                        || is_terminator(&token, &ahead) && !ahead.rest().starts_with('-'));
            match token.kind {
                _ if ends => break,
                _ if index > LONGEST_TARGETS && found.is_none() && !has_generators => return None,
                Kind::Symbol(';') => return None,
                _ if depth > 0 || token.opens() => {}
                Kind::Name
                    if is_method
                        && self.script.language.builtin(token.text, '.') == Some(Builtin::Derivative) =>
                {
                    return None;
                }
                Kind::Name => {
                    found = found.or(declaration_of(self.script.language, &token, &ahead.peek(), is_method))
                }
                Kind::Symbol('=') | Kind::Define if !is_value => (is_value, found) = (true, None),
                Kind::Symbol('<') if !is_value && index > 0 && token.gap == Gap::None => {
                    has_generators = true
                }
                Kind::Symbol('.' | ',' | '>' | ':') => {}
                Kind::Symbol('-') if self.lexer.slice(0..token.offset).ends_with(':') => {}
                // Macaulay2's `ZZ/101[x]`.
                Kind::Symbol('/') if self.lexer.slice(0..token.offset).ends_with("ZZ") => {
                    found = Some(Declaration::FiniteRing)
                }
                Kind::Symbol('/') if found.is_some() => found = Some(Declaration::NumberField),
                _ if has_generators && is_value || found == Some(Declaration::FiniteRing) => {}
                _ => return None,
            }
            is_method = token.is('.');
            depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
            // Sage's `R.<x> = K[]`.
            if has_generators && is_value && token.is('[') && depth == 1 {
                found = found.or(Some(Declaration::Ring));
            }
        }
        (found.is_some() || has_generators && is_value).then_some(found)
    }

    /// Passes a block. Python's `def f(x): return …` is read as `f(x) := …`.
    fn block(&mut self) -> Body {
        let (whole, end) = (self.lexer, extent(self.lexer).0);
        self.lexer = whole.over(whole.position()..end);
        let definition = self.short_definition();
        self.lexer = whole.at(end);
        definition.map_or(Body::Block, |node| Body::Clauses(vec![node]))
    }

    fn short_definition(&mut self) -> Option<Node> {
        (self.lexer.token().text == "def").then_some(())?;
        let head = self.expression().ok()?;
        let colon = self.lexer.token();
        (colon.is(':') && self.lexer.token().text == "return").then_some(())?;
        let body = self.expression().ok().filter(|_| self.lexer.peek().kind == Kind::End)?;
        let place = Place { at: colon.offset, end: self.lexer.position() };
        Some(self.script.tree.join(Form::Infix(Infix::Define), &[head, body], place))
    }

    fn is_at_end(&self) -> bool {
        let next = self.lexer.peek();
        next.kind == Kind::End || is_terminator(&next, &self.lexer) || next.gap == Gap::Break && !next.is(',')
    }

    fn clauses(&mut self) -> Outcome<Vec<Node>> {
        let mut ahead = self.lexer;
        let (first, second) = (ahead.token(), ahead.token());
        if first.is_word(self.lexer.grammar.types) && second.kind == Kind::Name {
            self.lexer = self.lexer.at(second.offset);
            if first.text == "matrix" && ahead.peek().is('[') {
                return self.singular_matrix().map(|node| vec![node]);
            }
        }
        if let Some(node) = self.printed_rows()? {
            return Ok(vec![node]);
        }
        let mut clauses = Vec::new();
        loop {
            if self.lexer.grammar.has_prose {
                self.sentence_part(&mut clauses)?
            } else {
                clauses.push(self.expression()?)
            }
            let has_comma = !self.is_at_end() && self.lexer.take(',');
            // A list with labels may have a comma after each line.
            let next = self.lexer.peek();
            if has_comma && next.kind != Kind::End && !(next.gap == Gap::Break && next.kind == Kind::Text) {
                continue;
            }
            if has_comma || self.is_at_end() {
                return Ok(clauses);
            }
            let follows_equation = clauses.last().is_none_or(|&last| self.is_formula(last));
            if !self.lexer.grammar.has_prose || !follows_equation && !next.is('.') {
                return Err(self.leftover(&next));
            }
            if !next.is_word(JOINING_WORDS) {
                return self.after_sentence(&next).map(|()| clauses);
            }
        }
    }

    fn leftover(&self, next: &Token) -> Fault {
        if matches!(next.kind, Kind::Name | Kind::Number) || next.opens() {
            let message =
                format!("a '*', another operation or a comma is missing before '{}'", excerpt(next.text));
            return Fault::syntax(next.offset, message);
        }
        next.unexpected("the end of the matrix or the statement")
    }

    /// Whether a clause is an equation, and no definition of a name.
    fn is_formula(&self, clause: Node) -> bool {
        let tree = &self.script.tree;
        match tree.parts(clause) {
            (Form::Infix(Infix::Is | Infix::Define), &[left, _]) => !matches!(tree.form(left), Form::Name(_)),
            (form, _) => matches!(form, Form::Infix(Infix::Equal) | Form::Restricted),
        }
    }

    /// Reads joining words, and then a range of validity or a clause.
    fn sentence_part(&mut self, clauses: &mut Vec<Node>) -> Outcome<()> {
        let (start, mut after_condition_word) = (self.lexer.peek(), false);
        while self.lexer.peek().is_word(JOINING_WORDS)
            && self.lexer.at(self.lexer.peek().end()).rest().starts_with(' ')
        {
            after_condition_word |= lists("for For if If when", self.lexer.token().text);
        }
        match prose::validity(&mut self.lexer, after_condition_word) {
            Some(Validity::Eventually) => {}
            Some(Validity::Initially) => {
                let restricted = clauses.pop().ok_or_else(|| {
                    Fault::syntax(start.offset, "write this range after the formula that it is about")
                })?;
                let place = Place { at: start.offset, end: self.lexer.position() };
                clauses.push(self.script.tree.join(Form::Restricted, &[restricted], place));
            }
            None if after_condition_word => {
                let message = "this condition is not understood: an equation must hold for all large values, as with n >= 2";
                return Err(Fault::syntax(start.offset, message));
            }
            None if clauses.last().is_some_and(|&last| self.is_formula(last))
                && !first_line(self.lexer.at(self.lexer.peek().offset).rest()).contains(['=', '(', '[']) =>
            {
                self.lexer = self.lexer.at(prose::remark_end(&self.lexer)?);
            }
            None => clauses.push(self.expression()?),
        }
        Ok(())
    }

    /// Passes a full stop, a condition in parentheses, and a remark.
    fn after_sentence(&mut self, next: &Token) -> Outcome<()> {
        let mut ahead = self.lexer;
        if ahead.take('(') {
            while ahead.peek().is_word(JOINING_WORDS) {
                ahead.token();
            }
            match prose::validity(&mut ahead, true) {
                Some(Validity::Eventually) if ahead.take(')') => self.lexer = ahead,
                Some(_) => {
                    return Err(Fault::syntax(
                        next.offset,
                        "an equation must hold for all large values, as with n >= 2",
                    ));
                }
                None => {}
            }
        }
        let has_stop = self.lexer.take('.');
        let next = self.lexer.peek();
        let is_formula = has_stop
            && first_line(self.lexer.at(next.offset).rest()).contains('=')
            && next.kind == Kind::Name;
        if self.is_at_end() || is_formula {
            return Ok(());
        }
        if !has_stop && (next.gap == Gap::None || !(next.kind == Kind::Name || next.is('(') || next.is('[')))
        {
            return Err(self.leftover(&next));
        }
        self.lexer = self.lexer.at(prose::remark_end(&self.lexer.at(next.offset))?);
        Ok(())
    }

    fn printed_rows(&mut self) -> Outcome<Option<Node>> {
        let mut ahead = self.lexer;
        // They may have a name.
        let name = Some(ahead.token()).filter(|name| name.kind == Kind::Name && ahead.take('='));
        let start = if name.is_some() { ahead } else { self.lexer };
        if self.lexer.grammar.rows == Rows::Always || !start.peek().is('[') {
            return Ok(None);
        }
        let Some((table, end)) = rows::printed_rows(start, self.options.limits.dimension)? else {
            return Ok(None);
        };
        // If a position is asked for, `[a]` and `[b]` on two lines are two matrices.
        if self.options.matrix.is_some() && table.rows.iter().all(|row| row.len() == 1) {
            return Ok(None);
        }
        let rows = self.rows(&table, end)?;
        let Some(name) = name else { return Ok(Some(rows)) };
        let (tree, place) = (&mut self.script.tree, Place { at: name.offset, end });
        let target = tree.join(Form::Name(name.text), &[], Place { end: name.end(), ..place });
        Ok(Some(tree.join(Form::Infix(Infix::Is), &[target, rows], place)))
    }

    /// The `m[2][2] = a, b, c, d` after Singular's `matrix`.
    fn singular_matrix(&mut self) -> Outcome<Node> {
        let (name, mut operands) = (self.lexer.token(), Vec::new());
        let leaf = |token: &Token| Place { at: token.offset, end: token.end() };
        let (target, mut count) = (self.script.tree.join(Form::Name(name.text), &[], leaf(&name)), 1usize);
        for _ in 0..2 {
            let [open, side, close] = [(); 3].map(|()| self.lexer.token());
            if !open.is('[') || !side.is_integer() || !close.is(']') {
                return Err(side.unexpected("a whole number in brackets"));
            }
            count = count.saturating_mul(side.text.parse().unwrap_or(usize::MAX));
            operands.push(self.script.tree.join(Form::Number(side.text), &[], leaf(&side)));
        }
        let mut has_more = self.lexer.take('=');
        while has_more {
            operands.push(self.expression()?);
            has_more =
                self.lexer.take(',') && !matches!(self.lexer.peek().kind, Kind::End | Kind::Symbol(';'));
        }
        // Without its terminator, a short list is a file that was cut off.
        let next = self.lexer.peek();
        if !next.is(';') && (operands.len() - 2 < count || next.kind != Kind::End) {
            return Err(next.unexpected("',' or ';'"));
        }
        let place = Place { at: name.end(), end: self.lexer.position() };
        let value = self.script.tree.join(Form::Filled, &operands, place);
        Ok(self.script.tree.join(Form::Infix(Infix::Is), &[target, value], place))
    }
}

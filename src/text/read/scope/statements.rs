//! Follows a file's statements in order: each defines names, or offers a problem, or is not understood.

use std::collections::BTreeSet;
use std::ops::Range;

use super::content::{Candidate, Content, Expectation, Naming};
use super::object::{Binding, Object};
use super::targets::{leading_target, targets};
use super::{Scope, Step};
use crate::text::read::language::{Builtin, Rows, lists};
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Body, Form, Infix, Kind as Token, Node, Statement, name_of};

/// Follows the statements.
pub(super) struct Follower<'a, 'b> {
    pub scope: &'b mut Scope<'a>,
    expectation: &'b Expectation<'b>,
    candidates: Vec<Candidate>,
    /// The first call that was passed over, which is the problem if nothing else is.
    pub fallback: Option<(Candidate, Outcome<Object>)>,
}

impl<'a> Scope<'a> {
    /// Follows the statements, and gives what could be the problem.
    pub fn follow(
        &mut self,
        statements: Vec<Statement>,
        expectation: &Expectation,
        is_report: bool,
    ) -> Outcome<Vec<Candidate>> {
        self.is_report = is_report;
        let mut follower = Follower { scope: self, expectation, candidates: Vec::new(), fallback: None };
        statements.into_iter().try_for_each(|statement| follower.statement(statement))?;
        if let Some((template, value)) = follower.fallback.take().filter(|_| follower.candidates.is_empty()) {
            follower.offer(template, value);
        }
        let mut candidates = follower.candidates;
        for candidate in candidates.iter_mut().filter(|_| !self.changes.is_empty()) {
            crate::control::tick(self.changes.len());
            let changes = |(changed, _): &&(Object, usize)| {
                candidate.object.as_ref().is_some_and(|own| own.holds(changed) || changed.holds(own))
            };
            candidate.change = self.changes.iter().find(changes).map(|&(_, offset)| offset);
        }
        self.steps.push(Step { span: 0..0, uses: BTreeSet::new(), unknowns: Vec::new() });
        Ok(candidates)
    }
}

impl<'a> Follower<'a, '_> {
    /// Starts a step, and gives a candidate for it that holds nothing yet.
    fn step(&mut self, span: Range<usize>, name: Option<String>) -> Candidate {
        self.scope.steps.push(Step { span: span.clone(), uses: BTreeSet::new(), unknowns: Vec::new() });
        Candidate::new(name, Naming::Label, self.scope.steps.len() - 1, span, Content::Lone(super::Id::ZERO))
    }

    fn statement(&mut self, Statement { span, caption, body }: Statement) -> Outcome<()> {
        let count = self.candidates.len();
        self.scope.passed_over = None;
        let is_labelled = |name: &String| self.scope.text[span.start..].starts_with(name.as_str());
        let label = caption.name.clone().filter(is_labelled).filter(|_| !self.scope.is_report);
        let template = self.step(span.clone(), caption.name);
        match body {
            Body::Declaration(declaration) => self.scope.declare(declaration, span.clone())?,
            Body::Block => self.pass_over(
                span.clone(),
                &Fault::unplaced("a loop, a condition or a procedure is not carried out"),
            ),
            Body::Unparsed(fault) => self.unparsed(template, fault),
            Body::Clauses(clauses) => self.clauses(template, &clauses),
        }
        if let Some(name) = label {
            let cause = Fault::unplaced("a colon is a label here, but gives a value with --from maxima");
            self.scope.bind_unread(&name, span.start, &cause);
        }
        if let (Some((rows, columns)), [Candidate { content: Content::Matrix(grid), .. }]) =
            (caption.shape, &mut self.candidates[count..])
            && grid.rows == 0
        {
            *grid = grid
                .clone()
                .reshaped(rows, columns, self.scope.limits)
                .map_err(|fault| fault.or_at(span.start))?;
        }
        Ok(())
    }

    /// Makes the names unusable that a statement may assign to, and what it may change.
    pub(super) fn pass_over(&mut self, span: Range<usize>, cause: &Fault) {
        for name in targets(self.scope.lexer(span.clone()), self.scope.language) {
            let is_replaced =
                leading_target(self.scope.lexer(span.clone())).is_some_and(|(own, _)| own == name);
            if let Some((Binding::Value(value), _)) =
                self.scope.bindings.get(&name).cloned().filter(|_| !is_replaced)
            {
                crate::control::tick(self.scope.bindings.len());
                let is_alias = |(_, (own, _)): &(&String, &(Binding, usize))| matches!(own, Binding::Value(own) if own.holds(&value) || value.holds(own));
                let aliases: Vec<String> =
                    self.scope.bindings.iter().filter(is_alias).map(|(own, _)| own.clone()).collect();
                aliases.iter().for_each(|alias| self.scope.bind_unread(alias, span.start, cause));
                self.scope.changes.push((value.clone(), span.start));
                // A scalar that `+=` changes is outdated too.
                if let Some(earlier) =
                    self.candidates.iter_mut().rfind(|own| own.name.as_ref() == Some(&name))
                {
                    earlier.change.get_or_insert(span.start);
                }
            }
            self.scope.bind_unread(&name, span.start, cause);
        }
    }

    /// Whether the tokens of a statement start with this library's or a system's way to write a matrix.
    fn starts_like_matrix(&self, span: Range<usize>) -> bool {
        let lexer = self.scope.lexer(span);
        let first = leading_target(lexer).map_or(lexer.peek(), |(_, first)| first);
        let bracket = lexer.at(first.end()).peek().text.chars().next().unwrap_or(' ');
        matches!(first.kind, Token::Symbol('[' | '{' | '<'))
            || matches!(
                self.scope.language.builtin(first.text, bracket),
                Some(Builtin::Constructor(_) | Builtin::List)
            )
    }

    fn unparsed(&mut self, mut template: Candidate, fault: Fault) {
        let lexer = self.scope.lexer(template.span.clone());
        let (target, bound) = (leading_target(lexer), targets(lexer, self.scope.language));
        // Maple's `a := 'a'` and Mathematica's `a =.` take a value away.
        if let Some((name, first)) = &target
            && lists(&format!(". '{name}' '{name}"), lexer.at(first.offset).rest().trim_end())
        {
            self.scope.bindings.remove(name);
            return;
        }
        self.pass_over(template.span.clone(), &fault);
        let mut outer = lexer.tokens().scan(0usize, |depth, token| {
            let is_outer = *depth == 0;
            *depth = (*depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
            Some(
                !is_outer
                    || token.opens()
                    || matches!(token.kind, Token::Name | Token::Symbol('.' | ':' | '!')),
            )
        });
        let is_call =
            lexer.peek().kind == Token::Name && lexer.rest().ends_with([')', ']']) && outer.all(|fits| fits);
        let is_string =
            lexer.peek().text.len() <= 2 && lexer.at(lexer.peek().end()).peek().kind == Token::Text;
        let is_equation = lexer.tokens().any(|token| token.kind == Token::Equal)
            || self.scope.grammar().equates_with_one_sign && lexer.rest().contains('=');
        if let Some((name, _)) = target {
            (template.name, template.naming) = (Some(excerpt(&name)), Naming::Assignment);
        } else if !self.starts_like_matrix(template.span.clone())
            && template.name.is_none()
            && (is_call && !is_equation || is_string || !bound.is_empty() && !is_equation)
        {
            self.fallback.get_or_insert((template, Err(fault)));
            return;
        }
        self.offer(template, Err(fault));
    }

    pub(super) fn offer(&mut self, mut template: Candidate, value: Outcome<Object>) {
        match value {
            Ok(object) => {
                self.note_rules(&object, template.span.start);
                self.scope.offer(template, &object, self.expectation, &mut self.candidates);
            }
            Err(fault) => {
                template.content = Content::Unread(fault, self.starts_like_matrix(template.span.clone()));
                self.candidates.push(template);
            }
        }
    }

    /// Keeps what a list such as `{a -> 1}` or `{a = 1}` says of each name.
    fn note_rules(&mut self, object: &Object, offset: usize) {
        let is_association = matches!(object, Object::List(list) if self.scope.text.get(list.at..).is_some_and(|rest| rest.starts_with(['<', 'A'])));
        for item in object.items().unwrap_or(std::slice::from_ref(object)) {
            let (key, value) = match item {
                Object::Rule(rule) => match &rule.value {
                    Ok(Object::Scalar(id)) => (rule.key.clone(), Ok(*id)),
                    Err(fault) if !is_association => (rule.key.clone(), Err(fault.clone())),
                    _ => continue,
                },
                Object::Equation(own) if !self.scope.formulas[own.sides[1]].has_derivative => {
                    (Object::Scalar(own.sides[0]), Ok(own.sides[1]))
                }
                _ => continue,
            };
            // A rule or an equation for `u[n]` is about a function.
            let is_name = !matches!(key, Object::Scalar(id) if self.scope.formulas[id].has_function);
            if let Some(name) =
                self.scope.as_name(&key).filter(|name| is_name && !self.scope.claimed.contains(name))
            {
                self.scope.rules.entry(name).or_default().push((value, offset));
            }
        }
    }

    /// The target, the sign and the value of a clause that may be a definition.
    pub(super) fn definition(&self, clause: Node) -> Option<(Node, Infix, Node)> {
        let (&Form::Infix(sign), &[target, value]) = self.scope.tree.parts(clause) else { return None };
        let is_sign = match sign {
            Infix::Is => lists(self.scope.grammar().assignments, "="),
            Infix::Colon | Infix::Define => true,
            _ => false,
        };
        is_sign.then_some((target, sign, value))
    }

    pub(super) fn plain_name(&self, node: Node) -> Option<String> {
        if let Form::Name(name) = self.scope.tree.form(node) {
            Some(name_of(name).into_owned())
        } else {
            None
        }
    }

    /// Sorts the clauses of a statement into definitions and a list of the others.
    fn clauses(&mut self, template: Candidate, clauses: &[Node]) {
        let first = clauses.iter().position(|&clause| self.plain_name(clause).is_none()).unwrap_or(0);
        if let Some((target, _, value)) =
            clauses.get(first).and_then(|&clause| self.definition(clause)).filter(|_| first > 0)
        {
            return self.assign_tuple(
                template,
                &[&clauses[..first], &[target]].concat(),
                &[&[value], &clauses[first + 1..]].concat(),
            );
        }
        let (mut rest, mut others, name) = (clauses, Vec::new(), template.name.clone());
        while let [clause, after @ ..] = rest {
            let definition = self
                .definition(*clause)
                .filter(|&(target, ..)| clauses.len() == 1 || self.plain_name(target).is_some());
            let Some((target, sign, value)) = definition else {
                others.push(*clause);
                rest = after;
                continue;
            };
            // A sequence, as in Maple's `sys := a = b, c = d`.
            let goes_on = |own: &&Node| match self.scope.tree.form(**own) {
                Form::Infix(Infix::Is | Infix::Equal) => sign != Infix::Is,
                _ => self.definition(**own).is_none() && self.scope.grammar().rows != Rows::Always,
            };
            let count = after.iter().take_while(goes_on).count();
            let span = self.scope.tree.span(*clause).start..self.scope.tree.span(rest[count]).end;
            let template = self
                .step(if clauses.len() == count + 1 { template.span.clone() } else { span }, name.clone());
            self.define(template, *clause, target, sign, &[&[value], &after[..count]].concat());
            rest = &after[count..];
        }
        if !others.is_empty() {
            let template = self.step(template.span, name);
            self.expressions(template, &others);
        }
    }

    pub(super) fn sequence(&mut self, nodes: &[Node]) -> Outcome<Object> {
        let mut values = nodes.iter().map(|&node| self.scope.object(node)).collect::<Outcome<Vec<_>>>()?;
        if values.len() == 1 {
            Ok(values.remove(0))
        } else {
            Object::list(values, self.scope.tree.span(nodes[0]).start)
        }
    }

    /// Clauses that define nothing. A call that only shows or uses earlier values is passed over.
    fn expressions(&mut self, mut template: Candidate, nodes: &[Node]) {
        let mut value = self.sequence(nodes);
        let (scope, root) = (&*self.scope, nodes[0]);
        let builtin = if let &Form::Call(name, bracket) = scope.tree.form(root) {
            scope.language.builtin(name, bracket)
        } else {
            None
        };
        let is_call = matches!(
            scope.tree.form(root),
            Form::Call(..)
                | Form::Method(_)
                | Form::Apply(_)
                | Form::Transpose
                | Form::Name(_)
                | Form::Infix(Infix::Into)
        );
        let uses_values = scope.steps[template.step]
            .uses
            .iter()
            .any(|&step| self.candidates.binary_search_by_key(&step, |own| own.step).is_ok());
        let is_problem = match (builtin, &value) {
            (Some(Builtin::Solver), value) => value.is_ok() || !uses_values,
            (Some(Builtin::Equation | Builtin::Constructor(_) | Builtin::List), _) => true,
            (_, Ok(Object::Text(_))) => false,
            _ if !is_call => true,
            (_, Ok(Object::Scalar(id))) => {
                !uses_values
                    && (scope.formulas[*id].has_derivative
                        || builtin.is_some()
                        || self.plain_name(root).is_some())
            }
            (_, value) => !uses_values && value.is_ok(),
        };
        if let (Form::Infix(Infix::Is), &[left, right], [_]) =
            (scope.tree.form(root), scope.tree.operands(root), nodes)
            && let Some(name) = self.plain_name(left)
        {
            // Where = assigns nothing, it still names what follows it.
            if let Ok(equation) = &value {
                self.note_rules(equation, template.span.start);
            }
            (template.name, value) = (Some(name), self.scope.object(right));
        }
        if !is_problem || value.is_err() {
            let cause = value
                .as_ref()
                .err()
                .cloned()
                .unwrap_or_else(|| Fault::unplaced("this call is not carried out"));
            self.pass_over(template.span.clone(), &cause);
        }
        if is_problem || template.name.is_some() {
            self.offer(template, value)
        } else {
            let is_computed = |own: &Object| (builtin.is_some() || own.is_container()) && self.is_new(own);
            if uses_values && value.as_ref().is_ok_and(is_computed) {
                self.scope.passed_over = Some(template.span.start);
            }
            self.fallback.get_or_insert((template, value));
        }
    }

    /// Whether no earlier statement has this value.
    fn is_new(&self, object: &Object) -> bool {
        let formulas = object.formulas();
        self.candidates.iter().flat_map(|own| &own.object).all(|own| own.formulas() != formulas)
    }
}

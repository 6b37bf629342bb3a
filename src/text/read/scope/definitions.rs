//! Statements with a sign such as `=`: they define a name, a function or an entry of a table, or are equations after all.

use std::sync::Arc;

use super::content::{Candidate, Content, Naming};
use super::formula::{Head, Kind};
use super::object::{Binding, Body, Function, Object};
use super::resolve::PARAMETER_MARK;
use super::statements::Follower;
use crate::text::greek;
use crate::text::read::language::Lookup;
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Form, Infix, Node, indexed, name_of};

fn value_and_function() -> Fault {
    Fault::unplaced("it is given both a value and a definition as a function")
}

impl Follower<'_, '_> {
    /// `a, b = 1, 2`.
    pub(super) fn assign_tuple(&mut self, template: Candidate, targets: &[Node], values: &[Node]) {
        let names: Option<Vec<String>> = targets.iter().map(|&target| self.plain_name(target)).collect();
        let value = self.sequence(values);
        match (names, value.as_ref().map(Object::items)) {
            (Some(names), Ok(Some(items))) if items.len() == names.len() => {
                for (name, item) in names.iter().zip(items) {
                    let own = Candidate::new(
                        None,
                        Naming::Label,
                        template.step,
                        template.span.clone(),
                        Content::Lone(super::Id::ZERO),
                    );
                    self.assign(own, name, Ok(item.clone()));
                }
            }
            _ => self.pass_over(
                template.span,
                &value.err().unwrap_or_else(|| Fault::unplaced("this assignment is not understood")),
            ),
        }
    }

    pub(super) fn define(
        &mut self,
        template: Candidate,
        clause: Node,
        target: Node,
        sign: Infix,
        values: &[Node],
    ) {
        let Some(name) = self.plain_name(target) else {
            return self.define_call(template, clause, target, sign, values[0]);
        };
        let (mut names, mut values) = (vec![name], values.to_vec());
        // `a = b = 1`, unless the second sign may be that of an equation.
        while let Some((next, _, value)) = self.definition(values[0]).filter(|&(_, own, _)| {
            own == sign && !(sign == Infix::Is && self.scope.grammar().equates_with_one_sign)
        }) && let Some(name) = self.plain_name(next)
        {
            names.push(name);
            values[0] = value;
        }
        let mut value = self.sequence(&values).and_then(|value| self.checked(value));
        if self.scope.grammar().lookup == Lookup::Dynamic && self.scope.defined_by_call.contains(&names[0]) {
            value = Err(value_and_function());
        } else {
            self.scope.defined_by_call.remove(&names[0]);
        }
        if let Err(fault) = &value {
            self.pass_over(template.span.clone(), fault);
        }
        let is_unassigned = |name: &str| {
            matches!(&value, Ok(Object::Text(own)) if **own == *name)
                || value.as_ref().is_ok_and(|own| self.scope.as_name(own).as_deref() == Some(name))
        };
        if is_unassigned(&names[0]) {
            self.scope.bindings.remove(&names[0]);
            return;
        }
        for name in &names[1..] {
            self.bind(name, &value, template.span.start);
        }
        self.assign(template, &names[0], value);
        if sign == Infix::Define && self.scope.grammar().has_patterns && !self.scope.is_report {
            self.scope.bind(&names[0], Binding::Delayed(values[0]));
        }
    }

    /// In a language that declares its functions, any other call in a definition is a library's.
    fn checked(&self, value: Object) -> Outcome<Object> {
        let formulas = value.formulas();
        let is_equation = value.leaves().iter().any(|own| matches!(own, Object::Equation(_)))
            || formulas.iter().any(|&id| self.scope.formulas[id].has_derivative);
        let is_foreign = |head: &Head| {
            let word = head.name.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_word = word.len() > 3
                && word.is_ascii()
                && !word.ends_with(']')
                && greek::from_latex(word).is_none()
                && head.standard.is_none();
            let is_system_s = self.scope.grammar().declares_functions
                || word.starts_with(char::is_uppercase) && !self.scope.grammar().has_prose;
            is_word
                && is_system_s
                && word != "Subscript"
                && !self.scope.bindings.contains_key(&head.name)
                && !self.scope.is_report
        };
        match self
            .scope
            .formulas
            .applications(&formulas)
            .into_iter()
            .find(|(_, head)| !is_equation && is_foreign(head))
        {
            Some((id, head)) => Err(Fault::syntax(
                self.scope.formulas[id].site.at,
                format!("{}(…) is not carried out: save its value instead", excerpt(&head.name)),
            )),
            None => Ok(value),
        }
    }

    fn bind(&mut self, name: &str, value: &Outcome<Object>, offset: usize) {
        match value {
            _ if self.scope.is_report => {}
            Ok(value) => self.scope.bind(name, Binding::Value(value.clone())),
            Err(fault) => self.scope.bind_unread(name, offset, fault),
        }
    }

    fn assign(&mut self, mut template: Candidate, name: &str, mut value: Outcome<Object>) {
        self.bind(name, &value, template.span.start);
        (template.name, template.naming) = (Some(excerpt(name)), Naming::Assignment);
        match value.clone() {
            // An empty table, which later statements fill.
            Ok(Object::List(list)) if list.items.is_empty() && !self.scope.is_report => {
                self.scope.bindings.remove(name);
                self.fallback.get_or_insert((template, value));
                return;
            }
            Ok(Object::Function(function)) => {
                let Function::Defined(parameters, body, 0) = &*function else { return };
                template.naming = Naming::Function;
                let site = self.scope.site_of(&template.span);
                let names = parameters.iter().map(|own| own.trim_end_matches(PARAMETER_MARK));
                let symbols: Vec<Object> =
                    names.map(|own| Object::Scalar(self.scope.name(own, &site))).collect();
                value = self.scope.body(parameters, body, &symbols);
            }
            _ => {}
        }
        self.offer(template, value);
    }

    /// The name of a call's head, as in `f(…)` and `f[1][…]`, and its arguments.
    fn head_of(&mut self, target: Node) -> Option<(String, char, Vec<Node>)> {
        let operands = self.scope.tree.operands(target).to_vec();
        match *self.scope.tree.form(target) {
            Form::Call(name, bracket) => Some((name_of(name).into_owned(), bracket, operands)),
            Form::Apply(bracket) if matches!(self.scope.tree.form(operands[0]), Form::Call(_, '[')) => {
                let head = self.scope.object(operands[0]).ok()?;
                Some((self.scope.as_name(&head)?, bracket, operands[1..].to_vec()))
            }
            _ => None,
        }
    }

    /// A definition or an equation whose left side is no plain name.
    fn define_call(&mut self, template: Candidate, clause: Node, target: Node, sign: Infix, value: Node) {
        let (grammar, span) = (self.scope.grammar(), template.span.clone());
        let refusal = Fault::unplaced("this assignment is not carried out");
        let Some((head, bracket, arguments)) = self.head_of(target) else {
            let is_structure =
                matches!(self.scope.tree.form(target), Form::Method(_) | Form::List(_) | Form::Rows)
                    && !grammar.equates_with_one_sign;
            return if is_structure {
                self.pass_over(span, &refusal)
            } else {
                self.equation(template, clause, target, value)
            };
        };
        if matches!(self.scope.bindings.get(&head), Some((Binding::Value(own), _)) if own.is_container()) {
            return self.pass_over(span, &refusal);
        }
        let names: Option<Vec<String>> = arguments.iter().map(|&own| self.plain_name(own)).collect();
        let has_pattern = grammar.has_patterns
            && self.scope.lexer(self.scope.tree.span(target)).tokens().any(|own| own.text.contains('_'));
        let takes_parameters = if grammar.has_patterns { has_pattern } else { bracket == '(' };
        let parameters = names.and_then(|names| {
            let parameter = |name: &String| {
                if grammar.has_patterns {
                    name.strip_suffix("_")
                        .or(name.strip_suffix("_Integer"))
                        .filter(|own| !own.contains('_'))
                        .map(str::to_string)
                } else {
                    Some(name.clone())
                }
            };
            names.iter().map(parameter).collect::<Option<Vec<_>>>()
        });
        match parameters.filter(|_| takes_parameters) {
            Some(parameters) => self.define_function(template, &head, parameters, [target, value], sign),
            None if has_pattern => {
                self.scope.bind_unread(&head, span.start, &Fault::unplaced("this pattern is not understood"))
            }
            None if bracket == '[' || sign != Infix::Is => {
                self.define_entry(template, &head, clause, target, value)
            }
            None => self.equation(template, clause, target, value),
        }
    }

    fn equation(&mut self, template: Candidate, clause: Node, left: Node, right: Node) {
        let site = self.scope.site_of(&self.scope.tree.span(clause));
        let sides = self.scope.object(left).and_then(|left| Ok((left, self.scope.object(right)?)));
        let value = sides.and_then(|(left, right)| self.scope.equation(&left, &right, &site));
        self.offer(template, value.map_err(|fault| fault.or_at(self.scope.tree.at(clause))));
    }

    fn define_function(
        &mut self,
        template: Candidate,
        head: &str,
        parameters: Vec<String>,
        [target, mut body]: [Node; 2],
        sign: Infix,
    ) {
        let (grammar, site) = (self.scope.grammar(), self.scope.site_of(&template.span));
        // Mathematica's `a[n_] := a[n] = …` remembers its values.
        if let Some((_, Infix::Is, inner)) = self.definition(body).filter(|_| grammar.has_patterns) {
            body = inner;
        }
        let earlier = self.scope.bindings.remove(head).map(|(binding, _)| binding);
        let value = self.scope.with_symbols(&parameters, body);
        let functions = value
            .as_ref()
            .map_or_else(|_| Vec::new(), |own| self.scope.formulas.applications(&own.formulas()));
        let is_recursive = functions.iter().any(|(_, own)| own.name == head);
        let may_be_equation = sign == Infix::Is
            && grammar.equates_with_one_sign
            && !value.as_ref().is_ok_and(Object::is_container);
        if is_recursive || may_be_equation {
            let is_closed = functions.is_empty() && value.is_ok();
            let symbols: Vec<_> = parameters.iter().map(|own| self.scope.name(own, &site)).collect();
            let own = Head { is_square: grammar.has_patterns, ..Head::named(head) };
            let left = self.scope.add(
                Kind::Applied(Arc::new(own)),
                &symbols,
                &self.scope.site_of(&self.scope.tree.span(target)),
            );
            let equation =
                left.and_then(|left| self.scope.equation(&Object::Scalar(left), &value.clone()?, &site));
            crate::control::tick(if is_closed { self.scope.text.len() / 16 } else { 0 });
            match value {
                Ok(value)
                    if is_closed && self.scope.text[template.span.end..].contains(&format!("{head}(")) =>
                {
                    self.bind(
                        head,
                        &Ok(Function::Defined(parameters, Body::Value(value), 0).into()),
                        site.at,
                    );
                }
                _ => _ = self.scope.recursive.insert(head.to_string(), site.at),
            }
            return self.offer(template, equation);
        }
        let is_first = self.scope.defined_by_call.insert(head.to_string());
        match earlier.filter(|_| grammar.has_patterns) {
            Some(unread @ Binding::Unread(_)) => return self.scope.bind(head, unread),
            Some(_) if is_first => return self.scope.bind_unread(head, site.at, &value_and_function()),
            _ => {}
        }
        let is_early = sign == Infix::Is && grammar.defines_early;
        let function = match value {
            // In Mathematica the parameters hide no values here.
            _ if is_early && grammar.has_patterns => self.scope.object(body).map(Body::Value),
            value if is_early => value.and_then(|own| self.checked(own)).map(Body::Value),
            _ => Ok(Body::Tree(body)),
        };
        if is_early && grammar.declares_functions {
            parameters.iter().for_each(|own| _ = self.scope.bindings.remove(own));
        }
        self.assign(template, head, function.map(|body| Function::Defined(parameters, body, 0).into()));
    }

    /// `s[1, 2] = …` gives a value to a name with indices, unless it is a recurrence.
    fn define_entry(&mut self, template: Candidate, head: &str, clause: Node, target: Node, value: Node) {
        let indices: Option<Vec<String>> = self
            .scope
            .tree
            .operands(target)
            .to_vec()
            .into_iter()
            .map(|node| match self.scope.object(node) {
                Ok(Object::Scalar(id)) => self.scope.formulas.index(id),
                _ => None,
            })
            .collect();
        let is_call = matches!(self.scope.tree.form(target), Form::Call(..));
        let right = self.scope.object(value).and_then(|own| self.checked(own));
        let applications = right
            .as_ref()
            .map_or_else(|_| Vec::new(), |own| self.scope.formulas.applications(&own.formulas()));
        let shares_index = |indices: &[String]| {
            applications
                .iter()
                .any(|(id, _)| indices.iter().any(|own| self.scope.formulas[*id].names.contains(own)))
        };
        match indices.filter(|indices| {
            is_call && (right.as_ref().is_ok_and(Object::is_container) || !shares_index(indices))
        }) {
            Some(indices) if !matches!(right, Ok(Object::Equation(own)) if !self.scope.formulas[own.sides[0]].has_function) =>
            {
                if matches!(self.scope.bindings.get(head), Some((Binding::Unread(_), _))) {
                    self.scope.bindings.remove(head);
                }
                self.scope.tables.entry(head.to_string()).or_insert(template.span.start);
                self.assign(template, &indexed(head, &indices), right);
            }
            _ if self.scope.grammar().declares_functions => {
                self.pass_over(template.span, &Fault::unplaced("this assignment is not carried out"))
            }
            _ => self.equation(template, clause, target, value),
        }
    }
}

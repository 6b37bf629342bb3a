//! From trees to objects: names are looked up, and operations are sorted by what they act on.

use std::sync::Arc;

use super::Scope;
use super::formula::{Head, Id, Kind, Site};
use super::object::{Binding, Body, Equation, Function, Object};
use crate::coeff::split_indices;
use crate::control;
use crate::text::read::language::{Builtin, Lookup};
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Form, Infix, Names, Node, name_of};

/// No name of a text ends in this.
pub(super) const PARAMETER_MARK: char = '#';

/// The values of a node's operands. Some forms can do without those that failed.
pub(super) type Operands = Vec<Outcome<Object>>;

pub(super) fn all(operands: Operands) -> Outcome<Vec<Object>> {
    operands.into_iter().collect()
}

impl<'a> Scope<'a> {
    /// The value of a tree. It takes no stack, however deep the tree is.
    pub(super) fn object(&mut self, root: Node) -> Outcome<Object> {
        let (mut pending, mut values) = (vec![(root, false)], Operands::new());
        while let Some((node, has_operands)) = pending.pop() {
            control::tick(64);
            let count = self.tree.operands(node).len();
            let value = if has_operands || count == 0 {
                let operands = values.split_off(values.len() - count);
                self.combine(node, operands)
            } else if let Some([parameters, body]) = self.lambda(node) {
                self.function(parameters, body)
            } else {
                pending.push((node, true));
                pending.extend(self.tree.operands(node).iter().rev().map(|&operand| (operand, false)));
                continue;
            };
            values.push(value.map_err(|fault| fault.or_at(self.site(node).at)));
        }
        values.pop().expect("the root has a value")
    }

    /// The parameters and the body of a function whose body is not evaluated where it stands.
    fn lambda(&self, node: Node) -> Option<[Node; 2]> {
        let is_held = matches!(self.grammar().lookup, Lookup::Repeated | Lookup::Dynamic);
        match self.tree.parts(node) {
            (Form::Infix(Infix::Function), &[parameters, body]) => Some([parameters, body]),
            (&Form::Call(name, bracket), &[parameters, body]) if is_held => {
                (self.language.builtin(name, bracket) == Some(Builtin::Lambda)).then_some([parameters, body])
            }
            _ => None,
        }
    }

    fn function(&mut self, parameters: Node, body: Node) -> Outcome<Object> {
        let parameters = self.tree.bare(parameters);
        let nodes =
            if let (Form::List(_), nodes) = self.tree.parts(parameters) { nodes } else { &[parameters] };
        let name = |&node: &Node| {
            if let Form::Name(name) = self.tree.form(node) { Some(name_of(name).into_owned()) } else { None }
        };
        let names = nodes.iter().map(name).collect::<Option<Vec<_>>>().filter(|_| self.frames.is_empty());
        let names = names.ok_or_else(|| Fault::unplaced("this function is not understood"))?;
        if self.grammar().lookup != Lookup::Early {
            return Ok(Function::Defined(names, Body::Tree(body), 0).into());
        }
        // The mark keeps a parameter apart from a name like it in the values that the body uses.
        let (site, marked) =
            (self.site(body), names.iter().map(|name| format!("{name}{PARAMETER_MARK}")).collect::<Vec<_>>());
        let frame = names
            .into_iter()
            .zip(&marked)
            .map(|(name, own)| (name, Object::Scalar(self.name(own, &site))))
            .collect();
        let value = self.in_frame(frame, |scope| scope.object(body))?;
        Ok(Function::Defined(marked, Body::Value(value), 0).into())
    }

    /// The value of a tree in which these names are free.
    pub(super) fn with_symbols(&mut self, names: &[String], node: Node) -> Outcome<Object> {
        let site = self.site(node);
        let frame = names.iter().map(|name| (name.clone(), Object::Scalar(self.name(name, &site)))).collect();
        self.in_frame(frame, |scope| scope.object(node))
    }

    fn combine(&mut self, node: Node, operands: Operands) -> Outcome<Object> {
        let site = self.site(node);
        match self.tree.form(node).clone() {
            Form::Number("0") => Ok(Object::Scalar(Id::ZERO)),
            Form::Number(digits) => self.add(Kind::Number(digits.into()), &[], &site).map(Object::Scalar),
            Form::Name(spelling) => self.lookup(&name_of(spelling), &site),
            Form::Text(text) => Ok(Object::Text(text.into())),
            Form::Run(names) => self.run(names, &site),
            Form::Call(name, bracket) => self.call(node, name, bracket, operands),
            Form::Apply(bracket) => self.application(node, bracket, operands),
            Form::Method(name) => self.method(node, name, operands),
            Form::Infix(infix) => self.infix(node, infix, operands),
            form => self.container(&form, all(operands)?, &site),
        }
    }

    fn container(&mut self, form: &Form, mut operands: Vec<Object>, site: &Site) -> Outcome<Object> {
        match form {
            Form::List(_) => {
                let list = Object::list(operands, site.at)?;
                self.check_size(list.size()).map(|()| list)
            }
            Form::Rows => self.rows(&operands),
            Form::Angles(separators) => self.angles(&operands, separators),
            Form::Filled => self.filled(&operands),
            Form::Negation => {
                self.each_entry(&operands[0], |scope, id| scope.add(Kind::Negation, &[id], site))
            }
            Form::Transpose => self.transposed(&operands[0], site),
            Form::Prime => self.primed(&operands[0], site),
            Form::Factorial => self.standard("factorial", &operands, site),
            Form::Imaginary => {
                let factors = [self.scalar(&operands[0])?, self.add(Kind::Unit, &[], site)?];
                self.add(Kind::Product, &factors, site).map(Object::Scalar)
            }
            Form::Restricted => match operands[0] {
                Object::Equation(equation) => {
                    Ok(Object::Equation(Equation { is_restricted: true, ..equation }))
                }
                _ => Err(Fault::unplaced("this range is not that of one equation")),
            },
            _ => Ok(operands.remove(0)),
        }
    }

    fn infix(&mut self, node: Node, infix: Infix, operands: Operands) -> Outcome<Object> {
        let (site, &[left_node, right_node]) = (self.site(node), self.tree.operands(node)) else {
            unreachable!("it has two sides")
        };
        let Ok([left, right]) = <[_; 2]>::try_from(operands) else { unreachable!("it has two sides") };
        let (left, start) = (left?, self.site(node).span.start);
        let is_index = matches!(self.tree.form(left_node), Form::List('('));
        match infix {
            Infix::Rule | Infix::Colon => return Object::rule(left, right, start, infix == Infix::Colon),
            Infix::Is if is_index => return Object::rule(left, right, start, false),
            Infix::Into => return self.postfix_call(node, right_node, left),
            _ => {}
        }
        let right = right?;
        match infix {
            Infix::Is | Infix::Equal => self.equation(&left, &right, &site),
            Infix::And | Infix::Repeat => Object::list([left.leaves(), right.leaves()].concat(), site.at),
            Infix::Replace => self.replaced(&left, &[right]),
            Infix::Compose => self.composed(&left, &right),
            Infix::Range => Ok(Object::Range(self.integer(&left)?, self.integer(&right)?)),
            Infix::Define | Infix::Function => {
                Err(Fault::unplaced("a definition inside an expression is not carried out"))
            }
            _ => self.operation(infix, &left, &right, &site),
        }
    }

    /// One equation, or one for each entry of two vectors.
    pub(super) fn equation(&mut self, left: &Object, right: &Object, site: &Site) -> Outcome<Object> {
        if let Object::Equation(_) = left {
            return Err(Fault::syntax(
                site.at,
                "an equation has two sides: a comma may be missing before this one",
            ));
        }
        let is_chain =
            !left.is_container() && right.leaves().iter().all(|own| matches!(own, Object::Equation(_)));
        if let (true, Some(Object::Equation(next))) = (is_chain, right.leaves().first()) {
            // Initial values, as in `w(0) = w(1) = 2`.
            let first = self.scalar(left)?;
            if self.formulas[first].names.iter().any(|name| !name.ends_with(']')) {
                return Err(Fault::syntax(
                    site.at,
                    "an equation has two sides: a comma may be missing after this one",
                ));
            }
            let own = Object::Equation(Equation { sides: [first, next.sides[0]], ..*next });
            return Object::list([vec![own], right.leaves()].concat(), site.at);
        }
        let (lefts, mut rights) = (left.leaves(), right.leaves());
        if let Object::Scalar(Id::ZERO) = right {
            rights.resize(lefts.len(), right.clone());
        }
        if lefts.len() != rights.len() {
            return Err(Fault::unplaced("the sides of this equation are not lists of one length"));
        }
        let mut equations = Vec::new();
        for (left, right) in lefts.iter().zip(&rights) {
            equations.push(Object::Equation(Equation {
                sides: [self.scalar(left)?, self.scalar(right)?],
                is_restricted: false,
            }));
        }
        if left.is_container() { Object::list(equations, site.at) } else { Ok(equations.remove(0)) }
    }

    /// What a call in progress or a statement says of `name`. The step in hand is noted to use that statement.
    pub(super) fn binding(&mut self, name: &str) -> Option<Binding> {
        let visible =
            if self.grammar().lookup == Lookup::Dynamic && self.sees_bindings { usize::MAX } else { 1 };
        let mut arguments = self.frames.iter().rev().take(visible).flatten();
        if let Some((_, value)) = arguments.find(|(own, _)| own == name) {
            return Some(Binding::Value(value.clone()));
        }
        let (binding, step) = self.bindings.get(name).filter(|_| self.sees_bindings)?.clone();
        if let Some(current) = self.steps.last_mut().filter(|_| !matches!(binding, Binding::Symbol)) {
            current.uses.insert(step);
        }
        match binding {
            Binding::Value(value) if self.grammar().lookup == Lookup::Repeated => {
                Some(self.brought_up_to_date(name, value).map_or_else(Binding::Unread, Binding::Value))
            }
            Binding::Delayed(node) => Some(
                self.in_frame(Vec::new(), |scope| scope.object(node))
                    .map_or_else(Binding::Unread, Binding::Value),
            ),
            binding => Some(binding),
        }
    }

    /// The value with those of the names that have got one since.
    fn brought_up_to_date(&mut self, name: &str, value: Object) -> Outcome<Object> {
        let names = self.formulas.names(&value.formulas());
        let has_value = |own: &&str| {
            matches!(
                self.bindings.get(*own),
                Some((Binding::Value(_) | Binding::Delayed(_) | Binding::Unread(_), _))
            )
        };
        let mut outdated: Vec<&str> = names.iter().filter(has_value).collect();
        let Object::Function(function) = &value else {
            return if outdated.is_empty() { Ok(value) } else { self.with_values_of(&outdated, &value) };
        };
        let Function::Defined(parameters, Body::Value(body), order) = &**function else { return Ok(value) };
        outdated.retain(|own| parameters.iter().all(|parameter| parameter != own));
        let updated = self.with_values_of(&outdated, body)?;
        // A parameter would capture a name that comes in with a value.
        for own in outdated {
            let inner = self.lookup(own, &Site::NOWHERE)?.formulas();
            if inner
                .iter()
                .any(|&id| parameters.iter().any(|parameter| self.formulas[id].names.contains(parameter)))
            {
                return Err(Fault::unplaced(format!(
                    "{} uses {}, which gets its value later",
                    excerpt(name),
                    excerpt(own)
                )));
            }
        }
        Ok(Function::Defined(parameters.clone(), Body::Value(updated), *order).into())
    }

    fn with_values_of(&mut self, names: &[&str], object: &Object) -> Outcome<Object> {
        self.in_frame(Vec::new(), |scope| {
            let mut values = Vec::new();
            for &name in names {
                let value = scope.lookup(name, &Site::NOWHERE)?;
                values.push((name.to_string(), scope.scalar(&value)?));
            }
            scope.substituted_in(object, &values)
        })
    }

    pub(super) fn lookup(&mut self, name: &str, site: &Site) -> Outcome<Object> {
        match self.binding(name) {
            Some(Binding::Value(value)) => Ok(value),
            Some(Binding::Unread(fault)) => Err(fault),
            Some(Binding::Function(arguments)) if !arguments.is_empty() => {
                self.add(Kind::Applied(Arc::new(Head::named(name))), &arguments, site).map(Object::Scalar)
            }
            None if self.is_unit(name) => self.add(Kind::Unit, &[], site).map(Object::Scalar),
            _ => Ok(Object::Scalar(self.name(name, site))),
        }
    }

    /// A run stays text if its names are free or have rational values. Otherwise it gets a tree after all.
    fn run(&mut self, names: Names, site: &Site) -> Outcome<Object> {
        let (mut bound, mut values) = (Vec::new(), Vec::new());
        for name in names.iter() {
            let head = name.strip_suffix(['(', '[']).unwrap_or(split_indices(name).0);
            let is_head_free = head == name || matches!(self.binding(head), None | Some(Binding::Symbol));
            match self.binding(name) {
                None if is_head_free && self.is_unit(name) => values.push(self.add(Kind::Unit, &[], site)?),
                None | Some(Binding::Symbol) if is_head_free => continue,
                Some(Binding::Value(Object::Scalar(id))) if self.formulas[id].is_rational => values.push(id),
                _ => return self.parse(self.lexer(site.span.clone())).and_then(|node| self.object(node)),
            }
            bound.push(Arc::from(name));
        }
        self.add(Kind::Run(names, Names::new(bound)), &values, site).map(Object::Scalar)
    }

    /// The formula that an object is, where a scalar is needed.
    pub(super) fn scalar(&mut self, object: &Object) -> Outcome<Id> {
        let refusal = || Fault::unplaced(format!("expected an entry, found {}", object.description()));
        match object {
            Object::Scalar(id) => Ok(*id),
            Object::List(list) => Err(refusal().or_at(list.at)),
            Object::Function(function) => match &**function {
                Function::Unspecified(head) => {
                    self.add(Kind::Applied(Arc::new(head.clone())), &[], &Site::NOWHERE)
                }
                // In Sage and MATLAB, a symbolic function stands for its value.
                Function::Defined(_, Body::Value(Object::Scalar(id)), 0)
                    if self.grammar().declares_functions =>
                {
                    Ok(*id)
                }
                _ => Err(refusal()),
            },
            _ => Err(refusal()),
        }
    }

    pub(super) fn scalars(&mut self, objects: &[Object]) -> Outcome<Vec<Id>> {
        objects.iter().map(|object| self.scalar(object)).collect()
    }

    pub(super) fn integer(&self, object: &Object) -> Outcome<i64> {
        let value = if let Object::Scalar(id) = object { self.formulas[*id].integer } else { None };
        value.ok_or_else(|| Fault::unplaced("expected a whole number"))
    }

    /// The name that an object is.
    pub(super) fn as_name(&self, object: &Object) -> Option<String> {
        if let Object::Scalar(id) = object { self.formulas.name(*id) } else { None }
    }
}

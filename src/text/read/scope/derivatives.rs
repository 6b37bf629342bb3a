//! The ways in which systems write a derivative.

use std::sync::Arc;

use super::Scope;
use super::formula::{Head, Id, Kind, Site};
use super::object::{Binding, Body, Function, Object};
use crate::coeff::split_indices;
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Form, Node, name_of};

/// No function has more arguments that could be differentiated.
const MOST_ARGUMENTS: usize = 64;

fn once() -> Head {
    Head { orders: vec![1], has_one_argument: true, ..Head::default() }
}

fn symbolic_order() -> Fault {
    Fault::unplaced("the order of a derivative must be a whole number, and not negative")
}

impl<'a> Scope<'a> {
    fn order(&self, object: &Object) -> Outcome<usize> {
        self.integer(object).ok().and_then(|order| order.try_into().ok()).ok_or_else(symbolic_order)
    }

    /// An object that stands before arguments, such as `u`, `f[1]`, `D[1, 1]` or `D(u)`.
    pub(super) fn as_function(&mut self, object: &Object) -> Outcome<Function> {
        let refusal =
            || Fault::unplaced("what stands before this bracket is no function: for a product, write *");
        let mut id = match object {
            Object::Function(function) => return Ok((**function).clone()),
            Object::Scalar(id) => *id,
            _ => return Err(refusal()),
        };
        let mut head = Head::default();
        while let (Kind::Applied(outer), &[inner]) = (&self.formulas[id].kind, self.formulas.operands(id))
            && outer.name == "D"
            && !outer.is_square
        {
            head.raise(0, 1);
            (head.has_one_argument, id) = (true, inner);
        }
        let name = self.formulas.name(id).ok_or_else(refusal)?;
        let (stem, indices) = split_indices(&name);
        let places: Option<Vec<usize>> =
            indices.iter().map(|own| own.parse().ok().filter(|&place| place < MOST_ARGUMENTS)).collect();
        match places.filter(|_| stem == "D" && head.orders.is_empty()) {
            Some(places) if places.is_empty() => Ok(Function::Differentiation(once())),
            Some(places) => {
                // Sage counts the arguments from 0, and Maple from 1.
                let first = usize::from(self.grammar().origin != Some(0) && !places.contains(&0));
                places.into_iter().for_each(|place| head.raise(place - first, 1));
                Ok(Function::Differentiation(head))
            }
            None => Ok(Function::Unspecified(Head { name, ..head })),
        }
    }

    /// `Derivative[1, 0]`.
    pub(super) fn differentiation(&mut self, orders: &[Object]) -> Outcome<Object> {
        let orders = orders.iter().map(|own| self.order(own)).collect::<Outcome<_>>()?;
        Ok(Function::Differentiation(Head { orders, ..Head::default() }).into())
    }

    /// `D@@2`.
    pub(super) fn composed(&mut self, operator: &Object, count: &Object) -> Outcome<Object> {
        if self.as_name(operator).as_deref() != Some("D") {
            return Err(Fault::unplaced("only D may stand before @@"));
        }
        Ok(Function::Differentiation(Head { orders: vec![self.order(count)?], ..once() }).into())
    }

    /// The function with its orders raised by those of `by`.
    pub(super) fn differentiated(&mut self, function: &Object, by: &Head) -> Outcome<Object> {
        let function = match self.as_function(function)? {
            // Here D is a function's name.
            Function::Differentiation(_) if self.as_name(function).as_deref() == Some("D") => {
                Function::Unspecified(Head::named("D"))
            }
            function => function,
        };
        match (function, &by.orders[..]) {
            (Function::Unspecified(mut head), orders) => {
                orders.iter().enumerate().for_each(|(argument, &order)| head.raise(argument, order));
                head.has_one_argument |= by.has_one_argument;
                Ok(Function::Unspecified(head).into())
            }
            (Function::Defined(parameters, body, order), &[more]) if parameters.len() == 1 => {
                Ok(Function::Defined(parameters, body, order.saturating_add(more)).into())
            }
            _ => Err(Fault::unplaced("this derivative is not understood: write it with its variable")),
        }
    }

    /// `u'`, or the derivative of a formula where a language has that.
    pub(super) fn primed(&mut self, object: &Object, site: &Site) -> Outcome<Object> {
        let is_function = matches!(object, Object::Function(_)) || self.as_name(object).is_some();
        if is_function || self.grammar().has_patterns {
            return self.differentiated(object, &once());
        }
        let id = self.scalar(object)?;
        self.derivative_of(id, None, 1, site).map(Object::Scalar)
    }

    /// The derivative of a function with a body, at an argument that must be a name.
    pub(super) fn derivative_at(
        &mut self,
        parameters: &[String],
        body: &Body,
        order: usize,
        arguments: &[Object],
        site: &Site,
    ) -> Outcome<Object> {
        let refusal = || {
            Fault::unplaced(
                "the derivative of this function is read only at a name that its body does not hold",
            )
        };
        let name = self.as_name(&arguments[0]).ok_or_else(refusal)?;
        let elsewhere = self.body(parameters, body, &[Object::Scalar(Id::ONE)]);
        if elsewhere.is_ok_and(|own| own.formulas().iter().any(|&id| self.formulas[id].names.contains(&name)))
        {
            return Err(refusal());
        }
        let value = self.body(parameters, body, arguments)?;
        self.each_entry(&value, |scope, id| scope.derivative_of(id, Some(&name), order, site))
    }

    /// The derivative of a standard function, at an argument that must be a name.
    pub(super) fn derivative_of_standard(
        &mut self,
        function: &'static str,
        orders: &[usize],
        arguments: &[Object],
        site: &Site,
    ) -> Outcome<Object> {
        let name = if let [only] = arguments { self.as_name(only) } else { None };
        let (Some(name), &[order]) = (name, orders) else {
            return Err(Fault::unplaced(format!(
                "the derivative of {function} is read only at one name: save its value instead"
            )));
        };
        let value = self.standard(function, arguments, site)?;
        self.each_entry(&value, |scope, id| scope.derivative_of(id, Some(&name), order, site))
    }

    /// Whether the first operand of a call is a name that nothing says is a constant.
    pub(super) fn is_bare_function(&mut self, call: Node, is_inert: bool) -> bool {
        let Some(&Form::Name(name)) =
            self.tree.operands(call).first().map(|&operand| self.tree.form(operand))
        else {
            return false;
        };
        match self.binding(&name_of(name)) {
            None | Some(Binding::Function(_)) => true,
            Some(Binding::Symbol) => is_inert,
            Some(_) => false,
        }
    }

    /// An operand, and its variables as `x, x`, `x, 2`, `x$2`, `(x, 2)` or `{x, 2}`.
    pub(super) fn derivative(
        &mut self,
        arguments: &[Object],
        takes_name: bool,
        site: &Site,
    ) -> Outcome<Object> {
        let mut steps: Vec<(Option<String>, usize)> = Vec::new();
        for argument in &arguments[1..] {
            let leaves = argument.leaves();
            // `(x, k)` has an order that is no number, but Maple's `[x, y]` has two variables.
            let is_pair = leaves.len() == 2
                && leaves.len() == argument.items().map_or(0, <[_]>::len)
                && !self.is_square_list(argument);
            for (index, leaf) in leaves.iter().enumerate() {
                let is_first = steps.is_empty();
                match (self.as_name(leaf), steps.last_mut()) {
                    (Some(_), _) if is_pair && index == 1 => return Err(symbolic_order()),
                    (Some(name), _) => steps.push((Some(name), 1)),
                    (None, _) if self.integer(leaf).is_err() && (is_first || leaf.formulas().is_empty()) => {
                        return Err(Fault::unplaced("expected the variable of a derivative, or its order"));
                    }
                    (None, Some((_, order))) => *order = self.order(leaf)?,
                    (None, None) if self.grammar().declares_functions => {
                        steps.push((None, self.order(leaf)?))
                    }
                    (None, None) => {
                        return Err(Fault::unplaced("the variable of this derivative is a number"));
                    }
                }
            }
        }
        if steps.is_empty() {
            steps.push((None, 1));
        }
        let mut operand = arguments[0].clone();
        if let Some(name) =
            self.as_name(&operand).filter(|name| takes_name && steps[0].0.as_ref() != Some(name))
        {
            operand = Object::Scalar(self.add(Kind::Applied(Arc::new(Head::named(&name))), &[], site)?);
        }
        self.each_entry(&operand, |scope, id| {
            steps.iter().try_fold(id, |id, (by, order)| scope.derivative_of(id, by.as_deref(), *order, site))
        })
    }

    fn is_square_list(&self, object: &Object) -> bool {
        matches!(object, Object::List(list) if self.text.get(list.at..).is_some_and(|rest| rest.starts_with('[')))
    }

    pub fn derivative_of(&mut self, id: Id, by: Option<&str>, order: usize, site: &Site) -> Outcome<Id> {
        let formula = &self.formulas[id];
        let by: Option<Arc<str>> = match (by, formula.names.len()) {
            (Some(name), _) => Some(name.into()),
            (None, _) if formula.has_function => None,
            (None, 0 | 1) => formula.names.iter().next().map(Arc::from),
            (None, _) => {
                return Err(Fault::unplaced(format!(
                    "{} does not say by which name it differentiates",
                    excerpt(&self.shown(site))
                )));
            }
        };
        match (&formula.kind, self.formulas.operands(id)) {
            _ if order == 0 => Ok(id),
            // Maple nests one call for each order.
            (Kind::Derivative(own, more), &[inner]) if *own == by => {
                self.add(Kind::Derivative(by, order.saturating_add(*more)), &[inner], site)
            }
            _ => self.add(Kind::Derivative(by, order), &[id], site),
        }
    }
}

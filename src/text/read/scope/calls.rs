//! Calls: of the file's own functions, of those in the language's table, and of functions that nothing explains.

use std::sync::Arc;

use super::Scope;
use super::formula::{Head, Id, Kind, Site};
use super::object::{Binding, Body, Function, Object};
use super::resolve::{Operands, all};
use crate::text::functions;
use crate::text::read::language::{Arithmetic, Builtin, Declaration, Dot, lists};
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Form, Infix, Node, indexed, name_of};

fn wrong_count() -> Fault {
    Fault::unplaced("this call has the wrong number of arguments")
}

fn not_carried_out(name: &str, bracket: char) -> Fault {
    let call = format!("{}{}", excerpt(name), if bracket == '[' { "[…]" } else { "(…)" });
    Fault::unplaced(if lists("RootOf Root CRootOf", name) {
        format!(
            "{call} is not supported: write a name for the number, and give its minimal polynomial with --algebraic"
        )
    } else {
        format!("{call} is not carried out: save its value instead")
    })
}

impl<'a> Scope<'a> {
    pub(super) fn call(
        &mut self,
        node: Node,
        spelling: &str,
        bracket: char,
        operands: Operands,
    ) -> Outcome<Object> {
        let (name, site) = (name_of(spelling), self.site(node));
        if let Some(value) = self.entry_of_table(&name, bracket, &operands, &site) {
            return value;
        }
        let is_declared = match self.binding(&name) {
            Some(Binding::Value(head)) => return self.apply(&head, bracket, &all(operands)?, &site),
            Some(Binding::Unread(fault)) => return Err(fault),
            binding => binding.is_some(),
        };
        if let Some(builtin) = self.language.builtin(spelling, bracket).filter(|_| !is_declared) {
            return self.builtin(node, builtin, (spelling, bracket), operands);
        }
        let arguments = all(operands)?;
        match (spelling, &arguments[..]) {
            // SymPy's `S(1)/2`.
            ("S", [Object::Scalar(id)])
                if self.formulas[*id].integer.is_some()
                    && self.text.get(site.span.end..).is_some_and(|rest| rest.starts_with('/')) =>
            {
                return Ok(arguments[0].clone());
            }
            (_, [only]) if is_declared && bracket == '(' && self.stated.rings.contains(spelling) => {
                return Ok(only.clone());
            }
            ("`$`", _) => return Object::list(arguments, site.at),
            ("`@@`", [operator, count]) => return self.composed(operator, count),
            ("D", [function @ Object::Function(_)]) => return self.primed(function, &site),
            _ => {}
        }
        let standard = functions::spellings(spelling).filter(|_| !is_declared).map(|row| row[0]);
        match standard {
            Some(standard) if functions::is_built_in(spelling, bracket == '[') => {
                self.standard(standard, &arguments, &site)
            }
            _ if arguments.iter().any(|own| !matches!(own, Object::Scalar(_))) => {
                Err(not_carried_out(&name, bracket))
            }
            _ => {
                // Maple's gamma is a constant, and its function is GAMMA.
                let standard = standard.filter(|_| bracket == '(' && self.grammar().dot != Dot::Times);
                self.unspecified(Head { standard, ..Head::named(&name) }, bracket, &arguments, &site)
            }
        }
    }

    /// The value that a statement such as `s[1, 2] = …` has given to a name with these indices.
    fn entry_of_table(
        &mut self,
        name: &str,
        bracket: char,
        operands: &Operands,
        site: &Site,
    ) -> Option<Outcome<Object>> {
        let index = |own: &Outcome<Object>| {
            if let Ok(Object::Scalar(id)) = own { self.formulas.index(*id) } else { None }
        };
        let indices: Vec<String> = operands.iter().map(index).collect::<Option<_>>()?;
        let whole = indexed(name, &indices);
        let is_argument = self.frames.last().is_some_and(|frame| frame.iter().any(|(own, _)| own == name));
        let takes_bracket = bracket == '[' || self.grammar().arrow_makes_function;
        (takes_bracket && !is_argument && self.binding(&whole).is_some()).then(|| self.lookup(&whole, site))
    }

    pub(super) fn standard(
        &mut self,
        name: &'static str,
        arguments: &[Object],
        site: &Site,
    ) -> Outcome<Object> {
        if arguments.is_empty() {
            return Err(wrong_count());
        }
        // The limits of an integral and the parameters of a series stand in lists.
        let leaves: Vec<Object> = arguments.iter().flat_map(Object::leaves).collect();
        if arguments[0].is_container() && arguments.len() == 1 {
            return Err(not_carried_out(name, '('));
        }
        let operands = match self.scalars(&leaves) {
            Ok(operands) if leaves.len() == arguments.len() => operands,
            _ => return Err(self.refusal_of_unknown(name, arguments)),
        };
        let id = match (name, &operands[..]) {
            // Stored output may have either order, and holds these as unspecified functions.
            ("log", &[first, second]) if !self.is_report => self.logarithm_to_base([first, second], site),
            ("atan", [_, _]) if !self.is_report => Err(Fault::unplaced(
                "an arctangent of two arguments is not supported: write it as that of their quotient",
            )),
            _ => self.add(Kind::Standard(name), &operands, site),
        };
        id.map(Object::Scalar)
    }

    /// log(x)/log(b). Mathematica and Julia have the base first.
    fn logarithm_to_base(&mut self, [first, second]: [Id; 2], site: &Site) -> Outcome<Id> {
        let has_brackets = self.text.get(site.span.clone()).is_some_and(|call| call.ends_with(']'));
        let is_base_first = has_brackets || lists("mathematica julia", self.language.name());
        let (base, argument) = if is_base_first { (first, second) } else { (second, first) };
        let above = self.add(Kind::Standard("log"), &[argument], site)?;
        if self.eulers_number(base).is_some() {
            return Ok(above);
        }
        let below = self.add(Kind::Standard("log"), &[base], site)?;
        self.add(Kind::Quotient, &[above, below], site)
    }

    /// The standard function of which this is a derivative, as for `Sin'[t]`.
    fn differentiated_standard(&mut self, head: &Head, bracket: char, site: &Site) -> Option<&'static str> {
        // Our own output writes a user's function with such a name in this context.
        let is_global = self.text.get(site.span.clone()).is_some_and(|call| call.contains("Global`"));
        let is_standard = head.is_differentiated() && functions::is_built_in(&head.name, bracket == '[');
        if !is_standard || is_global || self.is_report || self.binding(&head.name).is_some() {
            return None;
        }
        functions::spellings(&head.name).map(|row| row[0])
    }

    fn refusal_of_unknown(&self, name: &str, arguments: &[Object]) -> Fault {
        let has_function =
            arguments.iter().flat_map(Object::formulas).any(|id| self.formulas[id].has_function);
        if has_function && lists("Integral Sum Product", name) {
            return Fault::unplaced(
                "this is an integral, a sum or a product over a function, and no derivative or shift of it",
            );
        }
        not_carried_out(name, '(')
    }

    /// A user's function with its arguments, or a name with integers as indices.
    pub(super) fn unspecified(
        &mut self,
        head: Head,
        bracket: char,
        arguments: &[Object],
        site: &Site,
    ) -> Outcome<Object> {
        let operands = self.scalars(arguments)?;
        if operands.is_empty()
            || head.has_one_argument && operands.len() > 1
            || head.orders.len() > operands.len()
        {
            return Err(Fault::unplaced(format!(
                "{} is not understood as a function or its derivative",
                self.shown(site)
            )));
        }
        let id =
            self.add(Kind::Applied(Arc::new(Head { is_square: bracket == '[', ..head })), &operands, site)?;
        let name = self.formulas.name(id).filter(|_| self.formulas[id].names.is_empty());
        Ok(Object::Scalar(name.map_or(id, |name| self.name(&name, site))))
    }

    /// A call whose head is no plain name.
    pub(super) fn application(
        &mut self,
        node: Node,
        bracket: char,
        mut operands: Operands,
    ) -> Outcome<Object> {
        let (head, site) = (self.tree.bare(self.tree.operands(node)[0]), self.site(node));
        let site = Site { at: site.span.start, ..site };
        let value = operands.remove(0);
        let head = match self.tree.parts(head) {
            // Mathematica shows a derivative as u^(1,0).
            (Form::Infix(Infix::Power), &[function, orders]) if self.grammar().has_patterns => {
                let (function, orders) = (self.object(function)?, self.object(orders)?);
                let differentiation = self.differentiation(&orders.leaves())?;
                self.apply(&differentiation, '[', &[function], &site)?
            }
            _ => value?,
        };
        self.apply(&head, bracket, &all(operands)?, &site)
    }

    pub(super) fn apply(
        &mut self,
        head: &Object,
        bracket: char,
        arguments: &[Object],
        site: &Site,
    ) -> Outcome<Object> {
        if head.is_container() {
            return self.element(head, bracket, arguments);
        }
        match (self.as_function(head)?, arguments) {
            (Function::Unspecified(head), _) => match self.differentiated_standard(&head, bracket, site) {
                Some(name) => self.derivative_of_standard(name, &head.orders, arguments, site),
                None => self.unspecified(head, bracket, arguments, site),
            },
            (Function::Differentiation(orders), [function]) => self.differentiated(function, &orders),
            (Function::Differentiation(_), _) => Err(wrong_count()),
            (Function::Defined(parameters, _, _), _) if parameters.len() != arguments.len() => {
                Err(wrong_count())
            }
            (Function::Defined(..), _)
                if (bracket == '[') != self.grammar().has_patterns && !self.grammar().has_prose =>
            {
                Err(Fault::unplaced("this function is called with the wrong brackets"))
            }
            (Function::Defined(parameters, body, 0), _) => self.body(&parameters, &body, arguments),
            (Function::Defined(parameters, body, order), _) => {
                self.derivative_at(&parameters, &body, order, arguments, site)
            }
        }
    }

    pub(super) fn body(
        &mut self,
        parameters: &[String],
        body: &Body,
        arguments: &[Object],
    ) -> Outcome<Object> {
        let frame: Vec<_> = parameters.iter().cloned().zip(arguments.iter().cloned()).collect();
        match body {
            Body::Tree(node) => self.in_frame(frame, |scope| scope.object(*node)),
            Body::Value(value) => {
                let values: Vec<_> = parameters.iter().cloned().zip(self.scalars(arguments)?).collect();
                self.substituted_in(value, &values)
            }
        }
    }

    pub(super) fn method(&mut self, node: Node, name: &str, operands: Operands) -> Outcome<Object> {
        match self.language.builtin(name, '.') {
            Some(builtin) => self.builtin(node, builtin, (name, '('), operands),
            None => match functions::spellings(name) {
                // Sage's `x.sin()`.
                Some([standard, ..]) if operands.len() == 1 => {
                    self.standard(standard, &all(operands)?, &self.site(node))
                }
                _ => Err(not_carried_out(name, '(')),
            },
        }
    }

    /// Mathematica's `argument // function`.
    pub(super) fn postfix_call(&mut self, node: Node, function: Node, argument: Object) -> Outcome<Object> {
        match *self.tree.form(function) {
            Form::Name(name)
                if self.language.builtin(name, '[').is_some() || self.bindings.contains_key(name) =>
            {
                self.call(node, name, '[', vec![Ok(argument)])
            }
            _ => Err(Fault::unplaced("what follows this // is not carried out: save its value instead")),
        }
    }

    fn builtin(
        &mut self,
        node: Node,
        builtin: Builtin,
        (name, bracket): (&str, char),
        mut operands: Operands,
    ) -> Outcome<Object> {
        let site = self.site(node);
        match builtin {
            Builtin::Constructor(constructor) => return self.construct(node, constructor, name, operands),
            Builtin::Solver => return self.solver(operands),
            Builtin::Rule if operands.len() == 2 => {
                return Object::rule(operands.remove(0)?, operands.remove(0), site.at, false);
            }
            Builtin::Arithmetic(Arithmetic::Rearranged) | Builtin::Declaration(_) => operands.truncate(1),
            Builtin::Unsupported | Builtin::Change => return Err(not_carried_out(name, bracket)),
            _ => {}
        }
        let arguments = all(operands)?;
        match (builtin, &arguments[..]) {
            (Builtin::Arithmetic(call), _) => self.arithmetic(call, &arguments, &site),
            (Builtin::List | Builtin::Association, _) => Object::list(arguments, site.at),
            (Builtin::Equation, [left, right]) => self.equation(left, right, &site),
            (Builtin::Transpose, [matrix]) => self.transposed(matrix, &site),
            (Builtin::MatrixProduct, [first, rest @ ..]) => {
                self.fold(Infix::MatrixProduct, first, rest, &site)
            }
            (Builtin::Derivative | Builtin::InertDerivative, [_, ..]) => {
                // A name that nothing declares is a function here, as in `diff(y, x)`.
                let takes_name =
                    bracket == '(' && self.is_bare_function(node, builtin == Builtin::InertDerivative);
                self.derivative(&arguments, takes_name, &site)
            }
            (Builtin::DerivativeOfOrders, _) => self.differentiation(&arguments),
            (Builtin::Substitute, [target, rules @ ..]) => self.replaced(target, rules),
            // Maxima has the new value first.
            (Builtin::SubstituteInLast, [new @ Object::Scalar(_), old, target]) => {
                self.replaced(target, &[old.clone(), new.clone()])
            }
            (Builtin::SubstituteInLast, [rules @ .., target]) => self.replaced(target, rules),
            (Builtin::Lambda, [parameters, body]) => self.abstraction(&parameters.leaves(), body),
            (Builtin::Unapply, [body, parameters @ ..]) => self.abstraction(parameters, body),
            (Builtin::Declaration(Declaration::Symbols), [Object::Text(own)]) => {
                self.quoted_name(own, &site).map(Object::Scalar)
            }
            (Builtin::Declaration(Declaration::Functions), [Object::Text(own)]) => {
                self.quoted_name(own, &site).map(|_| Function::Unspecified(Head::named(own)).into())
            }
            (Builtin::Declaration(_), _) => Err(not_carried_out(name, bracket)),
            _ => Err(wrong_count()),
        }
    }

    fn quoted_name(&mut self, name: &str, site: &Site) -> Outcome<Id> {
        crate::coeff::check_name(name)?;
        Ok(self.name(name, site))
    }

    /// The equations that a solver is given. Its other arguments may name the unknowns.
    fn solver(&mut self, operands: Operands) -> Outcome<Object> {
        let mut operands = operands.into_iter();
        let mut equations = operands.next().ok_or_else(wrong_count)??.leaves();
        // MATLAB takes each equation as an argument.
        let is_equation =
            |own: &Object| matches!(own, Object::Equation(own) if self.formulas[own.sides[0]].has_function);
        equations.extend(operands.as_slice().iter().flatten().flat_map(Object::leaves).filter(is_equation));
        let head = |own: &Object| match own {
            Object::Scalar(id) => match &self.formulas[*id].kind {
                Kind::Applied(head) => Some(head.name.clone()),
                _ => self.formulas.name(*id),
            },
            _ => None,
        };
        let unknowns =
            operands.next().and_then(|own| own.ok()?.leaves().iter().map(head).collect::<Option<Vec<_>>>());
        if let Some(step) = self.steps.last_mut() {
            step.unknowns = unknowns.unwrap_or_default();
        }
        Object::list(equations, self.steps.last().map_or(0, |step| step.span.start))
    }

    fn abstraction(&mut self, parameters: &[Object], body: &Object) -> Outcome<Object> {
        let names = parameters.iter().map(|own| self.as_name(own)).collect::<Option<_>>();
        match names.filter(|_| !matches!(body, Object::Function(_))) {
            Some(names) => Ok(Function::Defined(names, Body::Value(body.clone()), 0).into()),
            None => Err(Fault::unplaced("this function is not understood")),
        }
    }

    fn fold(&mut self, infix: Infix, first: &Object, rest: &[Object], site: &Site) -> Outcome<Object> {
        rest.iter().try_fold(first.clone(), |left, right| self.operation(infix, &left, right, site))
    }

    fn arithmetic(&mut self, call: Arithmetic, arguments: &[Object], site: &Site) -> Outcome<Object> {
        let kind = match (call, arguments) {
            (Arithmetic::Same | Arithmetic::Rearranged | Arithmetic::Quotient, [only]) => {
                return Ok(only.clone());
            }
            (Arithmetic::Sum, [first, rest @ ..]) => return self.fold(Infix::Add, first, rest, site),
            (Arithmetic::Product, [first, rest @ ..]) => {
                return self.fold(Infix::Multiply, first, rest, site);
            }
            (Arithmetic::Quotient, [left, right]) => return self.operation(Infix::Divide, left, right, site),
            (Arithmetic::Power, [left, right]) => return self.operation(Infix::Power, left, right, site),
            (Arithmetic::Difference | Arithmetic::Complex, [left, right]) => {
                let right = self.scalar(right)?;
                let term = match call {
                    Arithmetic::Complex => self
                        .add(Kind::Unit, &[], site)
                        .and_then(|unit| self.add(Kind::Product, &[right, unit], site)),
                    _ => self.add(Kind::Negation, &[right], site),
                };
                return self.operation(Infix::Add, left, &Object::Scalar(term?), site);
            }
            (Arithmetic::Negation, [_]) => Kind::Negation,
            (Arithmetic::SquareRoot | Arithmetic::SageRoot, [_]) => Kind::SquareRoot,
            (Arithmetic::SageRoot, [_, _]) => Kind::SageRoot,
            (Arithmetic::OrePoly, [_, ..]) => Kind::OrePoly,
            _ => return Err(wrong_count()),
        };
        let operands = self.scalars(arguments)?;
        self.add(kind, &operands, site).map(Object::Scalar)
    }
}

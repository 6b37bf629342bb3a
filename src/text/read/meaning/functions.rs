//! Functions among the coefficients, and derivatives of coefficients. The field is asked for each function's value.

use super::arithmetic::Value;
use super::evaluate::{Evaluator, request};
use super::growth::Size;
use crate::text::read::scope::{Head, Id, Kind};
use crate::text::read::source::{Fault, Outcome, excerpt, within};
use crate::{Expression, Polynomial, RationalFunction, Ring, RingKind};

/// The derivative of a rational function by a parameter.
fn partial(function: &RationalFunction, generator: usize) -> RationalFunction {
    let field = function.field();
    let derived = |polynomial: &Polynomial| {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (monomial, coefficient) in polynomial.terms().filter(|(monomial, _)| monomial[generator] > 0) {
            exponents.extend(
                monomial.iter().enumerate().map(|(index, &power)| power - u32::from(index == generator)),
            );
            coefficients.push(coefficient * monomial[generator]);
        }
        field.element(Polynomial::from_terms(field.generator_count(), exponents, coefficients))
    };
    let (top, bottom) = (function.numerator(), function.denominator());
    (&derived(top) - &(function * &derived(bottom))).quotient(&field.element(bottom.clone()))
}

/// A user's function at these arguments.
pub(super) fn applied(head: &Head, arguments: Vec<Expression>) -> Outcome<Expression> {
    let name = excerpt(&head.name);
    if arguments.is_empty() {
        return Err(Fault::unplaced(format!(
            "{name} is differentiated, and so must be a function: write it with its argument"
        )));
    }
    let variable = Expression::from(arguments[0].field().variable());
    let by_variable = |(order, argument): (&usize, &Expression)| *order == 0 || *argument == variable;
    if !head.orders.iter().zip(&arguments).all(by_variable)
        || head.is_differentiated() && arguments.iter().filter(|own| **own == variable).count() > 1
    {
        return Err(Fault::unplaced(format!(
            "this derivative of {name} is not by the variable, at the variable itself"
        )));
    }
    let function = match head.standard {
        Some(standard) => Expression::Call(standard, arguments),
        None => Expression::Unspecified(head.name.clone(), arguments),
    };
    let order = head.orders.iter().fold(0usize, |sum, &order| sum.saturating_add(order));
    Ok(if order == 0 { function } else { Expression::Derivative(Box::new(function), order) })
}

/// The tree of a call or a power with these operands.
pub(super) fn called(kind: &Kind, mut operands: Vec<Expression>) -> Outcome<Expression> {
    Ok(match kind {
        Kind::Standard(name) => Expression::Call(name, operands),
        Kind::Exponential(_) => Expression::Call("exp", operands),
        Kind::Applied(head) => applied(head, operands)?,
        Kind::SquareRoot => operands.remove(0).sqrt(),
        _ => operands.remove(0).power(operands.remove(0)),
    })
}

impl Evaluator<'_> {
    /// A value that must be free of the operator.
    pub(super) fn coefficient(&mut self, value: Value, what: &str) -> Outcome<RationalFunction> {
        let ring = self.arithmetic.ring;
        match &self.arithmetic.sparse(value)?[..] {
            [] => Ok(ring.field().zero()),
            [(0, function)] => Ok(function.clone()),
            _ => Err(Fault::unplaced(format!(
                "{} is the operator, which {what} cannot hold: name another with --op",
                ring.operator_name()
            ))),
        }
    }

    /// The value of a call, a derivative or a power that may not be rational; `None` if the field lacks it.
    pub(super) fn function(&mut self, id: Id, mut operands: Vec<Value>) -> Outcome<Option<Value>> {
        let kind = &self.shared.formulas[id].kind;
        if let Kind::Derivative(by, order) = kind {
            let operand = self.coefficient(operands.remove(0), "a derivative")?;
            return self.derivative(id, operand, by.as_deref(), *order);
        }
        if let Kind::Power = kind {
            let exponent = self.arithmetic.sparse(operands.remove(1))?;
            if let Some(count) = super::powers::integer(&exponent) {
                return self.arithmetic.power(operands.remove(0), &count).map(Some);
            }
            operands.push(exponent.into());
        }
        let arguments =
            operands.into_iter().map(|own| self.coefficient(own, "a function, a root or an exponent"));
        let arguments: Vec<RationalFunction> = arguments.collect::<Outcome<_>>()?;
        let is_number =
            |own: &RationalFunction| own.generators().iter().all(|&index| index >= own.field().free_count());
        if matches!(kind, Kind::Power | Kind::SquareRoot)
            && is_number(&arguments[0])
            && arguments[1..].iter().all(|own| own.generators().is_empty())
        {
            let half =
                || self.arithmetic.ring.field().one().quotient(&self.arithmetic.ring.field().integer(2));
            let exponent = arguments.get(1).cloned().unwrap_or_else(half);
            return self.arithmetic.raise(arguments[0].clone().into(), exponent.into()).map(Some);
        }
        if let Kind::Applied(head) = kind {
            self.check_head(head)?;
        }
        Ok(self.element(called(kind, arguments.into_iter().map(Expression::from).collect())?))
    }

    fn check_head(&self, head: &Head) -> Outcome<()> {
        let (ring, name) = (self.arithmetic.ring, excerpt(&head.name));
        within(
            head.orders.iter().copied().max().unwrap_or(0),
            self.shared.limits.order,
            "order",
            "the order",
        )?;
        if head.name == ring.operator_name() || ring.field().index_of(&head.name).is_some() {
            return Err(Fault::unplaced(format!(
                "{name} is both a name and a function: for a product, write * before its bracket"
            )));
        }
        Ok(())
    }

    fn element(&mut self, function: Expression) -> Option<Value> {
        let value = self.arithmetic.ring.function(&function);
        if value.is_none() {
            request(&mut self.missing, function);
        }
        value.map(Value::from)
    }

    fn derivative(
        &mut self,
        id: Id,
        mut operand: RationalFunction,
        by: Option<&str>,
        order: usize,
    ) -> Outcome<Option<Value>> {
        let (ring, formulas, limits) = (self.arithmetic.ring, self.shared.formulas, self.shared.limits);
        let (field, inner) = (ring.field(), formulas.operands(id)[0]);
        within(order, limits.order, "order", "the order")?;
        let generator =
            by.map_or(Some(0), |name| field.index_of(name)).filter(|&index| index < field.free_count());
        let refusal = || {
            Fault::unplaced(format!(
                "this derivative by {} is not carried out: save its value instead",
                excerpt(by.unwrap_or(field.variable_name()))
            ))
        };
        if by.is_some_and(|name| !formulas[inner].names.contains(name)) && !formulas[inner].has_function {
            return Ok(Some(field.zero().into()));
        }
        let generator = generator
            .filter(|&index| formulas[inner].is_rational || index == 0 && !ring.is_twisted())
            .ok_or_else(refusal)?;
        if matches!(formulas[inner].kind, Kind::Applied(_)) {
            return Ok(self.element(Expression::Derivative(Box::new(operand.into()), order)));
        }
        let differential = Ring::named(RingKind::Diff, field.rational(), ring.operator_name())?;
        let power = Size::of(&[(order, field.one())]);
        power.check_product(&Size::of(&[(0, operand.clone())]), Some(&differential), limits)?;
        for _ in 0..order {
            operand = if generator == 0 { operand.derivative() } else { partial(&operand, generator) };
            Size::of(&[(0, operand.clone())]).check_power(1, None, limits)?;
        }
        Ok(Some(operand.into()))
    }
}

//! From a tree to an element of a field, and back.

use std::convert::Infallible;

use super::atom::{Angle, Atom, Exponential, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, embedded, generator, varies};
use super::gamma::rising;
use super::span::small;
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::factor::as_integer;
use crate::poly::{Polynomial, is_negative};
use crate::{Error, ErrorKind, Result};

const CIRCULAR: [&str; 6] = ["sin", "cos", "tan", "cot", "sec", "csc"];
const HYPERBOLIC: [&str; 6] = ["sinh", "cosh", "tanh", "coth", "sech", "csch"];
/// These satisfy polynomial equations with several branches, so with them the coefficients are no field.
const PIECEWISE: [&str; 4] = ["Abs", "sign", "Heaviside", "DiracDelta"];

/// The values of trees in a field that has the catalogue's generators.
pub(super) struct Evaluator<'a> {
    pub catalogue: &'a Catalogue,
    pub field: &'a Field,
    /// Whether the field knows its derivatives. Until then a value serves only to show what is missing.
    pub is_finished: bool,
}

impl Evaluator<'_> {
    pub fn value(&self, function: &Expression) -> Lookup<RationalFunction> {
        match function {
            Expression::Rational(value) => Ok(embedded(value, self.field)),
            Expression::Sum(terms) => {
                terms.iter().try_fold(self.field.zero(), |sum, own| Ok(&sum + &self.value(own)?))
            }
            Expression::Product(factors) => {
                factors.iter().try_fold(self.field.one(), |product, own| Ok(&product * &self.value(own)?))
            }
            Expression::Power(base, exponent) => self.power(base, exponent, function),
            Expression::Call(name, arguments) => self.call(name, arguments, function),
            Expression::Derivative(operand, order) => self.derivative(operand, *order, function),
            _ => self.unspecified(function, 0),
        }
    }

    fn unspecified(&self, function: &Expression, order: usize) -> Lookup<RationalFunction> {
        let place = self.catalogue.unspecified.iter().position(|own| (&own.0, own.1) == (function, order));
        let place = place.ok_or_else(|| Lack::Missing(Atom::Unspecified(function.clone(), order)))?;
        Ok(generator(self.field, self.catalogue.unspecified_index(place)))
    }

    fn derivative(&self, operand: &Expression, order: usize, whole: &Expression) -> Lookup<RationalFunction> {
        let catalogue = self.catalogue;
        if !varies(operand) {
            return if order == 0 { self.value(operand) } else { Ok(self.field.zero()) };
        } else if catalogue.sigma.is_some() {
            return self.unspecified(whole, 0);
        } else if let Expression::Derivative(inner, more) = operand {
            return self.derivative(inner, order + more, whole);
        }
        let value = self.value(operand)?;
        let is_free = catalogue.unspecified.iter().any(|(own, _)| own == operand)
            && (0..order).all(|lower| catalogue.given_derivative(operand, lower).is_none());
        match () {
            () if is_free => self.unspecified(operand, order),
            () if self.is_finished => Ok((0..order).fold(value, |value, _| value.derivative())),
            () => Ok(value),
        }
    }

    fn power(
        &self,
        base: &Expression,
        exponent: &Expression,
        whole: &Expression,
    ) -> Lookup<RationalFunction> {
        let Some(exponent) = exponent.as_rational() else { return self.unspecified(whole, 0) };
        if let Some(count) = as_integer(exponent) {
            return Ok(self.value(base)?.signed_pow(small(&count)?)?);
        }
        if let Expression::Call("exp", inner) = base
            && let [Expression::Rational(inner)] = &inner[..]
        {
            return self.value(&Expression::call("exp", inner * exponent));
        }
        let is_number =
            |f: &RationalFunction| f.generators().iter().all(|&own| own >= f.field().free_count());
        let is_fraction = exponent.generators().is_empty();
        match base {
            Expression::Rational(base) => {
                if let Some(count) = as_integer(&(exponent + exponent)) {
                    return Ok(self.catalogue.root(base, self.field)?.signed_pow(small(&count)?)?);
                }
                let is_minus = base.numerator().coefficients().first().is_some_and(is_negative);
                // No relation is known, or none that a field can hold, of constants such as 2^√2 and (−1)^k.
                if is_number(base)
                    && !is_fraction
                    && exponent.is_constant()
                    && (is_minus || is_number(exponent))
                {
                    return self.unspecified(whole, 0);
                }
                let wanted = Exponential { base: Some(base.clone()), exponent: exponent.clone() };
                self.catalogue.exponential(&wanted, self.field)
            }
            _ if is_fraction => {
                Err(dependent(std::slice::from_ref(whole), "only rational functions may stand under a root")
                    .into())
            }
            _ => self.unspecified(whole, 0),
        }
    }

    fn call(&self, name: &str, arguments: &[Expression], whole: &Expression) -> Lookup<RationalFunction> {
        if PIECEWISE.contains(&name) && varies(whole) {
            return Err(dependent(
                std::slice::from_ref(whole),
                "it is defined piecewise, and brings zero divisors",
            )
            .into());
        }
        let rational: Option<Vec<&RationalFunction>> =
            arguments.iter().map(Expression::as_rational).collect();
        let (catalogue, one) = (self.catalogue, self.catalogue.rational.one());
        let count = |k: &RationalFunction| {
            as_integer(k).filter(|own| !is_negative(own)).map(|own| small(&own)).transpose()
        };
        let factorial =
            |x: &RationalFunction| self.gamma(&(x + &one), || Expression::call("factorial", x.clone()));
        let gamma = |x: &RationalFunction| self.gamma(x, || Expression::call("gamma", x.clone()));
        match (name, rational.as_deref().unwrap_or_default()) {
            ("exp", &[x]) => {
                catalogue.exponential(&Exponential { base: None, exponent: x.clone() }, self.field)
            }
            ("log", &[x]) => catalogue.logarithm(x, self.field),
            ("sqrt", _) if arguments.len() == 1 => self.value(&arguments[0].clone().sqrt()),
            ("gamma", &[x]) => gamma(x),
            ("factorial", &[x]) => factorial(x),
            ("binomial", &[n, k]) => match count(k)? {
                Some(k) => {
                    Ok(embedded(&rising(&-n, k)?.quotient(&rising(&one.field().integer(-k), k)?), self.field))
                }
                None => Ok(factorial(n)?.checked_div(&(&factorial(k)? * &factorial(&(n - k))?))?),
            },
            ("RisingFactorial", &[x, k]) => match count(k)? {
                Some(k) => Ok(embedded(&rising(x, k)?, self.field)),
                None => Ok(gamma(&(x + k))?.checked_div(&gamma(x)?)?),
            },
            (_, &[x]) if CIRCULAR.contains(&name) || HYPERBOLIC.contains(&name) => {
                self.trigonometric(name, x, whole)
            }
            _ => self.unspecified(whole, 0),
        }
    }

    fn gamma(&self, x: &RationalFunction, written: impl FnOnce() -> Expression) -> Lookup<RationalFunction> {
        let (factor, function) = self.catalogue.gamma(x, written, self.field)?;
        function.map_or(Ok(factor.clone()), |function| Ok(&factor * &self.unspecified(function, 0)?))
    }

    fn trigonometric(
        &self,
        name: &str,
        x: &RationalFunction,
        whole: &Expression,
    ) -> Lookup<RationalFunction> {
        if let Some(value) = self.catalogue.rational_value(name, x) {
            return Ok(embedded(&value, self.field));
        }
        let (is_hyperbolic, one) = (HYPERBOLIC.contains(&name), self.field.one());
        let name = if is_hyperbolic { &name[..3] } else { name };
        // tan x = sin 2x/(1 + cos 2x), and so it is a generator itself.
        let is_tangent = matches!(name, "tan" | "cot");
        let angle = Angle { argument: if is_tangent { x + x } else { x.clone() }, is_hyperbolic, is_tangent };
        let [sine, cosine] = self.catalogue.sine_and_cosine(&angle, whole, self.field)?;
        Ok(match name {
            "sin" => sine,
            "cos" => cosine,
            "tan" => sine.checked_div(&(&one + &cosine))?,
            "cot" => (&one + &cosine).checked_div(&sine)?,
            "sec" => cosine.inverse()?,
            _ => sine.inverse()?,
        })
    }
}

/// Whether the relations of this function are known when its arguments are rational.
pub(super) fn is_elementary(function: &Expression) -> bool {
    match function {
        Expression::Call(name, _) => {
            ["exp", "log"].iter().chain(&CIRCULAR).chain(&HYPERBOLIC).any(|own| own == name)
        }
        other => matches!(other, Expression::Power(..)),
    }
}

/// The same function with leaves in the rational field.
pub(super) fn expanded(function: &Expression, rational: &Field) -> Result<Expression> {
    function.map_leaves(&|leaf| {
        leaf.to_expression().map_leaves(&|own| own.to_field(rational).map(Expression::from))
    })
}

/// The same function with `value` in place of t.
pub(super) fn substituted(function: &Expression, value: &RationalFunction) -> Expression {
    let Ok(moved) = function.map_leaves(&|leaf| Ok::<_, Infallible>(leaf.at(value).into()));
    moved
}

/// The element that is this function. A field without functions does not know its σ, which makes (−1)^(2·n) equal to 1.
pub(crate) fn value_in(
    field: &Field,
    sigma: Option<&RationalFunction>,
    function: &Expression,
) -> Option<RationalFunction> {
    let empty = Catalogue::new(field, sigma.cloned());
    let catalogue = Catalogue::of(field).unwrap_or(&empty);
    let function = expanded(function, &catalogue.rational).ok()?;
    Evaluator { catalogue, field, is_finished: true }.value(&function).ok()
}

impl Field {
    /// The field without the functions among its generators.
    pub fn rational(&self) -> &Self {
        Catalogue::of(self).map_or(self, |catalogue| &catalogue.rational)
    }

    /// The element that is this function, if the field holds it. [`Ring::with_functions`](crate::Ring::with_functions)
    /// adds functions, or says why it cannot.
    pub fn function(&self, function: &Expression) -> Option<RationalFunction> {
        value_in(self, None, function)
    }

    /// What each of the generators between the parameters and the algebraic number stands for, over the
    /// [rational](Self::rational) field.
    pub fn function_generators(&self) -> Vec<Expression> {
        Catalogue::of(self).map(Catalogue::meanings).unwrap_or_default()
    }

    /// The functions that, asked for in this order, give the field again.
    pub(crate) fn requested_functions(&self) -> &[Expression] {
        Catalogue::of(self).map_or(&[], |catalogue| &catalogue.requests)
    }

    /// Functions, each with the derivative that was given for it.
    pub(crate) fn given_derivatives(&self) -> &[(Expression, Expression)] {
        Catalogue::of(self).map_or(&[], |catalogue| &catalogue.given)
    }

    /// A warning for each function whose relations are not known.
    pub(crate) fn function_notes(&self) -> Vec<String> {
        let Some(catalogue) = Catalogue::of(self) else { return Vec::new() };
        let is_hypergeometric = |function: &Expression| {
            catalogue.gammas.iter().any(|(x, own)| own == function && catalogue.slope(x).is_some())
        };
        let note = |function: &Expression| {
            let is_unknown = catalogue.unspecified.iter().any(|(own, _)| own == function)
                && !is_hypergeometric(function)
                && catalogue.given_derivative(function, 0).is_none();
            let is_plain = function.operands().iter().all(|own| own.as_rational().is_some());
            match function {
                Expression::Power(..) if !is_unknown => None,
                _ if !varies(function) => {
                    Some(format!("{function} is taken as a constant, and no relation is assumed of it"))
                }
                Expression::Unspecified(..) if is_plain => None,
                _ => is_unknown.then(|| {
                    format!(
                        "{function} is taken as an unspecified function, and no relation is assumed of it"
                    )
                }),
            }
        };
        catalogue.requests.iter().filter_map(note).collect()
    }
}

impl RationalFunction {
    /// This element as a tree whose leaves are free of the field's functions, and lie in the rational field.
    pub fn to_expression(&self) -> Expression {
        let (field, rational) = (self.field(), self.field().rational());
        if let Ok(own) = self.to_field(rational) {
            return own.into();
        }
        let (meanings, first) = (field.function_generators(), rational.free_count());
        let polynomial = |polynomial: &Polynomial| {
            let term = |(monomial, coefficient): (&[u32], &crate::Integer)| {
                let (own, functions) = (&monomial[..first], &monomial[first..field.free_count()]);
                let exponents = [own, &monomial[field.free_count()..]].concat();
                let scalar = rational.element(Polynomial::from_terms(
                    exponents.len(),
                    exponents,
                    vec![coefficient.clone()],
                ));
                let powers = meanings
                    .iter()
                    .zip(functions)
                    .map(|(own, &power)| own.clone().power(rational.integer(power)));
                Expression::product(rational, powers.chain([scalar.into()]))
            };
            Expression::sum(rational, polynomial.terms().map(term))
        };
        let [top, bottom] = self.written().map(|own| polynomial(&own));
        match bottom.as_rational() {
            Some(bottom) => top * rational.one().quotient(bottom).into(),
            None => top * bottom.power(rational.integer(-1)),
        }
    }

    /// This element of one field with functions in another that holds them, where `image` moves rational elements.
    pub(crate) fn moved(&self, field: &Field, image: &impl Fn(&Self) -> Result<Self>) -> Result<Self> {
        if self.field().functions().is_none() && field.functions().is_none() {
            return image(self);
        }
        let function = self.to_expression().map_leaves(&|leaf| image(leaf).map(Expression::from))?;
        let empty = Catalogue::new(field, None);
        let evaluator =
            Evaluator { catalogue: Catalogue::of(field).unwrap_or(&empty), field, is_finished: true };
        evaluator.value(&function).map_err(|lack| match lack {
            Lack::Refused(error) => error,
            Lack::Missing(_) => {
                Error::new(ErrorKind::Mismatch, format!("the target field lacks a function of {self}"))
            }
        })
    }
}

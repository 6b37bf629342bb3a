//! The simplest functions, to which all others are reduced.

use crate::coeff::RationalFunction;
use crate::expression::Expression;
use crate::{Error, ErrorKind};

/// base^exponent, or exp(exponent) if there is no base.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Exponential {
    pub base: Option<RationalFunction>,
    pub exponent: RationalFunction,
}

/// The w of sin w and cos w, or of sinh w and cosh w.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Angle {
    pub argument: RationalFunction,
    pub is_hyperbolic: bool,
    /// Whether the user wrote tan(w/2), so that results show that and not the sine and the cosine.
    pub is_tangent: bool,
}

/// Its arguments are rational.
#[derive(Clone, Debug)]
pub(super) enum Atom {
    Exponential(Exponential),
    Angle(Angle),
    Logarithm(RationalFunction),
    Root(RationalFunction),
    /// The argument of Γ, and the function as it was written.
    Gamma(RationalFunction, Expression),
    /// A function of which nothing is known, and the order of its derivative.
    Unspecified(Expression, usize),
}

/// Why a function has no value in a field.
pub(super) enum Lack {
    Missing(Atom),
    Refused(Error),
}

pub(super) type Lookup<T> = Result<T, Lack>;

impl From<Error> for Lack {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The refusal of functions whose relations are out of reach.
pub(super) fn dependent(functions: &[Expression], cause: &str) -> Error {
    let mut names: Vec<String> = functions.iter().map(ToString::to_string).collect();
    let last = names.pop().unwrap_or_default();
    let names = if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) };
    Error::new(ErrorKind::Unsupported, format!("{names} cannot be among the coefficients: {cause}"))
}

impl Exponential {
    pub fn expression(&self) -> Expression {
        match &self.base {
            Some(base) => Expression::from(base.clone()).power(self.exponent.clone()),
            None => Expression::call("exp", self.exponent.clone()),
        }
    }
}

impl Angle {
    /// tan(w/2), sin w and cos w.
    pub fn expressions(&self) -> [Expression; 3] {
        let [tangent, sine, cosine] =
            if self.is_hyperbolic { ["tanh", "sinh", "cosh"] } else { ["tan", "sin", "cos"] };
        let (whole, two) = (&self.argument, self.argument.field().integer(2));
        let call = |function, argument: &RationalFunction| Expression::call(function, argument.clone());
        [call(tangent, &whole.quotient(&two)), call(sine, whole), call(cosine, whole)]
    }

    /// As the user knows it.
    pub fn expression(&self) -> Expression {
        let [tangent, sine, _] = self.expressions();
        if self.is_tangent { tangent } else { sine }
    }
}

/// The derivative of this order, which may be 0.
pub(super) fn derivative(function: &Expression, order: usize) -> Expression {
    if order == 0 { function.clone() } else { Expression::Derivative(Box::new(function.clone()), order) }
}

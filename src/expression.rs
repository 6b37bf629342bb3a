//! Functions that need not be rational, as trees.

use std::ops::{Add, Mul};

use crate::coeff::{Field, RationalFunction};
use crate::poly::Integer;

/// A formula in the variable t and the constants of one [`Field`].
///
/// It is a way to write a function: `==` compares trees, not values. `Display` spells it as SymPy does, with `^` for powers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// An element of the field.
    Rational(RationalFunction),
    /// Two or more terms.
    Sum(Vec<Expression>),
    /// Two or more factors.
    Product(Vec<Expression>),
    /// A base and an exponent. A square root has the exponent 1/2.
    Power(Box<Expression>, Box<Expression>),
    /// A standard function by its name in SymPy, such as `exp`, `log`, `gamma` or `RisingFactorial`.
    /// The call `O` stands for the terms that a series leaves out.
    Call(&'static str, Vec<Expression>),
    /// A function of which only the user's name is known, such as a(t).
    Unspecified(String, Vec<Expression>),
    /// The derivative by t of this order.
    Derivative(Box<Expression>, usize),
    /// An antiderivative by t.
    Integral(Box<Expression>),
    /// Σ f(k) for k from the integer to t − 1, where the expression is f(t).
    PartialSum(Box<Expression>, Integer),
    /// Π f(k) over the same range.
    PartialProduct(Box<Expression>, Integer),
    /// A polynomial, a term and a parameter r of the field: the sum of the term over the polynomial's roots r.
    RootSum(Box<Expression>, Box<Expression>, String),
}

impl From<RationalFunction> for Expression {
    fn from(value: RationalFunction) -> Self {
        Self::Rational(value)
    }
}

impl Expression {
    /// The field of its leaves.
    ///
    /// # Panics
    /// If a sum, a product or a call is empty.
    pub fn field(&self) -> &Field {
        match self {
            Self::Rational(value) => value.field(),
            _ => self.operands()[0].field(),
        }
    }

    /// The element of the field, if it is a leaf.
    pub fn as_rational(&self) -> Option<&RationalFunction> {
        if let Self::Rational(value) = self { Some(value) } else { None }
    }

    /// The sum of the terms in their order, without zeros and nested sums.
    pub(crate) fn sum(field: &Field, terms: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for term in terms {
            match term {
                Self::Sum(inner) => flat.extend(inner),
                Self::Rational(value) if value.is_zero() => {}
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 => field.zero().into(),
            1 => flat.remove(0),
            _ => Self::Sum(flat),
        }
    }

    /// The product without nested products, with its rational factors gathered in front.
    pub(crate) fn product(field: &Field, factors: impl IntoIterator<Item = Self>) -> Self {
        let (mut coefficient, mut flat) = (field.one(), Vec::new());
        for factor in factors {
            let parts = if let Self::Product(inner) = factor { inner } else { vec![factor] };
            for part in parts {
                match part {
                    Self::Rational(value) => coefficient = &coefficient * &value,
                    other => flat.push(other),
                }
            }
        }
        if coefficient.is_zero() || flat.is_empty() {
            return coefficient.into();
        }
        if !coefficient.is_one() {
            flat.insert(0, coefficient.into());
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Product(flat) }
    }

    /// The power, which is left standing unless the exponent is 0 or 1, or the base is 1.
    pub(crate) fn power(self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        let is_one = |own: &Self| own.as_rational().is_some_and(RationalFunction::is_one);
        if exponent.as_rational().is_some_and(RationalFunction::is_zero) {
            self.field().one().into()
        } else if is_one(&exponent) || is_one(&self) {
            self
        } else {
            Self::Power(Box::new(self), Box::new(exponent))
        }
    }

    pub(crate) fn sqrt(self) -> Self {
        let half = self.field().one().quotient(&self.field().integer(2));
        self.power(half)
    }

    /// A standard function of one argument.
    pub(crate) fn call(function: &'static str, argument: impl Into<Self>) -> Self {
        Self::Call(function, vec![argument.into()])
    }

    /// The subtrees.
    pub(crate) fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Rational(_) => Vec::new(),
            Self::Sum(all) | Self::Product(all) | Self::Call(_, all) | Self::Unspecified(_, all) => {
                all.iter().collect()
            }
            Self::Power(first, second) | Self::RootSum(first, second, _) => vec![first, second],
            Self::Derivative(operand, _)
            | Self::Integral(operand)
            | Self::PartialSum(operand, _)
            | Self::PartialProduct(operand, _) => vec![operand],
        }
    }

    /// The same tree with each leaf replaced.
    pub(crate) fn map_leaves<E>(
        &self,
        map: &impl Fn(&RationalFunction) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let one = |operand: &Self| operand.map_leaves(map).map(Box::new);
        let all =
            |operands: &[Self]| operands.iter().map(|own| own.map_leaves(map)).collect::<Result<_, E>>();
        Ok(match self {
            Self::Rational(value) => map(value)?,
            Self::Sum(terms) => Self::Sum(all(terms)?),
            Self::Product(factors) => Self::Product(all(factors)?),
            Self::Power(base, exponent) => Self::Power(one(base)?, one(exponent)?),
            Self::Call(function, arguments) => Self::Call(function, all(arguments)?),
            Self::Unspecified(name, arguments) => Self::Unspecified(name.clone(), all(arguments)?),
            Self::Derivative(operand, order) => Self::Derivative(one(operand)?, *order),
            Self::Integral(operand) => Self::Integral(one(operand)?),
            Self::RootSum(polynomial, term, root) => {
                Self::RootSum(one(polynomial)?, one(term)?, root.clone())
            }
            Self::PartialSum(term, start) => Self::PartialSum(one(term)?, start.clone()),
            Self::PartialProduct(factor, start) => Self::PartialProduct(one(factor)?, start.clone()),
        })
    }
}

impl Add for Expression {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::sum(&self.field().clone(), [self, other])
    }
}

impl Mul for Expression {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::product(&self.field().clone(), [self, other])
    }
}

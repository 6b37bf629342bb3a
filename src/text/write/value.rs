//! Results that own their data, and so can be nested.

use crate::{Expression, Matrix, Operator, Pivot};

/// An [`Item`](super::Item) that owns its data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A matrix.
    Matrix(Matrix),
    /// An operator, or a rational function.
    Operator(Operator),
    /// A list of operators.
    Operators(Vec<Operator>),
    /// A count, such as a rank.
    Count(usize),
    /// Yes or no.
    Boolean(bool),
    /// Pairs of a column, from 0, and an order.
    Pivots(Vec<Pivot>),
    /// Something that does not exist.
    Absent,
    /// A word or a phrase, on one line.
    Text(String),
    /// A list of any values.
    List(Vec<Value>),
    /// Named values.
    Record(Vec<(String, Value)>),
    /// A function that need not be rational.
    Expression(Expression),
}

impl Value {
    /// A list of these values.
    pub fn list(values: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }

    /// A record of these fields.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Record(fields.into_iter().map(|(name, value)| (name.to_string(), value)).collect())
    }
}

macro_rules! value_from {
    ($($variant:ident($type:ty)),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(Matrix(Matrix), Operator(Operator), Operators(Vec<Operator>), Count(usize), Boolean(bool));
value_from!(Text(String), Text(&str), Expression(Expression));

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}

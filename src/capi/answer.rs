//! The answer handle: the named results of any question.

use std::borrow::Cow;
use std::ffi::c_char;

use super::call::{answer as respond, given, produce, string};
use super::text::written;
use super::{ErrorHandle, MatrixHandle, OptionsHandle, Status, StringHandle};
use crate::questions::Answer;
use crate::text::Value;
use crate::{Error, ErrorKind, Expression, Matrix, Result, Ring};

/// Kind of value: it does not exist, as the determinant degree of a singular matrix.
pub const OREFORM_VALUE_ABSENT: i32 = 0;
/// Kind of value: a matrix.
pub const OREFORM_VALUE_MATRIX: i32 = 1;
/// Kind of value: an operator or a rational function, which is taken as a 1x1 matrix.
pub const OREFORM_VALUE_OPERATOR: i32 = 2;
/// Kind of value: a list of operators, which is taken as one column.
pub const OREFORM_VALUE_OPERATORS: i32 = 3;
/// Kind of value: a count.
pub const OREFORM_VALUE_COUNT: i32 = 4;
/// Kind of value: yes or no, which is taken as the count 1 or 0.
pub const OREFORM_VALUE_BOOLEAN: i32 = 5;
/// Kind of value: a word or a phrase.
pub const OREFORM_VALUE_TEXT: i32 = 6;
/// Kind of value: a list of values.
pub const OREFORM_VALUE_LIST: i32 = 7;
/// Kind of value: values with names. An expression that is not rational is a record of the text "head" and the
/// list "arguments". The head is "sum", "product", "power", "integral", "derivative" (of an expression, to an
/// order), "partial-sum" or "partial-product" (of f(t), from an integer to t - 1), "root-sum" (a polynomial, a
/// term, and the name of the root), "unspecified" (a name and its arguments), or a function by its name in SymPy.
pub const OREFORM_VALUE_RECORD: i32 = 8;

/// The immutable results of `oreform_ask`, with the names and the nesting that the command's JSON has.
/// A `path` leads to one of them by names and by places from 0, as "H" or "points/0/kind". "" is the whole record.
#[derive(Debug)]
pub struct AnswerHandle {
    answer: Answer,
    root: Value,
    notes: Vec<String>,
}

impl AnswerHandle {
    pub(super) fn new(answer: Answer, mut notes: Vec<String>) -> Self {
        let unproved = (!answer.is_proved).then(|| ("proved".to_string(), Value::Boolean(false)));
        let values = answer.values.iter().map(|(name, value)| (name.clone(), walkable(value, &answer.ring)));
        let root = Value::Record(values.chain(unproved).collect());
        notes.extend_from_slice(&answer.remarks);
        Self { answer, root, notes }
    }
}

/// The value with each expression as a record.
fn walkable(value: &Value, ring: &Ring) -> Value {
    match value {
        Value::Expression(expression) => record(expression, ring),
        Value::List(values) => Value::list(values.iter().map(|own| walkable(own, ring))),
        Value::Record(fields) => {
            Value::record(fields.iter().map(|(name, own)| (&name[..], walkable(own, ring))))
        }
        other => other.clone(),
    }
}

fn record(expression: &Expression, ring: &Ring) -> Value {
    let mut arguments: Vec<Value> = expression.operands().into_iter().map(|own| record(own, ring)).collect();
    let head = match expression {
        Expression::Rational(value) => return ring.scalar(value.clone()).into(),
        Expression::Sum(_) => "sum",
        Expression::Product(_) => "product",
        Expression::Power(..) => "power",
        Expression::Call(function, _) => function,
        Expression::Unspecified(..) => "unspecified",
        Expression::Derivative(..) => "derivative",
        Expression::Integral(_) => "integral",
        Expression::PartialSum(..) => "partial-sum",
        Expression::RootSum(..) => "root-sum",
        Expression::PartialProduct(..) => "partial-product",
    };
    match expression {
        Expression::Unspecified(name, _) => arguments.insert(0, name.as_str().into()),
        Expression::RootSum(.., root) => arguments.push(root.as_str().into()),
        Expression::Derivative(_, order) => arguments.push((*order).into()),
        Expression::PartialSum(_, start) | Expression::PartialProduct(_, start) => {
            arguments.push(ring.scalar(ring.field().integer(start.clone())).into());
        }
        _ => {}
    }
    Value::record([("head", head.into()), ("arguments", Value::List(arguments))])
}

fn child<'a>(value: &'a Value, step: &str) -> Option<Cow<'a, Value>> {
    match value {
        Value::Record(fields) => {
            fields.iter().find(|(name, _)| name == step).map(|(_, own)| Cow::Borrowed(own))
        }
        Value::List(values) => values.get(step.parse::<usize>().ok()?).map(Cow::Borrowed),
        Value::Pivots(pivots) => {
            let pivot = pivots.get(step.parse::<usize>().ok()?)?;
            Some(Cow::Owned(Value::list([pivot.column, pivot.order])))
        }
        _ => None,
    }
}

/// What `take` makes of the value at the path, which must end in NUL. `None` means that it is not `wanted`.
unsafe fn at<T>(
    answer: Option<&AnswerHandle>,
    path: *const c_char,
    wanted: &str,
    take: impl FnOnce(&Value) -> Option<T>,
) -> Result<T> {
    // SAFETY: the contracts are the same.
    let path = unsafe { string(path, "path") }?;
    let mut value = Cow::Borrowed(&given(answer, "answer")?.root);
    for step in path.split_terminator('/') {
        let next = match value {
            Cow::Borrowed(value) => child(value, step),
            Cow::Owned(value) => child(&value, step).map(|own| Cow::Owned(own.into_owned())),
        };
        value = next.ok_or_else(|| Error::invalid(format!("the answer has no result {path:?}")))?;
    }
    take(&value).ok_or_else(|| match *value {
        Value::Absent => Error::new(ErrorKind::NoSolution, format!("the result {path:?} does not exist")),
        _ => Error::invalid(format!("the result {path:?} is not {wanted}")),
    })
}

/// Frees an answer that no other thread is using. What was taken from it stays valid.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_answer_free(answer: Option<Box<AnswerHandle>>) {
    drop(answer);
}

/// The whole answer as the command prints it, in an `OREFORM_FORMAT_` other than the bare expression,
/// as a new string that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_answer_to_string(
    answer: Option<&AnswerHandle>,
    format: i32,
    options: Option<&OptionsHandle>,
    string: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, string, error, |_| {
        let answer = &given(answer, "answer")?.answer;
        written(format, |sink, format| answer.write(sink, format))
    })
}

/// A line for each thing the user should be told, such as how a text was read or why a result is absent,
/// as a new string that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_answer_notes(
    answer: Option<&AnswerHandle>,
    notes: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, notes, error, |_| Ok(given(answer, "answer")?.notes.join("\n").into_bytes()))
}

/// The `OREFORM_VALUE_` of a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_answer_kind(
    answer: Option<&AnswerHandle>,
    path: *const c_char,
    kind: Option<&mut i32>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    let code = |value: &Value| match value {
        Value::Absent => OREFORM_VALUE_ABSENT,
        Value::Matrix(_) => OREFORM_VALUE_MATRIX,
        Value::Operator(_) => OREFORM_VALUE_OPERATOR,
        Value::Operators(_) => OREFORM_VALUE_OPERATORS,
        Value::Count(_) => OREFORM_VALUE_COUNT,
        Value::Boolean(_) => OREFORM_VALUE_BOOLEAN,
        Value::Text(_) => OREFORM_VALUE_TEXT,
        Value::List(_) | Value::Pivots(_) => OREFORM_VALUE_LIST,
        Value::Record(_) | Value::Expression(_) => OREFORM_VALUE_RECORD,
    };
    // SAFETY: the caller's string ends in NUL.
    respond(None, kind, error, |_| unsafe { at(answer, path, "a value", |value| Some(code(value))) })
}

/// A matrix, an operator or a list of operators, as a new matrix that the caller frees.
/// `OREFORM_NO_SOLUTION` if the result is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_answer_matrix(
    answer: Option<&AnswerHandle>,
    path: *const c_char,
    matrix: Option<&mut *mut MatrixHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, matrix, error, |_| {
        let ring = &given(answer, "answer")?.answer.ring;
        let take = |value: &Value| match value {
            Value::Matrix(matrix) => Some(Ok(matrix.clone())),
            Value::Operator(operator) => Some(Matrix::new(ring, 1, 1, vec![operator.clone()])),
            Value::Operators(operators) => Some(Matrix::new(ring, operators.len(), 1, operators.clone())),
            _ => None,
        };
        // SAFETY: the caller's string ends in NUL.
        unsafe { at(answer, path, "a matrix", take) }?
    })
}

/// A count, 1 or 0 for yes or no, or the number of values in a list or a record.
/// `OREFORM_NO_SOLUTION` if the result is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_answer_count(
    answer: Option<&AnswerHandle>,
    path: *const c_char,
    count: Option<&mut u64>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    let take = |value: &Value| match value {
        Value::Count(count) => Some(*count),
        Value::Boolean(truth) => Some(usize::from(*truth)),
        Value::Operators(operators) => Some(operators.len()),
        Value::Pivots(pivots) => Some(pivots.len()),
        Value::List(values) => Some(values.len()),
        Value::Record(fields) => Some(fields.len()),
        _ => None,
    };
    // SAFETY: the caller's string ends in NUL.
    respond(None, count, error, |_| Ok(unsafe { at(answer, path, "a count or a list", take) }? as u64))
}

/// A word or a phrase, or the names in a record with a line for each, as a new string that the caller frees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_answer_text(
    answer: Option<&AnswerHandle>,
    path: *const c_char,
    text: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    let take = |value: &Value| match value {
        Value::Text(text) => Some(text.clone()),
        Value::Record(fields) => {
            Some(fields.iter().map(|(name, _)| &name[..]).collect::<Vec<_>>().join("\n"))
        }
        _ => None,
    };
    // SAFETY: the caller's string ends in NUL.
    produce(None, text, error, |_| Ok(unsafe { at(answer, path, "a text or a record", take) }?.into_bytes()))
}

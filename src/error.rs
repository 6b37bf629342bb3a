//! The one error type of the library.

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. `NoSolution` is a proved answer; the limits mean "could not compute".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument makes no sense, such as an index out of range or σ(t) = 0.
    InvalidInput,
    /// Text could not be read.
    Parse,
    /// Shapes or rings do not fit together.
    Mismatch,
    /// A division by zero.
    DivisionByZero,
    /// The object asked for does not exist: no solution, no inverse, no equation.
    NoSolution,
    /// The request is meaningful, but this algorithm or release does not cover it.
    Unsupported,
    /// A limit on the size of the input was reached.
    SizeLimit,
    /// The time limit was reached.
    TimeLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// The caller cancelled the work.
    Cancelled,
    /// Reading or writing failed.
    Io,
    /// A fault in the library. No result is returned, so nothing wrong is.
    Internal,
}

/// A kind, a readable message and, for text, the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}{message}", title.as_ref().map_or(String::new(), |title| format!("{title}: ")), place.map_or(String::new(), |(line, column)| format!("line {line}, column {column}: ")))]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<(usize, usize)>,
    /// Which of several texts it is about.
    title: Option<Box<str>>,
    remedy: Option<Remedy>,
}

/// A change of the field after which the same call may succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// More derivatives or shifts of its functions.
    Widen,
    /// Parameters in place of its constants such as cos(a).
    Parameters,
}

impl Error {
    /// An error of the given kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place: None, title: None, remedy: None }
    }

    /// The same error, placed at a line and a column of a text, both from 1.
    #[must_use]
    pub fn at(self, line: usize, column: usize) -> Self {
        Self { place: Some((line, column)), ..self }
    }

    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and column, both from 1, if the error is about a text.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// The same error, about the text with this title, and with this cause.
    pub(crate) fn about(self, title: &str, message: String) -> Self {
        Self { title: Some(title.into()), message, ..self }
    }

    pub(crate) fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// The `what` of a function lies outside the field.
    pub(crate) fn beyond_functions(what: &str, function: &str) -> Self {
        let message = format!(
            "this needs the {what} of {function}, which the ring does not hold: \
             widen the ring, or ask the question by its name"
        );
        Self { remedy: Some(Remedy::Widen), ..Self::new(ErrorKind::SizeLimit, message) }
    }

    pub(crate) fn not_rational(what: &str, function: &str) -> Self {
        let message = format!("{what} needs rational coefficients, and these hold {function}");
        Self { remedy: Some(Remedy::Parameters), ..Self::new(ErrorKind::Unsupported, message) }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn mismatch(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Mismatch, message)
    }

    pub(crate) fn division_by_zero() -> Self {
        Self::new(ErrorKind::DivisionByZero, "division by zero")
    }
}

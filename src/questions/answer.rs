//! The named results of a question.

use crate::text::{Equations, Format, Report, Value};
use crate::{Matrix, Operator, Ring, Side};

/// Named results over one ring, which need not be that of the inputs.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The ring of its matrices and operators.
    pub ring: Ring,
    /// In the order in which they are printed.
    pub values: Vec<(String, Value)>,
    /// What the formats other than JSON show in place of the values, unless this is empty.
    pub(super) shown: Vec<(String, Value)>,
    /// What was asked, if the input was equations.
    pub(super) asked: Option<Asked>,
    /// Whether it says no, or that something does not exist. The command then exits with 1.
    pub is_negative: bool,
    /// What the user should be told beside the results.
    pub remarks: Vec<String>,
    /// Until the question is answered: whether it is proved even if no proof was asked for.
    pub is_proved: bool,
    /// Whether it is a guess, which no proof can make more.
    pub is_guess: bool,
    /// Whether the text format shows its lists of records as tables.
    pub is_table: bool,
    /// Whether coefficients are written as products.
    pub is_factored: bool,
}

/// What it takes, beside the results, to write them as equations in the user's names.
#[derive(Clone, Debug)]
pub(super) struct Asked {
    pub question: &'static str,
    pub names: Equations,
    pub unknown: Option<usize>,
    pub vector: Option<Matrix>,
    pub side: Side,
}

impl Answer {
    /// An answer with no result yet.
    pub fn new(ring: &Ring) -> Self {
        let (values, remarks) = (Vec::new(), Vec::new());
        Self {
            ring: ring.clone(),
            values,
            shown: Vec::new(),
            asked: None,
            is_negative: false,
            remarks,
            is_proved: false,
            is_guess: false,
            is_table: false,
            is_factored: false,
        }
    }

    /// One matrix.
    pub fn matrix(name: &str, matrix: Matrix) -> Self {
        Self::new(matrix.ring()).with(name, matrix)
    }

    /// One operator, called `operator`.
    pub fn operator(operator: Operator) -> Self {
        Self::new(operator.ring()).with("operator", operator)
    }

    /// The yes or no of a checker, called `answer`.
    pub fn verdict(ring: &Ring, holds: bool) -> Self {
        Self { is_negative: !holds, is_proved: true, ..Self::new(ring) }.with("answer", holds)
    }

    /// Adds a result. `None` is printed as absent.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.values.push((name.to_string(), value.into()));
        self
    }

    /// Adds a result, unless it is `None`.
    #[must_use]
    pub fn with_some(self, name: &str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |answer, value| answer.with(name, value))
    }

    /// Adds to what the formats other than JSON show in place of the results.
    #[must_use]
    pub(super) fn showing(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.shown.push((name.to_string(), value.into()));
        self
    }

    /// Says why what was asked for does not exist.
    #[must_use]
    pub fn denied(mut self, reason: impl Into<String>) -> Self {
        self.remarks.push(reason.into());
        Self { is_negative: true, ..self }
    }

    /// The results without their equations.
    pub(super) fn report(&self, format: Format) -> Report<'_> {
        let report =
            Report::new(&self.ring).proved(self.is_proved).factored(self.is_factored).tabular(self.is_table);
        let values =
            if format != Format::Json && !self.shown.is_empty() { &self.shown } else { &self.values };
        values.iter().fold(report, |report, (name, value)| report.with(name, value.item()))
    }
}

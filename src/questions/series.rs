//! Terms, series and guessing.

use super::Question;
use super::closure::equation;
use super::common::{OPERATOR, PRIMITIVE};

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "to-recurrence",
        help: "The recurrence of the coefficients of the power series that solve a differential equation",
        inputs: &[OPERATOR],
        settings: &[PRIMITIVE],
        results: &["operator"],
        answer: |p| equation(p, crate::to_recurrence(p.operator("a")?, &p.options)?),
    },
    Question {
        name: "to-ode",
        help: "The differential equation of the power series whose coefficients satisfy a recurrence",
        inputs: &[OPERATOR],
        settings: &[PRIMITIVE],
        results: &["operator"],
        answer: |p| equation(p, crate::to_ode(p.operator("a")?, &p.options)?),
    },
];

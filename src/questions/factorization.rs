//! Factoring operators.

use super::common::OPERATOR;
use super::{Answer, Problem, Question};
use crate::text::Value;
use crate::{Factorization, Result};

pub(super) const QUESTIONS: &[Question] = &[Question {
    name: "factor",
    help: "A differential operator or a recurrence as a product, and which factors are proved irreducible",
    inputs: &[OPERATOR],
    settings: &[],
    results: &["factors", "irreducible"],
    answer: factor,
}];

fn factor(p: &Problem) -> Result<Answer> {
    let operator = p.operator("a")?;
    let Factorization { factors, irreducible } = crate::factor(operator, &p.options)?;
    let mut answer = Answer::new(operator.ring());
    for (index, factor) in factors.iter().enumerate().filter(|&(index, _)| !irreducible[index]) {
        answer.remarks.push(format!(
            "the search in factor {}, of order {}, was given up: it may split further",
            index + 1,
            factor.order().unwrap_or(0)
        ));
    }
    let answer = answer.with("factors", factors).with("irreducible", Value::list(irreducible));
    Ok(Answer { is_proved: true, ..answer })
}

//! Solutions in closed form.

use super::common::A;
use super::{Answer, Input, Known, Problem, Question, Source};
use crate::text::Value;
use crate::{
    ClosedForms, Error, Expression, FirstOrderSolution, FirstOrderSolutions, Matrix, Operator, Options,
    RationalFunction, Result, Ring,
};

const FUNCTIONS: Input =
    Input::optional("rhs", Source::NamedFile, "The column b of rational functions in A·y = b")
        .chosen_by("b-matrix")
        .knowing(Known::Spelled);

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "hyperexponential-solutions",
        help: "All solutions y of a differential equation or system for which y′/y is rational",
        inputs: &[A, FUNCTIONS],
        settings: &[],
        results: &["solutions", "particular"],
        answer: |p| first_order(p, crate::hyperexponential_solutions, "hyperexponential"),
    },
    Question {
        name: "hypergeometric-solutions",
        help: "All solutions y of a recurrence or system for which y(t + 1)/y(t) is rational",
        inputs: &[A, FUNCTIONS],
        settings: &[],
        results: &["solutions", "particular"],
        answer: |p| first_order(p, crate::hypergeometric_solutions, "hypergeometric"),
    },
    Question {
        name: "closed-forms",
        help: "The solutions that first-order factors give, with integrals or sums, and the factor that remains",
        inputs: &[A, FUNCTIONS],
        settings: &[],
        results: &["solutions", "roots", "particular", "complete", "remaining"],
        answer: closed_forms,
    },
];

/// The b of A·y = b: each column of the input times its known function.
fn right_side(p: &Problem) -> Result<Option<Vec<Expression>>> {
    let (Some(b), field) = (p.matrix("rhs"), p.ring().field()) else { return Ok(None) };
    let known = match p.equations.as_ref().filter(|names| !names.known.is_empty()) {
        Some(names) => names.known_expressions.clone(),
        None => vec![field.one().into()],
    };
    if b.column_count() != known.len() || (b.order() > Some(0) && p.equations.is_none()) {
        let name = p.ring().operator_name();
        return Err(Error::invalid(format!(
            "the right side must be one column of functions, without {name}"
        )));
    }
    let entry = |row: &[Operator]| {
        let terms = row.iter().zip(&known).map(|(operator, f)| crate::closed_forms::applied(operator, f));
        Ok(Expression::sum(field, terms.collect::<Result<Vec<_>>>()?))
    };
    b.rows().map(entry).collect::<Result<_>>().map(Some)
}

fn is_system(p: &Problem) -> bool {
    p.is_system || p.a().column_count() > 1
}

/// The list of the entries of a system's solution, or the one entry of an equation's.
fn vector(p: &Problem, mut entries: Vec<Expression>) -> Value {
    if entries.len() == 1 && !is_system(p) { entries.remove(0).into() } else { Value::list(entries) }
}

fn roots(ring: &Ring, all: impl IntoIterator<Item = (String, RationalFunction)>) -> Value {
    let record = |(name, polynomial): (String, _)| {
        Value::record([("name", name.into()), ("polynomial", ring.scalar(polynomial).into())])
    };
    Value::list(all.into_iter().map(record))
}

type Solver = fn(&Matrix, Option<&[Expression]>, &Options) -> Result<FirstOrderSolutions>;

fn first_order(p: &Problem, solve: Solver, kind: &str) -> Result<Answer> {
    let b = right_side(p)?;
    let FirstOrderSolutions { ring, basis, particular } = solve(p.a(), b.as_deref(), &p.options)?;
    let (mut answer, mut records) = (Answer { is_proved: true, ..Answer::new(&ring) }, Vec::new());
    for (number, FirstOrderSolution { ratio, vector: relative, entries, root }) in (1..).zip(basis) {
        let (expression, has_root, roots) = (vector(p, entries), root.is_some(), roots(&ring, root));
        answer = answer.showing(&format!("solution{number}"), expression.clone());
        answer = answer.showing(&format!("ratio{number}"), ratio.clone());
        if has_root {
            answer = answer.showing(&format!("roots{number}"), roots.clone());
        }
        let relative = is_system(p).then(|| ("vector", Value::list(relative)));
        let fields = [("ratio", ratio.into()), ("expression", expression)].into_iter();
        records.push(Value::record(fields.chain(relative).chain([("roots", roots)])));
    }
    if records.is_empty() {
        answer = answer.showing("solutions", Value::List(Vec::new()));
    }
    answer = answer.with("solutions", Value::List(records));
    if b.is_none() {
        return Ok(answer);
    }
    if particular.is_none() {
        answer = answer.denied(format!("no sum of {kind} terms has this right side"));
    }
    let particular = particular.map(|y| vector(p, y));
    Ok(answer.showing("particular", particular.clone()).with("particular", particular))
}

fn closed_forms(p: &Problem) -> Result<Answer> {
    let b = right_side(p)?;
    let ClosedForms { ring, solutions, roots: named, particular, is_complete, mut remaining } =
        crate::closed_forms(p.a(), b.as_deref(), &p.options)?;
    let solutions: Vec<Value> = solutions.into_iter().map(|y| vector(p, y)).collect();
    let remaining = if remaining.len() == 1 && !is_system(p) {
        remaining.remove(0).into()
    } else {
        Value::from(remaining)
    };
    let mut answer = Answer { is_proved: true, ..Answer::new(&ring) };
    for (number, solution) in (1..).zip(&solutions) {
        answer = answer.showing(&format!("solution{number}"), solution.clone());
    }
    answer = answer.with("solutions", Value::List(solutions));
    // Each comes with whether it is worth showing outside JSON.
    let others = [
        Some(("roots", !named.is_empty(), roots(&ring, named))),
        b.map(|_| ("particular", true, particular.map(|y| vector(p, y)).into())),
        Some(("complete", true, is_complete.into())),
        Some(("remaining", !is_complete, remaining)),
    ];
    for (name, is_shown, value) in others.into_iter().flatten() {
        if is_shown {
            answer = answer.showing(name, value.clone());
        }
        answer = answer.with(name, value);
    }
    Ok(answer)
}

//! From an equation to its solutions.

use super::common::{A, OPERATOR};
use super::{Answer, Input, Kind, Problem, Question, Setting, Source};
use crate::text::Value;
use crate::{Error, ErrorKind, Matrix, Options, Result, Singularity, Solutions};

const FUNCTIONS: Input =
    Input::optional("rhs", Source::NamedFile, "The column b of rational functions in A·y = b")
        .chosen_by("b-matrix");

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "singularities",
        help: "The singular points of a differential operator or system, with their kinds and exponents",
        inputs: &[Input { help: "One operator, or a first-order system; - is standard input", ..OPERATOR }],
        settings: &[],
        results: &["points"],
        answer: singularities,
    },
    Question {
        name: "desingularize",
        help: "A left multiple without the removable factors of the leading coefficient",
        inputs: &[OPERATOR],
        settings: &[Setting::optional(
            "least",
            Kind::Flag,
            "Never trade a factor for a new one, however large the result becomes",
        )],
        results: &["operator", "least"],
        answer: desingularize,
    },
    Question {
        name: "rational-solutions",
        help: "A basis of the rational solutions of A·y = 0, and one solution of A·y = b",
        inputs: &[A, FUNCTIONS],
        settings: &[],
        results: &["solutions", "particular"],
        answer: |p| solutions(p, crate::rational_solutions, "rational"),
    },
    Question {
        name: "polynomial-solutions",
        help: "A basis of the polynomial solutions of A·y = 0, and one solution of A·y = b",
        inputs: &[A, FUNCTIONS],
        settings: &[],
        results: &["solutions", "particular"],
        answer: |p| solutions(p, crate::polynomial_solutions, "polynomial"),
    },
];

/// The answer lies in the commutative ring of the indicial polynomials.
fn singularities(p: &Problem) -> Result<Answer> {
    let points = match p.a().column_count() {
        1 => crate::singularities(p.operator("a")?, &p.options)?,
        _ => crate::system_singularities(p.a(), &p.options)?,
    };
    let ring = points.last().expect("infinity is always there").indicial.ring().clone();
    let record = |Singularity { factor, kind, indicial, exponents }| {
        Value::record([
            ("factor", factor.map_or_else(|| "infinity".into(), |factor| ring.scalar(factor).into())),
            ("kind", kind.name().into()),
            ("indicial", indicial.into()),
            ("exponents", Value::Operators(exponents.into_iter().map(|e| ring.scalar(e)).collect())),
        ])
    };
    let answer = Answer::new(&ring).with("points", Value::list(points.into_iter().map(record)));
    Ok(Answer { is_table: true, is_proved: true, ..answer })
}

fn desingularize(p: &Problem) -> Result<Answer> {
    let found = crate::desingularize(p.operator("a")?, p.flag("least"), &p.options)?;
    let mut answer = Answer::operator(found.operator).with("least", found.is_least);
    let remark = "a removable factor was traded for a new one, because without either the operator would be huge; \
                  the option `least` asks for that operator";
    answer.remarks.extend((!found.is_least).then(|| remark.to_string()));
    Ok(Answer { is_proved: true, ..answer })
}

type Solver = fn(&Matrix, Option<&Matrix>, &Options) -> Result<Solutions>;

fn solutions(p: &Problem, solve: Solver, kind: &str) -> Result<Answer> {
    let right_side = p.matrix("rhs");
    let mut known = p.equations.iter().flat_map(|equations| &equations.known);
    if let Some(function) = known.find(|known| *known != "1") {
        let message = format!("{kind} solutions need a rational right side, and this one holds {function}");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let Solutions { basis, particular } = solve(p.a(), right_side, &p.options)?;
    let is_unsolvable = right_side.is_some() && particular.is_none();
    let answer = Answer::matrix("solutions", basis).with_some("particular", right_side.map(|_| particular));
    let answer = Answer { is_proved: true, ..answer };
    Ok(if is_unsolvable { answer.denied(format!("no {kind} solution has this right side")) } else { answer })
}

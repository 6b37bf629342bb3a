//! Conversion and plain arithmetic.

use super::common::{A, B, OPERATOR};
use super::{Answer, Input, Kind, Known, Problem, Question, Setting};
use crate::{Error, Matrix, Result, Ring, RingKind, Side};

const TO: Setting = Setting::optional(
    "to",
    Kind::Text("RING"),
    "Rewrite the result from diff to euler or back, or from shift to delta or back",
);

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "multiply",
        help: "The product X = A·B",
        inputs: &[A, B],
        settings: &[],
        results: &["X"],
        answer: |p| Ok(Answer::matrix("X", p.a().checked_mul(p.required("b")?)?)),
    },
    Question {
        name: "divide",
        help: "The quotient and the remainder of one operator by another",
        inputs: &[OPERATOR.knowing(Known::Unsaid), Input { help: "The divisor B", ..B }],
        settings: &[Setting::optional(
            "side",
            Kind::Choice(&["row", "column"]),
            "Divide on the right (A = Q·B + R), or with column on the left (A = B·Q + R)",
        )],
        results: &["quotient", "remainder"],
        answer: divide,
    },
    Question {
        name: "adjoint",
        help: "The transpose X with each Σ cₖ·Dᵏ turned into Σ Dᵏ·cₖ, over the adjoint ring",
        inputs: &[A],
        settings: &[Setting {
            help: "Rewrite the result in diff or euler, where it is the classical adjoint",
            ..TO
        }],
        results: &["X"],
        answer: adjoint,
    },
    Question {
        name: "convert",
        help: "The matrix A as it was read, in any format or in another ring",
        inputs: &[A],
        settings: &[TO],
        results: &["A"],
        answer: |p| Ok(Answer::matrix("A", converted(p, p.a().clone())?)),
    },
];

fn divide(p: &Problem) -> Result<Answer> {
    let (a, b) = (p.operator("a")?, p.operator("b")?);
    let (quotient, remainder) =
        if p.options.side == Side::Row { a.right_div_rem(b) } else { a.left_div_rem(b) }?;
    Ok(Answer::new(p.ring()).with("quotient", quotient).with("remainder", remainder))
}

fn adjoint(p: &Problem) -> Result<Answer> {
    let mut answer = Answer::matrix("X", converted(p, p.a().adjoint())?);
    if p.text("to").is_none() && answer.ring != *p.ring() {
        let (d, t) = (p.ring().operator_name(), p.ring().field().variable_name());
        let meaning = match p.ring().kind() {
            RingKind::Diff => format!("-d/d{t}; --to diff gives the classical adjoint"),
            RingKind::Euler => format!("-{t}·d/d{t}; --to euler rewrites it"),
            _ => "the operator of the adjoint ring".to_string(),
        };
        answer.remarks.push(format!("in the result {d} stands for {meaning}"));
    }
    Ok(answer)
}

/// The matrix in the ring that the setting `to` names, if it is given.
fn converted(p: &Problem, matrix: Matrix) -> Result<Matrix> {
    let kind = match p.text("to") {
        None => return Ok(matrix),
        Some("diff") => RingKind::Diff,
        Some("euler") => RingKind::Euler,
        Some("shift") => RingKind::Shift,
        Some("delta") => RingKind::Delta,
        Some(other) => {
            return Err(Error::invalid(format!("to takes diff, euler, shift or delta, not {other:?}")));
        }
    };
    crate::convert(&matrix, &Ring::named(kind, p.ring().field(), p.ring().operator_name())?, &p.options)
}

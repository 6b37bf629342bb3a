//! From a system to scalar equations.

use super::common::{A, PRIMITIVE, RIGHT_SIDE, TRANSFORM};
use super::{Answer, Input, Kind, Problem, Question, Setting, Source, systems};
use crate::{Error, ErrorKind, Result};

pub(super) const QUESTIONS: &[Question] = &[Question {
    name: "uncouple",
    help: "The monic equation of least order for one unknown of A·y = 0, or for a combination of them",
    inputs: &[
        A,
        RIGHT_SIDE,
        Input::optional("vector", Source::NamedFile, "The row v, for the equation of v·y"),
    ],
    settings: &[
        Setting::optional(
            "unknown",
            Kind::Unknown,
            "The unknown, by its name in equations or counted from 1 after any --order",
        )
        .not_with(&["vector", "cyclic"]),
        Setting::optional("cyclic", Kind::Flag, "Find a simple row v whose v·y determines every unknown")
            .not_with(&["vector"]),
        Setting::optional(
            "others",
            Kind::Flag,
            "Also give the other unknowns in terms of it, as far as they are determined",
        ),
        Setting { help: "With --cyclic, also give the change of basis T and its inverse", ..TRANSFORM }
            .not_with(&["unknown", "vector"]),
        PRIMITIVE.not_with(&["rhs"]),
    ],
    results: &[
        "operator",
        "right_side",
        "yK",
        "system",
        "system_right_side",
        "vector",
        "T",
        "T_inverse",
        "operators",
        "vectors",
        "right_sides",
    ],
    answer: uncouple,
}];

fn uncouple(p: &Problem) -> Result<Answer> {
    if p.flag("cyclic") {
        return systems::cyclic(p);
    }
    let (right_side, others) = (p.matrix("rhs"), p.flag("others"));
    let (mut found, subject) = match (p.unknown("unknown")?, p.row("vector")?) {
        (Some(unknown), _) => (
            crate::uncouple_system(p.a(), unknown, right_side, others, &p.options)?,
            format!("unknown {}", p.text("unknown").unwrap_or_default()),
        ),
        (None, Some(vector)) => (
            crate::uncouple_vector(p.a(), &vector, right_side, others, &p.options)?,
            "the combination".to_string(),
        ),
        (None, None) => return Err(Error::invalid("uncouple needs one of --unknown, --vector and --cyclic")),
    };
    let (exists, has_right_side) = (found.operator.is_some(), right_side.is_some());
    let operator = found.operator.map(|operator| p.normalised(operator));
    if let Some(lead) = operator.as_ref().and_then(|operator| operator.leading_coefficient()) {
        found.right_side.iter_mut().for_each(|entry| *entry = entry.scaled(lead));
    }
    let mut answer = Answer::new(p.ring())
        .with("operator", operator)
        .with_some("right_side", has_right_side.then(|| exists.then_some(found.right_side)));
    for (index, expression) in
        found.expressions.into_iter().take(p.a().column_count()).enumerate().filter(|_| others)
    {
        answer = answer.with(&format!("y{}", index + 1), expression);
    }
    let answer = answer
        .with_some("system", (others || has_right_side).then_some(found.system))
        .with_some("system_right_side", has_right_side.then_some(found.system_right_side));
    let free = format!("{subject} satisfies no equation: it can be any function");
    match answer.values.len() {
        _ if exists => Ok(answer),
        1 => Err(Error::new(ErrorKind::NoSolution, free)),
        _ => Ok(answer.denied(free)),
    }
}

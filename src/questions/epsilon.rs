//! Changes of basis that simplify the poles of a system.

use super::{Answer, Content, Input, Kind, Problem, Question, Setting, Source};
use crate::epsilon::{change_of_any_variable, unused_name};
use crate::text::Value;
use crate::{
    EpsOutcome, Error, ErrorKind, Field, Letter, Matrix, Obstacle, Operator, RationalFunction, Result, Ring,
    RingKind,
};

/// The names that ε is known by, unless one is given.
const USUAL_NAMES: [&str; 8] = ["eps", "ep", "epsilon", "ε", "ϵ", "Eps", "Epsilon", "e"];
/// How many obstacles the message names. The results have all.
const MOST_NAMED: usize = 4;

const SYSTEM: Input = Input::required("a", Source::File, "The first-order system; - is standard input");

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "eps-form",
        help: "A change of basis Y = T·Z after which Z′ = M·Z has simple poles and is proportional to ε",
        inputs: &[SYSTEM.holding(Content::Partials)],
        settings: &[
            Setting::optional("eps", Kind::Parameter, "The name of ε [default: eps, ep, epsilon, ε or e]"),
            Setting::optional("partial", Kind::Flag, "Reduce the blocks that allow it, and leave the others"),
            Setting::optional(
                "letters",
                Kind::Flag,
                "Also give M as its letters and their constant matrices",
            ),
        ],
        results: &["T", "M", "letters", "obstacles", "change_of_variable"],
        answer: eps_form,
    },
    Question {
        name: "fuchsian-form",
        help: "A change of basis Y = T·Z after which Z′ = M·Z has simple poles, or poles of the least order",
        inputs: &[SYSTEM],
        settings: &[],
        results: &["T", "M"],
        answer: fuchsian_form,
    },
];

/// A change of basis is proved even if no proof was asked for.
fn with_transform(transform: Matrix) -> Answer {
    Answer { is_proved: true, ..Answer::matrix("T", transform) }
}

fn fuchsian_form(p: &Problem) -> Result<Answer> {
    let found = crate::fuchsian_form(p.a(), &p.options)?;
    let mut answer = with_transform(found.transform).with("M", found.matrix);
    for (factor, order) in found.irregular {
        let point = factor.map_or_else(|| "infinity".to_string(), |factor| format!("{factor} = 0"));
        answer.remarks.push(format!(
            "the system is irregular at {point}: the least order of its pole there is {order}"
        ));
    }
    Ok(answer)
}

fn eps_name(p: &Problem) -> Result<&str> {
    let parameters = p.ring().field().parameter_names();
    let has = |name: &&str| parameters.iter().any(|own| own == name);
    if let Some(name) = p.text("eps") {
        let index = p.ring().field().index_of(name).unwrap_or_default();
        let matrices = p.partials.iter().map(|(_, own)| own).chain([p.a()]);
        let mut coefficients = matrices.flat_map(Matrix::entries).flat_map(Operator::coefficients);
        let occurs = coefficients.any(|c| c.involves(index));
        return if occurs {
            Ok(name)
        } else {
            Err(Error::invalid(format!("{name} does not occur in the system")))
        };
    }
    let usual: Vec<&str> = USUAL_NAMES.into_iter().filter(has).collect();
    match (&usual[..], ["d", "D", "dim"].into_iter().find(has)) {
        (&[name] | &[name, "e"], _) => Ok(name),
        ([], Some(d)) => Err(Error::invalid(format!(
            "the system has no ε: if {d} is the dimension, use --set {d}=4-2*eps; or name ε with --eps"
        ))),
        ([], None) => {
            Err(Error::invalid("the system has no parameter with a usual name for ε: name it with --eps"))
        }
        _ => Err(Error::invalid(format!("ε could be {}: name it with --eps", usual.join(" or ")))),
    }
}

fn eps_form(p: &Problem) -> Result<Answer> {
    p.ring().field().require_rational("an ε-form")?;
    let (eps, is_partial) = (eps_name(p)?, p.flag("partial"));
    let outcome = match &p.partials[..] {
        [] => crate::eps_form(p.a(), eps, is_partial, &p.options)?,
        partials => crate::eps_form_of_partials(partials, eps, is_partial, &p.options)?,
    };
    let mut ring = Ring::named(RingKind::Diff, p.ring().field(), p.ring().operator_name())?;
    let mut answer = Answer::new(&ring).with("T", Value::Absent).with("M", Value::Absent);
    if let Some(form) = &outcome.form {
        let wants_letters = p.flag("letters") && outcome.obstacles.is_empty();
        let (letters, remarks) = match wants_letters.then(|| form.letters(&p.options)).transpose() {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                (None, vec![format!("no letters are given: {}", error.message())])
            }
            letters => (letters?, Vec::new()),
        };
        if letters.iter().flatten().any(|letter| letter.is_split) {
            ring = with_root(&ring)?;
        }
        answer = Answer { remarks, ..with_transform(moved(&form.transform, &ring, Ok)?) };
        for (variable, matrix) in &form.matrices {
            let name = if form.matrices.len() == 1 { "M".to_string() } else { format!("M_{variable}") };
            answer = answer.with(&name, moved(matrix, &ring, Ok)?);
        }
        let records =
            letters.map(|all| all.iter().map(|own| letter_record(own, &ring)).collect::<Result<_>>());
        answer = answer.with_some("letters", records.transpose()?.map(Value::List));
    }
    if outcome.obstacles.is_empty() {
        return Ok(answer);
    }
    answer.remarks = explanation(&outcome, p.ring().field());
    answer.is_negative = outcome.form.is_none();
    answer.is_proved = true;
    Ok(answer
        .with("obstacles", Value::list(outcome.obstacles.iter().map(|own| obstacle_record(own, &ring))))
        .with("change_of_variable", outcome.change_of_variable.map(|inner| ring.scalar(inner))))
}

fn explanation(EpsOutcome { form, obstacles, .. }: &EpsOutcome, field: &Field) -> Vec<String> {
    let verdict = |obstacle: &Obstacle| match (form.is_some(), obstacle.kind.is_proof()) {
        (true, _) => "left as it is",
        (false, true) => "no ε-form exists (proved)",
        (false, false) => "no ε-form was found, though one may exist",
    };
    let mut remarks: Vec<_> =
        obstacles.iter().take(MOST_NAMED).map(|own| format!("{}; {own}", verdict(own))).collect();
    if obstacles.len() > MOST_NAMED {
        remarks.push(format!("and {} more obstacles", obstacles.len() - MOST_NAMED));
    }
    if let Some(inner) = change_of_any_variable(obstacles, field) {
        let variable = inner.field().variable_name();
        let choice =
            if variable == field.variable_name() { String::new() } else { format!(" --var {variable}") };
        remarks.push(format!(
            "a change of variable removes these fractions: oreform compose --system{choice} --with '{inner}'"
        ));
    }
    remarks
}

fn obstacle_record(obstacle: &Obstacle, ring: &Ring) -> Value {
    let point = |factor: Option<RationalFunction>| {
        factor.map_or_else(|| Value::from("infinity"), |factor| ring.scalar(factor).into())
    };
    Value::record([
        ("block", Value::list(obstacle.block.iter().map(|unknown| unknown + 1))),
        ("variable", obstacle.variable.as_str().into()),
        ("point", obstacle.point.clone().map(point).into()),
        ("reason", obstacle.kind.name().into()),
        ("proved", obstacle.kind.is_proof().into()),
    ])
}

/// The ring with one more parameter, which stands for a root.
fn with_root(ring: &Ring) -> Result<Ring> {
    let old = ring.field();
    let root = unused_name(old, if ring.operator_name().starts_with('r') { "root" } else { "r" });
    Ring::named(RingKind::Diff, &old.with_parameter(&root)?, ring.operator_name())
}

/// A matrix of functions in a ring that has all their generators, with a map applied there.
fn moved(
    matrix: &Matrix,
    ring: &Ring,
    map: impl Fn(RationalFunction) -> Result<RationalFunction>,
) -> Result<Matrix> {
    let entries = matrix
        .entries()
        .iter()
        .map(|entry| Ok(ring.scalar(map(entry.coefficient(0).to_field(ring.field())?)?)));
    Matrix::new(ring, matrix.row_count(), matrix.column_count(), entries.collect::<Result<_>>()?)
}

fn letter_record(letter: &Letter, ring: &Ring) -> Result<Value> {
    let field = ring.field();
    let polynomial = letter.polynomial.to_field(field)?;
    if !letter.is_split {
        let matrix = moved(&letter.matrix, ring, Ok)?;
        return Ok(Value::record([("letter", ring.scalar(polynomial).into()), ("matrix", matrix.into())]));
    }
    let name = field.parameter_names().last().expect("the root was added");
    let root = field.generator(name).expect("it is a parameter");
    let at_root = |f: RationalFunction| f.substitute(field.variable_name(), &root);
    let definition =
        [("name", name.as_str().into()), ("polynomial", ring.scalar(at_root(polynomial)?).into())];
    Ok(Value::record([
        ("letter", ring.scalar(&field.variable() - &root).into()),
        ("matrix", moved(&letter.matrix, ring, at_root)?.into()),
        ("roots", Value::list([Value::record(definition)])),
    ]))
}

//! Terms, series and guessing.

use super::closure::equation;
use super::common::{OPERATOR, PRIMITIVE};
use super::{Answer, Content, Input, Kind, Problem, Question, Setting, Source};
use crate::text::Value;
use crate::{
    Error, ErrorKind, Expression, GuessOptions, LocalBasis, LocalSolution, Operator, Point, Polynomial,
    RationalFunction, Result, Ring, RingKind,
};

const COUNT: Setting = Setting::required("count", Kind::Count, "The number of terms");
const NEW_VARIABLE: Setting = Setting::optional(
    "new-var",
    Kind::Text("NAME"),
    "The variable of the result; by default it keeps its name",
);

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "terms",
        help: "The terms of a sequence, from its recurrence and initial values",
        inputs: &[
            Input::required(
                "a",
                Source::File,
                "A recurrence, or a square system of them; - is standard input",
            ),
            Input::optional(
                "initial",
                Source::Expression,
                "The first terms, such as 1,5; of a system, vector after vector",
            )
            .holding(Content::Constants),
            Input::optional("rhs", Source::NamedFile, "The column b of rational functions in A·y = b")
                .chosen_by("b-matrix"),
        ],
        settings: &[
            COUNT,
            Setting::optional("start", Kind::Integers, "The index of the first initial value; by default 0"),
            Setting::optional("last", Kind::Flag, "Give only the last of the terms, by binary splitting"),
        ],
        results: &["terms", "needed"],
        answer: terms,
    },
    Question {
        name: "series",
        help: "A basis of the series solutions of a differential equation or system at a point",
        inputs: &[
            Input::required("a", Source::File, "An operator, or a system; - is standard input"),
            Input::optional(
                "at",
                Source::Expression,
                "A constant, infinity, or a polynomial for its roots; by default 0",
            )
            .holding(Content::Point),
        ],
        settings: &[
            COUNT,
            Setting::optional("expressions", Kind::Flag, "In JSON, also give each solution as an expression"),
        ],
        results: &["solutions", "point"],
        answer: series,
    },
    Question {
        name: "guess",
        help: "A guess at the recurrence, or with --ring diff the differential equation, that some terms satisfy",
        inputs: &[Input::required(
            "a",
            Source::File,
            "The terms: one to a line, a list, or a b-file; - is standard input",
        )
        .holding(Content::Terms)],
        settings: &[
            Setting::optional(
                "start",
                Kind::Integers,
                "The index of the first term; by default 0, or a b-file's own",
            ),
            Setting::optional(
                "root",
                Kind::Text("NAME"),
                "Guess a polynomial of which the generating function NAME is a root",
            ),
            Setting::optional(
                "max-order",
                Kind::Count,
                "The highest order, or the highest degree in the root",
            ),
            Setting::optional("max-degree", Kind::Count, "The highest degree in the variable"),
        ],
        results: &["operator", "polynomial", "surplus", "status"],
        answer: guess,
    },
    Question {
        name: "to-recurrence",
        help: "The recurrence of the coefficients of the power series that solve a differential equation",
        inputs: &[OPERATOR],
        settings: &[PRIMITIVE, NEW_VARIABLE],
        results: &["operator"],
        answer: |p| equation(p, renamed(p, crate::to_recurrence(p.operator("a")?, &p.options)?)?),
    },
    Question {
        name: "to-ode",
        help: "The differential equation of the power series whose coefficients satisfy a recurrence",
        inputs: &[OPERATOR],
        settings: &[PRIMITIVE, NEW_VARIABLE],
        results: &["operator"],
        answer: |p| equation(p, renamed(p, crate::to_ode(p.operator("a")?, &p.options)?)?),
    },
];

/// The operator in the new variable, if there is one. An operator that is named after the variable follows it.
fn renamed(p: &Problem, operator: Operator) -> Result<Operator> {
    let Some(name) = p.text(NEW_VARIABLE.name) else { return Ok(operator) };
    if p.equations.is_some() && p.unknowns.iter().any(|unknown| unknown == name) {
        return Err(Error::invalid(format!("{name} is the unknown, so the new variable needs another name")));
    }
    let (old, field) = (operator.ring(), operator.ring().field().with_variable(name)?);
    let generator = match old.operator_name().strip_suffix(old.field().variable_name()) {
        Some(stem) if !stem.is_empty() => format!("{}{name}", if old.is_twisted() { 'S' } else { 'D' }),
        _ => old.operator_name().to_string(),
    };
    let moved =
        |c: &RationalFunction| RationalFunction::new(&field, c.numerator().clone(), c.denominator().clone());
    let coefficients = operator.coefficients().iter().map(moved).collect::<Result<_>>()?;
    Operator::new(&Ring::named(old.kind(), &field, &generator)?, coefficients)
}

fn start(p: &Problem) -> Result<i64> {
    let text = p.text("start").unwrap_or("0");
    text.trim().parse().map_err(|_| Error::invalid(format!("start takes one integer, not {text:?}")))
}

/// The entries of an input, which must be free of the operator.
fn functions(p: &Problem, input: &str, what: &str) -> Result<Vec<RationalFunction>> {
    let entries = p.matrix(input).map_or(&[][..], |matrix| matrix.entries());
    if entries.iter().any(|entry| entry.order() > Some(0)) {
        return Err(Error::invalid(format!(
            "{what} must not hold the operator {}",
            p.ring().operator_name()
        )));
    }
    Ok(entries.iter().map(|entry| entry.coefficient(0)).collect())
}

/// A constant for one operator, and a list of them for a system.
fn vector(p: &Problem, ring: &Ring, entries: impl Iterator<Item = RationalFunction>) -> Value {
    let mut entries: Vec<Operator> = entries.map(|entry| ring.scalar(entry)).collect();
    if is_system(p) { entries.into() } else { entries.remove(0).into() }
}

fn is_system(p: &Problem) -> bool {
    p.is_system || p.a().column_count() > 1
}

/// A list of values, which is one of operators if all are.
fn list(values: Vec<Value>) -> Value {
    let operator = |value: &Value| if let Value::Operator(own) = value { Some(own.clone()) } else { None };
    values.iter().map(operator).collect::<Option<Vec<_>>>().map_or(Value::List(values), Value::Operators)
}

/// The same recurrence in the ring of q-shifts, if its index n occurs only in the powers of one qⁿ.
fn as_q_recurrence(p: &Problem) -> Result<Option<Problem>> {
    let (field, rational) = (p.ring().field(), p.ring().field().rational());
    let [Expression::Power(_, exponent)] = &field.function_generators()[..] else { return Ok(None) };
    let is_multiple =
        exponent.as_rational().is_some_and(|own| own.quotient(&rational.variable()).is_constant());
    let entries = p.inputs.iter().flat_map(|(_, matrix)| matrix.entries());
    let has_index = entries.flat_map(Operator::coefficients).any(|c| c.involves(0));
    if p.ring().kind() != RingKind::Shift || !is_multiple || has_index {
        return Ok(None);
    }
    let image = |f: &RationalFunction| {
        f.mapped(rational, |index| {
            rational.generator(&field.names()[index]).unwrap_or_else(|| rational.variable())
        })
    };
    let power = field.element(Polynomial::monomial(field.generator_count(), rational.free_count(), 1));
    let ring = Ring::qshift(&image(&p.ring().sigma(&power).quotient(&power)), p.ring().operator_name())?;
    p.mapped(|matrix| matrix.try_map(&ring, |f| Ok(image(f)))).map(Some)
}

fn terms(p: &Problem) -> Result<Answer> {
    let mut known = p.equations.iter().flat_map(|equations| &equations.known);
    if let Some(function) = known.find(|known| *known != "1") {
        let message = format!("terms need a rational right side, and this one holds {function}");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let in_powers = as_q_recurrence(p)?;
    let (own, ring) = (in_powers.as_ref().unwrap_or(p), p.ring());
    let (count, is_last) = (p.count("count").unwrap_or(0), p.flag("last"));
    let (initial, start) = (functions(own, "initial", "the initial values")?, start(p)?);
    let compute = if is_last { crate::last_term } else { crate::terms };
    let found = compute(own.a(), own.matrix("rhs"), &initial, start, count, &p.options).map_err(|error| {
        if initial.is_empty() && p.equations.is_some() && error.message().contains("initial values") {
            return Error::invalid(format!(
                "{}: they are taken from --initial only, not from equations",
                error.message()
            ));
        }
        error
    })?;
    let restored = |term: RationalFunction| match in_powers {
        Some(_) => term.to_field(ring.field()).expect("a constant lies in the given field"),
        None => term,
    };
    let mut values: Vec<Value> =
        found.values.into_iter().map(|own| vector(p, ring, own.into_iter().map(restored))).collect();
    let length = if is_last { count.min(1) } else { count };
    crate::control::require(length.saturating_mul(size_of::<Value>()));
    values.resize(length, Value::Absent);
    let mut answer = Answer { is_proved: true, ..Answer::new(ring).with("terms", list(values)) };
    if let Some(index) = found.broken.first() {
        answer.remarks.push(format!(
            "the initial values break the recurrence at index {index}{}, and are taken as given",
            if found.broken.len() > 1 { " and later" } else { "" }
        ));
    }
    let Some(index) = found.needed else { return Ok(answer) };
    let vectors = index - start + 1;
    Ok(answer.with("needed", ring.scalar(ring.field().integer(index))).denied(format!(
        "the term of index {index} is needed, since the leading coefficient vanishes there: \
         give the first {vectors} terms as initial values"
    )))
}

fn series(p: &Problem) -> Result<Answer> {
    let point = match &functions(p, "at", "the point")?[..] {
        [] if p.text("at").is_some() => Point::Infinity,
        [] => Point::At(p.ring().field().zero()),
        [constant] if constant.is_constant() && p.text("at").is_some() => {
            let variable = p.ring().field().variable_name();
            return Err(Error::invalid(format!(
                "the equation of the point does not hold the variable {variable}"
            )));
        }
        [constant] if constant.is_constant() => Point::At(constant.clone()),
        [polynomial] => Point::RootOf(polynomial.clone()),
        _ => return Err(Error::invalid("a series is expanded at one point, not at a list")),
    };
    let basis = crate::series_solutions(p.a(), &point, p.count("count").unwrap_or(0), &p.options)?;
    let (ring, is_irregular) = (&basis.ring, basis.solutions.iter().any(|own| !own.exponential.is_empty()));
    let (mut records, mut shown) = (Vec::new(), Vec::new());
    for solution in &basis.solutions {
        let mut fields = vec![
            ("exponent", ring.scalar(solution.exponent.clone()).into()),
            ("coefficients", coefficients(p, ring, solution)),
        ];
        if is_irregular {
            fields.push(("exponential", basis.exponential(solution).into()));
            fields.push(("ramification", solution.ramification.into()));
        }
        let (expression, roots) = (expression(p, &basis, solution), roots(ring, solution));
        fields.extend(roots.clone().map(|roots| ("roots", roots)));
        fields.extend(p.flag("expressions").then(|| ("expression", expression.clone())));
        records.push(Value::record(fields));
        shown.push((expression, roots));
    }
    let point =
        basis.point.clone().map_or_else(|| "infinity".into(), |point| Value::from(ring.scalar(point)));
    let mut answer = Answer::new(ring).with("solutions", Value::List(records)).with("point", point);
    if shown.is_empty() {
        answer = answer.showing("solutions", Value::List(Vec::new()));
    }
    for (number, (expression, roots)) in (1..).zip(shown) {
        answer = answer.showing(&format!("solution{number}"), expression);
        answer =
            roots.into_iter().fold(answer, |answer, roots| answer.showing(&format!("roots{number}"), roots));
    }
    Ok(Answer { is_proved: true, ..answer })
}

fn coefficients(p: &Problem, ring: &Ring, solution: &LocalSolution) -> Value {
    let all = &solution.coefficients;
    let entry = |k: usize, j: usize| vector(p, ring, all.iter().map(|unknown| unknown[k][j].clone()));
    Value::list(all[0].iter().enumerate().map(|(k, row)| list((0..row.len()).map(|j| entry(k, j)).collect())))
}

fn expression(p: &Problem, basis: &LocalBasis, solution: &LocalSolution) -> Value {
    let mut all = basis.expressions(solution);
    if is_system(p) { Value::list(all) } else { all.remove(0).into() }
}

fn roots(ring: &Ring, solution: &LocalSolution) -> Option<Value> {
    let root = |(name, polynomial): &(String, RationalFunction)| {
        Value::record([
            ("name", name.as_str().into()),
            ("polynomial", ring.scalar(polynomial.clone()).into()),
        ])
    };
    (!solution.roots.is_empty()).then(|| Value::list(solution.roots.iter().map(root)))
}

fn guess(p: &Problem) -> Result<Answer> {
    let (rows, columns) = (p.a().row_count(), p.a().column_count());
    if rows > 1 && columns > 1 {
        return Err(Error::mismatch(format!(
            "this command takes one list of terms, not a {rows}×{columns} matrix"
        )));
    }
    let (terms, bounds) = (functions(p, "a", "the terms")?, GuessOptions::new().start(start(p)?));
    let bounds = p.count("max-order").into_iter().fold(bounds, GuessOptions::order);
    let bounds = p.count("max-degree").into_iter().fold(bounds, GuessOptions::degree);
    let root = p.text("root");
    let ring = match root {
        Some(name) => Ring::named(RingKind::Commutative, p.ring().field(), name)?,
        None => p.ring().clone(),
    };
    let found = crate::guess(&terms, &ring, &bounds, &p.options)?;
    let answer = match root {
        Some(name) => {
            let polynomial = with_root_as_parameter(&found.operator, name, p.ring().operator_name())?;
            Answer::new(polynomial.ring()).with("polynomial", polynomial)
        }
        None => Answer::operator(found.operator),
    };
    let mut answer = answer.with("surplus", found.surplus).with("status", "guess");
    if !found.exceptions.is_empty() {
        let indices: Vec<String> = found.exceptions.iter().map(i64::to_string).collect();
        let remark = "the coefficients keep a common factor, since without it the recurrence fails at index";
        answer.remarks.push(format!("{remark} {}", indices.join(", ")));
    }
    Ok(Answer { is_guess: true, ..answer })
}

/// A polynomial in the generator as a constant operator in `diff`, which is how `algebraic` takes it.
fn with_root_as_parameter(polynomial: &Operator, root: &str, operator_name: &str) -> Result<Operator> {
    let field = polynomial.ring().field().with_parameter(root)?;
    let operator_name = if field.index_of("D").is_none() { "D" } else { operator_name };
    let y = field.generator(root).expect("it was just added");
    let coefficients =
        polynomial.coefficients().iter().map(|c| c.to_field(&field)).collect::<Result<Vec<_>>>()?;
    Ok(Ring::named(RingKind::Diff, &field, operator_name)?
        .scalar(crate::solutions::combination(&coefficients, &y)))
}

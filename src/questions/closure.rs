//! Equations for functions that are built from the solutions of other equations.

use super::common::{OPERATOR, OPERATORS, PRIMITIVE};
use super::{Answer, Content, Input, Kind, Problem, Question, Setting, Source};
use crate::text::USUAL_VARIABLES;
use crate::{Error, ErrorKind, Matrix, Operator, RationalFunction, Result, Ring};

/// The names of the solutions in `annihilator`, unless others are given.
const USUAL_NAMES: [&str; 3] = ["f", "g", "h"];

const EXPONENT: Setting = Setting::required("exponent", Kind::Count, "The number of solutions");

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "symmetric-product",
        help: "The equation of the products of one solution of each operator",
        inputs: &[OPERATORS],
        settings: &[PRIMITIVE],
        results: &["operator"],
        answer: |p| equation(p, crate::symmetric_product(&p.operators()?, &p.options)?),
    },
    Question {
        name: "symmetric-power",
        help: "The equation of the powers of the solutions of an operator",
        inputs: &[OPERATOR],
        settings: &[EXPONENT, PRIMITIVE],
        results: &["operator"],
        answer: |p| equation(p, crate::symmetric_power(p.operator("a")?, exponent(p)?, &p.options)?),
    },
    Question {
        name: "exterior-power",
        help: "The equation of the Wronskians or Casoratians of solutions of an operator",
        inputs: &[OPERATOR],
        settings: &[EXPONENT, PRIMITIVE],
        results: &["operator"],
        answer: |p| equation(p, crate::exterior_power(p.operator("a")?, exponent(p)?, &p.options)?),
    },
    Question {
        name: "annihilator",
        help: "The equation of a polynomial in solutions and their derivatives or shifts",
        inputs: &[
            OPERATORS,
            Input::required(
                "of",
                Source::Expression,
                "The polynomial, such as f*f2 - f1^2; f1 is D·f, f2 is D²·f",
            ),
        ],
        settings: &[
            Setting::optional(
                "names",
                Kind::Text("LIST"),
                "A name for a solution of each operator [default: f,g,h]",
            ),
            PRIMITIVE,
        ],
        results: &["operator"],
        answer: annihilator,
    },
    Question {
        name: "algebraic",
        help: "The differential equation of all roots of a polynomial",
        inputs: &[Input::required("a", Source::File, "The polynomial; - is standard input")],
        settings: &[Setting::required("root", Kind::Parameter, "The name of the root"), PRIMITIVE],
        results: &["operator"],
        answer: |p| {
            let root = p.text("root").unwrap_or_default();
            equation(p, crate::algebraic(&function(p, "a")?, root, p.ring(), &p.options)?)
        },
    },
    Question {
        name: "compose",
        help: "The equation of f(g) for the solutions f of an operator, or a system in a new variable",
        inputs: &[
            Input { help: "The operator or the system; - is standard input", ..OPERATOR }
                .holding(Content::Partials),
            Input::required(
                "with",
                Source::Expression,
                "The rational function g, or a polynomial with the root g",
            ),
        ],
        settings: &[
            Setting::optional("root", Kind::Parameter, "The name of g in that polynomial"),
            PRIMITIVE,
        ],
        results: &["operator", "M"],
        answer: compose,
    },
];

pub(super) fn equation(p: &Problem, operator: Operator) -> Result<Answer> {
    Ok(Answer::operator(p.normalised(operator)))
}

fn exponent(p: &Problem) -> Result<u32> {
    let exponent = p.count("exponent").and_then(|count| u32::try_from(count).ok());
    exponent.ok_or_else(|| Error::new(ErrorKind::SizeLimit, "the exponent exceeds 2^32 - 1"))
}

/// The input of this name, which holds no operator.
fn function(p: &Problem, name: &str) -> Result<RationalFunction> {
    let given = p.operator(name)?;
    if given.order() > Some(0) {
        let operator = p.ring().operator_name();
        return Err(Error::invalid(format!("the function must not contain the operator {operator}")));
    }
    Ok(given.coefficient(0))
}

fn annihilator(p: &Problem) -> Result<Answer> {
    let operators = p.operators()?;
    let usual = || USUAL_NAMES.into_iter().take(operators.len()).collect();
    let names: Vec<&str> =
        p.text("names").map_or_else(usual, |list| list.split(',').map(str::trim).collect());
    let found = crate::annihilator(&operators, &names, &function(p, "of")?, &p.options)?;
    // A misspelt name is read as a parameter, and the result would be that of another question.
    let is_new = |name: &&String| {
        let index = p.ring().field().index_of(name).unwrap_or_default();
        let twist = [p.ring().sigma_t(), p.ring().delta_t()];
        !operators.iter().flat_map(Operator::coefficients).chain(twist).any(|c| c.involves(index))
    };
    let constants: Vec<&str> =
        found.ring().field().parameter_names().iter().filter(is_new).map(String::as_str).collect();
    let remark = (!constants.is_empty()).then(|| {
        format!("taken as constants: {}; the solutions are called {}", constants.join(", "), names.join(", "))
    });
    Ok(Answer { remarks: remark.into_iter().collect(), ..equation(p, found)? })
}

fn compose(p: &Problem) -> Result<Answer> {
    let inner = function(p, "with")?;
    // Only a system takes a new variable, and it refuses any other g without the old one.
    let is_renamed = p.is_system && p.text("root").is_none() && inner.is_constant();
    if p.a().column_count() > 1 || !p.partials.is_empty() || is_renamed {
        return compose_system(p, &inner);
    }
    let (operator, variable) = (p.operator("a")?, p.ring().field().variable_name());
    let new_name = new_variable(p, &inner).map(|index| p.ring().field().names()[index].as_str());
    if let Some(name) = new_name.filter(|name| USUAL_VARIABLES.contains(name) && p.text("root").is_none()) {
        return Err(Error::invalid(format!(
            "the variable is {variable}, and an operator keeps it: write the inner function in {variable}, not in {name}"
        )));
    }
    let found = match p.text("root") {
        Some(root) => crate::compose_algebraic(operator, &inner, root, &p.options),
        None => crate::compose(operator, &inner, &p.options),
    };
    let remark =
        inner.is_constant().then(|| format!("the inner function is constant: the variable is {variable}"));
    let answer = Answer { remarks: remark.into_iter().collect(), ..equation(p, found?)? };
    // One equation of first order is an operator and a system alike.
    let system = p.is_system.then(|| crate::compose_system(p.a(), &inner, &p.options).ok()).flatten();
    Ok(answer.with_some("M", system.filter(|_| p.text("root").is_none())))
}

/// If g is free of the variable, the index of its one name that the system does not have.
fn new_variable(p: &Problem, inner: &RationalFunction) -> Option<usize> {
    let is_used = |index: usize| {
        let matrices = p.partials.iter().map(|(_, own)| own).chain([p.a()]);
        matrices.flat_map(Matrix::entries).flat_map(Operator::coefficients).any(|c| c.involves(index))
    };
    let parameters = 1..=p.ring().field().parameter_names().len();
    let new: Vec<usize> = parameters.filter(|&index| inner.involves(index) && !is_used(index)).collect();
    (inner.is_constant() && new.len() == 1).then(|| new[0])
}

fn compose_system(p: &Problem, inner: &RationalFunction) -> Result<Answer> {
    if p.text("root").is_some() {
        return Err(Error::new(ErrorKind::Unsupported, "a system takes a rational change of variable only"));
    }
    let (field, index) = (p.ring().field(), new_variable(p, inner));
    let new_name = &field.names()[index.unwrap_or(0)];
    let inner = inner.substitute(new_name, &field.variable())?;
    let mut found = vec![("M".to_string(), crate::compose_system(p.a(), &inner, &p.options)?)];
    if !p.partials.is_empty() {
        let key = |variable: &String| {
            format!("M_{}", if variable == field.variable_name() { new_name } else { variable })
        };
        let keys = p.partials.iter().map(|(variable, _)| key(variable));
        found = keys.zip(crate::epsilon::composed_partials(&p.partials, &inner)?).collect();
    }
    if let Some(index) = index {
        for (_, matrix) in &mut found {
            *matrix = with_variable(matrix, index)?;
        }
    }
    let answer = Answer::new(found[0].1.ring());
    Ok(found.into_iter().fold(answer, |answer, (key, matrix)| answer.with(&key, matrix)))
}

/// A matrix of functions in which the parameter with this index does not occur, with that name for its variable.
fn with_variable(matrix: &Matrix, index: usize) -> Result<Matrix> {
    let (ring, old) = (matrix.ring(), matrix.ring().field());
    let name = &old.names()[index];
    let field = old.without_parameter(index)?.with_variable(name)?;
    let value = old.generator(name).expect("it is a parameter");
    let renamed = |f: &RationalFunction| f.substitute(old.variable_name(), &value)?.to_field(&field);
    let ring = Ring::new(ring.operator_name(), field.variable(), renamed(ring.delta_t())?)?;
    let entries = matrix.entries().iter().map(|entry| Ok(ring.scalar(renamed(&entry.coefficient(0))?)));
    Matrix::new(&ring, matrix.row_count(), matrix.column_count(), entries.collect::<Result<_>>()?)
}

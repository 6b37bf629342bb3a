//! Equations for functions that are built from the solutions of other equations.

use super::common::{OPERATOR, OPERATORS, PRIMITIVE};
use super::{Answer, Input, Kind, Problem, Question, Setting, Source};
use crate::{Error, ErrorKind, Operator, RationalFunction, Result};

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
        help: "The equation of f(g) for the solutions f of an operator",
        inputs: &[
            OPERATOR,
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
        results: &["operator"],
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
    let (operator, inner) = (p.operator("a")?, function(p, "with")?);
    let found = match p.text("root") {
        Some(root) => crate::compose_algebraic(operator, &inner, root, &p.options),
        None => crate::compose(operator, &inner, &p.options),
    };
    let variable = p.ring().field().variable_name();
    let remark =
        inner.is_constant().then(|| format!("the inner function is constant: the variable is {variable}"));
    Ok(Answer { remarks: remark.into_iter().collect(), ..equation(p, found?)? })
}

//! Functions from a user's text to the result's text, through the table of questions.

use std::sync::Arc;

use oreform::questions::{self, Answer, Request};
use oreform::text::{Format, ReadOptions, read_matrix};
use oreform::{ErrorKind, Options, Result};

fn ask(question: &str, text: &str, reading: ReadOptions, settings: &[(&str, &str)]) -> Result<Answer> {
    let mut request = Request::new(questions::find(question)?);
    request.add_text("a", "the text", Arc::new(text.as_bytes().to_vec()))?;
    settings.iter().try_for_each(|(name, value)| request.set(name, value))?;
    request.question().ask(&request.read(&reading, &Options::new())?)
}

fn written(answer: &Answer, format: Format) -> String {
    let mut bytes = Vec::new();
    answer.write(&mut bytes, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn last_line(answer: &Answer) -> String {
    written(answer, Format::Text).lines().last().unwrap().to_string()
}

fn system() -> ReadOptions {
    ReadOptions::new().system(true)
}

#[test]
fn equations_come_back_in_the_functions_that_were_written() {
    let primitive = [("unknown", "1"), ("primitive", "true")];
    for (text, ring, expected) in [
        ("[[0, 1], [cos(t)^2, sin(t)]]", "diff", "D^2 - sin(t)*D - cos(t)^2"),
        ("[[0, 1 + sin(t)], [1, 0]]", "diff", "(sin(t) + 1)*D^2 - cos(t)*D - 2*sin(t) + cos(t)^2 - 2"),
        ("[[0, tan(t)], [1, 0]]", "diff", "tan(t)*D^2 - (tan(t)^2 + 1)*D - tan(t)^2"),
        ("[[0, cosh(t)], [1, 0]]", "diff", "cosh(t)*D^2 - sinh(t)*D - cosh(t)^2"),
        ("[[0, t^c], [1, 0]]", "diff", "t*D^2 - c*D - t*t^c"),
        ("[[0, a(t)], [1, 0]]", "diff", "a(t)*D^2 - a'(t)*D - a(t)^2"),
        ("[[0, a(n)], [2^n, 0]]", "shift", "D^2 - 2^n*a(n + 1)"),
        ("[[0, factorial(n)], [1, 0]]", "shift", "D^2 - n*factorial(n) - factorial(n)"),
    ] {
        assert_eq!(
            last_line(&ask("uncouple", text, system().ring(ring), &primitive).unwrap()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn every_format_that_reads_back_gives_the_same_matrix_and_ring() {
    for (text, options) in [
        (
            "[[D - sin(w*t)/(1 + cos(w*t))^3, exp(t^2)*a''(t)], [sqrt(1 - 4/t)*log(t), t^(2*c)*(t^c)*D]]",
            ReadOptions::new(),
        ),
        (
            "{{D + Sqrt[2] Exp[I t], psi[1][t]^2}}",
            ReadOptions::new().derivative("psi[1][t]", "t*psi[1][t] + b[t]"),
        ),
        ("[[D - (2^n)^2*a(n - 1), gamma(n + c)*sqrt(n)]]", ReadOptions::new().ring("shift")),
    ] {
        let expected = read_matrix(text, &options).unwrap().matrix;
        let answer = ask("convert", text, options, &[]).unwrap();
        for format in [Format::Text, Format::Json, Format::Maple, Format::Mathematica] {
            let file = written(&answer, format);
            assert_eq!(
                read_matrix(&file, &ReadOptions::new())
                    .unwrap_or_else(|error| panic!("{file}: {error}"))
                    .matrix,
                expected,
                "{file}"
            );
        }
    }
}

#[test]
fn a_question_widens_its_ring_by_itself() {
    for (ring, highest) in [("diff", format!("a{}(t)", "'".repeat(10))), ("shift", "a(t + 10)".to_string())] {
        let answer = ask("lclm", "[D^10 - 1, D - a(t)]", ReadOptions::new().ring(ring), &[]).unwrap();
        let file = written(&answer, Format::Text);
        assert!(file.contains(&highest), "{file}");
        assert_eq!(read_matrix(&file, &ReadOptions::new()).unwrap().matrix.ring(), &answer.ring);
    }
}

#[test]
fn each_question_takes_functions_or_says_that_it_needs_rational_coefficients() {
    let needed = [("exponent", "2"), ("unknown", "1"), ("count", "3")];
    let (mut taken, mut refused) = (Vec::new(), Vec::new());
    for question in
        questions::all().filter(|own| own.inputs.iter().filter(|own| own.is_required).count() == 1)
    {
        let has = |(name, _): &(&str, &str)| question.settings.iter().any(|own| own.name == *name);
        let settings: Vec<_> = needed.into_iter().filter(has).collect();
        let is_recurrence = ["to-ode", "hypergeometric-solutions", "terms"].contains(&question.name);
        let reading = ReadOptions::new().ring(if is_recurrence { "shift" } else { "diff" });
        match ask(question.name, "D^2 - exp(t)", reading, &settings) {
            Err(error) if error.message().contains("needs rational coefficients") => {
                refused.push(question.name)
            }
            Err(error) => {
                assert!(![ErrorKind::Internal, ErrorKind::Unsupported].contains(&error.kind()), "{error}")
            }
            Ok(_) => taken.push(question.name),
        }
    }
    for name in ["hermite", "jacobson", "uncouple", "blocks", "symmetric-power", "lclm", "kernel", "adjoint"]
    {
        assert!(taken.contains(&name), "{name}");
    }
    for name in [
        "singularities",
        "desingularize",
        "rational-solutions",
        "closed-forms",
        "factor",
        "series",
        "to-ode",
        "to-recurrence",
    ] {
        assert!(refused.contains(&name), "{name}");
    }
}

#[test]
fn a_fraction_of_odd_degree_in_the_half_angle_is_written_without_a_further_pole() {
    for fraction in
        ["cos(t)/(sin(t) + 1)", "sin(t)/(cos(t) + 1)", "-sin(t)/(cos(t) - 1)", "-cos(t)/(sin(t) - 1)"]
    {
        let answer = ask("convert", &format!("D + {fraction}"), ReadOptions::new(), &[]).unwrap();
        assert!(last_line(&answer).contains(fraction.trim_start_matches('-')), "{}", last_line(&answer));
    }
}

#[test]
fn constants_such_as_a_cosine_count_as_parameters() {
    let answer = ask("rational-solutions", "(t + cos(phi))*D - 1", ReadOptions::new(), &[]).unwrap();
    assert_eq!(last_line(&answer), "[[t + cos(phi)]]");
}

#[test]
fn eulers_number_and_the_imaginary_unit_are_related_to_the_functions() {
    for text in ["{{E Exp[t], Exp[t + 1]}, {1, 1}}", "[[exp(I*t), cos(t) + I*sin(t)], [1, 1]]"] {
        assert_eq!(last_line(&ask("rank", text, ReadOptions::new(), &[]).unwrap()), "1", "{text}");
    }
}

#[test]
fn a_value_for_a_parameter_reaches_the_functions() {
    let rank = |value| {
        last_line(
            &ask("rank", "[[exp(c*t), exp(t)], [exp(t), exp(t)]]", ReadOptions::new().set("c", value), &[])
                .unwrap(),
        )
    };
    assert_eq!([rank("1"), rank("2")], ["1", "2"]);
}

#[test]
fn a_value_for_a_further_argument_leaves_the_unknowns_unknown() {
    let text = "{Derivative[1, 0][u][x, y] == y u[x, y] + v[x, y], Derivative[1, 0][v][x, y] == u[x, y]}";
    let parsed = read_matrix(text, &ReadOptions::new().set("y", "3")).unwrap();
    assert_eq!(parsed.matrix.to_string(), "[[D - 3, -1],\n [-1, D]]");
    assert!(parsed.equations.unwrap().known.is_empty());
}

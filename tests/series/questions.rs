//! Reading terms, and the rows of the table of questions.

use std::sync::Arc;

use oreform::questions::{Answer, Request, find};
use oreform::text::{Format, ReadOptions, read_terms};
use oreform::{ErrorKind, Options};
use serde_json::{Value, json};

/// Each further argument is an input if the question has one of that name, and otherwise a setting.
fn attempt(question: &str, text: &str, arguments: &[(&str, &str)]) -> oreform::Result<Answer> {
    let question = find(question).unwrap();
    let mut request = Request::new(question);
    for (name, value) in [("a", text)].iter().chain(arguments) {
        if question.inputs.iter().any(|input| input.name == *name) {
            request.add_text(name, name, Arc::new(value.as_bytes().to_vec())).unwrap();
        } else {
            request.set(name, value).unwrap();
        }
    }
    question.ask(&request.read(&ReadOptions::new(), &Options::new())?)
}

fn ask(question: &str, text: &str, arguments: &[(&str, &str)]) -> Answer {
    attempt(question, text, arguments).unwrap()
}

fn written(answer: &Answer, format: Format) -> String {
    let mut out = Vec::new();
    answer.write(&mut out, format).unwrap();
    String::from_utf8(out).unwrap()
}

fn results(question: &str, text: &str, arguments: &[(&str, &str)]) -> Value {
    serde_json::from_str(&written(&ask(question, text, arguments), Format::Json)).unwrap()
}

#[test]
fn terms_are_read_as_people_hold_them() {
    let utf16: Vec<u8> = "\u{feff}1\r\n-2\r\n3/4\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        "1\n-2\n3/4\n",
        "# a comment\n1\n\n-2\r\n3/4",
        "1, -2, 3/4, ...",
        "1,\n-2,\n3/4,\n",
        "1 -2 3/4",
        "1, -2,\n3/4",
        "A000079 ,1,-2,3/4,\n",
        "{1, -2,\n 3/4}",
        "L := [1, -2, 3/4];",
        "Matrix([[1], [-2], [Rational(3, 4)]])",
    ];
    for bytes in texts.iter().map(|text| text.as_bytes()).chain([&utf16[..]]) {
        let terms = read_terms(bytes, &ReadOptions::new()).unwrap();
        assert_eq!(
            (terms.matrix.transpose().to_string(), terms.first_index),
            ("[[1, -2, 3/4]]".to_string(), None)
        );
        assert_eq!((terms.matrix.ring().to_string(), terms.notes), ("Q(t)[D; shift]".to_string(), vec![]));
    }
    let b_file = read_terms("# A000001\n-1 5\n0\t-7\n1 9\n\n", &ReadOptions::new()).unwrap();
    assert_eq!(
        (b_file.matrix.transpose().to_string(), b_file.first_index),
        ("[[5, -7, 9]]".to_string(), Some(-1))
    );
    let named = read_terms("1\nt + D\n-n*t\n", &ReadOptions::new()).unwrap().matrix;
    assert_eq!((named.ring().to_string(), named.row_count()), ("Q(D, n, t)(x)[S; shift]".to_string(), 3));
    assert_eq!(read_terms("1\n".repeat(5000), &ReadOptions::new()).unwrap().matrix.row_count(), 5000);

    for (text, line) in
        [("0 1\n1 1\n3 2\n", Some(3)), ("1\n2\n3 +* 4\n", Some(3)), ("[[1, 2], [3, 4]]", None), ("", None)]
    {
        let error = read_terms(text, &ReadOptions::new()).unwrap_err();
        assert_eq!((error.kind(), error.place().map(|place| place.0)), (ErrorKind::Parse, line), "{text}");
    }
}

#[test]
fn the_keys_of_terms() {
    let equation = "a(n + 1) = 2*a(n) + 1/(n + 1)";
    assert_eq!(
        results("terms", equation, &[("initial", "c"), ("count", "2")])["terms"],
        json!(["c", "2*c + 1"])
    );
    let last = [("initial", "0"), ("count", "3"), ("start", "1"), ("last", "true")];
    assert_eq!(results("terms", equation, &last)["terms"], json!(["4/3"]));
    let system = results("terms", "[[Sn, -1], [-1, Sn - 1]]", &[("initial", "2,3"), ("count", "2")]);
    assert_eq!(system["terms"], json!([["2", "3"], ["3", "5"]]));
    let stuck = [("initial", "1"), ("count", "4")];
    let found = results("terms", "(n - 1)*Sn + 1", &stuck);
    assert_eq!((&found["terms"], &found["needed"]), (&json!(["1", "1", null, null]), &json!("2")));
    assert!(ask("terms", "(n - 1)*Sn + 1", &stuck).is_negative);
}

#[test]
fn the_keys_of_series() {
    let found = results("series", "x*Dx^2 + Dx - 1", &[("count", "2")]);
    let expected = json!([
        {"exponent": "0", "coefficients": [["0", "-2"], ["1", "1"]]},
        {"exponent": "0", "coefficients": [["1", "1"]]},
    ]);
    assert_eq!((&found["solutions"], &found["point"]), (&expected, &json!("0")));
    let found = results("series", "Dx^2 - 2", &[("count", "1"), ("at", "infinity")]);
    let roots = json!([{"name": "r1", "polynomial": "r1^2 - 2"}]);
    let expected = json!({"exponent": "0", "coefficients": [["1"]], "exponential": "-x*r1", "ramification": 1, "roots": roots});
    assert_eq!((&found["solutions"], &found["point"]), (&json!([expected]), &json!("infinity")));
    let found = results("series", "[[Dx, -1], [0, Dx]]", &[("count", "2"), ("at", "1")]);
    assert_eq!(found["solutions"][1]["coefficients"], json!([[["0", "1"], ["1", "0"]]]));
    let text = written(&ask("series", "Dx - 2", &[("count", "3"), ("at", "1")]), Format::Text);
    assert!(text.contains("1 + 2*(x - 1) + 2*(x - 1)^2 + O((x - 1)^3)"), "{text}");
}

#[test]
fn a_guess_is_never_called_proved() {
    let found = results("guess", "1 1\n2 2\n3 5\n4 14\n5 42\n6 132\n7 429\n", &[]);
    assert_eq!((&found["operator"], &found["surplus"]), (&json!("(t + 2)*D - 4*t - 2"), &json!(3)));
    assert_eq!((&found["status"], &found["proved"]), (&json!("guess"), &json!(false)));
    let found = results("guess", "1, 1, 2, 5, 14, 42, 132, 429", &[("root", "y")]);
    assert_eq!((&found["polynomial"], &found["proved"]), (&json!("t*y^2 - y + 1"), &json!(false)));
}

#[test]
fn converted_equations_take_the_new_variable() {
    let found = results("to-recurrence", "Dx - 1", &[("new-var", "n"), ("primitive", "true")]);
    assert_eq!((&found["operator"], &found["ring"]["variable"]), (&json!("(n + 1)*Sn - 1"), &json!("n")));
    let recurrence = ask("to-recurrence", "y'[x] == y[x]", &[("new-var", "n"), ("primitive", "true")]);
    let text = written(&recurrence, Format::Mathematica);
    assert!(text.contains("(n + 1)*y[n + 1] - y[n] == 0"), "{text}");
    let equation = ask("to-ode", "(n + 1)*a(n + 1) = a(n)", &[("new-var", "x")]);
    let text = written(&equation, Format::Maple);
    assert!(text.contains("diff(a(x), x) - a(x) = 0"), "{text}");
}

#[test]
fn an_index_is_told_from_its_term() {
    let read = |text: &str| {
        let terms = read_terms(text, &ReadOptions::new()).unwrap();
        (terms.matrix.transpose().to_string(), terms.first_index)
    };
    for (text, terms, first_index) in [
        ("0,1\n1,2\n2, 4\n", "[[1, 2, 4]]", Some(0)),
        ("n,a(n)\n3,1\n4,2\n", "[[1, 2]]", Some(3)),
        ("1 +1\n2 +2\n3 -4\n", "[[1, 2, -4]]", Some(1)),
        ("1 -0.5\n2 -0.25\n", "[[-1/2, -1/4]]", Some(1)),
        ("0 1\n1 a\n2 a^2 + 1\n", "[[1, a, a^2 + 1]]", Some(0)),
        ("1 + a\n2 - a\n", "[[a + 1, -a + 2]]", None),
        ("1 +a\n1 -a\n", "[[a + 1, -a + 1]]", None),
        ("1, 1,\n2, 5,\n", "[[1, 1, 2, 5]]", None),
    ] {
        assert_eq!(read(text), (terms.to_string(), first_index), "{text}");
    }
    for text in [
        "0,1,ok\n1,2,ok\n2,4,ok\n3,8,ok\n",
        "0,1,\n1,2,\n2,4,\n3,8,\n",
        "title\nn,a\n0.0,1\n1.0,2\n2.0,4\n3.0,8\n",
        "0,1\n1,2\n3,8\n",
        "0,1\n1,2\n2,4\n3,8\n4,",
        "3,8\n2,4\n1,2\n",
        "A000079 ,1,2\nA000080 ,3,9\n",
    ] {
        assert_eq!(read_terms(text, &ReadOptions::new()).unwrap_err().kind(), ErrorKind::Parse, "{text}");
    }
    assert!(read_terms("1, 2, 3", &ReadOptions::new().ring("qshift:1")).is_err());
}

#[test]
fn an_index_in_powers_only_gives_a_q_recurrence() {
    let terms = |text, start| results("terms", text, &[("initial", "1"), ("count", "3"), ("start", start)]);
    let expected = json!(["1", "-q + 1", "q^3 - q^2 - q + 1"]);
    assert_eq!(terms("a(n+1) = (1 - q^(n+1))*a(n)", "0")["terms"], expected);
    assert_eq!(terms("a(n+1) = q^(2*n)*a(n) + 1", "1")["terms"], json!(["1", "q^2 + 1", "q^6 + q^4 + 1"]));
    assert_eq!(terms("a(n+1) = a(n)/2^n", "2")["terms"], json!(["1", "1/4", "1/32"]));
}

#[test]
fn a_point_may_be_an_equation_and_names_no_variable() {
    let at = |text, point| results("series", text, &[("count", "2"), ("at", point)]);
    assert_eq!(at("Dx - 1", "x=infinity"), at("Dx - 1", "infinity"));
    assert_eq!(at("Dx - 1", "x^2 = 1 + 1"), at("Dx - 1", "x^2 - 2"));
    assert_eq!(at("D^2 + x", "t^2 + 1")["ring"]["variable"], "x");
    assert_eq!(at("D^2 + 1", "x^2 + 1")["ring"]["variable"], "x");
}

#[test]
fn refusals_name_their_cause() {
    for (question, text, arguments, cause) in [
        ("terms", "a(n+2) = a(n+1) + a(n); a(0) = 0; a(1) = 1", &[("count", "6")][..], "--initial"),
        ("terms", "a(n+1) = (n + q^n)*a(n)", &[("count", "3"), ("initial", "1")], "rational coefficients"),
        ("series", "Dx - a", &[("count", "2"), ("at", "a^2 = 2")], "does not hold the variable x"),
        ("compose", "D^2 + x", &[("with", "t^2")], "in x, not in t"),
        ("to-recurrence", "y'(x) = y(x)", &[("new-var", "y")], "y is the unknown"),
    ] {
        let error = attempt(question, text, arguments).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

//! The rows of the table of questions, which the command and the packages go through.

use std::sync::Arc;
use std::time::Duration;

use oreform::questions::{Answer, Request, find};
use oreform::text::{Format, ReadOptions};
use oreform::{Control, ErrorKind, Options, Result};
use serde_json::{Value, json};

/// `with` is an input; the rest are settings.
fn answer(question: &str, system: &str, given: &[(&str, &str)], reading: ReadOptions) -> Result<Answer> {
    let mut request = Request::new(find(question)?);
    for &(name, text) in [("a", system)].iter().chain(given) {
        match name {
            "a" | "with" => request.add_text(name, name, Arc::new(text.as_bytes().to_vec()))?,
            _ => request.set(name, text)?,
        }
    }
    let options = Options::new().control(Control::new().time_limit(Duration::from_secs(60)));
    request.question().ask(&request.read(&reading.system(true), &options)?)
}

fn written(answer: &Answer, format: Format) -> String {
    let mut out = Vec::new();
    answer.write(&mut out, format).unwrap();
    String::from_utf8(out).unwrap()
}

/// The results as JSON, and whether the answer is negative.
fn ask(question: &str, system: &str, given: &[(&str, &str)], reading: ReadOptions) -> Result<(Value, bool)> {
    let answer = answer(question, system, given, reading)?;
    Ok((serde_json::from_str(&written(&answer, Format::Json)).unwrap(), answer.is_negative))
}

fn in_x_and_y() -> ReadOptions {
    ReadOptions::new().system_variable("x").system_variable("y")
}

fn in_x() -> ReadOptions {
    ReadOptions::new().variable("x")
}

#[test]
fn the_keys_of_a_form() {
    let (found, is_negative) = ask("eps-form", "[[(2*ep + 1)/x]]", &[("letters", "true")], in_x()).unwrap();
    assert_eq!((&found["T"], &found["M"], is_negative), (&json!([["x"]]), &json!([["2*ep/x"]]), false));
    assert_eq!(found["letters"], json!([{"letter": "x", "matrix": [["2"]]}]));
    let (found, _) =
        ask("eps-form", "[[2*a/(x^2 + 1)]]", &[("letters", "true"), ("eps", "a")], in_x()).unwrap();
    let roots = json!([{"name": "r", "polynomial": "r^2 + 1"}]);
    assert_eq!(found["letters"], json!([{"letter": "x - r", "matrix": [["-r"]], "roots": roots}]));
    // In the ring of θ = x·d/dx, the result is still for d/dx.
    let (found, _) = ask("eps-form", "[[eps + 1]]", &[], in_x().ring("euler")).unwrap();
    assert_eq!((&found["M"], &found["ring"]["name"]), (&json!([["eps/x"]]), &json!("diff")));
}

#[test]
fn the_keys_of_a_refusal() {
    let (found, is_negative) = ask("eps-form", "[[eps/x, 0], [1, 1/(2*x)]]", &[], in_x()).unwrap();
    let first = json!({"block": [2], "variable": "x", "point": "x", "reason": "exponent", "proved": true});
    assert_eq!((&found["obstacles"][0], &found["T"], is_negative), (&first, &Value::Null, true));
    assert_eq!(
        (&found["obstacles"][1]["point"], &found["change_of_variable"]),
        (&json!("infinity"), &json!("x^2"))
    );
    let (found, is_negative) =
        ask("eps-form", "[[eps/x, 0], [1, 1/(2*x)]]", &[("partial", "true")], in_x()).unwrap();
    assert_eq!((&found["obstacles"][0], &found["M"][1][1], is_negative), (&first, &json!("1/(2*x)"), false));
}

#[test]
fn what_cannot_be_asked_is_refused() {
    for (text, given, reading, cause) in [
        ("[[d/x]]", &[][..], in_x(), "--set d=4-2*eps"),
        ("[[a/x]]", &[], in_x(), "--eps"),
        ("[[a/x]]", &[("eps", "b")], in_x(), "b does not occur"),
        ("[[eps/x]]", &[], in_x().ring("shift"), "diff or euler"),
    ] {
        let error = ask("eps-form", text, given, reading).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
    let huge = ask("eps-form", "[[(eps + 10^30)/x]]", &[], in_x());
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::SizeLimit);
}

#[test]
fn a_system_in_a_new_variable() {
    let changed = |with| ask("compose", "[[a/x, 0], [1, 0]]", &[("with", with)], in_x()).unwrap().0;
    assert_eq!(changed("x^2")["M"], json!([["2*a/x", "0"], ["2*x", "0"]]));
    let renamed = changed("a*y^2");
    assert_eq!(
        (&renamed["M"], &renamed["ring"]["variable"]),
        (&json!([["2*a/y", "0"], ["2*y*a", "0"]]), &json!("y"))
    );
    assert_eq!(ask("compose", "[[a/x]]", &[("with", "1/x")], in_x()).unwrap().0["M"], json!([["-a/x"]]));
}

#[test]
fn several_variables_are_changed_and_reduced_together() {
    let system = "<|x -> {{(eps + 1/2)/(x + y)}}, y -> {{(eps + 1/2)/(x + y) + 1/y}}|>";
    let (refused, _) = ask("eps-form", system, &[], ReadOptions::new()).unwrap();
    assert_eq!(refused["change_of_variable"], "x^2 - y");
    let (changed, _) = ask("compose", system, &[("with", "x^2 - y")], ReadOptions::new()).unwrap();
    assert_eq!((&changed["M_x"], &changed["M_y"]), (&json!([["(2*eps + 1)/x"]]), &json!([["1/y"]])));
    let changed = "<|x -> {{(2*eps + 1)/x}}, y -> {{1/y}}|>";
    let (found, _) = ask("eps-form", changed, &[], ReadOptions::new()).unwrap();
    assert_eq!(
        [&found["T"], &found["M_x"], &found["M_y"]],
        [&json!([["x*y"]]), &json!([["2*eps/x"]]), &json!([["0"]])]
    );
}

#[test]
fn a_new_variable_does_not_displace_the_system_s_own() {
    let changed = |text, with| ask("compose", text, &[("with", with)], ReadOptions::new().strict(true));
    assert_eq!(changed("[[eps/(x - 1), 0], [0, 0]]", "1 - t^2").unwrap().0["M"][0][0], "2*eps/t");
    assert_eq!(changed("[[eps/(x - 1)]]", "1 - y^2").unwrap().0["M"][0][0], "2*eps/y");
    assert_eq!(changed("{{a}}", "x^2").unwrap().0["M"][0][0], "2*x*a");
    assert!(changed("[[eps/(x - 1)]]", "m^2*y^2").unwrap_err().message().contains("constant"));
}

#[test]
fn a_changed_system_is_read_back() {
    let system = "[[[1/2/(x - y) + eps/x]], [[-1/2/(x - y)]]]";
    let several = answer("compose", system, &[("with", "x^2 + y")], in_x_and_y()).unwrap();
    let single = answer("compose", "[[(1/2 + eps)/x]]", &[("with", "x^2")], in_x()).unwrap();
    for format in [Format::Text, Format::Json, Format::Maple, Format::Mathematica, Format::Sage] {
        for reading in [in_x_and_y(), ReadOptions::new()] {
            let (found, _) = ask("eps-form", &written(&several, format), &[], reading).unwrap();
            assert_eq!((&found["T"], &found["M_y"]), (&json!([["x"]]), &json!([["eps/(x^2 + y)"]])));
        }
        let (found, _) = ask("eps-form", &written(&single, format), &[], ReadOptions::new()).unwrap();
        assert_eq!(found["M"], json!([["2*eps/x"]]));
    }
}

#[test]
fn the_second_variable_is_treated_like_the_first() {
    assert_eq!(ask("eps-form", "[[[eps/x]], [[0]]]", &[], in_x_and_y()).unwrap().0["M_y"], json!([["0"]]));
    let refused = answer("eps-form", "[[[eps/x]], [[1/2/y]]]", &[], in_x_and_y()).unwrap();
    assert!(refused.remarks[2].ends_with("--var y --with 'y^2'"), "{:?}", refused.remarks);
}

#[test]
fn a_form_is_given_even_if_its_letters_are_not() {
    let system = "[[[eps*y/(x^2 + y^2)]], [[-eps*x/(x^2 + y^2)]]]";
    let found = answer("eps-form", system, &[("letters", "true")], in_x_and_y()).unwrap();
    assert!(found.values[0].0 == "T" && found.remarks[0].starts_with("no letters"));
}

#[test]
fn a_question_about_one_variable_says_which() {
    let mut request = Request::new(find("fuchsian-form").unwrap());
    request.add_text("a", "a", Arc::new(b"[[[1/x]], [[1/y]]]".to_vec())).unwrap();
    let problem = request.read(&in_x_and_y().system(true), &Options::new()).unwrap();
    assert!(problem.notes[0].contains("only the system in x"));
}

//! The rows of the table of questions, which the command and the packages go through.

use std::sync::Arc;
use std::time::Duration;

use oreform::questions::{Request, find};
use oreform::text::{Format, ReadOptions};
use oreform::{Control, ErrorKind, Options, Result};
use serde_json::{Value, json};

/// The results as JSON, and whether the answer is negative. `with` is an input; the rest are settings.
fn ask(question: &str, system: &str, given: &[(&str, &str)], reading: ReadOptions) -> Result<(Value, bool)> {
    let mut request = Request::new(find(question)?);
    for &(name, text) in [("a", system)].iter().chain(given) {
        match name {
            "a" | "with" => request.add_text(name, name, Arc::new(text.as_bytes().to_vec()))?,
            _ => request.set(name, text)?,
        }
    }
    let options = Options::new().control(Control::new().time_limit(Duration::from_secs(60)));
    let (answer, mut out) =
        (request.question().ask(&request.read(&reading.system(true), &options)?)?, Vec::new());
    answer.write(&mut out, Format::Json)?;
    Ok((serde_json::from_slice(&out).unwrap(), answer.is_negative))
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

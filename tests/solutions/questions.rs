//! The rows of the table of questions, which the command and the packages go through.

use std::sync::Arc;
use std::time::Duration;

use oreform::questions::{Answer, Request, find};
use oreform::text::{Format, ReadOptions};
use oreform::{Control, ErrorKind, Options, Result};
use serde_json::{Value, json};

fn ask(question: &str, inputs: &[(&str, &str)], options: &Options) -> Result<Answer> {
    let mut request = Request::new(find(question)?);
    for (name, text) in inputs {
        request.add_text(name, name, Arc::new(text.as_bytes().to_vec()))?;
    }
    request.question().ask(&request.read(&ReadOptions::new(), options)?)
}

fn results(question: &str, inputs: &[(&str, &str)]) -> (Value, bool) {
    let (answer, mut out) = (ask(question, inputs, &Options::new()).unwrap(), Vec::new());
    answer.write(&mut out, Format::Json).unwrap();
    (serde_json::from_slice(&out).unwrap(), answer.is_negative)
}

#[test]
fn the_keys_of_each_answer() {
    let points = json!([
        {"factor": "t", "kind": "apparent", "indicial": "s - 2", "exponents": ["2"]},
        {"factor": "infinity", "kind": "regular", "indicial": "s + 2", "exponents": ["-2"]},
    ]);
    assert_eq!(results("singularities", &[("a", "t*D - 2")]).0["points"], points);
    let (found, _) = results("desingularize", &[("a", "t*D - 2")]);
    assert_eq!((&found["operator"], &found["least"]), (&json!("D^3"), &json!(true)));
    let forced = [("a", "t*D - 2"), ("rhs", "3/t")];
    let (found, is_negative) = results("rational-solutions", &forced);
    assert_eq!(
        (&found["solutions"], &found["particular"], is_negative),
        (&json!([["t^2"]]), &json!([["-1/t"]]), false)
    );
    let (found, is_negative) = results("polynomial-solutions", &forced);
    assert_eq!(
        (&found["solutions"], found.get("particular"), is_negative),
        (&json!([["t^2"]]), Some(&Value::Null), true)
    );
}

#[test]
fn equations_bring_their_right_side() {
    let (found, _) = results("rational-solutions", &[("a", "t*u'[t] - 2*u[t] == 3/t")]);
    assert_eq!(found["particular"], json!([["-1/t"]]));
    let refused = ask("rational-solutions", &[("a", "u'[t] == Exp[t]")], &Options::new());
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn long_work_meets_the_time_limit() {
    let options = Options::new().control(Control::new().time_limit(Duration::from_millis(100)));
    for (question, text) in
        [("singularities", "(t^5000 - t - 1)*D + 1"), ("rational-solutions", "(t + 1)*D + 19000")]
    {
        assert_eq!(ask(question, &[("a", text)], &options).unwrap_err().kind(), ErrorKind::TimeLimit);
    }
}

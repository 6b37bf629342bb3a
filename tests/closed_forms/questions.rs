//! The rows of the table of questions, which the command and the packages go through.

use std::sync::Arc;

use oreform::Options;
use oreform::questions::{Request, find};
use oreform::text::{Format, ReadOptions};
use serde_json::{Value, json};

/// The JSON of the answer, and whether it says no.
fn results(question: &str, text: &str) -> (Value, bool) {
    let mut request = Request::new(find(question).unwrap());
    request.add_text("a", "a", Arc::new(text.as_bytes().to_vec())).unwrap();
    let problem = request.read(&ReadOptions::new(), &Options::new()).unwrap();
    let (answer, mut out) = (request.question().ask(&problem).unwrap(), Vec::new());
    answer.write(&mut out, Format::Json).unwrap();
    (serde_json::from_slice(&out).unwrap(), answer.is_negative)
}

#[test]
fn the_keys_of_first_order_solutions() {
    let roots = json!([{"name": "r1", "polynomial": "r1^3 - 2"}]);
    let (found, _) = results("hypergeometric-solutions", "u[n + 3] == 2*u[n]");
    assert_eq!(found["solutions"], json!([{"ratio": "r1", "expression": "r1^n", "roots": roots}]));
    let (found, _) = results("hyperexponential-solutions", "[[D - 1, 0], [t, -1]]");
    let solution =
        json!({"ratio": "1", "expression": ["exp(t)", "t*exp(t)"], "vector": ["1", "t"], "roots": []});
    assert_eq!(found["solutions"], json!([solution]));
    let (found, is_negative) = results("hyperexponential-solutions", "D^2 - t");
    assert_eq!((&found["solutions"], is_negative), (&json!([]), false));
    let (found, is_negative) = results("hypergeometric-solutions", "u[n + 1] - u[n] == 1/n");
    assert_eq!((found.get("particular"), is_negative), (Some(&Value::Null), true));
}

#[test]
fn the_keys_of_closed_forms() {
    let (found, _) = results("closed-forms", "(D^2 - t)*(D - 1)");
    let keys = ["solutions", "roots", "complete", "remaining"].map(|key| &found[key]);
    assert_eq!(json!(keys), json!([["exp(t)"], [], false, "D^2 - t"]));
    let (found, _) = results("closed-forms", "{u'[x] == 1/x, v'[x] == u[x]/x}");
    let keys = ["solutions", "particular", "complete", "remaining"].map(|key| &found[key]);
    let solutions = json!([["1", "log(x)"], ["0", "1"]]);
    assert_eq!(json!(keys), json!([solutions, ["log(x)", "log(x)^2/2"], true, ["1", "1"]]));
}

#[test]
fn equations_bring_their_known_functions() {
    let particular = |text: &str| results("closed-forms", text).0["particular"].clone();
    assert_eq!(particular("y''[x] + y[x] == Sin[x]"), json!("-x*cos(x)/2"));
    assert_eq!(particular("y'[x] - y[x] == E^(2 x)"), json!("exp(2*x)"));
    assert_eq!(particular("y'[x] == f[x]"), json!("Integral(f(x), x)"));
    assert_eq!(particular("y[n + 1] - y[n] == n Factorial[n]"), json!("gamma(n + 1)"));
}

#[test]
fn a_sum_starts_where_its_terms_are_defined() {
    for (term, start) in [
        ("Log[n]", 1),
        ("1/Log[n]", 2),
        ("1/Sqrt[n]", 1),
        ("1/n^s", 1),
        ("Sin[1/(n - 2)]", 3),
        ("Gamma[n/2]", 1),
        ("Gamma[(2 n - 5)/3]", 3),
        ("Sin[n]", 0),
        ("f[n]", 0),
    ] {
        let (found, _) = results("closed-forms", &format!("y[n + 1] - y[n] == {term}"));
        let sum = found["particular"].as_str().unwrap();
        assert!(sum.ends_with(&format!("(k1, {start}, n - 1))")), "{sum}");
    }
}

#[test]
fn a_binomial_may_fall_in_the_variable() {
    let (found, _) = results("closed-forms", "y[n + 1] - y[n] == (-1)^n Binomial[m, n]");
    assert_eq!(found["particular"], json!("-n*(-1)^n*gamma(m + 1)/(m*gamma(n + 1)*gamma(-n + m + 1))"));
}

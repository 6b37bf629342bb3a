//! Equations whose solutions are known.

use std::time::Duration;

use oreform::RingKind::{self, Diff, Shift};
use oreform::text::parse_function;
use oreform::{Control, ErrorKind, Expression, Matrix, Options, closed_forms, hyperexponential_solutions};

use crate::support::{checked_closed_forms, checked_first_order, first_order, read};

fn basis(text: &str, kind: RingKind) -> Vec<String> {
    let a = read(text, kind);
    let (found, count) = checked_closed_forms(&a, None);
    assert!(found.is_complete && count > 0, "{text}");
    found.solutions.iter().map(|y| y[0].to_string()).collect()
}

#[test]
fn differential_equations() {
    assert_eq!(basis("D^2 - a", Diff), ["exp(t*sqrt(a))", "exp(-t*sqrt(a))"]);
    assert_eq!(basis("(t*D)^3", Diff), ["1", "log(t)", "log(t)^2/2"]);
    assert_eq!(basis("(D^3 - 2)^2", Diff), ["exp(t*r1)", "t*exp(t*r1)"]);
    assert_eq!(basis("(t^2 + 1)*D - 1", Diff), ["exp(atan(t))"]);
    let high = closed_forms(&read("t*D - 10^9", Diff), None, &Options::new()).unwrap();
    assert_eq!(high.solutions[0][0].to_string(), "t^1000000000");
    // Hermite's equation: the zeros of the polynomial are no poles of the integrand.
    assert!(basis("D^2 - 2*t*D + 6", Diff)[1].contains("Integral(exp(t^2), t)"));
    // Legendre's.
    assert!(!basis("(t^2 - 1)*D^2 + 2*t*D - 6", Diff)[1].contains("Integral"));
    for text in [
        "(t^2 - 2)*D - 1",
        "(t^3 + t + 1)*D - 1",
        "D*(t^3 - 2)*D",
        "(D - t)*(D^3 - 2)",
        "(D^3 - 3)*(t*D - 1)*(D^3 - 2)",
        "(D^2 - 2)*(D^2 - 3)*(D^2 - 6)",
        "(D^2 + 1)*t*(D^2 + 1)",
        "(a*t^2 + b*t + c)^2*D^2 + d",
        "(t - a)^5*(t - b)^5*D^5 - c",
        "t^6*D^2 + 3*t^5*D - a",
    ] {
        basis(text, Diff);
    }
}

#[test]
fn recurrences() {
    assert_eq!(basis("D^2 - D - 1", Shift), ["(1/2 + sqrt(5)/2)^t", "(1/2 - sqrt(5)/2)^t"]);
    assert_eq!(basis("(t + 2)*D^2 - (2*t + 3)*D + t + 1", Shift), ["1", "Sum(1/(k1 + 1), (k1, 0, t - 1))"]);
    // Derangements.
    let derangements = ["gamma(t + 1)", "gamma(t + 1)*Sum((-1)^k1/gamma(k1 + 2), (k1, 0, t - 1))"];
    assert_eq!(basis("D^2 - (t + 1)*D - (t + 1)", Shift), derangements);
    assert_eq!(basis("(D - 2)^2*D", Shift), ["2^t", "t*2^t"]);
    for text in [
        "(t + 2)*D - 4*t - 2",
        "D - t^2 - 1",
        "(t^3 + 2)*D - t^3 - 3*t^2 - 3*t - 4",
        "(D - t + 5)*(D^3 - D - 1)",
    ] {
        basis(text, Shift);
    }
}

#[test]
fn equations_without_a_first_order_factor() {
    let apery = "(t + 2)^3*D^2 - (2*t + 3)*(17*t^2 + 51*t + 39)*D + (t + 1)^3";
    let gauss = "t*(1 - t)*D^2 + (c - (a + b + 1)*t)*D - a*b";
    // The last has exponents that satisfy Fuchs's relation at half of the roots of a polynomial of degree 20.
    let hyperelliptic = "4*(t^20 - t - 1)*D^2 + 2*(20*t^19 - 1)*D - 140*t^18";
    for (text, kind) in [
        ("D^2 - t", Diff),
        ("t^2*D^2 + t*D + t^2 - a^2", Diff),
        (gauss, Diff),
        (apery, Shift),
        (hyperelliptic, Diff),
    ] {
        let a = read(text, kind);
        assert_eq!(first_order(&a, None).unwrap().basis, []);
        assert_eq!(checked_closed_forms(&a, None).0.remaining, a.entries());
    }
}

#[test]
fn systems() {
    for (text, kind, dimension) in [
        ("[[D, -1, 0], [1, D, 0], [-1/t, 0, D - 1/t]]", Diff, 3),
        ("[[D^3 - 2, 0], [1, D^3 - 2]]", Diff, 6),
        ("[[D, -1], [0, D]]", Shift, 0),
        ("[[D - 2, 0], [0, D - 2]]", Shift, 2),
        ("[[D - 1, 0], [t, 1], [t*D + 1, D]]", Diff, 1),
    ] {
        let (found, count) = checked_closed_forms(&read(text, kind), None);
        assert!(found.is_complete && count == dimension, "{text} has {count}");
    }
    // The solution of the first block is lost in the second, and both blocks have the same conjugate types.
    assert_eq!(checked_first_order(&read("[[D, 0], [1/t, D]]", Diff), None).1, 1);
    assert_eq!(checked_first_order(&read("[[D^3 - 2, 0], [1, D^3 - 2]]", Diff), None).1, 6);
}

fn leaf(a: &Matrix, text: &str) -> Expression {
    parse_function(text, a.ring().field()).unwrap().into()
}

fn call(a: &Matrix, function: &'static str, argument: &str) -> Expression {
    Expression::Call(function, vec![leaf(a, argument)])
}

fn power(a: &Matrix, base: &str, exponent: &str) -> Expression {
    Expression::Power(Box::new(leaf(a, base)), Box::new(leaf(a, exponent)))
}

fn particular(a: &Matrix, b: Expression) -> String {
    checked_closed_forms(a, Some(&[b])).0.particular.unwrap()[0].to_string()
}

#[test]
fn right_sides_of_differential_equations() {
    let a = read("D^2 + 1", Diff);
    assert_eq!(particular(&a, call(&a, "exp", "t")), "exp(t)/2");
    assert_eq!(particular(&a, call(&a, "sin", "t")), "-t*cos(t)/2");
    assert_eq!(particular(&a, call(&a, "cos", "2*t")), "-cos(2*t)/3");
    let unspecified = Expression::Unspecified("f".into(), vec![leaf(&a, "t")]);
    for b in [
        call(&a, "tan", "t"),
        call(&a, "sinh", "t") * call(&a, "cos", "t"),
        power(&a, "t", "1/3"),
        unspecified.clone(),
    ] {
        particular(&a, b);
    }
    // The whole part of an exponent goes into the coefficient.
    let integral = read("D", Diff);
    assert_eq!(particular(&integral, power(&integral, "t", "7/3")), "3*t^(10/3)/10");
    particular(&integral, power(&integral, "t + 1", "-5/2"));
    let euler = read("t^2*D^2 - t*D + 1", Diff);
    assert_eq!(particular(&euler, leaf(&euler, "t") * call(&euler, "log", "t")), "t*log(t)^3/6");
    // With a factor that remains, only multiples of the right side are tried.
    let airy = read("D^2 - t", Diff);
    assert_eq!(particular(&airy, leaf(&airy, "1 - t") * call(&airy, "exp", "t")), "exp(t)");
    assert_eq!(checked_closed_forms(&airy, Some(&[leaf(&airy, "1")])).0.particular, None);
    let system = read("[[D, -1], [2, D - 3]]", Diff);
    assert!(
        checked_closed_forms(&system, Some(&[unspecified, call(&system, "exp", "t")])).0.particular.is_some()
    );
}

#[test]
fn right_sides_of_recurrences() {
    let a = read("D - 1", Shift);
    assert_eq!(particular(&a, leaf(&a, "t") * call(&a, "factorial", "t")), "gamma(t + 1)");
    let central = Expression::Call("binomial", vec![leaf(&a, "2*t"), leaf(&a, "t")]);
    assert!(!particular(&a, central * power(&a, "4", "-t")).contains("Sum"));
    let late = read("D^3 - 2*D^2", Shift);
    let unspecified = Expression::Unspecified("f".into(), vec![leaf(&a, "t")]);
    for b in [power(&a, "2", "t + 1/2"), leaf(&a, "1/(t - 3)"), call(&a, "gamma", "2*t + 5/2"), unspecified] {
        particular(&late, b);
    }
}

#[test]
fn gosper_s_problem_is_decided() {
    let a = read("D - 1", Shift);
    let sum = |b: Expression| checked_first_order(&a, Some(&[b])).0.particular.map(|y| y[0].to_string());
    assert_eq!(sum(call(&a, "factorial", "t")), None);
    let difference = call(&a, "gamma", "t + 2") + leaf(&a, "-1") * call(&a, "factorial", "t");
    assert_eq!(sum(difference).unwrap(), "gamma(t + 1)");
    // The constant in the duplication formula is not known.
    let alike = call(&a, "gamma", "2*t + 1")
        + power(&a, "4", "t") * call(&a, "factorial", "t") * call(&a, "gamma", "t + 1/2");
    for b in [alike, call(&a, "log", "t")] {
        assert_eq!(first_order(&a, Some(&[b])).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn refusals_and_limits() {
    let kind = |a: &Matrix, b: Option<&[Expression]>| closed_forms(a, b, &Options::new()).unwrap_err().kind();
    let a = read("D - 1", Diff);
    assert_eq!(kind(&a, Some(&[])), ErrorKind::Mismatch);
    assert_eq!(kind(&a, Some(&[Expression::Sum(Vec::new())])), ErrorKind::Mismatch);
    assert_eq!(kind(&a, Some(&[leaf(&read("D - c", Diff), "c")])), ErrorKind::Mismatch);
    assert_eq!(kind(&read("[[D, 1]]", Diff), None), ErrorKind::NoSolution);
    assert_eq!(kind(&read("0*D", Diff), None), ErrorKind::NoSolution);
    assert_eq!(kind(&read("t*D^2 - 10^9*D", Diff), None), ErrorKind::SizeLimit);
    let wrong_ring = hyperexponential_solutions(&read("D - 1", Shift), None, &Options::new());
    assert_eq!(wrong_ring.unwrap_err().kind(), ErrorKind::Unsupported);
    // Two exponents at each of 44 points.
    let lead: Vec<String> = (1..=44).map(|k| format!("(t - {k})")).collect();
    assert_eq!(kind(&read(&format!("{}*D^2 + D", lead.join("*")), Diff), None), ErrorKind::SizeLimit);
    let options = Options::new().control(Control::new().time_limit(Duration::from_millis(50)));
    assert_eq!(
        closed_forms(&read("(t + 1)*D^2 + 19000*D", Diff), None, &options).unwrap_err().kind(),
        ErrorKind::TimeLimit
    );
}

//! Functions as people write them, and as oreform writes them back.

use crate::{answer, assert_answers, assert_refusals, output, run};

const PAIR: &str = "{x'[t] == a[t] y[t], y'[t] == x[t]}";
const FOR_X: &str = "uncouple - --order x,y --unknown x";

#[test]
fn a_function_with_a_standard_name_stays_the_users() {
    for name in ["gamma", "\\[Gamma]", "sin", "expand"] {
        let matrix = "{{f[n + 1], n f[n]}, {1, 1}}".replace('f', name);
        for format in ["text", "json", "sage", "maple", "mathematica"] {
            let file = output(&format!("convert - --ring shift --format {format}"), &matrix);
            assert!(answer("convert -", &file).0.contains("(n + 1), n*"), "{file}");
        }
    }
    let equation = "{Derivative[1][y][t] == gamma[t]}";
    assert_eq!(output("convert - --order y --format equations", equation).trim(), equation);
}

#[test]
fn gamma_is_eulers_only_where_the_language_says_so() {
    let solver = "rsolve({x(n+1) = gamma(n)*x(n)}, {x(n)});";
    assert_answers(&[
        ("convert -", solver, "[[D - gamma_(n)]]", ""),
        ("convert -", "dsolve(diff(x(t),t) = gamma(t)*x(t), x(t));", "[[D - gamma_(t)]]", ""),
        ("convert - --order x", "x(n+1) = gamma(n)*x(n)", "[[D - gamma(n)]]", "Euler's Γ"),
        ("convert - --order x --from plain", "x(n+1) = gamma(n)*x(n)", "[[D - gamma(n)]]", ""),
        ("convert -", "gamma(n+1) = 2*gamma(n)", "[[D - 2]]", ""),
    ]);
}

#[test]
fn standard_functions_are_read_as_their_system_means_them() {
    let quotient = "[[D + log(t)/log(c)]]";
    assert_answers(&[
        ("convert -", "{{D + Log[c, t]}}", quotient, "constant"),
        ("convert - --from sympy", "D + log(t, c)", quotient, "constant"),
        ("convert -", "{{D + Log[E, t]}}", "[[D + log(t)]]", ""),
        ("convert -", "{{D + Sin'[t]}}", "[[D + cos(t)]]", ""),
        ("convert - --from sage", "D + SR(t).sin()", "[[D + sin(t)]]", ""),
        ("convert -", "{{D + Cos[Pi/3] + Sin[30 Degree]}}", "[[D + 1]]", ""),
        ("convert - --ring shift", "D + (-1)^(2*n)", "[[D + 1]]", ""),
        ("convert - --parameters sin", "D + sin t", "[[D + t*sin]]", ""),
        ("convert -", "D + gamma t", "[[D + t*gamma]]", ""),
        ("convert -", "D + a(t)(t)", "[[D + t*a(t)]]", "not as an argument"),
        ("convert - --system", "A = {{x}}; Simplify[A/x]", "[[D - x]]", "passed over"),
        ("convert - --system", "A = {{x}}; MatrixForm[A]", "[[D - x]]", ""),
    ]);
    assert_refusals(&[
        ("convert - --ring shift", "{{D + (2 n - 1)!!}}", "double factorial"),
        ("convert -", "{{D + ArcTan[c, t]}}", "two arguments"),
        ("convert -", "[[D + sin^2(t)]]", "sin is a function"),
        ("convert -", "D + sin t", "sin is a function"),
        ("convert -", "{{D + Exp (t)}}", "Exp is a function"),
        ("convert -", "{{D + Sin'[2 t]}}", "only at one name"),
    ]);
}

#[test]
fn constants_keep_their_relations_to_the_functions() {
    for (options, matrix) in [
        ("--var t", "[[e^(t + 1), e], [e^t, 1]]"),
        ("--from sage", "Matrix([[exp(i*t), cos(t) + i*sin(t)], [1, 1]])"),
        ("--var t", "{{Pi, \\[Pi]}, {t, t}}"),
    ] {
        assert_eq!(answer(&format!("rank - {options}"), matrix).0, "1", "{matrix}");
    }
    assert_refusals(&[
        ("rank -", "[[sin(t + pi), -sin(t) + 0*Pi], [1, 1]]", "multiple of Pi"),
        ("rank -", "{{Sin[t + 180 Degree], -Sin[t]}, {1, 1}}", "multiple of Pi"),
    ]);
}

#[test]
fn given_derivatives_are_read_in_the_language_of_the_file() {
    let with = |rule: &str| format!("{FOR_X} --derivative {rule}");
    assert_answers(&[
        (&with("a[t]=c(t+1)"), PAIR, "D^2 - (t*c + c)/a(t)*D - a(t)", ""),
        (&with("a[t]=D[b[t],t]"), PAIR, "D^2 - b'(t)/a(t)*D - a(t)", ""),
        (&with("a(t)=b(t)"), PAIR, "D^2 - b(t)/a(t)*D - a(t)", ""),
    ]);
    assert_refusals(&[
        (&with("a[t]=a'[t]"), PAIR, "given itself"),
        (&with("a(t)=a''(t)"), PAIR, "given itself"),
        (&with("a[t]=x[t]"), PAIR, "x is an unknown"),
        (&with("x[t]=a[t]"), PAIR, "x is an unknown"),
    ]);
}

#[test]
fn given_derivatives_reach_the_right_side() {
    let system = "{x'[t] == y[t] + a[t], y'[t] == -x[t]}";
    let equation = output(&format!("{FOR_X} --derivative a[t]=t --format equations"), system);
    assert_eq!(equation.trim(), "{Derivative[2][x][t] + x[t] == t}");
    assert!(answer("closed-forms - --order x,y --derivative a[t]=0", system).1.contains("is not used"));
}

#[test]
fn right_sides_may_hold_derivatives_in_products() {
    let solutions = output("closed-forms -", "DSolve[y'[x] + y[x] == f'[x] Exp[x], y[x], x]");
    assert!(solutions.contains("exp(-x)*Integral(f'(x)*exp(2*x), x)"), "{solutions}");
    let equation =
        output(&format!("{FOR_X} --format equations"), "{x'[t] == a[t] y[t] + Exp[t], y'[t] == x[t]}");
    assert!(output("convert - --order x --format equations", &equation).contains("D[a[t], t]/a[t]*Exp[t]"));
    let long = format!("{{x'[t] == ({}a[t]) Exp[t]}}", "t^2 + ".repeat(50));
    assert!(output("convert - --order x", &long).contains("t^2 + a(t))*exp(t)"));
}

#[test]
fn a_ring_gains_the_shifts_and_derivatives_that_are_needed() {
    let (ring, scaling) = ("convert - --products ring --ring", "convert - --products ring --ring qshift:2");
    let uncouple = "uncouple - --system --unknown 1 --ring shift";
    assert_answers(&[
        (scaling, "D*sin(t)", "[[2*sin(t)*cos(t)*D]]", ""),
        (scaling, "D*exp(t)", "[[exp(t)^2*D]]", ""),
        (&format!("{ring} shift"), "D + cos(n^3)", "[[D + cos(n^3)]]", ""),
        (&format!("{ring} shift"), "D^12*a(n)", "[[a(n + 12)*D^12]]", ""),
        (&format!("{ring} shift"), "D^3*sqrt(1 - n)", "[[sqrt(-n - 2)*D^3]]", ""),
        (uncouple, "{{0, 1}, {Sqrt[10 - n], Sqrt[n]}}", "D^2 - sqrt(n)*D - sqrt(-n + 10)", ""),
    ]);
    assert!(output("convert -", "D^12*a(t)").contains(&format!("a{}(t)", "'".repeat(12))));
    assert_refusals(&[(&format!("{ring} qshift:1/2"), "D*exp(t)", "exp(t/2) cannot")]);
    assert!(
        run("convert -", "D + exp(314.159*t) + exp(t)").err.contains("degree above 100000 in exp(t/1000)")
    );
}

#[test]
fn a_dividend_does_not_lose_its_right_side() {
    assert_refusals(&[("divide - examples/system.m", "{y''[x] == f[x]}", "not a 1×2 matrix")]);
}

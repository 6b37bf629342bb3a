//! Scripts, typed recurrences and systems in several variables: the reader's three rules.

use crate::{UNCOUPLE, assert_all_read_as, assert_answers, assert_refusals, run};

/// The paragraphs of `tests/inputs.txt`, which C and the packages are asked too.
#[test]
fn inputs_that_are_easily_misread() {
    let mut faults = String::new();
    for paragraph in include_str!("../inputs.txt").split("\n\n").filter(|own| own.starts_with("name:")) {
        let values = |key| paragraph.lines().filter_map(move |line: &str| line.strip_prefix(key));
        let mut arguments = format!("{} -", values("question: ").collect::<String>());
        for option in values("reader: ").chain(values("setting: ")) {
            arguments += &format!(" --{}", option.trim_end_matches("=true").replace("unknowns=", "order="));
        }
        let outcome = run(&arguments, &values("input: ").collect::<Vec<_>>().join("\n"));
        let gives = values("gives: ").all(|words| outcome.status == 0 && outcome.out.contains(words));
        let refuses = values("refuses: ").all(|words| outcome.status == 2 && outcome.err.contains(words));
        if !gives || !refuses {
            faults += &format!("{paragraph}\n{}{}\n", outcome.out, outcome.err);
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn recurrences_are_read_as_they_are_typed() {
    assert_all_read_as(
        "convert -",
        "[[D - 2*n - 2]]",
        &[
            "a(n) = 2n*a(n-1).",
            "a(n) = 2 n a(n-1) for n >= 1",
            "a(n) = 2(n)a(n-1) (n > 0)",
            "For n > 0, a(n) = 2n*a(n-1). Found by guessing.",
            "D-finite with recurrence: a(n) -2*n*a(n-1)=0. - _N. N._, Jan 01 2001",
            "a(n) = n(n+1)*a(n-1) - n(n-1)*a(n-1)",
            "a[n] = 2n a[n-1], n > 0",
            "a[n_] := a[n] = 2 n a[n - 1]",
        ],
    );
    assert_refusals(&[
        ("convert -", "a(n) = 2*a(n-1) for n even", "condition"),
        ("convert -", "a(n) = 2*a(n-1) for n < 5", "few values"),
        ("convert -", "a(n) = a(n-1) + a(n-2) (mod 5)", "'mod'"),
        ("convert -", "a(n) = 1/2n*a(n-1)", "divisor"),
        ("convert -", "a(n) = 2^2n*a(n-1)", "exponent"),
    ]);
}

#[test]
fn a_name_that_the_file_explains_is_no_constant() {
    let loop_in_python = "from sympy import *\nk = 0\nfor i in range(3):\n    k += i\nM = Matrix([[k*D]])";
    assert_refusals(&[
        ("convert -", "for i from 1 to 3 do p := p + i end do:\nL := p*Dx;", "line 1, column 1: p is used"),
        ("convert - --matrix M", loop_in_python, "line 3, column 1: k is used"),
        ("convert -", "Do[a = i, {i, 3}]; M = {{a D}}", "a is used"),
        ("convert - --matrix M", "M = {{y Dx}}; rules = {y -> 3 x}", "rule"),
        ("convert - --matrix M", "M = {{f[x] Dx}}; f[x_] := x", "without a body"),
        ("convert - --matrix M", "from other import p\nM = Matrix([[p*D]])", "another file"),
        ("convert - --matrix A", "A = matrix([[D]])\nB = A\nB[0, 0] = 1", "changes the matrix"),
    ]);
    assert_answers(&[("convert - --parameters a", "Do[a = i, {i, 3}]; M = {{a D}}", "[[a*D]]", "")]);
}

#[test]
fn the_language_is_named_and_never_its_neighbour() {
    for (text, language) in [
        ("[[D]]", "oreform"),
        ("{{D}}", "Mathematica"),
        ("L := D:", "Maple"),
        ("syms t\nA = [D t]", "MATLAB"),
        ("P<x> := PolynomialRing(Rationals());\nM := Matrix(P, 1, 2, [x, D]);", "Magma"),
        ("a(n) = a(n-1)", "plain text"),
    ] {
        let said = run("convert -", text).err;
        assert!(said.contains(&format!("; language {language}\n")), "{text}: {said}");
    }
    assert_answers(&[("convert - --from magma", "L := Dx*x;", "[[x*Dx + 1]]", "in Magma")]);
    assert_refusals(&[
        ("convert -", "\\frac{d^2y}{dx^2} + y = 0", "LaTeX"),
        ("convert -", "Dx : LODO(EXPR INT, f +-> D(f, x))\nL := Dx*x", "FriCAS"),
        ("convert - --from fricas", "D", "not a language"),
        ("convert - --strict --quiet", "D - n", "--strict"),
    ]);
}

#[test]
fn systems_in_several_variables() {
    let list = "{{{1/x}}, {{1/y}}}";
    assert_answers(&[
        ("convert - --system --vars x,y --along y=x^2", list, "[[D - 3/x]]", ""),
        ("convert - --system --vars x,y --var y", list, "[[D - 1/y]]", ""),
        ("convert - --system --vars x,y --var s --along x=s,y=1/s^2", list, "[[D + 1/s]]", ""),
        ("convert - --system --dlog --var x --along y=3*x", "{{eps dlog[x + y]}}", "[[D - eps/x]]", ""),
    ]);
    assert_refusals(&[
        ("convert - --system --along y=x", "{{1/(x + y)}}", "each variable"),
        ("convert - --system --dlog", "{{x Log[x]}}", "constant coefficient"),
        (UNCOUPLE, "{{dlog[x]}}", "--dlog"),
    ]);
}

#[test]
fn a_function_is_a_coefficient_only_if_it_is_no_unknown() {
    let (text, expected) = ("y'[x] == p[x] y[x]", "[[D - p(x)]]");
    let given = "convert - --system --derivative f[x]=x*f[x]";
    assert_answers(&[
        ("convert - --order y", text, expected, ""),
        ("convert -", &format!("DSolve[{text}, y[x], x]"), expected, ""),
        ("convert -", "DSolve[{u'[t] == v[t], v'[t] == u[t]}, u, t]", "[[D, -1], [-1, D]]", ""),
        (
            "convert - --from matlab",
            "dsolve(diff(u(t), t) == v(t), diff(v(t), t) == u(t))",
            "[[D, -1], [-1, D]]",
            "",
        ),
        (given, "{{f'[x]}}", "[[D - x*f(x)]]", ""),
        ("rank - --op D", "[[exp(I*t)*D, cos(t) + I*sin(t)], [D, 1]]", "1", ""),
        ("rank -", "{{E Exp[t] D, Exp[t + 1]}, {D, 1}}", "1", "exp(1)"),
        ("rank - --set e=0", "{{(f[e] - f[0]) D, e}}", "0", ""),
    ]);
    assert_refusals(&[
        ("convert -", text, "--order"),
        ("convert -", "diff(y(x), x) = int(y(x), x)", "integral"),
    ]);
}

//! Differential equations and recurrences.

use std::time::Duration;

use oreform::text::{ReadOptions, read_matrix};
use oreform::{Control, ErrorKind};
use serde_json::json;

use crate::{assert_all_read_as, assert_answers, assert_refusals, json, output};

const FORCED: &str = "{diff(u(x), x) = v(x), diff(v(x), x) = -4*u(x) + exp(x)}";

#[test]
fn every_notation_for_derivatives_gives_the_same_operator() {
    assert_all_read_as(
        "convert -",
        "[[x*D^2 + D - a]]",
        &[
            "x u''[x] + u'[x] == a u[x]",
            "eq = {x*Derivative[2][f[1]][x] + f[1]'[x] - a*f[1][x] == 0};",
            "D[x D[u[x], x], x] == a u[x]",
            "{x u''[x] -> a u[x] - u'[x]}",
            "x D[u[1, x], {x, 2}] + Derivative[0, 1][u][1, x] == a u[1, x]",
            "x (u^\\[Prime]\\[Prime])[x] + (u^\\[Prime])[x] == a u[x]",
            "x (B^(2,0))[x, y] + (B^(1,0))[x, y] == a B[x, y]",
            "Equal[Plus[Times[x, Derivative[2][u][x]], Derivative[1][u][x]], Times[a, u[x]]]",
            "x \\!\\(\\*SuperscriptBox[\\(u\\), \\(\\[Prime]\\[Prime]\\),\nMultilineFunction->None]\\)[x] + \
             \\!\\(\\*SubscriptBox[\\(\\[PartialD]\\), \\(x\\)]\\(u[x]\\)\\) == a u[x]",
            "x \\!\\(\\*SuperscriptBox[\nSubscriptBox[\\(B\\), \\(1\\)], \nTagBox[\nRowBox[{\"(\", \nRowBox[{\"2\", \",\", \
             \"0\"}], \")\"}],\nDerivative],\nMultilineFunction->None]\\)[x,y] + D[Subscript[B, 1][x,y], x]==a Subscript[B, 1][x,y]",
            "ode := x*diff(u(x), x, x) + diff(u(x), x) = a*u(x);",
            "x*diff(u[1](x), x$2) + Diff(u[1](x), [x]) - a*u[1](x)",
            "x*diff(u(x), `$`(x, 2)) + D(u)(x) = a*u(x)",
            "x*(D@@2)(u)(x) + (D(u))(x) = a*u(x)",
            "x*`@@`(D, 2)(u)(x) + D[1](u)(x) = a*u(x)",
            "Eq(x*Derivative(u(x), (x, 2)) + Derivative(u(x), x), a*u(x))",
            "u = sp.Function('u')\nsp.Eq(x*u(x).diff(x, 2) + u(x).diff(x), a*u(x))",
            "x*diff(u(x), x, 2) + derivative(u(x), x) == a*u(x)",
            "x*D[0, 0](u)(x) + D[0](u)(x) == a*u(x)",
            "eq: x*'diff(u(x), x, 2) + 'diff(u(x), x, 1) = a*u(x)$",
            "x*u''(x) + u'(x) = a*u(x)",
            "(x^2*diff(u(x), x, x) - (a*u(x) - diff(u(x), x))*x)/x = 0",
        ],
    );
}

#[test]
fn systems_uncouple_by_name() {
    let (by_u, pair) = ("uncouple - --unknown u", "{u'[x] == v[x]/x, v'[x] == 3 u[x]}");
    let both_ways = "{D[u[x, y], x] == y u[x, y], Derivative[0, 1][u][x, y] == x u[x, y]}";
    let nested = format!("{}u(x){} = u(x)", "diff(".repeat(100), ", x)".repeat(100));
    let indexed = "{Subscript[y, 1]'[t] == Subscript[y, 2][t], Subscript[y, 2]'[t] == t Subscript[y, 1][t]}";
    assert_answers(&[
        (by_u, pair, "D^2 + 1/x*D - 3/x", ""),
        ("uncouple - --unknown u[x] --order v,u", pair, "D^2 + 1/x*D - 3/x", ""),
        ("uncouple - --unknown u --order reverse", pair, "D^2 + 1/x*D - 3/x", ""),
        ("uncouple - --unknown 2 --order v,u", pair, "D^2 + 1/x*D - 3/x", ""),
        ("convert - --order v,u", pair, "[[-1/x, D], [D, -3]]", ""),
        (by_u, "[Eq(Derivative(u(t), t), v(t)), Eq(Derivative(v(t), t), -t*u(t))]", "D^2 + t", ""),
        (by_u, "u'[x] == v[x] && v'[x] == Sqrt[2] I u[x]", "D^2 - I*Sqrt[2]", ""),
        (by_u, "u'[x] == v[x]\nv[x] = w[x]\nw'[x] == s[1, k]^2 u[x]", "D^2 - s[1, k]^2", ""),
        (
            by_u,
            "w := 2; e1 := D(u)(t) = v(t); e2 := D(v)(t) = w*u(t); sys := {e1, e2};",
            "D^2 - 2",
            "--matrix",
        ),
        (by_u, "DSolve[{u'[t], v'[t]} == {v[t], (t - 1) u[t]}, {u, v}, t]", "D^2 - t + 1", ""),
        (
            by_u,
            "Eq(Matrix([[Derivative(u(t), t)], [Derivative(v(t), t)]]), Matrix([[v(t)], [S(1)/2*u(t)]]))",
            "D^2 - 1/2",
            "",
        ),
        (by_u, "diff(u(t), t) = v(t)\n-diff(v(t), t) = u(t)\nu(0) = 1", "D^2 + 1", "conditions"),
        (by_u, "diff(u(t), t)\n-u(t)", "D - 1", "continuing"),
        (by_u, "u'[x] == p(x) u[x]", "D - x*p", "not as a function"),
        (by_u, "{u''[x] == u[x], u[0] == 1, u'[0] == 0}", "D^2 - 1", "conditions"),
        ("uncouple - --unknown y", "y'' + x*y = 0", "D^2 + x", "--var"),
        (
            "uncouple - --unknown I",
            "[diff(S(t), t) = -I(t), diff(I(t), t) = D*S(t)]",
            "Dt^2 + D",
            "--parameters D",
        ),
        ("uncouple - --unknown Subscript[y,1]", indexed, "D^2 - t", ""),
        ("uncouple - --unknown y[1]", indexed, "D^2 - t", ""),
        ("uncouple - --unknown y1", indexed, "D^2 - t", ""),
        ("convert - --var y", both_ways, "[[D - x]]", "--var x"),
        ("convert -", &nested, "[[D^100 - 1]]", ""),
        ("convert -", "diff(x*u(x).diff(x), x) = 0", "[[x*D^2 + D]]", ""),
        ("convert - --ring euler", "x^2 u''[x] == u[x]", "[[D^2 - D - 1]]", ""),
        ("lclm -", "a := diff(y(x), x) = y(x); b := diff(y(x), x) = -y(x);", "D^2 - 1", ""),
    ]);
}

#[test]
fn recurrences_are_read_in_their_ring() {
    assert_all_read_as(
        "convert -",
        "[[(n + 1)*D^2 - D + n]]",
        &[
            "(n+1)*u[n+2] - u[n+1] + n*u[n] = 0;",
            "(1 + n) u[2 + n] + n u[n] == u[1 + n]",
            "rec := (n+1)*u(n+2) - u(n+1) + n*u(n):",
            "n*u(n + 1) - u(n) + (n - 1)*u(n - 1)",
            "Eq((n - 1)*a(n), a(n - 1) - (n - 2)*a(n - 2))",
            "(n + 1) Subscript[a, n + 2] - Subscript[a, n + 1] + n Subscript[a, n] == 0",
        ],
    );
    assert_eq!(json("convert -", "u[n + 1] == u[n]")["ring"]["name"], "shift");
    assert_answers(&[
        ("convert -", "F[n] = F[n-1] + F[n-2]", "[[D^2 - D - 1]]", ""),
        ("convert - --ring delta", "u(n + 2) = u(n)", "[[D^2 + 2*D]]", ""),
        ("convert - --ring qshift:q", "f[q^2 x] == x f[x/q] + f[x]", "[[D^3 - D - x*q]]", ""),
    ]);
}

#[test]
fn free_terms_are_the_right_side() {
    let forced = json("uncouple - --unknown u", FORCED);
    assert_eq!(
        [&forced["operator"], &forced["right_side"], &forced["known"]],
        [&json!("D^2 + 4"), &json!(["1"]), &json!(["exp(x)"])]
    );
    let written =
        |options: &str, text| output(&format!("uncouple - --unknown u --format equations {options}"), text);
    for (options, text, expected) in [
        ("", FORCED, "[diff(u(x), x$2) + 4*u(x) = exp(x)]\n"),
        ("--others", FORCED, "[diff(u(x), x$2) + 4*u(x) = exp(x),\n v(x) = diff(u(x), x)]\n"),
        (
            "",
            "{u'[x] == v[x] + x^2 + Sin[2 x], v'[x] == 1}",
            "{Derivative[2][u][x] == D[Sin[2*x], {x, 1}] + 2*x + 1}\n",
        ),
        ("--primitive", "x u'[x] == 2 x^2 E^x/Cos[x]", "{Derivative[1][u][x] == 2*x*E^x/Cos[x]}\n"),
        ("--primitive", "x u'[x] + u[x] == f[x]", "{x*Derivative[1][u][x] + u[x] == f[x]}\n"),
        (
            "--set a=3",
            "Eq(2*Derivative(u(t), t), u(t) + exp(a*t))",
            "[Eq(Derivative(u(t), t) - Integer(1)/2*u(t), Integer(1)/2*exp(3*t))]\n",
        ),
        (
            "",
            "u(n) == n*u(n - 1) + 2^n + n + f(n - 1)",
            "[u(n + 1) - (n + 1)*u(n) == Integer(2)**(n + 1) + f(n) + n + 1]\n",
        ),
        ("", "u'[x] == Sqrt[Log[2]]", "{Derivative[1][u][x] == Sqrt[Log[2]]}\n"),
        ("--order u", "u[n + 1] == n! + f[n + 1]", "{u[n + 1] == f[n + 1] + Factorial[n]}\n"),
        ("--ring euler", "x^2*diff(u(x), x, x) = u(x) + sqrt(x)", "[x^2*diff(u(x), x$2) - u(x) = sqrt(x)]\n"),
    ] {
        assert_eq!(written(options, text), expected);
    }
    assert_answers(&[
        ("uncouple - --unknown u", "u'[x] == f[x]", "D", "--order"),
        ("convert -", "u'[x] == f[x]", "[[D, -1]]", ""),
        ("hermite -", FORCED, "[[1, 1/4*D], [0, D^2 + 4]]", "homogeneous"),
    ]);
}

#[test]
fn results_are_written_as_equations_that_read_back() {
    for (format, expected) in [
        ("mathematica", "equations = {Derivative[2][u][x] + 4*u[x] == Exp[x]};"),
        ("maple", "equations := [diff(u(x), x$2) + 4*u(x) = exp(x)]:"),
        ("sage", "equations = [diff(u(x), x, 2) + 4*u(x) == exp(x)]"),
        ("latex", "{u}^{(2)}(x) + 4 u(x) = \\mathrm{exp}(x)"),
    ] {
        let written = output(&format!("uncouple - --unknown u --format {format}"), FORCED);
        assert!(written.contains(expected), "{written}");
        if format != "latex" {
            assert_eq!(json("convert -", &written)["A"], json!([["D^2 + 4"]]));
            assert_eq!(json("convert - --matrix equations", &written)["known"], json!(["exp(x)"]));
        }
    }
    for (text, expected) in [
        ("Eq(Derivative(u(t), t), t**Rational(1, 2)*log(t))", "= t^(1/2)*ln(t)]"),
        ("diff(u(t), t) == e^t", "= exp(1)^t]"),
        ("u'[t] == Power[2, Times[a, t]]", "= 2^(a*t)]"),
    ] {
        let written = output("convert - --format maple", text);
        assert!(written.contains(expected), "{written}");
    }
    for text in [
        FORCED,
        "{f[1]'[x] == Sqrt[2] f[2][x] + Log[x]/x, D[g[3, x, y], x] == y f[1][x] + 1/x}",
        "[Eq(a(n + 1), b(n - 1)/2 + n**2), Eq(b(n + 2), I*a(n))]",
    ] {
        assert_eq!(
            json("convert -", &output("convert - --format equations", text))["A"],
            json("convert -", text)["A"]
        );
    }
}

#[test]
fn other_questions_answer_in_the_same_names() {
    let chain = "{w'[x] == u[x] + w[x]/x + Sin[x], u'[x] == v[x], v'[x] == (x^2 - 1) u[x]}";
    assert_eq!(
        output("blocks - --factored --format equations", chain),
        "{Derivative[2][u][x] - (x - 1)*(x + 1)*u[x] == 0,\n Derivative[1][w][x] - 1/x*w[x] == u[x] + Sin[x],\n v[x] == Derivative[1][u][x]}\n"
    );
    let (first, second) = ("[u(n + 1) = v(n), v(n + 1) = u(n)]", "[v(n + 1) = u(n), u(n + 2) = u(n)]");
    assert_eq!(
        output("hermite - --order v,u --format equations", first),
        "[v(n) - u(n + 1) = 0,\n u(n + 2) - u(n) = 0]\n"
    );
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("second-equations.txt");
    std::fs::write(&file, second).unwrap();
    let file = file.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(&file).display();
    assert_eq!(json(&format!("solve - {file}"), first)["X"], json!([["0", "1"], ["D", "1"]]));
}

#[test]
fn scalar_equations_with_their_ways_back_say_what_the_system_says() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("combination.txt");
    std::fs::write(&file, "[x, 1, 1]").unwrap();
    let vector = format!(
        "uncouple - --others --vector {}",
        file.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(&file).display()
    );
    let systems = [
        "{u'[x] == v[x]/x + w[x], v'[x] == -x u[x] + g[x], w'[x] == a w[x]/x}",
        "{u'[x] == u[x], v'[x] == v[x] + x g[x], w'[x] == w[x]}",
        "{u[x + 1] == 0, v[x + 1] == g[x], w[x + 1] == x w[x] + u[x]}",
    ];
    // With g among the unknowns, equivalent systems have one Hermite form.
    let form = |equations: &str| json("hermite - --order u,v,w,g", equations)["H"].clone();
    let nonzero = |form: serde_json::Value| form.as_array().unwrap()[..3].to_vec();
    for (index, system) in systems.iter().enumerate() {
        let questions = ["blocks -", "uncouple - --cyclic --others", &vector];
        for question in &questions[..if index == 0 { 3 } else { 2 }] {
            let written = output(&format!("{question} --order u,v,w --format equations"), system);
            assert_eq!(nonzero(form(&written)), nonzero(form(system)), "{question}: {written}");
        }
    }
}

#[test]
fn what_is_not_linear_is_refused_by_place() {
    assert_refusals(&[
        (
            "convert -",
            "{u'[x] == v[x],\n v'[x] == 1 + u[x] v[x]}",
            "line 2, column 15: the term u[x] v[x] is nonlinear",
        ),
        ("convert -", "diff(u(x), x) = u(x)^2", "column 17: the term u(x)^2 is nonlinear"),
        ("convert -", "diff(u(x), x) = sin(u(x))", "nonlinear"),
        ("uncouple - --unknown u", "u'[x] == g[u[x]]", "nonlinear"),
        ("convert -", "diff(u(x), x) = 1/u(x)", "nonlinear"),
        ("convert -", "u(n + 1) = u(u(n))", "line 1"),
        ("uncouple - --unknown u", "u'[x] == p[x] u[x]", "p[x] is a function of x"),
        ("convert -", "D[u[x, y], x] == D[u[x, y], y]", "partial differential"),
        ("convert -", "{D[u[x, y], x] == 0, D[u[x, y], y] == 0}", "--var"),
        ("convert - --var t", "u'[x] == u[x]", "derivative by x"),
        ("convert -", "u[n + 1, k] == u[n, k + 1]", "--var"),
        ("convert - --var n", "u[n + 1, k] == u[n, k + 1]", "other arguments"),
        ("convert -", "u'[x] == u[x - 1]", "do not mix"),
        ("convert -", "u[n + 1/2] == u[n]", "not a shift"),
        ("convert -", "u[n + 1] == u[n] + u[0]", "other arguments"),
        ("convert -", "diff(u(x), x) = u", "no argument"),
        ("convert -", "{u'[x] == u[x] v'[x] == v[x]}", "comma"),
        ("convert - --ring shift", "u'[x] == u[x]", "no derivatives"),
        ("uncouple - --unknown w", FORCED, "the unknowns are u, v"),
        ("uncouple - --unknown y", "a := diff(y(x), x) = y(x); b := diff(y(x), x) = -y(x);", "--matrix"),
        ("convert - --format equations", "[[D]]", "needs input that is equations"),
    ]);
}

#[test]
fn equations_obey_the_limits() {
    let read = |text: String| {
        let control = Control::new().time_limit(Duration::from_secs(300));
        control
            .run(|| read_matrix(text, &ReadOptions::new()))
            .map(|parsed| parsed.matrix)
            .map_err(|error| error.kind())
    };
    for text in
        ["diff(u(x), x$99999999999) = 0", "u(n + 99999999999) = u(n)", "diff(u(x)/(x^2 + 1), x$9999) = 0"]
    {
        assert_eq!(read(text.to_string()), Err(ErrorKind::SizeLimit), "{text}");
    }
    let deep = move || {
        for (open, close) in [("diff(x*", ", x)"), ("f(", ")"), ("2^(", ")")] {
            let text = format!("{}u(x){} = diff(u(x), x)", open.repeat(5000), close.repeat(5000));
            assert_eq!(read(text), Err(ErrorKind::Parse));
        }
        assert!(read(format!("{}u(x){} = diff(u(x), x)", "(".repeat(5000), ")".repeat(5000))).is_ok());
        assert!(read(format!("{}x{}*u(x) = diff(u(x), x)", "(".repeat(5000), ")".repeat(5000))).is_ok());
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(deep).unwrap().join().unwrap();
    // Quadratic work would run far past the time limit.
    let long =
        read((1..=50_000).map(|k| format!(" + {k} x^{k} u[x]")).collect::<String>() + " == u'[x]").unwrap();
    assert_eq!(long[(0, 0)].coefficient(0).numerator().term_count(), 50_000);
}

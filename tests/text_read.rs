//! Files as other systems and editors save them, and text that must be refused.

use std::time::Duration;

use oreform::text::{
    Limits, Parsed, Products, ReadOptions, parse_function, parse_matrix, parse_operator, read_matrices,
    read_matrix, read_ring,
};
use oreform::{CancelToken, Control, Error, ErrorKind, Field, Phase, Ring};

fn options() -> ReadOptions {
    ReadOptions::new()
}

#[track_caller]
fn read(text: impl AsRef<[u8]>, options: &ReadOptions) -> Parsed {
    read_matrix(text, options).unwrap()
}

#[track_caller]
fn refusal(text: impl AsRef<[u8]>, options: &ReadOptions) -> Error {
    read_matrix(text, options).unwrap_err()
}

#[track_caller]
fn shown(text: impl AsRef<[u8]>) -> String {
    read(text, &options()).matrix.to_string().replace('\n', "")
}

#[test]
fn expressions_agree_with_the_library_s_arithmetic() {
    let ring = Ring::default();
    let (field, d) = (ring.field(), ring.generator());
    let (t, n) = (ring.scalar(field.variable()), |n: i64| ring.scalar(field.integer(n)));
    let over =
        |a: i64, b: &oreform::Operator| ring.scalar(field.integer(a).checked_div(&b.coefficient(0)).unwrap());
    let sum = &t + &d;
    for (text, value) in [
        ("D*t", &(&t * &d) + &n(1)),
        ("(t + D)^3", &(&sum * &sum) * &sum),
        ("(t*D)^2", &(&t * &d) * &(&t * &d)),
        ("D/t", &d * &over(1, &t)),
        ("1/t*D", &over(1, &t) * &d),
        ("-t^2", -&(&t * &t)),
        ("2^3^2", n(512)),
        ("t**-2*3", over(3, &(&t * &t))),
        ("1 - t - -D - (t - 1)", &(&n(2) + &d) - &(&n(2) * &t)),
        ("12/-2/3", n(-2)),
        ("t/2 + t/3 + t/6", t.clone()),
        ("(t^2 - 1)/(t - 1)", &t + &n(1)),
        ("0.1 + .2 + 3. + 7e-1", n(4)),
        ("1.25E3", n(1250)),
        ("0*D + 0^0 + t^(4/2 - 2) + 0^2", n(2)),
        ("OrePoly(1, 0, t)", &(&t * &d.pow(2)) + &n(1)),
        ("Rational(6, 3)*Integer(2)", n(4)),
    ] {
        assert_eq!(parse_operator(text, &ring).unwrap(), value, "{text}");
    }
}

#[test]
fn every_system_s_syntax_gives_the_same_matrix() {
    for text in [
        "[[Dx^2, 0], [-1/x^2, 3*x*Dx]]",
        "[[Dx^2, 0,],\n\n\t[−1/x^2,\u{a0}3·x·Dx],\n]",
        "{{Dx^2, 0}, {-x^(-2), 3 x Dx}}",
        "(* a (* nested *) comment *)\nm[x] = {{Dx\n Dx, 0.`20},\n {-x^-2, 0.3*^1x (Dx)}};",
        "{{D\\\nx^2, 0}, {-1000\\\r\n    00/(100000*x^2), \\\n 3*Dx*x}}",
        "M := Matrix([[Dx^2, 0], [-1/`x`^2, 3*Dx*x]]):",
        "Matrix(2,2,{(1, 1) = Dx^2, (2, 1) = -1/x^2, (2, 2) = 3*Dx*x},datatype = anything,\
         storage = rectangular,order = Fortran_order,shape = [])",
        "Matrix(2, 2, [[Dx^2, 0], [-1/x^2, OrePoly(0, 3*x)]], datatype = anything);",
        "rtable(1 .. 2,1 .. 2,[[Dx^2,0],[-1/x^2,3*Dx*x]],subtype = Matrix)",
        "array(1 .. 2, 1 .. 2, [(1, 1) = Dx^2, (2, 1) = -1/x^2, (2, 2) = 3*Dx*x])",
        "<<Dx^2 | 0>, <-1/x^2 | 3*Dx*x>>",
        "<<Dx^2, -1/x^2> | <0, 3*x*Dx>>",
        "<Dx^2, -1/x^2 | 0, 3*x*Dx>",
        "<Dx^2, 0; -1/x^2, 3*x*Dx>",
        "A = matrix(QQ['x'], [[Dx**2, 0], [-1/x**2, 3*Dx*x - 3]])",
        "matrix(R, 2, 2, [Dx^2, 0, -1/x^2, 3*x*Dx])",
        "matrix(2, 2, {(0, 0): Dx^2, (1, 0): -1/x^2, (1, 1): 3*x*Dx})",
        "[(Dx^2, 0), ((-1)/x^2, 3*x*Dx)]",
        "Matrix([\n[Dx**2, 0],\n[-1/x**2, 3*x*Dx]])",
        "// saved\nmatrix m[2][2] = Dx^2, 0, -1/x^2, 3*Dx*x - 3; // done",
        r#"{"H": [["Dx^2", 0], ["-1\/x^2", "3*\u0078*Dx"]], "rank": 2, "pivots": [[0, 1]]}"#,
        r#"[["Dx^2", "0"], ["-1/x^2", "3*x*Dx"]]"#,
    ] {
        assert_eq!(shown(text), "[[Dx^2, 0], [-1/x^2, 3*x*Dx]]", "{text}");
    }
    assert_eq!(shown("[D, t]"), "[[D], [t]]");
    assert_eq!(shown("matrix m[2][2] = D;"), "[[D, 0], [0, 0]]");
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "# ring: shift\r\n[[θ − ε,\r\n 1]]\r\n";
    let expected = read("[[θ - ε, 1]]", &options().ring("shift")).matrix;
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        text.replace("\r\n", "\r").into_bytes(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        [b"# caf\xe9 in C:\\data\\\n", text.as_bytes()].concat(),
    ] {
        assert_eq!(read(bytes, &options()).matrix, expected);
    }
    let error = refusal(b"[[D,\n t\xe9]]", &options());
    assert_eq!((error.place(), error.message().contains("UTF-8")), (Some((2, 3)), true));
}

#[test]
fn names_and_rings_are_inferred() {
    for (text, options, ring) in [
        ("[[D - a*z*t]]", options(), "Q(a, z)(t)[D; diff]"),
        ("[[m*D^2 + g]]", options(), "Q(g, m)(t)[D; diff]"),
        ("[[D - x]]", options(), "Q(x)[D; diff]"),
        ("[[Dx - t]]", options(), "Q(t)(x)[Dx; diff]"),
        ("[[Sn - n]]", options(), "Q(n)[Sn; shift]"),
        ("[[S_k - 2]]", options(), "Q(k)[S_k; shift]"),
        ("[[θ^2 - z*a]]", options(), "Q(a)(z)[θ; euler]"),
        ("[[∂ - z]]", options(), "Q(z)[∂; diff]"),
        ("[[Tx - x]]", options(), "Q(x)[Tx; euler]"),
        ("[[D - Delta*θ]]", options(), "Q(Delta, θ)(t)[D; diff]"),
        ("matrix m[1][1] = d - x;", options(), "Q(x)[d; diff]"),
        ("{{\\[Epsilon]/y + I}}", options().system(true), "Q(I | I^2 + 1)(ϵ)(y)[D; diff]"),
        ("{{D/x}}", options().system(true).parameter("D"), "Q(D)(x)[Dx; diff]"),
        ("[[I*D]]", options(), "Q(I)(t)[D; diff]"),
        ("[[I*D]]", options().algebraic("I^2+1"), "Q(I | I^2 + 1)(t)[D; diff]"),
        ("# ring: shift\n[[Dx]]", options(), "Q(x)[Dx; shift]"),
        ("# ring: shift\n[[D]]", options().ring("qshift:q"), "Q(q)(t)[D; qshift:q]"),
        ("[[D]]", options().ring("qshift:q").set("q", "1/2"), "Q(t)[D; qshift:1/2]"),
        ("[[E]]", options().operator("E").ring("general:2*x+1,x^2"), "Q(x)[E; general:2*x + 1,x^2]"),
        ("[[Dx + Dy]]", options().parameter("Dy"), "Q(Dy)(x)[Dx; diff]"),
        ("# parameters: see the paper\n[[D]]", options(), "Q(t)[D; diff]"),
    ] {
        assert_eq!(read(text, &options).matrix.ring().to_string(), ring, "{text}");
    }
    assert_eq!(
        read_ring(&options().ring("qshift:q").variable("x")).unwrap().to_string(),
        "Q(q)(x)[D; qshift:q]"
    );
}

#[test]
fn doubt_names_the_option_that_settles_it() {
    for (text, options, advice) in [
        ("[[Dx, Dy]]", options(), "--op"),
        ("[[D, Dx]]", options().operator("D"), "--parameters Dx"),
        ("[[Dx + t]]", options().variable("t"), "--op Dx"),
        ("{{Dx/x}}", options().system(true), "--system"),
        ("{{1/x, t}, {0, 0}}", options().system(true), "--var"),
        ("[[D - t]]", options().parameter("t"), "--var"),
        ("[[Qx - x]]", options(), "--ring qshift:"),
        ("{{{1/x}}, {{1/y}}}", options(), "--matrix"),
        ("{{{1/x}}, {{1/y}}}", options().matrix("2"), "--var"),
        ("a = [[1]]\nb = [[2]]", options().matrix("c"), "a, b"),
        ("Matrix([[Dx*x]])", options(), "--products"),
        ("{{Dx ** x}}", options(), "--products"),
        ("matrix m[1][2] = d, x2d;", options(), "short = 0"),
        ("{{I*a}}", options().algebraic("a^2-2"), "primitive element"),
        ("[[D - eps]]", options().set("ep", "1"), "they are eps"),
    ] {
        let error = refusal(text, &options);
        assert!(error.message().contains(advice), "{text}: {error}");
    }
    assert!(read("{{1/x}}", &options()).notes[0].contains("--system"));
}

#[test]
fn both_readings_of_a_product_are_offered_and_never_chosen_silently() {
    let (ring, commutative) = ("[[x*Dx + 1]]", "[[x*Dx]]");
    for (text, natural) in [
        ("[[Dx*x]]", ring),
        ("matrix([[Dx*x]])", ring),
        ("matrix m[1][1] = Dx*x;", ring),
        ("{{Dx x}}", commutative),
        ("M := Matrix([[Dx*x]]);", commutative),
        ("<<Dx/(1/x)>>", commutative),
    ] {
        let parsed = read(text, &options());
        assert_eq!(parsed.matrix.to_string(), natural, "{text}");
        assert!(parsed.notes[0].contains("--products"), "{text}");
        for (products, expected) in [(Products::Ring, ring), (Products::Commutative, commutative)] {
            let parsed = read(text, &options().products(products));
            assert_eq!((parsed.matrix.to_string().as_str(), parsed.notes.len()), (expected, 0), "{text}");
        }
    }
    assert_eq!(shown("{{(Dx + x)^2}}"), "[[Dx^2 + 2*x*Dx + x^2]]");
    assert!(read("Matrix([[x*Dx*a/2 + (Dx + 1)^2]])", &options()).notes.is_empty());
    assert!(read("Matrix([[Dx*x]])", &options().ring("commutative")).notes.is_empty());
}

#[test]
fn options_choose_set_and_convert() {
    let list = "{{{\\[Epsilon]/x}}, {{(d^2 - 1)/(d - 1)/y + \\[Epsilon]}}}";
    let second = options().matrix("2").variable("y").system(true);
    for name in ["ϵ", "ε", "epsilon", "\\[Epsilon]"] {
        let matrix = read(list, &second.clone().set("d", "1").set(name, "1/2")).matrix;
        assert_eq!(matrix, read("[[D - 2/y - 1/2]]", &options().variable("y")).matrix);
    }
    assert_eq!(read("[[D - d]]", &options().set("d", "4 - 2*eps")).matrix.to_string(), "[[D + 2*eps - 4]]");
    let first = options().matrix("1").set("y", "2").system(true);
    assert_eq!(read(list, &first).matrix.to_string(), "[[D - ϵ/x]]");
    assert_eq!(refusal("[[D - 1/a]]", &options().set("a", "0")).kind(), ErrorKind::DivisionByZero);
    assert_eq!(read("a := <D>: b := <2*D>:", &options().matrix("b")).matrix.to_string(), "[[2*D]]");
}

#[test]
fn several_texts_share_one_ring() {
    let options = options();
    let all = read_matrices(&[(b"[[D - b]]", &options), (b"# ring: euler\n[[a*x]]", &options)]).unwrap();
    assert!(all.iter().all(|parsed| parsed.matrix.ring().to_string() == "Q(a, b)(x)[D; euler]"));
    let (index, error) =
        read_matrices(&[(b"# ring: diff\nD", &options), (b"# ring: shift\nD", &options)]).unwrap_err();
    assert_eq!((index, error.kind()), (1, ErrorKind::Mismatch));
}

#[test]
fn a_known_ring_takes_no_other_names() {
    assert_eq!(parse_matrix("[[t, eps]]", &Ring::default()).unwrap_err().place(), Some((1, 6)));
    assert_eq!(parse_function("D", &Field::default()).unwrap_err().kind(), ErrorKind::Parse);
    assert_eq!(parse_operator("[D, D]", &Ring::default()).unwrap_err().kind(), ErrorKind::Parse);
}

#[test]
fn bad_text_gets_its_place_and_cause() {
    for (text, line, column, cause) in [
        ("[[1, 2],\n [3]]", 2, 2, "ragged"),
        ("<1, 2 | 3>", 1, 9, "ragged"),
        ("[[t/(D + 1)]]", 1, 4, "division by an operator"),
        ("[[D^-1]]", 1, 4, "division by an operator"),
        ("[[1/(t - t)]]", 1, 4, "division by zero"),
        ("{{1/(I^2 + 1)}}", 1, 4, "division by zero"),
        ("{{1,\r\n  Sqrt[D]}}", 2, 3, "operator"),
        ("{{12\\\n34, sin(D)}}", 2, 5, "operator"),
        ("[[θ*inverse(t)]]", 1, 5, "not carried out"),
        ("[[1 2]]", 1, 5, "missing"),
        ("[[t // half,\n 1]]", 1, 5, "comment"),
        ("[[1,, 2]]", 1, 5, "an entry"),
        ("[[(t]]", 1, 3, "never closed"),
        ("[[t +]]", 1, 6, "ends too early"),
        ("[[t]", 1, 5, "the end of the text"),
        ("[[t]]]", 1, 6, "the end of the matrix"),
        ("(* [[t]]", 1, 1, "never closed"),
        ("", 1, 1, "a matrix"),
        ("{{Indeterminate}}", 1, 3, "not a rational function"),
        ("{{\\[Infinity]}}", 1, 3, "not a letter"),
        ("matrix m[2][2] = 1, 2", 1, 22, "';'"),
        ("matrix m[1][1] = 1, 2;", 1, 21, "too many"),
        ("matrix(GF(5), [[1]])", 1, 8, "characteristic"),
        ("Matrix(2, 2, {(3, 1) = 1})", 1, 15, "no entry"),
        ("Matrix(2, 2, {(1, 2) = 1}, shape = [symmetric])", 1, 28, "symmetric"),
        ("Matrix(2, 2, [[1, 2]])", 1, 1, "declared"),
        ("{\"H\":\n [[\"t\", \"1/0\"]]}", 2, 11, "division by zero"),
        ("{\"H\": [[\"t\"]", 1, 13, "JSON"),
        ("{\"version\": 2, \"H\": [[\"t\"]]}", 1, 13, "version"),
        ("# oreform format: 2\n[[t]]", 1, 1, "version"),
        ("# ring: diff\n# ring: shift\n[[t]]", 2, 1, "earlier"),
    ] {
        let error = refusal(text, &options());
        assert!(error.place() == Some((line, column)) && error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn short_texts_that_ask_for_too_much_are_refused_before_the_work() {
    let control = Control::new().memory_limit(32 << 20).time_limit(Duration::from_secs(60));
    let mut texts = [
        "t^99999999999",
        "(t+D)^100000",
        "(t+D)^9999",
        "9^9^9^9",
        "(9^99999)^99999",
        "(t^99999)^99999",
        "t^99999*t^99999",
        "(t+1)^99999",
        "(a+b+c+e+f+g+h+t)^99",
        "D^9999*(1/(t^2+1))",
        "D^9999*D^9999",
        "1e99999999999",
        "Matrix(1000000000, 1000000000)",
        "matrix m[99999999999999999999][1];",
        "# shape: 0x1000000000\n[]",
        "# ring: shift\nD*t^99999",
        "# ring: qshift:9^9^9\nD",
    ]
    .map(String::from)
    .to_vec();
    texts.extend(["(", "-", "2^", "OrePoly("].map(|piece| piece.repeat(1_000_000) + "1"));
    texts.extend(["9".repeat(1_000_001), (0..1001).map(|k| format!("+a{k}")).collect()]);
    for text in &texts {
        let error = control.run(|| read_matrix(text, &options())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SizeLimit, "{text:.40}: {error}");
        assert!(error.message().contains("--limit"), "{error}");
    }
    assert_eq!(refusal("a^99999", &options().set("a", "9^99999")).kind(), ErrorKind::SizeLimit);
}

#[test]
fn nesting_needs_no_stack() {
    let work = || {
        assert_eq!(shown(format!("{}D{}", "(-".repeat(10_000), ")".repeat(10_000))), "[[D]]");
        for piece in ["[", "{", "<", "Matrix([", "{\"a\":"] {
            assert_eq!(refusal(piece.repeat(1_000_000), &options()).kind(), ErrorKind::Parse);
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn each_limit_can_be_moved() {
    for (name, least, text) in [
        ("bytes", 5, "[[t]]"),
        ("nesting", 3, "(((t)))"),
        ("exponent", 200_000, "t^200000"),
        ("order", 20_000, "D^20000"),
        ("dimension", 3000, "Matrix(3000, 1)"),
        ("digits", 4, "1234"),
        ("names", 3, "a + b + t"),
    ] {
        let with = |value: usize| {
            let mut limits = Limits::default();
            limits.set(name, value).unwrap();
            read_matrix(text, &options().limits(limits)).map(drop).map_err(|error| error.kind())
        };
        assert_eq!((with(least - 1), with(least)), (Err(ErrorKind::SizeLimit), Ok(())), "{name}");
    }
    let mut limits = Limits::default();
    limits.expansion = 1000;
    assert_eq!(refusal("(t + 1)^200", &options().limits(limits)).kind(), ErrorKind::SizeLimit);
    assert_eq!(read("(t + 1)^200", &options()).matrix[(0, 0)].coefficient(0).numerator().term_count(), 201);
}

/// Quadratic work on any of these would run far past the time limit.
#[test]
fn long_sums_and_products_are_read_in_one_sweep() {
    let (field, count) = (Field::default(), 100_000);
    let parse = |text: String| {
        Control::new().time_limit(Duration::from_secs(120)).run(|| parse_function(&text, &field))
    };
    let ascending = parse((1..=count).map(|k| format!(" + {k}/7*t^{k}")).collect()).unwrap();
    let bracketed = parse((1..=count).rev().map(|k| format!(" - (-{k}*t^{k})/(3 + 4)")).collect()).unwrap();
    assert_eq!((ascending.numerator().term_count(), &ascending), (count, &bracketed));
    assert_eq!(parse("3*".repeat(count) + "1").unwrap(), field.integer(3).pow(count as u32));
}

#[test]
fn reading_obeys_the_control() {
    let text = format!("[{}]", "[(t^2 + 123456789*t + 1)/(t + 2), 9^9999],".repeat(2000));
    let stopped = |control: Control| control.run(|| read_matrix(&text, &options())).unwrap_err().kind();
    assert_eq!(stopped(Control::new().memory_limit(4 << 20)), ErrorKind::MemoryLimit);
    assert_eq!(stopped(Control::new().time_limit(Duration::from_millis(1))), ErrorKind::TimeLimit);
    let token = CancelToken::new();
    let control = Control::new().cancel_token(token.clone()).progress(move |progress| {
        if progress.phase == Phase::Parsing {
            token.cancel();
        }
        true
    });
    assert_eq!(stopped(control), ErrorKind::Cancelled);
}

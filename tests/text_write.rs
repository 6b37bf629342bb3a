//! Whatever is printed reads back, and names stay names in every format.

mod random;

use std::io::{self, Write};

use oreform::text::{
    Format, Item, ReadOptions, Report, parse_function, parse_matrix, parse_operator, read_matrix,
    read_operator, read_ring, ring_spec, write_matrix, write_operator,
};
use oreform::{
    CancelToken, Control, ErrorKind, Field, Integer, Matrix, Operator, Polynomial, RationalFunction, Ring,
};
use random::{Source, for_seeds, number_field};

const READABLE: [Format; 5] = [Format::Text, Format::Json, Format::Maple, Format::Mathematica, Format::Sage];

fn written(matrix: &Matrix, format: Format) -> String {
    let mut bytes = Vec::new();
    write_matrix(&mut bytes, matrix, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_reads_back(matrix: &Matrix, formats: &[Format]) {
    for &format in formats {
        let text = written(matrix, format);
        let parsed =
            read_matrix(&text, &ReadOptions::new()).unwrap_or_else(|error| panic!("{error} in {text:.2000}"));
        assert!(parsed.matrix == *matrix && parsed.notes.is_empty(), "{:?} in {text:.2000}", parsed.notes);
    }
    assert!(parse_matrix(&matrix.to_string(), matrix.ring()).unwrap() == *matrix);
}

#[test]
fn print_then_parse_is_the_identity() {
    let fields = [
        Field::default(),
        Field::new("x", &["z", "eps", "t"]).unwrap(),
        number_field(&[], &[1, 0, 1]),
        number_field(&["a"], &[-5, 1, 0, 2]),
    ];
    for_seeds(52, |source| {
        source.fractions = 2;
        let ring = source.ring(&fields[source.seed as usize % fields.len()]);
        let (rows, columns) = (source.below(4), source.below(4));
        assert_reads_back(&source.ragged(&ring, rows, columns, 3), &READABLE);
        let (operator, function) = (source.operator(&ring, rows, 2), source.function(ring.field(), 2));
        assert_eq!(parse_operator(&operator.to_string(), &ring).unwrap(), operator);
        assert_eq!(parse_function(&function.to_string(), ring.field()).unwrap(), function);
        for format in READABLE {
            let mut bytes = Vec::new();
            write_operator(&mut bytes, &operator, format).unwrap();
            assert_eq!(read_operator(bytes, &ReadOptions::new()).unwrap(), operator);
        }
    });
}

#[test]
fn empty_shapes_and_constants_keep_their_ring() {
    let ring = read_ring(&ReadOptions::new().ring("qshift:q").variable("x").operator("F")).unwrap();
    assert_eq!(ring_spec(&ring), "qshift:q");
    for (rows, columns) in [(0, 0), (0, 3), (3, 0), (1, 1)] {
        assert_reads_back(&Matrix::zero(&ring, rows, columns).unwrap(), &READABLE);
    }
    assert_reads_back(&Matrix::identity(&ring, 2).unwrap(), &READABLE);
}

/// Long polynomials of long integers, with one denominator shared along each row.
fn large(source: &mut Source) -> Matrix {
    let ring = Ring::default();
    let mut polynomial = |terms: u32| {
        let coefficient = |_| (Integer::from(source.integer(1 << 60)) << 900) + source.integer(1 << 60);
        Polynomial::from_terms(1, (0..terms).collect(), (0..terms).map(coefficient).collect())
    };
    let one = Polynomial::constant(1, 1);
    let mut entry = |index: u32| {
        let denominator = if index.is_multiple_of(2) { one.clone() } else { polynomial(140) };
        let f = RationalFunction::new(ring.field(), polynomial(100 + 40 * index), denominator).unwrap();
        Operator::new(&ring, vec![-&f, f.clone(), f]).unwrap()
    };
    Matrix::new(&ring, 4, 4, (0..16).map(&mut entry).collect()).unwrap()
}

#[test]
fn large_results_read_back_and_do_not_depend_on_threads() {
    let matrix = large(&mut Source::new(1));
    assert_reads_back(&matrix, &[Format::Text, Format::Json, Format::Sage]);
    let on = |threads| Control::new().threads(threads).run(|| Ok(written(&matrix, Format::Text))).unwrap();
    assert!(on(1) == on(3));
}

struct Sink<F>(F);

impl<F: FnMut(usize) -> io::Result<()>> Write for Sink<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.0)(bytes.len()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn printing_streams_and_can_be_stopped() {
    let matrix = large(&mut Source::new(2));
    let (token, mut bytes) = (CancelToken::new(), 0);
    let mut cancelling = Sink(|count| {
        bytes += count;
        token.cancel();
        Ok(())
    });
    let outcome = Control::new()
        .cancel_token(token.clone())
        .run(|| write_matrix(&mut cancelling, &matrix, Format::Text));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(0 < bytes && bytes < written(&matrix, Format::Text).len() / 4);
    let tight =
        Control::new().memory_limit(100_000).run(|| write_matrix(&mut io::sink(), &matrix, Format::Text));
    assert_eq!(tight.unwrap_err().kind(), ErrorKind::MemoryLimit);
    let mut full = Sink(|_| Err(io::ErrorKind::StorageFull.into()));
    assert_eq!(write_matrix(&mut full, &matrix, Format::Json).unwrap_err().kind(), ErrorKind::Io);
}

fn with_parameters(names: &[&str]) -> Matrix {
    let options =
        names.iter().fold(ReadOptions::new().operator("∂"), |options, name| options.parameter(name));
    read_matrix(format!("[[{}, ∂]]", names.join(", ")), &options).unwrap().matrix
}

#[test]
fn any_name_reads_back_from_text_and_json() {
    let names =
        ["D", "Dx", "I", "matrix", "Matrix", "OrePoly", "QQ", "_D", "e3", "nan", "ϵ", "ε", "数", "sin"];
    assert_reads_back(&with_parameters(&names), &[Format::Text, Format::Json]);
    for name in names {
        let operator = with_parameters(&[name])[(0, 0)].clone();
        let mut bytes = Vec::new();
        write_operator(&mut bytes, &operator, Format::Text).unwrap();
        assert_eq!(read_operator(bytes, &ReadOptions::new()).unwrap(), operator);
    }
}

#[test]
fn names_never_become_commands_or_each_other() {
    let matrix = with_parameters(&["quit", "Quit", "lambda", "I", "a_b", "_x", "ε", "epsilon", "A", "数"]);
    for (format, expected) in [
        (
            Format::Maple,
            "A_ := Matrix([\n [quit_, Quit, lambda, I_, a_b, x_x, epsilon_, epsilon, A, u6570, D]]):",
        ),
        (
            Format::Sage,
            "A_ = matrix(_ring, [\n [quit, Quit, lambda_, I, a_b, x_x, epsilon_, epsilon, A, u6570, D]])",
        ),
        (
            Format::Mathematica,
            "A$ = {{quit, Quit$, lambda, I$, a$b, x$x, \\[CurlyEpsilon], epsilon, A, u6570, D}};",
        ),
    ] {
        let text = written(&matrix, format);
        assert!(text.contains(expected), "{text}");
        let again = read_matrix(&text, &ReadOptions::new()).unwrap().matrix;
        assert_eq!(again.ring().field().parameter_names().len(), 10);
    }
    for name in ["a b", "a\\input", "x\"", "", "1x", "a*)"] {
        assert_eq!(
            read_ring(&ReadOptions::new().variable(name)).unwrap_err().kind(),
            ErrorKind::InvalidInput,
            "{name}"
        );
    }
}

#[test]
fn a_report_gives_back_each_of_its_items() {
    let ring = Ring::default();
    let (h, k) = (parse_matrix("[[D, 1/t]]", &ring).unwrap(), Matrix::zero(&ring, 0, 2).unwrap());
    let (operator, column) = (parse_operator("(t + 1)*D", &ring).unwrap(), h.transpose());
    let report = Report::new(&ring)
        .with("rank", Item::Count(1))
        .with("H", Item::Matrix(&h))
        .with("G", Item::Operator(&operator))
        .with("gone", Item::Absent)
        .with("N", Item::Matrix(&k))
        .with("list", Item::Operators(h.entries()));
    for format in READABLE {
        let mut bytes = Vec::new();
        report.write(&mut bytes, format).unwrap();
        let item = |name: &str| read_matrix(&bytes, &ReadOptions::new().matrix(name)).unwrap().matrix;
        assert_eq!((&item("H"), &item("G")[(0, 0)], &item("N"), &item("list")), (&h, &operator, &k, &column));
        assert_eq!(read_matrix(&bytes, &ReadOptions::new()).unwrap().matrix, h);
    }
    let foreign = read_ring(&ReadOptions::new().ring("shift")).unwrap().one();
    for (name, item) in
        [("H", Item::Absent), ("ring", Item::Absent), ("a\"", Item::Absent), ("F", Item::Operator(&foreign))]
    {
        let mut bytes = Vec::new();
        assert!(report.clone().with(name, item).write(&mut bytes, Format::Json).is_err() && bytes.is_empty());
    }
}

fn as_equations(text: &str, unknown: &str, format: Format) -> oreform::Result<String> {
    let parsed = read_matrix(text, &ReadOptions::new().unknown(unknown).inhomogeneous(true))?;
    let (names, a) = (parsed.equations.unwrap(), parsed.matrix);
    let known = names.right_side.entries().iter().cloned();
    let right =
        Matrix::new(a.ring(), 1, 1 + known.len(), [a.ring().zero()].into_iter().chain(known).collect())?;
    let mut bytes = Vec::new();
    Report::new(a.ring())
        .with("A", Item::Matrix(&a))
        .equations(&names, &a, &right)
        .write(&mut bytes, format)?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn no_name_is_built_into_mathematica() {
    for (name, spelling) in [
        ("Set[a, 7]", "Global`Set[a, 7]"),
        ("NotYetBuiltIn", "Global`NotYetBuiltIn"),
        ("s[Abort]", "s[Global`Abort]"),
        ("If[a, b]", "Global`If[a, b]"),
        ("N[1]", "Global`N[1]"),
        ("Internal`run[b]", "Global`Internal`run[b]"),
        ("Dt", "Dt"),
        ("Gamma", "Gamma"),
        ("M[1, 2]", "M[1, 2]"),
        ("mass[1]", "mass[1]"),
        ("Subscript[m, 1]", "Subscript[m, 1]"),
    ] {
        let matrix = with_parameters(&[name]);
        let text = written(&matrix, Format::Mathematica);
        assert!(text.contains(&format!("A = {{{{{spelling}, D}}}};")), "{text}");
        let again = read_matrix(&text, &ReadOptions::new()).unwrap().matrix;
        assert_eq!(again.ring().field(), matrix.ring().field());
    }
    // The assignment would call itself.
    assert!(written(&with_parameters(&["s[A]"]), Format::Mathematica).contains("A$ = {{s[A], D}};"));
}

#[test]
fn no_function_in_equations_is_a_command() {
    let maple = "diff(ssystem(x), x) = fremove(x) + theta1(x) + sin(mkdir(x))";
    let sympy = "Eq(Derivative(exit(x), x), breakpoint(x) + u(x))";
    for (text, unknown, format, expected) in [
        (
            maple,
            "ssystem",
            Format::Maple,
            &["diff(ssystem_(x), x)", "fremove_(x)", "theta1(x)", "mkdir_(x)"][..],
        ),
        (maple, "ssystem", Format::Equations, &["(assigned(fremove) or", "then fremove_ := fremove end if"]),
        (maple, "ssystem", Format::Sage, &["ssystem = function('ssystem')", "mkdir = function('mkdir')"]),
        (sympy, "exit", Format::Equations, &["Function('exit')(x)", "Function('breakpoint')(x)", " u(x)"]),
        ("Print'[x] == Run[x]", "Print", Format::Equations, &["[Global`Print][x]", "Global`Run[x]"]),
    ] {
        let written = as_equations(text, unknown, format).unwrap();
        assert!(expected.iter().all(|part| written.contains(part)), "{written}");
    }
    for known in ["sin(x @ ssystem)", "exp(ln(ssystem))(x)", "sin([ssystem](x))", "sin(x -> ssystem)"] {
        let outcome = as_equations(&format!("diff(u(x), x) = {known}"), "u", Format::Maple);
        // It is refused, or written with nothing that could apply the name.
        let written = outcome.unwrap_or_default();
        assert!(!["ssystem(", ")(", "](", "@", "->"].iter().any(|call| written.contains(call)), "{written}");
    }
}

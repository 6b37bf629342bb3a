//! Series solutions of classical and of random equations.

use oreform::text::{ReadOptions, parse_function, read_matrix};
use oreform::{
    Control, ErrorKind, Field, LocalBasis, Matrix, Operator, Options, Point, RingKind, convert, gauge,
    series_solutions,
};

use crate::random::{Source, for_seeds};
use crate::residual::assert_basis;
use crate::support::{constants, over, read, ring, single, some_field, unhindered};

const BESSEL: &str = "x^2*Dx^2 + x*Dx + x^2 - nu^2";
const GAUSS: &str = "x*(1 - x)*Dx^2 + (c - (a + b + 1)*x)*Dx - a*b";

fn point(text: &str, field: &Field) -> Point {
    match parse_function(text, field) {
        Ok(f) if f.is_constant() => Point::At(f),
        Ok(f) => Point::RootOf(f),
        Err(_) => Point::Infinity,
    }
}

/// The basis, once it is checked.
fn checked(a: &Matrix, at: &str, count: usize, dimension: usize) -> LocalBasis {
    let basis = series_solutions(a, &point(at, a.ring().field()), count, &Options::new()).unwrap();
    let in_diff = convert(a, &ring(RingKind::Diff, a.ring().field()), &Options::new()).unwrap();
    assert_basis(&in_diff, &basis, count, dimension);
    basis
}

fn with_values(text: &str, values: &[(&str, &str)]) -> Matrix {
    let reading = values.iter().fold(ReadOptions::new(), |reading, (name, value)| reading.set(name, value));
    read_matrix(text, &reading).unwrap().matrix
}

/// Each exponent, with the highest power of the logarithm.
fn shapes(basis: &LocalBasis) -> String {
    let shape =
        |own: &oreform::LocalSolution| format!("{} log^{}", own.exponent, own.coefficients[0].len() - 1);
    basis.solutions.iter().map(shape).collect::<Vec<_>>().join(", ")
}

#[test]
fn bessel_s_equation() {
    let general = checked(&read(BESSEL), "0", 12, 2);
    assert_eq!(shapes(&general), "nu log^0, -nu log^0");
    let expected = constants("1, 0, -1/(4*(nu + 1)), 0, 1/(32*(nu + 1)*(nu + 2))", general.ring.field());
    assert_eq!(general.solutions[0].coefficients[0][0][..5], expected);
    for (nu, expected) in
        [("0", "0 log^1, 0 log^0"), ("3", "-3 log^1, 3 log^0"), ("3/2", "-3/2 log^0, 3/2 log^0")]
    {
        assert_eq!(shapes(&checked(&with_values(BESSEL, &[("nu", nu)]), "0", 12, 2)), expected);
    }
    // Hankel's two expansions are one family.
    let far = checked(&read(BESSEL), "infinity", 8, 2);
    assert_eq!(shapes(&far), "1/2 log^0");
    assert_eq!(far.solutions[0].roots[0].1.to_string(), "r1^2 + 1");
    checked(&read(BESSEL), "nu", 5, 2);
}

#[test]
fn gauss_s_equation() {
    let general = checked(&read(GAUSS), "0", 6, 2);
    let expected = constants("1, a*b/c, a*(a + 1)*b*(b + 1)/(2*c*(c + 1))", general.ring.field());
    assert_eq!(general.solutions[0].coefficients[0][0][..3], expected);
    let cases: [(&[_], _, _); 5] = [
        (&[], "infinity", "a log^0, b log^0"),
        (&[("c", "-2")], "0", "0 log^1, 3 log^0"),
        (&[("c", "-2"), ("a", "-1")], "0", "0 log^0, 3 log^0"),
        (&[("c", "a + b")], "1", "0 log^1, 0 log^0"),
        (&[("b", "a + 2")], "infinity", "a log^1, a + 2 log^0"),
    ];
    for (values, at, expected) in cases {
        assert_eq!(shapes(&checked(&with_values(GAUSS, values), at, 6, 2)), expected);
    }
}

#[test]
fn the_periods_of_the_quintic() {
    let text = "D^4 - 5*t*(5*D + 1)*(5*D + 2)*(5*D + 3)*(5*D + 4)";
    let a = read_matrix(text, &ReadOptions::new().ring("euler")).unwrap().matrix;
    let (basis, field) = (checked(&a, "0", 40, 4), a.ring().field());
    assert_eq!(shapes(&basis), "0 log^3, 0 log^2, 0 log^1, 0 log^0");
    assert_eq!(basis.solutions[3].coefficients[0][0][..4], constants("1, 120, 113400, 168168000", field));
    assert_eq!(basis.solutions[2].coefficients[0][0][..3], constants("0, 770, 810225", field));
    assert_eq!(shapes(&checked(&a, "1/3125", 10, 4)), "0 log^0, 1 log^1, 1 log^0, 2 log^0");
    assert_eq!(shapes(&checked(&a, "infinity", 10, 4)), "1/5 log^0, 2/5 log^0, 3/5 log^0, 4/5 log^0");
}

#[test]
fn irregular_points_have_exponential_parts() {
    let airy = checked(&read("Dx^2 - x"), "infinity", 10, 2);
    let parts: Vec<String> = airy.solutions.iter().map(|own| airy.exponential(own).to_string()).collect();
    assert_eq!(parts, ["2*x^(3/2)/3", "-2*x^(3/2)/3"]);
    assert_eq!((airy.solutions[0].ramification, shapes(&airy)), (2, "1/4 log^0, 1/4 log^0".to_string()));
    // A repeated part with a ramification has logarithms.
    let twice = checked(&read("(x^3*Dx^2 + 3/2*x^2*Dx - 1)^2"), "0", 8, 4);
    assert!(twice.solutions.iter().all(|own| own.ramification == 2));
    let with_logarithm = checked(&read("(x*Dx^2 + 1/2*Dx - 1)*x^2*(x*Dx^2 + 1/2*Dx - 1)"), "infinity", 8, 4);
    assert_eq!(with_logarithm.solutions.len(), 4);
    checked(&read("Dx^3 - a*x^2 + 1"), "infinity", 7, 3);
    checked(&read("(x^2 + 1)^3*Dx^2 - x"), "x^2 + 1", 5, 2);
}

#[test]
fn exponents_that_differ_by_a_huge_integer_cost_nothing() {
    let basis = checked(&with_values(BESSEL, &[("nu", "10^30")]), "0", 4, 2);
    assert_eq!(basis.solutions.len(), 2);
}

#[test]
fn random_operators_at_every_kind_of_point() {
    for_seeds(60, |source| {
        let field = some_field(source);
        let is_plain = field.names().len() == 1;
        let (at, factor) = match source.seed % if is_plain { 4 } else { 3 } {
            0 => ("0", "t"),
            1 => ("-1/2", "2*t + 1"),
            2 => ("infinity", "t"),
            _ => [("t^2 + t + 1", "t^2 + t + 1"), ("t^3 - 2", "t^3 - 2")][source.below(2)],
        };
        let (factor, order) =
            (parse_function(factor, &field).unwrap(), 1 + source.below(2 + usize::from(is_plain)));
        let coefficient = |i: usize| {
            let own = unhindered(source, &ring(RingKind::Diff, &field), 0, 1).coefficient(0);
            &own * &factor.pow((i + source.below(2)).saturating_sub(source.below(2)) as u32)
        };
        let operator =
            Operator::new(&ring(RingKind::Diff, &field), (0..=order).map(coefficient).collect()).unwrap();
        checked(&single(&operator), at, 4, order);
    });
}

#[test]
fn planted_resonances() {
    for_seeds(20, |source| {
        let (field, order) = (Field::default(), 2 + source.below(4));
        let euler = ring(RingKind::Euler, &field);
        let exponent =
            |source: &mut Source| euler.scalar(over(&field.integer(source.integer(3)), &field.integer(2)));
        let indicial =
            (0..order).fold(euler.one(), |product, _| &product * &(&euler.generator() - &exponent(source)));
        source.fractions = 0;
        let rest = &euler.scalar(field.variable()) * &source.operator(&euler, order, 2);
        checked(&single(&(&indicial + &rest)), "0", 12, order);
    });
}

/// A block triangular system with a simple pole at 0, whose exponents often differ by integers.
fn fuchsian(source: &mut Source, field: &Field, size: usize) -> Matrix {
    let (diff, split) = (ring(RingKind::Diff, field), source.below(size));
    let denominator = &field.variable() * &(&field.variable() + &field.integer(2));
    let is_triangular = source.below(3) > 0;
    let entry = |place: usize| {
        let (i, j) = (place / size, place % size);
        let residue = if is_triangular && i < j { field.zero() } else { field.integer(source.integer(2)) };
        let numerator = &(&residue * &field.integer(2)) + &(&field.variable() * &source.polynomial(field, 0));
        if i < split && j >= split { diff.zero() } else { diff.scalar(over(&numerator, &denominator)) }
    };
    Matrix::new(&diff, size, size, (0..size * size).map(entry).collect()).unwrap()
}

#[test]
fn systems_whose_regular_points_are_disguised() {
    for_seeds(40, |source| {
        let (field, size) = (some_field(source), 2 + source.below(2));
        let m = fuchsian(source, &field, size);
        let mut change = Matrix::identity(m.ring(), size).unwrap();
        for i in (1..size).filter(|_| source.seed % 2 == 0).collect::<Vec<_>>() {
            let pole = over(&field.integer(source.integer(2)), &field.variable().pow(source.below(3) as u32));
            let (row, column) = if source.below(2) == 0 { (i, i - 1) } else { (i - 1, i) };
            change.set(row, column, m.ring().scalar(pole)).unwrap();
        }
        let moved = gauge(&m.first_order_system().unwrap(), &change, &Options::new()).unwrap();
        let a = moved.first_order_system().unwrap();
        checked(&a, ["0", "0", "0", "infinity", "1"][source.below(5)], 4, size);
    });
}

#[test]
fn systems_of_other_shapes() {
    checked(&read("[[x^2*Dx^2 + 1, x], [x*Dx, x*Dx - a]]"), "0", 4, 3);
    checked(&read("[[Dx, -1, 0], [x, 0, 1], [0, Dx + 1/x, -1]]"), "0", 6, 2);
    checked(&read("[[(x^2 + 1)*Dx - 1, x], [1, (x^2 + 1)*Dx]]"), "x^2 + 1", 3, 2);
    checked(&read("[[1, Dx], [0, x]]"), "0", 3, 0);
}

#[test]
fn other_questions_are_refused() {
    let kind = |text: &str, at: &str, count: usize| {
        let (a, options) = (read(text), Options::new().control(Control::new().memory_limit(1 << 28)));
        series_solutions(&a, &point(at, a.ring().field()), count, &options).unwrap_err().kind()
    };
    assert_eq!(kind("Sn - n", "0", 3), ErrorKind::Unsupported);
    assert_eq!(kind("[[Dx, -1], [-x, Dx]]", "infinity", 3), ErrorKind::Unsupported);
    assert_eq!(kind("[[Dx, -1/x^2], [-1/x, Dx]]", "0", 3), ErrorKind::Unsupported);
    assert_eq!(kind("[[Dx, x]]", "0", 3), ErrorKind::NoSolution);
    assert_eq!(kind("Dx - x", "x^2 - 1", 3), ErrorKind::InvalidInput);
    assert_eq!(kind("Dx - x", "1/x", 3), ErrorKind::InvalidInput);
    assert_eq!(kind("Dx - x", "0", 0), ErrorKind::InvalidInput);
    for count in [200_000, usize::MAX] {
        assert_eq!(kind("Dx - 1", "0", count), ErrorKind::MemoryLimit);
    }
}

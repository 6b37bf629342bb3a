//! Systems to test with, and checks that do not use the code under test.

use oreform::text::{ReadOptions, parse_function, read_matrix};
use oreform::{EpsForm, Field, Matrix, Options, RationalFunction, Ring, RingKind, gauge};

use crate::random::Source;

pub fn ring_of(field: &Field) -> Ring {
    Ring::named(RingKind::Diff, field, "D").unwrap()
}

/// The system t ↦ M in this text, as D − M.
pub fn system(text: &str) -> Matrix {
    read_matrix(text, &ReadOptions::new().system(true).variable("t").parameter("eps")).unwrap().matrix
}

pub fn function(ring: &Ring, text: &str) -> RationalFunction {
    parse_function(text, ring.field()).unwrap()
}

pub fn square(ring: &Ring, size: usize, mut entry: impl FnMut(usize, usize) -> RationalFunction) -> Matrix {
    let entries = (0..size * size).map(|k| ring.scalar(entry(k / size, k % size)));
    Matrix::new(ring, size, size, entries.collect()).unwrap()
}

pub fn map(matrix: &Matrix, image: impl Fn(&RationalFunction) -> RationalFunction) -> Matrix {
    square(matrix.ring(), matrix.row_count(), |i, j| image(&matrix[(i, j)].coefficient(0)))
}

pub fn sum(terms: impl IntoIterator<Item = Matrix>) -> Matrix {
    terms.into_iter().reduce(|sum, term| sum.checked_add(&term).unwrap()).unwrap()
}

pub fn trace(matrix: &Matrix) -> RationalFunction {
    (0..matrix.row_count()).fold(matrix.ring().field().zero(), |sum, i| &sum + &matrix[(i, i)].coefficient(0))
}

/// The derivative by any generator.
pub fn derivative(f: &RationalFunction, name: &str) -> RationalFunction {
    let field = f.field();
    if name == field.variable_name() {
        return f.derivative();
    }
    let others: Vec<&str> = field.names().iter().map(String::as_str).filter(|own| *own != name).collect();
    f.to_field(&Field::new(name, &others).unwrap()).unwrap().derivative().to_field(field).unwrap()
}

/// M·T − ∂T.
pub fn covariant(matrix: &Matrix, transform: &Matrix, name: &str) -> Matrix {
    matrix.checked_mul(transform).unwrap().checked_sub(&map(transform, |f| derivative(f, name))).unwrap()
}

/// The block of each unknown.
pub fn block_numbers(sizes: &[usize]) -> Vec<usize> {
    sizes.iter().enumerate().flat_map(|(number, &size)| std::iter::repeat_n(number, size)).collect()
}

/// A block triangular matrix of small integers.
pub fn constant(source: &mut Source, ring: &Ring, blocks: &[usize]) -> Matrix {
    square(ring, blocks.len(), |i, j| {
        ring.field().integer(if blocks[j] <= blocks[i] { source.integer(2) } else { 0 })
    })
}

/// A block triangular change of basis whose entries and determinant are made of these functions.
pub fn disguise(source: &mut Source, ring: &Ring, blocks: &[usize], factors: &[&str]) -> Matrix {
    let (field, size) = (ring.field(), blocks.len());
    let fraction = |source: &mut Source| {
        let [above, below] = [(); 2].map(|()| function(ring, factors[source.below(factors.len())]));
        above.checked_div(&below).unwrap()
    };
    let upper = square(ring, size, |i, j| match j.checked_sub(i) {
        Some(0) => field.one(),
        Some(1) if blocks[i] == blocks[j] => fraction(source),
        _ => field.zero(),
    });
    let lower = square(ring, size, |i, j| match i.checked_sub(j) {
        Some(0) => fraction(source),
        Some(1) => &fraction(source) * &field.integer(source.integer(2)),
        _ => field.zero(),
    });
    lower.checked_mul(&upper).unwrap()
}

/// The system D − M after a change of basis.
pub fn disguised(matrix: &Matrix, transform: &Matrix) -> Matrix {
    let changed = gauge(&matrix.first_order_system().unwrap(), transform, &Options::new());
    changed.unwrap().first_order_system().unwrap()
}

/// Checks that each matrix is the sum that its letters say, and that these are free of ε. So it is an ε-form.
pub fn assert_has_letters(form: &EpsForm, eps: &str) {
    let (letters, field) = (form.letters(&Options::new()).unwrap(), form.transform.ring().field());
    let is_free = |f: &RationalFunction, name: &str| f.substitute(name, &field.integer(1009)).unwrap() == *f;
    for (variable, matrix) in &form.matrices {
        let mut rest = map(matrix, |entry| entry.checked_div(&field.generator(eps).unwrap()).unwrap());
        for letter in &letters {
            let (p, slope) = (&letter.polynomial, derivative(&letter.polynomial, variable));
            assert!(is_free(p, eps));
            for entry in letter.matrix.entries().iter().map(|entry| entry.coefficient(0)) {
                assert!(is_free(&entry, eps));
                assert!(letter.is_split || form.matrices.iter().all(|(name, _)| is_free(&entry, name)));
            }
            rest = rest.checked_sub(&map(&letter.matrix, |c| (c * &slope).checked_div(p).unwrap())).unwrap();
        }
        // The sum over the roots of p differs from A(t)·p′/p by a polynomial.
        let is_split = letters.iter().any(|letter| letter.is_split);
        for (entry, rest) in matrix.entries().iter().zip(rest.entries()) {
            let (entry, rest) = (entry.coefficient(0), rest.coefficient(0));
            assert!(rest.is_zero() || (is_split && rest.denominator().degree(0) == 0));
            assert!(
                !is_split || entry.is_zero() || entry.numerator().degree(0) < entry.denominator().degree(0)
            );
        }
    }
}

/// The ε-form of a system in one variable, checked.
pub fn checked_eps_form(a: &Matrix, eps: &str) -> EpsForm {
    let outcome = oreform::eps_form(a, eps, false, &Options::new()).unwrap();
    let form = outcome.form.unwrap_or_else(|| panic!("{}", outcome.obstacles[0]));
    assert!(gauge(a, &form.transform, &Options::new()).unwrap() == form.matrices[0].1);
    assert_has_letters(&form, eps);
    form
}

use oreform::text::{ReadOptions, parse_function, read_matrix};
use oreform::{Field, Matrix, Operator, Options, RationalFunction, Ring, RingKind};

use crate::random::{Source, number_field};

pub const APERY: &str = "(n + 2)^3*Sn^2 - (2*n + 3)*(17*n^2 + 51*n + 39)*Sn + (n + 1)^3";

pub fn read(text: &str) -> Matrix {
    read_matrix(text, &ReadOptions::new()).unwrap().matrix
}

pub fn ring(kind: RingKind, field: &Field) -> Ring {
    Ring::named(kind, field, "D").unwrap()
}

pub fn single(operator: &Operator) -> Matrix {
    Matrix::new(operator.ring(), 1, 1, vec![operator.clone()]).unwrap()
}

/// The elements with commas between them.
pub fn constants(text: &str, field: &Field) -> Vec<RationalFunction> {
    text.split(',').map(|own| parse_function(own, field).unwrap()).collect()
}

pub fn over(a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
    a.checked_div(b).unwrap()
}

pub fn at(f: &RationalFunction, value: &RationalFunction) -> RationalFunction {
    f.substitute(f.field().variable_name(), value).unwrap()
}

/// Q half of the time, and otherwise Q with a parameter or with a root.
pub fn some_field(source: &mut Source) -> Field {
    match source.below(4) {
        0 => Field::new("t", &["a"]).unwrap(),
        1 => number_field(&[], &[-2, 0, 1]),
        _ => Field::default(),
    }
}

/// An operator with polynomial coefficients whose first and last have no root that is positive or 0.
pub fn unhindered(source: &mut Source, ring: &Ring, order: usize, degree: usize) -> Operator {
    let field = ring.field();
    let coefficient = |power: usize| {
        if power != 0 && power != order {
            return source.polynomial(field, degree);
        }
        (0..=degree)
            .fold(field.zero(), |sum, _| &(&sum * &field.variable()) + &field.integer(1 + source.below(9)))
    };
    Operator::new(ring, (0..=order).map(coefficient).collect()).unwrap()
}

/// The terms of one recurrence from index 0, all of which it must determine.
pub fn sequence(a: &Matrix, initial: &[RationalFunction], count: usize) -> Vec<RationalFunction> {
    let found = oreform::terms(a, None, initial, 0, count, &Options::new()).unwrap();
    assert_eq!(found.needed, None);
    found.values.concat()
}

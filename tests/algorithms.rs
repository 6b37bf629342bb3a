//! The algorithms share almost no code, so their agreement on every form tests each of them.

mod random;

use oreform::Algorithm::{Auto, Euclid, LinearSystem, Modular};
use oreform::{
    Control, Field, Matrix, Options, Result, hermite, kernel, popov, solve, uncouple_system, verify,
};
use random::{Heavy, Source, for_seeds, number_field, with};

fn agree<T: PartialEq + std::fmt::Debug>(question: impl Fn(Options) -> Result<T>) -> Result<T> {
    let expected = question(with(Euclid));
    for algorithm in [Modular, Auto] {
        assert!(question(with(algorithm)) == expected, "{algorithm:?} differs from euclid");
    }
    expected
}

fn all_forms_agree(source: &mut Source, a: &Matrix) {
    let form = agree(|options| hermite(a, &options.transform(true))).unwrap();
    let u = form.transform.unwrap();
    assert!(u.checked_mul(a).unwrap() == form.matrix);
    assert!(verify(a, &form.matrix, &u, &Options::new()).unwrap());
    assert!(agree(|options| hermite(a, &options)).unwrap().matrix == form.matrix);

    let (shifts, transform) = (source.shifts(a.column_count()), source.below(2) == 0);
    agree(|options| popov(a, &options.shifts(shifts.clone()).transform(transform))).unwrap();
    let shifts = source.shifts(a.row_count());
    agree(|options| kernel(a, &options.shifts(shifts.clone()))).unwrap();
    let b = source.ragged(a.ring(), 1, a.column_count(), 1);
    agree(|options| solve(a, &b, &options)).ok();
    let (unknown, others) = (source.below(a.column_count()), source.below(2) == 0);
    let right_side = source.ragged(a.ring(), a.row_count(), usize::from(transform), 0);
    agree(|options| uncouple_system(a, unknown, Some(&right_side), others, &options)).unwrap();
}

fn agree_over(field: &Field, seeds: u64, size: usize) {
    for_seeds(seeds, |source| {
        let ring = source.ring(field);
        let a = source.matrix(&ring, size);
        all_forms_agree(source, &a);
    });
}

#[test]
fn over_the_rationals() {
    agree_over(&Field::default(), 130, 3);
}

#[test]
fn with_one_parameter() {
    agree_over(&Field::new("t", &["a"]).unwrap(), 39, 2);
}

#[test]
fn with_several_parameters() {
    agree_over(&Field::new("t", &["a", "b", "c"]).unwrap(), 13, 2);
}

#[test]
fn with_an_algebraic_number() {
    agree_over(&number_field(&[], &[1, 0, 1]), 26, 2);
    agree_over(&number_field(&[], &[-1, 1, 0, 2]), 13, 2);
}

#[test]
fn with_a_parameter_and_an_algebraic_number() {
    agree_over(&number_field(&["a"], &[-2, 0, 3]), 13, 2);
}

#[test]
fn with_high_degrees_and_long_integers_on_one_and_two_threads() {
    for_seeds(24, |source| {
        let ring = random::rings(&Field::default()).swap_remove(source.seed as usize % 4);
        let (heavy, columns) = ([Heavy::Degree, Heavy::Digits][source.below(2)], 1 + source.below(2));
        let a = source.heavy(&ring, 2, columns, heavy);
        for threads in [1, 2] {
            agree(|options| hermite(&a, &options.transform(true).control(Control::new().threads(threads))))
                .unwrap();
        }
    });
}

#[test]
fn linear_system_agrees_or_refuses_singular_input() {
    for_seeds(39, |source| {
        let (ring, size) = (source.ring(&Field::default()), 1 + source.below(3));
        let a = source.ragged(&ring, size, size, if size < 3 { 2 } else { 1 });
        let expected = hermite(&a, &with(Euclid).transform(true)).unwrap();
        match hermite(&a, &with(LinearSystem).transform(true)) {
            Ok(form) => assert!(form == expected),
            Err(error) => assert!(expected.rank() < size && error.kind() == oreform::ErrorKind::Unsupported),
        }
    });
}

#[test]
fn empty_and_zero_matrices() {
    for ring in random::rings(&Field::default()) {
        for (rows, columns) in [(0, 0), (0, 2), (2, 0), (1, 1), (2, 3)] {
            let a = Matrix::zero(&ring, rows, columns).unwrap();
            let form = agree(|options| hermite(&a, &options.transform(true))).unwrap();
            assert!(form.matrix == a && form.rank() == 0 && form.transform.unwrap().is_identity());
            assert!(agree(|options| hermite(&a, &options)).unwrap().matrix == a);
            assert!(agree(|options| kernel(&a, &options)).unwrap() == Matrix::identity(&ring, rows).unwrap());
            assert!(agree(|options| solve(&a, &a, &options)).unwrap().is_zero());
        }
    }
}

/// The engine's points are cosets of roots of unity, on which functions of t^16 repeat their values.
#[test]
fn functions_of_a_power_of_the_variable() {
    let text =
        "[[0, 0, D, 0, 7^99], [0, 3*t^32*D, 7 + t^16 + (5*t^32 + 4)*D, 0, 0], [3*t^16, 0, 5/t^3, 0, 0],
                 [7*t^16 + (3 + 4*t^16)*D, (6*t^32 + t^16)/(t+1)^2, 0, 1, 0], [0, 1, 2*t^32, 0, 3*t^16*D]]";
    for ring in
        random::rings(&Field::default()).into_iter().filter(|ring| ring.sigma_coefficients().1.is_zero())
    {
        let a = oreform::text::parse_matrix(text, &ring).unwrap();
        agree(|options| hermite(&a, &options)).unwrap();
    }
}

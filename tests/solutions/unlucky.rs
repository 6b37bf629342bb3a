//! Inputs built from the primes that the library draws first. They may cost time, and nothing else.

use oreform::text::{ReadOptions, read_matrix};
use oreform::{
    Field, Integer, Matrix, Options, Ring, RingKind, SingularityKind, desingularize, polynomial_solutions,
    singularities, uncouple_cyclic,
};

use crate::random::number_field;
use crate::support::{function, operator, ring, single};

/// The product of the largest primes below 2^30 that are 1 modulo 2^20.
fn first_primes(count: usize) -> Integer {
    let is_prime = |n: &u64| (3..1 << 15).step_by(2).all(|divisor| !n.is_multiple_of(divisor));
    let primes: Vec<u64> = (256..1024).rev().map(|k| (k << 20) + 1).filter(is_prime).take(count).collect();
    assert_eq!(primes.len(), count);
    primes.into_iter().map(Integer::from).product()
}

fn system(text: &str) -> Matrix {
    read_matrix(text, &ReadOptions::new().system(true)).unwrap().matrix
}

#[test]
fn solutions_that_exist_only_modulo_the_first_primes_are_none() {
    for count in [1, 40, 64] {
        let a = single(&operator(&format!("D - {}", first_primes(count)), &ring(RingKind::Diff, &[])));
        assert_eq!(polynomial_solutions(&a, None, &Options::new()).unwrap().basis.row_count(), 0);
    }
}

#[test]
fn points_that_meet_modulo_the_first_primes_stay_apart() {
    let ring = ring(RingKind::Diff, &["a"]);
    let own = operator(&format!("(t^2 - a)*(t^2 - a - {})*D - 1", first_primes(64)), &ring);
    assert_eq!(singularities(&own, &Options::new()).unwrap().len(), 3);
    let own = operator(&format!("(t^2 - a)*D - 4*t - {}*(t^2 - a)", first_primes(64)), &ring);
    let found = desingularize(&own, false, &Options::new()).unwrap().operator;
    assert!(found.order() == Some(3) && found.leading_coefficient().unwrap().is_constant());
}

#[test]
fn factors_that_are_common_only_modulo_the_first_primes_do_not_cancel() {
    let big = first_primes(64);
    for (field, c) in [(Field::default(), "2"), (number_field(&["a"], &[1, 0, 1]), "a*w")] {
        let ring = Ring::named(RingKind::Diff, &field, "D").unwrap();
        let f = function(&format!("((t + {c})*(t^2 + 3))/((t + {c} + {big})*(t^2 + 3))"), &ring);
        assert_eq!((f.numerator().degree(0), f.denominator().degree(0)), (1, 1));
    }
}

#[test]
fn an_unknown_is_cyclic_even_if_the_first_primes_deny_it() {
    let big = first_primes(8);
    let found =
        uncouple_cyclic(&system(&format!("[[0, {big}], [{big}, 0]]")), None, false, &Options::new()).unwrap();
    assert!(found.vectors[(0, 0)].is_one() && found.vectors[(0, 1)].is_zero());
    // No single unknown serves here, and their sum does.
    let found =
        uncouple_cyclic(&system(&format!("[[0, 0], [0, {big}]]")), None, false, &Options::new()).unwrap();
    assert!(found.vectors.entries().iter().all(|entry| entry.is_one()));
}

#[test]
fn a_high_exponent_is_removed() {
    let own = operator("(t - 2)*D - 5*t^5", &ring(RingKind::Diff, &[]));
    let found = desingularize(&own, false, &Options::new()).unwrap().operator;
    assert!(found.order() == Some(161) && found.leading_coefficient().unwrap().is_constant());
    assert!(found.right_div_rem(&own).unwrap().1.is_zero());
}

#[test]
fn a_point_with_parameters_and_a_root_is_apparent() {
    let ring = Ring::named(RingKind::Diff, &number_field(&["a", "b"], &[1, 0, 1]), "D").unwrap();
    let (p, slope) = ("((a*b + w)*t^3 + w*a*t + b)", "(3*(a*b + w)*t^2 + w*a)");
    // With the new variable ∫p, the first has no singular point at the roots of p.
    for (rest, kind) in [
        (format!("{p}*b/(t^2 + a)"), SingularityKind::Apparent),
        (format!("1/{p}"), SingularityKind::Regular),
    ] {
        let own = operator(&format!("D^2 - {slope}/{p}*D - {rest}"), &ring);
        let points = singularities(&own, &Options::new()).unwrap();
        let cubic =
            points.iter().find(|point| point.factor.as_ref().is_some_and(|f| f.numerator().degree(0) == 3));
        assert_eq!(cubic.unwrap().kind, kind);
    }
}

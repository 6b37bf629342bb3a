use std::borrow::Cow;

use super::circuit::Circuit;
use super::grid::{Batch, Grid};
use super::quotient::by_values;
use super::size::Size;
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Lanes};

/// Shapes with one axis and with two, and coefficients for one batch of primes and for several.
fn pairs() -> impl Iterator<Item = [Polynomial; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    let small: [&[u32]; 5] = [&[1], &[40], &[700], &[9, 0], &[0, 9, 4]];
    let large: [(&[u32], usize); 2] = [(&[80, 60], 100), (&[6, 5, 0, 7, 5], 0)];
    small.into_iter().flat_map(|shape| [0, 60, 400].map(|bits| (shape, bits))).chain(large).map(
        move |(shape, bits)| {
            [(); 2].map(|()| {
                let exponents = (0..60).flat_map(|_| shape).map(|&degree| random.u32(..=degree)).collect();
                let coefficients = (0..60).map(|_| (Integer::from(random.i8(..)) << bits) + 1).collect();
                Polynomial::from_terms(shape.len(), exponents, coefficients)
            })
        },
    )
}

#[test]
fn values_give_what_exact_arithmetic_gives() {
    for [a, b] in pairs() {
        let mut circuit = Circuit::new(a.variable_count());
        let number = Polynomial::constant(a.variable_count(), -7);
        let [x, y, c] = [&a, &b, &number].map(|input| circuit.input(Cow::Borrowed(input)));
        let scaled = circuit.product(c, x);
        let outputs = [circuit.sum(vec![[scaled, y], [y, y]]), scaled, y, scaled];
        let expected = [&(&(&number * &a) + &b) * &b, &number * &a, b.clone(), &number * &a];
        assert_eq!(circuit.modulo_primes(&outputs, f64::INFINITY).unwrap(), expected);
        assert_eq!(circuit.gate_by_gate(&outputs), expected);
    }
}

#[test]
fn values_give_quotients_and_never_a_false_one() {
    for [a, b] in pairs() {
        let (whole, one) = (&a * &b, Polynomial::constant(a.variable_count(), 1));
        assert_eq!(by_values(&whole, &b, f64::INFINITY), Some(Some(a)));
        assert_eq!(by_values(&(&whole + &one), &b, f64::INFINITY), Some(None));
        // This divides modulo every prime.
        assert_eq!(by_values(&whole, &b.scale(&1009.into()), f64::INFINITY), None);
    }
}

#[test]
fn a_quotient_may_be_far_larger_than_the_dividend() {
    let binomial = |power: u32| &Polynomial::monomial(1, 0, power) - &Polynomial::constant(1, 1);
    let (dividend, divisor) = (binomial(4).pow(90), binomial(1).pow(90));
    assert_eq!(super::exact_quotient(&dividend, &divisor), dividend.divide_exactly(&divisor));
    assert_ne!(by_values(&dividend, &divisor, f64::INFINITY), Some(None));
}

#[test]
fn a_divisor_that_vanishes_on_the_grid_is_still_divided_by_values() {
    let quotient = Polynomial::from_terms(1, vec![3, 1, 0], [5, -7, 2].map(Integer::from).to_vec());
    let t = Polynomial::monomial(1, 0, 1);
    let grid = Grid::new(&Size::of(&quotient)).unwrap();
    let first_point =
        |_, batch: Batch| batch.moduli().mul(batch.evaluate(&t, &[1])[0], Lanes([1; LANES])).0[0];
    let divisor = &t - &Polynomial::constant(1, grid.map_batches(0.0, first_point)[0]);
    assert_eq!(by_values(&(&quotient * &divisor), &divisor, f64::INFINITY), Some(Some(quotient)));
}

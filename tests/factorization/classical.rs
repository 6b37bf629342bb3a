use std::sync::Arc;

use oreform::questions::{Request, find};
use oreform::text::{Format, ReadOptions};
use oreform::{ErrorKind, Integer, Options, Ring, RingKind, factor, symmetric_power};
use serde_json::json;

use crate::random::number_field;
use crate::support::{multiple, operator, orders, product, ring};

fn orders_in(kind: RingKind, text: &str) -> Vec<usize> {
    orders(&operator(text, &ring(kind, &["a", "b"])))
}

#[test]
fn special_functions_are_irreducible() {
    for (text, order) in [
        ("D^2 - t", 2),
        ("t^2*D^2 + t*D + t^2 - a^2", 2),
        ("D^4 - t*(D + 1/5)*(D + 2/5)*(D + 3/5)*(D + 4/5)", 4),
    ] {
        assert_eq!(orders_in(RingKind::Diff, text), [order]);
    }
    assert_eq!(
        orders_in(RingKind::Shift, "(t + 2)^3*D^2 - (2*t + 3)*(17*t^2 + 51*t + 39)*D + (t + 1)^3"),
        [2]
    );
}

/// Such an operator is reducible if and only if an upper and a lower parameter differ by an integer.
#[test]
fn generalised_hypergeometric_operators_follow_beukers_and_heckman() {
    let with_last =
        |last: &str| format!("D^4*(D - 1/3) - t*(D + 1/5)*(D + 2/5)*(D + a)*(D + b)*(D + {last})");
    assert_eq!(orders_in(RingKind::Euler, &with_last("1/2")), [5]);
    assert_eq!(orders_in(RingKind::Euler, &with_last("8/3")), [1, 4]);
    assert_eq!(orders_in(RingKind::Euler, &with_last("-7/3")), [1, 4]);
    assert_eq!(orders_in(RingKind::Euler, "D^7 - t*(D + 1/2)^7"), [7]);
}

#[test]
fn symmetric_powers_of_airys_operator_are_irreducible() {
    let airy = operator("D^2 - t", &ring(RingKind::Diff, &[]));
    for exponent in [2, 3, 4, 7] {
        assert_eq!(
            orders(&symmetric_power(&airy, exponent, &Options::new()).unwrap()),
            [exponent as usize + 1]
        );
    }
}

#[test]
fn conjugate_factors_need_their_field() {
    let field = number_field(&[], &[-2, 0, 1]);
    for (kind, text) in [
        (RingKind::Diff, "D - w"),
        (RingKind::Diff, "D^2 - t - w"),
        (RingKind::Diff, "t*(1 - t)*D^2 + (1 - 2*t)*D - w"),
        (RingKind::Shift, "D^2 - w*t*D - 1"),
    ] {
        let larger = Ring::named(kind, &field, "D").unwrap();
        let parts = [text, &text.replace('w', "(-w)")].map(|text| operator(text, &larger));
        let (whole, order) = (multiple(&parts), parts[0].order().unwrap());
        assert_eq!(orders(&whole), [order, order]);
        assert_eq!(orders(&operator(&whole.to_string(), &ring(kind, &[]))), [2 * order]);
    }
}

#[test]
fn constant_coefficients_factor_as_polynomials() {
    for kind in [RingKind::Diff, RingKind::Shift] {
        assert_eq!(orders_in(kind, "(D^4 + 1)*(D^2 - a)^2*(D - b)*D"), [1, 1, 2, 2, 4]);
    }
}

#[test]
fn factors_modulo_the_first_primes_are_no_factors() {
    let is_prime = |n: &u64| (2..*n).take_while(|d| d * d <= *n).all(|d| !n.is_multiple_of(d));
    let large = (256..1024).rev().map(|k| (k << 20) + 1).filter(is_prime).take(4);
    let big: Integer = (2..200).filter(is_prime).chain(large).map(Integer::from).product();
    let ring = ring(RingKind::Diff, &[]);
    let gauss = operator("t*(1 - t)*D^2 + (1 - 2*t)*D - 1/4", &ring);
    let square = product(&[gauss.clone(), gauss]);
    assert_eq!(orders(&(&square + &operator(&format!("{big}/t"), &ring))), [4]);
}

#[test]
fn refusals_and_units() {
    let (diff, options) = (ring(RingKind::Diff, &[]), Options::new());
    assert_eq!(factor(&operator("t + 1", &diff), &options).unwrap().factors, []);
    assert_eq!(factor(&diff.zero(), &options).unwrap_err().kind(), ErrorKind::InvalidInput);
    let commutative = operator("D^2 - t^2", &ring(RingKind::Commutative, &[]));
    assert_eq!(factor(&commutative, &options).unwrap_err().kind(), ErrorKind::Unsupported);
}

fn ask(text: &str) -> (serde_json::Value, Vec<String>) {
    let mut request = Request::new(find("factor").unwrap());
    request.add_text("a", "a", Arc::new(text.as_bytes().to_vec())).unwrap();
    let answer =
        request.question().ask(&request.read(&ReadOptions::new(), &Options::new()).unwrap()).unwrap();
    let mut out = Vec::new();
    answer.write(&mut out, Format::Json).unwrap();
    (serde_json::from_slice(&out).unwrap(), answer.remarks)
}

#[test]
fn the_keys_of_the_answer() {
    let (found, remarks) = ask("(D^2 - t)*(t*D - 1)");
    assert_eq!(
        (&found["factors"], &found["irreducible"]),
        (&json!(["D^2 - t", "t*D - 1"]), &json!([true, true]))
    );
    assert!(remarks.is_empty());
}

/// Hermite's polynomial of this degree is a solution, and far too large to find.
#[test]
fn a_search_that_is_given_up_says_so() {
    let (found, remarks) = ask("D^2 - t*D + 1000000000000");
    assert_eq!(
        (&found["factors"], &found["irreducible"]),
        (&json!(["D^2 - t*D + 1000000000000"]), &json!([false]))
    );
    assert!(remarks[0].contains("given up"));
}

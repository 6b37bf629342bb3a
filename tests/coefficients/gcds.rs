//! Lowest terms, against planted factors.

use oreform::{ErrorKind, Field, Integer, Operator, Polynomial, RationalFunction, Ring, RingKind};

use crate::random::{for_seeds, number_field};
use crate::{function, promptly};

/// The parts of `numerator/denominator` in lowest terms.
fn cancelled(field: &Field, numerator: &str, denominator: &str) -> oreform::Result<[Polynomial; 2]> {
    let [a, b] = [numerator, denominator].map(|text| function(field, text).numerator().clone());
    let f = promptly(|| RationalFunction::new(field, a, b))??;
    Ok([f.numerator().clone(), f.denominator().clone()])
}

fn assert_cancels(field: &Field, common: &str, numerator: &str, denominator: &str) {
    let [a, b] = [numerator, denominator].map(|own| format!("({common})*({own})"));
    let expected = [numerator, denominator].map(|text| function(field, text).numerator().clone());
    assert!(cancelled(field, &a, &b).unwrap() == expected, "{common} in {numerator} over {denominator}");
}

#[test]
fn a_huge_common_power_takes_no_table() {
    let field = Field::new("t", &["a", "q"]).unwrap();
    let power = field.generator("q").unwrap().pow(2_000_000_000);
    let common = &power * &function(&field, "(t + a + q + 1)^3");
    let [a, b] = ["(t + 2*a + 3*q + a*q + 5)^4", "(t - a + 7*q + 2)^4"].map(|text| function(&field, text));
    let found = promptly(|| (&common * &a).checked_div(&(&common * &b))).unwrap();
    assert!(found == a.checked_div(&b));
}

#[test]
fn products_of_irreducible_factors_cancel_by_their_exponents() {
    let field = Field::new("t", &["e", "y", "z"]).unwrap();
    let pool = [
        "3",
        "t",
        "z",
        "2*e - 1",
        "y - z",
        "t + 1",
        "t^2 - 2*t*z + t + z^2 - z",
        "t*y + 100000000000000000039*e",
        "(t + e + y + z + 1)^3 + t",
    ];
    let pool = pool.map(|text| function(&field, text).numerator().clone());
    for_seeds(40, |source| {
        // A field of its own has met no factors yet.
        let field =
            if source.below(2) == 0 { field.clone() } else { Field::new("t", &["e", "y", "z"]).unwrap() };
        let is_close = source.below(2) == 0;
        let exponents = [(); 9].map(|()| {
            let own = source.below(4).saturating_sub(1) as u32;
            [
                own,
                if is_close && source.below(4) > 0 { own } else { source.below(4).saturating_sub(1) as u32 },
            ]
        });
        let product = |exponent: fn([u32; 2]) -> u32| {
            pool.iter()
                .zip(exponents)
                .fold(Polynomial::constant(4, 1), |all, (f, own)| &all * &f.pow(exponent(own)))
        };
        let f = RationalFunction::new(&field, -&product(|[a, _]| a), -&product(|[_, b]| b)).unwrap();
        assert!(*f.numerator() == product(|[a, b]| a.saturating_sub(b)));
        assert!(*f.denominator() == product(|[a, b]| b.saturating_sub(a)));
    });
}

#[test]
fn large_polynomials_cancel_whichever_part_is_small() {
    let field = Field::new("t", &["e", "y"]).unwrap();
    let large = |k: u32| format!("(t + {k}*e + y + 1)^14 + t");
    assert_cancels(&field, "(t + y)^7*(2*e - 1)^5*(y - 1)^3", &large(2), &large(3));
    assert_cancels(&field, &large(2), "(t + y)^7*(e + 1)", "(t - y)^4*(y - 1)^3");
    assert_cancels(&field, &large(2), &large(3), &large(4));
    assert_cancels(&Field::default(), "(t + 3)^300 + t", "(t + 5)^200 + 1", "(t - 7)^250 + 2");
}

#[test]
fn high_degrees_in_a_parameter_cancel() {
    for field in [Field::new("t", &["q"]).unwrap(), number_field(&["q"], &[1, 0, 1])] {
        assert_cancels(&field, "t + q^40000", "t + 1", "t + 2");
        assert_cancels(&field, "t^20000 + q^20000", "t + q", "t + 2");
        assert_cancels(&field, "t + q", "t + q^40000", "t^2 + q^39999 + 1");
        assert_cancels(&field, "t + q^20000", "t + q^19999 + 1", "t + q^20001 + 2");
    }
    let field = number_field(&["q"], &[1, 0, 1]);
    let expected = ["t + w*q^20000", "1"].map(|text| function(&field, text).numerator().clone());
    assert!(cancelled(&field, "t^2 + q^40000", "t - w*q^20000").unwrap() == expected);
}

#[test]
fn high_degrees_everywhere_are_refused() {
    let [a, b] = [2, 3].map(|k| format!("(t^5000 + q^5000 + 1)*(t^5000 + {k}*q^5000 + 1)"));
    let error = cancelled(&Field::new("t", &["q"]).unwrap(), &a, &b).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SizeLimit, "{error}");
}

#[test]
fn long_runs_of_unlucky_primes_are_passed() {
    // The first several hundred primes that the library draws are among these.
    let candidates = (1u64 << 11..1 << 13).map(|k| (k << 17) + 1);
    let primes = candidates.filter(|&n| (3..1 << 15).step_by(2).all(|divisor| n % divisor != 0));
    let product = primes.fold(Integer::ONE, |all, p| all * p);
    for field in [Field::default(), Field::new("t", &["q"]).unwrap()] {
        assert_cancels(&field, "t + 2", "t + 1", &format!("t + 1 + {product}"));
        assert_cancels(&field, &format!("{product}*t + 1"), "t + 1", "t + 2");
    }
}

#[test]
fn the_primitive_multiple_has_coprime_coefficients() {
    let field = Field::new("t", &["e", "y"]).unwrap();
    let ring = Ring::named(RingKind::Diff, &field, "D").unwrap();
    // No denominator of the monic form is a multiple of the others.
    let texts = ["6*t*(t + y)^3*(e + 5)", "0", "-10*(e - 1)^2*(t*y + 2)", "15*y*(t - e)^4"];
    let lead = "30*t^2*y*(t + y)^3*(e - 1)^2*(t - e)^4*((t + e + y)^9 + 1)";
    let coefficients = texts.iter().chain([&lead]).map(|text| function(&field, text)).collect();
    let operator = Operator::new(&ring, coefficients).unwrap();
    assert!(operator.monic().primitive() == operator);
}

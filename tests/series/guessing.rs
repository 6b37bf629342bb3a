//! Planted equations are guessed back, and random data give none.

use oreform::text::parse_operator;
use oreform::{
    ErrorKind, Field, Guess, GuessOptions, Operator, Options, Point, RationalFunction, Result, Ring,
    RingKind, guess, lclm, series_solutions,
};

use crate::random::for_seeds;
use crate::support::{APERY, at, constants, over, read, ring, sequence, single, some_field, unhindered};

fn guessed(terms: &[RationalFunction], kind: RingKind, bounds: GuessOptions) -> Result<Guess> {
    guess(terms, &ring(kind, terms[0].field()), &bounds, &Options::new())
}

fn integers(values: impl IntoIterator<Item = i64>) -> Vec<RationalFunction> {
    let field = Field::default();
    values.into_iter().map(|value| field.integer(value)).collect()
}

fn recurrence_of(values: impl IntoIterator<Item = i64>) -> String {
    guessed(&integers(values), RingKind::Shift, GuessOptions::new()).unwrap().operator.to_string()
}

#[test]
fn planted_recurrences_come_back() {
    for_seeds(30, |source| {
        let field = some_field(source);
        let most = if field.parameter_names().is_empty() { 4 } else { 2 };
        let q = field.generator("a").unwrap_or_else(|| field.integer(2));
        let ring = match source.seed % 4 {
            0 => Ring::qshift(&q, "D").unwrap(),
            _ => ring(RingKind::Shift, &field),
        };
        let (order, degree) = (1 + source.below(most), source.below(most));
        let planted = unhindered(source, &ring, order, degree);
        let initial: Vec<_> = (0..order).map(|_| field.integer(source.integer(1 << 20))).collect();
        let (start, count) = (source.below(3), (order + 1) * (degree + 1) + order + 1 + source.below(4));
        let terms = sequence(&single(&planted), &initial, start + count);
        let found =
            guess(&terms[start..], &ring, &GuessOptions::new().start(start as i64), &Options::new()).unwrap();
        assert_eq!(found.operator, planted.primitive());
        assert!(found.surplus >= count - order + 1 - (order + 1) * (degree + 1));
    });
}

#[test]
fn planted_differential_equations_come_back() {
    for_seeds(20, |source| {
        let field = some_field(source);
        let most = if field.parameter_names().is_empty() { 3 } else { 2 };
        let (order, degree) = (1 + source.below(most), 1 + source.below(most));
        let planted = single(&unhindered(source, &ring(RingKind::Diff, &field), order, degree));
        let count = (order + 1) * (degree + 1) + order + 2;
        let basis = series_solutions(&planted, &Point::At(field.zero()), count, &Options::new()).unwrap();
        let mut terms = vec![field.zero(); count];
        for (exponent, own) in basis.solutions.iter().enumerate() {
            let weight = field.integer(1 + source.below(1000));
            let pairs = terms[exponent..].iter_mut().zip(&own.coefficients[0][0]);
            pairs.for_each(|(sum, c)| *sum = &*sum + &(&weight * c));
        }
        let ring = ring([RingKind::Diff, RingKind::Euler][source.below(2)], &field);
        let expected = oreform::convert(&planted, &ring, &Options::new()).unwrap()[(0, 0)].primitive();
        assert_eq!(guessed(&terms, ring.kind(), GuessOptions::new()).unwrap().operator, expected);
    });
}

#[test]
fn planted_algebraic_equations_come_back() {
    for_seeds(8, |source| {
        let field = if source.seed % 4 == 0 { Field::new("t", &["a"]).unwrap() } else { Field::default() };
        let (ring, order) = (ring(RingKind::Commutative, &field), 2 + source.seed as usize % 3);
        // y = t·P(y), whose terms are those of P(y)ⁿ/n at yⁿ⁻¹, by Lagrange's inversion.
        let right = unhindered(source, &ring, order, 0);
        let term = |n: usize| over(&right.pow(n as u32).coefficient(n - 1), &field.integer(n));
        let terms: Vec<_> = (1..2 * order + 6).map(term).collect();
        let expected = (&ring.generator() - &(&ring.scalar(field.variable()) * &right)).primitive();
        assert_eq!(guessed(&terms, ring.kind(), GuessOptions::new().start(1)).unwrap().operator, expected);
    });
}

#[test]
fn the_least_order_is_found_where_only_multiples_fit() {
    for_seeds(4, |source| {
        let (field, options) = (Field::default(), Options::new());
        let ring = ring(RingKind::Shift, &field);
        let parts: Vec<Operator> = (0..4).map(|_| unhindered(source, &ring, 2, 2)).collect();
        let least = lclm(&parts, &options).unwrap().primitive();
        let unknowns: usize = least.coefficients().iter().map(|c| c.numerator().term_count()).sum();
        let mut terms = vec![field.zero(); unknowns * 7 / 8];
        for part in &parts {
            let own = sequence(&single(part), &constants("1,17", &field), terms.len());
            terms.iter_mut().zip(own).for_each(|(sum, term)| *sum = &*sum + &term);
        }
        assert_eq!(guessed(&terms, ring.kind(), GuessOptions::new()).unwrap().operator, least);
        let bounded = guessed(&terms, ring.kind(), GuessOptions::new().order(8));
        assert_eq!(bounded.unwrap_err().kind(), ErrorKind::NoSolution);
    });
}

#[test]
fn a_lower_order_of_far_higher_degree_is_found_by_going_on() {
    // The solution is a polynomial of degree 30, which 16 terms are too few to show.
    let a = read("(n + 2)*Sn^2 - 61*Sn - n - 1");
    let terms = sequence(&a, &constants("1,61", a.ring().field()), 16);
    let found = guess(&terms, a.ring(), &GuessOptions::new(), &Options::new()).unwrap();
    assert_eq!((found.operator.order(), found.operator.coefficient(1).numerator().degree(0)), (Some(1), 30));
    assert!(a[(0, 0)].right_div_rem(&found.operator).unwrap().1.is_zero());
    // With a bound on the degree, the order is the least within it.
    let bounded = guess(&terms, a.ring(), &GuessOptions::new().degree(5), &Options::new()).unwrap();
    assert_eq!(bounded.operator, a[(0, 0)]);
}

#[test]
fn random_data_give_none() {
    for_seeds(24, |source| {
        let (length, kind) = (40 + source.below(60), source.seed % 6);
        let term = |n: usize| match kind {
            0 => source.integer(1 << 40),
            1 => source.integer(9),
            2 => source.below(2) as i64,
            3 => 1 + source.below(2) as i64,
            _ => source.integer(1 << 20) * i64::from(n.is_multiple_of(kind as usize - 2)),
        };
        let terms = integers((0..length).map(term));
        for kind in [RingKind::Shift, RingKind::Diff, RingKind::Commutative] {
            assert_eq!(guessed(&terms, kind, GuessOptions::new()).unwrap_err().kind(), ErrorKind::NoSolution);
        }
    });
}

#[test]
fn every_term_counts() {
    let a = read(APERY);
    let terms = sequence(&a, &constants("1,5", a.ring().field()), 200);
    let catalan = sequence(&read("(n + 2)*Sn - 4*n - 2"), &terms[..1], 60);
    for (terms, kind) in
        [(&terms, RingKind::Shift), (&terms, RingKind::Diff), (&catalan, RingKind::Commutative)]
    {
        assert!(guessed(terms, kind, GuessOptions::new()).is_ok());
        for change in [terms[0].clone(), unseen(terms[0].field())] {
            let (mut wrong, last) = (terms.clone(), terms.len() - 1);
            wrong[last] = &wrong[last] + &change;
            let message = guessed(&wrong, kind, GuessOptions::new()).unwrap_err().message().to_string();
            assert!(message.contains("excluded") && message.ends_with(&format!("index {last}")), "{message}");
        }
    }
}

/// The product of the first primes that are drawn, so that only the exact check can see it.
fn unseen(field: &Field) -> RationalFunction {
    let is_prime = |p: &u64| (2..=p.isqrt()).all(|divisor| !p.is_multiple_of(divisor));
    let primes = (1..1024u64).rev().map(|k| (k << 20) + 1).filter(is_prime);
    primes.take(8).fold(field.one(), |product, p| &product * &field.integer(p))
}

#[test]
fn zeros_exceptions_and_periods() {
    assert_eq!(recurrence_of([0; 5]), "1");
    assert_eq!(recurrence_of([1, 4, 6, 4, 1, 0, 0, 0, 0, 0, 0]), "(t + 1)*D + t - 4");
    assert_eq!(recurrence_of([1, 0, 2, 0, 6, 0, 20, 0, 70, 0, 252, 0, 924, 0]), "(t + 2)*D^2 - 4*t - 4");
    // The steps of ⌊n/20⌋ are no exceptions to a recurrence of order 1.
    assert!(recurrence_of((0..100).map(|n| n / 20)).starts_with("t*D^20 - D^19 - D^18"));
    assert_eq!(recurrence_of((0..30).map(|n| [3, 1, 4, 1, 5][n % 5])), "D^5 - 1");
    let late = guessed(&integers([7, 1, 2, 4, 8, 16, 32, 64]), RingKind::Shift, GuessOptions::new()).unwrap();
    assert_eq!((late.operator.to_string(), late.exceptions), ("t*D - 2*t".to_string(), vec![0]));
    let polynomial =
        guessed(&integers([1, 1, 0, 0, 0, 0, 0, 0]), RingKind::Diff, GuessOptions::new()).unwrap();
    assert_eq!(polynomial.operator.to_string(), "(t + 1)*D - 1");
}

#[test]
fn what_fits_is_never_excluded() {
    let message = |terms: &str| {
        let error = guessed(&constants(terms, &Field::default()), RingKind::Shift, GuessOptions::new());
        error.unwrap_err().message().to_string()
    };
    // D² − 1 and (n + 3)·D³ − 3 fit.
    for (terms, fit) in [("1,0,1,0,1,0", "(2, 0)"), ("1,0,0,1,0,0,1/2,0,0,1/6,0,0", "(3, 1)")] {
        let message = message(terms);
        let (excluded, rest) = message.split_once("; ").unwrap();
        assert!(!excluded.contains(fit) && rest.starts_with(&format!("one of {fit} fits")), "{message}");
    }
}

#[test]
fn an_algebraic_series_cannot_start_far_out() {
    let late =
        guessed(&integers([1, 1, 2, 5, 14, 42]), RingKind::Commutative, GuessOptions::new().start(100_000));
    assert!(late.unwrap_err().message().contains("after 100000 zeros"));
}

#[test]
fn a_first_index_moves_the_equation() {
    let (field, terms) =
        (Field::default(), integers([1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362_880, 3_628_800]));
    let moved = guessed(&terms, RingKind::Shift, GuessOptions::new().start(-3)).unwrap().operator;
    assert_eq!(at(&moved.coefficient(0), &field.integer(-3)), field.integer(-1));
    // 1/(t²·(1 − t)).
    let laurent =
        guessed(&integers([1; 12]), RingKind::Diff, GuessOptions::new().start(-2)).unwrap().operator;
    assert_eq!(laurent, parse_operator("(t^2 - t)*D + 3*t - 2", laurent.ring()).unwrap());
}

mod published {

    use oreform::text::{ReadOptions, read_operator, read_terms};

    use super::*;

    #[test]
    fn the_green_function_of_the_six_dimensional_lattice() {
        let (Some(operator), Some(terms)) =
            (crate::real::file("fcc6.txt"), crate::real::file("fcc6_terms.txt"))
        else {
            return;
        };
        let operator = read_operator(operator, &ReadOptions::new()).unwrap();
        let terms = read_terms(terms, &ReadOptions::new().in_ring(operator.ring())).unwrap().matrix;
        let terms: Vec<_> = terms.entries().iter().map(|term| term.coefficient(0)).collect();
        let found = guess(&terms, operator.ring(), &GuessOptions::new(), &Options::new()).unwrap();
        assert_eq!(found.operator, operator.primitive());
        let recurrence = single(&oreform::to_recurrence(&operator, &Options::new()).unwrap());
        assert_eq!(sequence(&recurrence, &terms[..50], terms.len()), terms);
    }
}

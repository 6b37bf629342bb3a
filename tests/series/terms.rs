//! Terms are put back into their recurrences, and far terms are compared with closed forms.

use std::time::Duration;

use oreform::{
    Control, ErrorKind, Field, Integer, Matrix, Options, RationalFunction, Ring, RingKind, convert,
    last_term, terms,
};

use crate::random::for_seeds;
use crate::support::{APERY, at, constants, over, read, ring, sequence, single, some_field, unhindered};

fn last(a: &Matrix, right_side: Option<&Matrix>, initial: &str, count: usize) -> RationalFunction {
    let initial = constants(initial, a.ring().field());
    last_term(a, right_side, &initial, 0, count, &Options::new()).unwrap().values.remove(0).remove(0)
}

#[test]
fn terms_satisfy_their_recurrence() {
    for_seeds(60, |source| {
        let field = some_field(source);
        let q = field
            .generator("a")
            .unwrap_or_else(|| over(&field.integer(3), &field.integer(1 + source.below(2))));
        let is_q = source.seed % 3 == 0;
        let ring = if is_q { Ring::qshift(&q, "D").unwrap() } else { ring(RingKind::Shift, &field) };
        source.fractions = 0;
        let size = 1 + source.below(2);
        let order = if size == 1 { source.below(4) } else { 1 };
        // The leading matrix is triangular, and regular at every index.
        let entry = |place: usize| match place % (size + 1) {
            0 => unhindered(source, &ring, order, 1),
            1 => source.operator(&ring, 0, 0),
            _ => source.operator(&ring, 1, 0),
        };
        let a = Matrix::new(&ring, size, size, (0..size * size).map(entry).collect()).unwrap();
        let known = |_| ring.scalar(over(&source.polynomial(&field, 1), &(&field.variable() + &field.one())));
        let b = Matrix::new(&ring, size, 1, (0..size).map(known).collect()).unwrap();
        let initial: Vec<_> =
            (0..order * size).map(|_| over(&source.polynomial(&field, 0), &field.integer(6))).collect();
        let (start, count) = (source.below(3), if field.names().len() > 1 { 7 } else { 40 });

        let found = terms(&a, Some(&b), &initial, start as i64, count, &Options::new()).unwrap();
        assert_eq!((found.values.len(), found.needed, &found.broken), (count, None, &vec![]));
        assert_eq!(found.values[..order].concat(), initial);
        for (n, window) in (start..).zip(found.values.windows(order + 1)) {
            let point = if is_q { q.pow(n as u32) } else { field.integer(n) };
            for (i, row) in a.rows().enumerate() {
                let mut sum = field.zero();
                for (unknown, entry) in row.iter().enumerate() {
                    let pairs = entry.coefficients().iter().zip(window);
                    pairs.for_each(|(c, term)| sum = &sum + &(&at(c, &point) * &term[unknown]));
                }
                assert_eq!(sum, at(&b[(i, 0)].coefficient(0), &point));
            }
        }
        let far = last_term(&a, Some(&b), &initial, start as i64, count, &Options::new()).unwrap();
        assert_eq!(far.values, found.values[count - 1..]);
    });
}

#[test]
fn far_terms_equal_those_reached_step_by_step() {
    for_seeds(6, |source| {
        let (field, order) = (Field::default(), 1 + source.seed as usize % 2);
        let ring = ring(RingKind::Shift, &field);
        source.fractions = 0;
        // Monic recurrences keep their terms whole, so that they take the longest leaps.
        let lead = if source.seed % 3 == 0 { unhindered(source, &ring, 0, 1) } else { ring.one() };
        let operator =
            &(&lead * &ring.generator().pow(order as u32)) - &unhindered(source, &ring, order - 1, 5);
        let (a, b) = (single(&operator), single(&source.operator(&ring, 0, 1)));
        let (initial, count) = (vec![field.integer(-3); order], 900 + source.below(200));
        let all = terms(&a, Some(&b), &initial, 0, count, &Options::new()).unwrap();
        let far = last_term(&a, Some(&b), &initial, 0, count, &Options::new()).unwrap();
        assert_eq!(far.values, all.values[count - 1..]);
    });
}

#[test]
fn far_terms_have_their_closed_forms() {
    let (apery, n) = (read(APERY), 6000u64);
    let (mut root, mut sum) = (Integer::ONE, Integer::ONE);
    for k in 0..n {
        root = root * ((n - k) * (n + k + 1)) / ((k + 1) * (k + 1));
        sum += &root * &root;
    }
    assert_eq!(last(&apery, None, "1,5", n as usize + 1), apery.ring().field().integer(sum));

    // Cassini's identity.
    let fibonacci = read("Sn^2 - Sn - 1");
    let [a, b, c] = [100_000, 100_001, 100_002].map(|count| last(&fibonacci, None, "0,1", count));
    assert_eq!((&a + &b, &(&a * &c) - &(&b * &b)), (c, a.field().one()));
    assert_eq!(last(&read("Sn^2 + 1"), None, "2,3", 1_000_000_000_003), a.field().integer(-2));

    let legendre = read("(n + 2)*Sn^2 - (2*n + 3)*x*Sn + n + 1");
    let (field, value) = (legendre.ring().field(), last(&legendre, None, "1,x", 201));
    assert_eq!(value.substitute("x", &field.integer(-1)).unwrap(), field.one());
    assert_eq!(value.numerator().degree(1), 200);
}

#[test]
fn differences_are_shifts() {
    let a = read(APERY);
    let delta = Ring::named(RingKind::Delta, a.ring().field(), "Sn").unwrap();
    let initial = constants("1,5", a.ring().field());
    let expected = constants("1,5,73,1445,33001", a.ring().field());
    assert_eq!(sequence(&convert(&a, &delta, &Options::new()).unwrap(), &initial, 5), expected);
}

#[test]
fn a_vanishing_leading_coefficient_asks_for_one_more_value() {
    let (a, options) = (read("(n - 2)*Sn - (n - 2)*(n + 3)"), Options::new());
    let list = |text: &str| constants(text, a.ring().field());
    let found = terms(&a, None, &list("1"), 0, 6, &options).unwrap();
    assert_eq!((found.values.concat(), found.needed), (list("1,3,12"), Some(3)));
    let found = terms(&a, None, &list("1,3,12,-1"), 0, 6, &options).unwrap();
    assert_eq!((found.values.concat(), found.needed, found.broken), (list("1,3,12,-1,-6,-42"), None, vec![]));
    assert_eq!(terms(&a, None, &list("1,4,16"), 0, 3, &options).unwrap().broken, [0]);

    // The index is found inside a leap as well.
    let far = last_term(&read("(n - 5000)*Sn - (n - 5000)*(n^3 + 2)"), None, &list("1"), 0, 9000, &options)
        .unwrap();
    assert_eq!((far.values, far.needed), (vec![], Some(5001)));
    // A system stops where its leading matrix is singular.
    let system = read("[[n*Sn - 1, 2*Sn], [2*Sn, Sn - 1]]");
    assert_eq!(terms(&system, None, &list("1,1"), 0, 9, &options).unwrap().needed, Some(5));
}

#[test]
fn what_cannot_fit_is_refused_at_once() {
    let control = Control::new().memory_limit(1 << 30).time_limit(Duration::from_secs(60));
    let (a, options) = (read(APERY), Options::new().control(control));
    let initial = constants("1,5", a.ring().field());
    for count in [500_000, 1 << 40] {
        assert_eq!(terms(&a, None, &initial, 0, count, &options).unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    assert_eq!(
        last_term(&a, None, &initial, 0, 1 << 40, &options).unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
    assert_eq!(
        last_term(&a, None, &initial, 0, usize::MAX, &options).unwrap_err().kind(),
        ErrorKind::SizeLimit
    );

    let hurried = Options::new().control(Control::new().time_limit(Duration::from_millis(50)));
    let slow = last_term(&read("(n + 2)*Sn - n - 1"), None, &initial[..1], 0, 1 << 40, &hurried);
    assert_eq!(slow.unwrap_err().kind(), ErrorKind::TimeLimit);
}

#[test]
fn other_questions_are_refused() {
    let kind = |text: &str, initial: &str| {
        let a = read(text);
        terms(&a, None, &constants(initial, a.ring().field()), 0, 5, &Options::new()).unwrap_err().kind()
    };
    assert_eq!(kind("Dx - 1", "1"), ErrorKind::Unsupported);
    assert_eq!(kind("[[Sn, Sn], [Sn - 1, Sn]]", "1,1"), ErrorKind::Unsupported);
    assert_eq!(kind("[[Sn, 1]]", "1,1"), ErrorKind::Mismatch);
    assert_eq!(kind(APERY, "1"), ErrorKind::InvalidInput);
    assert_eq!(kind(APERY, "1,n"), ErrorKind::InvalidInput);
    assert_eq!(kind("[[Sn, 1], [1, Sn]]", "1,1,1"), ErrorKind::InvalidInput);
}

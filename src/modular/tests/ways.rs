//! Each way by itself against elimination, and the choice among them.

use super::{FAILURES, FORCED_EXPANSION, FORCED_MINORS, FORCED_WAY, Fault, NEXT_FAULT, first_primes};
use crate::modular::blocks::reached_rows;
use crate::modular::choice::Way;
use crate::modular::cost::Minors;
use crate::modular::dependencies;
use crate::modular::forecast::Forecast;
use crate::modular::presentation::presentation;
use crate::modular::problem::factored::action::Action;
use crate::modular::problem::factored::base::Factored;
use crate::modular::problem::factored::expand;
use crate::modular::problem::factored::size::{Operand, measured};
use crate::modular::problem::factored::sums::Term;
use crate::modular::problem::system::System;
use crate::ore::TermOrder;
use crate::random::{Source, for_seeds, number_field, rings, with};
use crate::text::{ReadOptions, read_matrix};
use crate::{Algorithm, Control, Field, Integer, Matrix, Operator, Ring, RingKind};
use crate::{hermite, kernel, uncouple, uncouple_system};

fn read(text: &str, ring: &str) -> Matrix {
    read_matrix(text, &ReadOptions::new().ring(ring).variable("t")).unwrap().matrix
}

/// D·I − M for a sparse M with short entries, some of them fractions.
fn sparse_system(source: &mut Source, ring: &Ring, size: usize) -> Matrix {
    let (field, mut action) = (ring.field(), Matrix::zero(ring, size, size).unwrap());
    for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
        let mut name = || field.generator(&field.names()[source.below(field.names().len())]).unwrap();
        let (above, below) = (&name() + &(&name() * &name()), &name() + &field.integer(2));
        let entry = if source.below(4) == 0 { above.quotient(&below) } else { above };
        if j == (i + 1) % size || source.below(3) == 0 {
            action.set(i, j, ring.scalar(entry)).unwrap();
        }
    }
    action.first_order_system().unwrap()
}

/// Compares one equation, all unknowns in terms of one, and the Hermite form with those of elimination.
fn agrees_with_elimination(a: &Matrix) {
    FAILURES.set(0);
    let [found, expected] = [Algorithm::Modular, Algorithm::Euclid].map(|algorithm| {
        let options = with(algorithm);
        (uncouple(a, 1, &options), uncouple_system(a, 0, None, true, &options), hermite(a, &options))
    });
    assert!(found == expected);
    assert_eq!(FAILURES.get(), 0);
}

#[test]
fn expanded_minors_give_what_elimination_gives() {
    FORCED_WAY.set(Some(Way::KnownFactors));
    FORCED_MINORS.set(Some(Minors::Expanded));
    let many = Field::new("t", &["a", "b", "c", "d", "e", "f", "g"]).unwrap();
    for field in [many, number_field(&["a", "b"], &[1, 0, 1]), number_field(&["a"], &[-2, 0, 3])] {
        for_seeds(13, |source| {
            let ring = source.ring(&field);
            agrees_with_elimination(&sparse_system(source, &ring, 2));
            let tall = source.dense(&ring, 2, 1, 1, 0);
            assert!(kernel(&tall, &with(Algorithm::Modular)) == kernel(&tall, &with(Algorithm::Euclid)));
        });
    }
}

#[test]
fn factors_with_a_quadratic_number_cancel_before_the_last_gcd() {
    FORCED_WAY.set(Some(Way::KnownFactors));
    FORCED_MINORS.set(Some(Minors::Expanded));
    // The denominators share factors only over the number field, and one has a lead that is no unit there.
    let text =
        "[[((1 + w)*t + a)*D + t, w*t - 1], [a*w, (t - w)*((1 + w)*t + a)*(2*t + w*a)*D + 1/(t^2 + t*w)]]";
    for (minimal, ring) in
        ["w^2 + 1", "w^2 - 2", "w^2 + w + 1"].into_iter().zip(["diff", "shift", "qshift:3"])
    {
        let a = read_matrix(text, &ReadOptions::new().ring(ring).algebraic(minimal)).unwrap().matrix;
        agrees_with_elimination(&a);
        let (p, first) = (presentation(&a), Matrix::unit(a.ring(), 2).block(0..1, 0..2));
        let system = System::new(&first, &p, &[3]);
        let (known, field) = (Action::new(&system).known, a.ring().field());
        let holds_number = |factor: &Operand| factor.size.degree(field.free_count()) > 0;
        let place = known.factors.iter().position(holds_number).unwrap();
        let cofactor = read_matrix("t*w + a^2", &ReadOptions::new().in_ring(a.ring())).unwrap().matrix;
        let multiple = field
            .reduced(&known.factors[place].polynomial.pow(2) * cofactor[(0, 0)].coefficient(0).numerator());
        let multiple = Factored { rest: measured(multiple), powers: known.one.powers.clone() };
        let found = expand::sum(&known, &[Term::new(1, &multiple, &known.one)]).unwrap();
        assert_eq!((found.powers[place], found.rest.polynomial.term_count()), (2, 2), "{minimal}");
    }
    for minimal in [[1, 0, 1], [-1, -1, 1]] {
        let field = number_field(&["a"], &minimal);
        for_seeds(13, |source| {
            let ring = source.ring(&field);
            agrees_with_elimination(
                &sparse_system(source, &ring, 2).checked_mul(&source.dense(&ring, 2, 2, 0, 1)).unwrap(),
            );
        });
    }
}

#[test]
fn the_grid_serves_every_twist() {
    FORCED_WAY.set(Some(Way::KnownFactors));
    FORCED_MINORS.set(Some(Minors::OnGrid));
    FORCED_EXPANSION.set(Some(false));
    for (seed, ring) in (0..).zip(rings(&Field::new("t", &["a"]).unwrap())) {
        agrees_with_elimination(&sparse_system(&mut Source::new(seed), &ring, 3));
    }
}

#[test]
fn rows_in_twenty_generators_have_their_planted_dependency() {
    let names: Vec<String> = (0..20).map(|index| format!("u{index}")).collect();
    let field = Field::new("t", &names.iter().map(String::as_str).collect::<Vec<_>>()).unwrap();
    let ring = Ring::named(RingKind::Commutative, &field, "D").unwrap();
    for_seeds(3, |source| {
        let mut name = || field.generator(&names[source.below(20)]).unwrap();
        let entries: Vec<Operator> = (0..29).map(|_| ring.scalar(&(&name() * &name()) + &name())).collect();
        let weights = Matrix::new(&ring, 1, 4, entries[24..28].to_vec()).unwrap();
        let rows = Matrix::new(&ring, 4, 6, entries[..24].to_vec()).unwrap();
        let found = dependencies(&rows.stack(&-&weights.checked_mul(&rows).unwrap()));
        assert!(found == weights.beside(&Matrix::unit(&ring, 1)));
    });
}

fn recurrence_rings(field: &Field) -> Vec<Ring> {
    let mut all = rings(field);
    all.retain(|ring| {
        ring.is_twisted() && ring.delta_t().is_zero() && ring.sigma_coefficients().0 != -&field.one()
    });
    all
}

#[test]
fn values_along_orbits_give_what_elimination_gives() {
    FORCED_WAY.set(Some(Way::Orbit));
    for field in [Field::default(), Field::new("t", &["a"]).unwrap(), number_field(&[], &[-2, 0, 1])] {
        for (seed, ring) in (0..).zip(recurrence_rings(&field)) {
            for is_expanded in [true, false] {
                FORCED_EXPANSION.set(Some(is_expanded));
                agrees_with_elimination(&sparse_system(&mut Source::new(seed), &ring, 3));
            }
        }
    }
    // The trailing matrix is singular, and an unknown is free.
    agrees_with_elimination(&read("[[(t + a)*D^2 - D, D, 1], [t*D, (t + 1)*D^2, 0], [0, 0, D^2]]", "shift"));
    agrees_with_elimination(&read("[[t*D - a, D, 1], [t, (t + 1)*D^2 + a, t]]", "shift"));
}

#[test]
fn division_refuses_a_corrupted_relation() {
    FORCED_WAY.set(Some(Way::Orbit));
    for field in [Field::default(), Field::new("t", &["a"]).unwrap()] {
        let a = sparse_system(&mut Source::new(1), &Ring::named(RingKind::Shift, &field, "D").unwrap(), 3);
        let expected = uncouple(&a, 0, &with(Algorithm::Euclid));
        for (is_expanded, proof) in [(true, true), (false, true), (true, false), (false, false)] {
            FORCED_EXPANSION.set(Some(is_expanded));
            NEXT_FAULT.set(Fault::Consistent);
            FAILURES.set(0);
            assert_eq!(uncouple(&a, 0, &with(Algorithm::Modular).proof(proof)), expected);
            assert_eq!(FAILURES.get(), 1);
        }
    }
}

#[test]
fn input_built_from_the_first_primes_costs_each_way_little() {
    let ways = [
        (Way::KnownFactors, Minors::OnGrid, "diff"),
        (Way::KnownFactors, Minors::Expanded, "diff"),
        (Way::KnownFactors, Minors::OnGrid, "shift"),
        (Way::Orbit, Minors::OnGrid, "shift"),
        (Way::CommonDenominator, Minors::OnGrid, "diff"),
    ];
    for ((way, minors, ring), count) in ways.into_iter().flat_map(|way| [1, 9].map(|count| (way, count))) {
        FORCED_WAY.set(Some(way));
        FORCED_MINORS.set(Some(minors));
        FORCED_EXPANSION.set(Some(minors == Minors::Expanded));
        let p = first_primes(count).iter().fold(Integer::ONE, |product, p| product * p.0);
        for entry in [
            format!("1/(6 + {p}*a^2*b*t)"),
            format!("({p}*t + a)/(t + {p}*b)"),
            format!("1/(t + 1) - 1/(t + 1 + {p})"),
        ] {
            let a = read(
                &format!("[[D, {entry}, (t + b)/(2*t + 1)], [0, D - 3/t, a/t], [0, 1/(2*t + 1), D]]"),
                ring,
            );
            let limited = Control::new().time_limit(std::time::Duration::from_secs(300));
            let found = limited.run(|| uncouple(&a, 0, &with(Algorithm::Modular)));
            assert!(found == uncouple(&a, 0, &with(Algorithm::Euclid)), "{way:?}, {minors:?}, {entry}");
        }
    }
}

#[test]
fn rows_that_are_not_reached_count_only_if_they_say_something() {
    let reached = |text: &str| {
        let a = read(text, "shift");
        let first = Matrix::unit(a.ring(), a.column_count()).block(0..1, 0..a.column_count());
        assert_eq!(uncouple(&a, 0, &with(Algorithm::Modular)), uncouple(&a, 0, &with(Algorithm::Euclid)));
        reached_rows(&first, &a).map(|rows| rows.row_count())
    };
    assert_eq!(reached("[[D^2, t*D + 1, D], [D^2 - 1, 0, 0], [D^3, D, t*D]]"), Some(1));
    // The last block is singular, so its rows bind the first unknown.
    assert_eq!(reached("[[D^2 - 1, 0, 0], [D, D, t], [1, D, t]]"), None);
    assert_eq!(reached("[[D^2 - 1, 0], [D - 1, 0], [D^2, D]]"), None);
}

#[test]
fn the_estimate_is_near_the_answer_and_its_floor_below_it() {
    for (text, ring) in [
        ("[[D - a/t, 1/(t - 1), 0], [1/t, D, a/(t + b)], [1/(t + 1), 2, D - b]]", "diff"),
        ("[[D - a*t, 1/(t + a), 0], [t, D, a + 1], [1/(t + 1), 2*t, D - 1]]", "shift"),
        ("[[D - a*t, 1/(1 - q*t), 0], [t, D, a + 1], [1, 2*t, D - 1]]", "qshift:q"),
        ("[[D - a*t - b, c, d], [e, D - f*t, g], [h, k*t, D - m]]", "diff"),
        ("[[D - a^90*t, 1, 0], [1, D, b^70], [t^40, 0, D]]", "diff"),
    ] {
        let a = read(text, ring);
        let answer = uncouple(&a, 0, &with(Algorithm::Modular)).unwrap();
        let terms: usize = answer.coefficients().iter().map(|c| c.numerator().term_count()).sum();
        let bytes: usize = answer.coefficients().iter().map(|c| c.bytes()).sum();
        let (first, order) = (Matrix::unit(a.ring(), 3).block(0..1, 0..3), TermOrder::popov(1));
        let system = System::new(&first, &a, &[4]);
        let sizes = Forecast::new(&system, &order).sizes(None).unwrap();
        assert_eq!(sizes.estimate.order, 3);
        assert!(sizes.least_bytes <= bytes as f64);
        let ratio = sizes.estimate.terms as f64 / terms as f64;
        assert!((0.1..10.0).contains(&ratio), "{ratio} times the terms of {text}");
    }
}

#[test]
fn a_small_dense_vector_does_not_lift_the_floor_above_a_sparse_answer() {
    let entry = |i: usize, j: usize| match i.abs_diff(j) {
        0 => format!("D - {}*t - p{} + 1", i + 1, (3 * i) % 7),
        1 => format!("p{}", (i + 2 * j) % 7),
        _ => "0".into(),
    };
    let rows = (0..6).map(|i| (0..6).map(|j| entry(i, j)).collect::<Vec<_>>().join(", "));
    let a = read(&format!("[[{}]]", rows.collect::<Vec<_>>().join("], [")), "diff");
    let answer = uncouple(&a, 0, &with(Algorithm::Modular)).unwrap();
    let bytes: usize = answer.coefficients().iter().map(|c| c.numerator().bytes()).sum();
    let (first, order) = (Matrix::unit(a.ring(), 6).block(0..1, 0..6), TermOrder::popov(1));
    let (system, vector) = (System::new(&first, &a, &[7]), a[(0, 0)].coefficient(0));
    let sizes = Forecast::new(&system, &order).sizes(Some((vector.numerator(), 1))).unwrap();
    assert!(sizes.least_bytes <= bytes as f64, "{} against {bytes}", sizes.least_bytes);
}

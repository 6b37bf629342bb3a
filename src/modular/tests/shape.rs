//! Candidates whose sums all vanish, and which are not the reduced basis.

use crate::modular::problem::factored::action::Action;
use crate::modular::problem::relation::{Relation, as_relations};
use crate::modular::problem::system::System;
use crate::modular::proof::{division, relations};
use crate::modular::search::Search;
use crate::ore::{Matrix, Operator, TermOrder};
use crate::random::with;
use crate::text::{ReadOptions, read_matrix};
use crate::{Algorithm, Polynomial, hermite};

/// The rows with their denominators cleared, each led by its pivot.
fn led(rows: &Matrix, order: &TermOrder) -> Vec<Relation> {
    let mut all = as_relations(rows);
    all.iter_mut().for_each(|relation| relation.sort_by_key(|&(term, _)| std::cmp::Reverse(order.key(term))));
    all
}

#[test]
fn true_relations_of_another_shape_are_refused() {
    for numbers in ["", "I*"] {
        let text = format!("[[D - a*t, {numbers}1], [t, D + 1]]");
        let a = read_matrix(&text, &ReadOptions::new().ring("shift")).unwrap().matrix;
        let (ring, order, unit) = (a.ring(), TermOrder::hermite(2), Matrix::unit(a.ring(), 2));
        let system = System::new(&unit, &a, &[3, 3]);
        let (staircase, action) =
            (Search::new(ring).explore(&system, &order).structure.staircase(&order), Action::new(&system));
        let verdicts = |candidate: &[Relation]| {
            let by_division = division::are_basis(&action, &staircase, candidate, |_| None);
            [relations::are_basis(&system, &staircase, candidate, None), by_division]
        };
        let h = hermite(&a, &with(Algorithm::Euclid)).unwrap().matrix;
        let right = led(&h, &order);
        assert_eq!(verdicts(&right), [true; 2]);

        let times = |entries: [Operator; 4]| {
            led(&Matrix::new(ring, 2, 2, entries.into()).unwrap().checked_mul(&h).unwrap(), &order)
        };
        let changed = |change: &dyn Fn(&mut Vec<Relation>)| {
            let mut candidate = right.clone();
            change(&mut candidate);
            candidate
        };
        let (zero, one, count) = (ring.zero(), ring.one(), ring.field().generator_count());
        // Zero, or the minimal polynomial.
        let nothing = ring
            .field()
            .algebraic()
            .map_or(Polynomial::zero(count), |(_, minimal)| crate::coeff::univariate(count, minimal));
        let wrong = [
            ("no rows", Vec::new()),
            ("a row missing", changed(&|rows| drop(rows.pop()))),
            ("a row twice", changed(&|rows| rows[0] = rows[1].clone())),
            ("a row too many", changed(&|rows| rows.push(rows[1].clone()))),
            ("an empty row", changed(&|rows| rows[1].clear())),
            ("rows exchanged", changed(&|rows| rows.swap(0, 1))),
            ("another term first", changed(&|rows| rows[1].swap(0, 1))),
            ("a zero row", changed(&|rows| rows[1].iter_mut().for_each(|(_, x)| *x = nothing.clone()))),
            (
                "a term twice",
                changed(&|rows| {
                    let term = rows[1][1].0;
                    rows[1].push((term, Polynomial::zero(count)));
                }),
            ),
            ("a multiple of a row", times([one.clone(), zero.clone(), zero.clone(), ring.generator()])),
            ("a row that is not reduced", times([one.clone(), one.clone(), zero, one])),
            ("the basis for another order", led(&a, &TermOrder::popov(2))),
        ];
        for (fault, candidate) in wrong {
            assert_eq!(verdicts(&candidate), [false; 2], "{fault}");
        }
    }
}

#[test]
fn a_larger_term_under_the_staircase_is_refused() {
    let a = read_matrix("[[D, 0], [0, D^2]]", &ReadOptions::new()).unwrap().matrix;
    let (order, unit) = (TermOrder::shifted(vec![0, 5]), Matrix::unit(a.ring(), 2));
    let system = System::new(&unit, &a, &[4, 4]);
    let staircase = Search::new(a.ring()).explore(&system, &order).structure.staircase(&order);
    let mut candidate = led(&a, &order);
    assert!(staircase.is_shape_of(a.ring().field(), &candidate, |x| x));
    candidate[0].push((crate::Pivot { column: 1, order: 0 }, Polynomial::constant(1, 1)));
    assert!(!staircase.is_shape_of(a.ring().field(), &candidate, |x| x));
}

//! Operators that are built from their first-order factors.

use oreform::text::parse_operator;
use oreform::{
    Expression, Field, Matrix, Operator, Options, RationalFunction, Ring, RingKind, convert, lclm, uncouple,
};

use crate::random::{Source, for_seeds, number_field};
use crate::support::{checked_closed_forms, checked_first_order, first_order, is_recurrence, single};

/// Consecutive seeds go through both rings, and through fields with a parameter or √2.
fn some_ring(source: &Source) -> Ring {
    let field = match source.seed / 2 % 4 {
        1 => Field::new("t", &["a"]).unwrap(),
        3 => number_field(&[], &[-2, 0, 1]),
        _ => Field::default(),
    };
    Ring::named([RingKind::Diff, RingKind::Shift][source.seed as usize % 2], &field, "D").unwrap()
}

fn monic(source: &mut Source, field: &Field, degree: usize) -> RationalFunction {
    let top = field.variable().pow(degree as u32);
    if degree == 0 { top } else { &top + &source.polynomial(field, degree - 1) }
}

fn nonzero(source: &mut Source, field: &Field) -> RationalFunction {
    std::iter::repeat_with(|| source.polynomial(field, 0)).find(|c| !c.is_zero()).unwrap()
}

/// D − r, where r may have irreducible singular factors and irregular points.
fn factor(source: &mut Source, ring: &Ring) -> Operator {
    let (field, [above, below]) = (ring.field(), [source.below(3), source.below(3)]);
    let (top, bottom) = (&nonzero(source, field) * &monic(source, field, above), monic(source, field, below));
    let power = if !is_recurrence(ring) && below == 1 { 1 + source.below(2) } else { 1 };
    &ring.generator() - &ring.scalar(top.checked_div(&bottom.pow(power as u32)).unwrap())
}

fn multiple(operators: &[Operator]) -> Operator {
    lclm(operators, &Options::new()).unwrap()
}

/// It has no factor in either ring, so as a left factor it adds no solution with a rational ratio.
fn irreducible(ring: &Ring) -> Operator {
    parse_operator("D^2 - t", ring).unwrap()
}

/// The right factors that the ratios give, all of which lie in F(t).
fn found_factors(operator: &Operator) -> Vec<Operator> {
    let ring = operator.ring();
    let factor = |ratio: &Expression| &ring.generator() - &ring.scalar(ratio.as_rational().unwrap().clone());
    first_order(&single(operator), None).unwrap().basis.iter().map(|own| factor(&own.ratio)).collect()
}

#[test]
fn all_planted_factors_are_found() {
    for_seeds(12, |source| {
        let ring = some_ring(source);
        // Exact arithmetic with √2 is slow, so that field gets fewer factors.
        let count = 1 + source.below(if ring.field().algebraic().is_some() { 2 } else { 3 });
        let planted = multiple(&(0..count).map(|_| factor(source, &ring)).collect::<Vec<_>>());
        let operator = &irreducible(&ring) * &planted;
        let found = found_factors(&operator);
        assert_eq!((multiple(&found), Some(found.len())), (planted.clone(), planted.order()));
        assert_eq!(Some(checked_first_order(&single(&operator), None).1), planted.order());
    });
}

#[test]
fn exponents_may_differ_by_large_integers() {
    for_seeds(6, |source| {
        let ring = some_ring(source);
        let (field, gap) = (ring.field(), 100 + source.below(100));
        let (first, q) = (factor(source, &ring), &field.variable() + &field.integer(source.integer(3)));
        let ratio = -&first.coefficient(0);
        // The second solution is the first times a polynomial of high degree.
        let raised = match is_recurrence(&ring) {
            true => &ratio * &(&q + &field.integer(gap)).checked_div(&q).unwrap(),
            false => &ratio + &field.integer(gap).checked_div(&q).unwrap(),
        };
        let planted = multiple(&[first, &ring.generator() - &ring.scalar(raised)]);
        let found = found_factors(&planted);
        assert_eq!(found.len(), 2);
        assert!(
            found[0] != found[1] && found.iter().all(|own| planted.right_div_rem(own).unwrap().1.is_zero())
        );
    });
}

/// p(t, C)·D − q(t, C) for the companion matrix C of a polynomial. Its solutions are conjugate, and their
/// singular points are the roots of irreducible polynomials, at which they differ.
fn conjugate_system(source: &mut Source, ring: &Ring, degree: usize) -> Matrix {
    let field = ring.field();
    let constant = field.generator("a").unwrap_or_else(|| field.integer([3, 5, -7][source.below(3)]));
    let matrix = |entry: &dyn Fn(usize, usize) -> Operator| {
        Matrix::new(
            ring,
            degree,
            degree,
            (0..degree * degree).map(|k| entry(k / degree, k % degree)).collect(),
        )
        .unwrap()
    };
    let scalar = |own: Operator| matrix(&|i, j| if i == j { own.clone() } else { ring.zero() });
    let root = matrix(&|i, j| match (i + 1) % degree {
        next if next != j => ring.zero(),
        0 => ring.scalar(constant.clone()),
        _ => ring.one(),
    });
    let mut element = |degree: usize| {
        let multiple = scalar(ring.scalar(field.integer(1 + source.below(2)))).checked_mul(&root).unwrap();
        scalar(ring.scalar(monic(source, &Field::default(), degree).to_field(field).unwrap()))
            .checked_add(&multiple)
            .unwrap()
    };
    let (lead, rest) = (element(1), element(usize::from(is_recurrence(ring))));
    let lead = if degree == 2 && source.below(2) == 0 {
        lead.checked_mul(&scalar(ring.scalar(field.variable()))).unwrap()
    } else {
        lead
    };
    lead.checked_mul(&scalar(ring.generator())).unwrap().checked_sub(&rest).unwrap()
}

#[test]
fn conjugate_factors_are_found_once() {
    for_seeds(16, |source| {
        let (ring, degree) = (some_ring(source), 2 + source.seed as usize / 8 % 2);
        let system = conjugate_system(source, &ring, degree);
        let planted = uncouple(&system, 0, &Options::new()).unwrap();
        let (found, count) = checked_first_order(&single(&planted), None);
        assert_eq!(Some(count), planted.order());
        assert!(degree > 2 || found.basis.iter().all(|own| own.root.is_none()));
        assert_eq!(checked_first_order(&system, None).1, degree);
    });
}

#[test]
fn a_product_of_first_order_factors_has_a_complete_basis() {
    for_seeds(16, |source| {
        let (ring, order) = (some_ring(source), 2 + source.below(2));
        let mut factors: Vec<_> = (0..order).map(|_| factor(source, &ring)).collect();
        if source.below(2) == 0 {
            factors[1] = factors[0].clone();
        }
        let product = factors.iter().fold(ring.one(), |product, own| &product * own);
        let other = if is_recurrence(&ring) { RingKind::Delta } else { RingKind::Euler };
        let kind = if source.below(3) == 0 { other } else { ring.kind() };
        let a = convert(&single(&product), &Ring::named(kind, ring.field(), "D").unwrap(), &Options::new())
            .unwrap();
        let b = [Expression::from(monic(source, ring.field(), 1))];
        let (found, count) = checked_closed_forms(&a, Some(&b));
        assert!(
            count == order && found.is_complete && found.particular.is_some() && found.remaining[0].is_one()
        );
    });
}

#[test]
fn what_remains_is_a_left_factor() {
    for_seeds(8, |source| {
        let ring = some_ring(source);
        let operator = &(&irreducible(&ring) * &factor(source, &ring)) * &factor(source, &ring);
        let (found, count) = checked_closed_forms(&single(&operator), None);
        assert_eq!((count, found.is_complete, found.remaining[0].order()), (2, false, Some(2)));
        assert_eq!(found.remaining, [irreducible(&ring)]);
    });
}

#[test]
fn a_system_is_solved_block_by_block() {
    for_seeds(8, |source| {
        let ring = some_ring(source);
        let block = conjugate_system(source, &ring, 2);
        let mut entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => factor(source, &ring),
            (0, _) => ring.zero(),
            (_, 0) => source.operator(&ring, 0, 0),
            _ => block[(i - 1, j - 1)].clone(),
        };
        let a = Matrix::new(&ring, 3, 3, (0..9).map(|k| entry(k / 3, k % 3)).collect()).unwrap();
        let b = [1, 0, 2].map(|value| Expression::from(ring.field().integer(value)));
        let (found, count) = checked_closed_forms(&a, Some(&b));
        assert!(count == 3 && found.is_complete && found.particular.is_some());
    });
}

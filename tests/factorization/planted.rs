use oreform::{Field, Operator, Options, Ring, RingKind, symmetric_product};

use crate::random::{Source, for_seeds, number_field};
use crate::support::{check_parts, multiple, operator, orders, product, ring};

/// Polynomial coefficients, and exactly this order.
fn general(source: &mut Source, ring: &Ring, order: usize, degree: usize) -> Operator {
    source.fractions = 0;
    let mut operators = std::iter::repeat_with(|| source.operator(ring, order, degree));
    operators.find(|operator| operator.order() == Some(order)).unwrap()
}

/// Gauss's operator for irreducible a, b, c, which are moved by integers up to `gap`.
fn gauss(source: &mut Source, ring: &Ring, [a, b, c]: [&str; 3], gap: i64) -> Operator {
    let [a, b, c] = [a, b, c].map(|value| format!("({value} + ({}))", source.integer(gap)));
    operator(&format!("t*(1 - t)*D^2 + ({c} - ({a} + {b} + 1)*t)*D - {a}*{b}"), ring)
}

/// The singular points are irreducible, and infinity is irregular as a rule.
#[test]
fn products_of_general_operators() {
    for_seeds(24, |source| {
        let kind =
            [RingKind::Diff, RingKind::Shift, RingKind::Euler, RingKind::Delta][source.seed as usize % 4];
        let ring = ring(kind, &[]);
        let shapes: [&[usize]; 6] = [&[1, 1, 1], &[2, 1], &[2, 2], &[1, 3], &[3, 2], &[2, 1, 2]];
        let shape = shapes[source.seed as usize / 4 % 6];
        let parts: Vec<_> = shape.iter().map(|&order| general(source, &ring, order, 2)).collect();
        check_parts(&product(&parts), &parts);
    });
}

#[test]
fn products_with_a_parameter_or_a_root() {
    for_seeds(8, |source| {
        let field = if source.seed % 4 < 2 {
            Field::new("t", &["a"]).unwrap()
        } else {
            number_field(&[], &[-2, 1, 2])
        };
        let ring =
            Ring::named([RingKind::Diff, RingKind::Shift][source.seed as usize % 2], &field, "D").unwrap();
        let parts = [2, 1 + source.seed as usize / 4 % 2].map(|order| general(source, &ring, order, 1));
        check_parts(&product(&parts), &parts);
    });
}

#[test]
fn least_common_multiples_of_general_operators() {
    for_seeds(6, |source| {
        let ring = ring([RingKind::Diff, RingKind::Shift][source.seed as usize % 2], &[]);
        let parts = [2, 1 + source.seed as usize / 2 % 3].map(|order| general(source, &ring, order, 1));
        check_parts(&multiple(&parts), &parts);
    });
}

/// Their p-curvature is nilpotent, so only degree bounds and exterior powers prove anything.
#[test]
fn hypergeometric_factors_whose_exponents_differ_by_large_integers() {
    let classes = [["1/2", "1/2", "1"], ["1/3", "2/3", "1"], ["1/5", "2/7", "1/3"], ["a", "1/2", "1"]];
    for_seeds(12, |source| {
        let ring = ring(RingKind::Diff, &["a"]);
        let (first, second) = (classes[source.seed as usize % 4], classes[source.below(3)]);
        let gap = if first[0] == "a" { 2 } else { 20 };
        let parts = [gauss(source, &ring, first, gap), gauss(source, &ring, second, gap)];
        assert_eq!(orders(&product(&parts)), [2, 2]);
    });
}

/// No local solution tells the summands apart, or they are isomorphic.
#[test]
fn direct_sums_with_the_same_exponents() {
    let ring = ring(RingKind::Diff, &[]);
    for_seeds(4, |source| {
        let heun = |accessory: i64| {
            operator(&format!("t*(t - 1)*(t + 2)*D^2 + (3*t^2 + 2*t - 2)*D + t + ({accessory})"), &ring)
        };
        let first = source.integer(9);
        let parts = [heun(first), heun(first + 1 + source.below(5) as i64)];
        check_parts(&multiple(&parts), &parts);
        let part = gauss(source, &ring, ["1/5", "2/7", "1/3"], 1);
        let moved = &part * &operator("t^2 + 3", &ring);
        assert_eq!(orders(&multiple(&[part, moved])), [2, 2]);
    });
}

/// The first operator has a solution with a polynomial factor of degree n. The product with the second has a low degree
/// and factors of a high one on both sides, which only a search up to the right bound finds.
#[test]
fn factors_of_far_higher_degree_than_the_operator() {
    for_seeds(3, |source| {
        let n = 70 + source.below(20);
        let (kind, texts) = match source.seed % 3 {
            0 => (RingKind::Diff, [format!("t*D^2 + (1/3 - t)*D + {n}"), "D^2 - t".into()]),
            1 => (
                RingKind::Diff,
                [
                    format!("t*(1 - t)*D^2 + (1/3 + ({n} - 8/7)*t)*D + {n}/7"),
                    "t*(1 - t)*D^2 + (1 - 2*t)*D - 1/4".into(),
                ],
            ),
            _ => (
                RingKind::Shift,
                [
                    format!("(2*t + 3)*D^2 + (-{n} - 3*t - 4)*D + t + 1"),
                    "(t + 2)^2*D^2 - (7*t^2 + 21*t + 16)*D - 8*(t + 1)^2".into(),
                ],
            ),
        };
        let pair = texts.map(|text| operator(&text, &ring(kind, &[])));
        assert_eq!(orders(&symmetric_product(&pair, &Options::new()).unwrap()), [2, 2]);
    });
}

/// The exterior powers are too large here, and each local factor comes twice.
#[test]
fn squares() {
    for_seeds(2, |source| {
        let ring = ring([RingKind::Diff, RingKind::Shift][source.seed as usize % 2], &[]);
        let part = general(source, &ring, 4, 2);
        check_parts(&part.pow(2), &[part.clone(), part]);
    });
}

/// All solutions grow like one cᵗ·Γ(t)ˢ, so only their powers of t tell the factors apart.
#[test]
fn recurrences_whose_solutions_grow_alike() {
    for_seeds(3, |source| {
        let ring = ring(RingKind::Shift, &[]);
        let generator = ["t*(D - 1)", "D - 2*t - 1", "t*((t + 2)*D + 3)"][source.seed as usize % 3];
        let part = |order: usize| {
            let term = |k: usize| {
                let (top, bottom) = (if k == order { 1 } else { source.integer(9) }, 1 + source.below(9));
                format!("({top}*t + {bottom})*({generator})^{k}")
            };
            operator(&(0..=order).map(term).collect::<Vec<_>>().join(" + "), &ring)
        };
        let parts = [4, 3].map(part);
        check_parts(&product(&parts), &parts);
    });
}

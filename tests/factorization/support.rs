use oreform::text::parse_operator;
use oreform::{Field, Operator, Options, Ring, RingKind, factor, lclm};

pub fn ring(kind: RingKind, parameters: &[&str]) -> Ring {
    Ring::named(kind, &Field::new("t", parameters).unwrap(), "D").unwrap()
}

pub fn operator(text: &str, ring: &Ring) -> Operator {
    parse_operator(text, ring).unwrap()
}

pub fn product(factors: &[Operator]) -> Operator {
    factors[1..].iter().fold(factors[0].clone(), |product, factor| &product * factor)
}

pub fn multiple(operators: &[Operator]) -> Operator {
    lclm(operators, &Options::new()).unwrap()
}

/// The orders of the factors, ascending. All must be proved irreducible, and their product must be the operator.
pub fn orders(operator: &Operator) -> Vec<usize> {
    let found = factor(operator, &Options::new()).unwrap();
    assert_eq!(product(&found.factors).monic(), operator.monic());
    assert!(found.factors.iter().all(|factor| *factor == factor.primitive()));
    assert_eq!(found.irreducible, vec![true; found.factors.len()], "{operator}");
    let mut orders: Vec<usize> = found.factors.iter().filter_map(Operator::order).collect();
    orders.sort_unstable();
    orders
}

/// Checks that an operator that is made of these has the factors of them all.
pub fn check_parts(whole: &Operator, parts: &[Operator]) {
    let mut expected: Vec<usize> = parts.iter().flat_map(orders).collect();
    expected.sort_unstable();
    assert_eq!(orders(whole), expected, "{whole}");
}

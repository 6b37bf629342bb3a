//! Blocks, cyclic vectors and closure operations, against series, sequences and classical identities.

mod classical;
mod functions;
mod germs;
mod published;
#[path = "../random/mod.rs"]
mod random;
#[path = "../real/mod.rs"]
mod real;
mod systems;

use oreform::text::{ReadOptions, parse_function, parse_operator, read_operator};
use oreform::{Algorithm, Field, Operator, Options, RationalFunction, Ring};
use random::{Source, for_seeds, number_field, with};

/// An operator in t and D of the ring with this name.
fn operator(ring: &str, text: &str) -> Operator {
    read_operator(text, &ReadOptions::new().ring(ring).variable("t").operator("D")).unwrap()
}

/// A function in the generators of the ring and these further names.
fn function(ring: &Ring, names: &[&str], text: &str) -> RationalFunction {
    let own = ring.field().parameter_names().iter().map(String::as_str);
    let mut field = Field::new("t", &own.chain(names.iter().copied()).collect::<Vec<_>>()).unwrap();
    if let Some((name, minimal)) = ring.field().algebraic() {
        field = field.with_algebraic(name, minimal).unwrap();
    }
    parse_function(text, &field).unwrap()
}

#[track_caller]
fn assert_is(found: &Operator, expected: &str) {
    assert_eq!(*found, parse_operator(expected, found.ring()).unwrap().monic(), "{found}");
}

/// Runs `test` in each ring over the rationals, with a parameter, and with an algebraic number.
fn in_every_ring(rounds: u64, test: impl Fn(&mut Source, &Ring, &Options)) {
    let fields = [Field::default(), Field::new("t", &["a"]).unwrap(), number_field(&[], &[-2, 0, 1])];
    for (field, rounds) in fields.iter().zip([rounds, 1, 1]) {
        for_seeds(13 * rounds, |source| {
            let (ring, algorithm) =
                (source.ring(field), [Algorithm::Auto, Algorithm::Modular][source.below(2)]);
            test(source, &ring, &with(algorithm));
        });
    }
}

/// An operator of exactly this order whose constant term is not 0.
fn regular(source: &mut Source, ring: &Ring, order: usize) -> Operator {
    let is_regular = |own: &Operator| own.order() == Some(order) && !own.coefficient(0).is_zero();
    std::iter::repeat_with(|| source.operator(ring, order, 1)).find(is_regular).unwrap()
}

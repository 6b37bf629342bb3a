//! Functions and roots as coefficients.

mod germs;
mod identities;
#[path = "../random/mod.rs"]
mod random;
#[path = "../real/mod.rs"]
mod real;
mod relations;
mod texts;

use oreform::text::{ReadOptions, parse_function, read_ring};
use oreform::{Expression, Field, RationalFunction, Result, Ring};

/// A ring in t with the parameters c, w and Pi.
fn ring(spec: &str) -> Ring {
    read_ring(&ReadOptions::new().ring(spec).variable("t").parameter("c").parameter("w").parameter("Pi"))
        .unwrap()
}

/// `name:argument`, `name'':argument` for a derivative of an unspecified function, or `base^^exponent`.
fn tree(text: &str, field: &Field) -> Expression {
    const STANDARD: [&str; 12] =
        ["exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sqrt", "gamma", "factorial", "Abs"];
    let leaf = |text: &str| Expression::from(parse_function(text, field.rational()).unwrap());
    if let Some((base, exponent)) = text.split_once("^^") {
        return Expression::Power(Box::new(leaf(base)), Box::new(leaf(exponent)));
    }
    let Some((head, argument)) = text.split_once(':') else { return leaf(text) };
    let (name, arguments) = (head.trim_end_matches('\''), vec![tree(argument, field)]);
    match (STANDARD.into_iter().find(|&own| own == name), head.len() - name.len()) {
        (Some(name), _) => Expression::Call(name, arguments),
        (None, 0) => Expression::Unspecified(name.to_string(), arguments),
        (None, order) => {
            Expression::Derivative(Box::new(Expression::Unspecified(name.to_string(), arguments)), order)
        }
    }
}

/// The ring with these functions, and their values in it.
fn with_functions(ring: &Ring, texts: &[&str]) -> Result<(Ring, Vec<RationalFunction>)> {
    let trees: Vec<_> = texts.iter().map(|text| tree(text, ring.field())).collect();
    let ring = ring.with_functions(&trees, &[])?;
    let values = trees.iter().map(|own| ring.field().function(own).unwrap()).collect();
    Ok((ring, values))
}

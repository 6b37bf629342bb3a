//! Logarithms. The generators' arguments are multiplicatively independent.

use super::atom::{Atom, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, generator};
use super::multiplicative::{Products, UNKNOWN_PRODUCTS, involves_algebraic};
use super::span::{Vector, combination, element, overlap, rank};
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::{Error, Result};

fn vectors(field: &Field, products: &Products) -> Vec<Vector> {
    products.exponents.iter().map(|powers| powers.iter().map(|&own| field.integer(own)).collect()).collect()
}

impl Catalogue {
    pub(super) fn logarithm(&self, argument: &RationalFunction, field: &Field) -> Lookup<RationalFunction> {
        let log = |argument: &RationalFunction| Expression::call("log", argument.clone());
        if let Some(place) = self.logarithms.iter().position(|own| own == argument) {
            return Ok(generator(field, self.logarithm_index(place)));
        } else if argument.is_zero() {
            return Err(Error::invalid("log(0) is not defined").into());
        } else if involves_algebraic(argument) {
            return Err(dependent(&[log(argument)], UNKNOWN_PRODUCTS).into());
        }
        let arguments: Vec<_> = self.logarithms.iter().chain([argument]).collect();
        let products = Products::new(&self.rational, &arguments).oriented(self.point);
        let mut basis = vectors(&self.rational, &products);
        let target = basis.pop().expect("the argument came last");
        let multiples =
            combination(&basis, &target).ok_or_else(|| Lack::Missing(Atom::Logarithm(argument.clone())))?;
        let (mut value, mut turns) =
            (field.zero(), field.integer(u8::from(products.is_negative[basis.len()])));
        for (place, multiple) in multiples.iter().map(|own| element(field, own)).enumerate() {
            value = &value + &(&multiple * &generator(field, self.logarithm_index(place)));
            if products.is_negative[place] {
                turns = &turns - &multiple;
            }
        }
        if turns.is_zero() {
            return Ok(value);
        }
        let related =
            self.logarithms.iter().zip(&multiples).filter(|(_, own)| !own.is_zero()).map(|(own, _)| own);
        Err(dependent(&related.chain([argument]).map(log).collect::<Vec<_>>(), "a logarithm of -1 arises")
            .into())
    }

    /// Refuses numbers such as log 2 beside log 3 or e, whose independence is Schanuel's conjecture.
    /// One logarithm is transcendental, and so many exponentials as one likes are independent (Lindemann, Weierstrass).
    pub(super) fn check_numbers(&self) -> Result<()> {
        let field = &self.rational;
        let products = Products::new(field, &self.logarithms.iter().collect::<Vec<_>>());
        let all = vectors(field, &products);
        let polynomial_parts: Vec<Vector> = all.iter().map(|own| own[products.integers..].to_vec()).collect();
        let logarithms = all.len() - rank(&polynomial_parts);
        let degree = field.algebraic().map_or(1, |(_, minimal)| minimal.len() as u32 - 1);
        let number = generator(field, field.generator_count() - 1);
        let numbers: Vec<Vector> = (0..degree).map(|power| vec![number.pow(power)]).collect();
        let plain =
            self.exponentials.iter().filter(|own| own.base.is_none()).map(|own| vec![own.exponent.clone()]);
        let angles = self.angles.iter().map(|own| vec![own.argument.clone()]);
        let has_exponential = overlap(&plain.collect::<Vec<_>>(), &numbers)
            + overlap(&angles.collect::<Vec<_>>(), &numbers)
            > 0;
        if has_exponential && field.parameter_names().iter().any(|name| name == "E") {
            return Err(dependent(
                &self.requests,
                "they give a power of e, and E is a parameter; write exp(1) for it",
            ));
        } else if logarithms + usize::from(has_exponential) < 2 {
            return Ok(());
        }
        let cause = "they give numbers such as log(2) and log(3), which are not known to be independent; \
                     put a parameter in place of one";
        Err(dependent(&self.requests, cause))
    }
}

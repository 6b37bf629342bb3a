//! Polynomials in names that stand for functions. A field holds such a name as one more parameter.

use std::collections::BTreeMap;

use crate::ore::{Operator, Ring};
use crate::{Error, Integer, Polynomial, RationalFunction, Result};

/// Some names, and a ring whose coefficients are free of them.
pub(super) struct Symbols<'a> {
    names: &'a [&'a str],
    pub ring: Ring,
}

impl<'a> Symbols<'a> {
    /// Takes the names out of the ring, as far as it has them.
    pub fn new(ring: &Ring, names: &'a [&'a str]) -> Result<Self> {
        let mut field = ring.field().rational().clone();
        for name in names {
            match field.index_of(name) {
                Some(index) if (1..field.free_count()).contains(&index) => {
                    field = field.without_parameter(index)?;
                }
                None if *name != ring.operator_name() => {}
                _ => {
                    return Err(Error::invalid(format!(
                        "{name} cannot stand for a function: it is the variable, the operator or a number"
                    )));
                }
            }
        }
        let field = crate::functions::rebuilt(ring.field(), &field, &|f| f.to_field(&field))
            .map_err(|_| misplaced("the argument of a function", names))?;
        let twist = |f: &RationalFunction| f.to_field(&field).map_err(|_| misplaced("the ring", names));
        let ring = Ring::new(ring.operator_name(), twist(ring.sigma_t())?, twist(ring.delta_t())?)?;
        Ok(Self { names, ring })
    }

    /// An operator of the ring that was given, in the smaller one.
    pub fn operator(&self, operator: &Operator) -> Result<Operator> {
        let moved = operator.coefficients().iter().map(|c| c.to_field(self.ring.field()));
        let moved = moved.collect::<Result<_>>().map_err(|_| misplaced("an operator", self.names))?;
        Ok(Operator::from_coefficients(&self.ring, moved))
    }

    /// The exponents of the names in each term of a polynomial in them, with its coefficient.
    pub fn terms(&self, polynomial: &RationalFunction) -> Result<Vec<(Vec<u32>, RationalFunction)>> {
        let (field, denominator) = (polynomial.field(), polynomial.denominator());
        let places: Vec<Option<usize>> = self.names.iter().map(|name| field.index_of(name)).collect();
        if places.iter().flatten().any(|&place| denominator.degree(place) > 0) {
            return Err(misplaced("a denominator", self.names));
        }
        let mut groups: BTreeMap<Vec<u32>, (Vec<u32>, Vec<Integer>)> = BTreeMap::new();
        for (monomial, coefficient) in polynomial.numerator().terms() {
            let mut rest = monomial.to_vec();
            let taken = places.iter().map(|place| place.map_or(0, |place| std::mem::take(&mut rest[place])));
            let (exponents, coefficients) = groups.entry(taken.collect()).or_default();
            exponents.extend(rest);
            coefficients.push(coefficient.clone());
        }
        let term = |(powers, (exponents, coefficients))| {
            let numerator = Polynomial::from_terms(field.generator_count(), exponents, coefficients);
            let coefficient = RationalFunction::new(field, numerator, denominator.clone())?;
            Ok((powers, coefficient.to_field(self.ring.field())?))
        };
        groups.into_iter().map(term).collect()
    }
}

fn misplaced(place: &str, names: &[&str]) -> Error {
    Error::invalid(format!(
        "{place} must not involve a name that stands for a function: {}",
        names.join(", ")
    ))
}

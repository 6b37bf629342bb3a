//! Linear relations over Q among vectors of rational functions.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::coeff::{Field, RationalFunction};
use crate::{Error, ErrorKind, Expression, Integer, Result, control};

/// The highest power of one generator that a function may be.
const LARGEST_MULTIPLE: i64 = 100_000;

pub(super) type Vector = Vec<RationalFunction>;

/// A row for each monomial of each entry, over that entry's common denominator, and a column for each vector.
fn coordinates(vectors: &[&Vector]) -> Vec<Vec<RBig>> {
    let mut rows = Vec::new();
    for entry in 0..vectors.first().map_or(0, |first| first.len()) {
        let functions: Vec<_> = vectors.iter().map(|vector| &vector[entry]).collect();
        let (_, numerators) = RationalFunction::clear_denominators(functions[0].field(), &functions);
        let mut by_monomial = BTreeMap::new();
        for (column, numerator) in numerators.iter().enumerate() {
            for (monomial, coefficient) in numerator.terms() {
                let row = by_monomial.entry(monomial).or_insert_with(|| vec![RBig::ZERO; vectors.len()]);
                row[column] = coefficient.clone().into();
            }
        }
        rows.extend(by_monomial.into_values());
    }
    rows
}

/// The nonzero rows of the reduced echelon form, each with its pivot column.
fn echelon(vectors: &[&Vector]) -> Vec<(usize, Vec<RBig>)> {
    let (mut pending, mut done) = (coordinates(vectors), Vec::<(usize, Vec<RBig>)>::new());
    for column in 0..vectors.len() {
        let Some(place) = pending.iter().position(|row| !row[column].is_zero()) else { continue };
        let row = pending.swap_remove(place);
        let pivot: Vec<RBig> = row.iter().map(|entry| entry / &row[column]).collect();
        for row in pending.iter_mut().chain(done.iter_mut().map(|(_, row)| row)) {
            let multiple = row[column].clone();
            if !multiple.is_zero() {
                control::tick(200 * row.len());
                row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= &multiple * other);
            }
        }
        done.push((column, pivot));
    }
    done
}

pub(super) fn rank<'a>(vectors: impl IntoIterator<Item = &'a Vector>) -> usize {
    echelon(&vectors.into_iter().collect::<Vec<_>>()).len()
}

/// The dimension of the intersection of two spans.
pub(super) fn overlap(first: &[Vector], second: &[Vector]) -> usize {
    rank(first) + rank(second) - rank(first.iter().chain(second))
}

/// The coefficients with which `basis` gives `target`, if there are any.
pub(super) fn combination(basis: &[Vector], target: &Vector) -> Option<Vec<RBig>> {
    let mut coefficients = vec![RBig::ZERO; basis.len()];
    for (column, mut row) in echelon(&basis.iter().chain([target]).collect::<Vec<_>>()) {
        *coefficients.get_mut(column)? = row.pop()?;
    }
    Some(coefficients)
}

pub(super) fn element(field: &Field, number: &RBig) -> RationalFunction {
    field.coprime_fraction(number.numerator().clone(), number.denominator().as_ibig().clone())
}

/// An integer that is small enough for an exponent.
pub(super) fn small(integer: &Integer) -> Result<i64> {
    let fitting =
        i64::try_from(integer).ok().filter(|own| (-LARGEST_MULTIPLE..=LARGEST_MULTIPLE).contains(own));
    let message =
        || format!("a function among the coefficients is of degree above {LARGEST_MULTIPLE} in another");
    fitting.ok_or_else(|| Error::new(ErrorKind::SizeLimit, message()))
}

/// The same for the degree of a function in a generator. `names` gives the two.
pub(super) fn degree(multiple: &RBig, names: impl FnOnce() -> [Expression; 2]) -> Result<i64> {
    small(multiple.numerator()).map_err(|error| {
        let [function, finest] = names();
        let message = format!(
            "{function} is of degree above {LARGEST_MULTIPLE} in {finest}, through which it must be written"
        );
        Error::new(error.kind(), message)
    })
}

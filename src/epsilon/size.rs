//! Makes a change of basis small. An ε-form stays one under a constant matrix, and under a scalar free of the variables.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::array::{Array, all};
use super::residue_field::ResidueField;
use crate::coeff::gcd;
use crate::poly::Polynomial;
use crate::{Field, RationalFunction};

/// The coefficients of a polynomial in the generators with these indices, by their exponents.
fn coefficients(polynomial: &Polynomial, generators: &[usize]) -> BTreeMap<Vec<u32>, Polynomial> {
    let mut parts = vec![(Vec::new(), polynomial.clone())];
    for &generator in generators {
        let split = |(exponents, part): (Vec<u32>, Polynomial)| {
            part.slices(generator)
                .into_iter()
                .map(move |(power, slice)| ([&exponents[..], &[power]].concat(), slice))
        };
        parts = parts.into_iter().flat_map(split).collect();
    }
    parts.into_iter().collect()
}

/// The greatest common factor, free of these generators, of some polynomials that are not all 0.
fn content<'a>(
    field: &Field,
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
    generators: &[usize],
) -> RationalFunction {
    let parts = polynomials.into_iter().flat_map(|own| coefficients(own, generators).into_values().rev());
    let common = parts.map(Arc::new).reduce(|common, part| {
        let [common, ..] = gcd(field, part, common);
        common
    });
    field.element(Arc::unwrap_or_clone(common.expect("one is not 0")))
}

/// The multiple of a nonzero matrix whose entries have no common factor free of these generators, above or below.
pub(super) fn without_content(matrix: &Array, generators: &[usize]) -> Array {
    matrix.scaled(&primitive_scale(matrix.entries(), generators))
}

fn primitive_scale(entries: &[RationalFunction], generators: &[usize]) -> RationalFunction {
    let field = entries[0].field();
    let (denominator, numerators) =
        RationalFunction::clear_denominators(field, &entries.iter().collect::<Vec<_>>());
    content(field, [&denominator], generators).quotient(&content(field, &numerators, generators))
}

/// Brings the columns of a block triangular T to an echelon form over the constants, which are free of these
/// generators. It returns the constant matrix that T was multiplied by.
///
/// In the rows of each block, its own columns are made a reduced echelon basis, and the other columns are reduced by it.
pub(super) fn reduce_columns(transform: &mut Array, blocks: &[Vec<usize>], generators: &[usize]) -> Array {
    let (field, size) = (transform.field().clone(), transform.row_count());
    let mut constant = Array::identity(&field, size);
    for block in blocks {
        let change = reducing_rows(&transform.select(block, &all(size)), block, generators);
        for matrix in [&mut *transform, &mut constant] {
            let own = matrix.select(&all(size), block);
            matrix.place(&all(size), block, &Array::zero(&field, size, block.len()));
            *matrix = &*matrix + &(&own * &change);
        }
    }
    constant
}

/// For each row over its common denominator, the coefficients of each monomial in these generators, highest first.
pub(super) fn spelled_out(rows: &Array, generators: &[usize]) -> Array {
    spelled_out_for(rows, &all(rows.column_count()), generators)
}

/// The same for only those monomials that occur in some columns.
fn spelled_out_for(rows: &Array, columns: &[usize], generators: &[usize]) -> Array {
    let (field, mut spelled) = (rows.field(), Vec::new());
    for i in 0..rows.row_count() {
        let (_, numerators) =
            RationalFunction::clear_denominators(field, &rows.row(i).iter().collect::<Vec<_>>());
        let parts: Vec<_> = numerators.iter().map(|own| coefficients(own, generators)).collect();
        let monomials: BTreeSet<&Vec<u32>> = columns.iter().flat_map(|&j| parts[j].keys()).collect();
        for monomial in monomials.into_iter().rev() {
            let entry = |part: &BTreeMap<_, Polynomial>| {
                part.get(monomial).map_or_else(|| field.zero(), |own| field.element(own.clone()))
            };
            spelled.push(parts.iter().map(entry).collect());
        }
    }
    Array::from_rows(field, rows.column_count(), spelled)
}

/// The rows of the constant matrix that reduces these rows of T by the columns of their block.
fn reducing_rows(rows: &Array, block: &[usize], generators: &[usize]) -> Array {
    let (width, spelled, plain) =
        (rows.column_count(), spelled_out_for(rows, block, generators), ResidueField::default());
    let pivots = plain.echelon(&spelled.select(&all(spelled.row_count()), block)).sources;
    let inverse = spelled.select(&pivots, block).inverse();
    let mut change = -&(&inverse * &spelled.select(&pivots, &all(width)));
    let own = &rows.select(&all(block.len()), block) * &inverse;
    for (k, &j) in block.iter().enumerate() {
        let scale = primitive_scale(own.transpose().row(k), generators);
        (0..block.len()).for_each(|i| change[(i, j)] = &inverse[(i, k)] * &scale);
    }
    change
}

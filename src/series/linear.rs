//! Small dense matrices over an extension of the constants, as lists of rows.

use super::values::polynomial_from;
use crate::coeff::RationalFunction;
use crate::solutions::Extension;

pub(super) type Rows = Vec<Vec<RationalFunction>>;

/// Σ a·b.
pub(super) fn dot<'a>(
    extension: &Extension,
    pairs: impl IntoIterator<Item = (&'a RationalFunction, &'a RationalFunction)>,
) -> RationalFunction {
    let field = extension.field();
    let (left, right): (Vec<_>, Vec<_>) =
        pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()).unzip();
    if left.len() <= 2 {
        return extension.reduce(&left.iter().zip(right).fold(field.zero(), |sum, (&a, b)| &sum + &(a * b)));
    }
    // One gcd at the end costs far less than one for each term.
    let (common, numerators) = RationalFunction::clear_denominators(field, &right);
    let sum = left.iter().zip(numerators).fold(field.zero(), |sum, (&a, b)| &sum + &(a * &field.element(b)));
    extension.reduce(&sum).quotient(&field.element(common))
}

/// The matrix times a column.
pub(super) fn apply(extension: &Extension, a: &Rows, column: &[RationalFunction]) -> Vec<RationalFunction> {
    a.iter().map(|row| dot(extension, row.iter().zip(column))).collect()
}

pub(super) fn transpose(a: &Rows) -> Rows {
    (0..a.first().map_or(0, Vec::len)).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect()
}

pub(super) fn product(extension: &Extension, a: &Rows, b: &Rows) -> Rows {
    let columns = transpose(b);
    a.iter().map(|row| apply(extension, &columns, row)).collect()
}

/// A power of a square matrix whose exponent is at least `exponent`.
pub(super) fn power_beyond(extension: &Extension, a: &Rows, exponent: usize) -> Rows {
    (0..exponent.next_power_of_two().ilog2()).fold(a.clone(), |power, _| product(extension, &power, &power))
}

/// Brings the rows into reduced echelon form, drops those that are 0, and returns the column of each pivot.
pub(super) fn reduce(extension: &Extension, rows: &mut Rows) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let done = pivots.len();
        let candidates = (done..rows.len()).filter(|&i| !rows[i][column].is_zero());
        let Some(found) = candidates.min_by_key(|&i| rows[i][column].bytes()) else { continue };
        rows.swap(done, found);
        let inverse = extension.inverse(&rows[done][column]);
        let pivot: Vec<_> = rows[done].iter().map(|entry| extension.product(entry, &inverse)).collect();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, row)| *i != done && !row[column].is_zero()) {
            let factor = row[column].clone();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(own, other)| *own = &*own - &extension.product(&factor, other));
        }
        rows[done] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    pivots
}

/// The inverse of a square matrix, if it has one.
pub(super) fn inverse(extension: &Extension, a: &Rows) -> Option<Rows> {
    let (field, size) = (extension.field(), a.len());
    let beside_unit = |(i, row): (usize, &Vec<RationalFunction>)| {
        row.iter().cloned().chain((0..size).map(|j| field.integer(u8::from(i == j)))).collect()
    };
    let mut rows: Rows = a.iter().enumerate().map(beside_unit).collect();
    let is_regular = reduce(extension, &mut rows).into_iter().eq(0..size);
    is_regular.then(|| rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// A basis of the columns that a square matrix takes to 0, each as a row.
pub(super) fn kernel(extension: &Extension, a: &Rows) -> Rows {
    let (field, mut rows) = (extension.field(), a.clone());
    let pivots = reduce(extension, &mut rows);
    let vector = |free: usize| {
        let mut vector = vec![field.zero(); a.len()];
        vector[free] = field.one();
        pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = -&row[free]);
        vector
    };
    (0..a.len()).filter(|column| !pivots.contains(column)).map(vector).collect()
}

/// det(t − a), by Faddeev and LeVerrier's method.
pub(super) fn characteristic_polynomial(extension: &Extension, a: &Rows) -> RationalFunction {
    let (field, mut multiple) = (extension.field(), a.clone());
    let mut descending = vec![field.one()];
    for k in 1..=a.len() {
        if k > 1 {
            (0..a.len()).for_each(|i| multiple[i][i] = &multiple[i][i] + &descending[k - 1]);
            multiple = product(extension, a, &multiple);
        }
        let trace = (0..a.len()).fold(field.zero(), |sum, i| &sum + &multiple[i][i]);
        descending.push(-&trace.quotient(&field.integer(k)));
    }
    descending.reverse();
    polynomial_from(field, &descending)
}

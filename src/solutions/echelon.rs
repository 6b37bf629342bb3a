//! Linear algebra over F on vectors of rational functions.

use crate::coeff::RationalFunction;

/// The reduced echelon basis over F of the span of these rows.
///
/// Over its least common denominator, made monic, each column is spelled out by descending powers of t.
/// So the basis depends on the span alone.
pub(crate) fn reduced_basis(mut rows: Vec<Vec<RationalFunction>>) -> Vec<Vec<RationalFunction>> {
    let mut done = 0;
    for column in 0..rows.first().map_or(0, Vec::len) {
        if rows[done..].iter().all(|row| row[column].is_zero()) {
            continue;
        }
        let field = rows[0][column].field().clone();
        let entries: Vec<_> = rows.iter().map(|row| &row[column]).collect();
        let (common, numerators) = RationalFunction::clear_denominators(&field, &entries);
        let lead = field.element(common).lead();
        // Each row carries its numerator along, as one more entry.
        rows.iter_mut().zip(numerators).for_each(|(row, top)| row.push(field.element(top).quotient(&lead)));
        let last = rows[0].len() - 1;
        while let Some(place) =
            (done..rows.len()).filter(|&i| !rows[i][last].is_zero()).max_by_key(|&i| rows[i][last].degree())
        {
            rows.swap(done, place);
            let (power, scale) = (rows[done][last].degree(), rows[done][last].lead());
            let pivot: Vec<_> = rows[done].iter().map(|entry| entry.quotient(&scale)).collect();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != done) {
                let multiplier = row[last].coefficient(power);
                row.iter_mut().zip(&pivot).for_each(|(own, other)| *own = &*own - &(&multiplier * other));
            }
            rows[done] = pivot;
            done += 1;
        }
        rows.iter_mut().for_each(|row| row.truncate(last));
    }
    rows.truncate(done);
    rows
}

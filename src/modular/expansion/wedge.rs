//! Cramer's rule by exterior products, which takes no division.
//!
//! The product of k rows has a minor for each set of k columns. Only the nonzero ones that the later rows can
//! complete are kept, so unit vectors, bands and triangular blocks cost only what they hold.

use std::collections::BTreeMap;

/// A set of columns is the bits of one integer.
pub(crate) const MOST_COLUMNS: usize = 127;

/// The nonzero entries, by column.
pub(crate) type Row<T> = Vec<(usize, T)>;

/// One term in the expansion of a minor along its last row.
pub(crate) struct Product<'a, T> {
    pub is_negative: bool,
    pub entry: &'a T,
    pub minor: &'a T,
}

/// The nonzero minors of some rows, by their columns.
type Wedge<T> = Vec<(u128, T)>;

fn columns<T>(rows: &[Row<T>]) -> u128 {
    rows.iter().flatten().fold(0, |set, (column, _)| set | 1 << column)
}

/// For each target, the coefficients of a relation with the rows of a square matrix: the target's, which is the
/// determinant, and then each row's. `None` stands for zero. The last rows take part in the fewest products.
///
/// `add_up` gives the values of sums of products. If it gives up, so does this.
pub(crate) fn cramer<T: Clone>(
    rows: &[Row<T>],
    targets: &[Row<T>],
    one: T,
    mut add_up: impl FnMut(Vec<Vec<Product<T>>>) -> Option<Vec<Option<T>>>,
) -> Option<Vec<Vec<Option<T>>>> {
    let (size, of_targets) = (rows.len(), columns(targets));
    let all = (1u128 << size) - 1;
    // The product with one more row, after which only the `later` columns can be filled.
    let mut times = |wedge: &Wedge<T>, row: &Row<T>, later: u128, is_negated: bool| -> Option<Wedge<T>> {
        let mut sums = BTreeMap::<u128, Vec<Product<T>>>::new();
        for (set, minor) in wedge {
            for (column, entry) in row {
                let larger = set | 1 << column;
                if larger != *set && larger | later == all {
                    let is_negative = ((set >> column).count_ones() % 2 == 1) != is_negated;
                    sums.entry(larger).or_default().push(Product { is_negative, entry, minor });
                }
            }
        }
        let (sets, sums): (Vec<u128>, Vec<_>) = sums.into_iter().unzip();
        Some(sets.into_iter().zip(add_up(sums)?).filter_map(|(set, minor)| Some((set, minor?))).collect())
    };
    let after: Vec<u128> = (0..size).map(|row| columns(&rows[row + 1..]) | of_targets).collect();

    let mut relations = vec![vec![None]; targets.len()];
    let mut of_earlier_rows = vec![(0, one)];
    for omitted in 0..size {
        let mut cofactors = of_earlier_rows.clone();
        for row in omitted + 1..size {
            cofactors = times(&cofactors, &rows[row], after[row], false)?;
        }
        for (relation, target) in relations.iter_mut().zip(targets) {
            let mut minor = times(&cofactors, target, 0, (size - omitted) % 2 == 1)?;
            relation.push(minor.pop().map(|(_, minor)| minor));
        }
        of_earlier_rows = times(&of_earlier_rows, &rows[omitted], after[omitted], false)?;
    }
    let determinant = of_earlier_rows.pop().map(|(_, determinant)| determinant);
    relations.iter_mut().for_each(|relation| relation[0].clone_from(&determinant));
    Some(relations)
}

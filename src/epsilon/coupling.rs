//! Removes the higher poles by which a block depends on earlier ones.
//!
//! Let U′ = N·U and Y′ = A·Y + B·U, with simple poles in N and A. For Y = Z + X·U, B becomes B + A·X − X·N − X′.
//! The principal part of X at each point follows from the expansions there, since its other parts add simple poles only.

use std::collections::HashMap;

use super::array::{Array, all};
use super::point::{Point, add_poles};
use super::variables::Variable;
use crate::{RationalFunction, control};

/// The points that were met in the matrix of one variable, with what is known of the finished rows there.
pub(super) struct Poles {
    factors: Vec<RationalFunction>,
    /// Infinity comes first.
    pub points: Vec<Point>,
    /// For a point and a row, its coefficients of z⁻¹, z⁰, ….
    expansions: HashMap<(usize, usize), Vec<Array>>,
}

/// The rows of one block, in the field of the variable.
pub(super) struct Coupling<'a> {
    /// A.
    pub diagonal: &'a Array,
    /// B, with a column for each unknown.
    pub rows: &'a Array,
    /// The whole matrix, whose finished rows are N. It may lie in the system's field.
    pub whole: &'a Array,
    /// The finished blocks, each depending on earlier ones only.
    pub earlier: &'a [Vec<usize>],
}

/// A pole of order `power` + 1 stays, since an exponent of N is one of A plus `power`.
pub(super) struct Resonance {
    pub power: usize,
}

impl Poles {
    pub fn new() -> Self {
        Self { factors: Vec::new(), points: vec![Point::new(None)], expansions: HashMap::new() }
    }

    /// Adds the poles of a matrix.
    pub fn meet(&mut self, matrix: &Array) {
        add_poles(&mut self.factors, matrix);
        self.points.extend(self.factors[self.points.len() - 1..].iter().cloned().map(Some).map(Point::new));
    }

    /// The principal part of X at the point with this index, which makes the pole of B simple there.
    pub fn principal_part(&mut self, place: usize, coupling: &Coupling) -> Result<Array, Resonance> {
        let (point, Coupling { diagonal, rows, whole, earlier }) = (&self.points[place], coupling);
        let (field, height, width) = (rows.field(), rows.row_count(), rows.column_count());
        let depth = point.matrix_order(rows).saturating_sub(1);
        if depth == 0 {
            return Ok(Array::zero(field, height, width));
        }
        // At index k − 1: what is left of the coefficient of z^(−k−1) in B, and the coefficient of z⁻ᵏ in X.
        let mut left = point.expand_matrix(rows, depth + 1, depth);
        left.reverse();
        let mut parts = vec![Array::zero(field, height, width); depth];
        let own = point.expand_matrix(diagonal, 1, depth);
        for k in (1..=depth).rev() {
            for block in earlier.iter().rev() {
                let wanted = left[k - 1].select(&all(height), block);
                if wanted.is_zero() {
                    continue;
                }
                for &row in block {
                    let known = self.expansions.entry((place, row)).or_default();
                    if known.len() < k {
                        *known =
                            point.expand_matrix(&whole.select(&[row], &all(width)).to_field(field), 1, k);
                    }
                }
                let series = |l: usize, m: usize| self.expansions[&(place, block[l])][m].row(0);
                let residue =
                    Array::from_fn(field, block.len(), block.len(), |l, j| series(l, 0)[block[j]].clone());
                let shifted = own[0].clone().shifted(&field.integer(k));
                let part = sylvester(point, &shifted, &residue, &-&wanted).ok_or(Resonance { power: k })?;
                for (m, target) in left[..k].iter_mut().rev().enumerate() {
                    for (i, l) in (0..height).flat_map(|i| (0..block.len()).map(move |l| (i, l))) {
                        control::tick(width);
                        for (j, entry) in
                            series(l, m).iter().enumerate().filter(|(_, entry)| !entry.is_zero())
                        {
                            target[(i, j)] = &target[(i, j)] - &point.values.product(&part[(i, l)], entry);
                        }
                    }
                    if m > 0 {
                        let sum = &target.select(&all(height), block)
                            + &point.values.matrix_product(&own[m], &part);
                        target.place(&all(height), block, &sum);
                    }
                }
                parts[k - 1].place(&all(height), block, &part);
            }
        }
        Ok(Array::from_fn(field, height, width, |i, j| {
            let coefficients: Vec<_> = parts.iter().map(|part| part[(i, j)].clone()).collect();
            point.principal_part(&coefficients)
        }))
    }
}

/// B + A·X − X·N − ∂X.
pub(super) fn changed_coupling(
    variable: &Variable,
    [diagonal, rows, whole]: [&Array; 3],
    change: &Array,
) -> Array {
    if change.is_zero() {
        return rows.clone();
    }
    let (identity, opposite) = (Array::identity(rows.field(), rows.row_count()), -change);
    let slope = variable.derivative(&opposite);
    Array::sum_of_products(&[[&identity, rows], [diagonal, change], [&opposite, whole], [&identity, &slope]])
}

/// The X with A·X − X·B = C over the values at a point, if A and B have no eigenvalue in common.
///
/// If χ is the characteristic polynomial of B, then χ(A)·X = Σ χₖ·(Aᵏ·X − X·Bᵏ), and these differences follow from C.
fn sylvester(point: &Point, a: &Array, b: &Array, c: &Array) -> Option<Array> {
    let values = &point.values;
    let polynomial = values.characteristic_polynomial(b);
    let times = |matrix: &Array, factor| matrix.map(|entry| values.product(entry, factor));
    let (mut difference, mut last, mut sum) = (c.clone(), c.clone(), times(c, &polynomial[1]));
    for coefficient in &polynomial[2..] {
        last = values.matrix_product(&last, b);
        difference = &values.matrix_product(a, &difference) + &last;
        sum = &sum + &times(&difference, coefficient);
    }
    values.solve(&values.evaluate(&polynomial, a), &sum)
}

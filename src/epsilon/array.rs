//! Matrices of rational functions.

use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use crate::algorithms::{minimal_orders, solution};
use crate::control::{self, Charge};
use crate::ore::{Matrix, Ring, RingKind};
use crate::{Algorithm, Field, RationalFunction};

/// A matrix over F(t), whose entries commute.
#[derive(Clone, Debug)]
pub(super) struct Array {
    field: Field,
    rows: usize,
    columns: usize,
    entries: Vec<RationalFunction>,
    _charge: Charge,
}

/// The indices below `count`.
pub(super) fn all(count: usize) -> Vec<usize> {
    (0..count).collect()
}

impl Array {
    fn new(field: &Field, rows: usize, columns: usize, entries: Vec<RationalFunction>) -> Self {
        control::tick(8 * entries.len());
        let _charge = Charge::of::<RationalFunction>(entries.len());
        Self { field: field.clone(), rows, columns, entries, _charge }
    }

    pub fn from_fn(
        field: &Field,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> RationalFunction,
    ) -> Self {
        control::require(rows.saturating_mul(columns).saturating_mul(size_of::<RationalFunction>()));
        Self::new(
            field,
            rows,
            columns,
            (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect(),
        )
    }

    pub fn from_rows(field: &Field, columns: usize, rows: Vec<Vec<RationalFunction>>) -> Self {
        Self::new(field, rows.len(), columns, rows.into_iter().flatten().collect())
    }

    pub fn zero(field: &Field, rows: usize, columns: usize) -> Self {
        Self::from_fn(field, rows, columns, |_, _| field.zero())
    }

    pub fn identity(field: &Field, size: usize) -> Self {
        Self::from_fn(field, size, size, |i, j| if i == j { field.one() } else { field.zero() })
    }

    /// The coefficients of D⁰.
    pub fn from_matrix(matrix: &Matrix) -> Self {
        let field = matrix.ring().field();
        Self::from_fn(field, matrix.row_count(), matrix.column_count(), |i, j| matrix[(i, j)].coefficient(0))
    }

    pub fn to_matrix(&self, ring: &Ring) -> Matrix {
        Matrix::from_fn(ring, self.rows, self.columns, |i, j| ring.scalar(self[(i, j)].clone()))
    }

    /// The same matrix in a commutative ring.
    pub fn commutative(&self) -> Matrix {
        let name = "D".repeat(1 + self.field.names().iter().map(String::len).max().unwrap_or(0));
        self.to_matrix(&Ring::named(RingKind::Commutative, &self.field, &name).expect("no name is as long"))
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    pub fn row_count(&self) -> usize {
        self.rows
    }

    pub fn column_count(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[RationalFunction] {
        &self.entries
    }

    pub fn row(&self, index: usize) -> &[RationalFunction] {
        &self.entries[index * self.columns..][..self.columns]
    }

    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(RationalFunction::is_zero)
    }

    pub fn is_identity(&self) -> bool {
        *self == Self::identity(&self.field, self.rows)
    }

    /// Whether the generator with this index occurs.
    pub fn involves(&self, generator: usize) -> bool {
        self.entries.iter().any(|entry| entry.involves(generator))
    }

    /// An estimate of the work to treat each entry once.
    pub fn work(&self) -> usize {
        self.entries.iter().filter(|entry| !entry.is_zero()).map(|entry| 16 * entry.bytes()).sum()
    }

    /// Applies a map that keeps 0.
    pub fn map(&self, map: impl Fn(&RationalFunction) -> RationalFunction + Sync) -> Self {
        self.map_into(&self.field, map)
    }

    /// Applies a map into another field that keeps 0.
    pub fn map_into(
        &self,
        field: &Field,
        map: impl Fn(&RationalFunction) -> RationalFunction + Sync,
    ) -> Self {
        let image = |entry: &RationalFunction| if entry.is_zero() { field.zero() } else { map(entry) };
        Self::new(field, self.rows, self.columns, control::parallel_map(&self.entries, self.work(), image))
    }

    /// The same matrix over a field that has all its generators.
    pub fn to_field(&self, field: &Field) -> Self {
        if *field == self.field {
            return self.clone();
        }
        self.map_into(field, |entry| entry.to_field(field).expect("the field has these generators"))
    }

    /// The value with `value` for the generator with this index, unless that is a pole.
    pub fn at(&self, generator: usize, value: &RationalFunction) -> Option<Self> {
        let name = &self.field.names()[generator];
        let entries = self.entries.iter().map(|entry| entry.substitute(name, value).ok());
        Some(Self::new(&self.field, self.rows, self.columns, entries.collect::<Option<_>>()?))
    }

    pub fn scaled(&self, factor: &RationalFunction) -> Self {
        self.map(|entry| entry * factor)
    }

    /// This square matrix plus a multiple of the identity.
    pub fn shifted(mut self, value: &RationalFunction) -> Self {
        (0..self.rows).for_each(|i| self[(i, i)] = &self[(i, i)] + value);
        self
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(&self.field, self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(&self.field, rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
    }

    /// These rows, and then those of another matrix.
    pub fn above(&self, other: &Self) -> Self {
        Self::new(
            &self.field,
            self.rows + other.rows,
            self.columns,
            [self.entries(), other.entries()].concat(),
        )
    }

    /// Puts a part into these rows and columns.
    pub fn place(&mut self, rows: &[usize], columns: &[usize], part: &Self) {
        for (i, &row) in rows.iter().enumerate() {
            columns.iter().zip(part.row(i)).for_each(|(&column, entry)| self[(row, column)] = entry.clone());
        }
    }

    /// The sum of the products of these pairs. Each entry is brought to lowest terms once.
    pub fn sum_of_products(pairs: &[[&Self; 2]]) -> Self {
        let (field, rows, columns) = (&pairs[0][0].field, pairs[0][0].rows, pairs[0][1].columns);
        let mut inner = Vec::new();
        for &[left, right] in pairs {
            let is_used = |&k: &usize| {
                (0..rows).any(|i| !left[(i, k)].is_zero())
                    && right.row(k).iter().any(|entry| !entry.is_zero())
            };
            inner.extend((0..left.columns).filter(is_used).map(|k| (left, right, k)));
        }
        if inner.is_empty() {
            return Self::zero(field, rows, columns);
        }
        let left = Self::from_fn(field, rows, inner.len(), |i, k| inner[k].0[(i, inner[k].2)].clone());
        let right = Self::from_fn(field, inner.len(), columns, |k, j| inner[k].1[(inner[k].2, j)].clone());
        Self::from_matrix(&left.commutative().checked_mul(&right.commutative()).expect("the shapes fit"))
    }

    pub fn is_invertible(&self) -> bool {
        (0..self.rows).all(|i| self.row(i).iter().any(|entry| !entry.is_zero()))
            && minimal_orders(&self.commutative(), Algorithm::Auto).len() == self.rows
    }

    /// The inverse of an invertible matrix.
    pub fn inverse(&self) -> Self {
        let matrix = self.commutative();
        let found = solution(&matrix, &Matrix::unit(matrix.ring(), self.rows), Algorithm::Auto);
        Self::from_matrix(&found.expect("the matrix is invertible"))
    }

    fn combined(&self, other: &Self, join: impl Fn([&RationalFunction; 2]) -> RationalFunction) -> Self {
        Self::from_fn(&self.field, self.rows, self.columns, |i, j| join([&self[(i, j)], &other[(i, j)]]))
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        (self.columns, &self.entries) == (other.columns, &other.entries)
    }
}

impl Index<(usize, usize)> for Array {
    type Output = RationalFunction;
    fn index(&self, (row, column): (usize, usize)) -> &RationalFunction {
        &self.entries[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Array {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut RationalFunction {
        &mut self.entries[row * self.columns + column]
    }
}

impl Add for &Array {
    type Output = Array;
    fn add(self, other: Self) -> Array {
        self.combined(other, |[a, b]| a + b)
    }
}

impl Sub for &Array {
    type Output = Array;
    fn sub(self, other: Self) -> Array {
        self.combined(other, |[a, b]| a - b)
    }
}

impl Neg for &Array {
    type Output = Array;
    fn neg(self) -> Array {
        self.map(|entry| -entry)
    }
}

impl Mul for &Array {
    type Output = Array;
    fn mul(self, other: Self) -> Array {
        Array::sum_of_products(&[[self, other]])
    }
}

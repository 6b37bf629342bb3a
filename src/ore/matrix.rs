//! Matrices of operators.

use std::ops::{Index, Range};

use super::{Operator, Ring};
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};
use crate::{Control, Error, ErrorKind, Result};

/// A dense matrix of [`Operator`]s from one [`Ring`]. Either dimension may be 0.
#[derive(Clone, Debug)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    columns: usize,
    entries: Vec<Operator>,
    _charge: Charge,
}

impl Matrix {
    /// The matrix with these entries, row after row.
    ///
    /// # Errors
    /// If their number is not `rows · columns`, or one lies in another ring.
    pub fn new(ring: &Ring, rows: usize, columns: usize, entries: Vec<Operator>) -> Result<Self> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return Err(Error::mismatch(format!(
                "{} entries do not fill a {rows}×{columns} matrix",
                entries.len()
            )));
        }
        if entries.iter().any(|entry| entry.ring() != ring) {
            return Err(Error::mismatch("an entry lies in another ring than the matrix"));
        }
        Ok(Self {
            ring: ring.clone(),
            rows,
            columns,
            _charge: Charge::of::<Operator>(entries.len()),
            entries,
        })
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// If their lengths differ, or an entry lies in another ring.
    pub fn from_rows(ring: &Ring, rows: Vec<Vec<Operator>>) -> Result<Self> {
        let columns = rows.first().map_or(0, Vec::len);
        if let Some(index) = rows.iter().position(|row| row.len() != columns) {
            return Err(Error::mismatch(format!(
                "row {} has {} entries, but the first has {columns}",
                index + 1,
                rows[index].len()
            )));
        }
        Self::new(ring, rows.len(), columns, rows.into_iter().flatten().collect())
    }

    pub(crate) fn from_row_list(ring: &Ring, columns: usize, rows: Vec<Vec<Operator>>) -> Self {
        Self::new(ring, rows.len(), columns, rows.into_iter().flatten().collect())
            .expect("rows of one length and ring")
    }

    pub(crate) fn from_fn(
        ring: &Ring,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Operator,
    ) -> Self {
        let charge = Charge::of::<Operator>(rows.saturating_mul(columns));
        let entries = (0..rows * columns).map(|index| entry(index / columns, index % columns)).collect();
        Self { ring: ring.clone(), rows, columns, entries, _charge: charge }
    }

    /// The zero matrix.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn zero(ring: &Ring, rows: usize, columns: usize) -> Result<Self> {
        if u32::try_from(rows.max(columns)).is_err() {
            return Err(Error::new(ErrorKind::SizeLimit, "a dimension exceeds 2^32 - 1"));
        }
        Control::new().run(|| Ok(Self::from_fn(ring, rows, columns, |_, _| ring.zero())))
    }

    /// The identity matrix.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn identity(ring: &Ring, size: usize) -> Result<Self> {
        Control::new().run(|| Ok(Self::unit(ring, size)))
    }

    pub(crate) fn unit(ring: &Ring, size: usize) -> Self {
        Self::from_fn(ring, size, size, |i, j| if i == j { ring.one() } else { ring.zero() })
    }

    /// The matrix D·I − M of the first-order system D·Y = M·Y, where M is this matrix.
    ///
    /// # Errors
    /// If M is not square or contains D.
    pub fn first_order_system(&self) -> Result<Self> {
        if self.rows != self.columns {
            return Err(Error::mismatch(format!(
                "the matrix of a system must be square, not {}×{}",
                self.rows, self.columns
            )));
        }
        if self.order().is_some_and(|order| order > 0) {
            return Err(Error::invalid(format!(
                "the matrix of a system must not contain {}",
                self.ring.operator_name()
            )));
        }
        let diagonal = |i, j| if i == j { self.ring.generator() } else { self.ring.zero() };
        Ok(Self::from_fn(&self.ring, self.rows, self.rows, |i, j| &diagonal(i, j) - &self[(i, j)]))
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[Operator] {
        &self.entries
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[Operator]> + ExactSizeIterator + Clone {
        (0..self.rows).map(|i| self.row(i))
    }

    pub(crate) fn row(&self, index: usize) -> &[Operator] {
        &self.entries[index * self.columns..][..self.columns]
    }

    /// The entry in this row and column, both from 0.
    pub fn get(&self, row: usize, column: usize) -> Option<&Operator> {
        (row < self.rows && column < self.columns).then(|| &self.entries[row * self.columns + column])
    }

    /// Replaces the entry in this row and column, both from 0.
    ///
    /// # Errors
    /// If there is no such place, or the entry lies in another ring.
    pub fn set(&mut self, row: usize, column: usize, entry: Operator) -> Result<()> {
        let outside = || {
            Error::invalid(format!("no entry ({row}, {column}) in a {}×{} matrix", self.rows, self.columns))
        };
        self.get(row, column).ok_or_else(outside)?.same_ring(&entry)?;
        self.entries[row * self.columns + column] = entry;
        Ok(())
    }

    /// The greatest order of an entry; `None` if all are zero.
    pub fn order(&self) -> Option<usize> {
        self.entries.iter().filter_map(Operator::order).max()
    }

    /// The greatest order in each row; 0 for a zero row.
    pub(crate) fn row_orders(&self) -> Vec<usize> {
        self.rows().map(|row| row.iter().filter_map(Operator::order).max().unwrap_or(0)).collect()
    }

    /// The greatest order in each column; 0 for a zero column.
    pub(crate) fn column_orders(&self) -> Vec<usize> {
        (0..self.columns).map(|j| self.rows().filter_map(|row| row[j].order()).max().unwrap_or(0)).collect()
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.order().is_none()
    }

    /// Whether this is an identity matrix.
    pub fn is_identity(&self) -> bool {
        let fits = |(index, entry): (usize, &Operator)| {
            if index % (self.columns + 1) == 0 { entry.is_one() } else { entry.is_zero() }
        };
        self.rows == self.columns && self.entries.iter().enumerate().all(fits)
    }

    /// The memory of the coefficients, counting shared denominators each time.
    pub(crate) fn bytes(&self) -> usize {
        self.entries.iter().flat_map(Operator::coefficients).map(RationalFunction::bytes).sum()
    }

    /// The transpose. It does not reverse products: [`adjoint`](Self::adjoint) does.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(&self.ring, self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// Maps the entries into `ring`, in parallel where that pays.
    pub(crate) fn map_entries(&self, ring: &Ring, map: impl Fn(&Operator) -> Operator + Sync) -> Self {
        let entries = control::parallel_map(&self.entries, 16 * self.bytes(), map);
        Self::new(ring, self.rows, self.columns, entries).expect("the map lands in the ring")
    }

    /// The matrix whose column j is this one's column `order[j]`.
    ///
    /// # Errors
    /// If `order` is not a permutation of the columns, counted from 0.
    pub fn permute_columns(&self, order: &[usize]) -> Result<Self> {
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..self.columns) {
            return Err(Error::invalid(format!(
                "the order must name each of the {} columns once",
                self.columns
            )));
        }
        Ok(self.select_columns(order))
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(&self.ring, self.rows, columns.len(), |i, j| self[(i, columns[j])].clone())
    }

    pub(crate) fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self::from_fn(&self.ring, rows.len(), columns.len(), |i, j| {
            self[(rows.start + i, columns.start + j)].clone()
        })
    }

    /// The matrix with these columns and no rows: the zero module.
    pub(crate) fn without_rows(&self) -> Self {
        self.block(0..0, 0..self.columns)
    }

    /// These rows, and then those of `below`.
    pub(crate) fn stack(&self, below: &Self) -> Self {
        let entry = |i: usize, j| {
            if i < self.rows { self[(i, j)].clone() } else { below[(i - self.rows, j)].clone() }
        };
        Self::from_fn(&self.ring, self.rows + below.rows, self.columns, entry)
    }

    pub(crate) fn has_zero_rows_last(&self) -> bool {
        self.rows().map(|row| row.iter().all(Operator::is_zero)).is_sorted()
    }

    /// These columns, and then those of `right`.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        let entry = |i, j: usize| {
            if j < self.columns { self[(i, j)].clone() } else { right[(i, j - self.columns)].clone() }
        };
        Self::from_fn(&self.ring, self.rows, self.columns + right.columns, entry)
    }

    /// This matrix in the top left corner of a zero matrix.
    pub(crate) fn padded(&self, rows: usize, columns: usize) -> Self {
        Self::from_fn(&self.ring, rows, columns, |i, j| {
            self.get(i, j).cloned().unwrap_or_else(|| self.ring.zero())
        })
    }

    /// The matrix with `value` in place of the parameter `name`, over the ring without it.
    ///
    /// # Errors
    /// If there is no such parameter, `value` involves it or t, or is a pole of an entry or of the ring.
    pub fn specialise(&self, name: &str, value: &RationalFunction) -> Result<Self> {
        let field = self.ring.field().rational();
        let index = field.parameter_names().iter().position(|own| own == name);
        let index = index.ok_or_else(|| Error::invalid(format!("{name} is not a parameter")))?;
        let smaller = field.without_parameter(index + 1)?;
        if !value.is_constant() || value.to_field(&smaller).is_err() {
            return Err(Error::invalid(format!("the value of {name} may involve other parameters only")));
        }
        let value = value.to_field(field)?;
        let pole = |_| {
            Error::new(ErrorKind::DivisionByZero, format!("this value of {name} makes a denominator zero"))
        };
        let image = |f: &RationalFunction| f.substitute(name, &value).map_err(pole)?.to_field(&smaller);
        let target = crate::functions::rebuilt(self.ring.field(), &smaller, &image)?;
        let moved = |f: &RationalFunction| f.moved(&target, &image);
        let ring =
            Ring::new(self.ring.operator_name(), moved(self.ring.sigma_t())?, moved(self.ring.delta_t())?)?;
        self.try_map(&ring, moved)
    }

    /// The same matrix over a ring that holds more derivatives or shifts of its [functions](Ring::with_functions).
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn widened(&self) -> Result<Self> {
        crate::Control::new().run(|| self.to_ring(&self.ring.widened()?))
    }

    /// The same matrix over a ring with the same rule and more functions.
    pub(crate) fn to_ring(&self, ring: &Ring) -> Result<Self> {
        let field = ring.field();
        self.try_map(ring, |f| {
            f.to_field(field).or_else(|_| f.moved(field, &|own| own.to_field(field.rational())))
        })
    }

    /// The matrix over `ring` with the image of each coefficient.
    pub(crate) fn try_map(
        &self,
        ring: &Ring,
        image: impl Fn(&RationalFunction) -> Result<RationalFunction>,
    ) -> Result<Self> {
        let entry = |entry: &Operator| {
            Operator::new(ring, entry.coefficients().iter().map(&image).collect::<Result<_>>()?)
        };
        Self::new(ring, self.rows, self.columns, self.entries.iter().map(entry).collect::<Result<_>>()?)
    }

    /// Fails unless the rings agree and `shapes_fit`.
    pub(crate) fn check_fit(&self, other: &Self, shapes_fit: bool) -> Result<()> {
        if self.ring != other.ring {
            return Err(Error::mismatch("the matrices lie over different rings"));
        }
        if !shapes_fit {
            let shapes = format!("{}×{} and {}×{}", self.rows, self.columns, other.rows, other.columns);
            return Err(Error::mismatch(format!("the shapes {shapes} do not fit")));
        }
        Ok(())
    }

    fn zip_with(&self, other: &Self, join: impl Fn(&Operator, &Operator) -> Operator) -> Result<Self> {
        self.check_fit(other, (self.rows, self.columns) == (other.rows, other.columns))?;
        Ok(Self::from_fn(&self.ring, self.rows, self.columns, |i, j| join(&self[(i, j)], &other[(i, j)])))
    }

    /// The sum.
    ///
    /// # Errors
    /// If the shapes or rings differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.zip_with(other, |a, b| a + b)
    }

    /// The difference.
    ///
    /// # Errors
    /// If the shapes or rings differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.zip_with(other, |a, b| a - b)
    }
}

impl std::ops::Neg for &Matrix {
    type Output = Matrix;
    fn neg(self) -> Matrix {
        Matrix::from_fn(&self.ring, self.rows, self.columns, |i, j| -&self[(i, j)])
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        (&self.ring, self.rows, self.columns, &self.entries)
            == (&other.ring, other.rows, other.columns, &other.entries)
    }
}

impl Eq for Matrix {}

impl Index<(usize, usize)> for Matrix {
    type Output = Operator;
    fn index(&self, (row, column): (usize, usize)) -> &Operator {
        self.get(row, column).expect("an index inside the matrix")
    }
}

//! Linear algebra over F\[t\]/(p), where t stands for a root of the irreducible p. No splitting field is needed.
//!
//! A polynomial in a new indeterminate s over it is the list of its coefficients, constant first.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::array::{Array, all};
use crate::closure::triangular::diagonal_blocks;
use crate::poly::Polynomial;
use crate::{RationalFunction, control};

/// Its elements are polynomials of lower degree than p. Without a modulus it is plain arithmetic.
#[derive(Default)]
pub(super) struct ResidueField {
    modulus: Option<RationalFunction>,
    /// The reciprocals of primitive elements. The entries of a matrix share few denominators.
    reciprocals: Mutex<HashMap<Polynomial, RationalFunction>>,
}

/// A reduced row echelon form without its zero rows.
pub(super) struct Echelon {
    pub rows: Array,
    /// The column of the leading 1 of each row.
    pub pivots: Vec<usize>,
    /// Rows of the given matrix that have the same span.
    pub sources: Vec<usize>,
}

/// The remainder of a polynomial in t by a primitive one, with one cancellation at the end.
pub(super) fn remainder(f: &RationalFunction, modulus: &RationalFunction) -> RationalFunction {
    if f.degree() < modulus.degree() {
        return f.clone();
    }
    let (p, count) = (modulus.numerator(), f.field().generator_count());
    let leading = |polynomial: &Polynomial, power: u32| {
        let degree = polynomial.degree(0);
        polynomial.map_monomials(count, |from, to| {
            to.copy_from_slice(from);
            to[0] = power;
            from[0] == degree
        })
    };
    let (lead, mut rest, mut scale) = (leading(p, 0), f.numerator().clone(), f.denominator().clone());
    while let Some(excess) = rest.degree(0).checked_sub(p.degree(0)) {
        let multiple = &leading(&rest, excess) * p;
        if !lead.is_one() {
            (rest, scale) = (&rest * &lead, &scale * &lead);
        }
        rest = &rest - &multiple;
    }
    RationalFunction::normalised(f.field(), rest, scale)
}

impl ResidueField {
    /// For a primitive irreducible polynomial. If that is linear, the elements are those of F.
    pub fn new(modulus: &RationalFunction) -> Self {
        Self { modulus: (modulus.degree() > 1).then(|| modulus.clone()), ..Self::default() }
    }

    pub fn reduced(&self, f: RationalFunction) -> RationalFunction {
        match &self.modulus {
            Some(modulus) => remainder(&f, modulus),
            None => f,
        }
    }

    pub fn product(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        self.reduced(a * b)
    }

    /// The quotient by a nonzero element.
    pub fn quotient(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        let Some(modulus) = self.modulus.as_ref().filter(|_| !b.is_constant() && !a.is_zero()) else {
            return a.quotient(b);
        };
        let primitive = b.primitive();
        let known = || self.reciprocals.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = known().get(primitive.numerator()).cloned();
        let reciprocal = cached.unwrap_or_else(|| {
            let found = reciprocal(&primitive, modulus);
            known().insert(primitive.numerator().clone(), found.clone());
            found
        });
        &self.product(a, &reciprocal) * &primitive.lead().quotient(&b.lead())
    }

    pub fn matrix_product(&self, a: &Array, b: &Array) -> Array {
        let product = a * b;
        if self.modulus.is_some() { product.map(|entry| self.reduced(entry.clone())) } else { product }
    }

    pub fn echelon(&self, matrix: &Array) -> Echelon {
        let mut rows: Vec<Vec<RationalFunction>> = Vec::new();
        let (mut pivots, mut sources): (Vec<usize>, _) = (Vec::new(), Vec::new());
        for source in 0..matrix.row_count() {
            let mut row = matrix.row(source).to_vec();
            rows.iter().zip(&pivots).for_each(|(other, &pivot)| self.eliminate(&mut row, other, pivot));
            let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { continue };
            let lead = row[pivot].clone();
            row.iter_mut().for_each(|entry| *entry = self.quotient(entry, &lead));
            rows.iter_mut().for_each(|other| self.eliminate(other, &row, pivot));
            let place = pivots.partition_point(|&other| other < pivot);
            rows.insert(place, row);
            pivots.insert(place, pivot);
            sources.push(source);
        }
        Echelon { rows: Array::from_rows(matrix.field(), matrix.column_count(), rows), pivots, sources }
    }

    /// Clears an entry of a row with another row, which has 1 there.
    fn eliminate(&self, row: &mut [RationalFunction], other: &[RationalFunction], pivot: usize) {
        control::tick(row.len());
        if row[pivot].is_zero() {
            return;
        }
        let multiplier = std::mem::replace(&mut row[pivot], other[pivot].field().zero());
        for (j, entry) in other.iter().enumerate().filter(|&(j, entry)| j != pivot && !entry.is_zero()) {
            row[j] = &row[j] - &self.product(&multiplier, entry);
        }
    }

    /// The X with A·X = B, if the square matrix A is invertible.
    pub fn solve(&self, a: &Array, b: &Array) -> Option<Array> {
        let (n, width) = (a.row_count(), a.row_count() + b.column_count());
        let entry = |i, j| if j < n { a[(i, j)].clone() } else { b[(i, j - n)].clone() };
        let found = self.echelon(&Array::from_fn(a.field(), n, width, entry));
        (found.pivots == all(n)).then(|| found.rows.select(&all(n), &all(width)[n..]))
    }

    /// Rows v that are a basis of the solutions of A·vᵀ = 0.
    pub fn kernel(&self, a: &Array) -> Array {
        let (field, Echelon { rows, pivots, .. }) = (a.field(), self.echelon(a));
        let free: Vec<usize> = (0..a.column_count()).filter(|j| !pivots.contains(j)).collect();
        Array::from_fn(field, free.len(), a.column_count(), |i, j| match pivots.binary_search(&j) {
            Ok(row) => -&rows[(row, free[i])],
            Err(_) => field.integer(u8::from(j == free[i])),
        })
    }

    /// The product of two nonzero polynomials in s.
    pub fn polynomial_product(
        &self,
        a: &[RationalFunction],
        b: &[RationalFunction],
    ) -> Vec<RationalFunction> {
        let mut product = vec![a[0].field().zero(); a.len() + b.len() - 1];
        for (i, left) in a.iter().enumerate() {
            b.iter().enumerate().for_each(|(j, right)| product[i + j] = &product[i + j] + &(left * right));
        }
        product.into_iter().map(|coefficient| self.reduced(coefficient)).collect()
    }

    /// The value of a monic polynomial in s at a square matrix.
    pub fn evaluate(&self, polynomial: &[RationalFunction], matrix: &Array) -> Array {
        let mut lower = polynomial.iter().rev().skip(1);
        let Some(second) = lower.next() else { return Array::identity(matrix.field(), matrix.row_count()) };
        lower.fold(matrix.clone().shifted(second), |value, c| self.matrix_product(&value, matrix).shifted(c))
    }

    /// det(s − A).
    pub fn characteristic_polynomial(&self, a: &Array) -> Vec<RationalFunction> {
        let field = a.field();
        if a.row_count() == 1 {
            return vec![-&a[(0, 0)], field.one()];
        }
        let pattern = a.map(|_| field.one()).shifted(&field.one()).commutative();
        let blocks = diagonal_blocks(&pattern).expect("the diagonal is not 0");
        blocks.iter().fold(vec![field.one()], |product, block| {
            self.polynomial_product(&product, &self.of_block(&a.select(&block.unknowns, &block.unknowns)))
        })
    }

    /// The characteristic polynomial of a matrix that no permutation makes block triangular.
    fn of_block(&self, a: &Array) -> Vec<RationalFunction> {
        let (field, n) = (a.field(), a.row_count());
        // Residues often have low rank, and U·V has the nonzero eigenvalues of V·U.
        let Echelon { rows, pivots, .. } = self.echelon(a);
        if pivots.len() < n {
            let smaller = self.matrix_product(&rows, &a.select(&all(n), &pivots));
            return [vec![field.zero(); n - pivots.len()], self.characteristic_polynomial(&smaller)].concat();
        }
        // The recursion of Faddeev and Le Verrier.
        let (mut coefficients, mut product) = (vec![field.one()], a.clone());
        for k in 1..=n {
            let trace = (0..n).fold(field.zero(), |sum, i| &sum + &product[(i, i)]);
            coefficients.push(-&trace.quotient(&field.integer(k)));
            if k < n {
                product = self.matrix_product(a, &product.shifted(&coefficients[k]));
            }
        }
        coefficients.reverse();
        coefficients
    }
}

/// The polynomial of lower degree whose product with `f` is 1 modulo `modulus`.
fn reciprocal(f: &RationalFunction, modulus: &RationalFunction) -> RationalFunction {
    let (field, degree, t) = (f.field(), modulus.degree(), f.field().variable());
    let multiples =
        std::iter::successors(Some(f.clone()), |multiple| Some(remainder(&(multiple * &t), modulus)));
    let multiples: Vec<_> = multiples.take(degree).collect();
    let action = Array::from_fn(field, degree, degree, |i, j| multiples[j].coefficient(i));
    let one = Array::identity(field, degree).select(&all(degree), &[0]);
    let coordinates = ResidueField::default().solve(&action, &one).expect("the residues form a field");
    coordinates.entries().iter().rev().fold(field.zero(), |sum, c| &(&sum * &t) + c)
}

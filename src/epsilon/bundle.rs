//! Changes of basis that act at one point only.
//!
//! A basis e₁, …, eₙ with degrees d₁, …, dₙ describes a vector bundle: the eⱼ span it at every finite point, and the
//! t^(−dⱼ)·eⱼ at infinity. A step replaces it by a subbundle that differs at one point, with a basis of least degrees.
//! So the points do not disturb each other, and the degrees are always the bundle's splitting type. If they are all
//! equal, the basis serves at infinity as well.

use super::array::{Array, all};
use super::point::Point;
use super::residue_field::{Echelon, ResidueField, remainder};
use crate::RationalFunction;

/// Whether a step passes to a smaller bundle, which lowers exponents, or to a larger one, which raises them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Lower,
    Raise,
}

impl Direction {
    /// To raise is to lower in the dual system, whose matrices are transposed.
    pub fn oriented(self, matrix: &Array) -> Array {
        if self == Self::Lower { matrix.clone() } else { matrix.transpose() }
    }

    pub fn sign(self) -> i64 {
        if self == Self::Lower { 1 } else { -1 }
    }
}

/// Z′ = M·Z, where Y = T·Z solves the given system.
#[derive(Clone)]
pub(super) struct Bundle {
    pub matrix: Array,
    pub transform: Array,
    pub degrees: Vec<i64>,
}

/// A new basis, by its columns, and its degrees.
pub(super) struct Step {
    direction: Direction,
    /// For a step that raises, that of the dual system.
    basis: Array,
    pub degrees: Vec<i64>,
}

impl Bundle {
    pub fn new(matrix: Array) -> Self {
        let size = matrix.row_count();
        Self { transform: Array::identity(matrix.field(), size), degrees: vec![0; size], matrix }
    }

    /// The matrix in a basis that spans the bundle at this point.
    pub fn local(&self, point: &Point) -> Array {
        if point.factor.is_some() {
            return self.matrix.clone();
        }
        let (field, size, t) = (self.matrix.field(), self.degrees.len(), self.matrix.field().variable());
        Array::from_fn(field, size, size, |i, j| {
            let (entry, gap) = (&self.matrix[(i, j)], self.degrees[i] - self.degrees[j]);
            match gap {
                _ if i == j => entry + &field.integer(self.degrees[i]).quotient(&t),
                0.. => entry * &t.pow(gap as u32),
                _ => entry.quotient(&t.pow(-gap as u32)),
            }
        })
    }

    /// The residue at a point where the pole is simple.
    pub fn residue(&self, point: &Point) -> Array {
        point.leading(&self.local(point), 1)
    }

    pub fn is_balanced(&self) -> bool {
        self.degrees.iter().all(|&degree| degree == self.degrees[0])
    }

    /// Lowers the order of the pole as far as any change of basis can, and returns it.
    ///
    /// For a pole of order k > 1, the vectors that the leading matrix kills form the next lattice in the saturation of
    /// Gérard and Levelt. If a lattice with a lower order exists, the largest is reached in fewer than n steps.
    pub fn lower_pole(&mut self, point: &Point) -> usize {
        self.lower_pole_by(point, |leading| leading)
    }

    /// The same with rows in place of the leading matrix that may kill fewer vectors, and so reach less.
    pub fn lower_pole_by(&mut self, point: &Point, rows: impl Fn(Array) -> Array) -> usize {
        let mut local = self.local(point);
        let mut order = point.matrix_order(&local);
        let (mut best, mut steps) = (self.clone(), 0);
        while order > 1 && steps + 1 < self.degrees.len() {
            let leading = rows(point.leading(&local, order));
            let conditions = point.values.echelon(&leading);
            if conditions.pivots.len() == self.degrees.len() {
                break;
            }
            self.take(self.step(point, &conditions.smallest_basis(point, &leading), Direction::Lower));
            local = self.local(point);
            steps += 1;
            let reached = point.matrix_order(&local);
            if reached < order {
                (best, steps, order) = (self.clone(), 0, reached);
            }
        }
        *self = best;
        order
    }

    /// The step to the vectors whose values at the point are killed by the rows of `conditions`.
    ///
    /// If these rows span a space that the residue keeps, the pole stays simple, and their exponents move by 1.
    pub fn step(&self, point: &Point, conditions: &Array, direction: Direction) -> Step {
        let (field, size, t) = (self.matrix.field(), self.degrees.len(), self.matrix.field().variable());
        let old: Vec<i64> = self.degrees.iter().map(|degree| direction.sign() * degree).collect();
        // The vectors tᵏ·eⱼ, by degree. The first that depends on earlier ones, for each j, gives a new basis vector.
        let powers = point.factor.as_ref().map_or(0, RationalFunction::degree);
        let mut monomials: Vec<_> = (0..size).flat_map(|j| (0..=powers).map(move |k| (j, k))).collect();
        monomials.sort_by_key(|&(j, k)| (old[j] + k as i64, size - j));
        let values = Array::from_fn(field, conditions.row_count(), monomials.len(), |i, column| {
            let (j, k) = monomials[column];
            let multiple = &conditions[(i, j)] * &t.pow(k as u32);
            point.factor.as_ref().map_or_else(|| multiple.clone(), |p| remainder(&multiple, p))
        });
        let width = point.degree();
        let coordinates = Array::from_fn(field, width * values.row_count(), monomials.len(), |i, column| {
            values[(i / width, column)].coefficient(i % width)
        });
        let Echelon { rows, pivots, .. } = ResidueField::default().echelon(&coordinates);

        let (mut basis, mut degrees) = (Array::identity(field, size), old.clone());
        for j in 0..size {
            let is_dependent = |&column: &usize| monomials[column].0 == j && !pivots.contains(&column);
            let Some(column) = (0..monomials.len()).find(is_dependent) else {
                // At infinity, the same vector counts as one of higher degree.
                degrees[j] += 1;
                continue;
            };
            basis[(j, j)] = t.pow(monomials[column].1 as u32);
            degrees[j] += monomials[column].1 as i64;
            for (row, &pivot) in pivots.iter().enumerate().filter(|&(_, &pivot)| pivot < column) {
                let (i, k) = monomials[pivot];
                let power = if point.factor.is_some() { k as u32 } else { (old[j] - old[i]) as u32 };
                basis[(i, j)] = &basis[(i, j)] - &(&rows[(row, column)] * &t.pow(power));
            }
        }
        Step { direction, basis, degrees: degrees.iter().map(|degree| direction.sign() * degree).collect() }
    }

    /// Passes to the bundle that these columns span, with these degrees.
    pub fn change_basis(&mut self, basis: Array, degrees: Vec<i64>) {
        self.take(Step { direction: Direction::Lower, basis, degrees });
    }

    pub fn take(&mut self, Step { direction, basis, degrees }: Step) {
        self.degrees = degrees;
        if basis.is_identity() {
            return;
        }
        let identity = Array::identity(basis.field(), basis.row_count());
        let inverse = ResidueField::default().solve(&basis, &identity).expect("a basis is independent");
        let (forward, backward) = match direction {
            Direction::Lower => (basis, inverse),
            Direction::Raise => (inverse.transpose(), basis.transpose()),
        };
        let slope = forward.map(|entry| -&entry.derivative());
        self.matrix = &backward * &Array::sum_of_products(&[[&self.matrix, &forward], [&identity, &slope]]);
        self.transform = &self.transform * &forward;
    }
}

impl Echelon {
    /// A basis of the rows of the matrix that this is the form of. Division in a proper extension makes entries large.
    pub fn smallest_basis(self, point: &Point, matrix: &Array) -> Array {
        if point.degree() == 1 {
            self.rows
        } else {
            matrix.select(&self.sources, &all(matrix.column_count()))
        }
    }
}

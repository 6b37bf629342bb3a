//! Predicts what the ways would cost, in nanoseconds of one thread, to within a small factor.
//!
//! A polynomial with n terms in d variables is taken for a cube of side n^(1/d). In a product the sides add up.
//! That is right for dense polynomials, and tends to the product of the numbers of terms as d grows.

use super::expansion::wedge::{self, MOST_COLUMNS, Product, Row};
use super::expansion::{ascending_basis, row};
use super::problem::factored::base::Factored;
use super::problem::factored::expand::{COST_OF_TERM, cost_of_product};
use super::problem::system::{DENOMINATOR, Entry};
use super::program::Program;
use super::proof::factored::ProvedVectors;
use super::proof::independence::Sample;
use super::search::Attempt;
use crate::control;
use crate::ore::Pivot;
use crate::poly::Polynomial;
use crate::zp::LANES;

/// An expansion with more products of polynomials than this is not even counted to the end.
const MOST_PRODUCTS: usize = 1 << 16;
/// What one product of polynomials costs, however small; one batch of images; and one variable of a grid.
const COST_OF_CALL: f64 = 2e3;
const COST_OF_BATCH: f64 = 2e4;
const COST_OF_AXIS: f64 = 2e5;
/// There is enough to cancel from this power of the common denominator on, or if that has so many times the
/// terms of any entry's own.
const LEAST_LEVEL: usize = 2;
const LEAST_SWELL: usize = 4;
/// A box with more points than this for each term is too empty for the grid.
const POINTS_PER_TERM: f64 = 1e4;

/// A polynomial as a cube, by one less than its side, and the bits of its integers.
#[derive(Clone, Copy, Default)]
pub(super) struct Cube {
    extent: f64,
    bits: f64,
}

/// The number of variables that occur.
#[derive(Clone, Copy)]
pub(super) struct Dimension(f64);

impl Cube {
    pub fn times(self, other: Self) -> Self {
        Self { extent: self.extent + other.extent, bits: self.bits + other.bits }
    }

    pub fn power(self, exponent: f64) -> Self {
        Self { extent: self.extent * exponent, bits: self.bits * exponent }
    }

    pub fn larger(self, other: Self) -> Self {
        Self { extent: self.extent.max(other.extent), bits: self.bits.max(other.bits) }
    }
}

impl Dimension {
    pub fn of(parameters: &[usize]) -> Self {
        Self((parameters.len() + 1) as f64)
    }

    fn cube(self, terms: usize, bits: usize) -> Cube {
        Cube { extent: (terms.max(1) as f64).powf(self.0.recip()) - 1.0, bits: bits as f64 }
    }

    pub fn cube_of(self, polynomial: &Polynomial) -> Cube {
        self.cube(polynomial.term_count(), polynomial.bits())
    }

    pub fn terms(self, cube: Cube) -> f64 {
        (cube.extent + 1.0).powf(self.0)
    }
}

/// The entries that can occur in the determinant, as far as rows with a single one show: it leaves its column to no other.
fn in_determinant<T: Clone>(rows: &[Row<T>]) -> Vec<Row<T>> {
    let (mut rows, mut is_settled) = (rows.to_vec(), vec![false; rows.len()]);
    while let Some(single) = (0..rows.len()).find(|&row| !is_settled[row] && rows[row].len() == 1) {
        let (taken, _) = rows[single][0];
        is_settled[single] = true;
        for (row, _) in rows.iter_mut().zip(&is_settled).filter(|(_, is_settled)| !**is_settled) {
            control::tick(row.len());
            row.retain(|&(column, _)| column != taken);
        }
    }
    rows
}

/// The sizes of the entries of the vectors that some relations are made of.
struct Sizes {
    dimension: Dimension,
    rows: Vec<Row<Cube>>,
    targets: Vec<Row<Cube>>,
    /// Vector products in one linear solve.
    solve: f64,
}

impl Sizes {
    fn largest_entries(rows: &[Row<Cube>]) -> impl Iterator<Item = Cube> {
        rows.iter().map(|row| row.iter().map(|&(_, entry)| entry).fold(Cube::default(), Cube::larger))
    }

    fn largest_target(&self) -> Cube {
        Self::largest_entries(&self.targets).fold(Cube::default(), Cube::larger)
    }

    fn largest_minor(&self) -> Cube {
        Self::largest_entries(&in_determinant(&self.rows)).fold(self.largest_target(), Cube::times)
    }

    fn prime_count(&self) -> f64 {
        1.0 + self.largest_minor().bits / 29.0
    }

    /// The cost of expansion, if that is within the budget.
    fn expansion(&self, budget: f64) -> Option<f64> {
        if self.rows.len() > MOST_COLUMNS {
            return None;
        }
        let (dimension, mut cost, mut count) = (self.dimension, 0.0, 0);
        let add_up = |sums: Vec<Vec<Product<Cube>>>| {
            let mut minors = Vec::new();
            for products in sums {
                let mut sum = Cube::default();
                for &Product { entry, minor, .. } in &products {
                    let pairs = dimension.terms(*entry) * dimension.terms(*minor);
                    cost += COST_OF_CALL + pairs * cost_of_product(entry.bits, minor.bits);
                    sum = sum.larger(entry.times(*minor));
                }
                cost += dimension.terms(sum) * COST_OF_TERM;
                count += products.len();
                minors.push(Some(sum));
            }
            (cost <= budget && count <= MOST_PRODUCTS).then_some(minors)
        };
        wedge::cramer(&self.rows, &self.targets, Cube::default(), add_up)?;
        Some(cost)
    }

    /// The cost of sparse interpolation in the parameters, which is quadratic in their monomials, and of its proof.
    fn interpolation(&self) -> f64 {
        let (minor, Dimension(variables)) = (self.largest_minor(), self.dimension);
        let (length, monomials) = (minor.extent + 1.0, (minor.extent + 1.0).powf(variables - 1.0));
        let coefficients = ((self.rows.len() + 1) * self.targets.len()) as f64;
        let passes = self.prime_count() + 2.0 * (variables - 1.0);
        let images = 2.0 * monomials * (COST_OF_BATCH + 2.0 * length * self.solve) / LANES as f64;
        let vandermonde = monomials * monomials * (4.0 + length * coefficients / LANES as f64);
        let identity = self.dimension.terms(minor.times(self.largest_target()));
        let proof = identity * coefficients * self.rows.len() as f64 * self.prime_count();
        passes * (COST_OF_BATCH + images + vandermonde) + proof
    }
}

/// The sizes as the input lets one expect them, before any vector is exact.
fn expected_sizes(attempt: &Attempt, dimension: Dimension) -> Sizes {
    let (system, structure) = (attempt.system, &attempt.structure);
    let of_row = |row: &[Entry]| {
        let polynomials = row.iter().map(|&(_, place)| &system.polynomials[place]);
        let terms = polynomials.clone().map(Polynomial::term_count).sum();
        dimension.cube(terms, polynomials.map(Polynomial::bits).max().unwrap_or(0))
    };
    let denominator = dimension.cube_of(&system.polynomials[DENOMINATOR]);
    let step = system.border.iter().flatten().map(|row| of_row(row)).fold(denominator, Cube::larger);
    let mut needed: Vec<usize> = structure.targets.iter().flat_map(|(_, support)| support).copied().collect();
    needed.sort_unstable();
    needed.dedup();
    let columns: Vec<usize> = needed.iter().map(|&place| structure.pivot_states[place]).collect();
    let row = |sample: &Sample| -> Row<Cube> {
        let start = system.chains[sample.term.column].start.iter();
        let start = start.map(|&entry| of_row(&[entry])).fold(Cube::default(), Cube::larger);
        let entry =
            system.level(sample.term).map_or(Cube::default(), |level| start.times(step.power(level as f64)));
        let column = |(state, _): &(usize, _)| columns.iter().position(|other| other == state);
        sample.values.iter().filter_map(column).map(|column| (column, entry)).collect()
    };
    let mut rows: Vec<_> = needed.iter().map(|&place| row(&structure.basis[place])).collect();
    let length = |row: &Row<Cube>| row.iter().map(|&(_, entry)| dimension.terms(entry)).sum::<f64>();
    rows.sort_by(|a, b| length(a).total_cmp(&length(b)));
    let entries = rows.iter().map(Vec::len).sum::<usize>() as f64;
    let solve = entries * (16.0 + (rows.len() / 3 + structure.targets.len()) as f64);
    Sizes {
        dimension,
        rows,
        targets: structure.targets.iter().map(|(target, _)| row(target)).collect(),
        solve,
    }
}

/// Whether multiplying out the minors promises to cost less than interpolating the parameters.
pub(super) fn expansion_beats_interpolation(attempt: &Attempt) -> bool {
    let parameters = attempt.system.occurring_generators();
    let has_parameter = parameters.first().is_some_and(|&v| v < attempt.system.ring().field().free_count());
    if !has_parameter || attempt.structure.targets.is_empty() {
        return false;
    }
    let sizes = expected_sizes(attempt, Dimension::of(&parameters));
    sizes.expansion(sizes.interpolation()).is_some()
}

/// Whether a grid serves, and the powers of one common denominator are likely to be far larger than the vectors' own.
pub(super) fn has_much_to_cancel(attempt: &Attempt) -> bool {
    let system = attempt.system;
    let mut targets = attempt.structure.targets.iter();
    let is_deep = targets.any(|(target, _)| system.level(target.term) >= Some(LEAST_LEVEL));
    let largest = system.entries.iter().map(|entry| entry.denominator().term_count()).fold(1, usize::max);
    let has_swollen = system.polynomials[DENOMINATOR].term_count() > LEAST_SWELL * largest;
    let is_parameter = |&last: &usize| last < system.ring().field().free_count();
    (is_deep || has_swollen) && system.occurring_generators().last().is_some_and(is_parameter)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Minors {
    Expanded,
    OnGrid,
}

/// How the minors of exact vectors are best found; `None` if sparse interpolation beats both.
pub(super) fn cheapest_minors(vectors: &ProvedVectors, program: &Program) -> Option<Minors> {
    #[cfg(test)]
    if let Some(minors) = super::tests::FORCED_MINORS.get().filter(|_| vectors.action.known.has_grid()) {
        return Some(minors);
    }
    let parameters = &vectors.action.known.parameters;
    let (dimension, basis) = (Dimension::of(parameters), ascending_basis(vectors, program));
    let targets: Vec<Pivot> = program.solutions.iter().map(|solution| solution.target).collect();
    let [basis, targets]: [Vec<Row<Factored>>; 2] =
        [&basis, &targets].map(|terms| terms.iter().map(|&term| row(vectors, program, term)).collect());
    let cubes = |row: &Row<Factored>| -> Row<Cube> {
        row.iter().map(|(column, entry)| (*column, dimension.cube_of(&entry.rest.polynomial))).collect()
    };
    let [rows, of_targets] = [&basis, &targets].map(|rows| rows.iter().map(cubes).collect());
    let sizes = Sizes { dimension, rows, targets: of_targets, solve: program.cost() as f64 };

    // The boxes of the minors, and of the identity that proves them.
    let (mut points, mut proof_points, basis) = (1.0, 1.0, in_determinant(&basis));
    for &variable in [0].iter().chain(parameters) {
        let degree = |row: &Row<Factored>| {
            row.iter().map(|(_, entry)| entry.rest.size.degree(variable)).fold(0, i64::max) as f64
        };
        let of_target = targets.iter().map(degree).fold(0.0, f64::max);
        let length = 1.0 + of_target + basis.iter().map(degree).sum::<f64>();
        (points, proof_points) = (points * length, proof_points * (length + of_target));
    }
    let products = ((basis.len() + 1) * (basis.len() + 4) * targets.len()) as f64;
    let on_grid = COST_OF_AXIS * dimension.0
        + sizes.prime_count() * (points * sizes.solve + proof_points * 4.0 * products) / LANES as f64;
    let is_full = points <= POINTS_PER_TERM * dimension.terms(sizes.largest_minor());
    let interpolation = sizes.interpolation();
    let grid_serves = vectors.action.known.has_grid() && (is_full || on_grid <= interpolation);
    match sizes.expansion(if grid_serves { on_grid } else { interpolation }) {
        Some(_) => Some(Minors::Expanded),
        None => grid_serves.then_some(Minors::OnGrid),
    }
}

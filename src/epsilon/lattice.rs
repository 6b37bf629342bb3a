//! Changes of basis near one point, with no regard for the others.
//!
//! A basis of least degrees mixes all conditions at a point into every entry, so that its degrees in the parameters
//! swell. A triangular basis does not. It is brought to least degrees once, when the lattice is final.

use super::array::{Array, all};
use super::bundle::{Bundle, Direction};
use super::exponents::{in_variable, remove_integer_parts, resonant_classes};
use super::point::Point;
use super::residue_field::remainder;
use super::size::spelled_out;
use crate::algorithms::popov_basis;
use crate::ore::{Matrix, Operator};
use crate::{Algorithm, Field, RationalFunction};

/// With degrees so far apart, every step of a bundle is triangular.
const DEGREE_GAP: i64 = 1 << 32;

/// A lattice within a given one, in which a pole has its least order.
pub(super) struct Lattice {
    bundle: Bundle,
    /// The given point, or 0 if the variable was replaced by its reciprocal to take steps at infinity.
    pub point: Point,
    /// The order of the pole.
    pub order: usize,
    /// Whether a larger one may have that order too.
    may_grow: bool,
}

impl Lattice {
    /// Steps that are free of the parameters come first. They cannot swell, and often do all the work.
    fn new(matrix: Array, point: &Point) -> Self {
        let (order, t) = (point.matrix_order(&matrix), matrix.field().variable());
        if order <= 1 {
            let point = Point::new(point.factor.clone());
            return Self { bundle: Bundle::new(matrix), point, order, may_grow: false };
        }
        let (matrix, point) = match &point.factor {
            Some(factor) => (matrix, Point::new(Some(factor.clone()))),
            None => (
                at_reciprocal(&matrix).scaled(&power_of_variable(t.field(), -1).derivative()),
                Point::new(Some(t)),
            ),
        };
        let degrees = (0..matrix.row_count() as i64).map(|j| j * DEGREE_GAP).collect();
        let mut parameters = all(matrix.field().free_count()).split_off(1);
        parameters.retain(|&k| matrix.involves(k));
        let mut bundle = Bundle { degrees, ..Bundle::new(matrix) };
        let may_grow = !parameters.is_empty()
            && bundle.lower_pole_by(&point, |leading| spelled_out(&leading, &parameters)) < order;
        let order = bundle.lower_pole(&point);
        Self { bundle, point, order, may_grow }
    }

    /// If the pole can be made simple, this is the largest such lattice, which has Levelt's exponents.
    pub fn largest(matrix: Array, point: &Point) -> Self {
        let mut lattice = Self::new(matrix, point);
        while lattice.may_grow && lattice.order <= 1 {
            lattice.grow();
        }
        lattice
    }

    /// Divides by the point's polynomial the largest space that the residue keeps and that vanishes in the given basis.
    fn grow(&mut self) {
        let (Self { bundle, point, .. }, size) = (&*self, self.bundle.degrees.len());
        let (values, factor) =
            (&point.values, point.factor.as_ref().expect("steps are taken at a finite point"));
        let residue = bundle.residue(point);
        let (mut conditions, mut rank) = (bundle.transform.map(|entry| remainder(entry, factor)), 0);
        loop {
            conditions = values.echelon(&conditions).smallest_basis(point, &conditions);
            if conditions.row_count() == size {
                self.may_grow = false;
                return;
            } else if conditions.row_count() == rank {
                break;
            }
            rank = conditions.row_count();
            conditions = conditions.above(&values.matrix_product(&conditions, &residue));
        }
        let step = bundle.step(point, &values.kernel(&conditions), Direction::Raise);
        self.bundle.take(step);
    }

    /// Makes exponents equal that differ by integers, and 0 if all are integers, unless one would move further than
    /// `reach`. It says whether any has moved.
    pub fn equalise(&mut self, indicial: &[RationalFunction], reach: usize) -> bool {
        let Some(classes) = resonant_classes(indicial, &self.point, reach) else { return false };
        remove_integer_parts(&mut self.bundle, &self.point, classes).expect("these are the exponents");
        true
    }

    /// Whether the system still has a pole at the point.
    pub fn has_pole(&self) -> bool {
        self.point.matrix_order(&self.bundle.local(&self.point)) > 0
    }

    /// The system in a basis of the lattice.
    pub fn matrix(&self) -> &Array {
        &self.bundle.matrix
    }

    /// The monic polynomial whose roots are the exponents at a simple pole.
    pub fn indicial(&self) -> Vec<RationalFunction> {
        self.point.values.characteristic_polynomial(&self.bundle.residue(&self.point))
    }
}

/// Gives a bundle the least order of its pole at a point, and returns that order.
///
/// A large lattice with a simple pole may hold combinations of solutions that cancel to a high order, and these are
/// large. They go when exponents that differ by integers are made equal. That also removes an apparent singularity.
pub(super) fn simplify_pole(bundle: &mut Bundle, point: &Point) -> usize {
    let local = bundle.local(point);
    let (size, given_order) = (local.row_count(), point.matrix_order(&local));
    let mut lattice = Lattice::new(local, point);
    if lattice.order == given_order {
        return given_order;
    }
    let mut bases = vec![global_basis(bundle, point, &lattice)];
    // The steps have moved no exponent further than this. Greater differences are the system's own.
    let reach = size * given_order;
    if lattice.order <= 1 && lattice.equalise(&lattice.indicial(), reach) {
        if !lattice.has_pole() {
            bases.clear();
        }
        bases.push(global_basis(bundle, point, &lattice));
    }
    let (basis, degrees) = bases.into_iter().min_by_key(|(basis, _)| basis.work()).expect("there is one");
    bundle.change_basis(basis, degrees);
    lattice.order
}

/// The basis of least degrees of the bundle that has this lattice at the point, and those degrees.
fn global_basis(bundle: &Bundle, point: &Point, lattice: &Lattice) -> (Array, Vec<i64>) {
    let (field, size) = (bundle.matrix.field(), bundle.degrees.len());
    let (mut finite, mut at_infinity) = (Array::identity(field, size), Array::identity(field, size));
    (0..size).for_each(|j| at_infinity[(j, j)] = power_of_variable(field, -bundle.degrees[j]));
    match point.factor {
        Some(_) => finite = lattice.bundle.transform.clone(),
        None => at_infinity = &at_infinity * &at_reciprocal(&lattice.bundle.transform),
    }
    let (reduced, degrees) = column_reduced(&(&at_infinity.inverse() * &finite));
    (&at_infinity * &reduced, degrees)
}

fn power_of_variable(field: &Field, exponent: i64) -> RationalFunction {
    field.variable().signed_pow(exponent).expect("the variable is not 0")
}

fn at_reciprocal(matrix: &Array) -> Array {
    matrix.at(0, &power_of_variable(matrix.field(), -1)).expect("only a constant is a pole")
}

/// The basis of least degrees of the span over F\[t\] of independent columns, and those degrees.
fn column_reduced(matrix: &Array) -> (Array, Vec<i64>) {
    let (field, size, ring) = (matrix.field(), matrix.row_count(), matrix.commutative().ring().clone());
    let entries: Vec<_> = matrix.entries().iter().collect();
    let (common, numerators) = RationalFunction::clear_denominators(field, &entries);
    let common = field.element(common).primitive();
    let in_generator = |j: usize, i: usize| {
        let entry = field.element(numerators[i * size + j].clone());
        Operator::from_coefficients(&ring, (0..=entry.degree()).map(|k| entry.coefficient(k)).collect())
    };
    let rows = popov_basis(&Matrix::from_fn(&ring, size, size, in_generator), Algorithm::Auto);
    let entry = |i: usize, j: usize| match rows[(j, i)].coefficients() {
        [] => field.zero(),
        coefficients => in_variable(coefficients).quotient(&common),
    };
    let degrees = rows.row_orders().into_iter().map(|order| order as i64 - common.degree() as i64);
    (Array::from_fn(field, size, size, entry), degrees.collect())
}

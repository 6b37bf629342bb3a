//! A change of basis to the least pole orders at all points at once.

use super::array::{Array, all};
use super::bundle::{Bundle, Direction, Step};
use super::coupling::{Coupling, Poles, Resonance, changed_coupling};
use super::exponents::{in_variable, monic_coefficients};
use super::form::eps_form;
use super::lattice::simplify_pole;
use super::point::{Point, points};
use super::system;
use super::variables::Variable;
use crate::control::{self, Phase};
use crate::factor::factors;
use crate::ore::Matrix;
use crate::{ErrorKind, Field, Options, RationalFunction, Result};

/// Y = T·Z turns the system into Z′ = M·Z, with the least pole orders.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FuchsianForm {
    /// T.
    pub transform: Matrix,
    /// M.
    pub matrix: Matrix,
    /// The points where no change of basis makes the pole simple, each with its order.
    /// A point is an irreducible polynomial, or `None` for infinity.
    pub irregular: Vec<(Option<RationalFunction>, usize)>,
}

/// A rational change of basis after which the first-order system A·Y = 0 has simple poles only, infinity included,
/// or poles of the least order where it is irregular.
///
/// For Y′ = M·Y, pass [`Matrix::first_order_system`] of M. The result lies in the ring of d/dt, and is proved by
/// M·T − T′ = T·(the new M). A Fuchsian system stays as it is, and another gets its ε-form if it has one
/// in some parameter. Otherwise the new M may have further simple poles, at integers where the solutions do not
/// branch: some systems have no Fuchsian form without one.
///
/// # Errors
/// If the ring is not `diff` or `euler`, the coefficients are not rational, A is not a first-order system, or a limit
/// is reached.
pub fn fuchsian_form(a: &Matrix, options: &Options) -> Result<FuchsianForm> {
    system::run(options, || {
        let (ring, given) = system::read(a, "a Fuchsian form", options)?;
        let (field, size) = (ring.field(), given.row_count());
        let (blocks, known) = (system::blocks(std::slice::from_ref(&given)), points(&given));
        if known.iter().any(|point| point.matrix_order(&given) > 1)
            && let Some(form) = by_eps_form(a, &given, options)?
        {
            return Ok(form);
        }
        let work = blocks.iter().map(|block| block.len().pow(3) << 16).sum();
        let diagonals =
            control::parallel_map(&blocks, work, |block| reduce(given.select(block, block), &known));
        let mut irregular = Vec::new();
        for point in &known {
            let order = diagonals.iter().map(|own| point.matrix_order(&own.matrix)).max().unwrap_or(0);
            irregular.extend((order > 1).then(|| (point.factor.clone(), order)));
        }
        let zero = Array::zero(field, size, size);
        let mut reduction = Reduction {
            variable: Variable::new(field, field.variable_name())?,
            given: &given,
            irregular: &irregular,
            poles: Poles::new(),
            transform: zero.clone(),
            matrix: zero,
        };
        reduction.poles.meet(&given);
        for (done, diagonal) in diagonals.iter().enumerate() {
            control::report(Phase::Elimination, done, Some(blocks.len()));
            reduction.add_block(&blocks[done], &blocks[..done], diagonal);
        }
        control::report(Phase::Proof, 0, None);
        if !reduction.holds() {
            return Err(system::failed_proof());
        }
        let [transform, matrix] = [reduction.transform, reduction.matrix].map(|own| own.to_matrix(&ring));
        Ok(FuchsianForm { transform, matrix, irregular })
    })
}

/// An ε-form in any parameter, if one is found. It is Fuchsian, and far smaller and cheaper than a form that is
/// reached by exact steps, whose degrees in that parameter swell.
fn by_eps_form(a: &Matrix, given: &Array, options: &Options) -> Result<Option<FuchsianForm>> {
    for (name, _) in given.field().parameter_names().iter().zip(1..).filter(|&(_, k)| given.involves(k)) {
        let found = match eps_form(a, name, false, options) {
            // An exponent is too large to be moved.
            Err(error) if error.kind() == ErrorKind::SizeLimit => None,
            outcome => outcome?.form,
        };
        if let Some(mut form) = found {
            let (_, matrix) = form.matrices.remove(0);
            return Ok(Some(FuchsianForm { transform: form.transform, matrix, irregular: Vec::new() }));
        }
    }
    Ok(None)
}

/// The first of 0, 1, 2, … that is none of these points.
fn ordinary_point(field: &Field, taken: &[&Point]) -> Point {
    let mut factors = (0..).map(|value| Some(&field.variable() - &field.integer(value)));
    Point::new(factors.find(|factor| taken.iter().all(|point| point.factor != *factor)).flatten())
}

/// One block with its least pole orders. `known` holds its poles, and those of the other blocks.
fn reduce(matrix: Array, known: &[Point]) -> Bundle {
    let (field, mut bundle) = (matrix.field().clone(), Bundle::new(matrix));
    let regular: Vec<&Point> = known.iter().filter(|point| simplify_pole(&mut bundle, point) <= 1).collect();
    for direction in [Direction::Lower, Direction::Raise] {
        while !bundle.is_balanced() {
            let mut rational = regular.iter().filter(|point| point.degree() == 1);
            let Some(step) = rational.find_map(|point| balancing_step(&bundle, point, direction)) else {
                break;
            };
            bundle.take(step);
        }
    }
    // At an ordinary point any conditions keep the pole simple.
    let mut added = Vec::new();
    while !bundle.is_balanced() {
        let point = ordinary_point(&field, &known.iter().chain(&added).collect::<Vec<_>>());
        let (size, greatest) = (bundle.degrees.len(), bundle.degrees.iter().max());
        let lower: Vec<usize> = (0..size).filter(|&j| Some(&bundle.degrees[j]) < greatest).collect();
        bundle.take(bundle.step(
            &point,
            &Array::identity(&field, size).select(&lower, &all(size)),
            Direction::Lower,
        ));
        added.push(point);
    }
    bundle
}

/// A step along eigenvectors of the residue that brings the degrees closer to the greatest, or to the least.
fn balancing_step(bundle: &Bundle, point: &Point, direction: Direction) -> Option<Step> {
    let residue = direction.oriented(&bundle.residue(point));
    let extreme = |degrees: &[i64]| degrees.iter().map(|degree| direction.sign() * degree).max();
    for (factor, _) in factors(&in_variable(&point.values.characteristic_polynomial(&residue))) {
        let value = point.values.evaluate(&monic_coefficients(&factor), &residue);
        let space = point.values.kernel(&value.transpose());
        let vectors = all(space.row_count());
        for rows in vectors.chunks(if factor.degree() == 1 { 1 } else { vectors.len() }) {
            let step = bundle.step(point, &space.select(rows, &all(space.column_count())), direction);
            if extreme(&step.degrees) == extreme(&bundle.degrees) {
                return Some(step);
            }
        }
    }
    None
}

/// T and the new matrix, in the rows of the blocks that are finished.
struct Reduction<'a> {
    variable: Variable,
    given: &'a Array,
    irregular: &'a [(Option<RationalFunction>, usize)],
    poles: Poles,
    transform: Array,
    matrix: Array,
}

impl Reduction<'_> {
    fn least_order(&self, point: &Point) -> usize {
        self.irregular.iter().find(|(factor, _)| *factor == point.factor).map_or(1, |&(_, order)| order)
    }

    /// Finishes the rows of a block.
    ///
    /// Where a pole of the coupling cannot be subtracted, the block is multiplied by a function that vanishes there.
    /// That function has its own pole at the first point where it does no harm, and a new point is always one.
    fn add_block(&mut self, block: &[usize], earlier: &[Vec<usize>], diagonal: &Bundle) {
        let (field, columns) = (self.given.field(), all(self.given.row_count()));
        let rows = &diagonal.transform.inverse() * &(&self.given.select(block, &columns) * &self.transform);
        self.poles.meet(&diagonal.matrix);
        self.poles.meet(&rows);
        let (mut scale, mut spare) = (field.one(), 0);
        let (own, rows, change) = loop {
            let own = diagonal.matrix.clone().shifted(&scale.derivative().quotient(&scale));
            let rows = rows.scaled(&scale);
            let (place, power) = match self.change(&own, &rows, earlier) {
                Ok(change) => break (own, rows, change),
                Err(failure) => failure,
            };
            if place == spare {
                (scale, spare) = (field.one(), self.next_spare(spare));
                continue;
            }
            let [zero, pole] =
                [place, spare].map(|k| self.poles.points[k].factor.clone().unwrap_or_else(|| field.one()));
            let ratio = zero.quotient(&pole.pow(self.poles.points[place].degree() as u32));
            scale = &scale * &ratio.pow(power as u32);
        };
        let transform = diagonal.transform.map(|entry| entry.quotient(&scale));
        self.transform.place(block, &columns, &(&transform * &change));
        self.transform.place(block, block, &transform);
        let rows = changed_coupling(&self.variable, [&own, &rows, &self.matrix], &change);
        self.matrix.place(block, &columns, &rows);
        self.matrix.place(block, block, &own);
    }

    /// The next rational point after this one, which is a new one if there is no other.
    fn next_spare(&mut self, spare: usize) -> usize {
        let (field, count) = (self.given.field(), self.poles.points.len());
        (spare + 1..count).find(|&k| self.poles.points[k].degree() == 1).unwrap_or_else(|| {
            let factor = ordinary_point(field, &self.poles.points.iter().collect::<Vec<_>>()).factor;
            let pole = field.one().quotient(&factor.expect("it is finite"));
            self.poles.meet(&Array::from_rows(field, 1, vec![vec![pole]]));
            count
        })
    }

    /// The X that gives the coupling its least orders, or a point and the order of the zero that is needed there.
    fn change(
        &mut self,
        diagonal: &Array,
        rows: &Array,
        earlier: &[Vec<usize>],
    ) -> Result<Array, (usize, usize)> {
        let mut change = Array::zero(rows.field(), rows.row_count(), rows.column_count());
        for place in 0..self.poles.points.len() {
            let point = &self.poles.points[place];
            let least = self.least_order(point);
            if least == 1 {
                let coupling = Coupling { diagonal, rows, whole: &self.matrix, earlier };
                let part = self.poles.principal_part(place, &coupling);
                change = &change + &part.map_err(|Resonance { power }| (place, power))?;
            } else if let excess @ 1.. = point.matrix_order(rows).saturating_sub(least) {
                return Err((place, excess));
            }
        }
        Ok(change)
    }

    fn holds(&self) -> bool {
        self.transform.is_invertible()
            && self.variable.covariant(self.given, &self.transform) == &self.transform * &self.matrix
            && points(&self.matrix)
                .iter()
                .all(|point| point.matrix_order(&self.matrix) <= self.least_order(point))
    }
}

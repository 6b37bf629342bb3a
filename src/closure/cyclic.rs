//! Cyclic vectors: combinations z = v·y from which every unknown of a system follows.
//!
//! v is cyclic if v, D·v, … span the system's module, and independence at one point proves that. Dependence
//! at one point proves nothing, so a vector is given up only for its pattern or its equation. In a differential
//! ring, almost every v with polynomial entries of degree below the module's dimension is cyclic (Cope). Other
//! rings may have none, and there a diagonal form of the system gives a direct sum.

use super::combination::{Scalars, checked_right_side};
use super::module::finite_basis;
use crate::algorithms::{engine, relations};
use crate::ore::{Echelon, Matrix, Operator, TermOrder};
use crate::{Algorithm, Options, RationalFunction, Result, inverse, jacobson};

/// Coefficients up to this size stand in for general ones.
const GENERAL: i64 = 1 << 24;

/// A system A·y = B·f as scalar equations Lᵢ·zᵢ = Rᵢ·f for z = V·y, which determines y.
///
/// There is one equation if a cyclic vector was found, as it always is in a differential ring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cyclic {
    /// The monic Lᵢ. Their orders add up to the dimension of the solution space.
    pub operators: Vec<Operator>,
    /// V.
    pub vectors: Matrix,
    /// R, with a column for each column of B.
    pub right_sides: Matrix,
    /// If the others were asked for, (W, E) side by side, with y = W·z + E·f.
    pub expressions: Option<Matrix>,
    /// If [`Options::transform`] is set, T and its inverse. Where A·y = 0 they give y = T·Z and Z = T⁻¹·y,
    /// for Z = (z₁, D·z₁, …, z₂, D·z₂, …).
    pub change_of_basis: Option<(Matrix, Matrix)>,
}

/// One equation for the whole system A·y = B·f, with the `others` in terms of its unknown if asked.
///
/// The vector is a single unknown if one serves: the first or, with several parameters, the one whose equation has
/// the least degree. If none does, its entries are polynomials of the least
/// degree at which one with large random coefficients serves, with few terms and small coefficients.
///
/// # Errors
/// [`ErrorKind::NoSolution`](crate::ErrorKind::NoSolution) if some unknown can be any function; or if B does
/// not fit A, or a limit is reached.
pub fn uncouple_cyclic(
    a: &Matrix,
    right_side: Option<&Matrix>,
    others: bool,
    options: &Options,
) -> Result<Cyclic> {
    options.run(|| {
        let (b, algorithm) = (checked_right_side(a, right_side)?, options.algorithm);
        let (basis, _) = finite_basis(a, algorithm)?;
        let vectors = cyclic_vectors(&basis, algorithm)?;
        let Scalars { operators, right_sides, way_back } =
            Scalars::new(a, &vectors, &b, others || options.transform, algorithm);
        let change = |(w, _): &(Matrix, Matrix)| change_of_basis(&basis, &vectors, &operators, w);
        Ok(Cyclic {
            change_of_basis: way_back.as_ref().filter(|_| options.transform).map(change),
            expressions: way_back.filter(|_| others).map(|(w, e)| w.beside(&e)),
            operators,
            vectors,
            right_sides,
        })
    })
}

/// Rows that generate the summands of a direct sum: one row, if a cyclic vector is found.
/// The system is a square Popov basis.
pub(crate) fn cyclic_vectors(basis: &Matrix, algorithm: Algorithm) -> Result<Matrix> {
    let search = Search { basis, dimension: basis.row_orders().iter().sum(), algorithm };
    match search.single_unknown().or_else(|| search.general().map(|general| search.simplified(general))) {
        Some(candidate) => Ok(search.vector(&candidate)),
        None => direct_sum(basis, algorithm),
    }
}

/// The coefficients of 1, t, t², … in each entry of a vector.
type Candidate = Vec<Vec<i64>>;

struct Search<'a> {
    basis: &'a Matrix,
    dimension: usize,
    algorithm: Algorithm,
}

impl Search<'_> {
    fn vector(&self, candidate: &Candidate) -> Matrix {
        let (ring, field) = (self.basis.ring(), self.basis.ring().field());
        let step = |sum, &c: &i64| &(&sum * &field.variable()) + &field.integer(c);
        Matrix::from_fn(ring, 1, candidate.len(), |_, j| {
            ring.scalar(candidate[j].iter().rev().fold(field.zero(), step))
        })
    }

    /// Whether one point proves the candidate cyclic.
    fn is_seen_to_serve(&self, candidate: &Candidate) -> bool {
        self.dimension == 0 || engine::seen_dimension(&self.vector(candidate), self.basis) == self.dimension
    }

    fn serves(&self, candidate: &Candidate) -> bool {
        self.reached_dimension(candidate) == self.dimension
            && (self.is_seen_to_serve(candidate) || self.equation(candidate).order() == Some(self.dimension))
    }

    /// An upper bound on the dimension that a candidate spans: that of its unknowns and those they depend on.
    fn reached_dimension(&self, candidate: &Candidate) -> usize {
        let mut is_reached: Vec<bool> = candidate.iter().map(|entry| entry.iter().any(|&c| c != 0)).collect();
        let mut pending: Vec<usize> = (0..candidate.len()).filter(|&j| is_reached[j]).collect();
        while let Some(unknown) = pending.pop() {
            for (j, entry) in self.basis.row(unknown).iter().enumerate() {
                if !entry.is_zero() && !is_reached[j] {
                    is_reached[j] = true;
                    pending.push(j);
                }
            }
        }
        let orders = self.basis.row_orders();
        (0..candidate.len()).filter(|&j| is_reached[j]).map(|j| orders[j]).sum()
    }

    fn equation(&self, candidate: &Candidate) -> Operator {
        relations(&self.vector(candidate), self.basis, &TermOrder::popov(1), self.algorithm)[(0, 0)].clone()
    }

    fn unit(&self, unknown: usize) -> Candidate {
        (0..self.basis.column_count()).map(|j| vec![i64::from(j == unknown)]).collect()
    }

    fn single_unknown(&self) -> Option<Candidate> {
        let n = self.basis.column_count();
        if n <= 1 {
            return Some(self.unit(0));
        }
        let mut unknowns: Vec<usize> = (0..n).collect();
        if let Some(sample) = with_sample_values(self.basis) {
            let search = Search { basis: &sample, ..*self };
            // Those that seem to fail at these values come last.
            let degree = |&unknown: &usize| {
                let unit = search.unit(unknown);
                if !search.is_seen_to_serve(&unit) {
                    return Some(u32::MAX);
                }
                search.equation(&unit).coefficients().iter().map(RationalFunction::total_degree).max()
            };
            unknowns.sort_by_cached_key(degree);
        }
        unknowns.into_iter().map(|unknown| self.unit(unknown)).find(|unit| self.serves(unit))
    }

    /// A vector of the least degree. Its chance of missing one is about the dimension over [`GENERAL`].
    fn general(&self) -> Option<Candidate> {
        let (n, mut random) = (self.basis.column_count(), fastrand::Rng::with_seed(0));
        let mut entry = |length: usize| (0..length).map(|_| random.i64(1..=GENERAL)).collect();
        let mut candidates = (1..=self.dimension).map(|length| (0..n).map(|_| entry(length)).collect());
        candidates.find(|candidate| self.serves(candidate))
    }

    /// Drops the entries and then the terms that it can, and makes the other coefficients small.
    fn simplified(&self, mut candidate: Candidate) -> Candidate {
        // A change that the point misses only leaves a longer vector. An unlucky point would miss them all.
        let is_lucky = self.is_seen_to_serve(&candidate);
        let accepts = |changed: &Candidate| {
            if is_lucky { self.is_seen_to_serve(changed) } else { self.serves(changed) }
        };
        for j in (0..candidate.len()).rev() {
            let entry = std::mem::take(&mut candidate[j]);
            if !accepts(&candidate) {
                candidate[j] = entry;
            }
        }
        // The determinant has at most the dimension as its degree in one coefficient, so one of these serves.
        let small: Vec<i64> = (1..=self.dimension as i64).flat_map(|size| [size, -size]).collect();
        for values in [&[0], &small[..]] {
            for j in 0..candidate.len() {
                for power in (0..candidate[j].len()).rev() {
                    let given = candidate[j][power];
                    let serves = |&value: &i64| {
                        candidate[j][power] = value;
                        accepts(&candidate)
                    };
                    let chosen = values.iter().copied().take_while(|_| given != 0).find(serves);
                    candidate[j][power] = chosen.unwrap_or(given);
                }
            }
        }
        candidate
    }
}

/// The system with numbers for its parameters, if several occur. Its equations then cost next to nothing beside the
/// true ones, and show their degrees.
fn with_sample_values(a: &Matrix) -> Option<Matrix> {
    let (names, mut random) = (a.ring().field().parameter_names(), fastrand::Rng::with_seed(0));
    let occurs =
        |&index: &usize| a.entries().iter().flat_map(Operator::coefficients).any(|c| c.involves(index));
    (1..=names.len()).filter(occurs).nth(1)?;
    let set = |a: Matrix, name: &String| {
        a.specialise(name, &a.ring().field().integer(random.i64(1..=GENERAL))).ok()
    };
    names.iter().try_fold(a.clone(), set)
}

/// If U·A·V is diagonal, the unknowns V⁻¹·y are uncoupled. Those whose equation has order 0 vanish.
fn direct_sum(basis: &Matrix, algorithm: Algorithm) -> Result<Matrix> {
    let options = Options::new().algorithm(algorithm).transform(true);
    let form = jacobson(basis, &options)?;
    let (_, v) = form.transforms.expect("the transforms were asked for");
    let rows = reduced(basis, inverse(&v, &options)?).into_iter().enumerate();
    let kept = rows.filter(|&(i, _)| !form.matrix[(i, i)].is_one()).map(|(_, row)| row);
    Ok(Matrix::from_row_list(basis.ring(), basis.column_count(), kept.collect()))
}

fn reduced(basis: &Matrix, rows: Matrix) -> Vec<Vec<Operator>> {
    Echelon::remainders(basis, TermOrder::popov(basis.column_count()), rows)
}

/// T holds the coefficients of W, and the rows of its inverse are the Dᵏ·vᵢ.
fn change_of_basis(basis: &Matrix, vectors: &Matrix, operators: &[Operator], w: &Matrix) -> (Matrix, Matrix) {
    let (ring, n) = (basis.ring(), basis.column_count());
    let terms = |(i, operator): (usize, &Operator)| (0..operator.order().unwrap_or(0)).map(move |k| (i, k));
    let states: Vec<(usize, usize)> = operators.iter().enumerate().flat_map(terms).collect();
    let mut rows: Vec<Vec<Operator>> = Vec::new();
    for &(i, power) in &states {
        let row = match rows.last() {
            Some(previous) if power > 0 => previous.iter().map(Operator::raised).collect(),
            _ => vectors.row(i).to_vec(),
        };
        rows.extend(reduced(basis, Matrix::from_row_list(ring, n, vec![row])));
    }
    let entry = |j: usize, state: usize| ring.scalar(w[(j, states[state].0)].coefficient(states[state].1));
    (Matrix::from_fn(ring, n, states.len(), entry), Matrix::from_row_list(ring, n, rows))
}

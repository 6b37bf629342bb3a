//! Modules of finite dimension over F(t).
//!
//! A module is given by its *action*: the matrix M with D·e = M·e for its basis e. That is the same as the
//! system D·Z = M·Z. An element is a row v of coordinates, and D takes it to σ(v)·M + δ(v).

use super::convert::{generator_in, is_differential};
use crate::algorithms::{popov_basis, relations};
use crate::ore::{Matrix, Operator, Ring, TermOrder};
use crate::{Algorithm, Error, ErrorKind, Integer, RationalFunction, Result};

/// The largest dimension of a module that a closure operation builds. It bounds the order of the result.
pub const LARGEST_MODULE: usize = 1000;

/// Refuses a module of this dimension if it is too large.
pub(crate) fn check_dimension(dimension: usize) -> Result<()> {
    if dimension <= LARGEST_MODULE {
        return Ok(());
    }
    let size = if dimension == usize::MAX { "beyond counting".to_string() } else { dimension.to_string() };
    let message = format!("this needs a module of dimension {size}, and the limit is {LARGEST_MODULE}");
    Err(Error::new(ErrorKind::SizeLimit, message))
}

/// The order of an operator that says something about its solutions.
pub(crate) fn order_of(operator: &Operator) -> Result<usize> {
    operator.order().ok_or_else(|| Error::invalid("an operator is 0, which every function satisfies"))
}

pub(super) fn free_unknown() -> Error {
    let message = "the system has too few equations: some unknown can be any function";
    Error::new(ErrorKind::NoSolution, message)
}

/// The Popov basis of a system that leaves no unknown free, which is square, and the order of each pivot.
pub(super) fn finite_basis(a: &Matrix, algorithm: Algorithm) -> Result<(Matrix, Vec<usize>)> {
    let basis = popov_basis(a, algorithm);
    if basis.row_count() < a.column_count() {
        return Err(free_unknown());
    }
    let orders = basis.row_orders();
    Ok((basis, orders))
}

/// A system D·Z = M·Z that is equivalent to A·y = 0.
///
/// Z lists y₁, D·y₁, …, then y₂, D·y₂, …, each up to the order of its pivot in the Popov form of A.
/// For A = D·I − M, then, Z is y.
pub(crate) struct FirstOrder {
    /// M.
    pub action: Matrix,
    /// The C over F(t) with y = C·Z.
    pub unknowns: Matrix,
}

impl FirstOrder {
    /// Fails with [`ErrorKind::NoSolution`] if some unknown is free.
    pub fn new(a: &Matrix, algorithm: Algorithm) -> Result<Self> {
        let (ring, (basis, orders)) = (a.ring(), finite_basis(a, algorithm)?);
        let states: Vec<(usize, usize)> =
            orders.iter().enumerate().flat_map(|(j, &order)| (0..order).map(move |k| (j, k))).collect();
        // The coordinate of Dᵏ·yⱼ at a state.
        let coordinate = |(j, k): (usize, usize), state: (usize, usize)| {
            if k == orders[j] {
                ring.scalar(-&basis[(j, state.0)].coefficient(state.1))
            } else if (j, k) == state {
                ring.one()
            } else {
                ring.zero()
            }
        };
        let size = states.len();
        Ok(Self {
            action: Matrix::from_fn(ring, size, size, |i, j| {
                coordinate((states[i].0, states[i].1 + 1), states[j])
            }),
            unknowns: Matrix::from_fn(ring, orders.len(), size, |i, j| coordinate((i, 0), states[j])),
        })
    }

    /// The system of one solution of each operator, if it is not too large.
    pub fn of_operators(ring: &Ring, operators: &[Operator]) -> Result<Self> {
        check_dimension(operators.iter().map(order_of).sum::<Result<_>>()?)?;
        let entry = |i: usize, j| if i == j { operators[i].clone() } else { ring.zero() };
        Self::new(&Matrix::from_fn(ring, operators.len(), operators.len(), entry), Algorithm::Auto)
    }

    /// The same in the basis pᵏ·Dᵏ·f, where p is the product of the multiple poles, if the ring is differential.
    ///
    /// Regular singular points become simple poles, so the vectors grow less with each power of D.
    pub fn with_low_poles(ring: &Ring, operators: &[Operator]) -> Result<Self> {
        let (system, field) = (Self::of_operators(ring, operators)?, ring.field());
        if !is_differential(ring) || field.functions().is_some() {
            return Ok(system);
        }
        let radical = |f: &RationalFunction| field.element(f.derivative().quotient(f).denominator().clone());
        let scales = |operator: &Operator| {
            let lead = operator.primitive().coefficient(operator.order().unwrap_or(0));
            let p = radical(&lead.quotient(&radical(&lead)));
            let p = field.element(p.numerator().unscale(&p.numerator().content_with(Integer::ZERO)));
            (0..operator.order().unwrap_or(0) as u32).map(move |k| p.pow(k))
        };
        let scales: Vec<RationalFunction> = operators.iter().flat_map(scales).collect();
        let entry = |i: usize, j: usize| {
            let moved = &scales[i] * &system.action[(i, j)].coefficient(0);
            ring.scalar(if i == j { &moved + &ring.delta(&scales[i]) } else { moved }.quotient(&scales[j]))
        };
        Ok(Self { action: Matrix::from_fn(ring, scales.len(), scales.len(), entry), ..system })
    }

    /// The coordinates of one unknown.
    pub fn unknown(&self, index: usize) -> Vec<RationalFunction> {
        self.unknowns.row(index).iter().map(|entry| entry.coefficient(0)).collect()
    }
}

/// v, D·v, D²·v, …, each computed when it is asked for.
pub(super) fn chain(
    action: &Matrix,
    mut vector: Vec<RationalFunction>,
) -> impl Iterator<Item = Vec<RationalFunction>> {
    (0..).map(move |power: usize| {
        if power > 0 {
            let (moved, mut sum): (Vec<_>, Vec<_>) =
                vector.iter().map(|c| action.ring().sigma_and_delta(c)).unzip();
            for (factor, row) in moved.iter().zip(action.rows()).filter(|(factor, _)| !factor.is_zero()) {
                for (slot, entry) in sum.iter_mut().zip(row).filter(|(_, entry)| !entry.is_zero()) {
                    *slot = &*slot + &(factor * &entry.coefficient(0));
                }
            }
            vector = sum;
        }
        vector.clone()
    })
}

/// The action on the same basis of the generator of `ring`, into which the action's own ring converts.
pub(super) fn action_in(action: &Matrix, ring: &Ring) -> Matrix {
    let generator = generator_in(ring, action.ring());
    let (offset, slope) = (generator.coefficient(0), generator.coefficient(1));
    Matrix::from_fn(ring, action.row_count(), action.row_count(), |i, j| {
        let entry = &slope * &action[(i, j)].coefficient(0);
        ring.scalar(if i == j { &entry + &offset } else { entry })
    })
}

/// The monic L of least order with L·v = 0.
pub(super) fn annihilator_of(action: &Matrix, vector: &[RationalFunction], algorithm: Algorithm) -> Operator {
    let ring = action.ring();
    if vector.iter().all(RationalFunction::is_zero) {
        return ring.one();
    }
    let row = Matrix::from_fn(ring, 1, vector.len(), |_, j| ring.scalar(vector[j].clone()));
    let system = action.first_order_system().expect("an action is square and has order 0");
    relations(&row, &system, &TermOrder::popov(1), algorithm)[(0, 0)].clone()
}

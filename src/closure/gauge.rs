//! A change of basis of a first-order system.

use crate::algorithms::{minimal_orders, solution};
use crate::ore::Matrix;
use crate::{Error, Options, Result};

/// The M of the system D·Z = M·Z that A·Y = 0 becomes under Y = T·Z.
///
/// For the system D·Y = N·Y, pass [`Matrix::first_order_system`] of N. Then M = σ(T)⁻¹·(N·T − δ(T)).
///
/// # Errors
/// If A is not P·D + Q with P square and invertible, T is not an invertible matrix over F(t) of the same
/// size, or a limit is reached.
pub fn gauge(a: &Matrix, t: &Matrix, options: &Options) -> Result<Matrix> {
    let n = a.row_count();
    a.check_fit(t, [a.column_count(), t.row_count(), t.column_count()] == [n; 3])?;
    options.run(|| {
        check_first_order(a, "a change of basis", options)?;
        if t.order() > Some(0) || !is_invertible(t, options) {
            return Err(Error::invalid("the change of basis must be an invertible matrix of functions"));
        }
        Ok(solved_for_derivative(&a.checked_mul(t)?, options))
    })
}

/// The M for which A·Y = 0 is D·Y = M·Y. `what` is the name of the computation in a refusal.
pub(crate) fn system_matrix(a: &Matrix, what: &str, options: &Options) -> Result<Matrix> {
    check_first_order(a, what, options)?;
    Ok(solved_for_derivative(a, options))
}

/// The transposed coefficient of this power of D in a square matrix.
fn transposed_part(a: &Matrix, power: usize) -> Matrix {
    let (ring, n) = (a.ring(), a.row_count());
    Matrix::from_fn(ring, n, n, |i, j| ring.scalar(a[(j, i)].coefficient(power)))
}

fn is_invertible(matrix: &Matrix, options: &Options) -> bool {
    minimal_orders(matrix, options.algorithm).len() == matrix.row_count()
}

fn check_first_order(a: &Matrix, what: &str, options: &Options) -> Result<()> {
    let is_square = a.row_count() == a.column_count();
    if is_square && a.order() <= Some(1) && is_invertible(&transposed_part(a, 1), options) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{what} needs a first-order system: use --system if the matrix is M of {}·Y = M·Y",
        a.ring().operator_name()
    )))
}

/// −P⁻¹·Q for A = P·D + Q. Coefficients commute, so transposing turns the division on the left into one on the right.
fn solved_for_derivative(a: &Matrix, options: &Options) -> Matrix {
    let (lead, rest) = (transposed_part(a, 1), -&transposed_part(a, 0));
    if lead.is_identity() {
        return rest.transpose();
    }
    solution(&lead, &rest, options.algorithm).expect("P is invertible").transpose()
}

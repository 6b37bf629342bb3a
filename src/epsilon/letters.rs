//! An ε-form as its letters and their constant matrices.

use super::array::Array;
use super::constant::generator;
use super::point::points;
use super::variables::Variable;
use crate::ore::Matrix;
use crate::{Error, ErrorKind, RationalFunction, Result};

/// One term ε·matrix·∂log(polynomial) of an ε-form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Letter {
    /// It is irreducible, and free of ε.
    pub polynomial: RationalFunction,
    /// It is free of ε, and of the variables unless [`is_split`](Self::is_split).
    pub matrix: Matrix,
    /// Whether the roots ξ of the polynomial have different matrices. The term is then the sum of ε·matrix·∂log(t − ξ)
    /// over the roots, and t stands for ξ in the matrix.
    pub is_split: bool,
}

pub(super) fn letters(matrices: &[(String, Matrix)], eps: usize) -> Result<Vec<Letter>> {
    let ring = matrices[0].1.ring();
    let field = ring.field();
    let variables =
        matrices.iter().map(|(name, _)| Variable::new(field, name)).collect::<Result<Vec<_>>>()?;
    let (eps, mut letters) = (generator(field, eps), Vec::new());
    for (place, (variable, (_, matrix))) in variables.iter().zip(matrices).enumerate() {
        let matrix = Array::from_matrix(matrix).map(|entry| entry.quotient(&eps)).to_field(&variable.field);
        for point in points(&matrix) {
            let is_known =
                variables[..place].iter().any(|earlier| point.involves(variable.own_index(earlier.index)));
            let Some(factor) = point.factor.as_ref().filter(|_| !is_known) else { continue };
            let residue = point.leading(&matrix, 1).to_field(field);
            let is_split = variables.iter().any(|own| residue.involves(own.index));
            if is_split && (variables.len() > 1 || variable.index > 0) {
                let message =
                    format!("the letters at {point} are not rational, which needs a single variable");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            letters.push(Letter {
                polynomial: without_scale(factor.to_field(field)?),
                matrix: residue.to_matrix(ring),
                is_split,
            });
        }
    }
    Ok(letters)
}

/// A letter whose leading term has the coefficient 1, if it holds an algebraic number.
/// Its primitive multiple has large integers when that is written in radicals.
fn without_scale(letter: RationalFunction) -> RationalFunction {
    let field = letter.field();
    if field.algebraic().is_none() || !letter.involves(field.free_count()) {
        return letter;
    }
    letter.quotient(&field.integer(letter.numerator().coefficients()[0].clone()))
}

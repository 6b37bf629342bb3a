//! The variables of a system. Each has a field of its own, in which it comes first and the others are parameters.

use super::array::Array;
use crate::ore::Matrix;
use crate::{Error, Field, RationalFunction, Result};

pub(super) struct Variable {
    /// Its index among the generators of the system's field.
    pub index: usize,
    pub field: Field,
}

impl Variable {
    pub fn new(field: &Field, name: &str) -> Result<Self> {
        let index = field.index_of(name).filter(|&index| index < field.free_count());
        let index = index.ok_or_else(|| Error::invalid(format!("the ring has no variable {name}")))?;
        if index == 0 {
            return Ok(Self { index, field: field.clone() });
        }
        let mut names: Vec<&str> = field.names()[..field.free_count()].iter().map(String::as_str).collect();
        names.swap(0, index);
        let own = Field::new(name, &names[1..])?;
        let field = match field.algebraic() {
            Some((root, polynomial)) => own.with_algebraic(root, polynomial)?,
            None => own,
        };
        Ok(Self { index, field })
    }

    /// The index in its own field of a generator of the system's.
    pub fn own_index(&self, generator: usize) -> usize {
        match generator {
            0 => self.index,
            _ if generator == self.index => 0,
            _ => generator,
        }
    }

    pub fn derivative(&self, matrix: &Array) -> Array {
        matrix.to_field(&self.field).map(RationalFunction::derivative).to_field(matrix.field())
    }

    /// M·T − ∂T, which is T times the matrix of the system for Z if Y = T·Z.
    pub fn covariant(&self, matrix: &Array, transform: &Array) -> Array {
        let minus_one = -&Array::identity(matrix.field(), matrix.row_count());
        Array::sum_of_products(&[[matrix, transform], [&minus_one, &self.derivative(transform)]])
    }
}

/// The matrices with integers for these generators, the first from `start` on at which none has a pole.
pub(super) fn specialised(matrices: &[Array], generators: &[usize], start: i64) -> Vec<Array> {
    let mut matrices = matrices.to_vec();
    for (&generator, k) in generators.iter().zip(0..) {
        let at =
            |value: i64| matrices.iter().map(|own| own.at(generator, &own.field().integer(value))).collect();
        matrices = (start * (1 + 6 * k * k)..).find_map(at).expect("there are finitely many poles");
    }
    matrices
}

/// The matrix of each variable after the ring's variable t is replaced by g, which is not free of t.
pub(crate) fn composed_partials(
    partials: &[(String, Matrix)],
    inner: &RationalFunction,
) -> Result<Vec<Matrix>> {
    let (ring, field) = (partials[0].1.ring(), inner.field());
    let name = field.variable_name();
    let moved = |matrix: &Matrix| Array::from_matrix(matrix).at(0, inner).expect("only a constant is a pole");
    let main = partials.iter().find(|(variable, _)| variable == name);
    let main = moved(&main.ok_or_else(|| Error::invalid(format!("the system has no matrix for {name}")))?.1);
    let inner = Array::from_rows(field, 1, vec![vec![inner.clone()]]);
    let mut composed = Vec::new();
    for (variable, matrix) in partials {
        let through_inner = main.scaled(&Variable::new(field, variable)?.derivative(&inner)[(0, 0)]);
        let total = if variable == name { through_inner } else { &through_inner + &moved(matrix) };
        composed.push(total.to_matrix(ring));
    }
    Ok(composed)
}

//! The matrix M of a first-order system, and its diagonal blocks.

use super::array::Array;
use crate::closure::convert::sibling;
use crate::closure::system_matrix;
use crate::closure::triangular::diagonal_blocks;
use crate::ore::{Matrix, Ring, RingKind};
use crate::{Error, ErrorKind, Field, Options, Result};

/// The ring of d/dt with the same coefficients. `what` is the name of the computation in a refusal.
pub(super) fn differential_ring(ring: &Ring, what: &str) -> Result<Ring> {
    ring.field().require_rational(what)?;
    if !matches!(ring.kind(), RingKind::Diff | RingKind::Euler) {
        return Err(Error::new(ErrorKind::Unsupported, format!("{what} needs the ring diff or euler")));
    }
    Ok(sibling(ring, RingKind::Diff))
}

/// The ring of d/dt, and the M for which A·Y = 0 is Y′ = M·Y.
pub(super) fn read(a: &Matrix, what: &str, options: &Options) -> Result<(Ring, Array)> {
    let ring = differential_ring(a.ring(), what)?;
    let matrix = Array::from_matrix(&system_matrix(a, what, options)?);
    Ok((ring, matrix.map(|entry| entry.quotient(a.ring().delta_t()))))
}

/// Runs a computation under the options. What the engine expects of an inverse on the way is not told.
pub(super) fn run<T>(options: &Options, work: impl FnOnce() -> Result<T>) -> Result<T> {
    options.run(|| crate::control::without_estimates(work))
}

pub(super) fn failed_proof() -> Error {
    Error::new(ErrorKind::Internal, "the change of basis that was found fails its proof")
}

/// `name`, with `_` added while a generator has it.
pub(crate) fn unused_name(field: &Field, name: &str) -> String {
    let mut name = name.to_string();
    while field.index_of(&name).is_some() {
        name.push('_');
    }
    name
}

/// The unknowns of the finest diagonal blocks that these matrices share. Each block depends on earlier ones only.
pub(super) fn blocks(matrices: &[Array]) -> Vec<Vec<usize>> {
    let (field, size) = (matrices[0].field(), matrices[0].row_count());
    let is_linked = |i, j| i == j || matrices.iter().any(|matrix| !matrix[(i, j)].is_zero());
    let pattern =
        Array::from_fn(field, size, size, |i, j| if is_linked(i, j) { field.one() } else { field.zero() });
    let found = diagonal_blocks(&pattern.commutative()).expect("the diagonal is not 0");
    found.into_iter().map(|block| block.unknowns).collect()
}

/// For each unknown, whether it depends on each other one, directly or not. It depends on its whole block.
pub(super) fn dependencies(matrices: &[Array], blocks: &[Vec<usize>]) -> Vec<Vec<bool>> {
    let size = matrices[0].row_count();
    let mut needs = vec![vec![false; size]; size];
    for block in blocks {
        let mut own: Vec<bool> = (0..size).map(|j| block.contains(&j)).collect();
        for j in
            (0..size).filter(|&j| block.iter().any(|&i| matrices.iter().any(|own| !own[(i, j)].is_zero())))
        {
            crate::control::tick(size);
            own.iter_mut().zip(&needs[j]).for_each(|(own, other)| *own |= other);
        }
        block.iter().for_each(|&i| needs[i] = own.clone());
    }
    needs
}

//! The ε-form of one diagonal block.

use super::array::{Array, all};
use super::bundle::Bundle;
use super::constant::{Residues, generator};
use super::exponents::remove_integer_parts;
use super::images::by_images;
use super::obstacle::{Obstacle, ObstacleKind};
use super::size::{reduce_columns, without_content};
use super::survey::{Place, moving_pole, survey};
use super::variables::{Variable, specialised};
use crate::Result;

/// From this size on, exact steps swell so much that a block is first tried by its images.
const LARGE_BLOCK: usize = 4;
/// From this many terms on, a block with further parameters is first tried at numbers.
const HEAVY_TERMS: usize = 400;

/// A block with simple poles, whose exponents are multiples of ε.
pub(super) struct Normalised {
    pub transform: Array,
    pub inverse: Array,
    /// One for each variable.
    pub matrices: Vec<Array>,
}

/// The block in ε-form. If only the last step fails, its residues are not yet proportional to ε: whether that rules
/// out an ε-form of the whole system is decided there.
pub(super) fn reduce(
    given: &[Array],
    variables: &[Variable],
    eps: usize,
) -> Result<Result<Normalised, Vec<Obstacle>>> {
    let (field, size) = (given[0].field(), given[0].row_count());
    let indices: Vec<usize> = variables.iter().map(|variable| variable.index).collect();
    let (mut transform, mut matrices) = (Array::identity(field, size), given.to_vec());
    for (place, variable) in variables.iter().enumerate() {
        // What is left to do is free of the earlier variables, so it is found at any value of them.
        let line = specialised(&matrices[place..=place], &indices[..place], 2).remove(0);
        let bundle = match normalise(line.to_field(&variable.field), variable.own_index(eps))? {
            Ok(bundle) => bundle,
            Err(obstacles) => return Ok(Err(obstacles)),
        };
        let step = bundle.transform.to_field(field);
        if variables.len() == 1 {
            matrices = vec![bundle.matrix.to_field(field)];
        } else if !step.is_identity() {
            let inverse = step.inverse();
            matrices =
                variables.iter().zip(&matrices).map(|(own, m)| &inverse * &own.covariant(m, &step)).collect();
        }
        transform = &transform * &step;
    }
    if size > 1
        && let Some(found) = Residues::new(&matrices, variables, eps).factor_dense()
    {
        transform = without_content(&(&transform * &found.transform), &indices);
        let constant = reduce_columns(&mut transform, &[all(size)], &[&indices[..], &[eps]].concat());
        let inverse = constant.inverse().scaled(&generator(field, eps));
        matrices = found.matrices.iter().map(|own| &inverse * &(own * &constant)).collect();
    } else {
        transform = without_content(&transform, &indices);
    }
    Ok(Ok(Normalised { inverse: transform.inverse(), transform, matrices }))
}

/// Makes all poles simple, and the exponents multiples of ε.
///
/// At each point exactly one lattice does that, and every ε-form spans it. So if these lattices do not form a trivial
/// bundle, there is no ε-form (Lee and Pomeransky).
fn normalise(matrix: Array, eps: usize) -> Result<Result<Bundle, Vec<Obstacle>>> {
    let (field, size) = (matrix.field().clone(), matrix.row_count());
    let places = match survey(&matrix, eps)? {
        Ok(places) => places,
        Err(obstacles) => return Ok(Err(obstacles)),
    };
    if let Some(obstacle) = probe(&matrix, eps)? {
        return Ok(Err(vec![obstacle]));
    }
    if size >= LARGE_BLOCK
        && let Some(bundle) = by_images(&matrix, &places, eps)
    {
        return Ok(Ok(bundle));
    }
    let mut bundle = Bundle::new(matrix);
    for Place { point, classes } in places {
        bundle.lower_pole(&point);
        remove_integer_parts(&mut bundle, &point, classes).expect("these are the exponents");
        if point.involves(eps) && point.matrix_order(&bundle.matrix) > 0 {
            return Ok(Err(vec![moving_pole(&field, eps).at(&point)]));
        }
    }
    if bundle.is_balanced() {
        return Ok(Ok(bundle));
    }
    bundle.degrees.sort_unstable();
    let cause = format!(
        "the exponents cannot be made multiples of {} at all points at once (the criterion of Lee and Pomeransky: \
         the degrees of the bundle are {:?}, not all 0)",
        field.names()[eps],
        bundle.degrees
    );
    Ok(Err(vec![Obstacle::new(ObstacleKind::LeePomeransky, &field, cause)]))
}

/// Gives up on a heavy block that has no ε-form at large values of its other parameters.
///
/// That is no proof for general values, but the exact search would take very long to fail.
fn probe(matrix: &Array, eps: usize) -> Result<Option<Obstacle>> {
    let field = matrix.field();
    let others: Vec<usize> = (1..field.free_count()).filter(|&k| k != eps && matrix.involves(k)).collect();
    let terms: usize = matrix.entries().iter().map(|entry| entry.numerator().term_count()).sum();
    if others.is_empty() || terms < HEAVY_TERMS {
        return Ok(None);
    }
    let special = specialised(std::slice::from_ref(matrix), &others, 1013).remove(0);
    if let Ok(bundle) = normalise(special, eps)? {
        let (matrices, variables) = ([bundle.matrix], [Variable::new(field, field.variable_name())?]);
        if Residues::new(&matrices, &variables, eps).factor_dense().is_some() {
            return Ok(None);
        }
    }
    let names: Vec<&str> = others.iter().map(|&k| field.names()[k].as_str()).collect();
    let cause = format!(
        "the criterion of Lee and Pomeransky fails with large numbers for {}, and the search for general values \
         was given up",
        names.join(", ")
    );
    Ok(Some(Obstacle::new(ObstacleKind::NotFound, field, cause)))
}

//! The ε-form of one diagonal block.

use super::array::{Array, all};
use super::bundle::Bundle;
use super::constant::{Residues, generator};
use super::exponents::{classes, rational_part, remove_integer_parts, roots_at_zero};
use super::obstacle::{Obstacle, ObstacleKind, common_denominator};
use super::point::{Point, points};
use super::size::{reduce_columns, without_content};
use super::variables::{Variable, specialised};
use crate::factor::{as_integer, roots};
use crate::{RationalFunction, Result};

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
    let (field, mut points) = (matrix.field().clone(), points(&matrix));
    // Poles that depend on ε make every entry large.
    points.sort_by_key(|point| !point.involves(eps));
    let (mut bundle, mut obstacles) = (Bundle::new(matrix), Vec::new());
    for point in &points {
        obstacles.extend(normalise_at(&mut bundle, point, eps)?.map(|obstacle| obstacle.at(point)));
    }
    if obstacles.is_empty() && !bundle.is_balanced() {
        bundle.degrees.sort_unstable();
        let cause = format!(
            "the exponents cannot be made multiples of {} at all points at once (the criterion of Lee and Pomeransky: \
             the degrees of the bundle are {:?}, not all 0)",
            field.names()[eps],
            bundle.degrees
        );
        obstacles.push(Obstacle::new(ObstacleKind::LeePomeransky, &field, cause));
    }
    Ok(if obstacles.is_empty() { Ok(bundle) } else { Err(obstacles) })
}

fn normalise_at(bundle: &mut Bundle, point: &Point, eps: usize) -> Result<Option<Obstacle>> {
    let (order, field) = (bundle.lower_pole(point), bundle.matrix.field().clone());
    if order == 0 {
        return Ok(None);
    } else if order > 1 {
        let cause =
            format!("the system is irregular: no change of basis gives a pole of order below {order}");
        return Ok(Some(Obstacle::new(ObstacleKind::Irregular, &field, cause)));
    }
    let polynomial = point.values.characteristic_polynomial(&bundle.residue(point));
    match classes(&polynomial, point, eps)? {
        Some(classes) => remove_integer_parts(bundle, point, classes),
        None if point.involves(eps) => {}
        None => return Ok(Some(wrong_exponent(&polynomial, point, eps))),
    }
    let stays = point.involves(eps) && point.matrix_order(&bundle.matrix) > 0;
    Ok(stays.then(|| moving_pole(&field, eps)))
}

pub(super) fn moving_pole(field: &crate::Field, eps: usize) -> Obstacle {
    let cause =
        format!("the solutions branch, and the place of that point depends on {}", field.names()[eps]);
    Obstacle::new(ObstacleKind::MovingPole, field, cause)
}

/// The obstacle for a characteristic polynomial whose roots are not all integers plus multiples of ε.
fn wrong_exponent(polynomial: &[RationalFunction], point: &Point, eps: usize) -> Obstacle {
    let field = polynomial[0].field();
    let name = &field.names()[eps];
    let at_zero = |exponent: &RationalFunction| exponent.substitute(name, &field.zero()).ok();
    let is_fractional =
        |exponent: &&RationalFunction| at_zero(exponent).as_ref().and_then(as_integer).is_none();
    let is_curved = |exponent: &&RationalFunction| {
        exponent.numerator().degree(eps) > 1 || exponent.denominator().degree(eps) > 0
    };
    let exponents = roots(&rational_part(polynomial, point));
    let cause = match (exponents.iter().find(is_fractional), exponents.iter().find(is_curved)) {
        (Some(exponent), _) => format!("the exponent {exponent} is not an integer at {name} = 0"),
        (_, Some(exponent)) => format!("the exponent {exponent} is not linear in {name}"),
        _ => format!("an algebraic exponent is not an integer plus a multiple of {name}"),
    };
    let is_number =
        |value: &RationalFunction| value.numerator().is_constant() && value.denominator().is_constant();
    let fractions = roots_at_zero(polynomial, eps).filter(|values| values.iter().all(is_number));
    let common = fractions
        .map(|values| common_denominator(values.iter().map(|own| &own.denominator().coefficients()[0])));
    let mut obstacle = Obstacle::new(ObstacleKind::Exponent, field, cause);
    obstacle.ramification =
        common.filter(|common| !common.is_one() && !exponents.iter().any(|own| is_curved(&own)));
    obstacle
}

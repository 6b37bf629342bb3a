//! The local conditions for an ε-form, each read from the given basis before any change makes it large.

use super::array::Array;
use super::exponents::{Class, classes, rational_part, roots_at_zero};
use super::lattice::Lattice;
use super::obstacle::{Obstacle, ObstacleKind, common_denominator};
use super::point::{Point, points};
use crate::factor::{as_integer, roots};
use crate::{Field, RationalFunction, Result, control};

/// A pole, and the exponents there once it is made simple.
pub(super) struct Place {
    pub point: Point,
    pub classes: Vec<Class>,
}

/// The poles of a block, or all obstacles at them. Those that depend on ε come first, as they make every entry large.
pub(super) fn survey(matrix: &Array, eps: usize) -> Result<Result<Vec<Place>, Vec<Obstacle>>> {
    let mut points = points(matrix);
    points.sort_by_key(|point| !point.involves(eps));
    let work = matrix.row_count() * matrix.work();
    let found = control::parallel_map(&points, work, |point| exponents_at(matrix, point, eps));
    let (mut places, mut obstacles) = (Vec::new(), Vec::new());
    for (point, found) in points.into_iter().zip(found) {
        match found? {
            Ok(classes) => places.push(Place { point, classes }),
            Err(obstacle) => obstacles.push(obstacle.at(&point)),
        }
    }
    Ok(if obstacles.is_empty() { Ok(places) } else { Err(obstacles) })
}

fn exponents_at(matrix: &Array, point: &Point, eps: usize) -> Result<Result<Vec<Class>, Obstacle>> {
    let (lattice, field) = (Lattice::largest(matrix.clone(), point), matrix.field());
    let order = lattice.order;
    if order > 1 {
        let cause =
            format!("the system is irregular: no change of basis gives a pole of order below {order}");
        return Ok(Err(Obstacle::new(ObstacleKind::Irregular, field, cause)));
    }
    let polynomial = lattice.indicial();
    Ok(classes(&polynomial, point, eps)?.ok_or_else(|| match point.involves(eps) {
        true => moving_pole(field, eps),
        false => wrong_exponent(&polynomial, point, eps),
    }))
}

pub(super) fn moving_pole(field: &Field, eps: usize) -> Obstacle {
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
    let is_linear = !exponents.iter().any(|own| is_curved(&own));
    obstacle.ramification =
        common.and_then(|own| u32::try_from(own).ok()).filter(|&own| own > 1 && is_linear);
    obstacle
}

//! The singular points of a first-order system.

use super::array::Array;
use super::bundle::Bundle;
use super::exponents::{integer_classes, rational_part, remove_integer_parts};
use super::point::{Point, points};
use super::system::{self, unused_name};
use crate::factor::{as_integer, roots};
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::{Integer, Options, RationalFunction, Result, Singularity, SingularityKind, control};

/// Each irreducible factor of the denominators of M, and then infinity, for a first-order system A·Y = 0.
///
/// For Y′ = M·Y, pass [`Matrix::first_order_system`] of M. At a regular point the exponents are Levelt's: the powers
/// with which the solutions start, in a basis of solutions that makes their sum greatest. At a simple pole these are the
/// eigenvalues of the residue. At an irregular point they belong to the formal solutions without exponential part, and
/// are found block by block, so that each is right only up to an integer.
///
/// # Errors
/// If the ring is not `diff` or `euler`, the coefficients are not rational, A is not a first-order system, or a limit
/// is reached.
pub fn system_singularities(a: &Matrix, options: &Options) -> Result<Vec<Singularity>> {
    options.run(|| {
        let (ring, matrix) = system::read(a, "the search for singular points", options)?;
        let indicial_ring =
            Ring::named(RingKind::Commutative, ring.field(), &unused_name(ring.field(), "s"))?;
        let blocks = system::blocks(std::slice::from_ref(&matrix));
        let describe = |point: &Point| {
            let (kind, polynomial) = classify(&matrix, &blocks, point, &ring, options)?;
            let exponents = roots(&rational_part(&polynomial, point));
            let indicial = Operator::from_coefficients(&indicial_ring, polynomial);
            Ok(Singularity { factor: point.factor.clone(), kind, indicial, exponents })
        };
        control::parallel_map(&points(&matrix), 64 * matrix.work(), describe).into_iter().collect()
    })
}

/// The kind of a point, and the coefficients of its indicial polynomial.
fn classify(
    matrix: &Array,
    blocks: &[Vec<usize>],
    point: &Point,
    ring: &Ring,
    options: &Options,
) -> Result<(SingularityKind, Vec<RationalFunction>)> {
    let mut diagonals: Vec<Bundle> =
        blocks.iter().map(|block| Bundle::new(matrix.select(block, block))).collect();
    let orders: Vec<usize> = diagonals.iter_mut().map(|own| own.lower_pole(point)).collect();
    if orders.iter().any(|&order| order > 1) {
        let mut product = vec![ring.field().one()];
        for (own, order) in diagonals.iter().zip(orders) {
            let factor = match order {
                ..=1 => point.values.characteristic_polynomial(&own.residue(point)),
                _ => irregular_indicial(&own.matrix.to_matrix(ring), point, options)?,
            };
            product = point.values.polynomial_product(&product, &factor);
        }
        return Ok((SingularityKind::Irregular, product));
    }
    let mut whole = if diagonals.len() == 1 { diagonals.remove(0) } else { Bundle::new(matrix.clone()) };
    whole.lower_pole(point);
    let polynomial = point.values.characteristic_polynomial(&whole.residue(point));
    let exponents = roots(&rational_part(&polynomial, point));
    let is_natural =
        |exponent: &RationalFunction| as_integer(exponent).is_some_and(|own| own >= Integer::ZERO);
    if exponents.len() == matrix.row_count()
        && exponents.iter().all(is_natural)
        && let Some(classes) = integer_classes(&exponents)?
    {
        // With all exponents 0, any residue that is left gives a logarithm.
        remove_integer_parts(&mut whole, point, classes).expect("these are the exponents");
        if whole.residue(point).is_zero() {
            return Ok((SingularityKind::Apparent, polynomial));
        }
    }
    Ok((SingularityKind::Regular, polynomial))
}

/// The indicial polynomial of the scalar equation of a block that is irregular at the point.
fn irregular_indicial(matrix: &Matrix, point: &Point, options: &Options) -> Result<Vec<RationalFunction>> {
    let equation = crate::uncouple_cyclic(&matrix.first_order_system()?, None, false, &options.proving())?;
    let found = crate::singularities(&equation.operators[0], options)?;
    let own = found.iter().find(|own| own.factor == point.factor).expect("an irregular point is singular");
    Ok(own.indicial.coefficients().to_vec())
}

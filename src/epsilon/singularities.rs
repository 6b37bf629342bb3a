//! The singular points of a first-order system.

use super::array::Array;
use super::bundle::Bundle;
use super::exponents::{integer_classes, rational_part, remove_integer_parts};
use super::point::{Point, points};
use super::system::{self, unused_name};
use crate::factor::{as_integer, ascending, roots};
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::{Integer, Options, RationalFunction, Result, Singularity, SingularityKind, control};

/// Each irreducible factor of the denominators of M, and then infinity, for a first-order system A·Y = 0.
///
/// For Y′ = M·Y, pass [`Matrix::first_order_system`] of M. At a simple pole the exponents are the eigenvalues of the
/// residue. At a higher pole they are those of the diagonal blocks, so the powers with which solutions start may differ
/// from them by integers. A regular block has Levelt's exponents, and an irregular one those of its scalar equation.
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
            let (kind, factors) = classify(&matrix, &blocks, point, &ring, options)?;
            let (mut exponents, mut polynomial) = (Vec::new(), vec![ring.field().one()]);
            for factor in &factors {
                exponents.extend(roots(&rational_part(factor, point)));
                polynomial = point.values.polynomial_product(&polynomial, factor);
            }
            exponents.sort_by(ascending);
            let indicial = Operator::from_coefficients(&indicial_ring, polynomial);
            Ok(Singularity { factor: point.factor.clone(), kind, indicial, exponents })
        };
        control::parallel_map(&points(&matrix), 64 * matrix.work(), describe).into_iter().collect()
    })
}

/// The kind of a point, and the coefficients of factors of its indicial polynomial.
fn classify(
    matrix: &Array,
    blocks: &[Vec<usize>],
    point: &Point,
    ring: &Ring,
    options: &Options,
) -> Result<(SingularityKind, Vec<Vec<RationalFunction>>)> {
    let mut diagonals: Vec<Bundle> =
        blocks.iter().map(|block| Bundle::new(matrix.select(block, block))).collect();
    let orders: Vec<usize> = diagonals.iter_mut().map(|own| own.lower_pole(point)).collect();
    let mut polynomials = Vec::new();
    for (own, &order) in diagonals.iter().zip(&orders) {
        polynomials.push(match order {
            ..=1 => point.values.characteristic_polynomial(&own.residue(point)),
            _ => irregular_indicial(&own.matrix.to_matrix(ring), point, options)?,
        });
    }
    if orders.iter().any(|&order| order > 1) {
        return Ok((SingularityKind::Irregular, polynomials));
    } else if polynomials.iter().any(|own| natural_roots(own, point).is_none()) {
        return Ok((SingularityKind::Regular, polynomials));
    }
    // Only the whole system shows whether all solutions are power series.
    let mut whole = Bundle::new(matrix.clone());
    whole.lower_pole(point);
    let polynomial = point.values.characteristic_polynomial(&whole.residue(point));
    let mut kind = SingularityKind::Regular;
    if let Some(exponents) = natural_roots(&polynomial, point) {
        // With all exponents 0, any residue that is left gives a logarithm.
        let classes = integer_classes(&exponents)?.expect("they are integers");
        remove_integer_parts(&mut whole, point, classes).expect("these are the exponents");
        if whole.residue(point).is_zero() {
            kind = SingularityKind::Apparent;
        }
    }
    Ok((kind, vec![polynomial]))
}

/// The roots of a monic polynomial in s, if all are integers and none is negative.
fn natural_roots(polynomial: &[RationalFunction], point: &Point) -> Option<Vec<RationalFunction>> {
    let is_natural = |f: &RationalFunction| as_integer(f).is_some_and(|own| own >= Integer::ZERO);
    let found = roots(&rational_part(polynomial, point));
    (found.len() + 1 == polynomial.len() && found.iter().all(is_natural)).then_some(found)
}

/// The indicial polynomial of the scalar equation of a block that is irregular at the point.
fn irregular_indicial(matrix: &Matrix, point: &Point, options: &Options) -> Result<Vec<RationalFunction>> {
    let equation = crate::uncouple_cyclic(&matrix.first_order_system()?, None, false, &options.proving())?;
    let found = crate::singularities(&equation.operators[0], options)?;
    let own = found.iter().find(|own| own.factor == point.factor).expect("an irregular point is singular");
    Ok(own.indicial.coefficients().to_vec())
}

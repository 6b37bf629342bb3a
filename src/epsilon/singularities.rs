//! The singular points of a first-order system.

use super::array::Array;
use super::exponents::rational_part;
use super::lattice::Lattice;
use super::point::{Point, points};
use super::system::{self, unused_name};
use crate::factor::{as_integer, ascending, roots};
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::series::has_logarithms;
use crate::{Integer, Options, RationalFunction, Result, Singularity, SingularityKind, control};

/// Up to this exponent, steps that remove a pole are cheaper than the series there.
const MOST_STEPS: usize = 8;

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
    system::run(options, || {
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
    let (mut lattices, mut polynomials) = (Vec::new(), Vec::new());
    for block in blocks {
        let lattice = Lattice::largest(matrix.select(block, block), point);
        polynomials.push(match lattice.order {
            ..=1 => lattice.indicial(),
            _ => irregular_indicial(&matrix.select(block, block).to_matrix(ring), point, options)?,
        });
        lattices.push(lattice);
    }
    if lattices.iter().any(|own| own.order > 1) {
        return Ok((SingularityKind::Irregular, polynomials));
    } else if polynomials.iter().any(|own| highest_natural_root(own, point).is_none()) {
        return Ok((SingularityKind::Regular, polynomials));
    }
    // Only the whole system shows whether all solutions are power series.
    let mut whole =
        if blocks.len() == 1 { lattices.remove(0) } else { Lattice::largest(matrix.clone(), point) };
    let polynomial = whole.indicial();
    let is_apparent = match highest_natural_root(&polynomial, point) {
        None => false,
        Some(highest) if highest <= MOST_STEPS.into() => {
            // With all exponents 0, any residue that is left gives a logarithm.
            whole.equalise(&polynomial, MOST_STEPS);
            !whole.has_pole()
        }
        Some(_) => {
            let place = whole.point.factor.clone().map_or(crate::Point::Infinity, crate::Point::RootOf);
            !has_logarithms(&whole.matrix().to_matrix(ring), &place)?
        }
    };
    Ok((if is_apparent { SingularityKind::Apparent } else { SingularityKind::Regular }, vec![polynomial]))
}

/// The highest root of a monic polynomial in s, if all are integers and none is negative.
fn highest_natural_root(polynomial: &[RationalFunction], point: &Point) -> Option<Integer> {
    let found: Vec<Integer> =
        roots(&rational_part(polynomial, point)).iter().filter_map(as_integer).collect();
    let are_natural = found.len() + 1 == polynomial.len() && found.iter().all(|root| *root >= Integer::ZERO);
    found.into_iter().max().filter(|_| are_natural)
}

/// The indicial polynomial of the scalar equation of a block that is irregular at the point.
fn irregular_indicial(matrix: &Matrix, point: &Point, options: &Options) -> Result<Vec<RationalFunction>> {
    let equation = crate::uncouple_cyclic(&matrix.first_order_system()?, None, false, &options.proving())?;
    let found = crate::singularities(&equation.operators[0], options)?;
    let own = found.iter().find(|own| own.factor == point.factor).expect("an irregular point is singular");
    Ok(own.indicial.coefficients().to_vec())
}

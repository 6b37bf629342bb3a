//! Local factors that decide whether there is a factor over F(t) (Norton's criterion).
//!
//! An irreducible local factor that occurs only once belongs either to the right factor or to the left. In the second
//! case its counterpart in the dual operator divides the dual of the left factor.
//!
//! Logarithms serve as well. The solutions of a right factor are closed under going round a singular point, and so
//! under the map that keeps one class of exponents and takes the coefficient of its highest power of the logarithm.
//! Suppose that map has rank 1. If it is not 0 on the solutions of the right factor, its image is among them.
//! Otherwise the same holds of the dual of the left factor.

use super::exponents::{Class, Singularity};
use super::point::Point;
use super::seed::Seed;
use super::side::Side;
use crate::coeff::RationalFunction;
use crate::factor::as_integer;
use crate::ore::{Matrix, Operator};
use crate::poly::Integer;
use crate::solutions::{distance, reduced_basis};
use crate::{Options, Result, series_solutions};

/// The series are worked out exactly from the lowest exponent of a class to the highest, if that is no further.
const LARGEST_DEPTH: usize = 400;

/// Seeds for each side. Whatever the factors are, one of the seeds divides the right factor of its side.
pub(super) fn deciding_seeds(sides: &[Side; 2], options: &Options) -> Result<Option<[Vec<Seed>; 2]>> {
    let simple = sides[0].seeds_of_edges().into_iter().filter(|&(_, multiplicity)| multiplicity == 1);
    if let Some((seed, _)) = simple.max_by_key(|(seed, _)| seed.order()) {
        let is_alike = |other: &Seed| {
            other.point == seed.point.opposite() && other.slope == seed.slope && other.order() == seed.order()
        };
        let alike = sides[1].seeds_of_edges().into_iter().map(|(other, _)| other).filter(is_alike).collect();
        return Ok(Some([vec![seed], alike]));
    }
    let mut classes: Vec<(&Point, &Class)> = Vec::new();
    for singularity in &sides[0].singularities {
        let Some(point) = &singularity.point else { continue };
        classes.extend(singularity.classes.iter().map(|class| (point, class)));
    }
    // A class with repeated exponents has logarithms for sure. Among those, a short one costs least.
    let has_repeats = |class: &Class| class.depths.windows(2).any(|pair| pair[0] == pair[1]);
    classes.sort_by_key(|(_, class)| (class.depths.len() > 1, !has_repeats(class), class.depths.last()));
    for (point, class) in classes {
        let Some(dual_class) = dual_class(point, class, &sides[1].singularities) else { continue };
        let Some(seed) = top_of_logarithms(&sides[0].operator, point, class, options)? else { continue };
        if let Some(dual_seed) =
            top_of_logarithms(&sides[1].operator, &point.opposite(), dual_class, options)?
        {
            return Ok(Some([vec![seed], vec![dual_seed]]));
        }
    }
    Ok(None)
}

/// The dual operator has the negated exponents, up to integers.
fn dual_class<'a>(point: &Point, class: &Class, of_dual: &'a [Singularity]) -> Option<&'a Class> {
    let singularity = of_dual.iter().find(|other| other.point == Some(point.opposite()))?;
    let negated = class.highest.at(&-&class.highest.field().variable()).primitive();
    singularity.classes.iter().find(|other| distance(&negated, &other.highest).is_some())
}

/// The seed of the coefficient of the highest power of the logarithm in a class, if that is one solution up to a scalar.
fn top_of_logarithms(
    operator: &Operator,
    point: &Point,
    class: &Class,
    options: &Options,
) -> Result<Option<Seed>> {
    let field = operator.ring().field();
    let deepest = &class.depths[class.depths.len() - 1];
    // Equal exponents have one chain of logarithms.
    if deepest.is_zero() {
        return Ok(Some(Seed::of_series(
            point,
            &point.localised(operator),
            class.highest.clone(),
            Vec::new(),
        )));
    }
    if operator.ring().is_twisted() || class.highest.degree() > 1 || *deepest > Integer::from(LARGEST_DEPTH) {
        return Ok(None);
    }
    let (localised, count) = (point.localised(operator), usize::try_from(deepest).expect("it is small") + 1);
    let lowest = &class.highest.root() - &field.integer(deepest.clone());
    let mut tops = reduced_basis(highest_logarithms(&localised, &lowest, count, options)?);
    let Some(mut first_terms) = tops.pop().filter(|_| tops.is_empty()) else { return Ok(None) };
    let zeros = first_terms.iter().take_while(|c| c.is_zero()).count();
    first_terms.drain(..zeros);
    let exponent = &field.variable() - &(&lowest + &field.integer(zeros));
    Ok(Some(Seed::of_series(point, &localised, exponent, first_terms)))
}

/// For each solution at 0 in the class of `lowest` that has the highest power of the logarithm, the coefficient of that
/// power, in this many terms from z^`lowest` on.
fn highest_logarithms(
    operator: &Operator,
    lowest: &RationalFunction,
    count: usize,
    options: &Options,
) -> Result<Vec<Vec<RationalFunction>>> {
    let (ring, field) = (operator.ring(), operator.ring().field());
    let a = Matrix::from_row_list(ring, 1, vec![vec![operator.clone()]]);
    // Each solution of the class, with how far its exponent lies above the lowest.
    let mut members = Vec::new();
    for mut solution in series_solutions(&a, &crate::Point::At(field.zero()), count, options)?.solutions {
        if solution.roots.is_empty()
            && solution.exponential.iter().all(RationalFunction::is_zero)
            && let Some(height) = as_integer(&(&solution.exponent.to_field(field)? - lowest))
        {
            let mut by_logarithm = solution.coefficients.swap_remove(0);
            while by_logarithm.pop_if(|series| series.iter().all(RationalFunction::is_zero)).is_some() {}
            members.push((usize::try_from(height).expect("it lies in the class"), by_logarithm));
        }
    }
    let highest = members.iter().map(|(_, by_logarithm)| by_logarithm.len()).max().unwrap_or(0);
    let mut tops = Vec::new();
    for (height, by_logarithm) in members.iter().filter(|(_, by_logarithm)| by_logarithm.len() == highest) {
        let terms = by_logarithm[highest - 1].iter().map(|c| c.to_field(field));
        tops.push(
            std::iter::repeat_n(Ok(field.zero()), *height).chain(terms).take(count).collect::<Result<_>>()?,
        );
    }
    Ok(tops)
}

//! The operators with polynomial coefficients that a local factor divides, by Hermite–Padé approximation.
//!
//! The image of such an operator meets the conditions at any site. So a site at which nothing of low degree meets
//! them proves that there is none. A factor that is found is checked by exact division.

use super::image::Image;
use super::remainders::Remainders;
use super::seed::Seed;
use crate::factor::Sites;
use crate::lift::Site;
use crate::ore::Operator;
use crate::series::{Conditions, approximants};

/// An approximant that meets so many terms unchanged is unlikely to do so by chance.
const SPARE_TERMS: usize = 12;

pub(super) enum Outcome {
    /// A proper right factor, in the coordinate t.
    Factor(Operator),
    /// No operator of the order with a lower degree in z than this is a multiple of the local factor.
    LeastDegree(usize),
}

/// Looks among the operators up to an order, below the seed's operator's, with enough terms for this degree in z.
pub(super) fn approximate(seed: &Seed, order: usize, degree: usize) -> Outcome {
    let (ring, shape) = (seed.operator.ring(), Shape { order, degree });
    Sites::new(ring.field()).persist(|sites| {
        let site = sites.draw();
        let (least_degree, found) = shape.solve(seed, &site)?;
        let Some(found) = found else { return Some(Outcome::LeastDegree(least_degree)) };
        // Lifting takes many sites, at which the factor's own shape costs less.
        let own = Shape { order: found.order(), degree: found.degree() };
        let is_found = |other: Option<Image>| other.is_some_and(|other| other.order() == found.order());
        let shape = if own.conditions() < shape.conditions() && is_found(own.solve(seed, &site)?.1) {
            own
        } else {
            shape
        };
        let lists_at =
            |site: &Site| Some(vec![shape.solve(seed, site)?.1?.coefficients.into_iter().rev().collect()]);
        let mut coefficients = sites.recover(&lists_at)?.pop()?;
        coefficients.reverse();
        let right = Operator::from_coefficients(ring, coefficients);
        let divides = seed.operator.right_div_rem(&right).ok()?.1.is_zero();
        divides.then(|| Outcome::Factor(seed.point.restored(&right)))
    })
}

#[derive(Clone, Copy)]
struct Shape {
    order: usize,
    degree: usize,
}

impl Shape {
    fn conditions(self) -> usize {
        (self.order + 1) * (self.degree + 1)
    }

    /// The least degree of an approximant, and the factor that one gives; `None` if the site is unlucky.
    fn solve(self, seed: &Seed, site: &Site) -> Option<(usize, Option<Image>)> {
        let (operator, stride) = (Image::of(&seed.operator, site)?, seed.order());
        // The remainders start at different powers of z, so the first terms hold fewer conditions.
        let spread = (self.order * seed.slope.rise.unsigned_abs() as usize).div_ceil(seed.slope.run);
        let terms = self.conditions().div_ceil(stride) + spread + SPARE_TERMS + self.order;
        let rows = Remainders::new(seed, &operator, site, terms)?.rows(self.order, terms);
        let basis = approximants(site.prime, rows, Conditions::Series { stride }, &vec![0; self.order + 1]);
        let least_degree = basis.degrees.iter().copied().min()?;
        let settled = (0..=self.order).filter(|&j| basis.settled[j] + SPARE_TERMS * stride <= terms * stride);
        let Some(best) = settled.min_by_key(|&j| basis.degrees[j]) else { return Some((least_degree, None)) };
        let approximant = operator.with(basis.rows(&[best]).swap_remove(0)).in_other_coordinate();
        let common = operator.gcrd(&approximant);
        Some((least_degree, (common.order() > 0).then_some(common)))
    }
}

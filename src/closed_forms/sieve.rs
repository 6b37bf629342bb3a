//! Tests modulo a prime, which prove that a combination of choices belongs to no solution.

use super::place::{Choice, Place};
use crate::Operator;
use crate::factor::{Sites, image, subtract};
use crate::lift::Site;
use crate::solutions::{Extension, Germs, factor_degrees};

/// So many primes are asked about the Galois group of a place.
const GALOIS_PRIMES: usize = 24;

/// Compares a combination with the first terms of all solutions.
pub(super) struct Sieve<'a> {
    constants: &'a Extension,
    operator: Operator,
    sites: Sites<'a>,
    /// The site, and the terms there with the degree that they suffice for.
    germs: Option<(Site, Germs, usize)>,
}

impl<'a> Sieve<'a> {
    pub fn new(constants: &'a Extension, operator: &Operator) -> Self {
        Self {
            constants,
            operator: constants.lift_operator(operator),
            sites: Sites::new(constants.field()),
            germs: None,
        }
    }

    /// Whether no solution makes these choices with a polynomial of at most this degree.
    pub fn excludes(&mut self, choices: &[&Choice], degree: usize) -> bool {
        while self.germs.as_ref().is_none_or(|&(_, _, reach)| reach < degree) {
            let (site, reach) = (self.constants.site(&mut self.sites), 2 * degree + 8);
            self.germs = Germs::new(&self.operator, reach, &site).map(|germs| (site, germs, reach));
        }
        let (site, germs, _) = self.germs.as_ref().expect("the loop has ended");
        let ratio = ratio_image(choices, self.operator.ring().is_twisted(), site);
        ratio.is_some_and(|[top, bottom]| germs.exclude([&top, &bottom], degree))
    }
}

/// The numerator and the denominator of the ratio that the shares make up.
fn ratio_image(choices: &[&Choice], is_recurrence: bool, site: &Site) -> Option<[Vec<u32>; 2]> {
    let (p, mut top, mut bottom) = (site.prime, vec![u32::from(is_recurrence)], vec![1]);
    for (share, exponent) in choices.iter().flat_map(|choice| &choice.share) {
        let [above, below] = share.parts().map(|part| image(&part, site));
        let (above, below) = if *exponent > 0 { (above?, below?) } else { (below?, above?) };
        if below.is_empty() {
            return None;
        }
        for _ in 0..exponent.unsigned_abs() {
            top = if is_recurrence {
                p.product(&above, &top)
            } else {
                subtract(p, p.product(&below, &top), &p.scaled(p.0 - 1, &p.product(&above, &bottom)))
            };
            bottom = p.product(&below, &bottom);
        }
    }
    Some([top, bottom])
}

/// A lower bound on the number of points of a place at which a type with this many conjugates makes conjugate choices.
///
/// The automorphisms that fix all conjugates form a normal subgroup, so its orbits on the points are equally long.
/// It holds the power lcm(1, …, `conjugates`) of each Frobenius element, whose cycles the factors modulo a prime show.
pub(super) fn least_block(constants: &Extension, place: &Place, conjugates: usize) -> usize {
    let Some(polynomial) = place.polynomial.as_ref().filter(|_| place.degree > conjugates) else { return 1 };
    let (mut sites, mut longest) = (Sites::new(constants.field()), 1);
    for _ in 0..GALOIS_PRIMES {
        for length in factor_degrees(polynomial, &constants.site(&mut sites)).unwrap_or_default() {
            let lost = (1..=conjugates).filter(|k| length % k == 0).fold(1, least_common_multiple);
            longest = longest.max(length / lost);
        }
        if 2 * longest > place.degree {
            break;
        }
    }
    longest
}

fn least_common_multiple(a: usize, b: usize) -> usize {
    (1..=b).map(|k| a * k).find(|multiple| multiple % b == 0).unwrap_or(a * b)
}

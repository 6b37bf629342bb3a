//! Tests modulo a prime, which prove that a combination of choices belongs to no solution.

use super::place::{Choice, Place};
use crate::factor::{Sites, full_image, image, subtract, trimmed};
use crate::lift::Site;
use crate::solutions::{Extension, Germs};
use crate::zp::Prime;
use crate::{Operator, RationalFunction};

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
            let (site, reach) = (site_of(self.constants, &mut self.sites), 2 * degree + 8);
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

/// The next site at which each root of the extension has a value. About one in its degree does, at the least.
fn site_of(constants: &Extension, sites: &mut Sites) -> Site {
    let completed = |mut site: Site| {
        for level in 0..constants.height() {
            let index = constants.field().index_of(constants.name(level))?;
            site.values[index] = simple_root(site.prime, full_image(&constants.polynomial(level), &site)?)?;
        }
        Some(site)
    };
    std::iter::repeat_with(|| sites.draw()).find_map(completed).expect("the sites do not end")
}

fn is_squarefree(p: Prime, polynomial: &[u32]) -> bool {
    let derivative = trimmed((1..).zip(&polynomial[1..]).map(|(k, &c)| p.mul(k, c)).collect());
    p.gcd(polynomial.to_vec(), derivative).len() == 1
}

/// Some root of a squarefree polynomial of degree 2 or more, by Cantor and Zassenhaus's method.
fn simple_root(p: Prime, polynomial: Vec<u32>) -> Option<u32> {
    is_squarefree(p, &polynomial).then_some(())?;
    let fixed = subtract(p, p.power_modulo(&[0, 1], p.0, &polynomial), &[0, 1]);
    let (mut linear, mut shift) = (p.gcd(polynomial, fixed), 0);
    while linear.len() > 2 {
        shift += 1;
        let part = p.gcd(linear.clone(), subtract(p, p.power_modulo(&[shift, 1], p.0 / 2, &linear), &[1]));
        if part.len() > 1 {
            linear = part;
        }
    }
    (linear.len() == 2).then(|| p.sub(0, p.monic(linear)[0]))
}

/// A lower bound on the number of points of a place at which a type with this many conjugates makes conjugate choices.
///
/// The automorphisms that fix all conjugates form a normal subgroup, so its orbits on the points are equally long.
/// It holds the power lcm(1, …, `conjugates`) of each Frobenius element, whose cycles the factors modulo a prime show.
pub(super) fn least_block(constants: &Extension, place: &Place, conjugates: usize) -> usize {
    let Some(polynomial) = place.polynomial.as_ref().filter(|_| place.degree > conjugates) else { return 1 };
    let (mut sites, mut longest) = (Sites::new(constants.field()), 1);
    for _ in 0..GALOIS_PRIMES {
        for length in cycle_lengths(polynomial, &site_of(constants, &mut sites)).unwrap_or_default() {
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

/// The distinct degrees of the irreducible factors at a site, if the image is squarefree.
fn cycle_lengths(polynomial: &RationalFunction, site: &Site) -> Option<Vec<usize>> {
    let p = site.prime;
    let mut rest = full_image(polynomial, site).filter(|image| is_squarefree(p, image))?;
    let (mut lengths, mut power, mut length) = (Vec::new(), vec![0, 1], 1);
    while 2 * length < rest.len() {
        power = p.power_modulo(&power, p.0, &rest);
        let part = p.gcd(rest.clone(), subtract(p, power.clone(), &[0, 1]));
        lengths.extend((part.len() > 1).then_some(length));
        rest = p.div_rem(rest, &part).0;
        length += 1;
    }
    lengths.extend((rest.len() > 1).then(|| rest.len() - 1));
    Some(lengths)
}

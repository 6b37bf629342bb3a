//! Factors modulo a prime, and what their degrees say about the factors over F.

use super::images::{Sites, full_image};
use super::powers::Frobenius;
use super::residues::{subtract, trimmed};
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};
use crate::lift::Site;
use crate::zp::Prime;

/// The search for a better prime ends when so many in a row have ruled out no degree.
const MOST_IDLE_PRIMES: usize = 2;
/// From this many word operations on, patterns are taken side by side. More than a few are seldom needed.
const LARGE_WORK: usize = 1 << 22;
const MOST_AT_ONCE: usize = 6;

/// A squarefree image, split by the degrees of its irreducible factors.
pub(super) struct Pattern {
    pub prime: Prime,
    /// Each small degree that occurs, with the product of the factors of that degree.
    products: Vec<(usize, Vec<u32>)>,
    degree: usize,
}

impl Pattern {
    /// The pattern at a site, if the image there has the full degree and is squarefree.
    fn at(f: &RationalFunction, site: &Site, reach: usize) -> Option<Self> {
        let (p, image) = (site.prime, full_image(f, site)?);
        let derivative = trimmed((1..).zip(&image[1..]).map(|(k, &c)| p.mul(k, c)).collect());
        (p.gcd(image.clone(), derivative).len() == 1).then(|| Self::new(p, image, reach))
    }

    /// Finds the factors of degree up to `reach`: those of degree d divide t^(p^d) − t.
    fn new(p: Prime, image: Vec<u32>, reach: usize) -> Self {
        let (degree, mut rest, mut products) = (image.len() - 1, p.monic(image), Vec::new());
        let (mut first, mut later) = (Vec::new(), None);
        for own in 1..=reach {
            if 2 * own >= rest.len() {
                products.extend((2..=reach + 1).contains(&rest.len()).then(|| (rest.len() - 1, rest)));
                break;
            }
            // Many polynomials have linear factors only, and need no more than one power.
            let difference = if own == 1 {
                first = p.power_modulo(&[0, 1], p.0, &rest);
                subtract(p, first.clone(), &[0, 1])
            } else {
                later.get_or_insert_with(|| Frobenius::new(p, &rest, &first, reach)).difference(own)
            };
            let product = p.gcd(rest.clone(), difference);
            if product.len() > 1 {
                rest = p.div_rem(rest, &product).0;
                products.push((own, product));
            }
        }
        Self { prime: p, products, degree }
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.products
            .iter()
            .flat_map(|(degree, product)| std::iter::repeat_n(*degree, (product.len() - 1) / degree))
    }

    /// Monic irreducible factors. With the one irreducible factor over F that has the image's other
    /// factors, of which there is at least one, they make up every factor over F.
    pub fn factors(&self) -> Vec<Vec<u32>> {
        let (p, mut random) = (self.prime, fastrand::Rng::with_seed(1));
        let (mut pending, mut factors) = (self.products.clone(), Vec::new());
        while let Some((degree, product)) = pending.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            // Cantor–Zassenhaus: the trace of a random residue is a square modulo about half of the factors.
            let mut conjugate: Vec<u32> = (1..product.len()).map(|_| p.random(&mut random)).collect();
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = p.power_modulo(&conjugate, p.0, &product);
                p.add_multiple(&mut trace, 1, &conjugate);
            }
            let part = p.gcd(product.clone(), subtract(p, p.power_modulo(&trace, p.0 / 2, &product), &[1]));
            let parts = [p.div_rem(product, &part).0, part];
            pending.extend(parts.into_iter().filter(|part| part.len() > 1).map(|part| (degree, part)));
        }
        factors.sort_by_key(Vec::len);
        if self.degrees().sum::<usize>() == self.degree {
            factors.pop();
        }
        factors
    }
}

/// The degrees of the irreducible factors modulo a prime above the degree, with repeats.
pub(crate) fn factor_degrees(p: Prime, polynomial: Vec<u32>) -> Vec<usize> {
    let mut degrees = Vec::new();
    for (part, multiplicity) in p.squarefree_parts(polynomial) {
        let reach = part.len() - 1;
        let pattern = Pattern::new(p, part, reach);
        (0..multiplicity).for_each(|_| degrees.extend(pattern.degrees()));
    }
    degrees
}

/// A pattern of a squarefree polynomial with few factors; `None` if the patterns prove it irreducible.
///
/// The degree of a factor over F is a sum of degrees in every pattern. All irreducible factors but one
/// have at most half the degree, so the patterns need go no further than the largest such sum.
pub(super) fn best_pattern(f: &RationalFunction) -> Option<Pattern> {
    let mut sites = Sites::new(f.field());
    let _charge = Charge::of::<usize>(f.degree());
    let mut possible: Vec<usize> = (1..=f.degree() / 2).collect();
    let (mut patterns, mut idle) = (Vec::new(), 0);
    while idle < MOST_IDLE_PRIMES {
        let &reach = possible.last()?;
        let work = reach.saturating_mul(f.degree().saturating_pow(2));
        let count = if work < LARGE_WORK { 1 } else { control::threads().min(MOST_AT_ONCE) };
        let round: Vec<Site> = (0..count).map(|_| sites.draw()).collect();
        // Only the finitely many primes in the leading coefficient and the discriminant give no pattern.
        for pattern in
            control::parallel_map(round, work, |site| Pattern::at(f, &site, reach)).into_iter().flatten()
        {
            let mut is_sum = vec![false; reach + 1];
            is_sum[0] = true;
            for degree in pattern.degrees() {
                (degree..=reach).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - degree]);
            }
            let before = possible.len();
            possible.retain(|&degree| is_sum[degree]);
            idle = if possible.len() < before { 0 } else { idle + 1 };
            patterns.push(pattern);
        }
    }
    let &reach = possible.last()?;
    patterns.iter_mut().for_each(|pattern| pattern.products.retain(|&(degree, _)| degree <= reach));
    patterns.into_iter().min_by_key(|pattern| pattern.degrees().count())
}

//! Images of polynomials at sites, and polynomials recovered from their images.

use super::residues::trimmed;
use crate::coeff::{Field, RationalFunction};
use crate::control::{self, Charge};
use crate::lift::{self, Domain, Group, Image, Oracle, Site};
use crate::poly::Polynomial;
use crate::zp::Primes;

fn evaluated(polynomial: &Polynomial, site: &Site) -> Vec<u32> {
    let (p, length) = (site.prime, polynomial.degree(0) as usize + 1);
    control::tick(polynomial.bytes() / 4 + length);
    let _charge = Charge::of::<u32>(length);
    let mut image = vec![0; length];
    let residues = p.residues(polynomial.coefficients(), polynomial.longest());
    for ((exponents, _), residue) in polynomial.terms().zip(residues) {
        let powers = exponents.iter().zip(&site.values).skip(1).filter(|&(&exponent, _)| exponent > 0);
        let value = powers.fold(residue, |value, (&exponent, &base)| p.mul(value, p.pow(base, exponent)));
        image[exponents[0] as usize] = p.add(image[exponents[0] as usize], value);
    }
    trimmed(image)
}

/// The image of a polynomial over F, unless its denominator vanishes.
pub(crate) fn image(f: &RationalFunction, site: &Site) -> Option<Vec<u32>> {
    if f.is_zero() {
        return Some(Vec::new());
    }
    let top = evaluated(f.numerator(), site);
    if f.denominator().is_one() {
        return Some(top);
    }
    let &bottom = evaluated(f.denominator(), site).first()?;
    Some(site.prime.scaled(site.prime.inverse(bottom), &top))
}

/// The image of a nonzero polynomial, if it keeps its degree.
pub(crate) fn full_image(f: &RationalFunction, site: &Site) -> Option<Vec<u32>> {
    image(f, site).filter(|image| image.len() == f.degree() + 1)
}

/// Lists of polynomials at one site. Each list matters up to a scalar only, and starts with a nonzero one.
type Lists = Vec<Vec<Vec<u32>>>;

/// A fixed sequence of sites, each with a new prime.
pub(crate) struct Sites<'a> {
    field: &'a Field,
    domain: Domain<'a>,
    primes: Primes<'a>,
    random: fastrand::Rng,
}

impl<'a> Sites<'a> {
    pub fn new(field: &'a Field) -> Self {
        let domain = field.domain(0);
        Self { field, primes: Primes::new(domain.splitting), domain, random: fastrand::Rng::with_seed(1) }
    }

    pub fn draw(&mut self) -> Site {
        let (prime, roots) = self.primes.draw();
        self.domain.random_site(prime, roots[0], &mut self.random)
    }

    /// Repeats a trial that fails only by bad luck.
    ///
    /// The unlucky primes divide some integer that the input determines. So they are finitely many, but no fixed
    /// count bounds them.
    pub fn persist<T>(&mut self, mut trial: impl FnMut(&mut Self) -> Option<T>) -> T {
        loop {
            if let Some(found) = trial(self) {
                return found;
            }
            control::tick(5000);
        }
    }

    /// A guess at the lists of polynomials over F that have these images; `None` after bad luck.
    ///
    /// The number of lists and the degree of the first member of each are those seen at one site.
    pub fn recover(
        &mut self,
        lists_at: &(dyn Fn(&Site) -> Option<Lists> + Sync),
    ) -> Option<Vec<Vec<RationalFunction>>> {
        let site = self.draw();
        let first = lists_at(&site)?;
        if first.is_empty() {
            return Some(Vec::new());
        }
        let group =
            |list: &Vec<Vec<u32>>| Group { lengths: lengths(list).collect(), has_natural_scale: false };
        let oracle = ListOracle { groups: first.iter().map(group).collect(), lists_at };
        let known = self.domain.is_rational().then(|| (site.prime, flattened(first)));
        let lifted = lift::lift(
            &self.domain,
            &oracle,
            &mut self.primes,
            &mut self.random,
            known.into_iter().collect(),
        )?;
        let elements = |(list, group): (Vec<Polynomial>, &Group)| {
            let list: Vec<_> = list.into_iter().map(|member| self.field.element(member)).collect();
            (!list[0].is_zero() && list[0].degree() + 1 == group.lengths[0]).then_some(list)
        };
        lifted.into_iter().zip(&oracle.groups).map(elements).collect()
    }
}

fn lengths(list: &[Vec<u32>]) -> impl Iterator<Item = usize> {
    list.iter().map(|member| member.len().max(1))
}

fn flattened(lists: Lists) -> Image {
    lists.into_iter().flatten().flat_map(|member| if member.is_empty() { vec![0] } else { member }).collect()
}

struct ListOracle<'a> {
    groups: Vec<Group>,
    lists_at: &'a (dyn Fn(&Site) -> Option<Lists> + Sync),
}

impl Oracle for ListOracle<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let fits = |lists: &Lists| {
            lists.len() == self.groups.len()
                && lists
                    .iter()
                    .zip(&self.groups)
                    .all(|(list, group)| lengths(list).eq(group.lengths.iter().copied()))
        };
        // Every image here takes products or gcds of polynomials as long as itself.
        let length: usize = self.groups.iter().flat_map(|group| &group.lengths).sum();
        let work = length.saturating_pow(2).saturating_mul(sites.len());
        control::parallel_map(sites, work, |site| (self.lists_at)(site).filter(fits).map(flattened))
    }

    fn width(&self) -> usize {
        1
    }

    fn reports_progress(&self) -> bool {
        false
    }
}

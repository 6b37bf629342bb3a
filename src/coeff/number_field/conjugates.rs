//! Guesses a reduced fraction from its images at all roots of the minimal polynomial modulo a prime.

use crate::coeff::field::Field;
use crate::coeff::gcd::{Luck, Reduced};
use crate::lift::{self, Group, Image, Oracle, Site};
use crate::poly::Polynomial;

/// `None` if no common factor involves `main`. Otherwise a candidate, unless the luck was bad.
pub(super) fn guess(
    field: &Field,
    main: usize,
    pair: &[Polynomial; 2],
    luck: &mut Luck,
) -> Option<Option<[Polynomial; 2]>> {
    let (domain, (p, roots)) = (field.domain(main), luck.primes.draw());
    let mut oracle = Cofactors { pair, main, no_monomial: vec![0; domain.variables], groups: Vec::new() };
    let site = domain.random_site(p, roots[0], &mut luck.random);
    let Some(first) = oracle.cofactors(&[site]).swap_remove(0) else { return Some(None) };
    if first[0].len() > pair[1].degree(main) as usize {
        return None;
    }
    oracle.groups.push(Group { lengths: first.iter().map(Vec::len).collect(), has_natural_scale: false });
    let lifted = lift::lift(&domain, &oracle, &mut luck.primes, &mut luck.random, Vec::new());
    let found = lifted.and_then(|mut groups| <[_; 2]>::try_from(groups.pop()?).ok());
    Some(found.map(|[denominator, numerator]| [numerator, denominator]))
}

/// Images of the denominator and the numerator over their gcd.
struct Cofactors<'a> {
    pair: &'a [Polynomial; 2],
    main: usize,
    no_monomial: Vec<u32>,
    groups: Vec<Group>,
}

impl Cofactors<'_> {
    /// They are `None` where a leading coefficient vanishes.
    fn cofactors(&self, sites: &[Site]) -> Vec<Option<[Vec<u32>; 2]>> {
        let mut found = Vec::with_capacity(sites.len());
        for sites in sites.chunk_by(|a, b| a.prime == b.prime) {
            let p = sites[0].prime;
            let reduced = self.pair.each_ref().map(|own| Reduced::new(own, &self.no_monomial, p));
            let points: Vec<Vec<u32>> = sites.iter().map(|site| site.values.clone()).collect();
            let [above, below] = reduced.map(|part| part.images(self.main, &points));
            found.extend(above.into_iter().zip(below).map(|(a, b)| {
                let gcd =
                    (a.last() != Some(&0) && b.last() != Some(&0)).then(|| p.gcd(a.clone(), b.clone()))?;
                Some([b, a].map(|own| if gcd.len() == 1 { own } else { p.div_rem(own, &gcd).0 }))
            }));
        }
        found
    }
}

impl Oracle for Cofactors<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let is_alike = |pair: &[Vec<u32>; 2]| pair[0].len() == self.groups[0].lengths[0];
        self.cofactors(sites).into_iter().map(|pair| Some(pair.filter(is_alike)?.concat())).collect()
    }

    fn width(&self) -> usize {
        1
    }

    fn reports_progress(&self) -> bool {
        false
    }
}

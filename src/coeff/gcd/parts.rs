//! Lifts a gcd or a cofactor by its squarefree parts, which have far fewer terms than their product.

use super::luck::Luck;
use super::sample::Reduced;
use crate::control;
use crate::lift::{self, Domain, Group, Image, Oracle, Site};
use crate::poly::Polynomial;
use crate::zp::Prime;

/// What is lifted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Gcd,
    /// The member of the pair with this index, over the gcd.
    Cofactor(usize),
}

impl Target {
    pub fn image(self, p: Prime, pair: [&Vec<u32>; 2], gcd: &[u32]) -> Vec<u32> {
        match self {
            Self::Gcd => gcd.to_vec(),
            Self::Cofactor(side) => p.div_rem(pair[side].clone(), gcd).0,
        }
    }
}

/// The factors of a target that involve one variable and are not known yet.
pub(super) struct Parts<'a> {
    /// The pair and the known factor of the target, each with its monomial factor.
    pub polynomials: [(&'a Polynomial, &'a [u32]); 3],
    pub target: Target,
    /// The variables that the parts may involve, the main one first.
    pub variables: Vec<usize>,
    /// The degree of the gcd in the main variable.
    pub degree: usize,
    /// The parts at the first site.
    pub first: Vec<(Vec<u32>, u32)>,
}

struct PartsOracle<'a> {
    parts: &'a Parts<'a>,
    groups: Vec<Group>,
    seed: u64,
}

impl Parts<'_> {
    /// Candidates for the parts and their multiplicities; `None` after bad luck.
    pub fn lift(&self, first_prime: Prime, luck: &mut Luck) -> Option<Vec<(Polynomial, u32)>> {
        let (count, all) = (self.variables.len(), self.polynomials[0].0.variable_count());
        let domain = Domain { variables: count, main: 0, parameters: (1..count).collect(), splitting: None };
        let group =
            |(part, _): &(Vec<u32>, u32)| Group { lengths: vec![part.len()], has_natural_scale: false };
        let oracle = PartsOracle {
            parts: self,
            groups: self.first.iter().map(group).collect(),
            seed: luck.random.u64(..),
        };
        let image = || (first_prime, self.first.iter().flat_map(|(part, _)| part).copied().collect());
        let known = (all == 1).then(image).into_iter().collect();
        let lifted = lift::lift(&domain, &oracle, &mut luck.primes, &mut luck.random, known)?;
        let restore = |(mut group, &(_, multiplicity)): (Vec<Polynomial>, _)| {
            let part = group.pop().filter(|part| !part.is_zero())?.map_monomials(all, |from, to| {
                self.variables.iter().zip(from).for_each(|(&v, &exponent)| to[v] = exponent);
                true
            });
            Some((part.primitive().1, multiplicity))
        };
        lifted.into_iter().zip(&self.first).map(restore).collect()
    }
}

impl PartsOracle<'_> {
    /// The values of all variables at a site.
    fn point(&self, site: &Site) -> Vec<u32> {
        // The target is free of the other variables, so any values serve there. They are the same
        // integers modulo every prime, so that the lift ends even if the first site misled about that.
        let (parts, mut random) = (self.parts, fastrand::Rng::with_seed(self.seed));
        let mut values: Vec<u32> = parts.polynomials[0].1.iter().map(|_| random.u32(1..1 << 28)).collect();
        parts.variables.iter().zip(&site.values).for_each(|(&v, &value)| values[v] = value);
        values
    }

    /// The parts, from the images of the pair and of the known factor.
    fn image(&self, p: Prime, images: [Vec<u32>; 3]) -> Option<Image> {
        let parts = self.parts;
        let [a, b, known] = images.iter().all(|image| image.last() != Some(&0)).then_some(images)?;
        let gcd = Some(p.gcd(a.clone(), b.clone())).filter(|gcd| gcd.len() == parts.degree + 1)?;
        let (rest, remainder) = p.div_rem(parts.target.image(p, [&a, &b], &gcd), &known);
        if remainder.iter().any(|&c| c != 0) {
            return None;
        }
        let found = if matches!(parts.first[..], [(_, 1)]) {
            vec![(p.monic(rest), 1)]
        } else {
            p.squarefree_parts(rest)
        };
        let shape = |(part, multiplicity): &(Vec<u32>, u32)| (part.len(), *multiplicity);
        let is_alike = found.iter().map(shape).eq(parts.first.iter().map(shape));
        is_alike.then(|| found.into_iter().flat_map(|(part, _)| part).collect())
    }
}

impl Oracle for PartsOracle<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let polynomials = self.parts.polynomials;
        let at_prime = |sites: &[Site]| {
            let (p, main) = (sites[0].prime, self.parts.variables[0]);
            let points: Vec<Vec<u32>> = sites.iter().map(|site| self.point(site)).collect();
            let [a, b, known] =
                polynomials.map(|(own, monomial)| Reduced::new(own, monomial, p).images(main, &points));
            let work = sites.len() * a[0].len() * b[0].len();
            let images = a.into_iter().zip(b).zip(known);
            control::parallel_map(images, work, |((a, b), known)| self.image(p, [a, b, known]))
        };
        sites.chunk_by(|a, b| a.prime == b.prime).flat_map(at_prime).collect()
    }

    fn width(&self) -> usize {
        1
    }

    fn reports_progress(&self) -> bool {
        false
    }
}

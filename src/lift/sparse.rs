//! Sparse interpolation in the parameters, modulo one prime, when the monomials are known.
//!
//! Images are known only up to a scalar, so each is divided by its leading coefficient ℓ. At the
//! points g, g², g³, … a polynomial with monomial values μ is a sequence that Π(z − μ) annihilates.
//! That is linear in ℓ's coefficients; with those found, the rest are Vandermonde systems.

use std::ops::Range;

use super::oracle::{Domain, Image, Oracle, Site};
use super::support::Support;
use crate::control::{self, Charge};
use crate::zp::{Lagrange, Prime};
use crate::{Error, ErrorKind};

/// Failures in a row after which what was learnt at the start is taken to be wrong.
pub(super) const PATIENCE: usize = 3;

/// The values of more monomials than this are too rarely distinct modulo a word-size prime.
const MOST_MONOMIALS: usize = 100_000;

pub(super) struct Sampler<'a> {
    pub domain: &'a Domain<'a>,
    pub oracle: &'a dyn Oracle,
    pub ranges: Vec<Range<usize>>,
}

/// The points that determine every group and confirm its monomials.
pub(super) fn point_count(supports: &[Support], failures: usize) -> usize {
    supports.iter().map(|support| support.point_count(failures)).max().unwrap_or(1)
}

/// The images of one group along the progression, and what interpolates them.
pub(super) struct Series<'a> {
    prime: Prime,
    images: Vec<&'a [u32]>,
    /// What turns each image into the value of the polynomial vector.
    factors: Vec<u32>,
    basis: &'a Lagrange,
    /// ℓ's coefficients, and the values of one random combination of the vector.
    pub leading: Vec<u32>,
    pub combination: Vec<u32>,
}

impl Sampler<'_> {
    /// Maps each group's series at each anchor, which holds the values of the variables not yet free.
    pub fn map_series<T>(
        &self,
        supports: &[Support],
        anchors: &[Site],
        weights: &[u32],
        failures: usize,
        random: &mut fastrand::Rng,
        map: impl Fn(Series) -> T,
    ) -> Option<Vec<Vec<T>>> {
        let (p, free) = (anchors[0].prime, &self.domain.parameters[..supports[0].all[0].len()]);
        if supports.iter().any(|support| support.all.len() > MOST_MONOMIALS) {
            let message = format!(
                "the answer has over {MOST_MONOMIALS} monomials in the parameters: set one to a number"
            );
            control::stop(Error::new(ErrorKind::SizeLimit, message));
        }
        let (ratios, bases) = (0..64).find_map(|_| {
            let ratios: Vec<u32> = free.iter().map(|_| p.random(random)).collect();
            let value = |monomial: &Vec<u32>| {
                monomial.iter().zip(&ratios).fold(1, |x, (&e, &g)| p.mul(x, p.pow(g, e)))
            };
            let bases =
                supports.iter().map(|support| Lagrange::new(p, support.all.iter().map(value).collect()));
            let bases = bases.collect::<Option<Vec<_>>>()?;
            Some((ratios, bases))
        })?;
        let count = point_count(supports, failures);
        let _charge =
            Charge::of::<u32>(2 * count * anchors.len() * (weights.len() + self.domain.variables + 16));
        let mut sites = Vec::new();
        for anchor in anchors {
            let mut site = anchor.clone();
            free.iter().for_each(|&v| site.values[v] = 1);
            for _ in 0..count {
                free.iter().zip(&ratios).for_each(|(&v, &g)| site.values[v] = p.mul(site.values[v], g));
                sites.push(site.clone());
            }
        }
        let images: Vec<Image> = self.oracle.images(&sites).into_iter().collect::<Option<_>>()?;
        let at_anchor = |images: &[Image]| {
            let of_group = |index: usize| {
                let (range, support) = (self.ranges[index].clone(), &supports[index]);
                let images = images[..support.point_count(failures)]
                    .iter()
                    .map(|image| &image[range.clone()])
                    .collect();
                Series::new(p, images, self.oracle.groups()[index].lead(), weights, support, &bases[index])
                    .map(&map)
            };
            (0..supports.len()).map(of_group).collect::<Option<Vec<T>>>()
        };
        images.chunks(count).map(at_anchor).collect()
    }

    /// Random weights for the coefficients of an image.
    pub fn weights(&self, prime: Prime, random: &mut fastrand::Rng) -> Vec<u32> {
        (0..self.ranges.last().map_or(0, |range| range.end)).map(|_| prime.random(random)).collect()
    }

    /// For each anchor and group, the coefficients by power of the main variable and then by monomial.
    pub fn coefficients(
        &self,
        supports: &[Support],
        anchors: &[Site],
        failures: usize,
        random: &mut fastrand::Rng,
    ) -> Option<Vec<Vec<Vec<u32>>>> {
        let weights = self.weights(anchors[0].prime, random);
        self.map_series(supports, anchors, &weights, failures, random, |series| series.coefficients())
    }
}

impl<'a> Series<'a> {
    fn new(
        p: Prime,
        images: Vec<&'a [u32]>,
        lead: usize,
        weights: &[u32],
        support: &Support,
        basis: &'a Lagrange,
    ) -> Option<Self> {
        let inverses = images.iter().map(|image| (image[lead] != 0).then(|| p.inverse(image[lead])));
        let mut factors: Vec<u32> = inverses.collect::<Option<_>>()?;
        let mut combination: Vec<u32> =
            images.iter().zip(&factors).map(|(image, &f)| p.mul(f, p.dot(image, weights))).collect();
        let (size, count) = (basis.nodes.len(), images.len());
        let _charge = Charge::of::<u32>(2 * count * support.leading.len());
        let powers: Vec<Vec<u32>> =
            support.leading.iter().map(|&m| p.powers(basis.nodes[m], count + 1)).collect();
        let equation = |shift: usize| {
            let terms: Vec<u32> =
                basis.vanishing.iter().zip(&combination[shift..]).map(|(&a, &b)| p.mul(a, b)).collect();
            powers.iter().map(|powers| p.dot(&terms, &powers[shift + 1..])).collect()
        };
        let leading = p.null_vector((0..count - size).map(equation).collect(), powers.len())?;
        let mut scale = vec![0; count];
        leading.iter().zip(&powers).for_each(|(&c, powers)| p.add_multiple(&mut scale, c, &powers[1..]));
        for values in [&mut factors, &mut combination] {
            values.iter_mut().zip(&scale).for_each(|(value, &s)| *value = p.mul(*value, s));
        }
        Some(Self { prime: p, images, factors, basis, leading, combination })
    }

    /// The weights of the values in the coefficient of one monomial.
    fn dual(&self, monomial: usize) -> Vec<u32> {
        self.prime.scaled(self.prime.inverse(self.basis.nodes[monomial]), &self.basis.basis(monomial))
    }

    /// The coefficients of the random combination.
    pub fn combined_coefficients(&self) -> Vec<u32> {
        (0..self.basis.nodes.len())
            .map(|monomial| self.prime.dot(&self.dual(monomial), &self.combination))
            .collect()
    }

    fn coefficients(&self) -> Vec<u32> {
        let images = &self.images;
        let (p, size, width) = (self.prime, self.basis.nodes.len(), images[0].len());
        let _charge = Charge::of::<u32>(2 * size * width);
        let mut values = vec![0; size * width];
        for (point, (image, &factor)) in images.iter().zip(&self.factors).take(size).enumerate() {
            p.scaled(factor, image)
                .into_iter()
                .enumerate()
                .for_each(|(cell, x)| values[cell * size + point] = x);
        }
        let mut coefficients = vec![0; size * width];
        // A few duals at a time stay in the cache while the values stream past.
        for first in (0..size).step_by(16) {
            let duals: Vec<_> = (first..size.min(first + 16)).map(|monomial| self.dual(monomial)).collect();
            control::tick(size * size);
            for (slots, values) in coefficients.chunks_mut(size).zip(values.chunks(size)) {
                slots[first..].iter_mut().zip(&duals).for_each(|(slot, dual)| *slot = p.dot(dual, values));
            }
        }
        coefficients
    }
}

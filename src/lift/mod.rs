//! Recovers vectors of polynomials, each up to a scalar, from their images modulo primes.
//!
//! An [`Oracle`] gives polynomials in one main variable at a [`Site`]: a prime, and values for all
//! other variables. The parameters come back by sparse interpolation, the algebraic number from its
//! conjugates, and the integers by Chinese remaindering. Every stage stops as soon as the answer has
//! settled, so the outcome is a candidate only: the caller proves it.

mod crt;
mod oracle;
mod scale;
mod sparse;
mod support;
mod zippel;

use std::ops::Range;

use crate::control::{self, Charge, Phase};
use crate::poly::{Integer, Polynomial};
use crate::zp::{Lagrange, Prime, Primes, Splitting};
pub(crate) use crt::Crt;
pub(crate) use oracle::{Domain, Group, Image, Oracle, Polled, Site, in_batches, in_lanes};
pub(crate) use scale::{Residues, settle};
use sparse::{PATIENCE, Sampler};
use support::Support;

fn group_ranges(groups: &[Group]) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |group: &Group| {
        let start = end;
        end += group.lengths.iter().sum::<usize>();
        start..end
    };
    groups.iter().map(range).collect()
}

/// The polynomials of each group, with coprime integer coefficients; `None` after bad luck.
///
/// `known` holds images that a rational domain has already paid for.
pub(crate) fn lift(
    domain: &Domain,
    oracle: &dyn Oracle,
    primes: &mut Primes,
    random: &mut fastrand::Rng,
    known: Vec<(Prime, Image)>,
) -> Option<Vec<Vec<Polynomial>>> {
    let groups = oracle.groups();
    let sampler = Sampler { domain, oracle, ranges: group_ranges(groups) };
    let supports = zippel::learn(&sampler, primes, random)?;
    let conjugates = domain.splitting.map_or(1, Splitting::degree);
    let start = |(group, support): (&Group, &Support)| {
        let lead =
            (group.lead() * support.all.len() + support.leading[support.leading.len() - 1]) * conjugates;
        Residues::new(lead, group.has_natural_scale && domain.is_rational(), random.u64(..))
    };
    let mut pending: Vec<Option<Residues>> = groups.iter().zip(&supports).map(start).map(Some).collect();
    let mut lifted = vec![Vec::new(); groups.len()];
    let split = |images: Vec<(Prime, Image)>| {
        let work = images.iter().map(|(_, image)| 2 * image.len()).sum();
        control::parallel_map(images, work, |(prime, image)| {
            (prime, sampler.ranges.iter().map(|range| image[range.clone()].to_vec()).collect())
        })
    };
    let mut fresh: Vec<(Prime, Vec<Vec<u32>>)> = split(known);
    let (mut used, mut failures) = (0, 0);
    loop {
        if !fresh.is_empty() {
            used += fresh.len();
            let mut shares = vec![Vec::new(); groups.len()];
            for (prime, vectors) in fresh {
                shares.iter_mut().zip(vectors).for_each(|(share, vector)| share.push((prime, vector)));
            }
            let work = shares.iter().flatten().map(|(_, vector)| vector.len()).sum();
            control::parallel_map(pending.iter_mut().zip(shares), work, |(residues, share)| {
                if let Some(residues) = residues {
                    share.into_iter().for_each(|(prime, vector)| residues.push(prime, vector));
                }
            });
            let finish = |index: usize, integers| {
                (index, assemble(domain, &groups[index], &supports[index], integers))
            };
            for (index, polynomials) in settle(&mut pending, oracle.reports_progress(), finish) {
                lifted[index] = polynomials;
            }
        }
        if pending.iter().all(Option::is_none) {
            return Some(lifted);
        }
        if oracle.reports_progress() {
            control::report(Phase::Images, used, None);
        }
        // Rounds grow slowly, so that tests for the end stay a small share and few primes are spare.
        let sites = conjugates * sparse::point_count(&supports, 0);
        let width = oracle.width().div_ceil(sites).max(if sites > 1 {
            oracle.width().min(control::threads())
        } else {
            1
        });
        let round: Vec<_> = (0..(1 + used / 8 / width) * width).map(|_| primes.draw()).collect();
        let wanted = round.len();
        fresh = if domain.is_rational() {
            let sites: Vec<Site> = round.iter().map(|&(prime, _)| Site { prime, values: vec![0] }).collect();
            let images = oracle.images(&sites).into_iter().zip(&sites);
            split(images.filter_map(|(image, site)| Some((site.prime, image?))).collect())
        } else {
            let seeds: Vec<_> = round.into_iter().map(|prime| (prime, random.u64(..))).collect();
            let work = wanted * sites * 200 * sampler.ranges.last().map_or(0, |range| range.end);
            let images = control::parallel_map(seeds, work, |((prime, roots), seed)| {
                Some((prime, image_over_field(&sampler, &supports, prime, roots, failures, seed)?))
            });
            images.into_iter().flatten().collect()
        };
        failures = if 2 * fresh.len() < wanted { failures + 1 } else { 0 };
        if failures >= PATIENCE {
            return None;
        }
    }
}

/// For each group its coefficients by power of the main variable, monomial, and power of the root.
fn image_over_field(
    sampler: &Sampler,
    supports: &[Support],
    prime: Prime,
    roots: Vec<u32>,
    failures: usize,
    seed: u64,
) -> Option<Vec<Vec<u32>>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let anchors: Vec<Site> =
        roots.iter().map(|&root| sampler.domain.random_site(prime, root, &mut random)).collect();
    let mut conjugates = sampler.coefficients(supports, &anchors, failures, &mut random)?;
    if roots.len() == 1 {
        return conjugates.pop();
    }
    let basis = Lagrange::new(prime, roots)?;
    let in_powers = |group: usize| {
        let count = conjugates[0][group].len();
        let _charge = Charge::of::<u32>(count * (2 * conjugates.len() + 12));
        let lists: Vec<Vec<u32>> =
            (0..count).map(|cell| conjugates.iter().map(|c| c[group][cell]).collect()).collect();
        basis.interpolate(&lists).concat()
    };
    Some((0..supports.len()).map(in_powers).collect())
}

fn assemble(
    domain: &Domain,
    group: &Group,
    support: &Support,
    mut integers: Vec<Integer>,
) -> Vec<Polynomial> {
    let conjugates = domain.splitting.map_or(1, Splitting::degree);
    let stride = support.all.len() * conjugates;
    let polynomial = |&length: &usize| {
        let room = if stride == 1 { length } else { 0 };
        let (mut exponents, mut coefficients) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let own = integers.drain(integers.len() - length * stride..);
        for (cell, coefficient) in own.enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let start = exponents.len();
            exponents.resize(start + domain.variables, (cell % conjugates) as u32);
            exponents[start + domain.main] = (cell / stride) as u32;
            let monomial = &support.all[cell % stride / conjugates];
            domain.parameters.iter().zip(monomial).for_each(|(&v, &e)| exponents[start + v] = e);
            coefficients.push(coefficient);
        }
        Polynomial::from_terms(domain.variables, exponents, coefficients)
    };
    let mut polynomials: Vec<_> = group.lengths.iter().rev().map(polynomial).collect();
    polynomials.reverse();
    polynomials
}

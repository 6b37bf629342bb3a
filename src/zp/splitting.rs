//! The primes modulo which a minimal polynomial has all its roots.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::Prime;
use crate::control;
use crate::poly::{self, Integer};
use crate::{Error, ErrorKind};

/// One prime in |G| splits, for the Galois group G. This many misses in a row mean that G is too large.
const LONGEST_SEARCH: usize = 200_000;
/// The same for the first split prime, so that a hopeless search ends soon.
const FIRST_SEARCH: usize = 40_000;
/// Split primes are rare unless this many are among the first so many: G then has over about 800 elements.
const ENOUGH: (usize, usize) = (5, 4000);
/// The primes whose factorisations are compared.
const PATTERN_PRIMES: usize = 60;

fn primes_after(last: Option<Prime>) -> impl Iterator<Item = Prime> {
    std::iter::successors(Some(Prime::after(last, u32::MAX)), |&p| Some(Prime::after(Some(p), u32::MAX)))
}

/// An integer polynomial and its split primes, found as they are needed.
#[derive(Debug)]
pub(crate) struct Splitting {
    pub polynomial: Vec<Integer>,
    found: Mutex<Vec<(Prime, Vec<u32>)>>,
    is_rare: OnceLock<bool>,
}

impl Splitting {
    pub fn new(polynomial: Vec<Integer>) -> Self {
        Self { polynomial, found: Mutex::default(), is_rare: OnceLock::new() }
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// How many primes a polynomial with integers of this length can have been made to fail at.
    fn allowance(&self) -> usize {
        self.polynomial.iter().map(poly::bits).sum::<usize>() / 28
    }

    /// Whether split primes are too rare for work that needs many, or needs their roots of unity.
    pub fn is_rare(&self) -> bool {
        // No group on six roots is too large.
        self.degree() > 6
            && self.is_rare.get().copied().unwrap_or_else(|| {
                let split = primes_after(None).take(ENOUGH.1).filter_map(|p| self.split_image(p));
                let is_rare = split.take(ENOUGH.0).count() < ENOUGH.0;
                *self.is_rare.get_or_init(|| is_rare)
            })
    }

    /// The split prime with this index, and the roots.
    pub fn nth(&self, index: usize) -> (Prime, Vec<u32>) {
        self.search(index).unwrap_or_else(|| {
            let message = "the minimal polynomial splits modulo too few primes for this computation: \
                its Galois group is too large";
            control::stop(Error::new(ErrorKind::Unsupported, message))
        })
    }

    /// The same, unless a long search fails.
    pub fn search(&self, index: usize) -> Option<(Prime, Vec<u32>)> {
        let found = || self.found.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let (count, last) = match &found()[..] {
                known if index < known.len() => return Some(known[index].clone()),
                known => (known.len(), known.last().map(|(prime, _)| *prime)),
            };
            let patience = self.allowance() + if count == 0 { FIRST_SEARCH } else { LONGEST_SEARCH };
            let next = primes_after(last).take(patience).find_map(|p| Some((p, self.roots(p)?)))?;
            let mut found = found();
            if found.len() == count {
                found.push(next);
            }
        }
    }

    /// Whether no degree of a proper factor fits the factorisations modulo a few primes. That proves irreducibility.
    pub fn is_seen_irreducible(&self) -> bool {
        let whole = 1 | 1 << self.degree();
        let primes = primes_after(None).take(PATTERN_PRIMES + self.allowance());
        let mut patterns = primes.filter_map(|p| self.factor_degrees(p));
        patterns
            .try_fold(u64::MAX, |possible, own| Some(possible & own).filter(|&left| left != whole))
            .is_none()
    }

    /// A bit for each degree that a factor modulo p has, unless the image is not squarefree.
    fn factor_degrees(&self, p: Prime) -> Option<u64> {
        let image = self.image(p)?;
        let slope = (1..).zip(&image[1..]).map(|(k, &c)| p.mul(k, c)).collect();
        (p.gcd(image.clone(), slope).len() == 1).then_some(())?;
        let (mut rest, mut power, mut degrees) = (image.clone(), vec![0, 1], 1);
        // The irreducible factors of x^(p^k) − x are those whose degree divides k.
        for k in 1..=self.degree() / 2 {
            power = p.power_modulo(&power, p.0, &image);
            let mut difference = power.clone();
            difference[1] = p.sub(difference[1], 1);
            let part = p.gcd(rest.clone(), difference);
            (0..(part.len() - 1) / k).for_each(|_| degrees |= degrees << k);
            rest = p.div_rem(rest, &part).0;
        }
        Some(degrees | degrees << (rest.len() - 1))
    }

    fn image(&self, p: Prime) -> Option<Vec<u32>> {
        control::tick(2000 * self.degree());
        Some(self.polynomial.iter().map(|c| p.residue(c)).collect::<Vec<_>>())
            .filter(|image| image[self.degree()] != 0)
    }

    fn split_image(&self, p: Prime) -> Option<Vec<u32>> {
        self.image(p).filter(|image| p.power_modulo(&[0, 1], p.0, image) == [0, 1])
    }

    fn roots(&self, p: Prime) -> Option<Vec<u32>> {
        let image = self.split_image(p)?;
        // Cantor–Zassenhaus: (x + s)^((p−1)/2) is 1 at about half of the roots.
        // Two roots differ in that for about half of all s, so the shifts 1, 2, … soon part them.
        let (mut roots, mut pending, mut shift) = (Vec::new(), vec![p.monic(image)], 0);
        while let Some(factor) = pending.pop() {
            if factor.len() <= 2 {
                roots.extend((factor.len() == 2).then(|| p.sub(0, factor[0])));
                continue;
            }
            shift += 1;
            let mut half = p.power_modulo(&[shift, 1], p.0 / 2, &factor);
            half[0] = p.sub(half[0], 1);
            let part = p.gcd(factor.clone(), half);
            pending.extend([p.div_rem(factor, &part).0, part]);
        }
        Some(roots)
    }
}

impl Clone for Splitting {
    fn clone(&self) -> Self {
        Self::new(self.polynomial.clone())
    }
}

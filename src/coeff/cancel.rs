//! Lowest terms, by modular greatest common divisors.
//!
//! If neither leading coefficient in a variable vanishes at a site, the gcd there has at least the
//! true degree. Degree 0 thus proves that no common factor involves that variable, which is the usual
//! case. Otherwise a divisor of that degree is lifted, and checked by exact arithmetic.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Field;
use crate::control::{self, Charge};
use crate::lift::{self, Group, Image, Oracle, Site};
use crate::poly::{self, Integer, Polynomial};
use crate::zp::{Prime, Primes};

/// The pair in canonical lowest terms. The denominator must be nonzero in the field.
pub(super) fn cancel(
    field: &Field,
    numerator: Polynomial,
    denominator: Polynomial,
) -> (Polynomial, Polynomial) {
    if field.algebraic_number().is_none() && denominator.is_constant() {
        let lead = &denominator.coefficients()[0];
        let content = numerator.content_with(poly::integer_gcd(&Integer::ZERO, lead)) * lead.signum();
        return if content.is_one() {
            (numerator, denominator)
        } else {
            (numerator.unscale(&content), denominator.unscale(&content))
        };
    }
    let (numerator, denominator) = Denominator::new(field, denominator).cancel(numerator);
    (numerator, Arc::unwrap_or_clone(denominator))
}

/// A denominator that remembers what many numerators would each work out again.
pub(super) struct Denominator<'a> {
    field: &'a Field,
    polynomial: Arc<Polynomial>,
    content: OnceLock<Integer>,
    /// The image in t at the first site.
    image: OnceLock<Vec<u32>>,
    quotients: Mutex<Vec<(Polynomial, Arc<Denominator<'a>>)>>,
}

impl<'a> Denominator<'a> {
    pub fn new(field: &'a Field, polynomial: Polynomial) -> Self {
        Self {
            field,
            polynomial: Arc::new(polynomial),
            content: OnceLock::new(),
            image: OnceLock::new(),
            quotients: Mutex::default(),
        }
    }

    pub fn cancel(&self, numerator: Polynomial) -> (Polynomial, Arc<Polynomial>) {
        if self.field.algebraic_number().is_some() {
            let [numerator, denominator] =
                cancel_over_number_field(self.field, [numerator, (*self.polynomial).clone()]);
            return (numerator, Arc::new(denominator));
        }
        let variables = numerator.variable_count();
        if numerator.is_zero() {
            return (numerator, Arc::new(Polynomial::constant(variables, 1)));
        }
        let own = self.polynomial.lowest_exponents();
        if own.iter().any(|&e| e > 0) {
            let common: Vec<u32> =
                numerator.lowest_exponents().into_iter().zip(own).map(|(a, b)| a.min(b)).collect();
            if common.iter().any(|&e| e > 0) {
                let smaller =
                    self.quotient(Polynomial::from_sorted(variables, common.clone(), vec![Integer::ONE]));
                return smaller
                    .expect("a monomial factor divides")
                    .cancel_from(0, numerator.without_monomial(&common));
            }
        }
        self.cancel_from(0, numerator)
    }

    /// The divisors met so far, each with its quotient.
    fn known(&self) -> MutexGuard<'_, Vec<(Polynomial, Arc<Self>)>> {
        self.quotients.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn quotient(&self, divisor: Polynomial) -> Option<Arc<Self>> {
        if let Some((_, quotient)) = self.known().iter().find(|(other, _)| *other == divisor) {
            return Some(quotient.clone());
        }
        let quotient = Arc::new(Self::new(self.field, self.polynomial.divide_exactly(&divisor)?));
        self.known().push((divisor, quotient.clone()));
        Some(quotient)
    }

    /// Cancels when no common factor is a monomial or involves a variable before `first`.
    fn cancel_from(&self, first: usize, numerator: Polynomial) -> (Polynomial, Arc<Polynomial>) {
        let has_sums = numerator.term_count() > 1 && self.polynomial.term_count() > 1;
        for main in (first..numerator.variable_count()).filter(|_| has_sums) {
            let divide = |mut lifted: Vec<Polynomial>| {
                let divisor = lifted.pop()?;
                let divisor = divisor
                    .unscale(&(divisor.content_with(Integer::ZERO) * divisor.coefficients()[0].signum()));
                Some((numerator.divide_exactly(&divisor)?, self.quotient(divisor)?))
            };
            let recall = |degree: usize| {
                let (divisor, smaller) =
                    self.known().iter().find(|(d, _)| d.degree(main) as usize == degree)?.clone();
                Some((numerator.divide_exactly(&divisor)?, smaller))
            };
            let cached = (main == 0).then_some(&self.image);
            if let Some((numerator, smaller)) =
                common_factor(self.field, main, [&numerator, &self.polynomial], cached, recall, divide)
            {
                return smaller.cancel_from(main + 1, numerator);
            }
        }
        let own = cached(&self.content, || self.polynomial.content_with(Integer::ZERO));
        let content = numerator.content_with(own.clone()) * self.polynomial.coefficients()[0].signum();
        if content.is_one() {
            return (numerator, self.polynomial.clone());
        }
        let numerator = numerator.unscale(&content);
        let smaller = self.quotient(Polynomial::constant(numerator.variable_count(), content));
        (numerator, smaller.expect("the content divides").polynomial.clone())
    }
}

/// Unlike `get_or_init` this never waits for another thread, and so never holds up a cancellation.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// Division is awkward over a number field, so the reduced fraction is lifted and cross-multiplied.
fn cancel_over_number_field(field: &Field, pair: [Polynomial; 2]) -> [Polynomial; 2] {
    let number = field.algebraic_number().expect("a number field");
    let mut pair = number.reduce(pair);
    let variables = field.generator_count();
    if pair[0].is_zero() {
        return [Polynomial::zero(variables), Polynomial::constant(variables, 1)];
    }
    let mut main = 0;
    while main < field.free_count() {
        let check = |lifted: Vec<Polynomial>| {
            let [denominator, numerator] = <[Polynomial; 2]>::try_from(lifted).ok()?;
            let difference = &(&pair[0] * &denominator) - &(&pair[1] * &numerator);
            number.reduce([difference, Polynomial::zero(variables)])[0]
                .is_zero()
                .then_some([numerator, denominator])
        };
        match common_factor(field, main, [&pair[0], &pair[1]], None, |_| None, check) {
            Some(smaller) => (pair, main) = (smaller, 0),
            None => main += 1,
        }
    }
    let pair = number.rationalise(pair);
    let content =
        pair[0].content_with(pair[1].content_with(Integer::ZERO)) * pair[1].coefficients()[0].signum();
    if content.is_one() { pair } else { pair.map(|p| p.unscale(&content)) }
}

/// What `check` makes of a lifted candidate, or `None` if no common factor involves `main`.
/// Before any lifting, `recall` may try a divisor that it has seen, if that has the gcd's degree.
fn common_factor<T>(
    field: &Field,
    main: usize,
    pair: [&Polynomial; 2],
    mut cache: Option<&OnceLock<Vec<u32>>>,
    recall: impl Fn(usize) -> Option<T>,
    check: impl Fn(Vec<Polynomial>) -> Option<T>,
) -> Option<T> {
    let degrees = pair.map(|p| p.degree(main) as usize);
    if degrees.contains(&0) {
        return None;
    }
    let _charge = Charge::of::<u32>(4 * (degrees[0] + degrees[1]));
    let domain = field.domain(main);
    let (mut primes, mut random) = (Primes::new(domain.splitting), fastrand::Rng::with_seed(main as u64));
    loop {
        let (p, roots) = primes.draw();
        let site = domain.random_site(p, roots[0], &mut random);
        let image = |polynomial: &Polynomial| Reduced::new(polynomial, p).image(main, &site);
        let second =
            cache.take().map_or_else(|| image(pair[1]), |cell| cached(cell, || image(pair[1])).clone());
        let Some(divisor) = gcd(p, [image(pair[0]), second]) else { continue };
        let degree = divisor.len() - 1;
        if degree == 0 {
            return None;
        }
        if let Some(outcome) = recall(degree) {
            return Some(outcome);
        }
        let lengths = if domain.splitting.is_some() {
            vec![degrees[1] - degree + 1, degrees[0] - degree + 1]
        } else {
            vec![degree + 1]
        };
        let oracle = GcdOracle { pair, main, degree, groups: [Group { lengths, has_natural_scale: false }] };
        let known = if domain.is_rational() { vec![(p, divisor)] } else { Vec::new() };
        let lifted = lift::lift(&domain, &oracle, &mut primes, &mut random, known);
        if let Some(outcome) = lifted.and_then(|mut groups| check(groups.pop()?)) {
            return Some(outcome);
        }
    }
}

/// The monic gcd, unless a leading coefficient vanishes.
fn gcd(p: Prime, [a, b]: [Vec<u32>; 2]) -> Option<Vec<u32>> {
    (a.last() != Some(&0) && b.last() != Some(&0)).then(|| p.gcd(a, b))
}

/// A polynomial with its coefficients reduced modulo a prime.
struct Reduced<'a> {
    polynomial: &'a Polynomial,
    degrees: Vec<u32>,
    residues: Vec<u32>,
}

impl<'a> Reduced<'a> {
    fn new(polynomial: &'a Polynomial, p: Prime) -> Self {
        control::tick(polynomial.bytes() / 4);
        Self {
            polynomial,
            degrees: polynomial.degrees(),
            residues: p.residues(polynomial.coefficients(), polynomial.longest()),
        }
    }

    fn image(&self, main: usize, site: &Site) -> Vec<u32> {
        let p = site.prime;
        control::tick(8 * self.residues.len() * self.degrees.len());
        let _charge = Charge::of::<u32>(self.degrees.iter().map(|&d| d as usize).sum());
        let others = (0..self.degrees.len()).filter(|&v| v != main && self.degrees[v] > 0);
        let powers: Vec<(usize, Vec<u32>)> =
            others.map(|v| (v, p.powers(site.values[v], self.degrees[v] as usize + 1))).collect();
        let mut image = vec![0; self.degrees[main] as usize + 1];
        for ((monomial, _), &residue) in self.polynomial.terms().zip(&self.residues) {
            let value =
                powers.iter().fold(residue, |value, (v, powers)| p.mul(value, powers[monomial[*v] as usize]));
            image[monomial[main] as usize] = p.add(image[monomial[main] as usize], value);
        }
        image
    }
}

/// Images of the gcd or, if the group has two members, of the two cofactors.
struct GcdOracle<'a> {
    pair: [&'a Polynomial; 2],
    main: usize,
    degree: usize,
    groups: [Group; 1],
}

impl Oracle for GcdOracle<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let mut images = Vec::with_capacity(sites.len());
        for sites in sites.chunk_by(|a, b| a.prime == b.prime) {
            let p = sites[0].prime;
            let reduced = self.pair.map(|polynomial| Reduced::new(polynomial, p));
            images.extend(sites.iter().map(|site| {
                let [a, b] = [0, 1].map(|i| reduced[i].image(self.main, site));
                let divisor =
                    gcd(p, [a.clone(), b.clone()]).filter(|divisor| divisor.len() == self.degree + 1)?;
                Some(if self.groups[0].lengths.len() == 1 {
                    divisor
                } else {
                    [b, a].map(|x| p.div_rem(x, &divisor).0).concat()
                })
            }));
        }
        images
    }

    fn width(&self) -> usize {
        1
    }

    fn reports_progress(&self) -> bool {
        false
    }
}

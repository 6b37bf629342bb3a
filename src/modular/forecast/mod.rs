//! Estimates the answer once the work has proved long, and stops it if the answer cannot fit in memory.
//!
//! The powers of each variable that occur in a few monic coefficients are measured on [`lines`]. How densely they
//! fill their box is taken from a reference: the largest exact vector, or else the largest entry of the input.

mod lines;

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::common_denominator::images::Images;
use super::cost::Dimension;
use super::problem::system::System;
use super::proof::factored::ProvedVectors;
use super::search::{Attempt, Search};
use crate::control::{self, Estimate};
use crate::ore::TermOrder;
use crate::poly::Polynomial;
use crate::{Error, ErrorKind};
use lines::{Sample, Spread};

/// Work that ends sooner needs no estimate.
const PATIENCE: Duration = Duration::from_secs(1);
/// The primes whose transforms have length n hold 2.3·10⁹/n bits together. The proof doubles degree and bits.
const MOST_DEGREE_BY_BITS: f64 = 6e8;
/// The lowest estimate must exceed a limit by one of these factors. Without parameters the terms are counted, and only
/// the integers guessed. With them so is the density: from an exact vector, or else from the input alone.
const MARGIN: f64 = 4.0;
const MARGIN_BY_VECTOR: f64 = 32.0;
const MARGIN_BY_INPUT: f64 = 100.0;

/// An exact vector's largest entry, and the order of its term.
type Reference<'a> = (&'a Polynomial, usize);

/// Makes the estimate at the first poll after it is due.
pub(super) struct Forecast<'a> {
    system: &'a System<'a>,
    order: &'a TermOrder,
    due: Instant,
    is_made: AtomicBool,
}

impl<'a> Forecast<'a> {
    pub fn new(system: &'a System, order: &'a TermOrder) -> Self {
        Self { system, order, due: Instant::now() + PATIENCE, is_made: false.into() }
    }

    fn is_due(&self) -> bool {
        Instant::now() >= self.due && !self.is_made.swap(true, Ordering::Relaxed)
    }

    pub fn poll(&self) {
        if self.is_due() {
            self.sizes(None).inspect(|sizes| self.announce(sizes));
        }
    }

    pub fn poll_vectors(&self, vectors: &ProvedVectors) {
        if self.is_due() {
            self.sizes(vectors.largest_entry()).inspect(|sizes| self.announce(sizes));
        }
    }

    pub fn poll_images(&self, images: &Images) {
        if self.is_due() {
            Sizes::new(images, None).inspect(|sizes| self.announce(sizes));
        }
    }

    /// The sizes from one batch of images; `None` after bad luck.
    pub fn sizes(&self, reference: Option<Reference>) -> Option<Sizes> {
        let mut search = Search::new(self.system.ring());
        let attempt = search.explore(self.system, self.order);
        let program = attempt.program(self.system.chains.len())?;
        let Attempt { system, table, vectors, structure, .. } = attempt;
        let (images, _) =
            Images::new(system, &table, &program, vectors, structure.alive, None, &mut search.random)?;
        Sizes::new(&images, reference)
    }

    fn announce(&self, sizes: &Sizes) {
        let estimate = sizes.estimate;
        control::announce(estimate);
        let (kind, cause) = if !control::has_room(sizes.least_bytes.min(2f64.powi(60)) as usize) {
            (ErrorKind::MemoryLimit, "would not fit in memory")
        } else if estimate.degree as f64 * sizes.least_bits > MOST_DEGREE_BY_BITS {
            (ErrorKind::SizeLimit, "would need more word-size primes than there are")
        } else {
            return;
        };
        let setting = sizes.costliest.map_or(String::new(), |(parameter, powers)| {
            let name = &self.system.ring().field().names()[parameter];
            format!("Setting {name} to a number would leave about 1/{powers} of the terms. ")
        });
        let message = format!(
            "the answer {cause}: {estimate}. {setting}\
             In a system, an unknown that depends on fewer others has a smaller equation, and so has each block"
        );
        control::stop(Error::new(kind, message))
    }
}

pub(super) struct Sizes {
    pub estimate: Estimate,
    /// What the answer is safely taken to exceed: its memory, and the length of its integers.
    pub least_bytes: f64,
    least_bits: f64,
    /// The parameter of which the most powers occur, and their number.
    costliest: Option<(usize, usize)>,
}

/// The terms of a polynomial with so many powers of each variable, if it takes this share of the steps between them.
fn terms_at(share: f64, powers: impl Iterator<Item = usize>) -> f64 {
    powers.map(|count| 1.0 + share * count.saturating_sub(1) as f64).product()
}

/// The share at which [`terms_at`] is right for this polynomial.
fn share_of(polynomial: &Polynomial) -> f64 {
    let distinct = |variable: usize| {
        control::tick(16 * polynomial.term_count());
        polynomial.terms().map(|(exponents, _)| exponents[variable]).collect::<HashSet<_>>().len()
    };
    let powers: Vec<usize> = (0..polynomial.variable_count()).map(distinct).collect();
    let (mut low, mut high) = (0.0, 1.0);
    while high - low > 1e-3 {
        let middle = (low + high) / 2.0;
        let is_enough = terms_at(middle, powers.iter().copied()) > polynomial.term_count() as f64;
        *(if is_enough { &mut high } else { &mut low }) = middle;
    }
    high
}

/// The bits that a polynomial's integers have for each unit of its degrees.
fn bits_per_degree(polynomial: &Polynomial) -> f64 {
    let degrees: f64 = polynomial.degrees().into_iter().map(f64::from).sum();
    (polynomial.bits() as f64 + (polynomial.term_count() as f64).log2()) / degrees.max(1.0)
}

impl Sizes {
    fn new(images: &Images, reference: Option<Reference>) -> Option<Self> {
        let (system, program, field) = (images.system, images.program, images.system.ring().field());
        let mut parameters = system.occurring_generators();
        parameters.retain(|&generator| generator < field.free_count());
        let sample = Sample::new(images, &parameters)?;
        let inputs = || system.entries.iter().flat_map(|entry| [entry.numerator(), entry.denominator()]);
        let largest = reference.map(|(entry, _)| entry).or(inputs().max_by_key(|input| input.term_count()))?;
        let share = if parameters.is_empty() { 1.0 } else { share_of(largest) };
        let terms = |side: usize, share: f64| {
            let of_one = |fraction: &Vec<[Spread; 2]>| {
                terms_at(share, fraction.iter().map(|spreads| spreads[side].powers))
            };
            sample.weight * sample.fractions.iter().map(of_one).sum::<f64>()
        };
        // With many parameters the degrees level off while the terms still grow, as those of the minors do.
        let dimension = Dimension::of(&parameters);
        let of_minors = reference.map(|(entry, order)| {
            let orders = program.terms().map(|term| term.order).sum::<usize>() as f64;
            let minor = dimension.cube_of(entry).power(orders / order.max(1) as f64);
            2.0 * program.solutions.len() as f64 * dimension.terms(minor)
        });
        let numerators = terms(0, share);
        let likely = of_minors
            .filter(|&count| count < terms(0, 1.0) / MARGIN_BY_INPUT)
            .map_or(numerators, |count| count.max(numerators));

        let highest = |variable: usize, count: fn(&Spread) -> usize| {
            sample.fractions.iter().flat_map(|fraction| &fraction[variable]).map(count).max().unwrap_or(0)
        };
        let degrees: Vec<usize> =
            (0..=parameters.len()).map(|variable| highest(variable, |spread| spread.degree)).collect();
        // The integers are those of a product of as many of the input's polynomials as the degrees show.
        let total = degrees.iter().sum::<usize>() as f64;
        let least_rate =
            inputs().filter(|input| input.term_count() > 1).map(bits_per_degree).reduce(f64::min);
        let least_bits = total * least_rate.unwrap_or(0.0).min(bits_per_degree(largest));
        let term_bytes = |bits: f64| {
            (24 + 4 * field.generator_count()) as f64 + if bits > 128.0 { 32.0 + bits / 8.0 } else { 0.0 }
        };
        // With parameters, most coefficients have a denominator of their own.
        let with_denominators = if parameters.is_empty() { 1.0 } else { 1.0 + terms(1, share) / numerators };
        let margin = match reference {
            _ if parameters.is_empty() => MARGIN,
            Some(_) => MARGIN_BY_VECTOR,
            None => MARGIN_BY_INPUT,
        };
        let powers = (1..)
            .zip(&parameters)
            .map(|(variable, &parameter)| (parameter, highest(variable, |spread| spread.powers)));
        Some(Self {
            estimate: Estimate {
                order: program.solutions.iter().map(|solution| solution.target.order).max().unwrap_or(0)
                    as u64,
                degree: degrees[0] as u64,
                parameter_degree: degrees[1..].iter().copied().max().unwrap_or(0) as u64,
                terms: likely as u64,
                bytes: (likely * with_denominators * term_bytes(total * bits_per_degree(largest))) as u64,
            },
            least_bytes: numerators * term_bytes(least_bits) / margin,
            least_bits: least_bits / margin,
            costliest: powers.max_by_key(|&(_, powers)| powers),
        })
    }
}

//! Dᵏ·g = Uₖ/(N₀⋯Nₖ) with integer polynomials, where M = cₖ·Nₖ and k counts levels.
//!
//! Each Uₖ is lifted from its images, so that
//!
//! cₖ·Uₖ = Uₖ₋₁·B + M·δ(Uₖ₋₁) − μ·Uₖ₋₁,  μ = c₀·δN₀ + … + cₖ₋₁·δNₖ₋₁
//!
//! holds modulo their primes. The lift is admitted only if their product exceeds both sides, which makes it exact.

use super::images::{Entries, Images, PRIME_BITS};
use crate::control::{self, Charge, Phase};
use crate::modular::problem::factored::size::{Operand, bits_above, measured};
use crate::modular::problem::system::{DELTA, DENOMINATOR, KAPPA};
use crate::modular::problem::table;
use crate::modular::problem::vectors::{Twisted, Vectors};
use crate::ore::Pivot;
use crate::poly::{self, Integer, Polynomial};
use crate::zp::{Lanes, Moduli, Points};

/// Exact vectors pay if they spare the proof more than a batch. That is judged after so many levels, or a quarter.
const LEAST_SAVED_BITS: usize = 300;
const TRIAL_LEVELS: usize = 4;
/// The size of the vectors modulo eight primes from which they can pay.
const LEAST_BYTES: usize = 200_000;
/// An integer is worth cancelling from so many bits.
const LEAST_CONTENT_BITS: usize = 8;

pub(crate) struct ExactChain {
    /// By order, with the lead-in.
    vectors: Vec<Entries>,
    factors: Vec<Operand>,
    charge: Charge,
}

/// The highest degree of the entries, and the logarithm of their largest norm.
fn extent(entries: &Entries) -> (usize, f64) {
    let sizes = entries.iter().map(|(_, entry)| (entry.size.length(0) - 1, entry.size.log_norm));
    sizes.fold((0, 0.0), |most, own| (most.0.max(own.0), most.1.max(own.1)))
}

impl ExactChain {
    /// The vectors of which `first` has made the images, if that pays.
    ///
    /// It takes one chain, σ = id, and no generator but t. It is `None` too if memory is short, and after bad luck.
    pub fn new(first: &Vectors) -> Option<Self> {
        let (system, last) = (first.system(), Pivot { column: 0, order: first.last_order()? });
        let (polynomials, chain, top) = (&system.polynomials, &system.chains[0], system.level(last)?);
        let is_integral = polynomials[KAPPA].variable_count() == 1 && polynomials[KAPPA].is_one();
        let is_large = || first.bytes() >= LEAST_BYTES && first.excess_bits() >= LEAST_SAVED_BITS;
        (system.is_one_untwisted_chain() && is_integral && is_large()).then_some(())?;
        let mut images = Images::new(system, first, last)?;

        // Each product on the right is an entry of Uₖ₋₁ or its derivative, times at most this norm.
        let log_norm =
            |own: &Polynomial| if own.is_zero() { 0.0 } else { measured(own.clone()).size.log_norm };
        let split =
            images.divisors.iter().zip(&images.factors).map(|(c, n)| c.size.log_norm + n.size.log_norm);
        let multiplier =
            polynomials.iter().map(log_norm).chain(split).fold(0.0, f64::max) + log_norm(&polynomials[DELTA]);

        let one = measured(Polynomial::constant(1, 1));
        let sum = |states: &Vec<usize>| states.iter().map(|&state| (state, one.clone())).collect();
        let start = chain.start.iter().map(|&(state, place)| (state, measured(polynomials[place].clone())));
        let vectors = chain.lead_in.iter().map(sum).chain([start.collect()]).collect();
        let mut exact = Self { vectors, factors: images.factors[..1].to_vec(), charge: Charge::default() };
        // The integers that were cancelled too, and the logarithm of all that was.
        let (mut integers, mut saved) = (Integer::ONE, 0.0);
        let (degree, mut excess) = (polynomials[DENOMINATOR].degree(0) as usize, 0);
        for level in 1..=top {
            control::report(Phase::Structure, level, Some(top));
            let (longest, before) = extent(exact.vectors.last()?);
            // A derivative counts as often as its degree.
            let products = system.state_count() + longest + level * degree;
            let right = before + multiplier + (products as f64).log2();
            let vector = loop {
                let (vector, modulus) =
                    images.vector(exact.vectors.len(), &integers, bits_above(right) + excess)?;
                let left = extent(&vector).1 + images.divisors[level].size.log_norm;
                if bits_above(left.max(right)) as f64 <= modulus {
                    break vector;
                }
                // Two factors have together at most one bit more than their product for each unit of its degree.
                excess = (excess <= products + degree).then_some(excess + excess / 2 + PRIME_BITS)?;
            };
            let content = exact.push(vector, &images.factors[level]);
            saved += images.divisors[level].size.log_norm + (poly::bits(&content) - 1) as f64;
            integers *= content;
            if level == TRIAL_LEVELS.max(top / 4) && (saved as usize) * top < LEAST_SAVED_BITS * level {
                return None;
            }
        }
        Some(exact)
    }

    /// Adds a vector and its factor, without the integer that divides them all, and gives that.
    fn push(&mut self, mut vector: Entries, factor: &Operand) -> Integer {
        let is_large = |content: &Integer| poly::bits(content) >= LEAST_CONTENT_BITS;
        let mut all = std::iter::once(factor).chain(vector.iter().map(|(_, entry)| entry));
        let content = all.try_fold(Integer::ZERO, |content, own| {
            Some(own.polynomial.content_with(content)).filter(is_large)
        });
        let divided = |own: &Operand| {
            content.as_ref().map_or_else(|| own.clone(), |content| measured(own.polynomial.unscale(content)))
        };
        vector.iter_mut().for_each(|(_, entry)| *entry = divided(entry));
        self.charge.grow(vector.iter().map(|(_, entry)| entry.polynomial.bytes()).sum());
        self.vectors.push(vector);
        self.factors.push(divided(factor));
        content.unwrap_or(Integer::ONE)
    }

    /// The highest degree and the logarithm of the largest norm in a term's vector, times the factors in this range.
    pub fn extent(&self, term: Pivot, factors: std::ops::Range<usize>) -> (usize, f64) {
        let times =
            |(degree, norm), own: &Operand| (degree + own.size.length(0) - 1, norm + own.size.log_norm);
        self.factors[factors].iter().fold(extent(&self.vectors[term.order]), times)
    }

    /// The vectors modulo eight primes, for points on this coset.
    pub fn images(&self, m: &Moduli, coset: Lanes) -> Twisted {
        let all = || self.vectors.iter().flatten().map(|(_, entry)| entry).chain(&self.factors);
        let charge = Charge::of::<Lanes>(all().map(|own| own.size.length(0) + 2).sum());
        let weights =
            m.digit_weights(all().map(|own| bits_above(own.size.log_norm)).max().unwrap_or(0).div_ceil(64));
        let image = |own: &Operand| table::image(&own.polynomial, m, &weights);
        let vector =
            |entries: &Entries| entries.iter().map(|(state, entry)| (*state, image(entry))).collect();
        let (vectors, factors) =
            (self.vectors.iter().map(vector).collect(), self.factors.iter().map(image).collect());
        Twisted::new(Points::new(m, coset, 64), vec![vectors], factors, u8::MAX, charge)
    }
}

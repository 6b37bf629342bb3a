//! Exact polynomials, prepared for specialising to polynomials in t in each lane.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::control::{self, Charge};
use crate::lift::{self, Site};
use crate::poly::Polynomial;
use crate::zp::{DigitWeights, Lanes, Moduli};

pub(crate) struct Table<'a> {
    polynomials: Vec<&'a Polynomial>,
    /// The distinct monomials in the generators other than t; none if there are no such generators.
    monomials: Vec<&'a [u32]>,
    /// For each polynomial, the place in `monomials` of each term.
    places: Vec<Vec<u32>>,
    /// The words of the largest coefficient.
    longest: usize,
    _charge: Charge,
}

/// The coefficients of a table's polynomials modulo eight primes: by term, or by power if t is the only generator.
pub(crate) struct Reduced {
    residues: Vec<Vec<Lanes>>,
    _charge: Charge,
}

/// A polynomial in t alone modulo eight primes, constant term first.
pub(super) fn image(polynomial: &Polynomial, m: &Moduli, weights: &[DigitWeights]) -> Vec<Lanes> {
    let mut residues = m.residues(polynomial.coefficients(), weights);
    let length = polynomial.terms().next().map_or(0, |(exponents, _)| exponents[0] as usize + 1);
    if residues.len() == length {
        residues.reverse();
        return residues;
    }
    let mut image = vec![Lanes::ZERO; length];
    polynomial.terms().zip(residues).for_each(|((exponents, _), c)| image[exponents[0] as usize] = c);
    image
}

impl<'a> Table<'a> {
    pub fn new(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let polynomials: Vec<_> = polynomials.into_iter().collect();
        let (mut monomials, mut known, mut charge) = (Vec::new(), HashMap::new(), Charge::default());
        let mut places = Vec::new();
        for polynomial in polynomials.iter().filter(|p| p.variable_count() > 1) {
            charge.grow(4 * polynomial.term_count());
            control::tick(32 * polynomial.term_count());
            let place = |(exponents, _): (&'a [u32], _)| {
                *known.entry(&exponents[1..]).or_insert_with(|| {
                    monomials.push(&exponents[1..]);
                    monomials.len() as u32 - 1
                })
            };
            places.push(polynomial.terms().map(place).collect());
        }
        let longest = polynomials.iter().map(|p| p.longest()).max().unwrap_or(0);
        Self { polynomials, monomials, places, longest, _charge: charge }
    }

    pub fn monomial_count(&self) -> usize {
        self.monomials.len()
    }

    pub fn reduce(&self, m: &Moduli) -> Reduced {
        let length =
            |p: &Polynomial| if p.variable_count() > 1 { p.term_count() } else { p.degree(0) as usize + 1 };
        let charge = Charge::of::<Lanes>(self.polynomials.iter().map(|p| length(p) + 2).sum());
        let weights = m.digit_weights(self.longest);
        let residues = |p: &&Polynomial| {
            if p.variable_count() > 1 {
                m.residues(p.coefficients(), &weights)
            } else {
                image(p, m, &weights)
            }
        };
        Reduced { residues: self.polynomials.iter().map(residues).collect(), _charge: charge }
    }

    /// The polynomials modulo eight primes, constant terms first, where t is the only generator.
    pub fn images(&self, m: &Moduli) -> Vec<Vec<Lanes>> {
        self.reduce(m).residues
    }

    /// The primes of up to eight sites, and the polynomials in t there. The last site fills the other lanes.
    pub fn at_sites(&self, sites: &[Site]) -> (Moduli, Vec<Vec<Lanes>>) {
        let (m, values) = lift::in_lanes(sites);
        let polynomials = self.specialise(&m, &self.reduce(&m), &values[1..]).0.into_owned();
        (m, polynomials)
    }

    /// The polynomials in t, constant terms first, at these values of the other generators.
    pub fn specialise<'r>(
        &self,
        m: &Moduli,
        reduced: &'r Reduced,
        values: &[Lanes],
    ) -> (Cow<'r, [Vec<Lanes>]>, Charge) {
        if values.is_empty() {
            return (Cow::Borrowed(&reduced.residues), Charge::default());
        }
        let charge = Charge::of::<Lanes>(self.polynomials.iter().map(|p| p.degree(0) as usize + 2).sum());
        let mut table = vec![m.one; self.monomials.len()];
        for (v, &value) in values.iter().enumerate() {
            let count = self.monomials.iter().map(|monomial| monomial[v] as usize + 1).max().unwrap_or(0);
            let _charge = Charge::of::<Lanes>(count);
            let powers = m.powers(value, count);
            m.multiply(
                &mut table,
                &self.monomials.iter().map(|monomial| powers[monomial[v] as usize]).collect::<Vec<_>>(),
            );
        }
        let in_t = |(index, (polynomial, residues)): (usize, (&&Polynomial, &Vec<Lanes>))| {
            control::tick(4 * residues.len());
            let mut image =
                vec![Lanes::ZERO; if polynomial.is_zero() { 0 } else { polynomial.degree(0) as usize + 1 }];
            for (power, run) in polynomial.runs() {
                image[power as usize] = m.dot_at(&residues[run.clone()], &self.places[index][run], &table);
            }
            image
        };
        (self.polynomials.iter().zip(&reduced.residues).enumerate().map(in_t).collect(), charge)
    }
}

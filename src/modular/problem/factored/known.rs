//! The known factors of one problem, closed under σ as far as its vectors go.

use std::collections::HashMap;

use super::base::{Factored, factorise};
use super::norms::{self, Norm, is_irrational, is_quadratic};
use super::size::{Operand, measured};
use super::slice::{Lines, in_lane, own_factors};
use crate::coeff::{Field, RationalFunction};
use crate::control;
use crate::modular::problem::system::System;
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Lanes, Moduli, Primes};

/// A sign, and factors by their places with their exponents.
#[derive(Clone, Default)]
struct Product {
    is_negative: bool,
    powers: Vec<(usize, i32)>,
}

impl Product {
    fn multiply(&mut self, other: &Self, exponent: i32) {
        self.is_negative ^= other.is_negative && exponent % 2 != 0;
        self.powers.extend(other.powers.iter().map(|&(place, power)| (place, power * exponent)));
    }
}

/// σ(t) = numerator/κ, and σ of each factor but the last ones that were added.
struct Sigma {
    numerator: Polynomial,
    kappa: Polynomial,
    kappa_factors: Product,
    images: Vec<Product>,
}

impl Sigma {
    /// σ of a polynomial, as another and a power of κ.
    fn of(&self, polynomial: &Polynomial) -> (Polynomial, Product) {
        let (degree, mut powers) = (polynomial.degree(0), Product::default());
        powers.multiply(&self.kappa_factors, -(degree as i32));
        (polynomial.substitute(0, &self.numerator, &self.kappa, degree), powers)
    }
}

/// A list of factors that grows.
struct Registry {
    factors: Vec<Operand>,
    places: HashMap<Polynomial, usize>,
}

impl Registry {
    fn new(factors: Vec<Operand>) -> Self {
        Self { places: factors.iter().map(|factor| factor.polynomial.clone()).zip(0..).collect(), factors }
    }

    fn place(&mut self, factor: Polynomial) -> usize {
        *self.places.entry(factor).or_insert_with_key(|factor| {
            self.factors.push(measured(factor.clone()));
            self.factors.len() - 1
        })
    }

    /// A nonzero polynomial as a product of variables, an integer and one more factor.
    fn split(&mut self, polynomial: Polynomial) -> Product {
        let (count, monomial) = (polynomial.variable_count(), polynomial.lowest_exponents());
        let (content, rest) = polynomial.without_monomial(&monomial).primitive();
        let mut product = Product { is_negative: content < Integer::ZERO, powers: Vec::new() };
        for (variable, &exponent) in monomial.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            product.powers.push((self.place(Polynomial::monomial(count, variable, 1)), exponent as i32));
        }
        for factor in [Polynomial::constant(count, &content * content.signum()), rest] {
            if !factor.is_one() {
                product.powers.push((self.place(factor), 1));
            }
        }
        product
    }

    /// Factors that are coprime over the number field, with the fractions moved to them from the old ones.
    fn refined(field: &Field, old: &[Operand], fractions: &mut [Factored]) -> Self {
        let base = norms::coprime_base(field, old.iter().map(|factor| &factor.polynomial));
        let mut registry = Self::new(base.iter().cloned().map(measured).collect());
        // Each old factor is a product of new ones, over a number.
        let rewritten = |factor: &Operand| {
            let (exponents, rest) = norms::over_base(field, &base, &factor.polynomial);
            let reciprocal = field.one().quotient(&rest);
            let mut product = registry.split(reciprocal.denominator().clone());
            product.powers.extend((0..).zip(exponents).filter(|&(_, exponent)| exponent > 0));
            (product, reciprocal.numerator().clone())
        };
        let rewritten: Vec<(Product, Polynomial)> = old.iter().map(rewritten).collect();
        for fraction in fractions {
            let (mut rest, mut powers) = (fraction.rest.polynomial.clone(), vec![0; registry.factors.len()]);
            for ((product, number), &exponent) in rewritten.iter().zip(&fraction.powers) {
                product.powers.iter().for_each(|&(place, times)| powers[place] += times * exponent);
                if exponent < 0 && !number.is_one() {
                    rest = field.reduced(&rest * &number.pow(exponent.unsigned_abs()));
                }
            }
            *fraction = Factored { rest: measured(rest), powers };
        }
        registry
    }

    /// The norm of each factor that holds the algebraic number, and the place of its content unless that is 1.
    fn norms(&mut self, field: &Field) -> HashMap<usize, (Norm, Option<usize>)> {
        let mut norms = HashMap::new();
        for place in 0..self.factors.len() {
            if is_irrational(&self.factors[place].polynomial) {
                let norm = Norm::new(field, &self.factors[place].polynomial);
                let content = Polynomial::constant(field.generator_count(), norm.content.clone());
                norms.insert(place, (norm, (!content.is_one()).then(|| self.place(content))));
            }
        }
        norms
    }

    /// Adds the factors of σ(f), σ²(f), … up to this depth, for each factor f.
    fn close(&mut self, sigma_t: &RationalFunction, depth: usize) -> Sigma {
        let (numerator, kappa) = (sigma_t.numerator().clone(), sigma_t.denominator().clone());
        let mut sigma =
            Sigma { kappa_factors: self.split(kappa.clone()), numerator, kappa, images: Vec::new() };
        for _ in 0..depth {
            for place in sigma.images.len()..self.factors.len() {
                let (moved, mut image) = sigma.of(&self.factors[place].polynomial);
                image.multiply(&self.split(moved), 1);
                sigma.images.push(image);
            }
        }
        sigma
    }
}

/// The images of the factors on lines through one point modulo one prime, which show what may divide a polynomial.
pub(super) struct Probes {
    pub m: Moduli,
    pub point: Vec<Lanes>,
    /// For each variable that is the first of some factors with several terms: a lane, and their places and images.
    pub lines: Vec<Line>,
}

pub(super) struct Line {
    pub variable: usize,
    pub lane: usize,
    pub factors: Vec<(usize, Vec<u32>)>,
}

impl Probes {
    fn new(factors: &[Operand], field: &Field) -> Self {
        let (domain, variables) = (field.domain(0), field.generator_count());
        let splitting = domain.splitting.filter(|_| is_quadratic(field));
        let (mut primes, mut random) = (Primes::new(splitting), fastrand::Rng::with_seed(0));
        let drawn: [_; LANES] = std::array::from_fn(|_| primes.draw());
        let m = Moduli::new(drawn.each_ref().map(|&(prime, _)| prime));
        let mut point: Vec<Lanes> = (0..variables).map(|_| m.random(&mut random)).collect();
        if splitting.is_some() {
            point[variables - 1] = m.encode(Lanes(drawn.map(|(_, roots)| roots[0])));
        }
        let (reduced, mut lines) = (Lines::new(factors, &m), Vec::new());
        let has_several_terms = |factor: &Operand| factor.polynomial.term_count() > 1;
        for variable in 0..variables {
            if factors
                .iter()
                .any(|factor| has_several_terms(factor) && factor.main_variable() == Some(variable))
            {
                let line = reduced.through(&point, variable, &[]);
                let lane = line.lane_of_full_degrees(u8::MAX).unwrap_or(0);
                let mut images = own_factors(factors, variable, &line, lane);
                images.retain(|&(place, _)| has_several_terms(&factors[place]));
                lines.push(Line { variable, lane, factors: images });
            }
        }
        Self { m, point, lines }
    }

    /// Each factor that seems to divide a polynomial, and how often.
    pub fn divisors(&self, polynomial: &Operand) -> Vec<(usize, i32)> {
        let mut found = Vec::new();
        if self.lines.is_empty() || polynomial.polynomial.term_count() == 1 {
            return found;
        }
        let reduced = Lines::new(std::slice::from_ref(polynomial), &self.m);
        for line in self.lines.iter().filter(|line| polynomial.size.degree(line.variable) > 0) {
            let mut image = in_lane(reduced.through(&self.point, line.variable, &[]).get(0), line.lane);
            for (place, factor) in &line.factors {
                let times = self.m.prime(line.lane).remove(&mut image, factor);
                found.extend((times > 0).then_some((*place, times as i32)));
            }
        }
        found
    }
}

pub(crate) struct KnownFactors {
    pub field: Field,
    pub factors: Vec<Operand>,
    /// The generators other than t that occur. An algebraic number counts as one more variable.
    pub parameters: Vec<usize>,
    pub one: Factored,
    pub(super) probes: Probes,
    pub(super) norms: HashMap<usize, (Norm, Option<usize>)>,
    /// Whether reducing by the minimal polynomial neither scales nor hides a factor.
    is_reducing: bool,
    sigma: Option<Sigma>,
}

impl KnownFactors {
    /// Those of some nonzero fractions, to which σ may be applied `depth` times; and the fractions over them.
    pub fn new(system: &System, fractions: &[&RationalFunction], depth: usize) -> (Self, Vec<Factored>) {
        let (ring, field) = (system.ring(), system.ring().field());
        let (factors, mut fractions) = factorise(field, fractions, ring.is_twisted() && depth > 0);
        let has_norms = is_quadratic(field) && factors.iter().any(|factor| is_irrational(&factor.polynomial));
        let mut registry = if has_norms {
            Registry::refined(field, &factors, &mut fractions)
        } else {
            Registry::new(factors)
        };
        let sigma = ring.is_twisted().then(|| registry.close(ring.sigma_t(), depth));
        let norms = if is_quadratic(field) { registry.norms(field) } else { HashMap::new() };
        let (factors, variables) = (registry.factors, field.generator_count());
        fractions.iter_mut().for_each(|fraction| fraction.powers.resize(factors.len(), 0));
        let known = Self {
            field: field.clone(),
            parameters: system.occurring_generators(),
            one: Factored {
                rest: measured(Polynomial::constant(variables, 1)),
                powers: vec![0; factors.len()],
            },
            probes: Probes::new(&factors, field),
            is_reducing: field.algebraic().is_some_and(|(_, minimal)| minimal[minimal.len() - 1].is_one())
                && (is_quadratic(field) || !factors.iter().any(|factor| is_irrational(&factor.polynomial))),
            norms,
            factors,
            sigma,
        };
        (known, fractions)
    }

    /// Whether a grid of values serves: there is a parameter, and no algebraic number.
    pub fn has_grid(&self) -> bool {
        self.parameters.last().is_some_and(|&last| last < self.field.free_count())
    }

    /// The polynomial with a low degree in the algebraic number, where that does no harm.
    pub fn reduced(&self, polynomial: Polynomial) -> Polynomial {
        if self.is_reducing { self.field.reduced(polynomial) } else { polynomial }
    }

    pub fn sigma(&self, fraction: &Factored) -> Factored {
        let Some(sigma) = &self.sigma else { return fraction.clone() };
        control::tick(4 * self.factors.len());
        let (mut rest, mut product) = sigma.of(&fraction.rest.polynomial);
        for (place, &exponent) in fraction.powers.iter().enumerate().filter(|(_, exponent)| **exponent != 0) {
            match sigma.images.get(place) {
                Some(image) => product.multiply(image, exponent),
                None if self.factors[place].polynomial.is_constant() => {
                    product.powers.push((place, exponent))
                }
                None => {
                    let power = u32::try_from(exponent).expect("the images of all denominators are known");
                    let (moved, divisor) = sigma.of(&self.factors[place].polynomial.pow(power));
                    rest = &rest * &moved;
                    product.multiply(&divisor, 1);
                }
            }
        }
        let mut powers = vec![0; self.factors.len()];
        product.powers.iter().for_each(|&(place, exponent)| powers[place] += exponent);
        Factored { rest: measured(if product.is_negative { -&rest } else { rest }), powers }
    }
}

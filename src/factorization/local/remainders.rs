//! The remainders of 1, X, X², … by a local right factor R, modulo a prime.
//!
//! Let the slope be a/b, and z = wᵇ. The coefficient of Xʲ in the remainder of Xⁱ is w^(−a·(i − j)) times a power
//! series ρᵢⱼ(w), and R is written likewise. The terms of R come one after another, by Hensel's lemma: if L = Q·R, then
//! adding wⁿ·δ to R changes the n-th term of the remainder of L by −Q₀·δ modulo R₀, where Q₀ and R₀ are the lowest terms.

use std::collections::HashMap;

use super::image::{Generator, Image};
use super::newton::Slope;
use super::seed::Seed;
use crate::control::{self, Charge};
use crate::factor::{Residues, full_image, image, shifted, trimmed};
use crate::lift::Site;
use crate::zp::Prime;

pub(super) struct Remainders {
    p: Prime,
    generator: Generator,
    slope: Slope,
    /// The coefficients of L, scaled as the ρ are.
    operator: Vec<Vec<u32>>,
    /// The terms so far of the coefficients of the monic R.
    factor: Vec<Vec<u32>>,
    /// The ρᵢⱼ from their last term to their first, so that the term of a product is a dot product.
    backwards: Vec<Vec<Vec<u32>>>,
    /// The same for the coefficient of R's highest power of X in X times each remainder.
    carries: Vec<Vec<u32>>,
    length: usize,
    /// The series (1 − wᵇ)ᵉ for the exponents e in use.
    binomials: HashMap<i64, Vec<u32>>,
    _charge: Charge,
}

impl Remainders {
    /// Enough for this many terms in z of each coefficient; `None` if the site is unlucky.
    pub fn new(seed: &Seed, operator: &Image, site: &Site, terms: usize) -> Option<Self> {
        let (p, order, whole) = (site.prime, seed.order(), operator.order());
        let length = (terms + 1) * seed.slope.run;
        let mut remainders = Self {
            p,
            generator: operator.generator,
            slope: seed.slope,
            _charge: Charge::of::<u32>((whole + 2) * (order + 2) * length),
            operator: scaled(&operator.in_other_coordinate(), seed.slope),
            factor: vec![Vec::new(); order],
            backwards: vec![vec![vec![0; length]; order]; whole + 1],
            carries: vec![vec![0; length]; whole],
            length,
            binomials: HashMap::new(),
        };
        remainders.backwards[0][0][length - 1] = 1;
        let lowest = p.monic(full_image(&seed.lowest, site)?);
        let residues = Residues::new(p, lowest.clone());
        let cofactor = p
            .div_rem(remainders.operator.iter().map(|a| a.first().copied().unwrap_or(0)).collect(), &lowest)
            .0;
        let known = known_terms(seed, &lowest, site)?;
        for n in 0..length {
            let given = known.get(n);
            (0..order).for_each(|j| remainders.factor[j].push(given.map_or(0, |term| term[j])));
            remainders.compute(n);
            let error = remainders.error(n);
            if given.is_none() {
                // At slope 0 the lowest terms do not commute with z: Q₀(θ)·zⁿ = zⁿ·Q₀(θ + n).
                let is_level = seed.slope.rise == 0 && operator.generator != Generator::Shift;
                let moved = if is_level { shifted(p, &cofactor, n as u32) } else { cofactor.clone() };
                let term = residues.product(&error, &residues.inverse(&residues.reduce(moved))?);
                remainders.factor.iter_mut().zip(term).for_each(|(series, c)| series[n] = c);
                remainders.compute(n);
            } else if !error.is_empty() {
                return None;
            }
        }
        Some(remainders)
    }

    /// For each power of X up to `order`, this many terms in z of the coefficients of its remainder, interleaved.
    /// Those of one coefficient all start at the same power of z.
    pub fn rows(&self, order: usize, terms: usize) -> Vec<Vec<u32>> {
        let (a, b, count) = (self.slope.rise, self.slope.run as i64, self.factor.len());
        let start = |i: usize, j: usize| -a * (i as i64 - j as i64);
        let entry = |i: usize, place: usize| {
            let (term, j) = ((place / count) as i64, place % count);
            let lowest = (start(0, j).min(start(order, j)) + b - 1).div_euclid(b);
            usize::try_from(b * (lowest + term) - start(i, j)).map_or(0, |n| self.term(i, j, n))
        };
        (0..=order).map(|i| (0..terms * count).map(|place| entry(i, place)).collect()).collect()
    }

    fn term(&self, i: usize, j: usize, n: usize) -> u32 {
        self.backwards[i][j][self.length - 1 - n]
    }

    /// Works out term n of each remainder from that of the one before.
    fn compute(&mut self, n: usize) {
        let (p, order, at) = (self.p, self.factor.len(), self.length - 1 - n);
        control::tick(64 * order * self.carries.len());
        for i in 0..self.carries.len() {
            self.carries[i][at] = self.moved(i, order - 1, n);
            for j in 0..order {
                let raised = if j > 0 { self.moved(i, j - 1, n) } else { 0 };
                let reduced = p.sub(raised, p.dot(&self.factor[j], &self.carries[i][at..]));
                let derived = self.derived(i, j, n);
                self.backwards[i + 1][j][at] = p.add(reduced, derived);
            }
        }
    }

    /// The power of z that term n of ρᵢⱼ stands for, unless it is a fraction. Such a term is 0.
    fn power(&self, i: usize, j: usize, n: usize) -> Option<i64> {
        let (power, b) = (n as i64 - self.slope.rise * (i as i64 - j as i64), self.slope.run as i64);
        (power % b == 0).then_some(power / b)
    }

    /// Term n of σ applied to that coefficient. A shift takes zᵏ to zᵏ/(1 + z)ᵏ, whose term zˢ is that of zᵏ·(1 − z)ˢ⁻¹.
    fn moved(&mut self, i: usize, j: usize, n: usize) -> u32 {
        if self.generator == Generator::Euler {
            return self.term(i, j, n);
        }
        let Some(power) = self.power(i, j, n) else { return 0 };
        self.prepare_binomials(power - 1);
        self.p.dot(&self.backwards[i][j][self.length - 1 - n..], &self.binomials[&(power - 1)])
    }

    /// The exponents rise with n, so those far below this one are dropped.
    fn prepare_binomials(&mut self, exponent: i64) {
        if !self.binomials.contains_key(&exponent) {
            let spread = self.slope.rise.abs() * 2 * self.backwards.len() as i64 + 1;
            self.binomials.retain(|&other, _| other >= exponent - spread);
            self.binomials.insert(exponent, self.binomial_series(exponent));
        }
    }

    fn binomial_series(&self, exponent: i64) -> Vec<u32> {
        let (p, b) = (self.p, self.slope.run);
        let times_binomial = |series: &[u32]| {
            let mut product = series.to_vec();
            p.add_multiple(&mut product[b..], p.0 - 1, series);
            product
        };
        if let Some(previous) = self.binomials.get(&(exponent - 1)) {
            return times_binomial(previous);
        }
        let mut series = vec![0; self.length];
        series[0] = 1;
        for _ in exponent..0 {
            (b..self.length).for_each(|n| series[n] = p.add(series[n], series[n - b]));
        }
        (0..exponent).fold(series, |series, _| times_binomial(&series))
    }

    /// What δ applied to that coefficient adds to term n of the next remainder.
    fn derived(&mut self, i: usize, j: usize, n: usize) -> u32 {
        let p = self.p;
        match self.generator {
            Generator::Shift => 0,
            Generator::Euler => {
                let Some(earlier) = n.checked_sub(self.slope.rise as usize) else { return 0 };
                let Some(power) = self.power(i, j, earlier) else { return 0 };
                p.mul(power.rem_euclid(p.0.into()) as u32, self.term(i, j, earlier))
            }
            // The slope is 0 here, and this is term n + 1 of f − σ(f).
            Generator::Difference => {
                self.prepare_binomials(n as i64);
                p.sub(
                    0,
                    p.dot(&self.backwards[i][j][self.length - 1 - n..], &self.binomials[&(n as i64)][1..]),
                )
            }
        }
    }

    /// Term n of the remainder of L.
    fn error(&self, n: usize) -> Vec<u32> {
        let (p, at) = (self.p, self.length - 1 - n);
        let coefficient = |j: usize| {
            self.operator
                .iter()
                .zip(&self.backwards)
                .fold(0, |sum, (a, series)| p.add(sum, p.dot(a, &series[j][at..])))
        };
        trimmed((0..self.factor.len()).map(coefficient).collect())
    }
}

/// The polynomials w^(−a·i)·aᵢ(wᵇ), over the highest power of w that divides all.
fn scaled(operator: &Image, slope: Slope) -> Vec<Vec<u32>> {
    let terms = || {
        let all = operator
            .coefficients
            .iter()
            .enumerate()
            .flat_map(|(i, a)| a.iter().enumerate().map(move |(k, &c)| (i, k, c)));
        all.filter(|&(.., c)| c != 0).map(|(i, k, c)| (i, (slope.run * k) as i64 - slope.rise * i as i64, c))
    };
    let least = terms().map(|(_, weight, _)| weight).min().unwrap_or(0);
    let mut polynomials = vec![Vec::new(); operator.coefficients.len()];
    for (i, weight, c) in terms() {
        polynomials[i].resize((weight - least) as usize, 0);
        polynomials[i].push(c);
    }
    polynomials
}

/// The first terms of R: its lowest, and those of θ − θy/y that a given solution y determines.
fn known_terms(seed: &Seed, lowest: &[u32], site: &Site) -> Option<Vec<Vec<u32>>> {
    let p = site.prime;
    let value = |c| Some(image(c, site)?.first().copied().unwrap_or(0));
    let solution: Vec<u32> = seed.solution.iter().map(value).collect::<Option<_>>()?;
    let mut terms = vec![lowest.to_vec()];
    for n in 1..solution.len() {
        control::tick(8 * n);
        let scale = p.inverse(Some(solution[0]).filter(|&first| first != 0)?);
        let sum = (1..n)
            .fold(p.mul(n as u32, solution[n]), |sum, k| p.add(sum, p.mul(terms[k][0], solution[n - k])));
        terms.push(vec![p.mul(p.sub(0, sum), scale)]);
    }
    Some(terms)
}

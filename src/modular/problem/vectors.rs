//! The chains of a system as polynomial vectors over eight prime fields.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cancel::Cancellation;
use super::products::{Multipliers, Product};
use super::system::{DENOMINATOR, System};
use super::table::Table;
use super::twist::{Twist, trim};
use crate::control::{self, Charge};
use crate::lift::Site;
use crate::ore::Pivot;
use crate::poly;
use crate::zp::{Lanes, Moduli, Points};

/// The nonzero entries of a numerator w, by state.
pub(crate) type Vector = Vec<(usize, Vec<Lanes>)>;

/// The vectors that were made of the first chain, and the factors of their denominators.
pub(super) type Chain = (Vec<Vector>, Vec<Vec<Lanes>>, Charge);

pub(crate) struct Vectors<'a> {
    system: &'a System<'a>,
    pub points: Points,
    /// The system's polynomials, and then the −μᵢ.
    multipliers: Multipliers,
    twist: Twist,
    /// M, σM, σ²M, …, each without what was cancelled, and the places of −μ₀, −μ₁, ….
    factors: Vec<Vec<Lanes>>,
    corrections: Vec<usize>,
    cancellation: Option<Cancellation>,
    /// What the last factor lacks of M, if anything.
    cancelled: Option<Vec<Lanes>>,
    chains: Vec<Vec<Vector>>,
    charge: Charge,
}

fn add(m: &Moduli, sum: &mut Vec<Lanes>, term: &[Lanes]) {
    sum.resize(sum.len().max(term.len()), Lanes::ZERO);
    m.add_all(sum, term);
}

impl<'a> Vectors<'a> {
    /// From the system's polynomials in these lanes, with the points on this coset.
    pub fn new(system: &'a System, m: &Moduli, polynomials: Vec<Vec<Lanes>>, coset: Lanes) -> Self {
        Self {
            system,
            points: Points::new(m, coset, 64),
            twist: Twist::new(system, m, &polynomials),
            factors: vec![polynomials[DENOMINATOR].clone()],
            cancellation: Cancellation::new(system, m, &polynomials),
            cancelled: None,
            multipliers: Multipliers::new(polynomials),
            corrections: Vec::new(),
            chains: vec![Vec::new(); system.chains.len()],
            charge: Charge::default(),
        }
    }

    /// At up to eight sites, on a random coset. The table holds the system's polynomials.
    pub fn at_sites(system: &'a System, table: &Table, sites: &[Site], random: &mut fastrand::Rng) -> Self {
        let (m, polynomials) = table.at_sites(sites);
        Self::new(system, &m, polynomials, m.random(random))
    }

    /// The lanes in which the vectors are true images.
    pub fn sound(&self) -> u8 {
        self.twist.sound
    }

    /// A vector that [`prepare`](Self::prepare) has made.
    pub fn get(&self, term: Pivot) -> &Vector {
        &self.chains[term.column][term.order]
    }

    /// Makes the vector of this term, and the factors of its denominator.
    pub fn prepare(&mut self, term: Pivot) {
        let (system, chain) = (self.system, &self.system.chains[term.column]);
        for order in self.chains[term.column].len()..=term.order {
            let vector: Vector = match system.level(Pivot { order, ..term }) {
                None => {
                    chain.lead_in[order].iter().map(|&state| (state, vec![self.points.moduli.one])).collect()
                }
                Some(0) => chain
                    .start
                    .iter()
                    .map(|&(state, place)| (state, self.multipliers.polynomials[place].clone()))
                    .collect(),
                Some(level) => self.step(term.column, level - 1),
            };
            self.charge.grow(vector.iter().map(|(_, w)| size_of::<Lanes>() * (w.capacity() + 2)).sum());
            self.chains[term.column].push(vector);
        }
    }

    /// The vectors of these terms, but good for one value only: at the point returned they have that at `t`.
    ///
    /// Where σ = id, the value of Dᵏ·g needs only k + 1 terms of the Taylor series of g, so the origin moves to `t`.
    pub fn for_one_value(
        system: &'a System,
        m: &Moduli,
        mut polynomials: Vec<Vec<Lanes>>,
        mut terms: Vec<Pivot>,
        t: Lanes,
    ) -> (Self, Lanes) {
        terms.sort_by_key(|term| term.order);
        let (has_series, top) = (!system.ring().is_twisted(), terms.last().map_or(0, |term| term.order));
        for polynomial in polynomials.iter_mut().filter(|_| has_series) {
            let (mut series, mut lower) = (Vec::new(), Vec::new());
            for &c in polynomial.iter().rev() {
                control::tick(8 + series.len());
                lower.clone_from(&series);
                series.insert(0, c);
                series.truncate(top + 2);
                m.add_multiple(&mut series, t, &lower);
            }
            *polynomial = series;
        }
        // A truncated series has no divisors.
        let mut vectors = Self { cancellation: None, ..Self::new(system, m, polynomials, m.one) };
        for term in terms {
            vectors.prepare(term);
            let entries = vectors.chains[term.column][term.order].iter_mut().filter(|_| has_series);
            entries.for_each(|(_, w)| w.truncate(top + 1 - term.order));
        }
        (vectors, if has_series { Lanes::ZERO } else { t })
    }

    /// Makes μ up to this level, and σⁱM one further.
    fn prepare_factors(&mut self, level: usize) {
        while self.corrections.len() <= level {
            let last = &self.factors[self.corrections.len()];
            let moved = if self.twist.is_identity() {
                self.multipliers.polynomials[DENOMINATOR].clone()
            } else {
                self.twist.sigma(last, &mut self.points)
            };
            let (m, mut correction) = (&self.points.moduli, self.twist.delta(last, &moved));
            // μ = M·δP/P for the product P of the factors, and so N = M/c adds c·δN to it.
            if let Some(divisor) = self.cancelled.take().filter(|_| !correction.is_empty()) {
                correction = m.convolutions(correction.len() + divisor.len() - 1, &[(&correction, &divisor)]);
            }
            m.scale(&mut correction, m.negate(m.one));
            self.corrections
                .last()
                .into_iter()
                .for_each(|&place| add(m, &mut correction, &self.multipliers.polynomials[place]));
            self.corrections.push(self.multipliers.push(correction));
            self.factors.push(moved);
        }
    }

    fn step(&mut self, chain: usize, level: usize) -> Vector {
        self.prepare_factors(level);
        let (system, m) = (self.system, self.points.moduli.clone());
        let current = &self.chains[chain][self.chains[chain].len() - 1];
        let _charge = Charge::of::<Lanes>(current.iter().map(|(_, w)| 8 * w.len()).sum());
        let correction =
            Some(self.corrections[level]).filter(|&place| !self.multipliers.polynomials[place].is_empty());
        // The new entry at each state is M·inner plus the listed products.
        let mut sums: BTreeMap<usize, (Vec<Lanes>, Vec<Product>)> = BTreeMap::new();
        let mut long: Vec<Cow<[Lanes]>> = current.iter().map(|(_, w)| Cow::from(w)).collect();
        for (own, (state, w)) in current.iter().enumerate() {
            control::tick(8 * w.len());
            let moved = (!self.twist.is_identity()).then(|| self.twist.sigma(w, &mut self.points));
            let (inner, products) = sums.entry(*state).or_default();
            add(&m, inner, &self.twist.delta(w, moved.as_ref().unwrap_or(w)));
            products.extend(correction.map(|correction| (correction, own)));
            if let Some(row) = &system.border[*state] {
                let factor = if moved.is_some() { long.len() } else { own };
                long.extend(moved.map(Cow::from));
                row.iter().for_each(|&(next, place)| sums.entry(next).or_default().1.push((place, factor)));
            } else {
                sums.entry(state + 1).or_default().0 = moved.unwrap_or_else(|| w.clone());
            }
        }
        if !system.polynomials[DENOMINATOR].is_one() {
            for (inner, products) in sums.values_mut().filter(|(inner, _)| !inner.is_empty()) {
                products.push((DENOMINATOR, long.len()));
                long.push(std::mem::take(inner).into());
            }
        }
        let long: Vec<&[Lanes]> = long.iter().map(AsRef::as_ref).collect();
        let lists: Vec<&[Product]> = sums.values().map(|(_, products)| &products[..]).collect();
        let products = self.multipliers.sums(&mut self.points, &long, &lists);
        let finish = |((state, (inner, _)), mut sum): ((usize, (Vec<Lanes>, _)), Vec<Lanes>)| {
            if sum.is_empty() {
                sum = inner;
            } else {
                add(&m, &mut sum, &inner);
            }
            trim(&mut sum);
            (!sum.is_empty()).then_some((state, sum))
        };
        let (states, mut entries): (Vec<_>, Vec<_>) =
            sums.into_iter().zip(products).filter_map(finish).unzip();
        if let Some(split) = self.cancellation.as_mut().and_then(|own| own.divide(&mut entries)) {
            (self.factors[level + 1], self.cancelled) = (split.rest, Some(split.divisor));
        }
        states.into_iter().zip(entries).collect()
    }

    /// The highest order that was made in the first chain.
    pub(super) fn last_order(&self) -> Option<usize> {
        self.chains.first()?.len().checked_sub(1)
    }

    pub(super) fn system(&self) -> &'a System<'a> {
        self.system
    }

    pub(super) fn bytes(&self) -> usize {
        self.charge.bytes()
    }

    /// About how many bits the last vector could lose, by what was cancelled and by the integer in M.
    pub(super) fn excess_bits(&self) -> usize {
        let (content, rest) = self.system.polynomials[DENOMINATOR].clone().primitive();
        let cancelled: usize = self.factors.iter().map(|factor| self.factors[0].len() - factor.len()).sum();
        cancelled * rest.bits() / (rest.degree(0) as usize).max(1)
            + self.factors.len() * (poly::bits(&content) - 1)
    }

    pub(super) fn clone_chain(&self) -> Chain {
        (self.chains[0].clone(), self.factors.clone(), self.charge.clone())
    }

    pub(super) fn into_chain(mut self) -> Chain {
        (self.chains.swap_remove(0), self.factors, self.charge)
    }

    /// Gives up the recurrence and twists everything for evaluation.
    pub fn finish(self) -> Twisted {
        Twisted::new(self.points, self.chains, self.factors, self.twist.sound, self.charge)
    }
}

/// Finished vectors, with p(g·t) for each p(t), where g is the coset of the points.
pub(crate) struct Twisted {
    pub points: Points,
    chains: Vec<Vec<Vector>>,
    pub factors: Vec<Vec<Lanes>>,
    /// The most coefficients of any entry.
    pub longest: usize,
    /// The lanes in which the vectors are true images.
    pub sound: u8,
    _charge: Charge,
}

impl Twisted {
    pub(super) fn new(
        mut points: Points,
        mut chains: Vec<Vec<Vector>>,
        mut factors: Vec<Vec<Lanes>>,
        sound: u8,
        charge: Charge,
    ) -> Self {
        let mut all: Vec<_> =
            chains.iter_mut().flatten().flatten().map(|(_, w)| w).chain(&mut factors).collect();
        let longest = all.iter().map(|w| w.len()).max().unwrap_or(0);
        points.reserve(longest);
        all.iter_mut().for_each(|w| points.twist(w));
        Self { points, chains, factors, longest, sound, _charge: charge }
    }

    pub fn get(&self, term: Pivot) -> &Vector {
        &self.chains[term.column][term.order]
    }

    pub fn entry(&self, term: Pivot, state: usize) -> &[Lanes] {
        let vector = self.get(term);
        vector.binary_search_by_key(&state, |&(own, _)| own).map_or(&[], |place| &vector[place].1)
    }
}

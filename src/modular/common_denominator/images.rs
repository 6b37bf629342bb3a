//! The relations modulo primes, eight sites at a time.
//!
//! The first batch adds points until every relation has settled. The degrees and methods that it
//! finds let each later batch take just the points it needs.

use std::cell::LazyCell;

use super::batch::{Batch, finished};
use super::excess_powers::{ExcessPowers, is_worth_factoring, known_factors};
use super::fraction::{Denominator, Fraction, Method};
use super::solve::Solver;
use crate::control::{self, Charge, Phase};
use crate::lift::{self, Group, Image, Oracle, Site};
use crate::modular::problem::exact::chain::ExactChain;
use crate::modular::problem::system::System;
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::Vectors;
use crate::modular::program::Program;
use crate::zp::{LANES, Lanes, Primes, TILE};

/// Word operations in a batch from which it pays to give each thread its own.
const THREADED_BATCH: usize = 1_500_000;
/// Word operations in a batch from which it pays to look for a determinant's excess, and for larger primes.
const LONG_BATCH: usize = 1_000_000;

/// How one relation is recovered.
struct Recipe {
    method: Method,
    points: usize,
}

pub(crate) struct Images<'a> {
    pub system: &'a System<'a>,
    pub table: &'a Table<'a>,
    pub program: &'a Program,
    exact: Option<&'a ExactChain>,
    recipes: Vec<Recipe>,
    groups: Vec<Group>,
    /// The most coefficients of an entry of a vector.
    longest: usize,
    seed: u64,
}

/// Adds the coefficients in each lane to its image.
fn append(images: &mut [Image], polynomials: &[Vec<Lanes>], lengths: &[usize]) {
    let (mut start, total) = (images[0].len(), lengths.iter().sum::<usize>());
    images.iter_mut().for_each(|image| image.resize(start + total, 0));
    for (polynomial, &length) in polynomials.iter().zip(lengths) {
        control::tick(LANES * length);
        for (lane, image) in images.iter_mut().enumerate().take(LANES) {
            image[start..].iter_mut().zip(polynomial).for_each(|(slot, c)| *slot = c.0[lane]);
        }
        start += length;
    }
}

fn surviving(images: Vec<Image>, alive: u8) -> Vec<Option<Image>> {
    images.into_iter().enumerate().map(|(lane, image)| (alive >> lane & 1 == 1).then_some(image)).collect()
}

impl<'a> Images<'a> {
    /// Learns from the first batch, and gives its images too.
    pub fn new(
        system: &'a System,
        table: &'a Table,
        program: &'a Program,
        vectors: Vectors,
        alive: u8,
        exact: Option<&'a ExactChain>,
        random: &mut fastrand::Rng,
    ) -> Option<(Self, Vec<Option<Image>>)> {
        let (m, coset) = (&vectors.points.moduli, vectors.points.coset());
        let vectors = exact.map(|exact| exact.images(m, coset)).unwrap_or_else(|| finished(program, vectors));
        let mut batch = Batch::new(system, program, vectors, random);
        let mut oracle = Self {
            system,
            table,
            program,
            exact,
            recipes: Vec::new(),
            groups: Vec::new(),
            longest: batch.vectors.longest,
            seed: random.u64(..),
        };
        let block = Solver::new(system, program, &batch.vectors).block;
        let (mut count, mut previous, mut images) = (block, Vec::new(), vec![Vec::new(); LANES]);
        batch.reserve(count);
        let mut values = Solver::new(system, program, &batch.vectors).at_points(0..count);
        values.alive &= alive;
        let (mut charge, cramer) = (Charge::default(), batch.determinant_length(system, program));
        let factors = LazyCell::new(|| known_factors(system));
        while oracle.recipes.len() < program.solutions.len() {
            control::report(Phase::Images, 0, None);
            let mut fraction = batch.fraction(&values, oracle.recipes.len(), count);
            if fraction.alive == 0 {
                return None;
            }
            let excess = |found: &Denominator| {
                let is_long = found.points * program.cost() >= LONG_BATCH;
                let factors = (is_long && is_worth_factoring(system, found.points)).then(|| &*factors)?;
                let (solver, m) =
                    (Solver::new(system, program, &batch.vectors), &batch.vectors.points.moduli);
                ExcessPowers::learn(factors, m, || {
                    batch.sample(&solver, oracle.recipes.len(), &found.polynomial, random)
                })
            };
            if let Some((recipe, denominator)) = oracle.choose(&mut fraction, &previous, excess) {
                let polynomials = fraction.polynomials(&denominator, recipe.points);
                let has_natural_scale = match recipe.method {
                    Method::Previous => oracle.groups.last().is_some_and(|group| group.has_natural_scale),
                    Method::Determinant | Method::ReducedDeterminant | Method::WithoutExcess(_) => true,
                    Method::Pade | Method::Simultaneous { .. } => false,
                };
                let group = Group { lengths: polynomials.iter().map(Vec::len).collect(), has_natural_scale };
                charge.grow(size_of::<Lanes>() * 2 * group.lengths.iter().sum::<usize>());
                append(&mut images, &polynomials, &group.lengths);
                (values.alive, previous) = (fraction.alive, denominator);
                oracle.groups.push(group);
                oracle.recipes.push(recipe);
                continue;
            }
            // Generic input reaches Cramer's bound, so the steps make for that first.
            let step = if count < 32 { count } else { count / 2 };
            let step =
                cramer.checked_sub(count).filter(|&left| left > 0 && left <= 3 * count).unwrap_or(step);
            let parts = if step * program.cost() >= THREADED_BATCH { control::threads() } else { 1 };
            let share = step.div_ceil(parts).next_multiple_of(block);
            batch.reserve(count + parts * share);
            let solver = Solver::new(system, program, &batch.vectors);
            let more = |part: usize| solver.at_points(count + part * share..count + (part + 1) * share);
            control::parallel_map(0..parts, usize::MAX, more)
                .into_iter()
                .for_each(|more| values.append(more));
            count += parts * share;
        }
        if oracle.batch_cost() >= THREADED_BATCH {
            control::expect_large_buffers();
        }
        (values.alive != 0).then(|| (oracle, surviving(images, values.alive)))
    }

    /// The cheapest method that gives the least denominator, or nearly so.
    fn choose(
        &self,
        fraction: &mut Fraction,
        previous: &[Lanes],
        excess: impl FnOnce(&Denominator) -> Option<ExcessPowers>,
    ) -> Option<(Recipe, Vec<Lanes>)> {
        let accept =
            |method, found: Denominator| Some((Recipe { method, points: found.points }, found.polynomial));
        // A previous denominator that leaves much to find is the wrong one.
        if let Some(found) = Some(previous)
            .filter(|previous| previous.len() > 8)
            .and_then(|_| fraction.pade(previous, previous.len() / 4 + 8))
        {
            // Excess factors cost a gcd for each coefficient, but denominators without a pattern need those anyway.
            let lenient = self.groups.last().is_some_and(|group| !group.has_natural_scale);
            if fraction.common_factor_degree(&found.polynomial)?
                <= if lenient { found.polynomial.len() / 8 } else { 0 }
            {
                return accept(Method::Previous, found);
            }
        }
        let method = match fraction.denominator(&Method::Determinant, previous) {
            Some(found) if fraction.common_factor_degree(&found.polynomial)? == 0 => {
                return accept(Method::Determinant, found);
            }
            Some(_) => Method::ReducedDeterminant,
            None => Method::Pade,
        };
        let found = fraction.denominator(&method, previous)?;
        if let Some(method) = excess(&found).map(Method::WithoutExcess)
            && let Some(found) = fraction.denominator(&method, previous)
        {
            return accept(method, found);
        }
        let fewer = matches!(method, Method::Pade).then(|| fraction.with_fewer_points(&found)).flatten();
        let (method, points) = fewer.unwrap_or((method, found.points));
        Some((Recipe { method, points }, found.polynomial))
    }

    fn point_count(&self) -> usize {
        self.recipes.iter().map(|recipe| recipe.points).max().unwrap_or(1)
    }

    fn batch_cost(&self) -> usize {
        (self.point_count() + 2 * TILE) * (self.program.cost() + 200)
            + 16 * self.longest * self.program.sources.len()
    }

    fn batch(&self, sites: &[Site], random: &mut fastrand::Rng) -> Option<Vec<Option<Image>>> {
        let vectors = match self.exact {
            Some(exact) => {
                let (m, _) = lift::in_lanes(sites);
                exact.images(&m, m.random(random))
            }
            None => finished(self.program, Vectors::at_sites(self.system, self.table, sites, random)),
        };
        let mut batch = Batch::new(self.system, self.program, vectors, random);
        let count = self.point_count();
        batch.reserve(count.next_multiple_of(Solver::new(self.system, self.program, &batch.vectors).block));
        let mut values = Solver::new(self.system, self.program, &batch.vectors).at_points(0..count);
        let size: usize = self.groups.iter().flat_map(|group| &group.lengths).sum();
        let _charge = Charge::of::<Lanes>(2 * size);
        let (mut previous, mut images): (_, Vec<Image>) =
            (Vec::new(), sites.iter().map(|_| Vec::with_capacity(size)).collect());
        for (index, (recipe, group)) in self.recipes.iter().zip(&self.groups).enumerate() {
            let mut fraction = batch.fraction(&values, index, recipe.points);
            previous = fraction
                .denominator(&recipe.method, &previous)
                .filter(|found| found.polynomial.len() == group.lengths[0])?
                .polynomial;
            let polynomials =
                fraction.polynomials(&previous, group.lengths[1..].iter().copied().fold(1, usize::max));
            if polynomials.iter().zip(&group.lengths).any(|(polynomial, &length)| polynomial.len() > length)
                || !fraction.confirms(&polynomials, &batch.weights)
            {
                return None;
            }
            append(&mut images, &polynomials, &group.lengths);
            values.alive = fraction.alive;
        }
        Some(surviving(images, values.alive))
    }

    /// The later primes, as large as the transforms allow, if that pays.
    pub fn larger_primes<'p>(&self, primes: &Primes<'p>) -> Option<Primes<'p>> {
        let is_rational = self.system.ring().field().generator_count() == 1;
        (is_rational && self.batch_cost() >= LONG_BATCH)
            .then(|| primes.larger(self.point_count().max(self.longest)))
    }
}

impl Oracle for Images<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        lift::in_batches(sites, self.seed, self.batch_cost(), |sites, random| self.batch(sites, random))
    }

    fn width(&self) -> usize {
        LANES * if self.batch_cost() >= THREADED_BATCH { control::threads() } else { 1 }
    }

    fn reports_progress(&self) -> bool {
        true
    }
}

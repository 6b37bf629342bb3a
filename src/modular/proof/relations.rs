//! Proves relations, from the exact input and the exact candidate alone.
//!
//! A polynomial that vanishes on a grid with more values in each variable than its degree is zero
//! modulo that prime. If that holds for primes whose product exceeds its norm, it is zero.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::bounds::{Bound, bounds, exact_bound};
use super::chance;
use super::identity;
use super::shape::Staircase;
use crate::control::{self, Charge, Phase};
use crate::modular::problem::exact::chain::ExactChain;
use crate::modular::problem::relation::{Relation, as_relations, operators};
use crate::modular::problem::system::{DELTA, KAPPA, System};
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::Vectors;
use crate::ore::{Echelon, Matrix, Operator, TermOrder};
use crate::zp::{LANES, Lanes, Moduli, Prime, Primes};
use crate::{Error, ErrorKind};

/// A grid with this many times more points than the relations have monomials loses to exact products.
const SPARSE_RATIO: usize = 64;
/// Rounds of primes that may be lost to chance.
const SPARE_ROUNDS: usize = 64;
/// Word operations in a batch from which it pays to look for larger primes.
const LONG_BATCH: usize = 1_000_000;

/// Whether these are the reduced basis of the relations. The exact vectors, if given, must reach all corners.
pub(crate) fn are_basis(
    system: &System,
    staircase: &Staircase,
    relations: &[Relation],
    exact: Option<&ExactChain>,
) -> bool {
    staircase.is_shape_of(system.ring().field(), relations, |x| x) && holds(system, relations, exact)
}

/// Whether every relation holds. The exact vectors, if given, must reach all their terms.
pub(crate) fn holds(system: &System, relations: &[Relation], exact: Option<&ExactChain>) -> bool {
    control::report(Phase::Proof, 0, None);
    let bounds = match exact {
        Some(exact) => relations.iter().map(|relation| exact_bound(system, exact, relation)).collect(),
        None => bounds(system, relations),
    };
    let field = system.ring().field();
    let sides: Vec<usize> = (1..field.free_count())
        .map(|v| bounds.iter().map(|bound| bound.degrees[v] + 1).max().unwrap_or(1))
        .collect();
    let grid = sides.iter().fold(1usize, |size, &side| size.saturating_mul(side));
    let tables = [Table::new(&system.polynomials), Table::new(relations.iter().flatten().map(|(_, x)| x))];
    if !control::wants_proof()
        && exact.is_none()
        && let Some(verdict) = hold_at_random_points(system, relations, &bounds, &tables)
    {
        return verdict;
    }
    if sides.len() > 1 && grid / SPARSE_RATIO > tables[0].monomial_count() + tables[1].monomial_count() {
        return holds_exactly(system, relations);
    }
    let proof = Proof { system, relations, exact, bounds: &bounds, tables, sides, grid };
    let needed = bounds.iter().map(|bound| bound.bits + 1).max().unwrap_or(0) as f64;
    let mut primes = Primes::new(field.domain(0).splitting);
    if field.generator_count() == 1 && proof.batch_cost() >= LONG_BATCH {
        primes = primes.larger(bounds.iter().map(|bound| bound.degrees[0]).max().unwrap_or(0));
    }
    // Of the primes that divide a constant of the ring, each round uses up at least one.
    let constants: usize = system.polynomials[KAPPA..=DELTA].iter().map(|p| p.bits()).sum();
    for _ in 0..SPARE_ROUNDS + constants / 28 {
        let (mut batches, mut planned) = (Vec::new(), 0.0);
        while planned < needed {
            let batch: [(Prime, Vec<u32>); LANES] = std::array::from_fn(|_| primes.draw());
            let bits: f64 = batch.iter().map(|(p, _)| p.log_below()).sum();
            batches.push((batch, planned));
            planned += bits;
        }
        let (total, done) = (batches.len(), AtomicUsize::new(0));
        let outcomes =
            control::parallel_map(&batches, total.saturating_mul(proof.batch_cost()), |(batch, before)| {
                let outcome = proof.batch(batch, *before);
                control::report(Phase::Proof, done.fetch_add(1, Ordering::Relaxed) + 1, Some(total));
                outcome
            });
        // A lane is lost only where a constant of the ring vanishes. Then other primes are taken.
        match outcomes.into_iter().try_fold(u8::MAX, |sound, lanes| Some(sound & lanes?)) {
            None => return false,
            Some(u8::MAX) => return true,
            Some(_) => {}
        }
    }
    let message = "the ring's constants vanish at every point of the proof: please report this input";
    control::stop(Error::new(ErrorKind::Internal, message))
}

/// The test that stands in for the proof; `None` where its chance of error has no small bound.
fn hold_at_random_points(
    system: &System,
    relations: &[Relation],
    bounds: &[Bound],
    tables: &[Table; 2],
) -> Option<bool> {
    let field = system.ring().field();
    let most = |size: fn(&Bound) -> usize| bounds.iter().map(size).max().unwrap_or(0);
    let length = 4 * (most(|bound| bound.degrees[0]) + 1);
    let (batches, mut random) =
        chance::batches(most(|bound| bound.degrees.iter().sum()), most(|bound| bound.bits), length)
            .filter(|_| field.algebraic().is_none())?;
    for m in &batches {
        let point: Vec<Lanes> = (0..field.generator_count()).map(|_| m.random(&mut random)).collect();
        let reduced = tables.each_ref().map(|table| table.reduce(m));
        let [(own, _), (coefficients, _charge)] =
            [0, 1].map(|i| tables[i].specialise(m, &reduced[i], &point[1..]));
        let terms = relations.iter().flatten().map(|&(term, _)| term).collect();
        let (vectors, own_point) = Vectors::for_one_value(system, m, own.into_owned(), terms, point[0]);
        if vectors.sound() != u8::MAX {
            return None;
        }
        if !identity::vanish_at(system, vectors, relations, &coefficients, [point[0], own_point]) {
            return Some(false);
        }
    }
    Some(true)
}

/// Whether each row times the generators lies in the row module of a presentation in Popov form.
pub(crate) fn annihilates(rows: &Matrix, generators: &Matrix, presentation: &Matrix) -> bool {
    let depths: Vec<usize> = rows.column_orders().iter().map(|order| order + 1).collect();
    holds(&System::new(generators, presentation, &depths), &as_relations(rows), None)
}

/// The same by exact arithmetic, for sparse relations in many parameters.
fn holds_exactly(system: &System, relations: &[Relation]) -> bool {
    let (ring, chains) = (system.ring(), system.chains.len());
    let row = |relation: &Relation| {
        let terms = relation.iter().map(|(term, x)| (*term, ring.field().element(x.clone())));
        operators(ring, chains, terms)
    };
    let rows = Matrix::from_row_list(ring, chains, relations.iter().map(row).collect());
    let products = rows.checked_mul(system.generators).expect("one entry for each generator");
    let order = TermOrder::popov(system.presentation.column_count());
    Echelon::remainders(system.presentation, order, products).iter().flatten().all(Operator::is_zero)
}

struct Proof<'a> {
    system: &'a System<'a>,
    relations: &'a [Relation],
    exact: Option<&'a ExactChain>,
    bounds: &'a [Bound],
    /// The system's polynomials, and the relations'.
    tables: [Table<'a>; 2],
    sides: Vec<usize>,
    grid: usize,
}

impl Proof<'_> {
    fn point_cost(&self) -> usize {
        let states = self.system.state_count().min(64);
        self.relations
            .iter()
            .zip(self.bounds)
            .map(|(relation, bound)| (relation.len() * (states + 32) + 500) * (bound.degrees[0] + 16))
            .sum()
    }

    fn batch_cost(&self) -> usize {
        self.grid.saturating_mul(self.point_cost())
    }

    /// The lanes in which all identities with more bits than `proved` vanish; `None` if one does not.
    fn batch(&self, primes: &[(Prime, Vec<u32>); LANES], proved: f64) -> Option<u8> {
        let m = Moduli::new(std::array::from_fn(|lane| primes[lane].0));
        let reduced = [0, 1].map(|i| self.tables[i].reduce(&m));
        // Any distinct values serve. From an origin of its own in each variable, they are unlikely to be roots of κ.
        let mut random = fastrand::Rng::with_seed(primes[0].0.0.into());
        let origins: Vec<Lanes> = self.sides.iter().map(|_| m.random(&mut random)).collect();
        let conjugates = primes[0].1.len();
        let at_point = |index: usize| {
            let mut rest = index / conjugates;
            let digit = |(v, &side): (usize, &usize)| {
                let digit = rest % side;
                rest /= side;
                m.add(origins[v], m.small(digit))
            };
            let mut values: Vec<Lanes> = self.sides.iter().enumerate().map(digit).collect();
            values.extend(
                (conjugates > 1).then(|| m.encode(Lanes::from_fn(|lane| primes[lane].1[index % conjugates]))),
            );
            let (own, _) = self.tables[0].specialise(&m, &reduced[0], &values);
            let (coefficients, _charge) = self.tables[1].specialise(&m, &reduced[1], &values);
            self.vanishes(&m, own.into_owned(), &coefficients, proved)
        };
        let count = self.grid.saturating_mul(conjugates);
        let _charge = Charge::of::<(usize, Option<u8>)>(count);
        control::parallel_map(0..count, self.batch_cost(), at_point)
            .into_iter()
            .try_fold(u8::MAX, |sound, lanes| Some(sound & lanes?))
    }

    fn vanishes(
        &self,
        m: &Moduli,
        own: Vec<Vec<Lanes>>,
        mut coefficients: &[Vec<Lanes>],
        proved: f64,
    ) -> Option<u8> {
        let mut open = Vec::new();
        for (relation, bound) in self.relations.iter().zip(self.bounds) {
            let own;
            (own, coefficients) = coefficients.split_at(relation.len());
            open.extend(((bound.bits + 1) as f64 > proved).then_some((relation, own)));
        }
        let terms = || open.iter().flat_map(|(relation, _)| relation.iter().map(|&(term, _)| term));
        let vectors = self.exact.map(|exact| exact.images(m, m.one)).unwrap_or_else(|| {
            let mut vectors = Vectors::new(self.system, m, own, m.one);
            terms().for_each(|term| vectors.prepare(term));
            vectors.finish()
        });
        let sound = vectors.sound;
        (identity::nonzero_lanes(self.system, vectors, &open) & sound == 0).then_some(sound)
    }
}

//! From structure to candidate to proof, again with other primes and points until the proof succeeds.

use super::guess::batch::vectors_at;
use super::guess::forecast::{Alarm, Announcing, announce};
use super::guess::grid::luck::{Failure, Luck};
use super::guess::images::Engine;
use super::guess::program::{Program, Solution};
use super::on_grid;
use super::problem::exact::chain::ExactChain;
use super::problem::factored::{action::Action, rows};
use super::problem::relation::{Relation, monic_rows};
use super::problem::system::System;
use super::problem::table::Table;
use super::problem::vectors::Vectors;
use super::proof::factored::ProvedVectors;
use super::proof::independence::Structure;
use super::proof::relations::holds;
use crate::control;
use crate::lift::{self, Domain, Site};
use crate::ore::{Matrix, Ring, TermOrder};
use crate::zp::{LANES, Primes};
use crate::{Error, ErrorKind};

/// Fixed, so that a run can be repeated. It affects the time only.
pub(super) const SEED: u64 = 0x6f72_6566_6f72_6d00;
/// Failures allowed beyond those that the input's own size can explain.
const SPARE_ATTEMPTS: usize = 64;

/// The supply of primes and chance for one question.
pub(super) struct Search<'a> {
    domain: Domain<'a>,
    primes: Primes<'a>,
    random: fastrand::Rng,
    failures: usize,
    alarm: Alarm,
}

/// A structure, with the batch in which it was found.
pub(super) struct Attempt<'a> {
    system: &'a System<'a>,
    table: Table<'a>,
    sites: Vec<Site>,
    vectors: Vectors<'a>,
    pub structure: Structure,
}

impl<'a> Search<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        let domain = ring.field().domain(0);
        Self {
            primes: Primes::new(domain.splitting),
            domain,
            random: fastrand::Rng::with_seed(SEED),
            failures: 0,
            alarm: Alarm::new(),
        }
    }

    /// The search after this many attempts.
    pub fn skipping(mut self, attempts: usize) -> Self {
        (0..attempts * LANES).for_each(|_| drop(self.primes.draw()));
        self.random.seed(SEED + attempts as u64);
        self
    }

    pub fn explore<'b>(&mut self, system: &'b System, order: &TermOrder) -> Attempt<'b> {
        loop {
            let mut site = |_| {
                let (prime, roots) = self.primes.draw();
                self.domain.random_site(prime, roots[0], &mut self.random)
            };
            let (table, sites): (_, Vec<Site>) =
                (Table::new(&system.polynomials), (0..LANES).map(&mut site).collect());
            let mut vectors = vectors_at(system, &table, &sites, &mut self.random);
            if vectors.sound() != 0 {
                let point = vectors.points.moduli.random(&mut self.random);
                let structure = Structure::new(system, order, &mut vectors, point);
                return Attempt { system, table, sites, vectors, structure };
            }
            self.fail(system);
        }
    }

    /// The relations of the targets in the first `chains` chains, cut to those chains, each led by its target.
    pub fn candidates(
        &mut self,
        attempt: Attempt,
        chains: usize,
        exact: Option<&ExactChain>,
    ) -> Option<Vec<Relation>> {
        let Attempt { system, table, sites, vectors, structure } = attempt;
        let program = Program::new(system, &structure, &vectors.points.moduli, chains)?;
        if program.solutions.is_empty() {
            return Some(Vec::new());
        }
        let (engine, images) =
            Engine::new(system, &table, &program, vectors, structure.alive, exact, &mut self.random)?;
        drop(structure);
        // The larger primes would be the same at each attempt, so only the first takes them.
        let mut larger = engine.larger_primes(&self.primes).filter(|_| self.failures == 0);
        let engine = Announcing { engine, alarm: &self.alarm };
        let known = sites.iter().zip(images).filter_map(|(site, image)| Some((site.prime, image?)));
        let known = known.filter(|_| self.domain.is_rational()).collect();
        #[cfg(test)]
        let (engine, known) = super::tests::corrupt(engine, known);
        let primes = larger.as_mut().unwrap_or(&mut self.primes);
        let lifted = lift::lift(&self.domain, &engine, primes, &mut self.random, known)?;
        let relation = |(solution, polynomials): (&Solution, Vec<_>)| {
            std::iter::once(solution.target)
                .chain(solution.terms.iter().map(|&(term, _)| term))
                .zip(polynomials)
                .collect()
        };
        let mut relations: Vec<Relation> = program.solutions.iter().zip(lifted).map(relation).collect();
        relations.sort_by_key(|relation| relation[0].0.column);
        // A zero in the lead would make the identity true and useless.
        let field = system.ring().field();
        let leads = |relation: &Relation| {
            field.algebraic().is_none() || !field.element(relation[0].1.clone()).is_zero()
        };
        relations.iter().all(|relation| !relation[0].1.is_zero() && leads(relation)).then_some(relations)
    }

    /// Counts a failure. Only primes that divide a minor of the input are unlucky, so there is an end.
    pub fn fail(&mut self, system: &System) {
        #[cfg(test)]
        super::tests::FAILURES.set(super::tests::FAILURES.get() + 1);
        self.failures += 1;
        let bits = system.polynomials.iter().map(|p| p.bits()).max().unwrap_or(0);
        if self.failures
            > SPARE_ATTEMPTS + bits * system.chains.iter().map(|chain| chain.depth).sum::<usize>() / 200
        {
            control::stop(Error::new(
                ErrorKind::Internal,
                "no candidate could be proved: please report this input",
            ));
        }
    }

    /// The proved relations of all targets, as monic rows.
    pub fn basis(&mut self, system: &System, order: &TermOrder) -> Matrix {
        let (ring, chains) = (system.ring(), system.chains.len());
        let mut attempt = self.explore(system, order);
        if let Some(action) =
            on_grid::is_promising(system, &attempt.structure).then(|| Action::new(system)).flatten()
        {
            let mut vectors = ProvedVectors::new(&action);
            loop {
                let luck = || Luck::new(self.failures, self.random.u64(..));
                let structure = (&attempt.structure, &attempt.vectors.points.moduli);
                let poll = |density: f64| {
                    if self.alarm.rings() {
                        Search::new(ring).forecast(system, order, density);
                    }
                };
                match on_grid::proved_relations(system, structure, &mut vectors, luck, &poll) {
                    Ok(relations) => {
                        drop(vectors);
                        return rows::monic_rows(ring, chains, &action.factors, relations);
                    }
                    Err(Failure::TooSparse) => break,
                    Err(Failure::BadLuck) => self.fail(system),
                }
                attempt = self.explore(system, order);
            }
        }
        loop {
            if let Some(relations) = self.proved(attempt) {
                return monic_rows(ring, chains, relations);
            }
            self.fail(system);
            attempt = self.explore(system, order);
        }
    }

    /// Estimates the answer from one batch of images; `None` after bad luck.
    fn forecast(&mut self, system: &System, order: &TermOrder, density: f64) -> Option<()> {
        let Attempt { table, vectors, structure, .. } = self.explore(system, order);
        let program = Program::new(system, &structure, &vectors.points.moduli, system.chains.len())?;
        let (engine, _) =
            Engine::new(system, &table, &program, vectors, structure.alive, None, &mut self.random)?;
        announce(&engine, Some(density));
        Some(())
    }

    pub fn proved(&mut self, attempt: Attempt) -> Option<Vec<Relation>> {
        let is_proving = control::wants_proof() && !attempt.structure.targets.is_empty();
        let (system, exact) =
            (attempt.system, is_proving.then(|| ExactChain::new(&attempt.vectors)).flatten());
        let candidates = self.candidates(attempt, system.chains.len(), exact.as_ref());
        candidates.filter(|relations| holds(system, relations, exact.as_ref()))
    }
}

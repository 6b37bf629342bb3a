//! What all ways share: the primes and points of one question, and the structure that each attempt starts from.

use super::problem::relation::Relation;
use super::problem::system::System;
use super::problem::table::Table;
use super::problem::vectors::Vectors;
use super::program::{Program, Solution};
use super::proof::independence::Structure;
use crate::control;
use crate::lift::{self, Domain, Image, Oracle, Site};
use crate::ore::{Ring, TermOrder};
use crate::zp::{LANES, Moduli, Primes};
use crate::{Error, ErrorKind};

/// Fixed, so that a run can be repeated. It affects the time only.
pub(super) const SEED: u64 = 0x6f72_6566_6f72_6d00;
/// Failures allowed beyond those that the input's own size can explain.
const SPARE_ATTEMPTS: usize = 64;

/// Why a way has no answer.
pub(super) enum Failure {
    /// Other primes and points may do.
    BadLuck,
    /// What it has learnt shows that another way costs less.
    TooCostly,
}

/// The supply of primes and chance for one question.
pub(super) struct Search<'a> {
    domain: Domain<'a>,
    pub primes: Primes<'a>,
    pub random: fastrand::Rng,
    pub failures: usize,
}

/// A structure, with the batch in which it was found.
pub(super) struct Attempt<'a> {
    pub system: &'a System<'a>,
    pub table: Table<'a>,
    pub sites: Vec<Site>,
    pub vectors: Vectors<'a>,
    pub structure: Structure,
}

impl Attempt<'_> {
    pub fn moduli(&self) -> &Moduli {
        &self.vectors.points.moduli
    }

    /// The program for the targets in the first `chains` chains; `None` after bad luck.
    pub fn program(&self, chains: usize) -> Option<Program> {
        Program::new(self.system, &self.structure, self.moduli(), chains)
    }
}

impl<'a> Search<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        let domain = ring.field().domain(0);
        Self {
            primes: Primes::new(domain.splitting),
            domain,
            random: fastrand::Rng::with_seed(SEED),
            failures: 0,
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
            let sites: Vec<Site> = (0..LANES).map(&mut site).collect();
            let table = Table::new(&system.polynomials);
            let mut vectors = Vectors::at_sites(system, &table, &sites, &mut self.random);
            if vectors.sound() != 0 {
                let point = vectors.points.moduli.random(&mut self.random);
                let structure = Structure::new(system, order, &mut vectors, point);
                return Attempt { system, table, sites, vectors, structure };
            }
            self.fail(system);
        }
    }

    /// Candidates for a program's relations, sorted by chain, from an oracle that has given these first images.
    /// The later ones are modulo `primes`, if given.
    pub fn lift(
        &mut self,
        program: &Program,
        oracle: impl Oracle,
        (sites, images): (&[Site], Vec<Option<Image>>),
        mut primes: Option<Primes<'a>>,
    ) -> Option<Vec<Relation>> {
        let known = sites.iter().zip(images).filter_map(|(site, image)| Some((site.prime, image?)));
        let known = if self.domain.is_rational() { known.collect() } else { Vec::new() };
        #[cfg(test)]
        let (oracle, known) = super::tests::corrupt(oracle, known);
        let primes = primes.as_mut().unwrap_or(&mut self.primes);
        let lifted = lift::lift(&self.domain, &oracle, primes, &mut self.random, known)?;
        let relation = |(solution, polynomials): (&Solution, Vec<_>)| {
            let terms = solution.terms.iter().map(|&(term, _)| term);
            std::iter::once(solution.target).chain(terms).zip(polynomials).collect()
        };
        let mut relations: Vec<Relation> = program.solutions.iter().zip(lifted).map(relation).collect();
        relations.sort_by_key(|relation| relation[0].0.column);
        Some(relations)
    }

    /// Counts a failure. Only primes that divide a minor of the input are unlucky, so there is an end.
    pub fn fail(&mut self, system: &System) {
        #[cfg(test)]
        super::tests::FAILURES.set(super::tests::FAILURES.get() + 1);
        self.failures += 1;
        let bits = system.polynomials.iter().map(|p| p.bits()).max().unwrap_or(0);
        let vectors: usize = system.chains.iter().map(|chain| chain.depth).sum();
        // A minor has a product of up to so many entries from each vector, and an attempt over 200 bits of primes.
        let deepest = system.chains.iter().map(|chain| chain.depth).max().unwrap_or(0);
        if self.failures > SPARE_ATTEMPTS + bits.saturating_mul(vectors * deepest) / 200 {
            control::stop(Error::new(
                ErrorKind::Internal,
                "no candidate could be proved: please report this input",
            ));
        }
    }
}

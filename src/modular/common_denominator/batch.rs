//! The vectors at eight sites, and what all relations among them share.

use super::fraction::Fraction;
use super::solve::{Solver, Values};
use crate::modular::problem::system::System;
use crate::modular::problem::vectors::{Twisted, Vectors};
use crate::modular::program::Program;
use crate::zp::{Lanes, TILE};

/// The vectors that the program reads.
pub(super) fn finished(program: &Program, mut vectors: Vectors) -> Twisted {
    program.terms().for_each(|term| vectors.prepare(term));
    vectors.finish()
}

/// What the relations of one batch share.
pub(super) struct Batch {
    pub vectors: Twisted,
    test: Values,
    /// The test point, with the coset applied, and its powers.
    test_point: Lanes,
    powers: Vec<Lanes>,
    pub weights: Vec<Lanes>,
}

impl Batch {
    pub fn new(system: &System, program: &Program, vectors: Twisted, random: &mut fastrand::Rng) -> Self {
        let m = vectors.points.moduli.clone();
        let point = m.random(random);
        let mut test = Solver::new(system, program, &vectors).at_point(point);
        test.alive &= vectors.sound;
        let terms = program.solutions.iter().map(|solution| solution.terms.len()).max().unwrap_or(0);
        let (test_point, weights) = (m.mul(point, vectors.points.coset()), m.powers(m.random(random), terms));
        Self { vectors, test, test_point, powers: Vec::new(), weights }
    }

    /// A bound on the coefficients of the determinant that [`Method::Determinant`] takes.
    pub fn determinant_length(&self, system: &System, program: &Program) -> usize {
        let degree =
            |count: usize| self.vectors.factors[..count].iter().map(|factor| factor.len() - 1).sum::<usize>();
        let excess = |term| {
            self.vectors
                .get(term)
                .iter()
                .map(|(_, w)| w.len() - 1)
                .max()
                .unwrap_or(0)
                .saturating_sub(degree(system.factor_count(term)))
        };
        let deepest =
            program.solutions.iter().map(|solution| system.factor_count(solution.target)).max().unwrap_or(0);
        program.basis.iter().copied().map(excess).sum::<usize>() + degree(deepest) + 1
    }

    pub fn reserve(&mut self, count: usize) {
        self.vectors.points.reserve(count.next_multiple_of(TILE));
        self.powers = self.vectors.points.moduli.powers(self.test_point, 2 * count + 2);
    }

    /// A random t, and there the determinant of a relation over its denominator.
    pub fn sample(
        &self,
        solver: &Solver,
        index: usize,
        denominator: &[Lanes],
        random: &mut fastrand::Rng,
    ) -> [Lanes; 2] {
        let (m, point) = (&self.vectors.points.moduli, self.vectors.points.moduli.random(random));
        let (values, t) = (solver.at_point(point), m.mul(point, self.vectors.points.coset()));
        let divisor = m.dot(denominator, &m.powers(t, denominator.len()));
        [t, m.mul(values.relations[index].determinant[0], m.inverse(divisor))]
    }

    pub fn fraction<'b>(&'b self, values: &'b Values, index: usize, count: usize) -> Fraction<'b> {
        let both = [&values.relations[index], &self.test.relations[index]];
        Fraction::new(
            &self.vectors.points,
            both,
            &self.powers,
            &self.weights,
            count,
            values.alive & self.test.alive,
        )
    }
}

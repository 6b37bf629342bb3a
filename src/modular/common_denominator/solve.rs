//! Runs the program at the points of one batch.

use std::ops::Range;

use crate::control::{self, Charge};
use crate::lift::{self, Site};
use crate::modular::problem::system::System;
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::{Twisted, Vectors};
use crate::modular::program::{Program, Source};
use crate::zp::{Lanes, Moduli, SHORT, TILE, Tile, Tiles};

/// The values of the long entries on one block of points should fit the second-level cache or so.
const BLOCK_BYTES: usize = 1 << 20;
/// A block is at least this fraction of the longest entry, or reducing the entries would dominate.
const MOST_FOLDS: usize = 8;

/// One relation at consecutive points: its coefficients over that of the target are `terms·factor`.
#[derive(Clone, Default)]
pub(crate) struct RelationValues {
    pub terms: Vec<Vec<Lanes>>,
    pub factor: Vec<Lanes>,
    /// A minor that often is a polynomial and clears the denominators.
    pub determinant: Vec<Lanes>,
}

pub(crate) struct Values {
    pub relations: Vec<RelationValues>,
    /// The lanes in which no pivot and no denominator vanished.
    pub alive: u8,
    charge: Charge,
}

impl Values {
    pub fn append(&mut self, later: Self) {
        self.alive &= later.alive;
        self.charge.grow(later.charge.bytes());
        for (own, later) in self.relations.iter_mut().zip(later.relations) {
            own.terms.iter_mut().zip(later.terms).for_each(|(own, later)| own.extend(later));
            own.factor.extend(later.factor);
            own.determinant.extend(later.determinant);
        }
    }
}

pub(crate) struct Solver<'a> {
    system: &'a System<'a>,
    program: &'a Program,
    vectors: &'a Twisted,
    m: &'a Moduli,
    /// The slots that start from a polynomial, split by its length.
    short: Vec<(usize, &'a [Lanes])>,
    long: Vec<(usize, &'a [Lanes])>,
    constants: Vec<(usize, Lanes)>,
    /// Ranges of points start at multiples of this.
    pub block: usize,
}

impl<'a> Solver<'a> {
    pub fn new(system: &'a System, program: &'a Program, vectors: &'a Twisted) -> Self {
        let m = &vectors.points.moduli;
        let (mut short, mut long, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        for (slot, source) in program.sources.iter().enumerate() {
            match *source {
                Source::Zero => constants.push((slot, Lanes::ZERO)),
                Source::One => constants.push((slot, m.one)),
                Source::Entry(term, state) => match vectors.entry(term, state) {
                    &[constant] => constants.push((slot, constant)),
                    entry if entry.len() <= SHORT => short.push((slot, entry)),
                    entry => long.push((slot, entry)),
                },
            }
        }
        let longest = long.iter().map(|(_, entry)| entry.len()).max().unwrap_or(0);
        let fitting = (BLOCK_BYTES / size_of::<Lanes>() / long.len().max(1)).min(longest / 2);
        let block = fitting.max(longest / MOST_FOLDS).max(TILE).next_power_of_two();
        Self { system, program, vectors, m, short, long, constants, block }
    }

    fn empty(&self, count: usize) -> Values {
        let solutions = &self.program.solutions;
        let charge = Charge::of::<Lanes>(
            count * solutions.iter().map(|solution| solution.terms.len() + 3).sum::<usize>(),
        );
        let room = || Vec::with_capacity(count);
        let relations = solutions.iter().map(|solution| RelationValues {
            terms: solution.terms.iter().map(|_| room()).collect(),
            factor: room(),
            determinant: room(),
        });
        Values { relations: relations.collect(), alive: u8::MAX, charge }
    }

    /// The values at a range of the batch's points.
    pub fn at_points(&self, range: Range<usize>) -> Values {
        let (points, block, mut values) = (&self.vectors.points, self.block, self.empty(range.len()));
        // Without long entries, one tile of slots serves all points.
        let held = if self.long.is_empty() { TILE } else { block };
        let (mut tiles, mut room) =
            (Tiles::new(self.program.sources.len(), held), vec![Lanes::ZERO; 2 * block]);
        let mut determinants = Vec::with_capacity(range.len());
        for start in range.clone().step_by(block) {
            let count = block.min((range.end - start).next_multiple_of(TILE));
            for &(slot, entry) in &self.long {
                points.evaluate_onto(entry, start / block, &mut room, count, (&mut tiles, slot));
            }
            for offset in (0..count).step_by(TILE) {
                let tile: Tile = std::array::from_fn(|i| points.root(start + offset + i));
                let slots = tiles.at(offset % held / TILE);
                let mut powers = [[self.m.one; TILE]; SHORT];
                for k in 1..SHORT {
                    powers[k] = powers[k - 1];
                    self.m.multiply(&mut powers[k], &tile);
                }
                self.short
                    .iter()
                    .for_each(|&(slot, entry)| self.m.evaluate_tile(&mut slots[slot], entry, &powers));
                self.run(slots, TILE.min(range.end - start - offset), &mut values, &mut determinants);
            }
        }
        self.divide_out(&mut values, determinants, |factor| {
            let mut all = vec![Lanes::ZERO; range.len().next_multiple_of(block)];
            for (index, room) in all.chunks_mut(block).enumerate() {
                points.evaluate_block(factor, range.start / block + index, room, block);
            }
            all.truncate(range.len());
            all
        });
        values
    }

    /// The values at one more point, given before the coset is applied.
    pub fn at_point(&self, point: Lanes) -> Values {
        let (powers, mut values, mut determinants) =
            (self.m.powers(point, self.vectors.longest), self.empty(1), Vec::new());
        let _charge = Charge::of::<Tile>(self.program.sources.len());
        let mut slots = vec![[Lanes::ZERO; TILE]; self.program.sources.len()];
        self.short
            .iter()
            .chain(&self.long)
            .for_each(|&(slot, entry)| slots[slot] = [self.m.dot(entry, &powers); TILE]);
        self.run(&mut slots, 1, &mut values, &mut determinants);
        self.divide_out(&mut values, determinants, |factor| vec![self.m.dot(factor, &powers)]);
        values
    }

    fn run(&self, slots: &mut [Tile], count: usize, values: &mut Values, determinants: &mut Vec<Lanes>) {
        let program = self.program;
        control::tick(TILE * program.cost());
        self.constants.iter().for_each(|&(slot, constant)| slots[slot] = [constant; TILE]);
        values.alive &= self.m.run(&program.steps, &program.products, slots, self.m.one);
        determinants.extend_from_slice(&slots[program.determinant as usize][..count]);
        for (relation, solution) in values.relations.iter_mut().zip(&program.solutions) {
            for (list, &(_, slot)) in relation.terms.iter_mut().zip(&solution.terms) {
                list.extend_from_slice(&slots[slot as usize][..count]);
            }
        }
    }

    /// Turns relations among the numerators into relations among the vectors.
    fn divide_out(
        &self,
        values: &mut Values,
        mut determinants: Vec<Lanes>,
        evaluate: impl Fn(&[Lanes]) -> Vec<Lanes>,
    ) {
        let (m, program) = (self.m, self.program);
        let count = |term| self.system.factor_count(term);
        let deepest = program.basis.iter().map(|&term| count(term)).max().unwrap_or(0);
        let most = program.solutions.iter().map(|solution| count(solution.target)).fold(deepest, usize::max);
        let _charge = Charge::of::<Lanes>(3 * most * determinants.len());
        let factors: Vec<Vec<Lanes>> =
            self.vectors.factors[..most].iter().map(|factor| evaluate(factor)).collect();
        let product = |mut a: Vec<Lanes>, b: &[Lanes]| {
            m.multiply(&mut a, b);
            a
        };
        // The products of the first i factors, and their reciprocals.
        let mut denominators = vec![vec![m.one; determinants.len()]];
        factors
            .iter()
            .enumerate()
            .for_each(|(i, factor)| denominators.push(product(denominators[i].clone(), factor)));
        let mut inverses = vec![denominators[most].clone()];
        if most > 0 {
            m.invert_all(&mut inverses[0], m.one);
            values.alive &= inverses[0][0].nonzero();
        }
        factors
            .iter()
            .rev()
            .enumerate()
            .for_each(|(i, factor)| inverses.push(product(inverses[i].clone(), factor)));
        inverses.reverse();

        program
            .basis
            .iter()
            .filter(|&&term| count(term) > 0)
            .for_each(|&term| m.multiply(&mut determinants, &inverses[count(term)]));
        for (relation, solution) in values.relations.iter_mut().zip(&program.solutions) {
            control::tick(4 * relation.terms.len() * determinants.len());
            for (list, &(term, _)) in
                relation.terms.iter_mut().zip(&solution.terms).filter(|(_, (term, _))| count(*term) > 0)
            {
                m.multiply(list, &denominators[count(term)]);
            }
            relation.factor = inverses[count(solution.target)].clone();
            m.scale(&mut relation.factor, m.negate(m.one));
            relation.determinant =
                product(determinants.clone(), &denominators[deepest.max(count(solution.target))]);
        }
    }
}

/// The monic coefficients of each relation at up to eight sites, whose first value is that of t, and the sound lanes.
pub(crate) fn coefficients_at(
    system: &System,
    table: &Table,
    program: &Program,
    sites: &[Site],
) -> (Vec<Vec<Lanes>>, u8) {
    let ((m, polynomials), t) = (table.at_sites(sites), lift::in_lanes(sites).1[0]);
    let (vectors, point) = Vectors::for_one_value(system, &m, polynomials, program.terms().collect(), t);
    let vectors = vectors.finish();
    let values = Solver::new(system, program, &vectors).at_point(point);
    let monic = |relation: &RelationValues| {
        relation.terms.iter().map(|term| m.mul(term[0], relation.factor[0])).collect()
    };
    (values.relations.iter().map(monic).collect(), vectors.sound & values.alive)
}

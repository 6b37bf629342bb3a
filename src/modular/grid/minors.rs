//! The coefficients of relations by Cramer's rule: minors of the exact vectors, divided by what is known of them.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::control::{self, Charge};
use crate::modular::problem::factored::base::{Powers, combine, lowest, size_with};
use crate::modular::problem::factored::cofactors::Cofactors;
use crate::modular::problem::factored::size::{Operand, Size};
use crate::modular::problem::factored::slice::{Block, Slice};
use crate::modular::program::{Program, Source};
use crate::modular::proof::factored::ProvedVectors;
use crate::ore::Pivot;
use crate::zp::{Lanes, Points, TILE, Tiles};

/// The most points on which all entries are evaluated at once.
const LONGEST_BLOCK: usize = 128;

/// The coefficient of one term in one relation.
pub(super) struct Minor {
    pub term: Pivot,
    /// Of its quotient by the determinant; `None` for the target, whose minor that is.
    slot: Option<u32>,
    /// The powers that its vector was divided by.
    pub of_vector: Powers,
    /// The powers that it is multiplied by.
    pub powers: Powers,
    /// A bound for it before that.
    pub size: Size,
}

pub(super) struct Minors<'a> {
    program: &'a Program,
    /// The known factors, and then those that were found to divide the minors.
    pub factors: Vec<Operand>,
    /// The slot, the polynomial and the powers of each entry of the matrix. No power is negative.
    entries: Vec<(usize, Operand, Powers)>,
    pub all: Vec<Minor>,
    /// The minors of each relation, its target's first.
    pub relations: Vec<Range<usize>>,
}

impl<'a> Minors<'a> {
    pub fn new(vectors: &ProvedVectors, program: &'a Program) -> Option<Self> {
        let (factors, one) = (&vectors.action.known.factors, &vectors.action.known.one);
        let key = |term: Pivot| (term.column, term.order);
        let terms = || program.terms();
        let of_vector =
            |term| lowest(vectors.get(term).values().map(|w| &w.powers)).unwrap_or(one.powers.clone());
        let of_vectors: BTreeMap<_, Powers> = terms().map(|term| (key(term), of_vector(term))).collect();
        let relative = |term: Pivot, powers: &Powers| combine(powers, &of_vectors[&key(term)], |a, b| a - b);
        let mut of_states = BTreeMap::<usize, Powers>::new();
        for (term, (&state, entry)) in
            terms().flat_map(|term| vectors.get(term).iter().map(move |e| (term, e)))
        {
            let own = relative(term, &entry.powers);
            of_states.entry(state).and_modify(|least| *least = combine(least, &own, i32::min)).or_insert(own);
        }
        let mut sizes: BTreeMap<_, Size> = terms().map(|term| (key(term), one.rest.size.clone())).collect();
        let mut entries = Vec::new();
        for (slot, source) in program.sources.iter().enumerate() {
            let &Source::Entry(term, state) = source else { continue };
            let entry = vectors.get(term).get(&state)?;
            let powers = combine(&relative(term, &entry.powers), &of_states[&state], |a, b| a - b);
            let size = size_with(&entry.rest, factors, &powers);
            sizes.entry(key(term)).and_modify(|sum| *sum = size.plus(sum.clone()));
            entries.push((slot, entry.rest.clone(), powers));
        }
        let (mut all, mut relations) = (Vec::new(), Vec::new());
        for solution in &program.solutions {
            let mut whole = sizes[&key(solution.target)].clone();
            program.basis.iter().for_each(|&term| whole.multiply(&sizes[&key(term)], 1));
            let others = solution.terms.iter().map(|&(term, slot)| (term, Some(slot)));
            relations.push(all.len()..all.len() + 1 + solution.terms.len());
            all.extend(std::iter::once((solution.target, None)).chain(others).map(|(term, slot)| {
                let mut size = whole.clone();
                size.multiply(&sizes[&key(term)], -1);
                Minor {
                    term,
                    slot,
                    of_vector: of_vectors[&key(term)].clone(),
                    powers: one.powers.clone(),
                    size,
                }
            }));
        }
        Some(Self { program, factors: factors.clone(), entries, all, relations })
    }

    /// The polynomials of the slices.
    pub fn operands(&self) -> Vec<Operand> {
        self.factors.iter().chain(self.entries.iter().map(|(_, rest, _)| rest)).cloned().collect()
    }

    pub fn cofactors(&self, main: usize) -> Cofactors {
        let entries = self.entries.iter().map(|(_, _, powers)| powers);
        Cofactors::new(&self.factors, main, entries.chain(self.all.iter().map(|minor| &minor.powers)))
    }

    /// A bound on the coefficients of a minor in one variable.
    pub fn length(&self, minor: &Minor, variable: usize) -> usize {
        let gain =
            self.factors.iter().zip(&minor.powers).map(|(f, &e)| f.size.degree(variable) * i64::from(e));
        (minor.size.degree(variable) + gain.sum::<i64>() + 1).max(1) as usize
    }

    /// Word operations for one point.
    pub fn cost(&self) -> usize {
        self.program.cost() + 8 * self.all.len()
    }

    /// Each minor at so many of the first points of a slice, and the lanes in which nothing inverted was zero.
    pub fn values(
        &self,
        cofactors: &Cofactors,
        slice: &Slice,
        points: &Points,
        counts: &[usize],
    ) -> (Vec<Vec<Lanes>>, u8) {
        let most = counts.iter().copied().fold(1, usize::max);
        let size = most.next_power_of_two().clamp(TILE, LONGEST_BLOCK);
        let block = |index: usize| {
            let count = size.min((most - index * size).next_multiple_of(TILE));
            self.on_block(cofactors, Block::new(slice, points, index, size), count)
        };
        let blocks = control::parallel_map(0..most.div_ceil(size), most * self.cost(), block).into_iter();
        let joined = blocks.reduce(|(mut all, alive), (later, sound)| {
            all.iter_mut().zip(later).for_each(|(own, later)| own.extend(later));
            (all, alive & sound)
        });
        let (mut values, alive) = joined.expect("there is a block");
        values.iter_mut().zip(counts).for_each(|(own, &count)| own.truncate(count));
        (values, alive)
    }

    fn on_block(&self, cofactors: &Cofactors, mut block: Block, count: usize) -> (Vec<Vec<Lanes>>, u8) {
        let (m, program, tiles) = (&block.points.moduli, self.program, count / TILE);
        let (cofactors, width) = (cofactors.evaluate(&mut block, count), program.sources.len());
        let _charge = Charge::of::<Lanes>(count * self.all.len());
        let (mut slots, mut room) = (Tiles::new(width, count), vec![Lanes::ZERO; block.size]);
        for (slot, _) in program.sources.iter().enumerate().filter(|(_, source)| **source == Source::One) {
            (0..tiles).for_each(|tile| slots.at(tile)[slot] = [m.one; TILE]);
        }
        for (index, (slot, ..)) in self.entries.iter().enumerate() {
            block.evaluate(self.factors.len() + index, cofactors.constant(index), &mut room, count);
            m.multiply(&mut room, cofactors.varying(index));
            slots.store(*slot, &room);
        }
        let mut alive = cofactors.alive;
        for tile in 0..tiles {
            control::tick(TILE * program.cost());
            alive &= m.run(&program.steps, &program.products, slots.at(tile), m.one);
        }
        let list = |slot: u32| -> Vec<Lanes> { slots.list(slot as usize).collect() };
        let determinant = list(program.determinant);
        let minor = |(index, minor): (usize, &Minor)| {
            let (mut values, mut scalar) = (determinant.clone(), cofactors.constant(index));
            if let Some(slot) = minor.slot {
                m.multiply(&mut values, &list(slot));
                scalar = m.negate(scalar);
            }
            m.multiply(&mut values, cofactors.varying(index));
            m.scale(&mut values, scalar);
            values
        };
        ((self.entries.len()..).zip(&self.all).map(minor).collect(), alive)
    }
}

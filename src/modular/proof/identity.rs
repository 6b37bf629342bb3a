//! Tests whether relations hold, as polynomial identities in t, over eight prime fields.

use std::collections::BTreeMap;

use crate::control;
use crate::modular::problem::relation::{Relation, top_factor_count};
use crate::modular::problem::system::System;
use crate::modular::problem::vectors::{Twisted, Vectors};
use crate::ore::Pivot;
use crate::zp::{Lanes, SHORT, TILE, Tiles};

/// Points checked at once, unless the identity has very many. Longer polynomials are folded to this length.
const BLOCK: usize = 256;
/// States whose entries are evaluated together, so that they share one pass over the coefficients.
const STATES_AT_ONCE: usize = 2;

/// A relation in the lanes, and how many points prove it there.
struct Identity<'a> {
    relation: &'a Relation,
    coefficients: &'a [Vec<Lanes>],
    points: usize,
}

/// The most coefficients of the identity that is left when its denominators are cleared.
fn length(system: &System, vectors: &Twisted, relation: &Relation, coefficients: &[Vec<Lanes>]) -> usize {
    let top = top_factor_count(system, relation);
    let of_term = |(&(term, _), x): (&(Pivot, _), &Vec<Lanes>)| {
        let lacking = vectors.factors[system.factor_count(term)..top].iter().map(|factor| factor.len() - 1);
        let degree = vectors.get(term).iter().map(|(_, w)| w.len().saturating_sub(1)).max().unwrap_or(0);
        x.len() + lacking.sum::<usize>() + degree
    };
    relation.iter().zip(coefficients).map(of_term).fold(1, usize::max)
}

/// The lanes in which one of these relations, with these coefficients in the lanes, fails.
/// The points of `vectors` must lie on the coset 1.
///
/// What the vectors have cancelled is a factor of the whole identity, which is thus zero if the rest is.
pub(crate) fn nonzero_lanes(
    system: &System,
    mut vectors: Twisted,
    open: &[(&Relation, &[Vec<Lanes>])],
) -> u8 {
    let identity = |&(relation, coefficients)| Identity {
        points: length(system, &vectors, relation, coefficients),
        relation,
        coefficients,
    };
    let identities: Vec<Identity> = open.iter().map(identity).collect();
    let terms = || identities.iter().flat_map(|identity| identity.relation).map(|&(term, _)| term);
    let is_short =
        |term| system.factor_count(term) == 0 && vectors.get(term).iter().all(|(_, w)| w.len() <= SHORT);
    if terms().all(is_short) {
        let work = identities.iter().map(|identity| 64 * identity.relation.len() * identity.points).sum();
        let lanes =
            control::parallel_map(&identities, work, |identity| multiply_out(system, &vectors, identity));
        return lanes.into_iter().fold(0, |all, lanes| all | lanes);
    }
    let count = identities.iter().map(|identity| identity.points).max().unwrap_or(0);
    let size = count.next_power_of_two().clamp(TILE, BLOCK.max(count.next_power_of_two() / 16));
    let work = count.saturating_mul(terms().count() * system.state_count().min(64));
    vectors.points.reserve(count.next_multiple_of(size));
    // A thread that has no batch of its own left takes some of the blocks.
    let block = |check: &mut Option<_>, index| {
        check.get_or_insert_with(|| Check::new(system, &vectors, &identities, size)).block(index)
    };
    control::parallel_map_with(0..count.div_ceil(size), work, block)
        .into_iter()
        .fold(0, |all, lanes| all | lanes)
}

/// Whether the identities of these relations, with these coefficients in the lanes, vanish at one point.
/// The vectors have their values there at `own_point`.
pub(crate) fn vanish_at(
    system: &System,
    vectors: Vectors,
    relations: &[Relation],
    coefficients: &[Vec<Lanes>],
    [point, own_point]: [Lanes; 2],
) -> bool {
    let vectors = vectors.finish();
    let (m, longest) = (&vectors.points.moduli, coefficients.iter().map(Vec::len).max().unwrap_or(0));
    let (powers, own_powers) = (m.powers(point, longest), m.powers(own_point, vectors.longest));
    let at = |polynomial: &[Lanes], powers: &[Lanes]| {
        control::tick(polynomial.len());
        m.dot(polynomial, powers)
    };
    let value = |polynomial: &Vec<Lanes>| at(polynomial, &own_powers);
    let factors: Vec<Lanes> = vectors.factors.iter().map(value).collect();
    let (mut coefficients, mut known) = (coefficients.iter(), BTreeMap::new());
    relations.iter().all(|relation| {
        let top = top_factor_count(system, relation);
        let mut sums = vec![Lanes::ZERO; system.state_count()];
        for (&(term, _), x) in relation.iter().zip(coefficients.by_ref()) {
            let weight =
                factors[system.factor_count(term)..top].iter().fold(at(x, &powers), |x, &f| m.mul(x, f));
            let entries = vectors.get(term);
            let values = known
                .entry((term.column, term.order))
                .or_insert_with(|| entries.iter().map(|(_, w)| value(w)).collect::<Vec<_>>());
            for ((state, _), &w) in entries.iter().zip(values.iter()) {
                sums[*state] = m.add(sums[*state], m.mul(weight, w));
            }
        }
        any_nonzero(&sums) == 0
    })
}

fn any_nonzero(values: &[Lanes]) -> u8 {
    values.iter().fold(Lanes::ZERO, |any, value| Lanes::from_fn(|i| any.0[i] | value.0[i])).nonzero()
}

/// With short entries and no denominators, the products cost less than their values.
fn multiply_out(system: &System, vectors: &Twisted, identity: &Identity) -> u8 {
    let mut states = vec![Vec::new(); system.state_count()];
    for (&(term, _), x) in identity.relation.iter().zip(identity.coefficients) {
        vectors.get(term).iter().for_each(|(state, w)| states[*state].push((&w[..], &x[..])));
    }
    states.iter().fold(0, |lanes, pairs| {
        let length = pairs.iter().map(|(w, x)| w.len() + x.len()).max().unwrap_or(0);
        control::tick(SHORT * length * pairs.len());
        lanes | any_nonzero(&vectors.points.moduli.convolutions(length, pairs))
    })
}

/// The sums that one identity has in a few states: pairs of an entry and a coefficient.
#[derive(Clone, Default)]
struct Sums {
    counts: Vec<u32>,
    products: Vec<[u32; 2]>,
}

/// The identities that have a term, each with the place of its coefficient there.
type Uses = Vec<(usize, u32)>;

/// Evaluates identities block by block.
struct Check<'a> {
    system: &'a System<'a>,
    vectors: &'a Twisted,
    identities: &'a [Identity<'a>],
    /// For each few states, their nonzero entries and the sums of each identity.
    parts: Vec<(Vec<&'a [Lanes]>, Vec<Sums>)>,
    /// Each coefficient times its cofactor, the entries of one part, and room for two blocks.
    weighted: Tiles,
    entries: Tiles,
    room: Vec<Lanes>,
}

impl<'a> Check<'a> {
    fn new(system: &'a System, vectors: &'a Twisted, identities: &'a [Identity], size: usize) -> Self {
        let (mut uses, mut count) = (BTreeMap::<_, Uses>::new(), 0);
        for (index, identity) in identities.iter().enumerate() {
            for (term, _) in identity.relation {
                uses.entry((term.column, term.order)).or_default().push((index, count));
                count += 1;
            }
        }
        let mut states = vec![Vec::new(); system.state_count()];
        for (&(column, order), uses) in &uses {
            vectors
                .get(Pivot { column, order })
                .iter()
                .for_each(|(state, w)| states[*state].push((&w[..], uses)));
        }
        states.retain(|entries| !entries.is_empty());
        let part = |states: &[Vec<(&'a [Lanes], &Uses)>]| {
            let (mut entries, mut sums) = (Vec::new(), vec![Sums::default(); identities.len()]);
            for state in states {
                sums.iter_mut().for_each(|sums| sums.counts.push(0));
                for &(w, uses) in state {
                    for &(identity, place) in uses {
                        sums[identity].products.push([entries.len() as u32, place]);
                        sums[identity].counts.iter_mut().rev().take(1).for_each(|count| *count += 1);
                    }
                    entries.push(w);
                }
            }
            sums.iter_mut().for_each(|sums| sums.counts.retain(|&count| count > 0));
            (entries, sums)
        };
        let parts: Vec<_> = states.chunks(STATES_AT_ONCE).map(part).collect();
        let entries = Tiles::new(parts.iter().map(|(entries, _)| entries.len()).max().unwrap_or(0), size);
        Self {
            system,
            vectors,
            identities,
            parts,
            weighted: Tiles::new(count as usize, size),
            entries,
            room: vec![Lanes::ZERO; 2 * size],
        }
    }

    /// The lanes in which some identity is not zero on this block.
    fn block(&mut self, index: usize) -> u8 {
        let (points, size) = (&self.vectors.points, self.room.len() / 2);
        let count = |identity: &Identity| {
            identity.points.saturating_sub(index * size).next_multiple_of(TILE).min(size)
        };
        let counts: Vec<usize> = self.identities.iter().map(count).collect();
        let most = counts.iter().copied().max().unwrap_or(0);
        self.weigh(index, &counts, most);
        let mut nonzero = 0;
        for (entries, sums) in &self.parts {
            for (list, w) in entries.iter().enumerate() {
                points.evaluate_onto(w, index, &mut self.room, most, (&mut self.entries, list));
            }
            for tile in 0..most / TILE {
                for (sums, _) in sums.iter().zip(&counts).filter(|(_, count)| tile * TILE < **count) {
                    control::tick(2 * TILE * sums.products.len());
                    nonzero |= points.moduli.nonzero_sums(
                        &sums.counts,
                        &sums.products,
                        self.entries.at(tile),
                        self.weighted.at(tile),
                    );
                }
            }
        }
        nonzero
    }

    /// Evaluates each coefficient times the factors that its vector's denominator lacks.
    fn weigh(&mut self, index: usize, counts: &[usize], most: usize) {
        let (points, size) = (&self.vectors.points, self.room.len() / 2);
        let m = &points.moduli;
        let factor = |factor: &Vec<Lanes>| {
            let mut values = vec![Lanes::ZERO; size];
            points.evaluate_block(factor, index, &mut values, most);
            values
        };
        let (mut factors, mut lists) = (Vec::new(), 0..);
        for (identity, &count) in self.identities.iter().zip(counts) {
            let own: Vec<usize> =
                identity.relation.iter().map(|&(term, _)| self.system.factor_count(term)).collect();
            let top = own.iter().copied().max().filter(|_| count > 0).unwrap_or(0);
            factors.extend(self.vectors.factors[factors.len().min(top)..top].iter().map(factor));
            // The product of the last i of the first `top` factors.
            let mut cofactors = vec![vec![m.one; count]];
            for (i, factor) in factors[..top].iter().rev().enumerate() {
                cofactors.push(cofactors[i].clone());
                m.multiply(&mut cofactors[i + 1], factor);
            }
            for ((x, own), list) in
                identity.coefficients.iter().zip(own).zip(lists.by_ref()).filter(|_| count > 0)
            {
                if own < top {
                    points.evaluate_block(x, index, &mut self.room[..size], count);
                    m.multiply(&mut self.room, &cofactors[top - own]);
                    self.weighted.store(list, &self.room[..count]);
                } else {
                    points.evaluate_onto(x, index, &mut self.room, count, (&mut self.weighted, list));
                }
            }
        }
    }
}

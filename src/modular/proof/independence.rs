//! Which vectors depend on smaller ones, found at one point (the FGLM walk).
//!
//! Independence at a point is a proof. Dependence is a guess, which the proof of the relation confirms.

use super::shape::Staircase;
use crate::control::{self, Charge, Phase};
use crate::modular::problem::system::System;
use crate::modular::problem::vectors::Vectors;
use crate::ore::{Pivot, TermOrder};
use crate::zp::{Lanes, Moduli};

/// A term, with the nonzero values of its vector at the point.
pub(crate) struct Sample {
    pub term: Pivot,
    pub values: Vec<(usize, Lanes)>,
}

pub(crate) struct Structure {
    /// The independent vectors, in ascending order.
    pub basis: Vec<Sample>,
    /// For each of them, a state in which it is not zero once the earlier ones are subtracted.
    pub pivot_states: Vec<usize>,
    /// The first dependent vector of each chain that has one, with the places in `basis` of those it needs.
    pub targets: Vec<(Sample, Vec<usize>)>,
    /// The lanes in which no pivot vanished.
    pub alive: u8,
    chain_count: usize,
    _charge: Charge,
}

/// A basis vector less multiples of the rows before it, scaled to have −1 at `pivot`.
struct Row {
    pivot: usize,
    first: usize,
    values: Vec<Lanes>,
    multiples: Vec<Lanes>,
    scale: Lanes,
}

impl Structure {
    pub fn new(system: &System, order: &TermOrder, vectors: &mut Vectors, point: Lanes) -> Self {
        let m = vectors.points.moduli.clone();
        let mut found = Self {
            basis: Vec::new(),
            pivot_states: Vec::new(),
            targets: Vec::new(),
            chain_count: system.chains.len(),
            alive: vectors.sound(),
            _charge: Charge::default(),
        };
        let (mut rows, mut powers): (Vec<Row>, _) = (Vec::new(), Vec::new());
        let mut pending: Vec<Pivot> =
            (0..system.chains.len()).map(|column| Pivot { column, order: 0 }).collect();
        let mut dense = vec![Lanes::ZERO; system.state_count()];
        while let Some(place) = (0..pending.len()).min_by_key(|&i| order.key(pending[i])) {
            let term = pending.swap_remove(place);
            if term.order >= system.chains[term.column].depth {
                continue;
            }
            control::report(Phase::Structure, rows.len(), None);
            vectors.prepare(term);
            let longest = vectors.get(term).iter().map(|(_, w)| w.len()).max().unwrap_or(0);
            if longest > powers.len() {
                powers = m.powers(point, 2 * longest);
            }
            let values = vectors.get(term).iter().map(|(state, w)| (*state, m.dot(w, &powers)));
            let sample = Sample {
                term,
                values: values.filter(|(_, value)| value.nonzero() & found.alive != 0).collect(),
            };

            dense.fill(Lanes::ZERO);
            sample.values.iter().for_each(|&(state, value)| dense[state] = value);
            let eliminate = |row: &Row| {
                let factor = dense[row.pivot];
                if factor != Lanes::ZERO {
                    control::tick(4 * row.values.len());
                    m.add_multiple(&mut dense[row.first..], factor, &row.values);
                }
                factor
            };
            let multiples: Vec<Lanes> = rows.iter().map(eliminate).collect();
            let is_live = |value: &Lanes| value.nonzero() & found.alive != 0;
            let (Some(first), Some(pivot)) =
                (dense.iter().position(is_live), dense.iter().rposition(is_live))
            else {
                found.targets.push((sample, support(&m, &rows, multiples, found.alive)));
                continue;
            };
            found.alive &= dense[pivot].nonzero();
            found._charge.grow(size_of::<Lanes>() * (pivot - first + rows.len() + 2 * sample.values.len()));
            let scale = m.negate(if dense[pivot] == m.one { m.one } else { m.inverse(dense[pivot]) });
            let mut values = dense[first..=pivot].to_vec();
            m.scale(&mut values, scale);
            rows.push(Row { pivot, first, values, multiples, scale });
            found.basis.push(sample);
            found.pivot_states.push(pivot);
            pending.push(Pivot { order: term.order + 1, ..term });
        }
        found
    }

    /// What was proved, for the order in which the terms were taken.
    pub fn staircase<'a>(&self, order: &'a TermOrder) -> Staircase<'a> {
        let mut heights = vec![0; self.chain_count];
        self.basis.iter().for_each(|sample| heights[sample.term.column] += 1);
        let mut ended: Vec<usize> = self.targets.iter().map(|(target, _)| target.term.column).collect();
        ended.sort_unstable();
        Staircase { order, heights, ended }
    }

    /// The targets and the terms that they need, the lowest orders first.
    pub fn needed_terms(&self) -> Vec<Pivot> {
        let supports = self.targets.iter().flat_map(|(_, support)| support).map(|&place| &self.basis[place]);
        let targets = self.targets.iter().map(|(target, _)| target);
        let mut terms: Vec<Pivot> = supports.chain(targets).map(|sample| sample.term).collect();
        terms.sort_by_key(|term| (term.order, term.column));
        terms.dedup();
        terms
    }
}

/// The basis vectors that occur in this combination of rows.
fn support(m: &Moduli, rows: &[Row], mut multiples: Vec<Lanes>, alive: u8) -> Vec<usize> {
    let mut support = Vec::new();
    while let Some(multiple) = multiples.pop() {
        if multiple.nonzero() & alive != 0 {
            let row = &rows[multiples.len()];
            control::tick(4 * multiples.len());
            support.push(multiples.len());
            m.add_multiple(&mut multiples, m.mul(multiple, row.scale), &row.multiples);
        }
    }
    support.reverse();
    support
}

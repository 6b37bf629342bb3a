//! The coefficients of the relations at the points t₀, σt₀, σ²t₀, …, in eight lanes.
//!
//! With δ = 0 the vector Dᵏ⁺¹·g at a point is Dᵏ·g at the next point, times the action of D. So the values of all
//! vectors take one product with the action each, and no vector is ever a polynomial.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use crate::control::{self, Charge};
use crate::lift::Site;
use crate::modular::problem::system::{FIRST_ENTRY, System};
use crate::modular::problem::table::Table;
use crate::modular::program::{Program, Source};
use crate::ore::Pivot;
use crate::poly::Polynomial;
use crate::zp::{Lanes, Moduli, TILE, Tiles};

/// The most points at which all vectors are held at once.
const BLOCK: usize = 96;

/// The entries of a system and σ(t), each as the places of its numerator and its denominator in a table.
pub(super) struct Entries<'a> {
    table: Table<'a>,
    fractions: Vec<[usize; 2]>,
    sigma: [usize; 2],
}

impl<'a> Entries<'a> {
    pub fn new(system: &'a System) -> Self {
        let (mut polynomials, mut places) = (Vec::new(), HashMap::new());
        let mut place = |polynomial: &'a Polynomial| {
            *places.entry(polynomial).or_insert_with(|| {
                polynomials.push(polynomial);
                polynomials.len() - 1
            })
        };
        let fractions =
            system.entries.iter().map(|f| [f.numerator(), f.denominator()].map(&mut place)).collect();
        let sigma_t = system.ring().sigma_t();
        let sigma = [sigma_t.numerator(), sigma_t.denominator()].map(place);
        Self { table: Table::new(polynomials), fractions, sigma }
    }
}

/// For each relation and each of its terms, minus its monic coefficient at each point.
pub(super) type Values = Vec<Vec<Vec<Lanes>>>;

/// One orbit in each lane.
pub(super) struct Orbits<'a> {
    system: &'a System<'a>,
    entries: &'a Entries<'a>,
    program: &'a Program,
    pub m: Moduli,
    /// The table's polynomials in t.
    polynomials: Vec<Vec<Lanes>>,
    /// The a and b of σ(t) = a·t + b.
    slope: Lanes,
    offset: Lanes,
    pub points: Vec<Lanes>,
    pub values: Values,
    /// The lanes in which no pivot and no denominator vanished.
    pub alive: u8,
    charge: Charge,
}

impl<'a> Orbits<'a> {
    pub fn new(
        system: &'a System,
        entries: &'a Entries,
        program: &'a Program,
        sites: &[Site],
        random: &mut fastrand::Rng,
    ) -> Self {
        let (m, polynomials) = entries.table.at_sites(sites);
        let [above, below] = entries.sigma.map(|place| &polynomials[place]);
        let reciprocal = m.inverse(below[0]);
        Self {
            system,
            entries,
            program,
            slope: m.mul(above[1], reciprocal),
            offset: m.mul(above[0], reciprocal),
            points: vec![m.random(random)],
            values: program.solutions.iter().map(|solution| vec![Vec::new(); solution.terms.len()]).collect(),
            alive: reciprocal.nonzero(),
            charge: Charge::default(),
            polynomials,
            m,
        }
    }

    /// Finds the values on the next points, which must start and end at a whole tile.
    pub fn extend(&mut self, range: Range<usize>) {
        let size = range.len().div_ceil(range.len().div_ceil(BLOCK)).next_multiple_of(TILE);
        for start in range.clone().step_by(size) {
            self.solve(start..range.end.min(start + size));
        }
    }

    /// Each entry of the system at these points.
    fn entries_at(&mut self, range: Range<usize>) -> Vec<Vec<Lanes>> {
        let m = &self.m;
        while self.points.len() < range.end {
            self.points.push(m.add(m.mul(self.points[self.points.len() - 1], self.slope), self.offset));
        }
        let (points, longest) =
            (&self.points[range], self.polynomials.iter().map(Vec::len).max().unwrap_or(0));
        let _charge = Charge::of::<Lanes>(points.len() * (longest + 2 * self.polynomials.len()));
        let powers: Vec<Vec<Lanes>> = points.iter().map(|&point| m.powers(point, longest)).collect();
        let evaluate = |polynomial: &Vec<Lanes>| -> Vec<Lanes> {
            control::tick(points.len() * (polynomial.len() + 4));
            powers.iter().map(|powers| m.dot(polynomial, powers)).collect()
        };
        let values: Vec<Vec<Lanes>> = self.polynomials.iter().map(evaluate).collect();
        let mut reciprocals = HashMap::new();
        let quotient = |&[above, below]: &[usize; 2]| {
            let reciprocals = reciprocals.entry(below).or_insert_with(|| {
                let mut reciprocals = values[below].clone();
                m.invert_all(&mut reciprocals, m.one);
                self.alive &= reciprocals[0].nonzero();
                reciprocals
            });
            let mut quotients = values[above].clone();
            m.multiply(&mut quotients, reciprocals);
            quotients
        };
        self.entries.fractions.iter().map(quotient).collect()
    }

    /// D times a vector that is known at one point more than the result.
    fn step(
        &self,
        entries: &[Vec<Lanes>],
        vector: &BTreeMap<usize, Vec<Lanes>>,
    ) -> BTreeMap<usize, Vec<Lanes>> {
        let count = vector.values().next().map_or(0, |values| values.len() - 1);
        let (mut products, mut next) = (BTreeMap::<usize, Vec<_>>::new(), BTreeMap::new());
        for (&state, values) in vector {
            match &self.system.border[state] {
                Some(row) => row.iter().for_each(|&(other, place)| {
                    products
                        .entry(other)
                        .or_default()
                        .push((&values[1..], &entries[place - FIRST_ENTRY][..count]))
                }),
                None => _ = next.insert(state + 1, values[1..].to_vec()),
            }
        }
        for (state, pairs) in products {
            control::tick(count * (pairs.len() + 2));
            let mut sums = vec![Lanes::ZERO; count];
            self.m.sum_products(&mut sums, &pairs);
            self.m.add_all(&mut sums, next.get(&state).map_or(&[], Vec::as_slice));
            next.insert(state, sums);
        }
        next
    }

    fn solve(&mut self, range: Range<usize>) {
        let (system, program, count) = (self.system, self.program, range.len());
        let mut levels = vec![0; system.chains.len()];
        for term in program.terms() {
            levels[term.column] = levels[term.column].max(system.level(term).map_or(0, |level| level + 1));
        }
        let entries = self.entries_at(range.start..range.end + levels.iter().max().unwrap_or(&0));
        let (mut tiles, mut slots) =
            (Tiles::new(program.sources.len(), count), HashMap::<Pivot, Vec<_>>::new());
        for (slot, source) in program.sources.iter().enumerate() {
            match *source {
                Source::Zero => {}
                Source::One => (0..count / TILE).for_each(|tile| tiles.at(tile)[slot] = [self.m.one; TILE]),
                Source::Entry(term, state) => slots.entry(term).or_default().push((slot, state)),
            }
        }
        for (column, (chain, &levels)) in system.chains.iter().zip(&levels).enumerate() {
            let start = |&(state, place): &(usize, usize)| {
                (state, entries[place - FIRST_ENTRY][..count + levels].to_vec())
            };
            let mut vector: BTreeMap<usize, Vec<Lanes>> = chain.start.iter().map(start).collect();
            for level in 0..levels {
                if level > 0 {
                    vector = self.step(&entries, &vector);
                }
                for (slot, state) in
                    slots.get(&Pivot { column, order: chain.lead_in.len() + level }).into_iter().flatten()
                {
                    vector.get(state).inspect(|values| tiles.store(*slot, &values[..count]));
                }
            }
        }
        for tile in 0..count / TILE {
            control::tick(TILE * program.cost());
            self.alive &= self.m.run(&program.steps, &program.products, tiles.at(tile), self.m.one);
        }
        for (lists, solution) in self.values.iter_mut().zip(&program.solutions) {
            self.charge.grow(size_of::<Lanes>() * count * lists.len());
            lists
                .iter_mut()
                .zip(&solution.terms)
                .for_each(|(list, &(_, slot))| list.extend(tiles.list(slot as usize)));
        }
    }
}

//! The values of many products of powers of the known factors, each from two products before it.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::base::Powers;
use super::size::Operand;
use super::slice::Block;
use crate::control::{self, Charge};
use crate::zp::{Lanes, Moduli};

/// Factors with their nonzero exponents.
type Monomial = Vec<(usize, i32)>;

/// A straight-line program. Its lists of values are 1, the factors, the reciprocals, and one for each pair.
struct Chain {
    factors: Vec<usize>,
    reciprocals: Vec<usize>,
    pairs: Vec<[u32; 2]>,
    /// The list of each product that was asked for.
    places: Vec<u32>,
}

impl Chain {
    fn new(mut wanted: Vec<Monomial>) -> Self {
        // Products share their beginnings, so the most frequent powers come first.
        let mut frequencies = HashMap::<(usize, i32), usize>::new();
        wanted.iter().flatten().for_each(|&power| *frequencies.entry(power).or_default() += 1);
        for monomial in &mut wanted {
            control::tick(32 * monomial.len());
            monomial.sort_by_cached_key(|power| Reverse(frequencies[power]));
        }
        let mut leaves: Monomial = wanted.iter().flatten().map(|&(factor, e)| (factor, e.signum())).collect();
        leaves.sort_unstable_by_key(|&(factor, sign)| (-sign, factor));
        leaves.dedup();
        let with_sign = |sign: i32| leaves.iter().filter(|leaf| leaf.1 == sign).map(|leaf| leaf.0).collect();
        let mut chain =
            Self { factors: with_sign(1), reciprocals: with_sign(-1), pairs: Vec::new(), places: Vec::new() };
        let mut known =
            std::iter::once(Vec::new()).chain(leaves.iter().map(|&leaf| vec![leaf])).zip(0..).collect();
        // Lower products come first, so that most are one step from a known one.
        let mut ascending: Vec<&Monomial> = wanted.iter().collect();
        ascending.sort_by_key(|monomial| monomial.iter().map(|(_, e)| e.unsigned_abs()).sum::<u32>());
        ascending.into_iter().for_each(|monomial| _ = chain.place(monomial, &mut known));
        chain.places = wanted.iter().map(|monomial| known[monomial]).collect();
        chain
    }

    fn place(&mut self, monomial: &[(usize, i32)], known: &mut HashMap<Monomial, u32>) -> u32 {
        control::tick(50);
        if let Some(&place) = known.get(monomial) {
            return place;
        }
        let parts = match *monomial {
            [(factor, e)] => {
                let part =
                    if known.contains_key(&[(factor, e - e.signum())][..]) { e.signum() } else { e / 2 };
                [vec![(factor, part)], vec![(factor, e - part)]]
            }
            _ => [monomial[..monomial.len() - 1].to_vec(), monomial[monomial.len() - 1..].to_vec()],
        };
        let pair = parts.map(|part| self.place(&part, known));
        self.pairs.push(pair);
        known.insert(monomial.to_vec(), known.len() as u32);
        known.len() as u32 - 1
    }

    fn list_count(&self) -> usize {
        1 + self.factors.len() + self.reciprocals.len() + self.pairs.len()
    }

    /// Puts all lists of `count` values at the start of `room`, and gives the lanes in which no zero was inverted.
    fn run(
        &self,
        m: &Moduli,
        count: usize,
        room: &mut Room,
        mut evaluate: impl FnMut(usize, &mut [Lanes]),
    ) -> u8 {
        let (total, mut alive) = (count * self.list_count(), u8::MAX);
        control::tick(2 * total);
        if room.lists.len() < total {
            room.charge = Charge::of::<Lanes>(total);
            room.lists = vec![Lanes::ZERO; total];
        }
        let (ones, leaves) = room.lists[..total - count * self.pairs.len()].split_at_mut(count);
        ones.fill(m.one);
        for (&factor, list) in
            self.factors.iter().chain(&self.reciprocals).zip(leaves.chunks_exact_mut(count))
        {
            evaluate(factor, list);
        }
        if let reciprocals @ [_, ..] = &mut leaves[count * self.factors.len()..] {
            m.invert_all(reciprocals, m.one);
            alive = reciprocals[0].nonzero();
        }
        m.multiply_lists(&mut room.lists[..total], count, &self.pairs);
        alive
    }
}

#[derive(Default)]
struct Room {
    lists: Vec<Lanes>,
    charge: Charge,
}

/// Products of powers, each split into a part that varies along a slice and one that does not.
pub(crate) struct Cofactors {
    varying: Chain,
    constant: Chain,
    /// Memory from earlier slices. Fresh pages would cost several times as much as the products.
    spare: Mutex<Vec<[Room; 2]>>,
}

pub(crate) struct CofactorValues<'a> {
    cofactors: &'a Cofactors,
    varying: Room,
    constant: Room,
    count: usize,
    /// The lanes in which no factor with a negative exponent vanished.
    pub alive: u8,
}

impl Cofactors {
    /// For slices in the variable `main` whose first polynomials are the factors.
    pub fn new<'a>(factors: &[Operand], main: usize, all: impl Iterator<Item = &'a Powers> + Clone) -> Self {
        let chain = |varies: bool| {
            let belongs =
                |&(factor, e): &(usize, i32)| e != 0 && (factors[factor].size.degree(main) > 0) == varies;
            Chain::new(
                all.clone()
                    .map(|powers| powers.iter().copied().enumerate().filter(belongs).collect())
                    .collect(),
            )
        };
        Self { varying: chain(true), constant: chain(false), spare: Mutex::default() }
    }

    fn spare(&self) -> MutexGuard<'_, Vec<[Room; 2]>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn evaluate(&self, block: &mut Block, count: usize) -> CofactorValues<'_> {
        let (m, mut values) = (&block.points.moduli, vec![Lanes::ZERO; block.size]);
        let [mut varying, mut constant] = self.spare().pop().unwrap_or_default();
        let mut alive =
            self.constant.run(m, 1, &mut constant, |factor, list| list[0] = block.slice.get(factor)[0]);
        alive &= self.varying.run(m, count, &mut varying, |factor, list| {
            block.evaluate(factor, m.one, &mut values, count);
            list.copy_from_slice(&values[..count]);
        });
        CofactorValues { cofactors: self, varying, constant, count, alive }
    }
}

impl Drop for CofactorValues<'_> {
    fn drop(&mut self) {
        self.cofactors.spare().push([&mut self.varying, &mut self.constant].map(std::mem::take));
    }
}

impl CofactorValues<'_> {
    pub fn constant(&self, index: usize) -> Lanes {
        self.constant.lists[self.cofactors.constant.places[index] as usize]
    }

    pub fn varying(&self, index: usize) -> &[Lanes] {
        &self.varying.lists[self.cofactors.varying.places[index] as usize * self.count..][..self.count]
    }
}

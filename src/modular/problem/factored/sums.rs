//! Sums of products of two polynomials and powers of the known factors: their sizes and their values.

use std::collections::HashMap;
use std::sync::Arc;

use super::base::{Factored, Powers, combine, lowest, size_with};
use super::cofactors::Cofactors;
use super::size::{Operand, Size};
use super::slice::{Block, Slice};
use crate::control::{self, Charge};
use crate::zp::{Lanes, Points};

/// An integer multiple of the product of two operands and powers of the known factors.
#[derive(Clone)]
pub(crate) struct Term {
    pub multiple: i32,
    pub operands: [Operand; 2],
    /// Whether the first operand stands for its derivative by t, which must not be zero.
    pub is_derived: bool,
    pub powers: Powers,
}

impl Term {
    pub fn new(multiple: i32, a: &Factored, b: &Factored) -> Self {
        Self {
            multiple,
            is_derived: false,
            operands: [a, b].map(|f| f.rest.clone()),
            powers: combine(&a.powers, &b.powers, |a, b| a + b),
        }
    }

    /// The operands, the shorter first.
    pub fn ascending(&self) -> [&Operand; 2] {
        let [a, b] = &self.operands;
        if a.polynomial.term_count() <= b.polynomial.term_count() { [a, b] } else { [b, a] }
    }

    /// The products of terms in that of the operands.
    pub fn product_count(&self) -> usize {
        self.operands.iter().map(|operand| operand.polynomial.term_count()).product()
    }
}

/// The powers that divide every term of a sum that has one.
pub(crate) fn common_powers(terms: &[Term]) -> Powers {
    lowest(terms.iter().map(|term| &term.powers)).expect("a sum has a term")
}

/// A term without its powers, and with the places of its operands.
#[derive(Clone, Copy)]
struct Placed {
    multiple: i32,
    places: [usize; 2],
    is_derived: bool,
}

pub(crate) struct Sums {
    /// The known factors, and then each operand once.
    pub operands: Vec<Operand>,
    /// Bounds for each sum.
    pub sizes: Vec<Size>,
    /// The operands whose derivatives occur.
    pub derived: Vec<usize>,
    factor_count: usize,
    uses: Vec<usize>,
    /// For each sum, the operand that stands for it in later ones, if any.
    stand_ins: Vec<Option<usize>>,
    sums: Vec<Vec<Placed>>,
    /// Of all terms.
    powers: Vec<Powers>,
}

impl Sums {
    /// Each sum of terms, of which it has at least one, divided by these powers.
    pub fn new<'a>(
        factors: &[Operand],
        quotients: impl IntoIterator<Item = (&'a [Term], &'a Powers)>,
    ) -> Self {
        let (mut operands, mut places, mut uses) = (factors.to_vec(), HashMap::new(), vec![0; factors.len()]);
        let (mut sums, mut sizes, mut all_powers) = (Vec::<Vec<Placed>>::new(), Vec::new(), Vec::new());
        for (terms, divisor) in quotients {
            control::tick(200 * terms.len());
            let mut place = |operand: &Operand| {
                let place = *places.entry(Arc::as_ptr(operand)).or_insert_with(|| {
                    operands.push(operand.clone());
                    uses.push(0);
                    operands.len() - 1
                });
                uses[place] += 1;
                place
            };
            sums.push(
                terms
                    .iter()
                    .map(|term| Placed {
                        multiple: term.multiple,
                        places: term.operands.each_ref().map(&mut place),
                        is_derived: term.is_derived,
                    })
                    .collect(),
            );
            let size = |term: &Term| {
                let powers = combine(&term.powers, divisor, |a, b| a - b);
                let (mut size, mut first) =
                    (size_with(&term.operands[1], factors, &powers), term.operands[0].size.clone());
                if term.is_derived {
                    first.differentiate();
                }
                size.multiply(&first, 1);
                size.log_norm += f64::from(term.multiple.unsigned_abs()).log2();
                all_powers.push(powers);
                size
            };
            sizes.extend(terms.iter().map(size).reduce(Size::plus));
        }
        let derived =
            sums.iter().flatten().filter(|term| term.is_derived).map(|term| term.places[0]).collect();
        let (factor_count, stand_ins) = (factors.len(), vec![None; sums.len()]);
        Self { operands, sizes, derived, factor_count, uses, stand_ins, sums, powers: all_powers }
    }

    /// Takes one operand for each sum as having its degrees, and as standing for it first in the terms of later sums.
    pub fn feed_back<'a>(&mut self, stand_ins: impl Iterator<Item = &'a Operand>) {
        let places: HashMap<_, usize> = self.operands.iter().map(Arc::as_ptr).zip(0..).collect();
        for (index, operand) in stand_ins.enumerate() {
            self.sizes[index] = operand.size.clone();
            self.stand_ins[index] = places.get(&Arc::as_ptr(operand)).copied();
        }
    }

    /// The values of each variable that determine every sum: t first, then these parameters.
    pub fn sides(&self, parameters: &[usize]) -> Vec<usize> {
        let side = |&v: &usize| self.sizes.iter().map(|size| size.length(v)).fold(1, usize::max);
        [0].iter().chain(parameters).map(side).collect()
    }

    /// Word operations for one point.
    pub fn cost(&self) -> usize {
        8 * self.operands.len() + 6 * self.powers.len()
    }

    pub fn cofactors(&self, main: usize) -> Cofactors {
        Cofactors::new(&self.operands[..self.factor_count], main, self.powers.iter())
    }

    /// Each sum at so many of the first points of a slice, and the lanes in which no divisor vanished.
    pub fn values(
        &self,
        cofactors: &Cofactors,
        slice: &Slice,
        points: &Points,
        counts: &[usize],
    ) -> (Vec<Vec<Lanes>>, u8) {
        let (m, most) = (&points.moduli, counts.iter().copied().fold(1, usize::max));
        let mut block = Block::new(slice, points, 0, most.next_power_of_two());
        let cofactors = cofactors.evaluate(&mut block, most);
        let _charge =
            Charge::of::<Lanes>(block.size * (self.uses.iter().filter(|&&n| n > 1).count() + counts.len()));
        // An operand that several terms have is evaluated once.
        let mut kept = vec![Vec::new(); self.operands.len()];
        let (mut room, mut first) = (vec![Lanes::ZERO; block.size], 0);
        let mut is_sum = vec![false; self.operands.len()];
        self.stand_ins.iter().flatten().for_each(|&place| is_sum[place] = true);
        let mut sums = Vec::with_capacity(counts.len());
        for ((terms, &wanted), stand_in) in self.sums.iter().zip(counts).zip(&self.stand_ins) {
            let count = if stand_in.is_some() { most } else { wanted };
            let mut sum = vec![Lanes::ZERO; count];
            for (index, &Placed { multiple, places: [a, b], is_derived }) in
                (first..).zip(terms).filter(|_| count > 0)
            {
                control::tick(6 * count);
                let mut scalar = cofactors.constant(index);
                if multiple != 1 {
                    let product = m.mul(scalar, m.small(multiple.unsigned_abs() as usize));
                    scalar = if multiple < 0 { m.negate(product) } else { product };
                }
                let is_first_rare = is_derived || (self.uses[a] <= self.uses[b] && !is_sum[a]);
                let [rare, frequent] = if is_first_rare { [a, b] } else { [b, a] };
                if kept[frequent].is_empty() {
                    kept[frequent] = vec![Lanes::ZERO; block.size];
                    block.evaluate(frequent, m.one, &mut kept[frequent], most);
                }
                let evaluate = if is_derived { Block::evaluate_derivative } else { Block::evaluate };
                evaluate(&mut block, rare, scalar, &mut room, count);
                m.add_triple_products(&mut sum, &room, &kept[frequent], cofactors.varying(index));
                if self.uses[frequent] == 1 {
                    kept[frequent] = Vec::new();
                }
            }
            first += terms.len();
            if let Some(place) = *stand_in {
                kept[place].clone_from(&sum);
                sum.truncate(wanted);
            }
            sums.push(sum);
        }
        (sums, cofactors.alive)
    }
}

//! Exact division of polynomials.

use std::collections::binary_heap::PeekMut;
use std::collections::{BTreeMap, BinaryHeap};

use dashu_base::DivRem;

use super::integer::CALL_WORK;
use super::monomial_box::MonomialBox;
use super::packing::Packing;
use super::{Integer, Polynomial, Terms, sum_of_products, words};
use crate::control::{self, Charge};

/// From these numbers of terms in the divisor and of products in all, division goes by whole coefficients.
const SLICED_DIVISOR: usize = 8;
const SLICED_PRODUCTS: usize = 1 << 15;

impl Polynomial {
    /// The quotient by an integer that divides every coefficient.
    pub(crate) fn unscale(&self, divisor: &Integer) -> Self {
        self.map_coefficients(|c| {
            control::tick(CALL_WORK + 4 * words(c).len() * words(divisor).len());
            c / divisor
        })
    }

    /// The content of this nonzero polynomial with the sign of its lead, and the quotient by that.
    pub(crate) fn primitive(self) -> (Integer, Self) {
        let content = self.content_with(Integer::ZERO) * self.coefficients[0].signum();
        let part = if content.is_one() { self } else { self.unscale(&content) };
        (content, part)
    }

    /// The exponents of the largest monomial that divides this nonzero polynomial.
    pub(crate) fn lowest_exponents(&self) -> Vec<u32> {
        self.fold_exponents(u32::min)
    }

    /// The quotient by a monomial that divides this polynomial.
    pub(crate) fn without_monomial(mut self, monomial: &[u32]) -> Self {
        for exponents in self.exponents.chunks_exact_mut(self.variables) {
            exponents.iter_mut().zip(monomial).for_each(|(e, m)| *e -= m);
        }
        self
    }

    fn over_term(&self, monomial: &[u32], divisor: &Integer) -> Option<Self> {
        if self.lowest_exponents().iter().zip(monomial).any(|(own, needed)| own < needed) {
            return None;
        }
        control::require(self.bytes());
        let divide = |c: &Integer| {
            control::tick(CALL_WORK + 4 * words(c).len() * words(divisor).len());
            let (quotient, rest) =
                if divisor.is_one() { (c.clone(), Integer::ZERO) } else { c.div_rem(divisor) };
            rest.is_zero().then_some(quotient)
        };
        let mut coefficients = Vec::with_capacity(self.term_count());
        for coefficient in &self.coefficients {
            coefficients.push(divide(coefficient)?);
        }
        Some(
            Self::from_sorted(self.variables, self.exponents.clone(), coefficients)
                .without_monomial(monomial),
        )
    }

    /// The quotient over the integers, or `None` if the nonzero `divisor` leaves a remainder.
    pub(crate) fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        if let (1, Some((monomial, coefficient))) = (divisor.term_count(), divisor.terms().next()) {
            return self.over_term(monomial, coefficient);
        }
        let degrees = self.degrees();
        let room = degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b));
        let room: Vec<u32> = room.collect::<Option<_>>()?;
        let is_large = divisor.term_count() >= SLICED_DIVISOR
            && divisor.term_count() * (self.term_count() + 1).saturating_sub(divisor.term_count())
                >= SLICED_PRODUCTS;
        if is_large
            && self.term_count() > 32 * degrees[0] as usize
            && self.variables > 1
            && self.longest() == 1
        {
            return self.divide_by_slices(divisor, &room);
        }
        let (lead_monomial, lead) = divisor.terms().next()?;
        let mut quotient = Terms::with_capacity(self.variables, 0);
        // Turns the remainder's leading term into the quotient's next term.
        let divide_term = |monomial: &mut [u32], coefficient: Integer| {
            for ((e, &l), &most) in monomial.iter_mut().zip(lead_monomial).zip(&room) {
                *e = e.checked_sub(l).filter(|&e| e <= most)?;
            }
            control::tick(CALL_WORK * divisor.term_count() + divisor.bytes() / 8 * words(&coefficient).len());
            if lead.is_one() {
                return Some(coefficient);
            }
            let (factor, rest) = coefficient.div_rem(lead);
            rest.is_zero().then_some(factor)
        };
        let _charge = Charge::new(2 * self.bytes());
        if let Some(cells) = MonomialBox::new(degrees.iter().copied(), 8 * self.term_count() + 64) {
            let mut remainder = vec![Integer::ZERO; cells.size];
            self.terms().for_each(|(monomial, c)| remainder[cells.index(monomial)] = c.clone());
            let (offsets, mut monomial) = (cells.indices(divisor), vec![0; self.variables]);
            while let Some(coefficient) = remainder.pop() {
                if coefficient.is_zero() {
                    continue;
                }
                cells.monomial(remainder.len(), &mut monomial);
                let factor = divide_term(&mut monomial, coefficient)?;
                let base = remainder.len() - offsets[0];
                for (offset, c) in offsets.iter().zip(&divisor.coefficients).skip(1) {
                    remainder[base + offset] -= &factor * c;
                }
                quotient.push(&monomial, factor);
            }
        } else if let Some(packing) = Packing::new(&degrees) {
            let sum = |a: &u128, b: &u128| a + b;
            let keys = Keys {
                pack: |m: &[u32]| packing.pack(m),
                unpack: |key: &u128, m: &mut [u32]| packing.unpack(*key, m),
                sum,
            };
            self.divide_by_merging(divisor, keys, divide_term, &mut quotient)?;
        } else {
            let sum = |a: &Vec<u32>, b: &Vec<u32>| a.iter().zip(b).map(|(a, b)| a + b).collect();
            let keys = Keys {
                pack: <[u32]>::to_vec,
                unpack: |key: &Vec<u32>, m: &mut [u32]| m.copy_from_slice(key),
                sum,
            };
            self.divide_by_merging(divisor, keys, divide_term, &mut quotient)?;
        }
        Some(quotient.finish())
    }

    /// Long division in the first variable that the divisor has, so that nearly all the work is in sums of products.
    /// The quotient has at most the degrees `room`.
    fn divide_by_slices(&self, divisor: &Self, room: &[u32]) -> Option<Self> {
        let variable = divisor.degrees().iter().position(|&degree| degree > 0)?;
        let (below, one) = (divisor.slices(variable), Self::constant(self.variables, 1));
        let ((top, lead), tail) = below.split_first()?;
        let negated: Vec<Self> = tail.iter().map(|(_, slice)| -slice).collect();
        // For each power that is left: the dividend's coefficient, and the places in the quotient and the tail.
        let mut pending = BTreeMap::<u32, (Option<Self>, Vec<[usize; 2]>)>::new();
        pending.extend(
            self.slices(variable).into_iter().map(|(power, slice)| (power, (Some(slice), Vec::new()))),
        );
        let mut quotient: Vec<(u32, Self)> = Vec::new();
        while let Some((power, (given, products))) = pending.pop_last() {
            let mut pairs: Vec<[&Self; 2]> =
                products.iter().map(|&[i, j]| [&quotient[i].1, &negated[j]]).collect();
            pairs.extend(given.iter().map(|slice| [slice, &one]));
            let one_by_one = || pairs.iter().fold(Self::zero(self.variables), |sum, &[a, b]| &sum + &(a * b));
            let left = sum_of_products(&pairs).unwrap_or_else(one_by_one);
            if left.is_zero() {
                continue;
            }
            let own_power = power.checked_sub(*top)?;
            let slice = if lead.is_one() { left } else { left.divide_exactly(lead)? };
            if slice.degrees().iter().zip(room).any(|(degree, most)| degree > most) {
                return None;
            }
            for (j, (lower, _)) in tail.iter().enumerate() {
                pending.entry(own_power + lower).or_default().1.push([quotient.len(), j]);
            }
            quotient.push((own_power, slice));
        }
        let mut terms =
            Terms::with_capacity(self.variables, quotient.iter().map(|(_, q)| q.term_count()).sum());
        for (power, mut slice) in quotient {
            slice
                .exponents
                .iter_mut()
                .skip(variable)
                .step_by(self.variables)
                .for_each(|exponent| *exponent = power);
            terms.exponents.append(&mut slice.exponents);
            terms.coefficients.append(&mut slice.coefficients);
        }
        Some(Self::from_terms(self.variables, terms.exponents, terms.coefficients))
    }

    /// Sparse long division. A heap holds, for each later term of the divisor, its next product with the quotient
    /// (Monagan and Pearce).
    fn divide_by_merging<K: Ord + Clone>(
        &self,
        divisor: &Self,
        keys: Keys<impl Fn(&[u32]) -> K, impl Fn(&K, &mut [u32]), impl Fn(&K, &K) -> K>,
        divide_term: impl Fn(&mut [u32], Integer) -> Option<Integer>,
        quotient: &mut Terms,
    ) -> Option<()> {
        let tail: Vec<(K, &Integer)> = divisor.terms().skip(1).map(|(m, c)| ((keys.pack)(m), c)).collect();
        let mut dividend = self.terms().map(|(m, c)| ((keys.pack)(m), c)).peekable();
        // How far each term of the tail has come through the quotient, and those that have reached its end.
        let (mut positions, mut waiting) = (vec![0; tail.len()], Vec::from_iter(0..tail.len()));
        let (mut heap, mut quotient_keys) = (BinaryHeap::<(K, usize)>::new(), Vec::<K>::new());
        let (mut monomial, mut charge) = (vec![0; self.variables], Charge::default());
        while let Some(key) = dividend.peek().map(|term| &term.0).max(heap.peek().map(|top| &top.0)).cloned()
        {
            let mut left =
                dividend.next_if(|term| term.0 == key).map_or(Integer::ZERO, |term| term.1.clone());
            while let Some(mut top) = heap.peek_mut().filter(|top| top.0 == key) {
                let index = top.1;
                left -= &quotient.coefficients[positions[index]] * tail[index].1;
                positions[index] += 1;
                match quotient_keys.get(positions[index]) {
                    Some(next) => top.0 = (keys.sum)(next, &tail[index].0),
                    None => waiting.push(PeekMut::pop(top).1),
                }
            }
            if left.is_zero() {
                continue;
            }
            (keys.unpack)(&key, &mut monomial);
            let factor = divide_term(&mut monomial, left)?;
            charge.grow(64 + 4 * self.variables + 8 * words(&factor).len());
            quotient.push(&monomial, factor);
            let newest = (keys.pack)(&monomial);
            heap.extend(waiting.drain(..).map(|index| ((keys.sum)(&newest, &tail[index].0), index)));
            quotient_keys.push(newest);
        }
        Some(())
    }
}

/// Monomials as keys that sort as they do: the way there, the way back, and the key of a product.
struct Keys<P, U, S> {
    pack: P,
    unpack: U,
    sum: S,
}

//! Sums of products of sparse polynomials, term by term.
//!
//! The variables are split into outer ones, which come first, and inner ones. Terms with the same outer exponents
//! form a *run*. Each run of the sum collects the products of the pairs of runs that meet in it, in a table that is
//! indexed by the packed inner exponents and small enough for the cache.

use std::ops::Range;

use super::integer::CALL_WORK;
use super::monomial_box::MonomialBox;
use super::packing::{Packing, width};
use super::{Integer, Polynomial, exponent_sum};
use crate::control::{self, Charge};

/// Runs stay so long that a meeting of two has this many products on average, and so few that their list is small.
const PRODUCTS_PER_MEETING: usize = 256;
const MOST_MEETINGS: usize = 1 << 17;
/// A table with a cell for each inner monomial has at most so many, and no split is made to get below the fewest.
const MOST_CELLS: usize = 1 << 15;
const FEWEST_CELLS: usize = 1 << 10;
/// Looking at this many empty cells costs what hashing one product does.
const CELLS_PER_PRODUCT: usize = 6;
/// The products in one task of the parallel loop.
const TASK_PRODUCTS: usize = 1 << 17;
/// No packed monomial, since the inner exponents leave the top bit free.
const VACANT: u64 = u64::MAX;

/// Integers that hold every sum of products that occurs.
trait Sum: Clone + Default + PartialEq + Send + Sync + Into<Integer> {
    type Factor: Send + Sync;
    fn factor(coefficient: &Integer) -> Self::Factor;
    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor);
}

macro_rules! machine_sum {
    ($($type:ty),*) => {$(
        impl Sum for $type {
            type Factor = i64;

            fn factor(coefficient: &Integer) -> i64 {
                i64::try_from(coefficient).expect("the coefficients were measured")
            }

            #[inline(always)]
            fn add_product(&mut self, a: &i64, b: &i64) {
                *self += Self::from(*a) * Self::from(*b);
            }
        }
    )*};
}
machine_sum!(i64, i128);

impl Sum for Integer {
    type Factor = Integer;

    fn factor(coefficient: &Integer) -> Integer {
        coefficient.clone()
    }

    fn add_product(&mut self, a: &Integer, b: &Integer) {
        control::tick(CALL_WORK + super::words(a).len() * super::words(b).len());
        *self += a * b;
    }
}

/// How the inner exponents become a key.
enum Inner {
    Cells(MonomialBox),
    Hashed(Packing),
}

/// Two runs of one pair, and the outer exponents of their products.
struct Meeting {
    outer: u128,
    pair: usize,
    runs: [Range<usize>; 2],
}

impl Meeting {
    fn products(&self) -> usize {
        self.runs[0].len() * self.runs[1].len()
    }
}

/// All that does not depend on the size of the integers.
struct Plan {
    /// The number of outer variables.
    split: usize,
    outer: Packing,
    inner: Inner,
    /// By descending outer exponents.
    meetings: Vec<Meeting>,
    _charge: Charge,
}

/// For each term but the first, the first variable in which it differs from the one before.
fn first_differences(polynomial: &Polynomial) -> Vec<u32> {
    control::tick(polynomial.exponents.len());
    let monomials = polynomial.exponents.chunks_exact(polynomial.variables);
    let difference = |(a, b): (&[u32], &[u32])| a.iter().zip(b).take_while(|(a, b)| a == b).count() as u32;
    monomials.clone().zip(monomials.skip(1)).map(difference).collect()
}

/// The number of runs if the first 0, 1, 2, … variables are outer.
fn run_counts(differences: &[u32], variables: usize) -> Vec<usize> {
    let mut counts = vec![0; variables + 1];
    differences.iter().for_each(|&variable| counts[variable as usize + 1] += 1);
    counts[0] = 1;
    (1..=variables).for_each(|split| counts[split] += counts[split - 1]);
    counts
}

impl Plan {
    fn new(pairs: &[[&Polynomial; 2]], products: usize) -> Option<Self> {
        let variables = pairs[0][0].variables;
        let mut degrees = vec![0; variables];
        for [a, b] in pairs {
            for ((degree, a), b) in degrees.iter_mut().zip(a.degrees()).zip(b.degrees()) {
                *degree = exponent_sum(a, b).max(*degree);
            }
        }
        let differences: Vec<_> = pairs.iter().map(|pair| pair.map(first_differences)).collect();
        let counts: Vec<_> =
            differences.iter().map(|pair| pair.each_ref().map(|list| run_counts(list, variables))).collect();
        let meeting_count = |split: usize| counts.iter().map(|[a, b]| a[split] * b[split]).sum::<usize>();
        let cells = |split: usize, limit| MonomialBox::new(degrees[split..].iter().copied(), limit);
        let fits_word = |&split: &usize| degrees[split..].iter().copied().map(width).sum::<u32>() < u64::BITS;

        let mut split = (0..variables).find(fits_word)?;
        let allowed = (products / PRODUCTS_PER_MEETING).min(MOST_MEETINGS).max(pairs.len());
        while split + 1 < variables
            && meeting_count(split + 1) <= allowed
            && cells(split, FEWEST_CELLS).is_none()
        {
            split += 1;
        }
        let (outer, charge) = (Packing::new(&degrees[..split])?, Charge::of::<Meeting>(meeting_count(split)));
        let runs = |polynomial: &Polynomial, differences: &[u32]| {
            let starts =
                (1..).zip(differences).filter(|&(_, &v)| (v as usize) < split).map(|(start, _)| start);
            let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([polynomial.term_count()]).collect();
            let key = |term: usize| outer.pack(&polynomial.exponents[term * variables..][..split]);
            bounds.windows(2).map(|run| (key(run[0]), run[0]..run[1])).collect::<Vec<_>>()
        };
        let mut meetings = Vec::with_capacity(meeting_count(split));
        for (pair, (factors, differences)) in pairs.iter().zip(&differences).enumerate() {
            let [left, right] = [0, 1].map(|side| runs(factors[side], &differences[side]));
            for (a, left_run) in left {
                control::tick(64 * right.len());
                for (b, right_run) in &right {
                    meetings.push(Meeting {
                        outer: a + b,
                        pair,
                        runs: [left_run.clone(), right_run.clone()],
                    });
                }
            }
        }
        meetings.sort_unstable_by_key(|meeting| std::cmp::Reverse(meeting.outer));

        let run_count = meetings.chunk_by(|a, b| a.outer == b.outer).count();
        let inner = match cells(split, MOST_CELLS.min(products.saturating_mul(CELLS_PER_PRODUCT) / run_count))
        {
            Some(cells) => Inner::Cells(cells),
            None => Inner::Hashed(Packing::new(&degrees[split..])?),
        };
        Some(Self { split, outer, inner, meetings, _charge: charge })
    }

    /// Each term with its inner key.
    fn keyed<S: Sum>(&self, polynomial: &Polynomial) -> Vec<(u64, S::Factor)> {
        control::tick(2 * polynomial.exponents.len());
        let key = |monomial: &[u32]| match &self.inner {
            Inner::Cells(cells) => cells.index(monomial) as u64,
            Inner::Hashed(packing) => packing.pack(monomial) as u64,
        };
        polynomial.terms().map(|(monomial, c)| (key(&monomial[self.split..]), S::factor(c))).collect()
    }

    /// Stretches of the meetings that are worth a task, and cut no run of the sum in two.
    fn tasks(&self) -> Vec<&[Meeting]> {
        let (mut tasks, mut start, mut products) = (Vec::new(), 0, 0);
        for (index, meeting) in self.meetings.iter().enumerate() {
            if products >= TASK_PRODUCTS && meeting.outer != self.meetings[index - 1].outer {
                tasks.push(&self.meetings[start..index]);
                (start, products) = (index, 0);
            }
            products += meeting.products();
        }
        tasks.push(&self.meetings[start..]);
        tasks
    }

    fn sum<S: Sum>(&self, pairs: &[[&Polynomial; 2]], products: usize) -> Polynomial {
        let _charge = Charge::of::<(u64, S::Factor)>(pairs.iter().flatten().map(|p| p.term_count()).sum());
        let keyed: Vec<_> = pairs.iter().map(|pair| pair.map(|factor| self.keyed::<S>(factor))).collect();
        let of_task = |table: &mut Table<S>, task: &[Meeting]| {
            let mut terms = Vec::new();
            for run in task.chunk_by(|a, b| a.outer == b.outer) {
                for meeting in run {
                    let [a, b] = [0, 1].map(|side| &keyed[meeting.pair][side][meeting.runs[side].clone()]);
                    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
                    match &self.inner {
                        Inner::Cells(cells) => table.add_to_cells(cells.size, short, long),
                        Inner::Hashed(_) => table.add_hashed(short, long),
                    }
                }
                table.drain(run[0].outer, &mut terms);
            }
            let charge = Charge::of::<Term<S>>(terms.capacity());
            (terms, charge)
        };
        self.unpacked(pairs[0][0].variables, control::parallel_map_with(self.tasks(), 8 * products, of_task))
    }

    fn unpacked<S: Sum>(&self, variables: usize, parts: Vec<(Vec<Term<S>>, Charge)>) -> Polynomial {
        let count: usize = parts.iter().map(|(terms, _)| terms.len()).sum();
        control::require(count * (4 * variables + size_of::<Integer>()));
        let mut exponents = vec![0; count * variables];
        let mut rest = &mut exponents[..];
        let rooms =
            parts.iter().flat_map(|(terms, _)| Some((terms, rest.split_off_mut(..terms.len() * variables)?)));
        control::parallel_map(rooms.collect::<Vec<_>>(), 4 * count * variables, |(terms, room)| {
            control::tick(2 * room.len());
            for (term, monomial) in terms.iter().zip(room.chunks_exact_mut(variables)) {
                let (outer, inner) = monomial.split_at_mut(self.split);
                self.outer.unpack(term.outer, outer);
                match &self.inner {
                    Inner::Cells(cells) => cells.monomial(term.inner as usize, inner),
                    Inner::Hashed(packing) => packing.unpack(term.inner.into(), inner),
                }
            }
        });
        let mut coefficients = Vec::with_capacity(count);
        for (terms, _) in parts {
            coefficients.extend(terms.into_iter().map(|term| term.coefficient.into()));
        }
        Polynomial::from_sorted(variables, exponents, coefficients)
    }
}

struct Term<S> {
    outer: u128,
    inner: u64,
    coefficient: S,
}

/// The coefficients of one run of the sum: by cell, or in a hash table with linear probing.
#[derive(Default)]
struct Table<S> {
    cells: Vec<S>,
    slots: Vec<(u64, S)>,
    occupied: Vec<usize>,
    _charge: Charge,
}

impl<S: Sum> Table<S> {
    fn add_to_cells(&mut self, size: usize, short: &[(u64, S::Factor)], long: &[(u64, S::Factor)]) {
        self.cells.resize(size, S::default());
        for (i, a) in short {
            control::tick(long.len());
            let cells = &mut self.cells[*i as usize..];
            long.iter().for_each(|(j, b)| cells[*j as usize].add_product(a, b));
        }
    }

    fn add_hashed(&mut self, short: &[(u64, S::Factor)], long: &[(u64, S::Factor)]) {
        for (i, a) in short {
            control::tick(4 * long.len());
            self.reserve(long.len());
            long.iter().for_each(|(j, b)| self.slot(i + j).add_product(a, b));
        }
    }

    #[inline(always)]
    fn slot(&mut self, key: u64) -> &mut S {
        let mask = self.slots.len() - 1;
        // Fibonacci hashing: the top bits of the product with 2^64 over the golden ratio.
        let mut place = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> mask.leading_zeros()) as usize;
        while self.slots[place].0 != key {
            if self.slots[place].0 == VACANT {
                self.slots[place].0 = key;
                self.occupied.push(place);
                break;
            }
            place = (place + 1) & mask;
        }
        &mut self.slots[place].1
    }

    /// Makes sure that the table is at most a third full with so many more keys.
    #[inline]
    fn reserve(&mut self, more: usize) {
        let needed = 3 * (self.occupied.len() + more);
        if needed > self.slots.len() {
            self.grow(needed.next_power_of_two());
        }
    }

    fn grow(&mut self, size: usize) {
        self._charge = Charge::of::<(u64, S)>(2 * size);
        let mut old = std::mem::replace(&mut self.slots, vec![(VACANT, S::default()); size]);
        for place in std::mem::take(&mut self.occupied) {
            *self.slot(old[place].0) = std::mem::take(&mut old[place].1);
        }
    }

    /// Moves the nonzero terms out, in descending order.
    fn drain(&mut self, outer: u128, terms: &mut Vec<Term<S>>) {
        control::tick(self.cells.len() + 32 * self.occupied.len());
        let zero = S::default();
        for (inner, cell) in self.cells.iter_mut().enumerate().rev().filter(|(_, cell)| **cell != zero) {
            terms.push(Term { outer, inner: inner as u64, coefficient: std::mem::take(cell) });
        }
        let taken = self
            .occupied
            .drain(..)
            .map(|place| std::mem::replace(&mut self.slots[place], (VACANT, S::default())));
        let mut found: Vec<(u64, S)> = taken.filter(|(_, sum)| *sum != zero).collect();
        found.sort_unstable_by_key(|&(inner, _)| inner);
        terms.extend(found.into_iter().rev().map(|(inner, coefficient)| Term { outer, inner, coefficient }));
    }
}

/// Σ a·b over at least one pair of nonzero polynomials; `None` if the exponents are too long to be packed.
pub(crate) fn sum_of_products(pairs: &[[&Polynomial; 2]]) -> Option<Polynomial> {
    let products = pairs.iter().map(|[a, b]| a.term_count() * b.term_count()).sum();
    let plan = Plan::new(pairs, products)?;
    let lengths: Vec<[usize; 2]> = pairs.iter().map(|pair| pair.map(Polynomial::bits)).collect();
    // A term of one factor meets at most one of the other in each monomial.
    let summands: usize = pairs.iter().map(|[a, b]| a.term_count().min(b.term_count())).sum();
    let sum_bits = lengths.iter().map(|[a, b]| a + b).max()? + summands.ilog2() as usize + 1;
    let are_words = lengths.iter().flatten().all(|&bits| bits < 64);
    Some(match sum_bits {
        ..64 => plan.sum::<i64>(pairs, products),
        64..128 if are_words => plan.sum::<i128>(pairs, products),
        _ => plan.sum::<Integer>(pairs, products),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_and_length_of_integer_gives_the_sum_of_the_terms() {
        let random = &mut fastrand::Rng::with_seed(1);
        for round in 0..160 {
            let (variables, top) = [(1, 900), (3, 6), (7, 3), (30, 2), (45, 3)][round % 5];
            let (bits, most) = ([3, 29, 31, 60, 63, 100][random.usize(..6)], [4, 30, 150][random.usize(..3)]);
            let mut polynomial = || {
                let count = random.usize(1..=most);
                let exponents = (0..count * variables).map(|_| random.u32(..top)).collect();
                let coefficients = (0..count).map(|_| Integer::from(random.i128(..) >> (127 - bits) | 1));
                let sum = Polynomial::from_terms(variables, exponents, coefficients.collect());
                if sum.is_zero() { Polynomial::constant(variables, 1) } else { sum }
            };
            let [a, b, c, d] = [(); 4].map(|()| polynomial());
            let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
            for (left, right) in [(&a, &b), (&c, &d)] {
                for ((m, x), (n, y)) in left.terms().flat_map(|x| right.terms().map(move |y| (x, y))) {
                    exponents.extend(m.iter().zip(n).map(|(m, n)| m + n));
                    coefficients.push(x * y);
                }
            }
            let expected = Polynomial::from_terms(variables, exponents, coefficients);
            assert_eq!(sum_of_products(&[[&a, &b], [&c, &d]]), Some(expected));
            assert!(sum_of_products(&[[&a, &b], [&-&b, &a]]).unwrap().is_zero());
            let (product, one) = (&a * &b, Polynomial::constant(variables, 1));
            assert!(b.is_constant() || (&product + &one).divide_exactly(&b).is_none());
            assert_eq!(product.divide_exactly(&b), Some(a));
        }
    }
}

//! Sparse multivariate polynomials over the integers.

mod compact;
mod divide;
mod integer;
mod monomial_box;
mod multiply;
mod packed;
mod packing;
mod sparse;
mod substitute;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Neg, Sub};

pub(crate) use compact::Compact;
pub use integer::Integer;
pub(crate) use integer::{bits, integer_gcd, is_negative, small_fraction, words};
pub(crate) use monomial_box::MonomialBox;
pub(crate) use sparse::sum_of_products;

use crate::control::{self, Charge};
use crate::{Error, ErrorKind};

/// The terms whose exponents are compared at once.
const SIDE_BY_SIDE: usize = 16;

/// A polynomial with integer coefficients in a fixed number of variables.
///
/// Terms are nonzero and descend in lexicographic order. A [`Field`](crate::Field) names the
/// variables: t first, then the parameters, then the algebraic number.
#[derive(Clone, Debug)]
pub struct Polynomial {
    variables: usize,
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
    charge: Charge,
}

fn exponent_sum(a: u32, b: u32) -> u32 {
    let overflow = || control::stop(Error::new(ErrorKind::SizeLimit, "an exponent exceeds 2^32 - 1"));
    a.checked_add(b).unwrap_or_else(overflow)
}

impl Polynomial {
    /// The sum of the given terms, which may repeat and come in any order.
    ///
    /// # Panics
    /// If `variables` is 0, or `exponents` does not hold `variables` entries for each coefficient.
    pub fn from_terms(variables: usize, exponents: Vec<u32>, mut coefficients: Vec<Integer>) -> Self {
        assert!(
            variables > 0 && exponents.len() == variables * coefficients.len(),
            "one exponent for each variable of each term"
        );
        let monomial = |index: usize| &exponents[index * variables..][..variables];
        let count = coefficients.len();
        if (1..count).all(|i| monomial(i - 1) > monomial(i)) && !coefficients.iter().any(Integer::is_zero) {
            return Self::from_sorted(variables, exponents, coefficients);
        }
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&i, &j| monomial(j).cmp(monomial(i)));
        let mut sum = Terms::with_capacity(variables, count);
        for equal in order.chunk_by(|&i, &j| monomial(i) == monomial(j)) {
            let parts = equal.iter().map(|&i| std::mem::take(&mut coefficients[i]));
            sum.push(monomial(equal[0]), parts.reduce(|a, b| a + b).unwrap_or_default());
        }
        sum.finish()
    }

    /// From terms that are nonzero and strictly descending.
    pub(crate) fn from_sorted(variables: usize, exponents: Vec<u32>, coefficients: Vec<Integer>) -> Self {
        let heap = |c: &Integer| if words(c).len() > 2 { 9 * words(c).len() + 32 } else { 0 };
        let limbs: usize = coefficients.iter().map(heap).sum();
        let bytes = 128 + limbs + 4 * exponents.capacity() + size_of::<Integer>() * coefficients.capacity();
        control::tick(bytes / 4 + 48);
        Self { variables, exponents, coefficients, charge: Charge::new(bytes) }
    }

    /// A constant.
    ///
    /// # Panics
    /// If `variables` is 0.
    pub fn constant(variables: usize, value: impl Into<Integer>) -> Self {
        Self::from_terms(variables, vec![0; variables], vec![value.into()])
    }

    pub(crate) fn zero(variables: usize) -> Self {
        Self::from_sorted(variables, Vec::new(), Vec::new())
    }

    /// The variable with this index, raised to `power`.
    pub(crate) fn monomial(variables: usize, index: usize, power: u32) -> Self {
        let exponents = (0..variables).map(|v| if v == index { power } else { 0 }).collect();
        Self::from_sorted(variables, exponents, vec![Integer::ONE])
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// The number of nonzero terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Exponents and coefficient of each term, leading term first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + ExactSizeIterator + Clone {
        self.exponents.chunks_exact(self.variables).zip(&self.coefficients)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(Integer::is_one)
    }

    /// Whether this is an integer.
    pub fn is_constant(&self) -> bool {
        self.term_count() <= 1 && self.exponents.iter().all(|&e| e == 0)
    }

    /// The degree in the variable with this index; 0 for the zero polynomial.
    ///
    /// # Panics
    /// If the polynomial is nonzero and there is no such variable.
    pub fn degree(&self, variable: usize) -> u32 {
        let looked_at = if variable == 0 { 1 } else { usize::MAX };
        self.terms().take(looked_at).map(|(exponents, _)| exponents[variable]).max().unwrap_or(0)
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.coefficients.iter().map(bits).max().unwrap_or(0)
    }

    /// The words of the largest coefficient.
    pub(crate) fn longest(&self) -> usize {
        self.coefficients.iter().map(|c| words(c).len()).max().unwrap_or(0)
    }

    /// Each power of the first variable that occurs, with the range of its terms.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (u32, std::ops::Range<usize>)> {
        let (mut start, count) = (0, self.term_count());
        let power = |index: usize| self.exponents[index * self.variables];
        std::iter::from_fn(move || {
            let own = (start < count).then(|| power(start))?;
            let end = (start..count).find(|&index| power(index) != own).unwrap_or(count);
            Some((own, std::mem::replace(&mut start, end)..end))
        })
    }

    pub(crate) fn degrees(&self) -> Vec<u32> {
        if self.variables == 1 { vec![self.degree(0)] } else { self.fold_exponents(u32::max) }
    }

    /// For each variable, its exponents in all terms joined into one; 0 if there is no term.
    fn fold_exponents(&self, join: impl Fn(u32, u32) -> u32) -> Vec<u32> {
        let join_into = |joined: &mut [u32], lists: &[u32]| {
            for list in lists.chunks_exact(joined.len()) {
                joined.iter_mut().zip(list).for_each(|(all, &exponent)| *all = join(*all, exponent));
            }
        };
        let mut joined =
            self.exponents.get(..self.variables).map_or_else(|| vec![0; self.variables], <[u32]>::to_vec);
        // Many terms side by side make a loop that is long enough for vector instructions.
        let width = SIDE_BY_SIDE * self.variables;
        let (blocks, rest) = self.exponents.split_at(self.exponents.len() / width * width);
        if !blocks.is_empty() {
            let mut wide = blocks[..width].to_vec();
            join_into(&mut wide, blocks);
            join_into(&mut joined, &wide);
        }
        join_into(&mut joined, rest);
        joined
    }

    /// Those of all terms, one term after another.
    pub(crate) fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// The memory this polynomial takes.
    pub(crate) fn bytes(&self) -> usize {
        self.charge.bytes()
    }

    /// The gcd of `start` and all coefficients.
    pub(crate) fn content_with(&self, start: Integer) -> Integer {
        let mut content = start;
        // The two ends are usually the smallest coefficients.
        for coefficient in self.coefficients.last().into_iter().chain(&self.coefficients) {
            if content.is_one() {
                break;
            }
            content = integer_gcd(&content, coefficient);
        }
        content
    }

    /// Applies a map that keeps coefficients nonzero.
    fn map_coefficients(&self, map: impl Fn(&Integer) -> Integer) -> Self {
        control::require(self.bytes());
        Self::from_sorted(self.variables, self.exponents.clone(), self.coefficients.iter().map(map).collect())
    }

    /// Rewrites each monomial into one of `variables` variables; `false` drops the term.
    pub(crate) fn map_monomials(&self, variables: usize, map: impl Fn(&[u32], &mut [u32]) -> bool) -> Self {
        let mut terms = Terms::with_capacity(variables, 0);
        let mut image = vec![0; variables];
        for (exponents, coefficient) in self.terms() {
            image.fill(0);
            if map(exponents, &mut image) {
                terms.push(&image, coefficient.clone());
            }
        }
        Self::from_terms(variables, terms.exponents, terms.coefficients)
    }

    /// The nonzero coefficients of the powers of one variable, highest first.
    pub(crate) fn slices(&self, variable: usize) -> Vec<(u32, Self)> {
        control::require(self.bytes());
        let mut slices = std::collections::BTreeMap::new();
        let mut rest = vec![0; self.variables];
        for (exponents, coefficient) in self.terms() {
            rest.copy_from_slice(exponents);
            let power = std::mem::take(&mut rest[variable]);
            slices
                .entry(power)
                .or_insert_with(|| Terms::with_capacity(self.variables, 0))
                .push(&rest, coefficient.clone());
        }
        slices.into_iter().rev().map(|(power, terms)| (power, terms.finish())).collect()
    }

    /// The partial derivative by the first variable.
    pub(crate) fn derivative(&self) -> Self {
        let mut terms = Terms::with_capacity(self.variables, self.term_count());
        for (exponents, coefficient) in self.terms().filter(|(exponents, _)| exponents[0] > 0) {
            terms.push(exponents, coefficient * exponents[0]);
        }
        terms.exponents.iter_mut().step_by(self.variables).for_each(|e| *e -= 1);
        terms.finish()
    }

    fn merge(&self, other: &Self, subtract: bool) -> Self {
        assert_eq!(self.variables, other.variables, "polynomials in different variables");
        let signed = |c: &Integer| if subtract { -c } else { c.clone() };
        let mut sum = Terms::with_capacity(self.variables, self.term_count().max(other.term_count()));
        let mut right = other.terms().peekable();
        for (monomial, a) in self.terms() {
            while let Some((higher, b)) = right.next_if(|(m, _)| (*m).cmp(monomial) == Ordering::Greater) {
                sum.push(higher, signed(b));
            }
            match right.next_if(|(m, _)| *m == monomial) {
                Some((_, b)) => sum.push(monomial, if subtract { a - b } else { a + b }),
                None => sum.push(monomial, a.clone()),
            }
        }
        right.for_each(|(monomial, b)| sum.push(monomial, signed(b)));
        sum.finish()
    }
}

/// Collects terms in descending order.
struct Terms {
    variables: usize,
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
}

impl Terms {
    fn with_capacity(variables: usize, count: usize) -> Self {
        Self {
            variables,
            exponents: Vec::with_capacity(count * variables),
            coefficients: Vec::with_capacity(count),
        }
    }

    fn push(&mut self, monomial: &[u32], coefficient: Integer) {
        if !coefficient.is_zero() {
            self.exponents.extend_from_slice(monomial);
            self.coefficients.push(coefficient);
        }
    }

    fn finish(self) -> Polynomial {
        Polynomial::from_sorted(self.variables, self.exponents, self.coefficients)
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        (self.variables, &self.exponents, &self.coefficients)
            == (other.variables, &other.exponents, &other.coefficients)
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The ends tell polynomials apart well enough, whatever their size.
        (self.term_count(), self.terms().next(), self.terms().nth(1), self.terms().next_back()).hash(state);
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        self.merge(other, false)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self.merge(other, true)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.map_coefficients(|c| -c)
    }
}

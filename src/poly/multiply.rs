//! Products of polynomials.

use std::ops::Mul;

use dashu_int::UBig;

use super::integer::CALL_WORK;
use super::monomial_box::MonomialBox;
use super::{Integer, Polynomial, exponent_sum, is_negative, sum_of_products, words};
use crate::control::{self, Charge};

/// Kronecker substitution beats term-by-term products from about this many terms.
const KRONECKER_TERMS: usize = 12;
/// One integer product cannot be interrupted, so packed factors stay below this many words.
const KRONECKER_WORDS: usize = 1 << 17;

/// Sparse factors with fewer products of terms are multiplied by merging.
const FEW_PRODUCTS: usize = 24;
/// Machine sums in more cells than this fall out of the cache.
const CACHED_CELLS: usize = 1 << 16;

impl Polynomial {
    /// The product with an integer.
    pub(crate) fn scale(&self, factor: &Integer) -> Self {
        if factor.is_zero() {
            return Self::zero(self.variables);
        }
        if factor.is_one() {
            return self.clone();
        }
        let length = words(factor).len();
        control::require(self.bytes() + 8 * length * self.term_count());
        self.map_coefficients(|c| {
            control::tick(CALL_WORK + length * words(c).len());
            c * factor
        })
    }

    /// The power with this exponent.
    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::constant(self.variables, 1),
            1 => self.clone(),
            _ => {
                let root = self.pow(exponent / 2);
                let square = &root * &root;
                if exponent % 2 == 1 { &square * self } else { square }
            }
        }
    }

    /// The product with a term whose coefficient is nonzero.
    pub(crate) fn times_term(&self, monomial: &[u32], coefficient: &Integer) -> Self {
        let mut product = self.scale(coefficient);
        if monomial.iter().all(|&exponent| exponent == 0) {
            return product;
        }
        for exponents in product.exponents.chunks_exact_mut(self.variables) {
            exponents.iter_mut().zip(monomial).for_each(|(e, &m)| *e = exponent_sum(*e, m));
        }
        product
    }

    fn part(&self, from: usize, to: usize) -> Self {
        let exponents = self.exponents[from * self.variables..to * self.variables].to_vec();
        Self::from_sorted(self.variables, exponents, self.coefficients[from..to].to_vec())
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        assert_eq!(self.variables, other.variables, "polynomials in different variables");
        let (short, long) =
            if self.term_count() <= other.term_count() { (self, other) } else { (other, self) };
        let count = short.term_count();
        match short.terms().next() {
            None => return short.clone(),
            Some((monomial, coefficient)) if count == 1 => return long.times_term(monomial, coefficient),
            Some(_) => {}
        }
        let products = count.saturating_mul(long.term_count());
        let degrees = short.degrees().into_iter().zip(long.degrees()).map(|(a, b)| exponent_sum(a, b));
        let Some(cells) = MonomialBox::new(degrees, products.saturating_mul(4)) else {
            let packed = if products < FEW_PRODUCTS { None } else { sum_of_products(&[[short, long]]) };
            return packed.unwrap_or_else(|| {
                &(&short.part(0, count / 2) * long) + &(&short.part(count / 2, count) * long)
            });
        };
        let (short_bits, long_bits) = (short.bits(), long.bits());
        let slot = (short_bits + long_bits + count.ilog2() as usize + 2).div_ceil(64);
        let has_machine_sums = slot <= 2 && short_bits.max(long_bits) < 64 && products / cells.size < 256;
        if has_machine_sums
            && cells.size > CACHED_CELLS
            && let Some(product) = sum_of_products(&[[short, long]])
        {
            return product;
        }
        let _charge = Charge::new(cells.size.saturating_mul(24 + 16 * slot));
        let (left, right) = (cells.indices(short), cells.indices(long));
        let balanced = short_bits.min(long_bits) * 8 + 256 >= short_bits.max(long_bits);
        let dense = products / cells.size >= KRONECKER_TERMS / 2;
        if has_machine_sums {
            let narrow =
                |p: &Polynomial| -> Vec<i64> { p.coefficients.iter().flat_map(i64::try_from).collect() };
            let (mut sums, factors) = (vec![0i128; cells.size], narrow(long));
            for (&i, a) in left.iter().zip(narrow(short)) {
                control::tick(right.len());
                right.iter().zip(&factors).for_each(|(&j, &b)| sums[i + j] += i128::from(a) * i128::from(b));
            }
            cells.collect(sums.into_iter().map(Integer::from))
        } else if balanced && dense {
            kronecker(&cells, slot, (&left, &short.coefficients), (&right, &long.coefficients))
        } else {
            let mut sums = vec![Integer::ZERO; cells.size];
            for (&i, a) in left.iter().zip(&short.coefficients) {
                for (&j, b) in right.iter().zip(&long.coefficients) {
                    control::tick(CALL_WORK + words(a).len() * words(b).len());
                    sums[i + j] += a * b;
                }
            }
            cells.collect(sums.into_iter())
        }
    }
}

type Indexed<'a> = (&'a [usize], &'a [Integer]);

/// Multiplies the values at 2^(64·slot), in pieces of bounded length.
fn kronecker(cells: &MonomialBox, slot: usize, left: Indexed, right: Indexed) -> Polynomial {
    let span = (KRONECKER_WORDS / slot).max(1);
    let mut sums = vec![Integer::ZERO; cells.size];
    let right = pieces(right, slot, span);
    for (i, a) in pieces(left, slot, span) {
        for (j, b) in &right {
            control::tick(64 * words(&a).len());
            let product = &a * b;
            let mut carry = false;
            let digits = words(&product).chunks(slot).chain([&[][..]]);
            for (sum, digit) in sums[i + j..].iter_mut().zip(digits) {
                let mut value = Integer::from(UBig::from_words(digit)) + u8::from(carry);
                carry = super::bits(&value) >= 64 * slot;
                if carry {
                    value -= Integer::ONE << (64 * slot);
                }
                *sum += if is_negative(&product) { -value } else { value };
            }
        }
    }
    cells.collect(sums.into_iter())
}

/// The first cell and the packed value of each run of `span` cells.
fn pieces((indices, coefficients): Indexed, slot: usize, span: usize) -> Vec<(usize, Integer)> {
    let mut coefficients = coefficients.iter();
    let pack = |run: &[usize]| {
        let first = run[run.len() - 1];
        let mut by_sign = [(); 2].map(|()| vec![0; (run[0] - first + 1) * slot]);
        for (index, coefficient) in run.iter().zip(coefficients.by_ref()) {
            let digits = words(coefficient);
            by_sign[usize::from(is_negative(coefficient))][(index - first) * slot..][..digits.len()]
                .copy_from_slice(digits);
        }
        let [positive, negative] = by_sign.map(|digits| Integer::from(UBig::from_words(&digits)));
        (first, positive - negative)
    };
    indices.chunk_by(|a, b| a / span == b / span).map(pack).collect()
}

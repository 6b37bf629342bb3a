//! The bulk format, which the preamble of the header defines.

use std::borrow::Cow;
use std::collections::HashMap;
use std::mem::MaybeUninit;

use dashu_base::Sign;
use dashu_int::UBig;

use super::OptionsHandle;
use crate::control::{self, Charge};
use crate::poly::{is_negative, words};
use crate::{Error, ErrorKind, Field, Integer, Matrix, Operator, Polynomial, RationalFunction, Result, Ring};

/// The first word of bulk data.
pub const OREFORM_BULK_VERSION: u64 = 1;

const HEADER_WORDS: usize = 5;

/// A matrix with its distinct denominators numbered.
pub(super) struct Export<'a> {
    matrix: &'a Matrix,
    denominators: Vec<Cow<'a, Polynomial>>,
    /// For each coefficient in order, the number of its denominator, and its numerator.
    fractions: Vec<(usize, Cow<'a, Polynomial>)>,
    length: usize,
}

fn polynomial_length(polynomial: &Polynomial) -> usize {
    control::tick(4 * polynomial.term_count());
    1 + polynomial.terms().map(|(exponents, c)| exponents.len() + 1 + words(c).len()).sum::<usize>()
}

impl<'a> Export<'a> {
    pub fn new(matrix: &'a Matrix) -> Self {
        let (mut denominators, mut fractions) = (Vec::new(), Vec::new());
        let mut length = HEADER_WORDS + matrix.entries().len();
        // Most equal denominators are one object, whose address saves comparing them.
        let (mut by_address, mut by_value) = (HashMap::new(), HashMap::new());
        for coefficient in matrix.entries().iter().flat_map(Operator::coefficients) {
            let [numerator, denominator] = coefficient.written();
            let mut find = || {
                control::tick(denominator.bytes() / 8);
                *by_value.entry(denominator.clone()).or_insert_with(|| {
                    length += polynomial_length(&denominator);
                    denominators.push(denominator.clone());
                    denominators.len()
                })
            };
            let number = match denominator {
                _ if denominator.is_one() => 0,
                Cow::Borrowed(own) => *by_address.entry(std::ptr::from_ref(own)).or_insert_with(find),
                Cow::Owned(_) => find(),
            };
            length += 1 + polynomial_length(&numerator);
            fractions.push((number, numerator));
        }
        Self { matrix, denominators, fractions, length }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// Fills `places`, which has exactly [`length`](Self::length) words.
    pub fn write(&self, places: &mut [MaybeUninit<u64>]) {
        let (matrix, mut writer) = (self.matrix, Writer(places));
        let shape = [matrix.row_count(), matrix.column_count()];
        let counts = [matrix.ring().field().names().len(), shape[0], shape[1], self.denominators.len()];
        writer.words(&[OREFORM_BULK_VERSION]);
        writer.words(&counts.map(|count| count as u64));
        self.denominators.iter().for_each(|denominator| writer.polynomial(denominator));
        let mut fractions = self.fractions.iter();
        for entry in matrix.entries() {
            writer.words(&[entry.coefficients().len() as u64]);
            for (number, numerator) in fractions.by_ref().take(entry.coefficients().len()) {
                writer.words(&[*number as u64]);
                writer.polynomial(numerator);
            }
        }
    }
}

/// The places that are still to be written.
struct Writer<'a>(&'a mut [MaybeUninit<u64>]);

impl Writer<'_> {
    #[inline]
    fn words(&mut self, words: &[u64]) {
        let (places, rest) = std::mem::take(&mut self.0).split_at_mut(words.len());
        for (place, &word) in places.iter_mut().zip(words) {
            place.write(word);
        }
        self.0 = rest;
    }

    fn polynomial(&mut self, polynomial: &Polynomial) {
        control::tick(polynomial.bytes() / 4);
        self.words(&[polynomial.term_count() as u64]);
        for (exponents, coefficient) in polynomial.terms() {
            exponents.iter().for_each(|&exponent| self.words(&[exponent.into()]));
            let size = words(coefficient).len() as u64;
            self.words(&[if is_negative(coefficient) { size.wrapping_neg() } else { size }]);
            self.words(words(coefficient));
        }
    }
}

/// Untrusted words. No count is believed unless the words that remain could hold that many items.
struct Reader<'a> {
    words: &'a [u64],
    position: usize,
    generators: usize,
    options: &'a OptionsHandle,
}

impl<'a> Reader<'a> {
    fn fault(&self, cause: &str) -> Error {
        Error::invalid(format!("bad bulk data, after {} words: {cause}", self.position))
    }

    fn fitting(&self, count: u64, words_each: usize, items: &str) -> Result<usize> {
        if count > ((self.words.len() - self.position) / words_each) as u64 {
            return Err(self.fault(&format!("too few words remain for {count} {items}")));
        }
        Ok(count as usize)
    }

    fn take(&mut self, count: u64) -> Result<&'a [u64]> {
        let count = self.fitting(count, 1, "more")?;
        self.position += count;
        Ok(&self.words[self.position - count..self.position])
    }

    fn word(&mut self) -> Result<u64> {
        Ok(self.take(1)?[0])
    }

    fn count(&mut self, words_each: usize, items: &str) -> Result<usize> {
        let count = self.word()?;
        self.fitting(count, words_each, items)
    }

    fn polynomial(&mut self) -> Result<Polynomial> {
        let count = self.count(self.generators + 1, "terms")?;
        let mut charge = Charge::new(count * (size_of::<Integer>() + 4 * self.generators));
        let mut exponents = Vec::with_capacity(count * self.generators);
        let mut coefficients = Vec::with_capacity(count);
        for _ in 0..count {
            for &exponent in self.take(self.generators as u64)? {
                exponents.push(self.options.checked_exponent(exponent)?);
            }
            let size = self.word()? as i64;
            let limbs = self.take(size.unsigned_abs())?;
            self.options.check_limbs(limbs.len())?;
            charge.grow(size_of_val(limbs));
            control::tick(16 + limbs.len());
            let sign = if size < 0 { Sign::Negative } else { Sign::Positive };
            coefficients.push(Integer::from_parts(sign, UBig::from_words(limbs)));
        }
        drop(charge);
        Ok(Polynomial::from_terms(self.generators, exponents, coefficients))
    }
}

/// The quotients of `numerators` by a denominator, or by 1.
fn quotients(
    field: &Field,
    numerators: Vec<Polynomial>,
    denominator: Option<Polynomial>,
) -> Result<Vec<RationalFunction>> {
    let Some(denominator) = denominator else {
        return Ok(numerators.into_iter().map(|numerator| field.element(numerator)).collect());
    };
    if field.element(denominator.clone()).is_zero() {
        return Err(Error::new(ErrorKind::DivisionByZero, "a denominator in the bulk data is zero"));
    }
    Ok(RationalFunction::over_denominator(field, numerators, denominator))
}

pub(super) fn import(ring: &Ring, words: &[u64], options: &OptionsHandle) -> Result<Matrix> {
    let (field, generators) = (ring.field(), ring.field().names().len());
    let mut reader = Reader { words, position: 0, generators, options };
    let version = reader.word()?;
    if version != OREFORM_BULK_VERSION {
        return Err(reader.fault(&format!("the version is {version}, not {OREFORM_BULK_VERSION}")));
    }
    let claimed = reader.word()?;
    if claimed != generators as u64 {
        return Err(Error::mismatch(format!(
            "the bulk data have {claimed} generators, the ring {generators}"
        )));
    }
    let (rows, columns) =
        (options.checked_dimension(reader.word()?)?, options.checked_dimension(reader.word()?)?);

    let count = reader.count(1, "denominators")?;
    let mut charge = Charge::of::<(Option<Polynomial>, Vec<Polynomial>)>(count + 1);
    let mut groups = Vec::with_capacity(count + 1);
    groups.push((None, Vec::new()));
    for _ in 0..count {
        groups.push((Some(reader.polynomial()?), Vec::new()));
    }
    let count = reader.fitting(rows.saturating_mul(columns) as u64, 1, "entries")?;
    charge.grow(count * (size_of::<Operator>() + size_of::<usize>()));
    let (mut lengths, mut numbers) = (Vec::with_capacity(count), Vec::new());
    for _ in 0..count {
        let length = reader.count(2, "coefficients")?;
        options.check_order(length.saturating_sub(1))?;
        charge.grow(length * (size_of::<Polynomial>() + size_of::<RationalFunction>()));
        control::tick(4);
        lengths.push(length);
        for _ in 0..length {
            let number = reader.word()? as usize;
            let missing = || reader.fault(&format!("there is no denominator {number}"));
            groups.get_mut(number).ok_or_else(missing)?.1.push(reader.polynomial()?);
            numbers.push(number);
        }
    }
    if reader.position != words.len() {
        return Err(reader.fault("the matrix has ended, but the words have not"));
    }

    let reduced = |(denominator, numerators)| quotients(field, numerators, denominator).map(Vec::into_iter);
    let mut groups = groups.into_iter().map(reduced).collect::<Result<Vec<_>>>()?;
    let mut coefficients = numbers.into_iter().filter_map(|number| groups[number].next());
    let entry = |length| Operator::new(ring, coefficients.by_ref().take(length).collect());
    Matrix::new(ring, rows, columns, lengths.into_iter().map(entry).collect::<Result<_>>()?)
}

//! Rational functions in lowest terms.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use super::cancel::{cancel, cancel_over, gcd};
use super::common;
use super::field::Field;
use super::gcd::Operand;
use super::generators::Functions;
use super::multimodular::{product, product_of_powers};
use crate::control;
use crate::poly::{Integer, Polynomial};
use crate::{Error, Result};

/// An element of a [`Field`], always in lowest terms, so that `==` is mathematical equality.
///
/// Numerator and denominator have integer coefficients with no common factor, and the denominator's
/// leading coefficient over F's constants is a positive integer. Square roots of functions stand in the numerator
/// only, and sin w and cos w are held as fractions in tan(w/2). Clones are cheap.
/// The arithmetic operators panic on elements of different fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction {
    field: Field,
    numerator: Arc<Polynomial>,
    denominator: Arc<Polynomial>,
}

impl Field {
    /// The element 0.
    pub fn zero(&self) -> RationalFunction {
        RationalFunction::from_canonical(self, self.shared_zero().clone(), self.shared_one().clone())
    }

    /// The element 1.
    pub fn one(&self) -> RationalFunction {
        RationalFunction::from_canonical(self, self.shared_one().clone(), self.shared_one().clone())
    }

    /// An integer as an element.
    pub fn integer(&self, value: impl Into<Integer>) -> RationalFunction {
        self.element(Polynomial::constant(self.generator_count(), value))
    }

    /// A fraction whose parts are known to be coprime, with a positive denominator.
    pub(crate) fn coprime_fraction(&self, numerator: Integer, denominator: Integer) -> RationalFunction {
        let constant = |value| Arc::new(Polynomial::constant(self.generator_count(), value));
        RationalFunction::from_canonical(self, constant(numerator), constant(denominator))
    }

    /// The element t.
    pub fn variable(&self) -> RationalFunction {
        self.element(Polynomial::monomial(self.generator_count(), 0, 1))
    }

    /// The generator with this name.
    pub fn generator(&self, name: &str) -> Option<RationalFunction> {
        Some(self.element(Polynomial::monomial(self.generator_count(), self.index_of(name)?, 1)))
    }

    /// Whether a polynomial in the generators may not be in normal form.
    fn reduces(&self) -> bool {
        self.algebraic_number().is_some() || self.functions().is_some_and(Functions::have_relations)
    }

    /// The polynomial modulo the minimal polynomial, which must be monic.
    pub(crate) fn reduced(&self, polynomial: Polynomial) -> Polynomial {
        let Some(number) = self.algebraic_number() else { return polynomial };
        assert!(number.minimal_polynomial().last().is_some_and(Integer::is_one), "reducing would scale");
        let [reduced] = number.reduce([polynomial]);
        reduced
    }

    /// A polynomial in the generators as an element.
    pub(crate) fn element(&self, polynomial: Polynomial) -> RationalFunction {
        if self.reduces() {
            return RationalFunction::lowest_terms(self, Arc::new(polynomial), self.shared_one().clone());
        }
        RationalFunction::from_canonical(self, Arc::new(polynomial), self.shared_one().clone())
    }
}

impl RationalFunction {
    /// The quotient of two polynomials in the generators of `field`.
    ///
    /// # Errors
    /// If the denominator is zero in the field, or the number of variables is not the field's.
    pub fn new(field: &Field, numerator: Polynomial, denominator: Polynomial) -> Result<Self> {
        let count = field.generator_count();
        if numerator.variable_count() != count || denominator.variable_count() != count {
            return Err(Error::mismatch(format!(
                "the field has {count} generators, and a polynomial has another number"
            )));
        }
        if denominator.is_one() {
            return Ok(field.element(numerator));
        }
        let vanishes = field.reduces() && field.element(denominator.clone()).is_zero();
        if denominator.is_zero() || vanishes {
            return Err(Error::division_by_zero());
        }
        Ok(Self::normalised(field, numerator, denominator))
    }

    pub(super) fn from_canonical(
        field: &Field,
        numerator: Arc<Polynomial>,
        denominator: Arc<Polynomial>,
    ) -> Self {
        Self { field: field.clone(), numerator, denominator }
    }

    /// The quotient by a denominator that is nonzero in the field.
    pub(crate) fn normalised(field: &Field, numerator: Polynomial, denominator: Polynomial) -> Self {
        Self::lowest_terms(field, Arc::new(numerator), Arc::new(denominator))
    }

    pub(super) fn lowest_terms(
        field: &Field,
        numerator: Arc<Polynomial>,
        denominator: Arc<Polynomial>,
    ) -> Self {
        let [numerator, denominator] = match field.functions() {
            Some(functions) if functions.would_reduce([&numerator, &denominator]) => {
                functions.reduce([numerator, denominator].map(Arc::unwrap_or_clone)).map(Arc::new)
            }
            _ => [numerator, denominator],
        };
        let [numerator, denominator] = cancel(field, numerator, denominator);
        Self::from_canonical(field, numerator, denominator)
    }

    /// The quotient of coprime polynomials in normal form, in a field without an algebraic number.
    pub(crate) fn of_coprime(field: &Field, pair: [Polynomial; 2]) -> Self {
        let is_negated = crate::poly::is_negative(&pair[1].coefficients()[0]);
        let [numerator, denominator] = pair.map(|part| Arc::new(if is_negated { -&part } else { part }));
        Self::from_canonical(field, numerator, denominator)
    }

    /// Many quotients by one nonzero denominator, which they share where nothing cancels.
    pub(crate) fn over_denominator(
        field: &Field,
        numerators: Vec<Polynomial>,
        denominator: Polynomial,
    ) -> Vec<Self> {
        let length = denominator.term_count();
        let work = numerators.iter().map(|n| n.bytes() + (n.term_count() + 200) * (length + 20)).sum();
        let shared = Operand::new(Arc::new(denominator));
        control::parallel_map(numerators, work, |numerator| {
            if field.functions().is_some_and(|own| own.would_reduce([&numerator, &shared.polynomial])) {
                return Self::lowest_terms(field, Arc::new(numerator), shared.polynomial.clone());
            }
            let [numerator, denominator] = cancel_over(field, Arc::new(numerator), &shared);
            Self::from_canonical(field, numerator, denominator)
        })
    }

    /// A least common denominator of `functions`, and their numerators over it.
    pub(crate) fn clear_denominators(field: &Field, functions: &[&Self]) -> (Polynomial, Vec<Polynomial>) {
        let last = field.generator_count() - 1;
        if field.algebraic_number().is_none() || functions.iter().all(|f| f.denominator.degree(last) == 0) {
            let fractions = functions.iter().map(|f| [&f.numerator, &f.denominator]);
            return common::denominator(field, &fractions.collect::<Vec<_>>());
        }
        let mut cofactors: HashMap<&Polynomial, Self> = HashMap::new();
        let mut common = field.one();
        for function in functions {
            cofactors.entry(&function.denominator).or_insert_with(|| {
                let own = field.element((*function.denominator).clone());
                common = &common * &field.element((*common.quotient(&own).denominator).clone());
                own
            });
        }
        cofactors.values_mut().for_each(|own| *own = common.quotient(own));
        let scaled = |f: &&Self| &field.element((*f.numerator).clone()) * &cofactors[&*f.denominator];
        let work = functions.iter().map(|f| f.bytes()).sum();
        let mut cleared = control::parallel_map(functions, work, scaled);
        cleared.push(common);
        // Over a number field, exact quotients can still have integer denominators.
        let scale = cleared.iter().fold(Integer::ONE, |scale, f| {
            let own = &f.denominator.coefficients()[0];
            own / crate::poly::integer_gcd(&scale, own) * scale
        });
        let integral = |f: Self| {
            let factor = &scale / &f.denominator.coefficients()[0];
            if factor.is_one() { Arc::unwrap_or_clone(f.numerator) } else { f.numerator.scale(&factor) }
        };
        let mut numerators: Vec<_> = cleared.into_iter().map(integral).collect();
        (numerators.pop().expect("the denominator was pushed last"), numerators)
    }

    /// The field this belongs to.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The numerator as a function.
    pub(crate) fn without_denominator(&self) -> Self {
        Self::from_canonical(&self.field, self.numerator.clone(), self.field.shared_one().clone())
    }

    /// The reciprocal of the denominator.
    pub(crate) fn without_numerator(&self) -> Self {
        Self::from_canonical(&self.field, self.field.shared_one().clone(), self.denominator.clone())
    }

    pub(super) fn shared_denominator(&self) -> &Arc<Polynomial> {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.denominator.is_one()
    }

    /// Whether this is free of t, and so lies in F.
    pub fn is_constant(&self) -> bool {
        !self.involves(0) && !self.involves_function_of_variable()
    }

    fn involves_function_of_variable(&self) -> bool {
        self.field.functions().is_some()
            && self.generators().into_iter().any(|own| self.field.is_function_of_variable(own))
    }

    /// The numerator and the denominator as they are written: in sines and cosines, not in half angles.
    pub(crate) fn written(&self) -> [Cow<'_, Polynomial>; 2] {
        let pair = [self.numerator(), self.denominator()];
        let converted = self.field.functions().and_then(|functions| functions.written(pair));
        converted.map_or(pair.map(Cow::Borrowed), |pair| pair.map(Cow::Owned))
    }

    /// Whether the generator with this index occurs.
    pub(crate) fn involves(&self, generator: usize) -> bool {
        self.numerator.degree(generator) > 0 || self.denominator.degree(generator) > 0
    }

    /// The indices of the generators that occur.
    pub(crate) fn generators(&self) -> Vec<usize> {
        let mut occurs = vec![false; self.field().generator_count()];
        for (monomial, _) in self.numerator().terms().chain(self.denominator().terms()) {
            occurs.iter_mut().zip(monomial).for_each(|(occurs, &power)| *occurs |= power > 0);
        }
        (0..occurs.len()).filter(|&generator| occurs[generator]).collect()
    }

    /// The degree in t, above and below together.
    pub(crate) fn total_degree(&self) -> u32 {
        self.numerator.degree(0).saturating_add(self.denominator.degree(0))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.numerator.bytes() + self.denominator.bytes()
    }

    /// The reciprocal.
    ///
    /// # Errors
    /// If this is zero.
    pub fn inverse(&self) -> Result<Self> {
        self.field.one().checked_div(self)
    }

    /// The quotient.
    ///
    /// # Errors
    /// If `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        if divisor.is_zero() { Err(Error::division_by_zero()) } else { Ok(self.quotient(divisor)) }
    }

    /// The quotient by a divisor known to be nonzero.
    pub(crate) fn quotient(&self, divisor: &Self) -> Self {
        self.check_field(divisor);
        if divisor.is_one() || self.is_zero() {
            return self.clone();
        }
        self.times_fraction(&divisor.denominator, &divisor.numerator)
    }

    /// The product with a fraction in lowest terms.
    fn times_fraction(&self, numerator: &Arc<Polynomial>, denominator: &Arc<Polynomial>) -> Self {
        let field = &self.field;
        if field.has_relations() {
            return Self::lowest_terms(
                field,
                times(&self.numerator, numerator),
                times(&self.denominator, denominator),
            );
        }
        let [a, d] = cancel(field, self.numerator.clone(), denominator.clone());
        let [c, b] = cancel(field, numerator.clone(), self.denominator.clone());
        Self::from_canonical(field, times(&a, &c), times(&b, &d))
    }

    /// The power with this exponent.
    pub fn pow(&self, exponent: u32) -> Self {
        let power = |base: &Polynomial| match base.term_count() {
            ..=1 => base.pow(exponent),
            _ => product_of_powers(base.variable_count(), [(base, exponent)]),
        };
        let (numerator, denominator) = (power(&self.numerator), power(&self.denominator));
        if self.field.has_relations() {
            return Self::normalised(&self.field, numerator, denominator);
        }
        Self::from_canonical(&self.field, Arc::new(numerator), Arc::new(denominator))
    }

    /// The power with an exponent of either sign and at most 32 bits; an error for a negative power of 0.
    pub(crate) fn signed_pow(&self, exponent: i64) -> Result<Self> {
        let magnitude = self.pow(exponent.unsigned_abs() as u32);
        if exponent < 0 { magnitude.inverse() } else { Ok(magnitude) }
    }

    /// The derivative by t.
    pub fn derivative(&self) -> Self {
        if self.involves_function_of_variable() {
            return self.total_derivative();
        }
        let (field, top, bottom) = (&self.field, &self.numerator, &self.denominator);
        if bottom.degree(0) == 0 {
            return Self::lowest_terms(field, Arc::new(top.derivative()), bottom.clone());
        }
        // With b'/b = c/d in lowest terms, (a/b)' = (a'·d − a·c)/(b·d).
        let [_, c, d] = gcd(field, Arc::new(bottom.derivative()), bottom.clone());
        Self::lowest_terms(
            field,
            Arc::new(&product(&top.derivative(), &d) - &product(top, &c)),
            times(bottom, &d),
        )
    }

    /// The value with `value` in place of the generator `name`.
    ///
    /// For the algebraic number this is a field map only if `value` is one of its conjugates.
    ///
    /// # Errors
    /// If there is no such generator, the fields differ, the value is a pole, or a function such as sin t occurs.
    pub fn substitute(&self, name: &str, value: &Self) -> Result<Self> {
        let index = self
            .field
            .index_of(name)
            .ok_or_else(|| Error::invalid(format!("the field has no generator {name}")))?;
        if self.field != value.field {
            return Err(Error::mismatch("the value lies in another field"));
        }
        if self
            .field
            .functions()
            .is_some_and(|own| (own.first..self.field.free_count()).any(|own| self.involves(own)))
        {
            self.field.require_rational("a substitution")?;
        }
        let degree = self.numerator.degree(index).max(self.denominator.degree(index));
        if degree == 0 {
            return Ok(self.clone());
        }
        let image = |p: &Polynomial| p.substitute(index, &value.numerator, &value.denominator, degree);
        Self::new(&self.field, image(&self.numerator), image(&self.denominator))
    }

    /// The same function as an element of `field`, with generators matched by name.
    ///
    /// # Errors
    /// If it uses a generator that `field` lacks, or that means something else there.
    pub fn to_field(&self, field: &Field) -> Result<Self> {
        if *field == self.field {
            return Ok(self.clone());
        }
        let mut places = Vec::new();
        for own in self.generators() {
            let name = &self.field.names()[own];
            let same_meaning =
                |&place: &usize| match (own < self.field.free_count(), place < field.free_count()) {
                    (false, false) => self.field.algebraic() == field.algebraic(),
                    (free_here, free_there) => free_here && free_there,
                };
            let place = field.index_of(name).filter(same_meaning);
            places.push((
                own,
                place.ok_or_else(|| {
                    Error::mismatch(format!("the target field has no generator {name} of the same kind"))
                })?,
            ));
        }
        Ok(self.renumbered(field, &places))
    }

    /// The element of `field` in which each generator that occurs has moved from the first index of a pair to the
    /// second. The denominator must stay nonzero.
    pub(crate) fn renumbered(&self, field: &Field, places: &[(usize, usize)]) -> Self {
        let [numerator, denominator] = [&self.numerator, &self.denominator].map(|own| {
            Arc::new(own.map_monomials(field.generator_count(), |from, to| {
                places.iter().for_each(|&(own, place)| to[place] = from[own]);
                true
            }))
        });
        // Lowest terms survive, and so does the denominator's leading term if the generators keep their order.
        let is_reduced = !field.functions().is_some_and(|own| own.would_reduce([&numerator, &denominator]));
        if is_reduced && places.is_sorted_by_key(|&(_, place)| place) {
            return Self::from_canonical(field, numerator, denominator);
        }
        Self::lowest_terms(field, numerator, denominator)
    }

    fn check_field(&self, other: &Self) {
        assert!(self.field == other.field, "rational functions from different fields");
    }

    fn combine(&self, other: &Self, join: impl Fn(&Polynomial, &Polynomial) -> Polynomial) -> Self {
        let field = &self.field;
        if self.denominator == other.denominator {
            let numerator = join(&self.numerator, &other.numerator);
            if self.denominator.is_one() {
                return Self::from_canonical(field, Arc::new(numerator), self.denominator.clone());
            }
            return Self::lowest_terms(field, Arc::new(numerator), self.denominator.clone());
        }
        let [common, b, d] = gcd(field, self.denominator.clone(), other.denominator.clone());
        let numerator = Arc::new(join(&times(&self.numerator, &d), &times(&other.numerator, &b)));
        if field.algebraic_number().is_some() {
            return Self::lowest_terms(field, numerator, times(&self.denominator, &d));
        }
        // Only a factor that both denominators have can cancel (Henrici).
        let [numerator, rest] = cancel(field, numerator, common.clone());
        let own = if rest == common { self.denominator.clone() } else { times(&b, &rest) };
        Self::from_canonical(field, numerator, times(&own, &d))
    }
}

/// The product, which shares a factor if the other is 1.
fn times(a: &Arc<Polynomial>, b: &Arc<Polynomial>) -> Arc<Polynomial> {
    match (a.is_one(), b.is_one()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => Arc::new(product(a, b)),
    }
}

impl Add for &RationalFunction {
    type Output = RationalFunction;
    fn add(self, other: Self) -> RationalFunction {
        self.check_field(other);
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.combine(other, |a, b| a + b),
        }
    }
}

impl Sub for &RationalFunction {
    type Output = RationalFunction;
    fn sub(self, other: Self) -> RationalFunction {
        self.check_field(other);
        match (self.is_zero(), other.is_zero()) {
            (_, true) => self.clone(),
            (true, _) => -other,
            _ => self.combine(other, |a, b| a - b),
        }
    }
}

impl Mul for &RationalFunction {
    type Output = RationalFunction;
    fn mul(self, other: Self) -> RationalFunction {
        self.check_field(other);
        if self.is_zero() || other.is_one() {
            self.clone()
        } else if other.is_zero() || self.is_one() {
            other.clone()
        } else if self.denominator.is_one() && other.denominator.is_one() {
            self.field.element(product(&self.numerator, &other.numerator))
        } else {
            self.times_fraction(&other.numerator, &other.denominator)
        }
    }
}

impl Neg for &RationalFunction {
    type Output = RationalFunction;
    fn neg(self) -> RationalFunction {
        RationalFunction::from_canonical(&self.field, Arc::new(-&*self.numerator), self.denominator.clone())
    }
}

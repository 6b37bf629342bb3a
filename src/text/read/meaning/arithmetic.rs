//! Arithmetic that puts work off, so that long sums and products cost what their result does.

use std::collections::BTreeMap;

use super::growth::Size;
use crate::coeff::{Radical, univariate};
use crate::control::{self, Charge};
use crate::poly::{self, words};
use crate::text::read::Limits;
use crate::text::read::language::lists;
use crate::text::read::source::{Fault, Missing, Outcome, excerpt, within};
use crate::text::read::syntax::NOT_NUMBERS;
use crate::{Error, Integer, Operator, Polynomial, RationalFunction, Ring};

/// A term absorbs a factor while one of the two has at most this many words.
const SHORT_WORDS: usize = 64;

/// A rational number times a radical and powers of generators, left of a power of D.
pub(super) struct Term {
    numerator: Integer,
    denominator: Integer,
    /// It enters the field only with the whole term, so that `I*Sqrt[3]` needs neither factor there.
    radical: Option<Box<Radical>>,
    powers: Vec<(usize, u32)>,
    order: usize,
}

/// Nonzero coefficients by order, ascending.
pub(super) type Sparse = Vec<(usize, RationalFunction)>;

/// Summands in any order.
#[derive(Default)]
pub(super) struct Sum {
    terms: Vec<Term>,
    parts: Vec<(usize, RationalFunction)>,
    charge: Charge,
}

pub(super) enum Value {
    Term(Term),
    Sum(Sum),
    /// Factors from the left, each with its weight and the offset of the sign before it. Weights fall fast.
    Product(Vec<(Sparse, usize, usize)>),
}

impl Term {
    fn integer(numerator: Integer) -> Self {
        Self { numerator, denominator: Integer::ONE, radical: None, powers: Vec::new(), order: 0 }
    }

    fn words(&self) -> usize {
        words(&self.numerator).len() + words(&self.denominator).len()
    }

    fn is_number(&self) -> bool {
        self.powers.is_empty() && self.order == 0 && self.radical.is_none()
    }

    fn has_variable(&self) -> bool {
        self.powers.iter().any(|&(generator, _)| generator == 0)
    }
}

impl Sum {
    fn push(&mut self, term: Term) {
        self.charge.grow(3 * size_of::<Term>() + 8 * term.words() + 16 * term.powers.capacity());
        self.terms.push(term);
    }

    fn len(&self) -> usize {
        self.terms.len() + self.parts.len()
    }
}

impl From<Sparse> for Value {
    fn from(parts: Sparse) -> Self {
        Self::Sum(Sum { parts, ..Sum::default() })
    }
}

impl From<RationalFunction> for Value {
    fn from(function: RationalFunction) -> Self {
        Sparse::from_iter((!function.is_zero()).then_some((0, function))).into()
    }
}

fn negate(parts: &mut Sparse) {
    parts.iter_mut().for_each(|(_, part)| *part = -&*part);
}

impl Value {
    pub fn fraction(numerator: Integer, denominator: Integer) -> Self {
        Self::Term(Term { denominator, ..Term::integer(numerator) })
    }

    /// The value, if it is an integer as it stands.
    pub fn as_integer(&self) -> Option<&Integer> {
        match self {
            Self::Term(term) if term.is_number() && term.denominator.is_one() => Some(&term.numerator),
            _ => None,
        }
    }

    pub fn radical(radical: Radical) -> Self {
        let radical = (radical != Radical::ONE).then(|| Box::new(radical));
        Self::Term(Term { radical, ..Term::integer(Integer::ONE) })
    }

    pub fn negated(mut self) -> Self {
        let flip = |term: &mut Term| term.numerator = -std::mem::take(&mut term.numerator);
        match &mut self {
            Self::Term(term) => flip(term),
            Self::Sum(sum) => {
                control::tick(sum.len());
                sum.terms.iter_mut().for_each(flip);
                negate(&mut sum.parts);
            }
            Self::Product(factors) => factors.iter_mut().rev().take(1).for_each(|(last, ..)| negate(last)),
        }
        self
    }
}

fn order(sparse: &Sparse) -> usize {
    sparse.last().map_or(0, |&(order, _)| order)
}

fn sparse_form(operator: &Operator) -> Sparse {
    control::tick(operator.coefficients().len());
    operator.coefficients().iter().cloned().enumerate().filter(|(_, c)| !c.is_zero()).collect()
}

fn has_variable(sparse: &Sparse) -> bool {
    sparse.iter().any(|(_, coefficient)| !coefficient.is_constant())
}

/// Adds neighbours, round after round, so that the operands stay of like size.
pub(super) fn balanced_sum(mut summands: Vec<RationalFunction>) -> Option<RationalFunction> {
    while summands.len() > 1 {
        let join =
            |pair: &[RationalFunction]| pair[1..].iter().fold(pair[0].clone(), |sum, next| &sum + next);
        summands = summands.chunks(2).map(join).collect();
    }
    summands.pop().filter(|sum| !sum.is_zero())
}

#[derive(Clone, Copy)]
pub(super) struct Arithmetic<'a> {
    pub ring: &'a Ring,
    pub limits: &'a Limits,
    /// Whether D·t ≠ t·D in the ring.
    is_skew: bool,
    /// Whether products are read as commutative.
    commutes: bool,
    /// Where the operation in hand stands.
    pub offset: usize,
    /// The first product whose two readings differ.
    pub first_difference: Option<usize>,
}

impl<'a> Arithmetic<'a> {
    pub fn new(ring: &'a Ring, limits: &'a Limits, commutes: bool) -> Self {
        let is_skew = ring.is_twisted() || !ring.delta_t().is_zero();
        Self { ring, limits, is_skew, commutes, offset: 0, first_difference: None }
    }

    /// The exact value of an integer or a decimal.
    pub fn number(&self, text: &str) -> Outcome<Value> {
        let integer = |digits: &str| {
            within(digits.len(), self.limits.digits, "digits", "the length of a number")?;
            control::tick(8 * digits.len());
            digits.parse::<Integer>().map_err(|_| Fault::unplaced("this is not a number"))
        };
        if text.bytes().fold(true, |all, byte| all & byte.is_ascii_digit()) {
            return Ok(Value::Term(Term::integer(integer(text)?)));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E', '*']).unwrap_or((text, "0"));
        let mantissa = mantissa.split('`').next().unwrap_or(mantissa);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut term = Term::integer(integer(&[whole, fraction].concat())?);
        let exponent = exponent.trim_start_matches('^').parse::<i32>().map_or(i64::from(i32::MAX), i64::from);
        within(exponent.unsigned_abs() as usize, self.largest_exponent(), "exponent", "an exponent")?;
        let shift = exponent - fraction.len() as i64;
        control::require(shift.unsigned_abs() as usize);
        let scale = Integer::from(10).pow(shift.unsigned_abs() as usize);
        *(if shift < 0 { &mut term.denominator } else { &mut term.numerator }) *= scale;
        Ok(Value::Term(term))
    }

    fn largest_exponent(&self) -> usize {
        self.limits.exponent.min(i32::MAX as usize - 1)
    }

    pub fn name(&self, name: &str) -> Outcome<Value> {
        let one = Term::integer(Integer::ONE);
        if name == self.ring.operator_name() {
            return self.checked(Term { order: 1, ..one });
        }
        let field = self.ring.field();
        let Some(generator) = field.index_of(name) else {
            return match name {
                "I" if field.radicals().is_some() => Ok(Value::radical(Radical::I)),
                _ if name.starts_with('$') => {
                    Err(Fault::unplaced(format!("{name} stands for a failed computation, not for a value")))
                }
                _ if lists(NOT_NUMBERS, name) => {
                    Err(Fault::unplaced(format!("{name} is not a rational function")))
                }
                _ => Err(Fault::unplaced(format!(
                    "the name {} is not in the ring {}",
                    excerpt(name),
                    self.ring
                ))),
            };
        };
        Ok(Value::Term(Term { powers: vec![(generator, 1)], ..one }))
    }

    fn checked(&self, term: Term) -> Outcome<Value> {
        within(term.order, self.limits.order.min(u32::MAX as usize), "order", "the order")?;
        let degree = term.powers.iter().map(|&(_, power)| power as usize).max();
        within(degree.unwrap_or(0), self.largest_exponent(), "exponent", "an exponent")?;
        Ok(Value::Term(term))
    }

    pub fn add(&mut self, left: Value, right: Value) -> Outcome<Value> {
        let mut left = self.sum(left)?;
        if let Value::Term(term) = right {
            left.push(term);
            return Ok(Value::Sum(left));
        }
        let mut right = self.sum(right)?;
        if left.len() < right.len() {
            std::mem::swap(&mut left, &mut right);
        }
        right.terms.into_iter().for_each(|term| left.push(term));
        left.parts.extend(right.parts);
        Ok(Value::Sum(left))
    }

    fn sum(&mut self, value: Value) -> Outcome<Sum> {
        let mut sum = Sum::default();
        match value {
            Value::Sum(sum) => return Ok(sum),
            Value::Term(term) => sum.push(term),
            Value::Product(mut factors) => {
                self.merge(&mut factors, usize::MAX)?;
                sum.parts = factors.pop().map_or_else(Vec::new, |(product, ..)| product);
            }
        }
        Ok(sum)
    }

    pub fn sparse(&mut self, value: Value) -> Outcome<Sparse> {
        let Sum { mut terms, parts, charge: _charge } = self.sum(value)?;
        if terms.is_empty() && parts.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok(parts);
        }
        let mut summands: BTreeMap<usize, Vec<RationalFunction>> = BTreeMap::new();
        parts.into_iter().for_each(|(order, part)| summands.entry(order).or_default().push(part));
        terms.sort_by(|a, b| (a.order, &a.radical).cmp(&(b.order, &b.radical)));
        for terms in terms.chunk_by_mut(|a, b| (a.order, &a.radical) == (b.order, &b.radical)) {
            let mut coefficient = self.coefficient(terms)?;
            if let Some(radical) = &terms[0].radical {
                coefficient = &coefficient * &self.element(radical)?;
            }
            summands.entry(terms[0].order).or_default().push(coefficient);
        }
        Ok(summands.into_iter().filter_map(|(order, parts)| Some((order, balanced_sum(parts)?))).collect())
    }

    fn element(&self, radical: &Radical) -> Outcome<RationalFunction> {
        let field = self.ring.field();
        let Some((coefficients, denominator)) = field.radicals().and_then(|all| all.in_powers(radical))
        else {
            let fault = Fault::unplaced(format!("{radical} is not in the ring {}", self.ring));
            return Err(Fault { missing: Some(Box::new(Missing::Radical(radical.clone()))), ..fault });
        };
        let count = field.generator_count();
        Ok(RationalFunction::new(
            field,
            univariate(count, &coefficients),
            Polynomial::constant(count, denominator),
        )?)
    }

    /// The sum of terms of one order, over their least common denominator.
    fn coefficient(&self, terms: &mut [Term]) -> Outcome<RationalFunction> {
        let (field, mut common) = (self.ring.field(), Integer::ONE);
        let variables = field.generator_count();
        for term in terms.iter().filter(|term| !term.denominator.is_one()) {
            common *= &term.denominator / poly::integer_gcd(&common, &term.denominator);
            let added = 8 * (words(&common).len() - 1) * terms.len();
            if added > self.limits.expansion {
                let written: usize = terms.iter().map(|term| 32 * term.words()).sum();
                within(
                    added.saturating_sub(written),
                    self.limits.expansion,
                    "expansion",
                    "the size of this sum",
                )?;
            }
        }
        control::require(terms.len() * (8 * variables + 8 * words(&common).len() + 64));
        let mut exponents = vec![0; variables * terms.len()];
        let mut coefficients = Vec::with_capacity(terms.len());
        for (term, monomial) in terms.iter_mut().zip(exponents.chunks_exact_mut(variables)) {
            control::tick(16 + term.words() * words(&common).len());
            term.powers.iter().for_each(|&(generator, power)| monomial[generator] = power);
            let numerator = std::mem::take(&mut term.numerator);
            coefficients.push(if common.is_one() {
                numerator
            } else {
                numerator * (&common / &term.denominator)
            });
        }
        let numerator = Polynomial::from_terms(variables, exponents, coefficients);
        Ok(RationalFunction::new(field, numerator, Polynomial::constant(variables, common))?)
    }

    /// Whether an operator left of a function of t must be multiplied out in the ring.
    fn needs_ring_product(&mut self, is_crossing: bool, offset: usize) -> bool {
        if is_crossing && self.is_skew {
            self.first_difference = Some(self.first_difference.map_or(offset, |first| first.min(offset)));
        }
        is_crossing && self.is_skew && !self.commutes
    }

    pub fn multiply(&mut self, left: Value, right: Value) -> Outcome<Value> {
        let (left, right) = match (left, right) {
            (Value::Term(mut a), Value::Term(b))
                if (a.words() <= SHORT_WORDS || b.words() <= 2 && !b.is_number() && b.numerator.is_one())
                    && !self.needs_ring_product(a.order > 0 && b.has_variable(), self.offset) =>
            {
                control::tick(a.words() * b.words());
                for (generator, power) in b.powers {
                    match a.powers.iter_mut().find(|(own, _)| *own == generator) {
                        Some((_, own)) => *own = own.saturating_add(power),
                        None => a.powers.push((generator, power)),
                    }
                }
                if !b.numerator.is_one() {
                    a.numerator *= b.numerator;
                }
                if !b.denominator.is_one() {
                    a.denominator *= b.denominator;
                }
                a.radical = match (a.radical, b.radical) {
                    (Some(left), Some(right)) => {
                        let (factor, product) = left.times(&right)?;
                        a.numerator *= factor;
                        (product != Radical::ONE).then(|| Box::new(product))
                    }
                    (left, right) => left.or(right),
                };
                a.order += b.order;
                return self.checked(a);
            }
            pair => pair,
        };
        let offset = self.offset;
        let weighed = |factor: Sparse| {
            let weight = factor.iter().map(|(_, coefficient)| coefficient.bytes()).sum();
            (factor, weight, offset)
        };
        let mut factors = match left {
            Value::Product(factors) => factors,
            left => vec![weighed(self.sparse(left)?)],
        };
        factors.push(weighed(self.sparse(right)?));
        self.merge(&mut factors, 2)?;
        Ok(Value::Product(factors))
    }

    /// Multiplies the last two factors while the first outweighs the second by at most `ratio`.
    fn merge(&mut self, factors: &mut Vec<(Sparse, usize, usize)>, ratio: usize) -> Outcome<()> {
        while let [.., (left, heavy, _), (right, light, offset)] = &mut factors[..] {
            if *heavy > (*light).max(1).saturating_mul(ratio) {
                break;
            }
            *left = self.product(left, right, *offset).map_err(|fault| fault.or_at(*offset))?;
            *heavy += *light;
            factors.pop();
        }
        Ok(())
    }

    fn product(&mut self, left: &Sparse, right: &Sparse, offset: usize) -> Outcome<Sparse> {
        let in_ring = self.needs_ring_product(order(left) > 0 && has_variable(right), offset);
        Size::of(left).check_product(&Size::of(right), in_ring.then_some(self.ring), self.limits)?;
        Ok(self.unchecked_product(left, right, in_ring))
    }

    fn unchecked_product(&self, left: &Sparse, right: &Sparse, in_ring: bool) -> Sparse {
        if in_ring {
            let product = &self.dense(left) * &self.dense(right);
            return sparse_form(&product);
        }
        let mut product: BTreeMap<usize, RationalFunction> = BTreeMap::new();
        for (i, a) in left {
            control::tick(32 * right.len());
            for (j, b) in right {
                let part = a * b;
                product.entry(i + j).and_modify(|sum| *sum = &*sum + &part).or_insert(part);
            }
        }
        product.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect()
    }

    fn inverse(&mut self, value: Value) -> Outcome<Value> {
        match value {
            Value::Term(term) if term.is_number() && !term.numerator.is_zero() => {
                let sign = term.numerator.signum();
                let (numerator, denominator) = (term.denominator * &sign, term.numerator * sign);
                Ok(Value::Term(Term { numerator, denominator, ..term }))
            }
            value => match &self.sparse(value)?[..] {
                [] => Err(Error::division_by_zero().into()),
                [(0, function)] => Ok(vec![(0, function.inverse()?)].into()),
                _ => Err(Fault::unplaced(format!(
                    "division by an operator: a divisor or a negative power must be free of {}",
                    self.ring.operator_name()
                ))),
            },
        }
    }

    pub fn divide(&mut self, left: Value, right: Value) -> Outcome<Value> {
        let inverse = self.inverse(right)?;
        self.multiply(left, inverse)
    }

    pub fn power(&mut self, base: Value, exponent: &Integer) -> Outcome<Value> {
        let size = i32::try_from(exponent).map_or(u32::MAX, i32::unsigned_abs);
        within(size as usize, self.largest_exponent(), "exponent", "an exponent")?;
        let base = match if poly::is_negative(exponent) { self.inverse(base)? } else { base } {
            base if size == 1 => return Ok(base),
            Value::Term(mut term)
                if term.numerator.is_one()
                    && term.denominator.is_one()
                    && term.radical.is_none()
                    && (term.order == 0 || term.powers.is_empty()) =>
            {
                term.powers.iter_mut().for_each(|(_, power)| *power = power.saturating_mul(size));
                term.powers.retain(|&(_, power)| power > 0);
                term.order = term.order.saturating_mul(size as usize);
                return self.checked(term);
            }
            base => self.sparse(base)?,
        };
        if size == 0 {
            return Ok(Value::Term(Term::integer(Integer::ONE)));
        }
        let in_ring = self.needs_ring_product(order(&base) > 0 && has_variable(&base), self.offset);
        Size::of(&base).check_power(size, in_ring.then_some(self.ring), self.limits)?;
        Ok(Value::from(match &base[..] {
            [] => base,
            [(order, coefficient)] if !in_ring => vec![(order * size as usize, coefficient.pow(size))],
            _ => (1..size).fold(base.clone(), |power, _| self.unchecked_product(&base, &power, in_ring)),
        }))
    }

    /// The operator with these coefficients of 1, D, D², ….
    pub fn with_coefficients(&mut self, coefficients: Vec<Value>) -> Outcome<Value> {
        within(coefficients.len() - 1, self.limits.order, "order", "the order")?;
        let mut parts = Vec::new();
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            let coefficient = self.sparse(coefficient)?;
            if order(&coefficient) > 0 {
                return Err(Fault::unplaced("a coefficient of OrePoly must be free of the operator"));
            }
            parts.extend(coefficient.into_iter().map(|(_, function)| (power, function)));
        }
        Ok(parts.into())
    }

    fn dense(&self, sparse: &Sparse) -> Operator {
        let length = sparse.last().map_or(0, |(order, _)| order + 1);
        control::require(length * size_of::<RationalFunction>());
        let mut coefficients = vec![self.ring.field().zero(); length];
        sparse.iter().for_each(|(order, coefficient)| coefficients[*order] = coefficient.clone());
        Operator::from_coefficients(self.ring, coefficients)
    }

    pub fn finish(&mut self, value: Value) -> Outcome<Operator> {
        self.sparse(value).map(|sparse| self.dense(&sparse))
    }
}

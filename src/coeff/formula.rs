//! Sums of products of rational functions, with no gcd on the way.
//!
//! Denominators are exponents over a coprime base, and numerators are written into a circuit.
//! So only the results are multiplied out, and each is cancelled once, by factors that are known.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::base::{Base, Exponents};
use super::field::Field;
use super::function::RationalFunction;
use super::multimodular::{Circuit, Wire};
use crate::control;
use crate::poly::{Integer, Polynomial, integer_gcd};

/// A sum is split in halves once its terms lack this many factors each from the common denominator.
const MOST_MISSING: usize = 8;

/// A fraction of integers with a positive divisor, over powers of the base.
#[derive(Clone)]
struct Scale {
    multiplier: Integer,
    divisor: Integer,
    /// A negative exponent stands in the numerator.
    exponents: BTreeMap<usize, i64>,
}

/// A nonzero function as a scale times a primitive polynomial that no factor of the base divides.
pub(crate) struct Input(Arc<Polynomial>, Scale);

/// A scale times a wire.
#[derive(Clone)]
pub(crate) struct Value(Wire, Scale);

impl Base {
    /// The base for formulas in these functions.
    pub fn of<'f>(field: &Field, functions: impl IntoIterator<Item = &'f RationalFunction>) -> Self {
        Self::new(field, functions.into_iter().map(|f| f.shared_denominator().clone()))
    }

    /// One of those functions; `None` for 0. What is taken out of a numerator here need not cancel from a result.
    pub fn input(&self, function: &RationalFunction) -> Option<Input> {
        let (multiplier, part) = (!function.is_zero()).then(|| function.numerator().clone().primitive())?;
        let ((rest, above), (divisor, below)) =
            (self.remove_all(part), self.exponents(function.denominator()));
        let above = above.iter().map(|(&place, &exponent)| (place, -i64::from(exponent)));
        let exponents =
            above.chain(below.iter().map(|(&place, &exponent)| (place, exponent.into()))).collect();
        Some(Input(rest, Scale { multiplier, divisor: divisor.clone(), exponents }))
    }
}

/// It saturates, and the product then fails on its degree.
fn positive_part(exponent: i64) -> u32 {
    exponent.clamp(0, u32::MAX.into()) as u32
}

/// A circuit, with the products of powers of the base that it has.
struct Products<'a> {
    base: &'a Base,
    circuit: Circuit<'a>,
    /// A wire times a power of the factor at a place.
    known: HashMap<(Wire, usize, u32), Wire>,
}

impl<'a> Products<'a> {
    fn new(field: &Field, base: &'a Base) -> Self {
        Self { base, circuit: Circuit::new(field.generator_count()), known: HashMap::new() }
    }

    fn times_power(&mut self, wire: Wire, place: usize, exponent: u32) -> Wire {
        if let Some(&product) = self.known.get(&(wire, place, exponent)) {
            return product;
        }
        let product = match (wire, exponent) {
            (_, 0) => wire,
            (Wire::ONE, 1) => self.circuit.input(Cow::Borrowed(self.base.factor(place))),
            (Wire::ONE, _) => {
                let [a, b] =
                    [exponent / 2, exponent.div_ceil(2)].map(|half| self.times_power(wire, place, half));
                self.circuit.product(a, b)
            }
            _ => {
                let power = self.times_power(Wire::ONE, place, exponent);
                self.circuit.product(wire, power)
            }
        };
        self.known.insert((wire, place, exponent), product);
        product
    }

    /// An integer times those powers whose exponents are positive.
    fn expand(&mut self, factor: Integer, powers: impl Iterator<Item = (usize, i64)>) -> Wire {
        let times = |wire, (place, exponent)| self.times_power(wire, place, positive_part(exponent));
        let product = powers.filter(|&(_, exponent)| exponent > 0).fold(Wire::ONE, times);
        self.circuit.scaled(product, factor)
    }
}

pub(crate) struct Formula<'a> {
    field: &'a Field,
    products: Products<'a>,
    inputs: HashMap<&'a Polynomial, Wire>,
}

impl<'a> Formula<'a> {
    pub fn new(field: &'a Field, base: &'a Base) -> Self {
        Self { field, products: Products::new(field, base), inputs: HashMap::new() }
    }

    pub fn input(&mut self, Input(polynomial, scale): &'a Input) -> Value {
        let new = || self.products.circuit.input(Cow::Borrowed(polynomial));
        Value(*self.inputs.entry(polynomial).or_insert_with(new), scale.clone())
    }

    /// The sum of the products; `None` if there are none.
    pub fn sum<'v>(&mut self, products: impl IntoIterator<Item = [&'v Value; 2]>) -> Option<Value> {
        let term = |[Value(left, a), Value(right, b)]: [&Value; 2]| {
            let mut exponents = a.exponents.clone();
            b.exponents
                .iter()
                .for_each(|(&place, exponent)| *exponents.entry(place).or_default() += exponent);
            let (multiplier, divisor) = (&a.multiplier * &b.multiplier, &a.divisor * &b.divisor);
            ([*left, *right], Scale { multiplier, divisor, exponents })
        };
        let terms: Vec<_> = products.into_iter().map(term).collect();
        (!terms.is_empty()).then(|| self.add(&terms))
    }

    /// Brings scaled products of two wires over their common denominator.
    fn add(&mut self, terms: &[([Wire; 2], Scale)]) -> Value {
        let scales = || terms.iter().map(|(_, scale)| scale);
        // For each factor, its greatest exponent and the number of terms that have one.
        let mut met: BTreeMap<usize, (i64, usize)> = BTreeMap::new();
        for (&place, &exponent) in scales().flat_map(|scale| &scale.exponents) {
            let (most, count) = met.entry(place).or_insert((exponent, 0));
            (*most, *count) = (exponent.max(*most), *count + 1);
        }
        control::tick(50 * terms.len() * (1 + met.len()));
        let lacking: usize = met.values().map(|(_, count)| terms.len() - count).sum();
        if terms.len() > 2 && lacking > MOST_MISSING * terms.len() {
            let halves = <[_; 2]>::from(terms.split_at(terms.len() / 2)).map(|half| self.add(half));
            return self.add(&halves.map(|Value(wire, scale)| ([wire, Wire::ONE], scale)));
        }
        let greatest = |(place, (most, count)): (usize, (i64, _))| {
            (place, if count < terms.len() { most.max(0) } else { most })
        };
        let exponents: BTreeMap<_, _> =
            met.into_iter().map(greatest).filter(|&(_, most)| most != 0).collect();
        let divisor =
            scales().fold(Integer::ONE, |all, own| &own.divisor / integer_gcd(&all, &own.divisor) * all);
        let weights: Vec<Integer> = scales().map(|own| &divisor / &own.divisor * &own.multiplier).collect();
        let content = weights.iter().fold(Integer::ZERO, |all, own| integer_gcd(&all, own));
        let product = |(([a, b], scale), weight): (&([Wire; 2], Scale), Integer)| {
            let mut missing = exponents.clone();
            scale.exponents.iter().for_each(|(&place, own)| *missing.entry(place).or_default() -= own);
            let missing = self.products.expand(weight / &content, missing.into_iter());
            let circuit = &mut self.products.circuit;
            let (small, large) = if circuit.terms(*a) <= circuit.terms(*b) { (*a, *b) } else { (*b, *a) };
            [circuit.product(missing, small), large]
        };
        let products = terms.iter().zip(weights).map(product).collect();
        let common = integer_gcd(&content, &divisor);
        let scale = Scale { multiplier: content / &common, divisor: divisor / common, exponents };
        Value(self.products.circuit.sum(products), scale)
    }

    /// The functions, in lowest terms.
    pub fn evaluate(mut self, values: Vec<Option<Value>>) -> Vec<RationalFunction> {
        let (field, base) = (self.field, self.products.base);
        let numerator = |Value(wire, scale): &Value| {
            let above = scale.exponents.iter().map(|(&place, exponent)| (place, -exponent));
            let factor = self.products.expand(scale.multiplier.clone(), above);
            self.products.circuit.product(factor, *wire)
        };
        let wires: Vec<Wire> = values.iter().flatten().map(numerator).collect();
        let mut numerators = self.products.circuit.evaluate(&wires).into_iter();
        drop(self);
        let work = numerators.as_slice().iter().map(Polynomial::bytes).sum();
        let pair = |value: Option<Value>| Some((value?.1, numerators.next()?));
        let fractions: Vec<_> = values.into_iter().map(pair).collect();
        let cancel = |fraction: Option<(Scale, Polynomial)>| {
            let (scale, numerator) = fraction.filter(|(_, numerator)| !numerator.is_zero())?;
            let content = numerator.content_with(scale.divisor.clone());
            let numerator = if content.is_one() { numerator } else { numerator.unscale(&content) };
            let mut below: Exponents =
                scale.exponents.iter().map(|(&place, &own)| (place, positive_part(own))).collect();
            below.retain(|_, own| *own > 0);
            let (numerator, is_coprime) = base.cancel(numerator, &mut below);
            Some((numerator, (scale.divisor / content, below), is_coprime))
        };
        let fractions = control::parallel_map(fractions, work, cancel);

        let (mut products, mut places, mut wires) = (Products::new(field, base), HashMap::new(), Vec::new());
        for (_, denominator, _) in fractions.iter().flatten() {
            places.entry(denominator.clone()).or_insert_with(|| {
                let powers = denominator.1.iter().map(|(&place, &exponent)| (place, exponent.into()));
                wires.push(products.expand(denominator.0.clone(), powers));
                wires.len() - 1
            });
        }
        let denominators: Vec<_> = products.circuit.evaluate(&wires).into_iter().map(Arc::new).collect();
        control::parallel_map(fractions, work, |fraction| {
            let Some((numerator, key, is_coprime)) = fraction else { return field.zero() };
            let denominator = denominators[places[&key]].clone();
            if is_coprime && !field.has_relations() {
                RationalFunction::from_canonical(field, numerator, denominator)
            } else {
                RationalFunction::lowest_terms(field, numerator, denominator)
            }
        })
    }
}

//! Functions as expressions.

use std::convert::Infallible;

use super::antiderivative::{SMALL, whole_part};
use super::functions::{Function, Functions, Head, Word};
use super::right_side::raised;
use super::shape::{Atom, Shape};
use super::twist::times_power;
use crate::factor::{as_integer, factors, integer_roots};
use crate::poly::is_negative;
use crate::solutions::{Extension, without_squares};
use crate::{Expression, Field, Integer, RationalFunction, Ring};

pub(super) struct Writer<'a> {
    functions: &'a Functions,
    /// The field of the constants, with one more name for the roots of a denominator.
    field: Field,
    bound: String,
}

fn with_leaves(expression: &Expression, map: impl Fn(&RationalFunction) -> RationalFunction) -> Expression {
    let Ok(mapped) = expression.map_leaves::<Infallible>(&|leaf| Ok(map(leaf).into()));
    mapped
}

fn moved(expression: &Expression, field: &Field) -> Expression {
    with_leaves(expression, |leaf| leaf.to_field(field).expect("the field has each name that occurs"))
}

fn looks_negative(f: &RationalFunction) -> bool {
    f.numerator().coefficients().first().is_some_and(is_negative)
}

/// The integers at which a function may be undefined, and with `counts_zeros` those at which it plainly vanishes.
fn singular_indices(function: &Expression, counts_zeros: bool) -> Vec<Integer> {
    let of_operands = |counts_zeros| -> Vec<Integer> {
        function.operands().into_iter().flat_map(|own| singular_indices(own, counts_zeros)).collect()
    };
    let argument = function.operands().first().and_then(|own| own.as_rational());
    match (function, argument) {
        (Expression::Rational(leaf), _) => {
            leaf.parts()[usize::from(!counts_zeros)..].iter().flat_map(integer_roots).collect()
        }
        (Expression::Power(base, exponent), _) => {
            [singular_indices(base, true), singular_indices(exponent, false)].concat()
        }
        (Expression::Call("log", _), Some(x)) if counts_zeros => {
            [of_operands(true), integer_roots(&(x - &x.field().one()))].concat()
        }
        // The poles of Γ lie below its argument's zero, which need not be an integer.
        (Expression::Call("gamma" | "factorial", _), Some(x)) if is_rising(x) => {
            vec![whole_part(&-&x.coefficient(0).quotient(&x.coefficient(1))).into()]
        }
        (Expression::Unspecified(..) | Expression::Call("exp" | "cos" | "cosh", _), _) => of_operands(false),
        (
            Expression::Sum(_)
            | Expression::Product(_)
            | Expression::Call("sin" | "sinh" | "binomial" | "harmonic", _),
            _,
        ) => of_operands(counts_zeros),
        _ => of_operands(true),
    }
}

/// Whether it is a·t + b with rational numbers a > 0 and b.
fn is_rising(x: &RationalFunction) -> bool {
    x.generators() == [0] && x.derivative().is_constant() && !looks_negative(x)
}

impl<'a> Writer<'a> {
    pub fn new(functions: &'a Functions) -> Self {
        let (ring, mut bound) = (functions.constants.ring(), "r0".to_string());
        while ring.field().index_of(&bound).is_some() || bound == ring.operator_name() {
            bound.insert(0, 'r');
        }
        Self { functions, field: ring.field().with_parameter(&bound).expect("the name is new"), bound }
    }

    fn constants(&self) -> &'a Extension {
        &self.functions.constants
    }

    pub fn rational(&self, f: &RationalFunction) -> Expression {
        moved(&self.constants().expression(f), &self.field)
    }

    fn integer(&self, value: i64) -> Expression {
        self.field.integer(value).into()
    }

    pub fn function(&self, f: &Function) -> Expression {
        let term = |(word, coefficient): &(Word, RationalFunction)| {
            let mut term = self.nested(coefficient, word.head, None, &word.tail).0;
            for &level in &word.summed {
                let polynomial =
                    self.rational(&self.constants().polynomial(level).at(&self.constants().root(level)));
                term = Expression::RootSum(
                    Box::new(polynomial),
                    Box::new(term),
                    self.constants().name(level).to_string(),
                );
            }
            term
        };
        Expression::sum(&self.field, f.0.iter().map(term))
    }

    /// The same with cosines and sines outside the integrals, if the first root of the constants is one of −1.
    pub fn circular_function(&self, f: &Function) -> Expression {
        let (constants, one) = (self.constants(), self.constants().field().one());
        let (mut others, mut terms) = (Function::default(), Vec::<(Shape, RationalFunction)>::new());
        for (word, coefficient) in &f.0 {
            let (shape, is_bare) = (
                &self.functions.kernels[word.head.kernel].shape,
                word.tail.is_empty() && word.head.order == 0,
            );
            let exponent =
                shape.0.iter().find(|(atom, e)| *atom == Atom::Exponential && constants.occurs(0, e));
            let Some((_, exponent)) = exponent.filter(|_| is_bare && word.summed.is_empty()) else {
                others.0.push((word.clone(), coefficient.clone()));
                continue;
            };
            let angle = constants.coordinates(0, exponent).remove(1);
            let (angle, unit) = if looks_negative(&angle) {
                (-&angle, -&constants.root(0))
            } else {
                (angle, constants.root(0))
            };
            let real = shape.times(&Shape::of(Atom::Exponential, -&(&angle * &unit)));
            for (function, factor) in [("cos", &one), ("sin", &unit)] {
                let shape = real.times(&Shape::of(
                    Atom::Given(Expression::call(function, constants.expression(&angle))),
                    one.clone(),
                ));
                let own = constants.product(coefficient, factor);
                match terms.iter_mut().find(|(known, _)| *known == shape) {
                    Some((_, sum)) => *sum = &*sum + &own,
                    None => terms.push((shape, own)),
                }
            }
        }
        let terms = terms.iter().map(|(shape, coefficient)| self.product(coefficient, shape));
        Expression::sum(&self.field, terms.chain([self.function(&others)]))
    }

    /// factor·h·∫ ⋯, over the kernel `below` if there is one. It comes with an index from which on it has no pole.
    fn nested(
        &self,
        factor: &RationalFunction,
        head: Head,
        below: Option<Head>,
        tail: &[(Head, RationalFunction)],
    ) -> (Expression, Integer) {
        let (kernels, is_recurrence) = (&self.functions.kernels, self.constants().ring().is_twisted());
        let mut shape = kernels[head.kernel].shape.clone();
        if head.order != 0 {
            let one = self.constants().field().one();
            let given = raised(self.constants().ring(), &self.product(&one, &shape), head.order);
            shape = Shape::of(Atom::Given(given), one);
        }
        if let Some(below) = below {
            shape = shape.times(&kernels[below.kernel].shape.inverse());
        }
        let (mut term, mut start) = (self.product(factor, &shape), Integer::ZERO);
        if is_recurrence && below.is_some() {
            let ratios = [Some(head), below].into_iter().filter_map(|own| self.functions.ratio(own?));
            let parts = ratios.flat_map(RationalFunction::parts).chain([factor.parts()[1].clone()]);
            let mut singular: Vec<Integer> = parts.flat_map(|part| integer_roots(&part)).collect();
            for (atom, exponent) in &shape.0 {
                if let Atom::Given(given) = atom {
                    singular.extend(singular_indices(given, looks_negative(exponent)));
                }
            }
            start = singular.into_iter().map(|index| index + 1).fold(start, Integer::max);
        }
        if let Some(((inner, factor), rest)) = tail.split_first() {
            let is_logarithmic =
                !is_recurrence && *inner == head && rest.iter().all(|letter| *letter == tail[0]);
            let logarithm = is_logarithmic.then(|| self.logarithm(factor)).flatten();
            term = term
                * match logarithm {
                    Some(logarithm) => {
                        let factorial = (1..=tail.len()).fold(Integer::ONE, |product, k| product * k);
                        logarithm.power(self.integer(tail.len() as i64))
                            * self.field.one().quotient(&self.field.integer(factorial)).into()
                    }
                    None => {
                        let (integrand, first) = self.nested(factor, *inner, Some(head), rest);
                        start = start.max(first.clone());
                        if is_recurrence {
                            Expression::PartialSum(Box::new(integrand), first)
                        } else {
                            Expression::Integral(Box::new(integrand))
                        }
                    }
                };
        }
        (term, start)
    }

    /// The integral of a proper fraction with an irreducible denominator q, if it is q′/q or has no part of that kind.
    fn logarithm(&self, fraction: &RationalFunction) -> Option<Expression> {
        let q = fraction.parts()[1].primitive();
        let top = fraction * &q;
        if q.degree() > 0 && top == q.derivative() {
            return Some(Expression::call("log", self.rational(&q)));
        }
        let is_simple = top.degree() + 1 < q.degree() && factors(&q) == [(q.clone(), 1)];
        is_simple.then(|| self.residues(&top, &q))
    }

    /// ∫ top/q, for an irreducible q over F and a polynomial of lower degree than q′.
    fn residues(&self, top: &RationalFunction, q: &RationalFunction) -> Expression {
        if q.degree() == 2 {
            // With q′² = 4·a·q + discriminant.
            let discriminant =
                &q.coefficient(1).pow(2) - &(&(&q.lead() * &q.coefficient(0)) * &q.field().integer(4));
            let (function, square, sign) = if looks_negative(&discriminant) {
                ("atan", -&discriminant, 2)
            } else {
                ("atanh", discriminant, -2)
            };
            let (factor, radicand) = without_squares(&square);
            let over_root = |f: &RationalFunction| {
                self.rational(&f.quotient(&(&factor * &radicand))) * self.rational(&radicand).sqrt()
            };
            return over_root(&(top * &q.field().integer(sign)))
                * Expression::call(function, over_root(&q.derivative()));
        }
        let root = self.field.generator(&self.bound).expect("the bound name is a parameter");
        let at_root = |f: &RationalFunction| with_leaves(&self.rational(f), |leaf| leaf.at(&root));
        let term =
            at_root(&top.quotient(&q.derivative())) * Expression::call("log", &self.field.variable() - &root);
        Expression::RootSum(Box::new(at_root(q)), Box::new(term), self.bound.clone())
    }

    /// coefficient·shape. Powers and Γ take in the factors of the coefficient that they can.
    pub fn product(&self, coefficient: &RationalFunction, shape: &Shape) -> Expression {
        let (mut coefficient, mut factors) = (coefficient.clone(), Vec::new());
        for (atom, exponent) in shape.0.iter().filter(|_| !coefficient.is_zero()).collect::<Vec<_>>() {
            factors.push(match atom {
                Atom::Exponential => Expression::call("exp", self.rational(exponent)),
                Atom::Power(base) => self.power(base, exponent, &mut coefficient),
                Atom::Residues(q) => Expression::call("exp", self.residues(exponent, q)),
                Atom::Gamma(q) => self.gamma(q, exponent, &mut coefficient),
                Atom::Given(given) => moved(given, &self.field).power(self.rational(exponent)),
            });
        }
        Expression::product(&self.field, std::iter::once(self.rational(&coefficient)).chain(factors))
    }

    fn power(
        &self,
        base: &RationalFunction,
        exponent: &RationalFunction,
        coefficient: &mut RationalFunction,
    ) -> Expression {
        let (constants, mut exponent) = (self.constants(), exponent.clone());
        let is_plain = constants.is_plain(base);
        if base.degree() > 0 && base.denominator().degree(0) == 0 {
            let ([top, bottom], monic) = (coefficient.parts(), constants.monic(base));
            let below = if is_plain { constants.without_factor(&bottom, &monic).0 } else { 0 };
            let count = constants.without_factor(&top, &monic).0 as i64 - below as i64;
            *coefficient = times_power(constants, coefficient, base, -count);
            exponent = &exponent + &constants.field().integer(count);
        }
        let whole = as_integer(&exponent).and_then(|whole| i64::try_from(whole).ok());
        match whole.filter(|whole| is_plain && whole.unsigned_abs() <= SMALL as u64) {
            Some(whole) => {
                *coefficient = times_power(constants, coefficient, base, whole);
                self.integer(1)
            }
            None => self.rational(base).power(self.rational(&exponent)),
        }
    }

    fn gamma(
        &self,
        q: &RationalFunction,
        exponent: &RationalFunction,
        coefficient: &mut RationalFunction,
    ) -> Expression {
        let (constants, mut q) = (self.constants(), q.clone());
        if q.degree() > 2 {
            return Expression::PartialProduct(Box::new(self.rational(&q)), Integer::ZERO)
                .power(self.rational(exponent));
        }
        let count =
            as_integer(exponent).and_then(|count| i64::try_from(count).ok()).expect("Γ has a whole exponent");
        // A step down in a denominator would hide a zero behind a pole of Γ.
        let steps: &[i64] = if count > 0 { &[1, -1] } else { &[1] };
        for &step in if constants.is_plain(&q) { steps } else { &[] } {
            loop {
                let factor = q.shifted(step.min(0));
                let part = &coefficient.parts()[usize::from(step * count < 0)];
                if part.divided_by(&factor.pow(count.unsigned_abs() as u32).primitive()).is_none() {
                    break;
                }
                *coefficient = times_power(constants, coefficient, &factor, -step * count);
                q = q.shifted(step);
            }
        }
        let gamma = |argument: Expression| Expression::call("gamma", argument).power(self.integer(count));
        if q.degree() == 1 {
            return gamma(self.rational(&q));
        }
        let half = q.coefficient(1).quotient(&q.field().integer(2));
        let (factor, radicand) = without_squares(&(&constants.product(&half, &half) - &q.coefficient(0)));
        let argument = |factor| {
            self.rational(&(&q.field().variable() + &half))
                + self.rational(factor) * self.rational(&radicand).sqrt()
        };
        gamma(argument(&factor)) * gamma(argument(&-&factor))
    }

    /// The given ring with those new names that these expressions hold. The expressions are moved there.
    pub fn finish<'e>(
        &self,
        given: &Ring,
        expressions: impl IntoIterator<Item = &'e mut Expression>,
    ) -> Ring {
        fn involves(expression: &Expression, index: usize) -> bool {
            expression.as_rational().is_some_and(|leaf| leaf.involves(index))
                || expression.operands().into_iter().any(|own| involves(own, index))
        }
        let (expressions, mut field): (Vec<_>, _) =
            (expressions.into_iter().collect(), given.field().clone());
        for index in field.free_count()..self.field.free_count() {
            if expressions.iter().any(|own| involves(own, index)) {
                field = field.with_parameter(&self.field.names()[index]).expect("the name is new");
            }
        }
        expressions.into_iter().for_each(|own| *own = moved(own, &field));
        let [sigma, delta] =
            [given.sigma_t(), given.delta_t()].map(|f| f.to_field(&field).expect("the field has only grown"));
        Ring::new(given.operator_name(), sigma, delta).expect("the new names are not the operator's")
    }

    /// The name and the polynomial of the root at this level, in a field that has its name.
    pub fn root(&self, level: usize, field: &Field) -> (String, RationalFunction) {
        let (name, polynomial) = self.constants().roots().nth(level).expect("there is such a level");
        (name.to_string(), polynomial.to_field(field).expect("the field has the root"))
    }
}

//! A right side as a sum of terms, with the ratio of each where that is rational.

use std::convert::Infallible;

use super::antiderivative::{SMALL, whole_part};
use super::functions::{Function, Functions, Head, Word};
use super::shape::{Atom, Shape};
use super::twist::{times_power, unit_ratio};
use crate::closure::convert::converted;
use crate::factor::{as_integer, factors};
use crate::solutions::{Extension, standard_ring};
use crate::{Error, Expression, Matrix, Operator, RationalFunction, Result, Ring, control};

/// Refuses a right side that does not fit A.
pub(super) fn check(a: &Matrix, right_side: &[Expression]) -> Result<()> {
    fn is_sound(a: &Matrix, expression: &Expression) -> bool {
        match (expression.as_rational(), expression.operands()) {
            (Some(leaf), _) => leaf.field() == a.ring().field(),
            (None, operands) => !operands.is_empty() && operands.into_iter().all(|own| is_sound(a, own)),
        }
    }
    if right_side.len() != a.row_count() {
        let (rows, given) = (a.row_count(), right_side.len());
        return Err(Error::mismatch(format!("there are {rows} equations, but {given} right sides")));
    }
    if !right_side.iter().all(|own| is_sound(a, own)) {
        return Err(Error::mismatch(
            "a right side has an empty node, or a leaf from another field than the ring's",
        ));
    }
    Ok(())
}

/// An operator of `diff`, `euler`, `shift` or `delta` applied to a function.
pub(crate) fn applied(operator: &Operator, f: &Expression) -> Result<Expression> {
    if let Some(rational) = f.as_rational() {
        return Ok(operator.apply(rational)?.into());
    }
    let ring = standard_ring(operator.ring(), "solutions are found")?;
    let term = |(k, c): (usize, &RationalFunction)| Expression::from(c.clone()) * raised(&ring, f, k as i64);
    Ok(Expression::sum(ring.field(), converted(operator, &ring).coefficients().iter().enumerate().map(term)))
}

/// Dᵏ·f in `diff` or `shift`. Only a shift can be negative.
pub(super) fn raised(ring: &Ring, f: &Expression, order: i64) -> Expression {
    if ring.is_twisted() || order == 0 {
        let Ok(moved) = f.map_leaves::<Infallible>(&|leaf| Ok(leaf.shifted(order).into()));
        return moved;
    }
    match f {
        Expression::Derivative(operand, earlier) => {
            Expression::Derivative(operand.clone(), earlier + order as usize)
        }
        _ => Expression::Derivative(Box::new(f.clone()), order as usize),
    }
}

fn holds(expression: &Expression, test: &impl Fn(&Expression) -> bool) -> bool {
    test(expression) || expression.operands().into_iter().any(|own| holds(own, test))
}

/// Adds a square root of −1 to the constants, which are F so far, if a sine or a cosine needs one. It returns that root.
pub(super) fn imaginary_unit(
    constants: &mut Extension,
    right_side: &[Expression],
) -> Option<RationalFunction> {
    let is_circular = |own: &Expression| matches!(own, Expression::Call("sin" | "cos", _));
    if constants.ring().is_twisted() || !right_side.iter().any(|own| holds(own, &is_circular)) {
        return None;
    }
    let polynomial = &constants.field().variable().pow(2) + &constants.field().one();
    let (larger, unit) = constants.with_root(&constants.factors(&polynomial)[0].0);
    *constants = larger;
    Some(unit)
}

/// coefficient·shape·Π log(qᵢ).
#[derive(Clone)]
struct Monomial {
    coefficient: RationalFunction,
    shape: Shape,
    /// That of the shape.
    ratio: Option<RationalFunction>,
    /// The qᵢ, which are primitive and irreducible.
    logarithms: Vec<RationalFunction>,
}

/// The function that an expression over F stands for.
pub(super) fn read(
    functions: &mut Functions,
    unit: Option<&RationalFunction>,
    expression: &Expression,
) -> Function {
    let constants = functions.constants.clone();
    let reader = Reader { constants: &constants, unit: unit.map(|unit| constants.lift(unit)) };
    let mut f = Function::default();
    for Monomial { mut coefficient, mut shape, mut ratio, mut logarithms } in reader.terms(expression) {
        if !logarithms.is_empty() && (ratio.is_none() || logarithms.iter().any(|q| *q != logarithms[0])) {
            for q in logarithms.drain(..) {
                shape.multiply(Atom::Given(Expression::call("log", q)), constants.field().one());
            }
            ratio = None;
        }
        // log(q)ᵏ/k! is the integral of q′/q, nested k times.
        let mut word = Word::of(functions.kernel(shape, ratio));
        for q in logarithms {
            word.tail.push((Head::of(word.head.kernel), q.derivative().quotient(&q)));
            coefficient = &coefficient * &constants.field().integer(word.tail.len());
        }
        functions.add_term(&mut f, word, coefficient);
    }
    f
}

struct Reader<'a> {
    constants: &'a Extension,
    unit: Option<RationalFunction>,
}

/// The value of a function that is a small integer.
fn small(f: &RationalFunction) -> Option<i64> {
    i64::try_from(as_integer(f)?).ok().filter(|value| value.unsigned_abs() <= SMALL as u64)
}

impl Reader<'_> {
    fn rational(&self, coefficient: RationalFunction) -> Monomial {
        Monomial {
            coefficient,
            shape: Shape::default(),
            ratio: Some(unit_ratio(self.constants)),
            logarithms: Vec::new(),
        }
    }

    fn atom(&self, atom: Atom, exponent: RationalFunction, ratio: Option<RationalFunction>) -> Monomial {
        Monomial { shape: Shape::of(atom, exponent), ratio, ..self.rational(self.constants.field().one()) }
    }

    fn leaf(&self, expression: &Expression) -> Option<RationalFunction> {
        expression.as_rational().map(|leaf| self.constants.lift(leaf))
    }

    fn terms(&self, expression: &Expression) -> Vec<Monomial> {
        let field = self.constants.field();
        let known = match expression {
            Expression::Rational(leaf) => Some(vec![self.rational(self.constants.lift(leaf))]),
            Expression::Sum(terms) => Some(terms.iter().flat_map(|term| self.terms(term)).collect()),
            Expression::Product(factors) => {
                Some(self.product(factors.iter().map(|factor| self.terms(factor))))
            }
            Expression::Power(base, exponent) => self.power(base, exponent),
            Expression::Call(function, arguments) => {
                let leaves = arguments.iter().map(|own| self.leaf(own)).collect::<Option<Vec<_>>>();
                leaves.and_then(|leaves| self.call(function, &leaves))
            }
            _ => None,
        };
        known.unwrap_or_else(|| {
            let varies = |own: &Expression| match own {
                Expression::Rational(leaf) => !leaf.is_constant(),
                _ => matches!(
                    own,
                    Expression::Integral(_) | Expression::PartialSum(..) | Expression::PartialProduct(..)
                ),
            };
            let ratio = (!holds(expression, &varies)).then(|| unit_ratio(self.constants));
            vec![self.atom(Atom::Given(expression.clone()), field.one(), ratio)]
        })
    }

    fn times(&self, a: &Monomial, b: &Monomial) -> Monomial {
        let constants = self.constants;
        let ratios = a.ratio.as_ref().zip(b.ratio.as_ref());
        Monomial {
            coefficient: constants.product(&a.coefficient, &b.coefficient),
            shape: a.shape.times(&b.shape),
            ratio: ratios
                .map(|(r, s)| if constants.ring().is_twisted() { constants.product(r, s) } else { r + s }),
            logarithms: [&a.logarithms[..], &b.logarithms].concat(),
        }
    }

    fn product(&self, factors: impl Iterator<Item = Vec<Monomial>>) -> Vec<Monomial> {
        let mut product = vec![self.rational(self.constants.field().one())];
        for factor in factors {
            let mut next: Vec<Monomial> = Vec::new();
            for term in product.iter().flat_map(|a| factor.iter().map(|b| self.times(a, b))) {
                control::tick(64 * next.len() + 64);
                match next.iter_mut().find(|own| own.shape == term.shape && own.logarithms == term.logarithms)
                {
                    Some(own) => own.coefficient = &own.coefficient + &term.coefficient,
                    None => next.push(term),
                }
            }
            product = next;
        }
        product
    }

    fn inverse(&self, term: &Monomial) -> Option<Monomial> {
        let constants = self.constants;
        let ratio = term
            .ratio
            .as_ref()
            .map(|r| if constants.ring().is_twisted() { constants.inverse(r) } else { -r });
        let coefficient =
            constants.checked_inverse(&term.coefficient).filter(|_| term.logarithms.is_empty())?;
        Some(Monomial { coefficient, shape: term.shape.inverse(), ratio, logarithms: Vec::new() })
    }

    fn power(&self, base: &Expression, exponent: &Expression) -> Option<Vec<Monomial>> {
        let (constants, exponent) = (self.constants, self.leaf(exponent)?);
        if let Some(count) = small(&exponent) {
            let terms = match self.terms(base) {
                terms if count >= 0 => terms,
                terms if terms.len() == 1 => vec![self.inverse(&terms[0])?],
                _ => return None,
            };
            return Some(self.product(std::iter::repeat_n(terms, count.unsigned_abs() as usize)));
        }
        let (field, base) = (constants.field(), self.leaf(base).filter(|base| !base.is_zero())?);
        let whole = whole_part(&exponent);
        let (rest, coefficient) =
            (&exponent - &field.integer(whole), times_power(constants, &field.one(), &base, whole));
        let term = if !constants.ring().is_twisted() {
            let ratio = (&rest * &base.derivative()).quotient(&base);
            exponent.is_constant().then(|| self.atom(Atom::Power(base), rest, Some(ratio)))?
        } else {
            let slope = small(&exponent.derivative()).filter(|_| base.is_constant())?;
            let ratio = times_power(constants, &field.one(), &base, slope);
            let mut term = self.atom(Atom::Power(ratio.clone()), field.variable(), Some(ratio));
            term.shape.multiply(Atom::Power(base), rest.coefficient(0));
            term
        };
        Some(vec![Monomial { coefficient, ..term }])
    }

    fn call(&self, function: &str, arguments: &[RationalFunction]) -> Option<Vec<Monomial>> {
        let one = self.constants.field().one();
        if arguments.iter().all(RationalFunction::is_constant) {
            return None;
        }
        if self.constants.ring().is_twisted() {
            let (above, below) = match (function, arguments) {
                ("gamma", [x]) => (x.clone(), Vec::new()),
                ("factorial", [x]) => (x + &one, Vec::new()),
                ("binomial", [n, k]) => (n + &one, vec![k + &one, &(n - k) + &one]),
                ("RisingFactorial", [a, n]) => (a + n, vec![a.clone()]),
                _ => return None,
            };
            let over = |term: Monomial, x: &RationalFunction| {
                Some(self.times(&term, &self.inverse(&self.gamma(x)?)?))
            };
            return Some(vec![below.iter().try_fold(self.gamma(&above)?, over)?]);
        }
        let [x] = arguments else { return None };
        let exponential = |exponent: RationalFunction, coefficient: RationalFunction| {
            let ratio = exponent.derivative();
            Monomial { coefficient, ..self.atom(Atom::Exponential, exponent, Some(ratio)) }
        };
        // The exponents are ±unit·x, and the coefficients 1/(2·scale) and sign/(2·scale).
        let pair = |unit: &RationalFunction, scale: &RationalFunction, sign: i64| {
            let (exponent, half) = (unit * x, self.constants.inverse(&(scale + scale)));
            vec![exponential(-&exponent, &half * &x.field().integer(sign)), exponential(exponent, half)]
        };
        Some(match function {
            "exp" => vec![exponential(x.clone(), one)],
            "cosh" => pair(&one, &one, 1),
            "sinh" => pair(&one, &one, -1),
            "cos" => pair(self.unit.as_ref()?, &one, 1),
            "sin" => pair(self.unit.as_ref()?, self.unit.as_ref()?, -1),
            "log" if x.denominator().is_one() && factors(x) == [(x.clone(), 1)] => {
                vec![Monomial { logarithms: vec![x.clone()], ..self.rational(one) }]
            }
            _ => return None,
        })
    }

    /// Γ(k·t + c) for a whole k, as a rational multiple of the one whose c lies above 0 and up to 1.
    fn gamma(&self, argument: &RationalFunction) -> Option<Monomial> {
        let (field, slope) = (self.constants.field(), small(&argument.derivative())?);
        let whole = -1 - whole_part(&-argument);
        let reduced = argument - &field.integer(whole);
        let rising = |steps: std::ops::Range<i64>| {
            steps.fold(field.one(), |product, k| &product * &(&reduced + &field.integer(k)))
        };
        let coefficient = rising(0..whole).checked_div(&rising(whole..0)).ok()?;
        let term = match slope {
            0 if reduced.is_one() => self.rational(field.one()),
            // These have a pole at every large t.
            ..=0 if as_integer(&reduced.coefficient(0)).is_some() => return None,
            1 => self.atom(Atom::Gamma(reduced.clone()), field.one(), Some(reduced)),
            _ => self.atom(
                Atom::Given(Expression::call("gamma", reduced.clone())),
                field.one(),
                Some(rising(0..slope).quotient(&rising(slope..0))),
            ),
        };
        Some(Monomial { coefficient, ..term })
    }
}

//! The value of an equation: a linear combination of derivatives and shifts of functions.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::arithmetic::{Arithmetic, Sparse, Value};
use super::evaluate::{Evaluator, gathered};
use super::functions::called;
use super::growth::check_substitution;
use super::spelling::{Binding, spelled};
use super::unknowns::function;
use crate::text::functions::marked;
use crate::text::read::scope::{Equation, Formulas, Id, Kind};
use crate::text::read::source::{Fault, Outcome, excerpt, within};
use crate::{Expression, Integer, Operator, RationalFunction, Ring, RingKind};

/// In a ring other than the shift ring, an argument is looked for among this many powers of σ.
const MOST_STEPS: i64 = 64;
/// Sums and products around a function alternate at most this often. This bounds the recursion here.
const DEEPEST: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Unknown(usize),
    Known(String),
    /// The function 1.
    One,
}

/// For each function and shift, a polynomial in the derivation.
type Linear = Vec<((Column, i64), Sparse)>;

/// Which formulas are or hold unknowns.
#[derive(Default)]
pub(super) struct Columns {
    pub of_application: HashMap<Id, usize>,
    pub holders: HashSet<Id>,
    /// The functions that are only guessed to be known, and so may be no coefficients.
    pub guessed: HashSet<Id>,
    /// The formulas with a function from a given derivative. Only as coefficients do they follow that rule.
    pub ruled: HashSet<Id>,
}

impl Columns {
    /// Whether this is a term of the right side that is read as a multiple of the function 1.
    pub fn is_ruled_term(&self, formulas: &Formulas, id: Id) -> bool {
        self.ruled.contains(&id)
            && !self.holders.contains(&id)
            && !matches!(formulas[id].kind, Kind::Sum | Kind::Negation)
    }
}

pub(super) struct Linearizer<'a> {
    /// In the ring of the result.
    pub evaluator: Evaluator<'a>,
    /// In the differential ring over the same field.
    pub differential: Arithmetic<'a>,
    pub columns: &'a Columns,
    /// The known functions as trees, if those are asked for.
    pub expressions: Option<BTreeMap<String, Expression>>,
    pub depth: usize,
}

/// The terms of a sum, or the factors of a product, each with whether it is subtracted or divides.
/// The last flag says whether the product is negated.
pub(super) fn flattened(
    formulas: &Formulas,
    root: Id,
    is_sum: bool,
    enters: impl Fn(Id) -> bool,
) -> (Vec<(bool, Id)>, bool) {
    let (mut pending, mut parts, mut is_negated) = (vec![(false, root)], Vec::new(), false);
    while let Some((flag, id)) = pending.pop() {
        crate::control::tick(16);
        match (&formulas[id].kind, formulas.operands(id), is_sum) {
            _ if !enters(id) => parts.push((flag, id)),
            (Kind::Sum, &[left, right], true) | (Kind::Product, &[left, right], false) => {
                pending.extend([(flag, right), (flag, left)])
            }
            (Kind::Quotient, &[left, right], false) => pending.extend([(!flag, right), (flag, left)]),
            (Kind::Negation, &[inner], _) => {
                is_negated ^= !is_sum;
                pending.push((flag ^ is_sum, inner));
            }
            _ => parts.push((flag, id)),
        }
    }
    (parts, is_negated)
}

fn negate(linear: &mut Linear) {
    linear
        .iter_mut()
        .flat_map(|(_, sparse)| sparse)
        .for_each(|(_, coefficient)| *coefficient = -&*coefficient);
}

impl<'a> Linearizer<'a> {
    fn ring(&self) -> &'a Ring {
        self.evaluator.arithmetic.ring
    }

    fn formulas(&self) -> &'a Formulas<'a> {
        self.evaluator.shared.formulas
    }

    fn coefficient(&mut self, id: Id) -> Outcome<RationalFunction> {
        let value = self.evaluator.value(id)?;
        self.evaluator
            .coefficient(value, "an equation")
            .map_err(|fault| fault.or_at(self.formulas()[id].site.span.start))
    }

    fn unit(&self, column: Column, shift: i64, order: usize) -> Outcome<Linear> {
        within(
            order.max(shift.unsigned_abs() as usize),
            self.evaluator.shared.limits.order,
            "order",
            "the order",
        )?;
        Ok(vec![((column, shift), vec![(order, self.ring().field().one())])])
    }

    fn shown(&self, id: Id) -> String {
        let text = self.evaluator.shared.text.get(self.formulas()[id].site.span.clone()).unwrap_or("here");
        excerpt(text.trim_start_matches(['+', '-', ' ']))
    }

    fn nonlinear(&self, id: Id, cause: &str) -> Fault {
        Fault::unplaced(format!("the term {} is nonlinear: {cause}", self.shown(id)))
            .or_at(self.formulas()[id].site.span.start)
    }

    /// The k for which `argument` is σᵏ(t).
    fn shift(&self, argument: &RationalFunction) -> Option<i64> {
        let (ring, t) = (self.ring(), self.ring().field().variable());
        let (slope, step) = ring.sigma_coefficients();
        if *argument == t {
            return Some(0);
        }
        if slope.is_one() {
            let steps = (argument - &t).checked_div(&step).ok()?;
            let is_integer = steps.denominator().is_one() && steps.numerator().is_constant();
            return is_integer
                .then(|| i64::try_from(&steps.numerator().coefficients()[0]).unwrap_or(i64::MAX));
        }
        let (mut ahead, mut behind) = (t.clone(), argument.clone());
        let is_linear = argument.numerator().degree(0) == 1 && argument.denominator().degree(0) == 0;
        (1..=if is_linear { MOST_STEPS } else { 0 }).find_map(|steps| {
            (ahead, behind) = (ring.sigma(&ahead), ring.sigma(&behind));
            (ahead == *argument).then_some(steps).or((behind == t).then_some(-steps))
        })
    }

    fn applied(&mut self, id: Id) -> Outcome<Linear> {
        let (formulas, t) = (self.formulas(), self.ring().field().variable_name());
        let (Some(own), Kind::Applied(head)) = (function(formulas, id, t), &formulas[id].kind) else {
            return self.opaque(id);
        };
        let order = head.orders.get(own.position).copied().unwrap_or(0);
        let argument = self.coefficient(formulas.operands(id)[own.position]);
        match (self.columns.of_application.get(&id), argument.as_ref().ok().and_then(|argument| self.shift(argument))) {
            (Some(&column), Some(shift)) => self.unit(Column::Unknown(column), shift, order),
            (None, Some(shift)) if head.standard.is_none() => {
                let text = format!("{}({})", marked(&own.head), own.arguments.join(", "));
                if self.expressions.is_some() {
                    let mut arguments = formulas.operands(id).iter().map(|&operand| self.expression(operand, 0)).collect::<Outcome<Vec<_>>>()?;
                    arguments[own.position] = self.ring().field().variable().into();
                    self.expressions.get_or_insert_default().insert(text.clone(), Expression::Unspecified(own.head, arguments));
                }
                self.unit(Column::Known(text), shift, order)
            }
            (None, _) => self.known(&[(false, id)]),
            (Some(_), None) => Err(argument.err().unwrap_or_else(|| {
                let advice = match self.ring().kind() {
                    RingKind::QShift => format!(
                        "there {t} stands for a power of q, and the next argument is q*{t}; for {t} + 1, leave out --ring"
                    ),
                    _ => format!("derivatives and shifts do not mix, and for arguments such as q*{t} use --ring qshift:q"),
                };
                Fault::unplaced(format!(
                    "the argument of {} is not a shift of {t} in the ring {}: {advice}",
                    self.shown(id),
                    self.ring()
                ))
            })),
        }
    }

    /// A call or a power, which must be free of the unknowns.
    fn opaque(&mut self, id: Id) -> Outcome<Linear> {
        let formulas = self.formulas();
        let Some((_, head)) = formulas
            .applications(&[id])
            .into_iter()
            .find(|(own, _)| self.columns.of_application.contains_key(own))
        else {
            return self.known(&[(false, id)]);
        };
        if let Kind::Standard("Integral" | "Sum" | "Product") = formulas[id].kind {
            return Err(Fault::unplaced(format!(
                "this is an integral, a sum or a product over {}, and no derivative or shift of it",
                excerpt(&head.name)
            )));
        }
        Err(self.nonlinear(id, &format!("it is a power or a function of {}", excerpt(&head.name))))
    }

    /// The known function that is this product.
    fn known(&mut self, factors: &[(bool, Id)]) -> Outcome<Linear> {
        let (mut text, mut trees) = (String::new(), Vec::new());
        let variable = Some(self.ring().field().variable_name()).filter(|_| !self.ring().is_twisted());
        for &(is_divisor, id) in factors {
            text.push(if is_divisor { '/' } else { '*' });
            let needed = if is_divisor { Binding::Power } else { Binding::Product };
            text += &spelled(self.formulas(), id, needed, variable)?;
            if self.expressions.is_some() {
                trees.push(self.expression(id, 0)?.power(self.ring().field().integer(if is_divisor {
                    -1
                } else {
                    1
                })));
            }
        }
        let text = text.strip_prefix('*').map_or(format!("1{text}"), str::to_string);
        if let Some(expressions) = &mut self.expressions {
            expressions
                .insert(text.clone(), Expression::product(self.evaluator.arithmetic.ring.field(), trees));
        }
        self.unit(Column::Known(text), 0, 0)
    }

    fn expression(&mut self, id: Id, depth: usize) -> Outcome<Expression> {
        let (formulas, field) = (self.formulas(), self.ring().field());
        if formulas[id].is_rational {
            return self.coefficient(id).map(Expression::from);
        }
        within(depth, DEEPEST, "nesting", "the depth of a known function")?;
        let mut operands = formulas
            .operands(id)
            .iter()
            .map(|&own| self.expression(own, depth + 1))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(match &formulas[id].kind {
            Kind::Sum => Expression::sum(field, operands),
            Kind::Product => Expression::product(field, operands),
            Kind::Negation => Expression::product(field, [field.integer(-1).into(), operands.remove(0)]),
            Kind::Quotient => {
                Expression::product(field, [operands.remove(0), operands.remove(0).power(field.integer(-1))])
            }
            Kind::Derivative(_, order) => Expression::Derivative(Box::new(operands.remove(0)), *order),
            kind => called(kind, operands)?,
        })
    }

    /// Multiplies each polynomial by `factor` from the left.
    fn scaled(&mut self, factor: &Sparse, linear: Linear) -> Outcome<Linear> {
        let mut product = Vec::new();
        for (key, sparse) in linear {
            let value = self.differential.multiply(factor.clone().into(), sparse.into())?;
            let mut sparse = self.differential.sparse(value)?;
            sparse.retain(|(order, _)| key.0 != Column::One || *order == 0);
            product.push((key, sparse));
        }
        Ok(product)
    }

    fn product(&mut self, id: Id) -> Outcome<Linear> {
        let (formulas, holders) = (self.formulas(), &self.columns.holders);
        let (factors, is_negated) = flattened(formulas, id, false, |own| !formulas[own].is_rational);
        let has_unknown = holders.contains(&id);
        // Beside an unknown every other factor is a coefficient. Without one, only the rational factors are.
        let is_coefficient =
            |own: Id| if has_unknown { !holders.contains(&own) } else { formulas[own].is_rational };
        let (coefficients, functions): (Vec<_>, Vec<_>) =
            factors.into_iter().partition(|&(_, own)| is_coefficient(own));
        let t = self.ring().field().variable_name();
        let linear = match functions[..] {
            [(false, factor)] => self.value(factor)?,
            _ if !has_unknown => self.known(&functions)?,
            [_] => return Err(self.nonlinear(id, "it divides by an unknown")),
            _ => return Err(self.nonlinear(id, &format!("it multiplies two functions of {t}; if one is a coefficient, name the unknowns with --order"))),
        };
        let applications =
            formulas.applications(&coefficients.iter().map(|&(_, own)| own).collect::<Vec<_>>());
        if let Some(&(own, _)) = applications.iter().find(|(own, _)| self.columns.guessed.contains(own)) {
            let cause = format!(
                "{} is a function of {t}; if it is a coefficient, name the unknowns with --order",
                self.shown(own)
            );
            return Err(self.nonlinear(id, &cause));
        }
        let mut scalar =
            Value::fraction(if is_negated { Integer::NEG_ONE } else { Integer::ONE }, Integer::ONE);
        let values = gathered(coefficients.iter().map(|&(_, own)| self.coefficient(own)))?;
        for (&(is_divisor, own), value) in coefficients.iter().zip(values) {
            let product = if is_divisor {
                self.differential.divide(scalar, value.into())
            } else {
                self.differential.multiply(scalar, value.into())
            };
            scalar = product.map_err(|fault| fault.or_at(formulas[own].site.span.start))?;
        }
        let scalar = self.differential.sparse(scalar)?;
        self.scaled(&scalar, linear)
    }

    fn value(&mut self, id: Id) -> Outcome<Linear> {
        let formula = &self.formulas()[id];
        if self.depth >= DEEPEST {
            return Err(Fault::unplaced(format!(
                "brackets around functions may nest {} deep: expand the equation",
                DEEPEST / 2
            )));
        }
        (self.depth, self.differential.offset) = (self.depth + 1, formula.site.at);
        let value = match &formula.kind {
            _ if formula.is_rational || self.columns.is_ruled_term(self.formulas(), id) => {
                self.coefficient(id).map(|own| vec![((Column::One, 0), vec![(0, own)])])
            }
            Kind::Sum | Kind::Negation => self.sum(&[(false, id)]),
            Kind::Product | Kind::Quotient => self.product(id),
            Kind::Applied(_) => self.applied(id),
            Kind::Power if self.formulas()[self.formulas().operands(id)[1]].integer == Some(1) => {
                self.value(self.formulas().operands(id)[0])
            }
            Kind::Derivative(by, order)
                if by.as_deref().is_none_or(|name| name == self.ring().field().variable_name()) =>
            {
                self.derivative(id, *order)
            }
            _ => self.opaque(id),
        };
        self.depth -= 1;
        value.map_err(|fault| fault.or_at(formula.site.span.start))
    }

    fn derivative(&mut self, id: Id, order: usize) -> Outcome<Linear> {
        let (operand, power) =
            (self.value(self.formulas().operands(id)[0])?, self.unit(Column::One, 0, order)?);
        self.scaled(&power[0].1, operand)
    }

    /// Adds the polynomials that have one function and shift.
    fn sum(&mut self, roots: &[(bool, Id)]) -> Outcome<Linear> {
        let (formulas, mut terms) = (self.formulas(), Vec::new());
        for &(is_subtracted, root) in roots {
            let (own, _) = flattened(formulas, root, true, |own| !formulas[own].is_rational);
            terms.extend(own.into_iter().map(|(flag, term)| (flag ^ is_subtracted, term)));
        }
        let mut parts: BTreeMap<_, Sparse> = BTreeMap::new();
        for (mut linear, (is_subtracted, _)) in
            gathered(terms.iter().map(|&(_, term)| self.value(term)))?.into_iter().zip(&terms)
        {
            if *is_subtracted {
                negate(&mut linear);
            }
            linear.into_iter().for_each(|(key, sparse)| {
                parts.entry(key).or_default().extend(sparse.into_iter().filter(|(_, own)| !own.is_zero()))
            });
        }
        let sums = parts.into_iter().map(|(key, parts)| Ok((key, self.differential.sparse(parts.into())?)));
        sums.filter(|sum| !sum.as_ref().is_ok_and(|(_, sparse)| sparse.is_empty())).collect()
    }

    /// The operator that differentiates, or the one that shifts, if the ring has it.
    fn step(&self, differentiates: bool) -> Outcome<Sparse> {
        let ring = self.ring();
        let (one, delta) = (ring.field().one(), ring.delta_t());
        match (differentiates, ring.is_twisted()) {
            (true, false) if !delta.is_zero() => Ok(vec![(1, delta.inverse()?)]),
            (false, true) if delta.is_zero() => Ok(vec![(1, one)]),
            (false, true) => {
                Ok(vec![(0, one), (1, (ring.sigma_t() - &ring.field().variable()).quotient(delta))])
            }
            _ => {
                Err(Fault::unplaced(format!("the ring {ring} has no derivatives, which this equation takes")))
            }
        }
    }

    /// The operator on each function in an equation. A recurrence is shifted until no shift is negative.
    pub fn row(&mut self, equation: &Equation) -> Outcome<Vec<(Column, Operator)>> {
        let linear = self.sum(&[(false, equation.sides[0]), (true, equation.sides[1])])?;
        let lag = linear.iter().map(|((_, shift), _)| -shift).max().unwrap_or(0).max(0);
        let advanced = (0..lag).fold(self.ring().field().variable(), |t, _| self.ring().sigma(&t));
        let mut sums: BTreeMap<Column, Value> = BTreeMap::new();
        for ((column, shift), sparse) in linear {
            for (order, coefficient) in sparse {
                let steps = if column == Column::One { 0 } else { order + (shift + lag) as usize };
                let mut term = Value::from(self.advanced(coefficient, &advanced, lag)?);
                if steps > 0 {
                    let step = self.step(order > 0)?;
                    let power = self.evaluator.arithmetic.power(step.into(), &steps.into())?;
                    term = self.evaluator.arithmetic.multiply(term, power)?;
                }
                if let Some(sum) = sums.remove(&column) {
                    term = self.evaluator.arithmetic.add(sum, term)?;
                }
                sums.insert(column.clone(), term);
            }
        }
        sums.into_iter().map(|(column, sum)| Ok((column, self.evaluator.arithmetic.finish(sum)?))).collect()
    }

    /// The coefficient at `argument`, which is σ^lag(t).
    fn advanced(
        &self,
        coefficient: RationalFunction,
        argument: &RationalFunction,
        lag: i64,
    ) -> Outcome<RationalFunction> {
        let ring = self.ring();
        if lag == 0 {
            return Ok(coefficient);
        }
        check_substitution(coefficient.total_degree(), argument, self.evaluator.shared.limits)?;
        if !ring.field().function_names().is_empty() {
            return Ok((0..lag).fold(coefficient, |own, _| ring.sigma(&own)));
        }
        Ok(coefficient.substitute(ring.field().variable_name(), argument)?)
    }
}

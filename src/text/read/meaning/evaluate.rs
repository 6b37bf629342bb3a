//! The evaluator. It works on explicit stacks, and takes a run's parts straight from the parser.

use std::collections::{BTreeMap, HashMap};
use std::sync::Mutex;

use super::arithmetic::{Arithmetic, Sparse, Value};
use crate::coeff::Radical;
use crate::control::{self, Charge};
use crate::text::read::Limits;
use crate::text::read::language::{self, Builtin, Language};
use crate::text::read::scope::{Formulas, Id, Kind};
use crate::text::read::source::{Fault, Missing, Outcome};
use crate::text::read::syntax::{
    Doubt, Form, Infix, Lexer, Names, Place, Sink, indexed, name_of, parse_whole,
};
use crate::{Expression, Integer, Operator, Ring};

/// What the evaluators of one text in one ring have in common.
pub(crate) struct Shared<'a> {
    pub text: &'a str,
    pub language: Language,
    pub formulas: &'a Formulas<'a>,
    pub limits: &'a Limits,
    /// The values of the formulas that are used more than once.
    values: Mutex<HashMap<Id, (Sparse, Charge)>>,
}

/// What evaluation has met that may deserve a warning.
#[derive(Default)]
pub(crate) struct Findings {
    /// The offset of the first product whose two readings differ.
    pub difference: Option<usize>,
    /// The first offset of each kind of doubt.
    pub doubts: BTreeMap<Doubt, usize>,
}

pub(crate) struct Evaluator<'a> {
    pub(super) shared: &'a Shared<'a>,
    pub(super) arithmetic: Arithmetic<'a>,
    /// The functions that the field lacks. Whatever holds one has no value.
    pub(super) missing: Vec<Expression>,
    doubts: BTreeMap<Doubt, usize>,
}

impl<'a> Shared<'a> {
    pub fn new(text: &'a str, language: Language, formulas: &'a Formulas<'a>, limits: &'a Limits) -> Self {
        Self { text, language, formulas, limits, values: Mutex::default() }
    }

    fn recall(&self, id: Id) -> Option<Sparse> {
        Some(self.values.lock().ok()?.get(&id)?.0.clone())
    }

    fn remember(&self, id: Id, value: &Sparse) {
        let entry = (value.clone(), Charge::new(64 * (1 + value.len())));
        if let Ok(mut values) = self.values.lock() {
            values.insert(id, entry);
        }
    }
}

/// The values, or else the first fault. If that is for functions that the field lacks, it gets those of the others too.
pub(crate) fn gathered<T>(outcomes: impl IntoIterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let (mut outcomes, mut values) = (outcomes.into_iter(), Vec::new());
    let mut fault = loop {
        match outcomes.next() {
            Some(Ok(value)) => values.push(value),
            Some(Err(fault)) => break fault,
            None => return Ok(values),
        }
    };
    if let Some(Missing::Functions(all)) = fault.missing.as_deref_mut() {
        for missing in outcomes.filter_map(|outcome| outcome.err()?.missing) {
            if let Missing::Functions(more) = *missing {
                more.into_iter().for_each(|function| request(all, function));
            }
        }
    }
    Err(fault)
}

pub(super) fn request(all: &mut Vec<Expression>, function: Expression) {
    control::tick(64 * all.len());
    if !all.contains(&function) {
        all.push(function);
    }
}

impl<'a> Evaluator<'a> {
    /// `commutes` says whether `D*t` is `t*D`.
    pub fn new(shared: &'a Shared<'a>, ring: &'a Ring, commutes: bool) -> Self {
        Self {
            shared,
            arithmetic: Arithmetic::new(ring, shared.limits, commutes),
            missing: Vec::new(),
            doubts: BTreeMap::new(),
        }
    }

    pub fn operator(&mut self, id: Id) -> Outcome<Operator> {
        let value = self.value(id)?;
        self.arithmetic.finish(value).map_err(|fault| fault.or_at(self.shared.formulas[id].site.span.start))
    }

    pub fn findings(self) -> Findings {
        Findings { difference: self.arithmetic.first_difference, doubts: self.doubts }
    }

    pub(super) fn value(&mut self, root: Id) -> Outcome<Value> {
        let formulas = self.shared.formulas;
        if formulas.operands(root).is_empty() && !formulas[root].is_shared && formulas[root].is_rational {
            return self.rational(root, Vec::new()).map_err(|fault| fault.or_at(formulas[root].site.at));
        }
        let (mut pending, mut values) = (vec![(root, false)], Vec::<Option<Value>>::new());
        let mut without_value = std::collections::HashSet::new();
        while let Some((id, has_operands)) = pending.pop() {
            control::tick(16);
            let (formula, operands) = (&formulas[id], formulas.operands(id));
            let is_kept = formula.is_shared && !matches!(formula.kind, Kind::Number(_) | Kind::Name(_));
            if !has_operands {
                match is_kept.then(|| self.shared.recall(id)).flatten() {
                    Some(value) => values.push(Some(value.into())),
                    None if without_value.contains(&id) => values.push(None),
                    None => pending.extend(
                        [(id, true)].into_iter().chain(operands.iter().rev().map(|&own| (own, false))),
                    ),
                }
                continue;
            }
            let operands: Option<Vec<Value>> = values.drain(values.len() - operands.len()..).collect();
            let mut value = operands
                .map_or(Ok(None), |operands| self.step(id, operands))
                .map_err(|fault| fault.or_at(formula.site.at))?;
            if is_kept && let Some(own) = value.take() {
                let sparse = self.arithmetic.sparse(own).map_err(|fault| fault.or_at(formula.site.at))?;
                self.shared.remember(id, &sparse);
                value = Some(sparse.into());
            } else if is_kept {
                without_value.insert(id);
            }
            values.push(value);
        }
        values.pop().flatten().ok_or_else(|| {
            let missing = std::mem::take(&mut self.missing);
            let fault =
                Fault::unplaced(format!("{} is not in the ring {}", missing[0], self.arithmetic.ring));
            Fault {
                missing: Some(Box::new(Missing::Functions(missing))),
                ..fault.or_at(formulas[root].site.span.start)
            }
        })
    }

    fn step(&mut self, id: Id, operands: Vec<Value>) -> Outcome<Option<Value>> {
        let formula = &self.shared.formulas[id];
        self.arithmetic.offset = formula.site.at;
        match formula.kind {
            Kind::Standard(_) | Kind::Applied(_) | Kind::Exponential(_) | Kind::Derivative(..) => {
                self.function(id, operands)
            }
            Kind::Power | Kind::SquareRoot if !formula.is_rational => self.function(id, operands),
            _ => self.rational(id, operands).map(Some),
        }
    }

    fn rational(&mut self, id: Id, operands: Vec<Value>) -> Outcome<Value> {
        let formula = &self.shared.formulas[id];
        let Kind::Run(_, bound) = &formula.kind else {
            let (mut stack, count) = (operands, self.shared.formulas.operands(id).len());
            return self.arithmetic.apply(&formula.kind, &mut stack, count);
        };
        let values =
            operands.into_iter().map(|value| self.arithmetic.sparse(value)).collect::<Outcome<_>>()?;
        let Shared { text, language, limits, .. } = *self.shared;
        let mut stream = Stream { evaluator: self, bound, values, stack: Vec::with_capacity(8) };
        parse_whole(
            Lexer::new(text, language.grammar()).over(formula.site.span.clone()),
            language,
            limits,
            &mut stream,
        )?;
        Ok(stream.stack.pop().expect("a run has a value"))
    }
}

impl Arithmetic<'_> {
    /// The value of arithmetic on the last `count` values of `stack`, which it takes.
    #[inline]
    fn apply(&mut self, kind: &Kind, stack: &mut Vec<Value>, count: usize) -> Outcome<Value> {
        if let Kind::OrePoly = kind {
            return self.with_coefficients(stack.split_off(stack.len() - count));
        }
        let mut pop = || stack.pop().expect("an operand precedes each operation");
        match (kind, count) {
            (Kind::Number(digits), _) => self.number(digits),
            (Kind::Name(name), _) => self.name(name),
            (Kind::Unit, _) => Ok(Value::radical(Radical::I)),
            (Kind::Negation, _) => Ok(pop().negated()),
            (Kind::SquareRoot, _) => self.raise(pop(), Value::fraction(Integer::ONE, 2.into())),
            _ => {
                let (right, left) = (pop(), pop());
                match kind {
                    Kind::Sum => self.add(left, right),
                    Kind::Product => self.multiply(left, right),
                    Kind::Quotient => self.divide(left, right),
                    Kind::SageRoot => self.sage_root(left, right),
                    _ => self.raise(left, right),
                }
            }
        }
    }

    /// The real root of a number's size, times i if the number is negative.
    fn sage_root(&mut self, radicand: Value, index: Value) -> Outcome<Value> {
        let exponent = self.divide(Value::fraction(Integer::ONE, Integer::ONE), index)?;
        if !radicand.as_integer().is_some_and(crate::poly::is_negative) {
            return self.raise(radicand, exponent);
        }
        let real = self.raise(radicand.negated(), exponent)?;
        self.multiply(real, Value::radical(Radical::I))
    }
}

/// Evaluates a run while it is parsed.
struct Stream<'a, 'b> {
    evaluator: &'b mut Evaluator<'a>,
    /// The names that have values, and those.
    bound: &'b Names,
    values: Vec<Sparse>,
    stack: Vec<Value>,
}

impl Stream<'_, '_> {
    #[inline]
    fn name(&self, name: &str) -> Outcome<Value> {
        match self.bound.position(name) {
            Some(place) => Ok(self.values[place].clone().into()),
            None => self.evaluator.arithmetic.name(name),
        }
    }

    fn indexed_name(&mut self, head: &str, count: usize) -> Outcome<Value> {
        let indices =
            self.stack.drain(self.stack.len() - count..).map(|own| own.as_integer().map(Integer::to_string));
        let indices: Vec<String> =
            indices.collect::<Option<_>>().ok_or_else(|| Fault::unplaced("an index must be an integer"))?;
        self.name(&indexed(&name_of(head), &indices))
    }
}

impl<'t> Sink<'t> for Stream<'_, '_> {
    #[inline]
    fn add(&mut self, form: Form<'t>, count: usize, place: Place) -> Outcome<()> {
        use language::Arithmetic as Call;
        self.evaluator.arithmetic.offset = place.at;
        let kind = match form {
            Form::Group => return Ok(()),
            Form::Name(spelling) => return self.name(&name_of(spelling)).map(|value| self.stack.push(value)),
            Form::Number(digits) => Kind::Number(digits.into()),
            Form::Negation => Kind::Negation,
            Form::Infix(Infix::Add) => Kind::Sum,
            Form::Infix(Infix::Multiply) => Kind::Product,
            Form::Infix(Infix::Divide | Infix::Over) => Kind::Quotient,
            Form::Infix(Infix::Power) => Kind::Power,
            Form::Call(head, bracket) => match (self.evaluator.shared.language.builtin(head, bracket), count)
            {
                (None, _) => return self.indexed_name(head, count).map(|value| self.stack.push(value)),
                (Some(Builtin::Arithmetic(Call::Same | Call::Quotient)), 1) => return Ok(()),
                (Some(Builtin::Arithmetic(Call::SquareRoot | Call::SageRoot)), 1) => Kind::SquareRoot,
                (Some(Builtin::Arithmetic(Call::Quotient)), 2) => Kind::Quotient,
                (Some(Builtin::Arithmetic(Call::SageRoot)), 2) => Kind::SageRoot,
                _ => return Err(Fault::unplaced("this call has the wrong number of arguments")),
            },
            _ => return Err(Fault::unplaced("expected a number, a name or one of + - * / ^ ( )")),
        };
        let value = self.evaluator.arithmetic.apply(&kind, &mut self.stack, count)?;
        self.stack.push(value);
        Ok(())
    }

    fn doubt(&mut self, doubt: Doubt, offset: usize) {
        self.evaluator.doubts.entry(doubt).or_insert(offset);
    }
}

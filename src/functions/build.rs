//! Adding functions to a catalogue, and making its field.

use std::sync::Arc;

use super::atom::{Angle, Atom, Exponential, Lack, Lookup, dependent, derivative};
use super::catalogue::{Catalogue, embedded, generator, holds, varies};
use super::evaluate::{Evaluator, expanded, is_elementary};
use crate::coeff::{Field, Functions, HalfAngle, RationalFunction};
use crate::expression::Expression;
use crate::poly::Polynomial;
use crate::{Error, ErrorKind, Result};

/// A function comes with this many further derivatives, or shifts to each side.
pub(super) const DEPTH: usize = 8;
/// Each generator takes room in every term.
const MOST_GENERATORS: usize = 4000;

impl Catalogue {
    /// The field with these names for the generators, and these derivatives.
    fn field(&self, names: Vec<String>, derivatives: Vec<Option<RationalFunction>>) -> Result<Field> {
        let (first, count) = (self.root_index(0), names.len());
        if count > MOST_GENERATORS {
            let message =
                format!("the functions with their derivatives or shifts are more than {MOST_GENERATORS}");
            return Err(Error::new(ErrorKind::SizeLimit, message));
        }
        let widened = |own: &Polynomial| {
            own.map_monomials(own.variable_count() + count, |from, to| {
                to[..first].copy_from_slice(&from[..first]);
                true
            })
        };
        let square = |(place, own): (usize, &RationalFunction)| {
            (self.root_index(place), [own.numerator(), own.denominator()].map(widened))
        };
        let half_angle = |(place, own): (usize, &Angle)| {
            (!own.is_tangent)
                .then(|| HalfAngle { tangent: self.angle_index(place), is_hyperbolic: own.is_hyperbolic })
        };
        let fraction = |own: RationalFunction| [own.numerator().clone(), own.denominator().clone()];
        let functions = Functions {
            first,
            varies: self.meanings().iter().map(varies).collect(),
            derivatives: derivatives.into_iter().map(|own| own.map(fraction)).collect(),
            squares: self.roots.iter().enumerate().map(square).collect(),
            half_angles: self.angles.iter().enumerate().filter_map(half_angle).collect(),
            catalogue: Arc::new(self.clone()),
        };
        Ok(self.rational.with_functions(names, functions))
    }

    /// Does `work` in the field so far, and adds what it misses until it succeeds. Says whether anything was added.
    fn completing<T>(&mut self, work: impl Fn(&Evaluator) -> Lookup<T>) -> Result<(T, bool)> {
        let mut has_grown = false;
        loop {
            let count = self.unspecified_index(self.unspecified.len()) - self.root_index(0);
            let field =
                self.field((0..count).map(|place| format!("#{place}")).collect(), vec![None; count])?;
            match work(&Evaluator { catalogue: self, field: &field, is_finished: false }) {
                Ok(found) => return Ok((found, has_grown)),
                Err(Lack::Refused(error)) => return Err(error),
                Err(Lack::Missing(atom)) => self.add(atom)?,
            }
            has_grown = true;
        }
    }

    pub(super) fn include(&mut self, function: &Expression) -> Result<bool> {
        Ok(self.completing(|evaluator| evaluator.value(function))?.1)
    }

    /// σx − x, if σ is a translation and x depends on t.
    pub(super) fn difference(&self, x: &RationalFunction) -> Option<RationalFunction> {
        let sigma = self
            .sigma
            .as_ref()
            .filter(|sigma| sigma.coefficient(1).is_one() && x.denominator().degree(0) == 0)?;
        Some(&x.at(sigma) - x).filter(|own| !own.is_zero())
    }

    /// With 2^n or sin(ω·n) come 2 or sin(ω), which read better than 2^(n + 1) or sin(ω·n + ω) as generators.
    fn add(&mut self, atom: Atom) -> Result<()> {
        let mut steps = Vec::new();
        match atom {
            Atom::Root(square) => self.roots.push(square),
            Atom::Logarithm(argument) => self.logarithms.push(argument),
            Atom::Gamma(argument, function) => self.gammas.push((argument, function)),
            Atom::Unspecified(function, order) => self.add_unspecified(function, order)?,
            Atom::Exponential(own) => {
                let step = self
                    .difference(&own.exponent)
                    .filter(|_| own.base.iter().all(RationalFunction::is_constant));
                steps.extend(step.map(|exponent| Exponential { exponent, ..own.clone() }.expression()));
                self.add_exponential(own)?;
            }
            Atom::Angle(own) => {
                steps.extend(
                    self.difference(&own.argument)
                        .map(|argument| Angle { argument, ..own.clone() }.expression()),
                );
                self.add_angle(own);
            }
        }
        loop {
            let related = self.related_angles();
            if related.is_empty() {
                return steps.iter().try_for_each(|step| self.include(step).map(drop));
            }
            related.into_iter().try_for_each(|own| self.add_exponential(own))?;
        }
    }

    fn add_unspecified(&mut self, function: Expression, order: usize) -> Result<()> {
        let is_nested = |own: &Expression| {
            is_elementary(own) && own.operands().iter().any(|own| own.as_rational().is_none())
        };
        if is_nested(&function) {
            let other =
                self.unspecified.iter().map(|(own, _)| own).find(|&own| *own != function && is_nested(own));
            if let Some(other) = other {
                return Err(dependent(
                    &[other.clone(), function],
                    "their relations are known for rational arguments only",
                ));
            } else if is_undone(&function) {
                return Err(dependent(
                    &[function],
                    "it may be a rational or an algebraic function in disguise",
                ));
            }
        }
        let known = self.unspecified.iter().filter(|(own, _)| *own == function).count();
        let top = if self.sigma.is_none() && varies(&function) { order.saturating_add(DEPTH) } else { 0 };
        self.unspecified
            .extend((known..=top.min(MOST_GENERATORS + known)).map(|order| (function.clone(), order)));
        Ok(())
    }

    /// Adds a function unless the generators give it, with its shifts.
    pub(super) fn request(&mut self, function: Expression) -> Result<()> {
        if self.include(&function)? {
            self.add_shifts(&function)?;
            self.requests.push(function);
        }
        Ok(())
    }

    /// Records a derivative, and drops the higher ones of that function from the generators.
    fn give(&mut self, function: Expression, value: Expression) -> Result<()> {
        if self.sigma.is_some() {
            return Err(Error::invalid("a derivative can be given in a differential ring only"));
        } else if self.given.contains(&(function.clone(), value.clone())) {
            return Ok(());
        }
        [&function, &value].into_iter().try_for_each(|own| self.request(own.clone()))?;
        let generator = self.unspecified.iter().find(|(own, order)| derivative(own, *order) == function);
        let Some((own, order)) = generator
            .filter(|(own, order)| varies(own) && self.given_derivative(own, *order).is_none())
            .cloned()
        else {
            return Err(Error::invalid(format!("{function} has a derivative already, so none can be given")));
        };
        self.unspecified.retain(|(other, higher)| *other != own || *higher <= order);
        self.given.push((function, value));
        Ok(())
    }

    /// Whether this is a derivative that follows from a given one.
    fn is_derived(&self, function: &Expression) -> bool {
        let Expression::Derivative(operand, order) = function else { return false };
        (0..*order).any(|lower| self.given_derivative(operand, lower).is_some())
    }

    pub(super) fn finish(mut self) -> Result<Field> {
        let (derivatives, _) = self.completing(derivatives)?;
        let names: Vec<String> = self.meanings().iter().map(ToString::to_string).collect();
        if names.is_empty() {
            return Ok(self.rational);
        }
        self.check_numbers()?;
        self.check_gammas()?;
        let field = self.field(names, derivatives)?;
        for (function, value) in &self.given {
            let is_circular = self.is_derived(value) || holds(value, &|own| self.is_derived(own));
            if is_circular || field.function(function).map(|own| own.derivative()) != field.function(value) {
                let message =
                    format!("the derivative of {function} must not hold a derivative that is given itself");
                return Err(Error::invalid(message));
            }
        }
        Ok(field)
    }
}

/// Whether an elementary function is taken of one that may undo it, as in exp(2·log t) or sin(asin t).
fn is_undone(function: &Expression) -> bool {
    let is_inverse = |own: &Expression| matches!(own, Expression::Call(name, _) if *name == "log" || name.starts_with('a'));
    let is_integer_power = |own: &Expression| matches!(own, Expression::Power(_, exponent) if exponent.as_rational().and_then(crate::factor::as_integer).is_some());
    let is_growing = |own: &Expression| is_elementary(own) && !is_inverse(own) && !is_integer_power(own);
    holds(function, &is_inverse)
        || holds(function, &is_growing) && !matches!(function, Expression::Call(name, _) if *name != "log")
}

/// The derivative of each generator. With σ ≠ id none is needed.
fn derivatives(evaluator: &Evaluator) -> Lookup<Vec<Option<RationalFunction>>> {
    let Evaluator { catalogue, field, .. } = *evaluator;
    if catalogue.sigma.is_some() {
        return Ok(vec![None; field.function_names().len()]);
    }
    let slope = |f: &RationalFunction| embedded(&f.derivative(), field);
    let logarithmic = |f: &RationalFunction| embedded(&f.derivative().quotient(f), field);
    let (one, two, mut all) = (field.one(), field.integer(2), Vec::new());
    for (place, square) in catalogue.roots.iter().enumerate() {
        all.push(Some(&logarithmic(square).quotient(&two) * &generator(field, catalogue.root_index(place))));
    }
    for (place, Exponential { base, exponent }) in catalogue.exponentials.iter().enumerate() {
        let mut rate = slope(exponent);
        if let Some(base) = base {
            if !rate.is_zero() {
                rate = &rate * &catalogue.logarithm(base, field)?;
            }
            rate = &rate + &(&embedded(exponent, field) * &logarithmic(base));
        }
        all.push(Some(&rate * &generator(field, catalogue.exponential_index(place))));
    }
    for (place, angle) in catalogue.angles.iter().enumerate() {
        let square = generator(field, catalogue.angle_index(place)).pow(2);
        let norm = if angle.is_hyperbolic { &one - &square } else { &one + &square };
        all.push(Some(&norm * &slope(&angle.argument).quotient(&two)));
        all.extend(vec![None; if angle.is_tangent { 0 } else { 2 }]);
    }
    all.extend(catalogue.logarithms.iter().map(|argument| Some(logarithmic(argument))));
    for (function, order) in &catalogue.unspecified {
        let next = catalogue.unspecified.iter().position(|own| (&own.0, own.1) == (function, order + 1));
        all.push(match catalogue.given_derivative(function, *order) {
            Some(value) => Some(evaluator.value(value)?),
            None => next.map(|place| generator(field, catalogue.unspecified_index(place))),
        });
    }
    Ok(all)
}

/// The field with these functions and derivatives too, closed under σ or, if that is `None`, under d/dt.
pub(crate) fn extended(
    field: &Field,
    sigma: Option<&RationalFunction>,
    functions: &[Expression],
    derivatives: &[(Expression, Expression)],
) -> Result<Field> {
    let rational = field.rational();
    let mut catalogue = Catalogue::of(field).cloned().unwrap_or_else(|| Catalogue::new(rational, None));
    catalogue.sigma = sigma.map(|own| own.to_field(rational)).transpose()?;
    let functions = functions.iter().map(|own| expanded(own, rational)).collect::<Result<Vec<_>>>()?;
    catalogue.place_point(&functions);
    let all = [&catalogue.requests[..], &functions].concat();
    functions.into_iter().try_for_each(|function| catalogue.request(function))?;
    // A later function may have refined the generators of an earlier one, which then needs a root or is refused.
    catalogue.completing(|evaluator| all.iter().try_for_each(|own| evaluator.value(own).map(drop)))?;
    for (function, value) in derivatives {
        catalogue.give(expanded(function, rational)?, expanded(value, rational)?)?;
    }
    catalogue.finish()
}

/// The field over `rational` with the functions of `field`, whose rational elements `image` moves there.
pub(crate) fn rebuilt(
    field: &Field,
    rational: &Field,
    image: &impl Fn(&RationalFunction) -> Result<RationalFunction>,
) -> Result<Field> {
    let Some(catalogue) = Catalogue::of(field) else { return Ok(rational.clone()) };
    let moved = |function: &Expression| function.map_leaves(&|leaf| image(leaf).map(Expression::from));
    let functions = catalogue.requests.iter().map(moved).collect::<Result<Vec<_>>>()?;
    let given = catalogue.given.iter().map(|(function, value)| Ok((moved(function)?, moved(value)?)));
    let sigma = catalogue.sigma.as_ref().map(image).transpose()?;
    extended(rational, sigma.as_ref(), &functions, &given.collect::<Result<Vec<_>>>()?)
}

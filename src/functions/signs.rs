//! The point at which radicands, bases and arguments of logarithms are positive. It settles every branch.

use super::catalogue::Catalogue;
use super::multiplicative::involves_algebraic;
use super::point::Point;
use crate::coeff::RationalFunction;
use crate::expression::Expression;
use crate::factor::as_integer;

/// The radicands, bases and arguments of logarithms in a function.
fn branching(function: &Expression) -> Vec<&RationalFunction> {
    let own = match function {
        Expression::Power(base, exponent) if exponent.as_rational().and_then(as_integer).is_none() => {
            base.as_rational()
        }
        Expression::Call("log" | "sqrt", arguments) => arguments.first().and_then(Expression::as_rational),
        _ => None,
    };
    let inner = function.operands().into_iter().flat_map(branching);
    own.into_iter().filter(|own| !involves_algebraic(own)).chain(inner).collect()
}

impl Catalogue {
    /// Moves the point to where these functions are real too.
    pub(super) fn place_point(&mut self, functions: &[Expression]) {
        for own in functions.iter().flat_map(branching) {
            if !self.positives.contains(own) && Point::all_for(&[own]).next().is_some() {
                self.positives.push(own.clone());
            }
        }
        self.point = Point::all_for(&self.positives.iter().collect::<Vec<_>>()).next();
    }

    /// Whether the parts of a function that vary are real at the point.
    pub(super) fn is_real(&self, function: &Expression) -> bool {
        let mut varying = branching(function).into_iter().filter(|own| !own.is_constant());
        varying.all(|own| self.point.is_some_and(|point| point.suits(&[own])))
    }

    /// Whether `f` is positive at the point. If the radicands are not, `f` must have one sign wherever they are.
    pub(super) fn is_positive_with(
        &self,
        f: &RationalFunction,
        radicands: &[&RationalFunction],
    ) -> Option<bool> {
        let at_point =
            self.point.filter(|point| point.suits(radicands)).and_then(|point| point.is_positive(f));
        at_point.or_else(|| {
            let mut signs = Point::all_for(radicands).filter_map(|point| point.is_positive(f));
            let first = signs.next()?;
            signs.all(|own| own == first).then_some(first)
        })
    }
}

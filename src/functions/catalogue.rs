//! The generators that a field has for its functions.

use super::atom::{Angle, Exponential, derivative};
use super::point::Point;
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::poly::Polynomial;

/// The generators by kind, in the order that they have in the field. All leaves lie in the rational field.
#[derive(Clone, Debug)]
pub(super) struct Catalogue {
    /// The field without the functions.
    pub rational: Field,
    /// σ(t), if that is not t.
    pub sigma: Option<RationalFunction>,
    /// The functions that gave rise to generators. Asked for in this order, they give the same ones again.
    pub requests: Vec<Expression>,
    /// Unspecified functions, each with the derivative that it was given.
    pub given: Vec<(Expression, Expression)>,
    /// The radicands, bases and arguments of logarithms that were asked for, and where they are all positive.
    pub positives: Vec<RationalFunction>,
    pub point: Option<Point>,
    pub roots: Vec<RationalFunction>,
    pub exponentials: Vec<Exponential>,
    /// Each has three generators, or only the first if it is written as a tangent.
    pub angles: Vec<Angle>,
    pub logarithms: Vec<RationalFunction>,
    /// Functions with the order of a derivative.
    pub unspecified: Vec<(Expression, usize)>,
    /// Those of them that are Γ, with their arguments, no two of which differ by an integer.
    pub gammas: Vec<(RationalFunction, Expression)>,
}

impl Catalogue {
    pub fn new(rational: &Field, sigma: Option<RationalFunction>) -> Self {
        Self {
            rational: rational.clone(),
            sigma,
            requests: Vec::new(),
            given: Vec::new(),
            positives: Vec::new(),
            point: Some(Point::FAR),
            roots: Vec::new(),
            exponentials: Vec::new(),
            angles: Vec::new(),
            logarithms: Vec::new(),
            unspecified: Vec::new(),
            gammas: Vec::new(),
        }
    }

    /// That of a field with functions.
    pub fn of(field: &Field) -> Option<&Self> {
        field.functions()?.catalogue.downcast_ref()
    }

    pub fn root_index(&self, place: usize) -> usize {
        self.rational.free_count() + place
    }

    pub fn exponential_index(&self, place: usize) -> usize {
        self.root_index(self.roots.len()) + place
    }

    pub fn angle_index(&self, place: usize) -> usize {
        let earlier = self.angles[..place].iter().map(|angle| if angle.is_tangent { 1 } else { 3 });
        self.exponential_index(self.exponentials.len()) + earlier.sum::<usize>()
    }

    pub fn logarithm_index(&self, place: usize) -> usize {
        self.angle_index(self.angles.len()) + place
    }

    pub fn unspecified_index(&self, place: usize) -> usize {
        self.logarithm_index(self.logarithms.len()) + place
    }

    /// What each generator stands for.
    pub fn meanings(&self) -> Vec<Expression> {
        let mut all: Vec<_> =
            self.roots.iter().map(|square| Expression::from(square.clone()).sqrt()).collect();
        all.extend(self.exponentials.iter().map(Exponential::expression));
        for angle in &self.angles {
            all.extend(angle.expressions().into_iter().take(if angle.is_tangent { 1 } else { 3 }));
        }
        all.extend(self.logarithms.iter().map(|argument| Expression::call("log", argument.clone())));
        all.extend(self.unspecified.iter().map(|(function, order)| derivative(function, *order)));
        all
    }

    /// The derivative that was given for a generator.
    pub fn given_derivative(&self, function: &Expression, order: usize) -> Option<&Expression> {
        let wanted = derivative(function, order);
        self.given.iter().find(|(own, _)| *own == wanted).map(|(_, value)| value)
    }
}

pub(super) fn generator(field: &Field, index: usize) -> RationalFunction {
    field.element(Polynomial::monomial(field.generator_count(), index, 1))
}

/// An element of the rational field in a field with functions.
pub(super) fn embedded(f: &RationalFunction, field: &Field) -> RationalFunction {
    f.to_field(field).expect("a field holds its rational part")
}

/// Whether some part of a function, other than itself, passes the test.
pub(super) fn holds(function: &Expression, test: &impl Fn(&Expression) -> bool) -> bool {
    function.operands().into_iter().any(|own| test(own) || holds(own, test))
}

/// Whether t occurs.
pub(super) fn varies(function: &Expression) -> bool {
    function.as_rational().is_some_and(|leaf| !leaf.is_constant())
        || function.operands().into_iter().any(varies)
}

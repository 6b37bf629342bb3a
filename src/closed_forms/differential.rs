//! The places of a differential equation.
//!
//! In a local variable z, a hyperexponential solution is exp(Q(1/z))·zᵉ·(a power series) for a polynomial Q. A choice
//! is Q and the class of e modulo integers. Its weight is the least exponent of that class.

use super::place::{Choice, ExponentClass, Place, exponent_classes};
use crate::factor::factors;
use crate::solutions::{Extension, Local, exponential_parts, local_coefficients};
use crate::{Operator, RationalFunction};

/// An irreducible factor over F of the leading coefficient.
pub(super) struct SingularFactor {
    polynomial: RationalFunction,
    /// The classes of its exponents, if it is regular and they all lie in F. Its roots need not be adjoined then.
    plain: Option<Vec<ExponentClass>>,
}

/// Those of a primitive operator in `diff`.
pub(super) fn singular_factors(operator: &Operator) -> Vec<SingularFactor> {
    let (coefficients, base) = (operator.coefficients(), Extension::new(operator.ring()));
    let order = coefficients.len() - 1;
    let describe = |(polynomial, _): (RationalFunction, usize)| {
        let local = Local::at(coefficients, &polynomial);
        let indicial =
            local.is_regular().then(|| local.rational_part()).filter(|part| part.degree() == order);
        let classes = indicial.map(|indicial| exponent_classes(&base, &indicial));
        let plain = classes.filter(|all| all.iter().all(|class| class.polynomial.degree() == 1));
        SingularFactor { polynomial: base.monic(&polynomial), plain }
    };
    factors(&coefficients[order]).into_iter().map(describe).collect()
}

impl SingularFactor {
    /// The places into which it splits over these constants. It stays whole if it leaves no choice.
    pub fn places(&self, constants: &Extension, operator: &Operator) -> Vec<Place> {
        let whole = constants.lift(&self.polynomial);
        let is_settled = self.plain.as_ref().is_some_and(|classes| classes.len() == 1);
        let parts =
            if is_settled || constants.degree() == 1 { vec![(whole, 1)] } else { constants.factors(&whole) };
        let place = |(part, _): (RationalFunction, usize)| {
            let choices = match &self.plain {
                Some(classes) => classes.iter().map(|class| plain_choice(constants, &part, class)).collect(),
                None => choices(constants, operator, Some(&part)),
            };
            Place { degree: part.degree(), polynomial: Some(part), choices }
        };
        parts.into_iter().map(place).collect()
    }
}

pub(super) fn infinity(constants: &Extension, operator: &Operator) -> Place {
    Place { degree: 1, polynomial: None, choices: choices(constants, operator, None) }
}

fn plain_choice(constants: &Extension, polynomial: &RationalFunction, class: &ExponentClass) -> Choice {
    let weight = constants.lift(&class.polynomial.root());
    let share = constants.quotient(&(&weight * &polynomial.derivative()), polynomial);
    Choice {
        degree: 1,
        multiplicity: class.count,
        weight,
        growth: 0,
        share: vec![(share, 1)],
        constants: (constants.clone(), polynomial.clone()),
    }
}

/// The choices at the roots of a monic irreducible polynomial, or at infinity.
fn choices(constants: &Extension, operator: &Operator, polynomial: Option<&RationalFunction>) -> Vec<Choice> {
    let (at_point, point) = match polynomial.map(|p| constants.with_root(p)) {
        Some((larger, point)) => (larger, Some(point)),
        None => (constants.clone(), None),
    };
    let coefficients = local_coefficients(&at_point, &at_point.lift_operator(operator), point.as_ref());
    let mut choices = Vec::new();
    for part in exponential_parts(&at_point, &coefficients, false) {
        for ExponentClass { polynomial: exponents, count } in
            exponent_classes(&part.extension, &part.indicial)
        {
            let degree = part.extension.degree() / at_point.degree() * exponents.degree();
            let (exponent, t) = (exponents.mean_root(), at_point.field().variable());
            let share = (degree == 1).then(|| match polynomial.zip(point.as_ref()) {
                Some((polynomial, point)) => {
                    let local = &part.exponential.derivative() + &exponent.quotient(&t);
                    sum_over_roots(&local, (constants, polynomial), (&at_point, point))
                }
                None => part.exponential.at(&at_point.field().one().quotient(&t)).derivative(),
            });
            choices.push(Choice {
                degree,
                multiplicity: count,
                weight: part.extension.mean(&exponent, constants),
                growth: 0,
                share: share.into_iter().map(|share| (share, 1)).collect(),
                constants: (part.extension.clone(), exponents),
            });
        }
    }
    choices
}

/// Σ f(t − ξ) over the roots ξ of a polynomial, for a polynomial f in 1/t with coefficients at one of those roots.
fn sum_over_roots(
    f: &RationalFunction,
    (constants, polynomial): (&Extension, &RationalFunction),
    (at_point, point): (&Extension, &RationalFunction),
) -> RationalFunction {
    let (t, order) = (at_point.field().variable(), f.denominator().degree(0) as usize);
    let linear = &t - point;
    let [cofactor, _] = at_point.div_rem(&at_point.lift(polynomial), &linear);
    let top = at_point.reduce(&(f * &t.pow(order as u32)).at(&linear));
    let mean = at_point.mean(&at_point.product(&top, &at_point.power(&cofactor, order)), constants);
    constants.quotient(
        &(&mean * &constants.field().integer(polynomial.degree())),
        &constants.power(polynomial, order),
    )
}

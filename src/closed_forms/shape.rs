//! Functions with a rational ratio as products of exponentials, powers and Γ.

use super::antiderivative::{Antiderivative, SMALL, antiderivative, whole_part};
use super::twist::{times_power, unit_ratio};
use crate::solutions::{Extension, distance};
use crate::{Expression, RationalFunction, Result};

/// What has an exponent e in a product.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Atom {
    /// exp(e).
    Exponential,
    /// This to the power e.
    Power(RationalFunction),
    /// exp(∫ e/q) for this irreducible q over F, where e is a polynomial of lower degree than q′.
    Residues(RationalFunction),
    /// Π Γ(t − ξ)ᵉ over the roots ξ of this monic irreducible polynomial. Its ratio is the polynomial to the power e.
    Gamma(RationalFunction),
    /// A factor of a right side, to the whole power e.
    Given(Expression),
}

/// A product of distinct atoms with nonzero exponents. Exponents add exactly, on any branch.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape(pub Vec<(Atom, RationalFunction)>);

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|power| other.0.contains(power))
    }
}

impl Shape {
    pub fn of(atom: Atom, exponent: RationalFunction) -> Self {
        let mut shape = Self::default();
        shape.multiply(atom, exponent);
        shape
    }

    pub fn multiply(&mut self, atom: Atom, exponent: RationalFunction) {
        match self.0.iter_mut().find(|(own, _)| *own == atom) {
            Some((_, own)) => *own = &*own + &exponent,
            None => self.0.push((atom, exponent)),
        }
        self.0.retain(|(atom, e)| !e.is_zero() && !matches!(atom, Atom::Power(base) if base.is_one()));
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        other.0.iter().for_each(|(atom, exponent)| product.multiply(atom.clone(), exponent.clone()));
        product
    }

    pub fn inverse(&self) -> Self {
        Self(self.0.iter().map(|(atom, exponent)| (atom.clone(), -exponent)).collect())
    }

    /// The image under an embedding of the constants.
    pub fn map(&self, map: impl Fn(&RationalFunction) -> RationalFunction) -> Self {
        let atom = |atom: &Atom| match atom {
            Atom::Power(base) => Atom::Power(map(base)),
            Atom::Residues(polynomial) => Atom::Residues(map(polynomial)),
            Atom::Gamma(polynomial) => Atom::Gamma(map(polynomial)),
            Atom::Exponential | Atom::Given(_) => atom.clone(),
        };
        Self(self.0.iter().map(|(own, exponent)| (atom(own), map(exponent))).collect())
    }
}

/// A function with a given ratio, as a rational factor times a shape.
pub(super) struct Shaped {
    pub factor: RationalFunction,
    pub shape: Shape,
    /// The ratio of the shape alone.
    pub ratio: RationalFunction,
}

/// The constants are a field.
pub(super) fn shaped(constants: &Extension, ratio: &RationalFunction) -> Result<Shaped> {
    if constants.ring().is_twisted() {
        return Ok(product_of(constants, ratio));
    }
    let mut shaped =
        Shaped { factor: constants.field().one(), shape: Shape::default(), ratio: ratio.clone() };
    // Whole powers count as rational, so that they cancel in quotients of shapes.
    for (atom, mut exponent) in exponential_of(constants, ratio)?.0 {
        if let Atom::Power(base) = &atom
            && constants.is_plain(base)
        {
            let whole = whole_part(&exponent);
            let count = constants.field().integer(whole);
            shaped.factor = times_power(constants, &shaped.factor, base, whole);
            shaped.ratio = &shaped.ratio - &(&count * &base.derivative().quotient(base));
            exponent = &exponent - &count;
        }
        shaped.shape.multiply(atom, exponent);
    }
    Ok(shaped)
}

/// exp(∫ ratio).
fn exponential_of(constants: &Extension, ratio: &RationalFunction) -> Result<Shape> {
    if *ratio == unit_ratio(constants) {
        return Ok(Shape::default());
    }
    let Antiderivative { rational, rest } = antiderivative(constants.ring(), ratio)?;
    let mut shape = Shape::of(Atom::Exponential, rational);
    for fractions in rest.chunk_by(|(_, f), (_, g)| f.denominator() == g.denominator()) {
        let [_, q] = fractions[0].1.parts();
        let top = fractions.iter().fold(constants.field().zero(), |sum, (c, g)| &sum + &(c * &(g * &q)));
        let exponent = top.coefficient(q.degree() - 1).quotient(&q.derivative().lead());
        let others = &top - &(&exponent * &q.derivative());
        match (!others.is_zero()).then(|| powers_of_factors(constants, &top, &q)).flatten() {
            Some(powers) => shape = shape.times(&powers),
            None => {
                shape.multiply(Atom::Power(q.clone()), exponent);
                shape.multiply(Atom::Residues(q), others);
            }
        }
    }
    Ok(shape)
}

/// exp(∫ top/q) as powers of the factors of q over the constants, if each has the same residue at all its roots.
fn powers_of_factors(constants: &Extension, top: &RationalFunction, q: &RationalFunction) -> Option<Shape> {
    let mut shape = Shape::default();
    for (factor, _) in constants.factors(q) {
        let [[_, above], [_, below]] = [top, &q.derivative()].map(|f| constants.div_rem(f, &factor));
        let residue = constants.quotient(&above.lead(), &below.lead());
        (constants.product(&residue, &below) == above).then_some(())?;
        shape.multiply(Atom::Power(factor), residue);
    }
    Some(shape)
}

/// Π ratio(k) up to t − 1, but for a constant factor.
fn product_of(constants: &Extension, ratio: &RationalFunction) -> Shaped {
    let (field, [top, bottom]) = (constants.field(), ratio.parts());
    // The factors that lie close together, each as its distance from the first of them and its exponent.
    let mut groups: Vec<(RationalFunction, Vec<(i64, i64)>)> = Vec::new();
    for (polynomial, sign) in [(&top, 1), (&bottom, -1)] {
        for (factor, count) in constants.factors(polynomial) {
            let near = |first: &RationalFunction| {
                let step = i64::try_from(distance(&first.primitive(), &factor.primitive())?).ok()?;
                (step.unsigned_abs() <= SMALL as u64).then_some(step)
            };
            match groups.iter_mut().find_map(|(first, members)| Some((near(first)?, members))) {
                Some((step, members)) => members.push((step, sign * count as i64)),
                None => groups.push((factor, vec![(0, sign * count as i64)])),
            }
        }
    }
    let base = top.lead().quotient(&bottom.lead());
    let shape = Shape::of(Atom::Power(base.clone()), field.variable());
    let mut shaped = Shaped { factor: field.one(), shape, ratio: base };
    for (first, members) in groups {
        let growth: i64 = members.iter().map(|(_, exponent)| exponent).sum();
        let &(centre, _) =
            members.iter().find(|(_, exponent)| exponent * growth >= 0).expect("one has the sum's sign");
        // Γ(t + k + 1) = (t + k)·Γ(t + k).
        let steps = members.iter().map(|&(step, _)| step);
        for k in steps.clone().min().unwrap_or(0)..steps.max().unwrap_or(0) {
            let beyond =
                members.iter().filter(|&&(step, _)| step > k).map(|(_, exponent)| exponent).sum::<i64>();
            let exponent = if k < centre { beyond - growth } else { beyond };
            shaped.factor = times_power(constants, &shaped.factor, &first.shifted(k), exponent);
        }
        shaped.ratio = times_power(constants, &shaped.ratio, &first.shifted(centre), growth);
        shaped.shape.multiply(Atom::Gamma(first.shifted(centre)), field.integer(growth));
    }
    shaped
}

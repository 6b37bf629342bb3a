//! The exponential parts of the formal solutions at z = 0, by the Newton polygon.
//!
//! In Σ bᵢ·θⁱ with θ = z·d/dz, a solution with θy/y = c·z⁻ˢ + … makes the terms along an edge of slope s cancel,
//! where the polygon is the lower hull of the points (i, valuation of bᵢ). Putting θ + c·z⁻ˢ for θ leaves the same
//! question for the smaller slopes. The variable t stands for z.

use super::extension::{Extension, combination};
use crate::closure::convert::{converted, sibling};
use crate::coeff::RationalFunction;
use crate::ore::{Operator, RingKind};
use crate::poly::Polynomial;

/// The formal solutions exp(Q(w))·w^λ·(a series with logarithms) for one Q and its conjugates, where z = w^q.
#[derive(Clone, Debug)]
pub(crate) struct ExponentialPart {
    /// The constants of Q.
    pub extension: Extension,
    /// The number q.
    pub ramification: usize,
    /// Q, a polynomial in 1/w without a constant term.
    pub exponential: RationalFunction,
    /// The polynomials bᵢ(w) of the equation in w·d/dw for y/exp(Q). Not all vanish at 0.
    pub coefficients: Vec<RationalFunction>,
    /// Σ bᵢ(0)·tⁱ, whose roots are the λ. It has positive degree.
    pub indicial: RationalFunction,
}

/// The bᵢ(z) of an operator in `diff` with polynomial coefficients, for z = t − `point`, or z = 1/t without one.
/// The operator and the point lie in the extension.
pub(crate) fn local_coefficients(
    extension: &Extension,
    operator: &Operator,
    point: Option<&RationalFunction>,
) -> Vec<RationalFunction> {
    let (field, euler) = (extension.field(), sibling(extension.ring(), RingKind::Euler));
    let Some(point) = point else {
        let reciprocal = field.one().quotient(&field.variable());
        let reflected = |(i, b): (usize, &RationalFunction)| {
            if i % 2 == 0 { b.at(&reciprocal) } else { -&b.at(&reciprocal) }
        };
        return converted(operator, &euler).coefficients().iter().enumerate().map(reflected).collect();
    };
    let moved = &field.variable() + point;
    converted(&operator.map(|a| extension.reduce(&a.at(&moved))), &euler).coefficients().to_vec()
}

/// The parts of Σ bᵢ·θⁱ, whose coefficients are polynomials in z and 1/z. Those with q > 1 come only if `ramified`.
pub(crate) fn exponential_parts(
    extension: &Extension,
    coefficients: &[RationalFunction],
    ramified: bool,
) -> Vec<ExponentialPart> {
    let first = ExponentialPart::new(extension.clone(), 1, extension.field().zero(), coefficients);
    // Each part waits with the slope that its further terms must stay below.
    let (mut pending, mut parts) = (vec![(first, usize::MAX)], Vec::new());
    while let Some((part, bound)) = pending.pop() {
        for edge in edges(&part.coefficients) {
            let common = (1..=edge.width).rfind(|k| edge.width % k == 0 && edge.rise % k == 0).unwrap_or(1);
            let (slope, index) = (edge.rise / common, edge.width / common);
            if slope < bound.saturating_mul(index) && (ramified || index == 1) {
                let refined = part.ramified(index).refined(edge.start, edge.width, slope);
                pending.extend(refined.into_iter().rev().map(|next| (next, slope)));
            }
        }
        parts.extend((part.indicial.degree() > 0).then_some(part));
    }
    parts
}

/// The exponent of the lowest power of t in a nonzero polynomial in t and 1/t.
fn valuation(f: &RationalFunction) -> i64 {
    let lowest = |p: &Polynomial| p.terms().map(|(exponents, _)| i64::from(exponents[0])).min().unwrap_or(0);
    lowest(f.numerator()) - lowest(f.denominator())
}

struct Edge {
    start: usize,
    width: usize,
    rise: usize,
}

/// The edges of positive slope, for polynomials that do not all vanish at 0.
fn edges(coefficients: &[RationalFunction]) -> Vec<Edge> {
    let nonzero = coefficients.iter().enumerate().filter(|(_, b)| !b.is_zero());
    let points: Vec<(usize, usize)> = nonzero.map(|(i, b)| (i, valuation(b) as usize)).collect();
    let mut corner = points.iter().rposition(|&(_, height)| height == 0).expect("one does not vanish at 0");
    let mut edges = Vec::new();
    while corner + 1 < points.len() {
        let (start, height) = points[corner];
        let edge_to = |k: usize| Edge { start, width: points[k].0 - start, rise: points[k].1 - height };
        let flatter = |&j: &usize, &k: &usize| {
            let (a, b) = (edge_to(j), edge_to(k));
            (a.rise * b.width).cmp(&(b.rise * a.width))
        };
        corner = (corner + 1..points.len()).rev().min_by(flatter).expect("there is a later point");
        edges.push(edge_to(corner));
    }
    edges
}

impl ExponentialPart {
    fn new(
        extension: Extension,
        ramification: usize,
        exponential: RationalFunction,
        coefficients: &[RationalFunction],
    ) -> Self {
        let t = extension.field().variable();
        let least = coefficients.iter().filter(|b| !b.is_zero()).map(valuation).min().unwrap_or(0);
        let power = t.pow(least.unsigned_abs() as u32);
        let scaled = |b: &RationalFunction| if least < 0 { b * &power } else { b.quotient(&power) };
        let coefficients: Vec<_> = coefficients.iter().map(scaled).collect();
        let indicial = combination(&coefficients.iter().map(|b| b.coefficient(0)).collect::<Vec<_>>(), &t);
        Self { extension, ramification, exponential, coefficients, indicial }
    }

    /// The same with w^`index` in place of w.
    fn ramified(&self, index: usize) -> Self {
        let field = self.extension.field();
        let (power, scale) = (field.variable().pow(index as u32), field.integer(index));
        let moved = |(i, b): (usize, &RationalFunction)| b.at(&power).quotient(&scale.pow(i as u32));
        let coefficients: Vec<_> = self.coefficients.iter().enumerate().map(moved).collect();
        Self::new(
            self.extension.clone(),
            self.ramification * index,
            self.exponential.at(&power),
            &coefficients,
        )
    }

    /// A part for each next term of Q that an edge of whole slope allows.
    fn refined(&self, start: usize, width: usize, slope: usize) -> Vec<Self> {
        let height = valuation(&self.coefficients[start]) as usize;
        let on_edge: Vec<_> =
            (0..=width).map(|k| self.coefficients[start + k].coefficient(height + k * slope)).collect();
        let characteristic = combination(&on_edge, &self.extension.field().variable());
        let with_term = |(factor, _): &(RationalFunction, usize)| {
            let (larger, c) = self.extension.with_root(factor);
            let (field, ring) = (larger.field(), sibling(larger.ring(), RingKind::Euler));
            let term = c.quotient(&field.variable().pow(slope as u32));
            let generator = &ring.generator() + &ring.scalar(term.clone());
            let reduced = |operator: Operator| operator.map(|b| larger.reduce(b));
            let (mut power, mut sum) = (ring.one(), ring.zero());
            for b in &self.coefficients {
                sum = &sum + &power.scaled(&larger.lift(b));
                power = reduced(&generator * &power);
            }
            let exponential = &larger.lift(&self.exponential) - &term.quotient(&field.integer(slope));
            Self::new(larger.clone(), self.ramification, exponential, reduced(sum).coefficients())
        };
        self.extension.factors(&characteristic).iter().map(with_term).collect()
    }
}

//! Why a block has no ε-form.

use std::fmt::{self, Display, Formatter};

use super::point::Point;
use super::variables::Variable;
use crate::poly::integer_gcd;
use crate::{Field, Integer, RationalFunction};

/// No change of variable of a higher degree is suggested.
const LARGEST_RAMIFICATION: u32 = 64;

/// What stands in the way of an ε-form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ObstacleKind {
    /// No change of basis makes a pole simple.
    Irregular,
    /// An exponent is not an integer plus a multiple of ε.
    Exponent,
    /// A pole depends on ε, and no change of basis removes it.
    MovingPole,
    /// The criterion of Lee and Pomeransky fails: the exponents cannot be made multiples of ε at all points at once,
    /// or no matrix then makes the residues proportional to ε.
    LeePomeransky,
    /// The search failed. This alone is no proof that there is no ε-form.
    NotFound,
}

impl ObstacleKind {
    /// `irregular`, `exponent`, `moving-pole`, `lee-pomeransky` or `not-found`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Irregular => "irregular",
            Self::Exponent => "exponent",
            Self::MovingPole => "moving-pole",
            Self::LeePomeransky => "lee-pomeransky",
            Self::NotFound => "not-found",
        }
    }

    /// Whether it proves that no rational change of basis gives the system an ε-form.
    pub fn is_proof(self) -> bool {
        self != Self::NotFound
    }
}

/// One reason why a block was not reduced. It displays as a sentence, with unknowns counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The unknowns of the block, from 0.
    pub block: Vec<usize>,
    /// The reason.
    pub kind: ObstacleKind,
    /// The variable whose matrix shows it.
    pub variable: String,
    /// Where, if the reason is local: at the roots of an irreducible polynomial, or for `Some(None)` at infinity.
    pub point: Option<Option<RationalFunction>>,
    /// If the exponents there would do but for their rational parts, the common denominator of those.
    pub(super) ramification: Option<u32>,
    cause: String,
}

impl Obstacle {
    /// One that belongs to no point, in a block that is named later.
    pub(super) fn new(kind: ObstacleKind, field: &Field, cause: impl Into<String>) -> Self {
        let variable = field.variable_name().to_string();
        Self { block: Vec::new(), kind, variable, point: None, ramification: None, cause: cause.into() }
    }

    pub(super) fn at(self, point: &Point) -> Self {
        Self { point: Some(point.factor.clone()), cause: format!("at {point}, {}", self.cause), ..self }
    }

    /// Names the block, and writes the point in the field of the system.
    pub(super) fn in_block(self, block: &[usize], field: &Field) -> Self {
        let moved = |factor: RationalFunction| factor.to_field(field).expect("the generators are the same");
        Self { block: block.to_vec(), point: self.point.map(|factor| factor.map(moved)), ..self }
    }
}

impl Display for Obstacle {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let unknowns: Vec<String> = self.block.iter().map(|unknown| (unknown + 1).to_string()).collect();
        let noun = if unknowns.len() == 1 { "unknown" } else { "unknowns" };
        write!(f, "in the block of {noun} {}: {}", unknowns.join(", "), self.cause)
    }
}

/// The least common denominator of rational numbers.
pub(super) fn common_denominator<'a>(denominators: impl IntoIterator<Item = &'a Integer>) -> Integer {
    denominators.into_iter().fold(Integer::ONE, |common, own| own / integer_gcd(&common, own) * common)
}

/// A function g for which t → g(t) makes the exponents integers at ε = 0, if all obstacles are fractions at two points.
pub(super) fn change_of_variable(obstacles: &[Obstacle], field: &Field) -> Option<RationalFunction> {
    let (mut points, mut denominators) = (Vec::new(), Vec::new());
    for obstacle in obstacles {
        let ramification = obstacle.ramification.filter(|_| obstacle.variable == field.variable_name())?;
        denominators.push(Integer::from(ramification));
        let point =
            obstacle.point.as_ref()?.as_ref().map(|factor| factor.to_field(field)).transpose().ok()?;
        points.extend((!points.contains(&point)).then_some(point));
    }
    let degree =
        u32::try_from(common_denominator(&denominators)).ok().filter(|&own| own <= LARGEST_RAMIFICATION)?;
    points.sort_by_key(Option::is_none);
    let (t, one, number) = (field.variable(), field.one(), |n: i32| field.integer(n));
    match &points[..] {
        [Some(p), None] if p.degree() == 1 => Some(&p.root() + &t.pow(degree)),
        [Some(p), Some(q)] if p.degree() == 1 && q.degree() == 1 => {
            let (a, b) = if p.root().is_zero() { (p.root(), q.root()) } else { (q.root(), p.root()) };
            // (g − a)/(g − b) is the power of (t − 1)/(t + 1), or of t.
            Some(match degree {
                2 => &a + &(&(&a - &b) * &(&t - &one).pow(2)).quotient(&(&number(4) * &t)),
                _ => (&a - &(&b * &t.pow(degree))).quotient(&(&one - &t.pow(degree))),
            })
        }
        [Some(p)] if p.degree() == 2 && degree == 2 => {
            // With p = (t + h)² − Δ, p(g) is the square of (t − Δ/t)/2.
            let half = p.coefficient(1).quotient(&(&number(2) * &p.lead()));
            let discriminant = &half.pow(2) - &p.coefficient(0).quotient(&p.lead());
            Some(&(&t + &discriminant.quotient(&t)).quotient(&number(2)) - &half)
        }
        _ => None,
    }
}

/// The same for whichever variable shows all obstacles. The function lies in a field of which that is the variable.
pub(crate) fn change_of_any_variable(obstacles: &[Obstacle], field: &Field) -> Option<RationalFunction> {
    change_of_variable(obstacles, &Variable::new(field, &obstacles.first()?.variable).ok()?.field)
}

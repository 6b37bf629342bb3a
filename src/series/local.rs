//! A basis of the formal solutions of a differential operator or system at one point.

use super::exponents::Expansion;
use super::fuchsian::Fuchsian;
use super::numerators::coefficients_of;
use super::{frobenius, systems};
use crate::closure::convert::{converted, sibling};
use crate::closure::module::FirstOrder;
use crate::factor::{ascending, factors};
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::solutions::{ExponentialPart, Extension, exponential_parts, local_coefficients, primitive};
use crate::{Error, ErrorKind, Expression, Field, Options, RationalFunction, Result, control};

/// Where solutions are expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Point {
    /// A constant ξ. The local variable is z = t − ξ.
    At(RationalFunction),
    /// The same for every root ξ of an irreducible polynomial in t.
    RootOf(RationalFunction),
    /// The local variable is z = 1/t.
    Infinity,
}

/// The formal solutions at a point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalBasis {
    /// The given ring, with a further parameter for each name in the solutions' `roots`. All results lie in its field.
    pub ring: Ring,
    /// The constant ξ; `None` at infinity.
    pub point: Option<RationalFunction>,
    /// One for each family of conjugates: by their exponential parts, rising exponents and falling logarithms.
    pub solutions: Vec<LocalSolution>,
}

/// exp(Q)·Σ c\[k\]\[j\]·z^(λ + j/e)·log(z)ᵏ/k!, to as many j as were asked for.
///
/// It has the coefficient 1 at its own monomial, and 0 at those of the other solutions with this Q.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalSolution {
    /// The exponent λ.
    pub exponent: RationalFunction,
    /// The c of each unknown. All have the same shape.
    pub coefficients: Vec<Vec<Vec<RationalFunction>>>,
    /// The coefficients of z^(−1/e), z^(−2/e), … in Q. There are none at a regular point.
    pub exponential: Vec<RationalFunction>,
    /// The ramification e.
    pub ramification: usize,
    /// Names that stand for algebraic constants, each with its monic polynomial in it and the earlier ones.
    /// Those of the point come first. Every choice of roots gives a solution.
    pub roots: Vec<(String, RationalFunction)>,
}

/// The formal solutions of A·y = 0 at a point, to `count` terms each.
///
/// A is one operator, or a system that leaves no unknown free. Parameters are taken as general: exponents are
/// resonant only where they differ by an integer whatever the parameters are.
///
/// # Errors
/// If the ring is not `diff` or `euler`, `count` is 0, the point is not as its kind says, a system has an irregular
/// singular point there or too few equations, or a limit is reached.
pub fn series_solutions(a: &Matrix, point: &Point, count: usize, options: &Options) -> Result<LocalBasis> {
    if !matches!(a.ring().kind(), RingKind::Diff | RingKind::Euler) {
        let message =
            "series solutions are found only in the rings diff and euler: a recurrence has terms instead";
        return Err(Error::new(ErrorKind::Unsupported, message));
    } else if count == 0 {
        return Err(Error::invalid("a series needs a count of at least 1"));
    }
    a.ring().field().require_rational("a series")?;
    options.run(|| {
        control::require(count.saturating_mul(4 * size_of::<RationalFunction>()));
        let ring = sibling(a.ring(), RingKind::Diff);
        let (extension, point) = located(&ring, point)?;
        let a = a.map_entries(&ring, |entry| converted(entry, &ring));
        let found = match a.entries() {
            [operator] => of_operator(operator, &extension, point.as_ref(), count)?,
            _ => of_system(&a, &extension, point.as_ref(), count, options)?,
        };
        // Roots are named by their level, so the highest extension has the names of all.
        let highest = found.iter().map(|(_, own)| own).chain([&extension]).max_by_key(|own| own.height());
        let ring = highest.expect("the point has an extension").ring().clone();
        let solutions = found.into_iter().map(|(solution, _)| solution.into_field(ring.field()));
        let solutions = solutions.collect::<Result<_>>()?;
        let point = point.map(|point| point.to_field(ring.field())).transpose()?;
        Ok(LocalBasis { ring, point, solutions })
    })
}

/// Whether some solution of Y′ = M·Y has a logarithm at a point, which must not be irregular.
pub(crate) fn has_logarithms(m: &Matrix, point: &Point) -> Result<bool> {
    let (extension, point) = located(m.ring(), point)?;
    let system = FirstOrder { action: m.clone(), unknowns: Matrix::zero(m.ring(), 0, m.column_count())? };
    Ok(systems::has_logarithms(&Fuchsian::new(&system, &extension, point.as_ref())?, &extension))
}

/// The constants with the point, and the point unless it is infinity.
fn located(ring: &Ring, point: &Point) -> Result<(Extension, Option<RationalFunction>)> {
    let (plain, variable) = (Extension::new(ring), ring.field().variable_name());
    match point {
        Point::Infinity => Ok((plain, None)),
        Point::At(f) | Point::RootOf(f) if f.field() != ring.field() => {
            Err(Error::mismatch("the point lies in another field than the ring's"))
        }
        Point::At(constant) if constant.is_constant() => Ok((plain, Some(constant.clone()))),
        Point::RootOf(polynomial) if polynomial.denominator().degree(0) == 0 && polynomial.degree() > 0 => {
            if let [(_, 1)] = factors(polynomial)[..] {
                let (extension, root) = plain.with_root(&plain.monic(polynomial));
                return Ok((extension, Some(root)));
            }
            Err(Error::invalid("the polynomial of the point is reducible: give one of its factors"))
        }
        _ => Err(Error::invalid(format!("a point is a constant, a polynomial in {variable}, or infinity"))),
    }
}

fn of_operator(
    operator: &Operator,
    extension: &Extension,
    point: Option<&RationalFunction>,
    count: usize,
) -> Result<Vec<(LocalSolution, Extension)>> {
    if operator.is_zero() {
        return Err(Error::invalid("the operator is 0, which every function satisfies"));
    }
    let local = local_coefficients(extension, &extension.lift_operator(&primitive(operator)), point);
    let expand = |part: &ExponentialPart| {
        // Q is a polynomial over a power of w, whose highest coefficient belongs to the lowest power of 1/w.
        let depth = part.exponential.denominator().degree(0);
        let mut exponential =
            coefficients_of(&(&part.exponential * &part.extension.field().variable().pow(depth)));
        exponential.resize(depth as usize, part.extension.field().zero());
        exponential.reverse();
        sorted(frobenius::expansions(part, count), &exponential, part.ramification)
    };
    Ok(exponential_parts(extension, &local, true).iter().flat_map(expand).collect())
}

fn of_system(
    a: &Matrix,
    extension: &Extension,
    point: Option<&RationalFunction>,
    count: usize,
    options: &Options,
) -> Result<Vec<(LocalSolution, Extension)>> {
    let system = FirstOrder::new(a, options.algorithm)?;
    if system.action.row_count() == 0 {
        return Ok(Vec::new());
    }
    Ok(sorted(systems::expansions(&Fuchsian::new(&system, extension, point)?, extension, count), &[], 1))
}

/// The solutions with one exponential part, from series in w = z^(1/e).
fn sorted(
    mut expansions: Vec<Expansion>,
    exponential: &[RationalFunction],
    ramification: usize,
) -> Vec<(LocalSolution, Extension)> {
    expansions.sort_by(|a, b| {
        a.extension.height().cmp(&b.extension.height()).then_with(|| ascending(&a.exponent, &b.exponent))
    });
    let solution = |Expansion { extension, exponent, coefficients }| {
        let solution = LocalSolution {
            exponent: exponent.quotient(&extension.field().integer(ramification)),
            coefficients,
            exponential: exponential.to_vec(),
            ramification,
            roots: extension.roots().map(|(name, polynomial)| (name.to_string(), polynomial)).collect(),
        };
        (solution, extension)
    };
    expansions.into_iter().map(solution).collect()
}

impl LocalSolution {
    fn into_field(mut self, field: &Field) -> Result<Self> {
        let coefficients = self.coefficients.iter_mut().flatten().flatten();
        let others =
            self.exponential.iter_mut().chain(self.roots.iter_mut().map(|(_, polynomial)| polynomial));
        for f in coefficients.chain(others).chain([&mut self.exponent]) {
            *f = f.to_field(field)?;
        }
        Ok(self)
    }
}

impl LocalBasis {
    /// The local variable z.
    fn variable(&self) -> RationalFunction {
        let (field, t) = (self.ring.field(), self.ring.field().variable());
        self.point.as_ref().map_or_else(|| field.one().quotient(&t), |point| &t - point)
    }

    /// A power of z, written as one of t at infinity.
    fn power(&self, exponent: RationalFunction) -> Expression {
        let (base, exponent) = if self.point.is_some() {
            (self.variable(), exponent)
        } else {
            (self.ring.field().variable(), -&exponent)
        };
        Expression::from(base).power(exponent)
    }

    /// Σ cⱼ·z^(first + j·step).
    fn sum(
        &self,
        coefficients: &[RationalFunction],
        first: &RationalFunction,
        step: &RationalFunction,
    ) -> Expression {
        let field = self.ring.field();
        let term = |(j, c): (usize, &RationalFunction)| {
            let power = self.power(first + &(step * &field.integer(j)));
            // A plain product would multiply z = t − ξ out.
            match power.as_rational() {
                Some(z) if z.numerator().term_count() > 1 => {
                    Expression::Product(vec![c.clone().into(), power])
                }
                _ => Expression::from(c.clone()) * power,
            }
        };
        Expression::sum(field, coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(term))
    }

    /// The Q of one of these solutions, as a function of t.
    pub fn exponential(&self, solution: &LocalSolution) -> Expression {
        let field = self.ring.field();
        let step = field.integer(-1).quotient(&field.integer(solution.ramification));
        self.sum(&solution.exponential, &step, &step)
    }

    /// Each unknown of one of these solutions as a function of t. The series beside each power of the logarithm
    /// ends with a call of `O`.
    pub fn expressions(&self, solution: &LocalSolution) -> Vec<Expression> {
        let field = self.ring.field();
        let step = field.one().quotient(&field.integer(solution.ramification));
        let logarithm = Expression::call("log", self.variable());
        let mut front = vec![self.power(solution.exponent.clone())];
        if !solution.exponential.is_empty() {
            front.insert(0, Expression::call("exp", self.exponential(solution)));
        }
        let of_unknown = |rows: &Vec<Vec<RationalFunction>>| {
            let (mut parts, mut weight) = (Vec::new(), field.one());
            for (k, row) in rows.iter().enumerate() {
                weight = weight.quotient(&field.integer(k.max(1)));
                let end = &step * &field.integer(row.len());
                let rest = Expression::Power(Box::new(self.variable().into()), Box::new(end.into()));
                let series = self.sum(row, &field.zero(), &step) + Expression::call("O", rest);
                parts.push(Expression::product(
                    field,
                    [weight.clone().into(), logarithm.clone().power(field.integer(k)), series],
                ));
            }
            parts.reverse();
            Expression::product(field, front.iter().cloned().chain([Expression::sum(field, parts)]))
        };
        solution.coefficients.iter().map(of_unknown).collect()
    }
}

//! The singular points of a differential operator.

use super::bounds::within_limit;
use super::frobenius::has_all_power_series;
use super::local::Local;
use super::standard::primitive;
use super::trade::multiple_without;
use crate::closure::convert::{converted, sibling};
use crate::factor::{as_integer, factors, roots};
use crate::ore::{Operator, Ring, RingKind};
use crate::{Error, ErrorKind, Integer, Options, RationalFunction, Result};

/// From this degree on, series modulo a factor cost more than a left multiple whose order is
/// [`SMALL_RAISE`] more, or less.
const LARGE_FACTOR: usize = 8;
const SMALL_RAISE: usize = 8;

/// How the solutions behave at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SingularityKind {
    /// Every solution is a power series. Infinity has this kind also where it is an ordinary point.
    Apparent,
    /// Every solution is a sum of power series times powers and logarithms, and not all are power series.
    Regular,
    /// Some solution is no such sum.
    Irregular,
}

impl SingularityKind {
    /// `apparent`, `regular` or `irregular`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Apparent => "apparent",
            Self::Regular => "regular",
            Self::Irregular => "irregular",
        }
    }
}

/// The roots ξ of one factor of the leading coefficient, or infinity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Singularity {
    /// A polynomial that is irreducible over F; `None` for infinity.
    pub factor: Option<RationalFunction>,
    /// It is the same at each root.
    pub kind: SingularityKind,
    /// The monic polynomial whose roots are the s for which a solution starts with (t − ξ)ˢ, or with t⁻ˢ at infinity.
    ///
    /// It lies in a commutative ring whose generator is `s`, with `_` added while that name is taken.
    /// In its coefficients t stands for ξ.
    pub indicial: Operator,
    /// The roots of the indicial polynomial that lie in F, with repeats. Rational ones come first, ascending.
    pub exponents: Vec<RationalFunction>,
}

/// Each irreducible factor of the leading coefficient of the primitive operator in d/dt, and then infinity.
///
/// # Errors
/// If the operator is 0 or its ring is not `diff` or `euler`; or if a limit is reached, such as
/// [`LARGEST_EXPONENT`](crate::LARGEST_EXPONENT) at a point that may be apparent.
pub fn singularities(operator: &Operator, options: &Options) -> Result<Vec<Singularity>> {
    operator.ring().field().require_rational("the search for singular points")?;
    if !matches!(operator.ring().kind(), RingKind::Diff | RingKind::Euler) {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "singularities are found only in the rings diff and euler",
        ));
    }
    options.run(|| {
        let operator = primitive(&converted(operator, &sibling(operator.ring(), RingKind::Diff)));
        let lead = operator
            .leading_coefficient()
            .ok_or_else(|| Error::invalid("the operator 0 has no singular points"))?;
        let field = lead.field();
        let mut name = "s".to_string();
        while field.index_of(&name).is_some() {
            name.push('_');
        }
        let ring = Ring::named(RingKind::Commutative, field, &name)?;
        let describe = |factor: Option<RationalFunction>| {
            let all = operator.coefficients();
            let local = factor.as_ref().map_or_else(|| Local::at_infinity(all), |p| Local::at(all, p));
            let part = local.rational_part();
            let exponents = roots(&part);
            let kind = if !local.is_regular() {
                SingularityKind::Irregular
            } else if is_apparent(&operator, &local, &exponents)? {
                SingularityKind::Apparent
            } else {
                SingularityKind::Regular
            };
            let indicial = Operator::from_coefficients(&ring, local.indicial(&part));
            Ok(Singularity { factor, kind, indicial, exponents })
        };
        factors(lead).into_iter().map(|(factor, _)| Some(factor)).chain([None]).map(describe).collect()
    })
}

fn is_apparent(operator: &Operator, local: &Local, exponents: &[RationalFunction]) -> Result<bool> {
    let order = local.coefficients.len() - 1;
    let mut whole: Vec<Integer> =
        exponents.iter().filter_map(as_integer).filter(|e| *e >= Integer::ZERO).collect();
    whole.dedup();
    if whole.len() < order {
        return Ok(false);
    } else if order <= 1 {
        return Ok(true);
    }
    let whole = whole.iter().map(|e| within_limit(e, "an exponent at a point that may be apparent"));
    let whole = whole.collect::<Result<Vec<usize>>>()?;
    // The solutions of a left multiple without the factor are power series, and they include ours.
    let raise = whole[order - 1] + 1 - order;
    if let Some(p) = local.factor.filter(|p| p.degree() >= LARGE_FACTOR && raise <= SMALL_RAISE)
        && multiple_without(operator, &[p], raise).is_some()
    {
        return Ok(true);
    }
    Ok(has_all_power_series(local, &whole))
}

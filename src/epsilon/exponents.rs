//! The exponents at a simple pole, which are the eigenvalues of the residue, and how to remove their integer parts.

use super::array::Array;
use super::bundle::{Bundle, Direction};
use super::point::Point;
use crate::factor::{as_integer, roots};
use crate::poly::Polynomial;
use crate::{Error, ErrorKind, LARGEST_EXPONENT, RationalFunction, Result};

/// The exponents with one integer part.
#[derive(Clone)]
pub(super) struct Class {
    integer_part: i64,
    /// The monic polynomial in s whose roots are their other parts.
    polynomial: Vec<RationalFunction>,
}

impl Class {
    /// The class at a value of ε, in which it is a polynomial.
    pub fn at(&self, eps: &str, value: &RationalFunction) -> Self {
        let at = |c: &RationalFunction| c.substitute(eps, value).expect("a polynomial has no pole");
        Self { integer_part: self.integer_part, polynomial: self.polynomial.iter().map(at).collect() }
    }
}

/// A polynomial in s over F, with t in place of s.
pub(super) fn in_variable(coefficients: &[RationalFunction]) -> RationalFunction {
    let field = coefficients[0].field();
    coefficients.iter().rev().fold(field.zero(), |sum, c| &(&sum * &field.variable()) + c)
}

/// Undoes [`in_variable`], and makes the polynomial monic.
pub(super) fn monic_coefficients(polynomial: &RationalFunction) -> Vec<RationalFunction> {
    let lead = polynomial.lead();
    (0..=polynomial.degree()).map(|k| polynomial.coefficient(k).quotient(&lead)).collect()
}

/// The largest factor over F of a monic polynomial in s over the values at a point, with t in place of s.
pub(super) fn rational_part(polynomial: &[RationalFunction], point: &Point) -> RationalFunction {
    let coordinate = |k: usize| in_variable(&polynomial.iter().map(|c| c.coefficient(k)).collect::<Vec<_>>());
    let others = (1..point.degree()).map(coordinate).filter(|other| !other.is_zero());
    others.fold(coordinate(0), |common, other| common.common_factor(&other))
}

/// f(s + step).
fn translated(polynomial: &[RationalFunction], step: i64) -> Vec<RationalFunction> {
    let (mut coefficients, step) = (polynomial.to_vec(), polynomial[0].field().integer(step));
    for done in 1..coefficients.len() {
        for k in (done..coefficients.len()).rev() {
            coefficients[k - 1] = &coefficients[k - 1] + &(&coefficients[k] * &step);
        }
    }
    coefficients
}

/// The term of this degree in a generator, of a function that is a polynomial in it.
fn term_of_degree(f: &RationalFunction, generator: usize, degree: usize) -> RationalFunction {
    let term: Polynomial = f.numerator().map_monomials(f.field().generator_count(), |from, to| {
        to.copy_from_slice(from);
        from[generator] as usize == degree
    });
    RationalFunction::normalised(f.field(), term, f.denominator().clone())
}

/// The roots in F at ε = 0 of a characteristic polynomial, if it is a polynomial in ε and has all its roots there.
pub(super) fn roots_at_zero(polynomial: &[RationalFunction], eps: usize) -> Option<Vec<RationalFunction>> {
    if polynomial.iter().any(|c| c.denominator().degree(eps) > 0) {
        return None;
    }
    let at_zero: Vec<_> = polynomial.iter().map(|c| term_of_degree(c, eps, 0)).collect();
    let found = at_zero.iter().all(RationalFunction::is_constant).then(|| roots(&in_variable(&at_zero)))?;
    (found.len() + 1 == polynomial.len()).then_some(found)
}

fn small_integer(value: &RationalFunction) -> Result<Option<i64>> {
    let Some(integer) = as_integer(value) else { return Ok(None) };
    let small = i64::try_from(&integer).ok().filter(|own| own.unsigned_abs() <= LARGEST_EXPONENT as u64);
    let message = || format!("the size of an exponent is above the limit of {LARGEST_EXPONENT}");
    small.map(Some).ok_or_else(|| Error::new(ErrorKind::SizeLimit, message()))
}

/// The classes of these exponents, in ascending order, if all are integers.
fn integer_classes(exponents: &[RationalFunction]) -> Result<Option<Vec<Class>>> {
    let mut classes = Vec::new();
    for equal in exponents.chunk_by(|a, b| a == b) {
        let Some(integer_part) = small_integer(&equal[0])? else { return Ok(None) };
        let field = equal[0].field();
        let polynomial = [vec![field.zero(); equal.len()], vec![field.one()]].concat();
        classes.push(Class { integer_part, polynomial });
    }
    Ok(Some(classes))
}

/// The classes by which exponents that differ by integers all become the least of them, or 0 if all are integers.
/// It is `None` if none would move, or one further than `reach`.
pub(super) fn resonant_classes(
    polynomial: &[RationalFunction],
    point: &Point,
    reach: usize,
) -> Option<Vec<Class>> {
    let (field, exponents) = (polynomial[0].field(), roots(&rational_part(polynomial, point)));
    let are_integers =
        exponents.len() + 1 == polynomial.len() && exponents.iter().all(|own| as_integer(own).is_some());
    let (mut classes, mut others) = (Vec::new(), polynomial.to_vec());
    for exponent in &exponents {
        let excess = exponents.iter().filter_map(|other| as_integer(&(exponent - other))).max();
        let integer_part = if are_integers { as_integer(exponent) } else { excess };
        let integer_part =
            i64::try_from(integer_part?).ok().filter(|own| own.unsigned_abs() <= reach as u64)?;
        classes.push(Class {
            integer_part,
            polynomial: vec![&field.integer(integer_part) - exponent, field.one()],
        });
        // Division by s − exponent.
        for k in (1..others.len()).rev() {
            others[k - 1] = &others[k - 1] + &(&others[k] * exponent);
        }
        others.remove(0);
    }
    classes.push(Class { integer_part: 0, polynomial: others });
    classes.iter().any(|class| class.integer_part != 0).then_some(classes)
}

/// The classes of the roots of a characteristic polynomial, if each is an integer plus ε times something free of ε.
///
/// At a point that depends on ε they must be integers.
pub(super) fn classes(
    polynomial: &[RationalFunction],
    point: &Point,
    eps: usize,
) -> Result<Option<Vec<Class>>> {
    let Some(at_zero) = roots_at_zero(polynomial, eps) else { return Ok(None) };
    let Some(mut classes) = integer_classes(&at_zero)? else { return Ok(None) };
    if !point.involves(eps) {
        // About an integer part, the terms of lowest degree in s and ε together are the factor of that class.
        for class in &mut classes {
            let (near, degree) = (translated(polynomial, class.integer_part), class.polynomial.len() - 1);
            let lead = term_of_degree(&near[degree], eps, 0);
            class.polynomial =
                (0..=degree).map(|k| term_of_degree(&near[k], eps, degree - k).quotient(&lead)).collect();
        }
    }
    Ok((product(classes.iter(), point, &polynomial[0]) == polynomial).then_some(classes))
}

/// The monic polynomial whose roots are the exponents of these classes, over the field of `sample`.
fn product<'a>(
    classes: impl Iterator<Item = &'a Class>,
    point: &Point,
    sample: &RationalFunction,
) -> Vec<RationalFunction> {
    classes.fold(vec![sample.field().one()], |product, class| {
        point.values.polynomial_product(&product, &translated(&class.polynomial, -class.integer_part))
    })
}

/// Moves the exponents at a simple pole until their integer parts are 0.
/// It fails only if these are not the exponents, or two classes share one.
pub(super) fn remove_integer_parts(
    bundle: &mut Bundle,
    point: &Point,
    mut classes: Vec<Class>,
) -> Option<()> {
    for direction in [Direction::Raise, Direction::Lower] {
        let moves = |class: &Class| class.integer_part.signum() == direction.sign();
        while classes.iter().any(moves) {
            let residue = direction.oriented(&bundle.residue(point));
            let staying = product(classes.iter().filter(|class| !moves(class)), point, &residue[(0, 0)]);
            bundle.take(bundle.step(point, &complement(&residue, &staying, point)?, direction));
            for class in classes.iter_mut().filter(|class| moves(class)) {
                class.integer_part -= direction.sign();
            }
        }
    }
    Some(())
}

/// Rows that span the generalised left eigenspaces of all eigenvalues but the roots of a factor of the
/// characteristic polynomial, which is coprime to its cofactor.
fn complement(residue: &Array, factor: &[RationalFunction], point: &Point) -> Option<Array> {
    let dimension = residue.row_count() + 1 - factor.len();
    let is_rational = factor.len() > 2 && factor.iter().all(RationalFunction::is_constant);
    let squarefree = if is_rational {
        let polynomial = in_variable(factor);
        let [_, simple] = polynomial.derivative().quotient(&polynomial).parts();
        monic_coefficients(&simple)
    } else {
        factor.to_vec()
    };
    let projector = point.values.evaluate(&squarefree, residue);
    let mut rows = projector.clone();
    for _ in 0..factor.len() {
        rows = point.values.echelon(&rows).smallest_basis(point, &rows);
        if rows.row_count() == dimension {
            return Some(rows);
        }
        rows = point.values.matrix_product(&rows, &projector);
    }
    None
}

//! Equations for y/h, where h has a rational ratio, and their solutions over an extension of the constants.

use std::collections::HashMap;

use crate::solutions::{Extension, combination, scalar_solutions};
use crate::{Matrix, Operator, Options, RationalFunction, Result, rational_solutions};

/// The ratio of a constant.
pub(super) fn unit_ratio(constants: &Extension) -> RationalFunction {
    constants.field().integer(u8::from(constants.ring().is_twisted()))
}

/// f times a whole power of a nonzero base.
pub(super) fn times_power(
    constants: &Extension,
    f: &RationalFunction,
    base: &RationalFunction,
    exponent: i64,
) -> RationalFunction {
    let power = constants.power(base, exponent.unsigned_abs() as usize);
    if exponent < 0 { constants.quotient(f, &power) } else { constants.product(f, &power) }
}

/// D(f·h)/h, for an h with this ratio.
pub(super) fn raised(
    constants: &Extension,
    f: &RationalFunction,
    ratio: &RationalFunction,
) -> RationalFunction {
    let (moved, derived) = constants.ring().sigma_and_delta(f);
    &constants.product(&moved, ratio) + &derived
}

/// The ratio of f·h.
pub(super) fn ratio_times(
    constants: &Extension,
    f: &RationalFunction,
    ratio: &RationalFunction,
) -> RationalFunction {
    constants.quotient(&raised(constants, f, ratio), f)
}

/// The operator h⁻¹·L·h.
pub(super) fn twisted(constants: &Extension, operator: &Operator, ratio: &RationalFunction) -> Operator {
    let ring = constants.ring();
    if *ratio == unit_ratio(constants) {
        return operator.clone();
    }
    let generator = if ring.is_twisted() {
        ring.generator().scaled(ratio)
    } else {
        &ring.generator() + &ring.scalar(ratio.clone())
    };
    let reduced = |operator: Operator| operator.map(|c| constants.reduce(c));
    let (mut power, mut sum) = (ring.one(), ring.zero());
    for (k, coefficient) in operator.coefficients().iter().enumerate() {
        if k > 0 {
            power = reduced(&generator * &power);
        }
        sum = &sum + &power.scaled(coefficient);
    }
    reduced(sum)
}

/// The reduced echelon basis of the polynomial solutions, whose degree is known to be at most `degree`.
pub(super) fn polynomials(
    constants: &Extension,
    operator: &Operator,
    degree: usize,
) -> Result<Vec<RationalFunction>> {
    if constants.degree() == 1 {
        return Ok(scalar_solutions(operator, &[], false)?.concat());
    }
    let field = constants.field();
    let (_, cleared) =
        RationalFunction::clear_denominators(field, &operator.coefficients().iter().collect::<Vec<_>>());
    let operator = Operator::from_coefficients(
        constants.ring(),
        cleared.into_iter().map(|c| field.element(c)).collect(),
    );
    // By the degree of its image: a polynomial, the image, and the reciprocal of the image's leading coefficient.
    let (mut echelon, mut basis): (HashMap<usize, [RationalFunction; 3]>, _) = (HashMap::new(), Vec::new());
    for power in 0..=degree {
        let mut y = field.variable().pow(power as u32);
        let mut image = operator.apply(&y)?;
        while let Some([other, its_image, scale]) = echelon.get(&image.degree()).filter(|_| !image.is_zero())
        {
            let multiplier = constants.product(&image.lead(), scale);
            y = &y - &constants.product(&multiplier, other);
            image = &image - &constants.product(&multiplier, its_image);
        }
        if image.is_zero() {
            basis.insert(0, y);
        } else {
            let scale = constants.inverse(&image.lead());
            echelon.insert(image.degree(), [y, image, scale]);
        }
    }
    Ok(basis)
}

/// A·y = b over F, with an unknown and an equation for each coordinate. Roots that A lacks stay as parameters.
struct Restriction<'a> {
    constants: &'a Extension,
    levels: Vec<usize>,
}

impl<'a> Restriction<'a> {
    /// The roots must not depend on each other.
    fn new(constants: &'a Extension, a: &Matrix) -> Self {
        let occurs = |&level: &usize| {
            a.entries().iter().flat_map(Operator::coefficients).any(|c| constants.occurs(level, c))
        };
        Self { constants, levels: (0..constants.height()).filter(occurs).collect() }
    }

    fn coordinates(&self, f: &RationalFunction) -> Vec<RationalFunction> {
        let split = |all: Vec<RationalFunction>, &level: &usize| {
            all.iter().flat_map(|c| self.constants.coordinates(level, c)).collect()
        };
        self.levels.iter().fold(vec![f.clone()], split)
    }

    fn element(&self, coordinates: &[RationalFunction]) -> RationalFunction {
        let join = |all: Vec<RationalFunction>, &level: &usize| {
            let (degree, root) = (self.constants.polynomial(level).degree(), self.constants.root(level));
            all.chunks(degree).map(|own| combination(own, &root)).collect()
        };
        self.levels.iter().rev().fold(coordinates.to_vec(), join).remove(0)
    }

    fn size(&self) -> usize {
        self.levels.iter().map(|&level| self.constants.polynomial(level).degree()).product()
    }

    fn matrix(&self, a: &Matrix) -> Matrix {
        let (ring, size) = (self.constants.ring(), self.size());
        let mut entries = vec![Vec::new(); a.entries().len() * size * size];
        for j in 0..size {
            let unit: Vec<_> = (0..size).map(|k| ring.field().integer(u8::from(k == j))).collect();
            let monomial = self.element(&unit);
            for (index, entry) in a.entries().iter().enumerate() {
                for coefficient in entry.coefficients() {
                    let parts = self.coordinates(&self.constants.product(coefficient, &monomial));
                    parts
                        .into_iter()
                        .enumerate()
                        .for_each(|(i, part)| entries[(index * size + i) * size + j].push(part));
                }
            }
        }
        Matrix::from_fn(ring, a.row_count() * size, a.column_count() * size, |i, j| {
            let index = i / size * a.column_count() + j / size;
            Operator::from_coefficients(
                ring,
                std::mem::take(&mut entries[(index * size + i % size) * size + j % size]),
            )
        })
    }

    fn vector(&self, row: &[Operator]) -> Vec<RationalFunction> {
        let coordinates: Vec<_> = row.iter().map(|entry| entry.coefficient(0)).collect();
        coordinates.chunks(self.size()).map(|own| self.element(own)).collect()
    }
}

/// Rational solutions of A·y = 0 that span all of them over the constants. They need not be independent.
pub(super) fn spanning_solutions(
    constants: &Extension,
    a: &Matrix,
    options: &Options,
) -> Result<Vec<Vec<RationalFunction>>> {
    let restriction = Restriction::new(constants, a);
    let solutions = rational_solutions(&restriction.matrix(a), None, options)?;
    Ok(solutions.basis.rows().map(|row| restriction.vector(row)).collect())
}

/// A rational solution of A·y = b, if there is one.
pub(super) fn particular_solution(
    constants: &Extension,
    a: &Matrix,
    b: &[RationalFunction],
    options: &Options,
) -> Result<Option<Vec<RationalFunction>>> {
    let (restriction, ring) = (Restriction::new(constants, a), constants.ring());
    let b: Vec<_> = b.iter().flat_map(|f| restriction.coordinates(f)).collect();
    let column = Matrix::from_fn(ring, b.len(), 1, |i, _| ring.scalar(b[i].clone()));
    let solutions = rational_solutions(&restriction.matrix(a), Some(&column), options)?;
    Ok(solutions.particular.map(|y| restriction.vector(y.entries())))
}

/// The 1×1 matrix.
pub(super) fn single(operator: Operator) -> Matrix {
    Matrix::from_row_list(&operator.ring().clone(), 1, vec![vec![operator]])
}

/// The rational f for which f·h has the ratio `wanted`, if there is one. Both ratios lie in one field.
pub(super) fn rational_quotient(
    constants: &Extension,
    wanted: &RationalFunction,
    ratio: &RationalFunction,
    options: &Options,
) -> Result<Option<RationalFunction>> {
    if wanted == ratio {
        return Ok(Some(constants.field().one()));
    }
    let ring = constants.ring();
    let equation = twisted(constants, &(&ring.generator() - &ring.scalar(wanted.clone())), ratio);
    Ok(spanning_solutions(constants, &single(equation), options)?.pop().and_then(|mut y| y.pop()))
}

//! The points of the projective line, and expansions of forms f·dt there.
//!
//! The local coordinate z is t − ξ at a root ξ, and 1/t at infinity.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::array::Array;
use super::residue_field::{ResidueField, remainder};
use crate::factor::{ascending, factors};
use crate::poly::Polynomial;
use crate::{RationalFunction, control};

/// The roots of one irreducible polynomial, or infinity.
pub(super) struct Point {
    /// It is primitive; `None` at infinity.
    pub factor: Option<RationalFunction>,
    /// The field of the values there.
    pub values: ResidueField,
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.factor {
            None => f.write_str("infinity"),
            Some(p) if p.degree() == 1 => write!(f, "{} = {}", p.field().variable_name(), p.root()),
            Some(p) => write!(f, "the roots of {p}"),
        }
    }
}

/// The finite poles of the entries by degree, those of degree 1 in the order of their roots, and then infinity.
pub(super) fn points(matrix: &Array) -> Vec<Point> {
    let mut found = Vec::new();
    add_poles(&mut found, matrix);
    let key = |factor: &RationalFunction| if factor.degree() == 1 { factor.root() } else { factor.clone() };
    found.sort_by(|a, b| a.degree().cmp(&b.degree()).then_with(|| ascending(&key(a), &key(b))));
    found.into_iter().map(Some).chain([None]).map(Point::new).collect()
}

/// Adds the irreducible factors of the denominators that are not yet known.
pub(super) fn add_poles(known: &mut Vec<RationalFunction>, matrix: &Array) {
    let mut seen = HashSet::new();
    let mut denominators: Vec<&Polynomial> = matrix.entries().iter().map(|f| f.denominator()).collect();
    denominators.retain(|&own| own.degree(0) > 0 && seen.insert(own));
    // The small ones are cheap to factor, and often divide the large.
    denominators.sort_by_key(|own| (own.degree(0), own.term_count()));
    for denominator in denominators {
        let mut rest = matrix.field().element(denominator.clone());
        for factor in known.iter() {
            rest = rest.without_factor(factor, rest.degree() / factor.degree()).1;
        }
        if rest.degree() > 0 {
            known.extend(factors(&rest).into_iter().map(|(factor, _)| factor));
        }
    }
}

impl Point {
    pub fn new(factor: Option<RationalFunction>) -> Self {
        Self { values: factor.as_ref().map(ResidueField::new).unwrap_or_default(), factor }
    }

    /// The number of points that it stands for.
    pub fn degree(&self) -> usize {
        self.factor.as_ref().map_or(1, RationalFunction::degree)
    }

    /// Whether its place depends on the generator with this index.
    pub fn involves(&self, generator: usize) -> bool {
        self.factor.as_ref().is_some_and(|factor| factor.involves(generator))
    }

    /// The order of the pole of f·dt, or 0.
    pub fn order(&self, f: &RationalFunction) -> usize {
        let below = f.denominator().degree(0) as usize;
        match &self.factor {
            _ if f.is_zero() => 0,
            None => (f.degree() + 2).saturating_sub(below),
            Some(p) if below < p.degree() => 0,
            Some(p) => f.field().element(f.denominator().clone()).without_factor(p, below / p.degree()).0,
        }
    }

    /// The greatest order of a pole of an entry.
    pub fn matrix_order(&self, matrix: &Array) -> usize {
        matrix.entries().iter().map(|entry| self.order(entry)).max().unwrap_or(0)
    }

    /// The coefficients of z^(−order), z^(1 − order), … in f·dt/dz, whose pole has at most that order.
    pub fn expand(&self, f: &RationalFunction, order: usize, count: usize) -> Vec<RationalFunction> {
        let field = f.field();
        let own = self.order(f);
        let zeros = match self.factor {
            _ if f.is_zero() => count,
            Some(_) => order - own,
            None => order + f.denominator().degree(0) as usize - f.degree() - 2,
        };
        if zeros >= count {
            return vec![field.zero(); count];
        }
        let length = count - zeros;
        let [above, below] = [(f.numerator(), 0), (f.denominator(), own)].map(|(part, first)| {
            let part = field.element(part.clone());
            match &self.factor {
                Some(p) => taylor_coefficients(&part, p, first, length),
                None => highest_coefficients(&part, length),
            }
        });
        let mut series: Vec<RationalFunction> = Vec::new();
        for (k, wanted) in above.iter().enumerate() {
            let rest = (0..k).fold(wanted.clone(), |rest, j| &rest - &(&series[j] * &below[k - j]));
            series.push(self.values.quotient(&self.values.reduced(rest), &below[0]));
        }
        if self.factor.is_none() {
            series.iter_mut().for_each(|c| *c = -&*c);
        }
        [vec![field.zero(); zeros], series].concat()
    }

    /// The same for each entry of a matrix.
    pub fn expand_matrix(&self, matrix: &Array, order: usize, count: usize) -> Vec<Array> {
        let (field, columns) = (matrix.field(), matrix.column_count());
        let expand = |f: &RationalFunction| (!f.is_zero()).then(|| self.expand(f, order, count));
        let series = control::parallel_map(matrix.entries(), count * matrix.work(), expand);
        let term = |k: usize| {
            Array::from_fn(field, matrix.row_count(), columns, |i, j| {
                series[i * columns + j].as_ref().map_or_else(|| field.zero(), |own| own[k].clone())
            })
        };
        (0..count).map(term).collect()
    }

    /// The coefficient of z^(−order) of a matrix that has no higher pole.
    pub fn leading(&self, matrix: &Array, order: usize) -> Array {
        self.expand_matrix(matrix, order, 1).remove(0)
    }

    /// The function Σ cₖ·z⁻ᵏ for the given c₁, c₂, …, summed over the roots.
    pub fn principal_part(&self, coefficients: &[RationalFunction]) -> RationalFunction {
        let field = coefficients[0].field();
        let Some(p) = &self.factor else {
            return coefficients.iter().rev().fold(field.zero(), |sum, c| &(&sum + c) * &field.variable());
        };
        if p.degree() == 1 {
            let reciprocal = p.lead().quotient(p);
            return coefficients.iter().rev().fold(field.zero(), |sum, c| &(&sum + c) * &reciprocal);
        }
        // The sum of c/z over the roots is (c·p′ mod p)/p, and z^(−k−1) = −(z⁻ᵏ)′/k.
        coefficients.iter().enumerate().rev().fold(field.zero(), |higher, (k, c)| {
            let simple = self.values.product(c, &p.derivative()).quotient(p);
            &simple - &higher.derivative().quotient(&field.integer(k + 1))
        })
    }
}

/// The coefficients of an integral polynomial from that of (t − ξ)^`first` on, at a root ξ of p.
fn taylor_coefficients(
    polynomial: &RationalFunction,
    p: &RationalFunction,
    first: usize,
    count: usize,
) -> Vec<RationalFunction> {
    let (mut coefficients, mut derived) = (Vec::new(), polynomial.numerator().clone());
    for k in 0..first + count {
        if k > 0 {
            derived = derived.derivative().unscale(&k.into());
        }
        if k >= first {
            coefficients.push(remainder(&p.field().element(derived.clone()), p));
        }
    }
    coefficients
}

/// The coefficients of a polynomial from the leading one down.
fn highest_coefficients(polynomial: &RationalFunction, count: usize) -> Vec<RationalFunction> {
    let powers = (0..count).map(|k| polynomial.degree().checked_sub(k));
    powers
        .map(|power| power.map_or_else(|| polynomial.field().zero(), |k| polynomial.coefficient(k)))
        .collect()
}

//! Right factors of order k from the k-th exterior power (Beke's method).
//!
//! Take the minors of k solutions, with rows for any k of y, D·y, …, Dʳ⁻¹·y. They solve a first-order system. If the
//! solutions are those of a right factor over F(t), the minors are rational multiples of one hyperexponential or
//! hypergeometric term, and those with rows up to Dᵏ·y are the factor's coefficients.

use crate::closed_forms::{Constants, system_families};
use crate::factor::roots;
use crate::ore::{Matrix, Operator};
use crate::solutions::combination;
use crate::{Options, RationalFunction, Result};

/// The equation of a power of dimension N has a degree of about N² times the operator's. This limits that.
const LARGEST_DEGREE: usize = 2500;

/// Tries the orders by the dimension of their power, and keeps those that it cannot decide.
pub(super) fn right_factor(
    operator: &Operator,
    orders: &mut Vec<usize>,
    options: &Options,
) -> Result<Option<Operator>> {
    let whole = operator.coefficients().len() - 1;
    // The powers for 1 and r − 1 are the operator and its dual, which have been tried.
    let mut affordable: Vec<usize> = orders
        .iter()
        .copied()
        .filter(|&order| order > 1 && order < whole - 1 && is_affordable(operator, order))
        .collect();
    affordable.sort_by_key(|&order| order.min(whole - order));
    for order in affordable {
        let power = ExteriorPower::new(operator, order);
        let mut is_decided = true;
        for family in system_families(&power.action().first_order_system()?, Constants::Given, options)? {
            let (candidates, are_all) = power.candidates(&family.vectors);
            if let Some(right) = candidates.iter().find_map(|minors| power.factor(minors)) {
                return Ok(Some(right));
            }
            is_decided &= are_all;
        }
        orders.retain(|&other| other != order || !is_decided);
    }
    Ok(None)
}

fn is_affordable(operator: &Operator, order: usize) -> bool {
    let (all, field) = (operator.coefficients(), operator.ring().field());
    let dimension = (0..order).fold(1.0, |product, i| product * (all.len() - 1 - i) as f64 / (i + 1) as f64);
    let degree = all.iter().map(RationalFunction::degree).max().unwrap_or(0);
    let parameters = (1..field.free_count()).filter(|&v| all.iter().any(|c| c.involves(v))).count();
    // Each parameter multiplies the size of the equation by about the dimension.
    dimension.powf(2.0 + parameters as f64 / 2.0) * degree as f64 <= LARGEST_DEGREE as f64
}

/// The ascending lists of `size` of these numbers, in lexicographic order.
fn subsets(numbers: &[usize], size: usize) -> Vec<Vec<usize>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let starting_at = |first: usize| {
        subsets(&numbers[first + 1..], size - 1)
            .into_iter()
            .map(move |rest| [vec![numbers[first]], rest].concat())
    };
    (0..numbers.len()).flat_map(starting_at).collect()
}

struct ExteriorPower<'a> {
    operator: &'a Operator,
    order: usize,
    /// The rows of each minor.
    minors: Vec<Vec<usize>>,
}

impl<'a> ExteriorPower<'a> {
    fn new(operator: &'a Operator, order: usize) -> Self {
        let rows: Vec<usize> = (0..operator.coefficients().len() - 1).collect();
        Self { operator, order, minors: subsets(&rows, order) }
    }

    /// The index of the minor with these rows, and whether sorting them changes its sign; `None` if one comes twice.
    fn place(&self, rows: &[usize]) -> Option<(usize, bool)> {
        let inversions: usize =
            (0..rows.len()).map(|i| rows[..i].iter().filter(|&&row| row > rows[i]).count()).sum();
        let mut sorted = rows.to_vec();
        sorted.sort_unstable();
        Some((self.minors.binary_search(&sorted).ok()?, inversions % 2 == 1))
    }

    /// The M with D·minors = M·minors.
    fn action(&self) -> Matrix {
        let (ring, monic) = (self.operator.ring(), self.operator.monic());
        let (size, top) = (self.minors.len(), monic.coefficients().len() - 1);
        let mut entries = vec![vec![ring.field().zero(); size]; size];
        for (row, minor) in entries.iter_mut().zip(&self.minors) {
            let mut add = |rows: &[usize], c: &RationalFunction| {
                if let Some((place, is_negated)) = self.place(rows) {
                    row[place] = if is_negated { &row[place] - c } else { &row[place] + c };
                }
            };
            // A shift raises all rows at once, and a derivative one at a time.
            let raised = |only: Option<usize>| -> Vec<usize> {
                minor.iter().map(|&i| i + usize::from(only.is_none_or(|only| only == i))).collect()
            };
            let terms = if ring.is_twisted() {
                vec![raised(None)]
            } else {
                minor.iter().map(|&i| raised(Some(i))).collect()
            };
            for mut rows in terms {
                if rows[self.order - 1] < top {
                    add(&rows, &ring.field().one());
                    continue;
                }
                for (lower, c) in monic.coefficients()[..top].iter().enumerate() {
                    rows[self.order - 1] = lower;
                    add(&rows, &-c);
                }
            }
        }
        Matrix::from_fn(ring, size, size, |i, j| ring.scalar(entries[i][j].clone()))
    }

    /// The right factor with these minors, if there is one.
    fn factor(&self, minors: &[RationalFunction]) -> Option<Operator> {
        let coefficient = |power: usize| {
            let rows: Vec<usize> = (0..=self.order).filter(|&row| row != power).collect();
            let minor = &minors[self.place(&rows).expect("the rows differ").0];
            if power % 2 == 1 { -minor } else { minor.clone() }
        };
        let right =
            Operator::from_coefficients(self.operator.ring(), (0..=self.order).map(coefficient).collect());
        (right.order() == Some(self.order) && self.operator.right_div_rem(&right).ok()?.1.is_zero())
            .then_some(right)
    }

    /// Combinations of the vectors that may be minors, and whether no other can be.
    ///
    /// The minors lie on quadrics, which meet a line in few points. In a larger space only the lines through two of
    /// the vectors are searched.
    fn candidates(&self, vectors: &[Vec<RationalFunction>]) -> (Vec<Vec<RationalFunction>>, bool) {
        let (mut candidates, mut are_all) = (vectors.to_vec(), vectors.len() <= 2);
        for (i, first) in vectors.iter().enumerate() {
            for second in &vectors[..i] {
                let Some(quadratic) = self.condition(first, second) else {
                    are_all = false;
                    continue;
                };
                for c in roots(&quadratic) {
                    candidates.push(first.iter().zip(second).map(|(a, b)| a + &(&c * b)).collect());
                }
            }
        }
        (candidates, are_all)
    }

    /// A nonzero polynomial that vanishes at each c in F for which u + c·v are minors, from one of Plücker's relations
    /// w(J, a, b)·w(J, c, d) − w(J, a, c)·w(J, b, d) + w(J, a, d)·w(J, b, c) = 0.
    fn condition(&self, u: &[RationalFunction], v: &[RationalFunction]) -> Option<RationalFunction> {
        let field = self.operator.ring().field();
        let all: Vec<usize> = (0..self.operator.coefficients().len() - 1).collect();
        for shared in subsets(&all, self.order - 2) {
            let others: Vec<usize> = all.iter().copied().filter(|row| !shared.contains(row)).collect();
            for four in subsets(&others, 4) {
                // Sorting gives each of the three products the same sign.
                let place = |[a, b]: [usize; 2]| {
                    self.place(&[&shared[..], &[four[a], four[b]]].concat()).expect("the rows differ").0
                };
                let form = |x: &[RationalFunction], y: &[RationalFunction]| {
                    let term = |left, right| &x[place(left)] * &y[place(right)];
                    &(&term([0, 1], [2, 3]) - &term([0, 2], [1, 3])) + &term([0, 3], [1, 2])
                };
                let terms = [form(u, u), &form(u, v) + &form(v, u), form(v, v)];
                if terms.iter().all(RationalFunction::is_zero) {
                    continue;
                }
                // The relation holds for the coefficients of each power of t.
                let (_, cleared) = RationalFunction::clear_denominators(field, &terms.each_ref());
                let cleared: Vec<_> = cleared.into_iter().map(|term| field.element(term)).collect();
                let top = cleared.iter().map(RationalFunction::degree).max()?;
                let highest: Vec<_> = cleared.iter().map(|term| term.coefficient(top)).collect();
                return Some(combination(&highest, &field.variable()));
            }
        }
        None
    }
}

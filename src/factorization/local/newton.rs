//! The Newton polygon of a recurrence at infinity, or of an operator in z·d/dz at 0.

use crate::coeff::RationalFunction;
use crate::ore::Operator;
use crate::solutions::combination;

/// The generator counts as z^(−rise/run). The fraction is in lowest terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slope {
    pub rise: i64,
    pub run: usize,
}

pub(super) struct Edge {
    pub slope: Slope,
    /// The terms along it, as a polynomial in z^rise times the generator to the power `run`.
    pub polynomial: RationalFunction,
}

/// The edges for polynomial coefficients. A differential operator's have positive slopes.
pub(super) fn edges(operator: &Operator) -> Vec<Edge> {
    let (all, field) = (operator.coefficients(), operator.ring().field());
    let is_recurrence = operator.ring().is_twisted();
    // The power of t in the lowest term in z.
    let power = |i: usize| {
        if is_recurrence { all[i].degree() } else { all[i].numerator().lowest_exponents()[0] as usize }
    };
    let valuation = |i: usize| if is_recurrence { -(power(i) as i64) } else { power(i) as i64 };
    let corners = lower_hull((0..all.len()).filter(|&i| !all[i].is_zero()).map(|i| (i, valuation(i))));
    let edge = |ends: &[(usize, i64)]| {
        let ((start, height), width, rise) = (ends[0], ends[1].0 - ends[0].0, ends[1].1 - ends[0].1);
        let steps = (1..=width).rfind(|&k| width % k == 0 && rise % k as i64 == 0).unwrap_or(1);
        let slope = Slope { rise: rise / steps as i64, run: width / steps };
        let term = |step: usize| {
            let i = start + step * slope.run;
            let is_on_edge = !all[i].is_zero() && valuation(i) == height + step as i64 * slope.rise;
            if is_on_edge { all[i].coefficient(power(i)) } else { field.zero() }
        };
        Edge { slope, polynomial: combination(&(0..=steps).map(term).collect::<Vec<_>>(), &field.variable()) }
    };
    corners.windows(2).filter(|ends| is_recurrence || ends[1].1 > ends[0].1).map(edge).collect()
}

/// The corners of the lower convex hull of points that are given from left to right.
fn lower_hull(points: impl Iterator<Item = (usize, i64)>) -> Vec<(usize, i64)> {
    let mut corners: Vec<(usize, i64)> = Vec::new();
    for (x, y) in points {
        while let [.., (x0, y0), (x1, y1)] = corners[..]
            && (y1 - y0) * (x - x0) as i64 >= (y - y0) * (x1 - x0) as i64
        {
            corners.pop();
        }
        corners.push((x, y));
    }
    corners
}

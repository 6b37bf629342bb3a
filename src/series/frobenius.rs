//! The series with logarithms that solve one operator, by Frobenius's method.
//!
//! On wˢ·Σ cₖ·log(w)ᵏ/k!, θ acts as s + J, where J takes each cₖ₊₁ to place k. So for Σ wⁱ·Qᵢ(θ) the coefficients
//! of w^(λ + j) satisfy Q₀(λ + j + J)·c(j) = −Σ Qᵢ(λ + j − i + J)·c(j − i). Where λ + j is a root of Q₀ of
//! multiplicity m, the first m places of c(j) are free. One of all the free places is 1, and the others are 0.

use std::collections::VecDeque;

use super::exponents::{Class, Expansion, Member, classes};
use super::numerators::{Fractions, Integers, Numerators, integers_serve};
use super::values::{Values, transposed};
use super::window::{Output, Window};
use crate::coeff::RationalFunction;
use crate::control::{self, Phase};
use crate::solutions::ExponentialPart;

/// The solutions with one exponent share the values of the Qᵢ, for so many powers at a time.
const CHUNK: usize = 32;

/// The factors of exp(Q) in the solutions of a part, as series in w. Their logarithms are those of z = w^q.
pub(super) fn expansions(part: &ExponentialPart, count: usize) -> Vec<Expansion> {
    let mut parts = transposed(&part.coefficients);
    parts.truncate(count);
    let mut all = Vec::new();
    for class in classes(&part.extension, std::slice::from_ref(&part.indicial)) {
        let Class { extension, lowest, members } = &class;
        let field = extension.field();
        let expand = |first: usize| {
            let exponent = lowest + &field.integer(members[first].offset.clone());
            let moved = |own: &RationalFunction| {
                extension.reduce(&extension.lift(own).at(&(&field.variable() + &exponent)))
            };
            let parts: Vec<RationalFunction> = parts.iter().map(moved).collect();
            let task =
                Task { parts: &parts, members: &members[first..], ramification: part.ramification, count };
            let solutions = if integers_serve(parts.iter(), None, 0) {
                task.solve(&Integers(field))
            } else {
                task.solve(&Fractions::in_extension(extension))
            };
            let expansion = |by_power: Vec<Vec<RationalFunction>>| {
                let height = by_power.iter().map(Vec::len).max().unwrap_or(0);
                let row =
                    |k| by_power.iter().map(|c| c.get(k).cloned().unwrap_or_else(|| field.zero())).collect();
                let coefficients = vec![(0..height).map(row).collect()];
                Expansion { extension: extension.clone(), exponent: exponent.clone(), coefficients }
            };
            solutions.into_iter().map(expansion).collect::<Vec<_>>()
        };
        let work = count.saturating_mul(parts.len() << 10);
        all.extend(control::parallel_map(0..members.len(), work, expand).into_iter().flatten());
    }
    all
}

/// The solutions that start with the first of some members of a class.
struct Task<'a> {
    /// The Qᵢ(λ + t).
    parts: &'a [RationalFunction],
    members: &'a [Member],
    ramification: usize,
    count: usize,
}

/// For each i, the Taylor coefficients of Qᵢ at λ + j − i.
type Taylor<E> = Vec<Vec<E>>;

impl Task<'_> {
    /// For each solution, from the highest power of the logarithm down, the c(j) without trailing zeros.
    fn solve<N: Numerators>(&self, ring: &N) -> Vec<Vec<Vec<RationalFunction>>> {
        let gap = |member: &Member| usize::try_from(&member.offset - &self.members[0].offset).ok();
        let near = self.members.iter().filter(|member| gap(member).is_some_and(|gap| gap < self.count));
        let height: usize = near.map(|member| member.multiplicity).sum();
        let mut columns = self.taylor_columns(ring, height);
        let start = |logarithm: usize| {
            let first = (0..=logarithm).map(|k| ring.integer(i64::from(k == logarithm))).collect();
            let window = Window::new(ring, VecDeque::from([first]), ring.integer(1), true);
            let mut output = Output::new(ring, self.count, logarithm + 1);
            output.take_latest(&window);
            (window, output)
        };
        let mut solutions: Vec<_> = (0..self.members[0].multiplicity).rev().map(start).collect();
        for first in (1..self.count).step_by(CHUNK) {
            control::report(Phase::Arithmetic, first, Some(self.count));
            let advance =
                |_| columns.iter_mut().map(|own| own.iter_mut().map(Values::advance).collect()).collect();
            let chunk: Vec<Taylor<N::Element>> =
                (first..self.count.min(first + CHUNK)).map(advance).collect();
            let work =
                solutions.len() * CHUNK * self.parts.len() * height * (256 + solutions[0].0.bits() / 16);
            control::parallel_map(&mut solutions, work, |(window, output)| {
                for taylor in &chunk {
                    step(ring, taylor, window);
                    output.take_latest(window);
                }
            });
        }
        solutions.into_iter().map(|(_, output)| output.finish()).collect()
    }

    /// The values from j = 1 on of the first `height` Taylor coefficients of each Qᵢ.
    fn taylor_columns<'a, N: Numerators>(&self, ring: &'a N, height: usize) -> Vec<Vec<Values<'a, N>>> {
        let field = self.parts[0].field();
        // J lowers the powers of log(z) = q·log(w), so in θ = w·d/dw it comes with the factor q.
        let next = |own: &RationalFunction, k: usize| {
            &own.derivative() * &field.integer(self.ramification).quotient(&field.integer(k))
        };
        let mut polynomials = Vec::new();
        for part in self.parts {
            polynomials.push(part.clone());
            (1..height).for_each(|k| polynomials.push(next(&polynomials[polynomials.len() - 1], k)));
        }
        let column = |(i, own): (usize, &[Vec<N::Element>])| {
            own.iter().map(|dense| Values::new(ring, dense, None, 1 - i as i64, self.count)).collect()
        };
        ring.dense(&polynomials).chunks(height).enumerate().map(column).collect()
    }
}

/// Adds the next c(j) to the window.
fn step<N: Numerators>(ring: &N, taylor: &Taylor<N::Element>, window: &mut Window<N>) {
    let height = window.terms.iter().map(Vec::len).max().unwrap_or(0);
    let mut sums = vec![ring.integer(0); height];
    for (own, earlier) in taylor[1..].iter().zip(window.terms.iter().rev()) {
        for (k, sum) in sums.iter_mut().enumerate().take(earlier.len()) {
            own.iter().zip(&earlier[k..]).for_each(|(a, c)| ring.add_product(sum, a, c));
        }
    }
    let multiplicity = taylor[0].iter().position(|a| !ring.is_zero(a)).expect("no root is so multiple");
    let (mut divisor, higher) = (ring.integer(0), &taylor[0][multiplicity + 1..]);
    ring.subtract(&mut divisor, &taylor[0][multiplicity]);
    // From the top down, each sum turns into the coefficient that lies `multiplicity` places higher.
    let mut growth = ring.integer(1);
    for k in (0..height).rev() {
        let (pending, found) = sums.split_at_mut(k + 1);
        higher.iter().zip(&*found).for_each(|(a, c)| ring.add_product(&mut pending[k], a, c));
        let rest = ring.cancel(&mut pending[k..], &divisor);
        if !ring.is_one(&rest) {
            pending[..k].iter_mut().chain(found).chain([&mut growth]).for_each(|own| ring.scale(own, &rest));
        }
    }
    sums.splice(0..0, vec![ring.integer(0); multiplicity]);
    while sums.pop_if(|c| ring.is_zero(c)).is_some() {}
    window.push([sums].into_iter(), &growth, taylor.len() - 1);
}

//! The series with logarithms that solve one operator, by Frobenius's method.
//!
//! On wˢ·Σ cₖ·log(w)ᵏ/k!, θ acts as s + J, where J takes each cₖ₊₁ to place k. So for Σ wⁱ·Qᵢ(θ) the coefficients
//! of w^(λ + j) satisfy Q₀(λ + j + J)·c(j) = −Σ Qᵢ(λ + j − i + J)·c(j − i). Where λ + j is a root of Q₀ of
//! multiplicity m, the first m places of c(j) are free. One of all the free places is 1, and the others are 0.
//!
//! The derivative of a solution by log(w) is one too. So for each exponent only the solution with the highest
//! logarithm comes from the recurrence.

use std::collections::VecDeque;

use super::exponents::{Class, Expansion, Member, classes};
use super::linear::Rows;
use super::numerators::{Fractions, Integers, Numerators, integers_serve};
use super::values::{Values, transposed};
use super::window::{Output, Window};
use crate::coeff::RationalFunction;
use crate::control::{self, Phase};
use crate::solutions::{ExponentialPart, Extension};

/// The factors of exp(Q) in the solutions of a part, as series in w. Their logarithms are those of z = w^q.
pub(super) fn expansions(part: &ExponentialPart, count: usize) -> Vec<Expansion> {
    let mut parts = transposed(&part.coefficients);
    parts.truncate(count);
    let mut all = Vec::new();
    for class in classes(&part.extension, std::slice::from_ref(&part.indicial)) {
        let Class { extension, lowest, members } = &class;
        let field = extension.field();
        let exponent = |member: &Member| lowest + &field.integer(member.offset.clone());
        let highest = |first: usize| {
            let moved = &field.variable() + &exponent(&members[first]);
            let parts: Vec<_> =
                parts.iter().map(|own| extension.reduce(&extension.lift(own).at(&moved))).collect();
            let task =
                Task { parts: &parts, members: &members[first..], ramification: part.ramification, count };
            if integers_serve(parts.iter(), None, 0) {
                task.solve(&Integers(field))
            } else {
                task.solve(&Fractions::in_extension(extension))
            }
        };
        let highest =
            control::parallel_map(0..members.len(), count.saturating_mul(parts.len() << 10), highest);
        for (first, member) in members.iter().enumerate() {
            let mut chain = vec![highest[first].clone()];
            for k in 1..member.multiplicity {
                chain.push(lowered(extension, &chain[k - 1], &members[first..], &highest[first..]));
            }
            all.extend(chain.into_iter().map(|rows| Expansion {
                extension: extension.clone(),
                exponent: exponent(member),
                coefficients: vec![rows],
            }));
        }
    }
    all
}

/// How far a member lies beyond the first, if that is within `count` terms.
fn gap(members: &[Member], index: usize, count: usize) -> Option<usize> {
    usize::try_from(&members[index].offset - &members[0].offset).ok().filter(|&gap| gap < count)
}

/// The next solution of the first member, with one logarithm less, given the highest solution of each member.
fn lowered(extension: &Extension, solution: &Rows, members: &[Member], highest: &[Rows]) -> Rows {
    let (mut rows, count) = (solution[1..].to_vec(), solution[0].len());
    // Differentiating has moved something into the last free place of each later exponent.
    for (index, other) in highest.iter().enumerate().skip(1) {
        let Some(gap) = gap(members, index, count) else { break };
        let excess = solution.get(members[index].multiplicity).map(|row| &row[gap]);
        let Some(excess) = excess.filter(|excess| !excess.is_zero()) else { continue };
        rows.resize(rows.len().max(other.len()), vec![extension.field().zero(); count]);
        let pairs: Vec<_> =
            rows.iter_mut().zip(other).flat_map(|(row, own)| row[gap..].iter_mut().zip(own)).collect();
        let work = pairs.iter().map(|(c, own)| 16 * (c.bytes() + own.bytes())).sum();
        control::parallel_map(pairs, work, |(c, own)| *c = &*c - &extension.product(excess, own));
    }
    while rows.pop_if(|row| row.iter().all(RationalFunction::is_zero)).is_some() {}
    rows
}

/// The solution with the highest logarithm that starts with the first of some members of a class.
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
    /// A row for each power of the logarithm.
    fn solve<N: Numerators>(&self, ring: &N) -> Rows {
        let near = (0..self.members.len()).filter(|&index| gap(self.members, index, self.count).is_some());
        let mut columns = self.taylor_columns(ring, near.map(|index| self.members[index].multiplicity).sum());
        let multiplicity = self.members[0].multiplicity;
        let first = (1..=multiplicity).map(|k| ring.integer(i64::from(k == multiplicity))).collect();
        let mut window = Window::new(ring, VecDeque::from([first]), ring.integer(1), true);
        let mut output = Output::new(ring, self.count, multiplicity);
        output.take_latest(&window);
        for done in 1..self.count {
            control::report(Phase::Arithmetic, done, Some(self.count));
            let taylor =
                columns.iter_mut().map(|own| own.iter_mut().map(Values::advance).collect()).collect();
            step(ring, &taylor, &mut window);
            output.take_latest(&window);
        }
        let (by_power, zero) = (output.finish(), self.parts[0].field().zero());
        let row = |k: usize| by_power.iter().map(|c| c.get(k).unwrap_or(&zero).clone()).collect();
        (0..by_power.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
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

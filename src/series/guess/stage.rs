//! From the operators of one order that fit some terms, to the one of least order that they generate.
//!
//! The operators of order at most r that annihilate a sequence are the left multiples of one, of order r₀. They form
//! a module of rank r − r₀ + 1 over the polynomials, and as r grows its basis has lower degrees and needs fewer terms.
//! The operator of order r₀ is the combination of that basis in which the highest r − r₀ coefficients cancel.

use super::ansatz::{Action, Relation, Sequence};
use crate::factor::trimmed;
use crate::series::approximants::{Conditions, approximants, is_zero};
use crate::zp::Prime;

/// An operator is believed if it satisfies this many equations more than it has coefficients to choose.
pub(super) const LEAST_SURPLUS: usize = 2;

/// An approximant that fits more terms than chance allows.
#[derive(Clone)]
pub(super) struct Fit {
    row: usize,
    pub degree: usize,
    /// The terms that it takes to find it and to see that it has settled.
    length: usize,
    pub surplus: usize,
    relation: Relation,
}

/// What the first terms say about one order.
pub(super) struct Trial {
    /// Those that can be believed, by rising degree.
    pub fits: Vec<Fit>,
    /// The least degree of any operator that satisfies the equations, be it by chance.
    pub least_degree: usize,
    /// The least degree of one that would be believed if fewer terms were 0.
    pub unconvincing: Option<usize>,
}

/// The fits of this order to the first `length` terms, by rising degree.
pub(super) fn fits(sequence: &Sequence, order: usize, length: usize, most_degree: usize) -> Vec<Fit> {
    trial(sequence, order, length, most_degree).fits
}

pub(super) fn trial(sequence: &Sequence, order: usize, length: usize, most_degree: usize) -> Trial {
    let ansatz = sequence.ansatz(order, length);
    let (basis, conditions, equations) =
        (&ansatz.basis, ansatz.conditions(), sequence.equations(order, length));
    let unknowns = |row: usize| (order + 1) * basis.degrees[row] + row;
    let is_candidate = |&row: &usize| {
        basis.settled[row] < conditions
            && basis.degrees[row] <= most_degree
            && unknowns(row) + LEAST_SURPLUS <= equations
    };
    let mut rows: Vec<usize> = (0..=order).filter(is_candidate).collect();
    rows.sort_by_key(|&row| unknowns(row));
    let has_ended = is_zero(&sequence.terms[sequence.terms.len().div_ceil(2).min(length / 2)..]);
    let fit = |(&row, relation): (&usize, Relation)| {
        // Where many terms are 0, so are many equations. Those are no evidence, unless the sequence has ended.
        let met = if has_ended { equations } else { ansatz.equations_met(&relation) };
        let chosen = relation.iter().flatten().filter(|&&c| c != 0).count() - 1;
        let surplus = met.checked_sub(chosen).filter(|&surplus| surplus >= LEAST_SURPLUS)?;
        let surplus =
            if met >= equations { equations - unknowns(row) } else { surplus.min(equations - unknowns(row)) };
        let spare = (conditions - basis.settled[row]).saturating_sub(LEAST_SURPLUS);
        Some(Fit { row, degree: basis.degrees[row], length: length - spare, surplus, relation })
    };
    let fits: Vec<Fit> = rows.iter().zip(basis.rows(&rows)).filter_map(fit).collect();
    let dropped = rows.iter().find(|&&row| fits.iter().all(|fit| fit.row != row));
    let least_degree = basis.degrees.iter().copied().min().unwrap_or(0);
    Trial { fits, least_degree, unconvincing: dropped.map(|&row| basis.degrees[row]) }
}

/// The choices that led to an operator at one site, so that they can be repeated at others.
#[derive(Clone)]
pub(super) struct Stage {
    pub order: usize,
    pub length: usize,
    rows: Vec<usize>,
    pub degrees: Vec<usize>,
    precision: usize,
}

impl Stage {
    /// The operator of least order that these fits generate. There is at least one.
    pub fn new(p: Prime, fits: &[Fit]) -> (Self, Relation) {
        let relations: Vec<Relation> = fits.iter().map(|fit| fit.relation.clone()).collect();
        let mut stage = Self {
            order: relations[0].len() - 1,
            length: fits.iter().map(|fit| fit.length).max().unwrap_or(0),
            rows: fits.iter().map(|fit| fit.row).collect(),
            degrees: fits.iter().map(|fit| fit.degree).collect(),
            precision: 2 * fits[fits.len() - 1].degree + 1,
        };
        loop {
            if let Some(relation) = stage.eliminate(p, &relations) {
                stage.precision = degree_of(&relation) + 1;
                return (stage, relation);
            }
            stage.precision += stage.precision / 2 + 1;
        }
    }

    /// The same operator at another site, unless that is unlucky.
    pub fn repeat(&self, sequence: &Sequence) -> Option<Relation> {
        let ansatz =
            (sequence.terms.len() >= self.length).then(|| sequence.ansatz(self.order, self.length))?;
        let basis = &ansatz.basis;
        let is_same = |(&row, &degree): (&usize, &usize)| {
            basis.degrees[row] == degree && basis.settled[row] < ansatz.conditions()
        };
        if !self.rows.iter().zip(&self.degrees).all(is_same) {
            return None;
        }
        self.eliminate(sequence.prime, &basis.rows(&self.rows))
    }

    /// The combination of k operators without their highest k − 1 coefficients, if its degree is below the precision.
    fn eliminate(&self, p: Prime, relations: &[Relation]) -> Option<Relation> {
        let stride = relations.len() - 1;
        let kept = self.order + 1 - stride;
        let interleaved = |relation: &Relation| {
            let mut series = vec![0; stride * self.precision];
            for (column, coefficient) in relation[kept..].iter().enumerate() {
                series[column..].iter_mut().step_by(stride).zip(coefficient).for_each(|(slot, &c)| *slot = c);
            }
            series
        };
        let series = relations.iter().map(interleaved).collect();
        let kernel = approximants(p, series, Conditions::Series { stride }, &self.degrees);
        // Such a combination has a lower degree than its valuation, and so is 0 in those coefficients.
        let exact = (0..=stride).filter(|&j| kernel.degrees[j] < self.precision);
        let multipliers = kernel.rows(&[exact.min_by_key(|&j| kernel.degrees[j])?]).remove(0);
        let coefficient = |i: usize| {
            let mut sum = vec![0; self.precision];
            for (multiplier, relation) in multipliers.iter().zip(relations) {
                p.add_multiple(&mut sum, 1, &p.product(&relation[i], multiplier));
            }
            trimmed(sum)
        };
        let mut least: Relation = (0..kept).map(coefficient).collect();
        while least.pop_if(|c| c.is_empty()).is_some() {}
        Some(least)
    }

    /// The order and the number of terms at which the same operator should cost far less, if there are such.
    ///
    /// The degrees of the module's basis add up to a linear function of the order, of which two values are known.
    pub fn cheaper(&self, least: &Relation, sequence: &Sequence) -> Option<(usize, usize)> {
        let (least_order, least_degree) = (least.len() - 1, degree_of(least));
        let raise = self.order.checked_sub(least_order).filter(|&raise| raise > 0)?;
        let slope = self.degrees.iter().sum::<usize>().saturating_sub(least_degree).div_ceil(raise);
        let shape = |raise: usize| {
            let (order, degree) = (least_order + raise, (least_degree + raise * slope).div_ceil(raise + 1));
            let lost = if sequence.action == Action::Theta { 0 } else { order };
            (order, (order + 1) * (degree + 1) + lost + LEAST_SURPLUS)
        };
        let cost = |(order, length): (usize, usize)| {
            let raise = order - least_order;
            (order + raise + 8) as f64 * (length as f64).powi(2)
                + (raise + 8) as f64 * ((raise * least_degree) as f64).powi(2)
        };
        let possible = (0..=2 * raise).map(shape).filter(|&(_, length)| length <= sequence.terms.len());
        let best = possible.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
        (cost(best) < 0.8 * cost((self.order, self.length))).then_some(best)
    }
}

pub(super) fn degree_of(relation: &Relation) -> usize {
    relation.iter().map(Vec::len).max().unwrap_or(1) - 1
}
